//! Targets for a fuzzer. Each takes any bytes, and panics only if gic has a fault.

mod objects;
mod packages;
mod programs;
mod syntax;

pub struct Target {
    pub name: &'static str,
    /// Says whether gic accepted the input.
    pub run: fn(&[u8]) -> bool,
    /// Sound inputs, from which to start.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

pub const TARGETS: [Target; 7] = [
    Target { name: "lexer", run: syntax::lexer, seeds: programs::sources },
    Target { name: "layout", run: syntax::layout, seeds: syntax::layout_seeds },
    Target { name: "parser", run: syntax::parser, seeds: programs::sources },
    Target { name: "cpp", run: syntax::cpp, seeds: syntax::cpp_seeds },
    Target { name: "objects", run: objects::read, seeds: objects::seeds },
    Target { name: "cabal", run: packages::read, seeds: packages::seeds },
    Target { name: "compiler", run: programs::compile, seeds: programs::sources },
];
