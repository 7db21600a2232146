//! Each pass of the optimizer, on the program of its name in `tests/passes`: the code before and after.

use crate::sandbox::Sandbox;
use std::fs;

/// One changes no code, and the other only that of definitions too large to read: see `large.rs`.
const NOT_SHOWN: [&str; 2] = ["unfoldings", "unnest"];

/// The first change that a pass makes to `subject`, out of what `--emit passes` prints.
fn first_change(listing: &str, pass: &str) -> Option<String> {
    let sections = listing.strip_prefix("-- ")?.split("\n-- ").filter_map(|section| {
        let (head, code) = section.split_once('\n')?;
        let (pass, name) = head.split_once(": ")?;
        (name == "subject" || name == "subject$w").then_some((pass, code.trim_end()))
    });
    let sections: Vec<_> = sections.collect();
    let change = sections.windows(2).find(|pair| pair[1].0 == pass)?;
    Some(format!("-- before\n{}\n\n-- after\n{}\n", change[0].1, change[1].1))
}

#[test]
fn each_pass_does_what_its_snapshot_shows() {
    let (sandbox, folder) = (Sandbox::wasm(), gic_harness::repository().join("tests/passes"));
    for pass in gic_optimize::pass_names().into_iter().filter(|pass| !NOT_SHOWN.contains(pass)) {
        let source = fs::read(folder.join(format!("{pass}.hs")));
        sandbox.write("Subject.hs", source.unwrap_or_else(|_| panic!("tests/passes has no {pass}.hs")));
        let listing =
            sandbox.bare("compile Subject.hs --out-dir out --verify --emit passes").succeeded().text();
        let change =
            first_change(&listing, pass).unwrap_or_else(|| panic!("`{pass}` did nothing:\n{listing}"));
        insta::with_settings!({ snapshot_path => &folder, prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(pass, change);
        });
    }
}
