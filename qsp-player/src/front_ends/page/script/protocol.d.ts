/** What passes between the page and the session. `view.rs`, `page/mod.rs` and `socket.rs` are its twins. */

import type { Phrase } from './strings.js';

export interface View {
  title: string;
  look: Look;
  main: PaneText;
  /** A pane that the game has hidden is null. */
  stats: PaneText | null;
  actions: Choice[] | null;
  objects: Choice[] | null;
  /** The number changes when the game sets the line. */
  line: { text: string; number: number } | null;
  picture: string | null;
  prompt: Prompt | null;
  promptNumber: number;
  sounds: Sound[];
  slots: Slot[];
  canSave: boolean;
  seemsStuck: boolean;
  notices: Notice[];
}

export type Rgb = [number, number, number];

export interface Look {
  background: Rgb | null;
  foreground: Rgb | null;
  link: Rgb | null;
  fontSize: number | null;
  fontName: string | null;
  backgroundImage: string | null;
  styleSheets: string[];
}

export interface PaneText {
  html: string;
  scroll: 'top' | 'bottom' | null;
}

export interface Choice {
  name: string;
  html: string;
  image: string | null;
  selected: boolean;
}

export type Prompt =
  | { kind: 'message' | 'input'; html: string }
  | { kind: 'menu'; items: Choice[] }
  | { kind: 'overwrite'; slot: string }
  | { kind: 'pause' | 'resume' | 'loadForeign' | 'saveWhere' | 'loadWhich' };

export interface Sound {
  id: number;
  url: string;
  volume: number;
}

export interface Slot {
  slot: string;
  /** Seconds since 1970. */
  savedAt: number | null;
  /** Empty if it is not known. */
  location: string;
}

export interface Notice {
  kind: Phrase;
  detail?: string;
}

export interface Item {
  index: number;
  name: string;
}

export type Request =
  | { hover: Item } | { act: Item } | { selectObject: Item }
  | { exec: string } | { editLine: string } | { enterLine: string }
  | { save: string } | { load: string }
  | 'quickSave' | 'restart' | 'stop';

export type Reply = 'cancel' | 'confirm' | { text: string } | { item: number } | { slot: string };

export type Message =
  | { play: Request }
  | { reply: { prompt: number; reply: Reply } }
  | { soundEnded: number }
  | { cover: boolean }
  | 'quit';

/** A message is answered with `{ taken: number }`. */
export type Envelope = { page: number; number: number; message: Message } | { closing: boolean };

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
