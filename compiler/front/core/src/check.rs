//! The type checker of Core. It takes a module, and gives the first broken invariant in each
//! definition:
//!
//! - Every variable, type variable, global, constructor and type is in scope, and no `Meta` is left.
//! - Terms are well typed in System F, up to the equations of the branches around them. A branch whose
//!   equations are contradictory is never taken, and is not checked.
//! - A guarded constructor is applied to all its type arguments, and its equations hold there.
//! - A newtype's constructor is never named, and a `Cast` changes nothing but newtypes.
//! - A `Case` has distinct branches. Without a default, it covers each constructor that neither the
//!   equations nor the default branch of an enclosing `Case` on the same variable rule out.
//! - `Fail` is in tail position of an alternative other than the last.

use crate::coercion::coercible;
use crate::*;
use gic_base::{Name, Set, Table, known};
use std::fmt;

/// What a module's Core may name in other modules.
pub trait Imports: DataTypes {
    fn global_type(&self, name: Name) -> Option<Type>;

    /// The declared data type or class that has this constructor.
    fn constructor_owner(&self, constructor: Name) -> Option<&DataType>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The definition or data type that is wrong.
    pub within: Name,
    pub message: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "in {}: {}", self.within, self.message)
    }
}

impl std::error::Error for Violation {}

type Checked<T = ()> = Result<T, String>;

pub fn check(module: &Module, imports: &dyn Imports) -> Result<(), Vec<Violation>> {
    let mut globals = Globals {
        imports,
        types: Table::default(),
        data_types: Table::default(),
        constructors: Table::default(),
    };
    let mut violations = Vec::new();
    let mut record = |within, result: Checked| {
        violations.extend(result.err().map(|message| Violation { within, message }))
    };
    let once = |first: bool| if first { Ok(()) } else { Err("it is defined twice".to_owned()) };
    for data in &module.data_types {
        record(data.name, once(globals.data_types.insert(data.name, data).is_none()));
        for constructor in &data.constructors {
            record(
                constructor.name,
                once(globals.constructors.insert(constructor.name, (data, constructor)).is_none()),
            );
        }
    }
    for definition in &module.definitions {
        record(definition.name, once(globals.types.insert(definition.name, &definition.ty).is_none()));
    }
    for data in &module.data_types {
        record(data.name, Checker::new(&globals).data_type(data));
    }
    for definition in &module.definitions {
        record(definition.name, Checker::new(&globals).definition(definition));
    }
    if violations.is_empty() { Ok(()) } else { Err(violations) }
}

struct Globals<'a> {
    imports: &'a dyn Imports,
    types: Table<Name, &'a Type>,
    data_types: Table<Name, &'a DataType>,
    constructors: Table<Name, (&'a DataType, &'a Constructor)>,
}

impl DataTypes for Globals<'_> {
    fn declared(&self, name: Name) -> Option<&DataType> {
        self.data_types.get(&name).copied().or_else(|| self.imports.declared(name))
    }
}

impl<'a> Globals<'a> {
    fn global(&self, name: Name) -> Checked<Type> {
        let ty = self.types.get(&name).copied().cloned().or_else(|| self.imports.global_type(name));
        ty.ok_or_else(|| format!("the global {name} is not defined"))
    }

    fn constructor(&self, name: Name) -> Checked<(&'a DataType, &'a Constructor)> {
        let found = self.constructors.get(&name).copied().or_else(|| {
            let data = builtin_data_type(name).or_else(|| self.imports.constructor_owner(name))?;
            Some((data, data.constructors.iter().find(|constructor| constructor.name == name)?))
        });
        match found {
            Some((data, _)) if data.kind == DataKind::Newtype => {
                Err(format!("{name} is a newtype's constructor"))
            }
            Some(found) => Ok(found),
            None => Err(format!("the constructor {name} is not defined")),
        }
    }
}

#[derive(Clone)]
struct Local {
    ty: Type,
    /// How many type variables were in scope at its binder.
    type_depth: usize,
    /// The constructors that enclosing default branches rule out.
    excluded: Vec<Name>,
}

