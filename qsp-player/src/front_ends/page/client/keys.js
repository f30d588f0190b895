/** Keyboard shortcuts. They go by the key's position, so that they work in a Russian layout too. */

import { request } from './connection.js';
import { pressHotkey } from './hotkeys.js';
import { countActions, runAction } from './panes.js';
import { skipPause } from './prompts.js';
import { chooseSlot } from './toolbar.js';

/** @type {Record<string, (() => void) | undefined>} */
const ANYWHERE = {
  F5: () => request('quickSave'),
  F9: () => request({ load: 'quick' }),
  'Control+KeyS': () => chooseSlot('save'),
  'Control+KeyO': () => chooseSlot('load'),
};

/**
 * Moves the focus among the choices of a list.
 * @param {HTMLElement} target
 * @param {number} step
 */
function moveInList(target, step) {
  const list = target.closest('.qp-list, .qp-slots, .qp-rows');
  const choices = [...list?.querySelectorAll('button:enabled') ?? []];
  const next = choices.at((choices.indexOf(target) + step) % choices.length);
  if (next instanceof HTMLElement) next.focus();
  return Boolean(next);
}

/**
 * Answers whether the key was one of the player's.
 * @param {KeyboardEvent} event
 */
function obey(event) {
  const { key, code, target, ctrlKey, metaKey, altKey, repeat } = event;
  const shortcut = ANYWHERE[ctrlKey || metaKey ? `Control+${code}` : code];
  if (shortcut && !altKey) {
    if (!repeat) shortcut();
    return true;
  }
  if (!(target instanceof HTMLElement) || target.matches('input, textarea, [role=separator]')) return false;
  const dialog = document.querySelector('dialog:modal');
  if (!dialog && pressHotkey(event)) return true;
  if ((ctrlKey || metaKey) && code === 'KeyZ' && dialog?.id !== 'qp-panel') {
    request('undo');
    return true;
  }
  if (ctrlKey || metaKey || altKey) return false;
  if (key === 'ArrowDown' || key === 'ArrowUp') return moveInList(target, key === 'ArrowDown' ? 1 : -1);
  if (repeat) return false;

  if (/^[1-9]$/.test(key)) {
    if (dialog) /** @type {HTMLElement | null} */ (dialog.querySelector(`[aria-keyshortcuts="${key}"]`))?.click();
    else runAction(Number(key) - 1);
    return true;
  }
  if (key !== ' ' || dialog) return false;
  if (skipPause()) return true;
  // Space still presses a button, and scrolls a page that has more to show.
  const scrolls = target.scrollTop + target.clientHeight < target.scrollHeight - 1;
  if (countActions() !== 1 || scrolls || target.matches('button, summary')) return false;
  runAction(0);
  return true;
}

export function watchKeys() {
  document.addEventListener('keydown', (event) => {
    if (obey(event)) event.preventDefault();
  });
}
