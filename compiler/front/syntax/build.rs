//! Generates the parser's tables, and hands them to the driver that knows the layout rule.

#![allow(clippy::disallowed_methods, reason = "a build script is not part of the compiler")]

use std::{env, error::Error, fs, path::Path};

const STOCK_DRIVER: &str = "__state_machine::Parser::drive(";

fn main() -> Result<(), Box<dyn Error>> {
    let out = env::var("OUT_DIR")?;
    lalrpop::Configuration::new()
        .set_in_dir("src")
        .set_out_dir(&out)
        .emit_rerun_directives(true)
        .process()?;
    let generated = fs::read_to_string(Path::new(&out).join("grammar.rs"))?;
    if generated.matches(STOCK_DRIVER).count() != 1 {
        return Err("lalrpop's output no longer has exactly one call of its driver".into());
    }
    let parser = generated.replace(STOCK_DRIVER, "crate::layout::drive(build,");
    Ok(fs::write(Path::new(&out).join("parser.rs"), parser)?)
}
