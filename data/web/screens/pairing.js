// Pairs this phone, by a code that is typed or that came in a QR code's address.
import {call} from "../lib/api.js";
import {Action, button} from "../lib/controls.js";
import {h, live} from "../lib/dom.js";
import {connect} from "../lib/model.js";

const CODE_LENGTH = 6;

/** For the list of paired phones. */
function deviceName() {
  /** @type {[RegExp, string][]} */
  const names = [[/iPhone/, "iPhone"], [/iPad/, "iPad"], [/Android.*Mobile/, "Android phone"],
    [/Android/, "Android tablet"], [/Macintosh/, navigator.maxTouchPoints ? "iPad" : "Mac"],
    [/Windows/, "Windows PC"], [/CrOS/, "Chromebook"]];
  return names.find(([pattern]) => pattern.test(navigator.userAgent))?.[1] ?? "Computer";
}

export function pairingScreen() {
  const asking = new Action(), pairing = new Action();
  const prompt = h("p", {className: "help", role: "status"});
  /** @param {string} code */
  const pair = code => pairing.run(async () => {
    input.select();
    await call("pair", JSON.stringify({code, name: deviceName()}));
    connect();
  });
  const input = h("input", {className: "code", id: "code", inputMode: "numeric",
    autocomplete: "one-time-code", placeholder: "000 000", oninput() {
      const digits = input.value.normalize("NFKC").replace(/\D/g, "");
      if (digits.length === CODE_LENGTH) pair(digits);
    }});
  const form = h("form", {onsubmit(event) {
    event.preventDefault();
    if (!pairing.isBusy) pair(input.value);
  }}, h("label", {htmlFor: "code"}, "Then type the code here"), input, pairing.error);

  // The camera may open the address in a tab that already shows this screen.
  live(form, () => {
    const scanned = new URLSearchParams(location.hash.slice(1)).get("pair");
    if (!scanned) return;
    history.replaceState(null, "", location.pathname);
    pair(input.value = scanned);
  });
  return [
    h("img", {className: "emblem", src: "icon.png", alt: ""}),
    h("h1", {}, "moonpane"),
    h("p", "lead", "Anyone who can see the screen may control it. Pair this phone once, and it " +
      "stays paired."),
    button("Show a code on the screen", asking, async () => {
      prompt.textContent = "";
      await call("pair/ask", "");
      prompt.textContent = "The code is on the screen now. You can also scan it with your camera.";
      input.focus();
    }, "button primary"),
    asking.error, prompt, form,
  ];
}
