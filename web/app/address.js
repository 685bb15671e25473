// A question as it was typed, as a request, and in the page's address.
// The address holds the input, so a link outlives its job.

import { QUESTIONS, kindNamed, leaves } from "./kinds.js";

/** A longer question stays in the tab's history, and out of the address. */
const MAX_ADDRESS = 100_000;

/** @typedef {{question?: Question, job?: string}} Place */

/** @param {Question} question @returns {Json} */
export function toRequest({ kind, values }) {
  /** @type {Json} */
  const request = {};
  for (const { field, path } of leaves(kindNamed(kind).request).filter(({ path }) => path in values)) {
    const value = field.role === "switch" || values[path];
    const [name, inner] = path.split(".");
    request[name] = inner ? { ...request[name], [inner]: value } : value;
  }
  return request;
}

/** A square root that the polynomials show needs no entry. @param {Record<string, string>} numbers @param {string} polynomials @returns {string} */
function numbersAsText(numbers, polynomials) {
  return Object.entries(numbers)
    .filter(([name]) => !(name.startsWith("sqrt(") && polynomials.includes(name)))
    .map(([name, polynomial]) => (name.startsWith("sqrt(") ? name : polynomial))
    .join(", ");
}

/** @param {string} kind @param {Json} request @returns {Question} */
export function toQuestion(kind, request) {
  const polynomials = String([request.f, request.generators, request.factors, request.point]);
  /** @type {Question["values"]} */
  const values = {};
  for (const { field, path } of leaves(kindNamed(kind).request)) {
    const value = path.split(".").reduce((object, key) => object?.[key], request) || [];
    const text =
      field.role === "algebraic_numbers"
        ? numbersAsText(value, polynomials)
        : [value].flat().join(["generators", "factors"].includes(field.role) ? ",\n" : ", ");
    if (text) values[path] = text;
  }
  return { kind, values };
}

/** @param {Place} place @returns {string} */
export function linkTo({ question, job }) {
  const asked = new URLSearchParams(question && { ask: question.kind, ...question.values });
  const parts = String(asked).length > MAX_ADDRESS ? new URLSearchParams() : asked;
  if (job) parts.set("job", job);
  return `#${parts}`;
}

/** @returns {Place} */
export function currentPlace() {
  const { ask, job, ...values } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const isKnown = QUESTIONS.some(({ name }) => name === ask);
  return { question: isKnown ? { kind: ask, values } : history.state?.question, job };
}

/** @param {Place} place */
export function visit(place) {
  const link = linkTo(place);
  history[link === location.hash ? "replaceState" : "pushState"]({ question: place.question }, "", link);
}

/** Changes the address, but is no new step in the tab's history. @param {Place} place */
export function correct(place) {
  history.replaceState({ ...history.state, question: place.question }, "", linkTo(place));
}

/** The job that was started for this request here, before a reload. @param {string} key @returns {string | undefined} */
export function startedJob(key) {
  return history.state?.jobs?.[key];
}

/** @returns {string[]} All the jobs that were started here. */
export function startedJobs() {
  return Object.values(history.state?.jobs ?? {});
}

/** @param {string} key @param {string} id */
export function noteStartedJob(key, id) {
  history.replaceState({ ...history.state, jobs: { ...history.state?.jobs, [key]: id } }, "");
}
