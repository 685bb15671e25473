// What was asked, and the server's sentences about it, in the form's words.

import { linkTo } from "./address.js";
import { Problem } from "./api.js";
import { html } from "./dom.js";
import { formulaList, withPlainText } from "./formula.js";
import { KINDS, kindNamed, leaves } from "./kinds.js";

/** @param {string} path Such as `assume.equations` or `point[1]`. @param {string} kind @returns {RequestField | undefined} */
function fieldAt(path, kind) {
  const known = [kindNamed(kind), ...KINDS].flatMap(({ request }) => leaves(request));
  return known.find((leaf) => leaf.path === path.replace(/\[\d+\]$/, ""))?.field;
}

/** @param {string} code What stood between backquotes. @param {Question} question @returns {Child} */
function inFormsWords(code, question) {
  const isUsersOwn = Object.values(question.values).some((text) => text.split(/\W+/).includes(code));
  if (isUsersOwn || code === "f") return html("code", {}, code);
  const kind = KINDS.find(({ name }) => name === code);
  if (kind) return html("a", { href: linkTo({ question: { ...question, kind: code } }) }, kind.title);
  const [name, value] = code.split(": ");
  const field = fieldAt(name, question.kind);
  if (!field) return html("code", {}, code);
  const choice = field.choices.find((choice) => choice.value === value);
  return `“${field.role === "generators" ? "Generators" : field.label}${choice ? `: ${choice.label}` : ""}”`;
}

/** @param {string} sentence @param {Question} question @returns {Child[]} */
function prose(sentence, question) {
  return sentence.split("`").map((text, at) => (at % 2 ? inFormsWords(text, question) : text));
}

/** @param {string[]} notes @param {Question} question @returns {HTMLElement[]} */
export function showNotes(notes, question) {
  return notes.map((note) => html("p", { class: "note" }, ...prose(note, question)));
}

/** @param {Failure} failure @param {Question} question @returns {Child[]} */
function explanation({ field: path, detail }, question) {
  const field = path && fieldAt(path, question.kind);
  if (!field)
    return prose(
      detail.replace(/^[a-z](?=[a-z])/, (first) => first.toUpperCase()),
      question,
    );
  const place = path.match(/\[(\d+)\]$/);
  const label = field.role === "generators" ? "Generators" : field.label;
  const cause = detail.replace(`\`${path}\`: `, "");
  return [`${label}${place ? `, entry ${Number(place[1]) + 1}` : ""}: `, ...prose(cause, question)];
}

/** @param {unknown} error @param {Question} question @returns {HTMLElement} */
export function showFailure(error, question) {
  // `fetch` throws a `TypeError`, and a proxy's own error page is no JSON.
  const words =
    error instanceof Problem
      ? explanation(error.details, question)
      : ["The server does not answer. Reload the page to try again."];
  return html("p", { class: "error", role: "alert" }, ...words);
}

/** @param {Preview} understood @returns {HTMLElement} */
export function showQuestion({ question, plain_question }) {
  const lines = question.map(({ label, words, formulas }, at) => {
    // A switch that is off asks for nothing.
    if (words === "no") return null;
    const list = formulas.length > 0 && formulaList(withPlainText(formulas, plain_question[at].formulas));
    return html("div", {}, html("dt", {}, label), html("dd", {}, words, list));
  });
  return html("dl", { class: "question" }, ...lines);
}
