// The input box and its options: to a request and back, with the live preview.

import { Problem, preview } from "./api.js";
import { byId, html, math } from "./dom.js";
import { OPTIONS, QUESTIONS } from "./questions.js";

const box = /** @type {HTMLTextAreaElement} */ (byId("text"));
const kindChoice = /** @type {HTMLSelectElement} */ (byId("kind"));
/** @type {Map<string, HTMLInputElement>} */
const controls = new Map();
let previews = 0;

/** @param {string} name @returns {HTMLInputElement} Made once, so that it keeps its value between questions. */
function control(name) {
  const { shape, choices = {}, hint } = OPTIONS[name];
  const options = Object.entries(choices).map(([value, label]) => html("option", { value }, label));
  const type = shape === "check" ? "checkbox" : "text";
  const made = controls.get(name) ?? (shape === "choice" ? html("select", { name }, ...options) : html("input", { name, type, placeholder: hint, autocapitalize: "off" }));
  controls.set(name, /** @type {HTMLInputElement} */ (made));
  return /** @type {HTMLInputElement} */ (made);
}

/** @returns {string[]} */
function optionNames() {
  return [...QUESTIONS[kindChoice.value].options, "variables", "prove"];
}

/** @returns {boolean} */
function holdsGenerators() {
  if (QUESTIONS[kindChoice.value].system) return !control("jacobian").checked;
  return optionNames().includes("ideal") && control("ideal").value === "generators";
}

/** @param {string} text @param {RegExp} separator @returns {string[]} */
function pieces(text, separator) {
  return text.split(separator).map((piece) => piece.trim()).filter(Boolean);
}

/** @param {string} name @returns {unknown} Undefined if it is empty. What is no number stays text, for the server to name. */
function valueOf(name) {
  const { value, checked } = control(name);
  const number = (/** @type {string} */ text) => (Number.isFinite(Number(text)) ? Number(text) : text);
  const list = pieces(value.replace(/^\s*[([](.*)[)\]]\s*$/, "$1"), /[,;]/);
  const shapes = { check: checked || undefined, list, numbers: list.map(number), number: number(value), polynomials: pieces(value, /;/) };
  return OPTIONS[name].shape !== "check" && !value.trim() ? undefined : ({ ...shapes, choice: value, text: value })[OPTIONS[name].shape];
}

/** @returns {{kind: string, request: Json}} */
export function readForm() {
  /** @type {Json} */
  const request = holdsGenerators() ? { generators: pieces(box.value, /[\n;]/) } : { f: box.value };
  for (const name of optionNames().filter((name) => name !== "jacobian")) {
    const [field, inner] = (OPTIONS[name].field ?? name).split(".");
    const value = valueOf(name) ?? (name === "numerator" ? "1" : undefined);
    if (value === undefined || (name === "ideal" && value === "generators")) continue;
    request[field] = inner ? { ...request[field], [inner]: value } : value;
  }
  return { kind: kindChoice.value, request };
}

/** @param {string} kind @param {Json} request */
export function writeForm(kind, request) {
  kindChoice.value = kind;
  box.value = request.f ?? request.generators.join("\n");
  /** @type {Json} */
  const values = { ...request, jacobian: "f" in request, ideal: request.generators ? "generators" : request.ideal };
  for (const name of optionNames()) {
    const { field = name, shape, choices = {} } = OPTIONS[name];
    const value = field.split(".").reduce((object, key) => object?.[key], values);
    const text = Array.isArray(value) ? value.join(shape === "polynomials" ? "; " : ", ") : value;
    if (shape === "check") control(name).checked = Boolean(value);
    else control(name).value = /** @type {string | undefined} */ (/** @type {unknown} */ (text)) ?? Object.keys(choices)[0] ?? "";
  }
  showOptions();
  showPreview();
}

function showOptions() {
  const labelled = (/** @type {string} */ name) => {
    const { label, shape } = OPTIONS[name];
    return shape === "check" ? html("label", { class: "check" }, control(name), ` ${label}`) : html("label", {}, label, control(name));
  };
  byId("options").replaceChildren(...optionNames().map(labelled));
}

/** Shows what is wrong, and marks its place in the text. @param {unknown} error @param {Json} request */
export function showError(error, request) {
  const { field = "", position } = error instanceof Problem ? error.details : {};
  /** @type {unknown} */
  const text = field.split(/[.[\]]+/).filter(Boolean).reduce((/** @type {Json} */ value, /** @type {string} */ key) => value?.[key], request);
  const message = error instanceof Problem ? error.message : "The server does not answer.";
  const shown = [html("p", { class: "error", role: "alert" }, message)];
  if (position && typeof text === "string") {
    const [characters, at] = [[...text], position.offset];
    const part = (/** @type {number} */ from, /** @type {number} */ to) => characters.slice(Math.max(0, from), to).join("");
    shown.unshift(html("pre", {}, part(at - 60, at), html("mark", {}, characters[at] ?? " "), part(at + 1, at + 60)));
  }
  const name = optionNames().find((name) => field.startsWith(OPTIONS[name].field ?? name));
  (name ? control(name) : box).setAttribute("aria-invalid", "true");
  byId("preview").replaceChildren(...shown);
}

async function showPreview() {
  const [turn, { kind, request }] = [++previews, readForm()];
  byId("text-label").textContent = holdsGenerators() ? "Polynomials, one to a line" : "Polynomial";
  const outcome = box.value.trim() ? await preview(kind, request).catch((error) => ({ error })) : null;
  if (turn !== previews) return;
  for (const element of [box, ...controls.values()]) element.removeAttribute("aria-invalid");
  if (!outcome) return byId("preview").replaceChildren(html("span", { class: "hint" }, "Paste plain text or LaTeX, or try an example."));
  if (outcome.error) return showError(outcome.error, request);
  byId("preview").replaceChildren(typeset(outcome));
}

/** @param {Json} understood A preview. @returns {HTMLElement} */
export function typeset(understood) {
  const main = understood.polynomials.filter((/** @type {Json} */ found) => ["f", "generators"].includes(found.field));
  const line = (/** @type {Json} */ found, /** @type {number} */ at) => {
    const name = found.field === "f" ? "f" : `f_{${at + 1}}`;
    return html("div", { class: "math" }, math(`${name}(${understood.variables.join(", ")}) = ${found.latex ?? found.text}`));
  };
  return html("div", {}, ...main.slice(0, 10).map(line), main.length > 10 && `and ${main.length - 10} more`);
}

/** @param {() => void} compute */
export function startForm(compute) {
  kindChoice.append(...Object.entries(QUESTIONS).map(([value, { question }]) => html("option", { value }, question)));
  kindChoice.addEventListener("input", showOptions);
  const form = byId("form");
  let timer = 0;
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(showPreview, 150);
  });
  form.addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && compute());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    compute();
  });
  showOptions();
  showPreview();
}
