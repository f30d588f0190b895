import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LIGHTHOUSE, game, play, scratch } from './harness.js';

/** @param {Awaited<ReturnType<typeof play>>} player */
async function land({ page, sees, press }) {
  await press('Take the boat');
  await press('Sign the book');
  await page.getByRole('textbox', { name: 'What name do you write?' }).fill('Анна <b>');
  await page.keyboard.press('Enter');
  await sees('Анна <b>');
}

test('a link, a menu, an input, a save and a load', async (t) => {
  const player = await play(t, LIGHTHOUSE);
  const { page, sees, press } = player;
  await page.waitForFunction(() => document.querySelector('main img')?.clientHeight);
  assert.equal(await page.title(), 'The Light on Gannet Rock');
  await land(player);

  await page.getByRole('link', { name: 'mooring rope' }).click();
  await sees('It has been cut');
  await press('Pocket watch');
  await page.getByRole('menuitem', { name: 'Look at it' }).click();
  await sees('It says 9:01');
  await press('OK');

  await press('Save');
  await press(/^Slot 2/);
  await sees(/^Saved$/);
  await press('Climb the steps');
  await sees('Time: 9:02');
  await press('Load');
  await press(/^Slot 2/);
  await sees('Time: 9:01');
  await sees('It has been cut');
});

test('the keyboard is enough', async (t) => {
  const { page, sees } = await play(t, LIGHTHOUSE);
  /** @type {[string | RegExp, ...string[]][]} */
  const steps = [
    ['Take the boat', '1'],
    ['Sign the book', 'Space'],
    ['What name', '7', 'Enter'],
    ['mooring rope', 'Tab', 'Enter'],
    ['It has been cut', 'F5'],
    [/^Saved$/, 'Tab', 'ArrowDown', 'Enter'],
    ['Tar and old crab pots', 'F9'],
    ['It has been cut'],
  ];
  for (const [text, ...keys] of steps) {
    await sees(text);
    for (const key of keys) await page.keyboard.press(key);
  }
});

test('an exported save can be imported', async (t) => {
  const player = await play(t, LIGHTHOUSE);
  const { page, sees, press } = player;
  await land(player);
  await page.keyboard.press('F5');
  await sees(/^Saved$/);
  await press('Climb the steps');
  await press('Load');
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Export: Quick save' }).click();
  const chooser = page.waitForEvent('filechooser');
  await press('Import a file…');
  await (await chooser).setFiles(await (await download).path());
  await sees(/^Loaded$/);
  await sees('The landing');
});

test('a reload resumes, so does a tab that was away for long, and the next launch continues', async (t) => {
  const saves = scratch(t);
  const first = await play(t, LIGHTHOUSE, { saves });
  await first.press('Take the boat');
  await first.press('Sign the book');
  await first.sees('What name');
  await first.page.reload();
  await first.page.getByRole('textbox').fill('Ann');
  await first.press('OK');
  await first.sees('The landing');
  const address = first.page.url();
  await first.page.goto('about:blank');
  await first.said('The page has gone');
  await first.page.goto(address);
  await first.sees('The landing');
  await first.press('Menu');
  await first.press('Quit');
  assert.deepEqual(await first.exited, [0, null]);

  const second = await play(t, LIGHTHOUSE, { saves });
  await second.press('Continue');
  await second.sees('The landing');
});

test('a move that is made while the line is down arrives once', async (t) => {
  const { page, sees, press } = await play(t, game(t, "'Count <<n>>.'\nact 'More': n += 1 & gt 'start'"));
  let swallows = true;
  await page.routeWebSocket(/socket/, (socket) => {
    const server = socket.connectToServer();
    socket.onMessage((message) => {
      if (!swallows || !message.includes('"act"')) return server.send(message);
      swallows = false;
      void socket.close();
    });
  });
  await page.reload();
  await press('More');
  await sees('Count 1.');
  await press('More');
  await sees('Count 2.');
});

test('a full slot shows where it was saved, and asks before it is overwritten', async (t) => {
  const { sees, press } = await play(t, game(t, "'Count <<n>>.'\nact 'More': n += 1 & gt 'start'"));
  await sees('Count 0.');
  await press('Save');
  await press('Slot 1 empty');
  await sees(/^Saved$/);
  await press('More');
  await press('Save');
  await press(/^Slot 1 start · /);
  await sees('Replace this save?');
  await press('Cancel');
  await press('Load');
  await press(/^Slot 1/);
  await sees('Count 0.');
});

test('a Russian phone in the dark', async (t) => {
  const { page, sees, press } = await play(t, LIGHTHOUSE, {
    locale: 'ru-RU', colorScheme: 'dark', viewport: { width: 360, height: 640 },
  });
  await sees('Take the boat');
  assert.equal(await page.locator('html').getAttribute('data-qp-theme'), 'dark');
  assert.ok(await page.getByRole('main').evaluate((main) => main.scrollWidth <= 360));
  await press('Меню');
  await press(/^Язык/);
  await press('Quit');
  await sees('The game has closed');
});
