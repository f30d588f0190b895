/** Answers the questions of the module that the player plays. */

import { make } from './dom.js';
import { arrival, post, takeInputs } from './inbox.js';
import { toJson } from './instance.js';
import { changeFile, claimFolder, listFolder, readFile } from './store.js';
import { say } from './strings.js';

/** @import { Question } from './protocol.js' */
/** @import { Answer } from './questions.js' */
/** @import { StoredFile } from './store.js' */

/** How long code that cannot be suspended runs before the player is asked whether to wait for it. */
const PATIENCE_MS = 5000;
const DONE = new Uint8Array();

/** What the page and the module have left for each other. */
export const exchange = {
  /** @type {Answer} */
  parcel: null,
  /** @type {Uint8Array[]} */
  uploads: [],
  /** @type {string | undefined} */
  failure: undefined,
};

/** When the running code last began to keep the page from drawing, if it has. */
let heldSince = Infinity;

/** Session storage is a tab's own, and outlasts a reload. A page may be refused it. */
const LINE = `qspc-line ${location.pathname}`;

/**
 * @param {string} [slot] replaces it
 * @returns {string | null} the autosave of this tab's line of play
 */
export function ownAutosave(slot) {
  try {
    if (slot !== undefined) sessionStorage.setItem(LINE, slot);
    return sessionStorage.getItem(LINE);
  } catch {
    return null;
  }
}

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export function download(name, bytes) {
  make('a', { href: URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' })), download: name }).click();
}

/**
 * @param {string} path
 * @param {(file: StoredFile) => Answer} use
 * @param {Answer} unreadable for a file that is there, and that the browser cannot read
 */
function withFile(path, use, unreadable) {
  const found = readFile(path);
  /** @param {StoredFile | null | undefined} file */
  const useIfThere = (file) => (file === null ? unreadable : (file && use(file)) ?? null);
  return found instanceof Promise ? found.then(useIfThere) : useIfThere(found);
}

/** Only the browser's own dialog can be shown without abandoning the turn. Where it is forbidden, the code is stopped. */
function hurriedBreath() {
  heldSince = Math.min(heldSince, performance.now());
  if (performance.now() - heldSince > PATIENCE_MS) {
    if (!confirm(say('keepWaiting'))) post({ message: { play: 'stop' } });
    heldSince = Infinity;
  }
  return takeInputs();
}

/**
 * @param {Question} question
 * @param {Uint8Array} data
 * @param {boolean} isHurried
 * @returns {Answer | Promise<Answer>}
 */
export function answer(question, data, isHurried) {
  switch (question.kind) {
    case 'inputs':
      heldSince = Infinity;
      return question.within === 0 ? takeInputs() : arrival(question.within ?? Infinity).then(takeInputs);
    case 'breath':
      return isHurried ? hurriedBreath() : arrival(0).then(takeInputs);
    case 'time':
      return toJson(Date.now());
    case 'entropy':
      return toJson(crypto.getRandomValues(new Uint32Array(1))[0]);
    case 'place':
      return toJson(location.pathname.replace(/index\.html$/, ''));
    case 'parcel':
      return exchange.parcel;
    case 'upload':
      return exchange.uploads.shift() ?? null;
    case 'read':
      return withFile(question.path, ({ bytes }) => bytes, null);
    case 'sizeAndTime':
      return withFile(question.path, ({ bytes, time }) => toJson([bytes.length, time]), toJson([0, 0]));
    case 'entries':
      return toJson(listFolder(question.path));
    case 'write':
      changeFile(question.path, { bytes: data.slice(), time: Math.floor(Date.now() / 1000) });
      return DONE;
    case 'remove':
      changeFile(question.path, undefined);
      return DONE;
    case 'line':
      ownAutosave(question.slot);
      return DONE;
    case 'download':
      download(question.name, data.slice());
      return DONE;
    case 'claim':
      claimFolder(question.path);
      return DONE;
    case 'failure':
      exchange.failure = question.cause;
      return DONE;
    case 'walkthrough':
      return null;
  }
}
