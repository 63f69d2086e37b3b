"""What the scripts that drive scenarios share."""
from __future__ import annotations

import json
import subprocess
from pathlib import Path
from typing import Any


def run_scenario(command: list[str], scenario: Path) -> list[dict[str, Any]]:
    """The result of each waypoint. `command` is the program and its flags; the run's files go into out/ beside the scenario."""
    out = scenario.parent / "out"
    run = subprocess.run([command[0], "run", str(scenario), "--out", str(out), *command[1:]],
                         capture_output=True, text=True, check=False)
    if not (out / "result.json").exists():
        raise SystemExit(run.stderr)
    results: list[dict[str, Any]] = json.loads((out / "result.json").read_text())["waypoints"]
    return results
