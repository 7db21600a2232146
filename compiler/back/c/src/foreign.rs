//! The functions between generated code and the user's C. A C function is declared under a name of
//! gic's own, with the real one as its symbol, so that it clashes with no keyword and no built-in.

use crate::function::prototype;
use crate::function_name;
use gic_base::Name;
use gic_core::foreign::{Declaration, Role, Scalar};
use gic_erased::{DISPATCHER, list};
use gic_machine::Type;
use gic_machine::link::{export_body, import_adapter, scalar_type};

fn c_type(scalar: Scalar) -> String {
    match (scalar, scalar.integer()) {
        (_, Some((signed, bits))) => format!("{}int{bits}_t", if signed { "" } else { "u" }),
        (Scalar::Float, _) => "float".to_owned(),
        (Scalar::Double, _) => "double".to_owned(),
        _ => "void".to_owned(),
    }
}

pub(crate) fn adapter(number: usize, declaration: &Declaration) -> String {
    let Declaration { parameters, result, entity, role, .. } = declaration;
    let typed = list(parameters.iter().enumerate().map(|(at, &scalar)| format!("{} v{at}", c_type(scalar))));
    let outer =
        format!("{} gic_c_{number}({})", c_type(*result), if typed.is_empty() { "void" } else { &typed });
    let arguments = list((0..parameters.len()).map(|at| format!("v{at}")));
    let (head, callee, gives_nothing) = if *role == Role::Import {
        let types: Vec<Type> = parameters.iter().copied().map(scalar_type).collect();
        (
            prototype(import_adapter(number), &types, &[scalar_type(*result)]),
            format!("gic_c_{number}"),
            " return 0;",
        )
    } else {
        (outer.clone(), function_name(Name::new(DISPATCHER, export_body(number))), "")
    };
    let call = format!("{callee}({arguments});");
    let body = if *result == Scalar::Unit { call + gives_nothing } else { format!("return {call}") };
    format!("\n{outer} SYMBOL(\"{entity}\");\n{head} {{ {body} }}\n")
}
