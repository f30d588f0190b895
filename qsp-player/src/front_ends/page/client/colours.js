/** Arithmetic on colours. It does not touch the page. */

/** @typedef {[number, number, number]} Rgb */

/** @type {Rgb} */
export const BLACK = [0, 0, 0];
/** @type {Rgb} */
export const WHITE = [255, 255, 255];

/** WCAG's least contrast for large text, and for any. */
const LEGIBLE = 3;
const COMFORTABLE = 4.5;

/** @param {Rgb} colour */
function luminance(colour) {
  const [red, green, blue] = colour.map((part) => (part <= 10 ? part / 3294 : ((part / 255 + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** @type {(one: Rgb, other: Rgb) => number} */
function contrast(one, other) {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** @param {Rgb} colour */
export const isDark = (colour) => contrast(colour, WHITE) > contrast(colour, BLACK);

/** @type {(from: Rgb, to: Rgb, share: number) => Rgb} */
export const mix = (from, to, share) => /** @type {Rgb} */ (from.map((part, at) => Math.round(part + (to[at] - part) * share)));

/**
 * The ink itself if it can be read on the paper, or else the nearest of its hue that is easy to.
 * @param {Rgb} ink
 * @param {Rgb} paper
 */
export function readable(ink, paper) {
  if (contrast(ink, paper) >= LEGIBLE) return ink;
  const extreme = isDark(paper) ? WHITE : BLACK;
  // Black that is merely lightened would be a dim grey, though it was the strongest ink there is.
  const isGrey = Math.max(...ink) - Math.min(...ink) < 32;
  let share = isGrey ? Math.abs(extreme[0] - ink[0]) / 300 : 0;
  while (share < 1 && contrast(mix(ink, extreme, share), paper) < COMFORTABLE) share += 0.05;
  return mix(ink, extreme, Math.min(share, 1));
}

/**
 * Reads a computed colour. One in another notation counts as transparent.
 * @param {string} text
 */
export function parseColour(text) {
  const [red = 0, green = 0, blue = 0, alpha = 1] = /^rgba?\(/.test(text) ? text.match(/[\d.]+/g)?.map(Number) ?? [] : [0, 0, 0, 0];
  return { rgb: /** @type {Rgb} */ ([red, green, blue]), alpha };
}

/** @param {Rgb} colour */
export const cssColour = (colour) => `rgb(${colour.join(', ')})`;
