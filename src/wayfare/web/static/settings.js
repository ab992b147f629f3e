// The fields that say how to read the data. A change to any of them reads it again.
import { labelled, make, menu, tick } from "./dom.js";

const FIND_IT = ["", "(find it)"];
const ROLES = {
  links: { from: "From column", to: "To column", mode: "Mode column" },
  tasks: { task: "Task column", duration: "Duration column", after: "After column" },
  courses: { course: "Course column", hours: "Hours column", after: "After column" },
};

// `change` turns the control's value into the options to read with.
function field(setting, title, control, reread, change) {
  control.id = `reading-${title.toLowerCase().replaceAll(/\W+/g, "-")}`;
  control.dataset.option = setting.name;
  control.title = setting.help;
  if (control.type !== "checkbox") {
    control.onchange = () => reread(change(control.value.trim()));
    return labelled(title, control);
  }
  control.onchange = () => reread(change(control.checked));
  return make("div", { className: "field" }, tick(title, control), make("p", { className: "error", role: "alert" }));
}

const kindOf = ({ view, source }) => view?.kind ?? source.kind ?? "links";
const headersOf = ({ view, source }) => (source.headers?.length ? source.headers : (view?.headers ?? []));

function columnMenus(setting, state) {
  const { view, reading, reread } = state;
  const found = { ...view?.info.columns, ...reading.columns };
  return Object.entries(ROLES[kindOf(state)] ?? {}).map(([role, title]) =>
    field(setting, title, menu([FIND_IT, ...headersOf(state)], found[role]), reread, (value) => {
      const columns = Object.entries({ ...reading.columns, [role]: value }).filter(([, name]) => name);
      return { columns: Object.fromEntries(columns) };
    }),
  );
}

function costMenus(setting, state) {
  if (kindOf(state) !== "links") return [];
  const { view, reading, reread } = state;
  const costs = [...new Set([...headersOf(state), ...(view?.measures ?? ["hops"])])];
  const [first, ...more] = view ? Object.keys(view.info.cost.terms) : [reading.cost ?? []].flat();
  return [
    field(setting, setting.label, menu([FIND_IT, ...costs], first), reread, (value) => ({ cost: value ? [value, ...more] : null })),
    field(setting, "Add to the cost", menu([["", "(nothing)"], ...costs], more[0]), reread, (value) => ({ cost: [first, value].filter(Boolean) })),
  ];
}

function sheetMenu(setting, { source, reading, reread }) {
  if (!(source.sheets?.length > 1)) return [];
  const sheets = menu([FIND_IT, ...source.sheets], reading.sheet);
  return [field(setting, setting.label, sheets, reread, (value) => ({ sheet: value || null, columns: null, cost: null }))];
}

function checkbox(setting, { reading, reread }) {
  const control = make("input", { type: "checkbox", checked: Boolean(reading[setting.name]) });
  // Unticked, “both ways” is not “one way”: it leaves the direction to the file.
  const change = setting.name === "two_way" ? (value) => ({ two_way: value || null, one_way: false }) : (value) => ({ [setting.name]: value });
  return [field(setting, setting.label, control, reread, change)];
}

function plainField(setting, { reading, reread }) {
  const current = reading[setting.name];
  const control = setting.choices.length
    ? menu([FIND_IT, ...setting.choices], current)
    : make("input", { type: "text", value: current ?? "", placeholder: setting.placeholder || FIND_IT[1] });
  const typed = (value) => (setting.kind === "count" && /^\d+$/.test(value) ? Number(value) : value || null);
  return [field(setting, setting.label, control, reread, (value) => ({ [setting.name]: typed(value) }))];
}

const BY_KIND = { columns: columnMenus, cost: costMenus, sheet: sheetMenu, switch: checkbox };

export const settingFields = (setting, state) => (BY_KIND[setting.kind] ?? plainField)(setting, state);

// The field for a table that goes with the network, such as its places.
export function fileField(setting, reread) {
  const control = make("input", { type: "file", id: `${setting.name}-file`, title: setting.help });
  control.dataset.option = setting.name;
  control.onchange = () => reread({}, { [setting.name]: control.files[0] });
  return labelled(setting.label, control);
}
