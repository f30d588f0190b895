/** The bar above the game, and the dialogs that it opens. The game's timer stands still behind them. */

import { menuEntries, request, send } from './connection.js';
import { button, make, part } from './dom.js';
import { choose, cycle, preference, scaleOf } from './preferences.js';
import { slotChooser } from './saves.js';
import { say } from './strings.js';

/** @import { Preference } from './preferences.js' */
/** @import { View } from './protocol.js' */
/** @import { Phrase } from './strings.js' */

/** The others are the session's own questions about saves. */
const GAME_PROMPTS = ['message', 'input', 'menu', 'pause'];

const title = part('title', HTMLElement);
const stop = part('stop', HTMLButtonElement);
const save = part('save', HTMLButtonElement);
const undo = part('undo', HTMLButtonElement);
const panel = part('panel', HTMLDialogElement);

/** @type {View | undefined} */
let shown;
/** Another tab may have asked for the one that a view brings. */
let wantsWalkthrough = false;

export const tellCover = () => send({ cover: panel.open });

/** @param {View} view */
export function showToolbar(view) {
  if (view.title !== shown?.title) document.title = title.textContent = view.title;
  stop.hidden = !view.seemsStuck;
  save.disabled = !view.canSave;
  undo.hidden = view.canUndo === null;
  undo.disabled = !view.canUndo;
  shown = view;
  if (wantsWalkthrough && view.walkthrough !== null) showWalkthrough(view.walkthrough, view.title);
}

export const closePanel = () => panel.close();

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
  if (!shown || (purpose === 'save' && shown.prompt && !GAME_PROMPTS.includes(shown.prompt.kind))) return;
  // The session says why not.
  if (purpose === 'save' && !shown.canSave) return request('quickSave');
  open(purpose, slotChooser(purpose, shown, (slot) => {
    panel.close();
    if (slot) request(purpose === 'save' ? { save: slot } : { load: slot });
  }));
}

function confirmRestart() {
  const restart = button('qp-button qp-primary', closing(() => request('restart')), say('restart'));
  const buttons = make('div', { className: 'qp-buttons' }, button('qp-button', closePanel, say('cancel')), restart);
  open('restart', [make('h2', { className: 'qp-heading' }, say('restartQuestion')), buttons]);
}

function askForWalkthrough() {
  wantsWalkthrough = true;
  send('walkthrough');
}

/**
 * @param {string} text
 * @param {string} name
 */
function showWalkthrough(text, name) {
  wantsWalkthrough = false;
  const field = make('textarea', { className: 'qp-field', value: text, readOnly: true, ariaLabel: say('walkthrough') });
  // Where the browser keeps the clipboard from us, the text is left selected.
  const toClipboard = async () => {
    try {
      await navigator.clipboard.writeText(text);
      copy.textContent = say('copied');
    } catch {
      field.select();
    }
  };
  const copy = button('qp-button qp-primary', toClipboard, say('copy'));
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  const download = make('a', { className: 'qp-button', href, download: `${name}.play` }, say('download'));
  open('walkthrough', [
    make('h2', { className: 'qp-heading' }, say('walkthrough')),
    make('p', { className: 'qp-detail' }, say('aboutWalkthrough')),
    field,
    make('div', { className: 'qp-buttons' }, button('qp-button', closePanel, say('close')), download, copy),
  ]);
  toClipboard();
}

/** @param {'textSize' | 'volume'} name */
function slider(name) {
  const scale = scaleOf(name);
  const value = make('span', { className: 'qp-detail', ariaHidden: 'true' });
  const input = make('input', { type: 'range', max: String(scale.length - 1), value: String(scale.indexOf(preference(name))) });
  const tell = () => { input.ariaValueText = value.textContent = `${preference(name)}%`; };
  input.oninput = () => {
    choose(name, scale[input.valueAsNumber]);
    tell();
  };
  tell();
  return make('label', { className: 'qp-row qp-scale' }, make('span', {}, say(name)), input, value);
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

export function openMenu() {
  const rows = [
    .../** @type {const} */ (['theme', 'sound', 'language']).map(setting),
    button('qp-choice', askForWalkthrough, say('copyWalkthrough')),
    button('qp-choice', confirmRestart, say('restart')),
    ...menuEntries.map(({ phrase, work }) => button('qp-choice', closing(work), say(phrase))),
  ];
  open('menu', [
    make('h2', { className: 'qp-heading' }, say('menu')),
    make('div', { className: 'qp-rows' }, slider('textSize'), slider('volume'), ...rows.map((row) => make('div', { className: 'qp-row' }, row))),
    make('p', { className: 'qp-detail' }, say('keys')),
    make('div', { className: 'qp-buttons' }, button('qp-button', closePanel, say('close'))),
  ]);
}

stop.addEventListener('click', () => request('stop'));
undo.addEventListener('click', () => request('undo'));
save.addEventListener('click', () => chooseSlot('save'));
part('load', HTMLButtonElement).addEventListener('click', () => chooseSlot('load'));
part('more', HTMLButtonElement).addEventListener('click', openMenu);
panel.addEventListener('close', tellCover);
