//! Rewrites a crate's manifest to need no workspace and no published copy of its siblings.

use std::path::Path;

use toml::{Table, Value};

use crate::{CRATES, Result};

pub fn read(path: &Path) -> Result<Table> {
    Ok(std::fs::read_to_string(path)?.parse()?)
}

/// Keeps only what building the library takes. `root` is the workspace's manifest, in a checkout.
pub fn standalone(original: &Table, root: Option<&Table>) -> Table {
    let shared = |section: &str| root.and_then(|root| root.get("workspace")?.get(section));
    let field = |key: &str| (key.to_owned(), inherit(key, &original["package"][key], shared("package")));
    let mut manifest = dependencies(original, shared("dependencies"));
    let package = Table::from_iter(["name", "version", "edition", "rust-version", "license"].map(field));
    manifest.insert("package".into(), package.into());
    manifest.extend(original.get("features").map(|features| ("features".to_owned(), features.clone())));
    if let Some(Value::Table(targets)) = original.get("target") {
        let targets = targets.iter().filter_map(|(target, sections)| {
            Some((target.clone(), dependencies(sections.as_table()?, shared("dependencies")).into()))
        });
        manifest.insert("target".into(), Table::from_iter(targets).into());
    }
    manifest
}

/// A table with the `dependencies` section of this one, and nothing else.
fn dependencies(sections: &Table, shared: Option<&Value>) -> Table {
    let listed = sections.get("dependencies").and_then(Value::as_table).into_iter().flatten();
    let resolved = listed.map(|(name, own)| {
        let mut dependency = inherit(name, own, shared);
        if let (Some(table), true) = (dependency.as_table_mut(), CRATES.contains(&name.as_str())) {
            table.retain(|key, _| !key.starts_with("registry"));
            table.insert("path".into(), format!("../{name}").into());
        }
        (name.clone(), dependency)
    });
    Table::from_iter([("dependencies".to_owned(), Table::from_iter(resolved).into())])
}

/// Resolves `workspace = true`.
fn inherit(key: &str, own: &Value, shared: Option<&Value>) -> Value {
    let (Some(additions), Some(shared)) = (own.as_table().filter(|own| own.contains_key("workspace")), shared) else {
        return own.clone();
    };
    let mut merged = match shared[key].clone() {
        value if additions.len() == 1 => return value,
        Value::Table(table) => table,
        version => Table::from_iter([("version".to_owned(), version)]),
    };
    for (key, value) in additions.iter().filter(|(key, _)| *key != "workspace") {
        match (merged.get_mut(key), value) {
            (Some(Value::Array(features)), Value::Array(more)) => features.extend(more.iter().cloned()),
            _ => drop(merged.insert(key.clone(), value.clone())),
        }
    }
    merged.into()
}
