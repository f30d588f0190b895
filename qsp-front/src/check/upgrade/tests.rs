use crate::Bundle;
use crate::Dialect::{self, Qqsp, V5_7, V5_8, V5_9};
use crate::check::{Severity, upgrade};
use crate::read::source::read;

const OTHERS: &str = "# sets_x\nx = 10\n---\n# gives\nresult = 1\n---\n# handler\n*p shown\n---";

/// The code of each finding, with a `!` if it is an error.
fn changes(code: &str, dialect: Dialect) -> String {
    let game = read(format!("# start\n{code}\n---\n{OTHERS}").as_bytes()).unwrap();
    let library = |_: &str| read(b"# library\n-").ok();
    let found = upgrade(&mut Bundle::new(game, dialect, library).unwrap()).unwrap();
    let marked = found.iter().map(|it| format!("{}{}", it.code, if it.severity == Severity::Error { "!" } else { "" }));
    marked.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_change_is_found() {
    for (dialect, code, expected) in [
        (V5_7, "addqst 'a.qsp'", "keyword!"),
        (V5_7, "killqst", "keyword"),
        (V5_7, "x = instr(2, $s, $t)", "start-argument"),
        (V5_7, "x = arrpos(0, '$a', 'b')", "start-argument!"),
        (V5_7, "x = y > 1", "truth"),
        (V5_7, "if strcomp($s, 'a') = -1: exit", "truth"),
        (V5_7, "if x and 4: exit", "bitwise-logic"),
        (V5_7, "y = x or 4", "bitwise-logic"),
        (V5_7, "if no x: exit", "bitwise-logic"),
        (V5_7, "if y > 1 and func('gives') = 1: exit", "short-circuit"),
        (V5_7, "y = iif(z > 1, func('gives'), 2)", "short-circuit"),
        (V5_7, "if $s: exit", "string-condition"),
        (V5_7, "if obj 'a' = 0: exit", "priority truth"),
        (V5_7, "$s = ($a & $b = 'ab')", "priority truth"),
        (V5_7, "x = obj 'a'", "obj-count"),
        (V5_7, "addobj 'a', '', x", "addobj-position"),
        (V5_7, "x = rand(5)", "rand"),
        (V5_7, "x = arrpos('$a', '')", "array-search"),
        (V5_7, "$s = min('$a')", "array-search"),
        (V5_7, "killvar 'a', $s", "killvar-key"),
        (V5_7, "if isnum($s): exit", "isnum"),
        (V5_7, "if x: ! note\ny = 1", "comment-block!"),
        (V5_7, "if x: y = 1 & elseif z: y = 2", "inline-elseif"),
        (V5_7, "if 0: y = (1\nz = 2", "open-bracket"),
        (V5_7, "x = 4000000000", "large-number"),
        (V5_7, "a[i] = 1\n$a[2] = 'b'", "one-value"),
        (V5_7, "#a = 1", "reserved-name"),
        (V5_7, "*p $curobjs", "reserved-name"),
        (V5_7, "disablesubex = 1", "disablesubex"),
        (V5_7, "gs 'gives'\n*p result", "result"),
        (V5_7, "func('sets_x')", "result"),
        (V5_7, "y = func('sets_x') + x", "evaluation-order"),
        (V5_7, "x = +1", "unary-plus!"),
        (V5_7, "loop = 1", "reserved-name!"),
        (V5_7, "if (x or _\ny): exit", "open-bracket!"),
        (V5_7, "args['n'] = 1\n*p $args['n']", "one-value"),
        (Qqsp, "for i = 1 to 3:\nif i = 2: exit\nend", "keyword! keyword"),
        (V5_7, "'<a href=\"exec:x = rand(5)\">'", "rand"),
        (Qqsp, "for i = 1 to 3: *p i", "keyword!"),
        (Qqsp, "dellib", "keyword"),
        (Qqsp, "local x\ngs 'sets_x'", "local"),
        (Qqsp, "$s = (1, 2)", "tuple"),
        (V5_8, "$result = (1, 2)", "tuple"),
        (V5_8, "a, b, c = x, 2", "unpacking"),
        (V5_8, "a, b = 0", "unpacking"),
        (V5_8, "local x = x + 1", "local"),
        (V5_8, "$onobjadd = 'handler'\nlocal shown = 1\naddobj 'a'", "local"),
        (V5_8, "loop i = 0 while i < 3 step: i += 1", "empty-step!"),
    ] {
        assert_eq!(changes(code, dialect), expected, "{dialect}: {code}");
    }
}

#[test]
fn code_that_stays_the_same_is_not_listed() {
    for code in [
        "if x > 1 and y[i] < 2 or no (z = 3): exit",
        "if x or y: exit",
        "if x and y > 1: exit",
        "if x <> 0 and y <> 0: exit",
        "if $s <> '': exit",
        "if obj 'a' and no obj 'b': exit",
        "if (obj 'a') = 0: exit",
        "x = rand(5, 0) + rand(1, 6)",
        "a[0] = 1 & $a[1] = 'b' & b['n'] = 1 & $b[] = 'c' & $b['k'] = 'd'",
        "on = 1 & off = 0 & if on and off: exit",
        "y = x + func('sets_x') + z",
        "*pl func('sets_x')\nfunc('gives')",
        "if $qspver < '5.8': addqst 'a.qsp'",
        "*pl '<<x>>'",
        "x = 1 +",
        "! 4000000000 (",
    ] {
        assert_eq!(changes(code, V5_7), "", "{code}");
    }
    assert_eq!(changes("local x = 1\na, b = 1, 2\ngs 'sets_x'\nx = y > 1", V5_8), "");
    assert_eq!(changes("x = rand(5) + (y > 1)\n$x = (1, 2)\n#a = 1", V5_9), "");
}
