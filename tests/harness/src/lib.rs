//! Builds, runs and measures programs, for the tests and the benchmarks. A missing tool is a panic.

mod case;
mod generate;
mod process;
mod way;

pub use case::Case;
pub use generate::{edit_one_body, generate_project};
pub use process::{Outcome, execute, execute_on_terminal};
pub use way::{Engine, Way};

use std::path::Path;

/// The top folder of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is two folders down")
}
