// What was asked, and the notes on how it was read.

import { folded, html, math } from "./dom.js";

/** @param {string[]} notes @returns {HTMLElement[]} What stands between backquotes is code. */
export function showNotes(notes) {
  const piece = (/** @type {string} */ text, /** @type {number} */ at) =>
    at % 2 ? html("code", {}, text) : text;
  return notes.map((note) => html("p", { class: "note" }, ...note.split("`").map(piece)));
}

/** @param {Preview["question"]} question @returns {HTMLElement} */
export function showQuestion(question) {
  const lines = question.map(({ label, words, formulas }) => {
    const list = folded(html("ul", { class: "formulas short" }), formulas, (tex) =>
      html("li", {}, math(tex)),
    );
    return html("div", {}, html("dt", {}, label), html("dd", {}, words, formulas.length > 0 && list));
  });
  return html("dl", { class: "question" }, ...lines);
}
