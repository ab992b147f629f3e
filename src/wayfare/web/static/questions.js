// The form of each question. The server describes the fields, from its table of options.
import { byId, clearErrors, make, options, reveal, showError } from "./dom.js";
import { fieldFor } from "./fields.js";

let fields = {};
let needed = [];

const isEmpty = (value) => value === undefined || (typeof value === "object" && !Object.keys(value).length);

export const values = () =>
  Object.fromEntries(Object.entries(fields).map(([name, one]) => [name, one.get()]).filter(([, value]) => !isEmpty(value)));

function showFields(described, open) {
  fields = Object.fromEntries(described.map((field) => [field.name, fieldFor(field)]));
  needed = described.filter((field) => field.needed).map((field) => field.name);
  const elements = (tucked) => described.filter((field) => field.tucked_away === tucked).map((field) => fields[field.name].element);
  byId("fields").replaceChildren(...elements(false));
  if (elements(true).length) {
    byId("fields").append(make("details", { open }, make("summary", {}, "More options"), ...elements(true)));
  }
}

// Shows the question of that name, with the `given` values or else those already typed.
export function showForm(view, name, given) {
  const question = view.questions.find((one) => one.name === name) ?? view.questions[0];
  const shape = JSON.stringify(question);
  if (!given && byId("fields").dataset.shape === shape) return;
  byId("fields").dataset.shape = shape;
  byId("kind").replaceChildren(...options(view.questions.map((one) => [one.name, one.title])));
  byId("kind").value = question.name;
  const kept = given ?? values();
  showFields(question.fields, !given && Boolean(byId("fields").querySelector("details")?.open));
  for (const [field, value] of Object.entries(kept)) fields[field]?.set(value);
}

export function showFailure({ field: name, message }) {
  if (Object.hasOwn(fields, name ?? "")) return showError(fields[name].element, message);
  byId("question-error").textContent = message;
  reveal(byId("question-error"));
}

// The question and its arguments; throws for one that is missing.
export function asked() {
  clearErrors(byId("question"));
  const [question, given] = [byId("kind").value, values()];
  const missing = needed.find((name) => !(name in given));
  if (missing) throw { field: missing, message: "Fill this in." };
  return [question, given];
}
