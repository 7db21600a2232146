//! What packages are told about the compiler and the target.

use crate::Version;

/// The version of GHC that gic stands in for.
pub(crate) fn ghc_version() -> Version {
    Version::new(&[9, 6, 6])
}

/// A target, in the words of Cabal's `os(…)` and `arch(…)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Platform {
    pub(crate) os: String,
    pub(crate) arch: String,
    pointer_bytes: usize,
}

impl Platform {
    pub fn wasm() -> Platform {
        Platform { os: "wasi".into(), arch: "wasm32".into(), pointer_bytes: 4 }
    }

    /// The machine that gic runs on.
    pub fn native() -> Platform {
        use std::env::consts::{ARCH, OS};
        Platform { os: canonical_os(OS), arch: canonical_arch(ARCH), pointer_bytes: size_of::<usize>() }
    }

    pub(crate) fn is_wasm(&self) -> bool {
        self.arch == "wasm32"
    }

    /// The macros that GHC defines for every module, each as what follows `#define`.
    pub fn macros(&self) -> Vec<String> {
        let ghc = ghc_version();
        let (major, patch) = (ghc.number(0) * 100 + ghc.number(1), ghc.number(2));
        let os = if self.os == "osx" { "darwin" } else { &self.os };
        vec![
            format!("__GLASGOW_HASKELL__ {major}"),
            format!("__GLASGOW_HASKELL_FULL_VERSION__ {ghc}"),
            format!("__GLASGOW_HASKELL_PATCHLEVEL1__ {patch}"),
            format!(
                "MIN_VERSION_GLASGOW_HASKELL(a,b,c,d) \
                 ((a)*100+(b)<{major}||(a)*100+(b)=={major}&&((c)<{patch}||(c)=={patch}&&(d)<=0))"
            ),
            format!("{os}_HOST_OS 1"),
            format!("{}_HOST_ARCH 1", self.arch),
        ]
    }

    /// The text of a header that GHC installs, for an `#include` that no folder answers.
    pub fn header(&self, name: &str) -> Option<String> {
        match name {
            "MachDeps.h" | "ghcconfig.h" | "ghcautoconf.h" => Some(self.sizes()),
            // What these define is predefined.
            "ghcplatform.h" | "ghcversion.h" | "cabal_macros.h" => Some(String::new()),
            _ => None,
        }
    }

    /// `Int` and `Word` have 64 bits on every target, whatever an address has.
    fn sizes(&self) -> String {
        let pointer = self.pointer_bytes;
        let haskell = [("HSCHAR", 4), ("HSINT", 8), ("HSWORD", 8), ("HSDOUBLE", 8), ("HSFLOAT", 4)];
        let c = [("CHAR", 1), ("SHORT", 2), ("INT", 4), ("LONG_LONG", 8), ("FLOAT", 4), ("DOUBLE", 8)];
        let addresses = ["HSPTR", "HSFUNPTR", "HSSTABLEPTR", "VOID_P", "LONG", "UNSIGNED_LONG"];
        let named = haskell.into_iter().chain(c).chain(addresses.map(|name| (name, pointer)));
        let exact = [1, 2, 4, 8]
            .into_iter()
            .flat_map(|bytes| ["INT", "WORD"].map(|sign| (format!("{sign}{}", bytes * 8), bytes)));
        let sizes = named.map(|(name, bytes)| (name.to_owned(), bytes)).chain(exact).map(|(name, bytes)| {
            format!("#define SIZEOF_{name} {bytes}\n#define ALIGNMENT_{name} {bytes}\n")
        });
        sizes.collect::<String>() + "#define WORD_SIZE_IN_BITS 64\n#define WORD_SIZE_IN_BITS_FLOAT 64.0\n"
    }
}

pub(crate) fn canonical_os(name: &str) -> String {
    match name.to_lowercase().as_str() {
        "mingw32" | "win32" | "cygwin32" => "windows",
        "darwin" | "macos" => "osx",
        "gnu" => "hurd",
        "kfreebsdgnu" => "freebsd",
        "solaris2" => "solaris",
        other => other,
    }
    .to_owned()
}

pub(crate) fn canonical_arch(name: &str) -> String {
    match name.to_lowercase().as_str() {
        "amd64" => "x86_64",
        "x86" | "i486" | "i586" | "i686" => "i386",
        "arm64" => "aarch64",
        "powerpc" => "ppc",
        "powerpc64" | "powerpc64le" => "ppc64",
        other => other,
    }
    .to_owned()
}
