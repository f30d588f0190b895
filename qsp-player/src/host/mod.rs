//! The one host of every play, a person's or a scripted one.
//!
//! It knows the game's files, its chapters and its sounds, and asks a [`World`] for the rest. Each answer comes from what
//! is in the [`Overrides`] before it comes from the world, and goes into the step's [`Record`] if one is kept.

mod checkpoint;
mod game;
mod overrides;
mod record;
mod sounds;
mod world;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, UNIX_EPOCH};

pub use checkpoint::Checkpoint;
pub use game::{HostedGame, NoSuchTarget, SaveCheck};
pub use overrides::{Overrides, Replay};
use qsp_runtime::player::{Chapter, Origin, PlayerHost};
use qsp_runtime::{GameFileUse, Interrupter, MenuItem, Screen};
pub use record::{Frame, Record};
pub use sounds::{Sound, Sounds};
pub use world::{Dialog, Missing, World, chosen_item};

use crate::GameFiles;
use crate::platform::Instant;
use crate::saves::Note;
use crate::walkthrough::{Fact, Save};

/// What lies around a game. A session looks at it from another thread, so it is never held while the world is asked.
pub struct Environment {
    pub files: GameFiles,
    pub sounds: Sounds,
    pub overrides: Overrides,
    pub record: Option<Record>,
    /// Of the save that was last made or read.
    pub note: Option<Note>,
    /// Time spent on finding game files, which is not the engine's.
    pub time_on_files: Duration,
    /// Milliseconds that have passed, and that the game has not read off the clock.
    unread_time: u32,
    has_started: bool,
}

#[derive(Clone)]
pub struct Shared(Arc<Mutex<Environment>>);

impl Shared {
    pub fn new(files: GameFiles) -> Self {
        let (sounds, overrides, record, note, time_on_files, unread_time, has_started) = Default::default();
        let environment =
            Environment { files, sounds, overrides, record, note, time_on_files, unread_time, has_started };
        Self(Arc::new(Mutex::new(environment)))
    }

    pub fn lock(&self) -> MutexGuard<'_, Environment> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn note_about(&self, save: &[u8]) -> Option<Note> {
        self.lock().note.clone().filter(|note| note.is_about(save))
    }

    fn record(&self, write: impl FnOnce(&mut Record)) {
        if let Some(record) = &mut self.lock().record {
            write(record);
        }
    }
}

struct Host {
    world: Rc<RefCell<dyn World>>,
    environment: Shared,
    interrupter: Interrupter,
    /// The chapter before the one that was last opened, and whether the step had loaded a save by then.
    before_opening: (Option<String>, bool),
}

impl Host {
    fn show(&mut self, dialog: Option<Dialog<'_>>, screen: Screen<'_>) -> Option<String> {
        self.environment.record(|record| record.add_frame(dialog));
        let takes_answer = dialog.is_some_and(Dialog::takes_answer);
        let answer = self.replay(takes_answer, screen).unwrap_or_else(|| self.world.borrow_mut().show(dialog, screen));
        if takes_answer {
            self.environment.record(|record| record.add_answer(answer.as_deref().unwrap_or_default()));
        }
        answer
    }

    /// The answer that this frame had, if it is one that is replayed. A replay that has gone another way is stopped.
    fn replay(&self, takes_answer: bool, screen: Screen<'_>) -> Option<Option<String>> {
        let Environment { overrides, record, .. } = &mut *self.environment.lock();
        let (replay, record) = (overrides.replay.as_mut()?, record.as_ref()?);
        match replay.until.filter(|frame| frame.number <= record.frames) {
            Some(frame) if frame == record.frame(screen) => {
                *overrides = Overrides::default();
                return None;
            }
            None if !takes_answer || !replay.answers.is_empty() => {}
            _ => self.interrupter.interrupt(),
        }
        Some(replay.answers.pop_front_if(|_| takes_answer))
    }

    fn begin_opening(&mut self) {
        let environment = self.environment.lock();
        self.before_opening =
            (environment.files.chapter.clone(), environment.record.as_ref().is_some_and(|it| it.has_loaded));
    }

    fn missing<T>(&self, found: Option<T>, what: Missing, path: &str) -> Option<T> {
        if found.is_none() {
            self.world.borrow_mut().missing(what, path);
        }
        found
    }
}

impl qsp_runtime::Host for Host {
    fn message(&mut self, text: &str, screen: Screen<'_>) {
        self.show(Some(Dialog::Message(text)), screen);
    }

    fn input(&mut self, prompt: &str, screen: Screen<'_>) -> Option<String> {
        self.show(Some(Dialog::Input(prompt)), screen)
    }

    fn menu(&mut self, items: &[MenuItem], screen: Screen<'_>) -> Option<usize> {
        chosen_item(self.show(Some(Dialog::Menu(items)), screen).as_deref(), items)
    }

    fn wait(&mut self, milliseconds: i32, screen: Screen<'_>) {
        self.show(Some(Dialog::Wait(milliseconds)), screen);
    }

    fn refresh(&mut self, screen: Screen<'_>) {
        self.show(None, screen);
    }

    fn elapsed(&mut self) -> Option<Duration> {
        let passed = self.world.borrow_mut().elapsed();
        let Environment { overrides, record, unread_time, .. } = &mut *self.environment.lock();
        let passed = passed.saturating_add(std::mem::take(unread_time));
        let time = overrides.read_clock().unwrap_or(passed);
        record.iter_mut().for_each(|record| record.add_clock_reading(time));
        Some(Duration::from_millis(time.into()))
    }

