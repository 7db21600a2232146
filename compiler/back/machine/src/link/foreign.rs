//! The program's foreign declarations, and the code between their buffer and C's functions.

use super::dispatch::entry_point;
use super::reach::Reached;
use crate::builder::Builder;
use crate::object::from_value;
use crate::support::{Support, runtime};
use crate::{
    Binary, Constant, Context, Expr, FOREIGN, Function, Instruction, Limit, Local, Odds, Size, Type, Unary,
    Variable,
};
use gic_base::{Map, Name, Symbol};
use gic_core::foreign::{Declaration, Role, Scalar};
use gic_core::primitive::Primitive;

/// The runtime's roots that belong to C: see `Gic.Foreign`.
const SERVER_ROOT: u32 = 0;
const BUFFER_ROOT: u32 = 1;
/// No mask of results has this bit, and unwinding clears it. The runtime refuses an entry that finds it.
const ON_THE_STACK: u32 = 1 << 16;

/// By the literal that describes each. A declaration's position is its number.
pub type Declarations = Map<Symbol, Declaration>;

fn is_c_import(declaration: &Declaration) -> bool {
    !declaration.javascript && declaration.role == Role::Import
}

/// The safe imports from C come first, and then the unsafe ones.
pub(super) fn declarations(reached: &Reached, has_javascript: bool) -> Result<Declarations, String> {
    let described = |constant: &Constant| {
        let Constant::Bytes(text) = *constant else { return None };
        Some((text, Declaration::from_literal(text.chars().map(|byte| byte as u8))?))
    };
    let mut all: Declarations = reached.constants.iter().filter_map(described).collect();
    all.sort_by(|_, one, _, other| (is_c_import(other), other.safe).cmp(&(is_c_import(one), one.safe)));
    if let Some(declaration) = all.values().find(|it| it.javascript && !has_javascript) {
        return Err(format!("`{}` needs JavaScript, which only the target wasm32 has", declaration.origin));
    }
    let mut exported = Map::default();
    for declaration in all.values().filter(|it| it.role == Role::Export) {
        if let Some(other) =
            exported.insert((declaration.javascript, &declaration.entity), &declaration.origin)
        {
            return Err(format!(
                "`{other}` and `{}` are both exported as `{}`",
                declaration.origin, declaration.entity
            ));
        }
    }
    Ok(all)
}

/// The back ends define the first, which calls a C function, and call the second from one. Both take
/// and give only `Int` and `Double`, and give an `Int` in place of nothing.
pub fn import_adapter(number: usize) -> Name {
    Name::new(FOREIGN, format!("import_{number}"))
}

pub fn export_body(number: usize) -> String {
    format!("export_{number}")
}

pub fn scalar_type(scalar: Scalar) -> Type {
    if scalar.is_real() { Type::Double } else { Type::Int }
}

fn slot(position: usize) -> Size {
    Size::default().plus(8 * position as i32)
}

/// Leaves only this function's frame on the stack.
fn settle(code: &mut Builder) {
    code.call(Vec::new(), Support::Yield.into(), Vec::new());
}

/// The body of `Support::ForeignCall`, which takes the buffer and a number. A safe call may enter
/// Haskell again and collect, so no caller may then be on the stack.
pub(super) fn call(code: &mut Builder, declarations: &Declarations) {
    let imports: Vec<&Declaration> = declarations.values().take_while(|it| is_c_import(it)).collect();
    let number = Expr::from(Local(1)).unary(Unary::ToWord);
    code.push(Instruction::Check(Limit::HeapAndStack, Vec::new()));
    code.push(Instruction::Assign(Variable::ResultPointers, Expr::word(ON_THE_STACK)));
    let safe = imports.iter().filter(|it| it.safe).count() as u32;
    let settled = code.label();
    code.push(Instruction::GotoIf(number.clone().with(Binary::Less, safe).negated(), Odds::Even, settled));
    settle(code);
    code.place(settled);
    code.push(Instruction::Context(Context::Save));
    let labels: Vec<_> = (0..=imports.len()).map(|_| code.label()).collect();
    code.push(Instruction::Switch(number, labels.clone()));
    for (at, import) in imports.iter().enumerate() {
        code.place(labels[at]);
        let argument = |(at, &scalar)| {
            Expr::from(Local(0)).load(scalar_type(scalar), from_value(Size::words(3)).plus(slot(at).bytes))
        };
        let result = code.function.local(scalar_type(import.result));
        code.push(Instruction::Plain(
            Some(result),
            import_adapter(at).into(),
            import.parameters.iter().enumerate().map(argument).collect(),
        ));
        code.push(Instruction::Context(Context::Restore));
        let bits = if import.result.is_real() {
            Expr::Primitive(Primitive::DoubleToBits, vec![result.into()])
        } else {
            result.into()
        };
        code.push(Instruction::Return(vec![bits]));
    }
    code.place(labels[imports.len()]);
    code.push(Instruction::Unreachable);
}

/// The body of `Support::ForeignSwitch`.
pub(super) fn switch(code: &mut Builder) {
    code.push(Instruction::Check(Limit::HeapAndStack, Vec::new()));
    settle(code);
    code.push(Instruction::Plain(None, runtime("foreignSwitch"), code.parameters()));
    code.push(Instruction::Return(Vec::new()));
}

pub(super) fn exports(declarations: &Declarations) -> impl Iterator<Item = Function> {
    let exports =
        declarations.values().enumerate().filter(|(_, it)| !it.javascript && it.role == Role::Export);
    exports.map(|(number, export)| {
        let result = scalar_type(export.result);
        let mut code = entry_point(&export_body(number), export.parameters.len());
        code.function.locals = export.parameters.iter().copied().map(scalar_type).collect();
        code.function.results = vec![result];
        // The collector may move the buffer.
        let buffer = code.function.local(Type::Word);
        let find_buffer =
            Instruction::Plain(Some(buffer), runtime("foreignBytes"), vec![Expr::word(BUFFER_ROOT)]);
        code.push(find_buffer.clone());
        for (at, parameter) in code.parameters().into_iter().enumerate() {
            code.store(buffer.into(), slot(at), parameter);
        }
        code.push(Instruction::Plain(
            None,
            runtime("foreignEnter"),
            vec![Expr::word(SERVER_ROOT), Expr::word(number as u32)],
        ));
        code.push(find_buffer);
        code.push(Instruction::Return(vec![Expr::from(buffer).load(result, slot(0))]));
        code.function
    })
}
