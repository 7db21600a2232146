//! Collects the definitions that a program needs from all of its modules.

use gic_base::{Map, ModuleId, Name, Set, known};
use gic_core::{DataType, Definition, ENTRY, Expr, Module};

/// The functions that literals are made of once types are erased. They are first-order.
pub(crate) fn literal_functions() -> [Name; 3] {
    [known::unpack_string(), known::unpack_append(), known::big_literal()]
}

/// What is needed even if no Core names it: the optimizer brings in the last two.
pub(crate) fn roots(main: ModuleId) -> Set<Name> {
    let entry = Name::new(main, ENTRY);
    [entry].into_iter().chain(literal_functions()).chain([known::foldr(), known::build()]).collect()
}

pub(crate) fn globals(expr: &mut Expr, found: &mut Set<Name>) {
    expr.walk(&mut |expr| {
        if let Expr::Global(name) = expr {
            found.insert(*name);
        }
    });
}

/// `load` gives a definition and its position in its module. The main module's come first.
pub fn gather(
    main: ModuleId,
    data_types: Vec<DataType>,
    load: &dyn Fn(Name) -> Option<(u32, Definition)>,
) -> Module {
    let (mut needed, mut next, mut found) = (roots(main), 0, Map::default());
    while let Some(&name) = needed.get_index(next) {
        next += 1;
        if let Some((position, mut definition)) = load(name) {
            globals(&mut definition.body, &mut needed);
            needed.extend(definition.fusion);
            found.insert((name.module != main, name.module, position), definition);
        }
    }
    found.sort_unstable_keys();
    Module { name: main, data_types, definitions: found.into_values().collect() }
}
