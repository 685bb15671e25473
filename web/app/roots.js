// Where an integer polynomial has real roots between 0 and 1, in exact arithmetic.
// A polynomial is its coefficients, the constant first.

/** Roots are placed to one part in 2 to this power. */
const DEPTH = 11;

/** @param {bigint[]} numbers @returns {number} */
function signChanges(numbers) {
  const signs = numbers.filter(Boolean).map((number) => number > 0n);
  return signs.filter((sign, at) => at > 0 && sign !== signs[at - 1]).length;
}

/** @param {bigint} a @param {bigint} b @returns {bigint} Not negative. */
export function gcd(a, b) {
  while (b) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** @param {bigint[]} p @returns {bigint[]} Without leading zeros. */
function trimmed(p) {
  return p.slice(0, p.findLastIndex(Boolean) + 1);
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

/** @param {bigint[]} p @param {bigint[]} q @returns {bigint[]} A positive multiple of -(p mod q). */
function negatedRemainder(p, q) {
  const divisor = q[q.length - 1] > 0n ? q : q.map((c) => -c);
  while (p.length >= q.length) {
    const [top, shift] = [p[p.length - 1], p.length - q.length];
    p = trimmed(p.map((c, k) => c * divisor[q.length - 1] - top * (divisor[k - shift] ?? 0n)));
  }
  const content = p.reduce(gcd, 0n);
  return p.map((c) => -c / content);
}

/** @param {bigint[]} p @returns {bigint[][]} */
function sturmSequence(p) {
  const sequence = [p];
  let next = p.slice(1).map((c, k) => c * BigInt(k + 1));
  while (next.length) {
    sequence.push(next);
    next = negatedRemainder(sequence[sequence.length - 2], next);
  }
  return sequence;
}

/** @param {bigint[][]} sequence @param {number} end Of a cell; no root. @returns {number} */
function signChangesAt(sequence, end) {
  const value = (/** @type {bigint[]} */ p) =>
    p.reduceRight((sum, c, k) => sum * BigInt(end) + (c << BigInt(DEPTH * (p.length - 1 - k))), 0n);
  return signChanges(sequence.map(value));
}

/**
 * Descartes's rule of signs narrows the roots down to small cells. It cannot tell a double root, or two
 * close ones, from a complex pair beside the axis; there Sturm's theorem decides.
 * @param {bigint[]} polynomial @returns {number[]} A place in each cell that has a root; none for zero.
 */
export function realRoots(polynomial) {
  const p = trimmed(polynomial);
  /** @type {bigint[][] | undefined} */
  let sequence;
  /** @type {(b: bigint[], start: number, cells: number) => number[]} */
  const search = (b, start, cells) => {
    const changes = signChanges(b);
    if (changes && cells > 1)
      return halves(b).flatMap((half, at) => search(half, start + (at * cells) / 2, cells / 2));
    const ends = [...(b[0] ? [] : [start]), ...(b[b.length - 1] ? [] : [start + cells])];
    if (!changes || ends.length) return ends;
    if (changes % 2) return [start + 0.5];
    sequence ??= sturmSequence(p);
    return signChangesAt(sequence, start) > signChangesAt(sequence, start + 1) ? [start + 0.5] : [];
  };
  const places = p.length > 1 ? search(inBernsteinBasis(p), 0, 2 ** DEPTH) : [];
  return [...new Set(places)].map((place) => place / 2 ** DEPTH);
}
