/** Shows a picture whole: fitted to the screen, or at a click at its full size. */

import { button, make, part } from './dom.js';
import { say } from './strings.js';

const viewer = part('viewer', HTMLDialogElement);

/** @param {HTMLImageElement} picture */
export function openPicture({ src, alt }) {
  const whole = button('qp-whole', () => { whole.ariaPressed = String(whole.ariaPressed !== 'true'); }, make('img', { src, alt }));
  Object.assign(whole, { ariaLabel: say('fullSize'), ariaPressed: 'false' });
  const close = Object.assign(button('qp-button qp-primary', () => viewer.close(), say('close')), { autofocus: true });
  viewer.replaceChildren(whole, close);
  viewer.showModal();
}

/**
 * A picture in the game's text that has been shrunk to fit, and that a click does nothing else to.
 * @param {Event} event
 */
function shrunk({ target }) {
  const isFree = target instanceof HTMLImageElement && target.matches('.qp-text img:not([usemap], a[href] *, button *, [data-qp-aero] *)');
  return isFree && target.width > 100 && target.naturalWidth > target.width ? target : null;
}

document.addEventListener('pointerover', (event) => { document.body.style.cursor = shrunk(event) ? 'zoom-in' : ''; });
document.addEventListener('click', (event) => {
  const picture = shrunk(event);
  if (picture) openPicture(picture);
});
