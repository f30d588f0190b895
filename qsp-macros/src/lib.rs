//! [`include_qsp!`] compiles a QSP game into a Rust program.

#![warn(missing_docs)]

mod arguments;

use std::sync::{Mutex, PoisonError};

use arguments::{Arguments, Module};
use proc_macro::TokenStream;
use quote::quote;

/// Compiles a game to a `qsp_runtime::Program`.
///
/// ```
/// use qsp_macros::include_qsp;
/// use qsp_runtime::{Game, Program};
///
/// static CAVE: Program = include_qsp!("tests/games/cave.qsps", strict = true);
///
/// let mut game = Game::new(&CAVE);
/// game.start()?;
/// game.run_action(0)?;
/// assert_eq!(game.location(), Some("hall"));
/// # Ok::<(), qsp_runtime::Error>(())
/// ```
///
/// With `mod NAME =` before the path it makes a module, which has the `PROGRAM` and a constant for each of the game's
/// names: its variables in `num`, `text` and `tuple`, and its locations in `loc`.
///
/// ```
/// qsp_macros::include_qsp!(mod cave = "tests/games/cave.qsps");
///
/// # fn main() -> Result<(), qsp_runtime::Error> {
/// let mut game = qsp_runtime::Game::new(&cave::PROGRAM);
/// game.write(cave::num::GOLD, 21)?;
/// game.goto(cave::loc::HALL, &[])?;
/// assert_eq!(game.read(cave::num::GOLD)?, 22);
/// # Ok(()) }
/// ```
///
/// The path is relative to the crate's `Cargo.toml`, and names a binary game, a text source, a folder or a project file.
/// Further paths add text sources. An edit to any file that was read, libraries included, rebuilds the crate.
///
/// | Option | Meaning | Default |
/// |---|---|---|
/// | `dialect = "5.7"` | `"5.7"`, `"qqsp"`, `"5.8"`, `"5.9"` or `"auto"` | As the game declares, or detected |
/// | `strict = true` | A faulty statement is a compile error, not an error for the player who reaches it | `false` |
/// | `check = true` | So is all that `qspc check` calls an error, such as a missing location. Declare the functions that you register with `! host functions: a, b` before the first location | `false` |
/// | `encoding = "cp1251"` | The encoding of text sources | Detected |
/// | `runtime = ::my_qsp` | The path of `qsp_runtime`, if the crate is renamed or re-exported | `::qsp_runtime` |
#[proc_macro]
pub fn include_qsp(input: TokenStream) -> TokenStream {
    // The switch below is shared by the whole process, in which an editor may expand macros on several threads.
    static EXPANDING: Mutex<()> = Mutex::new(());
    let _only_one = EXPANDING.lock().unwrap_or_else(PoisonError::into_inner);
    syn::parse(input).and_then(expand).unwrap_or_else(syn::Error::into_compile_error).into()
}

fn expand(Arguments { compiler, span, module }: Arguments) -> syn::Result<proc_macro2::TokenStream> {
    // The generator runs on a thread of its own, where the compiler's tokens cannot go.
    proc_macro2::fallback::force();
    let compiled = compiler.compile();
    proc_macro2::fallback::unforce();
    let compiled = compiled.map_err(|cause| syn::Error::new(span, cause))?;
    // Naming a file in `include_bytes!` is how a macro tells cargo to watch it.
    let inputs = compiled.inputs.iter().filter_map(|path| path.to_str());
    let inputs = quote!(#(const _: &[u8] = ::core::include_bytes!(#inputs);)*);
    let Some(Module { attributes, visibility, name }) = module else {
        let program: proc_macro2::TokenStream = compiled.expression.parse()?;
        return Ok(quote!({ #inputs #program }));
    };
    let items: proc_macro2::TokenStream = compiled.module_items().parse()?;
    let has_doc = attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
    let doc = (!has_doc).then(|| quote!(#[doc = " A QSP game, and its names."]));
    Ok(quote!(#doc #(#attributes)* #visibility mod #name { #inputs #items }))
}
