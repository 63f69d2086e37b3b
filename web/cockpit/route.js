import { byId, element } from "../common/dom.js";
import { ask, tell } from "./dialogs.js";
import { onSubmit, save } from "./files.js";
import { explain, say } from "./language.js";
import { get, post, scene, watch } from "./link.js";

/** @import { Place, Result, Scene, Waypoint } from "./types.js" */

const list = byId("waypoints", HTMLElement);
/** @type {Promise<unknown>} */
let lastEdit = Promise.resolve();

/** Edits go one at a time, each on the route as the last left it. @param {(waypoints: Waypoint[]) => unknown} change */
function edit(change) {
  const next = lastEdit.then(async () => {
    const route = /** @type {Scene["route"] | null} */ (await get("route"));
    if (route) change(route.waypoints);
    return route !== null && post("route", route);
  });
  lastEdit = next;
  return next;
}

/** @param {Place} place */
export async function addWaypoint(place) {
  let count = 0;
  if (await edit((all) => (count = all.push(place)))) tell(say("Waypoint {}", count));
}

/** @param {number} index @param {Place} to */
export function moveWaypoint(index, { x, y }) {
  edit((all) => Object.assign(all[index] ?? {}, { x, y }));
}

/** @param {Waypoint} waypoint @param {Result | undefined} result */
function describe({ x, y, yaw }, result) {
  const heading = typeof yaw === "number" ? `, ${Math.round((yaw * 180) / Math.PI)}°` : "";
  if (!result) return `${x.toFixed(2)}, ${y.toFixed(2)}${heading}`;
  if (result.failure) return explain(result.failure);
  const figures = [result.time_seconds, result.distance_meters, 100 * result.position_error];
  return say("Reached in {} s, {} m, error {} cm", ...figures.map((figure) => figure.toFixed(1)));
}

/** @param {Waypoint} waypoint @param {number} i @param {Waypoint[]} waypoints */
function waypointRow(waypoint, i, waypoints) {
  const { routing } = scene.mode;
  const result = scene.results[i];
  const name = element("input", "");
  name.value = waypoint.name ?? "";
  name.ariaLabel = name.placeholder = say("Waypoint {}", i + 1);
  name.disabled = routing;
  name.onchange = () => edit((all) => Object.assign(all[i] ?? {}, { name: name.value }));
  /** @param {string} sign @param {string} label @param {(all: Waypoint[]) => unknown} change */
  const button = (sign, label, change, possible = true) => {
    const made = element("button", "", sign);
    made.ariaLabel = made.title = say(label);
    made.disabled = routing || !possible;
    made.onclick = () => edit(change);
    return made;
  };
  return element(
    "li",
    result ? (result.success ? "reached" : "missed") : routing && i === scene.results.length ? "current" : "",
    element("b", "", String(i + 1)),
    name,
    button("↑", "Earlier", (all) => all.splice(i - 1, 0, ...all.splice(i, 1)), i > 0),
    button("↓", "Later", (all) => all.splice(i + 1, 0, ...all.splice(i, 1)), i + 1 < waypoints.length),
    button("✕", "Delete", (all) => all.splice(i, 1)),
    element("small", "", describe(waypoint, result)),
  );
}

function summary() {
  const count = scene.route.waypoints.length;
  if (count === 0) return say("Add waypoints with the Waypoint tool, or with R at the robot.");
  if (scene.results.length === 0) return say("Drag a pin on the map to move it.");
  const reached = scene.results.filter((result) => result.success);
  const total = (/** @type {"time_seconds" | "distance_meters"} */ key) =>
    reached.reduce((sum, result) => sum + result[key], 0).toFixed(1);
  return say("{} of {} reached, in {} s over {} m", reached.length, count, total("time_seconds"), total("distance_meters"));
}

watch(["route", "results", "mode"], () => {
  const controls = () => [...list.querySelectorAll("input, button")];
  const focused = controls().findIndex((control) => control === document.activeElement);
  list.replaceChildren(...scene.route.waypoints.map(waypointRow));
  /** @type {HTMLElement | undefined} */ (controls()[focused])?.focus();
  byId("route-summary", HTMLElement).textContent = summary();
  const { routing } = scene.mode;
  byId("route-here", HTMLButtonElement).disabled = routing;
  for (const id of ["route-run", "route-clear"]) byId(id, HTMLButtonElement).disabled = routing || !list.firstChild;
});

byId("route-run", HTMLElement).onclick = () => lastEdit.then(() => post("route/run"));
byId("route-here", HTMLElement).onclick = () => addWaypoint(scene.state.pose);
byId("route-clear", HTMLElement).onclick = async () => {
  if (await ask(say("Remove all {} waypoints?", scene.route.waypoints.length), say("Clear"))) edit((all) => all.splice(0));
};
onSubmit("route-save", (name) => lastEdit.then(() => save("route/save", name, [".yaml"])));
onSubmit("route-open", (name) => post("route/open", { name }));
