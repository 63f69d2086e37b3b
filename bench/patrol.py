#!/usr/bin/env python3
"""Patrols the demo warehouse for simulated hours, and gives the program's memory as they pass.

    patrol.py WEND [--hours N] [FLAG]...     other flags go to `wend run`
"""
from __future__ import annotations

import argparse
import json
import math
import re
import subprocess
import tempfile
import time
from pathlib import Path

import yaml

LAP_S = 520
DEMO = Path(__file__).resolve().parents[1] / "share/scenarios/demo.yaml"


def resident_mb(process: int) -> float | None:
    found = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process}/status").read_text())
    return int(found[1]) / 1024 if found else None


def simulated_s(out: Path) -> float:
    """From the last whole row of the trajectory, which grows under another name until the run ends."""
    for file in out.glob("*trajectory*"):
        with file.open("rb") as rows:
            rows.seek(max(file.stat().st_size - 1000, 0))
            if len(last := rows.read().splitlines()) > 3:
                return float(last[-2].split(b",")[0])
    return 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("wend")
    parser.add_argument("--hours", type=int, default=8)
    options, flags = parser.parse_known_args()
    scenario = yaml.safe_load(DEMO.read_text())
    scenario["waypoints"] *= math.ceil(options.hours * 3600 / LAP_S) + 1
    with tempfile.TemporaryDirectory() as name:
        file, out = Path(name) / "patrol.yaml", Path(name) / "out"
        file.write_text(json.dumps(scenario))
        with subprocess.Popen([options.wend, "run", str(file), "--out", str(out), *flags],
                              stdout=subprocess.DEVNULL) as run:
            hour = 1
            while hour <= options.hours and (memory_mb := resident_mb(run.pid)):
                if simulated_s(out) >= hour * 3600:
                    print(f"hour {hour}: {memory_mb:.1f} MB", flush=True)
                    hour += 1
                time.sleep(0.05)
        results = json.loads((out / "result.json").read_text())["waypoints"]
        print(f"{sum(result['success'] for result in results)} of {len(results)} goals reached")


if __name__ == "__main__":
    main()
