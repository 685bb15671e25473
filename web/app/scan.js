// The real points of a plane curve, as its exact roots on each line of a fine grid.
// Every branch crosses the lines of one direction or the other at least once in each step, however
// close its neighbour runs. No point is joined to another, so nothing is drawn that is not there.

import { gcd, realRoots, transposed } from "./roots.js";
import { Surds, radicandsOf, summands } from "./surds.js";

/** @typedef {{above: bigint, below: bigint}} Fraction */
/** @typedef {{centre: string[], radius: string}} Square Its numbers are fractions or decimals. */
/** @typedef {{exponents: number[], coefficient: bigint}[]} IntegerPolynomial */
/** @typedef {{exponents: number[], coefficient: import("./surds.js").Surd}[]} SurdPolynomial Exponents may repeat. */

/** @param {string} text Such as `-5/6`, `0.25` or `1.5e-7`. @returns {Fraction} */
function toFraction(text) {
  const [number, below = "1"] = text.split("/");
  const [digits, exponent = "0"] = number.split("e");
  const [whole, decimals = ""] = digits.split(".");
  const shift = Number(exponent) - decimals.length;
  const power = (/** @type {number} */ k) => 10n ** BigInt(Math.max(k, 0));
  return { above: BigInt(whole + decimals) * power(shift), below: BigInt(below) * power(-shift) };
}

/** @param {string[]} numbers @returns {{numerators: bigint[], denominator: bigint}} */
function overOneDenominator(numbers) {
  const fractions = numbers.map(toFraction);
  const denominator = fractions.reduce((lcm, { below }) => (lcm / gcd(lcm, below)) * below, 1n);
  return { numerators: fractions.map(({ above, below }) => (above * denominator) / below), denominator };
}

/** @param {Term[]} terms @param {Surds} ring @returns {SurdPolynomial} */
function withoutDenominators(terms, ring) {
  const all = terms.flatMap(({ exponents, coefficient }) =>
    summands(coefficient).map((summand) => ({ exponents, ...summand })),
  );
  const { numerators } = overOneDenominator(all.map(({ rational }) => rational));
  return all.map(({ exponents, radicands }, at) => ({
    exponents,
    coefficient: ring.multiple(numerators[at], radicands),
  }));
}

/** @param {Term[][]} equations @param {Surds} ring @returns {SurdPolynomial} One with the same real zeros. */
function oneEquation(equations, ring) {
  const integral = equations.map((terms) => withoutDenominators(terms, ring));
  const square = (/** @type {SurdPolynomial} */ f) =>
    f.flatMap((s) =>
      f.map((t) => ({
        exponents: s.exponents.map((e, axis) => e + t.exponents[axis]),
        coefficient: ring.times(s.coefficient, t.coefficient),
      })),
    );
  return integral.length === 1 ? integral[0] : integral.flatMap(square);
}

/** @param {bigint[]} p @param {bigint} start @param {bigint} length @param {bigint} denominator @returns {bigint[]} p((start + length t)/denominator), times a power of the denominator. */
function stretched(p, start, length, denominator) {
  const q = p.map((c, k) => c * denominator ** BigInt(p.length - 1 - k));
  for (let round = 1; round < q.length; round++)
    for (let k = q.length - 2; k >= round - 1; k--) q[k] += start * q[k + 1];
  return q.map((c, k) => c * length ** BigInt(k));
}

/** @param {IntegerPolynomial} f @param {Square} square @returns {bigint[][]} By powers of x and then y, in coordinates that run from 0 to 1. */
function onUnitSquare(f, { centre, radius }) {
  const { numerators, denominator } = overOneDenominator([...centre, radius]);
  const [x, y, r] = numerators;
  const length = (/** @type {number} */ axis) =>
    1 + f.reduce((degree, { exponents }) => Math.max(degree, exponents[axis]), 0);
  const byY = Array.from({ length: length(1) }, () => Array(length(0)).fill(0n));
  for (const { exponents, coefficient } of f) byY[exponents[1]][exponents[0]] += coefficient;
  const byX = transposed(byY.map((p) => stretched(p, x - r, 2n * r, denominator)));
  return byX.map((p) => stretched(p, y - r, 2n * r, denominator));
}

/** @param {bigint[][]} rows Each is a polynomial. @param {number} step @param {number} steps @returns {bigint[]} Their values at step/steps, times one power of `steps`. */
function valuesAt(rows, step, steps) {
  const degree = rows[0].length - 1;
  const powers = rows[0].map((_, k) => BigInt(step) ** BigInt(k) * BigInt(steps) ** BigInt(degree - k));
  return rows.map((row) => row.reduce((sum, c, k) => sum + c * powers[k], 0n));
}

/** @param {Term[][]} equations @param {Square} square @param {number} steps @returns {Generator<Point[]>} For each line, its points, from (0, 0) at the lower left to (1, 1). */
export function* scan(equations, square, steps) {
  const ring = new Surds(radicandsOf(equations.flat()));
  const f = oneEquation(equations, ring);
  const part = (/** @type {number} */ at) =>
    f.map(({ exponents, coefficient }) => ({ exponents, coefficient: coefficient[at] }));
  const byX = Array.from({ length: ring.rank }, (_, at) => onUnitSquare(part(at), square));
  const byY = byX.map(transposed);
  for (let step = 0; step <= steps; step++) {
    const roots = (/** @type {bigint[][][]} */ parts) =>
      realRoots(transposed(parts.map((rows) => valuesAt(rows, step, steps))), ring);
    yield roots(byY).map((y) => [step / steps, y]);
    yield roots(byX).map((x) => [x, step / steps]);
  }
}
