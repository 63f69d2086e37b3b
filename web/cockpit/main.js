import { byId } from "../common/dom.js";
import { showStatus } from "./dashboard.js";
import "./experiment.js";
import { listFiles } from "./files.js";
import { inChinese, switchLanguage, translatePage } from "./language.js";
import { announce, follow, scene } from "./link.js";
import "./mapping.js";
import { addWaypoint } from "./route.js";
import { labelStage } from "./stage.js";
import { letGo, pressKey, stop } from "./teleop.js";

const tabs = [...byId("tabs", HTMLElement).querySelectorAll("button")];

/** @param {HTMLButtonElement} chosen */
function showTab(chosen) {
  for (const tab of tabs) {
    tab.ariaPressed = String(tab === chosen);
    byId(`${tab.dataset.tab}-panel`, HTMLElement).hidden = tab !== chosen;
  }
}

function showLanguage() {
  translatePage();
  byId("language", HTMLElement).textContent = inChinese ? "English" : "中文";
  labelStage();
  listFiles();
  if (scene.state) announce({ ...scene });
}

/** Space stops the robot wherever the focus is, short of typing, and so never presses a button: Enter does. */
function onKey(/** @type {KeyboardEvent} */ event) {
  const typing = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
  if (typing || event.ctrlKey || event.metaKey || event.altKey || !scene.state) return;
  if (event.code === "Space") {
    const busy = scene.state.status === "teleop" || scene.state.status === "navigating";
    if (busy || event.repeat || event.target instanceof HTMLButtonElement) event.preventDefault();
    if (!event.repeat) stop();
  } else if (!event.repeat && /^Key[WASDR]$/.test(event.code)) {
    event.preventDefault(); // Or a menu with the focus would take the letter as a choice.
    if (event.code === "KeyR") addWaypoint(scene.state.pose);
    else pressKey(event.code);
  }
}

for (const tab of tabs) {
  tab.onclick = () => {
    showTab(tab);
    listFiles();
  };
}
byId("stop", HTMLElement).onclick = byId("cancel", HTMLElement).onclick = stop;
byId("language", HTMLElement).onclick = () => {
  switchLanguage();
  showLanguage();
};
addEventListener("keydown", onKey);
addEventListener("keyup", (event) => {
  if (event.code === "Space" && event.target instanceof HTMLButtonElement) event.preventDefault();
});

showTab(tabs[0]);
showLanguage();
follow(() => {
  letGo();
  showStatus();
});
// The token is in a cookie by now, and need not stay in sight or in the history.
history.replaceState(null, "", "/");
