import { Frame } from "./frame.js";
import { valuesOf } from "./table.js";

/** @typedef {import("./types.js").Configuration} Configuration */

const BESIDE_LEGEND = { left: 52, right: 145 };

/**
 * A row for each configuration: a dot for each seed, and a bar at their mean.
 * @param {Configuration[]} configurations @param {import("./types.js").Measure} measure
 */
export function spreadChart(configurations, measure) {
  const frame = new Frame(measure.title, 330, 42 + 20 * configurations.length);
  const samples = configurations.map((configuration) => valuesOf(configuration, measure));
  const x = frame.axis("bottom", samples.flat().concat(measure.shows ?? []), measure.title, { left: 122, right: 14 });
  for (const [row, { label, colour }] of configurations.entries()) {
    const y = 14 + 20 * row;
    frame.label(116, y, label, "end");
    for (const value of samples[row]) {
      frame.svg.append("circle").attr({ cx: x(value), cy: y, r: 4, fill: colour, opacity: 0.55 });
    }
    const mean = d3.mean(samples[row]);
    if (mean !== undefined) frame.line([[x(mean), y - 7], [x(mean), y + 7]], "#1b2733");
  }
  return frame.card;
}

/** @param {Configuration[]} configurations @param {string[]} names */
export function waypointChart(configurations, names) {
  const frame = new Frame("Time for each waypoint", 680, 280);
  const timeOf = (/** @type {Configuration} */ { runs }, /** @type {number} */ leg) =>
    d3.mean(runs.map((run) => run.legs?.[leg]).filter((time) => typeof time === "number"));
  const series = configurations.map((one) => names.map((_, leg) => [leg + 1, timeOf(one, leg) ?? NaN]));
  const numbers = names.map((_, leg) => leg + 1);
  const x = frame.axis("bottom", numbers, "Waypoint", BESIDE_LEGEND, names.length <= 24 ? numbers : null);
  const y = frame.axis("left", series.flat().map(([, time]) => time), "Mean time when reached, s", BESIDE_LEGEND);
  for (const [i, { label, colour }] of configurations.entries()) {
    const reached = series[i].filter(([, time]) => !Number.isNaN(time));
    frame.line(reached.map(([leg, time]) => [x(leg), y(time)]), colour);
    for (const [leg, time] of reached) {
      const dot = frame.svg.append("circle").attr({ cx: x(leg), cy: y(time), r: 3, fill: colour });
      dot.append("title").text(`${label}: ${leg} ${names[leg - 1]}, ${time.toFixed(1)} s`);
    }
  }
  frame.legend(configurations);
  return frame.card;
}

/** @param {Configuration[]} configurations */
export function tradeOffChart(configurations) {
  const frame = new Frame("Speed against accuracy", 680, 280);
  const dots = configurations.flatMap(({ runs, colour }) =>
    runs
      .filter((run) => run.success_rate)
      .map((run) => ({ run, colour, speed: run.avg_velocity ?? 0, error: run.avg_position_error ?? 0 })),
  );
  const x = frame.axis("bottom", dots.map(({ speed }) => speed), "Mean speed, m/s (hollow: a goal failed)", BESIDE_LEGEND);
  const y = frame.axis("left", dots.map(({ error }) => error), "Mean position error, m", BESIDE_LEGEND);
  for (const { run, colour, speed, error } of dots) {
    const look = { fill: run.status === "succeeded" ? colour : "#fff", stroke: colour, opacity: 0.8 };
    frame.svg.append("circle").attr({ cx: x(speed), cy: y(error), r: 4.5, ...look }).append("title").text(run.name);
  }
  frame.legend(configurations);
  return frame.card;
}

/** @param {Configuration[]} configurations @param {import("../common/map_view.js").MapPicture | undefined} map */
export function pathChart(configurations, map) {
  const frame = new Frame("Paths", 680, 620);
  const all = configurations.flatMap(({ runs }) => runs.flatMap((run) => run.track ?? []));
  const [left = 0, right = 0] = d3.extent(all.filter((_, i) => i % 2 === 0));
  const [bottom = 0, top = 0] = d3.extent(all.filter((_, i) => i % 2 === 1));
  const room = frame.width - BESIDE_LEGEND.right;
  const scale = Math.min(room / (right - left + 6), frame.height / (top - bottom + 6));
  const place = (/** @type {number} */ x, /** @type {number} */ y) => [
    room / 2 + (x - (left + right) / 2) * scale,
    frame.height / 2 - (y - (bottom + top) / 2) * scale,
  ];
  if (map) {
    const [x, y] = place(map.x, map.y + map.height);
    const picture = { href: map.image, x, y, width: map.width * scale, height: map.height * scale, opacity: 0.6 };
    frame.svg.append("svg").attr({ width: room, height: frame.height }).append("image").attr(picture);
  }
  for (const { runs, colour } of configurations) {
    for (const { track = [] } of runs) {
      frame.line(track.flatMap((x, i) => (i % 2 === 0 ? [place(x, track[i + 1])] : [])), colour, 0.6);
    }
  }
  frame.legend(configurations);
  return frame.card;
}
