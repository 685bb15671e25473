// The picture of a real plane curve, with its real singular points.

import { figure, html, pause, svg, toNumber } from "./dom.js";
import { scan } from "./scan.js";
import { isSurd, radicandsOf, summands } from "./surds.js";

export const SIZE = 256;
/** Lines of the grid, in each direction. */
const STEPS = 2 * SIZE;
const MAX_TERMS = 1000;
const MAX_DEGREE = 120;
const MAX_SQUARE_ROOTS = 3;
/** The relative error of the server's decimals. */
const DECIMALS_ERROR = 1e-9;
/** Milliseconds of work at a stretch. */
const STRETCH = 20;
/** Milliseconds of work for a whole curve. */
const MAX_WORK = 20_000;

/** @typedef {import("./scan.js").Square} Square */
/** @typedef {import("./marks.js").RealPoint} RealPoint */

/** @param {Json} input @returns {boolean} */
export function isPlaneCurve({ f, variables, parameters, characteristic }) {
  return Boolean(f) && variables.length === 2 && !parameters && !characteristic;
}

/** @param {Term[] | undefined} terms Of a plane curve. @returns {string | null} Why it cannot be drawn. */
function obstacle(terms) {
  if (!terms || terms.length > MAX_TERMS) return "it has too many terms";
  if (!terms.length) return "it is the whole plane";
  if (terms.some(({ exponents }) => Math.max(...exponents) > MAX_DEGREE)) return "its degree is too high";
  // A declared number is any root of its polynomial, so it gives no one set of real points.
  if (!terms.every(({ coefficient }) => isSurd(coefficient)))
    return "its coefficients are not made of rationals and real square roots";
  return radicandsOf(terms).length > MAX_SQUARE_ROOTS ? "it has too many square roots" : null;
}

/** @param {Term[] | undefined} terms Of a plane curve. @returns {HTMLElement | null} What stands for its picture, if it can have none. */
export function whyNotDrawn(terms) {
  const reason = obstacle(terms);
  return reason ? html("p", { class: "hint" }, `The curve is not drawn, since ${reason}.`) : null;
}

/** @param {string[]} point Exact. @returns {string[] | undefined} In fractions or decimals, if it is known to be real. */
export function realCentre(point) {
  const value = (/** @type {import("./surds.js").Summand} */ { rational, radicands }) =>
    radicands.reduce((product, radicand) => product * Math.sqrt(Number(radicand)), toNumber(rational));
  const decimal = (/** @type {string} */ entry) =>
    String(summands(entry).reduce((sum, summand) => sum + value(summand), 0));
  return point.every(isSurd)
    ? point.map((entry) => (entry.includes("sqrt") ? decimal(entry) : entry))
    : undefined;
}

/** Fills in the path while the page goes on. @param {SVGElement} path @param {Term[][]} equations @param {Square} square @returns {Promise<"drawn" | "empty" | "given up">} */
export async function trace(path, equations, square) {
  await pause();
  let dots = "";
  let work = 0;
  let since = performance.now();
  for (const points of scan(equations, square, STEPS)) {
    for (const [x, y] of points) dots += `M${(x * SIZE).toFixed(2)} ${((1 - y) * SIZE).toFixed(2)}h0`;
    if (performance.now() - since < STRETCH) continue;
    work += performance.now() - since;
    if (work > MAX_WORK || !path.isConnected) return "given up";
    await pause();
    since = performance.now();
  }
  path.setAttribute("d", dots);
  return dots ? "drawn" : "empty";
}

/** Through the picture's middle. @param {string[]} names @param {number} height @returns {SVGElement[]} */
export function axes(names, height) {
  return [
    svg("path", { d: `M0 ${height / 2}H${SIZE}M${SIZE / 2} 0V${height}`, class: "faint" }),
    svg("text", { x: SIZE - 3, y: height / 2 - 6, class: "name end" }, names[0]),
    svg("text", { x: SIZE / 2 + 6, y: 12, class: "name start" }, names[1]),
  ];
}

/** @param {number} number @param {number} digits @returns {string} */
function rounded(number, digits) {
  return String(Number(number.toPrecision(digits)));
}

/** @param {RealPoint[]} points @returns {Square} */
function squareAround(points) {
  const all = points.map(({ coordinates }) => coordinates.map(Number));
  if (all.length < 2) return { centre: points[0]?.coordinates ?? ["0", "0"], radius: all.length ? "1" : "3" };
  const sides = [0, 1].map((axis) => all.map((point) => point[axis]));
  const extent = Math.max(...sides.map((side) => Math.max(...side) - Math.min(...side)));
  const unit = 10 ** Math.floor(Math.log10(extent / 4) || 0);
  const middle = (/** @type {number[]} */ side) =>
    rounded(Math.round((Math.max(...side) + Math.min(...side)) / 2 / unit) * unit, 12);
  return extent > 0
    ? { centre: sides.map(middle), radius: rounded(0.8 * extent, 2) }
    : squareAround(points.slice(0, 1));
}

/** @param {RealPoint[]} points @param {Square} square @returns {SVGElement[]} */
function marksOf(points, { centre, radius }) {
  return points.flatMap(({ coordinates, type }) => {
    const [x, y] = coordinates.map(
      (entry, axis) => (Number(entry) - toNumber(centre[axis])) / Number(radius),
    );
    const error = DECIMALS_ERROR * Math.max(...coordinates.map((entry) => Math.abs(Number(entry))));
    const isWithinPixel = error < Number(radius) / SIZE;
    if (Math.max(Math.abs(x), Math.abs(y)) > 1 || !isWithinPixel) return [];
    const title = svg("title", {}, `${type ?? "A singular point"} at (${coordinates.join(", ")})`);
    const [cx, cy] = [((1 + x) * SIZE) / 2, ((1 - y) * SIZE) / 2];
    return [svg("circle", { cx, cy, r: 3.5, class: "dot singular c1" }, title)];
  });
}

/** @param {{terms: Term[], variables: string[]}} curve @param {RealPoint[] | Promise<RealPoint[]>} singularPoints @param {Square} [square] By default one around those points. @returns {HTMLElement} */
export function planeCurve({ terms, variables }, singularPoints, square) {
  const shown = square ?? squareAround(Array.isArray(singularPoints) ? singularPoints : []);
  const centre = shown.centre.map((entry) => (entry.includes(".") ? rounded(Number(entry), 5) : entry));
  const where = `within ${shown.radius} of (${centre.join(", ").replaceAll("-", "−")})`;
  const [path, marks] = [svg("path", { class: "curve c0" }), svg("g")];
  const element = figure(SIZE, SIZE, `The real curve ${where}.`, [...axes(variables, SIZE), path, marks]);
  const caption = /** @type {HTMLElement} */ (element.querySelector("figcaption"));
  element.ariaBusy = "true";
  trace(path, [terms], shown).then(async (outcome) => {
    element.ariaBusy = "false";
    if (outcome === "empty") caption.textContent = `No real branch was found ${where}.`;
    if (outcome === "given up") caption.textContent = "This curve takes too long to draw.";
    marks.append(...marksOf(await singularPoints, shown));
    if (marks.childElementCount) caption.append(" Dots are singular points.");
  });
  return element;
}
