//! Finds where a pane's text can be cut, so that its parts, each in a block of its own, look as the whole does.
//!
//! That is the start of a line, with no element open but those that can be opened again in the next part. Where a browser's
//! reading is in doubt, an element counts as open, and the text stays in one piece.

use qsp_front::language::html::{Tag, Token, tokens};

use super::elements::is_allowed;

/// A browser opens these again after the block that they were left open in.
const FORMATTING: &[&str] =
    &["a", "b", "big", "code", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u"];
#[rustfmt::skip]
const BLOCKS: &[&str] = &[
    "address", "article", "aside", "blockquote", "center", "details", "div", "dl", "fieldset", "figure", "footer", "h1",
    "h2", "h3", "h4", "h5", "h6", "header", "hr", "main", "menu", "nav", "ol", "p", "pre", "section", "table", "ul",
];
/// No tag within one reaches outside it.
const CONTAINERS: &[&str] = &["svg", "table"];
/// They need no closing tag, and end with their list.
const ITEMS: &[&str] = &["dd", "dt", "li"];
const EMPTY: &[&str] = &["area", "br", "col", "hr", "img", "source", "wbr"];
/// The CSS properties of prose, by how their names start.
const TYPE_AND_COLOUR: &[&str] = &["background-color", "color", "font", "text-align", "text-decoration"];
/// A game that never closes its `<font>` would have each part begin with more of them.
const MOST_REOPENED: usize = 8;
/// How far a closing tag looks for its element, so that tags that are never closed cost linear time.
const DEEPEST: usize = 64;
/// To guess how many lines a paragraph takes.
const CHARACTERS_IN_LINE: usize = 70;

/// What the text before a cut leaves to the text after it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context {
    open: Vec<Element>,
    /// Something has floated or been positioned, and may reach over later parts.
    has_overhang: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Element {
    name: String,
    /// Its opening tag, if it looks the same in two halves.
    reopening: Option<String>,
    is_in_flow: bool,
}

/// The start of a text, as far as a cut or its end.
pub struct Piece {
    pub length: usize,
    /// About how many lines it takes, if it is prose: text that neither reaches out of its block nor is reached into.
    pub prose_lines: Option<usize>,
}

impl Context {
    /// The tags that the next part must begin with.
    pub fn reopening(&self) -> String {
        self.open.iter().filter_map(|element| element.reopening.as_deref()).collect()
    }

    /// Reads as far as the first cut that is at least `least` bytes in.
    pub fn read(&mut self, text: &str, is_html: bool, least: usize) -> Piece {
        let (mut length, mut lines, mut column, mut is_all_prose) = (0, 0, 0, !self.has_overhang);
        let mut markup = tokens(text);
        while length < text.len() {
            let rest = &text[length..];
            let token = if is_html { markup.next() } else { rest.split_inclusive('\n').next().map(Token::Text) };
            length = match token {
                Some(Token::Text(line)) if !is_html => length + line.len(),
                _ => text.len() - markup.rest().len(),
            };
            let ends_line = match token {
                Some(Token::Text(words)) => {
                    column += words.chars().count();
                    words.ends_with('\n')
                }
                Some(Token::Open(tag)) if is_allowed(&tag.name) => {
                    is_all_prose &= is_prose(&tag);
                    self.open(&tag, &rest[..rest.len() - markup.rest().len()])
                }
                Some(Token::Close(name)) => self.close(&name),
                Some(Token::Open(tag)) => {
                    is_all_prose &= !tag.is_switch();
                    false
                }
                Some(Token::StyleSheet(_)) | None => false,
            };
            if ends_line {
                lines += std::mem::take(&mut column).div_ceil(CHARACTERS_IN_LINE).max(1);
                if length >= least && self.can_be_reopened() {
                    break;
                }
            }
        }
        Piece { length, prose_lines: is_all_prose.then_some(lines + column.div_ceil(CHARACTERS_IN_LINE)) }
    }

    fn can_be_reopened(&self) -> bool {
        self.open.len() <= MOST_REOPENED && self.open.iter().all(|element| element.reopening.is_some())
    }

    /// Whether a tag of this name is of no account, being within a container.
    fn is_contained(&self, name: &str) -> bool {
        self.open.last().is_some_and(|last| CONTAINERS.contains(&&*last.name) && last.name != name)
    }

    /// Answers whether it ends a line.
    fn open(&mut self, tag: &Tag, source: &str) -> bool {
        let name = tag.name.as_str();
        self.has_overhang |= may_overhang(tag);
        let is_listed = |list: &Element| matches!(&*list.name, "dl" | "ol" | "ul");
        if self.is_contained(name) || ITEMS.contains(&name) && self.open.last().is_some_and(is_listed) {
            return false;
        }
        if BLOCKS.contains(&name) {
            self.close("p");
        } else if name == "a" {
            self.close("a");
        }
        let is_in_flow = !may_overhang(tag) && !sets(tag, "display") && tag.attribute("hidden").is_none();
        if EMPTY.contains(&name) {
            return is_in_flow && matches!(name, "br" | "hr");
        }
        let can_be_halved = is_prose(tag) && name != "a" && tag.attribute("id").is_none();
        self.open.push(Element { name: name.into(), reopening: can_be_halved.then(|| source.into()), is_in_flow });
        false
    }

    /// Answers whether it ends a line.
    fn close(&mut self, name: &str) -> bool {
        let innermost = self.open.iter().rev().take(DEEPEST).position(|element| element.name == name);
        let Some(depth) = innermost.filter(|_| !self.is_contained(name)) else { return false };
        let at = self.open.len() - 1 - depth;
        let is_block = BLOCKS.contains(&name);
        if FORMATTING.contains(&name) {
            self.open.remove(at);
            let is_kept = |name: &str| FORMATTING.contains(&name) || BLOCKS.contains(&name);
            self.open.extract_if(at.., |element| !is_kept(&element.name)).for_each(drop);
        } else if is_block || !self.open[at..].iter().any(|element| BLOCKS.contains(&&*element.name)) {
            let is_in_flow = self.open[at].is_in_flow;
            self.open.extract_if(at.., |element| !FORMATTING.contains(&&*element.name)).for_each(drop);
            return is_block && is_in_flow;
        }
        false
    }
}

fn properties(tag: &Tag) -> impl Iterator<Item = String> {
    let declarations = tag.attribute("style").unwrap_or_default().split(';');
    declarations.filter_map(|declaration| Some(declaration.split_once(':')?.0.trim().to_ascii_lowercase()))
}

fn sets(tag: &Tag, property: &str) -> bool {
    properties(tag).any(|name| name == property)
}

fn may_overhang(tag: &Tag) -> bool {
    let is_aside = |side: &str| ["left", "right"].iter().any(|it| side.trim().eq_ignore_ascii_case(it));
    let floats = matches!(&*tag.name, "img" | "table") && tag.attribute("align").is_some_and(is_aside);
    floats || sets(tag, "float") || sets(tag, "position")
}

fn is_prose(tag: &Tag) -> bool {
    let is_plain = match &*tag.name {
        "br" | "center" | "div" | "span" | "sub" | "sup" | "wbr" => true,
        "img" => tag.attribute("usemap").is_none(),
        name => FORMATTING.contains(&name) && name != "nobr",
    };
    let is_of_type = |name: String| TYPE_AND_COLOUR.iter().any(|start| name.starts_with(start));
    is_plain && !may_overhang(tag) && tag.attribute("hidden").is_none() && properties(tag).all(is_of_type)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With a bar at each cut, and what is opened again after it.
    fn cut(mut text: &str) -> String {
        let (mut context, mut pieces) = (Context::default(), Vec::new());
        while !text.is_empty() {
            let reopening = context.reopening();
            let piece;
            (piece, text) = text.split_at(context.read(text, true, 1).length);
            pieces.push(reopening + piece);
        }
        pieces.join("|")
    }

    #[test]
    fn a_cut_is_where_a_line_starts() {
        for expected in [
            "a\r\n|b<br>|c<p>d</p>|<hr>|e",
            "<table><tr><td>a\n<table></table>\n<b></td></table>|\n|b",
            "<ul><li>a\n<li>b</ul>|c",
            "<p>a\n<div>b</div>|c</p>d",
            "<div style='display:inline-block'>a</div><div style='float:left'>b</div>c\n|d",
            "<a href=1>a\nb</a><span id=c>\n</span><span><p></span>\n</p>",
            "<b title='a\nb",
        ] {
            assert_eq!(cut(&expected.replace('|', "")), expected);
        }
    }

    #[test]
    fn what_looks_the_same_in_halves_is_opened_again() {
        assert_eq!(cut("<center><B>a\n<i>b</b>\nc"), "<center><B>a\n|<center><B><i>b</b>\n|<center><i>c");
        assert_eq!(cut("<p><u>a</p>b"), "<p><u>a</p>|<u>b");
        assert_eq!(cut(&"<b>a\n".repeat(99)).matches('|').count(), MOST_REOPENED);
    }

    #[test]
    fn prose_has_nothing_that_could_reach_out_of_it_or_into_it() {
        let lines = |text: &str| Context::default().read(text, true, usize::MAX).prose_lines;
        assert_eq!(lines(&format!("<font color=red>{}</font><br><img src=a>\n!", "я".repeat(100))), Some(4));
        for text in ["<table>", "<nobr>", "<p>", "<img align=LEFT>", "<span style='color:red; margin:-9px'>"] {
            assert_eq!(lines(text), None, "{text}");
        }
        let mut context = Context::default();
        context.read("<img align=right>", true, 1);
        assert_eq!(context.read("beside it", true, 1).prose_lines, None);
    }
}
