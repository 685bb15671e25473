// Which root of a family's b-functions occurs on which stratum.

import { colour, figure, svg } from "./dom.js";

const MAX_ROOTS = 60;
const MAX_STRATA = 70;
const ROW = 20;
const COLUMN = 30;
const LEFT = 68;
const TOP = 24;

/** A row for each root that moves, and a column for each stratum. @param {Json} result @returns {HTMLElement[]} */
export function movingRoots(result) {
  const strata = /** @type {Json[]} */ (result.strata);
  const roots = [...new Set(/** @type {Json[]} */ (result.loci).map(({ root }) => String(root)))];
  if (!roots.length || roots.length > MAX_ROOTS || strata.length > MAX_STRATA) return [];
  const [width, height] = [LEFT + COLUMN * strata.length, TOP + ROW * roots.length];
  const toX = (/** @type {number} */ at) => LEFT + COLUMN * (at + 0.5);

  const row = (/** @type {string} */ root, /** @type {number} */ number) => {
    const y = TOP + ROW * (number + 0.5);
    const dot = (/** @type {Json} */ stratum, /** @type {number} */ at) => {
      const count = /** @type {Json[] | null} */ (stratum.roots)?.find(
        (entry) => entry.root === root,
      )?.multiplicity;
      return (
        count &&
        svg(
          "g",
          {},
          svg("title", {}, `${root} on S${at + 1}, with multiplicity ${count}`),
          svg("circle", { cx: toX(at), cy: y, r: count > 1 ? 8 : 5, class: `dot ${colour(at)}` }),
          count > 1 && svg("text", { x: toX(at), y: y + 3.5, class: "inside count" }, String(count)),
        )
      );
    };
    return svg(
      "g",
      {},
      svg("text", { x: LEFT / 2, y: y + 4 }, root.replace("-", "−")),
      svg("path", { d: `M${LEFT} ${y}H${width}`, class: "faint" }),
      ...strata.map(dot),
    );
  };
  const headings = strata.map((_, at) => svg("text", { x: toX(at), y: TOP - 10 }, `S${at + 1}`));
  const caption = "The roots that move, and the strata that they occur on. The other roots are on all.";
  return [figure(width, height, caption, [...headings, ...roots.map(row)])];
}
