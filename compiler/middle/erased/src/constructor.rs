//! Data constructors, with all that later stages need to know about them.

use crate::Rep;
use gic_base::{Name, Table, known};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::sync::{LazyLock, Mutex, PoisonError};

/// How a constructor's values are held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Storage {
    /// It has no fields, and is its own position.
    Nullary,
    /// One unboxed `Int`: an immediate if that fits, and otherwise an object. Only for a type's
    /// sole constructor, and for the first of `Integer`.
    Small,
    /// Like `Small`, but it always fits.
    Tiny,
    Object,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ConInfo {
    pub name: Name,
    /// Its position in its type's declaration.
    pub tag: u32,
    /// The fields after unpacking.
    pub fields: Vec<Rep>,
    pub storage: Storage,
    /// How many of its type's constructors have no fields, and how many have some.
    pub nullary_siblings: u32,
    pub other_siblings: u32,
    /// Whether its type's first constructor is `Small` or `Tiny`.
    pub small_sibling: bool,
}

/// An interned [`ConInfo`].
#[derive(Clone, Copy)]
pub struct Con(&'static ConInfo);

static INTERNED: LazyLock<Mutex<Table<&'static ConInfo, ()>>> = LazyLock::new(Mutex::default);

impl Con {
    pub fn new(info: ConInfo) -> Con {
        let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((&known, ())) = interned.get_key_value(&info) {
            return Con(known);
        }
        let info = Box::leak(Box::new(info));
        interned.insert(info, ());
        Con(info)
    }

    /// The only constructor of its type.
    pub fn product(name: Name, fields: Vec<Rep>) -> Con {
        Con::family(&[(name, fields)])[0]
    }

    /// The constructors of one type.
    pub fn family(constructors: &[(Name, Vec<Rep>)]) -> Vec<Con> {
        let nullary = constructors.iter().filter(|(_, fields)| fields.is_empty()).count();
        let small_sibling = constructors.first().is_some_and(|(name, fields)| {
            *fields == [Rep::Int] && (constructors.len() == 1 || *name == known::small_integer())
        });
        let con = |(tag, (name, fields)): (usize, &(Name, Vec<Rep>))| {
            let storage = match fields.len() {
                0 => Storage::Nullary,
                _ if tag == 0 && small_sibling => Storage::Small,
                _ => Storage::Object,
            };
            Con::new(ConInfo {
                name: *name,
                tag: tag as u32,
                fields: fields.clone(),
                storage,
                nullary_siblings: nullary as u32,
                other_siblings: (constructors.len() - nullary) as u32,
                small_sibling,
            })
        };
        constructors.iter().enumerate().map(con).collect()
    }

    pub fn family_size(self) -> usize {
        (self.nullary_siblings + self.other_siblings) as usize
    }

    pub fn is_product(self) -> bool {
        self.family_size() == 1
    }

    /// Whether it holds one unboxed number, so that rebuilding it is cheap.
    pub fn is_box(self) -> bool {
        matches!(self.fields[..], [field] if field.is_number())
    }

    pub fn int() -> Con {
        BUILT_IN.int
    }

    pub fn char() -> Con {
        BUILT_IN.char
    }

    pub fn float() -> Con {
        BUILT_IN.float
    }

    pub fn double() -> Con {
        BUILT_IN.double
    }

    pub fn unit() -> Con {
        BUILT_IN.unit
    }

    pub fn nil() -> Con {
        BUILT_IN.list[0]
    }

    pub fn cons() -> Con {
        BUILT_IN.list[1]
    }
}

struct BuiltIn {
    int: Con,
    char: Con,
    float: Con,
    double: Con,
    unit: Con,
    list: Vec<Con>,
}

static BUILT_IN: LazyLock<BuiltIn> = LazyLock::new(|| {
    let boxing = |text, rep| Con::product(Name::new(known::int().module, text), vec![rep]);
    BuiltIn {
        int: boxing("I#", Rep::Int),
        char: Con::new(ConInfo { storage: Storage::Tiny, ..boxing("C#", Rep::Int).0.clone() }),
        float: boxing("F#", Rep::Float),
        double: boxing("D#", Rep::Double),
        unit: Con::product(known::tuple(0), Vec::new()),
        list: Con::family(&[(known::list(), Vec::new()), (known::cons(), vec![Rep::Lazy; 2])]),
    }
});

impl std::ops::Deref for Con {
    type Target = ConInfo;

    fn deref(&self) -> &ConInfo {
        self.0
    }
}

impl PartialEq for Con {
    fn eq(&self, other: &Con) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Con {}

impl std::hash::Hash for Con {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl std::fmt::Debug for Con {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.name.text)
    }
}

/// The commonest constructors are stored as one byte, and any other in full after it.
fn common() -> [Con; 6] {
    [Con::int(), Con::char(), Con::double(), Con::unit(), Con::nil(), Con::cons()]
}

#[derive(Serialize, Deserialize)]
enum Stored<Info> {
    Common(u8),
    Other(Info),
}

impl Serialize for Con {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match common().iter().position(|con| con == self) {
            Some(at) => Stored::Common(at as u8),
            None => Stored::Other(self.0),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Con {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Con, D::Error> {
        match Stored::deserialize(deserializer)? {
            Stored::Common(at) => common()
                .get(at as usize)
                .copied()
                .ok_or_else(|| serde::de::Error::custom("no such constructor")),
            Stored::Other(info) => Ok(Con::new(info)),
        }
    }
}
