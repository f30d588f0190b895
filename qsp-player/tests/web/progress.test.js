import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { controls, game, profile, scratch } from '../browser/harness.js';
import { becomes } from '../page/harness.js';
import { progress } from '../page/progress.js';
import { host, open, ship, storedLines, storedPaths } from './harness.js';

/** @import { TestContext } from 'node:test' */

const FIXTURES = fileURLToPath(new URL('../../../qsp-cli/tests/players/', import.meta.url));
const MINE = "'Ore: <<ore>>.'\nact 'Mine': ore += 1 & gt 'start'\nact 'Descend': gt 'shaft'\n--\n# shaft\n'A shaft.'\nact 'Up': gt 'start'";

/**
 * @param {TestContext} t
 * @param {string} code
 * @param {Record<string, string>} [files]
 * @param {import('playwright-core').BrowserContextOptions} [options]
 */
async function publish(t, code, files, options) {
  const [site, context, path] = [await host(t), await profile(t, options), game(t, code, files)];
  ship('pack', path, site.folder);
  return { ...site, context, path };
}

progress(async (t, code, files) => {
  const { context, url, path } = await publish(t, code, files);
  const player = { ...await open(context, url), path };
  return { ...player, again: () => player.page.reload().then(() => player) };
});

test('a tab that crashes has lost at most its last moments, with a dialog open too', async (t) => {
  const { context, url } = await publish(t, "act 'Ask': 'Asked.' & msg 'Well?'");
  const first = await open(context, url);
  await first.press('Ask');
  await storedLines(first.page, 1);
  const second = await open(context, url);
  await second.press('Continue');
  await second.sees('Well?');
});

for (const choice of ['Continue', 'New game']) {
  test(`each tab comes back to its own line after the other chose ${choice}, and neither pushes out an earlier one`, async (t) => {
    const { context, url } = await publish(t, MINE);
    const one = await open(context, url);
    await one.press('Descend');
    await one.sees('A shaft.');
    await one.page.reload();
    await one.press('New game');
    for (let turn = 0; turn < 2; turn += 1) await one.press('Mine');
    await storedLines(one.page, 2);

    const two = await open(context, url);
    await two.press(choice);
    for (let turn = 0; turn < 7; turn += 1) {
      for (const tab of [two, one]) {
        await tab.page.getByRole('button', { name: 'Mine' }).dispatchEvent('click');
        await tab.sees(`Ore: ${turn + (tab === two && choice === 'New game' ? 1 : 3)}.`);
        await tab.page.evaluate(() => dispatchEvent(new Event('pagehide')));
      }
    }
    await two.page.getByRole('button', { name: 'Descend' }).dispatchEvent('click');
    await two.sees('A shaft.');
    await two.page.close({ runBeforeUnload: true });
    await storedLines(one.page, 3);
    await one.page.reload();
    await one.press('Continue');
    await one.sees('Ore: 9.');
    await one.press('Load');
    await becomes(() => one.page.getByRole('button', { name: /utosave shaft/ }).count(), 2);
  });
}

for (const [change, prepare] of Object.entries({
  'an id': (/** @type {string} */ path) => {
    writeFileSync(join(dirname(path), 'game.cfg'), '[[game]]\nid = "mine-1"\ntitle = "The Mine"\nfile = "game.qsps"');
    return [dirname(path), ''];
  },
  'a new name and a new address': (/** @type {string} */ path) => {
    renameSync(path, join(dirname(path), 'quarry.qsps'));
    return [join(dirname(path), 'quarry.qsps'), 'upload-2'];
  },
})) {
  test(`a game keeps its saves when it is given ${change}`, async (t) => {
    const { context, url, folder, path } = await publish(t, MINE);
    const before = await open(context, url);
    for (const name of ['Mine', 'Save', /^Slot 1/]) await before.press(name);
    await before.sees(/^Saved$/);
    await before.press('Descend');
    await storedLines(before.page, 1);
    await before.page.close();
    const [source, address] = prepare(path);
    ship('pack', source, join(folder, address));
    const { press, sees } = await open(context, `${url}/${address}/`.replace(/\/+$/, '/'));
    for (const name of ['Continue', 'Load', /^Slot 1/]) await press(name);
    await sees('Ore: 1.');
  });
}

