// The input box and its options: to a request and back, with the live preview.
// Every value goes to the server as it was typed, so that one reader serves the page and the command line.

import { Problem, preview } from "./api.js";
import { byId, html } from "./dom.js";
import { KINDS, kindNamed } from "./kinds.js";
import { showNotes, showQuestion } from "./question.js";

/** @typedef {{field: RequestField, path: string[]}} Option */

/** How much of the text is shown on each side of a fault. */
const EXCERPT = 60;
/** @type {Record<RequestField["role"], "box" | "line" | "menu" | "check" | "group">} */
const CONTROL_FOR_ROLE = {
  function: "box",
  jacobian: "box",
  generators: "box",
  polynomial: "line",
  polynomials: "line",
  conditions: "line",
  variables: "line",
  parameters: "line",
  algebraic_numbers: "line",
  characteristic: "line",
  centre: "line",
  point: "line",
  weights: "line",
  number: "line",
  rational: "line",
  order: "menu",
  choice: "menu",
  switch: "check",
  group: "group",
};
/** @type {Partial<Record<RequestField["role"], string>>} */
const SUBJECTS = { function: "A polynomial", jacobian: "f, for its derivatives", generators: "Generators" };

const box = /** @type {HTMLTextAreaElement} */ (byId("text"));
const kindChoice = /** @type {HTMLSelectElement} */ (byId("kind"));
/** Each is made once, so that it keeps its value between questions. @type {Map<string, HTMLInputElement>} */
const controls = new Map();
let previews = 0;

/** @param {string} name @param {{value: string, label?: string}[]} choices @returns {HTMLElement} */
function menu(name, choices) {
  return html("select", { name }, ...choices.map(({ value, label }) => html("option", { value }, label)));
}

/** @param {string} key @param {() => HTMLElement} make @returns {HTMLInputElement} */
function remembered(key, make) {
  if (!controls.has(key)) controls.set(key, /** @type {HTMLInputElement} */ (make()));
  return /** @type {HTMLInputElement} */ (controls.get(key));
}

/** @param {Option} option @returns {HTMLInputElement} */
function control({ field, path }) {
  const name = path.join(".");
  const shape = CONTROL_FOR_ROLE[field.role];
  const type = shape === "check" ? "checkbox" : "text";
  const key = [name, field.unset, ...field.choices.map((choice) => choice.value)].join(" ");
  return remembered(key, () =>
    shape === "menu"
      ? menu(name, field.choices)
      : html("input", { name, type, placeholder: field.unset ?? undefined, autocapitalize: "off" }),
  );
}

/** @returns {RequestField[]} The fields that the box can fill; the usual one is first. */
function subjects() {
  return kindNamed(kindChoice.value).request.filter((field) => CONTROL_FOR_ROLE[field.role] === "box");
}

/** @returns {HTMLInputElement} Its value is the name of the field that the box fills. */
function subjectChoice() {
  const choices = subjects().map(({ name, role }) => ({ value: name, label: SUBJECTS[role] }));
  return remembered(
    subjects()
      .map(({ role }) => role)
      .join(" "),
    () => menu("subject", choices),
  );
}

/** @param {RequestField[]} fields @param {string[]} above @returns {Option[]} */
function optionsAmong(fields, above) {
  return fields.flatMap((field) => {
    const path = [...above, field.name];
    if (field.purpose === "setting" || CONTROL_FOR_ROLE[field.role] === "box") return [];
    return field.role === "group" ? optionsAmong(field.fields, path) : [{ field, path }];
  });
}

/** @returns {Option[]} Those that must be filled in come first, and the switches last. */
function options() {
  const rank = (/** @type {Option} */ { field }) => {
    if (field.role === "switch") return 3;
    if (["variables", "algebraic_numbers", "characteristic"].includes(field.role)) return 2;
    return field.unset || field.choices.length ? 1 : 0;
  };
  return optionsAmong(kindNamed(kindChoice.value).request, []).sort((a, b) => rank(a) - rank(b));
}

/** @param {Option} option @returns {string | true | undefined} A default is left out, so that a pasted ring can set it. */
function valueOf(option) {
  const { value, checked } = control(option);
  if (option.field.role === "switch") return checked || undefined;
  return value.trim() && value !== option.field.choices[0]?.value ? value : undefined;
}

