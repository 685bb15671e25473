// The input box and its options: to a request and back, with the live preview.
// Every value goes to the server as it was typed, so that one reader serves the page and the command line.

import { toRequest } from "./address.js";
import { Problem, preview } from "./api.js";
import { byId, html } from "./dom.js";
import { understandEntry } from "./entry.js";
import { ENTRY, QUESTIONS, kindNamed, leaves } from "./kinds.js";
import { showFailure, showNotes, showQuestion } from "./question.js";

/** @typedef {import("./kinds.js").Leaf} Option */

/** Where the form is kept for a reload. */
const DRAFT = "locoh-draft";
/** How much of the text is shown on each side of a fault. */
const EXCERPT = 60;
/** @type {Record<RequestField["role"], "box" | "line" | "menu" | "check" | "group">} */
const CONTROL_FOR_ROLE = {
  function: "box",
  jacobian: "box",
  generators: "box",
  factors: "box",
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
const SUBJECTS = {
  function: "A polynomial",
  jacobian: "f, for its derivatives",
  generators: "Generators",
  factors: "Factors",
};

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
function control({ field, path: name }) {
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

/** @returns {Option[]} Those that must be filled in come first, and the switches last. */
function options() {
  const rank = (/** @type {Option} */ { field }) => {
    if (field.role === "switch") return 3;
    if (["variables", "algebraic_numbers", "characteristic"].includes(field.role)) return 2;
    return field.unset || field.choices.length ? 1 : 0;
  };
  return leaves(kindNamed(kindChoice.value).request)
    .filter(({ field }) => CONTROL_FOR_ROLE[field.role] !== "box")
    .sort((a, b) => rank(a) - rank(b));
}

/** @param {Option} option @returns {string} A default is left out, so that a pasted ring can set it. */
function valueOf(option) {
  const { value, checked } = control(option);
  if (option.field.role === "switch") return checked ? "true" : "";
  return value.trim() && value !== option.field.choices[0]?.value ? value : "";
}

/** @returns {Question} */
export function readForm() {
  const filledIn = options()
    .filter(valueOf)
    .map((option) => [option.path, valueOf(option)]);
  const values = { [subjectChoice().value]: box.value, ...Object.fromEntries(filledIn) };
  return { kind: kindChoice.value, values };
}

/** @param {Question} question */
export function writeForm({ kind, values }) {
  kindChoice.value = kind;
  const subject = subjects().find(({ name }) => name in values) ?? subjects()[0];
  subjectChoice().value = subject.name;
  box.value = values[subject.name] ?? "";
  for (const option of options()) {
    if (option.field.role === "switch") control(option).checked = option.path in values;
    else control(option).value = values[option.path] ?? option.field.choices[0]?.value ?? "";
  }
  showOptions();
  showPreview();
}

/** @returns {Question | null} The form as it stood at this address before a reload. */
export function draft() {
  const { address, question } = JSON.parse(sessionStorage.getItem(DRAFT) ?? "{}");
  return address === location.href ? question : null;
}

function keepDraft() {
  sessionStorage.removeItem(DRAFT);
  sessionStorage.setItem(DRAFT, JSON.stringify({ address: location.href, question: readForm() }));
}

/** @param {Question} question @returns {Promise<Preview>} */
export async function understand(question) {
  const request = toRequest(question);
  if (question.kind === ENTRY.name) return (await understandEntry(request)).understood;
  return preview(question.kind, request);
}

function showOptions() {
  const labelled = (/** @type {Option} */ option) => {
    const { label, role } = option.field;
    const description = option.field.description.replaceAll("`", "");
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

/** Shows what is wrong, and marks its place in the text. @param {unknown} error @param {Question} question */
export function showError(error, question) {
  const { field, position } = error instanceof Problem ? error.details : {};
  const text = question.values[field ?? ""];
  const place = position && text ? [excerpt(text, position.offset)] : [];
  const option = options().find(({ path }) => path === field?.replace(/\[\d+\]$/, ""));
  (option ? control(option) : box).setAttribute("aria-invalid", "true");
  byId("preview").replaceChildren(...place, showFailure(error, question));
}

async function showPreview() {
  const turn = ++previews;
  const question = readForm();
  const list = /** @type {const} */ (["generators", "factors"]).find((name) => name in question.values);
  byId("text-label").textContent = list
    ? `${SUBJECTS[list]}, with commas or new lines between them`
    : "Polynomial";
  const outcome = box.value.trim()
    ? await understand(question).catch((/** @type {unknown} */ error) => ({ error }))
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
  else if ("error" in outcome) showError(outcome.error, question);
  else byId("preview").replaceChildren(showQuestion(outcome), ...showNotes(outcome.notes, question));
}

/** @param {() => void} compute */
export function startForm(compute) {
  kindChoice.append(...QUESTIONS.map(({ name, question }) => html("option", { value: name }, question)));
  kindChoice.addEventListener("input", showOptions);
  addEventListener("pagehide", keepDraft);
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
  // Until now, a click would have been lost.
  byId("compute").removeAttribute("disabled");
  showOptions();
  showPreview();
}
