import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { game, play } from './harness.js';

/**
 * A server of the test's own that stands for the network, and what it has been asked for.
 * @param {import('node:test').TestContext} t
 */
async function elsewhere(t) {
  /** @type {(string | undefined)[]} */
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  return { requests, url: `http://127.0.0.1:${port}` };
}

test("a game's HTML runs no script, submits no form and loads nothing from the network", async (t) => {
  const { requests, url } = await elsewhere(t);
  const run = "document.title=`ran`";
  const { page, story, sees } = await play(t, game(t, `usehtml = 1
    '<script>${run}</script><script src="a.js"></script><img src="none.png" onerror="${run}"><img src="a.svg">'
    '<a href="javascript:${run}">script link</a><iframe src="${url}/frame"></iframe>'
    '<form action="${url}/form"><button>submit</button></form><meta http-equiv="refresh" content="0;${url}/meta">'
    '<img src="${url}/img"><video src="${url}/video" poster="${url}/poster"></video><link rel="stylesheet" href="${url}/link">'
    '<picture><source srcset="${url}/source 2x"><img srcset="//${url.slice(7)}/srcset"></picture><input type=image src="${url}/input">'
    '<svg><use href="${url}/use#a"/><image href="${url}/image"/><use xlink:href="a.svg#a"/><rect mask="url(${url}/mask#a)" width=9 height=9 /></svg>'
    '<input type=checkbox id=c onclick="${run}" form=qp-line formaction="${url}/action"><label for=c>Tick</label><label for=qp-more>Press</label>'
    '<style>body, qsp-main { background-image: url(${url}/pane) }</style><p style="background-image:${url}/bare.png"></p>'
    '<style>@import "${url}/import";</style><p style="background: url(${url}/style)">Shown.</p>'`, {
    'a.js': run,
    'a.svg': `<svg xmlns="http://www.w3.org/2000/svg"><script>${run}</script><image href="${url}/svg"/></svg>`,
    'own.css': `p { border-image: url(${url}/sheet) 1; border: solid }`,
    'game.cfg': '[[game]]\ntitle = "Safe"\nfile = "game.qsps"\n[game.resources]\nstyles = ["own.css"]\nscripts = ["a.js"]',
  }));
  await sees('Shown.');
  for (const label of ['Tick', 'Press']) await page.getByText(label).click();
  assert.equal(await page.locator('dialog[open]').count(), 0);
  assert.equal(await story.locator('script, iframe, form, button, meta, link, [onerror], [onclick], [form], a[href], [href*=":"]').count(), 0);
  await page.waitForFunction(() => getComputedStyle(document.querySelector('main p:last-of-type') ?? document.body).borderStyle === 'solid');
  assert.equal(await page.title(), 'Safe');

  await page.goto(`${page.url()}a.svg`);
  assert.notEqual(await page.title(), 'ran');
  assert.deepEqual(requests, []);
});

test('the policy would stop script even if the sanitiser let it through', async (t) => {
  const { page } = await play(t, game(t, ''));
  const violated = await page.evaluate(() => new Promise((resolve) => {
    document.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
    document.body.insertAdjacentHTML('beforeend', '<img src="none.png" onerror="document.title = 1">');
  }));
  assert.equal(violated, 'script-src-attr');
});
