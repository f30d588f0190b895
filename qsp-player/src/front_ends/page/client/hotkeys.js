/** The hotkeys of a game's `game.cfg`: `i`, a chord such as `alt+s`, or a sequence such as `g o enter`. */

import { request } from './connection.js';

/** The time that the next key of a sequence may take. */
const PATIENCE_MS = 1000;
const MODIFIERS = /** @type {const} */ (['alt', 'ctrl', 'meta', 'shift']);

/** @type {Record<string, string | undefined>} */
const NAMES = {
  ' ': 'space', '+': 'plus', arrowleft: 'left', arrowup: 'up', arrowright: 'right', arrowdown: 'down', insert: 'ins', delete: 'del',
  escape: 'esc', return: 'enter', control: 'ctrl', option: 'alt', command: 'meta',
};

/** @type {[string, string][]} */
let hotkeys = [];
/**
 * The last presses, each with the keys that were down.
 * @type {{ event: KeyboardEvent, held: string[] }[]}
 */
let presses = [];
/** @type {Map<string, string[]>} */
const held = new Map();

/** @param {string} key */
const nameOf = (key) => NAMES[key.toLowerCase()] ?? key.toLowerCase();

/**
 * A letter is known by its place too, so that it works in a Russian layout.
 * @param {KeyboardEvent} event
 */
const namesOf = ({ key, code }) => [nameOf(key), ...(/^[a-z]$/i.test(key) ? [] : /(?<=^Key).$/.exec(code) ?? []).map(nameOf)];

/**
 * @param {string} chord
 * @param {typeof presses[number] | undefined} press
 */
function fits(chord, press) {
  if (!press) return false;
  const { event } = press;
  const keys = chord.split(/(?<=.)\+/).map(nameOf);
  const last = keys[keys.length - 1];
  // Shift is part of typing a sign such as `$`.
  const isSign = /^([^\p{L}\d]|plus)$/u.test(last);
  return namesOf(event).includes(last)
    && MODIFIERS.every((name) => event[`${name}Key`] === keys.includes(name) || (name === 'shift' && isSign))
    && keys.every((key) => press.held.includes(key) || MODIFIERS.some((name) => name === key));
}

/** @param {import('./protocol.js').View} view */
export function noteHotkeys(view) {
  // A sequence goes before a key that ends it.
  hotkeys = [...view.hotkeys].sort(([one], [other]) => other.split(/[ +]/).length - one.split(/[ +]/).length);
}

/**
 * Answers whether the key completed one.
 * @param {KeyboardEvent} event
 */
export function pressHotkey(event) {
  if (event.repeat || MODIFIERS.some((name) => name === nameOf(event.key))) return false;
  held.set(event.code, namesOf(event));
  const isLate = event.timeStamp - (presses.at(-1)?.event.timeStamp ?? 0) > PATIENCE_MS;
  presses = [...(isLate ? [] : presses.slice(-15)), { event, held: [...held.values()].flat() }];
  const hotkey = hotkeys.find(([keys]) => keys.trim().split(/ +/).reverse().every((chord, back) => fits(chord, presses.at(-1 - back))));
  if (hotkey) request({ exec: hotkey[1] });
  return Boolean(hotkey);
}

addEventListener('keyup', ({ code }) => held.delete(code));
addEventListener('blur', () => held.clear());
