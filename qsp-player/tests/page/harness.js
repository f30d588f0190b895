/** What the tests that run both on the desktop and on the web share. Each suite is given a way to start a game. */

import assert from 'node:assert/strict';
import axe from 'axe-core';

/** @import { TestContext } from 'node:test' */
/** @import { BrowserContextOptions, Locator, Page } from 'playwright-core' */
/** @import { controls } from '../browser/harness.js' */

/**
 * @typedef {BrowserContextOptions & { files?: Record<string, string | Uint8Array> }} Options
 * @typedef {ReturnType<typeof controls> & { page: Page, path: string }} Player
 * @typedef {(test: TestContext, code: string, options?: Options) => Promise<Player>} Start
 */

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
export const LAPTOP = { viewport: { width: 1280, height: 800 } };

/** @type {(width: number, height: number) => string} */
export const picture = (width, height) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><circle r="50%" fill="teal"/></svg>`;

/**
 * An 8-bit recording.
 * @param {number} seconds
 */
export function silence(seconds) {
  const file = Buffer.alloc(44 + 8000 * seconds, 128);
  file.write('RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data', 'latin1');
  file.writeUInt32LE(file.length - 8, 4);
  file.writeUInt32LE(file.length - 44, 40);
  return file;
}

/** @param {string} settings */
export const config = (settings) => ({ 'game.cfg': `[[game]]\nfile = "game.qsps"\n${settings}` });

/** @type {(element: Locator, property: string) => Promise<string>} */
export const styleOf = (element, property) => element.evaluate((it, name) => getComputedStyle(it).getPropertyValue(name), property);

/** @param {Locator} element */
export const boxOf = async (element) => await element.boundingBox() ?? assert.fail('it is not shown');

/**
 * Waits until what `read` gives is as expected.
 * @param {() => Promise<unknown>} read
 * @param {unknown} expected
 */
export async function becomes(read, expected) {
  // The reading that ends the wait is the one judged: another could fall between a layout and the frame that follows it.
  let found = await read();
  for (let tries = 0; tries < 300 && JSON.stringify(found) !== JSON.stringify(expected); tries += 1) {
    await new Promise((resolve) => setTimeout(resolve, 50));
    found = await read();
  }
  assert.deepEqual(found, expected);
}

/**
 * What axe finds wrong, as rules with their elements.
 * @param {Page} page
 * @param {{ ofGame?: boolean }} [options] the contrast of the game's text, in place of all else
 */
export async function violations(page, { ofGame = false } = {}) {
  if (!await page.evaluate(() => 'axe' in globalThis)) await page.evaluate(axe.source);
  /** @type {axe.AxeResults} */
  const results = await page.evaluate((isGames) => Reflect.get(globalThis, 'axe')
    .run(isGames ? '.qp-text' : { exclude: '.qp-text *' }, isGames ? { runOnly: 'color-contrast' } : {}), ofGame);
  return results.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
