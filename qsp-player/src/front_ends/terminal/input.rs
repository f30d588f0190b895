//! Keys and the mouse.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use ratatui::crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::app::{App, Click, Part};
use super::dialog::{Dialog, Purpose};
use super::panel::Panel;
use crate::saves::Slot;
use crate::session::{Prompt, Reply, Request};

const WHEEL_ROWS: isize = 3;
const DOUBLE_CLICK: Duration = Duration::from_millis(400);

/// How a dialog was closed.
enum Outcome {
    Cancelled,
    Entered,
    Chose(usize),
}

impl App {
    /// Breaks if the player wants to quit.
    pub fn take(&mut self, event: Event) -> ControlFlow<()> {
        match event {
            Event::Key(key) if !key.is_release() => {
                self.status = None;
                if matches!(shortcut(key), Some('c' | 'q')) {
                    return ControlFlow::Break(());
                }
                self.key(key);
            }
            Event::Mouse(mouse) => self.mouse(mouse),
            _ => {}
        }
        ControlFlow::Continue(())
    }

    fn key(&mut self, key: KeyEvent) {
        match (key.code, shortcut(key)) {
            (KeyCode::F(9), _) => self.session.request(Request::Load(Slot::Quick)),
            // A game may ask for ever, and this is the way out.
            (_, Some('r')) => self.open(Purpose::Restart),
            (_, Some('w')) => self.open(Purpose::Walkthrough),
            (_, Some('z')) => self.session.request(Request::Undo),
            _ if self.dialog.is_some() => self.dialog_key(key),
            (KeyCode::F(1), _) => self.open(Purpose::Help),
            (KeyCode::F(5), _) => self.session.request(Request::QuickSave),
            // The session says why not.
            (_, Some('s')) if self.session.screen().style.no_save => self.session.request(Request::QuickSave),
            (_, Some('s')) => self.open(Purpose::Save),
            (_, Some('o')) => self.open(Purpose::Load),
            (KeyCode::Esc | KeyCode::Enter | KeyCode::Char(' '), _) if self.session.is_in_pause() => {
                self.session.reply(Reply::Cancel);
            }
            (KeyCode::Esc, _) if self.seems_stuck => self.session.request(Request::Stop),
            (KeyCode::Esc, _) => self.focus = Part::Actions,
            (KeyCode::Tab, _) => self.move_focus(1),
            (KeyCode::BackTab, _) => self.move_focus(Part::ALL.len() - 1),
            (KeyCode::PageUp | KeyCode::PageDown, _) => {
                let panel = self.panel(if self.focused() == Part::Stats { Part::Stats } else { Part::Main });
                panel.scroll_by(if key.code == KeyCode::PageUp { -panel.page() } else { panel.page() });
            }
            _ => self.pane_key(key),
        }
    }

    fn pane_key(&mut self, key: KeyEvent) {
        let part = self.focused();
        match (part, key.code) {
            (Part::Input, KeyCode::Enter) => self.session.request(Request::EnterLine(self.line.text())),
            (Part::Input, _) if self.line.take(key) => self.session.request(Request::EditLine(self.line.text())),
            (_, KeyCode::Char(_)) if let Some(code) = self.hotkey(key) => self.session.request(Request::Exec(code)),
            (_, KeyCode::Char(digit @ '1'..='9')) if self.is_shown(Part::Actions) => {
                self.choose(Part::Actions, index_of(digit));
            }
            (_, KeyCode::Enter | KeyCode::Char(' ')) => {
                self.panel(part).cursor.into_iter().for_each(|choice| self.choose(part, choice));
            }
            (Part::Main | Part::Stats, KeyCode::Up) => self.panel(part).scroll_by(-1),
            (Part::Main | Part::Stats, KeyCode::Down) => self.panel(part).scroll_by(1),
            (_, KeyCode::Up | KeyCode::Left | KeyCode::Down | KeyCode::Right) => {
                self.panel(part).move_cursor(matches!(key.code, KeyCode::Down | KeyCode::Right));
                self.hover(part);
            }
            _ => {}
        }
    }

