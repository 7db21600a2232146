//! Runs compiled programs in wasmtime.
