import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { game, profile, QSPC, scratch } from '../browser/harness.js';
import { host, open, playFile, ship, storedLines, storedPaths } from './harness.js';

const MINE = `'Gold: <<gold>>. <<$name>>'
  act 'Dig': gold += 1 & gt 'start'
  act 'Sign': $name = $input('Who are you?') & gt 'start'
  act 'Remember': savegame 'Моё'
  act 'Recall': opengame 'моё'
  $ongload = 'loaded'
--
# loaded
  *clr & 'Gold: <<gold>>. <<$name>>'`;

test('a compiled game.html plays from the disk, takes an answer, and continues after a reload', async (t) => {
  const file = ship('build', game(t, MINE), join(scratch(t), 'game.html'));
  const { page, sees, press } = await open(await profile(t, { offline: true }), pathToFileURL(file).href);
  await press('Sign');
  await page.getByRole('dialog').getByRole('textbox').fill('Ёжик');
  await press('OK');
  await sees('Gold: 0. Ёжик');
  await page.reload();
  await press('Continue');
  await sees('Gold: 0. Ёжик');
  await press('Dig');
  await sees('Gold: 1. Ёжик');
});

test('an answer at the very start is kept too', async (t) => {
  const { page, sees, press } = await playFile(t, "'Hello, ' + $input('Name?')");
  await page.getByRole('dialog').getByRole('textbox').fill('Ann');
  await press('OK');
  await sees('Hello, Ann');
  await page.reload();
  await press('Continue');
  await sees('Hello, Ann');
});

test('saves outlive a new build at a new address, and are apart from those of another game', async (t) => {
  const [{ folder, url }, context] = [await host(t), await profile(t)];
  ship('pack', game(t, MINE), join(folder, 'first'));
  ship('pack', game(t, `${MINE}\n'A line that is new.'`), join(folder, 'second'));
  ship('pack', game(t, "'Another game.' & act 'Wait': exit"), join(folder, 'other'));
  const first = await open(context, `${url}/first/`);
  await first.press('Dig');
  await first.press('Remember');
  await first.press('Dig');
  await first.sees('Gold: 2.');
  await first.page.reload();
  await first.press('Continue');
  await first.press('Recall');
  await first.sees('Gold: 1.');
  await first.page.keyboard.press('F5');
  await first.sees(/^Saved$/);
  await first.page.close();

  await (await open(context, `${url}/other/`)).sees('Another game.');
  const second = await open(context, `${url}/second/index.html`);
  await second.press('New game');
  await second.sees('Gold: 0.');
  await second.page.keyboard.press('F9');
  await second.press('Load anyway');
  await second.sees('Gold: 1.');
});

test('a save goes to the desktop and comes back', async (t) => {
  const [path, folder] = [game(t, MINE), scratch(t)];
  const { page, sees, press } = await open(await profile(t), pathToFileURL(ship('pack', path, join(folder, 'a.html'))).href);
  await press('Dig');
  await page.keyboard.press('F5');
  await sees(/^Saved$/);
  await press('Load');
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name: 'Export: Quick save' }).click()]);
  await download.saveAs(join(folder, 'web.sav'));
  writeFileSync(join(folder, 'walk.play'), 'load web.sav\nact Dig\nsave desktop.sav');
  execFileSync(QSPC, ['run', path, '--dialect', '5.9', '--script', join(folder, 'walk.play'), '--saves', folder]);
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('Import a file…')]);
  await chooser.setFiles(join(folder, 'desktop.sav'));
  await sees('Gold: 2.');
});

const FAULTS = {
  refused: () => { IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError'); }; },
  full: () => {
    IDBTransaction.prototype.commit = function commit() { this.abort(); };
    Object.defineProperty(IDBTransaction.prototype, 'error', { value: new DOMException('', 'QuotaExceededError') });
  },
};

for (const [fault, before] of Object.entries(FAULTS)) {
  test(`when storage is ${fault} the player is told, and can still load and export`, async (t) => {
    const { page, sees, press } = await playFile(t, MINE, { before });
    await sees(/will not keep new saves.*(Security|QuotaExceeded)Error/);
    await press('Close');
    await press('Dig');
    await page.keyboard.press('F5');
    await sees('will not keep new saves');
    assert.equal(await page.getByText(/^Saved$/).count(), 0);
    await press('Close');
    await press('Dig');
    await sees('Gold: 2.');
    await page.keyboard.press('F9');
    await sees('Gold: 1.');
    await press('Load');
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name: 'Export: Quick save' }).click()]);
    assert.match(readFileSync(await download.path(), 'utf16le'), /^QSPSAVEDGAME/);
  });
}

test('a save that the browser refuses holds up no autosave', async (t) => {
  const before = () => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function refuse(/** @type {unknown} */ value, /** @type {IDBValidKey | undefined} */ key) {
      const request = put.call(this, value, key);
      if (String(key).endsWith('quick.sav')) this.transaction.abort();
      return request;
    };
  };
  const { page, sees, press } = await playFile(t, MINE, { before });
  await sees('Gold: 0.');
  await page.keyboard.press('F5');
  await sees('will not keep new saves');
  await press('Close');
  await press('Dig');
  await storedLines(page, 1);
  assert.ok(!(await storedPaths(page)).some((path) => path.includes('quick')));
});

test('two tabs know of each other, ask before replacing a slot, and keep both autosaves', async (t) => {
  const [{ folder, url }, context] = [await host(t), await profile(t)];
  ship('pack', game(t, MINE), folder);
  const one = await open(context, url);
  await one.sees('Gold: 0.');
  const two = await open(context, url);
  for (const tab of [one, two]) {
    await tab.sees('open in another tab');
    await tab.press('Close');
  }
  await one.press('Dig');
  await one.press('Save');
  await one.press(/^Slot 1/);
  await one.sees(/^Saved$/);
  await two.press('Save');
  await two.press(/^Slot 1/);
  await two.sees('Replace this save?');
  await two.press('Cancel');
  await two.press('Dig');
  await two.press('Dig');
  await two.sees('Gold: 2.');
  await storedLines(two.page, 2);
  await one.press('Load');
  await one.sees('Earlier autosave');
});

test('the layout of stored saves stays readable', async (t) => {
  const [{ folder, url }, context] = [await host(t), await profile(t)];
  const path = game(t, MINE, { 'game.cfg': '[[game]]\nid = "Mine"\nfile = "game.qsps"' });
  writeFileSync(join(folder, 'walk.play'), 'act Dig\nsave 3.sav');
  execFileSync(QSPC, ['run', path, '--dialect', '5.9', '--script', join(folder, 'walk.play'), '--saves', folder]);
  writeFileSync(join(folder, 'blank.html'), '');
  await (await open(context, `${url}/blank.html`)).page.evaluate(async () => {
    const bytes = new Uint8Array(await (await fetch('3.sav')).arrayBuffer());
    const opening = indexedDB.open('qspc', 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore('files').put({ bytes, time: 1e9 }, 'saves/mine/3.sav');
    await new Promise((resolve) => { opening.onsuccess = resolve; });
  });
  ship('pack', path, folder);
  const { sees, press } = await open(context, url);
  await sees('Gold: 0.');
  await press('Load');
  await press(/^Slot 3.*2001/);
  await sees('Gold: 1.');
});
