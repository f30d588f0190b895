//! An upgraded game does in 5.9 what the original did in its own dialect.

use fastrand::Rng;
use qsp_front::check::{Upgraded, upgraded};
use qsp_front::read::source::{self, GameSource, write};
use qsp_front::{Dialect, Locale};
use qsp_runtime::{Game, Limits};

const OTHERS: &str = "# counts\ncalls += 1 & result = args[0]\n-\n# says\n*p '!' & $result = $args[0]\n-\n# silent\n-";

fn upgrade(code: &str, dialect: Dialect) -> (GameSource, GameSource) {
    let old = source::read(format!("# start\n{code}\n---\n{OTHERS}").as_bytes()).unwrap();
    let Upgraded { mut games, .. } = upgraded(vec![old.clone()], dialect, Locale::English).unwrap();
    (old, games.remove(0))
}

/// The main pane after the start and the first action, or None after an error.
fn play(source: &GameSource, dialect: Dialect) -> Option<String> {
    let (mut game, mut limits) = (Game::from_source(source.clone(), dialect), Limits::default());
    limits.step_budget = Some(100_000);
    game.set_limits(limits);
    game.set_seed(1);
    game.start().ok()?;
    if !game.screen().snapshot().actions.is_empty() {
        game.run_action(0).ok()?;
    }
    Some(game.screen().snapshot().main_text)
}

fn text(game: &GameSource) -> String {
    game.locations.iter().map(write::location).collect()
}

#[test]
fn each_mechanical_change_keeps_what_the_game_does() {
    let as_5_7 = [
        "x = 1 > 0 & *pl x & *pl (2 > 1) + (obj 'a') & addobj 'a' & addobj 'a' & *pl obj 'a' & *pl 3 * loc 'counts'",
        "x = 2 & y = 1 & x = 6\nif x and y: *p 'both' else *p 'not'\nif no y: *p 'no'\n*p x or 9 & *p -3 and x",
        "$s = '0'\nif $s: *p 'text'\n*p iif($s, 1, 2) & showacts $s",
        "if 1 = 0 and func('says', 'a') = 'a' and rand(1, 6) > 0: exit\n*p iif(1, 'b', $func('says', 'c')) & *p rnd",
        "*p instr(2, 'abab', 'a') & $a[0] = 'x' & $a[1] = 'x' & *p arrpos(1, '$a', 'x') & *p arrcomp(1, '$a', '.')",
        "a[0] = 1 & $b[0] = 'x' & $b[2] = 'y' & *p arrpos('a', 0) & *p arrpos('$b', '') & *p arrpos(2, '$b', '') & *p arrpos(5, 'a', 0)",
        "*p isnum($s) & *p isnum '-' & *p isnum($s + 'x') & *p rand(3) + rand 2",
        "x = +1 & y =+ 2 & *p x + +y & *p 4000000000 & *p 99999999999",
        "a = 1 & $a = 'b' & *p a & *p $a & killvar 'a' & *p $a & counter = 2 & $counter = 'silent' & *p counter",
        "$a[] = 'x' & a[0] = 5 & $a['k'] = 'y' & a[1] = 6 & *p a['k'] & *p arrsize('a') & killvar 'a', 0 & *p $a[0] + a[0]",
        "a[i] = 1 & $a[i] = 's' & copyarr 'b', 'a' & *p $b + b & $a[arrsize('$a')] = 't' & *p arrsize('a') & *p max('$a')",
        "args['n'] = 1 & $args['n'] = 's' & *p args['n'] & *p '<<$args[''n'']>>'",
        "$a = 's' & a = 1 & $page = 'Text. [*p $a]' & dynamic $mid($page, 8, len($page) - 8)",
        "loop = 1 & #a = 2 & a = 3 & $curobjs = 'c' & %b = 4 & *p loop + #a + a + %b & *p $curobjs",
        "func('silent')\ndyneval('x = 1')\n*p 'end'",
        "if 0: ! note\n*p 'below'",
        "if (1 and _\n  2 > 1) or _\n  rand(1, 2) = 3: *p 'joined'",
        "$a[0] = 'x' & $a[1] = 'y' & $i = '0' & killvar '$a', $i & *p $a",
        "n = 2 & $code = 'x = <<n>> > 1 & *p ''<<n > 1>>''' & dynamic $code & *p x & dynamic {*p 1 = 1}",
        "*p dyneval('result = args[0] > 1', 5)\nact 'go <<1 = 1>>': *p $selact & *p 1 < 2",
        "! BASE\n*P 'about <<2 > 1>>'\nACT 'go':\n\t*p 2 > 1\nEND\n! END BASE",
    ];
    let others = [
        (Dialect::Qqsp, "for i = 1 to 3: *p i\nfor j = 5 to 1 > 0 step -2:\n*p j\nend\n*p i"),
        (
            Dialect::V5_8,
            "a, b, c = 1, 2 & *p c & addobj 'a' & addobj 'a' & *p obj 'a'\nloop i = 0 while i < 3 step: i += 1\n*p i",
        ),
    ];
    for (dialect, code) in as_5_7.map(|code| (Dialect::V5_7, code)).into_iter().chain(others) {
        let (old, new) = upgrade(code, dialect);
        let wanted = play(&old, dialect);
        assert!(wanted.is_some() && wanted != play(&old, Dialect::V5_9), "this shows no change: {code}");
        assert_eq!(play(&new, Dialect::V5_9), wanted, "{}", text(&new));
        assert!(!text(&new).contains("! upgrade"), "{}", text(&new));
    }
}

