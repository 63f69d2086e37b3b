"""commands_test.py WEND: `wend batch`, `compare` and `tune` as processes, which can be killed and can run out of disk."""
import csv
import json
import os
import random
import resource
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from xml.etree import ElementTree

import yaml

WEND = os.path.abspath(sys.argv.pop(1))
SPEED = "controller_server.FollowPath.desired_linear_vel"


def children_of(process):
    return [int(word) for word in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()]


class Commands(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.write("route.yaml", [[4, 0], [4, 3]])
        self.write("s.yaml", {"waypoints": "route.yaml", "obstacles": [{"x": 2, "y": 0.1, "radius": 0.2}]})
        self.plan({SPEED: [0.4, 0.5], "seed": [1, 2, 3]})

    def write(self, name, content):
        (self.folder / name).write_text(yaml.safe_dump(content, sort_keys=False))

    def plan(self, matrix, scenario="s.yaml"):
        self.write("plan.yaml", {"scenarios": [scenario], "matrix": matrix})

    def start(self, *words, **options):
        process = subprocess.Popen([WEND, *words], cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                   text=True, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def wend(self, code, *words, **options):
        process = self.start(*words, **options)
        output = process.communicate()[0]
        self.assertEqual(process.returncode, code, output)
        return output

    def batch(self, out, *flags, code=0, **options):
        return self.wend(code, "batch", "plan.yaml", "--out", out, *flags, **options)

    def files(self, out):
        root = self.folder / out
        return {str(file.relative_to(root)): hash(file.read_bytes()) for file in root.rglob("*")
                if file.is_file() and file.name != "timing.json"}

    def runs(self, out):
        return yaml.safe_load((self.folder / out / "batch_summary.yaml").read_text())["runs"]

    def stamps(self, out):
        return {file.parent.name: file.stat().st_mtime_ns for file in (self.folder / out).glob("*/result.json")}

    def long_batch(self, *flags):
        """A batch whose first run does not end by itself for a long while, and that run's process."""
        self.write("long.yaml", [[1, 0], [0, 0]] * 5000)
        self.plan({"waypoints": ["long.yaml", "route.yaml"]})
        process = self.start("batch", "plan.yaml", "--out", "out", "--jobs", "1", *flags)
        while not list(self.folder.glob("out/*/.*.part")):
            self.assertIsNone(process.poll())
            time.sleep(0.01)
        return process, children_of(process)[0]

    def test_the_same_bytes_for_any_jobs_and_in_shards(self):
        self.batch("one", "--jobs", "1")
        self.batch("three", "--jobs", "3")
        self.batch("shards", "--shard", "2/2")
        self.assertEqual([run["status"] for run in self.runs("shards")], ["pending", "succeeded"] * 3)
        self.batch("shards", "--shard", "1/2")
        self.assertEqual(self.files("one"), self.files("three"))
        self.assertEqual(self.files("one"), self.files("shards"))

    def test_reruns_only_what_has_changed(self):
        self.write("other.yaml", [[1, 1]])
        self.plan({"waypoints": ["route.yaml", "other.yaml"]})
        self.batch("out")
        before = self.stamps("out")
        self.write("other.yaml", [[1, 2]])
        self.batch("out")
        self.assertEqual([name for name, stamp in self.stamps("out").items() if stamp != before[name]],
                         ["s__waypoints-other.yaml"])

    def test_resumes_after_being_killed_at_any_moment(self):
        began = time.monotonic()
        self.batch("whole")
        duration = time.monotonic() - began
        dice = random.Random(1)
        for attempt in range(20):
            process = self.start("batch", "plan.yaml", "--out", f"cut{attempt}")
            time.sleep(dice.uniform(0, duration))
            process.kill()
            self.batch(f"cut{attempt}")
            self.assertEqual(self.runs(f"cut{attempt}"), self.runs("whole"))

    def test_a_crash_or_a_hang_costs_one_run(self):
        for cause, status in [(signal.SIGKILL, "crashed"), (signal.SIGSTOP, "hung")]:
            process, worker = self.long_batch("--stall", "3")
            os.kill(worker, cause)
            self.assertEqual(process.wait(), 1)
            self.assertEqual([run["status"] for run in self.runs("out")], [status, "succeeded"])

    def test_a_second_batch_is_turned_away_and_ctrl_c_leaves_no_child(self):
        process, worker = self.long_batch()
        self.assertIn("another batch", self.batch("out", code=2))
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 130)
        self.assertFalse(Path(f"/proc/{worker}").exists())

    def test_no_room_to_write_spoils_no_finished_run(self):
        self.batch("out", "--shard", "1/2")
        before = self.files("out")
        output = self.batch("out", code=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)))
        self.assertIn("cannot write the file", output)
        self.assertLessEqual(before.items(), self.files("out").items())
        self.batch("out")

    def test_names_stay_text(self):
        for name in ["</script><b>", "=1+1", "$(ls) ../x"]:
            self.write("s.yaml", {"name": name, "waypoints": [{"x": 1, "y": 0, "name": name}]})
            self.plan({"seed": [1]})
            self.batch("out")
            self.assertEqual(self.runs("out")[0]["scenario"], name)
            self.assertRegex(self.runs("out")[0]["name"], r"^[\w-]+$")
            self.assertNotIn("</script><b>", (self.folder / "out/report.html").read_text())
            row = next(csv.DictReader((self.folder / "out/batch_summary.csv").read_text().splitlines()))
            self.assertEqual(row["scenario"], "'=1+1" if name == "=1+1" else name)

    def test_compare_passes_other_seeds_and_fails_a_slower_robot(self):
        for out, speed, seeds in [("old", 0.5, [1, 2, 3]), ("again", 0.5, [4, 5, 6]), ("slow", 0.4, [1, 2, 3])]:
            self.plan({SPEED: [speed], "seed": seeds})
            self.batch(out)
        self.wend(0, "compare", "old", "again")
        self.assertRegex(self.wend(1, "compare", "old", "slow", "--junit", "j.xml"), "WORSE.*total_time")
        failed = [case.get("name") for case in ElementTree.parse(self.folder / "j.xml").iter("testcase") if len(case)]
        self.assertEqual(failed, ["total_time"])

    def test_tuning_is_quicker_on_a_new_seed_and_resumes(self):
        tune = ["tune", "s.yaml", "--budget", "40", "--out", "tuned"]
        first = self.wend(0, *tune)
        runs = {file: file.stat().st_mtime_ns for file in self.folder.glob("tuned/runs/*/run.json")}
        self.assertLessEqual(len(runs), 40)
        self.assertEqual(self.wend(0, *tune), first)
        self.assertEqual({file: file.stat().st_mtime_ns for file in runs}, runs)
        self.assertIn("0 errors, 0 warnings", self.wend(0, "check", "tuned/overlay.yaml"))

        def time_with(*flags):
            self.wend(0, "run", "s.yaml", "--seed", "77", "--out", "run", *flags)
            return json.loads((self.folder / "run/result.json").read_text())["summary"]["total_time"]

        self.assertLess(time_with("--params", "tuned/overlay.yaml"), 0.8 * time_with())


unittest.main()
