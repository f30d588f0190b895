/** The player's settings. */

import { storeSetting, storedSetting } from './settings.js';

/** The first is the default. */
const CHOICES = {
  theme: ['auto', 'light', 'dark'],
  sound: ['on', 'off'],
  textSize: ['100', '80', '90', '115', '130', '150', '175', '200'],
  volume: Array.from({ length: 21 }, (_, step) => String(100 - 5 * step)),
  language: navigator.language.startsWith('ru') ? ['ru', 'en'] : ['en', 'ru'],
};

/** @typedef {keyof typeof CHOICES} Preference */

const chosen = new Map(Object.keys(CHOICES).map((name) => [name, storedSetting(name)]));

/** Fires `change`. */
export const preferences = new EventTarget();

/** @param {Preference} name */
export function preference(name) {
  return CHOICES[name].find((choice) => choice === chosen.get(name)) ?? CHOICES[name][0];
}

/**
 * The choices of a setting that is a number, from the least.
 * @param {Preference} name
 */
export const scaleOf = (name) => [...CHOICES[name]].sort((one, other) => Number(one) - Number(other));

/**
 * A flag's choice, which lasts until the player makes another.
 * @param {string} language
 */
export function speak(language) {
  chosen.set('language', language);
  preferences.dispatchEvent(new Event('change'));
}

/**
 * Moves a setting to its next choice.
 * @param {Preference} name
 */
export function cycle(name) {
  const choices = CHOICES[name];
  choose(name, choices[(choices.indexOf(preference(name)) + 1) % choices.length]);
}

/**
 * @param {Preference} name
 * @param {string} value
 */
export function choose(name, value) {
  chosen.set(name, value);
  storeSetting(name, value);
  preferences.dispatchEvent(new Event('change'));
}
