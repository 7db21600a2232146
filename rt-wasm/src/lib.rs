//! The Wasm runtime module.
