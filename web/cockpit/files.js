// The forms that save into, and choose from, the cockpit's folder.
import { byId } from "../common/dom.js";
import { ask, tell } from "./dialogs.js";
import { say } from "./language.js";
import { get, post } from "./link.js";

/** @import { Files } from "./types.js" */

/** @param {string} formId @param {string[]} names @param {HTMLOptionElement[]} first */
function offer(formId, names, first = []) {
  const form = byId(formId, HTMLFormElement);
  const list = /** @type {HTMLSelectElement} */ (form.querySelector("select"));
  const chosen = list.value;
  const options = [...names.map((name) => new Option(name, name)), ...first];
  list.replaceChildren(...(options.length > 0 ? options : [new Option(say("Nothing saved yet"), "")]));
  if (names.includes(chosen)) list.value = chosen;
  form.querySelector("button")?.toggleAttribute("disabled", options.length === 0);
}

export async function listFiles() {
  const files = /** @type {Files | null} */ (await get("files"));
  if (!files) return [];
  byId("folder", HTMLElement).textContent = files.folder;
  offer("map-use", files.maps, [new Option(say("The scenario's map"), "")]);
  offer("map-resume", files.graphs);
  offer("route-open", files.routes);
  return files.all;
}

/** @param {string} formId @param {(name: string) => unknown} act  Given the name that was typed or chosen. */
export function onSubmit(formId, act) {
  const form = byId(formId, HTMLFormElement);
  form.onsubmit = (event) => {
    event.preventDefault();
    act(String(new FormData(form).get("name")));
  };
}

/** Asks before it overwrites. @param {string} route @param {string} typed @param {string[]} endings  Of its files. */
export async function save(route, typed, endings) {
  const name = typed.trim().replace(/\.yaml$/, "");
  const clash = (await listFiles()).find((file) => endings.some((ending) => file === name + ending));
  if (clash && !(await ask(say("{} exists already.", clash), say("Overwrite")))) return false;
  if (!(await post(route, { name, overwrite: clash !== undefined }))) return false;
  await listFiles();
  tell(say("Saved {}", name));
  return true;
}
