//! The game's strings and comments, written so that none of them can be anything else.

use std::fmt::Write;

use qsp_front::translate::syntax::remarks::Remark;
use syn::visit_mut::VisitMut;
use syn::{Attribute, LitStr};

use super::MARK;

/// Writes a string that has quotes or backslashes raw, where it can be.
pub struct Escape;

impl VisitMut for Escape {
    fn visit_attribute_mut(&mut self, _: &mut Attribute) {}

    fn visit_lit_str_mut(&mut self, literal: &mut LitStr) {
        let text = literal.value();
        let written = if text.contains(MARK) {
            literal.token().to_string().replace(MARK, &MARK.escape_unicode().to_string())
        } else if text.contains(['"', '\\']) && !text.contains("\"#") && text.chars().all(is_shown_as_it_is) {
            if text.contains('"') { format!("r#\"{text}\"#") } else { format!("r\"{text}\"") }
        } else {
            return;
        };
        *literal = syn::parse_str(&written).expect("it is a string");
    }
}

/// Neither a line break, nor invisible, nor a change of direction.
fn is_shown_as_it_is(char: char) -> bool {
    matches!(char, '"' | '\'' | '\\') || char.escape_debug().len() == 1
}

pub fn with_marks_replaced(code: &str, remarks: &[Remark]) -> String {
    let mut lines: Vec<String> = Vec::new();
    let mut follows_code = false;
    for line in code.lines() {
        let content = line.trim_start();
        let indent = &line[..line.len() - content.len()];
        let index =
            content.strip_prefix(MARK).and_then(|rest| rest.strip_prefix('(')?.strip_suffix(");")?.parse().ok());
        let remark = index.and_then(|index: usize| remarks.get(index));
        match (remark, lines.last_mut()) {
            (None, _) => {
                lines.pop_if(|last| last.is_empty() && content.starts_with('}'));
                // rustfmt would keep it in a macro's call, even on one line.
                if let Some(last) = lines.last_mut().filter(|last| content.starts_with(')') && last.ends_with(',')) {
                    last.pop();
                }
                lines.push(line.replace(MARK, "!"));
            }
            (Some(Remark::BlankLine), Some(last)) if last.is_empty() || (follows_code && last.ends_with('{')) => {
                continue;
            }
            (Some(Remark::BlankLine), _) => lines.push(String::new()),
            (Some(Remark::Aside(text)), Some(last))
                if follows_code && last.ends_with(';') && !text.contains(['\r', '\n']) =>
            {
                comment(text).for_each(|comment| _ = write!(last, " {comment}"));
            }
            (Some(Remark::Comment(text) | Remark::Aside(text)), _) => {
                lines.extend(comment(text).map(|it| format!("{indent}{it}")))
            }
        }
        follows_code = remark.is_none();
    }
    lines.join("\n") + "\n"
}

/// The space after the slashes keeps a line from being documentation.
fn comment(text: &str) -> impl Iterator<Item = String> {
    text.trim().split('\n').map(|line| {
        let mut comment = String::from("// ");
        for char in line.trim_end().chars() {
            match char {
                '\t' => comment += "    ",
                _ if is_shown_as_it_is(char) => comment.push(char),
                _ => comment.extend(char.escape_unicode()),
            }
        }
        comment.trim_end().to_owned()
    })
}
