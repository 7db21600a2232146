//! Cabal projects: from the current folder, or from a script's header, to a session that builds them.
//!
//! A [`workspace`] has the project's plan made. [`components`] restates that for the driver, and
//! [`sources`] serves its modules, some of which [`tools`] write. All that a build reads goes through
//! [`inputs`], so that the next one can tell that it has nothing to do.

mod build;
mod c_sources;
mod commands;
mod components;
mod inputs;
mod sources;
mod testing;
mod tools;
mod workspace;

pub use commands::{Target, build, check, enter_program, enter_prompt, enter_script, freeze, new, run};
pub use sources::{Packages, is_virtual};
pub use testing::test;

use crate::files;
use gic_driver::Report;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The folder, in a project's root, that holds what gic builds.
pub const OUTPUT_FOLDER: &str = "dist-gic";

/// The operands as a project's targets, unless one is a file for gic to compile or to run.
pub fn targets(operands: &[impl AsRef<Path>]) -> Option<Vec<String>> {
    let target = |operand: &Path| operand.to_str().filter(|_| !is_input(operand)).map(str::to_owned);
    operands.iter().map(|operand| target(operand.as_ref())).collect()
}

fn is_input(path: &Path) -> bool {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("cabal") => false,
        Some("wasm") => true,
        _ if files::is_haskell(path) => true,
        _ if path.is_dir() => path.join("manifest.json").is_file() && path.join("gic-runtime.wasm").is_file(),
        _ => path.exists() && !is_binary(path),
    }
}

/// An executable that was built earlier may well have its target's name.
fn is_binary(path: &Path) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && File::open(path).and_then(|file| file.take(64).read_to_end(&mut start)).is_ok()
        && start.contains(&0)
}

/// A path as messages show it: from the current folder, if it is below that.
fn shortened(path: &Path, current: &Path) -> PathBuf {
    path.strip_prefix(current).unwrap_or(path).components().collect()
}

fn current_folder() -> Result<PathBuf, Report> {
    std::env::current_dir().map_err(|error| files::failure("read", Path::new("the current folder"), &error))
}
