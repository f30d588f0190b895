/** Lets a site be installed and played with no network. Nothing else depends on it. */

import { showNotice } from './notices.js';
import { storeSetting, storedSetting } from './settings.js';
import { siteFiles } from './site.js';

const folder = new URL('.', location.href.startsWith('http') ? location.href : 'file:///').href;
/** `worker.js` uses the same one. */
const CACHE = `qspc ${folder}`;
const WANTED = `offline ${folder}`;

/** A host that frames games gives each upload a new address, and their caches would pile up. */
export const canWorkOffline = window === top && location.protocol.startsWith('http') && 'serviceWorker' in navigator
  && Boolean(document.querySelector('link[rel=manifest]'));

const mediaUrls = () => [...siteFiles.values()].flatMap(({ url }) => (url ? [folder + url] : []));

async function fetchEverything() {
  await navigator.serviceWorker.ready;
  const cache = await caches.open(CACHE);
  for (const url of mediaUrls()) if (!await cache.match(url)) await cache.add(url);
}

export async function keepOffline() {
  storeSetting(WANTED, 'yes');
  showNotice({ kind: 'downloading' });
  try {
    await register();
    await fetchEverything();
    showNotice({ kind: 'keptOffline' });
  } catch (error) {
    showNotice({ kind: 'notKeptOffline', detail: String(error) });
  }
}

const register = () => navigator.serviceWorker.register('qspc-worker.js');

export async function prepareOffline() {
  if (!canWorkOffline) return;
  addEventListener('appinstalled', keepOffline);
  try {
    await register();
    const cache = await caches.open(CACHE);
    const current = new Set(mediaUrls());
    for (const { url } of await cache.keys()) if (url.includes('/qspc/media/') && !current.has(url)) await cache.delete(url);
    if (storedSetting(WANTED) || matchMedia('(display-mode: standalone)').matches) await fetchEverything();
  } catch {
    // The game plays on with the network, and tries again at its next start.
  }
}
