/** The player's settings. */

import { storeSetting, storedSetting } from './settings.js';

const CHOICES = {
  theme: ['auto', 'light', 'dark'],
  sound: ['on', 'off'],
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
 * Moves a setting to its next choice.
 * @param {Preference} name
 */
export function cycle(name) {
  const choices = CHOICES[name];
  const value = choices[(choices.indexOf(preference(name)) + 1) % choices.length];
  chosen.set(name, value);
  storeSetting(name, value);
  preferences.dispatchEvent(new Event('change'));
}
