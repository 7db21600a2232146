//! The binary alone is enough: `cargo install` copies nothing else.

use crate::sandbox::{GIC, Sandbox};
use gic_harness::{execute, repository};
use std::{env, fs};

#[test]
fn an_installed_binary_touches_no_file_of_the_checkout() {
    let sandbox = Sandbox::cold("wasm32");
    sandbox.write("Main.hs", "main = print (product [1 .. 25])\n");
    fs::create_dir(sandbox.path("bin")).unwrap();
    // By another process, so that no other test's child can inherit the file while it is open for writing.
    execute(sandbox.command("cp").arg(GIC).arg("bin/gic"), b"").succeeded();
    for target in ["wasm32", "native"] {
        let mut command = sandbox.command("strace");
        command.env_clear().env("PATH", env::var_os("PATH").unwrap()).env("HOME", sandbox.path("home"));
        command.args([
            "-f",
            "-e",
            "trace=%file",
            "-o",
            "calls",
            "bin/gic",
            "run",
            "Main.hs",
            "--target",
            target,
        ]);
        assert_eq!(execute(&mut command, b"").succeeded().text(), "15511210043330985984000000\n");
        let calls = String::from_utf8_lossy(&sandbox.read("calls")).into_owned();
        let found = |call: &&str| !call.contains("ENOENT");
        let checkout = format!("\"{}/", repository().display());
        assert!(calls.contains("Main.hs") && calls.contains("home/.cache/gic"));
        assert_eq!(calls.lines().filter(found).find(|call| call.contains(&checkout)), None);
    }
}
