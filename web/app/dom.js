// Makes elements. Text only ever becomes text nodes, so nothing a user types is read as markup.

/** KaTeX takes about a millisecond for each hundred characters. */
const MAX_TYPESET = 3000;
/** A longer list unfolds so many entries at a time. */
const PAGE = 24;
/** So many characters of a longer text are shown at first. */
const SHORT_TEXT = 160;

/** @param {Element} element @param {Json} attributes @param {Child[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, String(value));
  }
  for (const child of children) if (child) element.append(child);
}

/** @param {string} tag @param {Json} attributes Functions are listeners. @param {Child[]} children @returns {HTMLElement} */
export function html(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  fill(element, attributes, children);
  return element;
}

/** @param {string} tag @param {Json} attributes @param {Child[]} children @returns {SVGElement} */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  fill(element, attributes, children);
  return element;
}

/** @param {string} id @returns {HTMLElement} */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** Cuts a long text short, says so, and offers the rest. @param {string} text @returns {HTMLElement} */
export function shortened(text) {
  if (text.length <= SHORT_TEXT) return html("span", {}, text);
  const click = () => element.replaceChildren(text);
  const more = html(
    "button",
    { type: "button", click },
    `Show all ${text.length.toLocaleString("en")} characters`,
  );
  const element = html("span", {}, `${text.slice(0, SHORT_TEXT)}… `, more);
  return element;
}

/** Fills the list a part at a time. @template T @param {HTMLElement} list @param {T[]} items @param {(item: T, at: number) => HTMLElement} make @returns {HTMLElement} */
export function folded(list, items, make) {
  let shown = 0;
  const more = html("button", { type: "button" });
  const unfold = () => {
    list.append(...items.slice(shown, shown + PAGE).map((item, at) => make(item, shown + at)));
    shown += PAGE;
    more.textContent = shown < items.length ? `Show more (${items.length - shown} left)` : "";
    more.hidden = shown >= items.length;
  };
  more.addEventListener("click", unfold);
  unfold();
  return html("div", { class: "scroll" }, list.closest("table") ?? list, more);
}

/** @param {string} tex @returns {HTMLElement} */
export function math(tex) {
  if (tex.length > MAX_TYPESET) return html("code", {}, shortened(tex));
  const element = html("span");
  // Plain brackets let a long product break between lines.
  katex.render(tex.replace(/\\(left|right)([()])/g, "$2"), element, { throwOnError: false });
  return element;
}

/** @param {string} fraction Such as `-5/6`. @returns {number} */
export function toNumber(fraction) {
  const [above, below = "1"] = fraction.split("/");
  // Dropping the same number of digits from both keeps huge ones within a float.
  const drop = Math.max(0, Math.min(above.length, below.length) - 20);
  return Number(above.slice(0, above.length - drop)) / Number(below.slice(0, below.length - drop));
}

/** @param {number} width @param {number} height @param {string} caption @param {Child[]} shapes @returns {HTMLElement} */
export function figure(width, height, caption, shapes) {
  const picture = svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": caption },
    ...shapes,
  );
  return html("figure", {}, picture, html("figcaption", {}, caption));
}

/** @param {number} index @returns {string} The class that colours a stratum. */
export function colour(index) {
  return `c${index % 6}`;
}
