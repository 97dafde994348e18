// The first visit: it asks for the town, and then offers a landscape, the day and the weather.
import {card, toggle} from "../lib/controls.js";
import {h, rebuilt, shownIf} from "../lib/dom.js";
import {model} from "../lib/model.js";
import {preview} from "../lib/preview.js";
import {landscapeTiles} from "./landscape.js";
import {followDay} from "./playlist.js";
import {followsDay} from "./scenes.js";
import {hasTown, townName, townSearch} from "./town.js";
import {weatherSwitch} from "./weather.js";

/** It is over once somebody has set a town, or changed any setting. A town that was given with
 * the Wi-Fi's password does not end it for the first phone. */
export function isFirstVisit() {
  const saved = model.settings.filter(({source}) => source === "saved").map(({key}) => key);
  const isJustSetUp = model.wifi && model.phones.length === 1 && `${saved}` === "location.place";
  return !localStorage.getItem("welcomed") && (isJustSetUp || !hasTown() && !saved.length);
}

/** @param {string} label @param {string} className */
function leave(label, className) {
  return h("a", {className, href: "#now", onclick: () => localStorage.setItem("welcomed", "yes")},
    label);
}

function askTown() {
  return [
    h("h1", {}, "Where do you live?"),
    h("p", "lead", "With your town, the sun, the moon and the stars stand where they do outside, " +
      "and the screen keeps your time."),
    townSearch(),
    leave("Skip for now", "button quiet"),
  ];
}

function offer() {
  const heading = h("h1", {tabIndex: -1}, `The sky over ${townName()}`);
  queueMicrotask(() => heading.focus());
  return [
    heading,
    preview(),
    shownIf(h("div", "stack", h("h2", {}, "Land under the clouds"), landscapeTiles()),
      () => model.status.landscape),
    card(
      toggle({label: "Follow the day", read: followsDay, write: followDay,
        help: "Show the clouds while the sun is up, and the moon at night."}),
      weatherSwitch()),
    leave("Done", "button primary"),
    h("p", "help centred", "Later, you can change these, set a bedtime, and show the view from " +
      "your own window."),
  ];
}

export function welcomeScreen() {
  return [rebuilt(h("div", "stack"), hasTown, isKnown => isKnown ? offer() : askTown())];
}
