/** Drops the second half of a double click, where it would choose something that the player has not yet read. */

/** A phone does not count taps, and a finger does not land twice on one spot. */
const DOUBLE_TAP_MS = 300;
const FINGER_PX = 24;

/**
 * The last click that counted.
 * @type {{ target: string, time: number, x: number, y: number, isAnswered: boolean } | undefined}
 */
let last;
let room = '';
let isTouch = false;

/** @param {import('./protocol.js').View} view */
export function noteView(view) {
  room = view.location;
  if (last) last.isAnswered = true;
}

/** @param {MouseEvent} event */
function filter(event) {
  // A click that a key made has no count.
  if (!event.detail || !(event.target instanceof Element)) return;
  const { timeStamp: time, clientX: x, clientY: y } = event;
  const control = event.target.closest('button, a, area, input') ?? event.target;
  const isGames = Boolean(control.closest('[data-choice], .qp-text, #qp-prompt'));
  const words = control.querySelector('.qp-text')?.textContent ?? (isGames ? control.textContent : control.tagName + control.id);
  const target = JSON.stringify([isGames && room, words, control.getAttribute('data-exec')]);

  const isSecond = last && (isTouch ? time - last.time < DOUBLE_TAP_MS && Math.hypot(x - last.x, y - last.y) < FINGER_PX : event.detail > 1);
  // The same choice in the same room is being repeated on purpose, as in a fight.
  if (last && isSecond && (target !== last.target || (isGames && !last.isAnswered))) {
    event.preventDefault();
    event.stopImmediatePropagation();
    last = undefined;
  } else {
    last = { target, time, x, y, isAnswered: false };
  }
}

export function watchClicks() {
  addEventListener('pointerdown', ({ pointerType }) => { isTouch = pointerType === 'touch'; }, true);
  addEventListener('click', filter, true);
}
