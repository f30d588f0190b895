/** News that needs no reply. Good news fades; a failure stays until it is closed. */

import { button, make, part } from './dom.js';
import { inLanguage, say } from './strings.js';

const MOST_SHOWN = 3;
const FADES_AFTER_MS = 2500;

const list = part('notices', HTMLElement);
/**
 * The last failure that was closed. An error in the timer's code comes again at every tick, and is told once.
 * @type {{ text: string, lastSeen: number } | undefined}
 */
let closed;

/** @param {import('./protocol.js').Notice[]} notices */
export function showNotices(notices) {
  // What was wrong with the game before its last edit is old news.
  if (notices.some(({ kind }) => kind === 'reloaded' || kind === 'fault')) {
    for (const old of list.querySelectorAll('[data-kind=fault], [data-kind=gameError]')) old.remove();
  }
  for (const { kind, detail, words } of notices) show(kind, inLanguage(words), detail !== undefined);
}

/**
 * The page's own news.
 * @param {{ kind: import('./strings.js').Phrase, detail?: string }} notice
 */
export function showNotice({ kind, detail }) {
  show(kind, detail === undefined ? say(kind) : `${say(kind)}: ${detail}`, detail !== undefined);
}

/**
 * @param {string} kind
 * @param {string} text
 * @param {boolean} stays
 */
function show(kind, text, stays) {
  if (kind === 'gameError' && closed?.text === text && Date.now() - closed.lastSeen < FADES_AFTER_MS) {
    closed.lastSeen = Date.now();
    return;
  }
  if ([...list.children].some((shown) => shown.firstChild?.textContent === text)) return;

  const notice = make('div', { className: 'qp-notice' }, make('span', {}, text));
  notice.dataset.kind = kind;
  if (!stays) {
    setTimeout(() => notice.remove(), FADES_AFTER_MS);
  } else {
    notice.role = 'alert';
    notice.append(button('qp-tool', () => {
      closed = { text, lastSeen: Date.now() };
      notice.remove();
    }, say('close')));
  }
  list.append(notice);
  if (list.children.length > MOST_SHOWN) list.firstElementChild?.remove();
}
