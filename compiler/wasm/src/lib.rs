//! Prints the machine IR as WebAssembly.
