// What a press and a drag on the map mean.
import { byId, colour } from "../common/dom.js";
import { post, scene } from "./link.js";
import { addWaypoint } from "./route.js";

/** @import { MapView } from "../common/map_view.js" */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {{from: Point, to: Point | null}} Stroke  `to` is null for a click. */
/**
 * @typedef {object} Tool
 * @property {string} hint
 * @property {boolean} [once]  It is put down after one use.
 * @property {(view: MapView, stroke: Stroke) => void} sketch
 * @property {(stroke: Stroke) => void} use
 */

/** @param {Stroke} stroke */
const placeOf = ({ from, to }) => ({ ...from, yaw: to && Math.atan2(to.y - from.y, to.x - from.x) });
/** @param {Stroke} stroke */
const radiusOf = ({ from, to }) => (to ? Math.min(Math.max(Math.hypot(to.x - from.x, to.y - from.y), 0.05), 10) : 0.25);

/** A click makes a square metre. @param {Stroke} stroke */
function cornersOf({ from, to }) {
  const [a, b] = to ? [from, to] : [-0.5, 0.5].map((reach) => ({ x: from.x + reach, y: from.y + reach }));
  return [[a.x, a.y], [b.x, a.y], [b.x, b.y], [a.x, b.y]];
}

/** @param {MapView} view @param {Stroke} stroke */
function sketchArrow(view, stroke) {
  const { from, to } = stroke;
  if (to) view.line([from.x, from.y, to.x, to.y], colour("accent"), 2, [5, 5]);
  view.pin(placeOf(stroke), "", colour("accent"));
}

/** @param {Stroke} stroke */
function paintZone(stroke) {
  const [kind, percent] = byId("brush", HTMLSelectElement).value.split(":");
  post("zone", { kind, percent: percent && Number(percent), polygon: cornersOf(stroke) });
}

/** With none of these in hand, a drag moves the map. @type {Record<string, Tool | undefined>} */
export const tools = {
  goal: {
    hint: "Click where the robot should go. Drag to give it a heading.",
    once: true,
    sketch: sketchArrow,
    use: (stroke) => post("goal", placeOf(stroke)),
  },
  pose: {
    hint: "Press where the robot is, and drag the way that it faces.",
    once: true,
    sketch(view, stroke) {
      view.robot(scene.setup.body, { ...stroke.from, yaw: placeOf(stroke).yaw ?? scene.state.pose.yaw }, "#1769d280");
      sketchArrow(view, stroke);
    },
    use: (stroke) => post("pose", placeOf(stroke)),
  },
  waypoint: {
    hint: "Click to add a waypoint. Drag to give it a heading.",
    sketch: sketchArrow,
    use: (stroke) => addWaypoint(placeOf(stroke)),
  },
  obstacle: {
    hint: "Click to drop an obstacle. Drag to size it.",
    sketch: (view, stroke) => view.disc(stroke.from.x, stroke.from.y, radiusOf(stroke), "#8a5a2b90"),
    use: (stroke) => post("obstacle", { ...stroke.from, radius: radiusOf(stroke) }),
  },
  zone: {
    hint: "Drag a rectangle. Its kind is chosen under Experiment.",
    sketch: (view, stroke) => view.polygon(cornersOf(stroke).flat(), "#1769d250"),
    use: paintZone,
  },
};
