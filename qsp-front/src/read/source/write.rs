//! Games as TXT2GAM text, which reads back as the same game.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::base::{CLOSE, OPEN};
use super::declared::{DIALECT, HOST_FUNCTIONS, value_of};
use super::line::{Line, is_end_mark, logical_line_end};
use super::{Code, Declared, LocationSource, lines, raw};
use crate::Dialect;

/// The lines that go before the first location.
pub fn heading(declared: &Declared) -> String {
    let mut text: String = declared.dialect.iter().map(|dialect| format!("! {DIALECT}: {dialect}\n")).collect();
    if !declared.host_functions.is_empty() {
        text += &format!("! {HOST_FUNCTIONS}: {}\n", declared.host_functions.join(", "));
    }
    if text.is_empty() { text } else { text + "\n" }
}

/// Whether a line of what was written holds something that other tools will not read.
pub fn is_raw(line: &str) -> bool {
    line.starts_with(raw::PREFIX)
}

pub fn location(source: &LocationSource) -> String {
    let name = source.name.replace(char::is_control, " ");
    let name = name.trim();
    let mut base = Vec::from_iter((name != source.name).then(|| raw::encode(&format!("#{}", source.name))));
    let mut description: Vec<_> = source.description.split("\r\n").collect();
    let unfinished = description.pop().filter(|last| !last.is_empty());
    base.extend(description.into_iter().map(|line| base_line(&format!("*PL {}", quoted(line)))));
    base.extend(unfinished.map(|line| base_line(&format!("*P {}", quoted(line)))));
    for action in &source.actions {
        let image = if action.image.is_empty() { String::new() } else { format!(", {}", quoted(&action.image)) };
        base.push(base_line(&format!("ACT {}{image}:", quoted(&action.name))));
        base.extend(code_lines(&action.code.text, "\t", name));
        base.push("END".into());
    }
    let base = if base.is_empty() { base } else { [vec![OPEN.into()], base, vec![CLOSE.into()]].concat() };
    let body: String =
        base.into_iter().chain(code_lines(&source.code.text, "", name)).map(|line| line + "\n").collect();
    format!("# {name}\n{body}--- {name} ---\n")
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

fn base_line(line: &str) -> String {
    if has_control(line) { raw::encode(line) } else { line.to_owned() }
}

/// Editors and readers keep any other character as it is.
fn has_control(line: &str) -> bool {
    line.contains(['\0', '\r', '\n'])
}

fn code_lines(code: &str, indent: &str, location: &str) -> Vec<String> {
    let indented = |line: &str| if line.is_empty() { String::new() } else { format!("{indent}{line}") };
    let texts: Vec<_> = code.split("\r\n").filter(|_| !code.is_empty()).map(indented).collect();
    let lines: Vec<_> = texts.iter().map(|text| Line { number: 0, text }).collect();
    let (mut rest, mut written) = (&lines[..], Vec::new());
    // After one line that is never closed, each is judged alone, which keeps this linear.
    let mut reach = usize::MAX;
    while let Some(&Line { text: first, .. }) = rest.first() {
        let last = logical_line_end(&rest[..reach.min(rest.len())]);
        reach = last.map_or(1, |_| reach);
        let logical;
        (logical, rest) = rest.split_at(last.map_or(1, |last| last + 1));
        let is_markup = is_end_mark(first, location) || first.starts_with(OPEN) || is_raw(first);
        let is_plain = last.is_some() && !is_markup && !logical.iter().any(|line| has_control(line.text));
        written.extend(logical.iter().map(|line| if is_plain { line.text.into() } else { raw::encode(line.text) }));
    }
    written
}

/// An author's own file with the changes that were made to its locations, and all else as it was.
///
/// Each pair is a location as it was read from this text, and the same with some lines changed. A line that was added
/// has the number 0 in its origin. Where the text gives a dialect, it is given this one.
pub fn revise(text: &str, pairs: &[(&LocationSource, &LocationSource)], dialect: Dialect) -> String {
    let mut file = Revision { lines: lines(text).map(Cow::from).collect(), added: BTreeMap::new() };
    for (old, new) in pairs {
        let heading = old.code.origin.as_ref().map_or(0, |origin| origin.heading as usize);
        let labels = old.actions.iter().zip(&new.actions).map(|(old, new)| (&old.name, &new.name));
        for (old, new) in [(&old.description, &new.description)].into_iter().chain(labels) {
            old.split("\r\n").zip(new.split("\r\n")).for_each(|(old, new)| file.replace_quoted(heading, old, new));
        }
        old.actions.iter().zip(&new.actions).for_each(|(old, new)| file.replace_code(&old.code, &new.code));
        file.replace_code(&old.code, &new.code);
    }
    let heading = file.lines.iter_mut().take_while(|line| !line.starts_with('#'));
    heading
        .filter(|line| value_of(DIALECT, line).is_some())
        .for_each(|line| *line = format!("! {DIALECT}: {dialect}").into());
    let line_break = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let mut revised = String::new();
    for at in 0..=file.lines.len() {
        let added = file.added.get(&at).into_iter().flatten().map(String::as_str);
        added.chain(file.lines.get(at).map(|line| &**line)).for_each(|line| revised.extend([line, line_break]));
    }
    revised
}

struct Revision<'a> {
    lines: Vec<Cow<'a, str>>,
    /// By the index of the line that they go before.
    added: BTreeMap<usize, Vec<String>>,
}

impl Revision<'_> {
    fn replace_code(&mut self, old: &Code, new: &Code) {
        let Some(origin) = &new.origin else { return };
        let (mut old_lines, mut added) = (old.text.split("\r\n"), Vec::new());
        for (line, &number) in new.text.split("\r\n").zip(&origin.lines) {
            let Some(at) = (number as usize).checked_sub(1).filter(|&at| at < self.lines.len()) else {
                added.push(line);
                continue;
            };
            let old = old_lines.next().unwrap_or_default();
            // The body of a base action is indented further in the file than in the game.
            let margin = self.lines[at].strip_suffix(old).filter(|margin| margin.trim().is_empty()).unwrap_or_default();
            self.added.entry(at).or_default().extend(added.drain(..).map(|line| format!("{margin}{line}")));
            self.replace(at, old, line);
        }
        self.added.entry(origin.heading as usize).or_default().extend(added.into_iter().map(String::from));
    }

    /// In the first line from `start` on that has it, between quotes of either kind.
    fn replace_quoted(&mut self, start: usize, old: &str, new: &str) {
        let spellings = ["'", "\""].map(|quote| [old, new].map(|text| text.replace(quote, &quote.repeat(2))));
        _ = (start..self.lines.len()).any(|at| spellings.iter().any(|[old, new]| self.replace(at, old, new)));
    }

    /// Whether the line now has `new` where it had `old`.
    fn replace(&mut self, at: usize, old: &str, new: &str) -> bool {
        if old == new {
            return true;
        }
        let decoded = raw::decode(&self.lines[at]);
        let Some((before, after)) = decoded.as_deref().unwrap_or(&self.lines[at]).split_once(old) else { return false };
        let line = [before, new, after].concat();
        self.lines[at] = if decoded.is_some() { raw::encode(&line) } else { line }.into();
        true
    }
}
