/** Reads a standard MIDI file as a list of notes, and one of what happens to them meanwhile. It does not touch the page. */

/**
 * @typedef {object} Note
 * @property {number} start seconds
 * @property {number} length seconds
 * @property {number} key 60 is middle C
 * @property {number} loudness 0 to 1
 * @property {number | 'drums'} instrument a General MIDI program, from 0
 * @property {number} channel
 */

/**
 * @typedef {object} Change How a channel sounds from some time on.
 * @property {number} start seconds
 * @property {number} channel
 * @property {number} gain 0 to 1
 * @property {number} pan -1 to 1
 * @property {number} bend cents
 */

/** @typedef {{ notes: Note[], changes: Change[], length: number }} Tune Each list is in order, and the length in seconds. */

/** @typedef {{ tick: number, status: number, data: Uint8Array }} MidiEvent A meta event's status is 0x100 + its type. */

const META = 0x100;
const TEMPO = META + 0x51;
const END_OF_TRACK = META + 0x2f;
const DRUM_CHANNEL = 9;
const CONTROLLERS = {
  data: 6, volume: 7, pan: 10, expression: 11, pedal: 64, otherParameter: [98, 99], parameter: [100, 101], silence: 120, reset: 121, notesOff: 123,
};
const CENTRE = 0x2000;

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
  pan = 64;
  wheel = CENTRE;
  /** Semitones. It is the registered parameter 0. */
  bendRange = 2;
  parameter = [127, 127];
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
    if (controller === CONTROLLERS.pan) this.pan = value;
    if (CONTROLLERS.otherParameter.includes(controller)) this.parameter = [127, 127];
    if (CONTROLLERS.parameter.includes(controller)) this.parameter[controller & 1] = value;
    if (controller === CONTROLLERS.data && !this.parameter.some(Boolean)) this.bendRange = value;
    if (controller === CONTROLLERS.reset) [this.expression, this.wheel, this.parameter] = [127, CENTRE, [127, 127]];
    if (controller === CONTROLLERS.pedal && value >= 64) this.isPedalDown = true;
    else if (controller === CONTROLLERS.pedal || controller === CONTROLLERS.reset) this.liftPedal(time);
    if (controller === CONTROLLERS.silence || controller >= CONTROLLERS.notesOff) this.releaseAll(time);
    if (controller === CONTROLLERS.silence) this.liftPedal(time);
  }

  /** @param {number} time */
  releaseAll(time) {
    for (const key of [...this.held.keys()]) this.release(key, time);
  }

  /** @param {number} time */
  liftPedal(time) {
    this.isPedalDown = false;
    for (const note of this.sustained.splice(0)) note.length = time - note.start;
  }

  /** General MIDI squares each level. */
  get sound() {
    const bend = (100 * this.bendRange * (this.wheel - CENTRE)) / CENTRE;
    return { gain: ((this.volume * this.expression) / 127 ** 2) ** 2, pan: (this.pan - 64) / 64, bend };
  }
}

/**
 * A damaged file gives the notes before the damage, and one that is not MIDI gives none.
 * @param {Uint8Array} bytes
 * @returns {Tune}
 */
export function readMidi(bytes) {
  // An .rmi file has a RIFF header in front.
  const start = String.fromCharCode(...bytes.subarray(0, 256)).indexOf('MThd');
  if (start < 0) return { notes: [], changes: [], length: 0 };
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
  /** @type {Change[]} */
  const changes = [];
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
    if (kind === 0xe) channel.wheel = second * 128 + first;
    if (kind === 0xb || kind === 0xe) changes.push({ start: time, channel: status & 0x0f, ...channel.sound });
    if (kind === 0x9 && second > 0) {
      const instrument = (status & 0x0f) === DRUM_CHANNEL ? 'drums' : channel.program;
      notes.push({ start: time, length: 0, key: first, loudness: (second / 127) ** 2, instrument, channel: status & 0x0f });
      channel.held.set(first, notes[notes.length - 1]);
    }
  }
  for (const channel of channels) channel.control(CONTROLLERS.silence, 0, time);
  return { notes, changes, length: time };
}
