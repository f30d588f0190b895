//! Rewrites a game's text as HTML that a browser reads the same way, and that can do nothing but be shown.
//!
//! The output is built from tokens, out of listed elements and attributes, so no markup of the game's passes through
//! as written. A link becomes a `data-` attribute that the page acts on; a path becomes a URL within the game's folder.
//! Style sheets do pass, switched off. The page confines each to the game's text before it switches it on, and its
//! content security policy keeps them off the network.

use std::fmt::Write;

use html_escape::{decode_html_entities, encode_double_quoted_attribute, encode_text};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::Link;
use super::tokens::{Tag, Token, tokens};
use crate::GameFiles;

#[rustfmt::skip]
const ELEMENTS: &[&str] = &[
    "a", "abbr", "address", "area", "article", "aside", "audio", "b", "bdi", "bdo", "big", "blockquote", "br",
    "caption", "center", "cite", "code", "col", "colgroup", "dd", "del", "details", "dfn", "div", "dl", "dt", "em",
    "fieldset", "figcaption", "figure", "font", "footer", "h1", "h2", "h3", "h4", "h5", "h6", "header", "hr", "i", "img",
    "ins", "kbd", "label", "legend", "li", "map", "mark", "marquee", "meter", "nobr", "ol", "p", "picture", "pre",
    "progress", "q", "rp", "rt", "ruby", "s", "samp", "section", "small", "source", "span", "strike", "strong", "sub",
    "summary", "sup", "table", "tbody", "td", "tfoot", "th", "thead", "time", "tr", "tt", "u", "ul", "var", "video",
    "wbr",
];

/// Enough of SVG for a drawing. Whatever refers to another resource, animates or holds HTML is left out.
const SVG_CONTAINERS: &[&str] = &["defs", "g", "lineargradient", "radialgradient", "svg", "text", "tspan"];
/// Usually written `<path/>`, so they are closed at once.
const SVG_SHAPES: &[&str] = &["circle", "ellipse", "line", "path", "polygon", "polyline", "rect", "stop"];

/// Attributes whose value can only change how an element looks.
#[rustfmt::skip]
const INERT_ATTRIBUTES: &[&str] = &[
    "align", "alt", "autoplay", "bgcolor", "border", "bordercolor", "cellpadding", "cellspacing", "class", "clear",
    "color", "cols", "colspan", "controls", "coords", "dir", "face", "height", "hidden", "hspace", "id", "lang", "loop",
    "max", "min", "muted", "noshade", "nowrap", "open", "reversed", "rowspan", "rules", "shape", "size", "span", "start",
    "style", "title", "type", "usemap", "valign", "value", "vspace", "width",
    "cx", "cy", "d", "fill", "fill-opacity", "fill-rule", "font-family", "font-size", "offset", "opacity", "points",
    "preserveaspectratio", "r", "rx", "ry", "stop-color", "stop-opacity", "stroke", "stroke-dasharray", "stroke-linecap",
    "stroke-linejoin", "stroke-width", "text-anchor", "transform", "viewbox", "x", "x1", "x2", "y", "y1", "y2",
];

const UNSAFE_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// The URL of a game's file, relative to the page. None for an empty path, or one that leaves the game's folder.
pub fn file_url(written: &str, files: &GameFiles) -> Option<String> {
    let path = files.path_from_root(written).filter(|_| !written.trim().is_empty() && !written.contains(':'))?;
    Some(utf8_percent_encode(&path, UNSAFE_IN_PATH).to_string())
}

/// HTML for an element whose `white-space` is `pre-wrap`.
pub fn sanitize(text: &str, is_html: bool, files: &GameFiles) -> String {
    if !is_html {
        return encode_text(&text.replace('\r', "")).into_owned();
    }
    let mut html = String::with_capacity(text.len());
    for token in tokens(text) {
        match token {
            // Entities stay as written: the browser knows them all.
            Token::Text(text) => html += &text.replace('\r', "").replace('<', "&lt;"),
            Token::Open(tag) if is_allowed(&tag.name) => open_tag(&mut html, &tag, files),
            Token::Open(tag) if SVG_SHAPES.contains(&tag.name.as_str()) => {
                open_tag(&mut html, &tag, files);
                let _ = write!(html, "</{}>", tag.name);
            }
            Token::Close(name) if is_allowed(&name) => _ = write!(html, "</{name}>"),
            Token::StyleSheet(css) => html += &style_element(css),
            Token::Open(_) | Token::Close(_) => {}
        }
    }
    html
}

