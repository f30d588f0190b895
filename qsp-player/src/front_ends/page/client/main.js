/** The page: shows each view that the session sends. */

import { showStage } from './aero.js';
import { showLook } from './appearance.js';
import { noteView, watchClicks } from './clicks.js';
import { listen } from './connection.js';
import { part } from './dom.js';
import { noteHotkeys } from './hotkeys.js';
import { watchKeys } from './keys.js';
import { showLayout } from './layout.js';
import { watchLinks } from './links.js';
import { showFaults, showNotices } from './notices.js';
import { mainText, showPanes, statsText } from './panes.js';
import { preferences, speak } from './preferences.js';
import { showPrompt } from './prompts.js';
import { noteOtherSaves } from './saves.js';
import { muteForGame, playSounds } from './sound.js';
import { translatePage } from './strings.js';
import { chooseSlot, closePanel, openMenu, showToolbar, tellCover } from './toolbar.js';

const ended = part('ended', HTMLDialogElement);
let isFirst = true;

/** @param {import('./protocol.js').View} view */
function show(view) {
  if (isFirst && view.language) speak(view.language);
  isFirst = false;
  ended.close();
  noteView(view);
  noteHotkeys(view);
  showToolbar(view);
  showLook(view);
  if (view.aero) {
    showStage(view, view.aero, () => showPanes(view));
  } else {
    showPanes(view, () => showLayout(view));
  }
  showPrompt(view);
  view.cues.forEach(obey);
  playSounds(view.sounds);
  noteOtherSaves(view);
  showFaults(view.faults);
  showNotices(view.notices);
}

/** @param {import('./protocol.js').Cue} cue */
function obey(cue) {
  // A browser may refuse the full screen, and a phone may have none.
  const refused = () => {};
  switch (cue.kind) {
    case 'mute': return muteForGame(() => true);
    case 'unmute': return muteForGame(() => false);
    case 'toggleMute': return muteForGame((isMuted) => !isMuted);
    case 'openMenu': return openMenu();
    case 'openSaves': return chooseSlot('load');
    case 'resume': return closePanel();
    case 'scrollMain': return mainText.scroll(cue.to);
    case 'scrollStats': return statsText.scroll(cue.to);
    case 'reload': return location.reload();
    case 'fullScreen': return document.documentElement.requestFullscreen?.().catch(refused);
    case 'windowed': return document.exitFullscreen?.().catch(refused);
  }
}

function showEnd() {
  playSounds([]);
  if (!ended.open) ended.showModal();
}

translatePage();
preferences.addEventListener('change', translatePage);
watchClicks();
watchKeys();
watchLinks();
listen({ onOpen: tellCover, onView: show, onLost: showEnd });
