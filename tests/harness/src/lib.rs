//! Builds, runs and measures programs, for the tests and the benchmarks. A missing tool is a panic.

mod case;
mod generate;
mod large;
mod listings;
mod process;
mod server;
mod terminal;
mod way;

pub use case::Case;
pub use generate::{edit_one_body, generate_project};
pub use large::{LARGE_PROGRAMS, Large};
pub use listings::check_listings;
pub use process::{Outcome, execute, execute_on_terminal, execute_within};
pub use server::{Reply, Server, Stream};
pub use terminal::Terminal;
pub use way::{Engine, Way};

use std::env;
use std::path::{self, Path, PathBuf};
use std::process::Command;

/// If this is set, the tests that are made from many programs take only a sample of them.
pub const SAMPLE_VARIABLE: &str = "GIC_SAMPLE";

pub fn only_a_sample() -> bool {
    env::var_os(SAMPLE_VARIABLE).is_some()
}

/// The GHC that `$GHC` names, in a form that works from any folder.
pub fn ghc() -> PathBuf {
    let name = PathBuf::from(env::var_os("GHC").unwrap_or("ghc".into()));
    if name.components().count() > 1 { path::absolute(&name).unwrap_or(name) } else { name }
}

/// The top folder of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is two folders down")
}

/// Makes gic compile C without optimization, which is several times quicker.
pub fn with_quick_c(command: &mut Command) -> &mut Command {
    let compiler = env::var_os("CC").unwrap_or_default();
    command.env("GIC_TEST_CC", compiler).env("CC", repository().join("tests/harness/quick-cc"))
}

/// Keeps gic away from the real Hackage and from proxies, unless the command itself names a server.
pub fn without_network(command: &mut Command) -> &mut Command {
    for (name, value) in [("GIC_HACKAGE", "off"), ("no_proxy", "*")] {
        if !command.get_envs().any(|(set, value)| set == name && value.is_some_and(|it| !it.is_empty())) {
            command.env(name, value);
        }
    }
    command
}
