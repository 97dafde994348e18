// The phones that may control this moonpane.
/** @import {Phone} from "../lib/types.js" */
import {call} from "../lib/api.js";
import {choose} from "../lib/dialogs.js";
import {h, rebuilt} from "../lib/dom.js";
import {day, time} from "../lib/format.js";
import {icon} from "../lib/icons.js";
import {model} from "../lib/model.js";

/** @param {Phone} phone */
function row({id, name, paired, is_this: isThis}) {
  const shown = isThis ? `${name} (this one)` : name;
  return h("div", "row", icon("phone"),
    h("span", {}, shown, h("small", {}, `Paired on ${day(paired)} at ${time(paired)}`)),
    h("button", {className: "chip", "aria-label": `Remove ${shown}`, onclick: () =>
      choose(`Remove ${shown}?`, "It will need a new code from the screen to control moonpane.",
        [["Remove it", () => call("phones/remove", JSON.stringify({id}))]])}, "Remove"));
}

export function phonesScreen() {
  return [
    rebuilt(h("div", "card"), () => model.phones, phones => phones.map(row)),
    h("p", "help", "To pair another phone, open ", h("strong", {}, location.origin), " on it."),
    h("p", "help", "To keep this page at hand, choose Add to Home Screen in your browser's menu."),
  ];
}
