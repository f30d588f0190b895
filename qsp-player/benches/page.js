/**
 * Times the page in Chromium, as an executable serves it and as a site.
 * Usage: CHROMIUM=PATH node benches/page.js --qspc PATH [--qspider FOLDER] [--slow N] [move] [timer] [story]
 */

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { chromium } from 'playwright-core';

/** @import { Page } from 'playwright-core' */

const MOVES = 30;
const WATCHED_MS = 5000;
const FRAME_MS = 1000 / 60;
/** @type {Record<string, string | undefined>} */
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.wasm': 'application/wasm' };

const LINE = "<b>Day <<i>>.</b> The <font color=\"green\">ferry</font> crossed at dawn, and the mill stood idle until noon.";
/** The timer draws a clock and a thousand lines twenty times a second. With `drift`, each twentieth line changes too. */
const LONG_TEXTS = `# start
usehtml = 1
act 'Add': i += 1 & *pl '${LINE}'
act 'Clock': $counter = 'clock' & settimer 50
act 'Grow': loop while i < 11000 step i += 1: *pl '${LINE}'
act 'Drift': drift = 1 & $counter = 'clock' & settimer 50
--
# clock
t += 1 & *clr & *pl 'Tick <<t>>'
loop i = 0 while i < 1000 step i += 1: *pl '${LINE} <<(t * drift + i) / 20>>'
--
`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { qspc: { type: 'string', default: 'qspc' }, qspider: { type: 'string' }, slow: { type: 'string', default: '1' } },
});
const scratch = mkdtempSync(join(tmpdir(), 'qspc-bench-'));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
/** @type {(() => unknown)[]} */
const endings = [() => browser.close()];

/** @param {string[]} words */
const qspc = (...words) => execFileSync(options.qspc ?? '', words, { stdio: ['ignore', 'ignore', 'inherit'] });

/** @param {string[]} folders a file is taken from the first that has it */
async function host(...folders) {
  const server = createServer(async ({ url }, response) => {
    const { pathname } = new URL(url ?? '', 'http://host');
    const file = await Promise.any(folders.map((folder) => readFile(join(folder, pathname)))).catch(() => null);
    response.writeHead(file ? 200 : 404, { 'content-type': TYPES[extname(pathname)] ?? 'application/octet-stream' }).end(file);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  endings.push(() => server.close());
  return `http://127.0.0.1:${Reflect.get(server.address() ?? {}, 'port')}/index.html`;
}

/**
 * Builds the game, and gives a way to open it afresh in each player.
 * @param {string} name
 * @param {string} source
 */
function playersOf(name, source) {
  const [folder, exe, site] = ['game', 'game.exe', 'site'].map((it) => join(scratch, name, it));
  const game = join(folder, 'game.qsps');
  mkdirSync(folder, { recursive: true });
  writeFileSync(game, source);
  qspc('build', game, '--dialect', '5.9', '-o', exe);
  qspc('build', game, '--dialect', '5.9', '--target', 'web', '-o', site);
  return {
    async executable() {
      const saves = mkdtempSync(join(scratch, 'saves-'));
      const player = spawn(exe, ['--ui', 'browser', '--no-open', '--saves', saves], { stdio: ['ignore', 'pipe', 'ignore'] });
      endings.push(() => player.kill('SIGKILL'));
      return open(String(await once(player.stdout, 'data')).trim());
    },
    site: async () => open(await host(site)),
    async qSpider() {
      qspc('convert', game, '-o', join(folder, 'bench.qsp'));
      writeFileSync(join(folder, 'bench.cfg'), '[[game]]\nid = "bench"\ntitle = "Bench"\nfile = "bench.qsp"\n');
      const address = await host(folder, options.qspider ?? '');
      return open(`${address}?game=${new URL('bench.cfg', address)}`);
    },
  };
}

/** @param {string} address */
async function open(address) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, serviceWorkers: 'block' });
  // qSpider would call its catalogue.
  await page.route(({ hostname }) => hostname !== '127.0.0.1', (route) => route.abort());
  await page.goto(address);
  await page.waitForTimeout(4000);
  await (await page.context().newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: Number(options.slow) });
  return page;
}

/**
 * Milliseconds from a key to the end of the frame that shows the last change that it makes.
 * @param {Page} page
 * @param {string} key
 * @returns {Promise<number>}
 */
