/**
 * Serves a site's offline copy, which `offline.js` makes. The page comes from the host for as long as the host answers.
 * A medium's name changes with its content, so any copy of it is the right one.
 */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
const INDEX = `${scope}index.html`;
/** A host that sends nothing for this long has hung. */
const PATIENCE_MS = 3000;

/**
 * A file of the newest whole copy. Caches are listed from the oldest, and one is whole when it has `index.html`.
 * @param {string} url
 */
async function fromCopy(url) {
  for (const cacheName of (await caches.keys()).reverse()) {
    const isOurs = `${cacheName} `.startsWith(`qspc ${scope} `);
    if (isOurs && await caches.match(INDEX, { cacheName })) return caches.match(url, { cacheName });
  }
  return undefined;
}

/**
 * The host's answer once all of it has come, since a page that stops halfway cannot be taken back.
 * @param {Request} request
 */
async function fromHost(request) {
  const stopper = new AbortController();
  const wait = () => setTimeout(() => stopper.abort(), PATIENCE_MS);
  let timer = wait();
  try {
    const response = await fetch(request, { cache: 'no-cache', signal: stopper.signal });
    const reader = response.clone().body?.getReader();
    do {
      clearTimeout(timer);
      timer = wait();
    } while (reader && !(await reader.read()).done);
    return response;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * @param {Request} request
 * @param {string} url
 */
async function pageFile(request, url) {
  const kept = await fromCopy(url).catch(() => undefined);
  if (!kept) return fetch(request);
  const response = await fromHost(request).catch(() => undefined);
  return response?.ok || response?.type === 'opaqueredirect' ? response : kept;
}

/** @param {Request} request */
async function medium(request) {
  const whole = await caches.match(request.url).catch(() => undefined);
  const range = request.headers.get('range')?.match(/^bytes=(\d+)-(\d*)$/);
  if (!whole || !range) return whole ?? fetch(request);
  // Safari plays no sound that it cannot have in parts.
  const blob = await whole.blob();
  const [start, end] = [Number(range[1]), Math.min(Number(range[2] || Infinity), blob.size - 1)];
  const extent = { 'Content-Range': `bytes ${start}-${end}/${blob.size}` };
  return new Response(blob.slice(start, end + 1, blob.type), { status: 206, headers: extent });
}

worker.addEventListener('install', () => worker.skipWaiting());

worker.addEventListener('activate', (event) => event.waitUntil(worker.clients.claim()));

worker.addEventListener('fetch', (event) => {
  const { request } = event;
  const [url] = request.url.split(/[?#]/);
  // What the page's script fetches for itself has no destination, and is meant for the host.
  if (!request.destination || request.method !== 'GET') return;
  if (url.startsWith(`${scope}qspc/media/`)) {
    event.respondWith(medium(request));
  } else if (request.mode === 'navigate' || url.startsWith(`${scope}qspc/`)) {
    event.respondWith(pageFile(request, url === scope ? INDEX : url));
  }
});
