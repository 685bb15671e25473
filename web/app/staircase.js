// The staircase, as Nabeshima, Nakamura and Tajima draw it. Three variables give a slice for each
// power of the last.

import { figure, svg } from "./dom.js";

const MAX_MARKS = 4000;
const MAX_SLICES = 12;

/** @typedef {(x: number, y: number, size: number) => SVGElement} Mark */
/** @type {Record<string, Mark>} */
const MARKS = {
  dot: (cx, cy, r) => svg("circle", { cx, cy, r, class: "dot c0" }),
  head: (x, y, r) =>
    svg("path", { d: `M${x} ${y - 1.4 * r}l${1.3 * r} ${2.4 * r}h${-2.6 * r}z`, class: "dot c2" }),
  lower: (cx, cy, r) => svg("circle", { cx, cy, r, class: "ring c3" }),
  corner: (x, y, r) =>
    svg("path", {
      d: `M${x - 1.4 * r} ${y}h${2.8 * r}M${x - 0.8 * r} ${y - 1.3 * r}l${1.6 * r} ${2.6 * r}m0 ${-2.6 * r}l${-1.6 * r} ${2.6 * r}`,
      class: "curve c1",
    }),
};

/** @param {Json} result In the `terms` format. @param {string[]} variables @returns {HTMLElement[]} */
export function staircases(result, variables) {
  const leads = (/** @type {Term[][]} */ list) => list.map((terms) => terms[0].exponents);
  const layers = result.corners
    ? {
        lower: leads(result.lower_terms),
        dot: leads(result.monomial_classes),
        head: leads(result.head_terms),
        corner: leads(result.corners),
      }
    : { dot: leads(result.standard_monomials), corner: leads(result.basis) };
  const marks = Object.entries(layers).flatMap(([name, points]) =>
    points.map((/** @type {Point} */ point) => ({ name, point })),
  );
  if (![2, 3].includes(variables.length) || marks.length > MAX_MARKS) return [];
  const legend = result.corners
    ? "● monomial classes\n▲ other head terms\n○ lower terms\n✳ corners"
    : "● standard monomials\n✳ leading terms";
  const top = (/** @type {number} */ axis) => Math.max(...marks.map(({ point }) => point[axis] ?? 0));
  const step = Math.min(26, (variables.length === 2 ? 300 : 170) / (Math.max(top(0), top(1)) + 1));
  const [width, height] = [Math.max(130, 54 + step * top(0) + step), 54 + step * top(1) + step / 2];
  const [toX, toY] = [
    (/** @type {number} */ x) => 30 + x * step,
    (/** @type {number} */ y) => height - 30 - y * step,
  ];
  const ticks = (/** @type {number} */ axis) =>
    Array.from({ length: top(axis) + 1 }, (_, at) => at).filter((at) => at % Math.ceil(18 / step) === 0);

  const cut = (/** @type {number} */ level) =>
    level === MAX_SLICES - 1 && top(2) > level ? `; those up to ${top(2)} are not drawn` : "";

  return Array.from({ length: Math.min(top(2) + 1, MAX_SLICES) }, (_, level) => {
    const slice = marks.filter(({ point }) => (point[2] ?? 0) === level);
    const cell = (/** @type {Point} */ [x, y]) =>
      svg("rect", {
        x: toX(x) - step / 2,
        y: toY(y) - step / 2,
        width: step + 0.4,
        height: step + 0.4,
        class: "area",
      });
    const caption =
      variables.length === 2
        ? `The staircase\n${legend}`
        : `Power ${level} of ${variables[2]}${cut(level)}\n${level ? "" : legend}`;
    return figure(width, height, caption, [
      ...slice.filter(({ name }) => name === "dot" || name === "head").map(({ point }) => cell(point)),
      svg("path", { d: `M${toX(0)} 18V${toY(0)}H${width - 16}`, class: "axis" }),
      svg("text", { x: width - 8, y: toY(0) + 4 }, variables[0]),
      svg("text", { x: toX(0), y: 11 }, variables[1]),
      ...ticks(0).map((x) => svg("text", { x: toX(x), y: height - 5 }, String(x))),
      ...ticks(1).map((y) => svg("text", { x: 8, y: toY(y) + 4 }, String(y))),
      ...slice.map(({ name, point }) => MARKS[name](toX(point[0]), toY(point[1]), Math.min(4.2, step / 3.5))),
    ]);
  });
}
