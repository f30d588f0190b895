/** Code that waits, never ends or recurses: where the browser can suspend it, and where it is played again instead. */

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { playFile } from './harness.js';

const WAYS = {
  suspended: () => { if (!('Suspending' in WebAssembly)) throw new Error('this browser cannot suspend'); },
  replayed: () => { Reflect.deleteProperty(WebAssembly, 'Suspending'); },
};

for (const [way, before] of Object.entries(WAYS)) {
  test(`${way}: dialogs and pauses work within an expression, and what came before them happens once`, async (t) => {
    const { page, story, sees, press } = await playFile(t, `act 'Go':
        runs += 1 & drawn = rand(1, 1000000000) & $filler = 'x'
        loop local i = 0 while i < 23 step i += 1: $filler += $filler
        *pl 'Sum: ' + $input('First of <<drawn>>?') + $func('middle') + $input('Second of <<drawn>>?') + ', run <<runs>>.'
      end
--
# middle
      msg 'Between.' & wait 30 & $m[0] = 'Pick:picked' & menu '$m' & $result = $picked
--
# picked
      $picked = '+'`, { before });
    await press('Go');
    const first = await page.getByText(/First of/).textContent();
    await page.getByRole('dialog').getByRole('textbox').fill('Ёж');
    await press('OK');
    await sees('Between.');
    await press('OK');
    await page.getByRole('menuitem', { name: 'Pick' }).click();
    await sees(first?.replace('First', 'Second') ?? '');
    await page.getByRole('dialog').getByRole('textbox').fill('Уж');
    await press('OK');
    await sees('Sum:');
    assert.equal(await story.textContent(), 'Sum: Ёж+Уж, run 1.\n');
  });

  test(`${way}: a long run of pauses draws each frame, and the timer runs after it`, async (t) => {
    const { sees } = await playFile(t, `loop n = 1 while n <= 100 step n += 1: *clr & 'Frame <<n>>.' & wait iif(n = 50, 700, 1)
      $counter = 'tick' & settimer 5
--
# tick
      ticks += 1 & if ticks = 150: 'Ticked.'`, { before });
    await sees('Frame 50.');
    await sees('Ticked.');
  });

  test(`${way}: endless code is stopped, and play goes on`, async (t) => {
    const { page, sees, press } = await playFile(t, `act 'Spin': loop while 1: n = 1
      act 'Look': 'Still here with <<n>>.'`, { before });
    const asked = way === 'replayed' && page.waitForEvent('dialog').then((dialog) => dialog.dismiss());
    await press('Spin');
    await (asked || press('Stop the running code'));
    await press('Look');
    await sees('Still here with 1.');
  });

  test(`${way}: deep recursion is a game error, and a dialog works at depth`, async (t) => {
    const { sees, press } = await playFile(t, `act 'Calls': gs 'down', 9999
      act 'Dynamic': $c = 'dynamic $c' & dynamic $c
      act 'Ask': gs 'down', 500 & 'Came back.'
--
# down
      if args[0]: gs 'down', args[0] - 1 else msg 'At the bottom.'`, { before });
    await press('Calls');
    await sees(/Error in the game: .*down/);
    await press('Close');
    await press('Dynamic');
    await sees(/Error in the game: .*start/);
    await press('Ask');
    await sees('At the bottom.');
    await press('OK');
    await sees('Came back.');
  });
}

test('a move that the browser cannot finish is undone', async (t) => {
  const before = () => {
    const { now } = Date;
    Date.now = () => {
      if (Reflect.get(globalThis, 'isBroken')) throw new RangeError('no room');
      return now();
    };
  };
  const { page, sees, press } = await playFile(t, `act 'Dig': gold += 1 & 'Dug to <<gold>>.'
    act 'Fail': gold += 100 & savegame 'a'`, { before });
  await press('Dig');
  await sees('Dug to 1.');
  await page.evaluate(() => Reflect.set(globalThis, 'isBroken', true));
  await press('Fail');
  await sees('it was undone: no room');
  await page.evaluate(() => Reflect.set(globalThis, 'isBroken', false));
  await press('Dig');
  await sees('Dug to 2.');
});
