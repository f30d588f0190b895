/** The line to a game that runs in this very tab. */

import { answer, download, exchange, ownAutosave } from './answers.js';
import { make, part } from './dom.js';
import { startEngine } from './engine.js';
import { arrival, idleness, post } from './inbox.js';
import { askToKeepSaves, mayNotLast } from './lasting.js';
import { showNotice } from './notices.js';
import { canWorkOffline, keepOffline, prepareOffline } from './offline.js';
import { replay } from './replay.js';
import { compileModule, inflated, readParcel } from './site.js';
import { hasUnwrittenSaves, isStored, openStore, storeNews } from './store.js';
import { say } from './strings.js';

/** @import { Listeners, MenuEntry } from './platform.js' */
/** @import { Message, Request, View } from './protocol.js' */
/** @import { Phrase } from './strings.js' */

const LARGEST_SAVE = 512 << 20;
/** After a turn that has trapped, in case a timer's code traps at once again. */
const REST_MS = 1000;
/** The service worker fetches the page again, which must not hold up the game's first pictures. */
const OFFLINE_AFTER_MS = 3000;

const loading = part('loading', HTMLElement);
/** Autosaves fail again and again, so the player hears of it once, and then only for a save of their own. */
let hasToldOfStorage = false;
let storageFailure = '';

/** @param {Message} message */
export const send = (message) => post({ message });

/** @param {Request} play */
export const request = (play) => send({ play });

/** @param {Blob} body */
export async function importSave(body) {
  try {
    if (body.size > LARGEST_SAVE) throw new Error('the file is too large');
    exchange.uploads.push(new Uint8Array(await body.arrayBuffer()));
    post('import');
  } catch (error) {
    showNotice({ kind: 'loadFailed', detail: causeOf(error) });
  }
}

/** @type {(slot: string, name: string) => Partial<HTMLAnchorElement>} */
export const exportLink = (slot, name) => ({
  href: '#',
  onclick(event) {
    event.preventDefault();
    post({ export: { slot, name } });
  },
});

/** @type {() => Phrase[]} */
export const storageAdvice = () => (mayNotLast() ? ['exportAdvice'] : []);

const showLicences = async () => download('licenses.txt', new Uint8Array(await inflated('licenses')));

/** @type {MenuEntry[]} */
export const menuEntries = [{ phrase: 'licences', work: showLicences }];
if (canWorkOffline) menuEntries.unshift({ phrase: 'keepOffline', work: keepOffline });

/** @param {unknown} error */
function causeOf(error) {
  const cause = exchange.failure ?? (error instanceof Error ? error.message : String(error));
  exchange.failure = undefined;
  return cause;
}

/**
 * The module takes a save for made once it has handed it over. The player is told when the browser has kept it.
 * @param {View} view
 */
function withoutEarlyNews(view) {
  if (view.notices.some(({ kind }) => kind === 'saved')) {
    isStored().then((isKept) => showNotice(isKept ? { kind: 'saved' } : { kind: 'notStored', detail: storageFailure }));
  }
  return { ...view, notices: view.notices.filter(({ kind }) => kind !== 'saved') };
}

/** @param {Listeners} listeners */
async function run({ onView }) {
  const loaded = Promise.all([compileModule(), readParcel()]);
  const started = Promise.all([loaded, openStore()]).then(([[module, parcel]]) => start(module, parcel, onView));
  // The first screen goes before a walkthrough, and before what is only for later.
  const settled = started.then(idleness);
  Object.assign(globalThis, { qspc: { replay: replay.bind(null, settled.then(() => loaded, () => loaded)) } });
  settled.then(() => setTimeout(prepareOffline, OFFLINE_AFTER_MS), () => {});
  const turn = await started;
  post({ begin: ownAutosave() });
  for (;;) {
    try {
      await arrival(await turn() - performance.now());
    } catch (error) {
      showNotice({ kind: 'undone', detail: causeOf(error) });
      await arrival(REST_MS);
      post('refresh');
    }
  }
}

/**
 * Opens the session, and gives the way to play its turns.
 * @param {WebAssembly.Module} module
 * @param {Uint8Array | null} parcel
 * @param {Listeners['onView']} onView
 */
async function start(module, parcel, onView) {
  exchange.parcel = parcel;
  for (const progress of document.querySelectorAll('body > style')) progress.remove();
  /** @param {string} json */
  const show = (json) => {
    loading.remove();
    onView(withoutEarlyNews(JSON.parse(json)));
  };
  // The page's own code does not run on top of the module's.
  const turn = await startEngine(module, { answer, emit: (json) => queueMicrotask(() => show(json)) });
  await turn();
  return turn;
}

/** @param {Listeners} listeners */
export function listen(listeners) {
  run(listeners).catch((error) => {
    loading.replaceChildren(make('p', { role: 'alert' }, `${say('cannotStart')}: ${causeOf(error)}`));
    document.body.append(loading);
  });
}

storeNews.addEventListener('failure', (event) => {
  storageFailure = /** @type {CustomEvent<string>} */ (event).detail;
  if (!hasToldOfStorage) showNotice({ kind: 'notStored', detail: storageFailure });
  hasToldOfStorage = true;
});
storeNews.addEventListener('saved', askToKeepSaves, { once: true });
storeNews.addEventListener('change', () => post('refresh'));
storeNews.addEventListener('company', () => showNotice({ kind: 'otherTab', detail: say('sharedSaves') }));

// On a phone, going out of sight is the last that a page is sure to hear.
document.addEventListener('visibilitychange', () => document.hidden && post('leave'));
addEventListener('pagehide', () => post('leave'));
addEventListener('beforeunload', (event) => {
  post('leave');
  if (storageFailure && hasUnwrittenSaves()) event.preventDefault();
});
