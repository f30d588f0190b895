/** The bar above the game, and the dialogs that it opens. The game's timer stands still behind them. */

import { menuEntries, request, send } from './connection.js';
import { button, make, part } from './dom.js';
import { cycle, preference } from './preferences.js';
import { slotChooser } from './saves.js';
import { say } from './strings.js';

/** @import { Preference } from './preferences.js' */
/** @import { View } from './protocol.js' */
/** @import { Phrase } from './strings.js' */

const title = part('title', HTMLElement);
const stop = part('stop', HTMLButtonElement);
const save = part('save', HTMLButtonElement);
const panel = part('panel', HTMLDialogElement);

/** @type {View | undefined} */
let shown;

export const tellCover = () => send({ cover: panel.open });

/** @param {View} view */
export function showToolbar(view) {
  if (view.title !== shown?.title) document.title = title.textContent = view.title;
  stop.hidden = !view.seemsStuck;
  save.disabled = !view.canSave;
  shown = view;
}

/**
 * @param {Phrase} label
 * @param {Node[]} content
 */
function open(label, content) {
  panel.replaceChildren(make('form', {}, ...content));
  panel.ariaLabel = say(label);
  if (panel.open) {
    panel.querySelector('button')?.focus();
  } else {
    panel.showModal();
    tellCover();
  }
}

/** @param {() => void} work */
const closing = (work) => () => {
  panel.close();
  work();
};

/** @param {'save' | 'load'} purpose */
export function chooseSlot(purpose) {
  if (!shown || (purpose === 'save' && shown.prompt && shown.prompt.kind !== 'pause')) return;
  // The session says why not.
  if (purpose === 'save' && !shown.canSave) return request('quickSave');
  open(purpose, slotChooser(purpose, shown, (slot) => {
    panel.close();
    if (slot) request(purpose === 'save' ? { save: slot } : { load: slot });
  }));
}

function confirmRestart() {
  const restart = button('qp-button qp-primary', closing(() => request('restart')), say('restart'));
  const buttons = make('div', { className: 'qp-buttons' }, button('qp-button', () => panel.close(), say('cancel')), restart);
  open('restart', [make('h2', { className: 'qp-heading' }, say('restartQuestion')), buttons]);
}

/**
 * @param {Preference} name
 * @param {number} position among the menu's buttons
 */
function setting(name, position) {
  const change = () => {
    cycle(name);
    openMenu();
    panel.querySelectorAll('button')[position].focus();
  };
  const value = make('span', { className: 'qp-detail' }, say(/** @type {Phrase} */ (preference(name))));
  return button('qp-choice', change, make('span', {}, say(name)), ' ', value);
}

function openMenu() {
  const rows = [
    .../** @type {const} */ (['theme', 'sound', 'language']).map(setting),
    button('qp-choice', confirmRestart, say('restart')),
    ...menuEntries.map(({ phrase, work }) => button('qp-choice', closing(work), say(phrase))),
  ];
  open('menu', [
    make('h2', { className: 'qp-heading' }, say('menu')),
    make('div', { className: 'qp-rows' }, ...rows.map((row) => make('div', { className: 'qp-row' }, row))),
    make('p', { className: 'qp-detail' }, say('keys')),
    make('div', { className: 'qp-buttons' }, button('qp-button', () => panel.close(), say('close'))),
  ]);
}

stop.addEventListener('click', () => request('stop'));
save.addEventListener('click', () => chooseSlot('save'));
part('load', HTMLButtonElement).addEventListener('click', () => chooseSlot('load'));
part('more', HTMLButtonElement).addEventListener('click', openMenu);
panel.addEventListener('close', tellCover);
