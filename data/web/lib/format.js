// Values in words. Times are in the screen's zone, and in this phone's style.
/** @import {Weather} from "./types.js" */
import {model} from "./model.js";

const isAmerican = navigator.language === "en-US";
// The page's words are English, so its days and months are too.
const locale = navigator.language.startsWith("en") ? navigator.language : "en-GB";

/** @param {string | number} date @param {Intl.DateTimeFormatOptions} parts */
function inZone(date, parts, language = locale) {
  try {
    const timeZone = model.status.time_zone ?? undefined;
    return new Date(date).toLocaleString(language, {...parts, timeZone});
  } catch { // a zone that this browser does not know
    return new Date(date).toLocaleString(language, parts);
  }
}

/** @param {string | number} date */
export function time(date) {
  return inZone(date, {timeStyle: "short"});
}

/** @param {string | number} date */
export function day(date) {
  const isThisYear = inZone(date, {year: "numeric"}) === inZone(Date.now(), {year: "numeric"});
  return inZone(date, {day: "numeric", month: "long", year: isThisYear ? undefined : "numeric"});
}

/** Such as "at 07:00", or "Monday at 07:00" if that is far off. @param {string} date */
export function when(date) {
  const hours = (Date.parse(date) - Date.now()) / 3600000;
  const name = hours > 6 * 24 ? day(date) : inZone(date, {weekday: "long"});
  return `${hours > 20 ? `${name} ` : ""}at ${time(date)}`;
}

/** @param {string} date */
export function minuteOfDay(date) {
  const [hours, minutes] = inZone(date, {timeStyle: "short"}, "en-GB").split(":").map(Number);
  return hours * 60 + minutes;
}

/** @param {number} minute of the day */
export function clockFace(minute) {
  return new Date(minute * 60000).toLocaleString(locale, {timeStyle: "short", timeZone: "UTC"});
}

/** @param {number} seconds */
export function duration(seconds) {
  /** @type {[string, number][]} */
  const units = [["day", 86400], ["hour", 3600], ["minute", 60]];
  const [unit, size] = units.find(([, each]) => seconds && seconds % each === 0) ?? ["second", 1];
  return `${seconds / size} ${unit}${seconds === size ? "" : "s"}`;
}

/** @param {string[]} items @param {Intl.ListFormatType} type */
export function listed(items, type = "conjunction") {
  return new Intl.ListFormat(locale, {type}).format(items);
}

/** @param {string} text */
export function capitalised(text) {
  return text.startsWith("moonpane") ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

/** For a name such as sea-level. @param {string} name */
export function title(name) {
  return capitalised(name.replace(/(?<=\p{L})[-_](?=\p{L})/gu, " "));
}

/** @param {Weather} weather */
function conditions({low, middle, high, rain, snow, visibility}) {
  if (snow) return snow < 0.5 ? "light snow" : "snow";
  if (rain) return rain < 2.5 ? "light rain" : rain < 7.5 ? "rain" : "heavy rain";
  if (visibility !== null && visibility < 1000) return "fog";
  if (low === null && middle === null && high === null) return "";
  const cover = 1 - (1 - (low ?? 0)) * (1 - (middle ?? 0));
  if (cover < 0.15) return (high ?? 0) < 0.3 ? "clear" : "high cloud";
  return cover < 0.6 ? "partly cloudy" : cover < 0.9 ? "mostly cloudy" : "overcast";
}

/** It is empty if nothing is known. */
export function weather() {
  const known = model.status.weather;
  if (!known) return "";
  const {temperature, wind} = known;
  const usesMiles = isAmerican || navigator.language === "en-GB";
  return capitalised([
    conditions(known),
    temperature !== null &&
      (isAmerican ? `${Math.round(temperature * 1.8 + 32)}°F` : `${Math.round(temperature)}°C`),
    wind !== null &&
      `wind ${usesMiles ? `${Math.round(wind * 2.237)} mph` : `${Math.round(wind * 3.6)} km/h`}`,
  ].filter(Boolean).join(", "));
}
