// Which scenes play in turn, by day and by night, and for how long.
import {Action, button, card, toggle} from "../lib/controls.js";
import {h, rebuilt, shownIf} from "../lib/dom.js";
import {title} from "../lib/format.js";
import {icon} from "../lib/icons.js";
import {command, model, setting} from "../lib/model.js";
import {bindSetting, durationMenu, moreSettings, save, settingControl}
  from "../lib/setting_controls.js";
import {ALWAYS, DAY, followsDay, NIGHT, orderedScenes, thumbnail} from "./scenes.js";

/** @param {boolean} isOn */
export async function followDay(isOn) {
  await save(DAY, isOn ? "clouds" : "");
  await save(NIGHT, ...isOn ? ["moonlit", "moon"] : [""]);
}

/** A day or a night with no list of its own plays the main one. @param {string} key */
function namesIn(key) {
  return setting(setting(key).value ? key : ALWAYS).names ?? [];
}

/** @param {string[]} names @param {string} name */
function movedUp(names, name) {
  const others = names.filter(each => each !== name);
  others.splice(Math.max(0, names.indexOf(name) - 1), 0, name);
  return others;
}

/** @param {string} key @param {string} heading */
function sceneList(key, heading) {
  const action = new Action();
  /** @param {(names: string[]) => string[]} change */
  const edit = change => action.run(() => {
    const names = change(namesIn(key));
    if (!names.length) throw new Error("A playlist needs at least one scene.");
    return save(key, ...names);
  });
  /** @param {string} name @param {number} place in the list, or -1 */
  const row = (name, place) => {
    const scene = model.scenes.find(each => each.name === name);
    return h("li", {},
      h("label", {}, h("input", {type: "checkbox", checked: place >= 0, "data-key": name,
        onclick(event) {
          event.preventDefault();
          edit(names => place < 0 ? [...names, name] : names.filter(each => each !== name));
        }}), scene && thumbnail(scene), h("span", {}, title(name))),
      place > 0 && h("button", {"aria-label": `Play ${title(name)} earlier`,
        "data-key": `up ${name}`, onclick: () => edit(names => movedUp(names, name))}, icon("up")));
  };
  const others = () => orderedScenes().map(({name}) => name)
    .filter(name => !namesIn(key).includes(name));
  return h("section", {className: "stack", "aria-label": heading}, h("h2", {}, heading), card(
    rebuilt(h("ul", "checklist"), () => namesIn(key), names => names.map(row)),
    action.error,
    shownIf(h("details", {}, h("summary", {}, "Add scenes"),
      rebuilt(h("ul", "checklist"), others, names => names.map(name => row(name, -1)))),
    () => others().length),
    toggle({label: "Every scene, and new ones too", read: () => setting(key).value === "*",
      write: isOn => save(key, ...isOn ? ["*"] : namesIn(key))})));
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
