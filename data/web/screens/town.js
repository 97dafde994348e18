// Finds the town by its name.
/** @import {Option} from "../lib/controls.js" */
/** @import {Place} from "../lib/types.js" */
import {request} from "../lib/api.js";
import {Action, button, card, menu} from "../lib/controls.js";
import {h, liveText, shownIf} from "../lib/dom.js";
import {time} from "../lib/format.js";
import {icon} from "../lib/icons.js";
import {model} from "../lib/model.js";
import {bindSetting, moreSettings, save} from "../lib/setting_controls.js";

export function hasTown() {
  return model.status.location_source === "configuration";
}

export function placeName() {
  return model.status.place ?? model.status.location;
}

export function townName() {
  return placeName().split(",")[0];
}

export function townSearch() {
  const searching = new Action(), saving = new Action();
  const results = h("div", "card results");
  const count = h("p", {className: "help", role: "status"});
  const clear = () => {
    results.replaceChildren();
    count.textContent = saving.error.textContent = "";
  };
  /** @param {string} name */
  const choose = async name => {
    await save("location.place", name);
    input.value = "";
    clear();
  };
  /** @param {Place} place */
  const result = ({name, town, region, country}) => {
    const row = button("", saving, () => choose(name), "link");
    row.append(icon("place"),
      h("span", {}, town, h("small", {}, [region, country].filter(Boolean).join(", "))));
    return row;
  };
  const search = async () => {
    const text = input.value.trim();
    /** @type {Place[]} */
    const places = text ? (await request("places", text)).places : [];
    if (text !== input.value.trim()) return;
    clear();
    results.append(...places.map(result));
    if (!text) return;
    count.textContent = places.length ? "Choose yours." :
      "No town has that name. Villages are not listed, so try the nearest town, or paste " +
      "coordinates from a map.";
  };
  const input = h("input", {type: "search", id: "town", placeholder: "Your town, or coordinates",
    "aria-label": "Search for your town", autocomplete: "off", spellcheck: false,
    enterKeyHint: "search", oninput: () => searching.run(search)});
  return h("form", {className: "stack", role: "search", onsubmit(event) {
    event.preventDefault();
    const text = input.value.trim();
    if (text) saving.run(() => choose(text));
  }}, input, searching.error, saving.error, count, results);
}

/** @returns {Option[]} */
function zones() {
  return [["auto", "The town's"], ["machine", "The Pi's"], ...Intl.supportedValuesOf("timeZone")
    .map(zone => /** @type {Option} */ ([zone, zone.replaceAll("_", " ")]))];
}

export function townScreen() {
  return [
    shownIf(card(h("div", "row", icon("place"), h("span", {}, liveText(h("span"), placeName),
      liveText(h("small"), () => `It is ${time(Date.now())} there`)))), hasTown),
    h("p", "help", "Your town sets where the sun, the moon and the stars stand, and the time " +
      "that the bedtime and the clock keep."),
    townSearch(),
    card(menu(bindSetting("location.time-zone", "Time zone", ""), zones)),
    moreSettings("location", ["place", "latitude", "longitude", "time-zone"]),
    h("p", "help", "The search does not use the internet. Its towns are from ",
      h("a", {href: "https://www.geonames.org/", target: "_blank"}, "GeoNames"), " (CC BY 4.0)."),
  ];
}
