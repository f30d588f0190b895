/** A site's service worker. The page comes from the network when there is one; a medium's name changes with its content. */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
const CACHE = `qspc ${scope}`;
const PAGE = `${scope}index.html`;
const SHELL = [PAGE, `${scope}qspc/manifest.json`, `${scope}qspc/icon.png`];

/**
 * @param {string} url
 * @param {Response} response
 */
async function keep(url, response) {
  // A host may send `index.html` on to its folder, and a page cannot be opened from a response that says so.
  if (response.status === 200) await (await caches.open(CACHE)).put(url, new Response(response.body, response));
}

/**
 * @param {FetchEvent} event
 * @param {string} url
 */
async function fromNetwork(event, url) {
  const response = await fetch(event.request);
  // With the storage full, play goes on online.
  event.waitUntil(keep(url, response.clone()).catch(() => {}));
  return response;
}

/** @param {Request} request */
async function fromCache({ url, headers }) {
  const whole = await caches.match(url, { cacheName: CACHE });
  const range = headers.get('range')?.match(/^bytes=(\d+)-(\d*)$/);
  if (!whole || !range) return whole;
  // Safari plays no sound that it cannot have in parts.
  const blob = await whole.blob();
  const [start, end] = [Number(range[1]), Math.min(Number(range[2] || Infinity), blob.size - 1)];
  const extent = { 'Content-Range': `bytes ${start}-${end}/${blob.size}` };
  return new Response(blob.slice(start, end + 1, blob.type), { status: 206, headers: extent });
}

worker.addEventListener('install', (event) => {
  worker.skipWaiting();
  event.waitUntil(Promise.all(SHELL.map(async (url) => keep(url, await fetch(url)))));
});

worker.addEventListener('activate', (event) => event.waitUntil(worker.clients.claim()));

worker.addEventListener('fetch', (event) => {
  const [address] = event.request.url.split(/[?#]/);
  const url = address === scope ? PAGE : address;
  if (url.startsWith(`${scope}qspc/media/`)) {
    event.respondWith(fromCache(event.request).then((kept) => kept ?? fromNetwork(event, url)));
  } else if (SHELL.includes(url)) {
    event.respondWith(fromNetwork(event, url).catch(async () => await caches.match(url, { cacheName: CACHE }) ?? Response.error()));
  }
});
