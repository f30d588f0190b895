/** The player's settings. They are cookies because other storage is tied to the port, which changes at each launch. */

const CHOICES = {
  theme: ['auto', 'light', 'dark'],
  sound: ['on', 'off'],
  language: navigator.language.startsWith('ru') ? ['ru', 'en'] : ['en', 'ru'],
};

const YEAR = 365 * 24 * 60 * 60;

/** @typedef {keyof typeof CHOICES} Preference */

/** @type {Map<string, string>} */
const chosen = new Map([...document.cookie.matchAll(/qspc-(\w+)=(\w+)/g)].map(([, name, value]) => [name, value]));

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
  document.cookie = `qspc-${name}=${value}; path=/; max-age=${YEAR}; samesite=strict`;
  preferences.dispatchEvent(new Event('change'));
}