#[test]
fn a_result_that_is_an_ordinary_variable_stays_one() {
    let old = source::read(
        b"# start\ngs 'roll' & *p result & *p func('own')\n-\n# roll\nresult = 4\n-\n# own\nresult = 5\n-",
    );
    let new = upgraded(vec![old.unwrap()], Dialect::V5_7, Locale::English).unwrap().games.remove(0);
    assert_eq!(play(&new, Dialect::V5_9).unwrap(), "45");
}

#[test]
fn a_substitution_that_was_turned_off_is_still_shown() {
    let (_, new) = upgrade("*p '<<1 + 1>>' & disablesubex = 1 & *p '<<1 + 1>>'", Dialect::V5_7);
    assert_eq!(play(&new, Dialect::V5_9).unwrap(), "2<<1 + 1>>");
}

/// A random expression over a few variables, written with as few spaces and brackets as may be.
fn expression(rng: &mut Rng, depth: u32) -> String {
    const LEAVES: &str = "0;1;2;5;-1;n;flag;truth;a[1];'0';'7';$s;obj 'key';obj 'none';loc('counts');rand(4);isnum($e)";
    const OPERATORS: [&str; 13] =
        [" and ", " and ", " or ", " or ", "=", " = ", "<>", " < ", ">=", "+", " - ", "*", " mod "];
    if depth == 0 || rng.u32(..6) == 0 {
        return rng.choice(Vec::from_iter(LEAVES.split(';'))).unwrap().into();
    }
    let (shape, operator) = (rng.u32(..14), rng.choice(OPERATORS).unwrap());
    let mut next = || expression(rng, depth - 1);
    match shape {
        0 => format!("no {}", next()),
        1 => format!("no({})", next()),
        2 | 3 => format!("({})", next()),
        4 => format!("iif({}, {}, {})", next(), next(), next()),
        5 => format!("func('counts', val({}))", next()),
        6 => format!("val({} & {})", next(), next()),
        7 => format!("-{}", next()),
        _ => format!("{}{operator}{}", next(), next()),
    }
}

#[test]
fn any_expression_keeps_its_value_and_its_effects() {
    let (mut rng, mut played) = (Rng::with_seed(3), 0);
    let count = std::env::var("QSP_EXPRESSIONS").map_or(1500, |count| count.parse().unwrap());
    for _ in 0..count {
        let [value, condition] = [(); 2].map(|()| expression(&mut rng, 4));
        let code = format!(
            "n = 6 & flag = 1 & truth = n > 1 & a[1] = 3 & $s = '2' & addobj 'key' & addobj 'key'\n\
             *pl {value}\n*pl iif({condition}, 'yes', 'no')\n*pl calls & *pl rnd"
        );
        let (old, new) = upgrade(&code, Dialect::V5_7);
        if let Some(wanted) = play(&old, Dialect::V5_7) {
            assert_eq!(play(&new, Dialect::V5_9), Some(wanted), "{code}\n{}", text(&new));
            played += 1;
        }
    }
    assert!(played > count / 2, "{played}");
}
