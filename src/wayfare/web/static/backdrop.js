// Draws streets, coastlines and tiles on a canvas under a picture. While the picture is dragged or zoomed, the last
// drawing is only moved and stretched; it is drawn anew once the picture rests.
import { request, started } from "./server.js";

const REST_MILLISECONDS = 120;
const MARGIN = 0.3; // of the picture's size, drawn beyond each side
const LEAST_DEGREES_FOR_COASTS = 3;
const COLOURS = { sea: "#e9f1f7", land: "#fdfdfb", coast: "#c3d0db", road: "#c3ccd5", main: "#9aa8b5" };
const TILE_PIXELS = 256;
const MOST_TILES = 400;

// The form that web/backdrop.py packs, with a box around each line.
function unpack(buffer) {
  const [x0, y0] = new Float64Array(buffer, 0, 2);
  const count = new Uint32Array(buffer, 16, 1)[0];
  const first = new Uint32Array(buffer, 20, count + 1);
  const points = new Float32Array(buffer, 24 + 4 * count, 2 * first[count]);
  const isMain = new Uint8Array(buffer, points.byteOffset + points.byteLength, count);
  const boxes = new Float32Array(4 * count);
  for (let line = 0; line < count; line++) {
    let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let at = 2 * first[line]; at < 2 * first[line + 1]; at += 2) {
      left = Math.min(left, points[at]);
      right = Math.max(right, points[at]);
      bottom = Math.min(bottom, points[at + 1]);
      top = Math.max(top, points[at + 1]);
    }
    boxes.set([left, bottom, right, top], 4 * line);
  }
  return { x0, y0, count, first, points, isMain, boxes };
}

const loaded = new Map();

function load(path) {
  const isStale = (key) => key !== path && key.startsWith("/page/lines") && path.startsWith("/page/lines");
  [...loaded.keys()].filter(isStale).forEach((key) => loaded.delete(key));
  if (!loaded.has(path)) loaded.set(path, request(path).then((reply) => reply.arrayBuffer()).then(unpack).catch(() => null));
  return loaded.get(path);
}

// A view maps x to the pixel (x - left) * across, and y to (top - y) * down.
function trace(context, lines, view, shift, wanted) {
  const { first, points, boxes } = lines;
  const [left, top] = [view.left - lines.x0 - shift, view.top - lines.y0];
  const [right, bottom] = [left + view.width / view.across, top - view.height / view.down];
  context.beginPath();
  for (let line = 0; line < lines.count; line++) {
    const box = 4 * line;
    if (boxes[box] > right || boxes[box + 2] < left || boxes[box + 1] > top || boxes[box + 3] < bottom || !wanted(line)) continue;
    const end = 2 * first[line + 1] - 2;
    let lastX = NaN;
    let lastY = NaN;
    for (let at = 2 * first[line]; at <= end; at += 2) {
      const x = (points[at] - left) * view.across;
      const y = (top - points[at + 1]) * view.down;
      if (at < end && Math.abs(x - lastX) + Math.abs(y - lastY) < 1.5) continue;
      if (Number.isNaN(lastX)) context.moveTo(x, y);
      else context.lineTo(x, y);
      lastX = x;
      lastY = y;
    }
  }
}

function drawCoasts(context, coasts, view, shifts) {
  context.fillStyle = COLOURS.sea;
  context.fillRect(0, 0, view.width, view.height);
  Object.assign(context, { fillStyle: COLOURS.land, strokeStyle: COLOURS.coast, lineWidth: 0.7 });
  for (const shift of shifts) {
    trace(context, coasts, view, shift, () => true);
    context.fill("evenodd");
    context.stroke();
  }
}

// Lines of at most one pixel are drawn many times faster than wider ones.
function drawLinks(context, lines, view, shifts) {
  for (const shift of shifts) {
    for (const main of [0, 1]) {
      trace(context, lines, view, shift, (line) => lines.isMain[line] === main);
      Object.assign(context, { strokeStyle: main ? COLOURS.main : COLOURS.road, lineWidth: 1 });
      context.stroke();
    }
  }
}

const tiles = new Map();
const latitudeOf = (row, rows) => (Math.atan(Math.sinh(Math.PI * (1 - (2 * row) / rows))) * 180) / Math.PI;
const rowOf = (latitude, rows) => (rows * (1 - Math.asinh(Math.tan((Math.max(-85, Math.min(85, latitude)) * Math.PI) / 180)) / Math.PI)) / 2;

