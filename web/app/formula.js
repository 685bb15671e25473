// Typeset formulas, each of which can be copied as plain text.

import { byId, button, folded, html, shortened } from "./dom.js";

/** KaTeX takes about a millisecond for each hundred characters. */
const MAX_TYPESET = 3000;
/** A bracket with no more characters of LaTeX stays on one line. */
const SHORT_BRACKET = 44;
/** Formulas of this length on average share their lines. */
const SHORT_FORMULA = 44;
let toastTimer = 0;

/** KaTeX never breaks a line between `\left` and `\right`. @param {string} tex @returns {string} */
function breakable(tex) {
  const keepIfShort = (/** @type {string} */ bracket, /** @type {string} */ inside) =>
    inside.length > SHORT_BRACKET ? bracket : `\\allowbreak{(${inside})}`;
  return tex
    .replace(/\\left\(([^()]*)\\right\)/g, keepIfShort)
    .replace(/\\(?:left|right)([()])/g, "$1")
    .replaceAll(", ", ",\\allowbreak ");
}

/** @param {string} tex @returns {HTMLElement} */
function math(tex) {
  const element = html("span");
  katex.render(breakable(tex), element, { throwOnError: false });
  return element;
}

/** @param {string} text @returns {Promise<boolean>} Whether the browser allowed it. */
export async function toClipboard(text) {
  // The clipboard's interface is kept from pages that are neither local nor encrypted.
  if (navigator.clipboard)
    return navigator.clipboard.writeText(text).then(
      () => true,
      () => false,
    );
  const copy = (/** @type {ClipboardEvent} */ event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  addEventListener("copy", copy);
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", copy);
  return isCopied;
}

/** @param {string} text */
export async function copy(text) {
  const toast = byId("toast");
  const isCopied = await toClipboard(text);
  toast.textContent = isCopied ? `Copied ${text.slice(0, 200)}` : "The browser does not allow copying.";
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => toast.replaceChildren(), 2500);
}

/** @param {Formula} formula @returns {HTMLElement} */
export function formula({ tex, plain }) {
  const click = () => copy(plain);
  if (tex.length > MAX_TYPESET)
    return html("span", {}, html("code", {}, shortened(plain)), " ", button("Copy", click));
  const keydown = (/** @type {KeyboardEvent} */ event) => {
    if (!["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    click();
  };
  // A real button would not run on from line to line.
  const behaviour = { role: "button", tabindex: 0, click, keydown };
  const names = { title: `Copy as plain text: ${plain}`, "data-plain": plain };
  return html("span", { class: "formula", ...behaviour, ...names }, math(tex));
}

/** @param {Formula[]} formulas @returns {HTMLElement} With commas between them. */
export function formulaList(formulas) {
  const length = formulas.reduce((sum, { tex }) => sum + tex.length, 0);
  const list = html("ul", {
    class: length < SHORT_FORMULA * formulas.length ? "formulas short" : "formulas",
  });
  const item = (/** @type {Formula} */ { tex, plain }, /** @type {number} */ at) => {
    const element = html("li", {}, formula({ tex, plain }));
    // Inside the last piece, the comma cannot fall on a line of its own.
    const end = element.querySelector(".katex-html > :last-child") ?? element;
    if (at + 1 < formulas.length) end.append(",");
    return element;
  };
  return html("div", { class: "list" }, list, folded(list, formulas, item));
}

/** @param {Formula[]} parts @param {string} [separator] @returns {Formula} */
export function joined(parts, separator = ", ") {
  return {
    tex: parts.map(({ tex }) => tex).join(separator),
    plain: parts.map(({ plain }) => plain).join(separator),
  };
}

/** @param {Formula[]} entries @returns {Formula} */
export function tuple(entries) {
  const { tex, plain } = joined(entries);
  return { tex: `(${tex})`, plain: `(${plain})` };
}

/** @param {string} plain Such as `-5/6`. @returns {Formula} */
export function rational(plain) {
  return { tex: plain.replace(/(\d+)\/(\d+)/, "\\frac{$1}{$2}"), plain };
}

/** @param {Term[]} terms @param {string[]} variables @returns {string} For a request. */
export function termsAsText(terms, variables) {
  const write = (/** @type {Term} */ { exponents, coefficient }) => {
    const powers = variables.flatMap((name, at) => (exponents[at] ? `${name}^${exponents[at]}` : []));
    return [`(${coefficient})`, ...powers].join("*");
  };
  return terms.map(write).join("+");
}

/** Pairs the strings of one result in two formats. @param {any} latex @param {any} text @returns {any} */
export function withPlainText(latex, text) {
  if (typeof latex === "string") return { tex: latex, plain: text };
  if (Array.isArray(latex)) return latex.map((item, at) => withPlainText(item, text[at]));
  if (latex === null || typeof latex !== "object") return latex;
  return Object.fromEntries(Object.keys(latex).map((key) => [key, withPlainText(latex[key], text[key])]));
}
