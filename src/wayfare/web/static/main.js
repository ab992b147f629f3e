// Joins the data, the question and the answer.
import { showView } from "./answer.js";
import { data, open, reread } from "./data.js";
import { byId, options } from "./dom.js";
import { asked, showFailure, showForm } from "./questions.js";
import { busy, post, started } from "./server.js";
import { fileField } from "./settings.js";

let examples = {};
let latest = 0;

const plan = () =>
  busy("Planning…", async () => {
    await data.ready;
    const turn = ++latest;
    if (!data.view) return;
    try {
      const [question, given] = asked();
      const view = await post(`/page/ask/${question}`, { ...given, network: data.network });
      if (turn !== latest) return;
      await showView(view);
      byId("pictures").scrollIntoView({ block: "nearest" });
    } catch (failure) {
      if (turn !== latest) return;
      showFailure(failure);
      await showView(data.view);
    }
  });

data.onChange = (fresh) => {
  latest += 1;
  byId("question").hidden = !data.view;
  if (data.view) showForm(data.view, fresh ? "route" : byId("kind").value, fresh ? {} : undefined);
  showView(data.view);
};

function openFile(file) {
  byId("example").value = "";
  if (file) open({ files: { file } });
}

byId("file").onchange = ({ target }) => {
  openFile(target.files[0]);
  target.value = "";
};

document.ondragover = (event) => (event.preventDefault(), document.body.classList.add("dragging"));
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  document.body.classList.remove("dragging");
  if (event.target.type === "file" || !event.dataTransfer.files.length) return;
  event.preventDefault();
  openFile(event.dataTransfer.files[0]);
};

byId("example").onchange = async ({ target: { value } }) => {
  if (!value) return;
  await open({ base: value });
  if (!data.view) return;
  showForm(data.view, examples[value].question, examples[value].arguments);
  plan();
};
byId("kind").onchange = () => showForm(data.view, byId("kind").value);
byId("question").onsubmit = (event) => (event.preventDefault(), plan());

try {
  const start = await started;
  examples = start.examples;
  data.settings = start.reading;
  byId("side-files").append(...start.reading.filter(({ kind }) => kind === "file").map((setting) => fileField(setting, reread)));
  byId("example").append(...options(Object.entries(examples).map(([name, { title }]) => [name, title])));
  if (start.served) open({ base: "served" });
} catch (failure) {
  byId("file-error").textContent = failure.message;
}
