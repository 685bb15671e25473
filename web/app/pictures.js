// Which pictures go with a result.

import { Chart } from "./chart.js";
import { isPlaneCurve, realCentre } from "./curve.js";
import { closureDiagram, numberLines, unitCircle } from "./diagrams.js";
import { movingRoots } from "./families.js";
import { hyperplanes } from "./hyperplanes.js";
import { realSingularPoints, singularPointsOf } from "./marks.js";
import { nestedStaircases, spectralPairs } from "./multiplier.js";
import { realStrata } from "./real.js";
import { staircases } from "./staircase.js";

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

/** @param {string} kind @param {Json} result @param {Preview} understood @param {AbortSignal} signal @returns {Child} */
function curve(kind, result, understood, signal) {
  const input = /** @type {Json} */ (understood.input);
  if (!isPlaneCurve(input) || input.projective) return null;
  const chart = new Chart(/** @type {Term[] | undefined} */ (understood.polynomials[0]?.terms), input);
  if (kind === "singularities") return chart.picture(realSingularPoints(result));
  const centre = realCentre(input.point ?? ["0", "0"]);
  return centre && chart.picture(singularPointsOf(input, signal), centre);
}

/** @param {string} kind @param {Json} result In the `terms` format. @param {Preview} understood @param {AbortSignal} signal @returns {Child[]} */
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
    ...(input.parameters ? realStrata(strata, input.parameters, signal) : []),
    curve(kind, result, understood, signal),
  ];
}
