//! What holds of a whole program after each transformation. It is well typed and, once it is
//! defunctionalized, no function is a value:
//!
//! - The function type occurs only along the parameters of a top-level definition's own type.
//! - A lambda that takes a value occurs only at the top of a definition, or as the continuation of
//!   `bindIO#` or `catchIO#`, which bind a variable as a `case` does.
//! - Only a definition, a constructor or a primitive is applied to values, and always to all of them.

use gic_base::{Name, Table, known};
use gic_core::primitive::Primitive;
use gic_core::{
    Argument, DataType, DataTypes, Expr, Imports, Module, Parameter, Pattern, Type, builtin_data_type,
};

type Checked = Result<(), String>;

struct NoImports;

impl DataTypes for NoImports {
    fn declared(&self, _: Name) -> Option<&DataType> {
        None
    }
}

impl Imports for NoImports {
    fn global_type(&self, _: Name) -> Option<Type> {
        None
    }

    fn constructor_owner(&self, _: Name) -> Option<&DataType> {
        None
    }
}

pub fn check_types(program: &Module) -> Checked {
    gic_core::check(program, &NoImports)
        .map_err(|violations| violations.iter().map(|it| format!("\n{it}")).collect())
}

pub fn check_first_order(program: &Module) -> Checked {
    let constructors = || program.data_types.iter().flat_map(|data| &data.constructors);
    for constructor in constructors() {
        let sides = constructor.equations.iter().flat_map(|(left, right)| [left, right]);
        let mut types = sides.chain(constructor.fields.iter().map(|field| &field.ty));
        types.try_for_each(data).map_err(|fault| format!("in {}: {fault}", constructor.name))?;
    }
    let checker = Checker {
        definitions: program.definitions.iter().map(|it| (it.name, top(&it.body).0)).collect(),
        constructors: constructors().map(|it| (it.name, it.fields.len())).collect(),
    };
    program.definitions.iter().try_for_each(|definition| {
        let (arity, body) = top(&definition.body);
        let checked =
            signature(&definition.ty, arity).and_then(|()| body.map_or(Ok(()), |body| checker.expr(body)));
        checked.map_err(|fault| format!("in {}: {fault}", definition.name))
    })
}

/// The number of values that a definition takes, and its body unless it is a primitive.
fn top(expr: &Expr) -> (usize, Option<&Expr>) {
    match expr {
        Expr::Lambda(parameters, body) => {
            let (more, body) = top(body);
            (more + parameters.iter().filter(|it| matches!(it, Parameter::Value(_))).count(), body)
        }
        Expr::Primitive(_, ty) => (ty.split_forall().1.split_functions().0.len(), None),
        _ => (0, Some(expr)),
    }
}

fn signature(ty: &Type, arity: usize) -> Checked {
    match (ty.split_forall().1.split_function(), arity.checked_sub(1)) {
        (Some((parameter, rest)), Some(fewer)) => data(parameter).and_then(|()| signature(rest, fewer)),
        _ => data(ty),
    }
}

/// The type of a value.
fn data(ty: &Type) -> Checked {
    fn has_arrow(ty: &Type) -> bool {
        match ty {
            Type::App(pair) => has_arrow(&pair.0) || has_arrow(&pair.1),
            Type::Forall(_, body) => has_arrow(body),
            _ => *ty == Type::Con(known::arrow()),
        }
    }
    if has_arrow(ty) { Err(format!("a value has the type `{ty}`")) } else { Ok(()) }
}

/// The arities.
struct Checker {
    definitions: Table<Name, usize>,
    constructors: Table<Name, usize>,
}