pub fn style_element(css: &str) -> String {
    format!("<style media=\"not all\">{}</style>", css.replace('<', "\\3c "))
}

fn is_allowed(element: &str) -> bool {
    ELEMENTS.contains(&element) || SVG_CONTAINERS.contains(&element)
}

fn open_tag(html: &mut String, tag: &Tag, files: &GameFiles) {
    let _ = write!(html, "<{}", tag.name);
    let mut set = |name: &str, value: &str| _ = write!(html, " {name}=\"{}\"", encode_double_quoted_attribute(value));
    for (name, value) in &tag.attributes {
        match (tag.name.as_str(), name.as_str()) {
            ("a" | "area", "href") => link(value, &mut set),
            ("a" | "map", "name") => set(name, value),
            ("img", "src") if value.starts_with("data:image/") => set(name, value),
            (_, "src" | "poster" | "background") => file_url(value, files).into_iter().for_each(|url| set(name, &url)),
            (_, name) if INERT_ATTRIBUTES.contains(&name) => set(name, &decode_html_entities(value)),
            _ => {}
        }
    }
    html.push('>');
}

fn link(href: &str, set: &mut impl FnMut(&str, &str)) {
    match Link::parse(href) {
        Some(Link::Exec(code)) => set("data-exec", &code),
        Some(Link::Action(index)) => set("data-action", &index.to_string()),
        Some(Link::Anchor(name)) => set("data-anchor", &name),
        Some(Link::Web(address)) => set("data-web", &address),
        None => return,
    }
    set("href", "#");
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clean(html: &str) -> String {
        sanitize(html, true, &GameFiles::new("", &[]))
    }

    #[test]
    fn nothing_that_runs_submits_or_navigates_survives() {
        for (html, expected) in [
            ("<script>alert(1)</script>a", "a"),
            ("<img src=a.png onerror=alert(1) srcset='//x 2x' name=body>", "<img src=\"a.png\">"),
            ("<a href=' JavaScript:alert(1)' target=x ping=y data-exec=z>a</a>", "<a>a</a>"),
            ("<form action=x><input type=submit><button formaction=x>b</button></form>", "b"),
            ("<iframe src=x></iframe><object data=x></object><embed src=x><base href=x><link href=x>", ""),
            ("<meta http-equiv=refresh content='0;x'><math><noscript>", ""),
            ("<svg onload=x><use href=x/><set to=x/><foreignObject><rect x=1 />", "<svg><rect x=\"1\"></rect>"),
            ("<scr<script>ipt>alert(1)", "ipt>alert(1)"),
            ("<<x>img src=x onerror=y>", "&lt;img src=x onerror=y>"),
            ("<b title='\"><script>'>", "<b title=\"&quot;&gt;&lt;script&gt;\">"),
            ("<style>a{}<img src=x onerror=y>", "<style media=\"not all\">a{}\\3c img src=x onerror=y></style>"),
            ("a <img src=x onerror=y ", "a &lt;img src=x onerror=y "),
        ] {
            assert_eq!(clean(html), expected);
        }
    }

    #[test]
    fn sources_stay_within_the_game() {
        assert_eq!(clean(r#"<img src="Art\я 1#.png">"#), r#"<img src="Art/%D1%8F%201%23.png">"#);
        assert_eq!(clean("<img src='//example.com/a.png'>"), r#"<img src="example.com/a.png">"#);
        for path in ["https://example.com/a.png", "..\\a.png", "file:///a.png", "C:\\a.png", "data:text/html,x", ""] {
            assert_eq!(clean(&format!("<img src='{path}'>")), "<img>", "{path}");
        }
    }

    #[test]
    fn a_links_code_arrives_as_written() {
        let html = clean(r#"<a href="EXEC:a=1&gt \"x\"">go</a>"#);
        assert_eq!(html, r##"<a data-exec="a=1&amp;gt &quot;x&quot;" href="#">go</a>"##);
    }

    #[test]
    fn without_usehtml_text_stays_text() {
        assert_eq!(sanitize("<b>&lt;\r\n", false, &GameFiles::new("", &[])), "&lt;b&gt;&amp;lt;\n");
    }
}
