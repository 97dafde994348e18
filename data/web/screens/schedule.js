// The hours when the screen is off or dim, and a chart of the week that they make.
/** @import {Time} from "../lib/hours.js" */
import {card, link, menu} from "../lib/controls.js";
import {h, liveText, rebuilt, shownIf} from "../lib/dom.js";
import {clockFace, duration, listed, time} from "../lib/format.js";
import {DAYS, parseHours} from "../lib/hours.js";
import {model, setting} from "../lib/model.js";
import {bindSetting, moreSettings, percentSlider} from "../lib/setting_controls.js";
import {hoursEditor, shareOfDay} from "./hours_editor.js";
import {hasTown} from "./town.js";

const RAMP_MINUTES = [0, 5, 10, 20, 30, 45, 60];

/** @param {"off" | "dim"} kind */
function rangesOf(kind) {
  return parseHours(setting(`schedule.${kind}`).value);
}

export function describeSchedule() {
  const off = rangesOf("off");
  /** @param {Time} end */
  const describe = ({anchor, seconds}) => anchor === "clock" ? clockFace(seconds / 60) :
    `${seconds ? (seconds < 0 ? "before " : "after ") : ""}${anchor}`;
  if (!off.length) return rangesOf("dim").length ? "Dimmed at times, and never off" : "Always on";
  /** @param {"start" | "end"} side */
  const times = side => listed([...new Set(off.map(each => describe(each[side])))], "disjunction");
  const isDaily = DAYS.every((_, day) => off.some(({days}) => days[day]));
  return `Off from ${times("start")} to ${times("end")}${isDaily ? "" : " on some days"}`;
}

/** For each day, the parts that are dim and off, as shares of it. */
function week() {
  return DAYS.map((_, day) => /** @type {const} */ (["dim", "off"]).flatMap(kind =>
    rangesOf(kind).flatMap(({days, start, end}) => {
      const from = shareOfDay(start), until = shareOfDay(end);
      const to = until > from ? until : until + 1;
      return [-1, 0, 1].filter(shift => days[(day + shift + 7) % 7]).map(shift =>
        ({kind, from: Math.max(from + shift, 0), to: Math.min(to + shift, 1)}));
    })).filter(({from, to}) => from < to));
}

function chart() {
  return card(h("div", {className: "week", role: "img", "aria-label": "A chart of the week"},
    rebuilt(h("div", "days"), week, days => days.flatMap((parts, day) => [
      h("span", {}, DAYS[day].slice(0, 3)),
      h("div", {}, ...parts.map(({kind, from, to}) => {
        const bar = h("i", kind);
        Object.assign(bar.style, {left: `${100 * from}%`, right: `${100 - 100 * to}%`});
        return bar;
      })),
    ])),
    h("div", "axis", ...[6, 12, 18].map(hour => h("span", {}, clockFace(hour * 60)))),
    h("div", "legend", h("i", "on"), "On", h("i", "dim"), "Dim", h("i", "off"), "Off")));
}

/** @param {string} value in seconds, such as 600s */
function describeRamp(value) {
  return parseFloat(value) ? duration(parseFloat(value)) : "No";
}

function rampMenu() {
  const values = RAMP_MINUTES.map(minutes => `${60 * minutes}s`);
  return menu(bindSetting("schedule.ramp", "Wake gently", "The light rises slowly from the " +
    "time that it comes on, like a sunrise. It also fades before bedtime."),
  () => values.map(value => [value, describeRamp(value)]), describeRamp);
}

export function scheduleScreen() {
  return [
    shownIf(card(link("#settings/town", "place", "Set your town first",
      () => `Without it, moonpane takes the time to be ${time(Date.now())}`)), () => !hasTown()),
    hoursEditor("schedule.off", {label: "Turn off at bedtime", first: "23:00-07:00",
      starts: "Off at", ends: "On at"}, rampMenu()),
    chart(),
    hoursEditor("schedule.dim", {label: "Dim after dark", first: "sunset-sunrise",
      starts: "Dim at", ends: "Bright at"},
    percentSlider(bindSetting("schedule.dim-brightness", "Brightness when dim", ""), 1, 100)),
    card(percentSlider(bindSetting("schedule.brightness", "Usual brightness",
      "What the screen goes back to after it has been dim."), 1, 100)),
    moreSettings("schedule", ["off", "dim", "dim-brightness", "brightness", "cec"]),
    liveText(h("p", "help centred"), () => model.status.time_zone &&
      `These times are those of ${model.status.time_zone.replaceAll("_", " ")}.`),
  ];
}
