/** Colours, type and style sheets: the game's where it has chosen, otherwise the player's theme. */

import { make, part } from './dom.js';
import { locate } from './media.js';
import { preference, preferences } from './preferences.js';

/** @import { Look, Rgb } from './protocol.js' */

const root = document.documentElement;
const panes = part('panes', HTMLElement);
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
/** @type {Set<string>} */
const styleSheets = new Set();

/** @type {Look | undefined} */
let look;
/** A game that colours some of its text, and not the page, was written for the classic player's light one. */
let expectsLight = false;

/** @param {Rgb} colour */
const brightness = ([red, green, blue]) => 0.3 * red + 0.6 * green + 0.1 * blue;

/**
 * @param {string} name
 * @param {string | false | 0 | null} value anything but text leaves the theme's
 */
const set = (name, value) => root.style.setProperty(`--qp-${name}`, value || null);

function chooseTheme() {
  if (look?.background) return brightness(look.background) < 110 ? 'dark' : 'light';
  if (look?.foreground) return brightness(look.foreground) > 160 ? 'dark' : 'light';
  if (preference('theme') !== 'auto') return preference('theme');
  return systemIsDark.matches && !expectsLight ? 'dark' : 'light';
}

function applyTheme() {
  root.dataset.theme = chooseTheme();
}

/**
 * Call it when the panes have been filled.
 * @param {Look} wanted
 */
export function showLook(wanted) {
  look = wanted;
  set('paper', look.background && `rgb(${look.background.join()})`);
  set('ink', look.foreground && `rgb(${look.foreground.join()})`);
  set('link', look.link && `rgb(${look.link.join()})`);
  set('text-size', look.fontSize && `${look.fontSize}pt`);
  set('text-font', look.fontName && `"${CSS.escape(look.fontName)}", system-ui, sans-serif`);
  set('backdrop', look.backgroundImage && `url("${new URL(locate(look.backgroundImage), location.href).href}")`);
  for (const href of look.styleSheets.filter((url) => !styleSheets.has(url))) {
    styleSheets.add(href);
    document.head.append(make('link', { rel: 'stylesheet', href: locate(href) }));
  }

  const isPainted = panes.querySelector('[color], [bgcolor], [background], [style*="color"], style');
  expectsLight ||= Boolean(isPainted || look.link || look.backgroundImage || styleSheets.size);
  applyTheme();
  // Prose gets a readable measure; a game that lays out its own page gets more room, from then on.
  if (panes.querySelector('main :is(table, [usemap])')) root.dataset.layout = 'tables';
  if (styleSheets.size) root.dataset.layout = 'own';
}

systemIsDark.addEventListener('change', applyTheme);
preferences.addEventListener('change', applyTheme);
applyTheme();
