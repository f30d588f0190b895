/** Keeps the player's settings in cookies, because other storage is tied to the port, which changes at each launch. */

const YEAR = 365 * 24 * 60 * 60;

/** @param {string} name */
export const storedSetting = (name) => document.cookie.match(`qspc-${name}=(\\w+)`)?.[1];

/**
 * @param {string} name
 * @param {string} value
 */
export function storeSetting(name, value) {
  document.cookie = `qspc-${name}=${value}; path=/; max-age=${YEAR}; samesite=strict`;
}
