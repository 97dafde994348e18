// A sheet of choices, which appears over a screen.
/** @import {Child} from "./dom.js" */
import {Action, button} from "./controls.js";
import {h, uniqueId} from "./dom.js";

/** @param {string} heading @param {...Child} children */
export function sheet(heading, ...children) {
  const id = uniqueId();
  return h("dialog", {"aria-labelledby": id}, h("div", {}, h("h2", {id}, heading), ...children));
}

/**
 * The sheet closes when a choice has worked, and shows the error of one that has not.
 * @param {string} heading
 * @param {Child} text
 * @param {[label: string, job: () => Promise<unknown>][]} choices
 */
export function choose(heading, text, choices) {
  const action = new Action();
  const close = () => dialog.close();
  const dialog = sheet(heading, h("p", "help", text),
    h("div", "choices", ...choices.map(([label, job]) =>
      button(label, action, () => job().then(close)))),
    action.error,
    h("button", {className: "button quiet", onclick: close}, "Cancel"));
  dialog.onclose = () => dialog.remove();
  dialog.onclick = event => event.target === dialog && close();
  document.body.append(dialog);
  dialog.showModal();
}
