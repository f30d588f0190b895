/** The list of save slots. */

import { exportUrl, importSave } from './connection.js';
import { button, make } from './dom.js';
import { preference } from './preferences.js';
import { say } from './strings.js';

/** @import { Slot, View } from './protocol.js' */

/** @param {string} slot */
function nameOf(slot) {
  if (slot === 'auto') return say('autoSlot');
  if (slot.startsWith('auto')) return say('earlierSlot');
  return slot === 'quick' ? say('quickSlot') : `${say('slot')} ${slot}`;
}

/** @param {Slot} slot */
function describe({ savedAt, location }) {
  if (savedAt === null) return say('empty');
  const time = new Date(savedAt * 1000).toLocaleString(preference('language'), { dateStyle: 'medium', timeStyle: 'short' });
  return location ? `${location} · ${time}` : time;
}

/**
 * A slot's name, and what it holds.
 * @param {Slot} slot
 */
export const slotLabel = (slot) =>
  [make('span', {}, nameOf(slot.slot)), ' ', make('span', { className: 'qp-detail' }, describe(slot))];

/** @param {() => void} onImported */
function importButton(onImported) {
  const picker = make('input', { type: 'file', accept: '.sav' });
  picker.onchange = () => {
    if (!picker.files?.length) return;
    importSave(picker.files[0]);
    onImported();
  };
  return button('qp-button', () => picker.click(), say('import'));
}

/**
 * The content of a dialog for choosing a slot.
 * @param {'save' | 'load'} purpose
 * @param {View} view
 * @param {(slot: string | null) => void} onDone null if no slot was chosen
 */
export function slotChooser(purpose, { slots, title }, onDone) {
  const rows = slots.filter(({ slot }) => purpose === 'load' || !slot.startsWith('auto')).map((entry) => {
    const { slot, savedAt } = entry;
    const choose = button('qp-choice', () => onDone(slot), ...slotLabel(entry));
    choose.disabled = purpose === 'load' && savedAt === null;
    const row = make('div', { className: 'qp-row' }, choose);
    if (savedAt !== null) {
      const link = { href: exportUrl(slot), download: `${title} ${slot}.sav`, ariaLabel: `${say('export')}: ${nameOf(slot)}` };
      row.append(make('a', { className: 'qp-tool', ...link }, say('export')));
    }
    return row;
  });
  const buttons = make('div', { className: 'qp-buttons' }, button('qp-button', () => onDone(null), say('cancel')));
  if (purpose === 'load') buttons.prepend(importButton(() => onDone(null)));
  return [make('h2', { className: 'qp-heading' }, say(purpose)), make('div', { className: 'qp-slots' }, ...rows), buttons];
}
