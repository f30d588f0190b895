use super::detect;
use crate::Dialect::{self, Qqsp, V5_7, V5_8, V5_9};
use crate::read::source::{Container, GameSource, read};

fn game(code: &str, container: Container) -> GameSource {
    GameSource { container, ..read(format!("# a\n{code}\n---").as_bytes()).unwrap() }
}

/// None if the container is left to decide.
fn by_code(code: &str) -> Option<Dialect> {
    let [old, new] = [Container::OldBinary, Container::Text].map(|container| detect(&game(code, container)).dialect);
    (old == new).then_some(old)
}

#[test]
fn signs_of_5_7() {
    for code in [
        "ADDQST 'a.qsp'",
        "if x: killqst",
        "loop = 1 & loop = 2",
        "local[2] += 1 & local[3] = 1",
        "x = +1 & y = +2",
        "x = arrpos(0, '$a', 'b')",
        "x = instr(i + 1, $s, 'b')",
        "disablesubex = 1",
        "if isnum($s) = -1: exit\nif isnum($t) = -1: exit",
        "if (flags and 4): exit\nif (flags and 8): exit",
        "item[i] = 5\n$item[i] = 'sword'\nfoe[i] = 9\n$foe[i] = 'orc'",
    ] {
        assert_eq!(by_code(code), Some(V5_7), "{code}");
    }
}

#[test]
fn a_lone_sign_that_could_be_a_slip_decides_only_for_a_binary() {
    for code in ["power =+ 1", "loop = 1"] {
        assert_eq!(detect(&game(code, Container::Text)).dialect, V5_9, "{code}");
        assert_eq!(detect(&game(code, Container::Binary { stamp: "qspc".into() })).dialect, V5_7, "{code}");
    }
    assert_eq!(by_code("killqst\n$label = 'rope', $str(2)"), Some(V5_7));
}

#[test]
fn signs_of_5_9() {
    for code in [
        "loop i = 0 while i < 3: i += 1",
        "local x",
        "x = @f(1)",
        "%t = [1, 2]",
        "a, b = 1, 2",
        "killvar 'a', 'key'",
        "x = arrpos('$a', 'b', 0)",
        "x = instr($s, 'b', 2)",
        "*pl $qspver('player')",
    ] {
        assert_eq!(by_code(code), Some(V5_9), "{code}");
    }
}

#[test]
fn signs_of_5_8() {
    for code in
        ["$result = (1, 2)", "a, b = @f()\n$pair[1] = x, 'b'\n$pair[2] = y, 'c'", "loop i = 0 while i < 3 step: i += 1"]
    {
        assert_eq!(by_code(code), Some(V5_8), "{code}");
    }
    assert_eq!(by_code("$a = (1, 2)\n%b = (1, 2)"), Some(V5_9));
    assert_eq!(by_code("$a = $mid($b, 2) + ($c)\n$a = (x) + $mid($b, 2)"), None);
}

#[test]
fn signs_of_qqsp() {
    for code in [
        "for i = 1 to 3: *p i",
        "addlib 'a'",
        "dellib",
        "local x\nx = arrpos(0, '$a', 'b')",
        "$key = (x, y)\naddqst 'a'",
        "for i = 1 to 3:\ninclib 'a'\naddqst 'b'\nend",
    ] {
        assert_eq!(by_code(code), Some(Qqsp), "{code}");
    }
    assert_eq!(by_code("for = to"), None);
    let detection = detect(&game("local x & inclib 'a'\nfor i = 1 to 3: *p i", Container::Text));
    assert_eq!(detection.to_string(), "dialect qqsp: location \"a\" has `for` (one of 3 signs)");
}

#[test]
fn code_within_strings_counts() {
    for code in ["$f = {local x}", "dynamic 'inclib ''a'''", "'<<@f(1)>>'", "'<a href=\"EXEC:local x\">'"] {
        assert_eq!(by_code(code), Some(V5_9), "{code}");
    }
}

#[test]
fn prose_comments_and_common_code_do_not_count() {
    for code in [
        "'local news'",
        "$page = {Title <font size=+1>text</font>}",
        "! addqst 'a'",
        "x = 1 & ! '\nlocal x'",
        ":loop\njump 'loop'",
        "$loop = 'a'",
        "a = 1\n$a = str(a)",
        "a[] = 1 & $a[] = 'b'",
        "x = arrpos('$a', 'b')",
    ] {
        assert_eq!(by_code(code), None, "{code}");
    }
}

#[test]
fn signs_behind_a_version_test_do_not_count() {
    for code in [
        "if $qspver < '5.8': addqst 'a' else inclib 'a'",
        "if $qspver < '5.8':\nif x:\nend\nelse\ninclib 'a'\nend",
        "if x:\nelseif $qspver < '5.8':\naddqst 'a'\nend",
        "if $qspver >= '5.8': exit\naddqst 'a'",
        "if $player['version'] = '5.7.0': addqst 'a'",
        "if old: addqst 'a'\nold = $qspver < '5.8'",
    ] {
        assert_eq!(by_code(code), None, "{code}");
    }
    assert_eq!(by_code("if $qspver < '5.8':\naddqst 'a'\nend\nlocal x"), Some(V5_9));
}

#[test]
fn certain_signs_outweigh_strong_ones_and_the_majority_wins() {
    assert_eq!(by_code("disablesubex = 1 & disablesubex = 0 & local x"), Some(V5_9));
    let detection = detect(&game("addqst 'a' & addqst 'b' & local x = 1", Container::Text));
    assert_eq!(detection.to_string(), "dialect 5.7: location \"a\" has `addqst` (one of 2 signs, against 1)");
}

#[test]
fn a_game_with_both_spellings_is_a_new_one() {
    assert_eq!(by_code("if new: inclib 'a' else addqst 'a'\nif isnum('1') = -1: old = 1"), Some(V5_9));
    assert_eq!(by_code("if new: x = arrpos('$a', 'b', 0) else x = arrpos(0, '$a', 'b')"), Some(V5_9));
    assert_eq!(by_code(&format!("{}inclib 'a'", "addqst 'a'\n".repeat(4))), Some(Qqsp));
    assert_eq!(by_code("if new: inclib 'a' else addlib 'a'"), Some(V5_9));
}

#[test]
fn the_stamp_decides_when_the_code_does_not() {
    for (stamp, dialect) in [
        ("4.0.0 beta 1", V5_7),
        ("2013-02-28 (TXT2GAM 0.1.1)", V5_7),
        ("28.02.2024 (TXT2GAM 0.1.1)", V5_9),
        ("@qsp/converters 1.0", V5_9),
    ] {
        assert_eq!(detect(&game("x = 1", Container::Binary { stamp: stamp.into() })).dialect, dialect, "{stamp}");
    }
}
