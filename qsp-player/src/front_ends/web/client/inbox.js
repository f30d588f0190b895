/** What the player has done, until the module takes it. */

import { toJson } from './instance.js';

/** @import { Input } from './protocol.js' */

/** `setTimeout` takes a longer time for none. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;
const IDLE_WITHIN_MS = 1000;
/** Safari cannot say when it is idle, but has usually painted by then. */
const PAINTED_WITHIN_MS = 50;

/** @type {Input[]} */
const inputs = [];
let wake = () => {};

/** @param {Input} input */
export function post(input) {
  inputs.push(input);
  wake();
}

export const takeInputs = () => toJson(inputs.splice(0).map((input) => JSON.stringify(input)));

/**
 * Resolves when there is input, or after this many milliseconds.
 * @param {number} limit
 * @returns {Promise<void>}
 */
export const arrival = (limit) => new Promise((resolve) => {
  const timer = setTimeout(resolve, Math.min(Math.max(0, Math.ceil(limit)), LONGEST_TIMEOUT));
  wake = () => {
    clearTimeout(timer);
    resolve();
  };
  if (inputs.length) wake();
});

/**
 * Resolves when the page has been painted and has nothing else to do.
 * @returns {Promise<unknown>}
 */
export const idleness = () => new Promise((resolve) => {
  if (typeof requestIdleCallback === 'function') requestIdleCallback(resolve, { timeout: IDLE_WITHIN_MS });
  else setTimeout(resolve, PAINTED_WITHIN_MS);
});
