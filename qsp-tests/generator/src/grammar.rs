//! Reads the files in `grammar/`.
//!
//! ```text
//! symbol:
//!     WEIGHT TAG… | TEMPLATE
//! ```
//!
//! A rule applies if each `tag` is on and each `-tag` is off. In a template `¶` is a line break, and `«symbol»` is a
//! hole. After the symbol, `+tag` and `-tag` switch a tag inside the hole, `*2-5` fills it on that many lines, and
//! `quoted` doubles its single quotes. The symbols and tags that no file defines are in `expand.rs` and `lib.rs`.

use std::collections::HashMap;
use std::sync::LazyLock;

const FILES: &[&str] = &[
    include_str!("../grammar/expressions.txt"),
    include_str!("../grammar/statements.txt"),
    include_str!("../grammar/locations.txt"),
    include_str!("../grammar/shortcuts.txt"),
    include_str!("../grammar/sizes.txt"),
    include_str!("../grammar/files.txt"),
];

pub struct Rule {
    pub weight: u32,
    pub tags: Vec<&'static str>,
    pub template: &'static str,
}

pub fn rules(symbol: &str) -> &'static [Rule] {
    static RULES: LazyLock<HashMap<&str, Vec<Rule>>> = LazyLock::new(read);
    RULES.get(symbol).unwrap_or_else(|| panic!("the grammar has no symbol {symbol}"))
}

fn read() -> HashMap<&'static str, Vec<Rule>> {
    let (mut rules, mut symbol) = (HashMap::<_, Vec<_>>::new(), "");
    let lines = FILES.iter().flat_map(|file| file.lines());
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let Some((head, template)) = line.split_once('|') else {
            symbol = line.trim_end_matches(':');
            continue;
        };
        let mut words = head.split_whitespace();
        let weight = words.next().and_then(|word| word.parse().ok()).expect("a rule starts with its weight");
        rules.entry(symbol).or_default().push(Rule { weight, tags: words.collect(), template: template.trim() });
    }
    rules
}
