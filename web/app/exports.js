// The buttons that copy or download a job for a paper or another system.

import { exported } from "./api.js";
import { button, html } from "./dom.js";
import { toClipboard } from "./formula.js";

const EXPORTS = {
  latex: "LaTeX",
  markdown: "Markdown",
  text: "Text",
  json: "JSON",
  curl: "curl",
  singular: "Singular",
  macaulay2: "Macaulay2",
  sage: "Sage",
  asir: "Risa/Asir",
};

/** @param {string} id @param {"copy" | "download"} manner @returns {HTMLElement} */
export function exportBar(id, manner) {
  const isHuge = manner === "download";
  const note = html("div", { role: "status", class: "hint" });
  const copy = async (/** @type {string} */ system, /** @type {string} */ label) => {
    const text = await (await exported(id, system)).text();
    note.replaceChildren(
      (await toClipboard(text))
        ? `Copied for ${label}.`
        : html("textarea", { rows: 6, readonly: true, "aria-label": label }, text),
    );
  };
  // A plain link could not send the key.
  const download = async (/** @type {string} */ system) => {
    const href = URL.createObjectURL(await exported(id, system));
    html("a", { href, download: `locoh-${id.slice(-8)}.${system}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  const action = (/** @type {string} */ label, /** @type {() => Promise<void>} */ act) =>
    button(label, () => act().catch((error) => note.replaceChildren(error.message)));
  const buttons = Object.entries(EXPORTS).map(([system, label]) =>
    action(label, () => (isHuge ? download(system) : copy(system, label))),
  );
  const title = html("span", { class: "hint" }, isHuge ? "Download as" : "Copy as");
  const last = !isHuge && action("Download", () => download("json"));
  return html("div", { class: "exports" }, html("div", { class: "actions" }, title, ...buttons, last), note);
}
