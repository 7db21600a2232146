//! The Wasm module `runtime`: `gic-rt-core`'s C, and a WASI layer in the same subset,
//! translated on demand. Building gic therefore needs no C compiler for Wasm.

mod code;
mod constant;
mod emit;
mod expression;
mod function;
mod layout;
mod memory;
mod parse;
mod syntax;
mod types;

pub use emit::Role;
pub use gic_rt_core::Settings;

/// The exports of `runtime` that a linked program keeps.
pub const EXPORTS: &[&str] = &[
    "_start",
    "memory",
    "gic_assume_small_frames",
    "gic_use_large_stack",
    "gic_grow_gradually",
    "gic_output_buffers",
];

/// Those that it also keeps if it uses JavaScript.
pub const JAVASCRIPT_EXPORTS: &[&str] =
    &["gic_foreign_bytes", "gic_foreign_enter", "gic_foreign_dead", "gic_foreign_collect"];

/// The JavaScript host as one script, which defines `startModule`. `npm run bundle` makes it from js/src.
pub const JAVASCRIPT_HOST: &str = include_str!("../js/bundle.js");

const FILES: &[(&str, &str)] = gic_rt_core::files! { "handles.c" "limbs.c" "wasi.c" "wasm.c" };

/// What a program may make, and so its collector must know.
#[derive(Clone, Copy)]
pub struct Makes {
    pub selectors: bool,
    /// References to JavaScript's values.
    pub handles: bool,
}

impl Makes {
    pub const ANYTHING: Makes = Makes { selectors: true, handles: true };
}

/// The module `runtime`.
pub fn module(settings: &Settings, makes: Makes) -> Vec<u8> {
    let kinds = [("HAS_SELECTORS", makes.selectors.into()), ("HAS_HANDLES", makes.handles.into())];
    let source =
        if settings.image { "#include \"wasm.c\"\n#include \"image.c\"" } else { "#include \"wasm.c\"" };
    translate(source, &[&settings.constants()[..], &kinds].concat(), Role::Runtime)
        .expect("the runtime's sources keep to the subset")
}

/// Translates the subset of C that docs/collectors.md describes. It may include the runtime's files.
pub fn translate(source: &str, constants: &[(&str, u64)], role: Role) -> Result<Vec<u8>, String> {
    let source = gic_rt_core::with_includes(source, &[FILES, gic_rt_core::FILES].concat());
    let source = parse::choose_conditional_lines(&source);
    emit::module(&parse::unit(&source)?, constants, role)
}
