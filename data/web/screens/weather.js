// Real weather, on or off, and what it sends to whom.
import {card, link, toggle} from "../lib/controls.js";
import {h, liveText, shownIf} from "../lib/dom.js";
import {weather} from "../lib/format.js";
import {icon} from "../lib/icons.js";
import {setting} from "../lib/model.js";
import {save} from "../lib/setting_controls.js";
import {hasTown} from "./town.js";

export function isWeatherOn() {
  return setting("weather.source").value !== "none";
}

export function weatherSwitch() {
  return toggle({label: "Follow the weather", read: isWeatherOn,
    write: isOn => save("weather.source", isOn ? "open-meteo" : "none"),
    help: "Show the cloud, rain, snow and fog that are outside. This sends your place, to about " +
      "10 km, to the forecast service Open-Meteo."});
}

export function weatherScreen() {
  return [
    card(
      weatherSwitch(),
      shownIf(link("#settings/town", "place", "Set your town",
        () => "No forecast is fetched without it"), () => !hasTown()),
      shownIf(h("div", "row", icon("cloud"), h("span", {}, "Outside now",
        liveText(h("small"), () => weather() || "Waiting for the forecast"))),
      () => weather() || isWeatherOn() && hasTown())),
    h("h2", {}, "What is sent, and to whom"),
    h("p", "help", "While this is on, moonpane asks open-meteo.com for a forecast about once an " +
      "hour, unless your moonpane.conf names another server. The server learns your latitude and " +
      "longitude rounded to 0.1 degrees, your home's internet address, and moonpane's name and " +
      "version. While it is off, nothing is sent."),
    h("p", "help", h("a", {href: "https://open-meteo.com/", target: "_blank"},
      "Weather data by Open-Meteo.com"),
    " (CC BY 4.0). Its free service is for non-commercial use."),
  ];
}
