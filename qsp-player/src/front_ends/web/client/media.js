/** Finds the game's files, in the page or beside it, by paths in any letter case. */

import { embedded, followHost, siteFiles } from './site.js';

/** Stands for the game's folder while a path is worked out. Nothing is asked of it. */
const ROOT = 'https://game.invalid/';
const NOTHING = 'data:,';
const URL_IN_CSS = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^)]*?))\s*\)|(?<=@import\s*)(?:"([^"]*)"|'([^']*)')/gi;

/** @type {Map<string, string>} */
const addresses = new Map();
/**
 * The files on the host that have not failed to load. A timer may show a broken one again and again.
 * @type {Set<string>}
 */
const unbroken = new Set([...siteFiles.values()].flatMap(({ url }) => (url ? [new URL(url, location.href).href] : [])));

/**
 * A new build may have taken the file off the host.
 * @param {string} url
 */
const noteFailure = (url) => unbroken.delete(url.split('#')[0]) && followHost();

// Backgrounds, fonts and `play` raise no event on the page, and not every browser tells a status.
new PerformanceObserver((list) => {
  for (const entry of /** @type {PerformanceResourceTiming[]} */ (list.getEntries())) {
    if (entry.responseStatus >= 400) noteFailure(entry.name);
  }
}).observe({ type: 'resource' });
document.addEventListener('error', ({ target }) => target instanceof Element && noteFailure(target.getAttribute('src') ?? ''), true);

/**
 * The address of a game's file.
 * @param {string} url from the game's folder
 * @param {string} [base] the style sheet that names it
 * @returns {string}
 */
export function locate(url, base = ROOT) {
  if (/^(#|data:)/i.test(url)) return url;
  try {
    const { href, pathname, hash } = new URL(url, base);
    const path = decodeURIComponent(pathname).toLowerCase().normalize().split(/[/\\]/).filter(Boolean).join('/');
    return href.startsWith(ROOT) && siteFiles.has(path) ? addressOf(path, href) + hash : NOTHING;
  } catch {
    return NOTHING;
  }
}

/**
 * @param {string} path
 * @param {string} href
 */
function addressOf(path, href) {
  const { type, url } = siteFiles.get(path) ?? { type: '' };
  if (url) return new URL(url, location.href).href;
  if (!addresses.has(path)) {
    // A style sheet may import itself.
    addresses.set(path, NOTHING);
    const bytes = embedded(`/${path}`);
    const content = type === 'text/css' ? locateInCss(new TextDecoder().decode(bytes), href) : bytes;
    addresses.set(path, URL.createObjectURL(new Blob([content], { type })));
  }
  return addresses.get(path) ?? NOTHING;
}

/**
 * What this misses, the page's content security policy keeps off the network.
 * @param {string} css
 * @param {string} [base]
 */
function locateInCss(css, base) {
  return css.replace(URL_IN_CSS, (written, ...groups) => {
    const url = groups.slice(0, 5).find((group) => group !== undefined);
    const address = locate(url, base);
    return address === url ? written : `url("${address}")`;
  });
}

/**
 * The sanitiser has left no space or comma in a path, and a missing file must put none there.
 * @param {string} list
 */
function locateCandidates(list) {
  return list.split(', ').map((it) => it.replace(/^\S+/, (url) => locate(url))).filter((it) => !it.startsWith(NOTHING)).join(', ');
}

/** @type {[string, (value: string) => string][]} */
const LOCATORS = [
  ['src', locate], ['poster', locate], ['background', locate], ['href', locate], ['style', locateInCss], ['srcset', locateCandidates],
];
const HAS_PATHS = ['style', ...LOCATORS.map(([name]) => `[${name}]`)].join();

/**
 * Points the game's HTML at its files.
 * @param {Element} html
 */
export function locateWithin(html) {
  for (const element of html.querySelectorAll(HAS_PATHS)) {
    if (element.localName === 'style') element.textContent = locateInCss(element.textContent ?? '');
    for (const [name, locator] of LOCATORS) {
      const value = element.getAttribute(name);
      if (value !== null) element.setAttribute(name, locator(value));
    }
  }
}
