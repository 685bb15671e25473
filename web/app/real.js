// The real points of strata in one or two parameters.

import { SIZE, axes, trace } from "./curve.js";
import { colour, figure, svg, toNumber } from "./dom.js";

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
    .map(([at, { equations }]) => {
      const path = svg("path", { class: `curve ${colour(at)}` });
      trace(path, equations, { centre: ["0", "0"], radius: String(radius) });
      return path;
    });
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
