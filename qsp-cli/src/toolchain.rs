//! The installed Rust: how it must be told to build a game, and what it lacks.

use std::env;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use crate::target::System;
use crate::{disk, mingw};

pub const MISSING: &str = "building needs cargo, which is not on the PATH. `qspc pack` ships the game without it, \
                           interpreted. To compile it, install Rust from https://rustup.rs and open a new terminal";

/// A package manager, and its commands that install a linker for this machine and one for Windows.
const LINKERS: [(&str, &str, &str); 5] = [
    ("apt-get", "sudo apt-get install gcc", "sudo apt-get install gcc-mingw-w64"),
    ("dnf", "sudo dnf install gcc", "sudo dnf install mingw64-gcc"),
    ("pacman", "sudo pacman -S gcc", "sudo pacman -S mingw-w64-gcc"),
    ("zypper", "sudo zypper install gcc", "sudo zypper install mingw64-cross-gcc"),
    ("xcode-select", "xcode-select --install", "brew install mingw-w64"),
];
const BUILD_TOOLS: &str = "winget install Microsoft.VisualStudio.2022.BuildTools --override \
                           \"--passive --add Microsoft.VisualStudio.Workload.VCTools --includeRecommended\"";
const WEB_KIT: &str = "a window needs WebKitGTK's development files. On Debian and Ubuntu this installs them:\n  \
                       sudo apt-get install pkg-config libwebkit2gtk-4.1-dev";

pub struct Toolchain {
    /// Its own Rust target.
    pub host: String,
    sysroot: PathBuf,
}

impl Toolchain {
    /// The one that cargo uses in this folder.
    pub fn find(folder: &Path) -> Result<Self> {
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc.args(["--print", "host-tuple", "--print", "sysroot"]).current_dir(folder).stdin(Stdio::null());
        let output = match rustc.output() {
            Err(error) if error.kind() == ErrorKind::NotFound => bail!(MISSING),
            output => output.context("cannot start rustc")?,
        };
        ensure!(output.status.success(), "rustc does not work: {}", String::from_utf8_lossy(&output.stderr).trim());
        let said = String::from_utf8_lossy(&output.stdout);
        let (host, sysroot) = said.trim().split_once('\n').context("rustc does not say where it is")?;
        Ok(Self { host: host.trim().to_owned(), sysroot: sysroot.into() })
    }

    /// The flags that make a game stand alone, and the same wherever it is built. `workspace` holds cargo's output too.
    pub fn flags(&self, triple: &str, workspace: &Path) -> Result<Vec<String>> {
        // Of those that fit a path, the last applies.
        let places = [(env::home_dir(), "home"), (Some(self.sysroot.clone()), "rust"), (cargo_home(), "cargo")];
        let places = places.into_iter().chain([(Some(workspace.to_owned()), "build")]);
        let mut flags: Vec<_> = places
            .filter_map(|(path, name)| Some((path.filter(|path| path.parent().is_some())?, name)))
            .map(|(path, name)| format!("--remap-path-prefix={}=/{name}", path.display()))
            .collect();
        let own: &[&str] = match triple {
            // Code that may be loaded anywhere calls the runtime through a table, and takes 24 bytes of the file for each
            // pointer in its data.
            "x86_64-unknown-linux-gnu" | "x86_64-unknown-linux-musl" => &["-Crelocation-model=static"],
            // The page's script resets the stack when it abandons a turn.
            _ if System::of(triple) == System::Web => &[
                "-Ctarget-feature=+simd128",
                "-Clink-arg=--export=__stack_pointer",
                "-Clink-arg=-zstack-size=16777216",
                "-Clink-arg=--strip-debug",
                "-Clink-arg=--compress-relocations",
            ],
            _ if triple.ends_with("windows-gnu") => &["-Clink-arg=-Wl,--no-insert-timestamp"],
            _ if triple.ends_with("windows-msvc") => &["-Ctarget-feature=+crt-static", "-Clink-arg=/Brepro"],
            _ => &[],
        };
        flags.extend(own.iter().map(|&flag| flag.to_owned()));
        let is_foreign = System::of(&self.host) != System::Linux || !self.host.starts_with("x86_64");
        if triple == "x86_64-unknown-linux-musl" && is_foreign {
            flags.push("-Clinker=rust-lld".into());
        }
        if let Some(script) = mingw::script(triple) {
            disk::update(&workspace.join(mingw::SCRIPT), script.as_bytes())?;
            flags.push(format!("-Clink-arg=-Wl,-T,{}", mingw::SCRIPT));
        }
        Ok(flags)
    }

