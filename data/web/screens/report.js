// What somebody who helps would want to know, as text to copy. It leaves out the owner's place.
import {call, request} from "../lib/api.js";
import {Action} from "../lib/controls.js";
import {h} from "../lib/dom.js";
import {model} from "../lib/model.js";
import {announce} from "../lib/toast.js";

const PRIVATE = ["place", "location", "location_note", "latitude", "longitude", "overlay_text"];

/** @param {unknown} value @returns {string} */
function flatten(value) {
  if (Array.isArray(value)) return value.map(flatten).join("; ");
  if (value === null || typeof value !== "object") return `${value ?? ""}`;
  return Object.entries(value).map(([key, each]) => `${key} ${flatten(each) || "none"}`).join(", ");
}

async function compose() {
  const [machine, status] = await Promise.all([call("machine"), request("status")]);
  const facts = Object.entries(status)
    .filter(([key, value]) => key !== "ok" && !PRIVATE.includes(key) && flatten(value));
  const changed = model.settings.filter(({source}) => source !== "default");
  return [
    `moonpane ${status.version}`, machine.report.trim(),
    "", "Status", ...facts.map(([key, value]) => `${key}: ${flatten(value)}`),
    "", "Settings that are not the defaults", ...changed.map(({key, value, source}) =>
      `${key} = ${PRIVATE.includes(key.split(".")[1]) ? "(left out)" : value} (${source})`),
    "", `Scenes: ${model.scenes.length}`,
    ...model.scenes.filter(({error}) => error).map(({name, error}) => `${name}: ${error}`),
    "", `Browser: ${navigator.userAgent}`,
  ].join("\n");
}

export function reportScreen() {
  const action = new Action();
  const text = h("textarea", {readOnly: true, rows: 16, "aria-label": "The report"});
  action.run(async () => { text.value = await compose(); });
  return [
    h("p", "help", "If something is wrong, copy this into your message when you ask for help. " +
      "It leaves out your town and any passwords."),
    text,
    action.error,
    // A page on plain HTTP has no navigator.clipboard.
    h("button", {className: "button primary", onclick() {
      text.select();
      announce(document.execCommand("copy") ? "Copied" : "Now choose Copy in the menu");
    }}, "Copy the report"),
  ];
}
