//! Everything that the page shows, with all HTML sanitised. `client/protocol.d.ts` is its twin.

use qsp_front::{Locale, Phrase};
use qsp_runtime::{Pane, Snapshot};
use serde::{Serialize, Serializer};

use super::aero::{Skin, formatted};
use crate::GameFiles;
use crate::display::html::{Home, Sanitizer, file_url, style_element};
use crate::saves::{Listed, Slot, Unclaimed};
use crate::session::{Cue, Notice, Prompt, Scene, Scroll, Session};

#[derive(Serialize)]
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
    main: Text,
    /// A pane that the game has hidden is None.
    stats: Option<Text>,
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
    /// None if the game is shipped without undo.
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
#[serde(rename_all = "camelCase")]
pub struct News {
    #[serde(serialize_with = "in_both_languages")]
    pub notices: Vec<Notice>,
    pub cues: Vec<Cue>,
    pub walkthrough: Option<String>,
    pub other_saves: Option<Vec<SlotView>>,
}

fn both(words: Phrase) -> [String; 2] {
    [words.english.into(), words.russian.into()]
}

fn in_both_languages<S: Serializer>(notices: &[Notice], out: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct NoticeView<'a> {
        kind: &'static str,
        #[serde(skip_serializing_if = "Option::is_none")]
        detail: Option<&'a str>,
        words: [String; 2],
    }
    out.collect_seq(notices.iter().map(|notice| {
        let (kind, heading, detail) = notice.parts();
        let words = if detail.is_some() { notice.phrase() } else { heading };
        let detail = detail.map(|detail| detail.get(Locale::English));
        NoticeView { kind, detail, words: both(words) }
    }))
}

#[derive(Serialize)]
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
struct Font<'a> {
    family: &'a str,
    url: String,
    weight: Option<&'a String>,
    style: Option<&'a String>,
}

#[derive(Serialize)]
struct Text {
    html: String,
    scroll: Option<Scroll>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Choice<'a> {
    name: &'a str,
    html: String,
    image: Option<String>,
    selected: bool,
    /// What an Aero game shows while it is pointed at.
    #[serde(skip_serializing_if = "Option::is_none")]
    pointed_html: Option<String>,
}

#[derive(Serialize)]
struct InputLine<'a> {
    text: &'a str,
    number: u64,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum PromptView<'a> {
    Message { html: String },
    Input { html: String },
    Menu { items: Vec<Choice<'a>> },
    Pause,
    Resume,
    LoadForeign,
    Overwrite { slot: Slot },
    SaveWhere,
    LoadWhich,
}

#[derive(Serialize)]
struct SoundView {
    id: u64,
    url: String,
    volume: u8,
}

#[derive(Serialize)]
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

/// Turns the game's text and paths into the page's.
struct Translator<'a> {
    sanitizer: Sanitizer,
    is_html: bool,
    /// It has an Aero game's templates.
    set: &'a Scene,
}

impl Translator<'_> {
    fn html(&self, text: &str) -> String {
        self.sanitizer.sanitize(text, self.is_html)
    }

    /// Only the styles of a head variable, as a head shows nothing.
    fn pane(&self, head: &str, formats: &[&str], text: &str) -> String {
        let has_head = self.sanitizer.home.has_heads && !text.is_empty();
        self.sanitizer.style_sheets(if has_head { head } else { "" }) + &self.text(formats, text)
    }

    fn by_format(&self, format: &str, text: &str, image: &str) -> Option<String> {
        formatted(self.set.text(format), text, image).map(|text| self.html(&text))
    }

    fn text(&self, formats: &[&str], text: &str) -> String {
        formats.iter().find_map(|format| self.by_format(format, text, "")).unwrap_or_else(|| self.html(text))
    }

    fn url(&self, written: &str) -> Option<String> {
        let files = &self.sanitizer.files;
        files.find(written).and(file_url(written, files))
    }

    /// `list` is the word in the names of its templates.
    fn choice<'a>(&self, list: &str, name: &'a str, label: &str, image: &str, selected: bool) -> Choice<'a> {
        let [plain, pointed_html] =
            ["$", "$SEL_"].map(|it| self.by_format(&format!("{it}{list}_FORMAT"), label, image));
        let image = self.url(image).filter(|_| plain.is_none());
        Choice { name, html: plain.unwrap_or_else(|| self.html(label)), image, selected, pointed_html }
    }

    fn prompt<'a>(&self, prompt: &'a Prompt) -> PromptView<'a> {
        match prompt {
            Prompt::Message(text) => PromptView::Message { html: self.text(&["$MSG_FORMAT"], text) },
            Prompt::Input(text) => PromptView::Input { html: self.text(&["$INPUT_FORMAT"], text) },
            Prompt::Menu(items) => PromptView::Menu {
                items: items.iter().map(|it| self.choice("MENU", &it.name, &it.name, &it.image, false)).collect(),
            },
            Prompt::Pause(_) => PromptView::Pause,
            Prompt::Resume => PromptView::Resume,
            Prompt::LoadForeign => PromptView::LoadForeign,
            &Prompt::Overwrite(slot) => PromptView::Overwrite { slot },
            Prompt::SaveWhere => PromptView::SaveWhere,
            Prompt::LoadWhich => PromptView::LoadWhich,
        }
    }
}

impl<'a> View<'a> {
    /// `earlier` is the screen of the view before, which decides where the panes scroll.
    pub fn new(
        session: &'a Session,
        earlier: &Snapshot,
        prompt: Option<&'a Prompt>,
        slots: &[Listed],
        seems_stuck: bool,
        news: News,
    ) -> Self {
        let screen = session.screen();
        let (style, set, resources) = (&screen.style, session.scene(), &session.config.resources);
        let home = Home::of(&session.config, set.dialect);
        let to = Translator { sanitizer: Sanitizer { files: session.files(), home }, is_html: style.html, set };
        let root_url = |path: &str| file_url(path, &GameFiles::new("", &[]));
        let shown = |pane| !screen.hidden.contains(&pane);
        let [main_scroll, stats_scroll] = Scroll::between(earlier, screen);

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
            main: Text { html: to.pane(set.heads()[0], &["$MAIN_FORMAT"], &screen.main_text), scroll: main_scroll },
            stats: shown(Pane::Stats).then(|| Text {
                html: to.pane(set.heads()[1], &["$STAT_FORMAT", "$STATS_FORMAT"], &screen.stats_text),
                scroll: stats_scroll,
            }),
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
