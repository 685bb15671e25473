// A result, laid out by the roles of its fields. Each of its strings is a `Formula`.

import { button, colour, folded, html, shortened } from "./dom.js";
import { copy, formula, formulaList, joined, rational, tuple } from "./formula.js";

/** @typedef {(field: ResultField, value: any) => Child[]} Display */

/** Roles whose values need little room in a table. */
const NARROW = ["count", "truth", "rational"];
/** The letters that papers use. @type {Record<string, string>} */
const LETTERS = { milnor_number: "μ", tjurina_number: "τ", delta: "δ", mu_star: "μ*", branches: "r" };

/** @param {number | boolean | Formula} value @returns {string} */
function word(value) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "number" ? String(value) : value.plain;
}

/** @param {string} text @returns {HTMLElement} With the indices of Arnold's types lowered, as in `6 A2`. */
export function withTypes(text) {
  const piece = (/** @type {string} */ piece, /** @type {number} */ at) =>
    [piece, piece, piece && html("sup", {}, piece), html("sub", {}, piece)][at % 4];
  return html("span", {}, ...text.split(/\b([A-Z])(#?)(\d+(?:,\d+)*)/).map(piece));
}

/** @type {Display} */
function fact({ name, label, role }, value) {
  const text = [value].flat().map(word).join(", ") || "none";
  const letter = name in LETTERS && html("var", {}, ` ${LETTERS[name]}`);
  const shown = role === "word" ? withTypes(text) : shortened(text);
  return [html("div", {}, html("dt", {}, label, letter), html("dd", {}, shown))];
}

/** @param {string} label @param {Formula[]} all @returns {HTMLElement} */
export function row(label, all) {
  const copyAll = all.length > 1 && button("Copy", () => copy(joined(all).plain));
  if (copyAll) copyAll.ariaLabel = `Copy the list: ${label}`;
  const content = all.length ? formulaList(all) : "none";
  return html("dl", { class: "row" }, html("dt", {}, label, " ", copyAll), html("dd", {}, content));
}

/** @type {Display} */
function formulas({ label }, value) {
  return [row(label, [value].flat())];
}

/** @param {Formula} number @param {number} count @returns {Formula} Plain text has it so many times. */
function repeated({ tex, plain }, count) {
  return {
    tex: count > 1 ? `${tex}\\,{\\scriptstyle(\\times ${count})}` : tex,
    plain: Array(count).fill(plain).join(", "),
  };
}

/** @param {(rational: string) => Formula} write @returns {Display} */
function withMultiplicities(write) {
  const entry = (/** @type {Json} */ item) =>
    repeated(write(Object.values(item)[0].plain), item.multiplicity);
  return (field, value) => formulas(field, value.map(entry));
}

/** @param {Json} pair @returns {Formula} */
function spectralPair({ value, weight, multiplicity }) {
  return repeated(tuple([rational(value.plain), rational(String(weight))]), multiplicity);
}

/** @param {Json} block @returns {Formula} */
function jordanBlock({ turns, size, count }) {
  const { tex, plain } = eigenvalue(turns.plain);
  return repeated({ tex: `J_{${size}}(${tex})`, plain: `J${size}(${plain})` }, count);
}

/** @param {string} turns @returns {Formula} */
function eigenvalue(turns) {
  if (["0", "1/2"].includes(turns)) return rational(turns === "0" ? "1" : "-1");
  return { tex: `e^{2\\pi i\\cdot ${turns}}`, plain: `exp(2*pi*i*${turns})` };
}

/** @type {Display} */
function symbols(_, replacements) {
  return Object.entries(replacements).map(([usual, { plain }]) =>
    html("p", { class: "hint" }, `${plain} stands for ${usual}, which is a variable's name.`),
  );
}

/** @type {Display} */
function parts(field, value) {
  if (!value.length) return [row(field.label, [])];
  const wide = field.fields.filter(({ role }) => !NARROW.includes(role));
  if (wide.length === 1 || wide.some(({ role }) => role === "equations"))
    return [html("h3", {}, field.label), tableOfParts(field, value)];
  const section = (/** @type {Json} */ part, /** @type {number} */ at) =>
    html("section", {}, html("h3", {}, `${field.each} ${at + 1}`), ...layOut(field.fields, part));
  const list = html("div", { class: "sections" });
  return [list, folded(list, value, section)];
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
  rational: (field, value) => formulas(field, rational(value.plain)),
  rationals: withMultiplicities(rational),
  eigenvalues: withMultiplicities(eigenvalue),
  spectral_pairs: (field, value) => formulas(field, value.map(spectralPair)),
  jordan_blocks: (field, value) => formulas(field, value.map(jordanBlock)),
  polynomial: formulas,
  polynomials: formulas,
  polynomial_in_t: formulas,
  polynomials_in_t: (field, value) => formulas(field, tuple(value)),
  decimals: (field, value) => formulas(field, value.map(tuple)),
  series: formulas,
  b_function: formulas,
  polynomials_in_s: formulas,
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
export function disclosure(summary, content) {
  const details = html("details", {}, html("summary", {}, summary));
  details.addEventListener("toggle", () => details.append(html("div", {}, ...content())), { once: true });
  return details;
}

/** @param {ResultField[]} fields @param {Json} object @returns {Child[]} The facts first. */
function show(fields, object) {
  const display = (/** @type {ResultField} */ field) => DISPLAYS[field.role](field, object[field.name]);
  const facts = fields.filter(({ role }) => DISPLAYS[role] === fact);
  const others = fields.filter((field) => !facts.includes(field));
  facts.sort((a, b) => Number(b.role === "word") - Number(a.role === "word"));
  const tiles = facts.length > 0 && html("dl", { class: "facts" }, ...facts.flatMap(display));
  return [tiles, ...others.flatMap(display)];
}

/** @param {ResultField[]} fields @returns {string} */
function labelsOf(fields) {
  return fields.map(({ label }) => label).join(", ");
}

/** @param {ResultField[]} fields @param {Json} object @returns {Child[]} */
export function layOut(fields, object) {
  const main = present(fields, object).filter(({ prominence }) => prominence === "main");
  const extra = present(fields, object).filter(({ prominence }) => prominence === "extra");
  return [...show(main, object), extra.length > 0 && disclosure(labelsOf(extra), () => show(extra, object))];
}

/** @param {Formula[]} polynomials @returns {Formula} */
export function zerosOf(polynomials) {
  const { tex, plain } = tuple(polynomials);
  return { tex: `V${tex}`, plain: `V${plain}` };
}

/** @param {Json} stratum @returns {HTMLElement} */
function set({ equations, excluded, dimension }) {
  const space = { tex: `\\mathbb{C}^{${dimension}}`, plain: "all points" };
  const [closure, removed] = [equations.length ? zerosOf(equations) : space, zerosOf(excluded)];
  if (removed.plain === "V(1)") return formula(closure);
  return formula({
    tex: `${closure.tex} \\setminus ${removed.tex}`,
    plain: `${closure.plain} minus ${removed.plain}`,
  });
}

/** On a narrow screen each cell takes a line, under its heading. @template T @param {string[]} headings @param {T[]} items @param {(item: T, at: number) => {name: Child, cells: Child[], below?: Child}} describe @returns {HTMLElement} */
export function table(headings, items, describe) {
  const group = (/** @type {T} */ item, /** @type {number} */ at) => {
    const { name, cells, below } = describe(item, at);
    const data = cells.map((cell, column) =>
      html("td", { "data-label": headings[column + 1] }, html("div", {}, cell)),
    );
    return html(
      "tbody",
      {},
      html("tr", {}, html("th", { scope: "row" }, name), ...data),
      below && html("tr", { class: "below" }, html("td", { colspan: headings.length }, below)),
    );
  };
  const head = html("tr", {}, ...headings.map((heading) => html("th", { scope: "col" }, heading)));
  const element = html("table", {}, html("thead", {}, head));
  return html("div", { class: "scroll" }, element, folded(element, items, group));
}

/** @param {ResultField} field @param {Json} part @returns {Child} */
function cell({ name, role }, part) {
  const value = part[name] ?? null;
  if (value === null) return role === "b_function" ? "none, as the member is zero" : "–";
  if (role === "equations") return set(part);
  if (role === "rational") return formula(rational(value.plain));
  if (NARROW.includes(role)) return word(value);
  return Array.isArray(value) ? formulaList(value) : formula(value);
}

/** The set and what is narrow get columns, and so do formulas if they are the only ones. The rest opens below. @param {ResultField} field @param {Json[]} parts @returns {HTMLElement} */
function tableOfParts(field, parts) {
  const hasColumn = (/** @type {ResultField} */ { role }) =>
    [...NARROW, "equations", "b_function"].includes(role);
  const main = field.fields.filter(({ prominence, role }) => prominence === "main" && role !== "excluded");
  const others = main.filter((field) => !hasColumn(field));
  const isAlone = others.length === 1 && DISPLAYS[others[0].role] === formulas;
  const columns = main.filter((field) => hasColumn(field) || isAlone);
  return table([field.each ?? field.label, ...columns.map(({ label }) => label)], parts, (part, at) => {
    const rest = present(main, part).filter((field) => !columns.includes(field));
    return {
      name: html("span", { class: colour(at) }, `${field.each?.[0]}${at + 1}`),
      cells: columns.map((column) => cell(column, part)),
      below: rest.length > 0 && disclosure(labelsOf(rest), () => show(rest, part)),
    };
  });
}
