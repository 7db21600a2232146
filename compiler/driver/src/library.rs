//! The Haskell library's sources, and what to say about a module that it lacks.

use crate::{File, Hash, source_paths};
use gic_base::{Diagnostic, Span};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// Each module's package, name and source.
const EMBEDDED: &[(&str, &str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The modules of well-known packages, by the start of their names, with what to use instead.
const ABSENT: &[(&str, &str, Option<&str>)] = &[
    ("Control.Concurrent.Async", "async", None),
    ("Control.Concurrent.STM", "stm", None),
    ("Control.Concurrent", "base", Some("`Data.IORef` holds mutable state; programs have one thread")),
    ("Control.Lens", "lens", None),
    ("Control.Monad.STM", "stm", None),
    ("Data.Aeson", "aeson", None),
    ("Data.Attoparsec", "attoparsec", Some("`Text.ParserCombinators.ReadP` has parser combinators")),
    ("Data.Binary", "binary", None),
    ("Data.ByteString", "bytestring", Some("use `String`, or a `UArray Int Word8`")),
    ("Data.Data", "base", None),
    ("Data.HashMap", "unordered-containers", Some("use `Data.Map` or `Data.IntMap`")),
    ("Data.HashSet", "unordered-containers", Some("use `Data.Set` or `Data.IntSet`")),
    ("Data.Hashable", "hashable", None),
    ("Data.List.Split", "split", None),
    ("Data.Text", "text", Some("use `String`")),
    ("Data.Time", "time", Some("`System.CPUTime` measures time")),
    ("Data.Vector", "vector", Some("use `Data.Array`, `Data.Array.Unboxed` or `Data.Array.ST`")),
    ("Foreign", "base", Some("gic calls C on numbers only, whose types are in `Foreign.C.Types`")),
    ("GHC", "base", None),
    ("Language.Haskell.TH", "template-haskell", None),
    ("Network", "network", None),
    ("System.Directory", "directory", None),
    ("System.FilePath", "filepath", None),
    ("System.Posix", "unix", None),
    ("System.Process", "process", None),
    ("System.Random", "random", None),
    ("Test.HUnit", "HUnit", None),
    ("Test.Hspec", "hspec", None),
    ("Test.QuickCheck", "QuickCheck", None),
    ("Text.Megaparsec", "megaparsec", Some("`Text.ParserCombinators.ReadP` has parser combinators")),
    ("Text.Parsec", "parsec", Some("`Text.ParserCombinators.ReadP` has parser combinators")),
    (
        "Text.ParserCombinators.Parsec",
        "parsec",
        Some("`Text.ParserCombinators.ReadP` has parser combinators"),
    ),
    ("Text.PrettyPrint", "pretty", None),
    ("Text.Regex", "regex-base", None),
];

pub struct Library {
    /// By the module's name.
    sources: BTreeMap<String, LibrarySource>,
}

pub struct LibrarySource {
    /// Such as `containers`.
    pub package: Cow<'static, str>,
    pub bytes: Cow<'static, [u8]>,
}

impl Library {
    pub fn embedded() -> Library {
        Library::new(EMBEDDED.iter().map(|&(package, name, bytes)| {
            (name.to_owned(), LibrarySource { package: package.into(), bytes: bytes.into() })
        }))
    }

    /// From each module's name and source. `Gic.Prim` is generated.
    pub fn new(modules: impl IntoIterator<Item = (String, LibrarySource)>) -> Library {
        let mut sources: BTreeMap<_, _> = modules.into_iter().collect();
        let bytes = gic_core::primitive::module_source().into_bytes().into();
        sources.insert("Gic.Prim".into(), LibrarySource { package: "base".into(), bytes });
        Library { sources }
    }

    pub(crate) fn source(&self, module: &str) -> Option<&[u8]> {
        self.sources.get(module).map(|source| &*source.bytes)
    }

    pub(crate) fn file(&self, module: &str) -> Option<File> {
        let bytes = self.source(module)?.to_vec();
        Some(File { path: format!("<library>/{}", source_paths(module)[0]), bytes })
    }

    /// The bundled package that has a module.
    pub fn package(&self, module: &str) -> Option<&str> {
        self.sources.get(module).map(|source| &*source.package)
    }

    pub(crate) fn hash(&self) -> Hash {
        Hash::of(
            &self
                .sources
                .iter()
                .map(|(name, source)| (name, Hash::of_bytes(&source.bytes)))
                .collect::<Vec<_>>(),
        )
    }

    /// The modules that users may import, in order.
    pub fn public_modules(&self) -> impl Iterator<Item = &str> {
        self.sources.keys().map(String::as_str).filter(|module| !is_internal(module))
    }

    /// The error for an import that nothing provides. `neighbours` are the user's modules.
    pub(crate) fn missing(&self, module: &str, span: Span, neighbours: &[String]) -> Diagnostic {
        if is_internal(module) && self.source(module).is_some() {
            return Diagnostic::error("internal-module", span, format!("`{module}` is internal to gic"))
                .label("programs cannot import this module");
        }
        let known = self.public_modules().chain(neighbours.iter().map(String::as_str));
        if let Some(&(_, package, advice)) = ABSENT.iter().find(|(start, ..)| is_under(module, start)) {
            let error =
                Diagnostic::error("unsupported-module", span, format!("gic does not have `{module}`"))
                    .label(format!("this module of the package `{package}` is not in gic's library"));
            return advice.into_iter().fold(error, Diagnostic::hint);
        }
        let error = Diagnostic::error("missing-module", span, format!("cannot find the module `{module}`"));
        match nearest(module, known) {
            Some(other) => error.hint(format!("did you mean `{other}`?")),
            None => error,
        }
    }
}

pub(crate) fn is_internal(module: &str) -> bool {
    module.starts_with("Gic.")
}

fn is_under(module: &str, start: &str) -> bool {
    module.strip_prefix(start).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// A slip of the keys, or a Haskell 98 name such as `List` for `Data.List`.
fn nearest<'a>(module: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let last = module.rsplit('.').next().unwrap_or(module);
    let allowed = (last.chars().count() / 3).clamp(1, 3);
    let distance = |other: &str| {
        let slips = strsim::osa_distance(&module.to_lowercase(), &other.to_lowercase());
        if slips <= allowed {
            Some(slips)
        } else {
            (other.rsplit('.').next() == Some(last)).then_some(allowed + other.len())
        }
    };
    let others = known.filter(|&other| other != module);
    others.filter_map(|other| Some((distance(other)?, other))).min().map(|(_, other)| other)
}