impl Checker {
    fn all<'e>(&self, exprs: impl IntoIterator<Item = &'e Expr>) -> Checked {
        exprs.into_iter().try_for_each(|expr| self.expr(expr))
    }

    fn expr(&self, expr: &Expr) -> Checked {
        let (head, arguments) = crate::methods::spine(expr);
        let mut values = Vec::new();
        for argument in arguments {
            match argument {
                Argument::Type(ty) => data(ty)?,
                Argument::Value(value) => values.push(value),
            }
        }
        let arity = match head {
            Expr::Global(name) => self.definitions.get(name).copied(),
            Expr::Constructor(name) => self.constructors.get(name).copied().or_else(|| {
                let constructors = &builtin_data_type(*name)?.constructors;
                Some(constructors.iter().find(|it| it.name == *name)?.fields.len())
            }),
            Expr::Primitive(Primitive::BindIo | Primitive::Catch, _) => {
                if let [_, Expr::Lambda(parameters, body)] = values[..]
                    && let [Parameter::Value(bound)] = &parameters[..]
                {
                    data(&bound.ty)?;
                    values[1] = body;
                }
                Some(2)
            }
            Expr::Primitive(_, ty) => Some(ty.split_forall().1.split_functions().0.len()),
            _ => self.inside(head).map(|()| Some(0))?,
        };
        if arity != Some(values.len()) {
            return Err(format!("`{head}` is applied to {} values, which is not its arity", values.len()));
        }
        self.all(values)
    }

    fn inside(&self, expr: &Expr) -> Checked {
        match expr {
            Expr::Lambda(parameters, _) if parameters.iter().any(|it| matches!(it, Parameter::Value(_))) => {
                Err("a lambda is a value".to_owned())
            }
            Expr::Lambda(_, body) => self.expr(body),
            Expr::List(ty, elements) => data(ty).and_then(|()| self.all(elements)),
            Expr::Cast(value, ty) => data(ty).and_then(|()| self.expr(value)),
            Expr::Alternatives(_, alternatives) => self.all(alternatives),
            Expr::Let(groups, body) => {
                let mut bindings = groups.iter().flat_map(|group| group.bindings());
                bindings.try_for_each(|it| data(&it.binder.ty).and_then(|()| self.expr(&it.value)))?;
                self.expr(body)
            }
            Expr::Case(case) => {
                for branch in &case.branches {
                    if let Pattern::Constructor { fields, .. } = &branch.pattern {
                        fields.iter().try_for_each(|field| data(&field.ty))?;
                    }
                }
                data(&case.ty)?;
                self.all(
                    case.branches.iter().map(|it| &it.body).chain(&case.default).chain([&case.scrutinee]),
                )
            }
            Expr::Apply(..) => self.expr(expr),
            Expr::Var(_) | Expr::Literal(_) | Expr::Fail(_) => Ok(()),
            Expr::Global(_) | Expr::Constructor(_) | Expr::Primitive(..) => {
                unreachable!("`expr` checks these")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encoding::{definition, generated};
    use gic_core::{Binder, Constructor, DataKind, Field, Literal};

    fn name(text: &str) -> Name {
        Name::new("Main", text)
    }

    fn parameter(ty: Type) -> Vec<Parameter> {
        vec![Parameter::Value(Binder { var: generated("x"), ty })]
    }

    /// Checks `f` beside `identity :: Int -> Int`.
    fn fault(parameters: Vec<Parameter>, body: Expr, fields: Vec<Field>) -> Option<String> {
        let constructors =
            vec![Constructor { name: name("T"), existentials: vec![], equations: vec![], fields }];
        let definitions = vec![
            definition(name("identity"), parameter(Type::int()), Type::int(), Expr::Var(generated("x"))),
            definition(name("f"), parameters, Type::int(), body),
        ];
        let data_types =
            vec![DataType { name: name("T"), kind: DataKind::Data, parameters: vec![], constructors }];
        check_first_order(&Module { name: "Main".into(), data_types, definitions }).err()
    }

    #[test]
    fn finds_each_kind_of_function_value() {
        let (one, identity) = (|| Expr::Literal(Literal::Int(1)), || Expr::Global(name("identity")));
        let arrow = || Type::function(Type::int(), Type::int());
        let lambda = Expr::lambda(parameter(Type::int()), one());
        assert_eq!(fault(vec![], identity().apply_values([one()]), vec![]), None);
        for (found, phrase) in [
            (fault(parameter(arrow()), one(), vec![]), "in Main.f: a value has the type `Int -> Int`"),
            (
                fault(vec![], one(), vec![Field { ty: arrow(), strict: false }]),
                "in Main.T: a value has the type",
            ),
            (
                fault(vec![], identity().apply_values([identity()]), vec![]),
                "`identity` is applied to 0 values",
            ),
            (fault(vec![], identity().apply_values([lambda]), vec![]), "a lambda is a value"),
            (
                fault(parameter(Type::int()), Expr::Var(generated("x")).apply_values([one()]), vec![]),
                "`x` is applied",
            ),
        ] {
            assert!(found.as_ref().is_some_and(|fault| fault.contains(phrase)), "{phrase}: {found:?}");
        }
    }
}
