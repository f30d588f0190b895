/** A game looks as it did in the player that it was made for. */

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { becomes, boxOf, config, LAPTOP, PHONE, picture, silence, styleOf } from './harness.js';

/** @import { Page } from 'playwright-core' */

const BARE = 'usehtml = 1 & showinput 0 & showobjs 0 & showstat 0';
const LONG = "loop i = 1 while i <= 70 step i += 1: *pl 'line <<i>>'";

/** @type {(page: Page, selector: string, property: string) => Promise<unknown>} */
const propertyOf = (page, selector, property) => page.locator(selector).evaluate((it, name) => Reflect.get(it, name), property);

/** @param {import('./harness.js').Start} start */
export function looks(start) {
  test("a game for qSpider has its box model, and with a style sheet its type and its panes' names", async (t) => {
    const { page, sees } = await start(t, `${BARE} & act 'Go': exit
      '<div id=bar style="width:100%;padding:0 40;border:2px solid">Words</div><h2>Head</h2><table><td>Cell</table>'`, {
      files: {
        ...config('[game.resources]\nstyles = ["a.css"]'),
        'a.css': 'qsp-main, p { background: navy; color: gold; display: none } qsp-actions span { letter-spacing: 2px }',
      },
    });
    await sees('Words');
    const [bar, main] = [page.locator('#bar'), page.getByRole('main')];
    await becomes(() => styleOf(main, 'background-color'), 'rgb(0, 0, 128)');
    const look = await Promise.all(['color', 'font-size', 'padding-left'].map((it) => styleOf(bar, it)));
    assert.deepEqual(look, ['rgb(255, 215, 0)', '16px', '40px']);
    assert.equal(await styleOf(page.getByText('Head', { exact: true }), 'margin'), '24px 0px 16px');
    assert.equal(await styleOf(main.locator('table'), 'border-spacing'), '0px');
    assert.equal(await main.evaluate((it) => it.scrollWidth - it.clientWidth), 0);
    assert.equal(await styleOf(page.getByText('Go', { exact: true }), 'letter-spacing'), '2px');
  });

  test('a game for Qqsp has custom.css, its head variables, linked sheets, rules for the body and encoded links', async (t) => {
    const { page, sees } = await start(t, `usehtml = 1 & $setmaindeschead = '<title>No</title><style>.b { letter-spacing: 2px }</style>'
      '<link rel="stylesheet" href="more.css"><style>body { background: #0a141e; color: white }</style>'
      '<p class=a>A</p><p class=b>B</p><p class=c>C</p><a href="exec:*pl%20%27decoded%27">link</a>'`, {
      files: { ...config('dialect = "qqsp"'), 'custom.css': '.a { letter-spacing: 1px }', 'more.css': '.c { letter-spacing: 3px }' },
    });
    await becomes(() => Promise.all(['.a', '.b', '.c'].map((it) => styleOf(page.locator(it), 'letter-spacing'))), ['1px', '2px', '3px']);
    assert.equal(await styleOf(page.locator('#qp-panes'), 'background-color'), 'rgb(10, 20, 30)');
    assert.equal(await styleOf(page.locator('.a'), 'color'), 'rgb(255, 255, 255)');
    await page.getByRole('link').click();
    await sees('decoded');
  });

  test("a game for AeroQSP has its units and defaults, and one for qSpider's Aero has those", async (t) => {
    const code = `$stylesheet = 'body { font-family: monospace } .big { font-size: 30 }' & $backimage = 'tile.svg'
      '<div id=box style="width:200;background-image:tile.svg">Plain</div><p class=big>Big</p><font size=12>Twelve</font>'`;
    for (const [settings, size, repeat] of /** @type {const} */ ([[{ 'config.xml': '<game/>' }, '18px', 'repeat'], [config('mode = "aero"'), '12px', 'no-repeat']])) {
      const { page, sees } = await start(t, code, { files: { ...settings, 'tile.svg': picture(9, 9) } });
      await sees('Plain');
      assert.deepEqual(await Promise.all(['#box', '.big', 'font'].map((it) => styleOf(page.locator(it), 'font-size'))), [size, '30px', '12px']);
      assert.deepEqual(await Promise.all(['width', 'font-family'].map((it) => styleOf(page.locator('#box'), it))), ['200px', 'monospace']);
      assert.match(await styleOf(page.locator('#box'), 'background-image'), /^url\("(blob:|http.*tile.svg)/);
      assert.equal(await styleOf(page.locator('.qp-stage'), 'background-repeat'), repeat);
    }
  });

  test("the sign on an Aero dialog's button has the paper behind it", async (t) => {
    const { page, sees } = await start(t, "fcolor = rgb(255, 255, 255) & bcolor = rgb(0, 0, 60) & $msg_backimage = 'a.svg' & msg 'Hello'", {
      files: { ...config('mode = "aero"'), 'a.svg': picture(400, 300) },
    });
    await sees('Hello');
    const sign = await page.getByRole('button', { name: 'OK' }).evaluate((it) => getComputedStyle(it, '::before').backgroundColor);
    assert.equal(sign, 'rgb(0, 0, 60)');
  });

  test('what is fixed stays put while the story scrolls, and shows in a dialog', async (t) => {
    const { page, sees, press } = await start(t, `${BARE} & *p '<div id=pin style="position:fixed;top:0;right:0">Pinned</div>'
      act 'Ask': msg '<div style="position:fixed;inset:0;display:grid;place-content:center"><b>Read me</b></div>'
      ${LONG}`, LAPTOP);
    await sees('Pinned');
    await page.getByRole('main').evaluate((it) => { it.scrollTop = 500; });
    assert.equal((await boxOf(page.locator('#pin'))).y, (await boxOf(page.locator('#qp-panes'))).y);
    await press('Ask');
    await page.getByText('Read me').click({ timeout: 5000 });
  });

  test('a room that is drawn again keeps its place, and other text starts at its top', async (t) => {
    const { page, sees, press } = await start(t, `${BARE} & gs 'draw'
      act 'Tick': gs 'draw'
      act 'Other': *clr & loop i = 1 while i <= 70 step i += 1: *pl 'verse <<i>>'
--
# draw
      n += 1 & *clr & *pl 'Clock <<n>>'
      ${LONG}`);
    await sees('Clock 1');
    await page.getByRole('main').evaluate((it) => { it.scrollTop = 300; });
    await press('Tick');
    await sees('Clock 2');
    assert.equal(await propertyOf(page, '#qp-main', 'scrollTop'), 300);
    await press('Other');
    await sees('verse 1');
    assert.equal(await propertyOf(page, '#qp-main', 'scrollTop'), 0);
  });

  test('on a phone a picture keeps its shape, and a page of a fixed width fits', async (t) => {
    const { page, sees } = await start(t, `${BARE} & *p '<img src=a.svg width=800 height=400><img id=tall src=a.svg style="height:300px">'
      *p '<table width=720 align=center><tr><td>A sentence that is long enough to need several lines on a narrow screen.<div align=right><a href="1">On</a></div></table>'`,
    { files: { 'a.svg': picture(800, 400) }, ...PHONE });
    await sees('A sentence');
    const [{ width, height }, link] = [await boxOf(page.locator('main img').first()), await boxOf(page.getByRole('link'))];
    assert.equal(await styleOf(page.locator('#tall'), 'object-fit'), 'contain');
    assert.ok(width < 390 && Math.abs(width - 2 * height) < 1, `${width}×${height}`);
    assert.ok(link.x + link.width <= 390, `${link.x}`);
  });

  test('harmless markup stays', async (t) => {
    const { page, sees } = await start(t, `${BARE}
      '<style>[data-kind=a]::after { content: attr(data-text) } .tab { display: none } #c:checked ~ .tab { display: inline }</style>'
      '<svg width=70 height=30><defs><circle id=k r=10 /></defs><use href="#k" x=15 y=15 /><image href="b.svg" /></svg>'
      '<picture><source media="(min-width:1px)" srcset="b.svg"><img src="a.svg"></picture>'
      '<nav>One</nav><main>Two</main><dialog>Secret</dialog>'
      '<input type=checkbox id=c checked><label for=c>Toggle</label> <span class=tab>Tab</span>'
      '<span data-kind=a data-text=Tip data-qp-exec=x>Own</span> <a href="mailto:a@example.invalid">Mail</a>'`,
    { files: { 'a.svg': picture(9, 9), 'b.svg': picture(20, 20) } });
    await sees('Tab');
    assert.equal((await boxOf(page.locator('use'))).width, 20);
    await becomes(async () => (await boxOf(page.locator('image'))).width, 20);
    await becomes(() => propertyOf(page, 'picture img', 'naturalWidth'), 20);
    assert.ok((await boxOf(page.getByText('Two'))).y > (await boxOf(page.getByText('One'))).y);
    assert.equal(await page.getByText('Secret').isVisible(), false);
    await page.getByText('Toggle').click();
    assert.equal(await page.locator('.tab').isVisible(), false);
    const own = await page.getByText('Own', { exact: true }).evaluate((it) => [getComputedStyle(it, '::after').content, it.getAttributeNames()]);
    assert.deepEqual(own, ['"Tip"', ['data-kind', 'data-text']]);
    assert.equal(await page.getByRole('link').getAttribute('data-qp-web'), 'mailto:a@example.invalid');
  });

  test('a path may be encoded, or carry a query or a fragment', async (t) => {
    const { page } = await start(t, `${BARE}
      '<img src="red box.svg"><img src="red%20box.svg"><img src="red box.svg?v=2"><img src="100%25.svg"><audio controls src="hum.wav#t=1"></audio>'`,
    { files: { 'red box.svg': picture(9, 9), '100%25.svg': picture(7, 7), 'hum.wav': silence(2) } });
    await becomes(() => page.locator('main img').evaluateAll((all) => all.map((it) => Reflect.get(it, 'naturalWidth'))), [9, 9, 9, 7]);
    await becomes(() => propertyOf(page, 'audio', 'currentTime'), 1);
  });

  test("the game's own audio and video start and change with the room", async (t) => {
    const { page, sees, press } = await start(t, `${BARE}
      '<audio autoplay loop><source src="<<n>>.wav"></audio><video src="0.wav"></video>Room <<n>>'
      act 'On': n = 1 & gt 'start'
      act 'Stay': exit`, { files: { '0.wav': silence(1), '1.wav': silence(2) } });
    await sees('Room 0');
    await press('Stay');
    await becomes(() => Promise.all(['audio', 'video'].map((it) => propertyOf(page, it, 'paused'))), [false, false]);
    assert.equal(await propertyOf(page, 'video', 'loop'), true);
    await press('On');
    await becomes(() => propertyOf(page, 'audio', 'duration'), 2);
  });

  test('a sound that the browser refused is tried again at the next click', async (t) => {
    const { page, sees, press } = await start(t, "act 'Ring': play 'a.wav' & 'Rung'\nact 'On': exit", { files: { 'a.wav': silence(1) } });
    await page.evaluate(() => {
      const { play } = HTMLMediaElement.prototype;
      HTMLMediaElement.prototype.play = function refuseOnce() {
        document.body.dataset.tries = String(Number(document.body.dataset.tries ?? 0) + 1);
        return document.body.dataset.tries === '1' ? Promise.reject(new DOMException('', 'NotAllowedError')) : play.call(this);
      };
    });
    const tries = () => page.locator('body').getAttribute('data-tries');
    await press('Ring');
    await sees('Rung');
    await becomes(tries, '1');
    await press('On');
    await becomes(tries, '2');
  });

  test('a browser that is too old is told so', async (t) => {
    const { page, sees } = await start(t, "'Hello'");
    await sees('Hello');
    await page.addInitScript(() => {
      Reflect.deleteProperty(globalThis, 'DecompressionStream');
      // The page's own script cannot run there.
      addEventListener('error', (event) => event.preventDefault());
    });
    await page.reload();
    await sees(/too old.*Safari 16\.4/);
  });
}
