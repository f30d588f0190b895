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
 * Moves the focus among the choices of a list, or among the links of a pane.
 * @param {HTMLElement} target
 * @param {number} step
 */
function moveInList(target, step) {
  const list = target.closest('.qp-list, .qp-slots, .qp-rows')?.querySelectorAll('button:enabled');
  const links = target.matches('a') ? target.closest('.qp-text:not(.qp-text *)')?.querySelectorAll('a[href]') : [];
  const choices = [...list ?? links ?? []];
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
  if (!(target instanceof HTMLElement)) return false;
  // The browser would click again at each repeat.
  if (repeat && key === 'Enter') return true;
  const dialog = [...document.body.children].find((child) => child.matches('dialog:modal'));
  const isField = target.matches('textarea, input:not([type=checkbox i], [type=radio i])');
  // In a field that has text, the key undoes typing.
  const hasText = isField && Reflect.get(target, 'value') !== '';
  if (!dialog && !isField && pressHotkey(event)) return true;
  if ((ctrlKey || metaKey) && code === 'KeyZ' && dialog?.id !== 'qp-panel' && !hasText) {
    if (!repeat) request('undo');
    return true;
  }
  if (isField) return false;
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
  if (countActions() !== 1 || scrolls || target.matches('button, summary, input')) return false;
  runAction(0);
  return true;
}

export function watchKeys() {
  document.addEventListener('keydown', (event) => {
    if (obey(event)) event.preventDefault();
  });
}
