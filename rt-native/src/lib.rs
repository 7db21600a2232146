//! The C runtime's sources, and the settings that both runtimes share.
//!
//! The driver loop and the copying collector keep to a small subset of C, so that `gic-rt-wasm`
//! can translate the same files to Wasm.

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../c/", $name))),)*] };
}

/// The runtime's files, by the names that they include each other with.
pub const FILES: &[(&str, &str)] = files! {
    "arrays.c" "boehm.c" "census.c" "constants.c" "copying.c" "driver.c" "exit.c" "foreign.c" "mapping.c"
    "native.c" "native.h" "object.h" "posix.c" "remembered.c" "runs.c" "runtime.h" "selectors.c" "services.h"
};

/// `runtime.h`: the interface that generated code is compiled against.
pub const HEADER: &str = include_str!("../c/runtime.h");

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Collector {
    #[default]
    Boehm,
    Copying,
}

impl Collector {
    /// The flags that link a program with this collector's runtime.
    pub fn libraries(self) -> &'static [&'static str] {
        match self {
            Collector::Boehm => &["-lgc", "-pthread", "-lm"],
            Collector::Copying => &["-pthread", "-lm"],
        }
    }
}

/// What is fixed when a program is linked. `None` stands for the target's default, and a size that
/// the target cannot provide becomes the nearest that it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Settings {
    /// With Boehm's collector, the least allocation between collections.
    pub nursery_bytes: Option<u32>,
    /// The bytes of stack that generated code uses before it unwinds.
    pub stack_budget: Option<u32>,
    /// The most bytes of heap, without the nursery but with the room to copy into.
    pub max_heap: Option<u64>,
    /// Whether to report allocation, collections, peak heap and time at exit.
    pub stats: bool,
}

impl Settings {
    /// The names and values that the C sources read, with 0 for a default.
    pub fn constants(&self) -> [(&'static str, u64); 4] {
        let nursery = self.nursery_bytes.map(|bytes| bytes.clamp(256, 1 << 30).next_multiple_of(16));
        [
            ("GIC_NURSERY_BYTES", nursery.unwrap_or(0).into()),
            ("GIC_STACK_BUDGET", self.stack_budget.map_or(0, |bytes| bytes.clamp(512, 1 << 26)).into()),
            ("GIC_MAX_HEAP", self.max_heap.map_or(0, |bytes| bytes.clamp(1 << 20, 1 << 46))),
            ("GIC_STATS", self.stats.into()),
        ]
    }

    /// The C compiler's flags that give [`source`] these settings.
    pub fn flags(&self, collector: Collector) -> Vec<String> {
        let constants = self.constants().into_iter().filter(|(_, value)| *value != 0);
        let mut flags: Vec<_> = constants.map(|(name, value)| format!("-D{name}={value}")).collect();
        if collector == Collector::Copying {
            flags.push("-DGIC_COPYING".to_owned());
        }
        flags
    }
}

/// The whole native runtime, with `main`, as one C file.
pub fn source() -> String {
    with_includes("#include \"native.c\"", FILES)
}

/// Replaces each `#include` of one of `files` with that file's text.
pub fn with_includes(text: &str, files: &[(&str, &str)]) -> String {
    let mut whole = String::new();
    for line in text.lines() {
        let included = line.strip_prefix("#include \"").and_then(|rest| rest.strip_suffix('"'));
        match files.iter().find(|(name, _)| Some(*name) == included) {
            Some((_, text)) => whole += &with_includes(text, files),
            None => whole.extend([line, "\n"]),
        }
    }
    whole
}
