// The job kinds as the server declares them. The form and the results are built from these.

/** @type {Kind[]} */
export const KINDS = await (await fetch("kinds.json")).json();

/** @param {string} name @returns {Kind} */
export function kindNamed(name) {
  const kind = KINDS.find((kind) => kind.name === name);
  if (!kind) throw new Error(`This page knows no job kind ${name}.`);
  return kind;
}
