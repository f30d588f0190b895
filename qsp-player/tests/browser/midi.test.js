import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readMidi } from '../../src/front_ends/page/client/midi.js';

/**
 * A file with 100 ticks to the quarter note.
 * @param {number[][]} tracks
 */
function file(...tracks) {
  const chunks = tracks.flatMap((track) => [...Buffer.from('MTrk'), 0, 0, 0, track.length, ...track]);
  return Uint8Array.from([...Buffer.from('MThd'), 0, 0, 0, 6, 0, 1, 0, tracks.length, 0, 100, ...chunks]);
}

/** @param {Uint8Array} bytes */
const played = (bytes) => readMidi(bytes).notes.map(({ start, length, key, instrument }) => [start, length, key, instrument]);

test('tracks play together, and a tempo change moves them all', () => {
  const oneSecondBeats = [100, 0xff, 0x51, 3, 0x0f, 0x42, 0x40];
  const withRunningStatus = [0, 0xc0, 40, 0, 0x90, 60, 90, 100, 60, 0, 0, 62, 90, 0x81, 0x48, 0x80, 62, 0];
  const drum = [50, 0x99, 36, 90, 50, 0x89, 36, 0];
  assert.deepEqual(played(file(oneSecondBeats, withRunningStatus, drum)), [
    [0, 0.5, 60, 40], [0.25, 0.25, 36, 'drums'], [0.5, 2, 62, 40],
  ]);
});

test('the pedal holds a note', () => {
  assert.deepEqual(played(file([0, 0xb0, 64, 127, 0, 0x90, 60, 90, 10, 60, 0, 90, 0xb0, 64, 0])), [[0, 0.5, 60, 0]]);
});

test('a damaged file gives the notes before the damage', () => {
  const whole = file([0, 0x90, 60, 90, 100, 60, 0, 0, 62, 90, 100, 62, 0]);
  const counts = Array.from(whole, (_, length) => played(whole.subarray(0, length)).length);
  assert.deepEqual([...new Set(counts)], [0, 1, 2]);
});

test('the wheel bends by its range, and volume and pan change within a note', () => {
  const range = [0, 0xb1, 101, 0, 0, 100, 0, 0, 6, 12];
  const { notes, changes } = readMidi(file([...range, 0, 0x91, 60, 127, 100, 0xe1, 0, 0x60, 100, 0xb1, 7, 127, 0, 10, 0]));
  assert.deepEqual(changes.at(-1), { start: 1, channel: 1, gain: 1, pan: -1, bend: 600 });
  assert.deepEqual([notes[0].channel, notes[0].loudness], [1, 1]);
});

test('"all notes off" ends a note, and the end of the tune one that the pedal holds', () => {
  const held = [0, 0xb1, 64, 127, 0, 0x91, 62, 90, 10, 62, 0];
  assert.deepEqual(played(file([0, 0x90, 60, 90, 100, 0xb0, 123, 0, 100, 0xff, 0x2f, 0], held)), [[0, 0.5, 60, 0], [0, 1, 62, 0]]);
});
