/** The list of save slots. */

import { exportLink, importSave, send, storageAdvice } from './connection.js';
import { button, make } from './dom.js';
import { preference } from './preferences.js';
import { say } from './strings.js';

/** @import { SlotView, View } from './protocol.js' */

/** @param {string} slot */
function nameOf(slot) {
  if (slot === 'auto') return say('autoSlot');
  if (slot.startsWith('auto')) return say('earlierSlot');
  return slot === 'quick' ? say('quickSlot') : `${say('slot')} ${slot}`;
}

/** @param {SlotView} slot */
function describe({ savedAt, location }) {
  if (savedAt === null) return say('empty');
  const time = new Date(savedAt * 1000).toLocaleString(preference('language'), { dateStyle: 'medium', timeStyle: 'short' });
  return location ? `${location} · ${time}` : time;
}

/**
 * A slot's name, and what it holds.
 * @param {SlotView} slot
 */
export function slotLabel(slot) {
  const name = slot.game === undefined ? nameOf(slot.slot) : `${slot.game} · ${nameOf(slot.slot)}`;
  return [make('span', {}, name), ' ', make('span', { className: 'qp-detail' }, describe(slot))];
}

/**
 * Takes the saves that no game claims, once they have been asked for.
 * @type {((slots: SlotView[]) => void) | undefined}
 */
let takeOtherSaves;

/** @param {View} view */
export function noteOtherSaves({ otherSaves }) {
  if (otherSaves) takeOtherSaves?.(otherSaves);
}

/** @param {(slot: SlotView) => HTMLElement} rowOf */
function otherSavesButton(rowOf) {
  const ask = () => {
    takeOtherSaves = (slots) => {
      const rows = slots.length ? slots.map(rowOf) : [make('p', { className: 'qp-detail', tabIndex: -1 }, say('noOtherSaves'))];
      row.replaceWith(...rows);
      (rows[0].querySelector('button') ?? rows[0]).focus();
    };
    send('otherSaves');
  };
  const row = make('div', { className: 'qp-row' }, button('qp-choice', ask, say('otherSaves')));
  return row;
}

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
  /** @param {SlotView} entry */
  const rowOf = (entry) => {
    const { slot, address, savedAt, game = title } = entry;
    const choose = button('qp-choice', () => onDone(address), ...slotLabel(entry));
    choose.disabled = purpose === 'load' && savedAt === null;
    const row = make('div', { className: 'qp-row' }, choose);
    if (savedAt !== null) {
      const link = { ...exportLink(address, `${game} ${slot}.sav`), ariaLabel: `${say('export')}: ${nameOf(slot)}` };
      row.append(make('a', { className: 'qp-tool', ...link }, say('export')));
    }
    return row;
  };
  const rows = slots.filter(({ slot }) => purpose === 'load' || !slot.startsWith('auto')).map(rowOf);
  if (purpose === 'load') rows.push(otherSavesButton(rowOf));
  const advice = storageAdvice().map((phrase) => make('p', { className: 'qp-detail' }, say(phrase)));
  const buttons = make('div', { className: 'qp-buttons' }, button('qp-button', () => onDone(null), say('cancel')));
  if (purpose === 'load') buttons.prepend(importButton(() => onDone(null)));
  return [make('h2', { className: 'qp-heading' }, say(purpose)), make('div', { className: 'qp-slots' }, ...rows), ...advice, buttons];
}
