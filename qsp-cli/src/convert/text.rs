//! A game as text: in its author's own files where it has them, else written anew.

use std::collections::HashSet;
use std::path::Path;

use qsp_front::read::files::read_file;
use qsp_front::read::load::Project;
use qsp_front::read::source::{self, Declared, LocationSource, write};
use qsp_front::{Dialect, phrase};
use serde_json::json;

use super::Part;
use crate::console;
use crate::shipping::Contents;

const LOCATIONS: &str = "locations";
const LONGEST_NAME: usize = 48;

/// The locations of one source file, or one location of a binary.
struct Group<'a> {
    file: Option<&'a Path>,
    name: &'a str,
    text: String,
}

pub(super) fn one_file(part: &Part, dialect: Dialect) -> String {
    let texts: Vec<_> = groups(part, dialect).into_iter().map(|group| group.text).collect();
    with_one_line_break(texts.join("\n"))
}

/// The sources, and the project file that gives their order.
pub(super) fn project(part: &Part, dialect: Dialect, from: &Project, binary: &str, files: &mut Contents) {
    let groups = groups(part, dialect);
    let mut seen = HashSet::new();
    let own_path = |group: &Group<'_>| {
        let path = group.file?.strip_prefix(from.shown(&from.folder)).ok()?.to_str()?.replace('\\', "/");
        (!path.starts_with("../") && seen.insert(path.clone())).then_some(path)
    };
    let (paths, listed) = match groups.iter().map(own_path).collect::<Option<Vec<_>>>() {
        Some(paths) if paths.len() > 1 || part.game != part.original => (paths.clone(), paths),
        _ if let [Group { file: Some(_), .. }] = groups[..] => {
            let mut apart = part.game.clone();
            apart.locations.iter_mut().for_each(|location| location.code.origin = None);
            return project(&Part::new(String::new(), apart), dialect, from, binary, files);
        }
        _ => {
            let digits = groups.len().to_string().len().max(3);
            let numbered = |(number, group): (usize, &Group<'_>)| {
                format!("{LOCATIONS}/{number:0digits$}-{}.qsps", file_name(group.name))
            };
            let paths: Vec<_> = (1..).zip(&groups).map(numbered).collect();
            let listed = vec![paths[0].clone(), format!("{LOCATIONS}/**/*.qsps")];
            (paths, listed)
        }
    };
    paths.iter().zip(groups).for_each(|(path, group)| files.add_bytes(path, with_one_line_break(group.text).into()));
    files.add_bytes("txt2gam.json", format!("{:#}\n", json!({ "outputFile": binary, "files": listed })).into());
}

fn groups(part: &Part, dialect: Dialect) -> Vec<Group<'_>> {
    fn file_of(location: &LocationSource) -> Option<&Path> {
        location.code.origin.as_ref().map(|origin| &*origin.file)
    }
    let (mut groups, mut rest) = (Vec::new(), &part.game.locations[..]);
    let mut unwritten = part.original.locations.len();
    for old in part.original.locations.chunk_by(|a, b| file_of(a).is_some() && file_of(a) == file_of(b)) {
        let new;
        unwritten -= old.len();
        // An upgrade may have added some locations.
        (new, rest) = rest.split_at(if unwritten == 0 { rest.len() } else { old.len() });
        let file = file_of(&old[0]);
        let text = file.and_then(|file| revised(file, old, new, dialect)).unwrap_or_else(|| written(new));
        let name = file.and_then(|file| file.file_stem()?.to_str()).unwrap_or(&old[0].name);
        groups.push(Group { file, name, text });
    }
    let said = source::read(groups[0].text.as_bytes()).unwrap_or_default().declared;
    let mut host_functions = part.game.declared.host_functions.clone();
    host_functions.retain(|name| !said.host_functions.contains(name));
    let unsaid =
        Declared { dialect: said.dialect.is_none().then_some(dialect), host_functions, directives: Vec::new() };
    groups[0].text.insert_str(0, &write::heading(&unsaid));
    groups
}

/// None if the file alone does not give these locations, as when a preprocessor had a part in them.
fn revised(file: &Path, old: &[LocationSource], new: &[LocationSource], dialect: Dialect) -> Option<String> {
    let text = source::decode_text(&read_file(file).ok()?);
    let mut text = write::revise(&text, &Vec::from_iter(old.iter().zip(new)), dialect);
    text.extend(new[old.len()..].iter().map(|added| format!("\n{}", write::location(added))));
    are_same(&source::read(text.as_bytes()).ok()?.locations, new).then_some(text)
}

fn written(locations: &[LocationSource]) -> String {
    let texts = locations.iter().map(|location| {
        let text = write::location(location);
        if let Some(line) = source::lines(&text).find(|line| write::is_raw(line)) {
            console::warning(phrase!(
                "location {:?} has what text cannot hold, such as an unclosed quote or an end mark in its code; \
                 it is kept in lines that only qspc reads back, such as\n    {line}",
                "в локации {:?} есть то, чего текстом не записать, например незакрытая кавычка или метка конца локации; \
                 это сохранено в строках, которые прочтёт только qspc, например\n    {line}",
                location.name
            ));
        }
        text
    });
    Vec::from_iter(texts).join("\n")
}

/// Whether they play alike, wherever they were read from.
pub(super) fn are_same(one: &[LocationSource], other: &[LocationSource]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(a, b)| a.name == b.name && a.texts().eq(b.texts()))
}

/// An author's own kind, if any of the text is theirs.
fn with_one_line_break(text: String) -> String {
    if text.contains("\r\n") { text.replace("\r\n", "\n").replace('\n', "\r\n") } else { text }
}

/// Fit for any system, and no pattern.
fn file_name(location: &str) -> String {
    let words = location.split(|char: char| !char.is_alphanumeric() && char != '_').filter(|word| !word.is_empty());
    Vec::from_iter(words).join("-").chars().take(LONGEST_NAME).collect()
}
