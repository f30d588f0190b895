//! The macro's paths and options.

use std::path::PathBuf;

use proc_macro2::Span;
use qsp_codegen::Compiler;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, LitBool, LitStr, Result, Token};

pub struct Arguments {
    pub compiler: Compiler,
    /// The first path's, which errors about the game point to.
    pub span: Span,
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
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
        Ok(Self { compiler, span: first.span() })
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
        "encoding" => compiler.encoding(input.parse::<LitStr>()?.value()),
        "runtime" => compiler.runtime(input.call(syn::Path::parse_mod_style)?.to_token_stream().to_string()),
        _ => return Err(Error::new(name.span(), "the options are `dialect`, `strict`, `encoding` and `runtime`")),
    })
}
