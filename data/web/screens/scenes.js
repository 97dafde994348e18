// Every scene, by its picture.
/** @import {Scene} from "../lib/types.js" */
import {Action, button, card, link} from "../lib/controls.js";
import {h, rebuilt, shownIf} from "../lib/dom.js";
import {title} from "../lib/format.js";
import {command, model, setting} from "../lib/model.js";
import {freshFrames} from "../lib/preview.js";
import {landscapeLink} from "./landscape.js";

export const ALWAYS = "playlist.scenes", DAY = "playlist.day-scenes",
  NIGHT = "playlist.night-scenes";

export function followsDay() {
  return Boolean(setting(DAY).value || setting(NIGHT).value);
}

/** The server keeps a picture of a user's scene once a page has seen it on the screen.
 * @param {Scene} scene */
export function thumbnail({name, origin}) {
  const address = encodeURIComponent(name);
  const picture = h("img", {alt: "", loading: "lazy", onerror: () => picture.remove(),
    src: origin === "built-in" ? `thumbnails/${address}.jpg` : `api/thumbnail?scene=${address}`});
  return h("span", {className: "thumbnail", "aria-hidden": true}, [...title(name)][0], picture);
}

/** @param {Scene} scene @param {Action} action */
function tile(scene, action) {
  const choice = button("", action, () => command("scene", scene.name), "tile");
  choice.dataset.key = scene.name;
  rebuilt(choice, () => model.status.scene === scene.name, isShown => {
    const picture = thumbnail(scene);
    if (isShown) picture.append(freshFrames());
    choice.setAttribute("aria-current", `${isShown}`);
    return [picture, h("span", {}, title(scene.name)),
      h("small", {}, scene.error ? "This scene does not work" : scene.description)];
  });
  return h("li", {}, choice, action.error);
}

/** The owner's own come first, and then those of the default playlist. */
export function orderedScenes() {
  const usual = setting(ALWAYS).default.split(", ");
  /** @param {Scene} scene */
  const rank = ({name, origin}) =>
    origin === "added" ? -1 : usual.includes(name) ? usual.indexOf(name) : usual.length;
  return [...model.scenes].sort((a, b) => rank(a) - rank(b));
}

function describePlaylist() {
  const {looping, playlist} = model.status;
  if (!looping) return "Stopped, while one scene stays";
  const names = playlist.map(title).join(", ");
  return followsDay() ? `Follows the day. Now: ${names}` : names;
}

export function scenesScreen() {
  const action = new Action();
  // A scene that fails changes the list, and its error must outlast that.
  /** @type {Map<string, Action>} */
  const actions = new Map();
  /** @param {Scene} scene */
  const build = scene => {
    const own = actions.get(scene.name) ?? new Action();
    actions.set(scene.name, own);
    return tile(scene, own);
  };
  return [
    card(
      link("#scenes/adjust", "settings", "Adjust this scene",
        () => title(model.status.scene ?? "")),
      landscapeLink(),
      link("#scenes/playlist", "list", "Playlist", describePlaylist)),
    h("div", "heading", h("h2", {}, "Tap one to stay on it"),
      shownIf(button("Back to the playlist", action, () => command("loop"), "chip"),
        () => !model.status.looping)),
    action.error,
    rebuilt(h("ul", "tiles"), orderedScenes, scenes => scenes.map(build)),
    card(link("#scenes/shaders", "add", "Your own scenes",
      () => "Add a shader, such as one from Shadertoy")),
  ];
}
