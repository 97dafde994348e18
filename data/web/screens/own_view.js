// Makes a landscape from a photograph, and shows the cut before it is kept.
import {sendPicture} from "../lib/api.js";
import {Action, button, card} from "../lib/controls.js";
import {h, liveText, shownIf, updateAll} from "../lib/dom.js";
import {title} from "../lib/format.js";
import {refresh} from "../lib/model.js";
import {announce} from "../lib/toast.js";
import {compass, landscapes, showPicture} from "./landscape.js";

const LONGEST_SIDE = 2048; // as moonpane keeps it
const JPEG_QUALITY = 0.95;

/**
 * The copy is upright, has no EXIF data, and is in a format that moonpane reads.
 * @param {File} file
 * @returns {Promise<Blob>}
 */
async function reduce(file) {
  const image = new Image();
  await showPicture(image, file).catch(() => {
    throw new Error("This browser cannot open that file. Choose a JPEG or a PNG picture.");
  });
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map(side => Math.ceil(side * scale));
  const canvas = h("canvas", {width, height});
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, width, height);
  const {data} = context.getImageData(0, 0, width, height);
  const isOpaque = data.every((value, index) => index % 4 < 3 || value === 255);
  return new Promise((resolve, reject) => canvas.toBlob(
    copy => copy ? resolve(copy) : reject(new Error("This picture is too large for the browser.")),
    isOpaque ? "image/jpeg" : "image/png", JPEG_QUALITY));
}

function freeName() {
  const taken = landscapes().map(({name}) => name.toLowerCase());
  for (let number = 1; ; number++) {
    const name = number > 1 ? `My view ${number}` : "My view";
    if (!taken.includes(name.toLowerCase())) return name;
  }
}

export function ownViewScreen() {
  const choosing = new Action(), keeping = new Action();
  /** The one whose cut is showing. @type {Blob | null} */
  let picture = null;
  let bearing = "auto";
  const cut = h("img", {className: "cut", alt: "Your view, under a plain sky"});
  const name = h("input", {type: "text", id: "view-name", autocomplete: "off", value: freeName()});

  /** @param {File} file */
  const tryCut = async file => {
    picture = null;
    updateAll();
    const copy = await reduce(file);
    await showPicture(cut, await sendPicture("cut", copy));
    picture = copy;
    scrollTo(0, 0);
  };
  const picker = h("input", {type: "file", accept: "image/*", hidden: true, onchange() {
    const file = picker.files?.[0];
    if (file) choosing.run(() => tryCut(file).finally(() => { picker.value = ""; }));
  }});
  const keep = async () => {
    if (!picture) return;
    const {landscape} = await sendPicture("add-landscape", picture, name.value.trim(), bearing);
    await refresh("status");
    announce(`Added ${title(landscape)}`);
    if (cut.isConnected) location.hash = "scenes/landscape";
  };
  /** @param {string} label @param {string} className */
  const chooser = (label, className) => h("button", {className, onclick: () => picker.click()},
    label);

  return [
    picker,
    shownIf(h("div", "stack",
      h("p", "lead", "moonpane cuts the sky out of your photograph, and puts the live sky in its " +
        "place."),
      h("p", "help", "Take it by day, with the phone on its side, when the sky is clear or " +
        "evenly grey. Let the sky fill the whole top edge, with no window frame in view. A PNG " +
        "whose sky is transparent works too. The place and the time that your camera records " +
        "are not kept."),
      choosing.error,
      liveText(h("p", {className: "notice", role: "status"}),
        () => choosing.isBusy && "Finding the sky. This can take half a minute…"),
      chooser("Choose a photograph", "button primary")), () => !picture),
    shownIf(h("div", "stack", cut,
      h("p", "help", "The live sky will replace this plain blue. Zoom in to check the edge."),
      card(
        compass({read: () => bearing, write: async value => { bearing = value; }}),
        h("div", "field wide", h("label", {htmlFor: name.id}, "Name"), name)),
      keeping.error,
      button("Keep it and show it", keeping, keep, "button primary"),
      chooser("Choose another", "button quiet")), () => picture),
  ];
}
