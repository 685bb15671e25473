// One job's panel: its progress, and then its error or its result with pictures and exports.

import * as api from "./api.js";
import { closureDiagram, numberLines } from "./diagrams.js";
import { byId, html } from "./dom.js";
import { kindNamed } from "./kinds.js";
import { showNotes, showQuestion } from "./question.js";
import { planeCurve, realStrata } from "./real.js";
import { layOut } from "./result.js";
import { staircases } from "./staircase.js";

const EXPORTS = {
  latex: "LaTeX",
  json: "JSON",
  curl: "curl",
  singular: "Singular",
  macaulay2: "Macaulay2",
  sage: "Sage",
  asir: "Risa/Asir",
};
const VERIFICATION = {
  proved: "Exact, or checked by an exact certificate",
  modular: "Confirmed modulo a fresh random prime",
};
const panel = byId("job");
let views = 0;

/** @param {Job} job @returns {string} */
function elapsed(job) {
  const seconds =
    ((job.finished_at ? Date.parse(job.finished_at) : Date.now()) -
      Date.parse(job.started_at ?? job.created_at)) /
    1000;
  return seconds < 1 ? `${Math.max(0, Math.round(1000 * seconds))} ms` : `${seconds.toFixed(1)} s`;
}

/** @param {Job} job @param {Child[]} extras @returns {HTMLElement} */
function heading(job, ...extras) {
  return html("div", { class: "heading" }, html("h2", {}, kindNamed(job.kind).title), ...extras);
}

/** @param {Json} result In the `terms` format. @param {Preview} understood @returns {HTMLElement[]} */
function pictures(result, understood) {
  const input = /** @type {Json} */ (understood.input);
  const strata = /** @type {Json[]} */ (result.strata ?? []);
  const rows = result.global
    ? strata.map((stratum, at) => ({ label: `S${at + 1}`, numbers: stratum.roots }))
    : [{ label: "", numbers: result.roots ?? result.spectrum ?? [] }];
  const [first] = understood.polynomials;
  const isPlaneCurve = input.f && input.variables.length === 2 && !input.parameters && first.terms;
  return [
    ...(result.corners || result.standard_monomials ? staircases(result, input.variables) : []),
    ...numberLines(rows, `The ${result.spectrum ? "spectrum" : "roots"}, with multiplicities.`),
    ...closureDiagram(strata),
    ...(input.parameters ? realStrata(strata, input.parameters) : []),
    ...(isPlaneCurve ? planeCurve(/** @type {Term[]} */ (first.terms), input) : []),
  ];
}

/** @param {string} id @param {"copy" | "download"} manner @returns {HTMLElement[]} */
function exportBar(id, manner) {
  const isHuge = manner === "download";
  const note = html("div", { role: "status", class: "hint" });
  const copy = async (/** @type {string} */ system, /** @type {string} */ label) => {
    const text = await (await api.exported(id, system)).text();
    // Browsers keep the clipboard from pages that are neither local nor encrypted.
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    note.replaceChildren(
      isCopied
        ? `Copied for ${label}.`
        : html("textarea", { rows: 6, readonly: true, "aria-label": label }, text),
    );
  };
  // A plain link could not send the key.
  const download = async (/** @type {string} */ system) => {
    const href = URL.createObjectURL(await api.exported(id, system));
    html("a", { href, download: `locoh-${id.slice(0, 8)}.${system}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  const button = (/** @type {string} */ label, /** @type {() => Promise<void>} */ action) =>
    html(
      "button",
      { type: "button", click: () => action().catch((error) => note.replaceChildren(error.message)) },
      label,
    );
  const buttons = Object.entries(EXPORTS).map(([system, label]) =>
    button(label, () => (isHuge ? download(system) : copy(system, label))),
  );
  return [
    html("h3", {}, isHuge ? "Download as" : "Copy as"),
    html("div", { class: "actions" }, ...buttons, !isHuge && button("Download", () => download("json"))),
    note,
  ];
}

/** @param {Job} job @returns {Promise<Child[]>} */
async function ending(job) {
  // An old job's input may be past today's limits, and its result can still be shown.
  const understood = await api.preview(job.kind, job.input ?? {}).catch(() => null);
  const asked = [understood && showQuestion(understood.question), ...showNotes(job.notes)];
  if (job.status !== "succeeded")
    return [
      heading(job),
      ...asked,
      html("p", { class: "error", role: "alert" }, job.error?.detail ?? "The job was cancelled."),
    ];
  const [latex, terms] = await Promise.all([api.result(job.id, "latex"), api.result(job.id, "terms")]);
  const time = html("span", { class: "hint" }, job.cached ? "from the cache" : elapsed(job));
  if (!latex)
    return [
      heading(job, time),
      ...asked,
      html("p", {}, "This result is too large to show here."),
      ...exportBar(job.id, "download"),
    ];
  const verification = /** @type {Schemas["Verification"]} */ (latex.verification);
  const badge = html(
    "span",
    { class: `badge ${verification}`, title: VERIFICATION[verification] },
    verification,
  );
  const figures = html(
    "div",
    { class: "figures" },
    ...(terms && understood ? pictures(terms, understood) : []),
  );
  return [
    heading(job, time, badge),
    ...asked,
    ...layOut(kindNamed(job.kind).result, latex),
    figures,
    ...exportBar(job.id, "copy"),
  ];
}

/** Follows a job until it ends or another is shown. @param {string} id @param {(job: Job) => void} onFirstSight @returns {Promise<void>} */
export async function showJob(id, onFirstSight) {
  const view = ++views;
  const [bar, stage] = [/** @type {HTMLProgressElement} */ (html("progress")), html("p", { role: "status" })];
  try {
    let job = await api.poll(id, 0.2);
    if (view !== views) return;
    onFirstSight(job);
    panel.replaceChildren(
      heading(job, html("button", { type: "button", click: () => api.cancel(id) }, "Cancel")),
      bar,
      stage,
    );
    for (; view === views && !job.finished_at; job = await api.poll(id, 0.3)) {
      const { stage: name = "waiting for a worker", done = 0, total = null } = job.progress ?? {};
      if (total) Object.assign(bar, { max: total, value: done });
      else bar.removeAttribute("value");
      stage.textContent = `${name}${total ? `: ${done} of ${total}` : done ? `: ${done}` : ""} · ${elapsed(job)}`;
      Object.assign(panel, { hidden: false }).dataset.status = job.status;
    }
    const shown = view === views ? await ending(job) : [];
    if (view !== views) return;
    panel.replaceChildren(html("div", {}, ...shown));
    panel.dataset.status = job.status;
  } catch (error) {
    if (view !== views) return;
    panel.replaceChildren(
      html(
        "p",
        { class: "error", role: "alert" },
        error instanceof api.Problem
          ? error.message
          : "The server does not answer. Reload the page to look again.",
      ),
    );
    panel.dataset.status = "unknown";
  }
  panel.hidden = false;
}

export function hideJob() {
  views++;
  panel.hidden = true;
  delete panel.dataset.status;
}
