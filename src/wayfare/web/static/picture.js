// A Plotly picture in its frame, with a backdrop if it is a map.
import { Backdrop } from "./backdrop.js";
import { byId } from "./dom.js";

const SETTINGS = { displaylogo: false, scrollZoom: true, modeBarButtons: [["zoomIn2d", "zoomOut2d", "resetScale2d"]] };
const CLEAR = "rgba(0,0,0,0)";
const TITLE_PIXELS = 24;
const MODEBAR = { bgcolor: "white", color: "#566575", activecolor: "#0072b2" };
const STILL_PIXELS = 4;

// Plotly's text has its markup characters escaped; a caption takes plain text.
export const unescaped = (text) => text.replace(/&(lt|gt|amp|#36);/g, (_, name) => ({ lt: "<", gt: ">", amp: "&", "#36": "$" })[name]);

export class Picture {
  // `onPlace` gets the name of a clicked place, or a point as `@LAT,LON`; `onRoute` the number of a clicked route.
  constructor(prefix, { onPlace, onRoute }) {
    const element = byId(`${prefix}picture`);
    Object.assign(this, { element, caption: byId(`${prefix}caption`), onPlace, onRoute });
    this.backdrop = new Backdrop(element.previousElementSibling, element);
    new ResizeObserver(() => element.data && element.offsetParent && Plotly.Plots.resize(element)).observe(element);
    element.addEventListener("pointerdown", (down) => {
      if (down.target.closest(".draglayer")) addEventListener("pointerup", (up) => this.release(down, up), { once: true });
    }, true);
  }

  // `network` is given where the page draws the links itself.
  async draw({ data, layout }, network) {
    this.caption.textContent = unescaped(layout.title.text);
    this.map = layout.meta?.map;
    const look = this.map ? { paper_bgcolor: CLEAR, plot_bgcolor: CLEAR, margin: { l: 0, r: 0, t: 0, b: 0 }, modebar: MODEBAR } : { margin: { ...layout.margin, t: Math.max(layout.margin.t - TITLE_PIXELS, 12) } };
    await this.backdrop.show(null);
    await Plotly.newPlot(this.element, data, { ...layout, ...look, title: undefined }, SETTINGS);
    await this.fitLabels();
    this.element.on("plotly_click", ({ points: [{ customdata }] }) => this.click(customdata));
    for (const event of ["plotly_relayouting", "plotly_relayout", "plotly_afterplot"]) this.element.on(event, () => this.backdrop.move());
    this.element.on("plotly_afterplot", () => this.hideCoveredLabels());
    this.hideCoveredLabels();
    await this.backdrop.show(this.map, network);
  }

  // The server lays out names for a picture of the usual size. In a smaller one, zoom out until all of them show.
  async fitLabels() {
    if (!this.element.layout.meta?.has_names) return;
    const frame = this.element.getBoundingClientRect();
    const isName = (label) => this.element.layout.annotations[label.dataset.index].xref !== "paper";
    const names = [...this.element.querySelectorAll(".annotation")].filter(isName);
    const boxes = names.map((label) => label.querySelector(".annotation-text-g").getBoundingClientRect());
    const beyond = (near, far) => Math.max(0, ...boxes.map((box) => Math.max(frame[near] - box[near], box[far] - frame[far])));
    const needed = Math.max(beyond("left", "right") / frame.width, beyond("top", "bottom") / frame.height);
    if (needed === 0) return;
    const wider = ({ range: [low, high] }) => [low - 1.6 * needed * (high - low), high + 1.6 * needed * (high - low)];
    const { xaxis, yaxis } = this.element._fullLayout;
    await Plotly.relayout(this.element, { "xaxis.range": wider(xaxis), "yaxis.range": wider(yaxis) });
  }

  // The more important names come first. One that they cover shows again when there is room.
  hideCoveredLabels() {
    if (!this.element.layout.meta?.has_names) return;
    const taken = [];
    for (const label of this.element.querySelectorAll(".annotation-text")) {
      const box = label.getBoundingClientRect();
      const isCovered = taken.some((other) => box.left < other.right && other.left < box.right && box.top + 3 < other.bottom && other.top + 3 < box.bottom);
      label.closest(".annotation").style.visibility = isCovered ? "hidden" : "";
      if (!isCovered) taken.push(box);
    }
  }

  click(customdata) {
    if (customdata === undefined) return;
    this.clickedAt = performance.now();
    (typeof customdata === "number" ? this.onRoute : this.onPlace)(customdata);
  }

  // A click beside every place of a map gives a point. Plotly reports a click on a place a moment later.
  release(down, up) {
    if (!this.map?.globe || Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > STILL_PIXELS) return;
    const [view, frame, now] = [this.backdrop.view(), this.element.getBoundingClientRect(), performance.now()];
    const lon = view.left + (up.clientX - frame.left) / view.across - this.map.shift;
    const lat = view.top - (up.clientY - frame.top) / view.down;
    const point = `@${lat.toFixed(5)},${(((((lon + 180) % 360) + 360) % 360) - 180).toFixed(5)}`;
    setTimeout(() => !(this.clickedAt >= now) && Math.abs(lat) <= 90 && this.onPlace(point), 60);
  }

  // Shows the points that were clicked, before there is an answer.
  mark(name) {
    const [lat, lon] = name.slice(1).split(",").map(Number);
    const x = ((((lon + this.map.shift + 180) % 360) + 360) % 360) - 180;
    const marker = { color: "#D55E00", size: 13, line: { color: "white", width: 2 } };
    Plotly.addTraces(this.element, { x: [x], y: [lat], mode: "markers", marker, showlegend: false, hoverinfo: "skip" });
  }
}
