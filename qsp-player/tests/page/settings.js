import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { becomes, config, styleOf } from './harness.js';

const FONT = '/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf';

/** @param {import('./harness.js').Start} start */
export function settings(start) {
  test("game.cfg's fonts, hotkeys and slots are used", async (t) => {
    const { page, story, sees, press } = await start(t, `$fname = 'Fancy' & 'Hello'
--
# bag
      *p 'bag '
--
# go
      *p 'go '`, {
      files: {
        ...config(`save_slots = 12
          [game.hotkeys]\ni = "bag"\n"g o enter" = "go"\n"alt+s" = "go"\n"q+b" = "bag"
          [game.resources]\nfonts = [["Fancy", "Type/f.ttf"]]`),
        'Type/f.ttf': readFileSync(FONT),
      },
    });
    await sees('Hello');
    await becomes(() => page.evaluate(() => [...document.fonts].map(({ family, status }) => `${family} ${status}`)), ['Fancy loaded']);
    for (const key of ['i', 's', 'b', 'Alt+s', 'g', 'o', 'Enter', 'q+b']) await page.keyboard.press(key);
    await page.getByRole('main').dispatchEvent('keydown', { key: 'ш', code: 'KeyI' });
    await becomes(() => story.textContent(), 'Hello\nbag go go bag bag ');
    await press('Save');
    assert.equal(await page.getByRole('button', { name: /^Slot/ }).count(), 12);
    await press('Slot 12 empty');
    await sees(/^Saved$/);
  });

  test("qspgui.cfg's colours and font are the game's defaults", async (t) => {
    const { page, sees } = await start(t, "'Hello'", {
      files: { 'qspgui.cfg': '[Colors]\r\nBackColor=4194304\r\nFontColor=65535\r\n[Font]\r\nFontSize=15\r\nFontName=Tahoma\r\n' },
    });
    await sees('Hello');
    const look = await Promise.all(['background-color', 'color', 'font-size', 'font-family'].map((it) => styleOf(page.locator('#qp-panes'), it)));
    assert.deepEqual(look, ['rgb(0, 0, 64)', 'rgb(255, 255, 0)', '20px', 'Tahoma, system-ui, sans-serif']);
  });

  test("qSpider's library is built in, and what it cannot do does not stop play", async (t) => {
    const { page, story, sees, press } = await start(t, `inclib 'qspider' & usehtml = 1
      @qspider_event('begun') & @qspider_change_theme('x') & exec 'qspider.unheard:of'
      'started<audio src=none.wav></audio>'
      act 'Keep': @qspider_quicksave()
      act 'Go': 'gone' & @qspider_mute()
      act 'Back': @qspider_quickload()
      act 'Pause': @qspider_open_pause_screen('preferences')`);
    await sees('started');
    await press('Keep');
    await sees(/^Saved$/);
    await press('Go');
    await sees('gone');
    assert.equal(await page.locator('audio').evaluate((it) => Reflect.get(it, 'muted')), true);
    await press('Back');
    await becomes(() => story.textContent(), 'started\n');
    await press('Pause');
    await sees('Text size');
  });
}