    /// Of a game's hotkeys, a terminal has those that are one character.
    fn hotkey(&self, key: KeyEvent) -> Option<String> {
        let typed = key.code.as_char().filter(|_| (key.modifiers - KeyModifiers::SHIFT).is_empty())?;
        let is_typed = |keys: &str| keys.chars().eq([typed]) || keys.chars().eq([in_latin(typed)]);
        self.session.config.hotkey_code().find(|(keys, _)| is_typed(keys)).map(|(_, code)| code)
    }

    /// Whether this is the second half of a double click, and would choose what the player has not yet read.
    fn is_stray_click(&mut self, column: u16, row: u16) -> bool {
        let label = |panel: &Panel| Some(panel.label(panel.choice_at(Position::new(column, row))?));
        let words = match &self.dialog {
            Some(dialog) => label(&dialog.choices),
            None => Part::ALL.into_iter().find_map(|part| label(self.panel(part))),
        };
        let (position, on) = ((column, row), (self.session.screen().visits, words));
        let last = self.last_click.take().filter(|it| it.position == position && it.time.elapsed() < DOUBLE_CLICK);
        let is_stray = last.as_ref().is_some_and(|last| last.is_first && (last.on != on || self.session.is_busy()));
        self.last_click = Some(Click { time: Instant::now(), position, on, is_first: last.is_none() });
        is_stray
    }

    fn move_focus(&mut self, stride: usize) {
        let parts =
            (1..=Part::ALL.len()).map(|steps| Part::ALL[(self.focused() as usize + steps * stride) % Part::ALL.len()]);
        self.focus = parts.into_iter().find(|&part| self.is_shown(part)).unwrap_or(Part::Main);
        let panel = self.panel(self.focus);
        if panel.cursor.is_none() {
            panel.move_cursor(true);
        }
    }

    fn hover(&mut self, part: Part) {
        let action = self.panel(part).cursor.filter(|_| part == Part::Actions).and_then(|it| self.session.action(it));
        if let Some(action) = action.filter(|action| self.session.screen().selected_action != Some(action.index)) {
            self.session.request(Request::Hover(action));
        }
    }

    fn choose(&mut self, part: Part, choice: usize) {
        let request = match part {
            Part::Actions => self.session.action(choice).map(Request::Act),
            Part::Objects => self.session.object(choice).map(Request::SelectObject),
            _ => return self.panel(part).link(choice).cloned().iter().for_each(|link| self.session.follow(link)),
        };
        request.into_iter().for_each(|request| self.session.request(request));
    }

    fn mouse(&mut self, MouseEvent { kind, column, row, .. }: MouseEvent) {
        let position = Position::new(column, row);
        let is_click = kind == MouseEventKind::Down(MouseButton::Left) && !self.is_stray_click(column, row);
        let wheel = match kind {
            MouseEventKind::ScrollUp => -WHEEL_ROWS,
            MouseEventKind::ScrollDown => WHEEL_ROWS,
            _ => 0,
        };
        if let Some(Dialog { text, choices, editor, .. }) = &mut self.dialog {
            [&mut *text, choices].into_iter().filter(|it| it.covers(position)).for_each(|it| it.scroll_by(wheel));
            choices.cursor = choices.choice_at(position).or(choices.cursor);
            match choices.choice_at(position) {
                Some(choice) if is_click => self.close_dialog(Outcome::Chose(choice)),
                None if is_click && choices.is_empty() && editor.is_none() => self.close_dialog(Outcome::Entered),
                _ => {}
            }
        } else if is_click && self.session.is_in_pause() {
            self.session.reply(Reply::Cancel);
        } else if let Some(part) = Part::ALL.into_iter().find(|&part| self.panel(part).covers(position)) {
            self.panel(part).scroll_by(wheel);
            let choice = self.panel(part).choice_at(position);
            if choice.is_some() {
                self.panel(part).cursor = choice;
                self.hover(part);
            }
            if is_click {
                (self.focus, self.status) = (part, None);
                choice.into_iter().for_each(|choice| self.choose(part, choice));
            }
        }
    }

