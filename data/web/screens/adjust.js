// The parameters of the scene on the screen, each as the control that suits it.
/** @import {Binding} from "../lib/controls.js" */
/** @import {Parameter} from "../lib/types.js" */
import {Action, button, card, entry, menu, segments, slider, toggle} from "../lib/controls.js";
import {h, live, rebuilt, shownIf} from "../lib/dom.js";
import {title} from "../lib/format.js";
import {command, model} from "../lib/model.js";
import {preview} from "../lib/preview.js";

const MOST_SEGMENTS = 4;
const WIDEST_SLIDER = 1e5;

/** One that was given back to the weather also counts as set. @param {Parameter} parameter */
export function isAdjusted(parameter) {
  return parameter.is_set && !parameter.follows_weather;
}

/** @param {() => Parameter} current @param {Binding<string>} binding */
function numberControl(current, binding) {
  const {type, min = 0, max = 1} = current();
  const isCircle = type === "angle" && max - min >= 360 && min <= 0 && max >= 360;
  const step = type === "number" ? 10 ** Math.floor(Math.log10((max - min || 1) / 50)) : 1;
  const read = () => {
    const value = Number(current().from_weather ?? current().value);
    return isCircle && value < 0 ? value + 360 : value;
  };
  /** @param {number} value NaN for a word, such as auto */
  const show = value => Number.isNaN(value) ? title(binding.read()) :
    type === "angle" ? `${Math.round(value)}°` : `${Number(value.toPrecision(4))}`;
  return slider({...binding, read, write: value => binding.write(`${value}`)},
    {min: isCircle ? 0 : min, max: isCircle ? 360 : max, step, show});
}

/** @param {() => Parameter} current @param {Binding<string>} binding */
function mainControl(current, binding) {
  const {type, min, max, choices = []} = current();
  /** @type {[string, string][]} */
  const options = choices.map(choice => [choice, title(choice)]);
  if (type === "choice") {
    return choices.length > MOST_SEGMENTS ?
      menu(binding, () => options) : segments(binding, options);
  }
  if (type === "switch") {
    return toggle({...binding, read: () => current().value === true,
      write: isOn => binding.write(isOn ? "yes" : "no")});
  }
  if (type === "colour") return entry(binding, "color");
  const slides = min !== undefined && max !== undefined && max - min <= WIDEST_SLIDER;
  return slides ? numberControl(current, binding) : entry(binding);
}

/** @param {Parameter} parameter */
function parameterControl(parameter) {
  const {name, type, help, choices = []} = parameter;
  const current = () => model.parameters.find(each => each.name === name) ?? parameter;
  const action = new Action();
  /** @param {string} value */
  const write = value => command("set", name, value);
  const words = type === "choice" ? [] : choices;
  return h("div", "parameter",
    mainControl(current,
      {label: title(name), help, action, read: () => `${current().value}`, write}),
    h("div", {className: "chips", role: "group", "aria-label": title(name)},
      ...words.map(word => live(button(title(word), action, () => write(word), "chip"),
        chip => chip.setAttribute("aria-pressed", `${current().value === word}`))),
      shownIf(h("span", "badge", "Following the weather"),
        () => current().follows_weather && current().from_weather !== undefined),
      shownIf(button("Follow the weather", action, () => write("weather"), "chip"),
        () => current().follows_weather === false && model.status.weather),
      shownIf(button("Reset", action, () => command("reset", name), "chip"),
        () => isAdjusted(current()))),
    action.error);
}

/** A new value must not rebuild the controls, since a finger may be on one. */
function shape() {
  return [model.status.scene, model.parameters.map(({name, type, help, min, max, choices}) =>
    [name, type, help, min, max, choices])];
}

export function adjustScreen() {
  const action = new Action();
  return [
    h("div", "pinned", preview()),
    rebuilt(h("div", "stack"), shape, () => [
      h("div", "heading", h("h2", {}, title(model.status.scene ?? "")),
        shownIf(button("Reset all", action, () => command("reset"), "chip"),
          () => model.parameters.some(isAdjusted))),
      action.error,
      model.parameters.length ? card(...model.parameters.map(parameterControl)) :
        h("p", "help", "This scene has nothing to adjust."),
    ]),
  ];
}
