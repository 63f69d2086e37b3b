import { chinese } from "./chinese.js";

export let inChinese = (localStorage.getItem("language") ?? navigator.language).startsWith("zh");

/**
 * The phrase in the page's language, each {} filled in turn.
 * @param {string} english @param {...(string | number)} values
 */
export function say(english, ...values) {
  return (inChinese ? (chinese[english] ?? english) : english).replaceAll("{}", () => String(values.shift()));
}

/** The texts and attributes of the page as it was loaded. @type {[Node, string][]} */
const fixedPhrases = [];
for (const part of document.body.querySelectorAll("*")) {
  const labels = ["title", "aria-label", "placeholder"].flatMap((name) => part.getAttributeNode(name) ?? []);
  for (const node of [...part.childNodes, ...labels]) {
    if (node.nodeValue && Object.hasOwn(chinese, node.nodeValue)) fixedPhrases.push([node, node.nodeValue]);
  }
}

export function translatePage() {
  document.documentElement.lang = inChinese ? "zh-CN" : "en";
  for (const [node, english] of fixedPhrases) node.nodeValue = say(english);
}

export function switchLanguage() {
  inChinese = !inChinese;
  localStorage.setItem("language", inChinese ? "zh" : "en");
}

/** The robot explains itself in English, so in Chinese the kind of trouble goes before its words. @param {string} cause */
export function explain(cause) {
  const kind = troubles.find(([pattern]) => pattern.test(cause));
  return inChinese ? `${kind?.[1] ?? "导航失败"}：${cause}` : cause;
}

/** @type {[RegExp, string][]} */
const troubles = [
  [/^(waypoint \d+: )?contact/, "发生碰撞"],
  [/does not know where|believes/, "定位丢失"],
  [/outside/, "超出地图范围"],
  [/inside an obstacle|occupied/, "位置被障碍物占据"],
  [/no (path|way|route)/, "找不到路径"],
  [/progress|stuck/, "机器人无法前进"],
  [/timed out/, "超时"],
  [/scan|lidar|odometry/, "传感器数据中断"],
  [/collision|block|obstacle/, "前方有障碍物"],
];
