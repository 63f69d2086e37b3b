import { byId } from "../common/dom.js";
import { ask } from "./dialogs.js";
import { onSubmit, save } from "./files.js";
import { say } from "./language.js";
import { post, scene, watch } from "./link.js";

const FEW_POSES = 5; // Not worth a question.
let savedPoses = 0;

/** @param {string} route @param {string} name */
async function leaveMap(route, name) {
  const unsaved = (scene.graph?.nodes ?? 0) > savedPoses + FEW_POSES;
  if (unsaved && !(await ask(say("The map that is being made has unsaved parts."), say("Discard")))) return;
  if (await post(route, { name })) savedPoses = 0;
}

byId("map-start", HTMLElement).onclick = () => leaveMap("map/start", "");
byId("map-explore", HTMLElement).onclick = () => post(scene.mode.exploring ? "stop" : "map/explore");
onSubmit("map-use", (name) => leaveMap("map/use", name));
onSubmit("map-resume", (name) => leaveMap("map/start", name));
onSubmit("map-save", async (name) => {
  if (await save("map/save", name, [".yaml", ".pgm", ".png", ".graph"])) savedPoses = scene.graph?.nodes ?? 0;
});

function describeMap() {
  const { graph, setup } = scene;
  if (!graph) return say("In use: {}", setup.map || say("The scenario's map"));
  if (graph.full) return say("The map has reached its limit and no longer grows.");
  return say("Mapping: {} poses, {} ties to earlier passes, {} loops searched out.", graph.nodes, graph.ties, graph.loops);
}

watch(["setup", "graph", "mode"], () => {
  byId("map-state", HTMLElement).textContent = describeMap();
  byId("map-explore", HTMLElement).ariaPressed = String(scene.mode.exploring);
  for (const button of document.querySelectorAll("[data-mapping]")) button.toggleAttribute("disabled", !scene.setup.mapping);
});
