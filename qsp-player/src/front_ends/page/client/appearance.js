/** Colours, type and style sheets. The player's controls have its theme, and the game's panes what the game has chosen. */

import { cssColour, isDark, parseColour, readable } from './colours.js';
import { CLASSIC_PAPER, mendContrast } from './contrast.js';
import { make, part } from './dom.js';
import { locate } from './media.js';
import { preference, preferences } from './preferences.js';
import { confineSheets, sheets } from './sheets.js';

/** @import { Look, Rgb, View } from './protocol.js' */

const root = document.documentElement;
const panes = part('panes', HTMLElement);
const prompt = part('prompt', HTMLElement);
const defaults = document.head.appendChild(make('style'));
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/** @type {View | undefined} */
let shown;
/** @type {Set<string>} */
const linked = new Set();
/** What the contrast of each box of text was last mended for. */
let mended = /** @type {WeakMap<Element, string>} */ (new WeakMap());

/**
 * @param {string} name
 * @param {string | false | 0 | null} value anything but text leaves the theme's
 */
const set = (name, value) => root.style.setProperty(`--qp-game-${name}`, value || null);

/** @param {string} url */
export const cssUrl = (url) => `url("${new URL(locate(url), location.href).href}")`;

/**
 * The paper that the game's colours call for, if the theme's will not do.
 * @param {View} view
 * @returns {Rgb | null}
 */
function paperOf({ look, aero }) {
  if (look.background || !(aero || look.backgroundImage)) return look.background;
  return !aero && look.foreground && !isDark(look.foreground) ? [23, 26, 33] : CLASSIC_PAPER;
}

function applyColours() {
  const isAuto = preference('theme') === 'auto';
  root.dataset.qpTheme = isAuto ? (systemIsDark.matches ? 'dark' : 'light') : preference('theme');
  root.style.setProperty('--qp-zoom', String(Number(preference('textSize')) / 100));
  if (!shown) return;

  const { look, aero } = shown;
  const own = paperOf(shown);
  const paper = own ?? parseColour(getComputedStyle(root).backgroundColor).rgb;
  root.dataset.qpPaper = isDark(paper) ? 'dark' : 'light';
  set('paper', own && cssColour(own));
  for (const [name, ink] of /** @type {const} */ ([['ink', look.foreground], ['link', look.link]])) {
    set(name, ink && cssColour(own ? ink : readable(ink, paper)));
  }
  if (aero) return;

  const inks = getComputedStyle(panes);
  // A style sheet may have chosen the panes' colour, but not that of their outline.
  const themed = [!(own && look.foreground) && inks.outlineColor, !(own && look.link) && inks.caretColor];
  const ownInks = new Set(themed.filter((ink) => ink !== false));
  const texts = [panes, prompt].flatMap((box) => [...box.querySelectorAll('.qp-game .qp-text:not(.qp-text *)')]);
  const surroundings = [paper, ...ownInks, ...texts.flatMap((text) => [...text.querySelectorAll('style')].map((it) => it.textContent))].join();
  for (const text of texts) {
    if (mended.get(text) === surroundings + text.innerHTML) continue;
    mendContrast(text, { colour: paper, isGames: Boolean(own) }, ownInks);
    mended.set(text, surroundings + text.innerHTML);
  }
}

/** @param {Look} look */
function addResources({ fonts, icon }) {
  for (const { family, url, weight, style } of fonts) {
    const face = new FontFace(family, cssUrl(url), { weight: weight ?? 'normal', style: style ?? 'normal' });
    // A font that is missing or damaged leaves the next in the list.
    face.loaded.catch(() => {});
    document.fonts.add(face);
  }
  // A site has its icon already, made to fit.
  if (icon) document.querySelector('link[rel=icon][href^="data:image/svg"]')?.setAttribute('href', locate(icon));
}

/**
 * Call it before the panes are filled.
 * @param {View} view
 */
export function showLook(view) {
  const { look, aero } = view;
  if (!shown) addResources(look);
  if (look.defaults !== shown?.look.defaults) defaults.textContent = look.defaults;
  for (const url of look.styleSheets.filter((it) => !linked.has(it))) {
    linked.add(url);
    document.head.append(make('link', { rel: 'stylesheet', media: 'not all', href: locate(url) }));
  }
  shown = view;
  set('size', look.fontSize && `${look.fontSize}${aero ? 'px' : 'pt'}`);
  set('font', look.fontName && `"${CSS.escape(look.fontName)}", system-ui, sans-serif`);
  set('backdrop', look.backgroundImage && cssUrl(look.backgroundImage));
  if (look.styleSheets.length) root.dataset.qpLayout = 'own';
}

/** Call it when the panes or the prompt have been filled. */
export function finishLook() {
  confineSheets();
  applyColours();
  // Prose gets a readable measure; a game that lays out its own page gets more room, from then on.
  if (!root.dataset.qpLayout && panes.querySelector('#qp-main :is(table, [usemap])')) root.dataset.qpLayout = 'tables';
}

sheets.addEventListener('change', () => {
  mended = new WeakMap();
  applyColours();
});
systemIsDark.addEventListener('change', applyColours);
preferences.addEventListener('change', applyColours);
applyColours();
