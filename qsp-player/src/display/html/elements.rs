//! The elements and attributes that a game's HTML may have.

#[rustfmt::skip]
const ELEMENTS: &[&str] = &[
    "a", "abbr", "address", "area", "article", "aside", "audio", "b", "bdi", "bdo", "big", "blockquote", "br",
    "caption", "center", "cite", "code", "col", "colgroup", "dd", "del", "details", "dfn", "dialog", "div", "dl", "dt",
    "em", "fieldset", "figcaption", "figure", "font", "footer", "h1", "h2", "h3", "h4", "h5", "h6", "header", "hgroup",
    "hr", "i", "img", "ins", "kbd", "label", "legend", "li", "main", "map", "mark", "marquee", "menu", "meter", "nav",
    "nobr", "ol", "p", "picture", "pre", "progress", "q", "rp", "rt", "ruby", "s", "samp", "section", "small", "source",
    "span", "strike", "strong", "sub", "summary", "sup", "table", "tbody", "td", "tfoot", "th", "thead", "time", "tr",
    "tt", "u", "ul", "var", "video", "wbr",
    // Enough of SVG for a drawing. Whatever animates or holds HTML is left out.
    "clippath", "defs", "g", "lineargradient", "mask", "pattern", "radialgradient", "svg", "symbol", "text", "tspan",
];

const SVG_SHAPES: &[&str] =
    &["circle", "ellipse", "image", "line", "path", "polygon", "polyline", "rect", "stop", "use"];

#[rustfmt::skip]
const INERT_ATTRIBUTES: &[&str] = &[
    "align", "alt", "autoplay", "bgcolor", "border", "bordercolor", "cellpadding", "cellspacing", "checked", "class",
    "clear", "color", "cols", "colspan", "controls", "coords", "dir", "disabled", "face", "height", "hidden", "hspace",
    "id", "lang", "loop", "max", "media", "min", "muted", "noshade", "nowrap", "open", "reversed", "rowspan", "rules",
    "shape", "size", "sizes", "span", "start", "title", "type", "usemap", "valign", "value", "vspace", "width",
    "clip-path", "cx", "cy", "d", "fill", "fill-opacity", "fill-rule", "font-family", "font-size", "mask", "offset",
    "opacity", "patternunits", "points", "preserveaspectratio", "r", "rx", "ry", "stop-color", "stop-opacity", "stroke",
    "stroke-dasharray", "stroke-linecap", "stroke-linejoin", "stroke-width", "text-anchor", "transform", "viewbox", "x",
    "x1", "x2", "y", "y1", "y2",
];

/// How the page's own ids and `data-` attributes start.
pub const OWN_PREFIX: &str = "qp-";

pub fn is_allowed(element: &str) -> bool {
    ELEMENTS.contains(&element)
}

/// They are usually written `<path/>`, so they are closed at once.
pub fn is_shape(element: &str) -> bool {
    SVG_SHAPES.contains(&element)
}

/// Whether its value can only change how an element looks.
pub fn is_inert(attribute: &str) -> bool {
    let is_games = |name: &str| {
        !name.starts_with(OWN_PREFIX) && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    };
    INERT_ATTRIBUTES.contains(&attribute) || attribute.strip_prefix("data-").is_some_and(is_games)
}
