/** What Continue gives, however the page or the program was left. */

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { becomes } from './harness.js';

/** @import { Player } from './harness.js' */

/**
 * @typedef {(test: import('node:test').TestContext, code: string, files?: Record<string, string>) =>
 *   Promise<Player & { again: () => Promise<Player> }>} Start
 *   `again` leaves the game as a player would, and opens it anew.
 */

const MINE = "'Ore: <<ore>>.'\nact 'Mine': ore += 1 & gt 'start'";

/**
 * @param {Player} player
 * @param {string} slot
 */
async function exported({ page, press }, slot) {
  await press('Load');
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name: `Export: ${slot}` }).click()]);
  await press('Cancel');
  return { name: 'it.sav', mimeType: 'application/octet-stream', buffer: readFileSync(await download.path()) };
}

/**
 * @param {Player} player
 * @param {Awaited<ReturnType<typeof exported>>} file
 */
async function importFile({ page, press }, file) {
  await page.keyboard.press('Control+o');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('Import a file…')]);
  await chooser.setFiles(file);
}

/** @param {Start} start */
export function progress(start) {
  for (const [action, shown] of [['Read', 'A letter.'], ['Doze', 'Dozing.']]) {
    test(`a game with $ongsave continues in the middle of "${action}"`, async (t) => {
      const code = `$ongsave = 'count'\n${MINE}\nact 'Read': msg 'A letter.' & 'Read.'\nact 'Doze': 'Dozing.' & wait 90000\n--\n# count`;
      const player = await start(t, code);
      for (const name of ['Mine', 'Mine', action]) await player.press(name);
      await player.sees(shown);
      const { press, sees, story } = await player.again();
      await press('Continue');
      await sees(shown);
      assert.match(await story.innerText(), /^Ore: 2\.\s*(Dozing\.\s*)?$/);
    });
  }

  test('an input that was left open is asked again, with the answers before it kept', async (t) => {
    const player = await start(t, "act 'Ask': $a = $input('Name?') & $b = $input('Town?') & '<<$a>> of [<<$b>>]'");
    await player.press('Ask');
    await player.page.getByRole('dialog').getByRole('textbox').fill('Ann');
    await player.press('OK');
    await player.sees('Town?');
    const { page, press, sees } = await player.again();
    await press('Continue');
    await sees('Town?');
    await page.getByRole('dialog').getByRole('textbox').fill('Tver');
    await press('OK');
    await sees('Ann of [Tver]');
  });

  test("what the timer has done is kept, and a screen under nosave is not", async (t) => {
    const tick = "t += 1\nif t = 3: gt 'bank'\nif t = 4: nosave = 1 & $counter = '' & *clr & 'Rapids.'";
    const player = await start(t, `$counter = 'tick' & settimer 30\n--\n# tick\n${tick}\n--\n# bank\nsettimer 700 & 'The far bank.'`);
    await player.sees('Rapids.');
    const { press, sees } = await player.again();
    await press('Continue');
    await sees('The far bank.');
  });

  test('a save in a wait fills its slot at once, from before the scene', async (t) => {
    const player = await start(t, `${MINE}\nact 'Blast': ore += 10 & 'The fuse burns.' & wait 90000 & gt 'start'`);
    for (const name of ['Mine', 'Blast', 'Save', /^Slot 1/]) await player.press(name);
    await player.sees('before this scene');
    const { page, press, sees } = await player.again();
    await press('New game');
    await press('Load');
    await press(/^Slot 1/);
    await sees('Ore: 1.');

    for (const name of ['Blast', 'Save', /^Slot 1/, 'Overwrite']) await press(name);
    await sees('before this scene');
    await page.keyboard.press('Space');
    await sees('Ore: 11.');
    for (const name of ['Load', /^Slot 1/]) await press(name);
    await sees('Ore: 1.');
  });

  test("a chapter's save and its autosave are exported and imported, and Continue follows an import", async (t) => {
    const files = { 'deep.qsps': `# shaft\n${MINE.replace('start', 'shaft').replace('Ore', 'Deep ore')}\n--` };
    const player = await start(t, "act 'Down': openqst 'deep.qsp'", files);
    for (const name of ['Down', 'Mine', 'Save', /^Slot 2/, 'Mine']) await player.press(name);
    await player.sees('Deep ore: 2.');
    const returned = await player.again();
    await returned.press('Continue');
    const [inSlot, autosave] = [await exported(returned, 'Slot 2'), await exported(returned, 'Autosave')];

    const other = await start(t, "act 'Down': openqst 'deep.qsp'", files);
    await other.sees('Down');
    await importFile(other, inSlot);
    await other.sees('Deep ore: 1.');
    await importFile(other, autosave);
    await other.sees('Deep ore: 2.');
    const later = await other.again();
    await later.press('Continue');
    await later.press('Mine');
    await later.sees('Deep ore: 3.');
  });

  test('an import that is cancelled in a message leaves the move whole', async (t) => {
    const stranger = await start(t, MINE);
    for (const name of ['Mine', 'Save', /^Slot 1/]) await stranger.press(name);
    await stranger.sees(/^Saved$/);
    const foreign = await exported(stranger, 'Slot 1');

    const player = await start(t, "'Paid <<paid>>, hats <<countobj>>.'\nact 'Buy': paid += 5 & msg 'Wrapped.' & addobj 'Hat' & gt 'start'");
    await player.press('Buy');
    await player.sees('Wrapped.');
    await importFile(player, foreign);
    await player.sees('from another game');
    await player.press('Cancel');
    await player.sees('Wrapped.');
    await player.press('OK');
    await becomes(async () => (await player.story.innerText()).trim(), 'Paid 5, hats 1.');
  });
}
