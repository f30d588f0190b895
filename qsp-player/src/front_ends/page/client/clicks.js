/** Drops the second half of a double click, where it would choose something that the player has not yet read. */

/** A phone does not count taps, and a finger does not land twice on one spot. */
const DOUBLE_TAP_MS = 300;
const FINGER_PX = 24;

/**
 * The last click, and its place in a quick run of them.
 * @type {{ target: string, time: number, x: number, y: number, count: number, isAnswered: boolean } | undefined}
 */
let last;
/** Counts the times that the story has been replaced. */
let page = 0;
let visits = 0;
let isTouch = false;

/** @param {import('./protocol.js').View} view */
export function noteView(view) {
  if (view.visits !== visits || view.main.scroll === 'top') page += 1;
  ({ visits } = view);
  if (last) last.isAnswered = true;
}

/** @param {MouseEvent} event */
function filter(event) {
  // A click that a key made has no count.
  if (!event.detail || !(event.target instanceof Element)) return;
  const { timeStamp: time, clientX: x, clientY: y } = event;
  const control = event.target.closest('button, a, area, input') ?? event.target;
  const isGames = Boolean(control.closest('[data-qp-choice], .qp-text, #qp-prompt'));
  const words = control.querySelector('.qp-text')?.textContent ?? (isGames ? control.textContent : control.tagName + control.id);
  const target = JSON.stringify([isGames && page, words, control.getAttribute('data-qp-exec')]);

  const isNear = last && time - last.time < DOUBLE_TAP_MS && Math.hypot(x - last.x, y - last.y) < FINGER_PX;
  const count = isTouch ? 1 + (last && isNear ? last.count : 0) : event.detail;
  // The same choice on the same page is being repeated on purpose, as in a fight. So is any by a third click.
  if (last && count === 2 && (target !== last.target || (isGames && !last.isAnswered))) {
    event.preventDefault();
    event.stopImmediatePropagation();
  }
  last = { target, time, x, y, count, isAnswered: false };
}

export function watchClicks() {
  addEventListener('pointerdown', ({ pointerType }) => { isTouch = pointerType === 'touch'; }, true);
  addEventListener('click', filter, true);
}