    /// Those that the standard library may have been compiled from.
    pub fn source_folders(&self) -> impl Iterator<Item = PathBuf> {
        cargo_home().map(|home| home.join("registry").join("src")).into_iter().chain([self.libraries().join("src")])
    }

    pub fn has_target(&self, triple: &str) -> bool {
        self.libraries().join(triple).join("lib").is_dir()
    }

    /// What to install, if that is why cargo failed with this complaint.
    pub fn advice(&self, triple: &str, complaint: &str) -> Option<String> {
        advice(triple, &self.host, !self.has_target(triple), complaint, is_installed)
    }

    fn libraries(&self) -> PathBuf {
        self.sysroot.join("lib").join("rustlib")
    }
}

fn cargo_home() -> Option<PathBuf> {
    env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cargo")))
}

fn advice(triple: &str, host: &str, lacks_target: bool, said: &str, has: impl Fn(&str) -> bool) -> Option<String> {
    if said.contains("could not find specification for target") {
        return Some(format!("Rust has no target called {triple}; `rustc --print target-list` names those it has"));
    } else if said.contains("pkg-config") {
        return Some(WEB_KIT.into());
    }
    let (system, is_foreign) = (System::of(triple), System::of(triple) != System::of(host));
    let needs_mingw = is_foreign && triple.ends_with("windows-gnu");
    let lacks_linker = said.contains("error: linker `") || (needs_mingw && !has(&mingw::program(triple, "gcc")));
    if is_foreign && (system == System::Macos || triple.ends_with("msvc")) {
        let system = if system == System::Macos { "macos" } else { "windows" };
        let way = format!("`qspc pack --target {system}` ships for it from any system");
        return (lacks_target || lacks_linker || said.contains("error: linking with"))
            .then(|| format!("the linker for {triple} comes only with that system; {way}"));
    }
    let linker = match LINKERS.into_iter().find(|(manager, ..)| has(manager)) {
        Some((_, _, for_windows)) if needs_mingw => Some(for_windows),
        Some((_, for_host, _)) if !said.contains("error: linker `") || said.contains("linker `cc`") => Some(for_host),
        _ => said.contains("linker `link.exe`").then_some(BUILD_TOOLS),
    };
    let add_target = format!("rustup target add {triple}");
    let (what, command) = match (lacks_target, linker.filter(|_| lacks_linker)) {
        (true, Some(linker)) => ("Rust's target and a linker", format!("{add_target} && {linker}")),
        (true, None) => ("Rust's target", add_target),
        (false, Some(linker)) => ("a linker", linker.to_owned()),
        (false, None) => return None,
    };
    Some(format!("building for {triple} needs {what}. To install what is missing, run:\n  {command}"))
}

fn is_installed(program: &str) -> bool {
    let name = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(&name).is_file())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_command_installs_all_that_is_missing() {
        let (linux, gnu, msvc) = ("x86_64-unknown-linux-gnu", "x86_64-pc-windows-gnu", "x86_64-pc-windows-msvc");
        let command = |triple, host, lacks_target, said, programs: &[&str]| {
            let advice = advice(triple, host, lacks_target, said, |program| programs.contains(&program));
            advice.map(|advice| advice.lines().last().unwrap().trim().to_owned())
        };
        let both = "rustup target add x86_64-pc-windows-gnu && sudo apt-get install gcc-mingw-w64";
        assert_eq!(command(gnu, linux, true, "", &["apt-get"]).unwrap(), both);
        assert_eq!(command(gnu, linux, false, "dlltool", &["dnf"]).unwrap(), "sudo dnf install mingw64-gcc");
        let with_linker = ["apt-get", "x86_64-w64-mingw32-gcc"];
        assert_eq!(command(gnu, linux, true, "", &with_linker).unwrap(), "rustup target add x86_64-pc-windows-gnu");
        assert_eq!(command(gnu, linux, false, "error: something else", &with_linker), None);
        assert_eq!(command(linux, linux, false, "error: linker `cc`", &["pacman"]).unwrap(), "sudo pacman -S gcc");
        assert_eq!(command(msvc, msvc, false, "error: linker `link.exe` not found", &[]).unwrap(), BUILD_TOOLS);
        assert!(command("aarch64-apple-darwin", linux, true, "", &[]).unwrap().contains("qspc pack --target macos"));
    }
}
