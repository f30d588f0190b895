//! Everything that the page shows, with all HTML sanitised. `script/protocol.d.ts` is its twin.

use qsp_runtime::{Pane, Snapshot};
use serde::Serialize;

use crate::GameFiles;
use crate::display::html::{file_url, sanitize};
use crate::saves::{Note, Slot};
use crate::session::{Notice, Prompt, Scroll, Session};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct View<'a> {
    title: &'a str,
    look: Look<'a>,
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
    notices: Vec<Notice>,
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
    style_sheets: Vec<String>,
}

#[derive(Serialize)]
struct Text {
    html: String,
    scroll: Option<Scroll>,
}

#[derive(Serialize)]
struct Choice<'a> {
    name: &'a str,
    html: String,
    image: Option<String>,
    selected: bool,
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
struct SlotView {
    slot: Slot,
    /// Seconds since 1970.
    saved_at: Option<u64>,
    /// Empty if it is not known.
    location: String,
}

/// Turns the game's text and paths into the page's.
struct Translator {
    files: GameFiles,
    is_html: bool,
}

impl Translator {
    fn html(&self, text: &str) -> String {
        sanitize(text, self.is_html, &self.files)
    }

    fn url(&self, written: &str) -> Option<String> {
        self.files.find(written).and(file_url(written, &self.files))
    }

    fn choice<'a>(&self, name: &'a str, label: &str, image: &str, selected: bool) -> Choice<'a> {
        Choice { name, html: self.html(label), image: self.url(image), selected }
    }

    fn prompt<'a>(&self, prompt: &'a Prompt) -> PromptView<'a> {
        match prompt {
            Prompt::Message(text) => PromptView::Message { html: self.html(text) },
            Prompt::Input(text) => PromptView::Input { html: self.html(text) },
            Prompt::Menu(items) => PromptView::Menu {
                items: items.iter().map(|item| self.choice(&item.name, &item.name, &item.image, false)).collect(),
            },
            Prompt::Pause => PromptView::Pause,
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
        slots: &[(Slot, Option<Note>)],
        seems_stuck: bool,
        notices: Vec<Notice>,
    ) -> Self {
        let screen = session.screen();
        let style = &screen.style;
        let to = Translator { files: session.files(), is_html: style.html };
        let root_url = |path: &str| file_url(path, &GameFiles::new("", &[]));
        let shown = |pane| !screen.hidden.contains(&pane);
        let [main_scroll, stats_scroll] = Scroll::between(earlier, screen);

        let actions = screen.actions.iter().enumerate();
        let actions =
            actions.map(|(at, it)| to.choice(&it.name, &it.name, &it.image, screen.selected_action == Some(at)));
        let objects = screen.objects.iter().enumerate();
        let objects =
            objects.map(|(at, it)| to.choice(&it.name, &it.title, &it.image, screen.selected_object == Some(at)));
        let sounds = session.sounds().into_iter();
        let sounds = sounds.filter_map(|it| Some(SoundView { id: it.id, url: root_url(&it.path)?, volume: it.volume }));
        let slots = slots.iter().map(|(slot, note)| SlotView {
            slot: *slot,
            saved_at: note.as_ref().map(|note| note.saved_at),
            location: note.clone().unwrap_or_default().location,
        });
        Self {
            title: &session.title,
            look: Look {
                background: style.background,
                foreground: style.foreground,
                link: style.link,
                font_size: style.font_size,
                font_name: style.font_name.as_deref(),
                background_image: style.background_image.as_deref().and_then(|path| to.url(path)),
                style_sheets: session.style_sheets.iter().filter_map(|path| root_url(path)).collect(),
            },
            main: Text { html: to.html(&screen.main_text), scroll: main_scroll },
            stats: shown(Pane::Stats).then(|| Text { html: to.html(&screen.stats_text), scroll: stats_scroll }),
            actions: shown(Pane::Actions).then(|| actions.collect()),
            objects: shown(Pane::Objects).then(|| objects.collect()),
            line: shown(Pane::Input).then(|| InputLine { text: &screen.input_line, number: session.line_number() }),
            picture: to.url(&screen.image),
            prompt: session.prompt().map(|prompt| to.prompt(prompt)),
            prompt_number: session.prompt_number(),
            sounds: sounds.collect(),
            slots: slots.collect(),
            can_save: !style.no_save,
            seems_stuck,
            notices,
        }
    }
}
