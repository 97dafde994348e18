// Fitting the picture to the screen, and confirming a change that might leave it dark.
/** @import {Option} from "../lib/controls.js" */
import {Action, button, card, menu, segments} from "../lib/controls.js";
import {sheet} from "../lib/dialogs.js";
import {h, live, liveText} from "../lib/dom.js";
import {capitalised} from "../lib/format.js";
import {command, model} from "../lib/model.js";
import {bindSetting, moreSettings} from "../lib/setting_controls.js";

/** @type {Option} */
const AUTO = ["auto", "Auto"];

/** @type {Option[]} */
const SHAPES = ["16:9", "16:10", "4:3", "5:4", "21:9"].map(shape => [shape, shape]);

/** @param {string} margin @returns {Option} */
function forEachEdge(margin) {
  return [Array(4).fill(margin).join(", "), margin];
}

/** @returns {Option[]} */
function modes() {
  const all = new Set(model.status.outputs.flatMap(output => output.modes ?? []));
  return [AUTO, ...[...all].map(mode =>
    /** @type {Option} */ ([mode, `${mode.replace("x", " × ").replace("@", ", ")} Hz`]))];
}

export function displayScreen() {
  return [
    card(
      segments(bindSetting("display.rotate", "Rotation", "For a screen that stands on its side."),
        [AUTO, ["0", "0°"], ["90", "90°"], ["180", "180°"], ["270", "270°"]]),
      menu(bindSetting("display.mode", "Resolution", ""), modes)),
    h("h2", {}, "If the picture looks wrong"),
    card(
      menu(bindSetting("display.overscan", "Margin", "If the TV cuts off the edges."),
        () => [AUTO, ...["1%", "2%", "3%", "4%", "5%"].map(forEachEdge)]),
      menu(bindSetting("display.aspect", "Shape", "If the moon is oval."),
        () => [AUTO, ...SHAPES]),
      menu(bindSetting("display.range", "Black level",
        "Full if black looks grey, and Limited if faint clouds are lost."),
      () => [AUTO, ["full", "Full"], ["limited", "Limited"]])),
    moreSettings("display", ["rotate", "mode", "overscan", "aspect", "range", "enabled"]),
  ];
}

/** The daemon does the undoing, so it happens even if this phone has gone. */
export function trialDialog() {
  const action = new Action();
  let earlierError = model.status.last_error;
  const countdown = h("p", "help");
  const count = () => {
    const seconds = Math.max(0, Math.ceil(((model.trial?.endsAt ?? 0) - Date.now()) / 1000));
    countdown.textContent = `If you do nothing, it goes back to how it was in ${seconds} s.`;
  };
  const undo = button("Go back", action, () => command("config", "undo"));
  // Such as a mode that the screen lists, but that the Pi cannot give it.
  const fault = liveText(h("p", {className: "error", role: "alert"}), () => {
    if (!model.trial) earlierError = model.status.last_error;
    return model.status.last_error !== earlierError && capitalised(model.status.last_error ?? "");
  });
  const dialog = sheet("Does the screen look right?", fault, countdown, h("div", "choices", undo,
    button("Keep it", action, () => command("config", "keep"), "button primary")), action.error);
  dialog.oncancel = () => undo.click();
  let timer = 0;
  return live(dialog, () => {
    clearInterval(timer);
    if (!model.trial || model.link !== "online") return dialog.close();
    count();
    timer = setInterval(count, 250);
    if (!dialog.open) dialog.showModal();
  });
}
