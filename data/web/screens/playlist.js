// Which scenes play in turn, by day and by night, and for how long.
import {Action, button, card, toggle} from "../lib/controls.js";
import {choose} from "../lib/dialogs.js";
import {h, liveText, rebuilt, shownIf} from "../lib/dom.js";
import {listed, title} from "../lib/format.js";
import {icon} from "../lib/icons.js";
import {command, model, setting} from "../lib/model.js";
import {bindSetting, durationMenu, moreSettings, save, settingControl}
  from "../lib/setting_controls.js";
import {ALWAYS, DAY, followsDay, NIGHT, orderedScenes, thumbnail} from "./scenes.js";

const LIST_BYTES = 4000; // a request can have 4096
const USUAL_DAY = "clouds", USUAL_NIGHT = "moonlit, moon";

/** @param {string} day @param {string} night */
async function saveLists(day, night) {
  await save(DAY, day);
  await save(NIGHT, night);
}

/** It asks before it forgets lists that the owner has made. @param {boolean} isOn */
export async function followDay(isOn) {
  if (isOn) return saveLists(USUAL_DAY, USUAL_NIGHT);
  if (setting(DAY).value === USUAL_DAY && setting(NIGHT).value === USUAL_NIGHT) {
    return saveLists("", "");
  }
  choose("Play one list all day?", "Your lists for the day and the night will be forgotten.",
    [["Forget them", () => saveLists("", "")]]);
}

/** A day or a night with no list of its own plays the main one. @param {string} key */
function listFor(key) {
  return setting(setting(key).value ? key : ALWAYS);
}

/** @param {string} key */
function namesIn(key) {
  return listFor(key).names ?? [];
}

/** @param {string} key */
function patternsIn(key) {
  /** @param {string} word */
  const isWild = word => /[*?[]/.test(word);
  return namesIn(key).filter(isWild)
    .reduce((rest, name) => rest.replace(name, ""), listFor(key).value).split(", ").filter(isWild);
}

/** @param {string} key @param {string[]} names */
async function saveNames(key, names) {
  if (!names.length) throw new Error("A playlist needs at least one scene.");
  if (new Blob(names.map(name => ` "${name}"`)).size > LIST_BYTES) {
    throw new Error("There are too many scenes to list one by one. Play them all, or choose " +
      "some with a pattern in moonpane.conf.");
  }
  await save(key, ...names);
}

/** Scenes that are only added leave the list's patterns in it. The daemon refuses that if the list
 * names something that is missing. @param {string} key @param {string[]} names */
function saveList(key, names) {
  const old = namesIn(key);
  if (old.some((name, place) => name !== names[place])) return saveNames(key, names);
  return save(key, listFor(key).value, ...names.slice(old.length))
    .catch(() => saveNames(key, names));
}

/** @typedef {(names: string[]) => void} Change */

/** A scene can be in a list twice, and the list may change before this does.
 * @param {string[]} shown @param {number} place @param {"out" | "up"} way @returns {Change} */
function moving(shown, place, way) {
  const name = shown[place], earlier = shown.slice(0, place).filter(each => each === name).length;
  return names => {
    const at = [...names.keys()].filter(index => names[index] === name)[earlier];
    if (at === undefined) return;
    names.splice(at, 1);
    if (way === "up") names.splice(Math.max(0, at - 1), 0, name);
  };
}

/** @param {string} key @param {string} heading */
function sceneList(key, heading) {
  const action = new Action();
  // A change waits for any scene that is loading, and every tap in that time must count.
  /** @type {Change[]} */
  const changes = [];
  /** @param {Change} change */
  const edit = change => {
    changes.push(change);
    action.run(() => {
      const names = [...namesIn(key)];
      changes.splice(0).forEach(each => each(names));
      return saveList(key, names);
    });
  };
  /** @param {string} name @param {number} place in the list, or -1 */
  const row = (name, place) => {
    const scene = model.scenes.find(each => each.name === name);
    return h("li", {},
      h("label", {}, h("input", {type: "checkbox", checked: place >= 0, "data-key": name,
        onclick(event) {
          event.preventDefault();
          edit(place < 0 ? names => names.includes(name) || names.push(name) :
            moving(namesIn(key), place, "out"));
        }}), scene && thumbnail(scene), h("span", {}, title(name))),
      place > 0 && h("button", {"aria-label": `Play ${title(name)} earlier`,
        "data-key": `up ${name}`, onclick: () => edit(moving(namesIn(key), place, "up"))},
      icon("up")));
  };
  const others = () => orderedScenes().map(({name}) => name)
    .filter(name => !namesIn(key).includes(name));
  return h("section", {className: "stack", "aria-label": heading}, h("h2", {}, heading), card(
    rebuilt(h("ul", "checklist"), () => namesIn(key), names => names.map(row)),
    action.error,
    shownIf(liveText(h("p", "help padded"), () => "New scenes join this list if they match " +
      `${listed(patternsIn(key), "disjunction")}. That stops if you move a scene or take one out.`),
    () => patternsIn(key).length && setting(key).value !== "*"),
    shownIf(h("details", {}, h("summary", {}, "Add scenes"),
      rebuilt(h("ul", "checklist"), others, names => names.map(name => row(name, -1)))),
    () => others().length),
    toggle({label: "Every scene, and new ones too", read: () => setting(key).value === "*",
      write: isOn => isOn ? save(key, "*") : saveNames(key, namesIn(key))})));
}

/** `scene` and `loop` overrule these lists. */
function isOverruled() {
  const {looping, playlist} = model.status;
  return !looping || ![ALWAYS, DAY, NIGHT].some(key =>
    `${[...namesIn(key)].sort()}` === `${[...playlist].sort()}`);
}

export function playlistScreen() {
  const action = new Action();
  return [
    shownIf(h("div", "stack notice", "The screen is not playing this playlist at the moment.",
      button("Play it", action, () => command("loop"), "button primary"), action.error),
    isOverruled),
    card(toggle({label: "Follow the day", read: followsDay, write: followDay,
      help: "Play one list while the sun is up, and another at night."})),
    rebuilt(h("div", "stack"), followsDay, isSplit => isSplit ?
      [sceneList(DAY, "By day"), sceneList(NIGHT, "At night")] : [sceneList(ALWAYS, "In turn")]),
    card(
      durationMenu(bindSetting("playlist.duration", "Each scene stays for", ""),
        [30, 60, 120, 300, 600, 1200, 1800, 3600, 10800, 86400]),
      durationMenu(bindSetting("playlist.fade", "Fade to the next", ""), [0, 1, 3, 10, 30]),
      settingControl("playlist.shuffle", "Shuffle", "")),
    moreSettings("playlist",
      ["scenes", "day-scenes", "night-scenes", "duration", "fade", "shuffle"]),
  ];
}
