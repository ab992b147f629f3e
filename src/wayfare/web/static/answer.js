// Shows a picture, and an itinerary or a table beside it.
import { data } from "./data.js";
import { byId, make, options, reveal, showWarnings } from "./dom.js";
import { pickPlace } from "./fields.js";
import { Picture, unescaped } from "./picture.js";
import { get, request } from "./server.js";

// `onClose` gets the link that the visitor closes.
export const answer = { onClose: () => {} };
let shown = null;

function pictureAt(prefix) {
  const onPlace = (name) => pickPlace(name) && name.startsWith("@") && picture.mark(name);
  const picture = new Picture(prefix, { onPlace, onRoute: (position) => choose(position) });
  return picture;
}

const [main, chosen] = ["", "chosen-"].map(pictureAt);
const draw = (picture, figure) => picture.draw(figure, data.view?.has_fine_lines && data.network);

function stage({ kind, cells, times }, colours) {
  const item = make("li", { className: kind });
  const fill = (text, cost = "", detail = "") =>
    item.append(make("span", {}, text), make("span", {}, cost), ...(detail ? [make("small", {}, detail)] : []));
  if (kind === "ride") {
    const [mode, cost, via] = cells.length === 5 ? cells.slice(2) : ["", ...cells.slice(2)];
    fill(`${cells[0]} → ${cells[1]}`, cost, [mode && `by ${mode}`, via].filter(Boolean).join(", "));
    if (times.length) item.prepend(make("small", { className: "times" }, times.join(" – ")));
    item.style.borderLeftColor = colours.get(mode) ?? colours.get(mode.split(" ")[0]) ?? "";
  } else {
    fill(cells[0].replace(/^\s*[*>] /, ""), cells[1], cells[2]?.slice(1, -1));
  }
  return item;
}

function stages(view) {
  const lines = (view.figure?.data ?? []).filter((trace) => trace.name && trace.line);
  const colours = new Map(lines.map((trace) => [unescaped(trace.name), trace.line.color]));
  return [make("ol", { className: "stages" }, ...view.stages.map((one) => stage(one, colours)))];
}

function tableRow({ cells, span, strong, route }, sides, isHeader) {
  const cell = (text, at) => {
    const column = at === 0 ? 0 : at + span - 1;
    return make(isHeader ? "th" : "td", { className: sides[column] === ">" ? "number" : "", colSpan: at === 0 ? span : 1 }, text);
  };
  const row = make("tr", { className: strong ? "strong" : "" }, ...cells.map(cell));
  if (route === undefined) return row;
  row.firstChild.replaceChildren(make("button", { ariaLabel: `Show route ${route + 1}` }, `${route + 1}`));
  row.dataset.route = route;
  row.onclick = () => choose(route);
  return row;
}

// A block is a line of text, or a table whose first row is its header.
function block({ text, strong, rows, sides }) {
  if (!rows) return make("p", { className: strong ? "strong" : "" }, text);
  const table = make("table", {}, ...rows.map((row, at) => tableRow(row, sides, at === 0 && row.is_header)));
  return make("div", { className: rows.some((row) => "route" in row) ? "scrolling short" : "scrolling" }, table);
}

function showDetails(id, view) {
  const leftOut = view.left_out ? [make("p", {}, `${view.left_out} more rows are in the download.`)] : [];
  byId(id).replaceChildren(...(view.stages ? stages(view) : view.blocks.map(block)), ...leftOut);
  byId("footnotes").replaceChildren(...view.footnotes.map((note) => make("p", {}, note)));
  byId("closing").hidden = !view.closures?.length;
  byId("close").replaceChildren(...options([["", "What if a link closes?"], ...(view.closures ?? []).map(({ title }, at) => [at, title])]));
  byId("close").onchange = ({ target }) => answer.onClose(view.closures[target.value]);
}

async function reporting(work) {
  byId("answer-error").textContent = "";
  await work().catch((failure) => {
    byId("answer-error").textContent = failure.message;
    reveal(byId("answer-error"));
  });
}

const choose = (position) =>
  reporting(async () => {
    const { result, has_trips } = shown;
    if (!has_trips) return;
    const view = await get(`/page/results/${result}/trips/${position}`);
    if (shown?.result !== result) return;
    byId("table").querySelectorAll("tr").forEach((row) => (row.ariaCurrent = row.dataset.route === `${position}` ? "true" : null));
    byId("chosen").hidden = false;
    showDetails("itinerary", view);
    await draw(chosen, view.map ?? view.figure);
  });

// An answer, a network alone, or with null nothing.
export async function showView(view) {
  shown = view;
  byId("welcome").hidden = Boolean(view) || !byId("sheet").hidden;
  byId("pictures").hidden = !view?.figure;
  byId("answer").hidden = !view?.result;
  byId("answer").classList.toggle("wide", Boolean(view?.blocks));
  document.body.classList.toggle("has-data", Boolean(view));
  for (const id of ["table", "itinerary", "answer-error"]) byId(id).replaceChildren();
  if (view?.result) {
    byId("sheet").open = false;
    showDetails(view.stages ? "itinerary" : "table", view);
    showWarnings("answer-warnings", view.warnings);
    const format = byId("format").value;
    byId("format").replaceChildren(...options(Object.entries(view.formats)));
    if (format in view.formats) byId("format").value = format;
    byId("command").textContent = view.command;
    byId("copy").textContent = "Copy command";
  }
  byId("chosen").hidden = !view?.map;
  if (view?.figure) await draw(main, view.map ?? view.figure);
  if (view?.map) await draw(chosen, view.figure).then(() => (byId("chosen-caption").textContent = ""));
  if (view?.has_trips) await choose(0);
}

byId("download").onclick = () =>
  reporting(async () => {
    const format = byId("format").value;
    const href = URL.createObjectURL(await (await request(`/page/results/${shown.result}/file/${format}`)).blob());
    make("a", { href, download: `wayfare.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });

byId("copy").onclick = async () => {
  getSelection().selectAllChildren(byId("command"));
  const copied = await navigator.clipboard?.writeText(shown.command).then(() => true, () => false);
  byId("copy").textContent = copied ? "Copied" : "Selected: press Ctrl-C";
};
