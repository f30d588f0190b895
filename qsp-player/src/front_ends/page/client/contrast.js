/**
 * Keeps a game's text readable where its colours meet the theme's.
 *
 * Games were written for a light page. Where a game has chosen both the ink and what is behind it, nothing is changed.
 */

import { cssColour, mix, parseColour, readable } from './colours.js';
import { INK_MARK, make, removeInkMarks } from './dom.js';

/** @import { Rgb } from './colours.js' */

/**
 * @typedef {object} Ground
 * @property {Rgb} colour
 * @property {boolean} isGames
 */

/** What the classic player has behind a game, and so the best guess at what a picture behind text is like. */
export const CLASSIC_PAPER = /** @type {Rgb} */ ([224, 224, 224]);

/** Has a rule for each ink that has been needed. */
const inks = document.head.appendChild(make('style'));
/** @type {Set<string>} */
const known = new Set();

/**
 * @param {Element} element
 * @param {Rgb} ink
 */
function recolour(element, ink) {
  const name = ink.join('-');
  if (!known.has(name)) inks.sheet?.insertRule(`[${INK_MARK}="${name}"] { color: ${cssColour(ink)} !important }`);
  known.add(name);
  element.setAttribute(INK_MARK, name);
}

/**
 * What is behind a box of text: the paper, unless a style sheet has painted its pane or the page.
 * @param {Element} text
 * @param {Ground} paper
 * @returns {Ground}
 */
function groundOf(text, paper) {
  for (const surface of ['.qp-text', '[data-qsp]', '.qp-game'].map((selector) => text.parentElement?.closest(selector))) {
    const { rgb, alpha } = parseColour(surface ? getComputedStyle(surface).backgroundColor : '');
    if (alpha > 0.5 && rgb.join() !== paper.colour.join()) return { colour: rgb, isGames: true };
  }
  return paper;
}

/**
 * @param {Element[]} texts boxes of the game's HTML
 * @param {Ground} paper
 * @param {Set<string>} ownInks those that are the theme's, and not the game's
 */
export function mendContrast(texts, paper, ownInks) {
  texts.forEach(removeInkMarks);
  /** @type {[Element, Rgb][]} */
  const changes = [];

  /** @type {(element: Element, behind: Ground, replaced?: string) => void} */
  const visit = (element, behind, replaced) => {
    const style = getComputedStyle(element);
    const { color } = style;
    const [own, ink] = [parseColour(style.backgroundColor), parseColour(color)];
    const isOverPicture = style.backgroundImage !== 'none' || (style.position === 'absolute' && element.closest('.qp-text')?.querySelector('img'));
    let ground = behind;
    if (own.alpha) ground = { colour: mix(behind.colour, own.rgb, own.alpha), isGames: behind.isGames || own.alpha > 0.5 };
    else if (isOverPicture && !behind.isGames) ground = { colour: CLASSIC_PAPER, isGames: true };

    const isChosen = ground.isGames && !ownInks.has(color);
    const wanted = isChosen || !ink.alpha ? ink.rgb : readable(ink.rgb, ground.colour);
    // An ink that is right here must be stated if it is being replaced around here.
    const isChanged = wanted !== ink.rgb || color === replaced;
    if (isChanged) changes.push([element, wanted]);
    for (let child = element.firstElementChild; child; child = child.nextElementSibling) {
      if (child instanceof HTMLElement && child.localName !== 'br') visit(child, ground, isChanged ? color : undefined);
    }
  };
  for (const text of texts) visit(text, groundOf(text, paper));
  for (const [element, ink] of changes) recolour(element, ink);
}
