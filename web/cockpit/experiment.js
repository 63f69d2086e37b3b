import { byId, element } from "../common/dom.js";
import { onSubmit, save } from "./files.js";
import { say } from "./language.js";
import { get, post, scene, watch } from "./link.js";

/** @import { Parameter } from "./types.js" */

const search = byId("search", HTMLInputElement);
const list = byId("parameters", HTMLElement);
const menus = /** @type {const} */ ([
  ["controller", byId("controller", HTMLSelectElement)],
  ["planner", byId("planner", HTMLSelectElement)],
  ["preset", byId("preset", HTMLSelectElement)],
  ["tree", byId("tree-choice", HTMLSelectElement)],
]);
/** @type {Parameter[]} */
let parameters = [];

/** After a refusal, the controls go back to what is in effect. @param {object} change */
async function tryOut(change) {
  if (await post("experiment", change)) return;
  showMenus();
  showParameters();
}

function showMenus() {
  for (const [kind, menu] of menus) {
    const { chosen, choices } = scene.setup[kind];
    const options = choices.map((name) => new Option(name.replace(/.*::/, ""), name));
    if (kind !== "planner") options.unshift(new Option(say("As in the scenario"), ""));
    menu.replaceChildren(...options);
    menu.value = chosen;
    menu.onchange = () => tryOut({ [kind]: menu.value });
  }
}

/** @param {Parameter} parameter */
function parameterRow({ key, value, choices, meaning, range, unit, default: fallback }) {
  const options = choices.map((name) => new Option(name));
  const field = options.length > 0 ? element("select", "", ...options) : element("input", "");
  field.name = key;
  field.value = value;
  field.onchange = () => tryOut({ parameter: key, value: field.value });
  const dot = key.lastIndexOf(".");
  const facts = [unit, range, fallback && say("default {}", fallback)].filter(Boolean).join(" · ");
  const title = [element("small", "", key.slice(0, dot)), element("b", "", key.slice(dot + 1))];
  const label = element("label", "", ...title, field, element("small", "", meaning), element("small", "", facts));
  return element("li", scene.setup.changed.includes(key) ? "changed" : "", label);
}

function showParameters() {
  const words = search.value.toLowerCase().split(/\s+/);
  const focused = list.contains(document.activeElement) ? document.activeElement?.getAttribute("name") : null;
  const rows = parameters
    .filter(({ key, meaning }) => words.every((word) => `${key} ${meaning}`.toLowerCase().includes(word)))
    .sort((a, b) => a.key.split(".").length - b.key.split(".").length)
    .map(parameterRow);
  list.replaceChildren(...(rows.length > 0 ? rows : [element("li", "faint", say("No parameter matches."))]));
  if (focused) /** @type {HTMLElement | null} */ (list.querySelector(`[name="${CSS.escape(focused)}"]`))?.focus();
}

watch(["setup"], async () => {
  showMenus();
  parameters = /** @type {Parameter[] | null} */ (await get("parameters")) ?? parameters;
  showParameters();
});

search.oninput = showParameters;
byId("experiment-reset", HTMLElement).onclick = () => post("experiment/reset");
byId("obstacles-clear", HTMLElement).onclick = () => post("obstacle/clear");
onSubmit("overlay-save", (name) => save("experiment/save", name, [".yaml"]));
onSubmit("zones-save", (name) => save("zone/save", name, ["_keepout.yaml", "_keepout.pgm", "_speed.yaml", "_speed.pgm"]));
