#!/usr/bin/env python3
"""Times whole commands: the warehouse tour with each controller, against real time, and batches on one and two cores.

    runs.py WEND     on the reference warehouse if WEND_REFERENCE_DATA is set, and otherwise on the demo's
"""
from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

PRESETS = ["baseline", "better_rotation", "smooth_path", "safe_narrow", "aggressive", "high_speed"]
CONTROLLERS = ["rpp", "dwb", "mppi", "stanley"]
REFERENCE = os.environ.get("WEND_REFERENCE_DATA")
TOUR = str(Path(REFERENCE, "scenarios/warehouse12.yaml").resolve()) if REFERENCE else "demo"


class Cost(NamedTuple):
    wall_s: float
    processor_s: float
    peak_mb: float  # of the largest process


def cost_of(*command: str | Path) -> Cost:
    began = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise SystemExit(f"{command} exited with {process.returncode}")
    return Cost(time.monotonic() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def batch(wend: str, scenario: str, matrix: dict[str, Any], jobs: int) -> Cost:
    with tempfile.TemporaryDirectory() as name:
        plan = Path(name, "plan.yaml")
        plan.write_text(json.dumps({"scenarios": [scenario], "matrix": matrix}))
        return cost_of(wend, "batch", plan, "--out", Path(name, "out"), "--jobs", str(jobs))


def main(wend: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        for controller in CONTROLLERS:
            costs = [cost_of(wend, "run", TOUR, "--controller", controller, "--out", name) for _ in range(3)]
            cost = sorted(costs, key=lambda each: each.processor_s)[1]
            tour_s = json.loads(Path(name, "result.json").read_text())["summary"]["total_time"]
            print(f"{controller:8} {cost.processor_s:.2f} s, {tour_s / cost.processor_s:.0f} times real time, "
                  f"{cost.peak_mb:.0f} MB", flush=True)

    ten = [batch(wend, TOUR, matrix, 2).wall_s for matrix in ({"preset": PRESETS}, {"controller": CONTROLLERS})]
    print(f"six presets and four controllers, on two cores: {sum(ten):.1f} s", flush=True)
    one, two = (batch(wend, TOUR, {"seed": list(range(1, 21))}, jobs).wall_s for jobs in (1, 2))
    print(f"twenty tours: {one:.1f} s on one core, {two:.1f} s on two, {one / two:.2f} times as fast", flush=True)
    with tempfile.TemporaryDirectory() as name:
        short = Path(name, "short.yaml")
        short.write_text("waypoints: [{x: 2, y: 1}]")
        for runs in (10, 100, 1000):
            print(f"a batch of {runs} short runs: {batch(wend, str(short), {'seed': list(range(runs))}, 2).peak_mb:.1f} MB")


if __name__ == "__main__":
    main(sys.argv[1])
