// A result in LaTeX, laid out. Long lists are folded, and typeset a part at a time.

import { colour, html, math } from "./dom.js";

const PAGE = 24;
const FACTS = {
  milnor_number: "Milnor number", tjurina_number: "Tjurina number", multiplicity: "Multiplicity", points: "Points",
  quasi_homogeneous: "Quasi-homogeneous", order: "Order", corank: "Corank", hilbert_function: "Hilbert function",
  log_canonical_threshold: "Log canonical threshold", multiplicities_by_order: "Multiplicity by order",
  complete: "Complete", total: "Total residue",
};
const FORMULAS = {
  b: "b-function", basis: "Basis", standard_basis: "Standard basis", groebner_basis: "Gröbner basis",
  cohomology_basis: "Cohomology basis", corners: "Corners", standard_monomials: "Standard monomials",
  normal_forms: "Normal forms", operator: "Operator", denominator: "Denominator", prime: "Prime", primary: "Primary ideal",
  generators: "Annihilators", class: "Class", class_operator: "Class, as an operator on δ", residue: "Residue",
  spectrum: "Spectrum", monodromy_eigenvalues: "Monodromy eigenvalues",
};

/** @template T @param {HTMLElement} list @param {T[]} items @param {(item: T, at: number) => HTMLElement} make @returns {HTMLElement} */
function folded(list, items, make) {
  let shown = 0;
  const more = html("button", { type: "button" });
  const unfold = () => {
    list.append(...items.slice(shown, shown + PAGE).map((item, at) => make(item, shown + at)));
    shown += PAGE;
    more.textContent = `Show more (${items.length - shown} left)`;
    more.hidden = shown >= items.length;
  };
  more.addEventListener("click", unfold);
  unfold();
  return html("div", { class: "scroll" }, list.closest("table") ?? list, more);
}

/** @param {string} rational @returns {string} */
function fraction(rational) {
  return rational.replace(/(\d+)\/(\d+)/, "\\frac{$1}{$2}");
}

/** @param {Json} object @param {string} field @returns {string[]} */
function texOf(object, field) {
  const times = (/** @type {Json} */ entry) => (entry.multiplicity > 1 ? `\\;(\\times ${entry.multiplicity})` : "");
  return [object[field]].flat().map((entry, at) => {
    if (field === "spectrum") return fraction(entry.value) + times(entry);
    if (field === "monodromy_eigenvalues") return (entry.turns === "0" ? "1" : `e^{2\\pi i\\cdot ${entry.turns}}`) + times(entry);
    if (field === "normal_forms") return `${entry}\\qquad\\text{(${object.members[at] ? "in" : "not in"} the ideal)}`;
    return entry;
  });
}

/** @param {Json} object @returns {HTMLElement} */
function facts(object) {
  const text = (/** @type {unknown} */ value) => (typeof value === "boolean" ? (value ? "yes" : "no") : [value].flat().slice(0, 40).join(", ").slice(0, 200));
  const present = Object.entries(FACTS).filter(([field]) => object[field] !== undefined && object[field] !== null);
  return html("dl", { class: "facts" }, ...present.map(([field, label]) => html("div", {}, html("dt", {}, label), html("dd", {}, text(object[field]) || "none"))));
}

/** @param {Json} object @returns {HTMLElement[]} */
function formulas(object) {
  return Object.entries(FORMULAS).filter(([field]) => field in object).flatMap(([field, label]) => {
    const all = texOf(object, field);
    const isShort = field !== "normal_forms" && all.reduce((sum, tex) => sum + tex.length, 0) < 36 * all.length;
    const list = html("ul", { class: isShort ? "formulas short" : "formulas" });
    return [html("h3", {}, label), all.length ? folded(list, all, (tex) => html("li", {}, math(tex))) : html("p", {}, "None.")];
  });
}

/** @param {Json} stratum @returns {HTMLElement} */
function set({ equations, excluded, dimension }) {
  const closure = equations.length ? `V(${equations.join(",\\allowbreak\\ ")})` : `\\mathbb{C}^{${dimension}}`;
  return math(excluded[0] === "1" ? closure : `${closure} \\setminus V(${excluded.join(",\\allowbreak\\ ")})`);
}

/** @param {Json[]} strata @param {boolean} areNumbered @returns {HTMLElement} */
function table(strata, areNumbered) {
  const isB = strata.some((stratum) => "b" in stratum);
  const bases = (/** @type {Json} */ stratum) => {
    const details = html("details", {}, html("summary", {}, `${stratum.multiplicity}, with bases`));
    details.addEventListener("toggle", () => details.append(...formulas(stratum)), { once: true });
    return areNumbered ? details : String(stratum.multiplicity);
  };
  const row = (/** @type {Json} */ stratum, /** @type {number} */ at) => {
    const answer = isB ? math(stratum.b) : stratum.isolated ? bases(stratum) : "not isolated";
    const cells = [set(stratum), String(stratum.dimension), answer].map((cell) => html("td", {}, cell));
    return html("tr", {}, areNumbered && html("td", { class: colour(at) }, html("b", {}, `S${at + 1}`)), ...cells);
  };
  const headings = [...(areNumbered ? ["Stratum"] : []), "Set", "Dim.", isB ? "Local b-function" : "Multiplicity"];
  const body = html("tbody");
  html("table", {}, html("thead", {}, html("tr", {}, ...headings.map((heading) => html("th", { scope: "col" }, heading)))), body);
  return folded(body, strata, row);
}

/** @param {Json} result @returns {HTMLElement[]} */
export function layOut(result) {
  const shown = [facts(result.global ?? result), ...formulas(result.global ?? result)];
  for (const [usual, name] of Object.entries(result.symbols ?? {})) shown.push(html("p", { class: "hint" }, `${name} stands for ${usual}, which is a variable's name.`));
  if (result.strata) shown.push(html("h3", {}, "Strata"), table(result.strata, true));
  if (result.by_multiplicity) shown.push(html("h3", {}, "By multiplicity"), table(result.by_multiplicity, false));
  if (result.components) {
    const component = (/** @type {Json} */ part, /** @type {number} */ at) => html("section", {}, html("h3", { class: colour(at) }, `Component ${at + 1}`), facts(part), ...formulas(part));
    shown.push(result.components.length ? folded(html("div"), result.components, component) : html("p", {}, "There are no common zeros."));
  }
  return shown;
}
