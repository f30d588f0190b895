import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { game, profile, scratch } from '../browser/harness.js';
import { aero } from '../page/aero.js';
import { accessibility, comfort } from '../page/comfort.js';
import { becomes, config, PHONE, styleOf } from '../page/harness.js';
import { keys } from '../page/keys.js';
import { looks } from '../page/looks.js';
import { parts } from '../page/parts.js';
import { settings } from '../page/settings.js';
import { open, ship } from './harness.js';

/** @type {import('../page/harness.js').Start} */
async function start(t, code, { files, ...options } = {}) {
  const path = game(t, code, files);
  const file = ship('pack', path, join(scratch(t), 'game.html'));
  return { path, ...await open(await profile(t, options), pathToFileURL(file).href) };
}

for (const suite of [aero, comfort, keys, looks, parts, settings]) suite(start);
// The style sheet is the desktop's, which is checked in every look. Only the menu has more in it.
accessibility(start, 'a phone', PHONE);

test("a compiled game has its skin, qSpider's library and undo", async (t) => {
  const path = game(t, `inclib 'qspider' & maindesc_w = 321 & $main_format = '[%TEXT%]' & *p 'Gold 0'
    act 'Dig': gold += 1 & maindesc_w += 1 & *clr & *p 'Gold <<gold>>'
    act 'Pause': @qspider_open_pause_screen('preferences')`, config('mode = "aero"'));
  const file = ship('build', path, join(scratch(t), 'game.html'));
  const { page, sees, press } = await open(await profile(t), pathToFileURL(file).href);
  const width = () => styleOf(page.locator('[data-qp-frame=maindesc]'), 'width');
  await press('Dig');
  await sees('[Gold 1]');
  await becomes(width, '322px');
  await press('Undo');
  await sees('[Gold 0]');
  await becomes(width, '321px');
  await press('Dig');
  await sees('[Gold 1]');
  await press('Pause');
  await sees('Text size');
});
