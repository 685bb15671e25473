// One job's panel: its progress, and then its error or its result with pictures and exports.

import * as api from "./api.js";
import { correct, toQuestion, toRequest } from "./address.js";
import { button, html } from "./dom.js";
import { exportBar } from "./exports.js";
import { Inquiry, elapsed, existingJob, verificationBadge, watch } from "./inquiry.js";
import { kindNamed } from "./kinds.js";
import { pictures } from "./pictures.js";
import { showFailure, showNotes, showQuestion } from "./question.js";
import { layOut } from "./result.js";

/** Leaves out what the server would find again, so that the text can be edited freely. @param {Job} job @returns {Question} */
export function questionOf(job) {
  const input = /** @type {Json} */ ({ ...job.input });
  const text = String(input.f ?? input.generators ?? input.factors);
  const isLetterOfText = (/** @type {string} */ name) => name.length === 1 && text.includes(name);
  const isSorted = String(input.variables) === String([...input.variables].sort());
  if (isSorted && input.variables.every(isLetterOfText)) delete input.variables;
  // Elsewhere, having no point is another question.
  const centre = kindNamed(job.kind).request.find(({ role }) => role === "centre");
  if (
    centre?.unset === "the origin" &&
    input[centre.name]?.every((/** @type {string} */ entry) => entry === "0")
  )
    delete input[centre.name];
  return toQuestion(job.kind, input);
}

/** An address can be edited, and then its job is about something else. @param {Job} job @param {Question} question @param {Preview} understood @returns {boolean} */
function isAbout(job, question, understood) {
  const [asked, understoodAs] = [job.input ?? {}, understood.input].map((input) =>
    JSON.stringify(toQuestion(job.kind, input)),
  );
  return job.kind === question.kind && asked === understoodAs;
}

/** @param {Inquiry} inquiry @param {Question} question @param {Preview | null} understood @returns {Child[]} */
function ending(inquiry, question, understood) {
  const { status, job, answer, error, kind, signal } = inquiry;
  const notes = showNotes(job?.notes ?? [], question);
  if (status === "cancelled")
    return [
      html(
        "p",
        {},
        "The job was cancelled. ",
        button("Start again", () => inquiry.restart()),
      ),
    ];
  if (!job || status === "failed") return [showFailure(error, question), ...notes];
  if (!answer)
    return [...notes, html("p", {}, "This result is too large to show here."), exportBar(job.id, "download")];
  const figures = answer.terms && understood ? pictures(kind, answer.terms, understood, signal) : [];
  return [
    ...notes,
    ...layOut(kindNamed(kind).result, answer.shown),
    html("div", { class: "figures" }, ...figures),
    exportBar(job.id, "copy"),
  ];
}

/** @param {HTMLElement} panel @param {Inquiry} inquiry @param {Question} question @param {Preview | null} understood */
function show(panel, inquiry, question, understood) {
  const marks = html("div", { class: "marks" });
  const heading = html("div", { class: "heading" }, html("h2", {}, kindNamed(inquiry.kind).title), marks);
  const body = watch(inquiry, () => ending(inquiry, question, understood));
  panel.replaceChildren(html("div", {}, heading, understood && showQuestion(understood), body));
  inquiry.listen(() => {
    const { status, job, answer } = inquiry;
    const time = job && status === "succeeded" && (job.cached ? "from the cache" : elapsed(job));
    marks.replaceChildren(html("span", { class: "hint" }, time), answer ? verificationBadge(answer) : "");
    panel.dataset.status = status;
  });
}

/** Shows a job for which the address has no question. @param {HTMLElement} panel @param {Job} job @param {AbortSignal} signal */
export async function showJob(panel, job, signal) {
  const input = job.input ?? {};
  // An old job's input may be past today's limits, and its result can still be shown.
  const understood = await api.preview(job.kind, input).catch(() => null);
  if (signal.aborted) return;
  const inquiry = new Inquiry(job.kind, input, signal);
  show(panel, inquiry, questionOf(job), understood);
  inquiry.follow(async () => job.id);
}

/** Shows the job with this id, or a new one if that is gone. @param {HTMLElement} panel @param {Question} question @param {string | undefined} id @param {AbortSignal} signal */
export async function showAnswer(panel, question, id, signal) {
  const request = toRequest(question);
  const [understood, job] = await Promise.all([api.preview(question.kind, request), existingJob(id)]);
  if (signal.aborted) return;
  const inquiry = new Inquiry(question.kind, request, signal);
  show(panel, inquiry, question, understood);
  inquiry.listen(() => {
    if (inquiry.job && inquiry.job.id !== id) correct({ question, job: (id = inquiry.job.id) });
  });
  if (job && isAbout(job, question, understood)) inquiry.follow(async () => job.id);
  else inquiry.restart();
}
