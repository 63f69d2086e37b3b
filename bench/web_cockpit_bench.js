// node bench/web_cockpit_bench.js [SCENARIO] [FLAG]...: the cockpit's figures while the robot drives the scenario's route.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { openPage, wend } from "../tests/pages/browser.js";

const SECONDS = 8;
const server = spawn(wend, ["serve", ...process.argv.slice(2), "--port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
process.on("exit", () => server.kill());
const [address] = await once(createInterface(server.stdout), "line");

const headers = { "Content-Type": "application/json" };
const post = async (route, body = {}) =>
  (await fetch(`${address}/api/${route}`, { method: "POST", headers, body: JSON.stringify(body) })).text();
const state = async () => (await fetch(`${address}/api/state`)).json();

function processorSeconds() {
  const fields = readFileSync(`/proc/${server.pid}/stat`, "utf8").split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

async function frameAfter(since) {
  const bytes = Buffer.from(await (await fetch(`${address}/api/frame?since=${since}`)).arrayBuffer());
  return { ...JSON.parse(bytes.subarray(0, bytes.indexOf(10))), size: bytes.length };
}

/** Reads frames as a page does. */
async function watch() {
  const frames = [await frameAfter(0)];
  for (const end = Date.now() + 1000 * SECONDS; Date.now() < end; ) frames.push(await frameAfter(frames.at(-1).frame));
  return frames;
}

async function measure(label, readers) {
  const [began, used] = [performance.now(), processorSeconds()];
  const [[first, ...frames]] = await Promise.all(Array.from({ length: readers }, watch));
  const share = (processorSeconds() - used) / ((performance.now() - began) / 1000);
  const kilobytes = frames.reduce((sum, { size }) => sum + size, 0) / 1000 / SECONDS;
  // The simulator's clock follows the wall's from tick to tick, so its steps are the control loop's.
  const ticks = frames.flatMap(({ frame, state: { t } }, i) =>
    frames[i - 1]?.frame === frame - 1 ? [1000 * (t - frames[i - 1].state.t)] : [],
  );
  console.log(
    `${label}: ${(frames.length / SECONDS).toFixed(1)} updates/s, ${(100 * share).toFixed(1)}% of a core,`,
    `${kilobytes.toFixed(0)} kB/s each after a first frame of ${(first.size / 1000).toFixed(0)} kB,`,
    `ticks of ${(ticks.reduce((a, b) => a + b) / ticks.length).toFixed(1)} ms, at worst ${Math.max(...ticks).toFixed(0)}`,
  );
}

async function measurePage() {
  const endings = [];
  const page = await openPage({ after: (ending) => endings.push(ending) }, address);
  await page.waitForSelector("#map[data-drawn]");
  const [firstMs, perSecond] = await page.evaluate(async () => {
    performance.clearResourceTimings();
    await new Promise((resolve) => setTimeout(resolve, 4000));
    const frames = performance.getEntriesByType("resource").length;
    return [performance.getEntriesByName("first picture")[0].startTime, frames / 4];
  });
  console.log(`in Chromium: the first picture after ${firstMs.toFixed(0)} ms, then ${perSecond.toFixed(1)} updates/s`);
  await endings[0]();
}

async function measureDeadMan() {
  for (let i = 0; i < 15; i++) await sleep(100).then(() => post("teleop", { v: 9, w: 0 }));
  const [began, { v }] = [performance.now(), await state()];
  while ((await state()).v !== 0) await sleep(10);
  console.log(`at rest ${(performance.now() - began).toFixed(0)} ms after the last command, from ${v.toFixed(2)} m/s`);
}

await measureDeadMan();
await post("route/run");
await measurePage();
await measure("one client, the baseline", 1);
const { hostname, port } = new URL(address);
const stalled = connect(port, hostname).on("error", () => {});
const asking = setInterval(() => stalled.pause().write(`GET /api/frame HTTP/1.1\r\nHost: ${hostname}\r\n\r\n`), 40);
await measure("ten clients, one of them stalled", 9);
clearInterval(asking);
process.exit();
