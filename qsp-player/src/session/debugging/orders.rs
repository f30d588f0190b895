//! What a debugger's user can have done.

use std::sync::Arc;

use qsp_front::read::source::LocationSource;
use qsp_front::text::eq_ignoring_case;
use qsp_front::{Phrase, phrase};
use qsp_runtime::trace::Source;
use serde::Deserialize;

use super::super::position::Progress;
use super::super::{Request, Session};
use super::Debugging;
use crate::debugger::{RunUntil, Trigger, prefix, quoted};
use crate::host::Frame;

pub(super) const NO_DEBUGGER: Phrase =
    Phrase::new("this needs `qspc run --debug`", "для этого нужен `qspc run --debug`");

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Order {
    /// A place, and perhaps `if` and a condition.
    Break(String),
    /// The same for a variable.
    Watch(String),
    /// Each of these two sets a breakpoint, or removes it if it is there.
    ToggleErrors,
    ToggleLine {
        location: String,
        action: Option<usize>,
        line: u32,
    },
    Delete(u32),
    /// Between moves, a step stops at the first line of the next.
    Resume(Resume),
    /// Stops the code that is running, or else the next that runs, the timer's too.
    Pause,
    /// Ends the step that is stopped.
    Abandon,
    Run(String),
    /// The value is an expression.
    Set {
        name: String,
        position: usize,
        value: String,
    },
    Go(String),
    Back {
        turn: u64,
        statement: u64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Resume {
    Continue,
    Into,
    Over,
    Out,
}

impl Session {
    pub(super) fn debugging(&self) -> Result<&Debugging, Phrase> {
        self.debugging.as_ref().ok_or(NO_DEBUGGER)
    }

    /// Gives what is worth saying about it.
    pub fn debug(&mut self, order: Order) -> Result<Option<Phrase>, Phrase> {
        let is_stopped = self.is_stopped();
        let debugging = self.debugging.as_mut().ok_or(NO_DEBUGGER)?;
        debugging.version += 1;
        match order {
            Order::Break(text) => {
                let (place, condition) = with_condition(&text);
                return self.add_breakpoint(Trigger::at(place, &self.locations()?)?, condition).map(Some);
            }
            Order::Watch(text) => {
                let (name, condition) = with_condition(&text);
                return self.add_breakpoint(Trigger::write(name)?, condition).map(Some);
            }
            Order::ToggleErrors => return self.toggle_breakpoint(Trigger::Error).map(Some),
            Order::ToggleLine { location, action, line } => {
                let source = self.source(&location, action)?;
                let trigger =
                    if (action, line) == (None, 0) { Trigger::Line(source, 0) } else { Trigger::line(source, line)? };
                return self.toggle_breakpoint(trigger).map(Some);
            }
            Order::Delete(number) => debugging.shared.lock().breakpoints.remove(number)?,
            Order::Resume(how) => {
                let run_until = match how {
                    Resume::Continue => RunUntil::Run,
                    Resume::Over if is_stopped => RunUntil::Over,
                    Resume::Out if is_stopped => RunUntil::Out,
                    _ => RunUntil::Into,
                };
                return Ok(self.resume_until(run_until));
            }
            Order::Pause if !is_stopped => {
                (debugging.shared.lock().run_until, debugging.next_run_until) = (RunUntil::Pause, RunUntil::Pause)
            }
            Order::Abandon if is_stopped => {
                debugging.next_run_until = RunUntil::Run;
                self.request(Request::Stop);
            }
            Order::Pause | Order::Abandon => {}
            Order::Run(code) => self.run_line(code)?,
            Order::Set { name, position, value } => {
                let prefix = prefix(&self.evaluate(&value)?);
                self.run_line(format!("{prefix}{name}[{position}] = {value}"))?;
            }
            Order::Go(location) => self.run_line(format!("gt {}", quoted(&location)))?,
            Order::Back { turn, statement } => {
                let too_old = Phrase::new("that moment is no longer kept", "этот момент уже не хранится");
                debugging.past.since(turn).next().ok_or(too_old)?;
                debugging.destination = Some((turn, statement));
                self.request(Request::Rewind);
            }
        }
        Ok(None)
    }

    /// A location's code, or that of its base action.
    pub fn source(&self, name: &str, action: Option<usize>) -> Result<Source, Phrase> {
        let is_it = |it: &Arc<LocationSource>| {
            eq_ignoring_case(&it.name, name) && action.is_none_or(|at| at < it.actions.len())
        };
        let location = self.locations()?.into_iter().find(is_it);
        Ok(Source::Location(
            location.ok_or_else(|| phrase!("there is no location {name:?}", "нет локации {name:?}"))?,
            action,
        ))
    }

    fn add_breakpoint(&self, trigger: Trigger, condition: Option<&str>) -> Result<Phrase, Phrase> {
        let Debugging { shared, folder, .. } = self.debugging()?;
        let breakpoints = &mut shared.lock().breakpoints;
        let added = breakpoints.add(trigger, condition, self.scene.dialect)?;
        Ok(phrase!("Breakpoint {}: {}", "Точка останова {}: {:#}", added.number, added.describe(folder)))
    }

    fn toggle_breakpoint(&self, trigger: Trigger) -> Result<Phrase, Phrase> {
        let shared = &self.debugging()?.shared;
        let number = shared.lock().breakpoints.list.iter().find(|it| it.trigger.is(&trigger)).map(|it| it.number);
        let Some(number) = number else { return self.add_breakpoint(trigger, None) };
        shared.lock().breakpoints.remove(number)?;
        Ok(phrase!("Breakpoint {number} is removed", "Точка останова {number} снята"))
    }

    fn resume_until(&mut self, run_until: RunUntil) -> Option<Phrase> {
        let is_in_step = self.dialog.is_some();
        let debugging = self.debugging.as_mut()?;
        debugging.next_run_until = RunUntil::Run;
        if is_in_step {
            debugging.shared.lock().run_until = run_until;
        } else {
            debugging.next_run_until = run_until;
        }
        if self.is_stopped() {
            self.open_dialog(None);
            self.mailbox.answer(None);
            return None;
        }
        Some(match run_until {
            RunUntil::Run => Phrase::new("The game is not stopped", "Игра не остановлена"),
            _ => Phrase::new(
                "Play will stop at the next line that your move runs",
                "Игра остановится на первой строке вашего хода",
            ),
        })
    }

    /// Between steps it is a move like any other.
    fn run_line(&mut self, code: String) -> Result<(), Phrase> {
        if self.is_stopped() {
            self.open_dialog(None);
            self.mailbox.answer(Some(code));
        } else if self.has_prompt() {
            return Err(Phrase::new("answer the game first", "сначала ответьте игре"));
        } else {
            self.request(Request::Exec(code));
        }
        Ok(())
    }

    /// Restores the state before the turn, and replays that as far as the statement if it can.
    pub(in super::super) fn rewind(&mut self) {
        let Some(debugging) = &mut self.debugging else { return };
        let Some((turn, statement)) = debugging.destination.take() else { return };
        let Some(step) = debugging.past.since(turn).next() else { return };
        let mut before = step.before.clone();
        // No dialog has this number, so the replay ends only at the statement.
        let frame = Frame { number: u64::MAX, checksum: 0 };
        before.position.detail.progress = step.journal.clone().map(|journal| Progress { journal, frame });
        let is_replayed = step.journal.is_some();
        for _ in debugging.past.since(turn).skip(is_replayed.into()).filter(|it| it.is_move) {
            self.history.iter_mut().for_each(|history| _ = history.pop());
        }
        debugging.next_run_until = if is_replayed { RunUntil::BackTo(statement) } else { RunUntil::Run };
        self.go_back(before);
    }
}

fn with_condition(text: &str) -> (&str, Option<&str>) {
    let split = text.to_ascii_lowercase().find(" if ").map(|at| (&text[..at], text[at + " if ".len()..].trim()));
    split.map_or((text.trim(), None), |(subject, condition)| (subject.trim(), Some(condition)))
}
