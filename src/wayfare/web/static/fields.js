// The kinds of field in a question. Each has an element, and gets and sets the value that the API takes.
import { data } from "./data.js";
import { byId, labelled, make, menu, options, showError, tick } from "./dom.js";
import { busy, get, post } from "./server.js";

let aimed = null;

function aim(input) {
  aimed?.classList.remove("aimed");
  aimed = input;
  input?.classList.add("aimed");
}

// A place clicked in the picture goes to the field that was last in use, and then to the next empty one. Tells whether
// a field took it.
export function pickPlace(name) {
  const inputs = [...byId("fields").querySelectorAll("input[list]")].filter((input) => input.offsetParent);
  const input = inputs.includes(aimed) ? aimed : inputs.find((one) => !one.value);
  if (!input) return false;
  input.value = name;
  if (input.add) input.add();
  aim(input.add ? input : inputs.slice(inputs.indexOf(input)).find((one) => !one.value));
  return true;
}

function nameInput() {
  const input = make("input", { type: "text", autocomplete: "off", placeholder: "Type, or click the picture" });
  input.setAttribute("list", "names");
  input.oninput = input.onfocus = async () => {
    const typed = input.value;
    aim(input);
    const { places } = await get("/api/places", { q: typed, network: data.network }).catch(() => ({ places: [] }));
    if (input.value === typed) byId("names").replaceChildren(...options(places));
  };
  return input;
}

const single = (title, input) => ({
  element: labelled(title, input),
  get: () => input.value.trim() || undefined,
  set: (value) => (input.value = value),
});

const place = (title) => single(title, nameInput());
const amount = (title, placeholder = "") => single(title, make("input", { type: "text", inputMode: "decimal", placeholder }));
const choice = (title, choices) => single(title, menu(choices));

function number(title, placeholder) {
  const field = amount(title, placeholder);
  return { ...field, get: () => (Number.isFinite(Number(field.get())) ? Number(field.get()) : field.get()) };
}

function places(title) {
  const input = nameInput();
  const chips = make("div", { className: "chips" });
  const chip = (name) => {
    const button = make("button", { type: "button", value: name, ariaLabel: `Remove ${name}` }, `${name} ×`);
    button.onclick = () => (button.remove(), input.focus());
    return button;
  };
  input.add = () => {
    if (input.value.trim()) chips.append(chip(input.value.trim()));
    input.value = "";
  };
  input.onkeydown = (event) => {
    if (event.key === "Enter" && input.value) (event.preventDefault(), input.add());
  };
  const adding = make("div", { className: "adding" }, input, make("button", { type: "button", onclick: input.add }, "Add"));
  return {
    element: labelled(title, input, chips, adding),
    get: () => (input.add(), [...chips.children].map((one) => one.value)),
    set: (names) => chips.replaceChildren(...names.map(chip)),
  };
}

const group = (title, ...children) =>
  make("fieldset", { className: "field" }, title && make("legend", {}, title), ...children, make("p", { className: "error", role: "alert" }));

function lists(title) {
  const holder = make("div");
  let fields = [];
  const add = (names = []) => {
    fields.push(places(`${title} ${fields.length + 1}, in order`));
    fields.at(-1).set(names);
    holder.append(fields.at(-1).element);
  };
  const more = make("button", { type: "button", className: "field" }, "Another list");
  more.onclick = () => (add(), holder.lastChild.querySelector("input").focus());
  add();
  return {
    element: group(null, holder, more),
    get: () => fields.map((field) => field.get()).filter((names) => names.length),
    set: (values) => ((fields = []), holder.replaceChildren(), values.forEach((names) => add(names))),
  };
}

function flag(title) {
  const input = make("input", { type: "checkbox" });
  return { element: group(null, tick(title, input)), get: () => input.checked || undefined, set: (value) => (input.checked = value) };
}

function modes(title, names) {
  const sorted = [...names].sort((one, other) => one.localeCompare(other, "en", { numeric: true }));
  const inputs = sorted.map((value) => make("input", { type: "checkbox", value }));
  return {
    element: group(title, make("div", { className: "ticks" }, ...inputs.map((one) => tick(one.value, one)))),
    get: () => inputs.filter((input) => input.checked).map((input) => input.value),
    set: (chosen) => inputs.forEach((input) => (input.checked = chosen.includes(input.value))),
  };
}

function limits(title, measures) {
  const fields = measures.map((name) => [name, amount(`${title} ${name}`)]);
  return {
    element: group(null, make("div", { className: "pairs" }, ...fields.map(([, field]) => field.element))),
    get: () => Object.fromEntries(fields.map(([name, field]) => [name, field.get()]).filter(([, value]) => value)),
    set: (values) => fields.forEach(([name, field]) => field.set(Object.hasOwn(values, name) ? values[name] : "")),
  };
}

const text = (title, placeholder) => single(title, make("input", { type: "text", placeholder }));

// The text of a table: typed, pasted from a spreadsheet, or taken from a file.
function table(title, placeholder) {
  const area = make("textarea", { rows: 3, wrap: "off", placeholder: `Paste rows, such as\n${placeholder}` });
  const file = make("input", { type: "file", ariaLabel: `${title}, from a file` });
  const element = labelled(title, area, area, file);
  file.onchange = async () => {
    const form = new FormData();
    form.append("file", file.files[0]);
    const fill = ({ text }) => (area.value = text);
    await busy("Reading…", () => post("/page/table", form).then(fill, ({ message }) => showError(element, message)));
    file.value = "";
  };
  // Only line ends are trimmed: a tab at either end stands for a blank cell.
  return { element, get: () => area.value.replace(/^\n+|\n+$/g, "") || undefined, set: (value) => (area.value = value) };
}

// Typed as "Rome=2h; Paris=30min".
function stays(title) {
  const field = text(title, "Rome=2h; Paris=30min");
  const pair = (part) => [part.slice(0, part.lastIndexOf("=")).trim(), part.slice(part.lastIndexOf("=") + 1).trim()];
  return {
    element: field.element,
    get: () => field.get() && Object.fromEntries(field.get().split(";").filter((part) => part.trim()).map(pair)),
    set: (values) => field.set(Object.entries(values).map((entry) => entry.join("=")).join("; ")),
  };
}

const BY_KIND = {
  stays: ({ label }) => stays(label),
  table: ({ label, placeholder }) => table(label, placeholder),
  switch: ({ label }) => flag(label),
  text: ({ label, placeholder }) => text(label, placeholder),
  texts: ({ label, placeholder }) => text(label, placeholder),
  choice: ({ label, choices }) => choice(label, ["", ...choices]),
  amount: ({ label, placeholder }) => amount(label, placeholder),
  duration: ({ label, placeholder }) => text(label, placeholder),
  share: ({ label, placeholder }) => amount(label, placeholder),
  count: ({ label, placeholder }) => number(label, placeholder),
  seconds: ({ label, placeholder }) => number(label, placeholder),
  place: ({ label }) => place(label),
  places: ({ label }) => places(label),
  sequences: ({ label }) => lists(label),
  modes: ({ label, choices }) => modes(label, choices),
  measures: ({ label, choices }) => choice(label, choices),
  limits: ({ label, choices }) => limits(label, choices),
  attribute: ({ label, choices }) => choice(label, [...choices, ["", "(follow the links)"]]),
};

export function fieldFor(described) {
  const field = BY_KIND[described.kind](described);
  field.element.title = described.help;
  return field;
}
