// What a file leaves open is put as a question, with its answers as buttons.
import { byId, make } from "./dom.js";

const ASKED = {
  cost: {
    question: "Which columns add up to the price? Tick them in the row “Price”.",
    answers: [["There is no price: count the links", { cost: ["hops"] }]],
  },
  columns: { question: "Which column is which? Choose in the row “Role”.", answers: [], explained: true },
  decimal: {
    question: "Which mark stands before the decimals?",
    answers: [["A point: 1,200.50", { decimal: "point" }], ["A comma: 1.200,50", { decimal: "comma" }]],
    explained: true,
  },
  day_first: {
    question: "Which comes first in a date?",
    answers: [["The day", { day_first: true }], ["The month", { day_first: false }]],
    explained: true,
  },
  blanks: {
    question: "Does a blank cell meet the condition?",
    answers: [["Yes: keep those links", { blanks: "keep" }], ["No: drop them", { blanks: "drop" }]],
    explained: true,
  },
};

const button = ([title, options], reread) => make("button", { type: "button", onclick: () => reread(options) }, title);

export const buttons = (answers, reread) => make("div", { className: "actions" }, ...answers.map((one) => button(one, reread)));

export const isChoice = (failure) => Object.hasOwn(ASKED, failure.option ?? "") && Boolean(failure.table);

// With null, there is nothing to choose.
export function showChoice(failure, reread) {
  byId("choice").hidden = !failure;
  if (!failure) return;
  const { question, answers, explained } = ASKED[failure.option];
  // The reason ends where the advice for other fronts begins.
  const reason = explained || !failure.undecided ? make("p", {}, failure.message.split(/; (?:choose|name it) with|\n/)[0]) : null;
  byId("choice").replaceChildren(make("div", {}, make("strong", {}, question), reason), buttons(answers, reread));
  byId("sheet").open = true;
  byId("choice").scrollIntoView({ block: "nearest" });
}

export function directionChoice(share, reread) {
  const text = `${Math.round(100 * share)}% of the links have no return link. Can they be travelled backward too?`;
  const answers = [["Yes, both ways", { two_way: true, one_way: false }], ["No, as written", { two_way: null, one_way: true }]];
  return make("div", { className: "asking" }, text, buttons(answers, reread));
}