function tile(address, onLoad) {
  if (tiles.size > MOST_TILES) tiles.delete(tiles.keys().next().value);
  if (!tiles.has(address)) tiles.set(address, Object.assign(new Image(), { onload: onLoad, src: address }));
  return tiles.get(address);
}

// Tiles are in the Mercator projection and the picture is not, so each is drawn in strips.
function drawTiles(context, template, view, shift, onLoad) {
  const STRIPS = 8;
  const zoom = Math.max(0, Math.min(19, Math.round(Math.log2((360 * view.across) / TILE_PIXELS))));
  const rows = 2 ** zoom;
  const columnAt = (pixel) => Math.floor(((view.left + pixel / view.across - shift + 180) / 360) * rows);
  const width = (360 / rows) * view.across;
  const lastRow = Math.min(rows - 1, rowOf(view.top - view.height / view.down, rows));
  for (let row = Math.max(0, Math.floor(rowOf(view.top, rows))); row <= lastRow; row++) {
    for (let column = columnAt(0); column <= columnAt(view.width); column++) {
      const address = template.replace("{z}", zoom).replace("{x}", ((column % rows) + rows) % rows).replace("{y}", row);
      const image = tile(address, onLoad);
      if (!image.naturalWidth) continue;
      const x = ((column / rows) * 360 - 180 + shift - view.left) * view.across;
      const pixelAt = (strip) => Math.round((view.top - latitudeOf(row + strip / STRIPS, rows)) * view.down);
      const part = image.naturalHeight / STRIPS;
      for (let strip = 0; strip < STRIPS; strip++) {
        context.drawImage(image, 0, strip * part, image.naturalWidth, part, x, pixelAt(strip), width + 0.5, pixelAt(strip + 1) - pixelAt(strip));
      }
    }
  }
}

export class Backdrop {
  constructor(canvas, picture) {
    Object.assign(this, { canvas, picture, map: null, drawn: null });
  }

  // `map` is what the figure says of itself, or null. `network` names the one whose links are to be drawn, if any.
  async show(map, network) {
    this.map = null;
    this.canvas.hidden = true;
    if (!map) return;
    const turn = (this.turn = Symbol());
    const { tiles: template } = await started;
    const [lines, coasts] = await Promise.all([network && load(`/page/lines?network=${network}`), map.globe && load("/page/coasts")]);
    if (turn !== this.turn) return;
    Object.assign(this, { map, lines, coasts, template: map.globe && template });
    this.draw();
  }

  // The whole frame, for the ranges that the picture has or is being dragged to.
  view() {
    const { xaxis, yaxis, width, height } = this.picture._fullLayout;
    const across = xaxis._length / (xaxis.range[1] - xaxis.range[0]);
    const down = yaxis._length / (yaxis.range[1] - yaxis.range[0]);
    return { left: xaxis.range[0] - xaxis._offset / across, top: yaxis.range[1] + yaxis._offset / down, across, down, width, height };
  }

  move() {
    if (!this.map) return;
    const [now, { left, top, across, down }] = [this.view(), this.drawn];
    const shift = `translate(${(left - now.left) * now.across}px, ${(now.top - top) * now.down}px)`;
    this.canvas.style.transform = `${shift} scale(${now.across / across}, ${now.down / down})`;
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.draw(), REST_MILLISECONDS);
  }

  draw() {
    if (!this.map) return;
    const frame = this.view();
    const [wider, taller] = [Math.round(MARGIN * frame.width), Math.round(MARGIN * frame.height)];
    const size = { width: frame.width + 2 * wider, height: frame.height + 2 * taller };
    const view = (this.drawn = { ...frame, ...size, left: frame.left - wider / frame.across, top: frame.top + taller / frame.down });
    Object.assign(this.canvas, size, { hidden: false });
    this.canvas.style.transform = `translate(${-wider}px, ${-taller}px)`;
    const context = this.canvas.getContext("2d");
    const { globe, shift } = this.map;
    const shifts = globe ? [shift - 360, shift, shift + 360, shift + 720] : [0];
    const isWide = frame.width / frame.across >= LEAST_DEGREES_FOR_COASTS;
    if (this.coasts?.count && isWide) drawCoasts(context, this.coasts, view, shifts);
    if (this.template) drawTiles(context, this.template, view, shift, () => this.move());
    if (this.lines) drawLinks(context, this.lines, view, shifts);
  }
}
