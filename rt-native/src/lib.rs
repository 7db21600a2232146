//! The native runtime's sources: `gic-rt-core` with Boehm's collector, POSIX and `main`.

use gic_rt_core::Settings;

const FILES: &[(&str, &str)] = gic_rt_core::files! {
    "boehm.c" "descriptors.c" "limbs.c" "mapping.c" "marking.c" "native.c" "native.h" "posix.c"
};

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

    /// The C compiler's flags that give [`source`] this collector and these settings.
    pub fn flags(self, settings: &Settings) -> Vec<String> {
        let constants = settings.constants().into_iter().filter(|(_, value)| *value != 0);
        let mut flags: Vec<_> = constants.map(|(name, value)| format!("-D{name}={value}")).collect();
        // The runtime sees one object through several structures.
        flags.push("-fno-strict-aliasing".to_owned());
        if self == Collector::Copying {
            flags.push("-DGIC_COPYING".to_owned());
        }
        flags
    }
}

/// The whole native runtime, with `main`, as one C file.
pub fn source() -> String {
    gic_rt_core::with_includes("#include \"native.c\"", &[FILES, gic_rt_core::FILES].concat())
}
