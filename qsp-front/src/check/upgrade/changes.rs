//! What the latest dialect does differently. Each change goes with a rule of the dialects' table.

use crate::Phrase;
use crate::language::dialect::rules::*;

pub(super) struct Change {
    pub code: &'static str,
    /// Holds in the dialects that have the old behaviour.
    pub is_in: fn(&Rules) -> bool,
    pub message: Phrase,
    pub hint: Phrase,
}

/// A row is `NAME "code" if rule, message, hint;`, and the last two are in English and in Russian.
macro_rules! changes {
    ($($name:ident $code:literal if $is_in:expr, $message:tt, $hint:tt;)*) => {$(
        pub(super) static $name: Change =
            Change { code: $code, is_in: $is_in, message: Phrase::new $message, hint: Phrase::new $hint };
    )*};
}

changes! {
    INCLUDE "keyword" if |rules| rules.addqst || rules.addlib,
        ("this keyword is gone", "этого оператора больше нет"),
        ("write `inclib`", "напишите `inclib`");
    FREE "keyword" if |rules| rules.addqst || rules.addlib,
        ("this keyword is gone", "этого оператора больше нет"),
        ("write `freelib`", "напишите `freelib`");
    FOR "keyword" if |rules| rules.loops == Loops::For,
        ("`for` is gone", "`for` больше нет"),
        ("write `loop local i = 1 while i <= 9 step i += 1:`",
            "напишите `loop local i = 1 while i <= 9 step i += 1:`");
    START "start-argument" if |rules| rules.start_argument == Start::First,
        ("the position to start from is now the last argument", "начальная позиция теперь последний аргумент"),
        ("move the first argument to the end", "перенесите первый аргумент в конец");
    TRUTH "truth" if |rules| rules.truth == Truth::MinusOne,
        ("true is now 1, not -1", "истина теперь 1, а не -1"),
        ("if the value matters, put the condition in `-(…)`", "если значение важно, заключите условие в `-(…)`");
    BITS "bitwise-logic" if |rules| rules.logic == Logic::Bitwise,
        ("`and` and `or` no longer work on bits", "`and` и `or` больше не работают с битами"),
        ("nothing changes if the numbers are only flags; to test the bit 4, write `x / 4 mod 2`",
            "если числа — просто флаги, ничего не меняется; бит 4 проверяют так: `x / 4 mod 2`");
    INVERSION "bitwise-logic" if |rules| rules.logic == Logic::Bitwise,
        ("`no x` held unless x was -1, and now holds only if x is 0",
            "`no x` было истинно при любом x, кроме -1, а теперь — только при 0"),
        ("nothing changes if x holds the outcome of a comparison; otherwise write `x <> -1`",
            "если в x итог сравнения, ничего не меняется; иначе напишите `x <> -1`");
    EAGER_LOGIC "short-circuit" if |rules| rules.logic == Logic::Bitwise,
        ("the second operand is now skipped if the first settles the outcome",
            "второй операнд теперь не вычисляется, если итог ясен из первого"),
        ("if its call must always run, assign it to a variable first",
            "если его вызов нужен всегда, сначала запишите его в переменную");
    EAGER_IIF "short-circuit" if |rules| !rules.iif_skips_a_branch,
        ("`iif` now evaluates only the branch that it gives", "`iif` теперь вычисляет только выбранную ветку"),
        ("if a call must always run, assign it to a variable first",
            "если вызов нужен всегда, сначала запишите его в переменную");
    STRING_CONDITION "string-condition" if |rules| rules.conditions == Conditions::Numbers,
        ("a string is now true unless it is empty, so '0' is true",
            "любая непустая строка теперь истинна, даже '0'"),
        ("put it in `val(…)`", "заключите её в `val(…)`");
    OBJ_PRIORITY "priority" if |rules| rules.obj_priority < 10,
        ("`obj` and `loc` now bind more tightly than a comparison",
            "`obj` и `loc` теперь выполняются раньше сравнения"),
        ("put brackets around what is meant", "расставьте скобки");
    JOIN_PRIORITY "priority" if |rules| rules.join_priority < 10,
        ("`&` now binds more tightly than a comparison", "`&` теперь выполняется раньше сравнения"),
        ("put brackets around the comparison", "заключите сравнение в скобки");
    OBJ_COUNT "obj-count" if |rules| !rules.obj_counts,
        ("`obj` now gives how many objects have the name", "`obj` теперь даёт число предметов с таким именем"),
        ("write `(obj 'name') > 0`", "напишите `(obj 'имя') > 0`");
    ADDOBJ "addobj-position" if |rules| !rules.addobj_clamps,
        ("a position out of range added nothing, and now adds at the nearer end",
            "при позиции вне списка предмет не добавлялся, а теперь встаёт с ближнего края"),
        ("nothing changes from 1 to `countobj + 1`; otherwise test the position first",
            "от 1 до `countobj + 1` ничего не меняется; иначе сначала проверьте позицию");
    RAND "rand" if |rules| rules.rand_from == 0,
        ("`rand(n)` now starts at 1, not 0", "`rand(n)` теперь начинается с 1, а не с 0"),
        ("write `rand(0, n)`", "напишите `rand(0, n)`");
    SEARCH "array-search" if |rules| rules.searches_past_the_end,
        ("a search for 0 or '' found the position past the end, and now may give -1",
            "поиск 0 или '' находил позицию за концом массива, а теперь может дать -1"),
        ("use `arrsize` if it gives -1", "если получилось -1, возьмите `arrsize`");
    MINIMUM "array-search" if |rules| rules.extremes_skip_empty,
        ("`min` of an array no longer passes over empty strings",
            "`min` массива больше не пропускает пустые строки"),
        ("keep empty strings out of the array", "не храните в массиве пустые строки");
    KILLVAR "killvar-key" if |rules| rules.killvar_index == KillIndex::Position,
        ("a string is now a key here, not a position", "строка здесь теперь ключ, а не позиция"),
        ("put it in `val(…)`", "заключите её в `val(…)`");
    ISNUM "isnum" if |rules| rules.blank_is_number,
        ("`isnum` of '' or of a lone sign is now false", "`isnum` от '' или от одного знака теперь ложь"),
        ("if '' must pass, test for it as well", "если '' допустима, проверьте её отдельно");
    TUPLE "tuple" if |rules| matches!(rules.tuples, Tuples::Joined(_)),
        ("a list is now a tuple, and as a string it reads `[1,2]`",
            "список теперь кортеж, и в строке он выглядит как `[1,2]`"),
        ("keep it in a variable that starts with `%`", "храните его в переменной, имя которой начинается с `%`");
    UNPACKING "unpacking" if |rules| rules.targets == Targets::Filled,
        ("a string is no longer split among the variables, and those left without a value are now emptied",
            "строка больше не делится между переменными, а оставшиеся без значения очищаются"),
        ("read a list as a tuple, with `%`, or give each variable its own value",
            "читайте список как кортеж, через `%`, или задайте каждой переменной своё значение");
    OWN_VALUE "local" if |rules| rules.local == Local::DeclaresFirst,
        ("the value now sees the outer variable of this name, not the new and empty one",
            "в значении теперь видна внешняя переменная с этим именем, а не новая и пустая"),
        ("write 0 or '' in its place", "напишите вместо неё 0 или ''");
    EMPTY_STEP "empty-step" if |rules| rules.loops == Loops::While && !rules.checks_loop_first,
        ("`step` now needs a statement", "после `step` теперь нужен оператор"),
        ("remove the word `step`", "уберите слово `step`");
    COMMENT "comment-block" if |rules| !rules.comment_opens_block,
        ("with only a comment after it, this now opens a block",
            "если дальше только комментарий, теперь здесь открывается блок"),
        ("for a block, move the comment to a line of its own; otherwise put a statement before the comment",
            "для блока перенесите комментарий на отдельную строку; иначе поставьте перед ним оператор");
    ELSEIF "inline-elseif" if |rules| !rules.inline_elseif,
        ("`elseif` within a line was passed over, and now works",
            "`elseif` внутри строки пропускался, а теперь работает"),
        ("remove the branch if it must not run", "уберите эту ветку, если она не должна выполняться");
    BRACKET "open-bracket" if |rules| !rules.brackets_join_lines,
        ("an open bracket now joins the lines below to this one",
            "незакрытая скобка теперь присоединяет следующие строки к этой"),
        ("close the bracket", "закройте скобку");
    CONTINUATION "open-bracket" if |rules| !rules.brackets_join_lines,
        ("a line now goes on by itself within brackets, and ` _` there is an error",
            "в скобках строка теперь продолжается сама, и ` _` там — ошибка"),
        ("remove the `_`", "уберите `_`");
    NUMBER "large-number" if |rules| rules.overflow == Overflow::Wraps,
        ("a number above 2147483647 wrapped to a negative one, and is now 2147483647",
            "число больше 2147483647 становилось отрицательным, а теперь равно 2147483647"),
        ("write the negative number", "напишите отрицательное число");
    HALVES "one-value" if |rules| rules.cell == Cells::TwoHalves,
        ("a cell now holds one value, so this destroys what the other type stored",
            "в ячейке теперь одно значение, и эта запись сотрёт значение другого типа"),
        ("give the number and the string different names", "дайте числу и строке разные имена");
    NAME "reserved-name" if |_| true,
        ("this name now has a meaning of its own", "это имя теперь занято языком"),
        ("rename the variable", "переименуйте переменную");
    SWITCH "disablesubex" if |rules| rules.disablesubex,
        ("`disablesubex` is now an ordinary variable", "`disablesubex` теперь обычная переменная"),
        ("write a string that must keep its `<<…>>` in braces",
            "строку, в которой нужно сохранить `<<…>>`, пишите в фигурных скобках");
    RESULT "result" if |rules| rules.frames == Frames::Global,
        ("each call now has its own `result`, so this no longer reaches the caller",
            "у каждого вызова теперь свой `result`, и вызывающий код этого не увидит"),
        ("call it with `func`, or use another variable", "вызывайте через `func` или возьмите другую переменную");
    NO_RESULT "result" if |rules| rules.missing_result_is_text,
        ("a call that sets no `result` no longer prints an empty line",
            "вызов, не задавший `result`, больше не выводит пустую строку"),
        ("write `*pl` before it to keep the line", "чтобы сохранить строку, напишите перед ним `*pl`");
    ORDER "evaluation-order" if |rules| rules.evaluation == Evaluation::VariablesFirst,
        ("this variable was read before the call that changes it, and is now read after",
            "эта переменная читалась до вызова, который её меняет, а теперь — после"),
        ("copy it to another variable first", "сначала скопируйте её в другую переменную");
    CALLEES "local" if |rules| rules.locals_seen_by == SeenBy::Descriptions,
        ("a location that is called from here used the global of this name, and now sees this local",
            "вызываемая отсюда локация видела глобальную переменную с этим именем, а теперь увидит эту локальную"),
        ("rename the local", "переименуйте локальную переменную");
    HANDLERS "local" if |rules| rules.locals_seen_by == SeenBy::CalleesAndHandlers,
        ("an event handler saw this local, and now uses the global of this name",
            "обработчик события видел эту локальную переменную, а теперь увидит глобальную"),
        ("if the handler needs the value, keep it in a global",
            "если значение нужно обработчику, храните его в глобальной переменной");
    PLUS "unary-plus" if |rules| rules.unary_plus,
        ("a `+` needs an operand before it now", "перед `+` теперь нужен операнд"),
        ("remove it, or write `+=` if that was meant", "уберите его или напишите `+=`, если нужно прибавить");
    FOR_EXIT "keyword" if |rules| rules.loops == Loops::For,
        ("`exit` left only the `for`, and now ends the location",
            "`exit` завершал только `for`, а теперь завершает локацию"),
        ("`jump` to a label after the loop", "перейдите через `jump` на метку после цикла");
}
