/** Plays the game of `browsers.test.js` in a frame, in a browser that nothing else drives, and tells the host how it went. */

const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { src: 'game/', width: 900, height: 600 }));

/**
 * @param {string} selector
 * @param {string | RegExp} text
 * @param {string} [color]
 * @returns {Promise<HTMLElement>}
 */
async function find(selector, text = '', color) {
  /** @param {Element} element */
  const fits = (element) => element.textContent?.match(text) && (!color || getComputedStyle(element).color === color);
  for (let tries = 0; tries < 1200; tries += 1) {
    const found = [...frame.contentDocument?.querySelectorAll(selector) ?? []].find(fits);
    if (found) return /** @type {HTMLElement} */ (found);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`no ${selector} with ${text} in: ${frame.contentDocument?.body.innerText}`);
}

/** @param {string} name */
const press = async (name) => (await find('button:not([hidden])', name)).click();

async function play() {
  await find('main b', 'Bold', 'rgb(1, 2, 3)');
  await find('main i', 'slanted', 'rgb(4, 5, 6)');
  await press('Ask');
  Object.assign(await find('dialog[open] input'), { value: 'Ёж' });
  await press('OK');
  await find('main', 'Hello, Ёж, 500 deep.');
  await /** @type {HTMLImageElement} */ (await find('main img')).decode();
  const reloaded = new Promise((resolve) => { frame.onload = resolve; });
  frame.contentWindow?.location.reload();
  await reloaded;
  await press('Continue');
  await find('main', 'Hello, Ёж');

  await press('Recurse');
  await find('[role=alert]', 'Error in the game');
  const canSuspend = 'Suspending' in WebAssembly;
  Object.assign(frame.contentWindow ?? {}, { confirm: () => false });
  await press('Spin');
  if (canSuspend) await press('Stop the running');
  else await new Promise((resolve) => setTimeout(resolve, 100));
  await press('Look');
  await find('main', 'Spun 1.');
  const { records } = await Reflect.get(frame.contentWindow ?? {}, 'qspc').replay('act Ask\nanswer Уж', { last: true });
  return records[0].main.includes('Hello, Уж') ? `played, ${canSuspend ? 'suspending' : 'replaying'}` : records[0].main;
}

play().catch(String).then((outcome) => fetch(`outcome/${encodeURIComponent(outcome)}`));
