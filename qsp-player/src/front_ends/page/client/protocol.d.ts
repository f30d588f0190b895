/** What passes between the page and the session. `view.rs`, `page/mod.rs` and `socket.rs` are its twins. */

import type { Phrase } from './strings.js';

export interface View {
  title: string;
  /** The one that a flag has asked for. */
  language: string | null;
  look: Look;
  aero: Skin | null;
  /** They count `goto` and `view`. */
  visits: number;
  views: number;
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
  /** Null if the game is shipped without undo. */
  canUndo: boolean | null;
  /** Keys, and the code that they run. */
  hotkeys: [string, string][];
  /** What is wrong with the sources that are watched, in English and in Russian. */
  faults: [string, string][];
  notices: Notice[];
  cues: Cue[];
  walkthrough: string | null;
  otherSaves: Slot[] | null;
}

/** An Aero game's variables that are set, by their names in lower case with hyphens. */
export interface Skin {
  width: number;
  height: number;
  numbers: Record<string, number | undefined>;
  images: Record<string, string | undefined>;
  effects: Record<string, string | undefined>;
  styleSheet: string;
}

export type Scroll = 'top' | 'bottom';

export type Cue =
  | { kind: 'mute' | 'unmute' | 'toggleMute' | 'openMenu' | 'openSaves' | 'resume' | 'fullScreen' | 'windowed' | 'reload' }
  | { kind: 'scrollMain' | 'scrollStats'; to: Scroll };

export type Rgb = [number, number, number];

export interface Look {
  background: Rgb | null;
  foreground: Rgb | null;
  link: Rgb | null;
  fontSize: number | null;
  fontName: string | null;
  backgroundImage: string | null;
  /** CSS of our own, for the player that the game was made for. */
  defaults: string;
  styleSheets: string[];
  fonts: { family: string; url: string; weight: string | null; style: string | null }[];
  icon: string | null;
}

export interface PaneText {
  html: string;
  scroll: Scroll | null;
}

export interface Choice {
  name: string;
  html: string;
  image: string | null;
  selected: boolean;
  /** What an Aero game shows while it is pointed at. */
  pointedHtml?: string;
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
  /** Its name. */
  slot: string;
  /** What to ask for it by. */
  address: string;
  /** Seconds since 1970. */
  savedAt: number | null;
  /** Empty if it is not known. */
  location: string;
  /** The title of its game, if no game claims it. */
  game?: string;
}

export interface Notice {
  kind: string;
  detail?: string;
  /** All of it, in English and in Russian. */
  words: [string, string];
}

export interface Item {
  index: number;
  name: string;
}

export type Request =
  | { hover: Item } | { act: Item } | { selectObject: Item }
  | { exec: string } | { editLine: string } | { enterLine: string }
  | { save: string } | { load: string }
  | 'quickSave' | 'restart' | 'stop' | 'undo';

export type Reply = 'cancel' | 'confirm' | { text: string } | { item: number } | { slot: string };

export type Message =
  | { play: Request }
  | { reply: { prompt: number; reply: Reply } }
  | { soundEnded: number }
  | { cover: boolean }
  | 'walkthrough' | 'otherSaves' | 'quit';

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