async function press(page, key) {
  const watch = await page.evaluateHandle((quietMs) => ({
    time: new Promise((resolve) => {
      let [pressed, changes] = [0, 0];
      addEventListener('keydown', (event) => { pressed = event.timeStamp; }, { capture: true, once: true });
      const observer = new MutationObserver(async () => {
        const change = changes += 1;
        await new Promise(requestAnimationFrame);
        await Reflect.get(globalThis, 'scheduler').postTask(() => {}, { priority: 'user-blocking' });
        const time = performance.now() - pressed;
        setTimeout(() => change === changes && (observer.disconnect(), resolve(time)), quietMs);
      });
      observer.observe(document, { childList: true, characterData: true, subtree: true });
    }),
  }), 100 * Number(options.slow));
  await page.keyboard.press(key);
  return watch.evaluate(({ time }) => time);
}

/**
 * The median time of a move in each page. They take turns.
 * @param {Page[]} pages
 */
async function moveTimes(pages) {
  const times = pages.map(() => /** @type {number[]} */ ([]));
  for (let move = 0; move < MOVES; move += 1) {
    for (const [index, page] of pages.entries()) times[index].push(await press(page, '1'));
  }
  await Promise.all(pages.map((page) => page.close()));
  return times.map((all) => all.sort((a, b) => a - b)[MOVES / 2]);
}

const WAYS = /** @type {const} */ (['executable', 'site']);
/** @type {ReturnType<typeof playersOf> | undefined} */
let longTexts;

/** @type {Record<string, () => Promise<void>>} */
const SUITES = {
  async move() {
    const generator = fileURLToPath(new URL('../../qsp-cli/benches/sandbox-game.mjs', import.meta.url));
    const players = playersOf('sandbox', execFileSync(process.execPath, [generator, '60', '1'], { encoding: 'utf8', maxBuffer: 1 << 26 }));
    const pages = [await players.executable(), await players.site(), ...options.qspider ? [await players.qSpider()] : []];
    const times = await moveTimes(pages);
    for (const [index, way] of WAYS.entries()) {
      const ratio = times[2] ? `, against qSpider's ${times[2].toFixed(0)}: ${(times[2] / times[index]).toFixed(1)} times as quick` : '';
      console.log(`${way}: a move takes ${times[index].toFixed(0)} ms${ratio}`);
    }
  },

  async timer() {
    const keys = Object.entries({ 'no timer': '1', 'a clock': '2', 'changes all over': '4' });
    for (const { way, row: [what, key] } of WAYS.flatMap((it) => keys.map((row) => ({ way: it, row })))) {
      const page = await (longTexts ??= playersOf('long', LONG_TEXTS))[way]();
      const tick = async () => Number(await page.evaluate(() => document.querySelector('main')?.textContent?.match(/Tick (\d+)/)?.[1] ?? 0));
      await page.keyboard.press(key);
      await page.waitForTimeout(2000);
      const first = await tick();
      const dropped = await page.evaluate(async ([watchedMs, frameMs]) => {
        let [last, missed] = [await new Promise(requestAnimationFrame), 0];
        for (const end = last + watchedMs; last < end;) {
          const now = await new Promise(requestAnimationFrame);
          [missed, last] = [missed + Math.max(0, Math.round((now - last) / frameMs) - 1), now];
        }
        return missed;
      }, [WATCHED_MS, FRAME_MS]);
      console.log(`${way}, ${what}: ${await tick() - first} redraws drop ${dropped} frames of ${Math.round(WATCHED_MS / FRAME_MS)}`);
      await page.close();
    }
  },

  async story() {
    for (const way of WAYS) {
      const players = longTexts ??= playersOf('long', LONG_TEXTS);
      const pages = [await players[way](), await players[way]()];
      await press(pages[1], '3');
      // A story that has grown by lines has long been rendered.
      await pages[1].locator('[data-qp-fresh]').last().waitFor({ state: 'detached' });
      const [short, long] = await moveTimes(pages);
      console.log(`${way}: an added line takes ${short.toFixed(1)} ms in a short story, and ${long.toFixed(1)} ms in one of 1 MB`);
    }
  },
};

try {
  for (const name of positionals.length ? positionals : Object.keys(SUITES)) await SUITES[name]();
} finally {
  for (const end of endings) await end();
  rmSync(scratch, { recursive: true, force: true });
}
