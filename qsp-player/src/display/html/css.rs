//! CSS as the other players take it: a length may have no unit, and a picture's path no `url()`.

/// The properties in which a bare number means pixels, by how their names start.
#[rustfmt::skip]
const LENGTHS: &[&str] = &[
    "border", "bottom", "font-size", "height", "left", "letter-spacing", "margin", "max-height", "max-width", "min-height",
    "min-width", "padding", "right", "text-indent", "top", "width",
];

/// Takes a style sheet, or the declarations of a `style` attribute.
pub fn completed(css: &str) -> String {
    let mut completed = String::with_capacity(css.len());
    for piece in css.split_inclusive([';', '{', '}']) {
        let (declaration, end) = piece.split_at(piece.trim_end_matches([';', '{', '}']).len());
        match declaration.split_once(':').filter(|(_, value)| end != "{" && !value.contains(['(', '"', '\''])) {
            Some((name, value)) => completed.extend([name, ":", &completed_value(name.trim(), value), end]),
            None => completed += piece,
        }
    }
    completed
}

fn completed_value(name: &str, value: &str) -> String {
    let name = name.to_ascii_lowercase();
    if name == "background-image" && value.contains('.') {
        format!("url(\"{}\")", value.trim().replace('\\', "/"))
    } else if LENGTHS.iter().any(|start| name.starts_with(start)) && !name.starts_with("border-image") {
        let is_number = |word: &str| {
            word.ends_with(|last: char| last.is_ascii_digit())
                && word.chars().all(|it| matches!(it, '0'..='9' | '.' | '-'))
        };
        Vec::from_iter(value.split(' ').map(|word| if is_number(word) { format!("{word}px") } else { word.into() }))
            .join(" ")
    } else {
        value.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_and_a_url_are_added_only_where_they_are_missing() {
        assert_eq!(
            completed("LEFT:-20; margin: 1 2em 0;border:1 solid #000"),
            "LEFT:-20px; margin: 1px 2em 0px;border:1px solid #000"
        );
        assert_eq!(completed(r".a{background-image: art\b.png }"), r#".a{background-image:url("art/b.png")}"#);
        for sound in
            ["line-height:2;z-index:3;opacity:.5", "top:nth-child 2{width:calc(2 * 1em)}", "background-image:none"]
        {
            assert_eq!(completed(sound), sound);
        }
    }
}
