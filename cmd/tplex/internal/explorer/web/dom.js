// Builds elements. Strings always become text, so a label can never be markup.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {(Node | string)[]} children */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {(Node | string)[]} children */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {Attributes} attributes @param {() => void} onClick @param {(Node | string)[]} children */
export function button(attributes, onClick, ...children) {
  const element = html("button", attributes, ...children);
  element.addEventListener("click", onClick);
  return element;
}

/** @param {string} id */
export const byId = (id) => typed(id, HTMLElement);

/** @template {HTMLElement} E @param {string} id @param {new () => E} type */
export function typed(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`#${id} is no ${type.name}`);
  return element;
}

/** Hides or shows a field with its label. @param {HTMLElement} field @param {boolean} hidden */
export const hideField = (field, hidden) => field.parentElement?.toggleAttribute("hidden", hidden);

/** What a panel says in place of its content. @param {string} text */
export const message = (text) => html("p", { class: "message" }, text);

/** A cell with a number or a time. @param {string} text */
export const figure = (text) => html("span", { class: "figure" }, text);

/** @param {number} share */
export const percent = (share) => `${(100 * share).toFixed(3)}%`;

/** Rounds a length, which keeps a saved drawing small. @param {number} length */
export const pixels = (length) => Math.round(100 * length) / 100;

/** @param {number} n */
export const number = (n) => n.toLocaleString("en");

/** @param {number} n @param {string} one @param {string} many */
export const counted = (n, one, many) => `${number(n)} ${n === 1 ? one : many}`;

/** Draws a label beside its colour. Its own writing direction cannot affect its neighbours.
 * @param {string} label @param {string} colour */
export const person = (label, colour) => html("span", { class: `person ${colour}` }, html("bdi", {}, label));
