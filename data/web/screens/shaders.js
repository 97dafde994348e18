// Adds a shader from the phone, and removes one.
/** @import {Scene} from "../lib/types.js" */
import {addShader} from "../lib/api.js";
import {Action, button, card} from "../lib/controls.js";
import {choose} from "../lib/dialogs.js";
import {h, rebuilt} from "../lib/dom.js";
import {capitalised, title} from "../lib/format.js";
import {command, model} from "../lib/model.js";
import {announce} from "../lib/toast.js";
import {thumbnail} from "./scenes.js";

const SIZE_LIMIT = 1 << 20;

/** @param {string} name @param {Blob} shader */
async function add(name, shader) {
  if (shader.type.startsWith("image/")) {
    throw new Error("This is a picture, not a shader. To show it under the sky, go back to " +
      "Scenes and open Landscape.");
  }
  if (shader.size > SIZE_LIMIT) {
    throw new Error("This is larger than 1 MB, so it is not a shader that moonpane can take.");
  }
  const {scene, warnings} = await addShader(name, shader);
  announce(`Added ${title(scene)}`);
  if (warnings) throw new Error(warnings.join("\n")); // it is kept, but this needs to be read
  if (location.hash === "#scenes/shaders") location.hash = "scenes/adjust";
}

/** @param {HTMLInputElement} name which overrules the file's own */
function fromFile(name) {
  const action = new Action();
  const picker = h("input", {type: "file", hidden: true, onchange: () => chooser.click()});
  const chooser = button("Or choose a file", action, async () => {
    const file = picker.files?.[0];
    if (!file) return picker.click();
    try {
      await add(name.value.trim() || file.name, file);
    } finally {
      picker.value = ""; // so that the same file can be chosen again
    }
  });
  return [picker, chooser, action.error];
}

function addingForm() {
  const action = new Action();
  const name = h("input", {type: "text", id: "shader-name", autocomplete: "off"});
  const code = h("textarea", {id: "shader-code", rows: 6, spellcheck: false, autocapitalize: "off",
    placeholder: "void mainImage(out vec4 colour, in vec2 point) { … }"});
  return card(
    h("div", "field wide", h("label", {htmlFor: name.id}, "Name"), name),
    h("div", "field wide", h("label", {htmlFor: code.id}, "The shader's code"), code),
    h("div", "stack padded", action.error, button("Add and show it", action, () => {
      if (!code.value.trim()) throw new Error("Paste the shader's code first.");
      if (!name.value.trim()) throw new Error("Give the shader a name first.");
      return add(name.value.trim(), new Blob([code.value]));
    }, "button primary"), ...fromFile(name)));
}

/** @param {Scene} scene */
function addedRow(scene) {
  const name = title(scene.name);
  return h("div", "row", thumbnail(scene),
    h("span", {}, name, scene.error && h("small", {}, capitalised(scene.error))),
    h("button", {className: "chip", "aria-label": `Remove ${name}`, onclick: () =>
      choose(`Remove ${name}?`, "moonpane keeps no copy of it.",
        [["Remove it", () => command("remove", scene.name)]])}, "Remove"));
}

export function shadersScreen() {
  return [
    rebuilt(h("div", "stack"), () => model.scenes.filter(({origin}) => origin === "added"),
      added => added.length ? [card(...added.map(addedRow))] : []),
    h("h2", {}, "Add a shader"),
    h("p", "help", "A shader is a small program that draws a moving picture, and shadertoy.com " +
      "has thousands. moonpane tries yours first, which can take half a minute. An older Pi " +
      "runs only light ones."),
    addingForm(),
  ];
}
