//! The macro's paths and options.

use std::path::PathBuf;

use proc_macro2::Span;
use qsp_codegen::Compiler;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, LitBool, LitStr, Result, Token, Visibility};

pub struct Arguments {
    pub compiler: Compiler,
    /// The first path's, which errors about the game point to.
    pub span: Span,
    /// None if an expression is wanted.
    pub module: Option<Module>,
}

/// What stands before the path in `pub mod cave = "cave.qsps"`.
pub struct Module {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
}

impl Parse for Module {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        if input.parse::<Option<Token![mod]>>()?.is_none() {
            return Err(
                input.error("expected a path, as in `\"cave.qsps\"`, or a module, as in `mod cave = \"cave.qsps\"`")
            );
        }
        let name = input.parse()?;
        input.parse::<Token![=]>()?;
        Ok(Self { attributes, visibility, name })
    }
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let module = if input.peek(LitStr) { None } else { Some(input.parse()?) };
        let first: LitStr = input.parse()?;
        let mut compiler = Compiler::new(in_crate(&first));
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if input.peek(LitStr) {
                compiler = compiler.file(in_crate(&input.parse()?));
            } else if !input.is_empty() {
                compiler = option(compiler, input)?;
            }
        }
        Ok(Self { compiler, span: first.span(), module })
    }
}

fn in_crate(path: &LitStr) -> PathBuf {
    PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path.value())
}

fn option(compiler: Compiler, input: ParseStream<'_>) -> Result<Compiler> {
    let name: Ident = input.parse()?;
    input.parse::<Token![=]>()?;
    Ok(match name.to_string().as_str() {
        "dialect" => match input.parse::<LitStr>()? {
            dialect if dialect.value() == "auto" => compiler,
            dialect => compiler.dialect(dialect.value().parse().map_err(|cause| Error::new(dialect.span(), cause))?),
        },
        "strict" => compiler.strict(input.parse::<LitBool>()?.value),
        "check" => compiler.check(input.parse::<LitBool>()?.value),
        "encoding" => compiler.encoding(input.parse::<LitStr>()?.value()),
        "runtime" => compiler.runtime(input.call(syn::Path::parse_mod_style)?.to_token_stream().to_string()),
        _ => {
            return Err(Error::new(
                name.span(),
                "the options are `dialect`, `strict`, `check`, `encoding` and `runtime`",
            ));
        }
    })
}
