/** Times a game for the web in Chromium. Usage: CHROMIUM=PATH node benches/web.js PAGE WALKTHROUGH */

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';

/** @import { Page } from 'playwright-core' */

const [path, walkthrough] = process.argv.slice(2);
const url = pathToFileURL(path).href;

/**
 * The median of three runs, each in a new browser.
 * @param {(page: Page) => Promise<number>} measure
 */
async function median(measure) {
  const figures = [];
  for (let run = 0; run < 3; run += 1) {
    const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
    figures.push(await measure(await browser.newPage()));
    await browser.close();
  }
  return figures.sort((a, b) => a - b)[1].toFixed(3);
}

/** @param {Page} page */
async function firstScreen(page) {
  // The browser's own start is not the page's.
  await page.waitForTimeout(2000);
  await (await page.context().newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: 4 });
  await page.goto(url, { waitUntil: 'commit' });
  return page.evaluate(() => new Promise((resolve) => {
    const look = () => {
      const isShown = document.querySelector('#qp-main-text')?.firstChild || document.querySelector('#qp-actions button, dialog[open]');
      if (isShown) setTimeout(() => resolve(performance.now() / 1000));
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  }));
}

/** @param {number} times */
const lastOfPlays = (times) => async (/** @type {Page} */ page) => {
  await page.goto(url);
  let seconds;
  for (let play = 0; play < times; play += 1) {
    ({ seconds } = await page.evaluate((text) => Reflect.get(globalThis, 'qspc').replay(text, { seed: 1, last: true }), readFileSync(walkthrough, 'utf8')));
  }
  return seconds.run;
};

console.log(`gzipped: ${gzipSync(readFileSync(path)).length} bytes`);
console.log(`first screen, with the CPU slowed four times: ${await median(firstScreen)} s`);
console.log(`first play: ${await median(lastOfPlays(1))} s`);
console.log(`third play: ${await median(lastOfPlays(3))} s`);
