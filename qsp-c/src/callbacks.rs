//! The caller as the game's host: what happens in the game, as libqsp's callbacks.

use std::ffi::c_int;
use std::mem;
use std::sync::atomic::Ordering;
use std::time::Duration;

use qsp_runtime::client::{Client, ClientGame, Notice};
use qsp_runtime::{Answer, Context, Dialog, GameFileUse, Host, MenuItem};

use crate::abi::{self, Arguments, Bool, Function, ListItem, Wide, window};
use crate::state::{IS_DEBUGGING, WantedFile, state};
use crate::turn;

/// The characters that a callback may answer with.
const LONGEST_ANSWER: usize = 511;

/// In the order of their numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Callback {
    Debug,
    IsPlaying,
    Play,
    Close,
    ShowPicture,
    ShowWindow,
    Menu,
    Message,
    Refresh,
    SetTimer,
    SetInputLine,
    Exec,
    OpenGame,
    InitGame,
    Load,
    Save,
    Sleep,
    Elapsed,
    Input,
    Version,
}

impl Callback {
    fn function(self) -> Option<Function> {
        state().callbacks[self as usize]
    }

    /// None if the caller has set none. An error in what it runs ends the game's code too, but a debugger's does not.
    fn call(self, game: &mut Context<'_>, arguments: impl Arguments) -> Option<c_int> {
        let function = self.function()?;
        let answer = turn::lend(game, || arguments.pass_to(function));
        let failure = &mut state().failure;
        if failure.take_if(|_| self == Self::Debug).is_none() && failure.is_some() {
            game.abandon();
        }
        Some(answer)
    }

    fn call_with(self, game: &mut Context<'_>, text: &str) -> Option<c_int> {
        self.call(game, (Wide::new(text).as_str(),))
    }

    fn call_for_text(self, game: &mut Context<'_>, text: &str) -> Option<String> {
        let mut buffer = [0; LONGEST_ANSWER + 1];
        self.call(game, (Wide::new(text).as_str(), buffer.as_mut_ptr(), abi::count(LONGEST_ANSWER)))?;
        Some(abi::text_in(&buffer[..LONGEST_ANSWER]))
    }

    /// Draws the screen first, if there is a dialog to put over it.
    fn over_the_screen(self, game: &mut Context<'_>) -> Self {
        if self.function().is_some() {
            refresh(game, Redraw::Forced);
        }
        self
    }
}

#[derive(Clone, Copy)]
pub enum Redraw {
    AfterStep = 0,
    Forced = 1,
}

pub fn refresh(game: &mut Context<'_>, redraw: Redraw) {
    let visits = game.status().visits;
    let is_new_page = state().drawn_visits.replace(visits) != Some(visits);
    Callback::Refresh.call(game, (redraw as c_int, c_int::from(is_new_page)));
}

pub struct Caller;

impl Client for Caller {
    fn as_host(&self, game: &mut Context<'_>, call: &mut dyn FnMut(&mut dyn Host)) {
        call(&mut CallerAsHost(game));
    }

    fn ask(&self, dialog: &Dialog, game: &mut Context<'_>) -> Answer {
        let dismiss = |_| None;
        match dialog {
            Dialog::Message(text) => Callback::Message.over_the_screen(game).call_with(game, text).and_then(dismiss),
            Dialog::Input(prompt) => {
                Callback::Input.over_the_screen(game).call_for_text(game, prompt).map(Answer::Text)
            }
            Dialog::Menu(items) => menu(game, items).map(Answer::Item),
            Dialog::Pause(length) => {
                Callback::Sleep.over_the_screen(game).call(game, (length.as_millis() as c_int,)).and_then(dismiss)
            }
            _ => None,
        }
        .unwrap_or_default()
    }

