import assert from 'node:assert/strict';
import { test } from 'node:test';
import { aero } from '../page/aero.js';
import { accessibility, comfort } from '../page/comfort.js';
import { becomes, config, LAPTOP, PHONE, picture } from '../page/harness.js';
import { keys } from '../page/keys.js';
import { looks } from '../page/looks.js';
import { parts } from '../page/parts.js';
import { progress } from '../page/progress.js';
import { settings } from '../page/settings.js';
import { game, play, scratch } from './harness.js';

/** @type {import('../page/harness.js').Start} */
const start = (t, code, { files, ...options } = {}) => play(t, game(t, code, files), options);

for (const suite of [aero, comfort, keys, looks, parts, settings]) suite(start);

for (const [name, device] of Object.entries({ laptop: LAPTOP, phone: PHONE })) {
  for (const colorScheme of /** @type {const} */ (['light', 'dark'])) accessibility(start, `a ${name}, ${colorScheme}`, { colorScheme, ...device });
}

test("a flag chooses the page's language, and game.cfg its icon", async (t) => {
  const files = { ...config('[game.resources]\nicon = "i.svg"'), 'i.svg': picture(9, 9) };
  const { page, sees } = await play(t, game(t, '', files), { flags: ['--lang', 'ru'] });
  await sees('Сохранить');
  assert.equal(await page.locator('link[rel=icon]').getAttribute('href'), 'i.svg');
});

progress(async (t, code, files) => {
  const [path, saves] = [game(t, code, files), scratch(t)];
  const player = await play(t, path, { saves });
  const again = async () => {
    player.quit();
    await player.exited;
    return play(t, path, { saves });
  };
  return { ...player, again };
});

test('a second tab that is closed with its menu open does not stop the timer', async (t) => {
  const { page, story } = await play(t, game(t, "$counter = 'tick' & settimer 20\n--\n# tick\nt += 1 & *clr & *p t"));
  const second = await page.context().newPage();
  await second.goto(page.url());
  await second.getByRole('button', { name: 'Menu' }).click();
  await second.getByRole('dialog').waitFor();
  await second.close();
  const count = Number(await story.innerText());
  await becomes(async () => Number(await story.innerText()) > count + 20, true);
});
