//! The elements and attributes that a game's HTML keeps on the page.

/// What a browser's parser and its layout make of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// It is opened again after a block that it was left open in.
    Formatting,
    Inline,
    /// It stands on lines of its own, and ends a paragraph.
    Block,
    /// One of a list, which needs no closing tag.
    Item,
    /// It has no content.
    Empty,
    /// One of a drawing. It is usually written `<path/>`, so it is closed at once.
    Shape,
}

impl Kind {
    /// None for an element that is dropped.
    #[rustfmt::skip]
    pub fn of(element: &str) -> Option<Self> {
        Some(match element {
            "br" | "img" | "area" | "col" | "hr" | "source" | "wbr" => Self::Empty,
            "font" | "b" | "a" | "i" | "big" | "code" | "em" | "nobr" | "s" | "small" | "strike" | "strong" | "tt"
            | "u" => Self::Formatting,
            "div" | "p" | "address" | "article" | "aside" | "blockquote" | "center" | "details" | "dialog" | "dl"
            | "fieldset" | "figcaption" | "figure" | "footer" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "header"
            | "hgroup" | "main" | "menu" | "nav" | "ol" | "pre" | "section" | "summary" | "table" | "ul" => Self::Block,
            "dd" | "dt" | "li" => Self::Item,
            "span" | "td" | "tr" | "abbr" | "audio" | "bdi" | "bdo" | "caption" | "cite" | "colgroup" | "del" | "dfn"
            | "ins" | "kbd" | "label" | "legend" | "map" | "mark" | "marquee" | "meter" | "picture" | "progress" | "q"
            | "rp" | "rt" | "ruby" | "samp" | "sub" | "sup" | "tbody" | "tfoot" | "th" | "thead" | "time" | "var"
            | "video" => Self::Inline,
            // Enough of SVG for a drawing. Whatever animates or holds HTML is left out.
            "clippath" | "defs" | "g" | "lineargradient" | "mask" | "pattern" | "radialgradient" | "svg" | "symbol"
            | "text" | "tspan" => Self::Inline,
            "circle" | "ellipse" | "image" | "line" | "path" | "polygon" | "polyline" | "rect" | "stop" | "use" => Self::Shape,
            _ => return None,
        })
    }
}

/// How the page's own ids and `data-` attributes start.
pub const OWN_PREFIX: &str = "qp-";

/// Whether its value can only change how an element looks.
#[rustfmt::skip]
pub fn is_inert(attribute: &str) -> bool {
    let is_games = |name: &str| {
        !name.starts_with(OWN_PREFIX) && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    };
    match attribute {
        "color" | "align" | "alt" | "autoplay" | "bgcolor" | "border" | "bordercolor" | "cellpadding" | "cellspacing"
        | "checked" | "class" | "clear" | "cols" | "colspan" | "controls" | "coords" | "dir" | "disabled" | "face"
        | "height" | "hidden" | "hspace" | "id" | "lang" | "loop" | "max" | "media" | "min" | "muted" | "noshade"
        | "nowrap" | "open" | "reversed" | "rowspan" | "rules" | "shape" | "size" | "sizes" | "span" | "start" | "title"
        | "type" | "usemap" | "valign" | "value" | "vspace" | "width" => true,
        "clip-path" | "cx" | "cy" | "d" | "fill" | "fill-opacity" | "fill-rule" | "font-family" | "font-size" | "mask"
        | "offset" | "opacity" | "patternunits" | "points" | "preserveaspectratio" | "r" | "rx" | "ry" | "stop-color"
        | "stop-opacity" | "stroke" | "stroke-dasharray" | "stroke-linecap" | "stroke-linejoin" | "stroke-width"
        | "text-anchor" | "transform" | "viewbox" | "x" | "x1" | "x2" | "y" | "y1" | "y2" => true,
        _ => attribute.strip_prefix("data-").is_some_and(is_games),
    }
}
