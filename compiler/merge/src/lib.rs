//! Merges Wasm modules into one.
