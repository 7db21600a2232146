//! `bindgen INPUT.wasm FOLDER` writes `bindings.js` and `bindings_bg.wasm`.
//!
//! wasm-bindgen's own ES module holds a single instance for ever. This one exports a function that
//! makes new bindings, so that each build can have a new instance.

use std::{env, error::Error, fs, path::Path};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, input, folder] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: bindgen INPUT.wasm FOLDER".into());
    };
    Bindgen::new()
        .input_path(input)
        .out_name("bindings")
        .no_modules(true)?
        .omit_default_module_path(true)
        .demangle(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;
    let path = Path::new(folder).join("bindings.js");
    let script = fs::read_to_string(&path)?;
    Ok(fs::write(path, format!("export function bindings() {{\n{script}\nreturn wasm_bindgen;\n}}\n"))?)
}
