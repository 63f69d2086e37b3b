// The status, the gauges, the behaviour tree, the failures and the simulator's clock.
import { byId, element } from "../common/dom.js";
import { explain, say } from "./language.js";
import { link, post, scene, watch } from "./link.js";

const statuses = {
  idle: "Idle",
  teleop: "Driving by hand",
  navigating: "Navigating",
  succeeded: "Arrived",
  failed: "Failed",
};
/** @type {Record<string, string | undefined>} */
const nodeStates = { R: "running", S: "success", F: "failure" };
const tree = byId("tree", HTMLElement);
const pace = byId("pace", HTMLSelectElement);

/** Leaves equal text alone, which a screen reader would read out again. @param {string} id @param {string} text */
function write(id, text) {
  const place = byId(id, HTMLElement);
  if (place.textContent !== text) place.textContent = text;
  return place;
}

export function showStatus() {
  const phrase = !link.up ? "No connection" : scene.mode.exploring ? "Exploring" : statuses[scene.state.status];
  write("status", say(phrase)).className = link.up ? scene.state.status : "offline";
}

watch(["state", "mode"], () => {
  const { t, v, w, status, distance_left, failure, hold } = scene.state;
  const trouble = hold ?? failure;
  showStatus();
  write("speed", (Math.round(v * 100) / 100).toFixed(2));
  write("turn", (Math.round(w * 100) / 100).toFixed(2));
  write("left", status === "navigating" ? distance_left.toFixed(1) : "–");
  write("time", say("Time {} s", t.toFixed(scene.mode.paused ? 2 : 0)));
  write("trouble", trouble ? explain(trouble) : "").hidden = !trouble;
  byId("cancel", HTMLButtonElement).disabled = status !== "navigating";
});

watch(["setup"], () => {
  const { simulated, name } = scene.setup;
  write("robot-kind", [say(simulated ? "Simulation" : "Real robot"), name].filter(Boolean).join(" · "));
  for (const part of document.querySelectorAll("[data-simulated]")) part.toggleAttribute("hidden", !simulated);
});

watch(["tree"], () => {
  const rows = scene.tree.map(({ type, name, depth }) => {
    const row = element("li", "", type, element("small", "", name === type ? "" : name));
    row.style.paddingLeft = `${6 + 11 * depth}px`;
    return row;
  });
  tree.replaceChildren(...rows);
});

watch(["tree", "lit"], () => {
  [...tree.children].forEach((row, i) => (row.className = nodeStates[scene.lit[i]] ?? ""));
});

watch(["notices"], () => {
  const rows = scene.notices.map(({ t, text }) => element("li", "", element("span", "faint", `${t} s `), explain(text)));
  if (rows.length === 0) rows.push(element("li", "faint", say("None so far.")));
  byId("notices", HTMLElement).replaceChildren(...rows.reverse());
});

watch(["mode"], () => {
  const speed = String(scene.mode.speed);
  write("pause", say(scene.mode.paused ? "Resume" : "Pause"));
  if (![...pace.options].some((option) => option.value === speed)) pace.add(new Option(`${speed}×`, speed));
  pace.value = speed;
});

byId("pause", HTMLElement).onclick = () => post("clock", { paused: !scene.mode.paused });
byId("step", HTMLElement).onclick = () => post("clock/step");
pace.onchange = () => post("clock", { speed: Number(pace.value) });
