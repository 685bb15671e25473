// The spectral pairs in their plane, and the nested staircases of the multiplier ideals.

import { colour, figure, svg, toNumber } from "./dom.js";

const MAX_PAIRS = 3000;
const MAX_SIDE = 60;
const MAX_SLICES = 8;
/** A cell of this size holds its jumping number. */
const LABELLED_CELL = 44;

/** @param {Json[]} pairs @returns {HTMLElement[]} Nothing where all have one weight, and so lie on a line. */
export function spectralPairs(pairs) {
  const weights = pairs.map(({ weight }) => weight);
  if (new Set(weights).size < 2 || pairs.length > MAX_PAIRS) return [];
  const [lightest, heaviest] = [Math.min(...weights), Math.max(...weights)];
  const values = pairs.map(({ value }) => toNumber(value));
  const [low, high] = [Math.floor(Math.min(...values) - 0.01), Math.ceil(Math.max(...values) + 0.01)];
  const [width, height] = [Math.min(560, innerWidth - 90), 70 + 30 * (heaviest - lightest)];
  const toX = (/** @type {number} */ value) => 50 + ((value - low) / (high - low)) * (width - 70);
  const toY = (/** @type {number} */ weight) => 24 + 30 * (heaviest - weight);
  const ticks = Array.from({ length: 2 * (high - low) + 1 }, (_, at) => low + at / 2).flatMap((value) => [
    svg("path", { d: `M${toX(value)} 8V${height - 24}`, class: "faint" }),
    svg("text", { x: toX(value), y: height - 8 }, String(value).replace("-", "−")),
  ]);
  const rows = Array.from({ length: heaviest - lightest + 1 }, (_, at) => lightest + at).flatMap((weight) => [
    svg("path", { d: `M${toX(low)} ${toY(weight)}H${toX(high)}`, class: "axis" }),
    svg("text", { x: 20, y: toY(weight) + 4 }, String(weight)),
  ]);
  const dots = pairs.map(({ value, weight, multiplicity }, at) => {
    const [x, y] = [toX(values[at]), toY(weight)];
    return svg(
      "g",
      {},
      svg("title", {}, `(${value}, ${weight}), multiplicity ${multiplicity}`),
      svg("circle", { cx: x, cy: y, r: multiplicity > 1 ? 8 : 4.5, class: `dot ${colour(0)}` }),
      multiplicity > 1 && svg("text", { x, y: y + 4, class: "inside" }, String(multiplicity)),
    );
  });
  const caption = "The spectral pairs: the number across, and the weight upwards.";
  return [figure(width, height, caption, [...ticks, ...rows, ...dots])];
}

/** Three variables give a slice for each power of the last. @param {Json[]} jumps In the `terms` format. @param {string[]} variables @returns {HTMLElement[]} */
export function nestedStaircases(jumps, variables) {
  if (!jumps.length || ![2, 3].includes(variables.length)) return [];
  /** @type {number[][][]} */
  const corners = jumps.map(({ ideal }) => ideal.map((/** @type {Term[]} */ terms) => terms[0].exponents));
  const last = corners[corners.length - 1];
  const [columns, rows, slices] = [0, 1, 2].map(
    (axis) => 1 + last.reduce((top, corner) => Math.max(top, corner[axis] ?? 0), 0),
  );
  if (Math.max(columns, rows) > MAX_SIDE) return [];
  const side = Math.min(LABELLED_CELL, (Math.min(600, innerWidth - 90) - 50) / Math.max(columns, rows));
  const [width, height] = [Math.max(170, 50 + side * columns), 44 + side * rows];
  const toX = (/** @type {number} */ x) => 28 + x * side;
  const toY = (/** @type {number} */ y) => height - 22 - y * side;

  /** The ideals descend, so a monomial stays standard once it is. @param {number[]} monomial @returns {number} */
  const firstJumpWithout = (monomial) => {
    let [low, high] = [0, jumps.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (corners[middle].some((corner) => corner.every((e, axis) => e <= monomial[axis]))) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const cell = (/** @type {number[]} */ [x, y, z]) => {
    const at = firstJumpWithout([x, y, z]);
    if (at === jumps.length) return [];
    const { value } = jumps[at];
    const fits = side >= 7 * value.length + 4;
    return svg(
      "g",
      {},
      svg("title", {}, `Standard from ${value} on`),
      svg("rect", {
        x: toX(x),
        y: toY(y + 1),
        width: side - 1,
        height: side - 1,
        class: `dot ${colour(at)}`,
      }),
      fits && svg("text", { x: toX(x + 0.5), y: toY(y + 0.5) + 4, class: "inside" }, value),
    );
  };
  const upTo = (/** @type {number} */ length) => [...Array(length).keys()];
  const ticks = (/** @type {number} */ length) =>
    upTo(length).filter((at) => at % Math.ceil(18 / side) === 0);

  return upTo(Math.min(slices, MAX_SLICES)).flatMap((z) => {
    const cells = upTo(columns).flatMap((x) => upTo(rows).flatMap((y) => cell([x, y, z])));
    if (!cells.length) return [];
    const legend = z ? "" : "The staircases. Each monomial shows the jump from which it is standard.";
    const cut = z === MAX_SLICES - 1 && slices > MAX_SLICES ? "; higher ones are not drawn" : "";
    const caption = variables.length === 2 ? legend : `Power ${z} of ${variables[2]}${cut}\n${legend}`;
    return figure(width, height, caption, [
      ...cells,
      svg("path", { d: `M${toX(0) - 1} 16V${toY(0)}H${toX(columns)}`, class: "axis" }),
      svg("text", { x: toX(columns) + 10, y: toY(0) + 4 }, variables[0]),
      svg("text", { x: toX(0), y: 11 }, variables[1]),
      ...ticks(columns).map((x) => svg("text", { x: toX(x + 0.5), y: height - 5 }, String(x))),
      ...ticks(rows).map((y) => svg("text", { x: 12, y: toY(y + 0.5) + 4 }, String(y))),
    ]);
  });
}
