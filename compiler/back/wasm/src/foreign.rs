//! The module `foreign`, which gives C's functions their own types: it imports them from `env`, and
//! exports the program's.

use crate::function::value_type;
use gic_base::Set;
use gic_core::foreign::{Declaration, Role, Scalar};
use gic_machine::link::{export_body, import_adapter, scalar_type};
use wasm_encoder::{
    CodeSection, EntityType, ExportKind, ExportSection, Function, FunctionSection, ImportSection,
    InstructionSink, Module, TypeSection, ValType,
};

fn c_type(scalar: Scalar) -> Option<ValType> {
    match (scalar, scalar.integer()) {
        (_, Some((_, 64))) => Some(ValType::I64),
        (_, Some(_)) => Some(ValType::I32),
        (Scalar::Float, _) => Some(ValType::F32),
        (Scalar::Double, _) => Some(ValType::F64),
        _ => None,
    }
}

fn to_c(code: &mut InstructionSink, scalar: Scalar) {
    match c_type(scalar) {
        Some(ValType::I32) => code.i32_wrap_i64(),
        Some(ValType::F32) => code.f32_demote_f64(),
        Some(_) => code,
        None => code.drop(),
    };
}

fn from_c(code: &mut InstructionSink, scalar: Scalar) {
    match (scalar, scalar.integer()) {
        (_, Some((true, 8))) => code.i32_extend8_s().i64_extend_i32_s(),
        (_, Some((true, 16))) => code.i32_extend16_s().i64_extend_i32_s(),
        (_, Some((true, 32))) => code.i64_extend_i32_s(),
        (_, Some((false, bits @ ..64))) => code.i64_extend_i32_u().i64_const((1 << bits) - 1).i64_and(),
        (Scalar::Float, _) => code.f64_promote_f32(),
        (Scalar::Unit, _) => code.i64_const(0),
        _ => code,
    };
}

pub fn module<'a>(declarations: impl Iterator<Item = &'a Declaration>) -> Vec<u8> {
    let declarations: Vec<_> = declarations.enumerate().filter(|(_, it)| !it.javascript).collect();
    let mut types: Set<(Vec<ValType>, Option<ValType>)> = Set::default();
    let (mut imports, mut functions) = (ImportSection::new(), FunctionSection::new());
    let (mut exports, mut code) = (ExportSection::new(), CodeSection::new());
    for (index, &(number, declaration)) in (0..).zip(&declarations) {
        let Declaration { parameters, result, entity, role, .. } = declaration;
        let mut signature = |convert: fn(Scalar) -> Option<ValType>| {
            types.insert_full((parameters.iter().copied().filter_map(convert).collect(), convert(*result))).0
                as u32
        };
        let (outer, inner) = (signature(c_type), signature(|scalar| Some(value_type(scalar_type(scalar)))));
        let own = declarations.len() as u32 + index;
        type Conversion = fn(&mut InstructionSink, Scalar);
        let (given, taken): (Conversion, Conversion) = if *role == Role::Import {
            imports.import("env", entity, EntityType::Function(outer));
            functions.function(inner);
            exports.export(&import_adapter(number).text, ExportKind::Func, own);
            (to_c, from_c)
        } else {
            imports.import("dispatcher", &export_body(number), EntityType::Function(inner));
            functions.function(outer);
            exports.export(entity, ExportKind::Func, own);
            (from_c, to_c)
        };
        let mut function = Function::new([]);
        let mut body = function.instructions();
        (0..).zip(parameters).for_each(|(at, &scalar)| given(body.local_get(at), scalar));
        taken(body.call(index), *result);
        body.end();
        code.function(&function);
    }
    let mut type_section = TypeSection::new();
    types.into_iter().for_each(|(parameters, result)| type_section.ty().function(parameters, result));
    let mut module = Module::new();
    module.section(&type_section).section(&imports).section(&functions).section(&exports).section(&code);
    module.finish()
}
