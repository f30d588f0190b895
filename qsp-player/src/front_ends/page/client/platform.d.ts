/** What the page asks of the modules that each platform has its own of. */

import type { View } from './protocol.js';
import type { Phrase } from './strings.js';

export interface Listeners {
  onOpen(): void;
  onView(view: View): void;
  /** The page keeps trying after a loss, so views may follow. */
  onLost(): void;
}

/** What a platform adds to the page's menu. */
export interface MenuEntry {
  phrase: Phrase;
  work(): void;
}
