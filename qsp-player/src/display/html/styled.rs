//! HTML reduced to lines of styled text, for terminals.

use html_escape::decode_html_entities;

use super::Link;
use super::tokens::{Tag, Token, tokens};
use crate::display::text::is_control;

const TAB_WIDTH: usize = 4;
/// Deeper tags are ignored, which keeps closing a tag cheap.
const MAX_DEPTH: usize = 200;

/// Text with no control character in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StyledText {
    pub lines: Vec<Vec<Span>>,
    pub links: Vec<Link>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub text: String,
    pub look: Look,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Look {
    pub bold: bool,
    pub italic: bool,
    pub underlined: bool,
    pub struck: bool,
    pub centered: bool,
    pub color: Option<[u8; 3]>,
    /// An index into [`StyledText::links`].
    pub link: Option<usize>,
}

impl StyledText {
    pub fn new(text: &str, is_html: bool) -> Self {
        let mut builder = Builder::default();
        if is_html {
            tokens(text).for_each(|token| builder.push(token));
        } else {
            builder.write(text);
        }
        builder.finish()
    }

    /// The words alone, on one line.
    pub fn to_line(&self) -> String {
        let lines = self.lines.iter().map(|line| line.iter().map(|span| span.text.as_str()).collect::<String>());
        lines.filter(|line| !line.trim().is_empty()).collect::<Vec<_>>().join(" ")
    }
}

#[derive(Default)]
struct Builder {
    text: StyledText,
    line: Vec<Span>,
    column: usize,
    /// The open tags, each with the look inside it.
    open: Vec<(String, Look)>,
}

/// Elements that stand on lines of their own.
fn is_block(name: &str) -> bool {
    let blocks = ["address", "blockquote", "center", "dd", "div", "dl", "dt", "li", "ol", "pre", "table", "tr", "ul"];
    blocks.contains(&name) || is_spaced(name)
}

/// Blocks with a blank line above and below.
fn is_spaced(name: &str) -> bool {
    matches!(name, "p" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6")
}

impl Builder {
    fn look(&self) -> Look {
        self.open.last().map(|&(_, look)| look).unwrap_or_default()
    }

    fn push(&mut self, token: Token<'_>) {
        match token {
            Token::Text(text) => self.write(&decode_html_entities(text)),
            Token::Open(tag) => self.open(tag),
            Token::Close(name) => {
                self.separate(&name);
                if let Some(depth) = self.open.iter().rposition(|(open, _)| *open == name) {
                    self.open.truncate(depth);
                }
            }
            Token::StyleSheet(_) => {}
        }
    }

    fn open(&mut self, tag: Tag) {
        self.separate(&tag.name);
        let mut look = self.look();
        match tag.name.as_str() {
            "br" => return self.break_line(),
            "hr" => {
                self.separate("div");
                return self.write("────────────\n");
            }
            "img" | "area" => return self.picture(&tag),
            "li" => self.write("• "),
            "td" | "th" if self.column > 0 => self.write("  "),
            "a" => look.link = self.link(&tag).or(look.link),
            "b" | "strong" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => look.bold = true,
            "i" | "em" | "cite" => look.italic = true,
            "u" => look.underlined = true,
            "s" | "strike" | "del" => look.struck = true,
            "center" => look.centered = true,
            "font" => look.color = tag.attribute("color").and_then(color).or(look.color),
            _ => {}
        }
        if let Some(align) = tag.attribute("align").filter(|_| is_block(&tag.name) && tag.name != "table") {
            look.centered = align.eq_ignore_ascii_case("center");
        }
        if self.open.len() < MAX_DEPTH {
            self.open.push((tag.name, look));
        }
    }

    fn link(&mut self, tag: &Tag) -> Option<usize> {
        let link =
            Link::parse(tag.attribute("href")?).filter(|link| matches!(link, Link::Exec(_) | Link::Action(_)))?;
        self.text.links.push(link);
        Some(self.text.links.len() - 1)
    }

    /// A picture shows its description. One that is a link must show something, or it could not be chosen.
    fn picture(&mut self, tag: &Tag) {
        let look = Look { link: self.link(tag).or(self.look().link), ..self.look() };
        let described = ["alt", "title"].iter().filter_map(|name| tag.attribute(name)).find(|it| !it.trim().is_empty());
        let file_name = tag.attribute("src").and_then(|path| path.rsplit(['/', '\\']).next());
        if let Some(label) = described.or(look.link.map(|_| file_name.unwrap_or("*"))) {
            self.open.push((String::new(), look));
            self.write(&format!("[{}]", decode_html_entities(label)));
            self.open.pop();
        }
    }

    fn separate(&mut self, name: &str) {
        if is_block(name) && !self.line.is_empty() {
            self.break_line();
        }
        if is_spaced(name) && self.text.lines.last().is_some_and(|line| !line.is_empty()) {
            self.break_line();
        }
    }

    fn break_line(&mut self) {
        self.text.lines.push(std::mem::take(&mut self.line));
        self.column = 0;
    }

    fn write(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '\n' => self.break_line(),
                '\t' => (self.column % TAB_WIDTH..TAB_WIDTH).for_each(|_| self.put(' ')),
                _ if is_control(character) => {}
                _ => self.put(character),
            }
        }
    }

    fn put(&mut self, character: char) {
        let look = self.look();
        match self.line.last_mut() {
            Some(span) if span.look == look => span.text.push(character),
            _ => self.line.push(Span { text: character.into(), look }),
        }
        self.column += 1;
    }

    fn finish(mut self) -> StyledText {
        self.break_line();
        while self.text.lines.pop_if(|line| line.iter().all(|span| span.text.trim().is_empty())).is_some() {}
        self.text
    }
}

