// Makes elements, and keeps them in step with the model. A string becomes text, never markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * A name with a hyphen is an attribute, and any other is a property.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Partial<HTMLElementTagNameMap[Tag]> & Record<string, unknown>} [properties] or
 *   just the class
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  const named = typeof properties === "string" ? {className: properties} : properties;
  for (const [name, value] of Object.entries(named)) {
    if (name.includes("-") || name === "role") element.setAttribute(name, String(value));
    else Object.assign(element, {[name]: value});
  }
  element.append(...present(children));
  return element;
}

/** @param {Child[]} children */
function present(children) {
  return /** @type {(Node | string)[]} */ (children.filter(Boolean));
}

/**
 * @param {string} tag @param {Record<string, string | number>} attributes @param {...Node} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @type {WeakMap<Element, (() => void)[]>} */
const updaters = new WeakMap();

/**
 * Calls `update` now, and after each change of the model while the element is on the page.
 * @template {Element} E
 * @param {E} element
 * @param {(element: E) => void} update
 */
export function live(element, update) {
  element.setAttribute("data-live", "");
  updaters.set(element, [...updaters.get(element) ?? [], () => update(element)]);
  update(element);
  return element;
}

/** A parent goes before its children, which it may replace. */
export function updateAll() {
  for (const element of document.querySelectorAll("[data-live]")) {
    if (element.isConnected) updaters.get(element)?.forEach(update => update());
  }
}

/**
 * @template {HTMLElement} E
 * @param {E} element
 * @param {() => string | false | null | undefined} text
 */
export function liveText(element, text) {
  return live(element, () => {
    const fresh = text() || "";
    if (element.textContent !== fresh) element.textContent = fresh;
  });
}

/**
 * @template {HTMLElement} E
 * @param {E} element
 * @param {() => unknown} condition
 */
export function shownIf(element, condition) {
  return live(element, () => { element.hidden = !condition(); });
}

/**
 * Builds the children again whenever `read` gives other data. The focus goes back to the child
 * that has the same data-key.
 * @template {HTMLElement} E
 * @template Data
 * @param {E} element
 * @param {() => Data} read
 * @param {(data: Data) => Child[]} build
 */
export function rebuilt(element, read, build) {
  /** @type {string | null} */
  let shown = null;
  return live(element, () => {
    const data = read();
    if (JSON.stringify(data) === shown) return;
    shown = JSON.stringify(data);
    const key = element.contains(document.activeElement) &&
      document.activeElement?.getAttribute("data-key");
    element.replaceChildren(...present(build(data)));
    const twin = key && element.querySelector(`[data-key="${CSS.escape(key)}"]`);
    if (twin instanceof HTMLElement) twin.focus();
  });
}

let lastId = 0;

export function uniqueId() {
  return `id${++lastId}`;
}
