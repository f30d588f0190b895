/** One game from start to finish in the browsers that Playwright cannot drive. `.ci/web` installs and names them. */

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { game, scratch } from '../browser/harness.js';
import { config } from '../page/harness.js';
import { host, PICTURE, ship } from './harness.js';

const GAME = `usehtml = 1
  '<style>b { color: rgb(1, 2, 3) }</style><b>Bold</b> and <i>slanted</i>'
  act 'Ask': 'Hello, ' + $input('Name?') + ', <<@down(500)>> deep.<img src="A.SVG">' & wait 20
  act 'Recurse': $c = 'dynamic $c' & dynamic $c
  act 'Spin': loop while 1: spun = 1
  act 'Look': 'Spun <<spun>>.'
--
# down
  if args[0]: result = 1 + @down(args[0] - 1) else result = 0`;

const FILES = { 'a.svg': PICTURE, 'a.css': 'i { color: rgb(4, 5, 6) }', ...config('[game.resources]\nstyles = ["a.css"]') };

/** @type {Record<string, (home: string) => string[]>} */
const BROWSERS = {
  Firefox: (home) => [process.env.FIREFOX ?? 'firefox', '--headless', '--no-remote', '--profile', home],
  WebKit: () => ['xvfb-run', '--auto-servernum', process.env.WEBKIT ?? 'MiniBrowser'],
};

for (const [name, command] of Object.entries(BROWSERS)) {
  test(`${name} plays a compiled game`, { timeout: 300_000 }, async (t) => {
    const { folder, url, server } = await host(t);
    ship('build', game(t, GAME, FILES), join(folder, 'game'));
    copyFileSync(new URL('driver.js', import.meta.url), join(folder, 'driver.js'));
    writeFileSync(join(folder, 'index.html'), '<meta charset="utf-8"><script type="module" src="driver.js"></script>');
    const home = scratch(t);
    // Firefox would otherwise look up its makers' hosts at every start.
    writeFileSync(join(home, 'user.js'), 'user_pref("network.dns.disabled", true);');
    const [program, ...flags] = command(home);
    const env = { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8' };
    const browser = spawn(program, [...flags, `${url}/`], { env, stdio: 'ignore', detached: true });
    const exited = once(browser, 'exit');
    try {
      for await (const [request] of on(server, 'request', { signal: t.signal })) {
        if (!request.url.startsWith('/outcome/')) continue;
        const outcome = decodeURIComponent(request.url.slice('/outcome/'.length));
        assert.match(outcome, /^played/);
        t.diagnostic(outcome);
        break;
      }
    } finally {
      if (browser.pid) process.kill(-browser.pid, 'SIGKILL');
      await exited;
    }
  });
}
