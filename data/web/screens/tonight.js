// The card on the first screen: the moon, the sun, the weather and the next eclipse.
/** @import {Sky} from "../lib/types.js" */
import {card, link} from "../lib/controls.js";
import {h, rebuilt, shownIf} from "../lib/dom.js";
import {capitalised, day, time, weather} from "../lib/format.js";
import {icon, moonIcon} from "../lib/icons.js";
import {model} from "../lib/model.js";
import {hasTown, townName} from "./town.js";
import {isWeatherOn} from "./weather.js";

const DAY_MS = 86400000;

/** The rise of the moon that is up, or else the next one. @param {Sky} sky */
function moonrise(sky) {
  const hasRisen = sky.moon_altitude_deg > 0 && sky.moonrise && sky.moonrise < sky.utc;
  return hasRisen ? sky.moonrise : sky.next_moonrise;
}

/** The first that can be seen from here. @param {Sky} sky */
function eclipse(sky) {
  const lunar = sky.next_eclipse_moon_altitude_deg > 0 ? sky.next_eclipse : null;
  const solar = sky.next_solar_eclipse;
  if (solar && (!lunar || solar < lunar)) {
    const covered = Math.round(100 * sky.next_solar_eclipse_obscuration);
    return [`${sky.next_solar_eclipse_kind} eclipse of the sun`,
      `${day(solar)} at ${time(solar)}, ${covered}% covered`];
  }
  const kind = sky.next_eclipse_kind === "penumbral" ? "faint" : sky.next_eclipse_kind;
  return lunar && [`${kind} eclipse of the moon`, `${day(lunar)} at ${time(lunar)}`];
}

/** @param {Sky} sky */
function almanac(sky) {
  /** @type {[string, string | null][]} */
  const events = [["Sunset", sky.sunset], ["Moonrise", moonrise(sky)],
    ["Sunrise", sky.next_sunrise]];
  events.sort(([, a], [, b]) => (a ?? "").localeCompare(b ?? ""));
  /** Near a pole the next one may be weeks away. @param {[string, string | null]} event */
  const describe = ([name, date]) => h("div", {}, h("dt", {}, name), h("dd", {},
    date && Date.parse(date) - Date.parse(sky.utc) < 1.1 * DAY_MS ? time(date) : "None"));
  const lit = Math.round(100 * sky.illuminated_fraction);
  const next = eclipse(sky);
  return [
    h("div", "row",
      moonIcon(sky.illuminated_fraction, sky.phase < 0.5 === model.status.latitude >= 0),
      h("span", {}, capitalised(sky.phase_name),
        h("small", {}, `${lit}% lit · next full on ${day(sky.next_full_moon)}`))),
    h("dl", "times", ...events.map(describe)),
    next && h("div", "row", icon("eclipse"),
      h("span", {}, `Next: ${next[0]}`, h("small", {}, next[1]))),
  ];
}

export function tonight() {
  return h("section", "stack tonight",
    rebuilt(h("h2"), () => hasTown() && townName(),
      name => [name ? `The sky over ${name}` : "The sky"]),
    card(
      shownIf(link("#settings/town", "place", "Set your town",
        () => "Until then, these times may be wrong"), () => !hasTown()),
      rebuilt(h("div"), () => [model.sky, model.status.time_zone], () => almanac(model.sky)),
      link("#settings/weather", "cloud", "Weather",
        () => weather() || (isWeatherOn() ? "Waiting for the forecast" : "Not followed"))));
}
