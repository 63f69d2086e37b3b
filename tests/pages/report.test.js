import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";
import { openPage, tempFolder, wend } from "./browser.js";

test("a run's report replays the run and explains a failure", async (t) => {
  const out = tempFolder(t);
  const goals = ["--goal", "500,0", "--goal", "6,3"];
  assert.equal(spawnSync(wend, ["run", "demo", ...goals, "--name", "</script><b>x", "--out", out]).status, 1);
  const page = await openPage(t, `${pathToFileURL(join(out, "report.html"))}#goal=1`);

  assert.equal(await page.textContent("h1"), "</script><b>x");
  assert.match(await page.textContent("#tiles"), /1 of 2/);
  assert.match(await page.textContent("#goals"), /failed.*outside the map.*reached/);
  assert.match(await page.textContent("tr.current"), /failed/);

  const picture = () => page.evaluate(() => document.querySelector("#map").toDataURL());
  const before = await picture();
  await page.locator("#time").press("End");
  assert.match(await page.textContent("tr.current"), /reached/);
  assert.notEqual(await picture(), before);

  await page.click("#play");
  await page.waitForFunction(() => document.querySelector("#play").textContent === "Play");
  await page.setViewportSize({ width: 380, height: 700 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380);
});
