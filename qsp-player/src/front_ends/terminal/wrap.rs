//! Breaks styled lines to a width. The player does this itself because it must know where each link lands.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::display::html::{Look, Span};

pub type Row = Vec<Span>;

pub fn width(row: &[Span]) -> usize {
    row.iter().map(|span| span.text.width()).sum()
}

pub fn wrap(lines: &[Vec<Span>], columns: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for line in lines {
        let cells: Vec<_> = line.iter().flat_map(|span| span.text.chars().map(|it| (it, span.look))).collect();
        let mut rest = cells.as_slice();
        loop {
            let (end, next) = first_break(rest, columns);
            rows.push(spans(&rest[..end]));
            rest = &rest[next..];
            if rest.is_empty() {
                break;
            }
        }
    }
    rows
}

/// Where the first row ends, and where the next begins: at the last space that fits, or else within the word.
fn first_break(cells: &[(char, Look)], columns: usize) -> (usize, usize) {
    let mut used = 0;
    let overflows = |&(character, _): &(char, Look)| {
        used += character.width().unwrap_or(0);
        used > columns
    };
    let Some(overflow) = cells.iter().position(overflows) else { return (cells.len(), cells.len()) };
    match cells[..=overflow].iter().rposition(|&(character, _)| character == ' ') {
        Some(space) => (space, space + 1),
        None => (overflow.max(1), overflow.max(1)),
    }
}

fn spans(cells: &[(char, Look)]) -> Row {
    let span = |run: &[(char, Look)]| Span { text: run.iter().map(|cell| cell.0).collect(), look: run[0].1 };
    cells.chunk_by(|a, b| a.1 == b.1).map(span).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::display::html::StyledText;

    fn rows(html: &str, columns: usize) -> Vec<String> {
        let rows = wrap(&StyledText::new(html, true).lines, columns);
        rows.iter().map(|row| row.iter().map(|span| span.text.as_str()).collect()).collect()
    }

    #[test]
    fn rows_break_at_spaces_or_else_in_words() {
        assert_eq!(rows("one <b>two</b> three\n\nabcdefghij", 7), ["one two", "three", "", "abcdefg", "hij"]);
    }

    #[test]
    fn wide_characters_take_two_columns_and_always_advance() {
        assert_eq!(rows("日本語", 4), ["日本", "語"]);
        assert_eq!(rows("日本", 0), ["日", "本"]);
    }
}
