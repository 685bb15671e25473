// Number lines, eigenvalues on the unit circle, and the diagram of which stratum lies in whose closure.

import { colour, figure, svg, toNumber } from "./dom.js";

const MAX_ROWS = 40;
const MAX_DOTS = 3000;

/** @param {Point} centre @param {number} count @param {string} name @param {number} index Of its colour. @returns {SVGElement} */
function countedDot([x, y], count, name, index) {
  return svg(
    "g",
    {},
    svg("title", {}, count > 1 ? `${name}, multiplicity ${count}` : name),
    svg("circle", { cx: x, cy: y, r: count > 1 ? 8 : 4, class: `dot parted ${colour(index)}` }),
    count > 1 && svg("text", { x, y: y + 3.5, class: "inside count" }, String(count)),
  );
}

/** @param {{label: string, numbers: Json[]}[]} rows @param {string} caption @returns {HTMLElement[]} */
export function numberLines(rows, caption) {
  const text = (/** @type {Json} */ number) => number.root ?? number.value;
  const values = rows.flatMap(({ numbers }) => numbers.map((number) => toNumber(text(number))));
  if (!values.length || values.length > MAX_DOTS || rows.length > MAX_ROWS) return [];
  const [low, high] = [Math.floor(Math.min(...values) - 0.01), Math.ceil(Math.max(...values) + 0.01)];
  const [width, height] = [Math.min(520, innerWidth - 70), 34 + 28 * rows.length];
  const left = rows[0].label ? 44 : 14;
  const toX = (/** @type {number} */ value) => left + ((value - low) / (high - low)) * (width - left - 14);
  const step = high - low > 4 ? Math.ceil((high - low) / 8) : 0.5;
  const ticks = Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, at) => low + at * step);
  const row = (
    /** @type {{label: string, numbers: Json[]}} */ { label, numbers },
    /** @type {number} */ at,
  ) => {
    const y = 18 + 28 * at;
    const dot = (/** @type {Json} */ number) =>
      countedDot([toX(toNumber(text(number))), y], number.multiplicity, text(number), at);
    return svg(
      "g",
      {},
      svg("text", { x: 16, y: y + 4 }, label),
      svg("path", { d: `M${toX(low)} ${y}H${toX(high)}`, class: "axis" }),
      ...numbers.map(dot),
    );
  };
  const tick = (/** @type {number} */ value) =>
    svg(
      "g",
      {},
      svg("path", { d: `M${toX(value)} 4V${height - 24}`, class: "faint" }),
      svg("text", { x: toX(value), y: height - 8 }, String(value).replace("-", "−")),
    );
  return [figure(width, height, caption, [...ticks.map(tick), ...rows.map(row)])];
}

/** @param {{turns: string, multiplicity: number}[]} eigenvalues @returns {HTMLElement[]} */
export function unitCircle(eigenvalues) {
  if (!eigenvalues.length || eigenvalues.length > MAX_DOTS) return [];
  const [size, middle, radius] = [176, 88, 74];
  const dots = eigenvalues.map(({ turns, multiplicity }) => {
    const angle = 2 * Math.PI * toNumber(turns);
    const centre = [middle + radius * Math.cos(angle), middle - radius * Math.sin(angle)];
    return countedDot(centre, multiplicity, `exp(2πi·${turns})`, 0);
  });
  return [
    figure(size, size, "The eigenvalues, on the unit circle.", [
      svg("path", { d: `M0 ${middle}H${size}M${middle} 0V${size}`, class: "faint" }),
      svg("circle", { cx: middle, cy: middle, r: radius, class: "axis" }),
      ...dots,
    ]),
  ];
}

/** @param {Json[]} strata @returns {HTMLElement[]} */
export function closureDiagram(strata) {
  if (strata.length < 2 || strata.length > MAX_ROWS) return [];
  // A stratum stands one level above the highest of those in its closure.
  const levels = strata.map(() => 0);
  for (let round = 0; round < strata.length; round++) {
    strata.forEach((stratum, at) =>
      stratum.in_closure_of.forEach(
        (/** @type {number} */ above) => (levels[above] = Math.max(levels[above], levels[at] + 1)),
      ),
    );
  }
  const peers = (/** @type {number} */ at) =>
    [...levels.keys()].filter((other) => levels[other] === levels[at]);
  const [width, height] = [
    Math.max(180, 56 * Math.max(...levels.map((_, at) => peers(at).length))),
    44 + 52 * Math.max(...levels),
  ];
  const place = (/** @type {number} */ at) => [
    (width * (peers(at).indexOf(at) + 0.5)) / peers(at).length,
    height - 22 - 52 * levels[at],
  ];
  const edges = strata.flatMap((stratum, at) =>
    stratum.in_closure_of
      .filter(
        (/** @type {number} */ above) =>
          !stratum.in_closure_of.some((/** @type {number} */ between) =>
            strata[between].in_closure_of.includes(above),
          ),
      )
      .map((/** @type {number} */ above) =>
        svg("path", { d: `M${place(at)}L${place(above)}`, class: "axis" }),
      ),
  );
  const nodes = strata.map((_, at) => {
    const [x, y] = place(at);
    return svg(
      "g",
      {},
      svg("circle", { cx: x, cy: y, r: 15, class: `dot ${colour(at)}` }),
      svg("text", { x, y: y + 4, class: "inside" }, `S${at + 1}`),
    );
  });
  return [figure(width, height, "A stratum lies in the closure of those above it.", [...edges, ...nodes])];
}
