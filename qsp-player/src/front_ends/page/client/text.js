/**
 * A pane of the game's text. It is in parts, so that a change lays out only those that it touches.
 *
 * Prose that has just changed is *fresh*, and is not rendered while it is out of sight. If it lasts it is rendered after
 * all, a little at a time, since not every browser shows unrendered text to find-in-page and to screen readers.
 */

import { fill } from './dom.js';

/** @import { Part, Scroll } from './protocol.js' */

const FRESH_FOR_MS = 300;
const SETTLE_EVERY_MS = 16;
const SETTLE_AT_ONCE = 6;

export class TextPane {
  /** @type {{ html: string, frame: HTMLElement, lines: HTMLElement }[]} */
  #parts = [];
  /**
   * When each fresh part last changed.
   * @type {Map<Element, number>}
   */
  #fresh = new Map();
  /** @type {ReturnType<typeof setInterval> | undefined} */
  #settling;
  /**
   * The game's own scrolling boxes that have been scrolled. They may be kept for the next page.
   * @type {Set<Element>}
   */
  #scrolledBoxes = new Set();
  /**
   * Where the pane was when it was last at its end. It stays there while parts and pictures find their real heights.
   * @type {number | undefined}
   */
  #end;

  /**
   * @param {HTMLElement} pane what scrolls
   * @param {HTMLElement} content
   */
  constructor(pane, content) {
    this.pane = pane;
    this.content = content;
    pane.addEventListener('scroll', ({ target }) => {
      const { scrollTop, clientHeight, scrollHeight } = pane;
      if (target instanceof Element && target !== pane) this.#scrolledBoxes.add(target);
      else if (scrollTop && scrollTop + clientHeight > scrollHeight - 2) this.#end = scrollTop;
      else if (scrollTop < (this.#end ?? 0)) this.#end = undefined;
    }, true);
    // What a click unfolds is read from its start.
    pane.addEventListener('click', () => { this.#end = undefined; });
    new ResizeObserver(() => this.#end !== undefined && this.scroll('bottom')).observe(content);
  }

  get isBlank() {
    return this.#parts.every(({ html }) => !html.trim());
  }

  /**
   * Gives the boxes that have changed.
   * @param {(Part | null)[]} parts
   */
  show(parts) {
    for (const { frame } of this.#parts.splice(parts.length)) frame.remove();
    const changed = parts.flatMap((part, index) => (part && this.#showPart(part, index)) ?? []);
    if (changed.length) this.#end = undefined;
    return changed;
  }

  /**
   * @param {Part} part
   * @param {number} index
   */
  #showPart({ html, lines: count }, index) {
    const shown = this.#parts[index] ??= this.#addPart();
    if (count === null) shown.frame.removeAttribute('data-qp-fresh');
    if (html === shown.html) return null;
    shown.html = html;
    shown.frame.style.containIntrinsicHeight = `auto ${count ?? 0}lh`;
    if (shown.frame.toggleAttribute('data-qp-fresh', count !== null)) this.#fresh.set(shown.frame, performance.now());
    this.#settling ??= setInterval(() => this.#settle(), SETTLE_EVERY_MS);
    return fill(shown.lines, html);
  }

  #settle() {
    const settled = [...this.#fresh].filter(([, time]) => performance.now() - time > FRESH_FOR_MS);
    for (const [frame] of settled.slice(0, SETTLE_AT_ONCE)) {
      frame.removeAttribute('data-qp-fresh');
      this.#fresh.delete(frame);
    }
    if (this.#fresh.size) return;
    clearInterval(this.#settling);
    this.#settling = undefined;
  }

  /** The inner box has a size only while it is rendered, which is how that can be waited for. */
  #addPart() {
    const frame = this.content.appendChild(document.createElement('qp-part'));
    return { html: '', frame, lines: frame.appendChild(document.createElement('qp-lines')) };
  }

  /** @param {Scroll} to */
  scroll(to) {
    this.pane.scrollTop = to === 'bottom' ? this.pane.scrollHeight : 0;
    this.#end = to === 'bottom' ? this.pane.scrollTop : undefined;
    if (to === 'bottom') return;
    for (const box of this.#scrolledBoxes) box.scrollTop = 0;
    this.#scrolledBoxes.clear();
  }
}
