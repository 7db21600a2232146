//! Prints the main module's part of a whole program: its own declarations, and the generated ones
//! that these use. Of the closures and the instances, it shows only those that they make.

use crate::encoding::generated;
use crate::{ARROW, CLOSURE, GENERATED, INSTANCE};
use gic_base::{Name, Set};
use gic_core::{DataType, Definition, Expr, Module, Pattern};

pub fn excerpt(program: &Module) -> String {
    // The constructors that the shown definitions make, and the definitions that they call.
    let (mut made, mut called) = (Set::default(), Set::default());
    let definitions = loop {
        let before = (made.len(), called.len());
        let mut definitions: Vec<Definition> =
            program.definitions.iter().filter_map(|it| shown(it, program, &made, &called)).collect();
        for definition in &mut definitions {
            definition.body.walk(&mut |expr| match expr {
                Expr::Constructor(name) => _ = made.insert(*name),
                Expr::Global(name) => _ = called.insert(*name),
                _ => {}
            });
        }
        if before == (made.len(), called.len()) {
            break definitions;
        }
    };
    let (mut data_types, mut notes) = (Vec::new(), String::new());
    for data in &program.data_types {
        let closures = data.name.module == GENERATED && data.name.text.starts_with(ARROW);
        let guarded = data.constructors.iter().any(|it| !it.equations.is_empty());
        let mut used = data.constructors.clone();
        used.retain(|constructor| made.contains(&constructor.name));
        if data.name.module == program.name || data.name.module == GENERATED && !closures && !used.is_empty()
        {
            data_types.push(data.clone());
        } else if (closures || guarded) && !used.is_empty() {
            if used.len() < data.constructors.len() {
                notes += &format!("\n-- {} has more constructors, which other modules make.", data.name.text);
            }
            data_types.push(DataType { constructors: used, ..data.clone() });
        }
    }
    notes.extend((!notes.is_empty()).then_some('\n'));
    Module { name: program.name, data_types, definitions }.to_string() + &notes
}

/// As much of a definition as is shown.
fn shown(
    definition: &Definition,
    program: &Module,
    made: &Set<Name>,
    called: &Set<Name>,
) -> Option<Definition> {
    let is_called = called.contains(&definition.name);
    let dispatches_on = |name| {
        matches!(&definition.body, Expr::Lambda(_, body)
            if matches!(&**body, Expr::Case(case) if case.scrutinee.as_variable() == Some(generated(name))))
    };
    if definition.name.module == program.name {
        return Some(definition.clone());
    }
    // A closure may be made here and applied only in the library.
    if !(dispatches_on(CLOSURE) || dispatches_on(INSTANCE) && is_called) {
        return (definition.name.module == GENERATED && is_called).then(|| definition.clone());
    }
    let mut definition = definition.clone();
    let Expr::Lambda(_, body) = &mut definition.body else { return None };
    let Expr::Case(case) = &mut **body else { return None };
    case.branches
        .retain(|it| matches!(it.pattern, Pattern::Constructor { name, .. } if made.contains(&name)));
    (!case.branches.is_empty()).then_some(definition)
}
