// Where a polynomial has real roots between 0 and 1, in exact arithmetic.
// A polynomial is its coefficients, the constant first. They are integers, or sums of square roots.

import { plus, scaled } from "./surds.js";

/** @typedef {import("./surds.js").Surd} Surd */
/** @typedef {import("./surds.js").Surds} Surds */

/** Roots are placed to one part in 2 to this power. */
const DEPTH = 11;

/** @param {number[]} signs @returns {number} */
function signChanges(signs) {
  const strict = signs.filter(Boolean);
  return strict.filter((sign, at) => at > 0 && sign !== strict[at - 1]).length;
}

/** @template T @param {T[][]} rows @returns {T[][]} */
export function transposed(rows) {
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}

/** @param {bigint} a @param {bigint} b @returns {bigint} Not negative. */
export function gcd(a, b) {
  while (b) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** @param {Surd[]} p @returns {Surd[]} Without leading zeros. */
function trimmed(p) {
  return p.slice(0, p.findLastIndex((c) => c.some(Boolean)) + 1);
}

/** @param {bigint[]} p @returns {bigint[]} A positive multiple of its coefficients in Bernstein's basis. */
function inBernsteinBasis(p) {
  const factorials = [1n];
  for (let k = 1; k < p.length; k++) factorials.push(factorials[k - 1] * BigInt(k));
  const b = p.map((c, k) => c * factorials[k] * factorials[p.length - 1 - k]);
  for (let round = 1; round < b.length; round++) for (let k = b.length - 1; k >= round; k--) b[k] += b[k - 1];
  return b;
}

/** De Casteljau's subdivision, times a power of two. @param {bigint[]} b @returns {bigint[][]} */
function halves(b) {
  const degree = b.length - 1;
  const [sums, left, right] = [[...b], [...b], [...b]];
  for (let round = 0; round <= degree; round++) {
    const rest = degree - round;
    left[round] = sums[0] << BigInt(rest);
    right[rest] = sums[rest] << BigInt(rest);
    for (let k = 0; k < rest; k++) sums[k] += sums[k + 1];
  }
  return [left, right];
}

/** @param {Surd[]} p Not zero. @param {Surds} ring @returns {Surd[]} Its least positive multiple that leads with an integer. */
function normalised(p, ring) {
  const factor = ring.rationaliser(p[p.length - 1]);
  const multiple = p.map((c) => ring.times(c, factor));
  const content = multiple.flat().reduce(gcd, 0n);
  return multiple.map((c) => c.map((entry) => entry / content));
}

/** @param {Surd[]} p @param {Surd[]} q It leads with an integer. @param {Surds} ring @returns {Surd[]} A positive multiple of -(p mod q). */
function negatedRemainder(p, q, ring) {
  const divisor = q[q.length - 1][0] > 0n ? q : q.map((c) => scaled(c, -1n));
  const [lead] = divisor[q.length - 1];
  while (p.length >= q.length) {
    const quotient = scaled(p[p.length - 1], -1n);
    const shift = p.length - q.length;
    const stretched = p.map((c) => scaled(c, lead));
    p = trimmed(stretched.map((c, k) => (k < shift ? c : plus(c, ring.times(quotient, divisor[k - shift])))));
  }
  return p.map((c) => scaled(c, -1n));
}

/** @param {Surd[]} p @param {Surds} ring @returns {Surd[][]} */
function sturmSequence(p, ring) {
  const sequence = [p];
  let next = p.slice(1).map((c, k) => scaled(c, BigInt(k + 1)));
  while (next.length) {
    sequence.push(normalised(next, ring));
    const [dividend, divisor] = sequence.slice(-2);
    next = negatedRemainder(dividend, divisor, ring);
  }
  return sequence;
}

/** @param {Surd[][]} sequence @param {number} end Of a cell; no root. @param {Surds} ring @returns {number} */
function signChangesAt(sequence, end, ring) {
  const value = (/** @type {bigint[]} */ p) =>
    p.reduceRight((sum, c, k) => sum * BigInt(end) + (c << BigInt(DEPTH * (p.length - 1 - k))), 0n);
  return signChanges(sequence.map((p) => ring.sign(transposed(p).map(value))));
}

/**
 * Descartes's rule of signs narrows the roots down to small cells. It cannot tell a double root, or two
 * close ones, from a complex pair beside the axis; there Sturm's theorem decides.
 * @param {Surd[]} polynomial @param {Surds} ring @returns {number[]} A place in each cell that has a root; none for zero.
 */
export function realRoots(polynomial, ring) {
  const p = trimmed(polynomial);
  /** @type {Surd[][] | undefined} */
  let sequence;
  /** Subdivision is linear, so `parts` has an integer polynomial for each product of square roots. @type {(parts: bigint[][], start: number, cells: number) => number[]} */
  const search = (parts, start, cells) => {
    const signs = transposed(parts).map((c) => ring.sign(c));
    const changes = signChanges(signs);
    if (changes && cells > 1)
      return transposed(parts.map(halves)).flatMap((half, at) =>
        search(half, start + (at * cells) / 2, cells / 2),
      );
    const ends = [...(signs[0] ? [] : [start]), ...(signs[signs.length - 1] ? [] : [start + cells])];
    if (!changes || ends.length) return ends;
    if (changes % 2) return [start + 0.5];
    sequence ??= sturmSequence(p, ring);
    return signChangesAt(sequence, start, ring) > signChangesAt(sequence, start + 1, ring)
      ? [start + 0.5]
      : [];
  };
  const places = p.length > 1 ? search(transposed(p).map(inBernsteinBasis), 0, 2 ** DEPTH) : [];
  return [...new Set(places)].map((place) => place / 2 ** DEPTH);
}
