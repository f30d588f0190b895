//! The list of actions.

use std::rc::Rc;

use qsp_front::ir::ActionCode;
use qsp_front::text::eq_ignoring_case;
use qsp_front::translate::syntax::lines::stored_lines;
use qsp_front::{ErrorKind, Loc, phrase};

use crate::builtins::quoted;
use crate::value::{Array, Text};
use crate::vm::compiled::CompiledAction;
use crate::vm::run::interpreted::{InterpretedAction, RestoredAction};
use crate::vm::run::profiler::Switch;
use crate::vm::{Flow, Handler, Operand, Vm};

const MOST_ACTIONS: usize = 50;

#[derive(Default)]
pub(crate) struct Actions {
    pub list: Vec<Action>,
    pub selected: Option<usize>,
}

pub(crate) struct Action {
    pub name: Text,
    pub image: Text,
    /// Where the action was added, and so where its errors are reported.
    pub location: Loc,
    pub body: ActionBody,
}

#[derive(Clone)]
pub(crate) enum ActionBody {
    Compiled(&'static CompiledAction),
    Interpreted(Rc<InterpretedAction>),
    Restored(Rc<RestoredAction>),
}

impl ActionBody {
    /// None for an action from a save, which has only its stored lines.
    pub fn code(&self) -> Option<ActionCode<&str>> {
        match self {
            Self::Compiled(action) => Some(action.code()),
            Self::Interpreted(action) => Some(action.code()),
            Self::Restored(_) => None,
        }
    }
}

impl Vm {
    #[inline(never)]
    pub fn act(&mut self, name: Operand<'_>, action: &'static CompiledAction) -> Flow {
        self.act_with_image(name, Operand::Literal(&""), action)
    }

    #[inline]
    pub fn act_with_image(&mut self, name: Operand<'_>, image: Operand<'_>, action: &'static CompiledAction) -> Flow {
        let (name, image) = (self.value_of(name).text().clone(), self.value_of(image).text().clone());
        self.add_action(name, image, ActionBody::Compiled(action))
    }

    /// An action whose name is taken is not added.
    pub(crate) fn add_action(&mut self, name: Text, image: Text, body: ActionBody) -> Flow {
        if self.action_named(&name).is_some() {
            return Ok(());
        }
        if self.actions.list.len() >= MOST_ACTIONS {
            return Err(ErrorKind::CannotAddAction.into());
        }
        let listed = self.actions.list.iter().map(|action| action.name.len() + action.image.len());
        self.allow_list(listed.chain([name.len(), image.len()]))?;
        self.actions.list.push(Action { name, image: self.unless_blank(&image), location: self.running, body });
        self.screen.changes.actions = true;
        Ok(())
    }

    fn action_named(&self, name: &str) -> Option<usize> {
        self.actions.list.iter().position(|action| eq_ignoring_case(&action.name, name))
    }

    pub fn delact(&mut self, name: &str) {
        if let Some(index) = self.action_named(name) {
            self.actions.list.remove(index);
            self.actions.selected = self.actions.selected.filter(|&selected| selected < index);
            self.screen.changes.actions = true;
        }
    }

    pub fn clear_actions(&mut self) {
        self.screen.changes.actions |= !self.actions.list.is_empty();
        self.actions.list.clear();
        self.actions.selected = None;
    }

    pub fn selact(&self) -> Text {
        self.actions.selected.map(|index| self.actions.list[index].name.clone()).unwrap_or_default()
    }

    /// Code that would add the actions again.
    pub fn curacts(&self) -> Flow<Text> {
        let mut code = String::new();
        for action in &self.actions.list {
            code += &format!("ACT {}", quoted(&action.name));
            if !action.image.is_empty() {
                code += &format!(",{}", quoted(&action.image));
            }
            code.push(':');
            match &self.lines_of(&action.body)[..] {
                [(only, _)] if !self.is_blank(only) => code += only,
                [] | [_] => code += "\r\nEND",
                lines => {
                    lines.iter().map(|(line, _)| &**line).chain(["END"]).for_each(|line| code.extend(["\r\n", line]))
                }
            }
            code += "\r\n";
            self.allow_text(code.len())?;
        }
        self.new_text(&code)
    }

    pub(crate) fn lines_of(&self, body: &ActionBody) -> Vec<(String, u32)> {
        match body {
            ActionBody::Restored(action) => action.lines.clone(),
            body => body.code().map(|code| stored_lines(code, self.dialect)).unwrap_or_default(),
        }
    }

    pub(crate) fn select_action(&mut self, index: usize) -> Flow {
        if index >= self.actions.list.len() {
            return Err(self.explain(
                ErrorKind::NoSuchItem,
                phrase!("action {index} of {}", "действие {index} из {}", self.actions.list.len()),
            ));
        }
        if self.actions.selected.replace(index) == Some(index) {
            return Ok(());
        }
        self.raise(Handler::ActionSelected, &Array::default())
    }

    pub(crate) fn run_selected_action(&mut self) -> Flow {
        let Some(index) = self.actions.selected else { return Ok(()) };
        let Action { location, ref body, .. } = self.actions.list[index];
        let body = body.clone();
        self.switch_to(location, Switch::Start);
        match body {
            ActionBody::Compiled(action) => (action.body)(self),
            ActionBody::Interpreted(action) => action.run(self),
            ActionBody::Restored(action) => action.run(self),
        }
    }
}
