// The land under the sky, by its picture.
/** @import {Binding} from "../lib/controls.js" */
/** @import {Landscape} from "../lib/types.js" */
import {request} from "../lib/api.js";
import {Action, button, card, link, segments} from "../lib/controls.js";
import {choose} from "../lib/dialogs.js";
import {h, live, liveText, rebuilt, shownIf} from "../lib/dom.js";
import {title} from "../lib/format.js";
import {command, model} from "../lib/model.js";
import {preview} from "../lib/preview.js";

/** As on a map, in rows of three. @type {[string, string][]} */
const COMPASS = [["315", "North-west"], ["0", "North"], ["45", "North-east"],
  ["270", "West"], ["auto", "Not sure"], ["90", "East"],
  ["225", "South-west"], ["180", "South"], ["135", "South-east"]];

/** The daemon draws the owner's own, which takes a Pi a moment. @type {Map<string, Blob>} */
const drawn = new Map();
/** They are fetched in turn, to leave the browser's few connections free for a tap. */
let drawing = Promise.resolve();

export function landscapes() {
  return model.status.landscape?.choices ?? [];
}

function chosen() {
  return landscapes().find(({name}) => name === model.status.landscape?.name);
}

export function isOwnView() {
  return (chosen()?.origin ?? "built-in") !== "built-in";
}

/** @param {string} name */
function label(name) {
  return name === "none" ? "Sky only" : title(name);
}

/** @param {HTMLImageElement} image @param {Blob} picture */
export function showPicture(image, picture) {
  image.src = URL.createObjectURL(picture);
  return image.decode().finally(() => URL.revokeObjectURL(image.src));
}

/** A landscape that has no picture keeps its initial. @param {Landscape} landscape */
function thumbnail({name, origin}) {
  const image = h("img", {alt: "", onerror: () => image.remove()});
  const draw = async () => {
    const picture = drawn.get(name) ?? await request("thumbnail", name);
    drawn.set(name, picture);
    await showPicture(image, picture);
  };
  if (origin === "built-in") image.src = `thumbnails/landscapes/${encodeURIComponent(name)}.jpg`;
  else drawing = drawing.then(draw).catch(() => image.remove());
  return h("span", {className: "thumbnail", "aria-hidden": true}, [...label(name)][0], image);
}

export function landscapeTiles() {
  const action = new Action();
  /** @param {Landscape} landscape */
  const tile = landscape => {
    const {name} = landscape;
    const choice = button("", action, () => command("landscape", name), "tile");
    choice.dataset.key = name;
    choice.append(thumbnail(landscape), h("span", {}, label(name)));
    return h("li", {}, live(choice,
      () => choice.setAttribute("aria-current", `${chosen()?.name === name}`)));
  };
  return h("div", "stack", rebuilt(h("ul", "tiles landscapes"), landscapes, all => {
    for (const name of drawn.keys()) if (!all.some(each => each.name === name)) drawn.delete(name);
    return all.map(tile);
  }), action.error);
}

/** @param {Pick<Binding<string>, "read" | "write">} binding */
export function compass(binding) {
  return segments({...binding, label: "Which way does this view face?",
    help: "The sun and the moon then pass where they really do."}, COMPASS, "positions");
}

function ownControls() {
  const name = () => chosen()?.name ?? "";
  const remove = () => {
    const removed = name();
    choose(`Remove ${title(removed)}?`, "moonpane keeps no copy of it.",
      [["Remove it", () => command("remove", removed)]]);
  };
  return shownIf(card(
    compass({read: () => `${model.status.landscape?.facing ?? "auto"}`,
      write: bearing => command("landscape", name(), bearing)}),
    shownIf(h("div", "padded",
      liveText(h("button", {className: "chip", onclick: remove}), () => `Remove ${title(name())}`)),
    () => chosen()?.origin === "added")), isOwnView);
}

function elsewhere() {
  const action = new Action();
  const scene = () => model.status.landscape?.scene ?? "";
  return shownIf(h("div", "notice",
    liveText(h("p"), () => `The landscape is part of ${title(scene())}, which is not showing now.`),
    button("Show it now", action, () => command("scene", scene()), "chip"), action.error),
  () => scene() && scene() !== model.status.scene);
}

export function landscapeLink() {
  return shownIf(link("#scenes/landscape", "land", "Landscape", () => chosen()?.name === "none" ?
    "Add a lake, hills or your own view" : label(chosen()?.name ?? "")), chosen);
}

export function landscapeScreen() {
  return [
    h("div", "pinned", preview()),
    elsewhere(),
    landscapeTiles(),
    card(link("#scenes/landscape/own", "add", "Use your own view",
      () => "From a photograph of what is outside your window")),
    ownControls(),
  ];
}
