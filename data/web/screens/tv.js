// Switching a TV through its HDMI cable.
/** @import {Tv} from "../lib/types.js" */
import {card} from "../lib/controls.js";
import {h, liveText, shownIf} from "../lib/dom.js";
import {icon} from "../lib/icons.js";
import {model, setting} from "../lib/model.js";
import {settingControl} from "../lib/setting_controls.js";

/** @param {Tv} tv */
function describe({power, input}) {
  if (power !== "on") return power === "standby" ? "In standby" : "It has not answered yet";
  return {moonpane: "On, and showing moonpane", other: "On, and showing something else",
    unknown: "On"}[input];
}

export function tvScreen() {
  return [
    card(
      settingControl("schedule.cec", "Switch the TV too", "Put the TV in standby at bedtime and " +
        "wake it in the morning, unless somebody is watching it."),
      shownIf(h("div", "row", icon("tv"), h("span", {}, "Your TV", liveText(h("small"),
        () => model.status.tvs.map(describe).join(". ") || "None has been found"))),
      () => setting("schedule.cec").value === "yes")),
    h("p", "help", "HDMI-CEC must be on in the TV's own menu too, where it may be called " +
      "Anynet+, Bravia Sync or SimpLink."),
    h("p", "help", "The TV's remote then works as well. Left and right change the scene, up and " +
      "down change the brightness, and OK pauses."),
  ];
}
