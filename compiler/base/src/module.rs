//! The identities of modules. Two packages may each have a module of one name.

use crate::{Symbol, Table};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, PoisonError, RwLock};
use std::{fmt, ptr};

/// A component of a Cabal package: a library, an executable or a test suite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct UnitId {
    pub package: Symbol,
    /// Such as `lib:internal` or `exe:alex`. Nothing for the package's main library.
    pub component: Option<Symbol>,
}

impl fmt::Display for UnitId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.component {
            Some(component) => write!(f, "{}:{component}", self.package),
            None => write!(f, "{}", self.package),
        }
    }
}

struct Record {
    unit: Option<UnitId>,
    name: Symbol,
    symbol: Symbol,
}

/// A module and its unit, interned. It orders and serializes by content, and shows as its symbol.
#[derive(Clone, Copy)]
pub struct ModuleId(&'static Record);

type Key<'a> = (Option<UnitId>, &'a str);

static INTERNED: LazyLock<RwLock<Table<Key, ModuleId>>> = LazyLock::new(RwLock::default);

impl ModuleId {
    pub fn new(unit: Option<UnitId>, name: &str) -> ModuleId {
        let found = {
            let interned: &Table<Key, ModuleId> = &INTERNED.read().unwrap_or_else(PoisonError::into_inner);
            interned.get(&(unit, name)).copied()
        };
        found.unwrap_or_else(|| {
            let name = Symbol::from(name);
            let symbol = unit.map_or(name, |unit| format!("{unit}:{name}").into());
            let mut interned = INTERNED.write().unwrap_or_else(PoisonError::into_inner);
            let record = || ModuleId(Box::leak(Box::new(Record { unit, name, symbol })));
            *interned.entry((unit, name.as_str())).or_insert_with(record)
        })
    }

    /// Nothing for the bundled library, for files outside any package, and for generated code.
    pub fn unit(self) -> Option<UnitId> {
        self.0.unit
    }

    /// Without its unit, as in `Data.List.Split`.
    pub fn name(self) -> Symbol {
        self.0.name
    }

    /// What objects and listings call it, which no other module shares: `split:Data.List.Split`.
    pub fn symbol(self) -> &'static str {
        self.0.symbol.as_str()
    }
}

/// A module of no unit.
impl From<&str> for ModuleId {
    fn from(name: &str) -> ModuleId {
        ModuleId::new(None, name)
    }
}

impl Default for ModuleId {
    fn default() -> ModuleId {
        "".into()
    }
}

impl PartialEq for ModuleId {
    fn eq(&self, other: &ModuleId) -> bool {
        ptr::eq(self.0, other.0)
    }
}

impl Eq for ModuleId {}

/// Whether it is the module of this name that has no unit.
impl PartialEq<&str> for ModuleId {
    fn eq(&self, name: &&str) -> bool {
        self.symbol() == *name
    }
}

impl Hash for ModuleId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.symbol.hash(state);
    }
}

impl Ord for ModuleId {
    fn cmp(&self, other: &ModuleId) -> Ordering {
        if self == other { Ordering::Equal } else { self.symbol().cmp(other.symbol()) }
    }
}

impl PartialOrd for ModuleId {
    fn partial_cmp(&self, other: &ModuleId) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for ModuleId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.symbol())
    }
}

impl fmt::Debug for ModuleId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for ModuleId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.unit(), self.name()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for ModuleId {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<ModuleId, D::Error> {
        let (unit, name) = Key::deserialize(deserializer)?;
        Ok(ModuleId::new(unit, name))
    }
}
