// The API key, for a server that needs one. It is kept until the tab is closed.

import { byId } from "./dom.js";

const NAME = "locoh-key";
const dialog = /** @type {HTMLDialogElement} */ (byId("key-dialog"));
const box = /** @type {HTMLInputElement} */ (byId("key"));
/** All the requests that are refused meanwhile wait for the same answer. @type {Promise<boolean> | null} */
let question = null;

/** @returns {string | null} */
export function currentKey() {
  return sessionStorage.getItem(NAME);
}

/** @returns {Promise<boolean>} Whether a key was given. */
export function askForKey() {
  question ??= new Promise((resolve) => {
    byId("key-error").textContent = currentKey() ? "The server does not know that key." : "";
    [box.value, dialog.returnValue] = ["", ""];
    const close = () => {
      const isGiven = dialog.returnValue === "use";
      if (isGiven) sessionStorage.setItem(NAME, box.value.trim());
      question = null;
      resolve(isGiven);
    };
    dialog.addEventListener("close", close, { once: true });
    dialog.showModal();
  });
  return question;
}
