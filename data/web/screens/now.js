// The live picture, what the screen will do next, and the everyday controls.
/** @import {IconName} from "../lib/icons.js" */
import {Action, button, slider} from "../lib/controls.js";
import {choose} from "../lib/dialogs.js";
import {h, live, liveText, rebuilt, shownIf} from "../lib/dom.js";
import {capitalised, day, duration, title, when} from "../lib/format.js";
import {icon} from "../lib/icons.js";
import {command, model} from "../lib/model.js";
import {preview} from "../lib/preview.js";
import {isAdjusted} from "./adjust.js";
import {isOwnView} from "./landscape.js";
import {tonight} from "./tonight.js";

const SLEEP_MINUTES = [15, 30, 45, 60];

function outlook() {
  const {power, paused, looping, brightness, sleep_until: sleep, next_screen_change: change} =
    model.status;
  if (sleep) return `Fading slowly, and off ${when(sleep.date)}`;
  if (power === "off") return change ? `Back on ${when(change.date)}` : "Off until you turn it on";
  const state = paused ? "Paused" : looping ? "Playing the playlist" : "Staying on this scene";
  if (!change) return state;
  const verb = change.power === "off" ? "off" :
    change.brightness < brightness ? "dims" : "brightens";
  return `${state} · ${verb} ${when(change.date)}`;
}

function chooseSleep() {
  /** @type {Parameters<typeof choose>[2]} */
  const choices = SLEEP_MINUTES.map(minutes =>
    [duration(minutes * 60), () => command("sleep", `${minutes}m`)]);
  if (model.status.sleep_until) choices.push(["Stay on", () => command("sleep", "off")]);
  choose("Sleep", "The picture fades slowly to off, over:", choices);
}

/**
 * @param {() => [IconName, string]} face
 * @param {() => void} onclick
 * @param {{isLit?: () => unknown, worksWhenOff?: boolean}} options
 */
function roundButton(face, onclick, {isLit = () => false, worksWhenOff = false} = {}) {
  const element = rebuilt(h("button", {className: "round", onclick}), face,
    ([name, label]) => [h("span", {}, icon(name)), label]);
  return live(element, () => {
    element.classList.toggle("lit", Boolean(isLit()));
    element.disabled = !worksWhenOff && model.status.power === "off";
  });
}

function dock() {
  const stepping = new Action(), action = new Action();
  const isOn = () => model.status.power === "on";
  // A scene can take seconds to load, and the other buttons must not wait for it.
  const step = () => stepping.isBusy || stepping.run(() => command("next"));
  return h("section", {className: "dock", "aria-label": "Controls"},
    slider({label: "Brightness", read: () => model.status.brightness,
      write: value => command("brightness", `${value}%`)},
    {min: 1, max: 100, step: 1, show: value => `${value}%`}),
    action.error, stepping.error,
    h("div", "buttons",
      roundButton(() => ["power", isOn() ? "Turn off" : "Turn on"],
        () => action.run(() => command("power", isOn() ? "off" : "on")),
        {isLit: () => !isOn(), worksWhenOff: true}),
      roundButton(() => ["sleep", "Sleep"], chooseSleep, {isLit: () => model.status.sleep_until}),
      roundButton(() => model.status.paused ? ["play", "Resume"] : ["pause", "Pause"],
        () => action.run(() => command(model.status.paused ? "resume" : "pause")),
        {isLit: () => model.status.paused}),
      roundButton(() => ["next", "Next"], step)));
}

/** A choice of power that agrees with the schedule makes no difference. */
function departsFromSchedule() {
  const {next_change: planned, next_screen_change: coming, ...status} = model.status;
  return planned && !status.sleep_until &&
    (status.brightness_manual || status.power_manual && planned.date !== coming?.date);
}

/** A landscape is meant to stay, and so is the bearing of the owner's own. */
function adjusted() {
  const lasting = isOwnView() ? ["landscape", "facing"] : ["landscape"];
  return model.parameters.filter(each => isAdjusted(each) && !lasting.includes(each.name))
    .map(each => title(each.name));
}

/** Each undoes a choice that keeps the screen from its usual course. */
function waysBack() {
  const action = new Action();
  return [
    h("div", "chips",
      shownIf(button("Back to the playlist", action, () => command("loop"), "chip"),
        () => !model.status.looping && model.status.power === "on"),
      shownIf(button("Back to the schedule", action, async () => {
        await command("brightness", "auto");
        await command("power", "auto");
      }, "chip"), departsFromSchedule),
      shownIf(button("Back to today", action, () => command("date", "now"), "chip"),
        () => model.status.date_chosen),
      shownIf(liveText(h("a", {className: "chip", href: "#scenes/adjust"}),
        () => `Adjusted: ${adjusted().join(", ")}`), () => adjusted().length)),
    action.error,
  ];
}

function notices() {
  const {warnings, last_error: error, date, date_chosen: isChosen} = model.status;
  return [...isChosen ? [`This is the sky of ${day(date)}.`] : [], ...error ? [error] : [],
    ...warnings];
}

export function nowScreen() {
  return [
    h("div", "stack showing", preview(),
      h("div", {}, liveText(h("h1"), () => title(model.status.scene ?? "moonpane")),
        liveText(h("p", {className: "help", role: "status"}), outlook)),
      ...waysBack(),
      rebuilt(h("div", "stack"), notices,
        texts => texts.map(text => h("p", "notice", capitalised(text))))),
    tonight(),
    dock(),
  ];
}
