// Real pictures, in floating point: a plane curve near a point, and strata of one or two parameters.

import { colour, figure, svg, toNumber } from "./dom.js";

const SIZE = 260;
const CELLS = 181;
const MAX_TERMS = 400;

/** @typedef {(point: Point) => number} RealFunction */

/** @param {Term[]} terms @returns {RealFunction} */
function toFunction(terms) {
  const real = terms.map(({ exponents, coefficient }) => ({ exponents, value: toNumber(coefficient) }));
  return (point) =>
    real.reduce(
      (sum, { exponents, value }) =>
        sum + exponents.reduce((product, e, i) => product * point[i] ** e, value),
      0,
    );
}

/** Marching squares. @param {RealFunction} f @param {Point} centre @param {number} radius @returns {string} A path. */
function contour(f, [cx, cy], radius) {
  const steps = Array.from({ length: CELLS + 1 }, (_, at) => at);
  const offset = (/** @type {number} */ at) => radius * ((2 * at) / CELLS - 1);
  const values = steps.map((i) => steps.map((j) => f([cx + offset(i), cy - offset(j)])));
  let path = "";
  for (let i = 0; i < CELLS; i++) {
    for (let j = 0; j < CELLS; j++) {
      const corners = [
        [i, j],
        [i + 1, j],
        [i + 1, j + 1],
        [i, j + 1],
        [i, j],
      ];
      const crossings = corners.slice(1).flatMap(([x, y], side) => {
        const [u, v] = corners[side];
        const [from, to] = [values[u][v], values[x][y]];
        const share = from / (from - to);
        return from > 0 === to > 0
          ? []
          : [[u + share * (x - u), v + share * (y - v)].map((c) => ((c * SIZE) / CELLS).toFixed(1))];
      });
      path += crossings.map((point, at) => `${at % 2 ? "L" : "M"}${point}`).join("");
    }
  }
  return path.includes("NaN") ? "" : path;
}

/** Real common zeros, by damped Gauss-Newton steps from seeds of many sizes. @param {RealFunction[]} system @param {number} dimension @returns {Point[]} */
function zeros(system, dimension) {
  const seeds = [-9, -2.6, -1.1, -0.3, 0.2, 0.9, 2.3, 11];
  /** @type {Point[]} */
  const found = [];
  for (let point of dimension === 1
    ? seeds.map((x) => [x, 0])
    : seeds.flatMap((x) => seeds.map((y) => [x, y]))) {
    for (let round = 0; round < 60; round++) {
      let [a, b, c, u, v] = [1e-14, 0, 1e-14, 0, 0];
      for (const f of system) {
        const [x, y] = point;
        const [value, dx, dy] = [
          f(point),
          (f([x + 1e-6, y]) - f([x - 1e-6, y])) / 2e-6,
          (f([x, y + 1e-6]) - f([x, y - 1e-6])) / 2e-6,
        ];
        [a, b, c, u, v] = [a + dx * dx, b + dx * dy, c + dy * dy, u + dx * value, v + dy * value];
      }
      point = [point[0] - (c * u - b * v) / (a * c - b * b), point[1] - (a * v - b * u) / (a * c - b * b)];
    }
    const isZero = system.every(
      (f) => Math.abs(f(point)) <= 1e-6 * Math.abs(f(point.map((x) => x + 0.0137))),
    );
    if (isZero && !found.some((other) => Math.hypot(other[0] - point[0], other[1] - point[1]) < 1e-5))
      found.push(point);
  }
  return found;
}

/** @param {string[]} names @param {number} height @returns {SVGElement[]} */
function axes(names, height) {
  return [
    svg("path", { d: `M0 ${height / 2}H${SIZE}M${SIZE / 2} 0V${height}`, class: "faint" }),
    svg("text", { x: SIZE - 8, y: height / 2 - 6 }, names[0]),
    svg("text", { x: SIZE / 2 + 10, y: 12 }, names[1]),
  ];
}

/** @param {Term[]} terms @param {Json} input @returns {HTMLElement[]} */
export function planeCurve(terms, input) {
  // Over another field, the polynomial has no one set of real points.
  if (terms.length > MAX_TERMS || input.algebraic_numbers || input.characteristic) return [];
  const [f, point] = [toFunction(terms), input.point ?? ["0", "0"]];
  const centre = point.map(toNumber);
  const path = contour(f, centre, 1);
  const caption = `${path ? "The real curve f = 0" : "f does not change sign"} within 1 of (${point.join(", ")}).`;
  return [
    figure(SIZE, SIZE, caption, [
      ...axes(input.variables, SIZE),
      svg("path", { d: path, class: "curve c0" }),
      svg("circle", { cx: SIZE / 2, cy: SIZE / 2, r: 3.5, class: "dot c1" }),
    ]),
  ];
}

/** @param {Json[]} strata In the `terms` format. @param {string[]} names Of the coordinates. @returns {HTMLElement[]} */
export function realStrata(strata, names) {
  const special = [...strata.entries()].filter(([, { equations }]) => equations.length);
  if (
    names.length > 2 ||
    !special.length ||
    special.flatMap(([, { equations }]) => equations.flat()).length > MAX_TERMS
  )
    return [];
  const isCurve = (/** @type {Json} */ stratum) => stratum.dimension === 1;
  const points = special
    .filter(([, stratum]) => !isCurve(stratum))
    .flatMap(([at, { equations }]) =>
      zeros(equations.map(toFunction), names.length).map((point) => ({ at, point })),
    );
  const radius = Math.ceil(
    Math.max(3, ...points.flatMap(({ point }) => point.map((x) => 1.2 * Math.abs(x)))),
  );
  const height = names.length === 1 ? 70 : SIZE;
  const curves = special
    .filter(([, stratum]) => isCurve(stratum))
    .map(([at, { equations }]) =>
      svg("path", { d: contour(toFunction(equations[0]), [0, 0], radius), class: `curve ${colour(at)}` }),
    );
  const dots = points.map(({ at, point }) => {
    const [x, y] = [
      SIZE / 2 + (point[0] * SIZE) / (2 * radius),
      height / 2 - (point[1] * SIZE) / (2 * radius),
    ];
    return svg(
      "g",
      {},
      svg("circle", { cx: x, cy: y, r: 5, class: `dot ${colour(at)}` }),
      svg("text", { x: x + 12, y: y + 20 }, `S${at + 1}`),
    );
  });
  return [
    figure(
      SIZE,
      height,
      `The strata's real points, from −${radius} to ${radius}, coloured as in the table.`,
      [...axes(names, height), ...curves, ...dots],
    ),
  ];
}
