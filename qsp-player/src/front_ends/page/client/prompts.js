/** The dialogs that hold up the game: its own, and the session's questions about saves. */

import { dressDialog, undressDialog } from './aero-dialogs.js';
import { finishLook } from './appearance.js';
import { request, send } from './connection.js';
import { box, button, choiceButton, choiceOf, fill, make, part } from './dom.js';
import { slotChooser, slotLabel } from './saves.js';
import { say } from './strings.js';

/** @import { Choice, PromptView, Reply, View } from './protocol.js' */
/** @import { Phrase } from './strings.js' */

/** What the classic player takes from `input`. */
const LONGEST_INPUT = 511;

const dialog = part('prompt', HTMLDialogElement);
const app = part('app', HTMLElement);

/** @type {View | undefined} */
let shown;
/**
 * Where the pointer was, if it was the last thing used.
 * @type {{ x: number, y: number } | null}
 */
let pointer = null;

/** @param {Reply} answer */
function reply(answer) {
  if (shown) send({ reply: { prompt: shown.promptNumber, reply: answer } });
}

/** A stray key must not throw the autosave away, so dismissing that question continues the game. */
const dismiss = () => reply(shown?.prompt?.kind === 'resume' ? 'confirm' : 'cancel');

/** Ends a `wait`, and answers whether there was one. */
export function skipPause() {
  const isPaused = shown?.prompt?.kind === 'pause';
  if (isPaused) reply('cancel');
  return isPaused;
}

/** @param {View} view */
export function showPrompt(view) {
  const isNew = view.promptNumber !== shown?.promptNumber;
  shown = view;
  if (!isNew) return;
  const { prompt } = view;
  app.toggleAttribute('data-qp-waiting', prompt?.kind === 'pause');
  undressDialog(dialog, view);
  dialog.close();
  dialog.replaceChildren();
  if (!prompt || prompt.kind === 'pause') return;

  const form = make('form', { onsubmit: (event) => event.preventDefault() }, ...content(prompt, view));
  dialog.append(form);
  dialog.dataset.qpKind = prompt.kind;
  dialog.ariaLabel = say(prompt.kind === 'menu' ? 'menu' : 'message');
  dialog.removeAttribute('style');
  const isGames = dialog.classList.toggle('qp-game', ['message', 'input', 'menu'].includes(prompt.kind));
  dialog.showModal();
  finishLook([dialog]);
  const words = dialog.querySelector('.qp-words');
  words?.toggleAttribute('data-qp-has-fixed', [...words.querySelectorAll('*')].some((it) => getComputedStyle(it).position === 'fixed'));
  // The focus has gone to the button at its end.
  dialog.scrollTop = 0;
  if (isGames && view.aero) dressDialog(dialog, view.aero, pointer);
  else if (prompt.kind === 'menu' && pointer) moveTo(pointer);
}

/**
 * @param {PromptView} prompt
 * @param {View} view
 * @returns {Node[]}
 */
function content(prompt, view) {
  /** @param {string | null} slot */
  const replyWithSlot = (slot) => reply(slot ? { slot } : 'cancel');
  switch (prompt.kind) {
    case 'message':
      return [text(fill(box('qp-text'), prompt.html)), buttons('ok')];
    case 'input': {
      const field = make('input', { className: 'qp-field', maxLength: LONGEST_INPUT, autocomplete: 'off', autofocus: true });
      field.setAttribute('aria-labelledby', 'qp-question');
      return [text(fill(box('qp-text'), prompt.html)), field, buttons('ok', 'cancel', () => ({ text: field.value }))];
    }
    case 'menu':
      return [menu(prompt.items)];
    case 'resume':
      return [make('h2', { className: 'qp-heading' }, view.title), text(say('resume')), buttons('continue', 'newGame')];
    case 'loadForeign':
      return [text(say('loadForeign')), buttons('loadAnyway', 'cancel')];
    case 'overwrite': {
      const held = view.slots.filter(({ slot }) => slot === prompt.slot).flatMap(slotLabel);
      const question = make('h2', { className: 'qp-heading' }, say('overwriteQuestion'));
      return [question, text(make('span', {}, ...held)), buttons('overwrite', 'cancel')];
    }
    default:
      return slotChooser(prompt.kind === 'saveWhere' ? 'save' : 'load', view, replyWithSlot);
  }
}

/** @param {Node | string} words */
const text = (words) => Object.assign(box('qp-words', words), { id: 'qp-question' });

/**
 * @param {Phrase} confirm
 * @param {Phrase} [cancel]
 * @param {() => Reply} [answer]
 */
function buttons(confirm, cancel, answer = () => 'confirm') {
  const submit = Object.assign(button('qp-button qp-primary', () => reply(answer()), say(confirm)), { type: 'submit', autofocus: true });
  const others = cancel ? [button('qp-button', () => reply('cancel'), say(cancel))] : [];
  return make('div', { className: 'qp-buttons' }, ...others, submit);
}

/** @param {Choice[]} items */
function menu(items) {
  let number = 0;
  const entries = items.map((item, index) =>
    item.name === '-' ? make('hr') : Object.assign(choiceButton(item, index, number++), { role: 'menuitem' }));
  return make('div', { className: 'qp-list', role: 'menu', ariaLabel: say('menu') }, ...entries);
}

/** @param {{ x: number, y: number }} point */
function moveTo({ x, y }) {
  const left = Math.max(0, Math.min(x, innerWidth - dialog.offsetWidth - 8));
  const top = Math.max(0, Math.min(y, innerHeight - dialog.offsetHeight - 8));
  Object.assign(dialog.style, { margin: '0', left: `${left}px`, top: `${top}px` });
}

dialog.setAttribute('aria-describedby', 'qp-question');

dialog.addEventListener('click', (event) => {
  if (shown?.prompt?.kind !== 'menu') return;
  const item = choiceOf(event);
  if (item !== null) reply({ item });
  else if (event.target === dialog) reply('cancel');
});

dialog.addEventListener('keydown', (event) => {
  if (event.key !== 'Escape') return;
  // The dialog closes when the game says so.
  event.preventDefault();
  if (event.shiftKey) request('stop');
  else dismiss();
});

// The browser has other ways to close a dialog, such as a phone's back button, and the game must not be left waiting.
dialog.addEventListener('cancel', dismiss);

document.addEventListener('keydown', () => { pointer = null; });
document.addEventListener('pointerdown', ({ clientX: x, clientY: y }) => { pointer = { x, y }; });
document.addEventListener('click', ({ target }) => {
  if (target instanceof Element && target.closest('#qp-main')) skipPause();
});
