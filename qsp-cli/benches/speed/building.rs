//! How long building takes, and how large an executable is.

use std::fs;
use std::time::{Instant, UNIX_EPOCH};

use anyhow::Result;

use crate::engines::{Bench, generated, resources, run, source, write};

pub fn scale(bench: &Bench, locations: u32) -> Result<()> {
    // This puts the runtime in the cache, and a time in every location keeps the game out of it.
    bench.compiled(&source("growth.qsps"))?;
    let text = generated("large-game.mjs", locations)?
        .replace("Дальше", &format!("Дальше {}", UNIX_EPOCH.elapsed()?.as_secs()));
    let (seconds, memory) = resources(&bench.building(&write("large.qsps", &text)?))?;
    let edited = write("large.qsps", &text.replace("# place_5\n", "# place_5\n'an edit'\n"))?;
    let (after_edit, _) = resources(&bench.building(&edited))?;
    let (lines, size) = (text.lines().count(), fs::metadata(Bench::executable())?.len() as f64 / f64::from(1 << 20));
    println!("{lines} lines: {seconds:.0} s, {:.0} lines a second, {memory:.0} MiB at most", lines as f64 / seconds);
    println!("{after_edit:.1} s after an edit; the executable has {size:.0} MiB");
    Ok(())
}

pub fn first_build(bench: &Bench) -> Result<()> {
    let (cache, started) = (tempfile::tempdir()?, Instant::now());
    run(bench.building(&source("kernels/calls.qsps")).env("QSPC_CACHE", cache.path()))?;
    println!("{:.0} s", started.elapsed().as_secs_f64());
    Ok(())
}
