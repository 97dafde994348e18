// A brief message over the top of the screen.
import {h} from "./dom.js";

export const toast = h("p", {className: "toast", role: "status"});

/** @param {string} text */
export function announce(text, className = "") {
  const message = h("span", {className, onanimationend: () => message.remove()}, text);
  toast.replaceChildren(message);
}
