/** The story, the lists, the picture and the input line. */

import { finishLook } from './appearance.js';
import { request } from './connection.js';
import { choiceButton, choiceOf, part, patch } from './dom.js';
import { locate } from './media.js';
import { TextPane } from './text.js';
import { openPicture } from './viewer.js';

/** @import { Choice, Item, View } from './protocol.js' */

const main = part('main', HTMLElement);
const stats = part('stats', HTMLElement);
const actions = part('actions', HTMLElement);
const choicesPane = part('choices', HTMLElement);
const objects = part('objects', HTMLElement);
const objectsPane = part('objects-pane', HTMLElement);
const picture = part('picture', HTMLImageElement);
const picturePane = part('picture-pane', HTMLElement);
const side = part('side', HTMLElement);
const line = part('line', HTMLFormElement);
const lineField = part('line-field', HTMLInputElement);

export const mainText = new TextPane(main, part('main-text', HTMLElement));
export const statsText = new TextPane(stats, part('stats-text', HTMLElement));

/** @type {View | undefined} */
let shown;
/** @type {number | undefined} */
let lineNumber;
/** @type {string[]} */
const entered = [];
let recalled = 0;
/**
 * How far the player has got since entering a line. The game may answer late, and must not then clear the next one.
 * @type {'entered' | 'typing ahead' | undefined}
 */
let sinceEnter;
/**
 * The choice that each button shows, as text.
 * @type {WeakMap<Element, string>}
 */
const choicesShown = new WeakMap();

/**
 * @param {View} view
 * @param {() => void} [arrange] is called once it is known which panes show
 */
export function showPanes(view, arrange) {
  const hadFocus = document.activeElement !== document.body;
  const changed = [
    ...mainText.show(view.main.parts),
    ...view.stats ? statsText.show(view.stats.parts) : [],
    ...showChoices(actions, view.actions ?? [], true),
    ...showChoices(objects, view.objects ?? [], false),
  ];
  // An Aero pane has a picture behind it, which shows even if the pane is empty.
  choicesPane.hidden = !(view.aero ? view.actions : view.actions?.length);
  objectsPane.hidden = !(view.aero ? view.objects : view.objects?.length);
  stats.hidden = !view.stats || (!view.aero && statsText.isBlank);
  picturePane.hidden = !view.picture;
  side.hidden = objectsPane.hidden && stats.hidden && picturePane.hidden;
  line.hidden = !view.line;
  arrange?.();

  if (view.picture && view.picture !== shown?.picture) picture.src = locate(view.picture);
  if (view.line && view.line.number !== lineNumber) {
    if (sinceEnter !== 'typing ahead') lineField.value = view.line.text;
    [lineNumber, sinceEnter] = [view.line.number, undefined];
  }
  finishLook(changed);

  // These lay the page out, so they come when all has been written.
  if (view.main.scroll === 'top' && view.actions?.[0]?.name !== shown?.actions?.[0]?.name) actions.scrollTop = 0;
  if (view.main.scroll) mainText.scroll(view.main.scroll);
  if (view.stats?.scroll) statsText.scroll(view.stats.scroll);
  mainText.reveal();
  statsText.reveal();

  // What had the keyboard is gone, or nothing has had it yet.
  if (!shown || (hadFocus && document.activeElement === document.body)) main.focus({ preventScroll: true });
  shown = view;
}

/**
 * Gives the buttons that have changed.
 * @param {HTMLElement} list
 * @param {Choice[]} choices
 * @param {boolean} hasKeys
 */
function showChoices(list, choices, hasKeys) {
  const buttons = [...list.children];
  for (const extra of buttons.splice(choices.length)) extra.remove();
  const changed = choices.flatMap((choice, index) => {
    const text = JSON.stringify([choice.html, choice.image, choice.pointedHtml]);
    if (choicesShown.get(buttons[index]) === text) return [];
    const wanted = choiceButton(choice, index, hasKeys ? index : undefined);
    if (buttons[index]) patch(buttons[index], wanted);
    choicesShown.set(buttons[index] ??= list.appendChild(wanted), text);
    return [buttons[index]];
  });
  const current = buttons[choices.findIndex(({ selected }) => selected)];
  for (const button of buttons) button.ariaCurrent = button === current ? 'true' : null;
  return changed;
}

/**
 * @param {Choice[] | null | undefined} choices
 * @param {number | null} index
 * @returns {Item | null}
 */
function item(choices, index) {
  return index !== null && choices?.[index] ? { index, name: choices[index].name } : null;
}

/** @param {number | null} index */
export function runAction(index) {
  const act = item(shown?.actions, index);
  if (act) request({ act });
}

export const countActions = () => shown?.actions?.length ?? 0;

/** @param {Event} event */
function hoverAction(event) {
  const hover = item(shown?.actions, choiceOf(event));
  if (hover && !shown?.actions?.[hover.index].selected) request({ hover });
}

actions.addEventListener('pointerover', hoverAction);
actions.addEventListener('focusin', hoverAction);
actions.addEventListener('click', (event) => runAction(choiceOf(event)));

picturePane.onclick = () => openPicture(picture);

objects.addEventListener('click', (event) => {
  const selectObject = item(shown?.objects, choiceOf(event));
  if (selectObject) request({ selectObject });
});

lineField.addEventListener('input', () => {
  sinceEnter &&= 'typing ahead';
  request({ editLine: lineField.value });
});

lineField.addEventListener('blur', () => { sinceEnter = undefined; });

lineField.addEventListener('keydown', (event) => {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!step || !entered.length) return;
  event.preventDefault();
  recalled = Math.max(0, Math.min(entered.length, recalled + step));
  lineField.value = entered[recalled] ?? '';
  request({ editLine: lineField.value });
});

line.addEventListener('submit', (event) => {
  event.preventDefault();
  if (lineField.value && lineField.value !== entered.at(-1)) entered.push(lineField.value);
  recalled = entered.length;
  request({ enterLine: lineField.value });
  // What is typed next takes its place, whether or not the game has cleared it yet.
  lineField.select();
  sinceEnter = 'entered';
});
