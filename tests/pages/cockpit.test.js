import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import test from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { openPage, tempFolder, wend } from "./browser.js";

/** Starts a cockpit in a room of 8 by 6 m with two pillars, the robot at (1.5, 1.5). */
async function serve(t, ...flags) {
  const world = tempFolder(t);
  const folder = tempFolder(t);
  const pillar = (x, y, left, top) => x >= left && x < left + 12 && y >= top && y < top + 12;
  const solid = (x, y) => x < 2 || x > 157 || y < 2 || y > 117 || pillar(x, y, 40, 14) || pillar(x, y, 128, 30);
  const pixels = Array.from({ length: 160 * 120 }, (_, i) => (solid(i % 160, Math.floor(i / 160)) ? 0 : 254));
  const room = join(world, "room.yaml");
  writeFileSync(join(world, "room.pgm"), `P2 160 120 255\n${pixels.join("\n")}\n`);
  const thresholds = "negate: 0, occupied_thresh: 0.65, free_thresh: 0.19";
  writeFileSync(room, `{image: room.pgm, resolution: 0.05, origin: [0, 0, 0], ${thresholds}}`);
  const server = spawn(wend, ["serve", "--map", room, "--start", "1.5,1.5,0", "--port", "0", "--folder", folder, ...flags]);
  t.after(() => server.kill());
  const [address] = await once(createInterface(server.stdout), "line");
  const { hostname, port, searchParams } = new URL(address);
  const usual = { "Content-Type": "application/json", Authorization: `Bearer ${searchParams.get("token")}` };

  const call = (path, body, headers = {}) =>
    new Promise((resolve, reject) => {
      const method = body === undefined ? "GET" : "POST";
      const asked = request({ hostname, port, path, method, headers: { ...usual, ...headers } }, async (answer) => {
        let text = "";
        for await (const piece of answer) text += piece;
        resolve({ status: answer.statusCode, text });
      });
      asked.on("error", reject).end(typeof body === "object" ? JSON.stringify(body) : body);
    });
  const read = async (route) => JSON.parse((await call(`/api/${route}`)).text);
  const until = async (holds) => {
    for (const end = Date.now() + 40_000; Date.now() < end; await sleep(25)) {
      const state = await read("state");
      if (holds(state)) return state;
    }
    assert.fail(`${holds} never held for ${JSON.stringify(await read("state"))}`);
  };
  return { address, hostname, port, folder, room, call, read, until };
}

const isNear = (pose, x, y, metres = 0.15) => Math.hypot(pose.x - x, pose.y - y) < metres;
const atRest = (state) => state.status === "idle" && state.v === 0;

/** Presses the mouse at one place on the map and lets go at another, in metres. */
async function dragOnMap(page, from, to = from) {
  const box = await page.locator("#map").boundingBox();
  const pixels = await page.evaluate(async (places) => {
    const { view } = await import("/cockpit/stage.js");
    await new Promise(requestAnimationFrame);
    return places.map(([x, y]) => view.toPixels(x, y));
  }, [from, to]);
  for (const [i, [left, top]] of pixels.entries()) {
    await page.mouse.move(box.x + left, box.y + top);
    await (i === 0 ? page.mouse.down() : page.mouse.up());
  }
}

