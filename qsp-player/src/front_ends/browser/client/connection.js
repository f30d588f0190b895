/** The line to the executable. It mends itself, and a message waits until it has been taken. */

/** @import { Listeners, MenuEntry } from './platform.js' */
/** @import { Envelope, Message, Request, View } from './protocol.js' */
/** @import { Phrase } from './strings.js' */

const RETRY_AFTER_MS = 1000;
/** A page that goes when it has been out of sight for longer than this was discarded, not closed. */
const CLOSING_MS = 1000;

const [page] = crypto.getRandomValues(new Uint32Array(1));
let sent = 0;
/** @type {Extract<Envelope, { number: number }>[]} */
let untaken = [];
/** @type {WebSocket | undefined} */
let socket;
let hiddenAt = 0;

/** @param {Envelope} envelope */
function post(envelope) {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(envelope));
}

/** @param {Message} message */
export function send(message) {
  sent += 1;
  const envelope = { page, number: sent, message };
  untaken.push(envelope);
  post(envelope);
}

/** @param {Request} play */
export const request = (play) => send({ play });

/**
 * A failure means that the executable has gone, which the socket reports.
 * @param {Blob} body
 */
export const importSave = (body) => fetch('.player/import', { method: 'POST', body }).catch(() => {});

/** @type {(slot: string, name: string) => Partial<HTMLAnchorElement>} */
export const exportLink = (slot, name) => ({ href: `.player/saves/${slot}`, download: name });

/** @type {() => Phrase[]} */
export const storageAdvice = () => [];

/** @type {MenuEntry[]} */
export const menuEntries = [{ phrase: 'quit', work: () => send('quit') }];

/** @param {Listeners} listeners */
export function listen(listeners) {
  let wasOpen = false;
  socket = new WebSocket(new URL('.player/socket/page', location.href.replace(/^http/, 'ws')));
  socket.onopen = () => {
    wasOpen = true;
    untaken.forEach(post);
    listeners.onOpen();
  };
  socket.onmessage = ({ data }) => {
    /** @type {View | { taken: number }} */
    const news = JSON.parse(data);
    if ('taken' in news) untaken = untaken.filter(({ number }) => number > news.taken);
    else listeners.onView(news);
  };
  socket.onclose = () => {
    if (!wasOpen) listeners.onLost();
    setTimeout(listen, wasOpen ? 0 : RETRY_AFTER_MS, listeners);
  };
}

document.addEventListener('visibilitychange', () => { hiddenAt = Date.now(); });
addEventListener('pagehide', () => post({ closing: !document.hidden || Date.now() - hiddenAt < CLOSING_MS }));
