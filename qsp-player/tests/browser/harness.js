/** Starts `qspc run` and opens its page in headless Chromium. `.ci/browser` sets QSPC and CHROMIUM. */

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

/** @import { TestContext } from 'node:test' */
/** @import { BrowserContextOptions, Page } from 'playwright-core' */

export const QSPC = process.env.QSPC ?? 'qspc';
export const LIGHTHOUSE = fileURLToPath(new URL('../../../examples/games/lighthouse/lighthouse.qsps', import.meta.url));

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(() => browser.close());

/**
 * A folder that lasts as long as the test.
 * @param {TestContext} test
 */
export function scratch(test) {
  const folder = mkdtempSync(join(tmpdir(), 'qspc-'));
  test.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Writes a game with this code in its first location, and any further locations after a `--` line.
 * @param {TestContext} test
 * @param {string} code
 * @param {Record<string, string | Uint8Array>} [files]
 */
export function game(test, code, files = {}) {
  const folder = scratch(test);
  for (const [name, content] of Object.entries({ ...files, 'game.qsps': `# start\n${code}\n--\n` })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, 'game.qsps');
}

/**
 * A game is 5.9 unless its `game.cfg` says otherwise.
 * @param {string} path
 */
export function dialectFlags(path) {
  const settings = join(dirname(path), 'game.cfg');
  return existsSync(settings) && readFileSync(settings, 'utf8').includes('dialect') ? [] : ['--dialect', '5.9'];
}

/**
 * A browser's profile that lasts as long as the test, which fails if a page throws.
 * @param {TestContext} test
 * @param {BrowserContextOptions} [options]
 */
export async function profile(test, options) {
  const context = await browser.newContext({ locale: 'en-GB', ...options });
  /** @type {Error[]} */
  const errors = [];
  context.on('weberror', (error) => errors.push(error.error()));
  test.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  return context;
}

/** @param {Pick<Page, 'locator' | 'getByText' | 'getByRole'>} page */
export const controls = (page) => ({
  story: page.locator('#qp-main-text'),
  /** @param {string | RegExp} text */
  sees: (text) => page.getByText(text).filter({ visible: true }).first().waitFor(),
  /** @param {string | RegExp} name */
  press: (name) => page.getByRole('button', { name, exact: true }).last().click(),
});

/**
 * @param {TestContext} test
 * @param {string} path
 * @param {BrowserContextOptions & { saves?: string, flags?: string[] }} [options]
 */
export async function play(test, path, { saves = scratch(test), flags = [], ...options } = {}) {
  const usual = [...dialectFlags(path), '--ui', 'browser', '--no-open', '--saves', saves];
  const player = spawn(QSPC, ['run', path, ...usual, ...flags], { stdio: ['ignore', 'pipe', 'pipe'] });
  const complaints = createInterface(player.stderr).on('line', (line) => test.diagnostic(line));
  const exited = once(player, 'exit');
  test.after(() => { player.kill('SIGKILL'); });

  const [address] = await Promise.race([once(createInterface(player.stdout), 'line'), exited]);
  const page = await (await profile(test, options)).newPage();
  await page.goto(address);
  return {
    page,
    path,
    exited,
    quit: () => player.kill('SIGINT'),
    /** @param {string} text */
    said: (text) => new Promise((resolve) => complaints.on('line', (line) => line.includes(text) && resolve(line))),
    ...controls(page),
  };
}
