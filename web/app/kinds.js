// The job kinds as the server declares them. The form and the results are built from these.

/** @type {Kind[]} */
export const KINDS = await (await fetch("kinds.json")).json();

/** @param {string} name @returns {RequestField[]} */
const requestOf = (name) => KINDS.find((kind) => kind.name === name)?.request ?? [];

/** The page's own question, which several jobs answer. @type {Kind} */
export const ENTRY = {
  name: "about",
  title: "About this polynomial",
  question: "Tell me about this polynomial",
  request: [
    ...requestOf("singularities").filter(({ name }) => name !== "details"),
    ...requestOf("invariants")
      .filter(({ role }) => role === "centre")
      .map((field) => ({ ...field, unset: "each singular one" })),
  ],
  result: [],
  examples: [
    { title: "Arnold's E₁₂", request: { f: "x^3 + y^7 + x*y^5" } },
    { title: "The deltoid", request: { f: "(x^2 + y^2)^2 + 18(x^2 + y^2) - 8(x^3 - 3x*y^2) - 27" } },
    { title: "The Whitney umbrella", request: { f: "x^2 - y^2*z" } },
  ],
};

/** All that the form can ask. */
export const QUESTIONS = [ENTRY, ...KINDS];

/** @param {string} name @returns {Kind} */
export function kindNamed(name) {
  const kind = QUESTIONS.find((kind) => kind.name === name);
  if (!kind) throw new Error(`This page knows no job kind ${name}.`);
  return kind;
}

/** @typedef {{field: RequestField, path: string}} Leaf */

/** @param {RequestField[]} fields @returns {Leaf[]} Those that the form offers, with groups opened. */
export function leaves(fields, above = "") {
  return fields
    .filter(({ purpose }) => purpose !== "setting")
    .flatMap((field) =>
      field.role === "group"
        ? leaves(field.fields, `${above}${field.name}.`)
        : [{ field, path: above + field.name }],
    );
}
