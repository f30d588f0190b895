import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { QSPC } from '../browser/harness.js';
import { becomes, boxOf, LAPTOP, PHONE, picture, styleOf, violations } from './harness.js';

const PANES = `view 'map.svg' & addobj 'Key' & act 'Ask': msg 'Well?'
  loop i = 1 while i <= 30 step i += 1: pl 'row <<i>>'`;
const MAP = { 'map.svg': picture(2000, 1500) };

/** @param {import('./harness.js').Start} start */
export function comfort(start) {
  test("a game's colours are readable in the dark, and do not change the theme", async (t) => {
    const { page, sees, press } = await start(t, `usehtml = 1
      act 'Message': msg '<font color=black>black words</font>'
      act 'Table': '<table><tr><td bgcolor="#cccccc">a pale cell <a href="1">link</a></table><font color=black>black <font color=navy>navy'
      act 'Ink': fcolor = rgb(0, 0, 0) & 'inked'`, { colorScheme: 'dark' });
    for (const [action, text] of [['Message', 'black words'], ['Table', 'a pale cell'], ['Ink', 'inked']]) {
      await press(action);
      await sees(text);
      assert.deepEqual(await violations(page, { ofGame: true }), []);
      assert.equal(await page.locator('html').getAttribute('data-qp-theme'), 'dark');
      await page.keyboard.press('Escape');
    }
  });

  test('a double click makes one move, unless it repeats a choice on the same page', async (t) => {
    const { page, story, sees, press } = await start(t, `'one' & act 'Next': gt 'two'
--
# two
      'two' & act 'Hit': n += 1 & 'hit <<n>>'`);
    /** @type {(name: string, outcome: string) => Promise<void>} */
    const doubleClick = async (name, outcome) => {
      await press(name);
      await sees(outcome);
      await page.mouse.down({ clickCount: 2 });
      await page.mouse.up({ clickCount: 2 });
    };
    await doubleClick('Next', 'two');
    await doubleClick('Hit', 'hit 1');
    await sees('hit 2');
    await press('Undo');
    await becomes(() => story.textContent(), 'two\nhit 1\n');
  });

  test('so does a double tap', async (t) => {
    const { page, story, sees } = await start(t, "n += 1 & 'page <<n>>' & act 'Next': gt 'start'", PHONE);
    const next = page.getByRole('button', { name: 'Next' });
    // The taps carry their own times, so that a slow machine does not part them.
    /** @param {number} timeStamp */
    const tap = (timeStamp) => next.evaluate((button, value) => {
      button.dispatchEvent(new PointerEvent('pointerdown', { pointerType: 'touch', bubbles: true }));
      button.dispatchEvent(Object.defineProperty(new MouseEvent('click', { detail: 1, bubbles: true }), 'timeStamp', { value }));
    }, timeStamp);
    await tap(1000);
    await sees('page 2');
    await tap(1150);
    await tap(3000);
    await sees('page 3');
    await page.keyboard.press('Control+Z');
    await page.keyboard.press('Control+Z');
    await becomes(() => story.textContent(), 'page 1\n');
  });

  test("a menu's keys pass over its separators", async (t) => {
    const { page, sees } = await start(t, "$m[0] = 'A:f' & $m[1] = '-:-' & $m[2] = 'B:f' & menu '$m'\n--\n# f\n'chose <<args[0]>>'");
    await sees('B');
    assert.deepEqual(await page.locator('.qp-key').allTextContents(), ['1', '2']);
    await page.keyboard.press('2');
    await sees('chose 3');
  });

  for (const [name, device] of Object.entries({ laptop: LAPTOP, phone: PHONE })) {
    test(`on a ${name} a picture opens whole, and panes are enlarged, resized, folded and remembered`, async (t) => {
      const { page, sees, press } = await start(t, PANES, { files: MAP, ...device });
      const [side, stats, isPhone] = [page.locator('aside'), page.locator('#qp-stats'), name === 'phone'];
      const size = async () => Math.round((await boxOf(side))[isPhone ? 'height' : 'width'] / 20);
      await press('Open the picture');
      assert.deepEqual(await boxOf(page.locator('#qp-viewer img')), { x: 0, y: 0, ...device.viewport });
      await press('Full size');
      assert.equal((await boxOf(page.locator('#qp-viewer img'))).width, 2000);
      await press('Close');

      await page.getByRole('button', { name: 'Picture', exact: true }).click();
      await press('Enlarge the side panes');
      assert.ok((await boxOf(stats)).height > 600);
      await press('Enlarge the side panes');

      const before = await size();
      const { x, y, width, height } = await boxOf(page.getByRole('separator', { name: 'Size of the side panes' }));
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(isPhone ? x : x - 200, isPhone ? y + 200 : y);
      await page.mouse.up();
      const after = await size();
      assert.ok(after >= before + 8, `from ${before} to ${after}`);

      await page.reload();
      await sees('row 1');
      assert.deepEqual([await size(), await page.locator('#qp-picture').isVisible()], [after, false]);
    });
  }

  test("the text size and the volume are remembered, and the game's own audio obeys them", async (t) => {
    const { page, story, sees, press } = await start(t, `usehtml = 1 & '<audio src="a.wav"></audio><font size=3>Here.</font>'
      act 'Play': '<video src="a.wav" autoplay></video>Playing.'`, { files: { 'a.wav': '' } });
    const players = () => page.locator('audio, video').evaluateAll((all) => all.map((it) => Reflect.get(it, 'muted') || Reflect.get(it, 'volume')));
    await press('Menu');
    await page.getByRole('slider', { name: 'Text size' }).press('End');
    await page.getByRole('slider', { name: 'Volume' }).fill('10');
    await page.reload();
    await sees('Here.');
    assert.deepEqual([await styleOf(story.locator('font'), 'font-size'), await players()], ['36px', [0.5]]);
    await press('Menu');
    await press(/^Sound/);
    await press('Close');
    await press('Play');
    await sees('Playing.');
    assert.deepEqual(await players(), [true, true]);
  });

  test('undo steps back, from within a dialog too, and nosave turns it off', async (t) => {
    const { page, story, sees, press } = await start(t, `$ongsave = 'spy' & 'Count <<n>>.'
      act 'More': n += 1 & gt 'start'
      act 'Die': *clr & msg 'You die.'
      act 'Commit': nosave = 1 & 'Committed.'
--
# spy
      n = 100`);
    const undo = page.getByRole('button', { name: 'Undo' });
    await sees('Count 0.');
    assert.ok(await undo.isDisabled());
    await press('More');
    await sees('Count 1.');
    await press('Die');
    await sees('You die.');
    await page.keyboard.press('Control+Z');
    await sees('Count 1.');
    await undo.click();
    await becomes(() => story.textContent(), 'Count 0.\n');
    await press('Commit');
    await sees('Committed.');
    assert.ok(await undo.isDisabled());
  });

  test('a copied walkthrough plays the same', async (t) => {
    const { page, path, story, sees, press } = await start(t, `$onactsel = 'hover' & $counter = 'tick' & settimer 30 & *pl rand(1, 99999)
      act 'Roll': *pl rand(1, 99999) & 'at <<msecscount>> after <<ticks>> and <<hovers>> on <<$qspver("platform")>>'
      act 'Ask': '[<<$input("Name?")>>] <<rand(1, 99999)>>'
--
# hover
      hovers += 1
--
# tick
      ticks += rand(1, 9)`);
    await press('Roll');
    await sees(/after/);
    await press('Undo');
    await press('Ask');
    await page.getByRole('textbox', { name: 'Name?' }).fill(' Ann ');
    await press('OK');
    await sees('Ann');
    await press('Roll');
    await sees(/after/);
    await press('Menu');
    await press('Copy walkthrough');
    const input = await page.getByRole('textbox', { name: 'Walkthrough' }).inputValue();
    const record = execFileSync(QSPC, ['run', path, '--dialect', '5.9', '--script', '-', '--json', '--last'], { input, encoding: 'utf8' });
    assert.equal(JSON.parse(record).main.replaceAll('\r', ''), await story.textContent());
  });

  test('an error is told in Russian', async (t) => {
    const { sees } = await start(t, 'x = 1 / x', { locale: 'ru-RU' });
    // A shipped game knows no files.
    await sees(/Ошибка в игре: (.*game.qsps:2: деление на ноль \(локация "start"|деление на ноль \(локация "start", строка 1)\)/);
  });
}

/**
 * @param {import('./harness.js').Start} start
 * @param {string} look for the test's name
 * @param {import('./harness.js').Options} options
 */
export function accessibility(start, look, options) {
  test(`axe finds nothing in the controls on ${look}`, async (t) => {
    const { page, sees, press } = await start(t, `${PANES}\n$m[0] = 'A:f' & act 'More': x = input('Name?') & menu '$m' & x = 1 / 0`, {
      files: MAP, ...options,
    });
    const isClean = async (/** @type {string} */ where) => assert.deepEqual(await violations(page), [], where);
    await sees('row 1');
    await isClean('the panes');
    for (const path of [['Save'], ['Load'], ['Open the picture'], ['Menu'], ['Menu', 'Restart'], ['Menu', 'Copy walkthrough'], ['Ask']]) {
      for (const button of path) await press(button);
      await page.locator(path[1] === 'Copy walkthrough' ? 'textarea' : 'dialog[open]').waitFor();
      await isClean(path.join());
      await page.keyboard.press('Escape');
    }
    await press('More');
    for (const shown of ['dialog input', '[role=menu]', '[role=alert]']) {
      await page.locator(shown).waitFor();
      await isClean(shown);
      await page.keyboard.press('Escape');
    }
  });
}
