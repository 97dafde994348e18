// The clock that is laid over the picture.
/** @import {Option} from "../lib/controls.js" */
import {card, entry, menu, segments, toggle} from "../lib/controls.js";
import {h, shownIf} from "../lib/dom.js";
import {clockFace, title} from "../lib/format.js";
import {setting} from "../lib/model.js";
import {preview} from "../lib/preview.js";
import {bindSetting, moreSettings, percentSlider, save} from "../lib/setting_controls.js";

const TEXT = "overlay.text";
const HOURS_24 = "%H:%M", HOURS_12 = "%-I:%M %p", DATE = "\\n%A %-d %B";
const POSITIONS = ["top-left", "top", "top-right", "left", "centre", "right", "bottom-left",
  "bottom", "bottom-right"];

export function hasClock() {
  return !["", "none"].includes(setting(TEXT).value);
}

/** @returns {Option[]} */
function styles() {
  return [[HOURS_24, "24-hour"], [HOURS_12, "12-hour"]].flatMap(([time, name]) => [
    [time, name],
    [time + DATE, `${name}, date`],
    [`${time}${DATE}\\n{phase}, {sun}`, `${name}, date, moon`],
  ]);
}

export function clockScreen() {
  const usual = clockFace(21 * 60).startsWith("21") ? HOURS_24 : HOURS_12;
  return [
    h("div", "pinned", preview()),
    card(toggle({label: "Show a clock", read: hasClock,
      write: isOn => save(TEXT, isOn ? usual : "none")})),
    shownIf(h("div", "stack",
      card(
        menu(bindSetting(TEXT, "Style", ""), styles, () => "Your own"),
        segments(bindSetting("overlay.position", "Position", ""),
          POSITIONS.map(name => [name, title(name)]), "positions"),
        percentSlider(bindSetting("overlay.size", "Size", ""), 2, 40),
        entry(bindSetting(TEXT, "Your own words", "%H:%M is the time, %A the day and {phase} " +
          "the moon. \\n starts a new line."))),
      moreSettings("overlay", ["text", "position", "size"])), hasClock),
  ];
}
