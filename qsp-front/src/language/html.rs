//! Splits HTML into tags and text. Any input has a reading, found in linear time.

use std::ops::Range;

#[derive(Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// With its entities as written.
    Text(&'a str),
    Open(Tag),
    /// The name, in lower case.
    Close(String),
    /// The inside of a `<style>` element.
    StyleSheet(&'a str),
}

/// An opening tag. Its name and those of its attributes are in lower case.
#[derive(Debug, PartialEq, Eq)]
pub struct Tag {
    pub name: String,
    pub attributes: Vec<(String, String)>,
}

impl Tag {
    pub fn attribute(&self, wanted: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name == wanted).map(|(_, value)| value.as_str())
    }

    /// Whether it is a field that submits nothing, as style sheets use for tabs and spoilers.
    pub fn is_switch(&self) -> bool {
        let is_kind = |kind: &str| ["checkbox", "radio"].iter().any(|it| kind.eq_ignore_ascii_case(it));
        self.name == "input" && self.attribute("type").is_some_and(is_kind)
    }
}

/// Comments, declarations, scripts and titles give no token.
pub fn tokens(html: &str) -> impl Iterator<Item = Token<'_>> {
    Tokens { rest: html }
}

/// Where the code of each quoted `exec:` link stands, and its quote. The text may be a piece of a page, so no tag is
/// looked for, and a link that is not closed runs to the end.
pub fn link_code_spans(text: &str) -> impl Iterator<Item = (Range<usize>, char)> {
    const SCHEME: &str = "exec:";
    let mut done = 0;
    text.match_indices(':').filter_map(move |(colon, _)| {
        let (before, rest) = text.split_at(colon + 1);
        let (before, scheme) = before.split_at_checked(before.len().checked_sub(SCHEME.len())?)?;
        let is_link = scheme.eq_ignore_ascii_case(SCHEME) && done <= colon;
        let quote = before.chars().next_back().filter(|quote| is_link && matches!(quote, '"' | '\''))?;
        let end = rest.match_indices(quote).map(|(at, _)| at).find(|&at| !rest[..at].ends_with('\\'));
        done = colon + 1 + end.unwrap_or(rest.len());
        Some((colon + 1..done, quote))
    })
}

struct Tokens<'a> {
    rest: &'a str,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        while !self.rest.is_empty() {
            let markup = self.rest.match_indices('<').map(|(at, _)| at).find(|&at| starts_markup(&self.rest[at..]));
            if markup != Some(0) {
                return Some(Token::Text(self.take(markup.unwrap_or(self.rest.len()))));
            }
            if !self.rest.contains('>') {
                return Some(Token::Text(self.take(self.rest.len())));
            }
            if let Some(token) = self.markup() {
                return Some(token);
            }
        }
        None
    }
}

fn starts_markup(text: &str) -> bool {
    match text.as_bytes() {
        [b'<', b'/', first, ..] => first.is_ascii_alphabetic(),
        [b'<', first, ..] => first.is_ascii_alphabetic() || *first == b'!',
        _ => false,
    }
}

impl<'a> Tokens<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|character| !keep(character)).unwrap_or(self.rest.len()))
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn skip_past(&mut self, end: &str) {
        self.rest = self.rest.split_once(end).map_or("", |(_, rest)| rest);
    }

    fn name(&mut self) -> String {
        self.take_while(|character| !character.is_whitespace() && !"/>=".contains(character)).to_ascii_lowercase()
    }

    fn markup(&mut self) -> Option<Token<'a>> {
        if self.eat("<!") {
            self.skip_past(if self.rest.starts_with("--") { "-->" } else { ">" });
            return None;
        }
        if self.eat("</") {
            let name = self.name();
            self.skip_past(">");
            return Some(Token::Close(name));
        }
        self.eat("<");
        let tag = Tag { name: self.name(), attributes: self.attributes() };
        match tag.name.as_str() {
            "style" => Some(Token::StyleSheet(self.raw_text(&tag.name))),
            "script" | "title" => {
                self.raw_text(&tag.name);
                None
            }
            _ => Some(Token::Open(tag)),
        }
    }

    fn attributes(&mut self) -> Vec<(String, String)> {
        let mut attributes = Vec::new();
        loop {
            self.take_while(|character| character.is_whitespace() || "/=".contains(character));
            if self.rest.is_empty() || self.eat(">") {
                return attributes;
            }
            let name = self.name();
            self.take_while(char::is_whitespace);
            let value = if self.eat("=") { self.value() } else { String::new() };
            attributes.push((name, value));
        }
    }

    fn value(&mut self) -> String {
        self.take_while(char::is_whitespace);
        let Some(quote) = ["\"", "'"].into_iter().find(|quote| self.eat(quote)) else {
            return self.take_while(|character| !character.is_whitespace() && character != '>').to_owned();
        };
        match self.rest.match_indices(quote).find(|&(at, _)| !self.rest[..at].ends_with('\\')) {
            Some((end, _)) => {
                let value = self.take(end).replace(&format!("\\{quote}"), quote);
                self.eat(quote);
                value
            }
            // A forgotten quote must not swallow the page.
            None => self.take_while(|character| character != '>').to_owned(),
        }
    }

    fn raw_text(&mut self, name: &str) -> &'a str {
        let closes =
            |&at: &usize| self.rest[at + 2..].get(..name.len()).is_some_and(|it| it.eq_ignore_ascii_case(name));
        let end = self.rest.match_indices("</").map(|(at, _)| at).find(closes);
        let text = self.take(end.unwrap_or(self.rest.len()));
        self.skip_past(">");
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn href(html: &str) -> String {
        let Some(Token::Open(tag)) = tokens(html).next() else { panic!("no tag in {html}") };
        tag.attribute("href").unwrap().to_owned()
    }

    #[test]
    fn a_quoted_attribute_is_literal() {
        assert_eq!(href(r#"<A HREF="exec:if a>1&gt 'x<y'">"#), "exec:if a>1&gt 'x<y'");
        assert_eq!(href(r#"<a href="exec:gt \"a\b\"">"#), r#"exec:gt "a\b""#);
        assert_eq!(href("<a\r\nhref = 'exec:a=1\r\nb=2'>"), "exec:a=1\r\nb=2");
        assert_eq!(href("<a x href=3>"), "3");
        assert_eq!(href("<a href=\"1>one</a>"), "1");
    }

    #[test]
    fn what_is_not_a_tag_is_text() {
        for text in ["1 < 2 <3 </ <- <я>", "<b and no end"] {
            assert_eq!(tokens(text).collect::<Vec<_>>(), [Token::Text(text)]);
        }
    }

    #[test]
    fn comments_and_scripts_vanish() {
        let html = "a<!-- <b> -->b<SCRIPT>if (a<b) '</p>'</Script >c<style>p>b{}</style>";
        let expected = [Token::Text("a"), Token::Text("b"), Token::Text("c"), Token::StyleSheet("p>b{}")];
        assert_eq!(tokens(html).collect::<Vec<_>>(), expected);
    }
}
