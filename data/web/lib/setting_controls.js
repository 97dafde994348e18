// A control for any setting, chosen by the type that the daemon's table of keys gives it.
/** @import {Binding, Option} from "./controls.js" */
import {card, entry, menu, slider, toggle} from "./controls.js";
import {h} from "./dom.js";
import {capitalised, duration, title} from "./format.js";
import {command, model, setting} from "./model.js";
import {announce} from "./toast.js";

/** For the keys whose names say little. @type {Record<string, string>} */
const LABELS = {"display.fps": "Frame rate", "display.scale": "Drawing size",
  "display.planes": "Hardware blending", "schedule.ramp": "Slow changes"};
const USUAL_SECONDS = [0, 1, 3, 10, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 21600, 86400];

/** @param {string} key @param {...string} words */
export async function save(key, ...words) {
  const isTried = setting(key).needs_confirmation;
  const {warnings} = await command("config", isTried ? "try" : "set", key, ...words)
    .catch(error => { throw new Error(error.message.replace(`${key}: `, "")); });
  if (warnings) throw new Error(warnings.join("\n")); // it is in force, but needs to be read
  if (!isTried) announce("Saved");
}

/** @param {string} key @param {string} label @returns {Binding<string>} */
export function bindSetting(key, label, help = capitalised(setting(key).help)) {
  return {label, help, read: () => setting(key).value, write: value => save(key, value)};
}

/** @param {string} value such as 600s or never */
function describeDuration(value) {
  const seconds = parseFloat(value);
  return Number.isNaN(seconds) ? title(value) : seconds ? duration(seconds) : "At once";
}

/** @param {Binding<string>} binding @param {number[]} seconds @param {string[]} words */
export function durationMenu(binding, seconds, words = []) {
  /** @type {Option[]} */
  const options = [...seconds.map(each => `${each}s`), ...words]
    .map(value => [value, describeDuration(value)]);
  return menu(binding, () => options, describeDuration);
}

/** @param {Binding<string>} binding @param {number} min @param {number} max */
export function percentSlider(binding, min, max) {
  return slider({...binding, read: () => parseFloat(binding.read()),
    write: value => binding.write(`${value}%`)},
  {min, max, step: 1, show: value => `${value}%`, sendsAtEnd: true});
}

/** @param {string} key @param {string} [label] @param {string} [help] */
export function settingControl(key, label = LABELS[key] ?? title(key.split(".")[1]), help) {
  const {type, min = 0, max = Infinity, choices = []} = setting(key);
  const binding = bindSetting(key, label, help);
  switch (type) {
  case "switch":
    return toggle({...binding, read: () => binding.read() === "yes",
      write: isOn => binding.write(isOn ? "yes" : "no")});
  case "choice":
    return menu(binding, () => choices.map(choice => [choice, title(choice)]));
  case "percentage":
    return percentSlider(binding, 0, 100);
  case "duration":
    return durationMenu(binding, USUAL_SECONDS.filter(each => min <= each && each <= max), choices);
  default:
    return entry(binding);
  }
}

/** The rest of a section, so that no key is out of a phone's reach.
 * @param {string} section @param {string[]} shown the keys that the screen already has */
export function moreSettings(section, shown) {
  const keys = model.settings.map(({key}) => key).filter(key =>
    key.startsWith(`${section}.`) && !shown.includes(key.slice(section.length + 1)));
  return keys.length > 0 && h("details", {}, h("summary", {}, "More settings"),
    card(...keys.map(key => settingControl(key))));
}
