/**
 * Makes the copy of a site that plays with no network, and that `worker.js` serves.
 *
 * Each build has a cache of its own. `index.html` goes in last and marks it as whole, and only then do older ones go.
 */

import { showNotice, showProgress } from './notices.js';
import { storeSetting, storedSetting } from './settings.js';
import { build, download, downloadPage, followHost, siteFiles } from './site.js';

const folder = new URL('.', build ? location.href : 'file:///').href;
const INDEX = `${folder}index.html`;
/** Begins the name of each cache. Alone, it is the cache of a page that has no build id. */
const CACHES = `qspc ${folder}`;
const cacheName = `${CACHES} ${build}`;
const WANTED = `offline ${folder}`;

/** A host that frames games gives each upload a new address, and their caches would pile up. */
export const canWorkOffline = Boolean(build) && window === top && 'serviceWorker' in navigator;

/** @type {Promise<void> | undefined} */
let copying;

const isKept = async () => Boolean(navigator.serviceWorker.controller && await caches.match(INDEX, { cacheName }));

/** From the oldest. */
const cacheNames = async () => (await caches.keys()).filter((name) => `${name} `.startsWith(`${CACHES} `));

/** The worker of a page with no build id cannot read this copy, and must give way first. */
async function startWorker() {
  // An update waits for the browser's own, which a host that hung may still be holding up.
  if (navigator.serviceWorker.controller && (await cacheNames()).some((name) => name !== CACHES)) return;
  const registration = await navigator.serviceWorker.register('qspc-worker.js');
  await registration.update();
  const worker = registration.installing ?? registration.waiting ?? registration.active;
  while (worker?.state !== 'activated') {
    if (!worker || worker.state === 'redundant') throw new Error('the service worker did not start');
    await new Promise((resolve) => worker.addEventListener('statechange', resolve, { once: true }));
  }
}

/** @param {(share: number) => void} onProgress */
async function makeCopy(onProgress) {
  const page = await downloadPage(build);
  await startWorker();
  const cache = await caches.open(cacheName);
  const media = [...siteFiles.values()].filter(({ url }) => url);
  const total = media.reduce((sum, { size = 0 }) => sum + size, 1);
  let done = 0;
  for (const { url, size = 0 } of media) {
    const address = folder + url;
    if (!await cache.match(address)) {
      const file = await caches.match(address) ?? await download(address, (bytes) => onProgress((done + bytes) / total));
      // Some hosts answer with a page of their own for a file that they lack.
      if (file.headers.get('content-type')?.startsWith('text/html')) throw new Error(`${url} is missing`);
      await cache.put(address, file);
    }
    done += size;
    onProgress(done / total);
  }
  for (const url of ['qspc/manifest.json', 'qspc/icon.png']) await cache.put(url, await download(url));
  // The page may have been given another name.
  const own = location.origin + location.pathname;
  if (own !== folder && own !== INDEX) await cache.put(own, page.clone());
  await cache.put(INDEX, page);

  // A later cache is another tab's, which has a newer build.
  const names = await cacheNames();
  for (const name of names.filter((_, at) => at < names.indexOf(cacheName))) await caches.delete(name);
}

async function copyAndTell() {
  const progress = showProgress('downloading');
  try {
    if (!await isKept()) await makeCopy(progress.set);
    showNotice({ kind: 'keptOffline' });
  } catch (error) {
    showNotice({ kind: 'notKeptOffline', detail: error instanceof Error ? error.message : String(error) });
    // A new build may have taken this one's place on the host.
    followHost();
  }
  progress.end();
}

export function keepOffline() {
  storeSetting(WANTED, 'yes');
  copying ??= copyAndTell().finally(() => { copying = undefined; });
}

/** Brings the copy up to this build, for a player who has asked for one. */
export async function prepareOffline() {
  if (!canWorkOffline) return;
  addEventListener('appinstalled', keepOffline);
  try {
    if (!storedSetting(WANTED) && !matchMedia('(display-mode: standalone)').matches) {
      // Nobody asked for this one, so it has only the media that were shown.
      await caches.delete(CACHES);
    } else if (!await isKept()) {
      keepOffline();
    }
  } catch {
    // The browser refuses storage, and the game plays on with the network.
  }
}
