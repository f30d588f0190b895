//! Finds where a pane's text can be cut, so that its parts, each in a block of its own, look as the whole does.
//!
//! That is the start of a line, with no element open but those that can be opened again in the next part. Where a browser's
//! reading is in doubt, an element counts as open, and the text stays in one piece.

use qsp_front::language::html::{Kind, Tag, Token, tokens};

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
    kind: Kind,
    place: Place,
    source: String,
    can_be_halved: bool,
}

/// Where an element is laid out, from the tamest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// It is text that neither reaches out of its block nor is reached into.
    Prose,
    InFlow,
    /// It may be hidden, or be a block within a line.
    Unknown,
    /// It floats or is positioned.
    Overhanging,
}

/// The start of a text, as far as a cut or its end.
pub struct Piece<'a> {
    pub length: usize,
    /// A plain text has one for each line.
    pub tokens: Vec<Token<'a>>,
    /// About how many lines it takes, if it is all prose.
    pub prose_lines: Option<usize>,
}

impl Context {
    /// The tags that the next part must begin with.
    pub fn reopening(&self) -> String {
        self.open.iter().map(|element| &*element.source).collect()
    }

    /// Reads as far as the first cut that is at least `least` bytes in.
    pub fn read<'a>(&mut self, text: &'a str, is_html: bool, least: usize) -> Piece<'a> {
        let (mut length, mut lines, mut column, mut is_prose) = (0, 0, 0, !self.has_overhang);
        let (mut markup, mut read) = (tokens(text), Vec::new());
        while length < text.len() {
            let token =
                if is_html { markup.next() } else { text[length..].split_inclusive('\n').next().map(Token::Text) };
            length = match token {
                Some(Token::Text(line)) if !is_html => length + line.len(),
                _ => text.len() - markup.rest().len(),
            };
            let ends_line = match &token {
                Some(Token::Text(words)) => {
                    column += words.chars().count();
                    words.ends_with('\n')
                }
                Some(Token::Open(tag)) if let Some(kind) = tag.kind() => {
                    let place = Place::of(tag, kind);
                    is_prose &= place == Place::Prose;
                    self.open(tag, kind, place)
                }
                Some(Token::Close(name)) => self.close(name),
                _ => false,
            };
            read.extend(token);
            if ends_line {
                lines += std::mem::take(&mut column).div_ceil(CHARACTERS_IN_LINE).max(1);
                if length >= least && self.open.len() <= MOST_REOPENED && self.open.iter().all(|it| it.can_be_halved) {
                    break;
                }
            }
        }
        Piece { length, tokens: read, prose_lines: is_prose.then_some(lines + column.div_ceil(CHARACTERS_IN_LINE)) }
    }

    /// Whether a tag of this name is of no account, since none within a table or a drawing reaches outside it.
    fn is_contained(&self, name: &str) -> bool {
        self.open.last().is_some_and(|last| matches!(&*last.name, "svg" | "table") && last.name != name)
    }

    /// Answers whether it ends a line.
    fn open(&mut self, tag: &Tag, kind: Kind, place: Place) -> bool {
        let name = &*tag.name;
        self.has_overhang |= place == Place::Overhanging;
        let is_list = |last: &Element| matches!(&*last.name, "dl" | "ol" | "ul");
        if self.is_contained(name) || kind == Kind::Item && self.open.last().is_some_and(is_list) {
            return false;
        }
        if kind == Kind::Block || name == "hr" {
            self.close("p");
        } else if name == "a" {
            self.close("a");
        }
        if matches!(kind, Kind::Empty | Kind::Shape) {
            return place <= Place::InFlow && matches!(name, "br" | "hr");
        }
        let can_be_halved = place == Place::Prose && name != "a" && tag.attribute("id").is_none();
        self.open.push(Element { name: name.into(), kind, place, source: tag.source.into(), can_be_halved });
        false
    }

    /// Answers whether it ends a line.
    fn close(&mut self, name: &str) -> bool {
        let innermost = self.open.iter().rev().take(DEEPEST).position(|element| element.name == name);
        let Some(depth) = innermost.filter(|_| !self.is_contained(name)) else { return false };
        let at = self.open.len() - 1 - depth;
        let Element { kind, place, .. } = self.open[at];
        if kind != Kind::Block && kind != Kind::Formatting && self.open[at..].iter().any(|it| it.kind == Kind::Block) {
            return false;
        }
        let outlives =
            |inner: &Element| inner.kind == Kind::Formatting || inner.kind == Kind::Block && kind != Kind::Block;
        let within = self.open.split_off(at + 1);
        self.open.pop();
        self.open.extend(within.into_iter().filter(outlives));
        kind == Kind::Block && place <= Place::InFlow
    }
}

impl Place {
    fn of(tag: &Tag, kind: Kind) -> Self {
        let name = &*tag.name;
        let is_aside = |side: &str| ["left", "right"].iter().any(|it| side.trim().eq_ignore_ascii_case(it));
        let by_attributes = tag.attributes.iter().map(|(attribute, value)| match &**attribute {
            "align" if matches!(name, "img" | "table") && is_aside(value) => Self::Overhanging,
            "hidden" => Self::Unknown,
            "usemap" => Self::InFlow,
            "style" => value.split(';').filter_map(Self::by_declaration).max().unwrap_or(Self::Prose),
            _ => Self::Prose,
        });
        let is_plain = kind == Kind::Formatting && name != "nobr"
            || matches!(name, "br" | "center" | "div" | "img" | "span" | "sub" | "sup" | "wbr");
        by_attributes.fold(if is_plain { Self::Prose } else { Self::InFlow }, Self::max)
    }

    fn by_declaration(declaration: &str) -> Option<Self> {
        Some(match &*declaration.split_once(':')?.0.trim().to_ascii_lowercase() {
            "float" | "position" => Self::Overhanging,
            "display" => Self::Unknown,
            name if TYPE_AND_COLOUR.iter().any(|start| name.starts_with(start)) => Self::Prose,
            _ => Self::InFlow,
        })
    }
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
