/**
 * Confines a game's style sheets to its own text, so that none can restyle, hide or cover the player's controls.
 *
 * A sheet comes switched off, by its `media`. It is switched on once every rule that the browser has read is confined.
 */

const WITHIN = ':where(.qp-text, .qp-text *)';
const ROOT = /^(html|body|:root)$/;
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
 * Answers whether the rule may stay.
 * @param {CSSStyleRule} rule
 */
function confineStyle(rule) {
  const selectors = selectorsOf(rule.selectorText);
  if (selectors.every(([subject, pseudo]) => !pseudo && ROOT.test(subject.trim())) && !rule.cssRules?.length) {
    // The game's variables are all that reaches its text from there.
    for (const name of [...rule.style]) if (!/^--(?!qp-)/.test(name)) rule.style.removeProperty(name);
    return [...rule.style].every((name) => name.startsWith('--'));
  }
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
  for (const element of document.querySelectorAll('style[media]')) {
    const { sheet } = /** @type {HTMLStyleElement} */ (element);
    if (sheet && !confined.has(sheet) && ![...sheet.cssRules].some((rule) => rule instanceof CSSImportRule)) switchOn(sheet);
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
