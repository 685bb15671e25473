// The job kinds in plain words, their options, and the gallery.

const LOCAL = ["ideal", "order", "weights", "point"];

/**
 * With `system`, the box holds generators unless the `jacobian` option is set.
 * @type {Record<string, {title: string, question: string, options: string[], system?: boolean}>}
 */
export const QUESTIONS = {
  invariants: { title: "Invariants", question: "How singular is it? Milnor and Tjurina numbers", options: ["point"] },
  "standard-basis": { title: "Standard basis", question: "A standard basis of its ideal at a point", options: LOCAL },
  cohomology: { title: "Local cohomology", question: "The local cohomology classes that its ideal kills", options: [...LOCAL, "notation"] },
  "groebner-basis": { title: "Gröbner basis", question: "A Gröbner basis of the primary component at a point", options: ["ideal", "global", "weights", "point"] },
  "normal-form": { title: "Normal forms", question: "Is another polynomial in its ideal? Normal forms", options: ["reduce", ...LOCAL] },
  spectrum: { title: "Spectrum", question: "Its spectrum and monodromy eigenvalues", options: ["point"] },
  "parametric-stratification": { title: "Parametric stratification", question: "How does it vary with its parameters?", options: ["parameters", "ideal", "any", "weights", "point", "equations", "excluded", "reduce"] },
  "b-function": { title: "b-function", question: "Its b-function (Bernstein–Sato polynomial)", options: ["at", "operator"] },
  "b-function-stratification": { title: "Stratification by b-function", question: "Its local b-function at every point", options: [] },
  annihilator: { title: "Annihilator", question: "The differential operators that annihilate fˢ", options: [] },
  "holonomic-system": { title: "Holonomic system", question: "The operators that annihilate [1/(f₁⋯fₙ)]", options: ["only", "max_order", "jacobian"], system: true },
  "primary-decomposition": { title: "Primary decomposition", question: "The common zeros of a system, with multiplicities", options: ["only", "jacobian"], system: true },
  residue: { title: "Residues", question: "The Grothendieck residues of h/(f₁⋯fₙ)", options: ["numerator", "only", "jacobian"], system: true },
};

const LOCAL_ORDERS = { dualdeglex: "dualdeglex", negdegrevlex: "negdegrevlex (ds)", negdeglex: "negdeglex (Ds)", neglex: "neglex (ls)" };
const GLOBAL_ORDERS = { degrevlex: "degrevlex (dp)", deglex: "deglex (Dp)", lex: "lex (lp)" };

/**
 * `field` is the request's, if it is not the option's own name.
 * @type {Record<string, {label: string, shape: string, field?: string, hint?: string, choices?: Record<string, string>}>}
 */
export const OPTIONS = {
  ideal: { label: "Ideal", shape: "choice", choices: { jacobian: "Jacobian", tjurina: "Tjurina", generators: "The lines as generators" } },
  order: { label: "Order", shape: "choice", choices: LOCAL_ORDERS },
  global: { label: "Order", field: "order", shape: "choice", choices: GLOBAL_ORDERS },
  any: { label: "Order", field: "order", shape: "choice", choices: { ...LOCAL_ORDERS, ...GLOBAL_ORDERS } },
  notation: { label: "Classes as", shape: "choice", choices: { polynomial: "Polynomials", cech: "Čech classes" } },
  weights: { label: "Weights", shape: "numbers", hint: "none" },
  point: { label: "Point", shape: "list", hint: "the origin" },
  at: { label: "Point", field: "point", shape: "list", hint: "none: global" },
  only: { label: "Only the point", field: "point", shape: "list", hint: "all points" },
  reduce: { label: "Polynomials to reduce", shape: "polynomials", hint: "x*y^5; x^3" },
  parameters: { label: "Parameters", shape: "list", hint: "a, b" },
  equations: { label: "Assume zero", field: "assume.equations", shape: "polynomials", hint: "nothing" },
  excluded: { label: "Assume not all zero", field: "assume.excluded", shape: "polynomials", hint: "nothing" },
  numerator: { label: "Numerator h", shape: "text", hint: "1" },
  max_order: { label: "Highest order", shape: "number", hint: "any" },
  operator: { label: "With its operator", shape: "check" },
  jacobian: { label: "Use its derivatives", shape: "check" },
  variables: { label: "Variables", shape: "list", hint: "as they occur" },
  prove: { label: "Insist on a proof", shape: "check" },
};

/** @type {[string, string, Json][]} */
export const GALLERY = [
  ["The papers' running example", "cohomology", { f: "x^3 + y^6 + x^2*y^2" }],
  ["Arnold's E₁₂", "standard-basis", { f: "x^3 + y^7 + x*y^5" }],
  ["Arnold's Q₁₀", "cohomology", { f: "x^2*z + y^3 + z^4 + y*z^3" }],
  ["Arnold's W₁₂", "invariants", { f: "x^4 - y^5 + x^2*y^3" }],
  ["Arnold's W₂₅", "groebner-basis", { f: "x^4 + x*y^7 + x^2*y^5", order: "deglex" }],
  ["Is f in its Jacobian ideal?", "normal-form", { f: "x^3 + y^7 + x*y^5", reduce: ["x^3 + y^7 + x*y^5", "x^4"] }],
  ["Two cusps", "spectrum", { f: "(x^3 + y^2)(x^2 + y^3)" }],
  ["A family of cubic forms", "parametric-stratification", { f: "x^3 + a*x*y^2 + b*y^3 + y^5", parameters: ["a", "b"] }],
  ["Arnold's J₁₀", "parametric-stratification", { f: "x^3 + a*x^2*y^2 + y^6", parameters: ["a"] }],
  ["The cusp", "b-function", { f: "x^2 - y^3", operator: true }],
  ["Oaku's surface", "b-function-stratification", { f: "x^3 - y^2*z^2" }],
  ["The Whitney umbrella", "annihilator", { f: "x^2 - y^2*z" }],
  ["Arnold's E₇", "holonomic-system", { f: "x^3 + x*y^3" }],
  ["A rose and a circle", "primary-decomposition", { generators: ["(x^2 + y^2)^2 + 3*x^2*y - y^3", "x^2 + y^2 - 1"] }],
  ["Conjugate poles", "residue", { generators: ["(x^2 + 1)^2", "y^2 - x"], numerator: "x^3*y + y" }],
];
