//! The names of packages and of their components.

use crate::syntax::{Parsed, Scanner};
use crate::{Error, Version};
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

/// Words of letters and digits with hyphens between them, so it is safe in a path. Case matters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackageName(Arc<str>);

pub(crate) fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '-'
}

impl PackageName {
    pub(crate) fn new(text: &str) -> Option<PackageName> {
        let is_word =
            |word: &str| word.chars().all(char::is_alphanumeric) && !word.chars().all(char::is_numeric);
        text.split('-').all(is_word).then(|| PackageName(text.into()))
    }

    pub(crate) fn scan(scanner: &mut Scanner) -> Parsed<PackageName> {
        scanner.word("a package's name", is_name_character, PackageName::new)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// As it is in `Paths_my_package` and `MIN_VERSION_my_package`.
    pub(crate) fn identifier(&self) -> String {
        self.0.replace('-', "_")
    }
}

impl FromStr for PackageName {
    type Err = Error;

    fn from_str(text: &str) -> Result<PackageName, Error> {
        PackageName::new(text).ok_or_else(|| {
            Error::new("package-name", format!("`{text}` is not a package's name"))
                .note("a name is words of letters and digits, each with a letter, and hyphens between them")
        })
    }
}

impl fmt::Display for PackageName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// Written as `split-0.2.5`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackageId {
    pub name: PackageName,
    pub version: Version,
}

impl FromStr for PackageId {
    type Err = Error;

    fn from_str(text: &str) -> Result<PackageId, Error> {
        let parts = text.rsplit_once('-');
        parts
            .and_then(|(name, version)| {
                Some(PackageId { name: name.parse().ok()?, version: version.parse().ok()? })
            })
            .ok_or_else(|| {
                Error::new("package-name", format!("`{text}` is not a package's name and version"))
            })
    }
}

impl fmt::Display for PackageId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}-{}", self.name, self.version)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ComponentKind {
    Library,
    ForeignLibrary,
    Executable,
    Test,
    Benchmark,
}

impl ComponentKind {
    /// As it is in a target such as `exe:hello`.
    pub fn abbreviation(self) -> &'static str {
        match self {
            ComponentKind::Library => "lib",
            ComponentKind::ForeignLibrary => "flib",
            ComponentKind::Executable => "exe",
            ComponentKind::Test => "test",
            ComponentKind::Benchmark => "bench",
        }
    }
}

/// Written as `exe:hello`. A package's main library has the package's name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ComponentName {
    pub kind: ComponentKind,
    pub name: String,
}

impl fmt::Display for ComponentName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.kind.abbreviation(), self.name)
    }
}
