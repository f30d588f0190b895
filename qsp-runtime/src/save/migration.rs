//! Gives a game the variables of a save that it made in another dialect.

use qsp_front::language::dialect::rules::{Cells, Tuples};
use qsp_front::phrase;

use super::{SavedGame, SavedKey};
use crate::error::Error;
use crate::value::Value;
use crate::value::{Cell, Text};
use qsp_front::{Dialect, ErrorKind};

pub(crate) fn migrate(game: &mut SavedGame, dialect: Dialect) -> Result<(), Error> {
    let rules = dialect.rules();
    let joined = |items: &[Value]| match rules.tuples {
        Tuples::Joined(separator) => Ok(Value::join(items, separator)),
        _ => Err(Error::from(ErrorKind::CannotLoadFile)
            .because(phrase!("it holds tuples, which {dialect} lacks", "в нём есть кортежи, которых нет в {dialect}"))),
    };
    for variable in &mut game.variables {
        for cell in &mut variable.cells {
            match cell {
                // A cell that uses both its halves keeps them, and each prefix reads its own.
                Cell::Both(0, text) if rules.cell == Cells::OneValue => *cell = text.clone().into(),
                Cell::Tuple(_, items) if rules.tuples != Tuples::Values => {
                    *cell = Text::new(&joined(&items.iter().map(Value::from_engine).collect::<Vec<_>>())?).into();
                }
                _ => {}
            }
        }
        for (key, _) in &mut variable.keys {
            if let SavedKey::Tuple(items) = key
                && rules.tuples != Tuples::Values
            {
                *key = SavedKey::Text(joined(items)?);
            }
        }
    }
    Ok(())
}
