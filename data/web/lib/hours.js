// The schedule's hours, to and from the form that the daemon prints, such as
// "Mon-Wed,Sat 23:00-07:00, sunset+30m-sunrise".

/**
 * @typedef {{anchor: "clock" | "sunset" | "sunrise", seconds: number}} Time on the clock's face,
 *   or after the sun's event
 * @typedef {{days: boolean[], start: Time, end: Time}} Range `days` are those on which it starts
 */

export const DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const SHORT_DAYS = DAYS.map(name => name.slice(0, 3));
export const DAY_SECONDS = 86400;
const TIME = String.raw`\d\d:\d\d|sun(?:set|rise)(?:[+-]\d+[ms])?`;
const RANGE = new RegExp(`^(?:(\\S+) )?(${TIME})-(${TIME})$`);

/** @param {string} text @returns {Time} */
export function parseTime(text) {
  const [hours, minutes] = text.split(":").map(Number);
  if (text.includes(":")) return {anchor: "clock", seconds: hours * 3600 + minutes * 60};
  const anchor = text.startsWith("sunset") ? "sunset" : "sunrise";
  const offset = parseInt(text.slice(anchor.length)) || 0;
  return {anchor, seconds: offset * (text.endsWith("m") ? 60 : 1)};
}

/** @param {string} text */
function parseDays(text) {
  const spans = text.split(",").map(span => span.split("-").map(name => SHORT_DAYS.indexOf(name)));
  return DAYS.map((_, day) => spans.some(([first, last = first]) => first <= day && day <= last));
}

/** @param {string} text @returns {Range[]} */
export function parseHours(text) {
  return text.split(", ").flatMap(part => {
    const [, days = "Mon-Sun", start, end] = RANGE.exec(part) ?? [];
    return start ? [{days: parseDays(days), start: parseTime(start), end: parseTime(end)}] : [];
  });
}

/** @param {Time} time */
export function formatTime({anchor, seconds}) {
  if (anchor !== "clock") return seconds ? `${anchor}${seconds > 0 ? "+" : ""}${seconds}s` : anchor;
  return [Math.floor(seconds / 3600), seconds / 60 % 60]
    .map(number => String(number).padStart(2, "0")).join(":");
}

/** @param {Range[]} ranges */
export function formatHours(ranges) {
  return ranges.map(({days, start, end}) => {
    const names = days.every(Boolean) ? "" : `${SHORT_DAYS.filter((_, day) => days[day])} `;
    return `${names}${formatTime(start)}-${formatTime(end)}`;
  }).join(", ") || "never";
}
