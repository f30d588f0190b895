/** News that needs no reply. Good news fades; a failure stays until it is closed. */

import { button, make, part } from './dom.js';
import { inLanguage, say } from './strings.js';

const MOST_SHOWN = 3;
const FADES_AFTER_MS = 2500;
/** No failures, and too long to read before they would fade. */
const WORTH_READING = ['savedMeanwhile', 'saveWaits', 'reloadedButForRoom', 'sceneChanged'];

const list = part('notices', HTMLElement);
/**
 * The last failure that was closed. An error in the timer's code comes again at every tick, and is told once.
 * @type {{ text: string, lastSeen: number } | undefined}
 */
let closed;

let faultsShown = '';

// A dialog covers all that is outside it, so the news goes into the one that is open.
const follower = new MutationObserver(() => {
  const holder = [...document.querySelectorAll('body > dialog[open]')].at(-1) ?? document.body;
  if (list.parentElement !== holder) holder.append(list);
});
for (const dialog of document.querySelectorAll('body > dialog')) follower.observe(dialog, { attributeFilter: ['open'], childList: true });

/**
 * Those of the sources that are watched. They stand first, and nothing pushes them out.
 * @param {[string, string][]} faults
 */
export function showFaults(faults) {
  const texts = faults.map(inLanguage);
  if (faultsShown === texts.join('\n')) return;
  faultsShown = texts.join('\n');
  for (const old of list.querySelectorAll('[data-qp-kind=fault]')) old.remove();
  list.prepend(...texts.map((text) => noticeOf('fault', text, true)));
}

/** @param {import('./protocol.js').NoticeView[]} notices */
export function showNotices(notices) {
  // What went wrong in the game before its last edit is old news.
  if (notices.some(({ kind }) => kind.startsWith('reloaded') || kind === 'fault')) {
    for (const old of list.querySelectorAll('[data-qp-kind=gameError], [data-qp-kind=reloadedButForRoom]')) old.remove();
  }
  for (const { kind, detail, words } of notices) {
    if (kind !== 'fault') show(kind, inLanguage(words), detail !== undefined || WORTH_READING.includes(kind));
  }
}

/**
 * The page's own news.
 * @param {{ kind: import('./strings.js').Phrase, detail?: string }} notice
 */
export function showNotice({ kind, detail }) {
  show(kind, detail === undefined ? say(kind) : `${say(kind)}: ${detail}`, detail !== undefined);
}

/**
 * Shows how far a long task has got, until it ends or the player closes it.
 * @param {import('./strings.js').Phrase} kind
 */
export function showProgress(kind) {
  const bar = make('progress', { ariaLabel: say(kind) });
  const end = () => notice.remove();
  const notice = make('div', { className: 'qp-notice' }, make('span', {}, say(kind)), bar, button('qp-tool', end, say('close')));
  list.append(notice);
  return { end, set: (/** @type {number} */ share) => { bar.value = share; } };
}

/**
 * @param {string} kind
 * @param {string} text
 * @param {boolean} stays
 */
function show(kind, text, stays) {
  if (kind === 'saved') for (const waited of WORTH_READING) list.querySelector(`[data-qp-kind=${waited}]`)?.remove();
  if (kind === 'gameError' && closed?.text === text && Date.now() - closed.lastSeen < FADES_AFTER_MS) {
    closed.lastSeen = Date.now();
    return;
  }
  if ([...list.children].some((shown) => shown.firstChild?.textContent === text)) return;
  list.append(noticeOf(kind, text, stays));
  const passing = list.querySelectorAll(':scope > :not([data-qp-kind=fault])');
  if (passing.length > MOST_SHOWN) passing[0].remove();
}

/**
 * @param {string} kind
 * @param {string} text
 * @param {boolean} stays
 */
function noticeOf(kind, text, stays) {
  const notice = make('div', { className: 'qp-notice' }, make('span', {}, text));
  notice.dataset.qpKind = kind;
  if (!stays) {
    setTimeout(() => notice.remove(), FADES_AFTER_MS);
  } else {
    if (!WORTH_READING.includes(kind)) notice.role = 'alert';
    notice.append(button('qp-tool', () => {
      closed = { text, lastSeen: Date.now() };
      notice.remove();
    }, say('close')));
  }
  return notice;
}
