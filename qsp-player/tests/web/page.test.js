import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { game, profile, scratch } from '../browser/harness.js';
import { aero } from '../page/aero.js';
import { comfort } from '../page/comfort.js';
import { settings } from '../page/settings.js';
import { open, ship } from './harness.js';

/** @type {import('../page/harness.js').Start} */
async function start(t, code, { files, ...options } = {}) {
  const path = game(t, code, files);
  const file = ship('pack', path, join(scratch(t), 'game.html'));
  return { path, ...await open(await profile(t, options), pathToFileURL(file).href) };
}

for (const suite of [aero, comfort, settings]) suite(start);
