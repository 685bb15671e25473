// An affine hypersurface: the one that was given, or a chart of a projective one.

import { isPlaneCurve, planeCurve, whyNotDrawn } from "./curve.js";
import { termsAsText } from "./formula.js";
import { realSingularPoints } from "./marks.js";

export class Chart {
  /** @param {Term[] | undefined} terms @param {Json} request @param {number} [unit] In projective space, the variable that is 1 here. */
  constructor(terms, request, unit) {
    this.terms = terms;
    this.request = request;
    this.unit = unit;
  }

  /** Takes this for the cone over a projective hypersurface. @param {number} unit @returns {Chart} */
  dehomogenised(unit) {
    const variables = this.request.variables.toSpliced(unit, 1);
    const terms = this.terms?.map((term) => ({ ...term, exponents: term.exponents.toSpliced(unit, 1) }));
    return new Chart(terms, { ...this.request, variables, f: terms && termsAsText(terms, variables) }, unit);
  }

  /** @param {string[]} point Projective coordinates must have 1 for the unit. @returns {string[]} */
  affine(point) {
    return point.filter((_, axis) => axis !== this.unit);
  }

  /** @returns {boolean} */
  isSingularAtOrigin() {
    return Boolean(this.terms?.every(({ exponents }) => exponents.reduce((sum, e) => sum + e, 0) > 1));
  }

  /** @param {Json} result Of `singularities`. @returns {import("./marks.js").RealPoint[]} Those that lie on the chart. */
  realSingularPoints(result) {
    const { unit } = this;
    if (unit === undefined) return realSingularPoints(result);
    return realSingularPoints(result)
      .filter(({ coordinates }) => coordinates[unit] !== "0")
      .map(({ coordinates, type }) => {
        const scaled = coordinates.map((entry) => String(Number(entry) / Number(coordinates[unit])));
        return { coordinates: this.affine(scaled), type };
      });
  }

  /** @param {Parameters<typeof planeCurve>[1]} marks @param {string[]} [centre] By default it shows all the marks. @returns {Child} For a plane curve, its picture or why it has none. */
  picture(marks, centre) {
    if (!isPlaneCurve(this.request)) return null;
    const curve = { terms: this.terms ?? [], variables: this.request.variables };
    return whyNotDrawn(this.terms) ?? planeCurve(curve, marks, centre && { centre, radius: "1" });
  }
}
