// One job, followed from its request to its answer. Any number of views can listen to it.

import * as api from "./api.js";
import { noteStartedJob, startedJob } from "./address.js";
import { button, html, pause } from "./dom.js";
import { withPlainText } from "./formula.js";

/** Seconds that the first look waits. Later ones do not, since a browser has few connections to share. */
const FIRST_WAIT = 0.25;
const MAX_PAUSE = 500;
const VERIFICATION = {
  proved: "Exact, or checked by an exact certificate",
  modular: "Confirmed modulo a fresh random prime",
};

/** @param {string} id @returns {Promise<Answer | null>} Null if it is too large to show. */
async function answerOf(id) {
  const [latex, plain, terms] = await Promise.all(
    ["latex", "text", "terms"].map((format) => api.result(id, format)),
  );
  return latex && plain && { shown: withPlainText(latex, plain), plain, terms };
}

/** @param {string | undefined} id @returns {Promise<Job | null>} Null if the server does not have it. */
export async function existingJob(id) {
  if (!id) return null;
  return api.poll(id, 0).catch((error) => {
    if (error instanceof api.Problem && error.details.code === "not_found") return null;
    throw error;
  });
}

export class Inquiry {
  /** @type {"running" | "succeeded" | "failed" | "cancelled"} */
  status = "running";
  /** @type {Job | null} */
  job = null;
  /** @type {Answer | null} */
  answer = null;
  /** Why it failed. @type {unknown} */
  error = null;
  /** @type {(() => void)[]} */
  #listeners = [];
  #isUnwanted = false;

  /** @param {string} kind @param {Json} request @param {AbortSignal} signal Ends the following, but not the job. */
  constructor(kind, request, signal) {
    this.kind = kind;
    this.request = request;
    this.signal = signal;
  }

  /** @param {() => void} listener It is called now, and at each change. */
  listen(listener) {
    this.#listeners.push(listener);
    listener();
  }

  /** Takes up the job that was started here before a reload, or else starts one. @param {number} seconds Its time limit. @returns {this} */
  resume(seconds) {
    this.follow(async () => {
      const started = await existingJob(startedJob(this.#key()));
      return started?.id ?? this.#submit({ timeout_seconds: seconds });
    });
    return this;
  }

  /** With the server's own time limit. */
  restart() {
    this.follow(() => this.#submit({}));
  }

  async cancel() {
    this.#isUnwanted = true;
    if (this.job && this.status === "running") await api.cancel(this.job.id).catch(() => {});
  }

  /** @param {() => Promise<string>} findId */
  async follow(findId) {
    this.#isUnwanted = false;
    this.#change({ status: "running", job: null, answer: null, error: null });
    try {
      const id = await findId();
      let job = await api.poll(id, FIRST_WAIT);
      for (let delay = 50; !job.finished_at; delay = Math.min(2 * delay, MAX_PAUSE)) {
        if (this.#isUnwanted) await api.cancel(id);
        if (this.signal.aborted) return;
        this.#change({ job });
        await pause(delay);
        job = await api.poll(id, 0);
      }
      const answer = job.status === "succeeded" ? await answerOf(id) : null;
      this.#change({ status: job.status, job, answer, error: job.error && new api.Problem(job.error) });
    } catch (error) {
      this.#change({ status: "failed", error });
    }
  }

  #key() {
    return `${this.kind} ${JSON.stringify(this.request)}`;
  }

  /** @param {Json} settings @returns {Promise<string>} */
  async #submit(settings) {
    const id = await api.submit(this.kind, { ...this.request, ...settings });
    if (!this.signal.aborted) noteStartedJob(this.#key(), id);
    return id;
  }

  /** @param {Json} news */
  #change(news) {
    Object.assign(this, news);
    if (!this.signal.aborted) for (const listener of this.#listeners) listener();
  }
}

/** @param {Job} job @returns {string} */
export function elapsed(job) {
  const end = job.finished_at ? Date.parse(job.finished_at) : Date.now();
  const milliseconds = Math.max(0, end - Date.parse(job.started_at ?? job.created_at));
  return milliseconds < 1000 ? `${milliseconds} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

/** @param {Answer} answer @returns {HTMLElement} */
export function verificationBadge({ plain }) {
  const verification = /** @type {Schemas["Verification"]} */ (plain.verification);
  return html("span", { class: `badge ${verification}`, title: VERIFICATION[verification] }, verification);
}

/** Shows the stage while it runs, and then what `ending` makes. @param {Inquiry} inquiry @param {() => Child[]} ending @returns {HTMLElement} */
export function watch(inquiry, ending) {
  const bar = /** @type {HTMLProgressElement} */ (html("progress", { "aria-label": "Progress" }));
  const stage = html("span", { class: "hint stage" });
  const cancel = button("Cancel", () => inquiry.cancel());
  const waiting = html("div", { class: "waiting" }, bar, stage, cancel);
  const view = html("div");
  inquiry.listen(() => {
    const { status, job } = inquiry;
    if (status !== "running") return view.replaceChildren(html("div", {}, ...ending()));
    const { stage: name = "waiting for a worker", done = 0, total = null } = job?.progress ?? {};
    if (total) Object.assign(bar, { max: total, value: done });
    else bar.removeAttribute("value");
    const count = total ? `: ${done} of ${total}` : done ? `: ${done}` : "";
    stage.textContent = job ? `${name}${count} · ${elapsed(job)}` : "asking";
    if (!view.contains(waiting)) view.replaceChildren(waiting);
  });
  return view;
}
