/**
 * Confines a game's style sheets to its own text, so that none can restyle, hide or cover the player's controls.
 * Of the page and the panes themselves, a game may choose only the colours and the type.
 *
 * A sheet comes switched off, by its `media`. It is switched on once every rule that the browser has read is confined.
 */

const WITHIN = ':where(.qp-text, .qp-text :not(qp-parts, qp-part, qp-lines))';
const ROOT = /^((html|body|:root)\s*>?\s*)+$/;
const PANE = /\[data-qsp="[a-z]+"\]$/;
/** qSpider's elements, which our panes stand for. */
const PANE_ELEMENT = /(?<![\w.#"-])qsp-(main|stats|actions|objects)(-content|-list)?(?![\w-])/g;
/** It matches all, and outweighs the ids in the player's own rules. */
const WEIGHT = ':not(#qp-a#qp-b)';
const PAINT = /^(--(?!qp-)|color$|background-|font-|line-height$|letter-spacing$|text-(align|shadow)$)/;
/** By name, since older browsers lack some. */
const HARMLESS = ['CSSFontFaceRule', 'CSSKeyframesRule', 'CSSLayerStatementRule', 'CSSNamespaceRule', 'CSSNestedDeclarations'];
/** Escapes, strings and single characters. */
const PIECES = /\\.|"(?:\\.|[^"\\])*"|[^]/g;

/** @type {WeakSet<CSSStyleSheet>} */
const confined = new WeakSet();

/** Fires `change` when a sheet that had to be waited for takes effect. */
export const sheets = new EventTarget();

/**
 * Each selector of a list, split before its pseudo-element.
 * @param {string} list as the browser writes it
 */
function selectorsOf(list) {
  const selectors = [['', '']];
  let depth = 0;
  for (const { 0: piece, index } of list.matchAll(PIECES)) {
    const parts = selectors[selectors.length - 1];
    depth += Number(piece === '(' || piece === '[') - Number(piece === ')' || piece === ']');
    if (piece === ',' && !depth) selectors.push(['', '']);
    else parts[parts[1] || (!depth && list.startsWith('::', index)) ? 1 : 0] += piece;
  }
  return selectors;
}

/**
 * The selector for the game's whole area or for one pane, if that is what this one means.
 * @param {string[]} selector
 */
function surfaceOf([subject, pseudo]) {
  if (pseudo) return [];
  return ROOT.test(subject.trim()) ? [`.qp-game${WEIGHT}`] : PANE.test(subject) ? [subject + WEIGHT] : [];
}

/**
 * Adds a rule after this one, with what it may say of the page and the panes.
 * @param {CSSStyleRule} rule
 * @param {string[]} surfaces
 */
function paint(rule, surfaces) {
  const holder = /** @type {CSSGroupingRule | CSSStyleSheet} */ (rule.parentRule ?? rule.parentStyleSheet);
  const at = holder.insertRule(`${surfaces.join()} {}`, [...holder.cssRules].indexOf(rule) + 1);
  const { style } = /** @type {CSSStyleRule} */ (holder.cssRules[at]);
  // A shorthand that holds a variable can be copied only whole.
  style.cssText = rule.style.cssText;
  for (const name of [...style]) if (!PAINT.test(name)) style.removeProperty(name);
  if (![...style].every((name) => PAINT.test(name))) holder.deleteRule(at);
}

/**
 * Answers whether the rule may stay.
 * @param {CSSStyleRule} rule
 */
function confineStyle(rule) {
  const selectors = selectorsOf(rule.selectorText.replace(PANE_ELEMENT, '[data-qsp="$1"]'));
  const surfaces = selectors.flatMap(surfaceOf);
  if (surfaces.length) paint(rule, surfaces);
  rule.selectorText = selectors.map(([subject, pseudo]) => subject + WITHIN + pseudo).join();
  // A selector that the browser will not take is left as it was.
  return selectorsOf(rule.selectorText).every(([subject]) => subject.endsWith(WITHIN));
}

/** @param {CSSRule} rule */
function confineRule(rule) {
  try {
    if (rule instanceof CSSImportRule) return rule.styleSheet !== null && confineRules(rule.styleSheet);
    if (rule instanceof CSSStyleRule) return confineStyle(rule) && (!rule.cssRules || confineRules(rule));
    if (rule instanceof CSSConditionRule || rule.constructor.name === 'CSSLayerBlockRule') {
      return confineRules(/** @type {CSSGroupingRule} */ (rule));
    }
    return HARMLESS.includes(rule.constructor.name);
  } catch {
    // A sheet that was refused cannot be read.
    return false;
  }
}

/** @param {CSSStyleSheet | CSSGroupingRule} holder */
function confineRules(holder) {
  for (let index = holder.cssRules.length - 1; index >= 0; index -= 1) {
    if (!confineRule(holder.cssRules[index])) holder.deleteRule(index);
  }
  return true;
}

/** @param {CSSStyleSheet} sheet */
function switchOn(sheet) {
  if (confined.has(sheet)) return;
  confined.add(sheet);
  try {
    confineRules(sheet);
    sheet.media.mediaText = 'all';
  } catch {
    // It stays off.
  }
}

/** Call it when the game's HTML has changed. A sheet that imports others waits until they have come. */
export function confineSheets() {
  for (const sheet of document.styleSheets) {
    const isDue = sheet.ownerNode instanceof HTMLStyleElement && sheet.media.length && !confined.has(sheet);
    if (isDue && ![...sheet.cssRules].some((rule) => rule instanceof CSSImportRule)) switchOn(sheet);
  }
}

for (const outcome of ['load', 'error']) {
  document.addEventListener(outcome, ({ target }) => {
    const isSheet = target instanceof HTMLStyleElement || target instanceof HTMLLinkElement;
    if (!isSheet || !target.hasAttribute('media') || !target.sheet || confined.has(target.sheet)) return;
    switchOn(target.sheet);
    sheets.dispatchEvent(new Event('change'));
  }, true);
}
