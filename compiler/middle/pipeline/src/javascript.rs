//! The section `gic.javascript` of a Wasm program, which tells a host of its JavaScript imports and
//! exports. Programs that users keep hold it, so its format has a version: see docs/runtime.md.

use gic_core::foreign::Declaration;
use gic_machine::link::Declarations;
use serde::{Deserialize, Serialize};
use wasm_encoder::Section;
use wasmparser::Payload;

const NAME: &str = "gic.javascript";
const VERSION: u32 = 1;
/// Every use of JavaScript goes through this import from C.
const HOST_FUNCTION: &str = "gic_javascript";

#[derive(Serialize, Deserialize)]
struct Contents {
    version: u32,
    /// By number, so with those for C.
    declarations: Vec<Declaration>,
}

pub(crate) fn section(declarations: &Declarations) -> Option<Vec<u8>> {
    declarations.values().find(|it| it.entity == HOST_FUNCTION)?;
    let contents = Contents { version: VERSION, declarations: declarations.values().cloned().collect() };
    let data = serde_json::to_vec(&contents).expect("it is plain data").into();
    let mut bytes = Vec::new();
    wasm_encoder::CustomSection { name: NAME.into(), data }.append_to(&mut bytes);
    Some(bytes)
}

/// The declarations of a program that this gic linked.
pub fn javascript_declarations(wasm: &[u8]) -> Vec<Declaration> {
    let contents = wasmparser::Parser::new(0).parse_all(wasm).find_map(|payload| match payload {
        Ok(Payload::CustomSection(section)) if section.name() == NAME => {
            serde_json::from_slice::<Contents>(section.data()).ok()
        }
        _ => None,
    });
    contents.into_iter().flat_map(|it| it.declarations).filter(|it| it.javascript).collect()
}
