/** A site whose author publishes again, and whose host fails. */

import assert from 'node:assert/strict';
import { readdirSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { controls, game, profile } from '../browser/harness.js';
import { host, PICTURE, ship, showsPicture } from './harness.js';

/** @import { TestContext } from 'node:test' */
/** @import { Page } from 'playwright-core' */
/** @import { Fault } from './harness.js' */

const DAY = 24 * 60 * 60;
const KEPT = 'now plays offline';
const NOT_KEPT = 'Could not download the game';
const HTML = { 'content-type': 'text/html' };

/** @type {Fault} */
const gone = (_, response) => response.destroy();
/** @type {(text: string, fault: Fault) => Fault} */
const only = (text, fault) => (path, response) => path.includes(text) && fault(path, response);
/** @type {Fault} */
const hangs = () => true;

/**
 * A host that lets a browser keep its files for hours, with version 1 of a game, and a player who has not come yet.
 * @param {TestContext} t
 * @param {string} [cellar] how the game shows the file that changes with each version
 */
async function site(t, cellar = '<img src="cellar.svg">') {
  const [served, context] = [await host(t, { tellsTimes: true }), await profile(t)];
  /** @param {number} version is also the width of the cellar's picture */
  const publish = (version) => {
    const code = `usehtml = 1 & 'Yard<img src="attic.svg">' & act 'Down': gt 'cellar'
--
# cellar
      'Cellar ${version}${cellar}' & act 'Down': gt 'cellar'`;
    const files = { 'attic.svg': PICTURE, 'cellar.svg': PICTURE.replace('"20"', `"${version}"`) };
    ship('pack', game(t, code, files), served.folder);
    const time = Date.now() / 1000 - (10 - version) * DAY;
    for (const path of readdirSync(served.folder, { recursive: true })) utimesSync(join(served.folder, String(path)), time, time);
  };
  publish(1);

  /** Comes by a link, in a new tab. */
  const visit = async (path = '/') => {
    await Promise.all(context.pages().map((old) => old.close()));
    const page = await context.newPage();
    for (const name of ['Continue', 'Load anyway']) {
      await page.addLocatorHandler(page.getByRole('button', { name }), (button) => button.click());
    }
    await page.goto(served.url + path, { waitUntil: 'commit' });
    const { sees, press } = controls(page);
    await page.locator('#qp-main-text').getByText(/Yard|Cellar/).waitFor();
    /** @param {number} version */
    const plays = async (version) => {
      await press('Down');
      await sees(`Cellar ${version}`);
      await showsPicture(page, version);
    };
    const download = () => press('Menu').then(() => press('Download to play offline'));
    return { page, sees, press, plays, download };
  };

  const visitAndDownload = async (path = '/') => {
    const { download, sees } = await visit(path);
    await download();
    await sees(KEPT);
  };

  /**
   * Leaves the offline copy as the only place where the game is.
   * @param {Fault} fault
   */
  const fail = async (fault) => {
    served.misbehave(fault);
    await (await context.newCDPSession(context.pages()[0])).send('Network.clearBrowserCache');
  };
  return { ...served, context, publish, visit, visitAndDownload, fail };
}

/** @param {Page} page */
const comeIntoSight = (page) => page.evaluate(() => { document.dispatchEvent(new Event('visibilitychange')); });

/** @param {Page} page */
const cacheCount = (page) => page.evaluate(async () => (await caches.keys()).length);

test('a returning player gets the new build, though the browser has kept the old page', async (t) => {
  const { publish, visit, requests } = await site(t);
  await visit();
  await visit();
  assert.equal(requests.filter((path) => path === '/index.html').length, 1, 'the browser keeps the page');
  publish(2);
  await (await visit()).plays(2);
  assert.equal(requests.filter((path) => path.includes('cellar')).length, 1, 'the old picture is not asked for');
});

test('a tab that was left open gets the new build when it comes into sight', async (t) => {
  const { publish, visit } = await site(t);
  const { page, plays } = await visit();
  publish(2);
  await Promise.all([page.waitForEvent('load'), comeIntoSight(page)]);
  await plays(2);
});

for (const [what, cellar, fault] of /** @type {[string, string?, Fault?][]} */ ([
  ['a background is gone', '<p style="background: url(cellar.svg)">.</p>'],
  ['the host gives a page for a picture', undefined, only('cellar', (_, response) => response.writeHead(200, HTML).end('Home'))],
])) {
  test(`a tab in play gets the new build when ${what}`, async (t) => {
    const { publish, visit, misbehave } = await site(t, cellar);
    const { page, press, sees } = await visit();
    publish(2);
    misbehave(fault);
    await Promise.all([page.waitForEvent('load'), press('Down')]);
    await press('Down');
    await sees('Cellar 2');
  });
}

test('a host whose servers disagree causes one reload, and a page that lags behind its id none', async (t) => {
  for (const [hasNewPage, navigations] of [[true, 2], [false, 1]]) {
    const { folder, publish, visit, misbehave, context } = await site(t);
    const old = readFileSync(join(folder, 'index.html'));
    publish(2);
    let navigated = 0;
    context.on('request', (request) => { navigated += Number(request.isNavigationRequest()); });
    misbehave(only('index.html', (_, response) => {
      const isNew = hasNewPage && response.req.headers['sec-fetch-mode'] !== 'navigate';
      return !isNew && response.writeHead(200, HTML).end(old);
    }));
    const { press, sees } = await visit();
    await press('Down');
    await sees('Cellar 1');
    assert.equal(navigated, navigations);
  }
});

test('the offline copy opens when the host hangs or fails', async (t) => {
  const { visit, visitAndDownload, fail } = await site(t);
  await visitAndDownload();
  /** @type {Record<string, Fault>} */
  const faults = {
    hangs,
    'stops halfway': (_, response) => response.writeHead(200, HTML).write('<!doctype html>') || true,
    'answers 503': (_, response) => response.writeHead(503).end('Later'),
    'is gone': gone,
  };
  for (const [name, fault] of Object.entries(faults)) {
    await t.test(name, async () => {
      await fail(fault);
      await (await visit('/index.html?from=link')).plays(1);
    });
  }
});

test('the offline copy is the old build until the new one is whole', async (t) => {
  const { publish, visit, visitAndDownload, fail, misbehave, requests } = await site(t);
  await visitAndDownload();
  publish(2);
  requests.length = 0;
  misbehave(only('cellar', hangs));
  const { page } = await visit();
  // The attic comes first, and is about half of the media.
  await page.waitForFunction(() => (document.querySelector('progress')?.value ?? 0) > 0.4);
  assert.ok(await page.getByRole('progressbar', { name: 'Downloading' }).evaluate((bar) => Reflect.get(bar, 'value') < 0.6));
  await fail(gone);
  await (await visit()).plays(1);

  misbehave();
  await (await visit()).sees(KEPT);
  assert.ok(!requests.some((path) => path.includes('attic')), 'what has not changed is not fetched again');
  await fail(gone);
  const last = await visit();
  await last.plays(2);
  assert.equal(await cacheCount(last.page), 1);
});

test('a download that cannot be whole says so, and is not played', async (t) => {
  const { folder, url, visit, fail, misbehave, context } = await site(t);
  const other = readFileSync(join(folder, 'index.html'), 'utf8').replace(/(data-part="build">)\w+(?=<\/script>)/, '$10');
  const { page, download, sees, press } = await visit();
  for (const fault of [
    only('cellar', (_, response) => response.writeHead(404).end()),
    only('cellar', (_, response) => response.writeHead(200, HTML).end('Home')),
    only('cellar', (_, response) => response.writeHead(200, { 'content-length': 99 }).write('<svg', () => response.destroy()) || true),
    only('index.html', (_, response) => response.writeHead(200, HTML).end(other)),
  ]) {
    misbehave(fault);
    await download();
    await sees(NOT_KEPT);
    await press('Close');
  }
  await page.clock.install();
  const hung = new Promise((resolve) => misbehave(only('cellar', () => [resolve(undefined)])));
  await download();
  await hung;
  await page.clock.fastForward('01:00');
  await sees(/no answer/);
  assert.equal(await page.getByRole('progressbar').count(), 0);

  await fail((_, response) => response.writeHead(503).end('Later'));
  assert.equal((await (await context.newPage()).goto(url))?.status(), 503);
});

test('a page that has been renamed plays offline', async (t) => {
  const { folder, visit, visitAndDownload, fail } = await site(t);
  renameSync(join(folder, 'index.html'), join(folder, 'играть.html'));
  await visitAndDownload('/играть.html');
  await fail(gone);
  await (await visit('/играть.html')).plays(1);
});

test('a copy with no build id opens until a new one is whole', async (t) => {
  const { folder, url, publish, visit, fail, misbehave } = await site(t);
  const index = join(folder, 'index.html');
  writeFileSync(index, readFileSync(index, 'utf8').replace(/<script [^>]*data-part="build">\w+<\/script>/, ''));
  const files = ['index.html', ...readdirSync(join(folder, 'qspc/media')).map((name) => `qspc/media/${name}`)];
  await (await visit()).page.evaluate(async ([scope, ...paths]) => {
    localStorage.setItem(`qspc-offline ${scope}`, 'yes');
    await (await caches.open(`qspc ${scope}`)).addAll(paths);
  }, [`${url}/`, ...files]);
  publish(2);
  misbehave(only('cellar', (_, response) => response.writeHead(503).end()));
  await (await visit('/?again')).sees(NOT_KEPT);
  await fail(gone);
  await (await visit()).plays(1);

  misbehave();
  await (await visit()).sees(KEPT);
  await fail(gone);
  const { page, plays } = await visit();
  await plays(2);
  assert.equal(await cacheCount(page), 1);
});
