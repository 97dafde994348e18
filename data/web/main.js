// Chooses the screen from the address and the state of the connection, and puts the tabs round it.
/** @import {Child} from "./lib/dom.js" */
/** @import {IconName} from "./lib/icons.js" */
import {h, live, liveText, rebuilt, shownIf, updateAll} from "./lib/dom.js";
import {icon} from "./lib/icons.js";
import {connect, model} from "./lib/model.js";
import {toast} from "./lib/toast.js";
import {adjustScreen} from "./screens/adjust.js";
import {clockScreen} from "./screens/clock.js";
import {displayScreen, trialDialog} from "./screens/display.js";
import {landscapeScreen} from "./screens/landscape.js";
import {nowScreen} from "./screens/now.js";
import {ownViewScreen} from "./screens/own_view.js";
import {pairingScreen} from "./screens/pairing.js";
import {phonesScreen} from "./screens/phones.js";
import {playlistScreen} from "./screens/playlist.js";
import {reportScreen} from "./screens/report.js";
import {scenesScreen} from "./screens/scenes.js";
import {scheduleScreen} from "./screens/schedule.js";
import {settingsScreen} from "./screens/settings.js";
import {shadersScreen} from "./screens/shaders.js";
import {townScreen} from "./screens/town.js";
import {tvScreen} from "./screens/tv.js";
import {weatherScreen} from "./screens/weather.js";
import {isFirstVisit, welcomeScreen} from "./screens/welcome.js";
import {needsNetwork, setupScreen, wifiScreen} from "./screens/wifi.js";
import {isJoinBegun, joinScreen} from "./screens/wifi_join.js";

/** @type {[IconName, string][]} */
const TABS = [["now", "Now"], ["scenes", "Scenes"], ["settings", "Settings"]];

/** A screen with no title makes its own heading. An address leads to it only if it `isOpen`.
 * @type {Record<string, {build: () => Child[], title?: string, isOpen?: () => unknown}>} */
const SCREENS = {
  "now": {build: nowScreen},
  "scenes": {build: scenesScreen, title: "Scenes"},
  "scenes/adjust": {build: adjustScreen, title: "Adjust"},
  "scenes/landscape": {build: landscapeScreen, title: "Landscape"},
  "scenes/landscape/own": {build: ownViewScreen, title: "Your own view"},
  "scenes/playlist": {build: playlistScreen, title: "Playlist"},
  "scenes/shaders": {build: shadersScreen, title: "Your own scenes"},
  "settings": {build: settingsScreen, title: "Settings"},
  "settings/town": {build: townScreen, title: "Town"},
  "settings/weather": {build: weatherScreen, title: "Weather"},
  "settings/schedule": {build: scheduleScreen, title: "Bedtime and schedule"},
  "settings/clock": {build: clockScreen, title: "Clock"},
  "settings/screen": {build: displayScreen, title: "Screen"},
  "settings/tv": {build: tvScreen, title: "TV"},
  "settings/wifi": {build: wifiScreen, title: "Wi-Fi", isOpen: () => model.wifi},
  "settings/phones": {build: phonesScreen, title: "Paired phones"},
  "settings/report": {build: reportScreen, title: "Report"},
  "pairing": {build: pairingScreen, isOpen: () => false},
  "setup": {build: setupScreen, isOpen: () => model.wifi && model.wifi.state !== "online"},
  "join": {build: joinScreen, isOpen: isJoinBegun},
  "welcome": {build: welcomeScreen},
  "waiting": {build: () => [h("h1", "unseen", "moonpane")], isOpen: () => false},
};

function route() {
  if (model.link === "unpaired") return "pairing";
  if (!model.isLoaded) return "waiting";
  const name = location.hash.slice(1);
  if (Object.hasOwn(SCREENS, name)) {
    const {isOpen = () => true} = SCREENS[name];
    if (isOpen()) return name;
  }
  const start = needsNetwork() ? "setup" : isFirstVisit() ? "welcome" : "now";
  history.replaceState(null, "", `#${start}`);
  return start;
}

/** @param {string} name @param {string} title */
function header(name, title) {
  const parent = name.split("/").slice(0, -1);
  return h("header", {},
    parent.length > 0 && h("a", {className: "back", href: `#${parent.join("/")}`,
      "aria-label": `Back to ${parent.at(-1)}`}, icon("back")),
    h("h1", {}, title));
}

/** A screen reader starts again from the new heading. */
function startAtHeading() {
  scrollTo(0, 0);
  const heading = main.querySelector("h1");
  heading?.setAttribute("tabindex", "-1");
  heading?.focus({preventScroll: true});
}

const main = h("main");
rebuilt(main, route, name => {
  const {build, title} = SCREENS[name];
  document.title = title ? `${title} – moonpane` : "moonpane";
  main.dataset.screen = name;
  queueMicrotask(startAtHeading);
  return [title && header(name, title), ...build()];
});
live(main, () => main.classList.toggle("stale", model.link === "offline"));

const tabs = h("nav", {"aria-label": "Sections"}, ...TABS.map(([name, label]) =>
  live(h("a", {href: `#${name}`}, icon(name), label),
    tab => tab.setAttribute("aria-current", route().startsWith(name) ? "page" : "false"))));

document.body.append(
  liveText(h("p", {className: "banner", role: "status"}),
    () => model.link === "offline" && "moonpane is not answering. Trying again…"),
  shownIf(tabs, () => TABS.some(([name]) => route().startsWith(name))),
  main, toast, trialDialog());

addEventListener("hashchange", updateAll);
addEventListener("online", connect);
document.addEventListener("visibilitychange", connect);
connect();
