// Exact arithmetic with the real square roots of a few integers, so that curves with them can be drawn.

/**
 * Entry m is the coefficient of the product of those roots whose bits are set in m.
 * @typedef {bigint[]} Surd
 */
/** @typedef {{rational: string, radicands: string[]}} Summand */

/** @param {string} text A number as the server prints it. @returns {boolean} Whether it is made of rationals and real square roots. */
export function isSurd(text) {
  return /^(?:[-+*/\d]|sqrt\(\d+\))+$/.test(text);
}

/** @param {string} text Such as `-1/7*sqrt(2)*sqrt(3)+1`. @returns {Summand[]} */
export function summands(text) {
  return text.split(/\+|(?=-)/).map((summand) => {
    const sign = summand.startsWith("-") ? "-" : "";
    const size = summand.match(/^-?([\d/]+)/)?.[1] ?? "1";
    return { rational: sign + size, radicands: summand.match(/(?<=sqrt\()\d+/g) ?? [] };
  });
}

/** @param {Term[]} terms @returns {string[]} The integers whose roots occur in the coefficients. */
export function radicandsOf(terms) {
  const all = terms.flatMap(({ coefficient }) => summands(coefficient));
  return [...new Set(all.flatMap(({ radicands }) => radicands))];
}

/** @param {Surd} a @param {Surd} b @returns {Surd} */
export function plus(a, b) {
  return a.map((entry, at) => entry + b[at]);
}

/** @param {Surd} a @param {bigint} factor @returns {Surd} */
export function scaled(a, factor) {
  return a.map((entry) => entry * factor);
}

/** @param {Surd} a @returns {Surd[]} The u and v without the last root r, for which a = u + v r. */
function split(a) {
  return [a.slice(0, a.length / 2), a.slice(a.length / 2)];
}

/** The integers with square roots adjoined. A shorter `Surd` lies in the ring of the first few. */
export class Surds {
  /** @param {string[]} radicands No product of them is a square, as in any field that the server takes. */
  constructor(radicands) {
    this.radicands = radicands;
    this.rank = 2 ** radicands.length;
  }

  /** @param {bigint} factor @param {string[]} radicands Distinct. @returns {Surd} The factor times their roots. */
  multiple(factor, radicands) {
    const place = radicands.reduce((bits, radicand) => bits + 2 ** this.radicands.indexOf(radicand), 0);
    return Array.from({ length: this.rank }, (_, at) => (at === place ? factor : 0n));
  }

  /** @param {Surd} a @param {Surd} b @returns {Surd} */
  times(a, b) {
    if (a.length === 1) return [a[0] * b[0]];
    const [u, v] = split(a);
    const [x, y] = split(b);
    const square = BigInt(this.radicands[Math.log2(u.length)]);
    return [
      ...plus(this.times(u, x), scaled(this.times(v, y), square)),
      ...plus(this.times(u, y), this.times(v, x)),
    ];
  }

  /** @param {Surd} a @returns {number} −1, 0 or 1. */
  sign(a) {
    if (a.length === 1) return Number(a[0] > 0n) - Number(a[0] < 0n);
    const [first, second] = split(a).map((half) => this.sign(half));
    // Where u and v r pull apart, the sign of u² − v² r² says which is larger.
    return first * second < 0 ? first * this.sign(this.#norm(a)) : first || second;
  }

  /** @param {Surd} a Not zero. @returns {Surd} A positive number whose product with it is an integer. */
  rationaliser(a) {
    if (a.length === 1) return [1n];
    const rest = this.rationaliser(this.#norm(a));
    const product = split(conjugate(a)).flatMap((half) => this.times(half, rest));
    return scaled(product, BigInt(this.sign(product)));
  }

  /** @param {Surd} a @returns {Surd} In the ring without the last root. */
  #norm(a) {
    return split(this.times(a, conjugate(a)))[0];
  }
}

/** @param {Surd} a @returns {Surd} With the last root's sign changed. */
function conjugate(a) {
  const [u, v] = split(a);
  return [...u, ...scaled(v, -1n)];
}
