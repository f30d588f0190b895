use super::*;

const GAME: &str = "# Зал [1]\n'Привет 🙂'\n-1\n--- Зал [1] ---\n# the end\nx = 1\n--- the end ---\n";

fn outline(game: &GameSource) -> Vec<(&str, &str)> {
    game.locations.iter().map(|location| (location.name.as_str(), location.code.text.as_str())).collect()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn cp1251(text: &str) -> Vec<u8> {
    text.chars().map(|char| (0..=255).find(|&byte| cp1251_char(byte) == char).unwrap()).collect()
}

fn warnings(text: &str) -> Vec<(u32, usize, String)> {
    let (_, warnings) = read_with(text.as_bytes(), None, None).unwrap();
    warnings.into_iter().map(|warning| (warning.line, warning.offset, warning.message.to_string())).collect()
}

fn narrow_binary(plain: &[&str], shifted: &[&str]) -> Vec<u8> {
    let shift = |field: &&str| cp1251(field).into_iter().map(|byte| byte - 5).collect();
    let fields = plain.iter().map(|field| cp1251(field)).chain(shifted.iter().map(shift));
    fields.flat_map(|field: Vec<u8>| field.into_iter().chain(*b"\r\n")).collect()
}

#[test]
fn text_is_the_same_game_in_every_encoding_and_line_end() {
    let expected = read(GAME.as_bytes()).unwrap();
    assert_eq!(outline(&expected), [("Зал [1]", "'Привет 🙂'\r\n-1"), ("the end", "x = 1")]);
    for line_end in ["\n", "\r\n", "\r"] {
        for start in ["", "\u{feff}", "Длинное название игры\n\n", "1984\n"] {
            let text = format!("{start}{GAME}").replace('\n', line_end);
            for text in [text.as_str(), text.trim_end()] {
                for bytes in [text.into(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)] {
                    assert_eq!(read(&bytes).as_ref(), Ok(&expected), "{bytes:?}");
                }
            }
        }
    }
    let narrow = GAME.replace('🙂', "«ёж» №1");
    assert_eq!(read(&cp1251(&narrow)), read(narrow.as_bytes()));
}

#[test]
fn every_end_mark_ends_a_location() {
    for mark in ["--- a b ---", "-- a b", "---", "- a b", "-", "- a b  ", "-  "] {
        let game = read(format!("#  a b \n- x\n{mark}\nnotes\n#c\n-").as_bytes()).unwrap();
        assert_eq!(outline(&game), [("a b", "- x"), ("c", "")], "{mark}");
    }
}

#[test]
fn end_marks_and_headers_are_code_inside_quotes_and_braces() {
    let text = "# a\n'\n---\n' & $x = {\n-\n'}'\n}\n# b\n---";
    assert_eq!(outline(&read(text.as_bytes()).unwrap()), [("a", "'\r\n---\r\n' & $x = {\r\n-\r\n'}'\r\n}\r\n# b")]);
    assert_eq!(warnings(text), []);
}

#[test]
fn a_base_block_gives_a_description_and_actions() {
    let text = "# a\nx=1\n! BASE\n*P 'it''s'\n*PL\n\"two\nlines\"\nACT 'Go', 'go.png':\n\tif x:\n\tEND\nEND\n! END BASE\ny=2\n-";
    let (game, _) = read_with(text.as_bytes(), None, Some(Path::new("a.qsps"))).unwrap();
    let LocationSource { description, code, actions, .. } = &game.locations[0];
    assert_eq!(description, "it's\r\ntwo\r\nlines\r\n");
    assert_eq!((code.text.as_str(), &code.origin.as_ref().unwrap().lines), ("x=1\r\ny=2", &vec![2, 13]));
    let [ActionSource { name, image, code }] = &actions[..] else { panic!("{actions:?}") };
    assert_eq!([name, image, &code.text], ["Go", "go.png", "if x:\r\nEND"]);
    assert_eq!(code.origin.as_ref().unwrap().lines, [9, 10]);
}

#[test]
fn a_base_block_is_read_as_either_tool_means_it() {
    let actions = |block: &str| {
        let game = read(format!("# a\n! BASE\n{block}\n! END BASE\n-").as_bytes()).unwrap();
        let bodies = game.locations[0].actions.iter().map(|action| action.code.text.replace("\r\n", "|"));
        bodies.collect::<Vec<_>>()
    };
    assert_eq!(actions("act 'a':\nif x: ! why\ny\nend\nend\nAct 'b':\nz\nEnd"), ["if x: ! why|y|end", "z"]);
    assert_eq!(actions("  act 'a':\n    if x: y\n  end\nACT 'b':\nIF x:\nEND\nEND"), ["if x: y", "IF x:|END"]);
    assert_eq!(actions("ACT 'a':\n\tend\n\tif x:\nEND\nACT 'b':\n\tif x:\nend\nEND"), ["end|if x:", "if x:|end"]);

    let game = read(b"# a\n! BASEMENT\nx\n! BASE\n  *p 'b'\n*pl 'c'\n! END BASE\n-").unwrap();
    assert_eq!((&*game.locations[0].code.text, &*game.locations[0].description), ("! BASEMENT\r\nx", "bc\r\n"));
}

#[test]
fn what_swallows_locations_is_reported_where_it_opens() {
    let swallows = |what: &str| format!("this {what} swallows location \"b\"");
    assert_eq!(warnings("# a\nx=1\n! it's\n'text'\n---\n\n# b\n! isn't\n---"), [(3, 4, swallows("quote"))]);
    assert_eq!(warnings("# a\nx=1 & ! :-{\n---\n# b\n---"), [(2, 10, swallows("brace"))]);
    assert_eq!(warnings("# a\n$x={\n! it's\n}\n---\n# b\n---"), [(3, 4, swallows("quote"))]);
    assert_eq!(warnings("# a\n! it's\n---"), [(2, 4, "this quote is never closed".into())]);
    assert_eq!(warnings("# a\nx=1"), [(1, 0, "location \"a\" has no end mark".into())]);
    assert_eq!(warnings("# a\n! BASE\nx=1\n-"), [(2, 0, "this base block is never closed".into())]);
}

#[test]
fn a_doubtful_encoding_is_named_and_can_be_settled() {
    let damaged = ["# зал\n'привет'\n'".as_bytes(), b"\xFF'\n-"].concat();
    assert_eq!(read(&damaged), Err(ReadError::DamagedUtf8 { line: 3 }));
    let dos = b"# a\n'\x8F\xE0\xA8\xA2\xA5\xE2 \xAC\xA8\xE0'\n-";
    assert_eq!(read(dos), Err(ReadError::UnknownCodePage { line: 2 }));
    let western = b"# a\n'd\xE9j\xE0 vu'\n-";
    assert_eq!(read(western), Err(ReadError::UnknownCodePage { line: 2 }));
    let (game, _) = read_with(western, Some(Encoding::Cp1251), None).unwrap();
    assert_eq!(outline(&game), [("a", "'dйjа vu'")]);
}

#[test]
fn a_packed_game_reads_back_with_the_same_checksums() {
    let text = read(format!("{GAME}# c\n! BASE\n'\u{5}'\nACT 'a','b':\nc\nEND\n! END BASE\n-").as_bytes()).unwrap();
    let container = Container::Binary { stamp: "qspc".into() };
    assert_eq!(read(&pack(&text)), Ok(GameSource { container, ..text }));
}

#[test]
fn both_containers_are_read_in_cp1251() {
    let new = narrow_binary(&["QSPGAME", "tool"], &["No", "1", "зал", "Текст", "x=1", "1", "a.png", "Идти", "y=2"]);
    let new = read(&new).unwrap();
    assert_eq!(outline(&new), [("зал", "x=1")]);
    assert_eq!(new.locations[0].actions[0].image, "a.png");

    let header = [&["1", "Ij", "tool"][..], &[""; 27]].concat();
    let body = [&["зал", "Текст", "x=1", "Идти", "y=2", "", "", "unreachable"][..], &[""; 35]].concat();
    let old = read(&narrow_binary(&header, &body)).unwrap();
    let mut expected = new.locations;
    expected[0].actions[0].image.clear();
    assert_eq!((old.container, old.locations), (Container::OldBinary, expected));
}

#[test]
fn a_binary_cut_anywhere_is_an_error() {
    let file = pack(&read(GAME.as_bytes()).unwrap());
    assert!((0..file.len()).all(|length| read(&file[..length]).is_err()));
    assert_eq!(read(&file[..file.len() - 1]), Err(ReadError::Truncated { location: 2, of: 2 }));
}

#[test]
fn foreign_files_are_named() {
    assert_eq!(read(b""), Err(ReadError::Empty));
    assert_eq!(read(b"just words\n"), Err(ReadError::NoLocations));
    assert_eq!(read(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02\n#\x03\x01"), Err(ReadError::Foreign));
    assert_eq!(read(b"PK\x03\x04"), Err(ReadError::Archive));
    assert_eq!(read(&utf16("QSPSAVEDGAME\r\n5.9.5\r\n", u16::to_le_bytes)), Err(ReadError::SavedGame));
    assert_eq!(read(&narrow_binary(&["QSPGAME", ""], &["No", "many"])), Err(ReadError::BadCount));
}

#[test]
fn checksums_are_those_in_the_reference_engines_saves() {
    let file = narrow_binary(&["QSPGAME", "tool"], &["No", "1", "зал", "Описание зала", "x=1", "0"]);
    assert_eq!(Checksums::of(&file), Checksums { legacy: 522867962, crc32: 579984267 });
    assert_eq!(
        Checksums::of(&file).in_dialect(crate::Dialect::Qqsp),
        Checksums::of(&[&file[..], &[0; 3]].concat()).legacy
    );
}

#[test]
fn paths_have_one_spelling() {
    assert_eq!(normalize_path(r".\Либы\\x/../Main.QSP"), "либы/main.qsp");
    assert_eq!(normalize_path("a/../../../b"), "../../b");
    assert_eq!(library_names("A.qsp").collect::<Vec<_>>(), ["a.qsp", "a.qsps"]);
}
