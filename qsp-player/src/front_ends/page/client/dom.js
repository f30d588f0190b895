/** Finding, making and updating elements. */

import { locate, locateWithin } from './media.js';

/** An attribute that the page puts on the game's elements after they are shown. */
export const INK_MARK = 'data-qp-ink';
const INK_MARKS = new RegExp(` ${INK_MARK}="[^"]*"`, 'g');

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
 * The nodes of HTML that the session has sanitised. They load and play nothing until they are on the page.
 * @param {string} html
 */
export function parse(html) {
  const { content } = make('template', { innerHTML: html });
  locateWithin(content);
  return content;
}

/**
 * Gives `target` the children of `wanted`, keeping those that are already right. A timer may redraw a pane many times a
 * second; this way focus, a click in progress and a playing video survive, and a screen reader hears only what is new.
 * @param {Node} target
 * @param {Node} wanted
 */
export function patch(target, wanted) {
  const [children, presents] = [[...wanted.childNodes], [...target.childNodes]];
  children.forEach((child, index) => {
    const present = presents[index];
    if (!present) target.appendChild(child);
    else if (!isAlike(present, child)) present.replaceWith(child);
    else if (!present.isEqualNode(child)) patch(present, child);
  });
  presents.slice(children.length).forEach((extra) => extra.remove());
}

/**
 * Whether two nodes are equal but for their children.
 * @param {Node} one
 * @param {Node} other
 */
function isAlike(one, other) {
  if (!(one instanceof Element && other instanceof Element)) return one.isEqualNode(other);
  // A sheet that has been switched on must not be given text that has not been confined.
  // A player that has chosen its source does not look at its children again.
  if (one.matches('style, audio, video')) return isSame(one, other);
  return hasSameTag(one, other);
}

/** @type {(one: Element, other: Element) => boolean} */
const isSame = (one, other) => hasSameTag(one, other) && one.innerHTML.replace(INK_MARKS, '') === other.innerHTML;

/** @type {(one: Element, other: Element) => boolean} */
function hasSameTag(one, other) {
  const own = [...one.attributes].filter(({ name }) => name !== INK_MARK);
  return one.tagName === other.tagName && own.length === other.attributes.length
    && own.every(({ name, value }) => other.getAttribute(name) === value);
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
  element.append(make('span', { className: 'qp-text' }, parse(html)));
  if (pointedHtml !== undefined) element.append(make('span', { className: 'qp-text qp-pointed' }, parse(pointedHtml)));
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
