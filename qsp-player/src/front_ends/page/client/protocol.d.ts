// Written from the Rust types by `UPDATE_EXPECT=1 cargo test -p qsp-player --features debugger protocol`.

export type Choice = { name: string, html: string, image: string | null, selected: boolean,
/**
 * What an Aero game shows while it is pointed at.
 */
pointedHtml?: string, };

/**
 * A command that only a page can carry out.
 */
export type Cue = { "kind": "mute" } | { "kind": "unmute" } | { "kind": "toggleMute" } | { "kind": "openMenu" } | { "kind": "openSaves" } | { "kind": "resume" } | { "kind": "scrollMain", "to": Scroll } | { "kind": "scrollStats", "to": Scroll } | { "kind": "fullScreen" } | { "kind": "windowed" } | { "kind": "reload" };

/**
 * A numbered one is answered with `{ taken: number }`.
 */
export type Envelope = { page: number, number: number, message: Message, } | { closing: boolean, };

export type Font = { family: string, url: string, weight: string | null, style: string | null, };

export type Input = { "message": Message } | { "begin": string | null } | "import" | { "export": { slot: Slot, name: string, } } | "leave" | "refresh";

export type InputLine = { text: string,
/**
 * It changes when the game sets the line.
 */
number: number, };

/**
 * An action or object as it was on the screen. If the timer has put another in its place, the request is dropped.
 */
export type Item = { index: number, name: string, };

export type Look = { background: [number, number, number] | null, foreground: [number, number, number] | null, link: [number, number, number] | null, fontSize: number | null, fontName: string | null, backgroundImage: string | null,
/**
 * CSS of our own, for the player that the game was made for.
 */
defaults: string, styleSheets: Array<string>, fonts: Array<Font>, icon: string | null, };

/**
 * What the page sends.
 */
export type Message = { "play": Request } | { "reply": { prompt: number, reply: Reply, } } | { "soundEnded": number } | { "cover": boolean } | "walkthrough" | "otherSaves" | "quit";

export type NoticeView = { kind: string, detail?: string,
/**
 * All of it, in English and in Russian.
 */
words: [string, string], };

export type PaneText = {
/**
 * One that is as in the view before is null.
 */
parts: Array<Part | null>,
/**
 * All of it, if a program reads the views.
 */
html?: string, scroll: Scroll | null, };

export type Part = { html: string,
/**
 * About how many lines it takes, if it can be left unrendered while it is out of sight.
 */
lines: number | null, };

export type PromptView = { "kind": "message", html: string, } | { "kind": "input", html: string, } | { "kind": "menu", items: Array<Choice>, } | { "kind": "pause" } | { "kind": "resume" } | { "kind": "loadForeign" } | { "kind": "overwrite", slot: Slot, } | { "kind": "saveWhere" } | { "kind": "loadWhich" };

export type Question = { "kind": "time" } | { "kind": "entropy" } | { "kind": "place" } | { "kind": "parcel" } | { "kind": "inputs", within: number | null, } | { "kind": "breath" } | { "kind": "upload" } | { "kind": "walkthrough" } | { "kind": "read", path: string, } | { "kind": "sizeAndTime", path: string, } | { "kind": "entries", path: string, } | { "kind": "claim", path: string, } | { "kind": "write", path: string, } | { "kind": "remove", path: string, } | { "kind": "line", slot: string, } | { "kind": "download", name: string, } | { "kind": "failure", cause: string, };

export type Reply = "cancel" | "confirm" | { "text": string } | { "item": number } | { "slot": Slot };

/**
 * Something that the person at the keyboard wants.
 */
export type Request = { "hover": Item } | { "act": Item } | { "selectObject": Item } | { "exec": string } | { "editLine": string } | { "enterLine": string } | { "save": Slot } | "quickSave" | { "load": Slot } | { "import": Array<number> } | "restart" | "stop" | "undo";

/**
 * Where a pane should scroll when its text has changed.
 */
export type Scroll = "top" | "bottom";

/**
 * The variables that are set, by their names in lower case with hyphens.
 */
export type Skin = { numbers: Partial<Record<string, number>>, images: Partial<Record<string, string>>, effects: Partial<Record<string, string>>,
/**
 * A `<style>` element.
 */
styleSheet: string, width: number, height: number, };

/**
 * A save that the player can choose. It is written as its number, `quick`, `auto`, `auto2`, `line17` or `other1`.
 */
export type Slot = string;

export type SlotView = {
/**
 * Its name.
 */
slot: Slot,
/**
 * What to ask for it by.
 */
address: Slot,
/**
 * Seconds since 1970.
 */
savedAt: number | null,
/**
 * Empty if it is not known.
 */
location: string,
/**
 * The title of its game, if no game claims it.
 */
game?: string, };

export type SoundView = { id: number, url: string, volume: number, };

export type View = { title: string,
/**
 * The one that a flag has asked for.
 */
language: string | null, look: Look, aero: Skin | null,
/**
 * They count `goto` and `view`.
 */
visits: number, views: number, main: PaneText,
/**
 * A pane that the game has hidden is null.
 */
stats: PaneText | null, actions: Array<Choice> | null, objects: Array<Choice> | null, line: InputLine | null, picture: string | null, prompt: PromptView | null, promptNumber: number, sounds: Array<SoundView>, slots: Array<SlotView>, canSave: boolean, seemsStuck: boolean,
/**
 * Null if the game is shipped without undo.
 */
canUndo: boolean | null,
/**
 * Keys, and the code that they run.
 */
hotkeys: Array<[string, string]>,
/**
 * What is wrong with the sources that are watched, in English and in Russian.
 */
faults: Array<[string, string]>, notices: Array<NoticeView>, cues: Array<Cue>, walkthrough: string | null, otherSaves: Array<SlotView> | null, };
