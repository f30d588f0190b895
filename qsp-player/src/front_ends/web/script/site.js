/** What qspc has written into the page: the module, the game's files or their addresses, and the licences. */

/**
 * @typedef {object} SiteFile
 * @property {string} type its MIME type
 * @property {string} [url] if it is not in the page
 */

/**
 * Each part's text, in base 64. It is taken off the page before a game's style sheet can show it.
 * @type {Map<string, string>}
 */
const parts = new Map();
for (const element of document.querySelectorAll('script[data-part]')) {
  const name = element.getAttribute('data-part') ?? '';
  parts.set(name, (parts.get(name) ?? '') + element.textContent);
  element.remove();
}

/** @param {string} name */
export function embedded(name) {
  const text = parts.get(name) ?? '';
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at += 1) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** @param {string} name */
export function inflated(name) {
  return new Response(new Blob([embedded(name)]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}

/**
 * By their paths in lower case.
 * @type {Map<string, SiteFile>}
 */
export const siteFiles = new Map(JSON.parse(new TextDecoder().decode(embedded('files'))));

export const compileModule = async () => WebAssembly.compile(await inflated('module'));

/** The game, if it is not compiled into the module. */
export const readParcel = async () => (parts.has('parcel') ? new Uint8Array(await inflated('parcel')) : null);
