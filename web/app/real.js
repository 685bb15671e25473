// The real points of strata in one or two parameters.

import { SIZE, axes, trace } from "./curve.js";
import { colour, figure, svg } from "./dom.js";
import { termsAsText } from "./formula.js";
import { realSingularPoints, singularLocus } from "./marks.js";

const MAX_TERMS = 400;
const MIN_RADIUS = 3;
/** The window is so many times as wide as its farthest point needs. */
const SPARE_ROOM = 1.2;
const LINE_HEIGHT = 70;

/** @typedef {{at: number, equations: Term[][], dimension: number}} Stratum */

/**
 * A real singular point of the sum of the squares is a common zero, and every common zero is singular.
 * So the server's isolation of singular points places them.
 * @param {Stratum} stratum @param {string[]} variables @param {AbortSignal} signal
 * @returns {Promise<Point[] | null>} Its real components of dimension 0; null if they were not found.
 */
async function isolatedPoints({ equations, dimension }, variables, signal) {
  if (dimension === 1 && equations.length === 1) return [];
  const f = equations.map((terms) => `(${termsAsText(terms, variables)})^2`).join("+");
  const locus = await singularLocus({ f, variables }, signal);
  // Where the equations are not radical, a point could hide on a complex curve of singular points.
  if (!locus || (dimension === 0 && locus.loci.length)) return null;
  return realSingularPoints(locus).map(({ coordinates }) => coordinates.map(Number));
}

/** @param {number} at The stratum's place. @param {Point} point @param {{radius: number, height: number}} frame @returns {SVGElement} */
function labelledDot(at, [a, b = 0], { radius, height }) {
  const scale = SIZE / (2 * radius);
  const [x, y] = [SIZE / 2 + a * scale, height / 2 - b * scale];
  return svg(
    "g",
    {},
    svg("circle", { cx: x, cy: y, r: 5, class: `dot ${colour(at)}` }),
    svg("text", { x: x + 12, y: y + 20 }, `S${at + 1}`),
  );
}

/** @param {SVGElement} canvas @param {number} height @param {Stratum[]} strata @param {(Point[] | null)[]} points Of each. @returns {Promise<string>} The caption. */
async function draw(canvas, height, strata, points) {
  const reaches = points.flatMap((own) => own?.flat() ?? []).map((x) => SPARE_ROOM * Math.abs(x));
  const radius = Math.ceil(Math.max(MIN_RADIUS, ...reaches));
  const missing = new Set(strata.filter((_, index) => !points[index]));
  const curves = strata.filter(({ dimension }) => dimension === 1);
  for (const curve of curves) {
    const path = canvas.appendChild(svg("path", { class: `curve ${colour(curve.at)}` }));
    const outcome = await trace(path, curve.equations, { centre: ["0", "0"], radius: String(radius) });
    if (outcome === "given up") missing.add(curve);
  }
  for (const [index, { at }] of strata.entries())
    canvas.append(...(points[index] ?? []).map((point) => labelledDot(at, point, { radius, height })));
  const names = [...missing].map(({ at }) => `S${at + 1}`).join(", ");
  return [
    `The strata's real points, from −${radius} to ${radius}, coloured as in the table.`,
    curves.length ? " A curve is drawn with the points that it excludes." : "",
    names ? ` Not all of ${names} could be drawn.` : "",
  ].join("");
}

/** @param {Json[]} strata In the `terms` format. @param {string[]} names Of the coordinates. @param {AbortSignal} signal @returns {HTMLElement[]} */
export function realStrata(strata, names, signal) {
  const special = strata
    .map(({ equations, dimension }, at) => ({ at, equations, dimension }))
    .filter(({ equations }) => equations.length);
  const terms = special.flatMap(({ equations }) => equations.flat());
  if (names.length > 2 || !special.length || terms.length > MAX_TERMS) return [];
  const height = names.length === 1 ? LINE_HEIGHT : SIZE;
  const canvas = svg("g");
  const element = figure(SIZE, height, "The strata's real points.", [...axes(names, height), canvas]);
  element.ariaBusy = "true";
  Promise.all(special.map((stratum) => isolatedPoints(stratum, names, signal))).then(async (points) => {
    const caption = /** @type {HTMLElement} */ (element.querySelector("figcaption"));
    caption.textContent = await draw(canvas, height, special, points);
    element.ariaBusy = "false";
  });
  return [element];
}
