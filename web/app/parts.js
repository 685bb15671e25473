// The parts of the entry on a polynomial. Each shows some of one job's answer, and names its conventions.

import { linkTo, toQuestion } from "./address.js";
import { Problem } from "./api.js";
import { numberLines, unitCircle } from "./diagrams.js";
import { button, html } from "./dom.js";
import { formula, formulaList, joined, rational, tuple } from "./formula.js";
import { verificationBadge, watch } from "./inquiry.js";
import { kindNamed } from "./kinds.js";
import { showFailure } from "./question.js";
import { disclosure, layOut, row, table, withTypes, zerosOf } from "./result.js";

/** @typedef {import("./inquiry.js").Inquiry} Inquiry */
/** @typedef {(kind: string, request: Json) => Inquiry} Ask */

const CONVENTIONS = {
  "Singular points":
    "These are the singular points of f = 0 over the complex numbers, with conjugate ones listed together. A type is Arnold's, up to adding squares. A locus has that of a transversal slice at its generic point.",
  Invariants:
    "μ and τ are the colengths of the Jacobian ideal in the local ring, without f and with it. The type and the modality are Arnold's, over the complex numbers, up to modality 2. Branches are complex ones.",
  "Number field":
    "One number generates the field of the coefficients together with the point's coordinates. The jobs below write the polynomial and the point in terms of it.",
  Spectrum:
    "In n variables the spectrum lies between −1 and n − 1, as in Singular, and is symmetric about n/2 − 1. Add 1 to each number for Saito's convention.",
  Monodromy:
    "It acts on the Milnor fibre's reduced middle cohomology. A spectral number α gives the eigenvalue exp(2πiα), and Φₖ is the k-th cyclotomic polynomial.",
  "b-function":
    "b(s) is the monic polynomial of least degree with P f^(s+1) = b(s) fˢ for an operator P, which at a point may have poles elsewhere. The factor s + 1 is included.",
  "Jumping numbers":
    "These are the c between 0 and 1 at which the multiplier ideal of c·f drops. The first is the log canonical threshold. Where f vanishes, 1 is one too, and they repeat with period 1.",
  Strata:
    "The local b-function is constant on each stratum, over the complex numbers. The strata are disjoint, and cover the space.",
};
/** Labels that would repeat their part's title. @type {Record<string, string>} */
const UNDER_TITLE = {
  spectrum: "Spectral numbers",
  monodromy_eigenvalues: "Eigenvalues",
  b: "b(s)",
  strata: "By local b-function",
};
const EIGENVALUES = "monodromy_eigenvalues";
const MONODROMY = [EIGENVALUES, "jordan_blocks"];

/** @param {Inquiry} inquiry It has not succeeded. @param {Question} question @returns {HTMLElement} */
function excuse(inquiry, question) {
  const code = inquiry.error instanceof Problem && inquiry.error.details.code;
  const again = (/** @type {string} */ words, /** @type {string} */ label) =>
    html(
      "p",
      { class: "hint" },
      words,
      " ",
      button(label, () => inquiry.restart()),
    );
  if (inquiry.status === "cancelled") return again("Cancelled.", "Start again");
  if (code === "time_limit") return again("It was not found in the time allowed.", "Allow more time");
  if (code === "not_isolated")
    return html("p", { class: "hint" }, "This needs an isolated singularity, and this one is not.");
  if (inquiry.status === "succeeded")
    return html("p", { class: "hint" }, "It is too large to show here; its job offers a download.");
  return showFailure(inquiry.error, question);
}

/** @param {keyof typeof CONVENTIONS} title @param {Inquiry} inquiry @param {(answer: Answer) => Child[]} show @param {Child} [picture] It needs no answer. @returns {HTMLElement} */
function part(title, inquiry, show, picture) {
  const question = toQuestion(inquiry.kind, inquiry.request);
  const sentence = html("p", { class: "note", hidden: true }, CONVENTIONS[title]);
  const conventions = button("Conventions", () => {
    sentence.hidden = !sentence.hidden;
    conventions.ariaExpanded = String(!sentence.hidden);
  });
  Object.assign(conventions, { ariaExpanded: "false", className: "link" });
  const job = html("a", {}, "Its job");
  const badge = html("span");
  const body = watch(inquiry, () => (inquiry.answer ? show(inquiry.answer) : [excuse(inquiry, question)]));
  const element = html(
    "section",
    { class: "part", "data-part": title },
    html("div", { class: "margin" }, html("h4", {}, title), html("div", {}, conventions, job, badge)),
    html("div", {}, sentence, beside([body], [picture])),
  );
  inquiry.listen(() => {
    job.setAttribute("href", linkTo({ question, job: inquiry.job?.id }));
    badge.replaceChildren(inquiry.answer ? verificationBadge(inquiry.answer) : "");
    element.dataset.status = inquiry.status;
  });
  return element;
}

