//! Compiles the largest example game ahead of the crate, as suits a large game.

fn main() -> Result<(), qsp_codegen::CompileError> {
    qsp_codegen::Compiler::new("games/lighthouse").strict(true).write_to_out_dir("lighthouse.rs")
}
