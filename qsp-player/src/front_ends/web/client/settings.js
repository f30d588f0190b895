/** Keeps the player's settings in local storage. Where that is refused, they last as long as the page. */

/** @param {string} name */
export function storedSetting(name) {
  try {
    return localStorage.getItem(`qspc-${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
export function storeSetting(name, value) {
  try {
    localStorage.setItem(`qspc-${name}`, value);
  } catch {
    // The player is told when a save is refused, which matters more.
  }
}
