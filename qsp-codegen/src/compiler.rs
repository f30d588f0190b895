//! From a path to Rust, for the macro and for build scripts. Nothing else in this crate touches the disk.

use std::fmt::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use qsp_front::check::{Severity, diagnose_project};
use qsp_front::read::load::{LoadOptions, Project};
use qsp_front::translate::bundle::Fault;
use qsp_front::{Bundle, Dialect};

use crate::generate::{self, Thresholds};
use crate::print::handles;
use crate::threads;

/// Compiles a game for a Rust program to embed.
///
/// In `build.rs`:
///
/// ```no_run
/// qsp_codegen::Compiler::new("games/saga.qsp").strict(true).write_to_out_dir("saga.rs")?;
/// # Ok::<(), qsp_codegen::CompileError>(())
/// ```
///
/// And in the program:
///
/// ```text
/// static SAGA: qsp_runtime::Program = include!(concat!(env!("OUT_DIR"), "/saga.rs"));
/// ```
///
/// Or, after [`write_module_to_out_dir`](Self::write_module_to_out_dir), with a constant for each of the game's names:
///
/// ```text
/// mod saga {
///     include!(concat!(env!("OUT_DIR"), "/saga.rs"));
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Compiler {
    paths: Vec<PathBuf>,
    dialect: Option<Dialect>,
    encoding: Option<String>,
    strict: bool,
    check: bool,
    runtime: String,
}

/// A compiled game.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// A constant expression of type `qsp_runtime::Program`.
    pub expression: String,
    /// The files that were read.
    pub inputs: Vec<PathBuf>,
    /// One line for each faulty statement, and for each doubt about the files.
    pub warnings: Vec<String>,
    runtime: String,
    handles: String,
}

impl Compiled {
    /// The items of a module: `PROGRAM`, and the modules `num`, `text`, `tuple` and `loc` of the game's names.
    pub fn module_items(&self) -> String {
        let Self { expression, runtime, handles, .. } = self;
        let program = "#[doc = \" The compiled game.\"] #[allow(dead_code, unreachable_pub)] pub static PROGRAM";
        format!("{program}: {runtime}::Program = {expression};\n{handles}")
    }
}

/// Why a game was not compiled.
#[derive(Clone)]
pub struct CompileError(String);