    fn dialog_key(&mut self, key: KeyEvent) {
        let Some(dialog) = &mut self.dialog else { return };
        if dialog.editor.as_mut().is_some_and(|editor| editor.take(key)) {
            return;
        }
        let cursor = dialog.choices.cursor;
        match key.code {
            KeyCode::Esc if dialog.purpose == Purpose::Prompt(Prompt::Resume) => {}
            KeyCode::Esc => self.close_dialog(Outcome::Cancelled),
            KeyCode::Enter | KeyCode::Char(' ') => self.close_dialog(cursor.map_or(Outcome::Entered, Outcome::Chose)),
            KeyCode::Char(digit @ '1'..='9') if let Some(choice) = dialog.choices.numbered(index_of(digit)) => {
                self.close_dialog(Outcome::Chose(choice));
            }
            KeyCode::Char(letter) if dialog.is_for_loading() && matches!(in_latin(letter), 'e' | 'i') => {
                let slot = dialog.slots[cursor.unwrap_or(0)];
                self.close_dialog(Outcome::Cancelled);
                self.open(if in_latin(letter) == 'e' { Purpose::Export(slot) } else { Purpose::Import });
            }
            KeyCode::Up | KeyCode::Down if cursor.is_some() => dialog.choices.move_cursor(key.code == KeyCode::Down),
            KeyCode::Up => dialog.text.scroll_by(-1),
            KeyCode::Down => dialog.text.scroll_by(1),
            KeyCode::PageUp => dialog.text.scroll_by(-dialog.text.page()),
            KeyCode::PageDown => dialog.text.scroll_by(dialog.text.page()),
            _ => {}
        }
    }

    fn close_dialog(&mut self, outcome: Outcome) {
        let Some(dialog) = self.dialog.take() else { return };
        let typed = dialog.editor.as_ref().map(|editor| editor.text()).unwrap_or_default();
        match (&dialog.purpose, outcome) {
            (Purpose::Prompt(prompt), outcome) => {
                return self.session.reply(match (prompt, outcome) {
                    (Prompt::Input(_), Outcome::Entered) => Reply::Text(typed),
                    (Prompt::Menu(_), Outcome::Chose(index)) => Reply::Item(index),
                    (Prompt::SaveWhere | Prompt::LoadWhich, Outcome::Chose(index)) => Reply::Slot(dialog.slots[index]),
                    (_, Outcome::Chose(0)) => Reply::Confirm,
                    _ => Reply::Cancel,
                });
            }
            (Purpose::Save, Outcome::Chose(index)) => self.session.request(Request::Save(dialog.slots[index])),
            (Purpose::Load, Outcome::Chose(index)) => self.session.request(Request::Load(dialog.slots[index])),
            (Purpose::Restart, Outcome::Chose(0)) => self.session.request(Request::Restart),
            (Purpose::Import, Outcome::Entered) => self.session.import(Path::new(&typed)),
            (Purpose::Export(slot), Outcome::Entered) => self.session.export_to(*slot, Path::new(&typed)),
            (Purpose::Walkthrough, Outcome::Entered) => self.session.export_walkthrough(Path::new(&typed)),
            _ => {}
        }
        // One of the player's own dialogs may have covered the game's.
        self.open_prompt();
    }
}

/// The letter that was pressed with Control.
fn shortcut(key: KeyEvent) -> Option<char> {
    key.code.as_char().filter(|_| key.modifiers == KeyModifiers::CONTROL).map(in_latin)
}

/// The letter that shares a key with this one of the Russian layout.
fn in_latin(letter: char) -> char {
    let mut keys = "йцукенгшщзфывапролдячсмить".chars().zip("qwertyuiopasdfghjklzxcvbnm".chars());
    keys.find(|&(russian, _)| russian == letter).map_or(letter, |(_, latin)| latin)
}

fn index_of(digit: char) -> usize {
    digit as usize - '1' as usize
}
