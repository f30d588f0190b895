//! The world of a scripted game: given answers, a simulated clock, and sounds that never end.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use qsp_front::read::files::is_file_name;
use qsp_runtime::{Bookmark, Bookmarks, GameFileUse, Host, Interrupter, Limits, MenuItem, Screen};

use super::given::Given;
use super::{Answer, Choice, Event, StepError};
use crate::GameFiles;
use crate::platform::{Instant, storage};
use crate::saves::file_name;
use crate::saves::quota::SaveQuota;

pub(super) const MAX_DIALOGS: usize = 1000;
pub(super) const MAX_EVENTS: usize = 100_000;
/// The text of one step's events and new sounds.
pub(super) const MAX_EVENT_BYTES: usize = 128 << 20;

/// A dialog that waits for an answer.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Question<'a> {
    /// `input`, with its prompt.
    Input(&'a str),
    /// `menu`, with its items.
    Menu(&'a [MenuItem]),
}

/// Where a playthrough gets its answers.
pub trait Answers {
    /// What an `answer` line would hold: text, or a position in the menu from 1. None cancels the dialog.
    fn answer(&mut self, question: Question<'_>) -> Option<String>;
}

impl Answers for VecDeque<Answer> {
    fn answer(&mut self, _: Question<'_>) -> Option<String> {
        self.pop_front().map(|answer| answer.text)
    }
}

impl Answers for VecDeque<String> {
    fn answer(&mut self, _: Question<'_>) -> Option<String> {
        self.pop_front()
    }
}

pub(super) enum Saves {
    InMemory(HashMap<String, Vec<u8>>),
    InFolder(PathBuf),
}

pub(super) struct World<A> {
    pub answers: A,
    pub given: Given,
    pub saves: Saves,
    pub sounds: BTreeMap<String, u8>,
    /// Milliseconds since the game last read the clock.
    pub clock: i64,
    pub events: Vec<Event>,
    /// Why the running step was stopped.
    pub fault: Option<StepError>,
    /// Time spent on finding game files, which is not the engine's.
    pub untimed: Duration,
    dialogs: usize,
    event_bytes: usize,
    quota: SaveQuota,
    files: GameFiles,
    interrupter: Interrupter,
}

impl<A: Answers> World<A> {
    pub fn new(answers: A, files: GameFiles, interrupter: Interrupter) -> Self {
        Self {
            answers,
            given: Given::default(),
            saves: Saves::InMemory(HashMap::new()),
            sounds: BTreeMap::new(),
            clock: 0,
            events: Vec::new(),
            fault: None,
            untimed: Duration::ZERO,
            dialogs: 0,
            event_bytes: 0,
            quota: SaveQuota::default(),
            files,
            interrupter,
        }
    }

    pub fn begin_step(&mut self) {
        self.events.clear();
        (self.dialogs, self.event_bytes) = (0, 0);
    }

    pub fn write_save(&mut self, name: &str, save: &[u8]) {
        match &mut self.saves {
            Saves::InMemory(saves) => save.clone_into(saves.entry(name.to_owned()).or_default()),
            Saves::InFolder(folder) => {
                let path = save_path(folder, name);
                if let Err(cause) = storage::write(&path, save) {
                    self.stop(StepError::CannotSave { path, cause });
                }
            }
        }
    }

    pub fn read_save(&mut self, name: &str) -> Option<Vec<u8>> {
        let save = match &self.saves {
            _ if let Some(given) = self.given.file(name) => given.bytes(),
            Saves::InMemory(saves) => saves.get(name).cloned(),
            Saves::InFolder(folder) => read_past_limit(&save_path(folder, name)).ok(),
        };
        self.or_missing(save, name)
    }

    fn or_missing(&mut self, file: Option<Vec<u8>>, name: &str) -> Option<Vec<u8>> {
        if file.is_none() {
            self.log(Event::Missing { missing: name.to_owned() });
        }
        file
    }

    fn ask(&mut self, question: Question<'_>) -> Option<String> {
        self.dialogs += 1;
        if self.dialogs > MAX_DIALOGS {
            self.stop(StepError::TooManyDialogs);
        }
        self.answers.answer(question)
    }

    fn log(&mut self, event: Event) {
        if self.events.len() >= MAX_EVENTS {
            self.stop(StepError::Endless);
        } else if self.has_room_for(event.bytes()) {
            self.events.push(event);
        }
    }

    fn has_room_for(&mut self, bytes: usize) -> bool {
        self.event_bytes = self.event_bytes.saturating_add(bytes);
        if self.event_bytes > MAX_EVENT_BYTES {
            self.stop(StepError::TooMuchText);
        }
        self.event_bytes <= MAX_EVENT_BYTES
    }

    fn stop(&mut self, fault: StepError) {
        self.fault.get_or_insert(fault);
        self.interrupter.interrupt();
    }
}

/// Reads a byte more than the engine takes, and leaves refusing the file to it.
fn read_past_limit(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(Limits::default().file_size as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn save_path(folder: &Path, name: &str) -> PathBuf {
    let name = if name.is_empty() { "default.sav".to_owned() } else { name.replace(['/', '\\'], "_") };
    folder.join(if is_file_name(&name) { name } else { file_name(&name) })
}

pub(super) struct ScriptHost<A>(pub Rc<RefCell<World<A>>>);

impl<A: Answers> Host for ScriptHost<A> {
    fn message(&mut self, text: &str, _: Screen<'_>) {
        self.0.borrow_mut().log(Event::Message { msg: text.to_owned() });
    }

    fn input(&mut self, prompt: &str, _: Screen<'_>) -> Option<String> {
        let mut world = self.0.borrow_mut();
        let answer = world.ask(Question::Input(prompt));
        world.log(Event::Input { input: prompt.to_owned(), answer: answer.clone().unwrap_or_default() });
        answer
    }

    fn menu(&mut self, items: &[MenuItem], _: Screen<'_>) -> Option<usize> {
        let mut world = self.0.borrow_mut();
        let position = world.ask(Question::Menu(items)).and_then(|answer| answer.trim().parse().ok());
        let answer = position.filter(|&position| position <= items.len()).unwrap_or(0);
        let menu = items.iter().map(|item| Choice { name: item.name.clone(), image: item.image.clone() }).collect();
        world.log(Event::Menu { menu, answer });
        answer.checked_sub(1)
    }

    fn wait(&mut self, milliseconds: i32, _: Screen<'_>) {
        let mut world = self.0.borrow_mut();
        world.clock += i64::from(milliseconds);
        world.log(Event::Wait { wait: milliseconds });
    }

    fn elapsed(&mut self) -> Option<Duration> {
        let mut world = self.0.borrow_mut();
        // The extra millisecond lets a loop that watches the clock end.
        let simulated = std::mem::take(&mut world.clock) + 1;
        let milliseconds = world.given.read_clock().map_or(simulated, i64::from);
        Some(Duration::from_millis(milliseconds.try_into().unwrap_or(0)))
    }

    fn play(&mut self, path: &str, volume: u8) {
        let mut world = self.0.borrow_mut();
        if world.sounds.contains_key(path) || world.has_room_for(size_of::<String>() + path.len()) {
            world.sounds.insert(path.to_owned(), volume);
        }
    }

    fn stop(&mut self, path: Option<&str>) {
        let sounds = &mut self.0.borrow_mut().sounds;
        match path {
            Some(path) => drop(sounds.remove(path)),
            None => sounds.clear(),
        }
    }

    fn is_playing(&mut self, path: &str) -> bool {
        let mut world = self.0.borrow_mut();
        if world.given.has_just_ended(path) {
            world.sounds.remove(path);
        }
        world.sounds.contains_key(path)
    }

    fn exec(&mut self, command: &str) {
        self.0.borrow_mut().log(Event::Exec { exec: command.to_owned() });
    }

    fn version(&mut self, topic: &str) -> Option<String> {
        match topic.to_lowercase().as_str() {
            "" => None,
            topic if let Some(answer) = self.0.borrow().given.version(topic) => Some(answer),
            "player" | "platform" => Some("script".to_owned()),
            _ => Some(String::new()),
        }
    }

    fn read_game(&mut self, path: &str, purpose: GameFileUse) -> Option<Vec<u8>> {
        let mut world = self.0.borrow_mut();
        let started = Instant::now();
        let file = world.files.read_game(path, purpose);
        world.untimed += started.elapsed();
        world.or_missing(file, path)
    }

    fn write_save(&mut self, name: Option<&str>, save: &[u8]) {
        let (mut world, name) = (self.0.borrow_mut(), name.unwrap_or_default());
        match world.quota.admit(name, save.len()) {
            Ok(()) => world.write_save(name, save),
            Err(cause) => world.stop(StepError::CannotSave { path: name.into(), cause }),
        }
    }

    fn read_save(&mut self, name: Option<&str>) -> Option<Vec<u8>> {
        self.0.borrow_mut().read_save(name.unwrap_or_default())
    }

    fn bookmarks(&mut self) -> Option<&mut dyn Bookmarks> {
        Some(self)
    }
}

/// Only a save that a walkthrough starts from has one.
impl<A> Bookmarks for ScriptHost<A> {
    fn note(&mut self, _: &[u8], _: &str) {}

    fn turn_to(&mut self, _: &[u8]) -> Option<Bookmark> {
        let mut world = self.0.borrow_mut();
        let from = world.given.from.take()?;
        Some(Bookmark { chapter: world.files.turn_to(from.chapter.as_deref())?, location: from.name })
    }

    fn turn_back(&mut self) {}
}
