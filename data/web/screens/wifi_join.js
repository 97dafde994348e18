// Takes the password, the town and the country, and says what to expect while moonpane joins.
/** @import {Network} from "../lib/types.js" */
import {wifiRequest} from "../lib/api.js";
import {Action, button, card, field} from "../lib/controls.js";
import {countries} from "../lib/countries.js";
import {h, live, liveText, shownIf, updateAll} from "../lib/dom.js";
import {icon} from "../lib/icons.js";
import {model, refresh, watchWifi} from "../lib/model.js";
import {hasTown, placeName, townSearch} from "./town.js";

/** The network is null for one that is not listed. What was typed is kept for another try.
 * @type {{network: Network | null, name: string, password: string, back: string} | undefined} */
let form;

/** @param {Network | null} network */
export function beginJoining(network) {
  const isSame = form?.network?.ssid === network?.ssid;
  form = {name: "", password: "", ...isSame && form, network, back: location.hash};
  location.hash = "join";
}

export function isJoinBegun() {
  return Boolean(form);
}

/** @param {string} text */
function hexadecimal(text) {
  return [...new TextEncoder().encode(text)].map(byte => byte.toString(16).padStart(2, "0"))
    .join("");
}

/** Until the owner picks one, it is the one in force, or else the town's, or else the phone's. */
function countryMenu() {
  const all = countries();
  let isPicked = false;
  const select = h("select", {required: true, onchange: () => { isPicked = true; }},
    new Option("Choose", ""), ...all.map(([code, name]) => new Option(name, code)));
  return live(select, () => {
    if (isPicked) return;
    const ofTown = all.find(([, name]) => model.status.place?.endsWith(`, ${name}`))?.[0];
    const guess = hasTown() ? ofTown ?? model.wifi?.country :
      model.wifi?.country ?? new Intl.Locale(navigator.language).region;
    select.value = all.some(([code]) => code === guess) ? `${guess}` : "";
  });
}

/** A present may come with the giver's town in it. */
function townPart() {
  /** @type {string | null} */
  let replaced = null;
  const isAsking = () => !hasTown() || replaced === placeName();
  const change = () => {
    replaced = placeName();
    updateAll();
  };
  return [
    shownIf(h("div", "stack", h("h2", {}, "Where do you live?"), townSearch()), isAsking),
    shownIf(card(h("div", "row", icon("place"), liveText(h("span"), placeName),
      h("button", {className: "chip", "aria-label": "Change the town", onclick: change},
        "Change"))), () => !isAsking()),
  ];
}

/** @param {() => string} name @param {boolean} wasOnHotspot */
function whatNext(name, wasOnHotspot) {
  /** @param {string} heading @param {string} text */
  const row = (heading, text) => h("div", "row", h("span", {}, heading, h("small", {}, text)));
  return [
    liveText(h("h1", {tabIndex: -1}), () => `Joining ${name()}`),
    h("p", "lead", "Now look at moonpane's screen. This can take a minute, and this page loses " +
      "touch with it meanwhile."),
    card(
      row("If it says that it is connected",
        "Put this phone on the same Wi-Fi, and scan the code on the screen to open the page."),
      row("If it could not join", wasOnHotspot ?
        "The screen says why. Scan its code to try again." :
        "It goes back to the network that it had, and this page says why.")),
  ];
}

export function joinScreen() {
  const typed = /** @type {NonNullable<typeof form>} */ (form), {network} = typed;
  const action = new Action(), country = countryMenu();
  const name = () => network?.name ?? typed.name;
  let isSent = false;
  const join = async () => {
    if (!name()) throw new Error("Type the network's name.");
    if (!typed.password && network?.security === "password") throw new Error("Type the password.");
    if (/** @type {HTMLInputElement} */ (asking.querySelector("#town")).value.trim()) {
      throw new Error("Tap your town in the list, or empty the box to choose it later.");
    }
    if (!country.value) throw new Error("Choose your country.");
    await wifiRequest("join", {ssid: network?.ssid ?? hexadecimal(typed.name),
      password: typed.password, country: country.value});
    await refresh("wifi");
    isSent = true;
    updateAll();
    scrollTo(0, 0);
    waiting.querySelector("h1")?.focus();
  };
  /** A password is shown, because it is copied from a label. @param {"name" | "password"} key */
  const entry = key => h("input", {type: "text", value: typed[key], spellcheck: false,
    autocapitalize: "off", autocomplete: "off", autocorrect: false,
    oninput: event => { typed[key] = /** @type {HTMLInputElement} */ (event.target).value; }});
  const asking = h("div", "stack",
    h("header", {},
      h("a", {className: "back", href: typed.back, "aria-label": "Back"}, icon("back")),
      h("h1", {}, network?.name ?? "Another network")),
    card(
      !network && field({label: "Name", action}, action, entry("name"), {isWide: true}),
      network?.security !== "open" && field({label: "Password", action,
        help: "It is often on a label on the router."}, action, entry("password"), {isWide: true})),
    ...townPart(),
    card(field({label: "Country", action, help: "Wi-Fi rules differ by country."},
      action, country)),
    action.error,
    button("Join", action, join, "button primary"));
  const waiting = h("div", "stack waiting", ...whatNext(name, model.wifi?.state === "hotspot"));
  return [watchWifi(live(h("div", {}, asking, waiting), () => {
    const isOver = isSent && model.link === "online" && model.wifi?.state !== "joining";
    if (isOver) isSent = false;
    asking.hidden = isSent;
    waiting.hidden = !isSent;
    if (isOver && model.wifi?.failure) action.report(model.wifi.failure.message);
    else if (isOver) location.hash = "settings/wifi";
  }))];
}
