/** Asks the browser to keep the saves, and warns the player where they are likely to go. */

import { showNotice } from './notices.js';
import { storeSetting, storedSetting } from './settings.js';
import { say } from './strings.js';

const TOLD = 'told-of-storage';

/** WebKit clears a site's storage after a week with no visit, and a frame's when it quits. Others may clear a frame's. */
const isAtRisk = window !== top || (/AppleWebKit/.test(navigator.userAgent) && !/Chrom(e|ium)\//.test(navigator.userAgent));
let isPersistent = false;

export const mayNotLast = () => isAtRisk && !isPersistent;

/** Some browsers put the question to the player, so it waits until there is a save. */
export async function askToKeepSaves() {
  isPersistent = await navigator.storage?.persist?.().catch(() => false) ?? false;
  // The setting goes with the saves, so a player who has lost them is told again.
  if (mayNotLast() && !storedSetting(TOLD)) {
    storeSetting(TOLD, 'yes');
    showNotice({ kind: 'mayNotLast', detail: say('exportThem') });
  }
}
