//! The part of the runtime that both targets share: the driver loop, the young generation and the
//! copying collector's old one.
//!
//! It keeps to a small subset of C. The system's compiler builds it for `gic-rt-native`, and
//! `gic-rt-wasm` translates it to Wasm.

/// Lists files of a crate's `c` folder, each with its text.
#[macro_export]
macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../c/", $name))),)*] };
}

/// The shared files, by the names that they are included with.
pub const FILES: &[(&str, &str)] = files! {
    "arrays.c" "constants.c" "copying.c" "driver.c" "exit.c" "foreign.c" "generations.h" "image.c" "major.c"
    "object.h" "remembered.c" "runs.c" "runtime.h" "selectors.c" "services.h"
};

/// `runtime.h`: the interface that generated code is compiled against.
pub const HEADER: &str = include_str!("../c/runtime.h");

/// The descriptor of the file from which `image.c` reads an image, and to which it appends another.
pub const IMAGE_DESCRIPTOR: u32 = 200;

/// What is fixed when a program is linked. `None` stands for the target's default, and a size that
/// the target cannot provide becomes the nearest that it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Settings {
    /// The bytes that a program allocates between minor collections.
    pub nursery_bytes: Option<u32>,
    /// The bytes of stack that generated code uses before it unwinds.
    pub stack_budget: Option<u32>,
    /// The most bytes of heap, without the nursery but with the room to copy into.
    pub max_heap: Option<u64>,
    /// Whether to report allocation, collections, peak heap and time at exit.
    pub stats: bool,
    /// Whether the program is an input at the prompt, which starts from an image of the heap and leaves one.
    pub image: bool,
}

impl Settings {
    /// The names and values that the C sources read, with 0 for a default.
    pub fn constants(&self) -> [(&'static str, u64); 5] {
        let nursery = self.nursery_bytes.map(|bytes| bytes.clamp(256, 1 << 30).next_multiple_of(16));
        [
            ("GIC_NURSERY_BYTES", nursery.unwrap_or(0).into()),
            ("GIC_STACK_BUDGET", self.stack_budget.map_or(0, |bytes| bytes.clamp(512, 1 << 26)).into()),
            ("GIC_MAX_HEAP", self.max_heap.map_or(0, |bytes| bytes.clamp(1 << 20, 1 << 46))),
            ("GIC_STATS", self.stats.into()),
            ("GIC_IMAGE", self.image.into()),
        ]
    }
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