    fn play(&mut self, path: &str, volume: u8) {
        let is_heard =
            self.world.borrow_mut().play(path, volume, &|| self.environment.lock().files.find(path).is_some());
        let Environment { sounds, files, .. } = &mut *self.environment.lock();
        sounds.play(path, volume, is_heard, files);
    }

    fn stop(&mut self, path: Option<&str>) {
        self.world.borrow_mut().stop(path);
        let Environment { sounds, files, .. } = &mut *self.environment.lock();
        sounds.remove(path, files);
    }

    fn is_playing(&mut self, path: &str) -> bool {
        let mut environment = self.environment.lock();
        let is_given_as_ended = environment.overrides.has_just_ended(path.trim());
        let sound = environment.sounds.find(path, &environment.files);
        let (is_listed, ended) = (sound.is_some(), sound.filter(|it| it.has_ended || is_given_as_ended).cloned());
        environment.record.iter_mut().for_each(|record| record.add_question(path.trim(), ended.is_some()));
        drop(environment);
        ended.iter().for_each(|sound| self.stop(Some(&sound.written)));
        is_listed && ended.is_none()
    }

    fn exec(&mut self, command: &str) {
        self.world.borrow_mut().exec(command);
    }

    fn version(&mut self, topic: &str) -> Option<String> {
        let (topic, [player, platform]) = (topic.to_lowercase(), self.world.borrow().names());
        let own = match topic.as_str() {
            "" => return None,
            "player" => player,
            "platform" => platform,
            _ => "",
        };
        let answer = self.environment.lock().overrides.version(&topic).unwrap_or_else(|| own.to_owned());
        if !own.is_empty() {
            self.environment.record(|record| record.add(Fact::Version { topic, answer: answer.clone() }));
        }
        Some(answer)
    }

    fn read_game(&mut self, path: &str, purpose: GameFileUse) -> Option<Vec<u8>> {
        if purpose == GameFileUse::NewGame {
            self.begin_opening();
        }
        let (mut environment, started) = (self.environment.lock(), Instant::now());
        let file = environment.files.read_game(path, purpose);
        environment.time_on_files += started.elapsed();
        drop(environment);
        self.missing(file, if purpose == GameFileUse::NewGame { Missing::Game } else { Missing::Library }, path)
    }

    fn write_save(&mut self, name: Option<&str>, save: &[u8]) {
        self.environment.record(|record| record.add_save(name.unwrap_or_default(), save));
        // One with no name waits for the end of the step, and so has not been written yet.
        if name.is_none() || self.environment.lock().overrides.replay.is_none() {
            let note = self.environment.lock().note.clone();
            self.world.borrow_mut().write_save(name, save, note.as_ref());
        }
    }

    fn read_save(&mut self, name: Option<&str>) -> Option<Vec<u8>> {
        let stored = self.world.borrow_mut().read_save(name);
        let mut environment = self.environment.lock();
        let found = match environment.overrides.file(name.unwrap_or_default()) {
            Some(given) => given.bytes().map(|save| {
                let note = given.chapter.map(|chapter| Note::new(&save, UNIX_EPOCH, "", Some(chapter)));
                (save, note)
            }),
            // A game may come with saves of its own.
            None => stored.or_else(|| Some((environment.files.read(name?)?, None))),
        };
        let (save, note) = found.unzip();
        environment.note = note.flatten();
        let (name, chapter) =
            (name.unwrap_or_default(), environment.note.as_ref().and_then(|note| note.chapter.clone()));
        environment
            .record
            .iter_mut()
            .for_each(|it| it.add(Fact::File(Save::new(name, chapter.clone(), save.as_deref()))));
        drop(environment);
        self.missing(save, Missing::Save, name)
    }

    fn as_player(&mut self) -> Option<&mut dyn PlayerHost> {
        Some(self)
    }
}

impl PlayerHost for Host {
    fn breathe(&mut self) {
        self.world.borrow_mut().breathe();
    }

    /// Whoever stores the save dates it. A scripted play stores no notes, and is spared their checksums.
    fn note_save(&mut self, save: &[u8], location: &str) {
        let Environment { note, files, record, .. } = &mut *self.environment.lock();
        *note = record.is_some().then(|| Note::new(save, UNIX_EPOCH, location, files.chapter.clone()));
    }

    /// The checksum decides. A note only saves the search, and helps where the game has been edited.
    fn open_origin(&mut self, save: &[u8], checksum: i32, known: Option<Chapter>) -> Origin {
        self.begin_opening();
        self.environment.record(|record| record.has_loaded = true);
        let (note, mut files) = (self.environment.note_about(save), self.environment.lock().files.clone());
        let noted = note.as_ref().map(|note| note.chapter.clone());
        let path = match known {
            Some(Chapter::First) => None,
            Some(_) => files.chapter.clone(),
            None => match files.chapter_with(checksum, noted.clone().flatten()) {
                Some(path) => Some(path),
                None => noted.unwrap_or_else(|| files.chapter.clone()),
            },
        };
        let chapter = self.missing(files.turn_to(path.as_deref()), Missing::Game, &path.unwrap_or_default());
        self.environment.lock().files.chapter = files.chapter;
        Origin { chapter: chapter.unwrap_or_default(), location: note.unwrap_or_default().location }
    }

    fn keep_chapter(&mut self) {
        let (chapter, has_loaded) = self.before_opening.clone();
        self.environment.lock().files.chapter = chapter;
        self.environment.record(|record| record.has_loaded = has_loaded);
    }
}
