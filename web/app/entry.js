// "Tell me about this polynomial": the singular points, and then what is known at each and globally.
// Every part is a job of its own, so a slow one holds up no other.

import { currentPlace, startedJobs, toRequest } from "./address.js";
import { Problem, cancel, preview } from "./api.js";
import { Chart } from "./chart.js";
import { isPlaneCurve, realCentre } from "./curve.js";
import { button, html } from "./dom.js";
import { formula } from "./formula.js";
import { Inquiry } from "./inquiry.js";
import { ENTRY } from "./kinds.js";
import { realSingularPoints, singularPointsOf } from "./marks.js";
import * as parts from "./parts.js";
import { showNotes, showQuestion } from "./question.js";
import { withTypes } from "./result.js";
import { Tower } from "./tower.js";

/** A part's time limit, so that a page that was closed leaves no worker busy for long. */
const PART_SECONDS = 300;
/** Further sets of conjugate points are looked into on request. */
const MAX_OPEN_ORBITS = 4;
/** The global parts wait so many milliseconds to learn whether they would only repeat a point's. */
const GLOBAL_DELAY = 1500;

/** Those of the entry that was shown last. @type {Inquiry[]} */
let inquiries = [];

/** Frees the workers for the next question. */
export function cancelEntry() {
  // Since a reload, some parts may not have been taken up again.
  const isFollowed = (/** @type {string} */ id) => inquiries.some(({ job }) => job?.id === id);
  if (currentPlace().question?.kind === ENTRY.name)
    for (const id of startedJobs()) if (!isFollowed(id)) cancel(id).catch(() => {});
  for (const inquiry of inquiries.splice(0)) inquiry.cancel();
}

/** A list of equations, or a ring modulo p, can only be asked about at a point. @param {Json} request @returns {Promise<{isAtPoint: boolean, understood: Preview}>} */
export async function understandEntry(request) {
  if (request.point && request.projective) {
    const detail = "leave it out in projective space, where every singular point is described";
    throw new Problem({ code: "invalid_request", field: "point", detail });
  }
  const atPoint = async () => ({ isAtPoint: true, understood: await preview("invariants", request) });
  if (request.point) return atPoint();
  try {
    return { isAtPoint: false, understood: await preview("singularities", request) };
  } catch (error) {
    const found = request.projective ? null : await atPoint().catch(() => null);
    if (found && !isComplexHypersurface(found.understood.input)) return found;
    throw error;
  }
}

/** @param {Json} input @returns {boolean} */
function isComplexHypersurface(input) {
  return Boolean(input.f) && !input.characteristic;
}

/** @param {Json} orbit In plain text. @returns {boolean} */
function isOrigin(orbit) {
  return orbit.coordinates.every((/** @type {string} */ entry) => entry === "0");
}

/** @param {Term[]} terms @returns {boolean} */
function isOverRationals(terms) {
  return terms.every(({ coefficient }) => /^[-\d/]+$/.test(coefficient));
}

class Entry {
  points = html("div");
  whole = html("div");

  /** @param {HTMLElement} panel @param {Preview} understood @param {AbortSignal} signal */
  constructor(panel, understood, signal) {
    this.panel = panel;
    this.signal = signal;
    this.input = /** @type {Json} */ (understood.input);
    const { f, generators, variables, algebraic_numbers, characteristic, prove } = this.input;
    const terms = /** @type {Term[] | undefined} */ (understood.polynomials[0]?.terms);
    this.chart = new Chart(terms, { f, generators, variables, algebraic_numbers, characteristic, prove });
    /** The real singular points, once they are known. @type {(points: import("./marks.js").RealPoint[]) => void} */
    this.mark = () => {};
    this.marks = new Promise((resolve) => (this.mark = resolve));
  }

  /** @type {parts.Ask} */
  ask = (kind, request) => {
    const inquiry = new Inquiry(kind, request, this.signal).resume(PART_SECONDS);
    inquiries.push(inquiry);
    // The inquiry's other listeners may start further ones.
    inquiry.listen(() => queueMicrotask(() => this.showStatus()));
    return inquiry;
  };

  showStatus() {
    if (this.signal.aborted) return;
    this.panel.dataset.status = inquiries.some(({ status }) => status === "running")
      ? "running"
      : "succeeded";
  }

  /** Asks at once, without waiting for the singular locus. @param {string[]} point @param {Child} place */
  addPoint(point, place) {
    const request = { ...this.chart.request, point };
    const invariants = this.ask("invariants", request);
    const heading = html("h3", {}, "At ", place);
    invariants.listen(() => {
      const type = invariants.answer?.plain.type;
      if (type) heading.replaceChildren(withTypes(type), " at ", place || "");
    });
    const centre = realCentre(point);
    const picture = centre && this.chart.picture(this.marks, centre);
    const first = parts.invariants(invariants, ({ shown }) => shown, picture);
    const others = isComplexHypersurface(request) ? parts.atPoint(request, this.ask, invariants) : [];
    this.points.append(html("section", {}, heading, first, ...others));
  }

