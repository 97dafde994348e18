// The hours when the screen is off or dim, and a chart of the week that they make.
/** @import {Time} from "../lib/hours.js" */
import {card, link} from "../lib/controls.js";
import {h, liveText, rebuilt, shownIf} from "../lib/dom.js";
import {clockFace, minuteOfDay, time} from "../lib/format.js";
import {DAY_SECONDS, DAYS, parseHours} from "../lib/hours.js";
import {model, setting} from "../lib/model.js";
import {bindSetting, durationMenu, moreSettings, percentSlider} from "../lib/setting_controls.js";
import {hoursEditor} from "./hours_editor.js";
import {hasTown} from "./town.js";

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
  if (off.length > 1 || !off[0].days.every(Boolean)) return "Off at different times in the week";
  return `Off from ${describe(off[0].start)} to ${describe(off[0].end)}`;
}

/** In days after midnight, with today's sun. It is NaN if the sun does not rise or set.
 * @param {Time} end */
function shareOfDay({anchor, seconds}) {
  if (anchor === "clock") return seconds / DAY_SECONDS;
  const event = model.sky[anchor];
  return event ? (minuteOfDay(event) * 60 + seconds) / DAY_SECONDS : NaN;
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
  return card(h("div", {className: "week", role: "img", "aria-label": "A chart of the hours below"},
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

export function scheduleScreen() {
  return [
    shownIf(card(link("#settings/town", "place", "Set your town first",
      () => `Without it, moonpane takes the time to be ${time(Date.now())}`)), () => !hasTown()),
    hoursEditor("schedule.off", {label: "Turn off at bedtime", first: "23:00-07:00",
      starts: "Off at", ends: "On at"}),
    hoursEditor("schedule.dim", {label: "Dim after dark", first: "sunset-sunrise",
      starts: "Dim at", ends: "Bright at"},
    percentSlider(bindSetting("schedule.dim-brightness", "Brightness when dim", ""), 1, 100)),
    h("h2", {}, "Your week"),
    chart(),
    card(
      percentSlider(bindSetting("schedule.brightness", "Usual brightness", ""), 1, 100),
      durationMenu(bindSetting("schedule.ramp", "Change slowly",
        "With a slow change, the morning comes up like a sunrise."),
      [0, 60, 300, 600, 1200, 1800, 3600])),
    moreSettings("schedule", ["off", "dim", "dim-brightness", "brightness", "ramp", "cec"]),
    liveText(h("p", "help centred"), () => model.status.time_zone &&
      `These times are those of ${model.status.time_zone.replaceAll("_", " ")}.`),
  ];
}
