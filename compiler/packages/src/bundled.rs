//! The packages that are gic's own code, and the macros that tell versions.

use crate::{PackageName, Version};

/// With the versions of GHC 9.6.6. One that gic has no modules of yet is here too: only an import
/// from it fails, and not every package that names it.
const BUNDLED: [(&str, &[u32]); 21] = [
    ("array", &[0, 5, 6, 0]),
    ("base", &[4, 18, 2, 1]),
    ("bytestring", &[0, 11, 5, 3]),
    ("containers", &[0, 6, 7]),
    ("deepseq", &[1, 4, 8, 1]),
    ("directory", &[1, 3, 8, 5]),
    ("filepath", &[1, 4, 300, 1]),
    ("ghc-bignum", &[1, 3]),
    ("ghc-boot-th", &[9, 6, 6]),
    ("ghc-prim", &[0, 10, 0]),
    ("integer-gmp", &[1, 1]),
    ("mtl", &[2, 3, 1]),
    ("parallel", &[3, 2, 2, 0]),
    ("pretty", &[1, 1, 3, 6]),
    ("process", &[1, 6, 19, 0]),
    ("rts", &[1, 0, 2]),
    ("stm", &[2, 5, 1, 0]),
    ("template-haskell", &[2, 20, 0, 0]),
    ("text", &[2, 0, 2]),
    ("time", &[1, 12, 2]),
    ("transformers", &[0, 6, 1, 0]),
];

pub fn bundled_version(name: &PackageName) -> Option<Version> {
    BUNDLED.iter().find(|(bundled, _)| *bundled == name.as_str()).map(|(_, numbers)| Version::new(numbers))
}

pub fn bundled_names() -> impl Iterator<Item = PackageName> {
    BUNDLED.iter().filter_map(|(name, _)| PackageName::new(name))
}

/// `VERSION_base`, `MIN_VERSION_base` and the like, each as what follows `#define`.
pub fn bundled_macros() -> Vec<String> {
    let macros = |(name, numbers): &(&str, &[u32])| version_macros("VERSION", name, &Version::new(numbers));
    BUNDLED.iter().flat_map(macros).collect()
}

/// `kind` is `VERSION` or `TOOL_VERSION`.
pub fn version_macros(kind: &str, name: &str, version: &Version) -> [String; 2] {
    let (name, [x, y, z]) = (name.replace('-', "_"), [0, 1, 2].map(|position| version.number(position)));
    [
        format!("{kind}_{name} \"{version}\""),
        format!("MIN_{kind}_{name}(a,b,c) ((a)<{x}||(a)=={x}&&((b)<{y}||(b)=={y}&&(c)<={z}))"),
    ]
}
