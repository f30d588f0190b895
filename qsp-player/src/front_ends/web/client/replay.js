/** `qspc.replay`: plays a walkthrough in a copy of the module that knows nothing of the player's game and saves. */

import { hasStack, instantiate, toJson } from './instance.js';

/** @import { Answer } from './questions.js' */

/**
 * @param {Promise<[WebAssembly.Module, Answer]>} loaded the module and the parcel
 * @param {string} walkthrough
 * @param {{ seed?: number, last?: boolean, stepBudget?: number }} [settings]
 */
export async function replay(loaded, walkthrough, settings = {}) {
  const [module, parcel] = await loaded;
  let outcome = 'null';
  /** @type {string | undefined} */
  let failure;
  const exports = await instantiate(module, {
    now: performance.now.bind(performance),
    hasStack,
    isCatchingUp: () => false,
    suspend: async () => {},
    emit: (json) => { outcome = json; },
    ask(read) {
      const question = read();
      if (question.kind === 'failure') failure = question.cause;
      if (question.kind === 'walkthrough') return toJson({ ...settings, walkthrough });
      return question.kind === 'parcel' ? parcel : null;
    },
  });
  try {
    exports.main(0, 0);
    exports.qspc_replay();
  } catch (error) {
    throw failure === undefined ? error : new Error(failure);
  }
  return JSON.parse(outcome);
}
