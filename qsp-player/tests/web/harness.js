/** Ships games for the web and serves them as a plain static host does. `.ci/web` sets QSPC_WEB_PLAYER. */

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFile, stat } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { controls, dialectFlags, game, profile, QSPC, scratch } from '../browser/harness.js';
import { becomes } from '../page/harness.js';

/** @import { TestContext } from 'node:test' */
/** @import { BrowserContext, Page } from 'playwright-core' */

export const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"/>';

/** @type {Record<string, string | undefined>} */
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.json': 'application/json', '.svg': 'image/svg+xml' };

/**
 * @param {'build' | 'pack'} command
 * @param {string} path
 * @param {string} output
 */
export function ship(command, path, output) {
  const player = command === 'pack' ? ['--player', process.env.QSPC_WEB_PLAYER ?? ''] : [];
  // The name of a page says as much.
  const target = output.endsWith('.html') ? [] : ['--target', 'web'];
  execFileSync(QSPC, [command, path, ...dialectFlags(path), ...target, '-o', output, ...player], { stdio: 'pipe' });
  return output;
}

/** @typedef {(path: string, response: import('node:http').ServerResponse) => unknown} Fault Answers a request if it gives true. */

/**
 * A folder, and a server of the test's own for it.
 * @param {TestContext} test
 * @param {{ tellsTimes?: boolean }} [options] A browser that is told a file's time keeps it for a tenth of its age.
 */
export async function host(test, { tellsTimes = false } = {}) {
  const folder = scratch(test);
  /** @type {string[]} */
  const requests = [];
  /** @type {Fault | undefined} */
  let fault;
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url ?? '', 'http://host').pathname).replace(/\/$/, '/index.html');
    requests.push(path);
    if (fault?.(path, response)) return;
    try {
      const [bytes, { mtime }] = await Promise.all([readFile(join(folder, path)), stat(join(folder, path))]);
      if (tellsTimes) response.setHeader('last-modified', mtime.toUTCString());
      if (request.headers['if-modified-since'] === mtime.toUTCString()) response.writeHead(304).end();
      else response.writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'application/octet-stream' }).end(bytes);
    } catch {
      response.writeHead(404).end();
    }
  });
  /** @param {Fault} [wanted] none mends the host */
  const misbehave = (wanted) => { fault = wanted; };
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  test.after(stop);
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  return { folder, requests, server, stop, misbehave, url: `http://127.0.0.1:${port}` };
}

/**
 * @param {BrowserContext} context
 * @param {string} url
 */
export async function open(context, url) {
  const page = await context.newPage();
  await page.goto(url);
  return { page, ...controls(page) };
}

/**
 * Packs a game as one file, and opens it from the disk.
 * @param {TestContext} test
 * @param {string} code
 * @param {{ files?: Record<string, string>, before?: () => void }} [options] `before` runs ahead of the page's script
 */
export async function playFile(test, code, { files, before } = {}) {
  const context = await profile(test);
  if (before) await context.addInitScript(before);
  return open(context, pathToFileURL(ship('pack', game(test, code, files), join(scratch(test), 'game.html'))).href);
}

/**
 * @param {Page} page
 * @param {number} width
 */
export const showsPicture = (page, width) =>
  page.waitForFunction((wanted) => document.querySelector('main')?.querySelector('img')?.naturalWidth === wanted, width);

/**
 * The paths in the page's storage.
 * @param {Page} page
 * @returns {Promise<string[]>}
 */
export const storedPaths = (page) => page.evaluate(() => new Promise((resolve) => {
  indexedDB.open('qspc').onsuccess = function list() {
    const keys = this.result.transaction('files').objectStore('files').getAllKeys();
    keys.onsuccess = () => resolve(keys.result.map(String));
  };
}));

/**
 * Waits until this many lines of play have an autosave.
 * @param {Page} page
 * @param {number} count
 */
export const storedLines = (page, count) =>
  becomes(async () => new Set((await storedPaths(page)).flatMap((path) => path.match(/-\d+-(?=[\w.]+\.checkpoint)/) ?? [])).size, count);
