import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { aero } from '../page/aero.js';
import { comfort } from '../page/comfort.js';
import { config, picture } from '../page/harness.js';
import { settings } from '../page/settings.js';
import { game, play } from './harness.js';

for (const suite of [aero, comfort, settings]) suite((t, code, { files, ...options } = {}) => play(t, game(t, code, files), options));

test("a flag chooses the page's language, and game.cfg its icon", async (t) => {
  const files = { ...config('[game.resources]\nicon = "i.svg"'), 'i.svg': picture(9, 9) };
  const { page, sees } = await play(t, game(t, '', files), { flags: ['--lang', 'ru'] });
  await sees('Сохранить');
  assert.equal(await page.locator('link[rel=icon]').getAttribute('href'), 'i.svg');
});

test('--watch plays on in an edited game, and shows a fault with its file and line', async (t) => {
  /** @type {(name: string, step: string) => string} */
  const code = (name, step) => `addobj 'Key' & visits += 1 & '${name} room'\nact 'Count': n += ${step} & 'n is <<n>>, visit <<visits>>'`;
  const { page, path, sees, press } = await play(t, game(t, code('Old', '1')), { flags: ['--watch'] });
  const edit = (/** @type {string} */ text) => writeFileSync(path, `A note.\n# start\n${text}\n--\n`);
  await press('Count');
  await sees('n is 1');
  edit(code('New', '10'));
  await sees('New room');
  await press('Count');
  await sees('n is 11, visit 1');
  assert.equal(await page.getByRole('button', { name: 'Key' }).count(), 1);

  edit(`${code('New', '1 / zero')}\nact 'Leave': gt 'nowhere'`);
  await sees(/game\.qsps:5:\d+: no location "nowhere"/);
  await press('Count');
  await sees(/game\.qsps:4: division by zero/);
  writeFileSync(path, '');
  await sees('the file is empty');
  edit(code('Mended', '100'));
  await sees('Mended room');
  assert.equal(await page.getByRole('alert').count(), 0);
  await press('Count');
  await sees('n is 111');
});
