/** The page: shows each view that the session sends. */

import { showLook } from './appearance.js';
import { listen } from './connection.js';
import { part } from './dom.js';
import { watchKeys } from './keys.js';
import { watchLinks } from './links.js';
import { showNotice } from './notices.js';
import { showPanes } from './panes.js';
import { preferences } from './preferences.js';
import { showPrompt } from './prompts.js';
import { playSounds } from './sound.js';
import { translatePage } from './strings.js';
import { showToolbar, tellCover } from './toolbar.js';

const ended = part('ended', HTMLDialogElement);

/** @param {import('./protocol.js').View} view */
function show(view) {
  ended.close();
  showToolbar(view);
  showPanes(view);
  showLook(view.look);
  showPrompt(view);
  playSounds(view.sounds);
  view.notices.forEach(showNotice);
}

function showEnd() {
  playSounds([]);
  if (!ended.open) ended.showModal();
}

translatePage();
preferences.addEventListener('change', translatePage);
watchKeys();
watchLinks();
listen({ onOpen: tellCover, onView: show, onLost: showEnd });