test("a user maps a room, navigates on the map, and records and runs a route", async (t) => {
  const { address, folder, room, read, until } = await serve(t, "--token", "for-the-page");
  const page = await openPage(t, address, { viewport: { width: 1000, height: 720 }, locale: "en" });
  const press = (name) => page.locator(`button:text-is("${name}"):visible`).click();
  const shows = (selector, text) => page.locator(selector, { hasText: text }).waitFor();
  await page.waitForSelector("#map[data-drawn]");

  await t.test("drives by keys while it maps, and saves the map", async () => {
    await press("Map");
    await press("Start a new map");
    await shows("#map-state", "Mapping");
    for (const key of "wwwwws") await page.keyboard.press(key);
    await until((state) => state.pose.x > 2.2 && Math.abs(state.v - 0.4) < 0.02);
    await page.keyboard.press("Space");
    await until(atRest);
    await page.selectOption("#pace", "10");
    await press("Explore by itself");
    await page.fill("#map-save input", "my room");
    await until((state) => state.t > 20 && atRest(state));
    await press("Save map");
    await shows("#toast", "Saved my room");
    assert.deepEqual(readdirSync(folder).sort(), ["graph", "pgm", "png", "yaml"].map((ending) => `my room.${ending}`));
    await page.selectOption("#map-use select", "my room.yaml");
    await press("Navigate on it");
    await shows("#map-state", "In use: my room.yaml");
  });

  await t.test("sets the pose and a goal by dragging", async () => {
    const { x, y, yaw } = (await read("state")).true_pose;
    await press("Pause");
    await press("Set pose");
    await dragOnMap(page, [x + 0.15, y], [x + 0.15 + Math.cos(yaw), y + Math.sin(yaw)]);
    await until((state) => isNear(state.pose, x + 0.15, y, 0.03));
    await press("Goal");
    await dragOnMap(page, [4, 3], [4, 4]);
    await press("Step");
    await press("Drive");
    await page.locator("#tree .running").first().waitFor();
    await press("Resume");
    const { true_pose } = await until((state) => state.status === "succeeded" && state.w === 0);
    assert.ok(isNear(true_pose, 4, 3) && Math.abs(true_pose.yaw - Math.PI / 2) < 0.15, JSON.stringify(true_pose));
    await shows("#status", "Arrived");
  });

  await t.test("records three waypoints, saves them and runs them", async () => {
    const name = '</li><img src="x"> 门';
    await press("Route");
    await page.keyboard.press("r");
    await press("Waypoint");
    for (const x of [6, 3, 2]) await dragOnMap(page, [x, 2]);
    await shows("#waypoints b", "4");
    await page.locator('[aria-label="Delete"]').nth(2).click();
    await page.locator("#waypoints li").nth(3).waitFor({ state: "detached" });
    await dragOnMap(page, [2, 2], [2, 3]);
    await shows("#waypoints li:nth-child(3) small", /, (3\.0|2\.9)/);
    await page.locator('[aria-label="Later"]').first().click();
    await shows("#waypoints li:nth-child(2) small", "°");
    await page.locator("#waypoints input").first().fill(name);
    await press("Save route");
    await shows("#toast", "Saved route");
    await press("Save route");
    await shows("#question", "route.yaml exists already");
    await page.click("#question-no");
    await press("Clear");
    await page.click("#question-yes");
    await shows("#route-summary", "Add waypoints");
    await press("Load route");
    await press("Run the route");
    await shows("#route-summary", "3 of 3 reached");
    assert.equal(await page.locator("#waypoints input").first().inputValue(), name);
    const out = tempFolder(t);
    const flags = ["--map", room, "--start", "1.5,1.5,0", "--waypoints", join(folder, "route.yaml"), "--out", out];
    assert.equal(spawnSync(wend, ["run", ...flags]).status, 0);
    const driven = JSON.parse(readFileSync(join(out, "result.json"))).waypoints;
    assert.deepEqual(driven.map(({ x, y }) => [Math.round(x), Math.round(y)]), [[6, 2], [4, 3], [2, 3]]);
    assert.equal(driven[0].name, name);
  });

  await t.test("goes round a dropped obstacle to a goal that was set by keyboard, and hides a layer", async () => {
    const pixelAtObstacle = () =>
      page.evaluate(async () => {
        const { view } = await import("/cockpit/stage.js");
        await new Promise(requestAnimationFrame);
        return [...view.context.getImageData(...view.toPixels(3, 3), 1, 1).data].join();
      });
    await press("Obstacle");
    await dragOnMap(page, [3, 3]);
    const brown = "138,90,43,255";
    for (let i = 0; i < 400 && (await pixelAtObstacle()) !== brown; i++) await sleep(25);
    assert.equal(await pixelAtObstacle(), brown);
    await page.locator("#layers summary").press("Enter");
    await page.locator("#layers").getByLabel("Obstacles").uncheck();
    assert.notEqual(await pixelAtObstacle(), brown);
    await page.locator("#layers summary").press("Enter");
    await page.locator('[data-tool="goal"]').press("Enter");
    await page.keyboard.press("Enter"); // The middle of the view is about the middle of the room.
    await until((state) => state.status === "succeeded" && isNear(state.true_pose, 4, 3, 0.4));
  });

  await t.test("changes a parameter, and is told why a goal in a keep-out zone fails", async () => {
    await press("Experiment");
    await page.fill("#search", "local_costmap inflation_radius");
    await page.fill("#parameters input", "0.6");
    await page.keyboard.press("Enter");
    await page.locator("#parameters .changed").waitFor();
    await press("Save overlay");
    await shows("#toast", "Saved overlay");
    assert.match(readFileSync(join(folder, "overlay.yaml"), "utf8"), /inflation_radius"?: 0.6/);
    await press("Paint");
    await dragOnMap(page, [4.6, 0.3], [7.7, 3.3]);
    await press("Save masks");
    await shows("#toast", "Saved zones");
    await page.selectOption("#pace", "30");
    await press("Goal");
    await dragOnMap(page, [6.3, 1.6]);
    await shows("#trouble", "goal");
  });

  await t.test("reads in Chinese at a phone's width, and stops when the window loses focus or closes", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    await press("中文");
    await press("驾驶");
    const labels = await page.locator("button:not(#language), h2, summary, #layers label, #gauges span").allTextContents();
    assert.deepEqual(labels.filter((label) => /[a-z]/.test(label)), []);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    await page.locator("#pad").hover({ position: { x: 30, y: 68 } });
    await page.mouse.down();
    await until((state) => state.w > 0.3);
    await page.evaluate(() => dispatchEvent(new Event("blur")));
    await until((state) => atRest(state) && state.w === 0);
    await page.mouse.up();
    await page.keyboard.press("d");
    await until((state) => state.w < -0.05);
    await page.close();
    await until((state) => atRest(state) && state.w === 0);
  });
});

