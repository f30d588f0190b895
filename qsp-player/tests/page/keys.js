/** No key that the player presses is lost, or counts twice. */

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { becomes, boxOf } from './harness.js';

/** @param {import('./harness.js').Start} start */
export function keys(start) {
  for (const [name, delay] of Object.entries({ 'a wait': 'wait 700', 'slow code': 't = msecscount & loop while msecscount - t < 700: x = 1' })) {
    test(`a line that is typed during ${name} is run whole afterwards`, async (t) => {
      const { page, story } = await start(t, `$usercom = 'obey'\n--\n# obey\n*p '[<<$user_text>>]'\nif n: cmdclr & exit\nn = 1\n${delay}\ncmdclr`);
      const line = page.getByRole('textbox');
      await line.pressSequentially('look\ngo\n');
      await becomes(() => story.textContent(), '[look][go]');
      await becomes(() => line.inputValue(), '');
      await page.keyboard.press('Control+z');
      await becomes(() => story.textContent(), '[look]');
    });
  }

  test('a late answer does not clear what is being typed', async (t) => {
    const { page, sees } = await start(t, "$usercom = 'obey'\n--\n# obey\nwait 500 & cmdclr & 'Done'");
    await page.getByRole('textbox').pressSequentially('look\ngo');
    await sees('Done');
    assert.equal(await page.getByRole('textbox').inputValue(), 'go');
  });

  test('a held key is one move', async (t) => {
    const { page, story, sees } = await start(t, "*p 'Page <<n>>'\nact 'Next': n += 1 & gt 'start'\nact 'End': *p '.'");
    await page.getByRole('button', { name: 'Next' }).focus();
    await page.keyboard.down('Enter');
    await sees('Page 1');
    for (let repeats = 0; repeats < 3; repeats += 1) await page.keyboard.down('Enter');
    await page.keyboard.up('Enter');
    await page.keyboard.press('2');
    await becomes(() => story.textContent(), 'Page 1.');
  });

  test('a long message opens at its top, and news shows over it', async (t) => {
    const { page, sees, press } = await start(t, `$t = 'First<br>' & loop i = 1 while i < 80 step i += 1: $t += 'line<br>'
      usehtml = 1 & act 'Read': msg '<b>' + $t`);
    await press('Read');
    await sees('First');
    assert.ok((await boxOf(page.locator('dialog b'))).y > 0);
    await page.keyboard.press('F5');
    await page.locator('.qp-notice').getByRole('button').click({ timeout: 5000 });
    await press('OK');
    await page.keyboard.press('F5');
    await sees(/^Saved$/);
  });

  test('the arrows move among links, and the other keys work on a link and on a grip', async (t) => {
    const { page, story } = await start(t, `usehtml = 1 & *p '<a href="exec:*p 1">a</a><a href="exec:*p 2">b</a>' & act 'Go': *p '!'`);
    await page.getByRole('link', { name: 'a' }).focus();
    for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
    await becomes(() => story.textContent(), 'ab2');
    await page.getByRole('separator').first().press('1');
    await becomes(() => story.textContent(), 'ab2!');
  });
}
