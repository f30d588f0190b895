/** The executable serves the game's files at their own paths, in any letter case. */

/**
 * The address of a game's file.
 * @param {string} url from the game's folder
 */
export const locate = (url) => url;

/**
 * Points the game's HTML at its files.
 * @type {(html: Element) => void}
 */
export const locateWithin = () => {};
