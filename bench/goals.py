#!/usr/bin/env python3
"""Drives to random reachable goals, anywhere on the three reference maps, with each controller and with the car.

    goals.py WEND [--goals N] [--driver NAME] [--keep DIR] [FLAG]...     other flags go to `wend run`
"""
from __future__ import annotations

import argparse
import json
import math
import os
import random
import re
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from driving import run_scenario

MAPS = ("warehouse", "depot", "tb3_sandbox")
GOALS_IN_A_RUN = 20
LATTICE_M = 0.1
SPARE_M = 0.1  # round the body at a goal, to the centre of any cell that is not free


class Driver(NamedTuple):
    robot: str
    controller: str
    discs: tuple[float, ...]  # along the body, which they cover
    disc_radius: float
    way_radius: float  # a goal is reachable if a disc of this radius can get there


DRIVERS = {name: Driver("tiago", name, (0,), 0.275, 0.36) for name in ("rpp", "dwb", "mppi", "stanley", "graceful")}
DRIVERS["jackal"] = Driver("jackal", "rpp", (0,), 0.31, 0.36)
DRIVERS["car"] = Driver("tianracer", "rpp", (0.03, 0.23, 0.43), 0.168, 0.3)


class Floor:
    """Reads a binary PGM map without Wend's help."""

    def __init__(self, file: Path) -> None:
        self.file = file
        meta = yaml.safe_load(file.read_text())
        raw = (file.parent / meta["image"]).read_bytes()
        header = re.match(rb"P5" + rb"(?:\s|#.*\n)+(\d+)" * 3 + rb"\s", raw)
        assert header
        self.width, self.height = int(header[1]), int(header[2])
        self.cell, self.origin = meta["resolution"], meta["origin"]
        self.solid = raw[header.end():].translate(bytes(grey < 250 for grey in range(256)))

    def has_room(self, x: float, y: float, radius: float) -> bool:
        column, row = (x - self.origin[0]) / self.cell - 0.5, self.height - 0.5 - (y - self.origin[1]) / self.cell
        reach = radius / self.cell
        if not (reach < column < self.width - 1 - reach and reach < row < self.height - 1 - reach):
            return False
        for at in range(math.ceil(row - reach), math.floor(row + reach) + 1):
            half = math.sqrt(max(reach**2 - (at - row)**2, 0))
            if 1 in self.solid[at * self.width + math.ceil(column - half):at * self.width + int(column + half) + 1]:
                return False
        return True

    def largest_area(self, radius: float) -> list[tuple[float, float]]:
        def place(i: int, j: int) -> tuple[float, float]:
            return self.origin[0] + i * LATTICE_M, self.origin[1] + j * LATTICE_M

        columns, rows = (int(cells * self.cell / LATTICE_M) for cells in (self.width, self.height))
        left = {(i, j) for i in range(columns) for j in range(rows) if self.has_room(*place(i, j), radius)}
        largest: list[tuple[int, int]] = []
        while len(left) > len(largest):
            area = [left.pop()]
            for i, j in area:
                beside = {(i + 1, j), (i - 1, j), (i, j + 1), (i, j - 1)} & left
                left -= beside
                area += beside
            largest = max(largest, area, key=len)
        return [place(i, j) for i, j in sorted(largest)]


def random_pose(chance: random.Random, floor: Floor, area: list[tuple[float, float]], driver: Driver) -> dict[str, float]:
    while True:
        x, y = (round(at + chance.uniform(-0.5, 0.5) * LATTICE_M, 3) for at in chance.choice(area))
        yaw = round(chance.uniform(-math.pi, math.pi), 3)
        if all(floor.has_room(x + along * math.cos(yaw), y + along * math.sin(yaw), driver.disc_radius + SPARE_M)
               for along in driver.discs):
            return {"x": x, "y": y, "yaw": yaw}


def drive(command: list[str], keep: Path | None, scenario: dict[str, Any]) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as name:
        file = Path(name) / "scenario.yaml"
        file.write_text(json.dumps(scenario))
        results = run_scenario(command, file)
        for number, result in enumerate(results, 1):
            if not result["success"]:
                print(f"{scenario['name']}, goal {number}: {result['failure']}", file=sys.stderr)
        if keep and not all(result["success"] for result in results):
            shutil.copytree(name, keep / scenario["name"], dirs_exist_ok=True)
        return results


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("wend")
    parser.add_argument("--goals", type=int, default=1020)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--driver", choices=DRIVERS, action="append")
    parser.add_argument("--keep", type=Path, help="a folder for the runs that had a failure")
    options, flags = parser.parse_known_args()
    if "WEND_REFERENCE_DATA" not in os.environ:
        print("skipped: WEND_REFERENCE_DATA is not set")
        return 0
    floors = [Floor(Path(os.environ["WEND_REFERENCE_DATA"], "data/maps", f"{name}.yaml").resolve()) for name in MAPS]
    areas: dict[tuple[Path, float], list[tuple[float, float]]] = {}

    def scenario_for(name: str, seed: int) -> dict[str, Any]:
        driver, floor = DRIVERS[name], floors[seed % len(floors)]
        key = floor.file, driver.way_radius
        areas[key] = areas.get(key) or floor.largest_area(driver.way_radius)
        chance = random.Random(seed)
        start, *goals = (random_pose(chance, floor, areas[key], driver) for _ in range(GOALS_IN_A_RUN + 1))
        return {"name": f"{name}-{floor.file.stem}-{seed}", "robot": driver.robot, "controller": driver.controller,
                "map": str(floor.file), "seed": seed, "start": start, "waypoints": goals}

    print("driver     goals  reached  contacts  recoveries  mean way  worst error        least clearance")
    steady = True
    for name in options.driver or DRIVERS:
        seeds = range(options.first_seed, options.first_seed + math.ceil(options.goals / GOALS_IN_A_RUN))
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            runs = pool.map(partial(drive, [options.wend, *flags], options.keep), [scenario_for(name, s) for s in seeds])
            legs = [leg for run in runs for leg in run]
        reached, contacts = [leg for leg in legs if leg["success"]], sum(leg["contact"] for leg in legs)
        worst_m, worst_rad = (max(leg[key] for leg in reached) for key in ("position_error", "yaw_error"))
        print(f"{name:9} {len(legs):6} {len(reached):8} {contacts:9} {sum(leg['recoveries'] for leg in legs):11} "
              f"{sum(leg['distance_meters'] for leg in legs) / len(legs):7.1f} m  {worst_m:.3f} m, {worst_rad:.3f} rad "
              f"{min(leg['min_clearance'] for leg in legs):.3f} m", flush=True)
        steady &= contacts == 0 and len(reached) >= 0.995 * len(legs)
    return 0 if steady else 1


if __name__ == "__main__":
    sys.exit(main())
