//! A game for readers, as the text of one file or of several.

use proc_macro2::TokenStream;

use super::files::{Files, Module};

const PRELUDE: &str = "use qsp_runtime::__readable::*;\n";

/// What an author is free to write, and a translation keeps.
const ALLOWED: [(&str, &str); 4] = [
    (
        "dead_code, unreachable_code, unreachable_patterns, unused_assignments, clippy::self_assignment",
        "the game's dead lines are kept",
    ),
    (
        "clippy::collapsible_if, clippy::collapsible_match, clippy::if_same_then_else, clippy::needless_ifs",
        "so are its branches",
    ),
    ("clippy::nonminimal_bool, clippy::while_immutable_condition", "and its conditions"),
    ("clippy::enum_variant_names, clippy::while_let_loop", "its labels are the states of a `loop` over a `match`"),
];

pub fn one_file(Files { modules, root, variables, other_names }: Files) -> String {
    let code: Vec<_> = printed(modules).into_iter().map(|(_, _, code)| code).collect();
    let inside = format!("use super::*;\n\n{}", code.join("\n"));
    let indented: String =
        inside.lines().map(|line| format!("{}{line}\n", if line.is_empty() { "" } else { "    " })).collect();
    let (allowed, names) = (allowed("#"), names(&variables, &other_names));
    format!(
        "{PRELUDE}\nuse self::locations::*;\n\n{allowed}mod locations {{\n{indented}}}\n\n{}\n{names}",
        spaced(&root)
    )
}

pub fn many_files(Files { modules, root, variables, other_names }: Files) -> Vec<(String, String)> {
    let names = ("names".into(), "The game's variables, locations and keys.".into(), names(&variables, &other_names));
    let mut modules = printed(modules);
    modules.push(names);
    modules.sort();
    let lines = |line: fn(&str) -> String| modules.iter().map(|(name, ..)| line(name)).collect::<String>();
    let (declared, used) = (lines(|name| format!("mod {name};\n")), lines(|name| format!("use self::{name}::*;\n")));
    let (allowed, root) = (allowed("#!"), spaced(&root));
    let root = format!("//! The game, translated from QSP.\n\n{allowed}\n{declared}\n{PRELUDE}\n{used}\n{root}");
    let file = |(name, about, code)| (format!("game/{name}.rs"), format!("//! {about}\n\nuse super::*;\n\n{code}"));
    [("game.rs".to_owned(), root)].into_iter().chain(modules.into_iter().map(file)).collect()
}

/// Each module's name, what it is about, and its items.
fn printed(modules: Vec<Module>) -> Vec<(String, String, String)> {
    let print = |Module { name, about, functions, records }| {
        let mut code = spaced(&functions);
        if !records.is_empty() {
            code +=
                "\n// Each action with the source that saves and `$curacts` show, and each template with its holes.\n";
            code.extend(records.iter().map(item));
        }
        (name.to_string(), about, code)
    };
    modules.into_iter().map(print).collect()
}

fn names(variables: &[TokenStream], others: &[TokenStream]) -> String {
    let variables: String = variables.iter().map(item).collect();
    format!("{variables}\n{}", spaced(others)).trim_start().to_owned()
}

fn spaced(items: &[TokenStream]) -> String {
    items.iter().map(item).collect::<Vec<_>>().join("\n")
}

/// The statements that only carry comments are left out. No line of a string can look like one, since none is broken.
fn item(tokens: &TokenStream) -> String {
    let printed = prettyplease::unparse(&syn::parse2(tokens.clone()).expect("generated code is Rust"));
    let mut lines: Vec<&str> = Vec::new();
    for line in printed.lines() {
        match (line.trim(), lines.last()) {
            ("();", _) => {}
            ("//", Some(last)) if last.is_empty() || last.ends_with('{') => {}
            ("//", _) => lines.push(""),
            (code, _) => {
                lines.pop_if(|last| last.is_empty() && code.starts_with('}'));
                lines.push(line);
            }
        }
    }
    lines.join("\n") + "\n"
}

fn allowed(sign: &str) -> String {
    ALLOWED.iter().map(|(lints, reason)| format!("{sign}[allow({lints}, reason = {reason:?})]\n")).collect()
}
