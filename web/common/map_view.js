import { colour, freshContext, roundStep } from "./dom.js";

/**
 * @typedef {{x: number, y: number, yaw: number}} Pose
 * @typedef {{x: number, y: number, width: number, height: number}} Extent  Metres, from the lower left corner.
 * @typedef {Extent & {image: string}} MapPicture
 * @typedef {{radius: number, corners: number[]}} Body
 */

/** A canvas that shows the plane in metres, with pan and zoom. Points come as [x, y, x, y, ...]. */
export class MapView {
  centre = { x: 0, y: 0 };
  pixelsPerMetre = 20;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} redraw  Called when the view has moved.
   */
  constructor(canvas, redraw) {
    this.canvas = canvas;
    this.redraw = redraw;
    this.context = freshContext(canvas);
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / 500), event.offsetX, event.offsetY);
    });
  }

  /** Lets a drag move the view. A page that gives drags another meaning calls pan() itself. */
  panOnDrag() {
    this.canvas.addEventListener("pointerdown", (event) => this.canvas.setPointerCapture(event.pointerId));
    this.canvas.addEventListener("pointermove", (event) => {
      if (event.buttons) this.pan(event.movementX, event.movementY);
    });
  }

  /** @param {number} rightPixels @param {number} downPixels */
  pan(rightPixels, downPixels) {
    this.centre.x -= rightPixels / this.pixelsPerMetre;
    this.centre.y += downPixels / this.pixelsPerMetre;
    this.redraw();
  }

  /** Keeps the given pixel where it is. @param {number} factor */
  zoom(factor, left = this.canvas.clientWidth / 2, top = this.canvas.clientHeight / 2) {
    const fixed = this.toWorld(left, top);
    this.pixelsPerMetre = Math.min(Math.max(this.pixelsPerMetre * factor, 0.05), 3000);
    const [newLeft, newTop] = this.toPixels(fixed.x, fixed.y);
    this.pan(left - newLeft, top - newTop);
  }

  /** @param {Extent} extent */
  fit(extent) {
    this.centre = { x: extent.x + extent.width / 2, y: extent.y + extent.height / 2 };
    const { clientWidth, clientHeight } = this.canvas;
    this.pixelsPerMetre = 0.97 * Math.min(clientWidth / extent.width, clientHeight / extent.height);
    this.redraw();
  }

  /** @param {number} x @param {number} y @returns {[number, number]} */
  toPixels(x, y) {
    return [
      this.canvas.clientWidth / 2 + (x - this.centre.x) * this.pixelsPerMetre,
      this.canvas.clientHeight / 2 - (y - this.centre.y) * this.pixelsPerMetre,
    ];
  }

  /** @param {number} left @param {number} top */
  toWorld(left, top) {
    return {
      x: this.centre.x + (left - this.canvas.clientWidth / 2) / this.pixelsPerMetre,
      y: this.centre.y - (top - this.canvas.clientHeight / 2) / this.pixelsPerMetre,
    };
  }

  clear() {
    this.context = freshContext(this.canvas);
  }

  /** @param {HTMLImageElement | HTMLCanvasElement} image @param {Extent} extent */
  picture(image, extent, opacity = 1) {
    const width = extent.width * this.pixelsPerMetre;
    this.context.imageSmoothingEnabled = width < 2 * image.width;
    this.context.globalAlpha = opacity;
    const [left, top] = this.toPixels(extent.x, extent.y + extent.height);
    this.context.drawImage(image, left, top, width, extent.height * this.pixelsPerMetre);
    this.context.globalAlpha = 1;
  }

  /** @param {ArrayLike<number>} points */
  trace(points) {
    const [left, top] = this.toPixels(this.centre.x, this.centre.y);
    this.context.beginPath();
    for (let i = 0; i < points.length; i += 2) {
      this.context.lineTo(
        left + (points[i] - this.centre.x) * this.pixelsPerMetre,
        top - (points[i + 1] - this.centre.y) * this.pixelsPerMetre,
      );
    }
  }

  /** @param {ArrayLike<number>} points @param {string} stroke @param {number[]} dashes */
  line(points, stroke, width = 2, dashes = []) {
    this.trace(points);
    this.context.strokeStyle = stroke;
    this.context.lineWidth = width;
    this.context.setLineDash(dashes);
    this.context.stroke();
    this.context.setLineDash([]);
  }

  /** @param {ArrayLike<number>} points @param {string} fill */
  polygon(points, fill) {
    this.trace(points);
    this.context.fillStyle = fill;
    this.context.fill();
  }

  /** @param {number} x @param {number} y @param {number} radiusMetres @param {string} fill */
  disc(x, y, radiusMetres, fill) {
    this.context.beginPath();
    this.context.arc(...this.toPixels(x, y), Math.max(radiusMetres * this.pixelsPerMetre, 1.5), 0, 2 * Math.PI);
    this.context.fillStyle = fill;
    this.context.fill();
  }

  /** The body with a white line toward its front. @param {Body} body @param {Pose} pose @param {string} fill */
  robot(body, pose, fill) {
    const [cos, sin] = [Math.cos(pose.yaw), Math.sin(pose.yaw)];
    const placed = body.corners.map((value, i, all) =>
      i % 2 === 0 ? pose.x + value * cos - all[i + 1] * sin : pose.y + all[i - 1] * sin + value * cos,
    );
    if (placed.length > 0) this.polygon(placed, fill);
    else this.disc(pose.x, pose.y, body.radius, fill);
    const front = Math.max(body.radius, ...body.corners.filter((_, i) => i % 2 === 0));
    this.line([pose.x, pose.y, pose.x + front * cos, pose.y + front * sin], "#fff", 1.5);
  }

  /**
   * A numbered pin of a fixed size on the screen, pointed if it has a heading.
   * @param {{x: number, y: number, yaw: number | null}} at @param {string} label @param {string} fill
   */
  pin(at, label, fill) {
    const [left, top] = this.toPixels(at.x, at.y);
    const context = this.context;
    context.beginPath();
    if (at.yaw === null) context.arc(left, top, 8.5, 0, 2 * Math.PI);
    else {
      context.arc(left, top, 8.5, 0.9 - at.yaw, -0.9 - at.yaw);
      context.lineTo(left + 16 * Math.cos(at.yaw), top - 16 * Math.sin(at.yaw));
    }
    context.fillStyle = fill;
    context.fill();
    context.fillStyle = "#fff";
    context.textAlign = "center";
    context.fillText(label, left, top + 4);
  }

  scaleBar() {
    const metres = roundStep(50 / this.pixelsPerMetre);
    const bottom = this.canvas.clientHeight - 10;
    this.context.fillStyle = colour("ink");
    this.context.fillRect(10, bottom, metres * this.pixelsPerMetre, 2);
    this.context.textAlign = "left";
    this.context.fillText(`${Number(metres.toPrecision(1))} m`, 10, bottom - 5);
  }
}