  /** @param {Json} orbit In plain text. @returns {Chart} In projective space, that of its last non-zero coordinate, which is 1. */
  chartOf({ coordinates }) {
    if (!this.input.projective) return this.chart;
    return this.chart.dehomogenised(coordinates.findLastIndex((/** @type {string} */ x) => x !== "0"));
  }

  /** @param {Inquiry} locus It has its answer. @param {number} at */
  addOrbit(locus, at) {
    const { shown, plain, terms } = /** @type {Answer} */ (locus.answer);
    const orbit = plain.points[at];
    const chart = this.chartOf(orbit);
    const root = orbit.minimal_polynomial && { [plain.symbols.t ?? "t"]: orbit.minimal_polynomial };
    const algebraic_numbers = root
      ? { ...chart.request.algebraic_numbers, ...root }
      : chart.request.algebraic_numbers;
    const request = { ...chart.request, algebraic_numbers, point: chart.affine(orbit.coordinates) };
    const centre = realCentre(request.point) ?? chart.realSingularPoints({ points: [orbit] })[0]?.coordinates;
    const picture = () => centre && chart.picture(chart.realSingularPoints(plain), centre);
    const content = () => [
      parts.invariants(locus, () => shown.points[at], picture()),
      ...(isOverRationals(terms?.points[at].minimal_polynomial ?? [])
        ? parts.atPoint(request, this.ask)
        : [parts.inTower(new Tower(request), this.ask)]),
    ];
    const place = parts.place(shown.points[at], this.input.projective);
    const heading = html("h3", {}, orbit.type ? withTypes(orbit.type) : "A singularity", " at ", ...place);
    const more = button("Tell me more", () => more.replaceWith(...content()));
    this.points.append(html("section", {}, heading, ...(at < MAX_OPEN_ORBITS ? content() : [more])));
  }

  addGlobalParts() {
    if (this.whole.childElementCount || this.input.projective || this.signal.aborted) return;
    const heading = html("h3", {}, "On the whole space");
    this.whole.append(html("section", {}, heading, ...parts.everywhere(this.chart.request, this.ask)));
  }

  /** @param {Json} result Of `singularities`. @returns {Child} Unless that of its one real point would be the same. */
  wholeCurve(result) {
    const { projective, variables } = this.input;
    const chart = projective ? this.chart.dehomogenised(variables.length - 1) : this.chart;
    const real = chart.realSingularPoints(result);
    return real.length === 1 ? null : chart.picture(real);
  }

  /** @returns {HTMLElement} The part that lists the singular points. It adds the others as they become known. */
  findSingularPoints() {
    const { projective, variables } = this.input;
    const locus = this.ask("singularities", { ...this.chart.request, projective });
    const hasOrigin = !projective && this.chart.isSingularAtOrigin();
    if (hasOrigin) this.addPoint(Array(variables.length).fill("0"), "the origin");
    const timer = setTimeout(() => this.addGlobalParts(), GLOBAL_DELAY);
    locus.listen(() => {
      if (locus.status === "running") return;
      clearTimeout(timer);
      const result = locus.answer?.plain;
      if (!result) return this.addGlobalParts();
      this.mark(realSingularPoints(result));
      for (const [at, orbit] of result.points.entries())
        if (!hasOrigin || !isOrigin(orbit)) this.addOrbit(locus, at);
      if (result.points.length !== 1 || result.loci.length) this.addGlobalParts();
      if (result.loci.length && !projective)
        this.whole.firstElementChild?.append(...parts.strata(this.chart.request, this.ask));
    });
    return parts.singularPoints(locus, (result) => this.wholeCurve(result));
  }

  /** @param {Preview} understood */
  describeGivenPoint(understood) {
    const [tex] = understood.question.find(({ label }) => label === "Point")?.formulas ?? [];
    this.addPoint(this.input.point, formula({ tex, plain: `(${this.input.point.join(", ")})` }));
    if (isPlaneCurve(this.input)) singularPointsOf(this.input, this.signal).then(this.mark);
  }
}

/** @param {HTMLElement} panel @param {Question} question @param {AbortSignal} signal */
export async function showEntry(panel, question, signal) {
  const { isAtPoint, understood } = await understandEntry(toRequest(question));
  if (signal.aborted) return;
  inquiries = [];
  const entry = new Entry(panel, understood, signal);
  const locus = !isAtPoint && entry.findSingularPoints();
  if (isAtPoint) entry.describeGivenPoint(understood);
  const opening = [
    html("h2", {}, ENTRY.title),
    showQuestion(understood),
    ...showNotes(understood.notes, question),
  ];
  const singular = locus && html("section", {}, html("h3", {}, "The singular locus"), locus);
  panel.replaceChildren(html("div", { class: "entry" }, ...opening, singular, entry.points, entry.whole));
}
