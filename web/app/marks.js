// The real singular points that pictures mark. The server isolates them.

import { Inquiry } from "./inquiry.js";

/** A picture's singular points are looked for so long. */
const MARKING_SECONDS = 10;

/** @typedef {{coordinates: string[], type: string | null}} RealPoint In decimals. */

/** @param {Json} result Of `singularities`. @returns {RealPoint[]} */
export function realSingularPoints(result) {
  return result.points.flatMap((/** @type {Json} */ { approximations, type }) =>
    approximations
      .filter((/** @type {string[]} */ point) => point.every((entry) => !entry.endsWith("i")))
      .map((/** @type {string[]} */ coordinates) => ({ coordinates, type })),
  );
}

/** @param {Json} input @param {AbortSignal} signal @returns {Promise<Json | undefined>} The result of `singularities`, if it is found in time. */
export function singularLocus({ f, variables }, signal) {
  const inquiry = new Inquiry("singularities", { f, variables }, signal).resume(MARKING_SECONDS);
  return new Promise((resolve) =>
    inquiry.listen(() => inquiry.status !== "running" && resolve(inquiry.answer?.plain)),
  );
}

/** @param {Json} input @param {AbortSignal} signal @returns {Promise<RealPoint[]>} None if they are not found in time. */
export async function singularPointsOf(input, signal) {
  const locus = await singularLocus(input, signal);
  return locus ? realSingularPoints(locus) : [];
}
