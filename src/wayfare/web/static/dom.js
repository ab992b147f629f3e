// Builds elements. Text only ever goes in as text nodes, so a name is never read as markup.

export const byId = (id) => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== null && child !== false));
  return element;
}

let count = 0;

export function labelled(title, control, ...around) {
  control.id ||= `control-${++count}`;
  const error = make("p", { className: "error", role: "alert", id: `${control.id}-error` });
  control.setAttribute("aria-describedby", error.id);
  const label = make("label", { htmlFor: control.id }, title);
  return make("div", { className: "field" }, label, ...(around.length ? around : [control]), error);
}

// `choices` holds values, or pairs of a value and its text.
export const options = (choices) =>
  choices.map((one) => (Array.isArray(one) ? new Option(one[1], one[0]) : new Option(one, one)));

export function menu(choices, value) {
  const select = make("select", {}, ...options(choices));
  if ([...select.options].some((option) => option.value === value)) select.value = value;
  return select;
}

export const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const reveal = (element) => element.scrollIntoView({ block: "nearest" });

export const tick = (title, input) => make("label", { className: "tick" }, input, title);

export const showWarnings = (id, messages) =>
  byId(id).replaceChildren(...messages.map((message) => make("p", { className: "warning" }, message)));

export function clearErrors(root) {
  root.querySelectorAll(".error").forEach((error) => error.replaceChildren());
  root.querySelectorAll("[aria-invalid]").forEach((input) => input.removeAttribute("aria-invalid"));
}

export function showError(field, message) {
  field.querySelector(":scope > .error").textContent = message;
  field.closest("details")?.setAttribute("open", "");
  const input = field.querySelector("input, select, textarea");
  input?.setAttribute("aria-invalid", "true");
  input?.focus();
  reveal(field.querySelector(":scope > .error"));
}