test("bad requests are refused with their cause, and move nothing", async (t) => {
  const { call, read, port } = await serve(t);
  const refusals = [
    [400, /not JSON/, "/api/goal", "{x: 1"],
    [400, /not JSON/, "/api/teleop", '{"v": NaN, "w": 0}'],
    [400, /finite/, "/api/teleop", '{"v": 1e999, "w": 0}'],
    [400, /'v'/, "/api/teleop", { v: "fast", w: 0 }],
    [400, /needs 'y'/, "/api/goal", { x: 1, y: null }],
    [400, /object/, "/api/goal", "[1, 2]"],
    [400, /nested/, "/api/goal", `{"x": ${"[".repeat(99_999)}${"]".repeat(99_999)}}`],
    [400, /name/, "/api/route/open", { name: "../room.yaml" }],
    [400, /since/, "/api/frame?since=-1"],
    [403, /Origin/, "/api/goal", { x: 3, y: 2 }, { Origin: "http://other.example" }],
    [403, /Host/, "/api/goal", { x: 3, y: 2 }, { Host: "other.example" }],
    [404, /no such/, "/api/nothing", {}],
    [405, /POST/, "/api/goal"],
    [413, /at most/, "/api/goal", { x: 3, y: "2".repeat(2e6) }],
    [415, /application\/json/, "/api/goal", { x: 3, y: 2 }, { "Content-Type": "text/plain" }],
  ];
  for (const [status, cause, ...asked] of refusals) {
    const answer = await call(...asked);
    assert.equal(answer.status, status, answer.text);
    assert.match(JSON.parse(answer.text).error, cause);
  }
  assert.ok(atRest(await read("state")));
  await call("/api/route", { waypoints: [{ x: 3, y: 2 }] });
  const saves = [];
  for (const overwrite of [false, false, true]) saves.push((await call("/api/route/save", { name: "a", overwrite })).status);
  assert.deepEqual(saves, [200, 409, 200]);

  const second = spawnSync(wend, ["serve", "--port", port], { encoding: "utf8", timeout: 20_000 });
  assert.equal(second.status, 2);
  assert.match(second.stderr, /port \d+ is in use/);
});

test("a goal is reached while a client is stalled, and mapping goes on from a saved graph", async (t) => {
  const { call, until, hostname, port } = await serve(t, "--localization", "slam");
  const stalled = connect(port, hostname).on("error", () => {});
  t.after(() => stalled.destroy());
  stalled.pause().write(`GET /api/frame HTTP/1.1\r\nHost: ${hostname}\r\n\r\nGET /api/sta`);
  const driveTo = async (x, y) => {
    await call("/api/goal", { x, y, yaw: 0 });
    assert.ok(isNear((await until((state) => state.status === "succeeded")).true_pose, x, y));
    return JSON.parse((await call("/api/frame")).text.split("\n")[0]).graph.nodes;
  };
  await call("/api/clock", { speed: 30 });
  const before = await driveTo(5, 2);
  for (const route of ["save", "start"]) {
    assert.equal((await call(`/api/map/${route}`, { name: route === "save" ? "half" : "half.graph" })).status, 200);
  }
  assert.ok((await driveTo(5, 3.5)) > before);
  assert.equal((await call("/api/map/use", {})).status, 200);
  assert.match((await call("/api/frame")).text, /"name":"map"[^}]*"columns":160,"rows":120/);
});

test("beyond 127.0.0.1 a token is demanded, and `wend teleop` shows it", async (t) => {
  const { address, call, read, until } = await serve(t, "--host", "127.0.0.2");
  assert.equal((await call("/api/state", undefined, { Authorization: "" })).status, 401);
  const teleop = spawn(wend, ["teleop", address]);
  t.after(() => teleop.kill());
  teleop.stdin.write("wwwwsa");
  await until(({ v, w }) => Math.abs(v - 0.3) < 0.02 && Math.abs(w - 0.1) < 0.02);
  await call("/api/stop", {});
  await sleep(500);
  assert.equal((await read("state")).status, "idle", "a stop from elsewhere holds");
  teleop.stdin.end();
  assert.deepEqual(await once(teleop, "exit"), [0, null]);
});
