// Which pictures go with a result.

import { isDrawable, planeCurve, realSingularPoints } from "./curve.js";
import { closureDiagram, numberLines, unitCircle } from "./diagrams.js";
import { movingRoots } from "./families.js";
import { hyperplanes } from "./hyperplanes.js";
import { Inquiry } from "./inquiry.js";
import { nestedStaircases, spectralPairs } from "./multiplier.js";
import { realStrata } from "./real.js";
import { staircases } from "./staircase.js";

/** A picture's singular points are looked for so long. */
const MARKING_SECONDS = 10;

/** @param {Json} result @param {Json[]} strata @returns {HTMLElement[]} */
function numbers(result, strata) {
  if (strata.some(({ roots }) => roots)) {
    const rows = strata.map(({ roots }, at) => ({ label: `S${at + 1}`, numbers: roots ?? [] }));
    return numberLines(rows, "The roots on each stratum, with multiplicities.");
  }
  const line = (/** @type {Json[] | undefined} */ numbers, /** @type {string} */ caption) =>
    numbers ? numberLines([{ label: "", numbers }], caption) : [];
  return [
    ...line(result.roots, "The roots, with multiplicities."),
    ...line(result.spectrum, "The spectrum, with multiplicities."),
    ...line(result.jumps, "The jumping numbers."),
  ];
}

/** For the marks in a picture, which stays without them if they are not found. @param {Json} input @param {AbortSignal} signal @returns {Promise<import("./curve.js").RealPoint[]>} */
export function singularPointsOf({ f, variables }, signal) {
  const inquiry = new Inquiry("singularities", { f, variables }, signal).resume(MARKING_SECONDS);
  return new Promise((resolve) =>
    inquiry.listen(() => inquiry.answer && resolve(realSingularPoints(inquiry.answer.plain))),
  );
}

/** @param {string} kind @param {Json} result @param {Preview} understood @param {AbortSignal} signal @returns {HTMLElement[]} */
function curve(kind, result, understood, signal) {
  const { f, variables, point, parameters } = /** @type {Json} */ (understood.input);
  const terms = /** @type {Term[]} */ (understood.polynomials[0]?.terms);
  if (!f || parameters || !isDrawable(terms, understood.input)) return [];
  const drawn = { terms, variables };
  if (kind === "singularities") return [planeCurve(drawn, realSingularPoints(result))];
  const marks = singularPointsOf(understood.input, signal);
  return [planeCurve(drawn, marks, { centre: point ?? ["0", "0"], radius: "1" })];
}

/** @param {string} kind @param {Json} result In the `terms` format. @param {Preview} understood @param {AbortSignal} signal @returns {HTMLElement[]} */
export function pictures(kind, result, understood, signal) {
  const input = /** @type {Json} */ (understood.input);
  const strata = /** @type {Json[]} */ (result.strata ?? []);
  return [
    ...(result.corners || result.standard_monomials ? staircases(result, input.variables) : []),
    ...(input.parameters && result.loci ? movingRoots(result) : []),
    ...numbers(result, strata),
    ...spectralPairs(result.spectral_pairs ?? []),
    ...nestedStaircases(result.jumps ?? [], input.variables),
    ...unitCircle(result.monodromy_eigenvalues ?? []),
    ...hyperplanes(result, input),
    ...closureDiagram(strata),
    ...(input.parameters ? realStrata(strata, input.parameters) : []),
    ...(input.projective ? [] : curve(kind, result, understood, signal)),
  ];
}
