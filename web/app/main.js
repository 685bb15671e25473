// Ties the page together. The address says which job is shown, so that its link survives a reload.

import * as api from "./api.js";
import { byId, html } from "./dom.js";
import { readForm, showError, startForm, writeForm } from "./form.js";
import { hideJob, showJob } from "./job.js";
import { KINDS, kindNamed } from "./kinds.js";

/** The job that came from the form as it stands, whose text must not be replaced. */
let submitted = "";

async function compute() {
  const { kind, request } = readForm();
  try {
    submitted = await api.submit(kind, request);
    location.hash = `job=${submitted}`;
  } catch (error) {
    showError(error, request);
  }
}

async function showRecent() {
  const item = (/** @type {Job} */ { id, kind, status, input }) => {
    const subject = [input?.f ?? input?.generators ?? "a long input"].flat().join(", ");
    const note = `${kindNamed(kind).title}${status === "succeeded" ? "" : ` · ${status}`}`;
    return html("li", {}, html("a", { href: `#job=${id}` }, subject, html("small", {}, note)));
  };
  const jobs = await api.recent().catch(() => []);
  byId("recent").replaceChildren(
    ...(jobs.length ? jobs.map(item) : [html("li", { class: "hint" }, "None yet.")]),
  );
}

/** Leaves out what the server would find again, so that the text can be edited freely. @param {Job} job @returns {Json} */
function editable(job) {
  const input = /** @type {Json} */ ({ ...job.input });
  const text = String(input.f ?? input.generators);
  const isLetterOfText = (/** @type {string} */ name) => name.length === 1 && text.includes(name);
  const isSorted = String(input.variables) === String([...input.variables].sort());
  if (isSorted && input.variables.every(isLetterOfText)) delete input.variables;
  // Elsewhere, having no point is another question.
  const centre = kindNamed(job.kind).request.find(({ role }) => role === "centre");
  if (centre?.unset === "the origin" && input[centre.name]?.every((/** @type {string} */ entry) => entry === "0"))
    delete input[centre.name];
  return input;
}

async function followAddress() {
  const id = new URLSearchParams(location.hash.slice(1)).get("job");
  hideJob();
  showRecent();
  if (!id) return;
  await showJob(id, (job) => {
    if (id !== submitted) writeForm(job.kind, editable(job));
  });
  if (!byId("job").hidden && id === submitted) byId("job").focus();
  submitted = "";
  showRecent();
}

startForm(compute);
for (const kind of KINDS) {
  for (const { title, request } of kind.examples) {
    const click = (/** @type {Event} */ event) => {
      event.preventDefault();
      writeForm(kind.name, request);
      compute();
    };
    const link = html(
      "a",
      { href: "#", click, "data-kind": kind.name },
      title,
      html("small", {}, kind.title),
    );
    byId("gallery").append(html("li", {}, link));
  }
}
addEventListener("hashchange", followAddress);
followAddress();