/** @param {Child[]} text @param {Child[]} pictures @returns {HTMLElement} */
function beside(text, pictures) {
  return html("div", { class: "beside" }, html("div", {}, ...text), ...pictures);
}

/** @param {string} kind @param {Json} shown @param {(name: string) => boolean} isWanted @returns {Child[]} */
function some(kind, shown, isWanted) {
  const fields = kindNamed(kind).result.filter(({ name }) => isWanted(name));
  return layOut(
    fields.map((field) => ({ ...field, label: UNDER_TITLE[field.name] ?? field.label })),
    shown,
  );
}

/** @param {Json} orbit @param {boolean} isProjective @returns {Child[]} */
export function place({ coordinates, minimal_polynomial: equation }, isProjective) {
  const point = formula(tuple(isProjective ? [joined(coordinates, " : ")] : coordinates));
  return equation ? [point, " where ", formula(joined([equation, rational("0")], " = "))] : [point];
}

/** @param {Json[]} orbits @param {boolean} isProjective @returns {Child} */
function tableOfPoints(orbits, isProjective) {
  const describe = (/** @type {Json} */ orbit) => {
    const decimals = orbit.count > 1 && formulaList(orbit.approximations.map(tuple));
    const where = html("div", {}, ...place(orbit, isProjective), html("div", { class: "hint" }, decimals));
    const numbers = [orbit.count, orbit.milnor_number, orbit.tjurina_number].map(String);
    return { name: withTypes(orbit.type?.plain ?? "unnamed"), cells: [where, ...numbers] };
  };
  return orbits.length > 0 && table(["Type", "Point", "Count", "μ", "τ"], orbits, describe);
}

/** @param {Json[]} loci @returns {Child} */
function tableOfLoci(loci) {
  const describe = (/** @type {Json} */ { transversal_type, prime, dimension }) => ({
    name: withTypes(transversal_type?.plain ?? "unnamed"),
    cells: [formula(zerosOf(prime)), String(dimension)],
  });
  return loci.length > 0 && table(["Transversally", "Locus", "Dimension"], loci, describe);
}

/** @param {Inquiry} inquiry @param {(result: Json) => Child} draw @returns {HTMLElement} */
export function singularPoints(inquiry, draw) {
  return part("Singular points", inquiry, ({ shown, plain }) => [
    html("p", { class: "summary" }, withTypes(plain.summary)),
    tableOfPoints(shown.points, inquiry.request.projective),
    tableOfLoci(shown.loci),
    ...some("singularities", shown, (name) => ["embedding", "symbols"].includes(name)),
    html("div", { class: "figures" }, draw(plain)),
  ]);
}

/** @param {Inquiry} inquiry @param {(answer: Answer) => Json} find @param {Child} picture @returns {HTMLElement} */
export function invariants(inquiry, find, picture) {
  return part("Invariants", inquiry, (answer) => some("invariants", find(answer), () => true), picture);
}

/** The monodromy is defined over Z, so all primitive roots of one order have one multiplicity. @param {{turns: string, multiplicity: number}[]} eigenvalues @returns {Formula} */
function characteristicPolynomial(eigenvalues) {
  const powers = new Map(
    eigenvalues.map(({ turns, multiplicity }) => [Number(turns.split("/")[1] ?? 1), multiplicity]),
  );
  const factors = [...powers]
    .sort(([a], [b]) => a - b)
    .map(([order, power]) => ({
      tex: `\\Phi_{${order}}${power > 1 ? `^{${power}}` : ""}\\allowbreak`,
      plain: `Phi_${order}${power > 1 ? `^${power}` : ""}`,
    }));
  return factors.length
    ? { tex: joined(factors, " ").tex, plain: joined(factors, "*").plain }
    : rational("1");
}

/** @param {Json[]} numbers @param {string} caption @returns {HTMLElement} */
function line(numbers, caption) {
  return html("div", { class: "figures" }, ...numberLines([{ label: "", numbers }], caption));
}

/** @param {Inquiry} inquiry @returns {HTMLElement} */
function bFunction(inquiry) {
  return part("b-function", inquiry, ({ shown, plain }) => [
    ...some("b-function", shown, (name) => name !== "roots"),
    line(plain.roots, "The roots, with multiplicities."),
  ]);
}

/** @param {string} kind @param {Json} request @returns {boolean} Whether the kind has every field of it. */
function takes(kind, request) {
  const names = kindNamed(kind).request.map(({ name }) => name);
  return Object.keys(request).every((name) => request[name] === undefined || names.includes(name));
}

