//! Runs other programs, and installs the system packages that they come in.

use anyhow::{Context, Result, bail, ensure};
use gic_harness::repository;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, Once};
use std::time::Instant;
use std::{env, thread};

/// Something that the system must have.
pub struct Need {
    /// The Debian package that provides it.
    pub package: &'static str,
    /// A shell command that succeeds if it is there.
    pub probe: &'static str,
}

pub const C_COMPILER: Need = Need { package: "gcc", probe: "${CC:-cc} --version" };
pub const LIBGC: Need = Need { package: "libgc-dev", probe: "echo '#include <gc/gc.h>' | ${CC:-cc} -E -" };
pub const MAKE: Need = Need { package: "make", probe: "make --version" };
pub const TAR: Need = Need { package: "tar", probe: "tar --version" };
pub const GIT: Need = Need { package: "git", probe: "git --version" };
pub const OPENSSL: Need = Need { package: "openssl", probe: "openssl version" };
pub const STRACE: Need = Need { package: "strace", probe: "strace -V" };
pub const WABT: Need = Need { package: "wabt", probe: "wasm-validate --version" };
pub const NODE: Need = Need { package: "nodejs", probe: "node --version" };
pub const NPM: Need = Need { package: "npm", probe: "npm --version" };
pub const XZ: Need = Need { package: "xz-utils", probe: "xz --version" };
pub const CHROMIUM: Need = Need {
    package: "chromium-headless-shell",
    probe: r#"[ -n "$CHROMIUM" ] || command -v chromium-headless-shell || command -v chromium"#,
};
pub const GHC: Need = Need { package: "ghc", probe: "ghc --version" };
pub const CABAL: Need = Need { package: "cabal-install", probe: "cabal --version" };
pub const GHC_MTL: Need = Need { package: "libghc-mtl-dev", probe: "ghc-pkg latest mtl" };

/// A command that runs at the top of the repository.
pub fn command(line: &str) -> Command {
    let mut words = line.split(' ');
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words).current_dir(repository()).env("GIC_HACKAGE", "off");
    // `cargo run` describes xtask in these, and a build script that watches one would run again.
    for (name, _) in env::vars_os() {
        if name
            .to_str()
            .is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_"))
        {
            command.env_remove(name);
        }
    }
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    eprintln!("$ {line}");
    let start = Instant::now();
    let status = command.status().with_context(|| format!("cannot run `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    eprintln!("  {} s for `{line}`", start.elapsed().as_secs());
    Ok(())
}

pub fn c_compiler() -> String {
    env::var("CC").unwrap_or_else(|_| "cc".into())
}

/// The gic that was given, or else a release build.
pub fn gic(given: Option<&Path>) -> Result<PathBuf> {
    if let Some(given) = given {
        ensure!(given.is_file(), "there is no file {}", given.display());
        return Ok(path::absolute(given)?);
    }
    run(&mut command("cargo build --locked --release"))?;
    Ok(repository().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into())).join("release/gic"))
}

/// Does two things at once, so that where one leaves a core idle the other uses it.
pub fn both(one: impl FnOnce() -> Result<()>, other: impl FnOnce() -> Result<()> + Send) -> Result<()> {
    thread::scope(|scope| {
        let other = scope.spawn(other);
        match (one(), other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))) {
            (Err(first), Err(second)) => bail!("{first:#}\nand {second:#}"),
            (first, second) => first.and(second),
        }
    })
}

/// What a command prints.
pub fn output(line: &str) -> Result<String> {
    let output = command(line).output().with_context(|| format!("cannot run `{line}`"))?;
    ensure!(output.status.success(), "`{line}` failed ({})", output.status);
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

pub fn succeeds(script: &str) -> bool {
    let status = command("sh -c").arg(script).stdout(Stdio::null()).stderr(Stdio::null()).status();
    status.is_ok_and(|status| status.success())
}

/// Installs what is missing, as root on a system with apt. Elsewhere it names the packages.
pub fn provide(needs: &[Need]) -> Result<()> {
    let missing =
        || needs.iter().filter(|need| !succeeds(need.probe)).map(|need| need.package).collect::<Vec<_>>();
    let packages = missing();
    if packages.is_empty() {
        return Ok(());
    }
    if succeeds("[ \"$(id -u)\" = 0 ] && command -v apt-get") {
        // apt's own lock does not cover its lists.
        static APT: Mutex<()> = Mutex::new(());
        let _turn = APT.lock();
        let apt = "apt-get -qq -o DPkg::Lock::Timeout=300";
        // The lists that are there may do, so a failure here is left for the next step to show.
        static UPDATE: Once = Once::new();
        UPDATE.call_once(|| drop(run(command(apt).arg("update"))));
        run(command(apt)
            .args(["install", "-y", "--no-install-recommends"])
            .args(packages)
            .env("DEBIAN_FRONTEND", "noninteractive"))?;
    }
    match missing().join(" ") {
        packages if packages.is_empty() => Ok(()),
        packages => {
            bail!("some tools are missing. On Debian or Ubuntu, run: sudo apt-get install {packages}")
        }
    }
}
