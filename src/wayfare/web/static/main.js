// Joins the data, the question and the answer.
import { answer, showView } from "./answer.js";
import { closed, setClosed } from "./closed.js";
import { data, open, openFiles, rememberedSource, reread } from "./data.js";
import { byId, options, reveal } from "./dom.js";
import { recall, remember } from "./memory.js";
import { asked, showFailure, showForm, values } from "./questions.js";
import { busy, post, started } from "./server.js";
import { fileField } from "./settings.js";

let examples = {};
let latest = 0;
let isAnswered = false;
// The table of stops that was dropped with a network, until that network has been read.
let waitingStops = null;

const rememberQuestion = () =>
  data.view && remember("question", { name: byId("kind").value, given: values(), closed: closed.links, isAnswered });

const plan = () =>
  busy("Planning…", async () => {
    await data.ready;
    const turn = ++latest;
    if (!data.view) return;
    try {
      const [question, given] = asked();
      const without = closed.links.flatMap((link) => link.where);
      const view = await post(`/page/ask/${question}`, { ...given, network: data.network, without });
      if (turn !== latest) return;
      isAnswered = true;
      await showView(view);
      reveal(byId(view.figure ? "pictures" : "answer"));
    } catch (failure) {
      if (turn !== latest) return;
      isAnswered = false;
      await showView(data.view);
      showFailure(failure);
    }
    rememberQuestion();
  });

function takeStops() {
  if (!waitingStops || !data.view) return;
  showForm(data.view, "tour", { ...values(), stops_table: waitingStops });
  waitingStops = null;
}

data.onChange = async (fresh) => {
  latest += 1;
  isAnswered = false;
  byId("question").hidden = byId("plan").hidden = !data.view;
  if (fresh) setClosed([]);
  if (data.view) showForm(data.view, fresh ? null : byId("kind").value, fresh ? {} : undefined);
  takeStops();
  await showView(data.view);
};
closed.onChange = plan;
answer.onClose = (link) => (setClosed([...closed.links, link]), plan());

async function drop(files) {
  byId("example").value = "";
  if (!files.length) return;
  waitingStops = await openFiles(files);
  takeStops();
}

byId("file").onchange = ({ target }) => {
  drop([...target.files]);
  target.value = "";
};

document.ondragover = (event) => (event.preventDefault(), document.body.classList.add("dragging"));
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  document.body.classList.remove("dragging");
  if (event.target.type === "file" || !event.dataTransfer.files.length) return;
  event.preventDefault();
  drop([...event.dataTransfer.files]);
};

async function resume(source, { name, given, closed: links = [], isAnswered: planNow } = {}) {
  byId("example").value = source.base in examples ? source.base : "";
  await open(source);
  if (!data.view || !name) return;
  showForm(data.view, name, given);
  setClosed(links);
  if (planNow) await plan();
}

byId("example").onchange = ({ target: { value } }) =>
  value && resume({ base: value }, { name: examples[value].question, given: examples[value].arguments, isAnswered: true });
byId("kind").onchange = () => showForm(data.view, byId("kind").value);
byId("question").onsubmit = (event) => (event.preventDefault(), plan());
addEventListener("pagehide", rememberQuestion);

try {
  const start = await started;
  examples = start.examples;
  byId("side-files").append(...start.reading.filter(({ kind }) => kind === "file").map((setting) => fileField(setting, reread)));
  byId("example").append(...options(Object.entries(examples).map(([name, { title }]) => [name, title])));
  const source = await rememberedSource();
  if (source) resume(source, recall("question") ?? {});
  else if (start.served) open({ base: "served" });
} catch (failure) {
  byId("file-error").textContent = failure.message;
}
