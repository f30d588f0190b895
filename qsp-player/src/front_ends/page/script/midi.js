/** Reads a standard MIDI file as a list of notes. It does not touch the page. */

/**
 * @typedef {object} Note
 * @property {number} start seconds
 * @property {number} length seconds
 * @property {number} key 60 is middle C
 * @property {number} loudness 0 to 1
 * @property {number | 'drums'} instrument a General MIDI program, from 0
 */

/** @typedef {{ tick: number, status: number, data: Uint8Array }} MidiEvent A meta event's status is 0x100 + its type. */

const META = 0x100;
const TEMPO = META + 0x51;
const END_OF_TRACK = META + 0x2f;
const DRUM_CHANNEL = 9;
const CONTROLLERS = { volume: 7, expression: 11, pedal: 64 };

class Reader {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get isDone() {
    return this.at >= this.bytes.length;
  }

  /** @param {number} length */
  take(length) {
    return this.bytes.subarray(this.at, this.at += length);
  }

  /** @param {number} length in bytes, most significant first */
  number(length) {
    return this.take(length).reduce((sum, byte) => sum * 256 + byte, 0);
  }

  /** Seven bits a byte, for as long as the top bit is set. */
  variableNumber() {
    let sum = 0;
    for (let byte = 0x80, count = 0; byte & 0x80 && count < 4; count++) {
      byte = this.number(1);
      sum = sum * 128 + (byte & 0x7f);
    }
    return sum;
  }

  chunk() {
    return { name: String.fromCharCode(...this.take(4)), body: new Reader(this.take(this.number(4))) };
  }
}

/**
 * @param {Reader} track
 * @returns {Generator<MidiEvent>}
 */
function* eventsOf(track) {
  let tick = 0;
  let runningStatus = 0;
  while (!track.isDone) {
    tick += track.variableNumber();
    const status = track.bytes[track.at] & 0x80 ? track.number(1) : runningStatus;
    if (status >= 0xf0) {
      const kind = status === 0xff ? META + track.number(1) : status;
      yield { tick, status: kind, data: track.take(track.variableNumber()) };
      if (kind === END_OF_TRACK) return;
    } else {
      runningStatus = status;
      yield { tick, status, data: track.take((status & 0xe0) === 0xc0 ? 1 : 2) };
    }
  }
}

/** What is sounding on one of the sixteen channels. */
class Channel {
  program = 0;
  volume = 100;
  expression = 127;
  isPedalDown = false;
  /** @type {Map<number, Note>} */
  held = new Map();
  /** @type {Note[]} */
  sustained = [];

  /**
   * @param {number} key
   * @param {number} time
   */
  release(key, time) {
    const note = this.held.get(key);
    if (!note) return;
    this.held.delete(key);
    note.length = time - note.start;
    if (this.isPedalDown) this.sustained.push(note);
  }

  /**
   * @param {number} controller
   * @param {number} value
   * @param {number} time
   */
  control(controller, value, time) {
    if (controller === CONTROLLERS.volume) this.volume = value;
    if (controller === CONTROLLERS.expression) this.expression = value;
    if (controller !== CONTROLLERS.pedal) return;
    this.isPedalDown = value >= 64;
    if (!this.isPedalDown) for (const note of this.sustained.splice(0)) note.length = time - note.start;
  }
}

/**
 * A damaged file gives the notes before the damage, and one that is not MIDI gives none.
 * @param {Uint8Array} bytes
 * @returns {{ notes: Note[], length: number }} the notes in order of their start, and the length in seconds
 */
export function readMidi(bytes) {
  // An .rmi file has a RIFF header in front.
  const start = String.fromCharCode(...bytes.subarray(0, 256)).indexOf('MThd');
  if (start < 0) return { notes: [], length: 0 };
  const file = new Reader(bytes.subarray(start));
  const header = file.chunk().body;
  header.take(4);
  const division = header.number(2) || 96;
  /** @type {MidiEvent[]} */
  let events = [];
  while (!file.isDone) {
    const { name, body } = file.chunk();
    if (name === 'MTrk') events = events.concat([...eventsOf(body)]);
  }
  return perform(events.sort((one, other) => one.tick - other.tick), division);
}

/**
 * @param {MidiEvent[]} events
 * @param {number} division ticks in a quarter note or, with the top bit set, frames in a second and ticks in a frame
 */
function perform(events, division) {
  const countsFrames = division >= 0x8000;
  let secondsPerTick = countsFrames ? 1 / ((256 - (division >> 8)) * (division & 0xff || 1)) : 0.5 / division;
  let [time, lastTick] = [0, 0];
  const channels = Array.from({ length: 16 }, () => new Channel());
  /** @type {Note[]} */
  const notes = [];
  for (const { tick, status, data } of events) {
    time += (tick - lastTick) * secondsPerTick;
    lastTick = tick;
    if (status === TEMPO && !countsFrames) secondsPerTick = new Reader(data).number(3) / 1e6 / division;
    const channel = channels[status & 0x0f];
    const [first = 0, second = 0] = data.subarray(0, 2).map((byte) => byte & 0x7f);
    const kind = status >> 4;
    if (kind === 0x8 || kind === 0x9) channel.release(first, time);
    if (kind === 0xb) channel.control(first, second, time);
    if (kind === 0xc) channel.program = first;
    if (kind === 0x9 && second > 0) {
      const loudness = (second * channel.volume * channel.expression) / 127 ** 3;
      const instrument = (status & 0x0f) === DRUM_CHANNEL ? 'drums' : channel.program;
      notes.push({ start: time, length: 0, key: first, loudness, instrument });
      channel.held.set(first, notes[notes.length - 1]);
    }
  }
  for (const channel of channels) for (const key of [...channel.held.keys()]) channel.release(key, time);
  return { notes, length: time };
}
