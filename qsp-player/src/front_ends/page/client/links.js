/** Links in the game's HTML, which the sanitiser has turned into `data-` attributes. */

import { request } from './connection.js';
import { runAction } from './panes.js';

/** @param {MouseEvent} event */
function follow(event) {
  const link = event.target instanceof Element && event.target.closest('.qp-text :is(a, area)[href]');
  if (!(link instanceof HTMLElement)) return;
  event.preventDefault();
  // Within an action, an object or a menu item, the click is that item's.
  if (event.type !== 'click' || link.closest('[data-choice]')) return;

  const { exec, action, anchor, web } = link.dataset;
  if (exec !== undefined) request({ exec });
  if (action !== undefined) runAction(Number(action));
  if (web !== undefined) window.open(web, '_blank', 'noopener,noreferrer');
  if (anchor !== undefined) {
    const name = CSS.escape(anchor);
    link.closest('main, section, dialog')?.querySelector(`[name="${name}"], [id="${name}"]`)?.scrollIntoView();
  }
}

export function watchLinks() {
  document.addEventListener('click', follow);
  document.addEventListener('auxclick', follow);
  // The status bar cannot show where a link leads, so a tooltip does.
  document.addEventListener('pointerover', ({ target }) => {
    const link = target instanceof Element && target.closest('[data-web]');
    if (link instanceof HTMLElement) link.title = link.dataset.web ?? '';
  });
}
