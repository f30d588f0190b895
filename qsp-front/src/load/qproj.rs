//! QGen's `.qproj`, which holds the order of the locations and no code.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::LoadError;
use super::folder::{self, BINARY_EXTENSIONS, has_extension};
use super::plan::{Plan, stem};
use super::reader::Reader;
use crate::files::{locate, parent};
use crate::source::{LocationSource, Warning};

pub(super) struct Order {
    file: PathBuf,
    names: Vec<String>,
}

pub(super) fn plan(path: &Path, reader: &mut Reader) -> Result<Plan, LoadError> {
    let text = reader.settings(path)?;
    let document = roxmltree::Document::parse(&text).map_err(|error| LoadError::new(path, error))?;
    let locations = document.descendants().filter(|node| node.has_tag_name("Location"));
    let names = locations.filter_map(|node| Some(node.attribute("name")?.trim().to_owned())).collect();

    let (folder, name) = (parent(path), stem(path));
    let (split, other): (Vec<_>, Vec<_>) =
        folder::sources(folder)?.into_iter().partition(|file| has_extension(file, &["qsrc"]));
    // QGen itself keeps the code in a binary beside the project, already in order.
    let binary = BINARY_EXTENSIONS.iter().find_map(|extension| locate(folder, &format!("{name}.{extension}")));
    let files = match binary {
        _ if !split.is_empty() => split,
        Some(binary) => return Ok(Plan::of_files(vec![binary], folder, name)),
        None if !other.is_empty() => other,
        None => return Err(LoadError::new(path, "it holds no code, and there are no .qsrc files beside it")),
    };
    let mut plan = Plan::of_files(files, folder, name);
    plan.modules[0].order = Some(Order { file: path.to_owned(), names });
    Ok(plan)
}

impl Order {
    /// Sorts the locations as listed, with unlisted ones last.
    pub fn apply(self, locations: &mut [LocationSource], reader: &mut Reader) -> Result<(), LoadError> {
        if self.names.is_empty() {
            return Err(LoadError::new(&self.file, "it lists no location to start at"));
        }
        let present: HashSet<_> = locations.iter().map(|location| location.name.to_lowercase()).collect();
        let mut ranks = HashMap::new();
        for (rank, name) in self.names.iter().enumerate() {
            ranks.entry(name.to_lowercase()).or_insert(rank);
            if !present.contains(&name.to_lowercase()) {
                let message = format!("location {name:?} is listed, but is in no source file");
                if rank == 0 {
                    return Err(LoadError::new(&self.file, format!("the start {message}")));
                }
                reader.warn(Warning::about_file(&self.file, message, "add its file, or take it off the list"));
            }
        }
        locations
            .sort_by_cached_key(|location| ranks.get(&location.name.to_lowercase()).map_or(usize::MAX, |&rank| rank));
        Ok(())
    }
}
