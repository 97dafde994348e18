// The list of settings, each with its present value.
import {card, link} from "../lib/controls.js";
import {h} from "../lib/dom.js";
import {weather} from "../lib/format.js";
import {model, setting} from "../lib/model.js";
import {hasClock} from "./clock.js";
import {describeSchedule} from "./schedule.js";
import {hasTown, placeName} from "./town.js";
import {isWeatherOn} from "./weather.js";
import {describeWifi} from "./wifi.js";

function describeScreen() {
  return model.status.outputs.find(({mode}) => mode)?.mode?.replace("x", " × ").split("@")[0] ??
    "Rotation, size and edges";
}

export function settingsScreen() {
  return [
    card(
      link("#settings/town", "place", "Town", () => hasTown() ? placeName() : "Not set"),
      link("#settings/weather", "cloud", "Weather",
        () => weather() || (isWeatherOn() ? "On" : "Off")),
      link("#settings/schedule", "sleep", "Bedtime and schedule", describeSchedule),
      link("#settings/clock", "clock", "Clock", () => hasClock() ? "Shown" : "Not shown")),
    card(
      link("#settings/screen", "screen", "Screen", describeScreen),
      link("#settings/tv", "tv", "TV", () => setting("schedule.cec").value === "yes" ?
        "Goes to standby at bedtime" : "Does not go to standby at bedtime")),
    card(
      model.wifi?.has_radio && link("#settings/wifi", "wifi", "Wi-Fi", describeWifi),
      link("#settings/phones", "phone", "Paired phones",
        () => model.phones.map(({name}) => name).join(", ") || "None"),
      link("#settings/report", "report", "Report", () => "To copy, when you ask for help")),
    h("p", "help centred", `moonpane ${model.status.version}`),
  ];
}
