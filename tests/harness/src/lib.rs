//! Builds, runs and measures programs, for the tests and the benchmarks. A missing tool is a panic.

mod case;
mod generate;
mod large;
mod process;
mod terminal;
mod way;

pub use case::Case;
pub use generate::{edit_one_body, generate_project};
pub use large::{LARGE_PROGRAMS, Large};
pub use process::{Outcome, execute, execute_on_terminal, execute_within};
pub use terminal::Terminal;
pub use way::{Engine, Way};

use std::env;
use std::path::Path;
use std::process::Command;

/// The top folder of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is two folders down")
}

/// Makes gic compile C without optimization, which is several times quicker.
pub fn with_quick_c(command: &mut Command) -> &mut Command {
    let compiler = env::var_os("CC").unwrap_or_default();
    command.env("GIC_TEST_CC", compiler).env("CC", repository().join("tests/harness/quick-cc"))
}
