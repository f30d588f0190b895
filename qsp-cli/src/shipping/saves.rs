//! Tells the saves that a game ships from those of its author's own play, which lie in the same folder.
//!
//! A save is shipped if an `opengame` names it more exactly than any `savegame` does. The code is read as text, since
//! links and `dynamic` hold such statements too.

/// What the first argument of a statement says of a file's path.
enum Argument {
    Whole(String),
    /// As in `'part<<n>>.sav'` or `'part' + n`.
    Start(String),
    Computed,
}

/// How exactly a statement names a file, from the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The argument is computed, and the path is a string elsewhere in the code.
    Mentioned,
    Start(usize),
    Whole,
}

pub enum Verdict {
    Shipped,
    /// The game opens it, and writes it too.
    Written,
    Unopened,
}

pub struct SaveNames<'a> {
    code: &'a str,
    opened: Vec<Argument>,
    written: Vec<Argument>,
}

impl<'a> SaveNames<'a> {
    /// None if the game opens no save by name. The code is in lower case, with forward slashes.
    pub fn in_code(code: &'a str) -> Option<Self> {
        let (opened, written) = (arguments(code, "opengame"), arguments(code, "savegame"));
        (!opened.is_empty()).then_some(Self { code, opened, written })
    }

    /// Judges a file by its normalised paths: one from the folder of each chapter that it lies in.
    pub fn judge(&self, paths: &[&str]) -> Verdict {
        let best = |arguments: &[Argument]| {
            arguments.iter().flat_map(|argument| paths.iter().filter_map(|path| self.fit(argument, path))).max()
        };
        match best(&self.opened) {
            None => Verdict::Unopened,
            opened if opened > best(&self.written) => Verdict::Shipped,
            _ => Verdict::Written,
        }
    }

    fn fit(&self, argument: &Argument, path: &str) -> Option<Fit> {
        match argument {
            Argument::Whole(whole) => (path == whole).then_some(Fit::Whole),
            Argument::Start(start) => path.starts_with(start).then_some(Fit::Start(start.len())),
            Argument::Computed => {
                let is_string = |(at, _)| self.code[..at].ends_with(QUOTES);
                self.code.match_indices(path).any(is_string).then_some(Fit::Mentioned)
            }
        }
    }
}

const QUOTES: [char; 2] = ['\'', '"'];

/// A statement with no argument asks the player, and has no entry.
fn arguments(code: &str, statement: &str) -> Vec<Argument> {
    let is_in_word = |char: char| char.is_alphanumeric() || "_$".contains(char);
    let uses = code.match_indices(statement).filter(|&(at, _)| !code[..at].ends_with(is_in_word));
    let rests = uses.map(|(at, _)| &code[at + statement.len()..]);
    rests.filter(|rest| !rest.starts_with(char::is_alphanumeric)).filter_map(argument).collect()
}

fn argument(rest: &str) -> Option<Argument> {
    let rest = rest.trim_start_matches([' ', '\t', '(']);
    if !rest.starts_with(QUOTES) {
        return rest
            .starts_with(|char: char| char.is_alphabetic() || "$@".contains(char))
            .then_some(Argument::Computed);
    }
    // Quotes are doubled in code that is itself a string, and a chapter's path may lead up.
    let string = rest.trim_start_matches(QUOTES).trim_start_matches(['.', '/']);
    let (text, after) = string.split_at(string.find(['\'', '"', '<', '\n'])?);
    let is_continued = after.starts_with("<<") || after.trim_start_matches(QUOTES).trim_start().starts_with('+');
    Some(match (is_continued, text) {
        (false, _) => Argument::Whole(text.trim().to_owned()),
        (true, "") => Argument::Computed,
        (true, _) => Argument::Start(text.to_owned()),
    })
}
