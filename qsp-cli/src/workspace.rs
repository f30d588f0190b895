//! The Cargo workspace around a game's generated code.
//!
//! ```text
//! Cargo.toml, Cargo.lock
//! src/main.rs    hands the game to the player
//! src/game.rs    defines PROGRAM
//! parts/NAME/    library crates: the pieces of a large game, and the packed files
//! ```

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use qsp_codegen::generate::{Crates, PartCrate};
use qsp_front::Fingerprint;
use qsp_player::Ui;

use crate::{carried, disk};

/// The part that holds the packed files, so that an edit to the game does not pack them again.
const ASSETS: &str = "assets";

/// No link-time optimisation: it would compile the runtime again for every game. Most of the crates draw the players
/// and read their flags, and would take longer to optimise than the game and its runtime together.
const PROFILE: &str = r#"
[profile.release]
panic = "abort"

[profile.release.package]
"*" = { opt-level = 0 }
qsp-runtime = { opt-level = 3, codegen-units = 1 }
qsp-front = { opt-level = 3 }
qsp-player = { opt-level = 1 }
bytecount = { opt-level = 3 }
foldhash = { opt-level = 3 }
itoa = { opt-level = 3 }
memchr = { opt-level = 3 }
simdutf8 = { opt-level = 3 }
crc32fast = { opt-level = 3 }
hashbrown = { opt-level = 1 }
indexmap = { opt-level = 1 }
miniz_oxide = { opt-level = 1 }
regex-automata = { opt-level = 1 }
"#;

pub struct Workspace<'a> {
    /// The name of the executable's package, and the start of every part's.
    pub package: &'a str,
    pub title: &'a str,
    pub fingerprint: Fingerprint,
    /// The folder of the carried crates: absolute, or relative to the workspace.
    pub runtime: &'a Path,
    pub code: &'a Crates,
    /// Each file's path in the game, and its place on disk: absolute, or relative to the workspace.
    pub assets: Vec<(String, PathBuf)>,
    pub ui: Ui,
    /// The features of `qsp-player`.
    pub players: Vec<&'static str>,
}

/// Writes out the carried crates.
pub fn write_runtime(folder: &Path) -> Result<()> {
    carried::FILES.iter().try_for_each(|(path, bytes)| disk::update(&folder.join(path), bytes).map(drop))
}

impl Workspace<'_> {
    /// Writes the files that differ from what is there, and gives the folders of the parts.
    pub fn write(self, folder: &Path) -> Result<Vec<PathBuf>> {
        // With the game in parts, the root is only tables, and it is rebuilt after every edit.
        let mut profile = String::from(PROFILE);
        let level = if self.code.parts.is_empty() { 3 } else { 0 };
        // A package with settings of its own does not inherit `strip`.
        writeln!(profile, "\n[profile.release.package.{}]\nopt-level = {level}\nstrip = true", self.package)?;
        let code = self.assets_code(folder)?;
        let assets = PartCrate { name: ASSETS.into(), code, is_worth_optimising: false };
        let parts = || self.code.parts.iter().chain([&assets]);
        let write = |path: &str, text: &str| disk::update(&folder.join(path), text.as_bytes());

        let mut manifest = self.manifest(self.package, "")?;
        for PartCrate { name, is_worth_optimising, .. } in parts() {
            let level = if *is_worth_optimising { 3 } else { 0 };
            writeln!(
                profile,
                "\n[profile.release.package.{}_{name}]\nopt-level = {level}\ncodegen-units = 1",
                self.package
            )?;
            writeln!(manifest, "{name} = {{ package = \"{}_{name}\", path = \"parts/{name}\" }}", self.package)?;
        }
        let (player, features) = (self.carried_crate("", "qsp-player")?, &self.players);
        writeln!(manifest, "qsp-player = {{ path = {player}, default-features = false, features = {features:?} }}")?;
        // Cargo cuts the lock file down to what the game uses; from the whole one again, it finds the same versions.
        if write("Cargo.toml", &format!("{manifest}\n[workspace]\n{profile}"))? || !folder.join("Cargo.lock").exists() {
            write("Cargo.lock", carried::LOCK)?;
        }
        write("src/main.rs", &self.main_code())?;
        write("src/fingerprint.txt", &self.fingerprint.to_string())?;
        write("src/game.rs", &self.code.root)?;
        for PartCrate { name, code, .. } in parts() {
            let manifest = self.manifest(&format!("{}_{name}", self.package), "../../")?;
            write(&format!("parts/{name}/Cargo.toml"), &manifest)?;
            write(&format!("parts/{name}/src/lib.rs"), code)?;
        }
        Ok(parts().map(|part| folder.join("parts").join(&part.name)).collect())
    }

    /// `up` leads from the package to the workspace.
    fn manifest(&self, name: &str, up: &str) -> Result<String> {
        let runtime = self.carried_crate(up, "qsp-runtime")?;
        Ok(format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n[dependencies]\nqsp-runtime = {{ path = {runtime} }}\n"
        ))
    }

    /// The path as a TOML string, which a JSON string also is.
    fn carried_crate(&self, up: &str, name: &str) -> Result<String> {
        let path = Path::new(up).join(self.runtime).join(name);
        serde_json::to_string(&path).with_context(|| format!("cargo cannot use the path {}", path.display()))
    }

    fn main_code(&self) -> String {
        let Self { title, ui, .. } = self;
        format!(
            "mod game;

use qsp_player::{{Launch, Ui}};
use qsp_runtime::Game;

fn main() -> std::process::ExitCode {{
    let launch = Launch::new({title:?}, || Game::new(&game::PROGRAM));
    // By this the game knows its own saves, after an edit or a move too.
    let launch = launch.origin(None, include_str!(\"fingerprint.txt\"));
    qsp_player::main(launch.assets({ASSETS}::files()).ui(Ui::{ui:?}))
}}
"
        )
    }

    fn assets_code(&self, folder: &Path) -> Result<String> {
        // Behind a call that is not inlined, the bytes stay out of the crate's metadata.
        let mut code =
            String::from("#[inline(never)]\npub fn files() -> &'static [(&'static str, &'static [u8])] {\n    &[\n");
        let mut stamps = crc32fast::Hasher::new();
        for (path, file) in &self.assets {
            let metadata = folder.join(file).metadata().with_context(|| format!("cannot read {}", file.display()))?;
            stamps.update(format!("{:?}", (metadata.len(), metadata.modified().ok())).as_bytes());
            let file = Path::new("../../..").join(file);
            let file =
                file.to_str().with_context(|| format!("cannot pack {}: its path is not Unicode", file.display()))?;
            writeln!(code, "        ({path:?}, include_bytes!({file:?})),")?;
        }
        // Cargo notices only a file that got newer, and one that was unpacked or moved into place may not have.
        writeln!(code, "    ]\n}}\n// Sizes and times: {:08x}", stamps.finalize())?;
        Ok(code)
    }
}
