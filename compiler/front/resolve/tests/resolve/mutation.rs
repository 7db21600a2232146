//! Damaged programs get errors, never a panic. `GIC_MUTATIONS` sets the number of programs, and
//! `GIC_SEED` chooses others.

use crate::{library, resolve_in};

macro_rules! programs {
    ($($path:literal),*) => {
        [$(($path, include_str!(concat!("../../../../../tests/programs/syntax/", $path)))),*]
    };
}

const PROGRAMS: [(&str, &str); 8] = programs![
    "extensions.hs",
    "layout-and-operators.hs",
    "literate-latex.lhs",
    "modules/Main.hs",
    "modules/Shapes/Core.hs",
    "preprocessor/Main.hs",
    "preprocessor/include/shapes.h",
    "strict.hs"
];

const FRAGMENTS: &str = "( ) [ ] { } , ; ` ' \" \\ \n \n\t \r {- -} {-# #-} -- .. :: = | <- -> => @ ~ ! . - * _ : () \
    (,) M. M.x é ∀ “ 0x 1e 1. \\& \\^ let in where do of case if then else data newtype type class instance \
    deriving via default foreign import module qualified as hiding forall infixl {..} {x} {-#INLINE#-} \
    \n#if \n#else \n#endif \n#define \n#include /* */ \\\n defined \n\\begin{code}\n \n>";

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

fn mutate(bytes: &mut Vec<u8>, fragments: &[&str], random: &mut Random) {
    let mut at = random.below(bytes.len() + 1);
    if random.below(2) == 0 {
        at += bytes[at..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
    }
    let end = bytes.len().min(at + random.below(12));
    let fragment = fragments[random.below(fragments.len())];
    let (replaced, replacement) = match random.below(16) {
        0 => (at..bytes.len(), Vec::new()),
        1 => (at..at, vec![random.below(256) as u8]),
        2..5 => (at..end, Vec::new()),
        5..8 => (at..end, fragment.into()),
        8..12 => (at..at, format!(" {fragment}").into()),
        _ => {
            let other = PROGRAMS[random.below(PROGRAMS.len())].1.as_bytes();
            (at..at, other.iter().copied().skip(random.below(other.len())).take(random.below(60)).collect())
        }
    };
    bytes.splice(replaced, replacement);
}

#[test]
fn damaged_programs_get_errors() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let mut random = Random(setting("GIC_SEED", 0));
    let fragments: Vec<_> = FRAGMENTS.split(' ').collect();
    for _ in 0..setting("GIC_MUTATIONS", 3_000) {
        let (name, text) = PROGRAMS[random.below(PROGRAMS.len())];
        let mut bytes = text.replace("#include", "#pragma").into_bytes();
        if name.ends_with(".h") {
            bytes.splice(0..0, *b"{-# LANGUAGE CPP #-}\n");
        }
        for _ in 0..=random.below(3) {
            mutate(&mut bytes, &fragments, &mut random);
        }
        let outcome = std::panic::catch_unwind(|| resolve_in(library(), name, &bytes).err());
        assert!(
            outcome.is_ok_and(|errors| errors.is_none_or(|errors| !errors.is_empty())),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}
