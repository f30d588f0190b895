/** Aero's twenty ways for a thing to come and go. */

/** @import { Skin } from './protocol.js' */

const USUAL_MS = 500;
const isCalm = matchMedia('(prefers-reduced-motion: reduce)');

/**
 * A grid of cells that each open from a corner.
 * @param {number} across
 * @param {number} down
 */
function shutters(across, down) {
  /** @param {number} open from 0 to 1 */
  const frame = (open) => {
    const [width, height] = [across > 1 ? open : 1, down > 1 ? open : 1];
    const points = Array.from({ length: across * down }, (_, cell) => {
      const [x, y] = [cell % across, Math.floor(cell / across)];
      // Each cell is reached from the left side, along a line with no width.
      return [[0, y], [x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y], [0, y]];
    });
    return { clipPath: `polygon(${points.flat().map(([x, y]) => `${(100 * x) / across}% ${(100 * y) / down}%`)})` };
  };
  return [frame(0), frame(1)];
}

/** @type {(property: string, from: string, to: string) => Keyframe[]} */
const between = (property, from, to) => [{ [property]: from }, { [property]: to }];
/** @type {(property: string, from: string, to: string) => Keyframe[]} */
const fading = (property, from, to) => between(property, from, to).map((frame, opacity) => ({ ...frame, opacity }));
/** @param {string} from */
const slide = (from) => between('translate', from, '0 0');
/** @param {string} from */
const wipe = (from) => between('clipPath', `inset(${from})`, 'inset(0)');

const EFFECTS = new Map(Object.entries({
  fade: between('opacity', '0', '1'),
  blur: fading('filter', 'blur(16px)', 'blur(0)'),
  photo: fading('filter', 'brightness(8)', 'brightness(1)'),
  quake: Array.from({ length: 11 }, (_, step) => {
    const reach = 8 * Math.sin((Math.PI * step) / 10) * (-1) ** step;
    return { translate: `${reach.toFixed(1)}px ${(-0.7 * reach).toFixed(1)}px`, opacity: step / 10 };
  }),
  rotate: fading('rotate', '-90deg', '0deg'),
  zoom: fading('scale', '0', '1'),
  h_squeeze: fading('scale', '1.5 0', '1 1'),
  v_squeeze: fading('scale', '0 1.5', '1 1'),
  l_slide: slide('-100% 0'),
  r_slide: slide('100% 0'),
  u_slide: slide('0 100%'),
  d_slide: slide('0 -100%'),
  iris: between('clipPath', 'circle(0%)', 'circle(75%)'),
  wipe1: wipe('0 100% 100% 0'),
  wipe2: wipe('0 0 100% 100%'),
  wipe3: wipe('100% 0 0 100%'),
  wipe4: wipe('100% 100% 0 0'),
  h_blinds: shutters(1, 12),
  v_blinds: shutters(12, 1),
  pixels: shutters(16, 12),
}));

/**
 * @param {Skin} skin
 * @param {string} subject the start of its variables' names, such as `msg`
 */
export function effectOf({ effects, numbers }, subject) {
  const frames = EFFECTS.get(effects[`${subject}-effect`]?.toLowerCase() ?? '');
  return frames && !isCalm.matches ? { frames, duration: Math.max(0, numbers[`${subject}-effect-time`] ?? USUAL_MS) } : undefined;
}

/**
 * @param {Element} element
 * @param {ReturnType<typeof effectOf>} effect
 * @param {number} [delay]
 */
export function enter(element, effect, delay = 0) {
  for (const animation of element.getAnimations()) animation.cancel();
  if (effect) element.animate(effect.frames, { duration: effect.duration, delay, fill: 'backwards' });
}

/**
 * Has a lifeless copy of the element go, so that play need not wait for it.
 * @param {Element} element
 * @param {ReturnType<typeof effectOf>} effect
 * @param {Element} stage
 */
export function leave(element, effect, stage) {
  if (!effect) return;
  const copy = Object.assign(/** @type {HTMLElement} */ (element.cloneNode(true)), { inert: true });
  for (const player of copy.querySelectorAll('audio, video')) player.remove();
  stage.append(copy);
  copy.animate(effect.frames, { duration: effect.duration, direction: 'reverse' }).onfinish = () => copy.remove();
}
