use super::*;
use crate::Names;
use crate::ir::{Callee, Expr, StmtKind, Type};
use crate::translate::lower::{DEFAULT_NESTING, Lowerer};

fn legible(template: &str) -> String {
    template.replace('\u{1}', "#").replace('\u{2}', "§").replace('\u{3}', "¤")
}

fn lowers(template: &str) -> bool {
    Lowerer::new(&mut Names::default(), Dialect::V5_9, DEFAULT_NESTING).template(template).is_some()
}

/// The site of `dynamic "code"`, if its template can be lowered.
fn site(code: &str) -> Option<Site> {
    let source = format!("dynamic \"{code}\"");
    let body = Lowerer::new(&mut Names::default(), Dialect::V5_9, DEFAULT_NESTING).dynamic_code(&source);
    let StmtKind::Do(Expr::Call(call)) = &body.stmts[0].kind else { panic!("{code} is no call") };
    let Callee::Code(Expr::Concat(parts)) = &call.callee else { panic!("{code} has no holes") };
    Site::of(parts, Dialect::V5_9).filter(|site| lowers(&site.template))
}

#[test]
fn a_shape_takes_out_numbers_and_plain_strings() {
    let (mut template, mut values) = (String::new(), Vec::new());
    let code = "gs 'buy', -12, a1, '', 'it''s', '<<x + 1>>', 4294967296";
    assert!(shape(code, &mut template, |value| values.push(value)));
    assert_eq!(legible(&template), "gs '§A', -0#B, a1, '§C', 'it''s', '<<x + 1>>', 4294967296");
    assert_eq!(values, [HoleValue::Text("buy"), HoleValue::Number(12), HoleValue::Text("")]);
    assert!(lowers(&template));
}

#[test]
fn code_whose_text_matters_has_no_shape() {
    for code in ["a = b", "$a = {1}", "p 'a'\"b\"", "p 'a", "\u{1}A = 1", "act 'a': b", ":1", "a = 1 & ! 2", "1 = a"] {
        let mut template = String::new();
        assert!(!(shape(code, &mut template, drop) && lowers(&template)), "{code}");
    }
}

#[test]
fn a_site_has_a_hole_for_each_number_name_and_part_of_a_string() {
    let Site { template, pieces, holes } = site("$level_<<$skill>>[<<n>>] += 'a<<$b>>'").unwrap();
    assert_eq!(legible(&template), "$¤A[0#B] += 'a§C'");
    assert_eq!(holes, [Hole::Name(0, 2, Type::Text), Hole::Number(3), Hole::Quoted(5, b'\'')]);
    assert_eq!(pieces.len(), 7);
}

#[test]
fn a_value_that_could_be_any_code_makes_no_site() {
    let open =
        ["a = <<$b>>", "a = <<n>>0", "p '<' + '<<$a>>' <<$b>>x 1", "@f<<n>>", "local a<<n>>", "jump 'a' & :<<n>>"];
    open.iter().for_each(|code| assert_eq!(site(code), None, "{code}"));
}

#[test]
fn a_word_of_the_language_is_no_variable() {
    assert_eq!(Hole::variable("$level_2", Dialect::V5_9), Some(("level_2", Type::Text)));
    for word in ["p", "Else", "rnd", "$curloc", "_", "$", "1a", "a-1", "a b", "@a", "a\r\nb"] {
        assert_eq!(Hole::variable(word, Dialect::V5_7), None, "{word}");
    }
}
