//! What an author says of a whole game, in lines such as `! dialect: 5.7` before a source's first location.

use std::path::Path;
use std::sync::Arc;

use super::Warning;
use super::line::Line;
use crate::{Dialect, Phrase, phrase};

pub(crate) const DIALECT: &str = "dialect";
pub(crate) const HOST_FUNCTIONS: &str = "host functions";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declared {
    pub dialect: Option<Dialect>,
    /// The locations that a program which embeds the game provides.
    pub host_functions: Vec<String>,
    /// The `!@` comments that stand outside locations, each with its file.
    pub directives: Vec<(Arc<Path>, String)>,
}

/// The value, if the line is `! key: value`.
pub(crate) fn value_of<'a>(key: &str, line: &'a str) -> Option<&'a str> {
    let (written, value) =
        line.trim_start_matches(['\u{feff}', ' ', '\t']).strip_prefix('!')?.split_once([':', '='])?;
    written.trim().eq_ignore_ascii_case(key).then(|| value.trim().trim_matches(['"', '\'']))
}

/// The dialect of this name or version, or why it is passed over and what to write.
pub(crate) fn dialect_called(name: &str) -> Result<Dialect, (Phrase, Phrase)> {
    let by_version = Dialect::ALL.iter().copied().find(|dialect| dialect.version() == name);
    name.parse().ok().or(by_version).ok_or_else(|| {
        let message = phrase!("there is no dialect {name:?}", "диалекта {name:?} нет");
        (message, Phrase::new("the dialects are 5.9, 5.8, 5.7 and qqsp", "есть диалекты 5.9, 5.8, 5.7 и qqsp"))
    })
}

impl Declared {
    /// Takes a line from before the first location.
    pub(super) fn read(&mut self, line: Line<'_>, file: Option<&Arc<Path>>) -> Option<Warning> {
        let names = value_of(HOST_FUNCTIONS, line.text).into_iter().flat_map(|names| names.split(','));
        self.host_functions.extend(names.map(|name| name.trim_matches([' ', '\t', '"', '\'']).to_owned()));
        match dialect_called(value_of(DIALECT, line.text)?) {
            Ok(dialect) => self.dialect = Some(dialect),
            Err((message, hint)) => return Some(Warning::at(file.cloned(), line, message, hint)),
        }
        None
    }

    /// Adds what another file of the game declares. The first dialect stands.
    #[cfg(feature = "load")]
    pub(crate) fn add(&mut self, other: Self, file: &Path) -> Option<Warning> {
        self.host_functions.extend(other.host_functions);
        self.directives.extend(other.directives);
        let (second, first) = (other.dialect?, *self.dialect.get_or_insert(other.dialect?));
        let message = phrase!(
            "it gives the dialect as {second}, but the game is taken for {first}, as its source says",
            "здесь указан диалект {second}, но взят {first}, как сказано в исходном тексте игры"
        );
        let hint = Phrase::new("give it in one place", "укажите его в одном месте");
        (first != second).then(|| Warning::about_file(file, message, hint))
    }
}
