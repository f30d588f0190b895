/** Links in the game's HTML, which the sanitiser has turned into `data-qp-` attributes. */

import { request } from './connection.js';
import { runAction } from './panes.js';

/** @param {MouseEvent} event */
function follow(event) {
  const link = event.target instanceof Element && event.target.closest('.qp-text :is(a, area)[href]');
  if (!(link instanceof HTMLElement)) return;
  event.preventDefault();
  // Within an action, an object or a menu item, the click is that item's.
  if (event.type !== 'click' || link.closest('[data-qp-choice]')) return;

  const { qpExec: exec, qpAction: action, qpAnchor: anchor, qpWeb: web } = link.dataset;
  if (exec !== undefined) request({ exec });
  if (action !== undefined) runAction(Number(action));
  if (web !== undefined) window.open(web, '_blank', 'noopener,noreferrer');
  if (anchor !== undefined) {
    const name = CSS.escape(anchor);
    link.closest('.qp-text:not(.qp-text *)')?.querySelector(`[name="${name}"], [id="${name}"]`)?.scrollIntoView();
  }
}

export function watchLinks() {
  document.addEventListener('click', follow);
  document.addEventListener('auxclick', follow);
  // The status bar cannot show where a link leads, so a tooltip does.
  document.addEventListener('pointerover', ({ target }) => {
    const link = target instanceof Element && target.closest('[data-qp-web]');
    if (link instanceof HTMLElement) link.title = link.dataset.qpWeb ?? '';
  });
}
