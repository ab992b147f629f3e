// The visitor's data: its files, and how they are read.
import { buttons, directionChoice, isChoice, showChoice } from "./choices.js";
import { byId, clearErrors, make, plural, reveal, showError, showWarnings } from "./dom.js";
import { recall, recallFiles, remember, rememberFiles } from "./memory.js";
import { busy, get, post, request, started } from "./server.js";
import { settingFields } from "./settings.js";
import { showSheet } from "./sheet.js";

// `network` is the server's name for what was read, and `view` what it says of it. Both are null after a failure.
export const data = { network: null, view: null, ready: Promise.resolve(), onChange: () => {} };
let source = { options: {}, files: {} };
let uploaded = null;

function summary({ kind, info, dates }) {
  if (kind === "courses") return plural(info.courses, "course");
  if (kind === "tasks") return plural(info.places, "task");
  if (kind === "feed") return `${plural(info.places, "stop")}; ${dates}.`;
  if (kind === "points") return `${plural(info.places, "point")}, joined by straight lines`;
  const modes = Object.keys(info.modes).length;
  const counts = [plural(info.places, "place"), plural(info.links, "link"), ...(modes ? [plural(modes, "mode")] : [])];
  return `${counts.join(", ")}. The cost is ${Object.keys(info.cost.terms).join(" + ")}.`;
}

function showSettings(view, settings, reading) {
  const focused = document.activeElement?.id;
  const fieldsOf = (some) => some.flatMap((setting) => settingFields(setting, { source, reading, reread }));
  const offered = settings.filter(({ name, kind }) => kind !== "file" && (view?.settings.includes(name) ?? true));
  byId("settings").replaceChildren(...fieldsOf(offered.filter((setting) => setting.tucked_away)));
  byId("reading").hidden = false;
  const inView = offered.filter((setting) => !setting.tucked_away);
  // These fields must stay while they are typed in, so they are made once for each source.
  if (view && inView.length !== byId("travel").children.length) byId("travel").replaceChildren(...fieldsOf(inView));
  if (byId("reading-two_way")) byId("reading-two_way").checked = Boolean(reading.two_way);
  if (focused?.startsWith("reading-")) byId(focused)?.focus();
}

async function show(view, fresh) {
  const start = await started;
  const reading = { ...source.reading, ...source.options };
  const names = Object.values(source.files).flat().map((file) => file.name).join(", ") || view?.info.file?.split(/[\\/]/).pop();
  byId("understood").replaceChildren(...(view ? [make("strong", {}, names ?? ""), ": ", summary(view)] : []));
  showWarnings("data-warnings", view?.warnings ?? []);
  if (view?.lacking_returns) byId("data-warnings").append(directionChoice(view.lacking_returns, reread));
  byId("notes").replaceChildren(...(view?.info.notes ?? []).map((note) => make("li", {}, note)));
  showSettings(view, start.reading, reading);
  const kind = view?.kind ?? source.kind ?? "links";
  const found = { ...(view?.columns ?? source.columns), ...reading.columns };
  // A matrix has no column for each end, so its links are shown in place of it.
  const isAsWritten = source.table && (!view || kind !== "links" || source.headers?.includes(found.from));
  if (fresh) byId("sheet").open = Boolean(source.table);
  const roles = start.roles[kind] ?? {};
  showSheet(isAsWritten ? source.table : view?.table, { kind, roles, found, view, reading, reread });
}

async function upload() {
  const form = new FormData();
  for (const [name, value] of Object.entries({ ...source.files, base: source.base, replaces: uploaded })) {
    for (const one of [value ?? []].flat()) form.append(name, one);
  }
  form.append("options", JSON.stringify(source.options));
  const { network, headers, sheets, table } = await post("/page/upload", form);
  Object.assign(source, { headers, sheets, table });
  return (uploaded = network);
}

// An error stands beside its field. One about a setting that is tucked away stands by the file, and marks the setting.
function showFailure({ option, message }) {
  const controls = [...document.querySelectorAll("[data-option]")].filter((control) => control.dataset.option === option);
  const inView = controls.find((control) => byId("travel").contains(control));
  if (inView) return showError(inView.closest(".field"), message);
  byId("file-error").textContent = message;
  if (option === "skip_bad_rows") byId("file-error").append(buttons([["Leave those rows out", { skip_bad_rows: true }]], reread));
  else byId("reading").open ||= controls.length > 0;
  controls.forEach((control) => control.setAttribute("aria-invalid", "true"));
  reveal(byId("file-error"));
}

async function read(fresh) {
  clearErrors(byId("data"));
  remember("source", { base: source.base, options: source.options });
  const isUnchanged = source.base && !Object.keys({ ...source.options, ...source.files }).length;
  let failure = null;
  try {
    data.network = isUnchanged ? source.base : await upload();
    data.view = await get("/page/network", { network: data.network });
    const { headers, sheets, table } = isUnchanged ? data.view.layout : source;
    Object.assign(source, { headers, sheets, table, kind: data.view.kind, reading: source.reading ?? (source.base && data.view.reading) });
  } catch (thrown) {
    failure = thrown;
    Object.assign(data, { network: null, view: null });
    for (const part of ["headers", "sheets", "table", "columns"]) source[part] = failure[part] ?? source[part];
  }
  await show(data.view, fresh);
  showChoice(failure && isChoice(failure) ? failure : null, reread);
  if (failure && !isChoice(failure)) showFailure(failure);
  await data.onChange(fresh);
}

// One reading at a time, so that the last change is the one that stays.
function queue(prepare, fresh) {
  const earlier = data.ready;
  return (data.ready = busy("Reading…", () => Promise.all([earlier, started]).then(prepare).then(() => read(fresh))));
}

export const reread = (options, files) =>
  queue(() => {
    Object.assign(source, { options: { ...source.options, ...options }, files: { ...source.files, ...files } });
    return files && rememberFiles(source.files);
  }, false);

// From `{ files }`, with a list of files for each use, or from `{ base }`: a network that the server has.
export const open = (chosen) =>
  queue(() => {
    source = { options: {}, files: {}, ...chosen };
    byId("travel").replaceChildren();
    byId("reading").open = false;
    byId("side-files").querySelectorAll("input").forEach((input) => (input.value = ""));
    return rememberFiles(source.files);
  }, true);

// Opens files that were dropped together. Gives the text of the table of stops among them, if there is one.
export async function openFiles(dropped) {
  const form = new FormData();
  dropped.forEach((file) => form.append("file", file));
  form.append("beside_streets", Boolean(data.view?.has_streets));
  try {
    const isAlone = dropped.length === 1 && !data.view?.has_streets;
    const { uses, stops } = isAlone ? { uses: { file: [0] } } : await busy("Reading…", () => post("/page/sort", form));
    const files = Object.fromEntries(Object.entries(uses).map(([use, positions]) => [use, positions.map((at) => dropped[at])]));
    if (files.file) await open({ files });
    return stops;
  } catch (failure) {
    showFailure(failure);
  }
}

// What this tab had open before a reload, or null.
export async function rememberedSource() {
  const [kept, files] = [recall("source"), await recallFiles()];
  return kept && (kept.base || files.file) ? { ...kept, files } : null;
}

addEventListener("pagehide", (event) => {
  if (uploaded && !event.persisted) request(`/api/networks/${uploaded}`, { method: "DELETE", keepalive: true }).catch(() => {});
});
