// Makes elements. Text only ever becomes text nodes, so nothing a user types is read as markup.

/** So many entries of a longer list are shown at first, and added at a time. */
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

/** @param {string} label @param {() => unknown} click @returns {HTMLElement} */
export function button(label, click) {
  return html("button", { type: "button", click }, label);
}

/** Cuts a long text short, says so, and offers the rest. @param {string} text @returns {HTMLElement} */
export function shortened(text) {
  if (text.length <= SHORT_TEXT) return html("span", {}, text);
  const click = () => element.replaceChildren(text);
  const more = button(`Show all ${text.length.toLocaleString("en")} characters`, click);
  const element = html("span", {}, `${text.slice(0, SHORT_TEXT)}… `, more);
  return element;
}

/** Lets the browser draw and take input. @returns {Promise<void>} */
export function pause(milliseconds = 0) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Fills the list with its first items. @template T @param {HTMLElement} list @param {T[]} items @param {(item: T, at: number) => HTMLElement} make @returns {Child} The button for the rest, if there are more. */
export function folded(list, items, make) {
  const add = (/** @type {number} */ from) =>
    list.append(...items.slice(from, from + PAGE).map((item, at) => make(item, from + at)));
  const click = async () => {
    list.tabIndex = -1;
    list.focus({ preventScroll: true });
    more.remove();
    for (let from = PAGE; from < items.length && list.isConnected; from += PAGE) {
      add(from);
      await pause();
    }
  };
  const more = button(`Show all ${items.length.toLocaleString("en")}`, click);
  add(0);
  return items.length > PAGE && more;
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
