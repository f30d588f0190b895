/** Plays the sounds that the view lists, and reports each one's end, which is what `isplay` goes by. */

import { send } from './connection.js';
import { locate } from './media.js';
import { readMidi } from './midi.js';
import { preference, preferences } from './preferences.js';
import { perform } from './synthesiser.js';

/** @import { Sound } from './protocol.js' */

/** @type {Map<number, Voice>} */
const voices = new Map();
/**
 * Files that the browser cannot play. A game that loops one asks for it at every tick.
 * @type {Set<string>}
 */
const unplayable = new Set();
/** @type {AudioContext | undefined} */
let context;

/** Browsers play nothing until the page has been touched. A sound that waits for that counts as playing. */
const touched = new Promise((resolve) => {
  for (const gesture of ['click', 'keydown']) {
    document.addEventListener(gesture, () => navigator.userActivation?.hasBeenActive !== false && resolve(undefined), true);
  }
});

class Voice {
  stopper = new AbortController();
  /** @type {(level: number) => void} */
  #setLevel = () => {};

  /** @param {Sound} sound */
  constructor({ id, url, volume }) {
    this.volume = volume;
    this.#play(url)
      .catch(() => this.stopper.signal.aborted || unplayable.add(url))
      .finally(() => send({ soundEnded: id }));
  }

  adjust() {
    this.#setLevel(preference('sound') === 'on' ? Math.min(this.volume, 100) / 100 : 0);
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
    this.#setLevel = (level) => { audio.volume = level; };
    this.adjust();
    return new Promise((resolve, reject) => {
      audio.onended = audio.onpause = resolve;
      audio.onerror = reject;
      this.stopper.signal.onabort = () => audio.pause();
      audio.play().catch(reject);
    });
  }

  /** @param {string} url */
  async #playMidi(url) {
    const tune = readMidi(new Uint8Array(await (await fetch(locate(url))).arrayBuffer()));
    if (!tune.notes.length) throw new Error(`${url} has no notes`);
    if (this.stopper.signal.aborted) return;
    context ??= new AudioContext();
    const output = new GainNode(context);
    const limiter = new DynamicsCompressorNode(context);
    limiter.connect(output).connect(context.destination);
    this.#setLevel = (level) => { output.gain.value = level; };
    this.adjust();
    this.stopper.signal.onabort = () => output.disconnect();
    await perform(tune, limiter, this.stopper.signal);
  }
}

/** @param {Sound[]} sounds */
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
    voice.adjust();
  }
}

preferences.addEventListener('change', () => voices.forEach((voice) => voice.adjust()));
