/** Plays notes with Web Audio: one filtered oscillator a note, and noise for the drums. */

import { readMidi } from './midi.js';

/** @import { Change, Note } from './midi.js' */

/**
 * @typedef {object} Timbre
 * @property {OscillatorType} wave
 * @property {number} brightness the filter's cut-off, in multiples of the note's frequency
 * @property {number} attack seconds
 * @property {number} [decay] seconds in which a struck note falls to a third; a blown or bowed one has none
 */

/** @type {Timbre} */
const STRUCK = { wave: 'sawtooth', brightness: 2.5, attack: 0.005, decay: 0.6 };
/** @type {Timbre} */
const CHIMING = { wave: 'triangle', brightness: 8, attack: 0.003, decay: 0.4 };
/** @type {Timbre} */
const BOWED = { wave: 'sawtooth', brightness: 3, attack: 0.08 };
/** @type {Timbre} */
const REEDY = { wave: 'square', brightness: 3, attack: 0.02 };

/**
 * One for each General MIDI family of eight programs. The last family, sound effects, is left silent.
 * @type {Timbre[]}
 */
const FAMILIES = [
  /* piano */ STRUCK, /* bells */ CHIMING, /* organ */ REEDY, /* guitar */ { ...STRUCK, brightness: 4, decay: 0.45 },
  /* bass */ { ...STRUCK, brightness: 4 }, /* strings */ BOWED, /* ensemble */ { ...BOWED, attack: 0.15 },
  /* brass */ { ...BOWED, brightness: 5, attack: 0.03 }, /* reed */ REEDY,
  /* pipe */ { wave: 'triangle', brightness: 4, attack: 0.04 }, /* lead */ { ...REEDY, brightness: 6 },
  /* pad */ { ...BOWED, brightness: 2, attack: 0.3 }, /* effects */ CHIMING, /* ethnic */ STRUCK, /* percussive */ CHIMING,
];

const BASS_DRUMS_AND_TOMS = [35, 36, 41, 43, 45, 47, 48, 50];
const CYMBALS = [46, 49, 51, 52, 55, 57, 59];
const SNARES = [37, 38, 39, 40];

const NOTE_GAIN = 0.33;
/** That of a channel whose volume has not been set. */
const USUAL_GAIN = 0.62;
const RELEASE = 0.06;
/** Longer than the second to which a hidden tab's timers are slowed. */
const LOOKAHEAD = 1.5;
/** Bounds the work for one look ahead, whatever the file holds. */
const MOST_AT_ONCE = 400;

/** @type {AudioBuffer | undefined} */
let noise;

/**
 * @param {BaseAudioContext} context
 * @param {Note} note
 * @returns {{ source: OscillatorNode | AudioBufferSourceNode, filter: BiquadFilterOptions, attack: number, decay?: number } | null}
 */
function voice(context, { key, instrument }) {
  const frequency = Math.min(440 * 2 ** ((key - 69) / 12), context.sampleRate / 2);
  if (instrument !== 'drums') {
    const timbre = FAMILIES[instrument >> 3];
    if (!timbre) return null;
    const filter = { frequency: Math.min(frequency * timbre.brightness, context.sampleRate / 2) };
    return { ...timbre, source: new OscillatorNode(context, { type: timbre.wave, frequency }), filter };
  }
  if (BASS_DRUMS_AND_TOMS.includes(key)) {
    return { source: new OscillatorNode(context, { frequency }), filter: {}, attack: 0.002, decay: 0.09 };
  }
  if (!noise) {
    noise = new AudioBuffer({ length: context.sampleRate, sampleRate: context.sampleRate });
    noise.copyToChannel(Float32Array.from({ length: noise.length }, () => Math.random() - 0.5), 0);
  }
  return {
    source: new AudioBufferSourceNode(context, { buffer: noise, loop: true }),
    filter: { type: 'highpass', frequency: SNARES.includes(key) ? 900 : 6000 },
    attack: 0.001,
    decay: CYMBALS.includes(key) ? 0.2 : 0.04,
  };
}

/** The sixteen channels, each with its own volume, place and pitch wheel. */
export class Orchestra {
  /** @param {AudioNode} output */
  constructor(output) {
    const { context } = output;
    this.channels = Array.from({ length: 16 }, () => {
      const [volume, place] = [new GainNode(context, { gain: USUAL_GAIN }), new StereoPannerNode(context)];
      const wheel = new ConstantSourceNode(context, { offset: 0 });
      volume.connect(place).connect(output);
      return { volume, place, wheel, isBent: false };
    });
  }

  /**
   * @param {Change} change
   * @param {number} start on the context's clock
   */
  change({ channel, gain, pan, bend }, start) {
    const own = this.channels[channel];
    own.volume.gain.setValueAtTime(gain, start);
    own.place.pan.setValueAtTime(pan, start);
    own.wheel.offset.setValueAtTime(bend, start);
    if (bend && !own.isBent) own.wheel.start();
    own.isBent ||= bend !== 0;
  }

  /**
   * @param {Note} note
   * @param {number} start on the context's clock
   */
  play(note, start) {
    const { volume, wheel } = this.channels[note.channel];
    const { context } = volume;
    const sound = voice(context, note);
    if (!sound) return;
    const { source, filter, attack, decay } = sound;
    const end = start + (note.instrument === 'drums' ? 4 * (decay ?? 0) : Math.max(note.length, attack));
    const envelope = new GainNode(context, { gain: 0 });
    envelope.gain.setValueAtTime(0, start).linearRampToValueAtTime(note.loudness * NOTE_GAIN, start + attack);
    if (decay) envelope.gain.setTargetAtTime(0, start + attack, decay);
    envelope.gain.setTargetAtTime(0, end, RELEASE);
    source.connect(new BiquadFilterNode(context, filter)).connect(envelope).connect(volume);
    wheel.connect(source.detune);
    source.onended = () => {
      envelope.disconnect();
      wheel.disconnect(source.detune);
    };
    source.start(start);
    source.stop(end + 6 * RELEASE);
  }

  dismiss() {
    for (const { wheel, isBent } of this.channels) if (isBent) wheel.stop();
  }
}

/**
 * Plays a MIDI file, scheduling it a little ahead of the clock.
 * @param {Uint8Array} bytes
 * @param {AudioNode} output
 * @param {AbortSignal} stopped
 * @returns {Promise<void>} when it has ended or been stopped
 */
export async function playMidi(bytes, output, stopped) {
  const { notes, changes, length } = readMidi(bytes);
  if (!notes.length) throw new Error('the file has no notes');
  const orchestra = new Orchestra(output);
  const origin = output.context.currentTime + 0.05;
  let [note, change] = [0, 0];
  for (let now = 0; now < length && !stopped.aborted; now = output.context.currentTime - origin) {
    for (let budget = 4 * MOST_AT_ONCE; changes[change]?.start < now + LOOKAHEAD && budget-- > 0; change++) {
      orchestra.change(changes[change], origin + changes[change].start);
    }
    for (let budget = MOST_AT_ONCE; notes[note]?.start < now + LOOKAHEAD; note++) {
      if (notes[note].start >= now && budget-- > 0) orchestra.play(notes[note], origin + notes[note].start);
    }
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  orchestra.dismiss();
}
