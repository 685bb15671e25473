// The real points of a plane curve, as its exact roots on each line of a fine grid.
// Every branch crosses the lines of one direction or the other at least once in each step, however
// close its neighbour runs. No point is joined to another, so nothing is drawn that is not there.

import { gcd, realRoots } from "./roots.js";

/** @typedef {{above: bigint, below: bigint}} Fraction */
/** @typedef {{centre: string[], radius: string}} Square Its numbers are fractions or decimals. */
/** @typedef {{exponents: number[], coefficient: bigint}[]} IntegerPolynomial */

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

/** @param {Term[][]} equations @returns {IntegerPolynomial} One with the same real zeros. */
function oneEquation(equations) {
  const integral = equations.map((terms) => {
    const { numerators } = overOneDenominator(terms.map(({ coefficient }) => coefficient));
    return terms.map(({ exponents }, at) => ({ exponents, coefficient: numerators[at] }));
  });
  const square = (/** @type {IntegerPolynomial} */ f) =>
    f.flatMap((s) =>
      f.map((t) => ({
        exponents: s.exponents.map((e, axis) => e + t.exponents[axis]),
        coefficient: s.coefficient * t.coefficient,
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

/** @param {bigint[][]} rows @returns {bigint[][]} */
function transposed(rows) {
  return rows[0].map((_, column) => rows.map((row) => row[column]));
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

/** @param {Term[][]} equations @param {Square} square @param {number} steps @returns {Generator<Point[]>} For each line, its points, from (0, 0) at the lower left to (1, 1). */
export function* scan(equations, square, steps) {
  const byX = onUnitSquare(oneEquation(equations), square);
  const byY = transposed(byX);
  for (let step = 0; step <= steps; step++) {
    const weights = (/** @type {number} */ length) =>
      Array.from({ length }, (_, k) => BigInt(step) ** BigInt(k) * BigInt(steps) ** BigInt(length - 1 - k));
    const roots = (/** @type {bigint[][]} */ rows) => {
      const powers = weights(rows[0].length);
      return realRoots(rows.map((row) => row.reduce((sum, c, k) => sum + c * powers[k], 0n)));
    };
    yield roots(byY).map((y) => [step / steps, y]);
    yield roots(byX).map((x) => [x, step / steps]);
  }
}
