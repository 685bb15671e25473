// The zeros of a Bernstein-Sato ideal of two factors: lines and points in the plane of s1 and s2.

import { colour, figure, svg, toNumber } from "./dom.js";

const MAX_LINES = 400;
const MARGIN = 30;
/** The window reaches so far beyond the axes. */
const OVERHANG = 0.3;

/** The line a s1 + b s2 + c = 0. @typedef {{a: number, b: number, c: number, name: string}} Line */

/** @param {Term[]} terms Of degree 1. @returns {Line} */
function line(terms) {
  const coefficient = (/** @type {string} */ key) =>
    terms.find(({ exponents }) => exponents.join() === key)?.coefficient ?? "0";
  const [a, b, c] = ["1,0", "0,1", "0,0"].map(coefficient);
  const summand = (/** @type {string} */ times, /** @type {string} */ name) =>
    times === "0" ? [] : [times === "1" && name ? name : times + name];
  const name = [...summand(a, "s₁"), ...summand(b, "s₂"), ...summand(c, "")].join(" + ");
  return { a: toNumber(a), b: toNumber(b), c: toNumber(c), name: `${name} = 0` };
}

/** @param {Json} ideal @returns {Line[][]} For each rational point, the two lines that cut it out. */
function residualPoints(ideal) {
  const isLinear = (/** @type {Term[]} */ terms) => terms.every(({ exponents: [i, j] }) => i + j <= 1);
  /** @type {Term[][][]} */
  const primes = ideal.residual_zeros.map((/** @type {Json} */ { prime }) => prime);
  return primes.filter((prime) => prime.every(isLinear)).map((prime) => prime.map(line));
}

/** @param {Line[]} lines @returns {number[]} */
function crossing([p, q]) {
  const determinant = p.a * q.b - p.b * q.a;
  return [(p.b * q.c - p.c * q.b) / determinant, (p.c * q.a - p.a * q.c) / determinant];
}

/** No coefficient is negative, so a line falls from left to right. @param {Line} line @param {number} low @param {number} high @returns {number[][]} Its ends in a square. */
function ends({ a, b, c }, low, high) {
  if (a === 0) return [low, high].map((s1) => [s1, -c / b]);
  if (b === 0) return [low, high].map((s2) => [-c / a, s2]);
  const clamped = (/** @type {number} */ s1) => Math.min(high, Math.max(low, s1));
  return [high, low].map((s2) => clamped(-(b * s2 + c) / a)).map((s1) => [s1, -(a * s1 + c) / b]);
}

/** @param {Json} result In the `terms` format. @param {Json} input @returns {HTMLElement[]} */
export function hyperplanes(result, input) {
  /** @type {Json[]} */
  const ideals = result.strata ?? [result];
  if (input.factors?.length !== 2 || !ideals[0].hyperplanes) return [];
  // The deepest strata come first, so a line keeps the colour of the largest one that has it.
  const lines = new Map(
    ideals.flatMap((ideal, at) =>
      /** @type {Term[][]} */ (ideal.hyperplanes).map(line).map((found) => [found.name, { ...found, at }]),
    ),
  );
  if (!lines.size || lines.size > MAX_LINES) return [];
  const points = ideals.flatMap((ideal, at) => residualPoints(ideal).map((through) => ({ through, at })));

  const reaches = [...lines.values()].map(({ a, b, c }) => c / Math.max(a, b));
  const farthest = Math.max(...reaches, ...points.flatMap(({ through }) => crossing(through).map(Math.abs)));
  const [low, high] = [-Math.ceil(farthest + OVERHANG), OVERHANG];
  const size = Math.min(340, innerWidth - 70);
  const scale = (size - 2 * MARGIN) / (high - low);
  const place = (/** @type {number[]} */ [s1, s2]) => [
    MARGIN + (s1 - low) * scale,
    MARGIN + (high - s2) * scale,
  ];
  const stroke = (/** @type {Line} */ drawn, /** @type {string} */ style) =>
    svg(
      "path",
      { d: `M${ends(drawn, low, high).map(place).join("L")}`, class: style },
      drawn.name && svg("title", {}, drawn.name),
    );
  const label = (/** @type {number} */ x, /** @type {number} */ y, /** @type {string} */ text) =>
    svg("text", { x, y: y + 4 }, text);
  const gridLines = (/** @type {number} */ c) => {
    const [x, y] = place([-c, -c]);
    const style = c ? "faint" : "axis";
    const number = c ? `−${c}` : "0";
    return [
      stroke({ a: 1, b: 0, c, name: "" }, style),
      stroke({ a: 0, b: 1, c, name: "" }, style),
      label(x, size - MARGIN / 2, number),
      label(MARGIN / 2, y, number),
    ];
  };
  const dot = (/** @type {{through: Line[], at: number}} */ { through, at }) => {
    const [cx, cy] = place(crossing(through));
    const title = svg("title", {}, through.map(({ name }) => name).join(", "));
    return svg("circle", { cx, cy, r: 5, class: `dot ${colour(at)}` }, title);
  };
  const [originX, originY] = place([0, 0]);
  const caption = result.strata
    ? "The zeros of the local ideals. Each line has the colour of the largest stratum that has it."
    : "The zeros of the ideal.";
  return [
    figure(size, size, caption, [
      ...Array.from({ length: 1 - low }, (_, c) => gridLines(c)).flat(),
      label(size - MARGIN / 2, originY, "s₁"),
      label(originX, MARGIN / 2, "s₂"),
      ...[...lines.values()].map((drawn) => stroke(drawn, `curve ${colour(drawn.at)}`)),
      ...points.map(dot),
    ]),
  ];
}
