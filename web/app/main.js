// Ties the page together. The address says what is shown, so that it survives a reload.

import * as api from "./api.js";
import { currentPlace, linkTo, toQuestion, toRequest, visit } from "./address.js";
import { byId, html } from "./dom.js";
import { cancelEntry, showEntry } from "./entry.js";
import { draft, readForm, showError, startForm, understand, writeForm } from "./form.js";
import { existingJob } from "./inquiry.js";
import { questionOf, showAnswer, showJob } from "./job.js";
import { ENTRY, QUESTIONS, kindNamed } from "./kinds.js";
import { showFailure } from "./question.js";

const NOTHING_ASKED = { kind: ENTRY.name, values: {} };
const panel = byId("job");
/** Aborted when the panel goes on to something else. */
let view = new AbortController();

async function compute() {
  const question = readForm();
  try {
    if (question.kind === ENTRY.name) await understand(question);
    const job =
      question.kind === ENTRY.name ? undefined : await api.submit(question.kind, toRequest(question));
    cancelEntry();
    visit({ question, job });
    followAddress(question);
  } catch (error) {
    showError(error, question);
    byId("preview").scrollIntoView({ block: "nearest" });
  }
}

async function showRecent() {
  const item = (/** @type {Job} */ { id, kind, status, input }) => {
    const subject = [input?.f ?? input?.generators ?? input?.factors ?? "a long input"].flat().join(", ");
    const note = `${kindNamed(kind).title}${status === "succeeded" ? "" : ` · ${status}`}`;
    return html("li", {}, html("a", { href: linkTo({ job: id }) }, subject, html("small", {}, note)));
  };
  const jobs = await api.recent().catch(() => []);
  byId("recent").replaceChildren(
    ...(jobs.length ? jobs.map(item) : [html("li", { class: "hint" }, "None yet.")]),
  );
}

/** @param {string} id @param {Question | null} typed @param {AbortSignal} signal */
async function showJobById(id, typed, signal) {
  const job = await existingJob(id);
  if (!job) {
    const detail = "this server has no such job: it may have expired, or belong to another key";
    throw new api.Problem({ code: "not_found", detail });
  }
  if (!typed && !signal.aborted) writeForm(questionOf(job));
  await showJob(panel, job, signal);
}

/** On a small screen the form fills the window, so the panel is brought to its top. */
function reveal() {
  panel.hidden = false;
  panel.focus({ preventScroll: true });
  if (panel.getBoundingClientRect().top > 0.6 * innerHeight || panel.getBoundingClientRect().top < 0)
    panel.scrollIntoView();
}

/** @param {Question | null} typed What the form is to hold, if not the address's question. */
async function followAddress(typed) {
  view.abort();
  view = new AbortController();
  const { question, job } = currentPlace();
  const { signal } = view;
  panel.hidden = true;
  delete panel.dataset.status;
  if (typed ?? question) writeForm(typed ?? question ?? NOTHING_ASKED);
  showRecent();
  try {
    if (question?.kind === ENTRY.name) await showEntry(panel, question, signal);
    else if (question) await showAnswer(panel, question, job, signal);
    else if (job) await showJobById(job, typed, signal);
    else return;
  } catch (error) {
    if (signal.aborted) return;
    panel.replaceChildren(showFailure(error, question ?? NOTHING_ASKED));
    panel.dataset.status = "failed";
  }
  if (!signal.aborted) reveal();
}

function showGallery() {
  for (const kind of QUESTIONS) {
    for (const { title, request } of kind.examples) {
      const href = linkTo({ question: toQuestion(kind.name, request) });
      const attributes = { href, click: cancelEntry, "data-kind": kind.name };
      byId("gallery").append(html("li", {}, html("a", attributes, title, html("small", {}, kind.title))));
    }
  }
}

history.scrollRestoration = "manual";
startForm(compute);
showGallery();
// The list of jobs changes when the panel's status does.
new MutationObserver(
  ([{ oldValue }]) => oldValue === "running" && panel.dataset.status !== oldValue && showRecent(),
).observe(panel, {
  attributeFilter: ["data-status"],
  attributeOldValue: true,
});
addEventListener("popstate", () => followAddress(null));
followAddress(draft());
