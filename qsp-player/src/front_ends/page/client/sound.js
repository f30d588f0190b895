/** Plays the sounds that the view lists, and reports each one's end, which is what `isplay` goes by. */

import { send } from './connection.js';
import { locate } from './media.js';
import { preference, preferences } from './preferences.js';
import { playMidi } from './synthesiser.js';

/** @import { SoundView } from './protocol.js' */

/** @type {Map<number, Voice>} */
const voices = new Map();
/**
 * Files that the browser cannot play. A game that loops one asks for it at every tick.
 * @type {Set<string>}
 */
const unplayable = new Set();
/** @type {AudioContext | undefined} */
let context;
/** Apart from the player's own choice, which a game cannot undo. */
let isMutedByGame = false;
/**
 * The game's `audio` and `video` elements, and what each was last set to. The player may since have used its controls.
 * @type {Map<HTMLMediaElement, number>}
 */
const levels = new Map();

const level = () => (preference('sound') === 'on' && !isMutedByGame ? Number(preference('volume')) / 100 : 0);

/** @returns {Promise<unknown>} */
const nextTouch = () => new Promise((resolve) => {
  const waiting = new AbortController();
  waiting.signal.onabort = resolve;
  for (const gesture of ['click', 'keydown']) {
    const check = () => navigator.userActivation?.hasBeenActive !== false && waiting.abort();
    document.addEventListener(gesture, check, { capture: true, signal: waiting.signal });
  }
});

/** Browsers play nothing until the page has been touched. A sound that waits for that counts as playing. */
const touched = nextTouch();

/**
 * Safari refuses a sound that starts outside a click, even after the first. It is then tried again at each one.
 * @param {HTMLMediaElement} media
 * @param {() => boolean} isWanted
 * @returns {Promise<void>}
 */
async function start(media, isWanted) {
  try {
    if (isWanted()) await media.play();
  } catch (error) {
    if (!(error instanceof DOMException && error.name === 'NotAllowedError')) throw error;
    await nextTouch();
    await start(media, isWanted);
  }
}

class Voice {
  stopper = new AbortController();
  /** @type {(share: number) => void} */
  #setLevel = () => {};

  /** @param {SoundView} sound */
  constructor({ id, url, volume }) {
    this.volume = volume;
    this.#play(url)
      .catch(() => this.stopper.signal.aborted || unplayable.add(url))
      .finally(() => send({ soundEnded: id }));
  }

  adjust() {
    this.#setLevel((level() * Math.min(this.volume, 100)) / 100);
  }

  /** @param {string} url */
  async #play(url) {
    await touched;
    if (unplayable.has(url) || this.stopper.signal.aborted) return;
    await (/\.(midi?|rmi)$/.test(url) ? this.#playMidi(url) : this.#playRecording(url));
  }

  /** @param {string} url */
  #playRecording(url) {
    const audio = new Audio(locate(url));
    this.#setLevel = (share) => { Object.assign(audio, { volume: share, muted: !share }); };
    this.adjust();
    return new Promise((resolve, reject) => {
      audio.onended = audio.onpause = resolve;
      audio.onerror = reject;
      this.stopper.signal.onabort = () => resolve(audio.pause());
      start(audio, () => !this.stopper.signal.aborted).catch(reject);
    });
  }

  /** @param {string} url */
  async #playMidi(url) {
    const bytes = new Uint8Array(await (await fetch(locate(url))).arrayBuffer());
    if (this.stopper.signal.aborted) return;
    context ??= new AudioContext();
    if (context.state !== 'running') nextTouch().then(() => context?.resume());
    const output = new GainNode(context);
    const limiter = new DynamicsCompressorNode(context);
    limiter.connect(output).connect(context.destination);
    this.#setLevel = (share) => { output.gain.value = share; };
    this.adjust();
    this.stopper.signal.onabort = () => output.disconnect();
    await playMidi(bytes, limiter, this.stopper.signal);
  }
}

/** @param {SoundView[]} sounds */
export function playSounds(sounds) {
  for (const [id, voice] of voices) {
    if (sounds.some((sound) => sound.id === id)) continue;
    voice.stopper.abort();
    voices.delete(id);
  }
  for (const sound of sounds) {
    const voice = voices.get(sound.id) ?? new Voice(sound);
    voices.set(sound.id, voice);
    voice.volume = sound.volume;
  }
  adjustAll();
}

function adjustAll() {
  voices.forEach((voice) => voice.adjust());
  for (const [element, last] of levels) {
    if (!element.isConnected) levels.delete(element);
    else if (last !== level()) adjustElement(element);
  }
}

/**
 * An iPhone lets a page mute a sound, but not set its volume.
 * @param {HTMLMediaElement} element
 */
function adjustElement(element) {
  Object.assign(element, { volume: level(), muted: !level() || element.hasAttribute('muted') });
  levels.set(element, level());
}

// Each one with a source announces itself before it can play, so the text need not be searched.
document.addEventListener('loadstart', ({ target }) => {
  if (!(target instanceof HTMLMediaElement) || levels.has(target)) return;
  adjustElement(target);
  // A browser that refuses `autoplay` says nothing, and never tries again. A broken file stays silent.
  if (target.autoplay) start(target, () => target.isConnected).catch(() => {});
}, true);

/** @param {(isMuted: boolean) => boolean} decide */
export function muteForGame(decide) {
  isMutedByGame = decide(isMutedByGame);
}

preferences.addEventListener('change', adjustAll);
