import { byId, element } from "../common/dom.js";
import { pathChart, spreadChart, tradeOffChart, waypointChart } from "./charts.js";
import { fillTable, MEASURES, replayLink } from "./table.js";

const MOST_CHARTED = 40;

/** @type {import("./types.js").Batch} */
const batch = JSON.parse(byId("data", HTMLScriptElement).text);
const allRuns = batch.runs.map((row, i) => ({ ...row, ...batch.details[i] }));
const scenarios = [...new Set(allRuns.map((run) => run.scenario))];
const varyingKeys = Object.keys(allRuns[0].settings).filter(
  (key) => key !== "seed" && allRuns.some((run) => run.settings[key] !== allRuns[0].settings[key]),
);

/** @param {import("./types.js").Row} run */
function labelOf({ scenario, settings }) {
  const named = (/** @type {string} */ key) =>
    ["preset", "controller", "robot"].includes(key) ? settings[key] : `${key.split(".").at(-1)} ${settings[key]}`;
  return varyingKeys.map(named).join(", ") || scenario;
}

/** @param {string} scenario */
function showScenario(scenario) {
  const colourOf = d3.scale.category10();
  /** @type {Map<string, import("./types.js").Configuration>} */
  const byLabel = new Map();
  for (const run of allRuns.filter((one) => one.scenario === scenario)) {
    const label = labelOf(run);
    if (!byLabel.has(label)) byLabel.set(label, { label, colour: colourOf(label), runs: [] });
    byLabel.get(label)?.runs.push(run);
  }
  fillTable(byId("table", HTMLTableElement), [...byLabel.values()]);
  const charted = [...byLabel.values()].slice(0, MOST_CHARTED);
  byId("spreads", HTMLElement).replaceChildren(...MEASURES.map((measure) => spreadChart(charted, measure)));
  byId("charts", HTMLElement).replaceChildren(
    pathChart(charted, new Map(Object.entries(batch.maps)).get(scenario)),
    waypointChart(charted, new Map(Object.entries(batch.waypoints)).get(scenario) ?? []),
    tradeOffChart(charted),
  );
}

function failureItems() {
  return allRuns.flatMap(({ name, scenario, status, cause, legs = [] }) => {
    if (cause) return [element("li", "", `${name} ${status}: `, element("span", "bad", cause))];
    return legs.flatMap((leg, i) => {
      if (typeof leg === "number") return [];
      const link = replayLink(name, `${name}, goal ${i + 1} ${batch.waypoints[scenario][i]}`.trim(), i + 1);
      return [element("li", "", link, ": ", element("span", "bad", leg))];
    });
  });
}

const countOf = (/** @type {string} */ status) => allRuns.filter((run) => run.status === status).length;
document.title = `${batch.name} · Wend`;
byId("title", HTMLElement).textContent = batch.name;
byId("subtitle", HTMLElement).textContent =
  `${countOf("succeeded")} of ${allRuns.length} runs reached every goal` +
  `${countOf("pending") > 0 ? `, and ${countOf("pending")} have yet to run` : ""}. ` +
  "From Wend's algorithms in Wend's simulator.";
for (const item of failureItems()) byId("failures", HTMLElement).append(item);
byId("failure-card", HTMLElement).hidden = !byId("failures", HTMLElement).hasChildNodes();

const chooser = byId("scenario", HTMLSelectElement);
chooser.append(...scenarios.map((scenario) => element("option", "", scenario)));
chooser.addEventListener("change", () => showScenario(scenarios[chooser.selectedIndex]));
byId("chooser", HTMLElement).hidden = scenarios.length === 1;
showScenario(scenarios[0]);
