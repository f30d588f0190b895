import assert from 'node:assert/strict';
import { test } from 'node:test';
import { becomes, boxOf, config, LAPTOP, PHONE, picture, styleOf, violations } from './harness.js';

/** @import { Locator, Page } from 'playwright-core' */

const AERO = config('mode = "aero"');

/**
 * In the stage's own pixels.
 * @param {Page} page
 * @param {Locator} element
 */
async function placeOf(page, element) {
  const [stage, { x, y, width, height }] = [await boxOf(page.locator('.qp-stage')), await boxOf(element)];
  return [x - stage.x, y - stage.y, width, height].map((length) => Math.round((length * 800) / stage.width));
}

/** @param {import('./harness.js').Start} start */
export function aero(start) {
  for (const [name, device] of Object.entries({ laptop: LAPTOP, phone: PHONE })) {
    test(`Aero: the stage fits a ${name}, and a pane is placed, styled and formatted by the game`, async (t) => {
      const { page, story, sees } = await start(t, `$stylesheet = '.r {color: red}' & $main_format = 'before %TEXT% after'
        maindesc_x = 100 & maindesc_y = 150 & maindesc_w = 200 & maindesc_h = 250 & statdesc_x = 0 & statdesc_w = 50
        '<div class="r">text</div>'`, { files: AERO, ...device });
      await sees('before');
      assert.match(await story.textContent() ?? '', /^before text\s+after$/);
      assert.equal(await styleOf(page.locator('.r'), 'color'), 'rgb(255, 0, 0)');
      await becomes(() => placeOf(page, page.getByRole('main')), [100, 150, 200, 250]);
      assert.deepEqual(await placeOf(page, page.locator('#qp-stats')), [0, 396, 50, 200]);
      const [stage, room] = [await boxOf(page.locator('.qp-stage')), await boxOf(page.locator('#qp-panes'))];
      assert.equal(Math.round(Math.min(room.width - stage.width, room.height - stage.height)), 0);
      assert.deepEqual(await violations(page), []);
    });
  }

  test('Aero: its text can be read on an upright phone, and is as the game says on one that is turned', async (t) => {
    const { page, sees, press } = await start(t, `fsize = 30 & act 'Small': fsize = 12
      '<span id="plain">mmmmm</span> <font id="sized" size="12">mmmmm</font>'`, { files: AERO, ...PHONE });
    const widths = () => Promise.all(['#plain', '#sized'].map(async (id) => (await boxOf(page.locator(id))).width));
    await sees('mmmmm');
    const [, tiny] = await widths();
    await press('Small');
    await becomes(async () => (await widths()).map((width) => width > 1.9 * tiny), [true, true]);
    await page.setViewportSize({ width: 844, height: 390 });
    await becomes(async () => (await widths()).map((width) => width < 1.3 * tiny), [true, true]);
  });

  test('Aero: lists have templates, actions can join the story, and arrows scroll it', async (t) => {
    const { page, sees, press } = await start(t, `$action_format = '<img src="%IMAGE%">[%TEXT%]' & $sel_action_format = '{%TEXT%}'
      act 'Join', 'a.svg': integrated_actions = 1
      loop i = 0 while i < 99 step i += 1: 'Line <<i>>'`, { files: { ...AERO, 'a.svg': picture(20, 20) } });
    await sees('[Join]');
    await becomes(() => page.locator('.qp-choice img').evaluate((/** @type {HTMLImageElement} */ it) => it.naturalWidth), 20);
    await press('Scroll down');
    await page.getByRole('button', { name: 'Scroll up' }).waitFor();
    await page.locator('.qp-choice').hover();
    await press('{Join}');
    await page.locator('main .qp-choice').waitFor();
  });

  test('Aero: dialogs and the picture have their skins and effects', async (t) => {
    const { page, sees, press } = await start(t, `$msg_backimage = 'back.svg' & msg_x = 30 & msg_y = 40 & $msg_format = '(%TEXT%)'
      $msg_ok_image = 'ok.svg' & msg_ok_x = 10 & msg_ok_y = 70 & menu_x = 500 & menu_y = 60 & menu_list_w = 90
      $view_effect = 'iris' & view_effect_time = 60000 & $m[0] = 'Item:chosen'
      act 'Tell': msg 'Hello' & 'Got ' + $input('Name?') & menu '$m'
      act 'Show': view 'back.svg'
--
# chosen
      'Chosen.'`, { files: { ...AERO, 'back.svg': picture(300, 120), 'ok.svg': picture(50, 30) } });
    const form = page.locator('dialog form');
    await press('Tell');
    await sees('(Hello)');
    await becomes(() => placeOf(page, form), [30, 40, 300, 120]);
    await becomes(() => placeOf(page, page.getByRole('button', { name: 'OK' })), [40, 110, 50, 30]);
    assert.deepEqual(await violations(page), []);
    await press('OK');
    await page.getByRole('textbox', { name: 'Name?' }).fill('Ann');
    assert.deepEqual(await placeOf(page, form), [200, 165, 400, 270]);
    await press('OK');
    await sees('Got Ann');
    assert.deepEqual((await placeOf(page, form)).slice(0, 3), [500, 60, 100]);
    await page.getByRole('menuitem').click();
    await sees('Chosen.');

    const shown = page.locator('#qp-picture-pane:not([inert])');
    for (let times = 0; times < 2; times += 1) {
      await press('Show');
      await shown.waitFor();
      assert.match(await styleOf(shown, 'clip-path'), /^circle/);
      await shown.dispatchEvent('click');
      await shown.waitFor({ state: 'hidden' });
    }
  });

  for (const [mode, settings] of [['an Aero', 'mode = "aero"'], ['a classic', '']]) {
    test(`${mode} game's styles reach its own text and nothing else`, async (t) => {
      const hide = 'display: none !important';
      const css = `html, body, header, button, dialog { ${hide} } :root { --qp-ink: red; --own: 3px } body > *, #qp-bar::before { ${hide} }
        @media all { .x { :root:has(&) header { ${hide} } } } .x { letter-spacing: var(--own) } .x::after { content: ", ::" }`;
      const { page, sees, press } = await start(t, `usehtml = 1 & $stylesheet = '${css}'
        '<style>${css}</style><p class="x">Words</p><p class="y">More</p><div style="position: fixed; inset: -999px; z-index: 9"></div>'`, {
        files: {
          ...config(`${settings}\n[game.resources]\nstyles = ["a.css"]`),
          'a.css': `@import "b.css"; ${css}`,
          'b.css': `${css} .y { letter-spacing: 5px }`,
        },
      });
      await sees('Words');
      await becomes(() => styleOf(page.locator('.y'), 'letter-spacing'), '5px');
      assert.equal(await styleOf(page.locator('.x'), 'letter-spacing'), '3px');
      assert.equal(await page.locator('.x').evaluate((it) => getComputedStyle(it, '::after').content), '", ::"');
      assert.notEqual(await styleOf(page.getByRole('heading'), 'color'), 'rgb(255, 0, 0)');
      await press('Menu');
      await press('Close');
    });
  }
}
