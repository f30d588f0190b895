//! `qspc profile`.

#[expect(dead_code, reason = "each test file uses a part of it")]
mod common;

use common::{Folder, Run};

const SHOP: &str = r#"
# shop
dynamic 'gold += <<price>>'
dynamic $mid('xsold += 1', 2)
gs 'ledger' & gs 'ledger'
act 'Again': price = -1 & gt 'shop'
-
# ledger
entries += 1
-
"#;

fn profile(folder: &Folder, flags: &str) -> Run {
    let mut command = folder.command(&format!("profile shop.qsps --dialect 5.9 {flags}"));
    command.env("QSPC_CACHE", env!("CARGO_TARGET_TMPDIR")).output().unwrap().into()
}

#[test]
fn with_cargo_it_counts_the_runs_of_each_location_and_of_each_line_that_is_interpreted() {
    let folder = Folder::with(&[("shop.qsps", SHOP), ("a.play", "act 1\nact 1"), ("wrong.play", "act 5")]);
    let run = profile(&folder, "--script a.play");
    assert!(run.out.starts_with("The start and 2 steps took"), "{run:?}");
    // The guard of line 1 fails once the price is negative.
    for row in [" 6  ledger\n", " 5  shop\n", " 2  shop, line 1: gold += -1\n", " 3  shop, line 2: sold += 1\n"] {
        assert!(run.out.contains(row), "{row:?} in {run:?}");
    }

    let explored = profile(&folder, "--steps 20 --rows 1");
    assert!(explored.status == Some(0) && explored.out.contains("and 2 more"), "{explored:?}");
    let wrong = profile(&folder, "--script wrong.play");
    assert!(wrong.status == Some(2) && wrong.err.contains("wrong.play: line 1: there is no action"), "{wrong:?}");
}
