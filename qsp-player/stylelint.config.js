/** A browser that lacks one of these has no use for it, or does as well without it. */
const OPTIONAL = [
  'css-content-visibility', 'css3-cursors', 'css3-cursors-newer', 'css-resize', 'css-scrollbar', 'css-touch-action', 'font-size-adjust',
];

export default {
  plugins: ['stylelint-no-unsupported-browser-features'],
  rules: { 'plugin/no-unsupported-browser-features': [true, { ignorePartialSupport: true, ignore: OPTIONAL }] },
};
