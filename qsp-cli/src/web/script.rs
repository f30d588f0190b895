//! Joins the page's modules into one script, since a page on a disk can import none.
//!
//! It knows the two forms that they are written in: `import { a, b } from './name.js';`, and `export` before a constant,
//! a function or a class. Each is one line, and the imports have no cycle.

use std::collections::BTreeSet;

use anyhow::{Context, Result};

use crate::carried;

const FOLDERS: [&str; 2] = ["web/client", "page/client"];

/// A file of the player's, by its path from `front_ends`.
pub fn source(path: &str) -> Option<&'static str> {
    let (_, bytes) =
        carried::FILES.iter().find(|(name, _)| name.strip_prefix("qsp-player/src/front_ends/") == Some(path))?;
    str::from_utf8(bytes).ok()
}

pub fn page_file(name: &str) -> Result<&'static str> {
    FOLDERS
        .iter()
        .find_map(|folder| source(&format!("{folder}/{name}")))
        .with_context(|| format!("the page has no {name}"))
}

/// A game with no MIDI goes without the synthesiser.
pub fn bundle(has_midi: bool) -> Result<String> {
    let (mut added, mut script) = (BTreeSet::new(), String::new());
    if !has_midi {
        added.insert("synthesiser");
        script += "const $synthesiser = {};\n";
    }
    add_module("main", &mut added, &mut script).map(|()| script)
}

/// The lines of a script or a style sheet, without their indents or the comments that stand on lines of their own.
pub fn code_of(text: &str) -> impl Iterator<Item = &str> {
    let mut is_in_comment = false;
    text.lines().map(str::trim).filter(move |line| {
        let is_comment = is_in_comment || line.starts_with("/*");
        is_in_comment = is_comment && !line.contains("*/");
        let is_code = if is_comment { !is_in_comment && !line.ends_with("*/") } else { !line.starts_with("//") };
        is_code && !line.is_empty()
    })
}

fn add_module(name: &'static str, added: &mut BTreeSet<&'static str>, script: &mut String) -> Result<()> {
    if !added.insert(name) {
        return Ok(());
    }
    let (mut body, mut exports) = (String::new(), Vec::new());
    for line in code_of(page_file(&format!("{name}.js"))?) {
        let import = line.strip_prefix("import ").and_then(|rest| rest.strip_suffix(".js';")?.split_once(" from './"));
        if let Some((names, module)) = import {
            add_module(module, added, script)?;
            body += &format!("const {names} = ${};", module.replace('-', "_"));
        } else if let Some(declaration) = line.strip_prefix("export ") {
            let mut words = declaration.split([' ', '(']);
            exports.extend(words.find(|word| !["async", "class", "const", "function"].contains(word)));
            body += declaration;
        } else {
            body += line;
        }
        body.push('\n');
    }
    *script +=
        &format!("const ${} = (() => {{\n{body}return {{ {} }};\n}})();\n", name.replace('-', "_"), exports.join(", "));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_lines_of_comment_go() {
        let text = "/**\n * a\n */\n  // b\n  c = 1 // d\n\n/* e */\n/* f */ g,\n* 2";
        assert_eq!(Vec::from_iter(code_of(text)), ["c = 1 // d", "/* f */ g,", "* 2"]);
    }

    #[test]
    fn each_module_comes_after_those_it_imports_and_nothing_ends_the_element() {
        let script = bundle(true).unwrap();
        assert!(script.contains("MThd") && !bundle(false).unwrap().contains("MThd"));
        for (at, _) in script.match_indices("} = $") {
            let module = script[at + 4..].split(';').next().unwrap();
            assert!(script[..at].contains(&format!("const {module} = (")), "{module} is in a cycle");
        }
        assert!(script.contains("const $engine = (") && !script.contains("WebSocket"));
        assert!(["\nimport ", "\nexport ", "</script", "<!--"].iter().all(|text| !script.contains(text)));
    }
}
