//! Embeds the library's sources, and a hash of the compiler's own that tells its builds apart.

#![allow(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    reason = "a build script is not part of the compiler"
)]

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// The files under `folder`, in order.
fn files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_name().to_string_lossy().starts_with('.') {
            continue;
        }
        if entry.file_type()?.is_dir() {
            found.extend(files(&entry.path())?);
        } else {
            found.push(entry.path());
        }
    }
    found.sort();
    Ok(found)
}

fn watched_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-changed={}", folder.display());
    files(folder)
}

/// A Rust expression that lists each module's package, name and source.
fn library(folder: &Path) -> io::Result<String> {
    let mut table = String::from("&[\n");
    for path in watched_files(folder)? {
        if path.extension().is_some_and(|extension| extension == "hs") {
            let mut in_package = path.strip_prefix(folder).expect("it was found there").iter();
            let package = in_package.next().unwrap_or_default();
            let relative = in_package.collect::<PathBuf>().with_extension("");
            let name = relative.to_string_lossy().replace(['/', '\\'], ".");
            writeln!(table, "({package:?}, {name:?}, include_bytes!({path:?})),")
                .expect("a string takes any text");
        }
    }
    Ok(table + "]")
}

/// Hashes the sources that decide what an object or an interface holds. The command line and the
/// browser's entry are left out, so that they share their outputs.
fn identity(root: &Path) -> io::Result<blake3::Hash> {
    let single = ["rt-core", "rt-native", "rt-wasm", "compiler/base", "compiler/driver"];
    let mut crates = single.map(|folder| root.join(folder)).to_vec();
    for group in ["front", "middle", "back"] {
        for entry in fs::read_dir(root.join("compiler").join(group))? {
            crates.push(entry?.path());
        }
    }
    crates.sort();
    let mut hasher = blake3::Hasher::new();
    let folders = crates.iter().flat_map(|folder| ["src", "c"].map(|name| folder.join(name)));
    for folder in folders.filter(|folder| folder.is_dir()) {
        for path in watched_files(&folder)? {
            hasher.update(blake3::hash(&fs::read(path)?).as_bytes());
        }
    }
    Ok(hasher.finalize())
}

fn main() -> io::Result<()> {
    let variable = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    let root = variable("CARGO_MANIFEST_DIR").join("../..");
    fs::write(variable("OUT_DIR").join("library.rs"), library(&root.join("stdlib"))?)?;
    println!("cargo::rustc-env=GIC_BUILD={}", &identity(&root)?.to_hex()[..16]);
    Ok(())
}
