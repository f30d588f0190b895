//! A game's global variables, as the embedder sees them.

use qsp_front::translate::names;
use qsp_front::{Var, text};

use crate::value::{Cell, EncodedKey, Text, Val};
use crate::vm::Vm;
use crate::{Error, ErrorKind, Game, Value};

pub(super) struct Watch {
    name: String,
    last: Value,
    observer: Observer,
}

type Observer = Box<dyn FnMut(&Value, &Value)>;

/// Variables. A name is written as in QSP, and its prefix chooses the type: `hp`, `$name`, `%point`. One that is not a
/// valid name is [`ErrorKind::IncorrectName`].
///
/// ```
/// # let mut game = qsp_runtime::Game::interpret(b"# start\n---", None)?;
/// game.set("hp", 10)?;
/// game.set_at("$bag", "left pocket", "a key")?;
/// game.exec("hp -= len($bag['LEFT POCKET'])")?;
/// assert_eq!(game.get::<i32>("hp")?, 5);
/// assert_eq!(game.get_at::<String>("$bag", 0)?, "a key");
/// # Ok::<(), qsp_runtime::Error>(())
/// ```
#[allow(clippy::missing_errors_doc)]
impl Game {
    /// Reads a variable. One that was never set is 0, `''` or `[]`.
    pub fn get<T: TryFrom<Value>>(&self, name: &str) -> Result<T, Error>
    where
        Error: From<T::Error>,
    {
        self.get_at(name, 0)
    }

    /// Reads a cell of an array. A number is a position; a string or a tuple is a key.
    pub fn get_at<T: TryFrom<Value>>(&self, name: &str, index: impl Into<Value>) -> Result<T, Error>
    where
        Error: From<T::Error>,
    {
        let (var, ty) = resolve(&self.vm, name)?;
        let cell = var.map_or(&Cell::ABSENT, |var| {
            let array = &self.vm.variables[var];
            array.get(match index.into() {
                Value::Number(position) => position,
                key => array.position_of(&EncodedKey::of(&key)).unwrap_or(-1),
            })
        });
        Ok(T::try_from(Value::from_engine(&cell.read(ty)))?)
    }

    /// How many cells an array has.
    pub fn array_len(&self, name: &str) -> Result<usize, Error> {
        Ok(resolve(&self.vm, name)?.0.map_or(0, |var| self.vm.variables[var].len()))
    }

    /// Assigns to a variable, converting the value as QSP's `=` does.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        self.set_at(name, 0, value)
    }

    /// Assigns to a cell of an array. A number is a position; a string or a tuple is a key.
    pub fn set_at(&mut self, name: &str, index: impl Into<Value>, value: impl Into<Value>) -> Result<(), Error> {
        let (index, value) = (index.into(), value.into());
        let (_, ty) = resolve(&self.vm, name)?;
        self.run(|vm| {
            let (index, value) = (index.to_engine(vm)?, vm.convert(&value.to_engine(vm)?, ty)?);
            if let Val::Num(position @ ..0) = index {
                return Err(vm.explain(ErrorKind::NoSuchItem, format_args!("position {position}")));
            }
            let array = vm.array_named(&Text::new(name));
            vm.setvar(array, &value, &index)
        })?;
        self.notify_watches();
        Ok(())
    }

    /// Calls `observer` with the old value and the new after each step that leaves the variable changed.
    pub fn watch(&mut self, name: &str, observer: impl FnMut(&Value, &Value) + 'static) -> Result<(), Error> {
        let last = self.get(name)?;
        self.watches.push(Watch { name: name.to_owned(), last, observer: Box::new(observer) });
        Ok(())
    }

    /// Removes the observers that were added under this name.
    pub fn unwatch(&mut self, name: &str) {
        self.watches.retain(|watch| !text::eq_ignoring_case(&watch.name, name));
    }

    pub(super) fn notify_watches(&mut self) {
        let mut watches = std::mem::take(&mut self.watches);
        for Watch { name, last, observer } in &mut watches {
            if let Some(now) = self.get::<Value>(name).ok().filter(|now| now != last) {
                observer(last, &now);
                *last = now;
            }
        }
        self.watches = watches;
    }
}

/// The slot is None if the game has never met the name.
fn resolve(vm: &Vm, name: &str) -> Result<(Option<Var>, qsp_front::ir::Type), Error> {
    let invalid = || Error::from(ErrorKind::IncorrectName).because(format_args!("{name:?}"));
    let (name, ty) = names::split_prefix(text::trim(name, vm.dialect), vm.dialect).ok_or_else(invalid)?;
    Ok((vm.names.variables.find_folded(&text::fold(name)).map(Var), ty))
}
