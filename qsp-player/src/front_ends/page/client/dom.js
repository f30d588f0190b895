/** Finding, making and updating elements. */

import { locate, locateWithin } from './media.js';

/** An attribute that the page puts on the game's elements after they are shown. */
export const INK_MARK = 'data-qp-ink';
/** A sheet that is switched on must not be given text that is not confined, and a player chooses its source only once. */
const SEALED = /^(style|audio|video)$/i;
/** Its elements load and play nothing. */
const INERT = document.createElement('template').content.ownerDocument;

/**
 * One of the page's own elements. Call it before the game's HTML, which may reuse the id, is shown.
 * @template {HTMLElement} T
 * @param {string} name
 * @param {new () => T} type
 * @returns {T}
 */
export function part(name, type) {
  const element = document.getElementById(`qp-${name}`);
  if (!(element instanceof type)) throw new Error(`the page has no ${name}`);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * A plain block, which no selector of a game names by chance.
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function box(className, ...children) {
  const element = Object.assign(document.createElement('qp-box'), { className });
  element.append(...children);
  return element;
}

/**
 * @param {string} className
 * @param {() => void} onclick
 * @param {...(Node | string)} content
 */
export function button(className, onclick, ...content) {
  return make('button', { type: 'button', className, onclick }, ...content);
}

/**
 * Gives an element HTML that the session has sanitised.
 * @template {Element} T
 * @param {T} target
 * @param {string} html
 */
export function fill(target, html) {
  const wanted = Object.assign(INERT.createElement('div'), { innerHTML: html });
  locateWithin(wanted);
  patch(target, wanted);
  return target;
}

/** @param {Element} element */
export function removeInkMarks(element) {
  for (const marked of [element, ...element.querySelectorAll(`[${INK_MARK}]`)]) marked.removeAttribute(INK_MARK);
}

/**
 * Gives `target` the children of `wanted`, keeping those that are already right. A timer may redraw a pane many times a
 * second; this way focus, a click in progress and a playing video survive, and a screen reader hears only what is new.
 * @param {Element} target
 * @param {Node} wanted
 */
export function patch(target, wanted) {
  removeInkMarks(target);
  patchChildren(target, wanted);
}

/** @type {(target: Node, wanted: Node) => void} */
function patchChildren(target, wanted) {
  let [present, child] = [target.firstChild, wanted.firstChild];
  while (present) {
    const [nextPresent, nextChild] = [present.nextSibling, child?.nextSibling ?? null];
    if (!child) present.remove();
    else if (canBePatched(present, child)) patchChildren(present, child);
    else if (!present.isEqualNode(child)) target.replaceChild(child, present);
    [present, child] = [nextPresent, nextChild];
  }
  for (let next; child; child = next) {
    next = child.nextSibling;
    target.appendChild(child);
  }
}

/**
 * Whether two elements are equal but for their children, which may be changed.
 * @param {Node} one
 * @param {Node} other
 */
function canBePatched(one, other) {
  if (!one.firstChild || one.nodeName !== other.nodeName || SEALED.test(one.nodeName)) return false;
  const [own, wanted] = /** @type {Element[]} */ ([one, other]);
  const names = own.getAttributeNames();
  return names.length === wanted.getAttributeNames().length && names.every((name) => own.getAttribute(name) === wanted.getAttribute(name));
}

/**
 * The button for an action, an object or a menu item.
 * @param {import('./protocol.js').Choice} choice
 * @param {number} index
 * @param {number} [number] its place among those that number keys choose, from 0
 */
export function choiceButton({ html, image, pointedHtml }, index, number) {
  const element = make('button', { type: 'button', className: 'qp-choice' });
  element.dataset.qpChoice = String(index);
  if (number !== undefined) {
    const key = number < 9 ? String(number + 1) : '';
    element.append(make('span', { className: 'qp-key', ariaHidden: 'true' }, key));
    if (key) element.ariaKeyShortcuts = key;
  }
  if (image) element.append(make('img', { src: locate(image), alt: '' }));
  element.append(fill(make('span', { className: 'qp-text' }), html));
  if (pointedHtml !== undefined) element.append(fill(make('span', { className: 'qp-text qp-pointed' }), pointedHtml));
  return element;
}

/**
 * The index of the choice that an event happened on.
 * @param {Event} event
 */
export function choiceOf({ target }) {
  const index = target instanceof Element ? target.closest('[data-qp-choice]')?.getAttribute('data-qp-choice') : null;
  return index ? Number(index) : null;
}