/** @param {Inquiry} inquiry @returns {HTMLElement} */
function jumpingNumbers(inquiry) {
  return part("Jumping numbers", inquiry, ({ shown, plain }) => [
    row(
      "Below 1",
      plain.jumps.map((/** @type {Json} */ { value }) => rational(value)),
    ),
    plain.jumps.length > 0 &&
      disclosure("The multiplier ideals", () => some(inquiry.kind, shown, (name) => name === "jumps")),
  ]);
}

/**
 * At an isolated singularity, the jumping numbers below 1 are the α + 1 for the spectral numbers α < 0:
 * Budur, "On Hodge spectrum and multiplier ideals".
 * @param {Inquiry} spectrum @param {Inquiry} [invariants] Tells whether f vanishes at the point, if that is in doubt.
 * @returns {HTMLElement}
 */
function jumpingNumbersFrom(spectrum, invariants) {
  const plusOne = (/** @type {string} */ value) => {
    const [above, below] = value.split("/").map(BigInt);
    return rational(`${above + below}/${below}`);
  };
  return part("Jumping numbers", spectrum, ({ plain }) => {
    const values = /** @type {Json[]} */ (plain.spectrum).map(({ value }) => value);
    const jumps = values.filter((value) => value.startsWith("-")).map(plusOne);
    if (!invariants) return [row("Below 1", jumps)];
    // Where f is a unit nothing jumps, and the spectrum is that of f − f(p).
    const ending = () =>
      invariants.answer
        ? row("Below 1", invariants.answer.plain.order > 0 ? jumps : [])
        : excuse(invariants, toQuestion(invariants.kind, invariants.request));
    return [watch(invariants, () => [ending()])];
  });
}

/** @param {Json} request With a point. @param {Ask} ask @param {Inquiry} [invariants] Unless f is known to vanish there. @returns {HTMLElement[]} */
export function atPoint(request, ask, invariants) {
  const spectrum = ask("spectrum", request);
  const numbers = part("Spectrum", spectrum, ({ shown, plain }) => [
    ...some("spectrum", shown, (name) => name === "spectrum"),
    line(plain.spectrum, "The spectrum, with multiplicities."),
    disclosure("Spectral pairs, Tjurina spectrum and more", () =>
      some("spectrum", shown, (name) => ![...MONODROMY, "milnor_number", "spectrum"].includes(name)),
    ),
  ]);
  const monodromy = part("Monodromy", spectrum, ({ shown, plain }) => {
    const polynomial = row("Characteristic polynomial", [
      characteristicPolynomial(plain.monodromy_eigenvalues),
    ]);
    // Where all blocks have size 1, they only repeat the eigenvalues.
    const isDiagonal = plain.jordan_blocks?.every((/** @type {Json} */ { size }) => size === 1);
    const text = [
      polynomial,
      ...some("spectrum", shown, (name) => (isDiagonal ? name === EIGENVALUES : MONODROMY.includes(name))),
      isDiagonal && html("p", { class: "hint" }, "It is diagonalisable, and so of finite order."),
    ];
    return [beside(text, unitCircle(plain.monodromy_eigenvalues))];
  });
  const b = bFunction(ask("b-function", request));
  const jumps = takes("multiplier-ideals", request)
    ? jumpingNumbers(ask("multiplier-ideals", request))
    : jumpingNumbersFrom(spectrum, invariants);
  return [numbers, monodromy, b, jumps];
}

/** Finds one generator of the point's field, and is then followed by the parts at that point. @param {import("./tower.js").Tower} tower @param {Ask} ask @returns {HTMLElement} */
export function inTower(tower, ask, attempt = 1) {
  const elimination = ask("groebner-basis", tower.elimination(attempt));
  const element = part("Number field", elimination, ({ shown }) => [
    row("Generated by a root of", [shown.basis[0]]),
  ]);
  elimination.listen(() => {
    if (!elimination.answer) return;
    const request = tower.flattened(elimination.answer.plain.basis);
    if (request) element.after(...atPoint(request, ask));
    else element.replaceWith(inTower(tower, ask, attempt + 1));
  });
  return element;
}

/** @param {string} what @returns {HTMLElement} */
function needsRationals(what) {
  return html("p", { class: "hint" }, `${what} are found only for rational coefficients.`);
}

/** @param {Json} request @param {Ask} ask @returns {Child[]} */
export function everywhere(request, ask) {
  return [
    bFunction(ask("b-function", request)),
    takes("multiplier-ideals", request)
      ? jumpingNumbers(ask("multiplier-ideals", request))
      : needsRationals("Jumping numbers on the whole space"),
  ];
}

/** They show the special points of a singular locus. @param {Json} request @param {Ask} ask @returns {HTMLElement[]} */
export function strata(request, ask) {
  const kind = "b-function-stratification";
  if (!takes(kind, request)) return [needsRationals("The strata of the b-function")];
  return [part("Strata", ask(kind, request), ({ shown }) => some(kind, shown, (name) => name !== "global"))];
}
