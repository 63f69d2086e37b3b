import { colour, freshContext, roundStep } from "../common/dom.js";

/**
 * @typedef {import("./types.js").Run} Run
 * @typedef {import("./types.js").Moment} Moment
 */

const AXIS_HEIGHT = 20;
const ROW_HEIGHT = 16;

/** A canvas with time along it, on which a click or a drag picks a moment. */
class Timeline {
  /**
   * @param {HTMLCanvasElement} canvas @param {number} margin  Pixels for labels on the left.
   * @param {Moment[]} moments @param {(time: number) => void} seek
   */
  constructor(canvas, margin, moments, seek) {
    this.canvas = canvas;
    this.margin = margin;
    this.moments = moments;
    this.duration = Math.max(moments[moments.length - 1].time, 1);
    const pick = (/** @type {PointerEvent} */ event) => {
      if (event.buttons) seek((this.duration * (event.offsetX - margin)) / (this.left(this.duration) - margin));
    };
    canvas.addEventListener("pointerdown", pick);
    canvas.addEventListener("pointermove", pick);
  }

  /** @param {number} time */
  left(time) {
    return this.margin + ((this.canvas.clientWidth - this.margin - 16) * time) / this.duration;
  }

  /** Clears it, and draws the time axis, the goals' boundaries and the cursor. @param {number} now */
  begin(now) {
    const context = freshContext(this.canvas);
    const height = this.canvas.clientHeight - AXIS_HEIGHT;
    context.fillStyle = colour("line");
    for (const [i, moment] of this.moments.entries()) {
      if (moment.goal !== this.moments[i + 1]?.goal) context.fillRect(this.left(moment.time), 0, 1, height);
    }
    context.fillStyle = colour("faint");
    context.textAlign = "center";
    const step = roundStep((60 * this.duration) / Math.max(this.canvas.clientWidth - this.margin, 60));
    for (let time = 0; time <= this.duration; time += step) {
      context.fillText(`${Number(time.toFixed(2))} s`, this.left(time), height + 15);
    }
    context.fillStyle = colour("ink");
    context.fillRect(this.left(now) - 0.75, 0, 1.5, height);
    return context;
  }
}

export class SpeedChart extends Timeline {
  /** @param {number} now */
  draw(now) {
    const context = this.begin(now);
    const values = this.moments.flatMap(({ speed, turnRate }) => [speed, turnRate]);
    const step = roundStep((Math.max(0.1, ...values) - Math.min(0, ...values)) / 5);
    const [low, high] = [Math.floor(Math.min(0, ...values) / step), Math.ceil(Math.max(0.1, ...values) / step)];
    const height = this.canvas.clientHeight - AXIS_HEIGHT - 6;
    const top = (/** @type {number} */ value) => 6 + (height * (high - value / step)) / (high - low);
    context.textAlign = "right";
    for (let tick = low; tick <= high; ++tick) {
      context.fillStyle = colour("line");
      context.fillRect(this.margin, top(tick * step), this.left(this.duration) - this.margin, 1);
      context.fillStyle = colour("faint");
      context.fillText(String(Number((tick * step).toFixed(2))), this.margin - 6, top(tick * step) + 4);
    }
    for (const [key, stroke] of /** @type {const} */ ([["turnRate", "quiet"], ["speed", "accent"]])) {
      context.beginPath();
      for (const moment of this.moments) context.lineTo(this.left(moment.time), top(moment[key]));
      context.strokeStyle = colour(stroke);
      context.lineWidth = key === "speed" ? 1.75 : 1;
      context.stroke();
    }
  }
}

export class TreeChart extends Timeline {
  /** Nodes that never ran are left out. @param {number} now @param {Run["activity"]} activity */
  draw(now, activity) {
    const rows = activity.filter((node) => node.spells.length > 0);
    this.canvas.style.height = `${rows.length * ROW_HEIGHT + AXIS_HEIGHT}px`;
    const context = this.begin(now);
    const [ink, faint, quiet] = ["ink", "faint", "quiet"].map(colour);
    /** @type {Record<string, string>} */
    const fills = { S: colour("good"), F: colour("bad"), R: colour("accent"), H: quiet };
    context.textAlign = "left";
    for (const [row, node] of rows.entries()) {
      let active = false;
      for (const [from, until, status] of node.spells) {
        const end = status === "R" ? this.duration : until;
        active ||= from <= now && now <= end;
        context.fillStyle = fills[status];
        const width = Math.max(this.left(end) - this.left(from), status === "F" ? 2.5 : 1);
        context.fillRect(this.left(from), row * ROW_HEIGHT + 4, width, ROW_HEIGHT - 7);
      }
      const indent = Math.min(node.depth, 8) * 9;
      context.fillStyle = active ? ink : faint;
      context.fillText(node.label, indent, row * ROW_HEIGHT + 12, this.margin - indent - 8);
    }
  }
}
