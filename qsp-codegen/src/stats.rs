//! What was compiled, and what is left to the interpreter.

use std::fmt;

use qsp_front::Bundle;
use qsp_front::ir::{Block, Callee, Expr, Line};

#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub locations: usize,
    pub libraries: usize,
    pub actions: usize,
    /// Literals that were compiled as dynamic code.
    pub blocks: usize,
    /// Variables that are kept in Rust variables.
    pub registers: usize,
    pub specialised_calls: usize,
    /// Calls of `dynamic` and `dyneval`.
    literal_calls: usize,
    stored_calls: usize,
    /// The calls whose code is put together as the game runs, by location.
    built_calls: Vec<(String, Line)>,
}

impl Stats {
    /// With the dynamic calls counted; printing counts the rest.
    pub(crate) fn of(bundle: &Bundle) -> Self {
        let mut stats = Self { libraries: bundle.modules.len() - 1, ..Self::default() };
        for module in &bundle.modules {
            for (source, (_, location)) in module.source.locations.iter().zip(&module.locations) {
                stats.count_dynamic_calls(&source.name, &location.body);
            }
        }
        for block in &bundle.blocks {
            stats.count_dynamic_calls(&bundle.modules[block.owner.0].source.locations[block.owner.1].name, &block.body);
        }
        stats
    }

    /// Adds what printing another part counted.
    pub(crate) fn add(&mut self, part: &Self) {
        self.locations += part.locations;
        self.actions += part.actions;
        self.blocks += part.blocks;
        self.registers += part.registers;
        self.specialised_calls += part.specialised_calls;
    }

    fn count_dynamic_calls(&mut self, location: &str, body: &Block) {
        let mut count = |expr: &Expr, line: Line| {
            let Expr::Call(call) = expr else { return };
            match &call.callee {
                Callee::Code(Expr::Text(_)) => self.literal_calls += 1,
                Callee::Code(Expr::Read(_) | Expr::Temp(_)) => self.stored_calls += 1,
                Callee::Code(_) => self.built_calls.push((location.to_owned(), line)),
                _ => {}
            }
        };
        for stmt in &body.stmts {
            stmt.walk_with_actions(&mut |stmt| {
                stmt.each_expr(&mut |expr| expr.walk(&mut |expr| count(expr, stmt.line)))
            });
        }
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = [
            (self.locations, "locations compiled"),
            (self.libraries, "libraries compiled in"),
            (self.actions, "action bodies compiled"),
            (self.blocks, "blocks of dynamic code compiled"),
            (self.registers, "variables kept in Rust variables"),
            (self.specialised_calls, "calls made as plain Rust calls"),
            (self.literal_calls, "dynamic calls of a literal: compiled"),
            (self.stored_calls, "dynamic calls of a variable: compiled when it holds one of those blocks"),
            (self.built_calls.len(), "dynamic calls of computed text: left to the interpreter"),
        ];
        rows.iter().try_for_each(|(count, what)| writeln!(f, "{count:>7} {what}"))?;
        self.built_calls.iter().try_for_each(|(location, line)| match line {
            Some(line) => writeln!(f, "          location {location:?}, line {line}"),
            None => writeln!(f, "          location {location:?}, in dynamic code"),
        })
    }
}
