// Edits one of the schedule's lists of hours.
/** @import {Child} from "../lib/dom.js" */
/** @import {Range, Time} from "../lib/hours.js" */
import {Action, card, toggle} from "../lib/controls.js";
import {h, live, liveText, rebuilt, shownIf, updateAll} from "../lib/dom.js";
import {duration, listed, minuteOfDay} from "../lib/format.js";
import {DAY_SECONDS, DAYS, formatHours, formatTime, parseHours, parseTime} from "../lib/hours.js";
import {model, setting} from "../lib/model.js";
import {save} from "../lib/setting_controls.js";

// A time passes through others while it is typed, and any of them might switch the screen off.
const TYPING_MS = 1000;
const OFFSET_MINUTES = [-120, -60, -30, 0, 30, 60, 120, 180];

/** @typedef {{label: string, first: string, starts: string, ends: string}} Wording */
/** @typedef {(delay?: number) => void} Edited */

/** In days after midnight, with today's sun. It is NaN if the sun does not rise or set.
 * @param {Time} end */
export function shareOfDay({anchor, seconds}) {
  if (anchor === "clock") return seconds / DAY_SECONDS;
  const event = model.sky[anchor];
  return event ? (minuteOfDay(event) * 60 + seconds) / DAY_SECONDS : NaN;
}

/** Hours belong to the day on which they start, which surprises someone who is setting a lie-in.
 * @param {Range} range */
function describeDays({days, start, end}) {
  const isOvernight = shareOfDay(end) <= shareOfDay(start);
  if (!days.includes(false)) return isOvernight ? "Every night" : "Every day";
  if (!isOvernight || !days.includes(true)) return "On these days";
  const mornings = DAYS.filter((_, day) => days[(day + 6) % 7]);
  return `The nights before ${listed(mornings)}`;
}

/**
 * @param {string} label @param {Range} range @param {"start" | "end"} side @param {Edited} edited
 */
function timeRow(label, range, side, edited) {
  const clock = h("input", {type: "time", required: true, "aria-label": label, onchange() {
    if (!clock.value) return;
    range[side] = parseTime(side === "end" && clock.value === "00:00" ? "24:00" : clock.value);
    edited(TYPING_MS);
  }});
  const offset = h("select", {"aria-label": `${label}, how long before or after`, onchange() {
    range[side].seconds = Number(offset.value);
    edited();
  }});
  const anchor = h("select", {className: "anchor", "aria-label": `${label}, by the clock or sun`,
    onchange() {
      const usual = side === "start" ? "23:00" : "07:00";
      range[side] = parseTime(anchor.value === "clock" ? usual : anchor.value);
      show(range[side]);
      edited();
    }}, new Option("a time", "clock"), new Option("sunset"), new Option("sunrise"));
  /** @param {Time} time */
  const show = ({anchor: name, seconds}) => {
    anchor.value = name;
    offset.hidden = name === "clock";
    clock.hidden = !offset.hidden;
    if (name === "clock") {
      clock.value = formatTime({anchor: name, seconds: seconds % DAY_SECONDS});
      return;
    }
    const offsets = new Set([...OFFSET_MINUTES.map(minutes => 60 * minutes), seconds]);
    offset.replaceChildren(...[...offsets].map(each => new Option(
      each ? `${duration(Math.abs(each)).replace(/utes?/, "")} ${each < 0 ? "before" : "after"}` :
        "Exactly", `${each}`, false, each === seconds)));
  };
  show(range[side]);
  return h("div", "time", h("span", {"aria-hidden": true}, label), anchor, clock, offset);
}

/** @param {Range} range @param {Edited} edited */
function dayChoice(range, edited) {
  return h("div", {className: "weekdays", role: "group", "aria-label": "Starting on these days"},
    ...DAYS.map((name, day) => {
      const box = h("input", {type: "checkbox", checked: range.days[day], "aria-label": name,
        onchange() {
          range.days[day] = box.checked;
          edited();
        }});
      return h("label", {}, box, h("span", {"aria-hidden": true}, name.slice(0, 2)));
    }));
}

/** The days that have no hours yet, or else the weekend's nights, which the rest then give up.
 * @param {Range[]} ranges */
function addRange(ranges) {
  let days = DAYS.map((_, day) => !ranges.some(range => range.days[day]));
  if (!days.includes(true)) {
    days = DAYS.map(name => name === "Friday" || name === "Saturday");
    if (ranges.length === 1) ranges[0].days = days.map(isTaken => !isTaken);
  }
  ranges.push({days, start: {...ranges[0].start}, end: {...ranges[0].end}});
}

/** @param {string} key @param {Wording} wording @param {...Child} more shown while it has hours */
export function hoursEditor(key, {label, first, starts, ends}, ...more) {
  const action = new Action();
  // The controls edit these ranges in place, and are built again only with a new `version`.
  /** @type {Range[]} */
  let ranges = [];
  let version = 0, timer = 0, known = "";
  /** @type {Edited} */
  const edited = (delay = 0) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = 0;
      const hours = formatHours(ranges), lacksDays = ranges.some(({days}) => !days.includes(true));
      action.run(async () => {
        if (lacksDays) throw new Error("Choose a day as well.");
        await save(key, hours);
        known = hours; // another phone may have put the old ones back already
      });
    }, delay);
    updateAll();
  };
  /** @param {() => void} change */
  const reshape = change => {
    change();
    version++;
    edited();
  };
  const followDaemon = () => {
    const {value} = setting(key);
    if (timer || action.isBusy || value === known) return;
    known = value;
    if (formatHours(parseHours(value)) === formatHours(ranges)) return;
    ranges = parseHours(value);
    action.error.textContent = "";
    version++;
  };
  /** @param {Range} range @param {number} index */
  const rangeEditor = (range, index) => h("div", "range",
    timeRow(starts, range, "start", edited), timeRow(ends, range, "end", edited),
    dayChoice(range, edited), liveText(h("p", "help"), () => describeDays(range)),
    ranges.length > 1 && h("button", {className: "chip",
      onclick: () => reshape(() => ranges.splice(index, 1))}, "Remove these hours"));

  const section = live(h("section", {"aria-label": label}), followDaemon);
  section.append(card(
    toggle({label, read: () => ranges.length > 0,
      write: async isOn => reshape(() => { ranges = isOn ? parseHours(first) : []; })}),
    rebuilt(h("div"), () => version, () => ranges.map(rangeEditor)),
    action.error,
    shownIf(h("div", {}, h("div", "padded", h("button", {className: "chip",
      onclick: () => reshape(() => addRange(ranges))}, "Add other hours")), ...more),
    () => ranges.length)));
  return section;
}
