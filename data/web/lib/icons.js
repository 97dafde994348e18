// Line drawings on a grid of 24 by 24.
import {svg} from "./dom.js";

/** From the weakest signal to the strongest. */
const WAVES = ["M12 19.2v.1", "M8.8 15.8a4.5 4.5 0 0 1 6.4 0", "M5.8 12.6a8.8 8.8 0 0 1 12.4 0",
  "M2.8 9.4a13 13 0 0 1 18.4 0"];

const PATHS = {
  now: "M5 4h14a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2z" +
    "M11.5 8a4 4 0 1 0 4.3 5.4A3.6 3.6 0 0 1 11.5 8z",
  scenes: "M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z",
  settings: "M4 7h9M18 7h2M4 17h2M11 17h9M13 7a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0" +
    "M6 17a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0",
  power: "M12 3v9M7 6.2a7.8 7.8 0 1 0 10 0",
  sleep: "M11 3.5a8.5 8.5 0 1 0 9.5 10A7 7 0 0 1 11 3.5zM16 4h4l-4 4.5h4",
  pause: "M8.5 5v14M15.5 5v14",
  play: "M8 5v14l11-7z",
  next: "M6 5.5v13l9.5-6.5zM18.5 5.5v13",
  sun: "M8 12a4 4 0 1 0 8 0a4 4 0 1 0-8 0M12 3v2M12 19v2M3 12h2M19 12h2M5.6 5.6L7 7M17 17l1.4 1.4" +
    "M5.6 18.4L7 17M17 7l1.4-1.4",
  cloud: "M7 18.5a4 4 0 0 1-.5-8a5.5 5.5 0 0 1 10.7-1a4.5 4.5 0 0 1-.2 9z",
  land: "M2.5 19l6.5-11l4.5 7.5l2.5-4l5.5 7.5zM15.5 6a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0",
  eclipse: "M8 10a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0M8.1 8A6.5 6.5 0 1 0 16 16.3",
  place: "M12 21c4.5-4.5 7-8 7-11a7 7 0 0 0-14 0c0 3 2.5 6.5 7 11z" +
    "M9.5 10a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0",
  clock: "M3.5 12a8.5 8.5 0 1 0 17 0a8.5 8.5 0 1 0-17 0M12 7v5l3.5 2",
  screen: "M3 5h18v11.5H3zM8.5 20h7M12 16.5V20",
  tv: "M3 8h18v12H3zM8 3.5L12 8l4-4.5",
  phone: "M9 3h6a2 2 0 0 1 2 2v14a2 2 0 0 1-2 2H9a2 2 0 0 1-2-2V5a2 2 0 0 1 2-2zM11 18h2",
  wifi: WAVES.join(""),
  report: "M6 3h8l4 4v14H6zM9 12h6M9 16h6",
  list: "M4 6h16M4 12h16M4 18h10",
  add: "M12 5v14M5 12h14",
  forward: "M9.5 6l6 6l-6 6",
  back: "M14.5 6l-6 6l6 6",
  up: "M12 19V5M6.5 10.5L12 5l5.5 5.5",
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {IconName} name */
export function icon(name) {
  return svg("svg", {class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true"},
    svg("path", {d: PATHS[name]}));
}

/** @param {number} signal from 0 to 100 */
export function signalIcon(signal) {
  const drawing = icon("wifi");
  drawing.firstElementChild?.setAttribute("opacity", "0.25");
  drawing.append(svg("path", {d: WAVES.slice(0, 1 + signal / 25).join("")}));
  return drawing;
}

/** @param {number} lit the share of the disc @param {boolean} isOnRight */
export function moonIcon(lit, isOnRight) {
  const terminator = `A${Math.abs(1 - 2 * lit) * 11} 11 0 0 ${lit > 0.5 ? 1 : 0} 0-11`;
  return svg("svg", {class: "moon", viewBox: "-12 -12 24 24", "aria-hidden": "true"},
    svg("circle", {r: 11}),
    svg("path", {d: `M0-11A11 11 0 0 1 0 11${terminator}`,
      transform: `scale(${isOnRight ? 1 : -1} 1)`}));
}
