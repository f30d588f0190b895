/** Lets the player resize, fold and enlarge the panes, and remembers that for each game. */

import { part } from './dom.js';
import { storeSetting, storedSetting } from './settings.js';

/** In percent of the room that all the panes have. */
const SIZES = { least: 8, most: 80, step: 4 };

const panes = part('panes', HTMLElement);
const side = part('side', HTMLElement);
const enlarge = part('enlarge', HTMLButtonElement);
const sideEdge = part('side-edge', HTMLElement);
const actionsEdge = part('actions-edge', HTMLElement);
/** As in `panes.css`: the side is on top. */
const isNarrow = matchMedia('(max-width: 44rem)');

const FOLDS = Object.entries({ picture: 'picture-pane', stats: 'stats', objects: 'objects-pane' })
  .map(([name, pane]) => ({ name, tab: part(`${name}-tab`, HTMLElement), pane: part(pane, HTMLElement) }));

/**
 * A size by the name of its property, or 1 by the name of a pane that is folded.
 * @type {Map<string, number>}
 */
const layout = new Map();
let key = '';

/** @param {HTMLElement} edge */
function sizeAt(edge) {
  const [whole, own] = [panes.getBoundingClientRect(), (edge.parentElement ?? edge).getBoundingClientRect()];
  /** @type {(name: string, length: number, all: number, reach: (event: PointerEvent) => number, grows: string) => Size} */
  const size = (name, length, all, reach, grows) =>
    ({ name, now: (100 * length) / all || 0, at: (event) => (100 * reach(event)) / all, grows });
  if (edge === actionsEdge) return size('below', own.height, whole.height, ({ y }) => own.bottom - y, 'ArrowUp');
  if (isNarrow.matches) return size('above', own.height, whole.height, ({ y }) => y - own.top, 'ArrowDown');
  return size('beside', own.width, whole.width, ({ x }) => own.right - x, 'ArrowLeft');
}

/** @typedef {{ name: string, now: number, at: (event: PointerEvent) => number, grows: string }} Size */

function apply() {
  for (const name of ['beside', 'above', 'below']) panes.style.setProperty(`--qp-${name}`, layout.get(name)?.toString() ?? null);
  for (const { name, tab, pane } of FOLDS) {
    tab.hidden = pane.hidden;
    tab.ariaExpanded = String(!pane.toggleAttribute('data-qp-folded', layout.has(name)));
  }
  const isFolded = side.toggleAttribute('data-qp-folded', FOLDS.every(({ name, pane }) => pane.hidden || layout.has(name)));
  if (isFolded || side.hidden) enlarge.ariaPressed = 'false';
  panes.toggleAttribute('data-qp-enlarged', enlarge.ariaPressed === 'true');
  sideEdge.ariaOrientation = isNarrow.matches ? 'horizontal' : 'vertical';
}

// Sizes are read when the browser has laid the page out anyway.
const sizes = new ResizeObserver(() => {
  for (const edge of [sideEdge, actionsEdge]) edge.ariaValueNow = String(Math.round(sizeAt(edge).now));
});
for (const box of [panes, side, actionsEdge.parentElement ?? panes]) sizes.observe(box);

/**
 * @param {string} name
 * @param {number} [value] none puts it back as it was at first
 */
function change(name, value) {
  if (value === undefined) layout.delete(name);
  else layout.set(name, value);
  storeSetting(key, [...layout].map((entry) => entry.join('')).join('_'));
  apply();
}

/** @type {(name: string, percent: number) => void} */
const resize = (name, percent) => change(name, Math.round(Math.max(SIZES.least, Math.min(SIZES.most, percent))));

/**
 * Call it when it is known which panes show.
 * @param {import('./protocol.js').View} view
 */
export function showLayout({ title, picture }) {
  if (!key) {
    key = `layout${[...title].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) >>> 0, 0)}`;
    for (const [, name, value] of storedSetting(key)?.matchAll(/([a-z]+)(\d+)/g) ?? []) layout.set(name, Number(value));
  }
  // The side stays wide, so that the story does not move as pictures come and go.
  if (picture) side.dataset.qpPictures = '';
  apply();
}

for (const { name, tab } of FOLDS) tab.onclick = () => change(name, layout.has(name) ? undefined : 1);

enlarge.onclick = () => {
  enlarge.ariaPressed = String(enlarge.ariaPressed !== 'true');
  apply();
};

for (const edge of [sideEdge, actionsEdge]) {
  edge.onpointerdown = ({ pointerId }) => edge.setPointerCapture(pointerId);
  edge.onpointermove = (event) => edge.hasPointerCapture(event.pointerId) && resize(sizeAt(edge).name, sizeAt(edge).at(event));
  edge.ondblclick = () => change(sizeAt(edge).name);
  edge.onkeydown = (event) => {
    const { name, now, grows } = sizeAt(edge);
    if (event.key.startsWith('Arrow')) resize(name, now + (event.key === grows ? SIZES.step : -SIZES.step));
  };
}

isNarrow.addEventListener('change', apply);
