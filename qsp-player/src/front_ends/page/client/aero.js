/** An Aero game's stage. It has the usual panes, each in a frame that `aero.css` places by the game's variables. */

import { cssUrl } from './appearance.js';
import { cssColour } from './colours.js';
import { box, button, fill, make, part } from './dom.js';
import { effectOf, enter, leave } from './effects.js';
import { locate } from './media.js';
import { say } from './strings.js';

/** @import { Skin, View } from './protocol.js' */

/** In the screen's pixels. */
const LEAST_TEXT_SIZE = 13;
/** A small letter's height, as a share of the font's size. */
const USUAL_X_HEIGHT = 0.52;

const root = document.documentElement;
const panes = part('panes', HTMLElement);
const main = part('main', HTMLElement);
const choices = part('choices', HTMLElement);
const actions = part('actions', HTMLElement);
const picture = part('picture-pane', HTMLElement);
const placed = { statdesc: part('stats', HTMLElement), objects: part('objects-pane', HTMLElement), userinput: part('line', HTMLElement) };

export const stage = box('qp-stage');
/** What a change of location replaces. */
const scene = box('qp-scene');
const actionsFrame = framed(actions, 'actions');
const styleSheet = box('');

/** @type {View | undefined} */
let shown;
/** @type {string[]} */
let properties = [];
/** The `view` whose picture the player has clicked away. */
let dismissed = -1;
/** @type {Map<string, HTMLImageElement>} */
const images = new Map();

/**
 * A frame with arrows that scroll what is in it. The caller puts that in.
 * @param {HTMLElement} scroller
 * @param {string} name the start of its variables' names
 */
export function framed(scroller, name) {
  const frame = box('qp-frame');
  frame.dataset.qpFrame = name;
  const [up, down] = /** @type {const} */ (['up', 'down']).map((way) => {
    const scroll = () => scroller.scrollBy({ top: (way === 'up' ? -0.8 : 0.8) * scroller.clientHeight, behavior: 'smooth' });
    // The keyboard scrolls the pane itself.
    return Object.assign(button(`qp-arrow qp-${way}`, scroll), { ariaLabel: say(way), tabIndex: -1, hidden: true });
  });
  const update = () => {
    up.hidden = scroller.scrollTop < 1;
    down.hidden = scroller.scrollTop + scroller.clientHeight > scroller.scrollHeight - 2;
  };
  scroller.addEventListener('scroll', update);
  const sizes = new ResizeObserver(update);
  for (const element of [scroller, ...scroller.children]) sizes.observe(element);
  new MutationObserver(update).observe(scroller, { childList: true });
  frame.append(up, down);
  return frame;
}

/** @param {Skin} skin */
function build({ width, height }) {
  root.dataset.qpAero = '';
  root.style.setProperty('--qp-stage-w', `${width}px`);
  root.style.setProperty('--qp-stage-h', `${height}px`);
  const frames = Object.entries({ maindesc: main, ...placed }).map(([name, pane]) => {
    const frame = framed(pane, name);
    frame.prepend(pane);
    return frame;
  });
  actionsFrame.prepend(actions);
  choices.replaceChildren(actionsFrame);
  scene.append(frames[1], frames[0], choices, ...frames.slice(2));
  stage.append(styleSheet, scene, picture, box('qp-top'));
  panes.replaceChildren(stage);
  picture.dataset.qpLabel = 'picture';
  picture.ariaLabel = say('picture');
  picture.onclick = () => {
    if (!shown?.aero || shown.aero.numbers['always-show-view']) return;
    dismissed = shown.views;
    leave(picture, effectOf(shown.aero, 'view'), stage);
    picture.hidden = true;
  };
  new ResizeObserver(fit).observe(panes);
}

/** An upright phone shows the stage at half its size, so there the letters are enlarged and the panes scroll. */
function fit() {
  if (!shown?.aero) return;
  const { width, height } = shown.aero;
  const { x, y, width: across, height: down } = panes.getBoundingClientRect();
  const scale = Math.min(across / width, down / height);
  const [left, top] = [x + (across - width * scale) / 2, y + (down - height * scale) / 2];
  root.style.setProperty('--qp-stage-place', `translate(${left}px, ${top}px) scale(${scale})`);

  const style = getComputedStyle(panes);
  const size = (scale * parseFloat(style.fontSize)) / Number(style.getPropertyValue('--qp-zoom'));
  const isSmall = down > across && scale < 1 && size < LEAST_TEXT_SIZE;
  root.style.setProperty('--qp-x-height', isSmall ? String((USUAL_X_HEIGHT * LEAST_TEXT_SIZE) / size) : null);
}

/**
 * Dialogs and their buttons are as large as their pictures, which is known once those have come.
 * @param {string} url
 */
function imageAt(url) {
  const image = images.get(url) ?? make('img', { src: locate(url), onload: () => shown?.aero && setVariables(shown.aero) });
  images.set(url, image);
  return image;
}

/** @param {Skin} skin */
function setVariables({ numbers, images: urls }) {
  /** @type {Map<string, string>} */
  const values = new Map();
  for (const [name, number = 0] of Object.entries(numbers)) {
    values.set(name, name.endsWith('color') ? cssColour([number & 255, (number >> 8) & 255, (number >> 16) & 255]) : `${number}px`);
  }
  for (const [name, url = ''] of Object.entries(urls)) {
    const { naturalWidth, naturalHeight } = imageAt(url);
    values.set(name, cssUrl(url));
    if (naturalWidth) values.set(`${name}-w`, `${naturalWidth}px`).set(`${name}-h`, `${naturalHeight}px`);
  }
  for (const name of properties.filter((old) => !values.has(old))) root.style.removeProperty(`--qp-${name}`);
  for (const [name, value] of values) root.style.setProperty(`--qp-${name}`, value);
  properties = [...values.keys()];
  root.dataset.qpAero = [...properties, ...(shown?.look.backgroundImage ? ['backimage'] : [])].join(' ');
}

/**
 * Fills the panes by calling `fillPanes`, with the game's effects around that.
 * @param {View} view
 * @param {Skin} skin
 * @param {() => void} fillPanes
 */
export function showStage(view, skin, fillPanes) {
  if (!shown) build(skin);
  const before = shown;
  shown = view;
  const newloc = before && before.visits !== view.visits ? effectOf(skin, 'newloc') : undefined;
  const isInTurn = Boolean(skin.numbers['newloc-effect-seq']);
  if (isInTurn) leave(scene, newloc, stage);
  const hadPicture = !picture.hidden;
  const hasPicture = Boolean(view.picture) && view.views !== dismissed;
  if (!hasPicture && hadPicture) leave(picture, effectOf(skin, 'view'), stage);

  setVariables(skin);
  if (skin.styleSheet !== before?.aero?.styleSheet) fill(styleSheet, skin.styleSheet);
  const isIntegrated = Boolean(skin.numbers['integrated-actions']);
  if (isIntegrated !== (choices.parentElement === main)) {
    if (isIntegrated) main.append(choices);
    else main.parentElement?.after(choices);
  }
  fillPanes();
  picture.hidden = !hasPicture;
  if (before && view.look.fontSize !== before.look.fontSize) fit();

  if (newloc) enter(scene, newloc, isInTurn ? newloc.duration : 0);
  if (hasPicture && (!hadPicture || view.picture !== before?.picture)) enter(picture, effectOf(skin, 'view'));
}
