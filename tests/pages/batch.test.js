import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";
import { openPage, tempFolder, wend } from "./browser.js";

test("a batch's report sorts, saves its charts, and leads from a failure to its replay", async (t) => {
  const folder = tempFolder(t);
  const name = "</script><b>";
  const scenario = { name, map: "demo_warehouse", start: [3, 3, 0], waypoints: [{ x: 7, y: 3, name }], timeout: 15 };
  const matrix = { "controller_server.FollowPath.desired_linear_vel": [0.4, 0.1, 0.6], seed: [1, 2] };
  writeFileSync(join(folder, "s.yaml"), JSON.stringify(scenario));
  writeFileSync(join(folder, "plan.yaml"), JSON.stringify({ scenarios: ["s.yaml"], matrix }));
  assert.equal(spawnSync(wend, ["batch", join(folder, "plan.yaml"), "--out", folder]).status, 1);
  const page = await openPage(t, String(pathToFileURL(join(folder, "report.html"))));

  const order = async () => (await page.locator("#table td.words").allTextContents()).map((text) => text.slice(-3));
  await page.click("th >> text=Time, s");
  assert.deepEqual(await order(), ["0.6", "0.4", "0.1"]);
  await page.click("th >> text=Time, s");
  assert.deepEqual(await order(), ["0.1", "0.4", "0.6"]);
  assert.equal(await page.locator("[aria-label=Paths] polyline").count(), 6);
  assert.equal(await page.locator("b").count(), 0);

  for (const [format, begins] of [["SVG", /^<svg.*<polyline/s], ["PNG", /^.PNG/]]) {
    const saved = page.waitForEvent("download");
    await page.locator("#charts button", { hasText: format }).first().click();
    assert.match(readFileSync(await (await saved).path(), "latin1"), begins);
  }

  assert.match(await page.locator("#failures li").first().textContent(), /goal 1 <\/script><b>: timed out/);
  await page.locator("#failures a").first().click();
  await page.waitForSelector("tr.current");
  assert.match(await page.textContent("#goals"), /failed.*timed out/);
});
