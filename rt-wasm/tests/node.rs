//! The Wasm runtime under the harness, in Node's own WASI and in the JavaScript host.

mod linked;

use gic_rt_wasm::{Role, Settings};
use linked::harness;
use std::path::Path;
use std::process::Command;

const STOCK_HOST: &str = r#"
const { WASI } = require("node:wasi");
const args = process.argv.slice(1);
const wasi = new WASI({ version: "preview1", args, preopens: { ".": "." }, returnOnExit: true });
const module = new WebAssembly.Module(require("node:fs").readFileSync(args[0]));
process.exitCode = wasi.start(new WebAssembly.Instance(module, wasi.getImportObject()));
"#;

#[test]
fn stock_node() {
    let folder = tempfile::tempdir().unwrap();
    let program = linked::write(folder.path(), &harness::DEFAULT);
    harness::check(&harness::DEFAULT, || {
        let mut node = Command::new("node");
        node.args(["--no-warnings", "-e", STOCK_HOST]).arg(&program);
        node
    });
}

#[test]
fn javascript_host() {
    let folder = tempfile::tempdir().unwrap();
    linked::write(folder.path(), &harness::TINY);
    let package = Path::new(env!("CARGO_MANIFEST_DIR")).join("js");
    let npm = |arguments: &[&str]| {
        let mut npm = Command::new("npm");
        let output = npm.args(arguments).current_dir(&package).env("GIC_HARNESS", folder.path()).output();
        let output = output.expect("this test needs Node 20 or later, with npm");
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat())
        );
    };
    if !package.join("../../node_modules").exists() {
        npm(&["ci", "--prefix", "../..", "--no-audit", "--no-fund"]);
    }
    npm(&["test"]);
}

#[test]
fn a_program_pays_only_for_what_it_uses() {
    let dispatcher = r#"
#include "runtime.h"
word gic_resume(void) { return (word)gic_system_write(1, gic_new_bytes(1), 0, 1); }
word gic_tag_limit(void) { return 4; }
word gic_constants_of(word header) { return 0; }
word gic_constants(void) { return 0; }
word gic_static_end(void) { return 10 << 20; }
"#;
    let dispatcher = gic_rt_wasm::translate(dispatcher, &[], Role::Dispatcher).unwrap();
    let runtime = gic_rt_wasm::module(&Settings::default(), gic_rt_wasm::Makes::ANYTHING);
    let inputs = [("runtime", &runtime), ("dispatcher", &dispatcher)]
        .map(|(name, bytes)| gic_wasm_link::Input { name, bytes });
    let options = gic_wasm_link::Options { exports: &[("runtime", "_start")], names: false };
    let program = gic_wasm_link::merge(&inputs, &options).unwrap();
    let text = String::from_utf8_lossy(&program);
    assert!(text.contains("fd_write") && !text.contains("path_open") && !text.contains("collections"));
    assert!(program.len() < 6000, "{} bytes", program.len());
}
