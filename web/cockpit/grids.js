// Maps, costmaps and masks, each kept as a picture that patches are painted into.

/** @import { Extent } from "../common/map_view.js" */
/** @import { Patch } from "./types.js" */

/** @type {Map<string, {picture: HTMLCanvasElement, extent: Extent}>} */
export const grids = new Map();

/** A pixel for each value of a cell. @param {(value: number) => number[]} rgba */
function palette(rgba) {
  return new Uint32Array(Uint8ClampedArray.from(Array.from({ length: 256 }, (_, value) => rgba(value)).flat()).buffer);
}

/** @param {number[]} rgb */
function costPalette(rgb) {
  return palette((cost) => [...rgb, cost === 255 ? 0 : cost === 254 ? 130 : cost === 253 ? 75 : cost * 0.25]);
}

/** @type {Record<string, Uint32Array>} */
const palettes = {
  map: palette((chance) => (chance > 100 ? [0, 0, 0, 0] : [2.1, 1.98, 1.84, 0].map((fall) => 255 - fall * chance))),
  global: costPalette([104, 140, 184]),
  local: costPalette([150, 84, 214]),
  keepout: palette((value) => [207, 46, 46, value > 100 ? 0 : value * 1.1]),
  speed: palette((value) => [240, 180, 0, value === 0 || value > 100 ? 0 : 170 - value]),
};

/** @param {Patch} patch @param {Uint8Array} cells  They begin with the patch's, its lowest row first. */
export function patchGrid({ name, x, y, resolution, columns, rows, box }, cells) {
  const [left, bottom, width, height] = box;
  if (width * height === 0) {
    grids.delete(name);
    return;
  }
  const picture = grids.get(name)?.picture ?? document.createElement("canvas");
  if (picture.width !== columns || picture.height !== rows) Object.assign(picture, { width: columns, height: rows });
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const colours = palettes[name];
  for (let row = 0; row < height; row++) {
    const flipped = (height - 1 - row) * width;
    for (let i = 0; i < width; i++) pixels[flipped + i] = colours[cells[row * width + i]];
  }
  picture.getContext("2d")?.putImageData(image, left, rows - bottom - height);
  grids.set(name, { picture, extent: { x, y, width: columns * resolution, height: rows * resolution } });
}
