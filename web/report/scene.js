import { colour } from "../common/dom.js";

/**
 * @typedef {import("./types.js").Run} Run
 * @typedef {import("./types.js").Moment} Moment
 * @typedef {import("../common/map_view.js").MapView} View
 */

/**
 * Where a disc is while it paces back and forth along its beat.
 * @param {import("./types.js").Obstacle} obstacle @param {number} time
 */
function pacedTo({ beat, speed, from }, time) {
  const legs = [];
  for (let i = 2; i < beat.length; i += 2) legs.push(Math.hypot(beat[i] - beat[i - 2], beat[i + 1] - beat[i - 1]));
  const length = legs.reduce((sum, leg) => sum + leg, 0);
  let along = length - Math.abs((((time - from) * speed) % (2 * length)) - length);
  for (const [i, leg] of legs.entries()) {
    const share = along / leg;
    if (share <= 1) return [0, 1].map((axis) => beat[2 * i + axis] * (1 - share) + beat[2 * i + 2 + axis] * share);
    along -= leg;
  }
  return beat.slice(-2);
}

/** All that the run touched, or the whole map if that is not much more. @param {Run} run @param {Moment[]} moments */
export function sceneExtent(run, moments) {
  const places = [...moments, ...run.goals.filter((_, i) => run.waypoints[i]?.success)];
  const [xs, ys] = [places.map(({ x }) => x), places.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs) - 3, Math.min(...ys) - 3];
  const driven = { x, y, width: Math.max(...xs) + 3 - x, height: Math.max(...ys) + 3 - y };
  return run.map && run.map.width * run.map.height < 4 * driven.width * driven.height ? run.map : driven;
}

/**
 * @param {View} view @param {Run} run @param {HTMLImageElement} picture
 * @param {Moment[]} moments @param {Moment} now
 */
export function drawScene(view, run, picture, moments, now) {
  const flat = (/** @type {Moment[]} */ some) => some.flatMap(({ x, y }) => [x, y]);
  view.clear();
  if (run.map && picture.naturalWidth > 0) view.picture(picture, run.map, 0.7);

  const unmapped = colour("unmapped");
  for (const obstacle of run.obstacles.filter(({ from, until }) => from <= now.time && now.time < until)) {
    const [x, y] = pacedTo(obstacle, now.time);
    if (obstacle.polygon.length > 0) view.polygon(obstacle.polygon, unmapped);
    else view.disc(x, y, obstacle.radius, unmapped);
  }

  // The first plan of each leg, and the one in force.
  const starts = moments.filter((moment, i) => moment.goal !== moments[i - 1]?.goal);
  const firstPlans = new Set(starts.map((start) => run.plans.find((plan) => plan.time >= start.time)));
  for (const plan of firstPlans) if (plan) view.line(plan.points, `${colour("plan")}80`, 5);
  view.line(flat(moments), `${colour("accent")}50`, 1.5);
  view.line(flat(moments.filter((moment) => moment.time <= now.time)), colour("accent"), 2);
  const inForce = run.plans.findLast((plan) => plan.time <= now.time);
  if (inForce) view.line(inForce.points, colour("plan"), 2, [5, 4]);

  for (const [i, goal] of run.goals.entries()) {
    const leg = run.waypoints[i];
    const fill = colour(leg ? (leg.success ? "good" : "bad") : "faint");
    for (let at = 0; at < goal.through.length; at += 2) view.disc(goal.through[at], goal.through[at + 1], 0.08, fill);
    view.pin(goal, String(i + 1), fill);
  }
  view.robot(run.body, now.believed, `${colour("faint")}50`);
  view.robot(run.body, now, colour("ink"));
  view.scaleBar();
}