/// `#rrggbb`, or one of HTML's basic names.
fn color(written: &str) -> Option<[u8; 3]> {
    let rgb = match written.trim().trim_start_matches('#').to_ascii_lowercase().as_str() {
        "aqua" | "cyan" => 0x00ffff,
        "black" => 0,
        "blue" => 0x0000ff,
        "fuchsia" | "magenta" => 0xff00ff,
        "gray" | "grey" => 0x808080,
        "green" => 0x008000,
        "lime" => 0x00ff00,
        "maroon" => 0x800000,
        "navy" => 0x000080,
        "olive" => 0x808000,
        "orange" => 0xffa500,
        "purple" => 0x800080,
        "red" => 0xff0000,
        "silver" => 0xc0c0c0,
        "teal" => 0x008080,
        "white" => 0xffffff,
        "yellow" => 0xffff00,
        digits if digits.len() == 6 => u32::from_str_radix(digits, 16).ok()?,
        _ => return None,
    };
    let [_, red, green, blue] = rgb.to_be_bytes();
    Some([red, green, blue])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(text: &str, is_html: bool) -> Vec<String> {
        let styled = StyledText::new(text, is_html);
        styled.lines.iter().map(|line| line.iter().map(|span| span.text.as_str()).collect()).collect()
    }

    #[test]
    fn breaks_spaces_and_tabs_count() {
        assert_eq!(lines("a  b\r\nab\tc<br>&lt;&mdash;\r\n\r\n", true), ["a  b", "ab  c", "<—"]);
    }

    #[test]
    fn blocks_take_their_own_lines() {
        let html = "<h1>T</h1>x<ul><li>a<li>b</ul><table><tr><td>1<td>2<tr><td>3</table>";
        assert_eq!(lines(html, true), ["T", "", "x", "• a", "• b", "1  2", "3"]);
    }

    #[test]
    fn without_usehtml_text_stays_text() {
        assert_eq!(lines("<b>&lt;</b>", false), ["<b>&lt;</b>"]);
    }

    #[test]
    fn control_characters_are_dropped_even_as_entities() {
        assert_eq!(lines("a\x1b[1m&#x9b;&#x202e;\x07b<img alt='\x1b'>", true), ["a[1mb[]"]);
        assert_eq!(lines("a\x1b]0;b\x07", false), ["a]0;b"]);
    }

    #[test]
    fn looks_nest_and_links_are_listed() {
        let text = StyledText::new("<b><font color=#ff8000><a href='exec:x'>a</b>b<a href=1><img src='p/q.png'>", true);
        assert_eq!(text.links, [Link::Exec("x".into()), Link::Action(0)]);
        let looks: Vec<_> = text.lines[0].iter().map(|span| (span.text.as_str(), span.look)).collect();
        let first = Look { bold: true, color: Some([255, 128, 0]), link: Some(0), ..Look::default() };
        assert_eq!(
            looks,
            [("a", first), ("b", Look::default()), ("[q.png]", Look { link: Some(1), ..Look::default() })]
        );
    }
}
