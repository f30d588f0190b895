/** Tells the player of a browser that is too old for the page. It is no module, and written so that any browser reads it. */

(function tellIfTooOld() {
  function isNewEnough() {
    try {
      // Safari got the first with the second, and with SIMD.
      return new RegExp('(?<=a)b').test('ab') && typeof DecompressionStream === 'function'
        && CSS.supports('selector(:has(a))') && CSS.supports('color', 'color-mix(in srgb, red, blue)');
    } catch (error) {
      return !error;
    }
  }
  if (isNewEnough()) return;
  const browsers = 'Chrome 111, Firefox 121, Safari 16.4';
  document.body.innerHTML = '<div role="alert" style="padding: 2em; font: 18px sans-serif; background: white; color: black">'
    + '<p lang="ru">Этот браузер слишком старый для игры. Обновите его. Подойдут версии не ниже этих: ' + browsers + '.</p>'
    + '<p lang="en">This browser is too old for the game. Update it. It needs at least one of these: ' + browsers + '.</p></div>';
}());