/// An error ends the check of a definition, so scopes are restored on success alone.
struct Checker<'a> {
    globals: &'a Globals<'a>,
    locals: Table<Var, Local>,
    /// What each binder in scope has hidden.
    hidden: Vec<(Var, Option<Local>)>,
    type_variables: Vec<TypeVar>,
    /// The positions in `type_variables` of those that hide another.
    hiding: Vec<usize>,
    equations: Equations,
}

struct Scope {
    locals: usize,
    type_variables: usize,
    equations: Equations,
}

impl<'a> Checker<'a> {
    fn new(globals: &'a Globals<'a>) -> Checker<'a> {
        let (locals, hidden, type_variables, hiding, equations) = Default::default();
        Checker { globals, locals, hidden, type_variables, hiding, equations }
    }

    fn data_type(&mut self, data: &DataType) -> Checked {
        let single = matches!(&data.constructors[..], [only] if data.kind == DataKind::Dictionary
            || only.fields.len() == 1 && only.existentials.is_empty() && only.equations.is_empty());
        if data.kind != DataKind::Data && !single {
            return Err(
                "a class or a newtype needs one constructor, and a newtype one plain field".to_owned()
            );
        }
        for constructor in &data.constructors {
            self.type_variables = data.parameters.iter().chain(&constructor.existentials).copied().collect();
            let sides = constructor.equations.iter().flat_map(|(left, right)| [left, right]);
            sides
                .chain(constructor.fields.iter().map(|field| &field.ty))
                .try_for_each(|ty| self.well_formed(ty))?;
        }
        Ok(())
    }

    fn definition(&mut self, definition: &Definition) -> Checked {
        self.well_formed(&definition.ty)?;
        if let Some(fused) = definition.fusion {
            self.expect(&definition.ty, &self.globals.global(fused)?, || "the fused form".to_owned())?;
        }
        let found = self.value(&definition.body)?;
        self.expect(&definition.ty, &found, || "the body".to_owned())
    }

    fn well_formed(&mut self, ty: &Type) -> Checked {
        match ty {
            Type::Var(variable) if !self.type_variables.contains(variable) => {
                Err(format!("the type variable {ty} is not in scope"))
            }
            Type::Con(name) if *name != known::arrow() && self.globals.data_type(*name).is_none() => {
                Err(format!("the type {name} is not defined"))
            }
            Type::Meta(_) => Err(format!("the unification variable {ty} is left")),
            Type::App(pair) => self.well_formed(&pair.0).and_then(|()| self.well_formed(&pair.1)),
            Type::Forall(variable, body) => {
                self.type_variables.push(*variable);
                self.well_formed(body)?;
                self.type_variables.pop();
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn expect(&self, expected: &Type, found: &Type, what: impl FnOnce() -> String) -> Checked {
        if self.equations.equal(expected, found) {
            return Ok(());
        }
        Err(format!("{} has type `{found}`, but should have type `{expected}`", what()))
    }

    fn enter(&self) -> Scope {
        Scope {
            locals: self.hidden.len(),
            type_variables: self.type_variables.len(),
            equations: self.equations.clone(),
        }
    }

    fn leave(&mut self, scope: Scope) {
        for (var, hidden) in self.hidden.drain(scope.locals..).rev() {
            match hidden {
                Some(local) => self.locals.insert(var, local),
                None => self.locals.remove(&var),
            };
        }
        self.type_variables.truncate(scope.type_variables);
        self.hiding.retain(|&position| position < scope.type_variables);
        self.equations = scope.equations;
    }

    fn bind(&mut self, binder: &Binder) -> Checked {
        self.well_formed(&binder.ty)?;
        let local =
            Local { ty: binder.ty.clone(), type_depth: self.type_variables.len(), excluded: Vec::new() };
        self.hidden.push((binder.var, self.locals.insert(binder.var, local)));
        Ok(())
    }

    fn bind_type(&mut self, variable: TypeVar) {
        if self.type_variables.contains(&variable) {
            self.hiding.push(self.type_variables.len());
            self.equations.forget(variable);
        }
        self.type_variables.push(variable);
    }

    fn variable(&self, var: Var) -> Checked<Type> {
        let local = self.locals.get(&var).ok_or_else(|| format!("the variable {var} is not in scope"))?;
        let captures = |&position: &usize| {
            position >= local.type_depth && local.ty.mentions(self.type_variables[position])
        };
        if self.hiding.iter().any(captures) {
            return Err(format!("the type of {var} mentions a type variable that an inner one hides"));
        }
        Ok(local.ty.clone())
    }

    /// The type of an expression that is not in tail position.
    fn value(&mut self, expr: &Expr) -> Checked<Type> {
        self.tail(expr, &[])?.ok_or_else(|| "an expression has no value".to_owned())
    }

    /// The type of an expression that may fail to these labels, or `None` if it always does.
    fn tail(&mut self, expr: &Expr, labels: &[Label]) -> Checked<Option<Type>> {
        Ok(Some(match expr {
            Expr::Var(var) => self.variable(*var)?,
            Expr::Global(name) => self.globals.global(*name)?,
            Expr::Constructor(name) => self.constructor(*name, &[])?,
            Expr::Primitive(_, ty) => self.well_formed(ty).map(|()| ty.clone())?,
            Expr::Literal(literal) => literal_type(literal),
            Expr::List(ty, elements) => self.list(ty, elements)?,
            Expr::Apply(function, arguments) => self.application(function, arguments)?,
            Expr::Lambda(parameters, body) => self.lambda(parameters, body)?,
            Expr::Let(groups, body) => {
                let scope = self.enter();
                groups.iter().try_for_each(|group| self.group(group))?;
                let ty = self.tail(body, labels)?;
                self.leave(scope);
                return Ok(ty);
            }
            Expr::Case(case) => self.case(case, labels).map(|()| case.ty.clone())?,
            Expr::Cast(inner, ty) => self.cast(inner, ty).map(|()| ty.clone())?,
            Expr::Alternatives(label, alternatives) => {
                return self.alternatives(*label, alternatives, labels);
            }
            Expr::Fail(label) if labels.contains(label) => return Ok(None),
            Expr::Fail(label) => {
                return Err(format!("`fail {}` is not in tail position of its alternatives", label.0));
            }
        }))
    }

    fn list(&mut self, ty: &Type, elements: &[Expr]) -> Checked<Type> {
        self.well_formed(ty)?;
        for element in elements {
            let found = self.value(element)?;
            self.expect(ty, &found, || format!("the element `{}`", element.summary()))?;
        }
        Ok(Type::list(ty.clone()))
    }

    fn constructor(&mut self, name: Name, arguments: &[Argument]) -> Checked<Type> {
        let (data, constructor) = self.globals.constructor(name)?;
        if !constructor.equations.is_empty() {
            let mut instantiation = Vec::new();
            for (position, &variable) in data.parameters.iter().chain(&constructor.existentials).enumerate() {
                let Some(Argument::Type(ty)) = arguments.get(position) else {
                    return Err(format!("the guarded constructor {name} lacks type arguments"));
                };
                instantiation.push((variable, ty.clone()));
            }
            for (left, right) in &constructor.equations {
                let (left, right) = (left.substitute(&instantiation), right.substitute(&instantiation));
                if !self.equations.equal(&left, &right) {
                    return Err(format!("{name} needs `{left} ~ {right}`, which does not hold"));
                }
            }
        }
        Ok(data.constructor_type(constructor))
    }

    fn application(&mut self, function: &Expr, arguments: &[Argument]) -> Checked<Type> {
        let mut ty = match function {
            Expr::Constructor(name) => self.constructor(*name, arguments)?,
            _ => self.value(function)?,
        };
        for argument in arguments {
            if !matches!(ty, Type::Forall(..)) && ty.split_function().is_none() {
                ty = self.equations.normalize(&ty);
            }
            ty = match (argument, &ty, ty.split_function()) {
                (Argument::Type(argument), Type::Forall(variable, body), _) => {
                    self.well_formed(argument)?;
                    body.substitute(&[(*variable, argument.clone())])
                }
                (Argument::Value(argument), _, Some((parameter, result))) => {
                    let found = self.value(argument)?;
                    let what =
                        || format!("the argument `{}` of `{}`", argument.summary(), function.summary());
                    self.expect(parameter, &found, what)?;
                    result.clone()
                }
                (argument, ..) => {
                    let what = if matches!(argument, Argument::Type(_)) { "a type" } else { "a value" };
                    return Err(format!(
                        "`{}` is applied to {what} when its type is `{ty}`",
                        function.summary()
                    ));
                }
            };
        }
        Ok(ty)
    }

    fn lambda(&mut self, parameters: &[Parameter], body: &Expr) -> Checked<Type> {
        let scope = self.enter();
        for parameter in parameters {
            match parameter {
                Parameter::Type(variable) => self.bind_type(*variable),
                Parameter::Value(binder) => self.bind(binder)?,
            }
        }
        let result = self.value(body)?;
        self.leave(scope);
        Ok(parameters.iter().rfold(result, |result, parameter| match parameter {
            Parameter::Type(variable) => Type::forall([*variable], result),
            Parameter::Value(binder) => Type::function(binder.ty.clone(), result),
        }))
    }

    fn group(&mut self, group: &Group) -> Checked {
        let recursive = matches!(group, Group::Recursive(_));
        let mut seen = Set::default();
        for Binding { binder, .. } in group.bindings().iter().filter(|_| recursive) {
            if !seen.insert(binder.var) {
                return Err(format!("a recursive group binds {} twice", binder.var));
            }
            self.bind(binder)?;
        }
        for Binding { binder, value, .. } in group.bindings() {
            let found = self.value(value)?;
            self.expect(&binder.ty, &found, || format!("the value of {}", binder.var))?;
            if !recursive {
                self.bind(binder)?;
            }
        }
        Ok(())
    }

    fn cast(&mut self, inner: &Expr, ty: &Type) -> Checked {
        self.well_formed(ty)?;
        let found = self.value(inner)?;
        if coercible(self.globals, &self.equations.normalize(&found), &self.equations.normalize(ty)) {
            return Ok(());
        }
        Err(format!(
            "`{}` is cast from `{found}` to `{ty}`, which differ by more than newtypes",
            inner.summary()
        ))
    }

    fn alternatives(
        &mut self,
        label: Label,
        alternatives: &[Expr],
        labels: &[Label],
    ) -> Checked<Option<Type>> {
        let Some((last, earlier)) = alternatives.split_last() else {
            return Err("there are no alternatives".to_owned());
        };
        let mut labels: Vec<Label> = labels.iter().copied().filter(|&outer| outer != label).collect();
        let mut ty = self.tail(last, &labels)?;
        labels.push(label);
        for alternative in earlier {
            match (self.tail(alternative, &labels)?, &ty) {
                (Some(found), Some(expected)) => {
                    self.expect(expected, &found, || "an alternative".to_owned())?
                }
                (found, None) => ty = found,
                (None, _) => {}
            }
        }
        Ok(ty)
    }

    fn case(&mut self, case: &Case, labels: &[Label]) -> Checked {
        self.well_formed(&case.ty)?;
        let scrutinee = self.value(&case.scrutinee)?;
        let scrutinee = self.equations.normalize(&scrutinee);
        let (mut constructors, mut literals) = (Set::default(), Set::default());
        for branch in &case.branches {
            let distinct = match branch.pattern {
                Pattern::Constructor { name, .. } => constructors.insert(name),
                Pattern::Int(n) => literals.insert(n),
                Pattern::Char(c) => literals.insert(i64::from(c)),
            };
            if !distinct {
                return Err(format!("the `case` on `{}` repeats a pattern", case.scrutinee.summary()));
            }
            let scope = self.enter();
            if self.pattern(&branch.pattern, &scrutinee, case)? {
                self.branch(&branch.body, case, labels)?;
            }
            self.leave(scope);
        }

        let examined =
            case.scrutinee.as_variable().and_then(|var| Some((var, self.locals.get(&var)?.clone())));
        let Some(default) = &case.default else {
            constructors.extend(examined.into_iter().flat_map(|(_, local)| local.excluded));
            return self.exhaustive(case, &scrutinee, &constructors);
        };
        let scope = self.enter();
        if let Some((var, mut local)) = examined {
            local.excluded.extend(constructors);
            self.hidden.push((var, self.locals.insert(var, local)));
        }
        self.branch(default, case, labels)?;
        self.leave(scope);
        Ok(())
    }

    fn branch(&mut self, body: &Expr, case: &Case, labels: &[Label]) -> Checked {
        match self.tail(body, labels)? {
            Some(found) => self.expect(&case.ty, &found, || format!("the branch `{}`", body.summary())),
            None => Ok(()),
        }
    }

    /// Binds what a pattern binds, and tells whether its branch can be taken.
    fn pattern(&mut self, pattern: &Pattern, scrutinee: &Type, case: &Case) -> Checked<bool> {
        let what = || format!("the scrutinee `{}`", case.scrutinee.summary());
        let (name, existentials, fields) = match pattern {
            Pattern::Int(_) => return self.expect(&Type::int(), scrutinee, what).map(|()| true),
            Pattern::Char(_) => return self.expect(&Type::char(), scrutinee, what).map(|()| true),
            Pattern::Constructor { name, existentials, fields } => (*name, existentials, fields),
        };
        let (data, constructor) = self.globals.constructor(name)?;
        let Some(arguments) = arguments_of(scrutinee, data) else {
            return Err(format!("{} has type `{scrutinee}`, but is matched against {name}", what()));
        };
        if existentials.len() != constructor.existentials.len() || fields.len() != constructor.fields.len() {
            return Err(format!("a pattern for {name} has the wrong number of existentials or fields"));
        }
        for &existential in existentials {
            if scrutinee.mentions(existential) || case.ty.mentions(existential) {
                return Err(format!("the existential {} of {name} escapes", Type::Var(existential)));
            }
            self.bind_type(existential);
        }
        let instantiation = data.instantiation(constructor, &arguments, existentials);
        if !self.equations.assume_guard(constructor, &instantiation) {
            return Ok(false);
        }
        for (binder, field) in fields.iter().zip(&constructor.fields) {
            let what = || format!("the field {} of {name}", binder.var);
            self.expect(&field.ty.substitute(&instantiation), &binder.ty, what)?;
            self.bind(binder)?;
        }
        Ok(true)
    }

    fn exhaustive(&self, case: &Case, scrutinee: &Type, covered: &Set<Name>) -> Checked {
        let lacks = |what: &dyn fmt::Display| {
            Err(format!("the `case` on `{}` lacks {what}", case.scrutinee.summary()))
        };
        let data = scrutinee.split_constructor().and_then(|(name, _)| self.globals.data_type(name));
        // The primitive types are declared without constructors.
        let data =
            data.filter(|data| !data.constructors.is_empty() || data.name.module != known::int().module);
        let Some((data, arguments)) = data.and_then(|data| Some((data, arguments_of(scrutinee, data)?)))
        else {
            return lacks(&"a default");
        };
        for constructor in data.constructors.iter().filter(|constructor| !covered.contains(&constructor.name))
        {
            let ids = 0..constructor.existentials.len() as u32;
            let existentials: Vec<TypeVar> = ids.map(|id| TypeVar { name: "$hidden".into(), id }).collect();
            let instantiation = data.instantiation(constructor, &arguments, &existentials);
            if self.equations.clone().assume_guard(constructor, &instantiation) {
                return lacks(&constructor.name);
            }
        }
        Ok(())
    }
}

/// The arguments of a type, if it is this data type with all of them.
fn arguments_of(ty: &Type, data: &DataType) -> Option<Vec<Type>> {
    let (name, arguments) = ty.split_constructor()?;
    (name == data.name && arguments.len() == data.parameters.len())
        .then(|| arguments.into_iter().cloned().collect())
}

fn literal_type(literal: &Literal) -> Type {
    match literal {
        Literal::Int(_) => Type::int(),
        Literal::Float(_) => Type::Con(known::float()),
        Literal::Double(_) => Type::Con(known::double()),
        Literal::Char(_) => Type::char(),
        Literal::Integer(_) => Type::Con(known::integer()),
        Literal::String(_) => Type::string(),
    }
}
