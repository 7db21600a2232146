//! What to build, and how.

use crate::{Collector, Component, Cpp, Dispatch, Extensions, File, TailCalls, Warnings};
use gic_base::{Map, UnitId};
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub target: Target,
    pub level: Level,
    /// For the user's modules, before their own pragmas.
    pub extensions: Extensions,
    /// For those of the user's modules that use CPP.
    pub cpp: Cpp,
    pub warnings: Warnings,
    /// Check each IR of the user's modules.
    pub verify: bool,
    pub verify_library: bool,
    /// Keep Haskell names in the output, for profilers.
    pub debug: bool,
    pub emit: Option<Stage>,
    /// One of the user's modules that exports all it defines, whatever its header says.
    pub open: Option<String>,
    /// Float the maximal free expressions of the user's modules.
    pub full_laziness: gic_pipeline::FullLaziness,
    pub classes: Classes,
    pub defunctionalization: Defunctionalization,
    pub dispatch: Dispatch,
    pub tail_calls: TailCalls,
    /// Those of a Cabal project and of its dependencies, each with options of its own.
    pub components: Map<UnitId, Component>,
    /// The component that the root is in, if any. See [`Options::enter`].
    pub unit: Option<UnitId>,
}

impl Options {
    /// Whether a pass needs the Core of the whole program, and so the sources of all its modules.
    pub fn transforms_core(&self) -> bool {
        self.classes != Classes::Dictionaries || self.defunctionalization != Defunctionalization::Modular
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Classes {
    /// Records of methods.
    #[default]
    Dictionaries,
    /// A constructor for each instance.
    Concretized,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Defunctionalization {
    /// Only the usual one, of each module after erasure.
    #[default]
    Modular,
    /// Pottier and Gauthier's.
    Typed,
    /// Bell, Bellegarde and Hook's.
    Specialized,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Target {
    #[default]
    Wasm32,
    NativeBoehm,
    NativeCopying,
}

impl Target {
    /// The collector of a native target.
    pub fn collector(self) -> Option<Collector> {
        match self {
            Target::Wasm32 => None,
            Target::NativeBoehm => Some(Collector::Boehm),
            Target::NativeCopying => Some(Collector::Copying),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    O0,
    #[default]
    O1,
    /// As `O1`, and then the whole program again at link time.
    O2,
}

/// Shows the flags that select it.
impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Target::Wasm32 => "--target wasm32",
            Target::NativeBoehm => "--target native --gc boehm",
            Target::NativeCopying => "--target native --gc copying",
        })
    }
}

/// A form of the root module that `--emit` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Core,
    Middle(gic_pipeline::Stage),
    Wat,
    C,
    /// Generated for the whole program, by the link step.
    Dispatcher,
}

impl Stage {
    /// Each stage with its name, in the order of the pipeline.
    pub const ALL: [(&str, Stage); 13] = [
        ("core", Stage::Core),
        ("passes", Stage::Middle(gic_pipeline::Stage::Passes)),
        ("optimized", Stage::Middle(gic_pipeline::Stage::Optimized)),
        ("combinators", Stage::Middle(gic_pipeline::Stage::Combinators)),
        ("lifted", Stage::Middle(gic_pipeline::Stage::Lifted)),
        ("first-order", Stage::Middle(gic_pipeline::Stage::FirstOrder)),
        ("nvil", Stage::Middle(gic_pipeline::Stage::Nvil)),
        ("graph", Stage::Middle(gic_pipeline::Stage::Graph)),
        ("lar", Stage::Middle(gic_pipeline::Stage::Lar)),
        ("machine", Stage::Middle(gic_pipeline::Stage::Machine)),
        ("wat", Stage::Wat),
        ("c", Stage::C),
        ("dispatcher", Stage::Dispatcher),
    ];

    pub fn named(name: &str) -> Option<Stage> {
        Stage::ALL.iter().find(|(other, _)| *other == name).map(|&(_, stage)| stage)
    }
}

/// What a build starts from.
pub enum Root {
    Source(File, Entry),
    /// The name of a compiled module that has `main` or `result`.
    Compiled(String),
    /// A module that the host finds by its name.
    Module(String, Entry),
    /// All the modules of some components. If just one is a program, its main module is the root.
    Units(Vec<UnitId>),
}

/// Whether the root must define `main` or `result`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Required,
    Optional,
}
