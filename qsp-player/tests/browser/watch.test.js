import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { becomes, config, picture, styleOf } from '../page/harness.js';
import { game, play } from './harness.js';

/**
 * @param {import('node:test').TestContext} t
 * @param {string} code
 * @param {Record<string, string>} [files]
 */
async function watch(t, code, files) {
  const player = await play(t, game(t, code, files), { flags: ['--watch'] });
  /** @type {(old: string, replacement: string, file?: string) => void} */
  const edit = (old, replacement, file = 'game.qsps') => {
    const path = join(dirname(player.path), file);
    writeFileSync(path, readFileSync(path, 'utf8').replace(old, replacement));
  };
  return { ...player, edit };
}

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

test('a room that leads elsewhere on a second visit is shown anew, and the player stays in it', async (t) => {
  const code = "act 'In': gt 'crypt'\n--\n# crypt\nif visited: gt 'again'\nvisited = 1\n'A crypt.'\n--\n# again\n'Been here.'";
  const { edit, press, sees } = await watch(t, code);
  await press('In');
  for (const [old, text] of [['A crypt.', 'A damp crypt.'], ['damp', 'dry']]) {
    await sees(old);
    edit(old, text);
    await sees(text);
  }
});

test('the status agrees with the variables after an edit', async (t) => {
  const code = "$onnewloc = 'count' & gt 'pier'\n--\n# pier\n'A pier.'\nact 'Ask': 'It is <<day>>.'\n--\n# count\nday += 1 & clr & p 'Day <<day>>'";
  const { edit, page, press, sees } = await watch(t, code);
  await sees('Day 1');
  edit('A pier', 'A long pier');
  await sees('A long pier');
  edit("'Day", "'Night");
  await sees('Night 1');
  await press('Ask');
  await sees('It is 1.');
  assert.equal(await page.locator('#qp-stats-text').innerText(), 'Night 1');
});

for (const [slip, old, broken] of [['an open quote', "'A field.'", "'A field."], ['a misspelt heading', '# barn', '# bran']]) {
  test(`the room outlasts ${slip}`, async (t) => {
    const code = "'A field.'\nact 'In': gt 'barn'\n--\n# barn\n'Eggs: <<eggs>>'\nact 'Gather': eggs += 1 & gt $curloc";
    const { edit, page, press, sees } = await watch(t, code);
    await press('In');
    await press('Gather');
    await sees('Eggs: 1');
    edit(old, broken);
    await sees('there is no location "barn" now');
    edit(broken, old);
    await becomes(() => page.getByRole('alert').count(), 0);
    await press('Gather');
    await sees('Eggs: 2');
    edit('Eggs', 'Brown eggs');
    await sees('Brown eggs: 2');
  });
}

test('the cause of a fault stays in view, through later errors and a reload', async (t) => {
  const code = `$counter = 'tick' & settimer 20 & gt 'mill'
--\n# mill\n'A mill.'\nact 'Stay': *pl 1\n--\n# loft\nx = 1\n--\n# tick\nt += 1`;
  const { edit, page, sees } = await watch(t, code);
  await sees('A mill.');
  edit("'A mill.'", "'A mill.");
  const cause = page.locator('[data-qp-kind=fault]').first();
  const text = await cause.innerText();
  assert.match(text, /game\.qsps:5/);
  await page.locator('[data-qp-kind=gameError]').first().waitFor();
  await page.reload();
  assert.equal(await cause.innerText(), text);
});

test('pictures, style sheets and game.cfg are watched too', async (t) => {
  const files = { ...config('title = "Old"\n[game.resources]\nstyles = ["look.css"]'), 'look.css': 'b { color: red }', 'map.svg': picture(10, 10) };
  const { edit, page, press, sees } = await watch(t, "usehtml = 1 & '<b>Bold</b><img src=map.svg>'\nact 'On': 'Went on.'", files);
  await press('On');
  edit('width="10"', 'width="30"', 'map.svg');
  await page.waitForFunction(() => document.querySelector('main')?.querySelector('img')?.naturalWidth === 30);
  edit('red', 'blue', 'look.css');
  await becomes(() => styleOf(page.locator('main b'), 'color').catch(String), 'rgb(0, 0, 255)');
  edit('Old', 'New title', 'game.cfg');
  await sees('New title');
  await sees('Went on.');
});