test('two games on one engine have their own saves, and each can reach the saves that it does not claim', async (t) => {
  const [{ folder, url }, context] = [await host(t), await profile(t)];
  const engine = Array.from({ length: 40 }, (_, number) => `# rule${number}\nresult = args[0] * ${number}\nif result > ${number}: exit\n--`).join('\n');
  for (const place of ['moor', 'quay']) {
    ship('pack', game(t, `'Before the ${place}.'\nact 'Go': gt '${place}'\n--\n${engine}\n# ${place}\n'On the ${place}.'\nact 'Leave the ${place}': exit`), join(folder, place));
  }
  const moor = await open(context, `${url}/moor/`);
  for (const name of ['Go', 'Save', /^Slot 1/]) await moor.press(name);
  await moor.sees(/^Saved$/);
  await moor.page.close();
  const quay = await open(context, `${url}/quay/`);
  await quay.sees('Before the quay.');
  await quay.press('Load');
  assert.equal(await quay.page.getByRole('button', { name: /^Slot 1/ }).innerText().then((text) => text.includes('empty')), true);
  for (const name of ['Other saves…', /· Slot 1 moor/, 'Load anyway']) await quay.press(name);
  await quay.sees('On the moor.');
});

for (const failures of [1, Infinity]) {
  test(`storage that fails to open ${failures === 1 ? 'once' : 'at the start'} is not overwritten`, async (t) => {
    const { context, url } = await publish(t, MINE);
    const { page, press, sees } = await open(context, url);
    for (const name of ['Mine', 'Mine', 'Save', /^Slot 1/]) await press(name);
    await sees(/^Saved$/);
    await page.addInitScript((most) => {
      const { open: real } = IDBFactory.prototype;
      let left = sessionStorage.getItem('failed') ? 0 : most ?? Infinity;
      sessionStorage.setItem('failed', 'yes');
      addEventListener('click', () => { left = 0; }, true);
      IDBFactory.prototype.open = function failing(/** @type {string} */ name, /** @type {number | undefined} */ version) {
        if ((left -= 1) >= 0) throw new DOMException('', 'UnknownError');
        return real.call(this, name, version);
      };
    }, failures === 1 ? 1 : null);
    await page.reload();
    await press(failures === 1 ? 'New game' : 'Close');
    for (const name of ['Mine', 'Save', /^Slot 1/]) await press(name);
    await sees(failures === 1 ? 'Replace this save?' : 'will not keep new saves');
    await page.reload();
    for (const name of ['New game', 'Load', /^Slot 1/]) await press(name);
    await sees('Ore: 2.');
    await storedLines(page, failures === 1 ? 3 : 2);
  });
}

const SAFARI = 'Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.0 Mobile Safari/604.1';

for (const isGranted of [true, false]) {
  test(`persistent storage is asked for, and a player in Safari's frame is ${isGranted ? 'not told' : 'told'} to export`, async (t) => {
    const { context, url, folder } = await publish(t, MINE, {}, { userAgent: SAFARI });
    await context.addInitScript((answer) => {
      if (!isSecureContext) return;
      StorageManager.prototype.persist = async () => {
        Reflect.set(top ?? {}, 'wasAsked', true);
        return answer;
      };
    }, isGranted);
    writeFileSync(join(folder, 'frame.html'), '<iframe src="index.html" width="900" height="600"></iframe>');
    const { page } = await open(context, `${url}/frame.html`);
    const frame = page.frameLocator('iframe');
    const { press } = controls(frame);
    await press('Mine');
    await page.waitForFunction(() => 'wasAsked' in globalThis);
    await press('Load');
    await frame.getByText('Other saves…').waitFor();
    assert.equal(await frame.getByText(/export them from Load|Export the ones that matter/).count(), isGranted ? 0 : 2);
  });
}

test('the storage of format 2 opens', async (t) => {
  const [{ folder, url }, context, source] = [await host(t), await profile(t), scratch(t)];
  const stored = join(FIXTURES, 'format-2/5.9');
  const names = readdirSync(stored, { recursive: true, encoding: 'utf8' }).filter((name) => statSync(join(stored, name)).isFile());
  writeFileSync(join(folder, 'blank.html'), '');
  const { page } = await open(context, `${url}/blank.html`);
  await page.evaluate(async (files) => {
    const opening = indexedDB.open('qspc', 1);
    opening.onupgradeneeded = () => {
      const store = opening.result.createObjectStore('files');
      for (const { name, bytes } of files) store.put({ bytes: new Uint8Array(bytes), time: 1e9 }, `saves/cave~00000000/${name}`);
    };
    await new Promise((resolve) => { opening.onsuccess = resolve; });
  }, names.map((name) => ({ name, bytes: [...readFileSync(join(stored, name))] })));

  cpSync(join(FIXTURES, 'format-2/game'), source, { recursive: true });
  ship('pack', join(source, 'cave.qsps'), folder);
  const { press, sees } = await open(context, url);
  await press('Continue');
  await sees('Torches: 1.');
  await press('Return');
  await sees('Torches: 2.');
  for (const name of ['Load', /autosave lake/, 'Build a boat']) await press(name);
  await sees('Boats: 2.');
  const kept = await storedPaths(page);
  assert.deepEqual(names.filter((name) => !kept.includes(`saves/cave~00000000/${name}`)), []);
});
