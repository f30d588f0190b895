//! Everything that the page shows, with all HTML sanitised.

use qsp_front::{Locale, Phrase};
use qsp_runtime::Pane;
use serde::Serialize;

use super::aero::Skin;
use super::panes::{PaneText, Panes, Reader};
use super::translator::{Choice, PromptView, Translator};
use crate::GameFiles;
use crate::display::html::{Home, Sanitizer, file_url, style_element};
use crate::saves::{Listed, Slot, Unclaimed};
use crate::session::{Cue, Notice, Prompt, Session};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct View<'a> {
    title: &'a str,
    /// The one that a flag has asked for.
    language: Option<&'static str>,
    look: Look<'a>,
    aero: Option<Skin<'a>>,
    /// They count `goto` and `view`.
    visits: u64,
    views: u64,
    main: PaneText,
    /// A pane that the game has hidden is null.
    stats: Option<PaneText>,
    actions: Option<Vec<Choice<'a>>>,
    objects: Option<Vec<Choice<'a>>>,
    line: Option<InputLine<'a>>,
    picture: Option<String>,
    prompt: Option<PromptView<'a>>,
    prompt_number: u64,
    sounds: Vec<SoundView>,
    slots: Vec<SlotView>,
    can_save: bool,
    seems_stuck: bool,
    /// Null if the game is shipped without undo.
    can_undo: Option<bool>,
    /// Keys, and the code that they run.
    hotkeys: Vec<(&'a str, String)>,
    /// What is wrong with the sources that are watched, in English and in Russian.
    faults: Vec<[String; 2]>,
    #[serde(flatten)]
    news: News,
}

/// What one view tells, and the next does not repeat.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct News {
    pub notices: Vec<NoticeView>,
    pub cues: Vec<Cue>,
    pub walkthrough: Option<String>,
    pub other_saves: Option<Vec<SlotView>>,
}

fn both(words: Phrase) -> [String; 2] {
    [words.english.into(), words.russian.into()]
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NoticeView {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    detail: Option<String>,
    /// All of it, in English and in Russian.
    words: [String; 2],
}

impl From<Notice> for NoticeView {
    fn from(notice: Notice) -> Self {
        let (kind, heading, detail) = notice.parts();
        let words = if detail.is_some() { notice.phrase() } else { heading };
        Self { kind, detail: detail.map(|detail| detail.get(Locale::English).into()), words: both(words) }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct Look<'a> {
    background: Option<[u8; 3]>,
    foreground: Option<[u8; 3]>,
    link: Option<[u8; 3]>,
    font_size: Option<u32>,
    font_name: Option<&'a str>,
    background_image: Option<String>,
    /// CSS of our own, for the player that the game was made for.
    defaults: String,
    style_sheets: Vec<String>,
    fonts: Vec<Font<'a>>,
    icon: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Font<'a> {
    family: &'a str,
    url: String,
    weight: Option<&'a String>,
    style: Option<&'a String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct InputLine<'a> {
    text: &'a str,
    /// It changes when the game sets the line.
    number: u64,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SoundView {
    id: u64,
    url: String,
    volume: u8,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct SlotView {
    /// Its name.
    slot: Slot,
    /// What to ask for it by.
    address: Slot,
    /// Seconds since 1970.
    saved_at: Option<u64>,
    /// Empty if it is not known.
    location: String,
    /// The title of its game, if no game claims it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    game: Option<String>,
}

impl SlotView {
    fn new(Listed { name, slot, note }: &Listed) -> Self {
        let (saved_at, location) = note.clone().map(|note| (note.saved_at, note.location)).unzip();
        Self { slot: *name, address: *slot, saved_at, location: location.unwrap_or_default(), game: None }
    }

    pub fn unclaimed((address, save): (Slot, &Unclaimed)) -> Self {
        Self { address, game: Some(save.game.clone()), ..Self::new(&save.listed) }
    }
}

impl<'a> View<'a> {
    pub fn new(
        session: &'a Session,
        panes: &mut Panes,
        reader: Reader,
        prompt: Option<&'a Prompt>,
        slots: &[Listed],
        seems_stuck: bool,
        news: News,
    ) -> Self {
        let screen = session.screen();
        let (style, set, resources) = (&screen.style, session.scene(), &session.config.resources);
        let home = Home::of(&session.config, set.dialect);
        let to = Translator { sanitizer: Sanitizer { files: session.files(), home }, scene: set };
        let root_url = |path: &str| file_url(path, &GameFiles::new("", &[]));
        let shown = |pane| !screen.hidden.contains(&pane);

        let actions = screen.actions.iter().enumerate();
        let actions = actions
            .map(|(at, it)| to.choice("ACTION", &it.name, &it.name, &it.image, screen.selected_action == Some(at)));
        let objects = screen.objects.iter().enumerate();
        let objects = objects
            .map(|(at, it)| to.choice("OBJECT", &it.name, &it.title, &it.image, screen.selected_object == Some(at)));
        let sounds = session.sounds().iter();
        let sounds = sounds.filter_map(|it| Some(SoundView { id: it.id, url: root_url(&it.path)?, volume: it.volume }));
        let fonts = resources.fonts.iter().filter_map(|font| {
            Some(Font { family: font.first()?, url: root_url(font.get(1)?)?, weight: font.get(2), style: font.get(3) })
        });
        let style_sheets = resources.styles.iter().filter_map(|path| root_url(path));
        let style_sheets = Vec::from_iter(style_sheets.chain(home.style_sheet.and_then(|path| to.url(path))));
        let skin = |stage| Skin::new(stage, set, style_element(set.text("$STYLESHEET")), |path| to.url(path));
        panes.is_styled |= !style_sheets.is_empty() || !set.text("$STYLESHEET").is_empty();
        let (main, stats) = panes.next(&to, reader);
        Self {
            title: &session.title,
            language: session.locale.map(Locale::tag),
            aero: session.config.stage.map(skin),
            visits: screen.visits,
            views: set.views,
            look: Look {
                background: style.background,
                foreground: style.foreground,
                link: style.link,
                font_size: style.font_size,
                font_name: style.font_name.as_deref(),
                background_image: style.background_image.as_deref().and_then(|path| to.url(path)),
                defaults: [home.defaults, if style_sheets.is_empty() { "" } else { home.type_defaults }].concat(),
                style_sheets,
                fonts: fonts.collect(),
                icon: resources.icon.as_deref().and_then(root_url),
            },
            main,
            stats,
            actions: shown(Pane::Actions).then(|| actions.collect()),
            objects: shown(Pane::Objects).then(|| objects.collect()),
            line: shown(Pane::Input).then(|| InputLine { text: &screen.input_line, number: session.line_number() }),
            picture: to.url(&screen.image),
            prompt: prompt.map(|prompt| to.prompt(prompt)),
            prompt_number: session.prompt_number(),
            sounds: sounds.collect(),
            slots: slots.iter().map(SlotView::new).collect(),
            can_save: !style.no_save,
            seems_stuck,
            can_undo: session.has_undo().then(|| session.can_undo()),
            hotkeys: session.config.hotkey_code().collect(),
            faults: session.faults().iter().map(|fault| both(Notice::Fault(fault.clone()).phrase())).collect(),
            news,
        }
    }
}
