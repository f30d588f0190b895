/**
 * The saves of all games on this host: IndexedDB's database `qspc`, whose store `files` has them by path.
 *
 * A change is made in memory at once, and then written. What the browser refuses stays in memory, to be loaded or
 * exported, and is tried again.
 */

/** @typedef {{ bytes: Uint8Array<ArrayBuffer>, time: number }} StoredFile The time is in seconds since 1970. */

const STORE = 'files';
/** The milliseconds before each try at opening. Browsers are known to fail the first. */
const TRIES = [0, 100, 500];
const RETRY_AFTER_MS = 1000;

/**
 * Null for a file that has not been read yet.
 * @type {Map<string, StoredFile | null>}
 */
const files = new Map();
/** @type {Set<string>} */
const unwritten = new Set();
const otherTabs = new BroadcastChannel('qspc');
/** @type {Promise<IDBDatabase> | undefined} */
let database;
/** @type {Promise<boolean> | undefined} */
let writing;
let isFlushDue = false;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let retry;
let ownFolder = '';
/** Why the storage could not be listed. Nothing is then written, since it might replace what is there. */
let openingFailure = '';

/**
 * Fires `failure` with the cause as its detail, `saved` for a save that is kept, `change` for another tab's save, and
 * `company` for another tab.
 */
export const storeNews = new EventTarget();

/** @type {(type: string, detail?: string) => boolean} */
const tell = (type, detail) => storeNews.dispatchEvent(new CustomEvent(type, { detail }));

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
const result = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

/** @param {unknown} error */
const nameOf = (error) => (error instanceof Error ? error.name : String(error));

/** @param {unknown} error */
const tellFailure = (error) => void tell('failure', nameOf(error));

/**
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => Promise<T>} work
 */
async function transact(mode, work) {
  try {
    if (!database) {
      const opening = indexedDB.open('qspc', 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
      database = result(opening);
    }
    return await work((await database).transaction(STORE, mode).objectStore(STORE));
  } catch (error) {
    // A phone may close the connection of a page in the background.
    database = undefined;
    throw error;
  }
}

export async function openStore() {
  for (const pause of TRIES) {
    if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
    try {
      for (const path of await transact('readonly', (store) => result(store.getAllKeys()))) files.set(String(path), null);
      openingFailure = '';
      return;
    } catch (error) {
      openingFailure = nameOf(error);
    }
  }
  tellFailure(openingFailure);
}

/**
 * Undefined if there is no such file, and null if it cannot be read.
 * @param {string} path
 * @returns {StoredFile | undefined | Promise<StoredFile | null | undefined>}
 */
export function readFile(path) {
  const known = files.get(path);
  if (known !== null) return known;
  const read = () => transact('readonly', (store) => result(store.get(path)));
  return read().catch(read).then((file) => {
    // A change in the meantime is newer than what was read.
    if (files.get(path) === null) {
      if (file) files.set(path, file);
      else files.delete(path);
    }
  }, tellFailure).then(() => files.get(path));
}

/** @param {string} folder */
export function listFolder(folder) {
  const within = [...files.keys()].filter((path) => path.startsWith(`${folder}/`));
  return [...new Set(within.map((path) => `${folder}/${path.slice(folder.length + 1).split('/')[0]}`))];
}

/**
 * @param {string} path
 * @param {StoredFile | undefined} file none removes it
 */
export function changeFile(path, file) {
  if (file) files.set(path, file);
  else files.delete(path);
  unwritten.add(path);
  flushSoon();
}

function flushSoon() {
  if (!isFlushDue) writing = Promise.resolve().then(flush);
  isFlushDue = true;
}

/**
 * One transaction takes a save and its note, or an autosave and the removal of older ones. A save that is refused as too
 * large then holds up no other.
 * @param {string} path
 */
const groupOf = (path) => path.replace(/(\/autosaves)\/[^/]*$|\.[^./]*$/, '$1');

async function flush() {
  isFlushDue = false;
  if (openingFailure) return false;
  const paths = [...unwritten];
  const groups = [...new Set(paths.map(groupOf))].map((group) => paths.filter((path) => groupOf(path) === group));
  return (await Promise.all(groups.map(write))).every(Boolean);
}

/** @param {string[]} paths */
async function write(paths) {
  const changes = paths.map((path) => /** @type {const} */ ([path, files.get(path)]));
  const isWritten = await transact('readwrite', (store) => new Promise((resolve, reject) => {
    const { transaction } = store;
    transaction.oncomplete = () => resolve(true);
    transaction.onabort = () => reject(transaction.error);
    for (const [path, file] of changes) {
      if (file) store.put(file, path);
      else store.delete(path);
    }
    transaction.commit();
  })).catch(tellFailure);
  if (!isWritten) {
    clearTimeout(retry);
    retry = setTimeout(() => unwritten.size && flushSoon(), RETRY_AFTER_MS);
    return false;
  }
  for (const [path, file] of changes) if (files.get(path) === file) unwritten.delete(path);
  otherTabs.postMessage({ changes: changes.map(([path, file]) => [path, Boolean(file)]) });
  if (changes.some(([path]) => isSave(path))) tell('saved');
  return true;
}

/** @param {string} path */
const isSave = (path) => !path.endsWith('.json');

/** Whether the last change has reached the browser's storage. */
export const isStored = async () => await writing ?? true;

export const hasUnwrittenSaves = () => [...unwritten].some(isSave);

/**
 * Asks whether another tab plays the same game.
 * @param {string} folder
 */
export function claimFolder(folder) {
  ownFolder = folder;
  otherTabs.postMessage({ folder, isNew: true });
}

/** @param {MessageEvent<{ changes?: [string, boolean][], folder?: string, isNew?: boolean }>} event */
otherTabs.onmessage = ({ data: { changes = [], folder, isNew } }) => {
  for (const [path, exists] of changes.filter(([changed]) => !unwritten.has(changed))) {
    if (exists) files.set(path, null);
    else files.delete(path);
  }
  if (changes.some(([path]) => path.startsWith(`${ownFolder}/`))) tell('change');
  if (folder !== ownFolder) return;
  tell('company');
  if (isNew) otherTabs.postMessage({ folder });
};
