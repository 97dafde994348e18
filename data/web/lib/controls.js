// Controls that show a value of the model and send a new one. Each has a place for its own error.
/** @import {Child} from "./dom.js" */
/** @import {IconName} from "./icons.js" */
import {h, live, liveText, rebuilt, uniqueId, updateAll} from "./dom.js";
import {capitalised} from "./format.js";
import {icon} from "./icons.js";
import {announce} from "./toast.js";

/** Runs what the owner asked for, and says beside the control why it failed. */
export class Action {
  error = h("p", {className: "error", role: "alert"});
  isBusy = false;
  /** @type {(() => Promise<unknown>) | null} */
  next = null;

  /** While one job runs, only the newest of those that follow is kept.
   * @param {() => Promise<unknown>} job */
  async run(job) {
    this.next = job;
    if (this.isBusy) return;
    this.isBusy = true;
    while (this.next) {
      const running = this.next;
      this.next = null;
      try {
        this.error.textContent = "";
        await running();
      } catch (error) {
        this.report(capitalised(/** @type {Error} */ (error).message));
      }
    }
    this.isBusy = false;
    updateAll();
  }

  /** The owner may have left the screen, or closed the sheet, by now. @param {string} message */
  report(message) {
    if (!this.error.getClientRects().length) return announce(message, "error");
    this.error.textContent = message;
    this.error.scrollIntoView({block: "nearest"});
  }
}

/**
 * @template Value
 * @typedef {object} Binding
 * @property {string} label
 * @property {string} [help]
 * @property {() => Value} read
 * @property {(value: Value) => Promise<unknown>} write
 * @property {Action} [action] to share with other controls, in which case its error is not shown
 */

/**
 * Lays out an input with its label, help and error.
 * @param {Omit<Binding<unknown>, "read" | "write">} binding
 * @param {Action} action
 * @param {HTMLElement} input
 * @param {{beside?: Child, isWide?: boolean}} layout
 */
export function field({label, help, action: shared}, action, input, {beside, isWide = false} = {}) {
  const name = h("label", {id: uniqueId(), htmlFor: input.id = uniqueId()}, label);
  const hint = help ? h("p", {className: "help", id: uniqueId()}, help) : null;
  input.setAttribute("aria-labelledby", name.id);
  if (hint) input.setAttribute("aria-describedby", hint.id);
  return h("div", `field${isWide ? " wide" : ""}`, name, beside, hint, input,
    !shared && action.error);
}

/** @param {Binding<boolean>} binding */
export function toggle(binding) {
  const action = binding.action ?? new Action();
  const input = h("input", {type: "checkbox", role: "switch", onchange() {
    const isOn = input.checked;
    action.run(() => binding.write(isOn));
  }});
  live(input, () => { if (!action.isBusy) input.checked = binding.read(); });
  return field(binding, action, input);
}

/**
 * It sends values while it is dragged, unless `sendsAtEnd`. NaN means that it has no number.
 * @param {Binding<number>} binding
 * @param {{min: number, max: number, step: number, show: (value: number) => string,
 *   sendsAtEnd?: boolean}} range
 */
export function slider(binding, {min, max, step, show, sendsAtEnd = false}) {
  const action = binding.action ?? new Action();
  const reading = h("span", {className: "reading", "aria-hidden": true});
  let isHeld = false;
  /** @param {number} value */
  const display = value => {
    reading.textContent = show(value);
    input.classList.toggle("unset", Number.isNaN(value));
    input.setAttribute("aria-valuetext", show(value));
    input.style.setProperty("--filled", String((input.valueAsNumber - min) / (max - min)));
  };
  const send = () => {
    const value = input.valueAsNumber;
    action.run(() => binding.write(value));
  };
  const release = () => {
    isHeld = false;
    setTimeout(updateAll); // after any `change`, to show what happened while it was held
  };
  const input = h("input", {type: "range", min: `${min}`, max: `${max}`, step: `${step}`,
    onpointerdown: () => { isHeld = true; },
    onpointerup: release,
    onpointercancel: release,
    oninput() {
      display(input.valueAsNumber);
      if (!sendsAtEnd) send();
    },
    onchange: sendsAtEnd ? send : null});
  live(input, () => {
    if (isHeld || action.isBusy) return;
    const value = binding.read();
    input.value = `${Number.isNaN(value) ? min : value}`;
    display(value);
  });
  return field(binding, action, input, {beside: reading, isWide: true});
}

/** @typedef {[value: string, label: string]} Option */

/**
 * A value that is not among the options is shown as one more.
 * @param {Binding<string>} binding
 * @param {() => Option[]} options
 * @param {(value: string) => string} describe
 */
export function menu(binding, options, describe = value => value) {
  const action = binding.action ?? new Action();
  const select = h("select", {onchange() {
    const value = select.value;
    action.run(() => binding.write(value));
  }});
  rebuilt(select, () => {
    const value = binding.read();
    return options().some(([each]) => each === value) ?
      options() : [...options(), [value, describe(value)]];
  }, all => all.map(([value, label]) => new Option(label, value)));
  live(select, () => { if (!action.isBusy) select.value = binding.read(); });
  return field(binding, action, select);
}

/** A few options, side by side. @param {Binding<string>} binding @param {Option[]} options */
export function segments(binding, options, className = "segments") {
  const action = binding.action ?? new Action();
  const name = uniqueId();
  /** @param {string} value */
  const choose = value => action.run(() => binding.write(value));
  const group = h("div", {className, role: "radiogroup"}, ...options.map(([value, label]) =>
    h("label", {},
      live(h("input", {type: "radio", name, onchange: () => choose(value)}),
        input => { if (!action.isBusy) input.checked = binding.read() === value; }),
      h("span", {}, label))));
  return field(binding, action, group, {isWide: true});
}

/** Text that was refused stays, to be put right. @param {Binding<string>} binding */
export function entry(binding, type = "text") {
  const action = binding.action ?? new Action();
  /** @type {string | undefined} */
  let unedited;
  const input = h("input", {type, spellcheck: false, autocapitalize: "off", autocomplete: "off",
    onchange: () => action.run(async () => {
      const text = input.value;
      await binding.write(text);
      unedited = text;
    })});
  live(input, () => {
    if (unedited !== undefined && ![unedited, binding.read()].includes(input.value)) return;
    input.value = binding.read();
    unedited = input.value;
  });
  return field(binding, action, input, {isWide: type === "text"});
}

/** @param {string} label @param {Action} action @param {() => Promise<unknown>} job */
export function button(label, action, job, className = "button") {
  const element = h("button", {className, type: "button", onclick: () => action.run(async () => {
    element.setAttribute("aria-busy", "true");
    try {
      await job();
    } finally {
      element.removeAttribute("aria-busy");
    }
  })}, label);
  return element;
}

/**
 * A row that leads to another screen.
 * @param {string} href @param {IconName} name @param {string} label @param {() => string} summary
 */
export function link(href, name, label, summary) {
  return h("a", {className: "link", href}, icon(name),
    h("span", {}, label, liveText(h("small"), summary)), icon("forward"));
}

/** @param {...Child} children */
export function card(...children) {
  return h("div", "card", ...children);
}
