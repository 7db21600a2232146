//! The npm package and the playground.

use crate::tools::{self, NODE, NPM, XZ, command, provide, run};
use crate::wasm32;
use anyhow::{Result, ensure};
use gic_harness::repository;
use std::fs;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Playground {
    /// The port on localhost. If it is taken, the next free one is used
    #[arg(long, default_value_t = 4173)]
    port: u16,
    /// Only write the page to target/playground
    #[arg(long)]
    no_serve: bool,
}

/// Installs the JavaScript tools that package-lock.json names, unless they are newer than it.
pub fn install() -> Result<()> {
    provide(&[NODE, NPM])?;
    let major = tools::output("node -p parseInt(process.versions.node)")?;
    ensure!(major.parse::<u32>()? >= 20, "this needs Node 20 or later, and that is Node {major}");
    let modified = |path| repository().join(path).metadata().and_then(|file| file.modified());
    let lock = modified("package-lock.json")?;
    // npm writes this file last.
    if modified("node_modules/.package-lock.json").is_ok_and(|installed| installed > lock) {
        return Ok(());
    }
    run(&mut command("npm ci --no-audit --no-fund"))
}

/// Builds the package in npm/dist, and writes its tarball to target/npm.
pub fn package() -> Result<()> {
    provide(&[XZ])?;
    let (dist, tarballs) = (emptied("npm/dist")?, emptied("target/npm")?);
    run(&mut command("npx --no-install tsc --project npm"))?;
    wasm32::build_into(&dist.join("npm/src"))?;
    run(&mut command("node npm/dist/npm/tools/precompile.js stdlib"))?;
    run(command("npm pack --loglevel warn --workspace npm --pack-destination").arg(tarballs))
}

/// Builds the playground, from the package, in target/playground.
pub fn page() -> Result<()> {
    run(&mut command("npx --no-install vite build examples/playground"))
}

pub fn playground(Playground { port, no_serve }: &Playground) -> Result<()> {
    install().and_then(|()| package()).and_then(|()| page())?;
    if *no_serve {
        return Ok(());
    }
    let serve = format!("npx --no-install vite preview examples/playground --port {port}");
    run(&mut command(&serve))
}

fn emptied(folder: &str) -> Result<PathBuf> {
    let path = repository().join(folder);
    if path.exists() {
        fs::remove_dir_all(&path)?;
    }
    fs::create_dir_all(&path)?;
    Ok(path)
}
