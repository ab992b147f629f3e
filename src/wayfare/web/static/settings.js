// The fields that say how to read the data. A change to any of them reads it again.
import { labelled, make, menu, tick } from "./dom.js";

const FIND_IT = ["", "(find it)"];

// `change` turns the control's value into the options to read with.
function field(setting, control, reread, change) {
  control.id = `reading-${setting.name}`;
  control.dataset.option = setting.name;
  control.title = setting.help;
  if (control.type !== "checkbox") {
    control.onchange = () => reread(change(control.value.trim()));
    return labelled(setting.label, control);
  }
  control.onchange = () => reread(change(control.checked));
  return make("div", { className: "field" }, tick(setting.label, control), make("p", { className: "error", role: "alert" }));
}

function sheetMenu(setting, { source, reading, reread }) {
  if (!(source.sheets?.length > 1)) return [];
  const sheets = menu([FIND_IT, ...source.sheets], reading.sheet);
  return [field(setting, sheets, reread, (value) => ({ sheet: value || null, columns: null, cost: null, travel_time: null }))];
}

function checkbox(setting, { reading, reread }) {
  const control = make("input", { type: "checkbox", checked: Boolean(reading[setting.name]) });
  // Unticked, “both ways” is not “one way”: it leaves the direction to the file.
  const change = setting.name === "two_way" ? (value) => ({ two_way: value || null, one_way: false }) : (value) => ({ [setting.name]: value });
  return [field(setting, control, reread, change)];
}

function typedValue({ kind }, text) {
  if (kind === "texts") return text.split(";").map((part) => part.trim()).filter(Boolean);
  return kind === "count" && /^\d+$/.test(text) ? Number(text) : text || null;
}

function plainField(setting, { reading, reread }) {
  const current = [reading[setting.name] ?? []].flat().join("; ");
  const control = setting.choices.length
    ? menu([["", setting.placeholder || FIND_IT[1]], ...setting.choices], current)
    : make("input", { type: "text", value: current, placeholder: setting.placeholder || (setting.kind === "texts" ? "" : FIND_IT[1]) });
  return [field(setting, control, reread, (text) => ({ [setting.name]: typedValue(setting, text) }))];
}

const BY_KIND = { sheet: sheetMenu, switch: checkbox };

export const settingFields = (setting, state) => (BY_KIND[setting.kind] ?? plainField)(setting, state);

// The field for a file that goes with the network, such as its places.
export function fileField(setting, reread) {
  const control = make("input", { type: "file", id: `${setting.name}-file`, title: setting.help });
  control.dataset.option = setting.name;
  control.onchange = () => reread({}, { [setting.name]: [...control.files] });
  return labelled(setting.label, control);
}
