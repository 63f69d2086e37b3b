#!/usr/bin/env python3
"""Scores all 300 BARN worlds with the scorer in the reference data, which WEND_REFERENCE_DATA names.

    barn.py WEND [--worlds N,N...] [--least SCORE] [FLAG]...     other flags go to `wend run`
"""
from __future__ import annotations

import argparse
import importlib
import os
import sys


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("wend")
    parser.add_argument("--worlds", type=lambda text: [int(number) for number in text.split(",")])
    parser.add_argument("--least", type=float, default=0, help="fail if the score is lower")
    options, flags = parser.parse_known_args()
    if "WEND_REFERENCE_DATA" not in os.environ:
        print("skipped: WEND_REFERENCE_DATA is not set")
        return 0
    sys.dont_write_bytecode = True
    sys.path.insert(0, os.path.join(os.environ["WEND_REFERENCE_DATA"], "tools"))
    scorer = importlib.import_module("barn")

    worlds = [world for world in scorer.worlds() if not options.worlds or world["world"] in options.worlds]
    scores = scorer.scores([options.wend, *flags], worlds)
    score = sum(scores) / len(scores)
    print(f"score {score:.4f} of 0.5; {sum(each > 0 for each in scores)} of {len(scores)} reached")
    for world, each in zip(worlds, scores):
        if each < 0.5:
            print(f"  world {world['world']}: {each:.3f}")
    return 0 if score >= options.least else 1


if __name__ == "__main__":
    sys.exit(main())