/** @returns {{kind: string, request: Json}} */
export function readForm() {
  /** @type {Json} */
  const request = { [subjectChoice().value]: box.value };
  for (const option of options()) {
    const value = valueOf(option);
    const [name, inner] = option.path;
    if (value !== undefined) request[name] = inner ? { ...request[name], [inner]: value } : value;
  }
  return { kind: kindChoice.value, request };
}

/** @param {Json} request @param {string[]} path @returns {any} */
function valueAt(request, path) {
  return path.reduce((object, key) => object?.[key], request);
}

/** A square root that the polynomials show needs no entry. @param {Record<string, string>} numbers @param {string} polynomials @returns {string} */
function numbersAsText(numbers, polynomials) {
  const entry = (/** @type {string[]} */ [name, polynomial]) =>
    name.startsWith("sqrt(") ? name : polynomial;
  const isShown = (/** @type {string} */ text) => text.startsWith("sqrt(") && polynomials.includes(text);
  return Object.entries(numbers)
    .map(entry)
    .filter((text) => !isShown(text))
    .join(", ");
}

/** @param {string} kind @param {Json} request */
export function writeForm(kind, request) {
  kindChoice.value = kind;
  const subject = subjects().find(({ name }) => name in request) ?? subjects()[0];
  subjectChoice().value = subject.name;
  box.value = [request[subject.name]].flat().join(",\n");
  for (const option of options()) {
    const value = valueAt(request, option.path);
    if (option.field.role === "switch") control(option).checked = Boolean(value);
    else if (option.field.role === "algebraic_numbers")
      control(option).value = numbersAsText(value ?? {}, box.value + request.point);
    else control(option).value = [value ?? option.field.choices[0]?.value ?? []].flat().join(", ");
  }
  showOptions();
  showPreview();
}

function showOptions() {
  const labelled = (/** @type {Option} */ option) => {
    const { label, role, description } = option.field;
    if (role === "switch")
      return html("label", { class: "check", title: description }, control(option), ` ${label}`);
    return html("label", { title: description }, label, control(option));
  };
  const subject = subjects().length > 1 ? [html("label", {}, "The text is", subjectChoice())] : [];
  byId("options").replaceChildren(...subject, ...options().map(labelled));
}

/** @param {string} text @param {number} at @returns {HTMLElement} */
function excerpt(text, at) {
  const characters = [...text];
  const before = (at > EXCERPT ? "…" : "") + characters.slice(Math.max(0, at - EXCERPT), at).join("");
  const after =
    characters.slice(at + 1, at + EXCERPT).join("") + (characters.length > at + EXCERPT ? "…" : "");
  return html("pre", {}, before, html("mark", {}, characters[at] ?? " "), after);
}

/** Shows what is wrong, and marks its place in the text. @param {unknown} error @param {Json} request */
export function showError(error, request) {
  const { field, position } = error instanceof Problem ? error.details : {};
  const path = (field ?? "").replace(/\[\d+\]$/, "").split(".");
  const text = valueAt(request, path);
  const message = error instanceof Problem ? error.message : "The server does not answer.";
  const place = position && typeof text === "string" ? [excerpt(text, position.offset)] : [];
  const option = options().find((option) => String(option.path) === String(path));
  (option ? control(option) : box).setAttribute("aria-invalid", "true");
  byId("preview").replaceChildren(...place, html("p", { class: "error", role: "alert" }, message));
}

async function showPreview() {
  const turn = ++previews;
  const { kind, request } = readForm();
  byId("text-label").textContent =
    "generators" in request ? "Generators, with commas or new lines between them" : "Polynomial";
  const outcome = box.value.trim()
    ? await preview(kind, request).catch((/** @type {unknown} */ error) => ({ error }))
    : null;
  if (turn !== previews) return;
  for (const element of [box, ...controls.values()]) element.removeAttribute("aria-invalid");
  if (!outcome)
    byId("preview").replaceChildren(
      html(
        "span",
        { class: "hint" },
        "Paste plain text, LaTeX or a snippet from an algebra system, or try an example.",
      ),
    );
  else if ("error" in outcome) showError(outcome.error, request);
  else byId("preview").replaceChildren(showQuestion(outcome.question), ...showNotes(outcome.notes));
}

/** @param {() => void} compute */
export function startForm(compute) {
  kindChoice.append(...KINDS.map(({ name, question }) => html("option", { value: name }, question)));
  kindChoice.addEventListener("input", showOptions);
  const form = byId("form");
  let timer = 0;
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(showPreview, 150);
  });
  form.addEventListener(
    "keydown",
    (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && compute(),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    compute();
  });
  showOptions();
  showPreview();
}
