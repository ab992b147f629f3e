// The visitor's data: its files, how they are read, and the menus that correct that.
import { byId, clearErrors, make, showError, showWarnings } from "./dom.js";
import { busy, get, post, request, started } from "./server.js";
import { settingFields } from "./settings.js";

// `network` is the server's name for what was read, and `view` what it says of it. Both are null after a failure.
// `settings` describes the options of reading.
export const data = { network: null, view: null, settings: [], ready: Promise.resolve(), onChange: () => {} };
let source = {};
let uploaded = null;

const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function summary({ kind, info }) {
  if (kind === "courses") return plural(info.courses, "course");
  if (kind === "tasks") return plural(info.places, "task");
  const modes = Object.keys(info.modes).length;
  const counts = [plural(info.places, "place"), plural(info.links, "link"), ...(modes ? [plural(modes, "mode")] : [])];
  return `${counts.join(", ")}. The cost is ${Object.keys(info.cost.terms).join(" + ")}.`;
}

function show(view) {
  const reading = { ...source.reading, ...source.options };
  const focused = document.activeElement?.id;
  byId("understood").replaceChildren(...(view ? [make("strong", {}, view.info.file?.split(/[\\/]/).pop() ?? ""), ": ", summary(view)] : []));
  const doubt = "Almost no link has a return link. If you can also travel them backward, tick “Links run both ways”.";
  showWarnings("data-warnings", view ? [...view.warnings, ...(view.one_way_in_doubt && view.kind === "links" ? [doubt] : [])] : []);
  byId("notes").replaceChildren(...(view?.info.notes ?? []).map((note) => make("li", {}, note)));
  const fieldsOf = (settings) => settings.flatMap((setting) => settingFields(setting, { view, source, reading, reread }));
  const settings = data.settings.filter((setting) => setting.kind !== "file");
  byId("columns").replaceChildren(...fieldsOf(settings.filter((setting) => setting.tucked_away)));
  byId("reading").hidden = false;
  if (view) {
    const hasModes = view.kind === "links" && Object.keys(view.info.modes).length > 1;
    const inView = settings.filter((setting) => view.kind === "links" && !setting.tucked_away && (hasModes || !setting.needs_modes));
    // These fields must stay while they are typed in, so they are made once for each source.
    if (inView.length !== byId("travel").children.length) byId("travel").replaceChildren(...fieldsOf(inView));
  }
  if (focused?.startsWith("reading-")) byId(focused)?.focus();
}

async function upload() {
  const form = new FormData();
  for (const [name, value] of Object.entries({ ...source.files, base: source.base, replaces: uploaded })) {
    if (value) form.append(name, value);
  }
  form.append("options", JSON.stringify(source.options));
  const { network, headers, sheets } = await post("/page/upload", form);
  Object.assign(source, { headers, sheets });
  return (uploaded = network);
}

// An error stands beside its field. One about a setting that is tucked away stands by the file, and marks the setting.
function showFailure({ option, message }) {
  const controls = [...document.querySelectorAll("[data-option]")].filter((control) => control.dataset.option === option);
  const inView = controls.find((control) => byId("travel").contains(control));
  if (inView) return showError(inView.closest(".field"), message);
  byId("file-error").textContent = message;
  controls.forEach((control) => control.setAttribute("aria-invalid", "true"));
  byId("reading").open ||= controls.length > 0 || source.headers?.length > 0;
}

async function read(fresh) {
  clearErrors(byId("drop").parentElement);
  try {
    data.network = fresh && source.base ? source.base : await upload();
    data.view = await get("/page/network", { network: data.network });
    Object.assign(source, { kind: data.view.kind, reading: source.reading ?? data.view.reading });
    show(data.view);
  } catch (failure) {
    Object.assign(data, { network: null, view: null });
    Object.assign(source, { headers: failure.headers ?? source.headers, sheets: failure.sheets ?? source.sheets });
    show(null);
    showFailure(failure);
  }
  data.onChange(fresh);
}

// One reading at a time, so that the last change is the one that stays.
function queue(prepare, fresh) {
  const earlier = data.ready;
  return (data.ready = busy("Reading…", () => Promise.all([earlier, started]).then(prepare).then(() => read(fresh))));
}

export const reread = (options, files = {}) =>
  queue(() => Object.assign(source, { options: { ...source.options, ...options }, files: { ...source.files, ...files } }), false);

// From `{ files: { file } }`, or from `{ base }`: a network that the server has.
export const open = (chosen) =>
  queue(() => {
    source = { options: {}, files: {}, ...chosen };
    byId("travel").replaceChildren();
    byId("reading").open = false;
    byId("side-files").querySelectorAll("input").forEach((input) => (input.value = ""));
  }, true);

addEventListener("pagehide", (event) => {
  if (uploaded && !event.persisted) request(`/api/networks/${uploaded}`, { method: "DELETE", keepalive: true }).catch(() => {});
});
