// Chooses the Wi-Fi network of a moonpane that runs from the card image.
/** @import {Network, Wifi} from "../lib/types.js" */
import {wifiRequest} from "../lib/api.js";
import {Action, button, card} from "../lib/controls.js";
import {choose} from "../lib/dialogs.js";
import {h, liveText, rebuilt, shownIf} from "../lib/dom.js";
import {icon, signalIcon} from "../lib/icons.js";
import {model, refresh, watchWifi} from "../lib/model.js";
import {announce} from "../lib/toast.js";
import {beginJoining} from "./wifi_join.js";

/** Only for the screens that are not shown without it. */
function wifi() {
  return /** @type {Wifi} */ (model.wifi);
}

export function needsNetwork() {
  return model.wifi?.state === "hotspot" && !model.wifi.is_dismissed;
}

export function describeWifi() {
  const {network, is_wired: isWired, state} = wifi();
  return network?.name ?? (isWired ? "Connected by cable" :
    state === "hotspot" ? "Using its own hotspot" : "Not connected");
}

/** @param {Network} network */
function networkRow(network) {
  const {ssid, name, signal, security} = network;
  /** @param {string | false} note */
  const parts = note =>
    [signalIcon(signal), h("span", {}, h("bdi", {}, name), note && h("small", {}, note))];
  if (security === "unsupported") return h("div", "row", ...parts("Not a kind that it can join"));
  return h("button", {className: "link", "data-key": ssid, onclick: () => beginJoining(network)},
    ...parts(security === "open" && "No password"), icon("forward"));
}

/** The list stays as it is while signals waver, so that no row moves from under a finger. */
function networkList() {
  const others = () => wifi().networks.filter(({ssid}) => ssid !== wifi().network?.ssid);
  const scanning = new Action();
  return [
    shownIf(liveText(h("p", {className: "notice", role: "alert"}), () => wifi().failure?.message),
      () => wifi().failure),
    rebuilt(h("div", "card"), () => others().map(({ssid}) => ssid).sort(), () => [
      ...others().map(networkRow),
      h("button", {className: "link", onclick: () => beginJoining(null)},
        icon("add"), h("span", {}, "Another network"), icon("forward"))]),
    h("p", "help", "Is yours missing? A Pi Zero 2 or Pi 3 B sees only networks on 2.4 GHz."),
    button("Look again", scanning, async () => {
      await wifiRequest("scan");
      if (wifi().state === "hotspot") announce("This phone will reconnect in a moment");
    }),
    scanning.error,
  ];
}

function hotspotText() {
  const {name, password} = wifi().hotspot;
  return [h("strong", "whole", name), ", with the password ", h("strong", "whole", password)];
}

function offerDismissal() {
  choose("Use without a network?", h("span", {},
    "The code leaves the screen for good, so make a note of this. To open this page again, join ",
    ...hotspotText(), ". There will be no real weather, and after a power cut the sky is behind " +
    "until you open the page."),
  [["Use without a network", async () => {
    await wifiRequest("dismiss");
    await refresh("wifi");
    location.hash = "";
  }]]);
}

function dismissal() {
  return shownIf(h("button", {className: "button quiet", onclick: offerDismissal},
    "Use without a network"), needsNetwork);
}

/** What a phone opens by itself, on joining the hotspot. */
export function setupScreen() {
  return [watchWifi(h("div", "stack",
    h("h1", {}, "Connect moonpane to your Wi\u2011Fi"),
    h("p", "lead", "It then keeps the right time, and any phone in the house can control it."),
    ...networkList(),
    dismissal(),
    shownIf(h("a", {className: "button quiet", href: "#now"}, "Not now"),
      () => wifi().saved.length)))];
}

/** @param {{ssid: string, name: string}} network */
function savedRow({ssid, name}) {
  const isJoined = ssid === wifi().network?.ssid;
  const forget = () => wifiRequest("forget", {ssid}).then(() => { refresh("wifi"); });
  return h("div", "row", icon("wifi"),
    h("span", {}, h("bdi", {}, name),
      h("small", {}, isJoined ? `Connected, as ${wifi().address}` : "Saved")),
    h("button", {className: "chip", "aria-label": `Forget ${name}`, onclick: () =>
      choose(`Forget ${name}?`, isJoined ? "moonpane leaves this network at once. If it knows no " +
        "other, its screen shows how to set it up again." : "moonpane will not join it again.",
      [["Forget it", forget]])}, "Forget"));
}

export function wifiScreen() {
  return [watchWifi(h("div", "stack",
    shownIf(card(h("div", "row", icon("wifi"), liveText(h("span"), describeWifi))),
      () => !wifi().network),
    rebuilt(h("div", "card"), () => [wifi().saved, wifi().network, wifi().address],
      () => wifi().saved.map(savedRow)),
    h("h2", {}, "Join a network"),
    ...networkList(),
    dismissal(),
    h("p", "help", "When it has no network, moonpane makes its own: ", ...hotspotText(), ".")))];
}