    fn notice(&self, notice: Notice<'_>, game: &mut Context<'_>) {
        match notice {
            Notice::Line if IS_DEBUGGING.load(Ordering::Relaxed) => {
                let text = game.place().and_then(|(source, place)| game.text_at(source, place));
                Callback::Debug.call_with(game, &text.unwrap_or_default());
            }
            Notice::Line => {}
            Notice::Refresh => refresh(game, Redraw::Forced),
            Notice::Exec(command) => _ = Callback::Exec.call_with(game, command),
            Notice::Show(pane, is_shown) => show(game, window::of(&[pane]), is_shown),
            Notice::View => {
                let image = game.status().image.to_owned();
                Callback::ShowPicture.call_with(game, &image);
                show(game, window::PICTURE, !image.is_empty());
            }
            Notice::Timer => _ = Callback::SetTimer.call(game, (game.status().timer.cast_signed(),)),
            Notice::InputCleared => _ = Callback::SetInputLine.call_with(game, ""),
            Notice::Started | Notice::Loaded => {
                let is_new = matches!(notice, Notice::Started);
                state().has_loaded |= !is_new;
                state().kept.forget_cells();
                tell_all(game);
                Callback::InitGame.call(game, (c_int::from(is_new),));
            }
            Notice::SaveWanted(name) => _ = Callback::Save.call_with(game, name.unwrap_or_default()),
            Notice::LoadWanted(name) => _ = Callback::Load.call_with(game, name.unwrap_or_default()),
        }
    }
}

fn show(game: &mut Context<'_>, windows: c_int, is_shown: bool) {
    Callback::ShowWindow.call(game, (windows, c_int::from(is_shown)));
}

/// All that the caller learns only from callbacks.
fn tell_all(game: &mut Context<'_>) {
    let screen = game.screen().snapshot();
    Callback::SetTimer.call(game, (screen.timer.cast_signed(),));
    Callback::SetInputLine.call_with(game, &screen.input_line);
    Callback::ShowPicture.call_with(game, &screen.image);
    let hidden = window::of(&screen.hidden) | if screen.image.is_empty() { window::PICTURE } else { 0 };
    show(game, hidden, false);
    show(game, window::ALL & !hidden, true);
}

fn menu(game: &mut Context<'_>, items: &[MenuItem]) -> Option<usize> {
    let texts: Vec<_> = items.iter().map(|item| (Wide::new(&item.name), Wide::new(&item.image))).collect();
    let items: Vec<_> =
        texts.iter().map(|(name, image)| ListItem { name: name.as_str(), image: image.as_str() }).collect();
    Callback::Menu.over_the_screen(game).call(game, (items.as_ptr(), abi::count(items.len())))?.try_into().ok()
}

struct CallerAsHost<'a, 'game>(&'a mut Context<'game>);

impl Host for CallerAsHost<'_, '_> {
    fn elapsed(&mut self) -> Option<Duration> {
        let milliseconds = Callback::Elapsed.call(self.0, ()).unwrap_or(0);
        Some(Duration::from_millis(milliseconds.try_into().unwrap_or(0)))
    }

    fn play(&mut self, path: &str, volume: u8) {
        Callback::Play.call(self.0, (Wide::new(path).as_str(), c_int::from(volume)));
    }

    fn stop(&mut self, path: Option<&str>) {
        Callback::Close.call_with(self.0, path.unwrap_or_default());
    }

    /// The function may give a byte, and leave the rest of the register as it was.
    fn is_playing(&mut self, path: &str) -> bool {
        Callback::IsPlaying.call_with(self.0, path).is_some_and(|answer| answer as Bool != 0)
    }

    fn version(&mut self, topic: &str) -> Option<String> {
        Callback::Version.call_for_text(self.0, topic)
    }

    fn read_game(&mut self, path: &str, purpose: GameFileUse) -> Option<Vec<u8>> {
        let outer = mem::replace(&mut state().wanted_file, WantedFile::Awaited);
        Callback::OpenGame.call(self.0, (Wide::new(path).as_str(), c_int::from(purpose == GameFileUse::NewGame)));
        if let WantedFile::Given(file) = mem::replace(&mut state().wanted_file, outer) { Some(file) } else { None }
    }
}
