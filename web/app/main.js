// Ties the page together. The address says which job is shown, so that its link survives a reload.

import * as api from "./api.js";
import { byId, html } from "./dom.js";
import { readForm, showError, startForm, writeForm } from "./form.js";
import { hideJob, showJob } from "./job.js";
import { GALLERY, QUESTIONS } from "./questions.js";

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
  const item = (/** @type {Json} */ { id, kind, status, input }) => {
    const subject = input?.f ?? input?.generators?.join(", ") ?? "a long input";
    const note = `${QUESTIONS[kind]?.title ?? kind}${status === "succeeded" ? "" : ` · ${status}`}`;
    return html("li", {}, html("a", { href: `#job=${id}` }, subject, html("small", {}, note)));
  };
  const jobs = await api.recent().catch(() => []);
  byId("recent").replaceChildren(...(jobs.length ? jobs.map(item) : [html("li", { class: "hint" }, "None yet.")]));
}

async function followAddress() {
  const id = new URLSearchParams(location.hash.slice(1)).get("job");
  hideJob();
  showRecent();
  if (!id) return;
  await showJob(id, (job) => {
    // The variables are left to be found again, so that the text can be edited freely.
    const isNatural = String(job.input.variables) === String([...job.input.variables].sort()) && job.input.variables.every((/** @type {string} */ name) => name.length === 1 && String(job.input.f ?? job.input.generators).includes(name));
    const point = job.input.point?.some((/** @type {string} */ c) => c !== "0") || !QUESTIONS[job.kind].options.includes("point") ? job.input.point : undefined;
    if (id !== submitted) writeForm(job.kind, { ...job.input, point, variables: isNatural ? undefined : job.input.variables });
  });
  if (!byId("job").hidden && id === submitted) byId("job").focus();
  submitted = "";
  showRecent();
}

startForm(compute);
byId("gallery").append(...GALLERY.map(([name, kind, request]) => {
  const click = (/** @type {Event} */ event) => {
    event.preventDefault();
    writeForm(kind, request);
    compute();
  };
  return html("li", {}, html("a", { href: "#", click, "data-kind": kind }, name, html("small", {}, QUESTIONS[kind].title)));
}));
addEventListener("hashchange", followAddress);
followAddress();
