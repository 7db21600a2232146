//! Decides which strict fields are unpacked into their constructor. The choice follows from the
//! declarations alone, so that modules agree on it whatever their optimization level.
//!
//! `data V = V !Int !Double a` holds an unboxed `Int`, an unboxed `Double` and a lazy value.

use crate::{Con, Rep};
use gic_base::{EncodedMap, ModuleId, Name, Symbol, Table, known};
use gic_core::{DataKind, DataType, Type, builtin_data_type};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A strict field of several numbers is unpacked if it has at most this many.
const MOST_UNPACKED: usize = 4;

/// A module's data declarations, as its importers need them.
#[derive(Clone, Serialize, Deserialize)]
pub struct DataTypes {
    types: EncodedMap<DataType>,
    /// The type of each constructor.
    owners: EncodedMap<Symbol>,
}

impl DataTypes {
    pub fn new(types: &[DataType]) -> DataTypes {
        let owners = types
            .iter()
            .flat_map(|ty| ty.constructors.iter().map(|con| (con.name.text.as_str(), &ty.name.text)));
        DataTypes {
            types: EncodedMap::new(types.iter().map(|ty| (ty.name.text.as_str(), ty))),
            owners: EncodedMap::new(owners),
        }
    }
}

/// How one of a constructor's declared fields is held.
#[derive(Clone, Copy)]
pub(crate) enum FieldLayout {
    Lazy,
    Strict,
    /// As the fields of this constructor.
    Unpacked(Con),
}

pub(crate) struct Layout {
    pub con: Con,
    pub fields: Vec<FieldLayout>,
    /// Whether matching it brings type equations into scope.
    pub refines: bool,
}

pub(crate) struct Layouts<'a> {
    modules: &'a dyn Fn(ModuleId) -> Option<&'a DataTypes>,
    types: Table<Name, Option<Rc<DataType>>>,
    constructors: Table<Name, Rc<Layout>>,
}

impl<'a> Layouts<'a> {
    pub fn new(modules: &'a dyn Fn(ModuleId) -> Option<&'a DataTypes>) -> Layouts<'a> {
        Layouts { modules, types: Table::default(), constructors: Table::default() }
    }

    fn data_type(&mut self, name: Name) -> Option<Rc<DataType>> {
        let load = || {
            builtin_data_type(name).cloned().or_else(|| (self.modules)(name.module)?.types.get(&name.text))
        };
        self.types.entry(name).or_insert_with(|| load().map(Rc::new)).clone()
    }

    pub fn is_dictionary(&mut self, ty: &Type) -> bool {
        let Type::Con(name) = ty.split_forall().1.head() else { return false };
        *name != known::arrow() && self.data_type(*name).is_some_and(|ty| ty.kind == DataKind::Dictionary)
    }

    /// Whether a type takes the same number of arguments, whatever its variables stand for.
    pub fn has_fixed_arity(&mut self, ty: &Type) -> bool {
        const DEEPEST_NEWTYPE: usize = 10;
        let mut ty = ty.clone();
        for _ in 0..DEEPEST_NEWTYPE {
            let Some((name, arguments)) = ty.split_forall().1.split_functions().1.split_constructor() else {
                return false;
            };
            let Some(data) = self.data_type(name).filter(|data| data.kind == DataKind::Newtype) else {
                return true;
            };
            ty = represented(&data, arguments);
        }
        false
    }

    pub fn of(&mut self, constructor: Name) -> Option<Rc<Layout>> {
        if !self.constructors.contains_key(&constructor) {
            let owner = match constructor {
                name if name == known::cons() => known::list(),
                name if builtin_data_type(name).is_some() => name,
                name => Name { text: (self.modules)(name.module)?.owners.get(&name.text)?, ..name },
            };
            let ty = self.data_type(owner)?;
            let layouts: Vec<Vec<FieldLayout>> = (ty.constructors.iter())
                .map(|con| {
                    con.fields.iter().map(|field| self.field_layout(field, &mut vec![owner])).collect()
                })
                .collect();
            let family: Vec<_> = ty
                .constructors
                .iter()
                .zip(&layouts)
                .map(|(con, layouts)| (con.name, reps(layouts)))
                .collect();
            for ((con, fields), declared) in
                Con::family(&family).into_iter().zip(layouts).zip(&ty.constructors)
            {
                self.constructors.insert(
                    con.name,
                    Rc::new(Layout { con, fields, refines: !declared.equations.is_empty() }),
                );
            }
        }
        self.constructors.get(&constructor).cloned()
    }

    fn field_layout(&mut self, field: &gic_core::Field, enclosing: &mut Vec<Name>) -> FieldLayout {
        match field.strict {
            false => FieldLayout::Lazy,
            true => self.numbers(&field.ty, enclosing).map_or(FieldLayout::Strict, FieldLayout::Unpacked),
        }
    }

    /// The constructor of a type that is a number, or a small product of strict numbers.
    fn numbers(&mut self, ty: &Type, enclosing: &mut Vec<Name>) -> Option<Con> {
        let (name, arguments) = ty.split_constructor()?;
        let boxes = [
            (known::int(), Con::int()),
            (known::char(), Con::char()),
            (known::float(), Con::float()),
            (known::double(), Con::double()),
        ];
        if let Some(&(_, con)) = boxes.iter().find(|entry| entry.0 == name) {
            return Some(con);
        }
        let data = self.data_type(name).filter(|_| !enclosing.contains(&name))?;
        let [only] = &data.constructors[..] else { return None };
        enclosing.push(name);
        let con = if data.kind == DataKind::Newtype {
            self.numbers(&represented(&data, arguments), enclosing)
        } else if only.fields.len() <= MOST_UNPACKED {
            let fields = reps(
                &only.fields.iter().map(|field| self.field_layout(field, enclosing)).collect::<Vec<_>>(),
            );
            let small =
                (1..=MOST_UNPACKED).contains(&fields.len()) && !fields.iter().any(|rep| rep.is_pointer());
            small.then(|| Con::product(only.name, fields))
        } else {
            None
        };
        enclosing.pop();
        con
    }
}

/// The type that a newtype stands for.
fn represented(newtype: &DataType, arguments: Vec<&Type>) -> Type {
    let actual: Vec<_> = newtype.parameters.iter().copied().zip(arguments.into_iter().cloned()).collect();
    newtype.constructors[0].fields[0].ty.substitute(&actual)
}

fn reps(layouts: &[FieldLayout]) -> Vec<Rep> {
    let reps = |layout: &FieldLayout| match layout {
        FieldLayout::Lazy => vec![Rep::Lazy],
        FieldLayout::Strict => vec![Rep::Value],
        FieldLayout::Unpacked(con) => con.fields.clone(),
    };
    layouts.iter().flat_map(reps).collect()
}
