//! Lists and tuples, which no module declares, and the look-up of data types.

use crate::{Constructor, DataKind, DataType, Field, Type, TypeVar};
use gic_base::{Name, Symbol, known};
use std::collections::BTreeMap;
use std::sync::{LazyLock, Mutex, PoisonError};

/// The data types that a module can see: its own, and those of all that it imports, however indirectly.
pub trait DataTypes {
    /// A declared type or class. It need not know lists and tuples.
    fn declared(&self, name: Name) -> Option<&DataType>;

    /// Any data type, built in or declared.
    fn data_type(&self, name: Name) -> Option<&DataType> {
        builtin_data_type(name).or_else(|| self.declared(name))
    }
}

impl DataTypes for Vec<DataType> {
    fn declared(&self, name: Name) -> Option<&DataType> {
        self.iter().find(|data| data.name == name)
    }
}

/// The list or tuple type of this name, or the one with a constructor of this name.
/// The list's constructors are `[]` and then `:`.
pub fn builtin_data_type(name: Name) -> Option<&'static DataType> {
    static LIST: LazyLock<DataType> = LazyLock::new(list);
    static TUPLES: Mutex<BTreeMap<usize, &DataType>> = Mutex::new(BTreeMap::new());
    if name == known::list() || name == known::cons() {
        return Some(&LIST);
    }
    let size = known::tuple_size(name)?;
    let mut tuples = TUPLES.lock().unwrap_or_else(PoisonError::into_inner);
    Some(tuples.entry(size).or_insert_with(|| Box::leak(Box::new(tuple(size)))))
}

fn list() -> DataType {
    let element = parameter(0);
    let cons = constructor(known::cons(), [Type::Var(element), Type::list(Type::Var(element))]);
    let constructors = vec![constructor(known::list(), []), cons];
    DataType { name: known::list(), kind: DataKind::Data, parameters: vec![element], constructors }
}

fn tuple(size: usize) -> DataType {
    let name = known::tuple(size);
    let parameters: Vec<TypeVar> = (0..size).map(parameter).collect();
    let constructors = vec![constructor(name, parameters.iter().copied().map(Type::Var))];
    DataType { name, kind: DataKind::Data, parameters, constructors }
}

fn parameter(index: usize) -> TypeVar {
    let letter = char::from(b'a' + (index % 26) as u8);
    let text = if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) };
    TypeVar { name: Symbol::from(&text), id: 0 }
}

fn constructor(name: Name, fields: impl IntoIterator<Item = Type>) -> Constructor {
    let fields = fields.into_iter().map(|ty| Field { ty, strict: false }).collect();
    Constructor { name, existentials: Vec::new(), equations: Vec::new(), fields }
}
