/** The line to the executable. */

/** @import { Message, Request, View } from './protocol.js' */

/** Each post waits for the one before, so that they arrive in order. */
let posted = Promise.resolve();

/**
 * @param {string} route
 * @param {BodyInit} body
 */
function post(route, body) {
  // A failure means that the executable has gone, which the stream of views reports.
  posted = posted.then(() => fetch(`.player/${route}`, { method: 'POST', body })).then(() => {}, () => {});
}

/** @param {Message} message */
export const send = (message) => post('message', JSON.stringify(message));

/** @param {Request} play */
export const request = (play) => send({ play });

/** @param {Blob} save */
export const importSave = (save) => post('import', save);

/** @param {string} slot */
export const exportUrl = (slot) => `.player/saves/${slot}`;

/**
 * @param {(view: View) => void} onView
 * @param {() => void} onLost the browser keeps trying, so views may follow
 */
export function listen(onView, onLost) {
  const views = new EventSource('.player/views');
  views.onmessage = ({ data }) => onView(JSON.parse(data));
  views.onerror = onLost;
}
