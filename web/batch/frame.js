import { element } from "../common/dom.js";

/** @param {Blob} blob @param {string} name */
function download(blob, name) {
  const link = element("a", "");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
}

/** @param {SVGSVGElement} svg @param {string} name @param {string} format */
async function saveChart(svg, name, format) {
  const text = new XMLSerializer().serializeToString(svg);
  if (format === "svg") return download(new Blob([text], { type: "image/svg+xml" }), `${name}.svg`);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = element("canvas", "");
  [canvas.width, canvas.height] = [image.width * 3, image.height * 3];
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((blob) => blob && download(blob, `${name}.png`));
}

/** A card with a chart that can be saved. All of its style is in attributes, so that the saved file looks the same. */
export class Frame {
  /** @param {string} title @param {number} width @param {number} height */
  constructor(title, width, height) {
    this.width = width;
    this.height = height;
    const buttons = element("span", "");
    this.card = element("section", "card chart", element("h2", "", title, buttons));
    this.svg = d3.select(this.card).append("svg").attr({ width, height, viewBox: `0 0 ${width} ${height}` });
    this.svg.attr({ role: "img", "aria-label": title, "font-family": "sans-serif", "font-size": 11, fill: "#44525f" });
    this.svg.append("rect").attr({ width, height, fill: "#fff" });
    for (const format of ["svg", "png"]) {
      const button = element("button", "", format.toUpperCase());
      button.addEventListener("click", () => saveChart(this.svg.node(), title.replace(/\W+/g, "_"), format));
      buttons.append(button);
    }
  }

  /**
   * Draws an axis with grid lines that holds all the values, and returns its scale.
   * @param {"bottom" | "left"} side @param {number[]} values @param {string} label
   * @param {{left: number, right: number}} margins @param {number[] | null} ticks
   */
  axis(side, values, label, { left, right }, ticks = null) {
    const [low = 0, high = 1] = d3.extent(values);
    const pad = (high - low) * 0.06 || Math.abs(high) * 0.05 || 1;
    const bottom = this.height - 34;
    const across = side === "bottom";
    const scale = d3.scale.linear().domain([low - pad, high + pad]).range(across ? [left, this.width - right] : [bottom, 6]);
    const axis = d3.svg.axis().scale(scale).orient(side).ticks(across ? 4 : 6).tickValues(ticks).tickPadding(5);
    axis.tickSize(across ? -bottom : left + right - this.width, 0).tickFormat((value) => String(Number(value.toFixed(5))));
    const group = this.svg.append("g").attr({ transform: across ? `translate(0,${bottom})` : `translate(${left},0)` });
    group.call(axis).selectAll("line").attr({ stroke: "#e3e8ed" });
    const [x, y] = across ? [(left + this.width - right) / 2, this.height - 3] : [11, bottom / 2];
    const transform = `translate(${x},${y}) rotate(${across ? 0 : -90})`;
    this.svg.append("text").attr({ transform, "text-anchor": "middle" }).text(label);
    return scale;
  }

  /** @param {number} x @param {number} y @param {string} label */
  label(x, y, label, anchor = "start") {
    const text = this.svg.append("text").attr({ x, y: y + 4, "text-anchor": anchor });
    text.text(label.length > 20 ? `…${label.slice(-19)}` : label).append("title").text(label);
  }

  /** Down the right-hand edge. @param {import("./types.js").Configuration[]} configurations */
  legend(configurations) {
    for (const [i, { label, colour }] of configurations.slice(0, this.height / 16 - 1).entries()) {
      this.svg.append("circle").attr({ cx: this.width - 132, cy: 12 + 16 * i, r: 4, fill: colour });
      this.label(this.width - 123, 12 + 16 * i, label);
    }
  }

  /** @param {number[][]} points @param {string} stroke */
  line(points, stroke, opacity = 1) {
    const attributes = { points: points.join(" "), stroke, opacity, fill: "none", "stroke-width": 1.5 };
    this.svg.append("polyline").attr({ ...attributes, "stroke-linejoin": "round" });
  }
}
