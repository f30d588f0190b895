/** Dresses `msg`, `input` and `menu` in an Aero game's skin. The dialog lies over the stage, and its form is what shows. */

import { framed, stage } from './aero.js';
import { effectOf, enter, leave } from './effects.js';

/** @import { Skin, View } from './protocol.js' */

/**
 * @param {HTMLDialogElement} dialog one that is open
 * @param {Skin} skin
 * @param {{ x: number, y: number } | null} pointer
 */
export function dressDialog(dialog, skin, pointer) {
  const [form, scroller] = [dialog.querySelector('form'), dialog.querySelector('.qp-words, .qp-list')];
  if (!form || !(scroller instanceof HTMLElement)) return;
  const subject = dialog.dataset.qpKind === 'message' ? 'msg' : dialog.dataset.qpKind ?? '';
  dialog.dataset.qpSkin = form.dataset.qpSkin = subject;

  const focused = document.activeElement;
  const frame = framed(scroller, subject === 'menu' ? 'menu-list' : `${subject}-text`);
  scroller.replaceWith(frame);
  frame.prepend(scroller);
  if (subject !== 'menu') scroller.tabIndex = 0;
  if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });

  const [x, y] = ['x', 'y'].map((axis) => skin.numbers[`${subject}-${axis}`] ?? (subject === 'menu' ? -1 : 0));
  if (x < 0 || y < 0) {
    const { left, top, width } = dialog.getBoundingClientRect();
    /** @type {(offset: number | null, room: number) => string} */
    const within = (offset, room) => `${Math.max(0, offset === null ? room / 2 : Math.min(offset * (skin.width / width), room))}px`;
    form.style.left = within(pointer && pointer.x - left, skin.width - form.offsetWidth);
    form.style.top = within(pointer && pointer.y - top, skin.height - form.offsetHeight);
  }
  enter(form, effectOf(skin, subject));
}

/**
 * @param {HTMLDialogElement} dialog one that is about to close
 * @param {View} view
 */
export function undressDialog(dialog, { aero }) {
  const [form, subject] = [dialog.querySelector('form'), dialog.dataset.qpSkin];
  if (aero && form && subject) leave(form, effectOf(aero, subject), stage);
  delete dialog.dataset.qpSkin;
}