impl Compiler {
    /// The path is a binary game, a text source, a folder or a project file.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            paths: vec![path.into()],
            dialect: None,
            encoding: None,
            strict: false,
            check: false,
            runtime: "::qsp_runtime".into(),
        }
    }

    /// Adds the locations of a further text source or folder.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.paths.push(path.into());
        self
    }

    /// Sets the dialect, which is otherwise the one that the game declares, or is detected.
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Sets the encoding of text sources, which is otherwise detected: `utf-8`, `utf-16le`, `utf-16be` or `cp1251`.
    pub fn encoding(self, name: impl Into<String>) -> Self {
        Self { encoding: Some(name.into()), ..self }
    }

    /// Makes a faulty statement an error. Otherwise it is compiled to raise its error if the player reaches it.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Makes an error of all that `qspc check` calls one, such as a `goto` to a location that does not exist.
    ///
    /// The game declares the functions that the program registers with a line `! host functions: roll, log` before
    /// its first location, or with `host_functions` in its `game.cfg`.
    pub fn check(self, check: bool) -> Self {
        Self { check, ..self }
    }

    /// Sets the path of the `qsp_runtime` crate, for a program that has renamed it.
    pub fn runtime(self, path: impl Into<String>) -> Self {
        Self { runtime: path.into(), ..self }
    }

    /// Reads the game and its libraries, and generates the code.
    ///
    /// # Errors
    ///
    /// If a file cannot be used, or if [`strict`](Self::strict) or [`check`](Self::check) refuses the game.
    pub fn compile(&self) -> Result<Compiled, CompileError> {
        threads::on_deep_stack(|| {
            syn::parse_str::<syn::Path>(&self.runtime)
                .map_err(|_| error(format_args!("`{}` is not a Rust path", self.runtime)))?;
            let mut options = LoadOptions::default();
            options.encoding = self.encoding.as_deref().map(str::parse).transpose().map_err(error)?;
            let mut project = Project::open(&self.paths, &options).map_err(error)?;
            let dialect = self.dialect.unwrap_or_else(|| qsp_front::detect(&project.main).dialect);
            let bundle = Bundle::new(std::mem::take(&mut project.main), dialect, |path| project.library(path));
            let mut bundle = bundle.map_err(error)?;
            generate::Shape::Expression.check(&bundle).map_err(error)?;
            let faults = bundle.faults();
            if self.strict && !faults.is_empty() {
                return Err(refusal(faults.iter().map(|fault| (fault.to_string(), &*fault.excerpt))));
            }
            let generated = generate::expression(&bundle, &self.runtime, Thresholds::ONE_CRATE.into());
            let handles = handles::modules(&bundle, &self.runtime.parse().map_err(error)?).to_string();
            // This comes last, since it adds names to the bundle.
            let mut errors = if self.check { diagnose_project(&mut bundle, &project) } else { Vec::new() };
            errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
            if !errors.is_empty() {
                return Err(refusal(errors.iter().map(|it| (format!("{it}: {}", it.hint), &*it.position.excerpt))));
            }
            let warnings =
                project.warnings().iter().map(ToString::to_string).chain(faults.iter().map(Fault::to_string));
            Ok(Compiled {
                expression: generated.code,
                inputs: project.lasting_inputs(),
                warnings: warnings.chain(generated.warnings).collect(),
                runtime: self.runtime.clone(),
                handles,
            })
        })
    }

    /// For a build script: compiles the game into this file of `OUT_DIR`, and tells cargo of its warnings and of the
    /// files to watch.
    ///
    /// # Errors
    ///
    /// As [`compile`](Self::compile), and if the file cannot be written.
    pub fn write_to_out_dir(&self, file_name: impl AsRef<Path>) -> Result<(), CompileError> {
        self.write(file_name.as_ref(), |compiled| compiled.expression)
    }

    /// The same, but the file holds the [items of a module](Compiled::module_items).
    ///
    /// # Errors
    ///
    /// As [`write_to_out_dir`](Self::write_to_out_dir).
    pub fn write_module_to_out_dir(&self, file_name: impl AsRef<Path>) -> Result<(), CompileError> {
        self.write(file_name.as_ref(), |compiled| compiled.module_items())
    }

    fn write(&self, file_name: &Path, code: fn(Compiled) -> String) -> Result<(), CompileError> {
        let folder =
            env::var_os("OUT_DIR").ok_or_else(|| error("OUT_DIR is not set; this belongs in a build script"))?;
        let compiled = self.compile()?;
        let Compiled { inputs, warnings, .. } = &compiled;
        self.paths.iter().chain(inputs).for_each(|path| println!("cargo::rerun-if-changed={}", path.display()));
        warnings.iter().for_each(|warning| println!("cargo::warning={}", warning.replace(['\r', '\n'], " ")));
        let path = Path::new(&folder).join(file_name);
        fs::write(&path, code(compiled))
            .map_err(|cause| error(format_args!("cannot write {}: {cause}", path.display())))
    }
}

fn error(cause: impl fmt::Display) -> CompileError {
    CompileError(cause.to_string())
}

/// Each fault comes with its line's text.
fn refusal<'a>(faults: impl ExactSizeIterator<Item = (String, &'a str)>) -> CompileError {
    const MOST_SHOWN: usize = 20;
    let (mut message, count) = (String::new(), faults.len());
    for (fault, excerpt) in faults.take(MOST_SHOWN) {
        let excerpt: String = excerpt.trim().chars().filter(|char| !char.is_control()).take(120).collect();
        _ = writeln!(message, "{fault}\n    {excerpt}");
    }
    if count > MOST_SHOWN {
        _ = write!(message, "and {} more faulty statements", count - MOST_SHOWN);
    }
    error(message.trim_end())
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The message, since this is what a build script's `main` prints.
impl fmt::Debug for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for CompileError {}
