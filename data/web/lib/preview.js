// The small live picture. It is fetched only while it can be seen.
import {h, live, liveText} from "./dom.js";
import {model} from "./model.js";

const INTERVAL_MS = 2000;

const frames = h("div", "frames");
let isFetching = false;

function isLit() {
  return model.status.power === "on" && model.status.outputs.some(output => output.mode);
}

/** A new frame fades in over the last. @param {Blob} picture @param {string | null} scene */
async function show(picture, scene) {
  const frame = h("img", {alt: "", src: URL.createObjectURL(picture)});
  try {
    await frame.decode();
  } finally {
    URL.revokeObjectURL(frame.src);
  }
  if (scene !== model.status.scene) return;
  document.body.style.setProperty("--aspect", `${frame.naturalWidth / frame.naturalHeight}`);
  frames.append(frame);
  if (frames.children.length > 2) frames.children[0].remove();
}

async function fetchFrame() {
  if (isFetching || !frames.isConnected || document.hidden || model.link !== "online") return;
  if (!isLit()) return;
  isFetching = true;
  const {scene} = model.status;
  try {
    const response = await fetch("api/preview", {signal: AbortSignal.timeout(10 * INTERVAL_MS)});
    if (response.ok) await show(await response.blob(), scene);
  } catch {
    // The last frame stays, and the banner tells of a lost connection.
  }
  isFetching = false;
}

setInterval(fetchFrame, INTERVAL_MS);

function whyDark() {
  if (model.status.power === "off") return "The screen is off";
  return model.status.outputs.some(output => output.connected) ?
    "The screen is not showing moonpane" : "No screen is plugged in";
}

/** Every screen shares the frames, so that the picture is there as soon as one opens. */
export function preview() {
  const figure = h("div", {className: "preview", role: "img"}, frames,
    liveText(h("p"), () => !isLit() && whyDark()));
  queueMicrotask(fetchFrame);
  return live(figure, () => {
    figure.classList.toggle("dark", !isLit());
    figure.setAttribute("aria-label", isLit() ? "The picture on the screen" : whyDark());
  });
}

/** The frames alone, without any of an earlier scene. */
export function freshFrames() {
  frames.replaceChildren();
  return frames;
}
