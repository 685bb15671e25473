// A result in LaTeX, laid out by the roles of its fields.

import { colour, folded, html, math, shortened } from "./dom.js";

/** @typedef {(field: ResultField, value: any) => Child[]} Display */

/** Formulas of this length on average share their lines. */
const SHORT_FORMULA = 36;

/** @param {number | boolean | string} value @returns {string} */
function word(value) {
  if (typeof value !== "boolean") return String(value);
  return value ? "yes" : "no";
}

/** @type {Display} */
function fact({ label }, value) {
  const text = [value].flat().map(word).join(", ") || "none";
  return [html("div", {}, html("dt", {}, label), html("dd", {}, shortened(text)))];
}

/** @type {Display} */
function formulas({ label }, value) {
  /** @type {string[]} */
  const all = [value].flat();
  const isShort = all.reduce((sum, tex) => sum + tex.length, 0) < SHORT_FORMULA * all.length;
  const list = html("ul", { class: isShort ? "formulas short" : "formulas" });
  return [
    html("h3", {}, label),
    all.length ? folded(list, all, (tex) => html("li", {}, math(tex))) : html("p", {}, "None."),
  ];
}

/** @param {(rational: string) => string} toTex @returns {Display} */
function withMultiplicities(toTex) {
  return counted((item) => toTex(Object.values(item)[0]), "multiplicity");
}

/** @param {(item: Json) => string} toTex @param {string} counter @returns {Display} */
function counted(toTex, counter) {
  const entry = (/** @type {Json} */ item) =>
    toTex(item) + (item[counter] > 1 ? `\\;(\\times ${item[counter]})` : "");
  return (field, value) => formulas(field, value.map(entry));
}

/** @param {string[]} entries @returns {string} */
function tuple(entries) {
  return `(${entries.join(",\\allowbreak\\ ")})`;
}

/** @param {string} rational @returns {string} */
function fraction(rational) {
  return rational.replace(/(\d+)\/(\d+)/, "\\frac{$1}{$2}");
}

/** @param {string} turns @returns {string} */
function eigenvalue(turns) {
  return { 0: "1", "1/2": "-1" }[turns] ?? `e^{2\\pi i\\cdot ${turns}}`;
}

/** @type {Display} */
function symbols(_, replacements) {
  return Object.entries(replacements).map(([usual, name]) =>
    html("p", { class: "hint" }, `${name} stands for ${usual}, which is a variable's name.`),
  );
}

/** @type {Display} */
function parts(field, value) {
  if (!value.length) return [html("h3", {}, field.label), html("p", {}, "None.")];
  if (field.fields.some(({ role }) => role === "equations"))
    return [html("h3", {}, field.label), tableOfSets(field, value)];
  const section = (/** @type {Json} */ part, /** @type {number} */ at) =>
    html(
      "section",
      {},
      html("h3", { class: colour(at) }, `${field.each} ${at + 1}`),
      ...layOut(field.fields, part),
    );
  return [folded(html("div"), value, section)];
}

/** For roles that the table of sets, the pictures or the heading show. @type {Display} */
const elsewhere = () => [];

/** @type {Record<ResultField["role"], Display>} */
const DISPLAYS = {
  count: fact,
  counts: fact,
  truth: fact,
  truths: fact,
  word: fact,
  rational: fact,
  rationals: withMultiplicities(fraction),
  eigenvalues: withMultiplicities(eigenvalue),
  spectral_pairs: counted(({ value, weight }) => `(${fraction(value)}, ${weight})`, "multiplicity"),
  jordan_blocks: counted(({ turns, size }) => `J_{${size}}(${eigenvalue(turns)})`, "count"),
  polynomial: formulas,
  polynomials: formulas,
  polynomial_in_t: formulas,
  polynomials_in_t: (field, value) => formulas(field, tuple(value)),
  decimals: (field, value) => formulas(field, value.map(tuple)),
  series: formulas,
  b_function: formulas,
  operator: formulas,
  operators: formulas,
  symbols,
  part: (field, value) => [html("h3", {}, field.label), ...layOut(field.fields, value)],
  parts,
  equations: elsewhere,
  excluded: elsewhere,
  places: elsewhere,
  verification: elsewhere,
};

/** @param {ResultField[]} fields @param {Json} object @returns {ResultField[]} */
function present(fields, object) {
  return fields.filter(({ name, role }) => DISPLAYS[role] !== elsewhere && (object[name] ?? null) !== null);
}

/** Typesets its content when it is first opened. @param {string} summary @param {() => Child[]} content @returns {HTMLElement} */
function disclosure(summary, content) {
  const details = html("details", {}, html("summary", {}, summary));
  details.addEventListener("toggle", () => details.append(html("div", {}, ...content())), { once: true });
  return details;
}

/** @param {ResultField[]} fields @param {Json} object @returns {Child[]} The facts first. */
function show(fields, object) {
  const display = (/** @type {ResultField} */ field) => DISPLAYS[field.role](field, object[field.name]);
  const facts = fields.filter(({ role }) => DISPLAYS[role] === fact);
  const others = fields.filter((field) => !facts.includes(field));
  return [html("dl", { class: "facts" }, ...facts.flatMap(display)), ...others.flatMap(display)];
}

/** @param {ResultField[]} fields @param {Json} object @returns {Child[]} */
export function layOut(fields, object) {
  const main = present(fields, object).filter(({ prominence }) => prominence === "main");
  const extra = present(fields, object).filter(({ prominence }) => prominence === "extra");
  return [
    ...show(main, object),
    extra.length > 0 && disclosure(extra.map(({ label }) => label).join(", "), () => show(extra, object)),
  ];
}

/** @param {Json} stratum @returns {HTMLElement} */
function set({ equations, excluded, dimension }) {
  const zeros = (/** @type {string[]} */ polynomials) => `V(${polynomials.join(",\\allowbreak\\ ")})`;
  const closure = equations.length ? zeros(equations) : `\\mathbb{C}^{${dimension}}`;
  return math(excluded[0] === "1" ? closure : `${closure} \\setminus ${zeros(excluded)}`);
}

/** What is short gets a column, and the rest opens below its set. @param {ResultField} field @param {Json[]} sets @returns {HTMLElement} */
function tableOfSets(field, sets) {
  const columns = field.fields.filter(({ role }) => ["count", "truth", "b_function"].includes(role));
  const cell = (/** @type {ResultField} */ { name, role }, /** @type {Json} */ part) =>
    role === "b_function" ? math(part[name]) : word(part[name] ?? "–");
  const row = (/** @type {Json} */ part, /** @type {number} */ at) => {
    const rest = present(field.fields, part).filter((field) => !columns.includes(field));
    const number = html("th", { scope: "row", class: colour(at) }, `${field.each?.[0]}${at + 1}`);
    const more = rest.length > 0 && disclosure("Details", () => show(rest, part));
    return html(
      "tr",
      {},
      number,
      html("td", {}, set(part), more),
      ...columns.map((column) => html("td", {}, cell(column, part))),
    );
  };
  const headings = [field.each, "Set", ...columns.map(({ label }) => label)];
  const body = html("tbody");
  html(
    "table",
    {},
    html("thead", {}, html("tr", {}, ...headings.map((heading) => html("th", { scope: "col" }, heading)))),
    body,
  );
  return folded(body, sets, row);
}
