//! The files of a new project: a library, a program and a test suite.

use crate::bundled::bundled_version;
use crate::{Error, PackageName, Result};

const FILES: [(&str, &str); 5] = [
    ("NAME.cabal", include_str!("../template/package.cabal.in")),
    ("src/Greeting.hs", include_str!("../template/Greeting.hs")),
    ("app/Main.hs", include_str!("../template/Main.hs")),
    ("test/Main.hs", include_str!("../template/Test.hs")),
    (".gitignore", "/dist-gic\n/dist-newstyle\n"),
];

/// Each file's path in the project's folder, and its text.
pub fn new_project(name: &str) -> Result<Vec<(String, String)>> {
    let package: PackageName = name.parse()?;
    if bundled_version(&package).is_some() || name == "all" {
        return Err(Error::new("package-name", format!("the name `{name}` is taken")).hint("choose another"));
    }
    Ok(FILES.iter().map(|(path, text)| (path.replace("NAME", name), text.replace("NAME", name))).collect())
}
