//! Finds a program's instances and method selectors, and calls the methods of known instances
//! directly. Otherwise even `x + 1` at `Int` would go through a dispatch and two closures.
//!
//! `(+) @Int $Num[Int] x 1` becomes `intAdd x 1`.

use gic_base::{Map, Name, Table};
use gic_core::{Argument, Binder, DataKind, Definition, Expr, Module, Parameter, Pattern, Type, TypeVar};

/// `\@variables context -> $Class @arguments members`
pub(crate) struct Instance {
    pub class: Name,
    pub variables: Vec<TypeVar>,
    pub context: Vec<Binder>,
    pub arguments: Vec<Type>,
    pub members: Vec<Expr>,
}

/// A method or a superclass.
#[derive(Clone, Copy)]
pub(crate) struct Selector {
    pub class: Name,
    pub field: usize,
}

pub(crate) struct Classes {
    /// The class of each dictionary constructor.
    pub constructors: Table<Name, Name>,
    pub instances: Map<Name, Instance>,
    pub selectors: Map<Name, Selector>,
}

pub(crate) fn spine(expr: &Expr) -> (&Expr, &[Argument]) {
    if let Expr::Apply(head, arguments) = expr { (head, arguments) } else { (expr, &[]) }
}

pub(crate) fn split(arguments: &[Argument]) -> (Vec<Type>, Vec<Expr>) {
    let (mut types, mut values) = (Vec::new(), Vec::new());
    for argument in arguments {
        match argument {
            Argument::Type(ty) => types.push(ty.clone()),
            Argument::Value(value) => values.push(value.clone()),
        }
    }
    (types, values)
}

fn abstraction(expr: &Expr) -> (Vec<TypeVar>, Vec<Binder>, &Expr) {
    let (mut variables, mut binders) = (Vec::new(), Vec::new());
    let Expr::Lambda(parameters, body) = expr else { return (variables, binders, expr) };
    for parameter in parameters {
        match parameter {
            Parameter::Type(variable) => variables.push(*variable),
            Parameter::Value(binder) => binders.push(binder.clone()),
        }
    }
    (variables, binders, body)
}

impl Classes {
    pub fn of(program: &Module) -> Classes {
        let classes = program.data_types.iter().filter(|data| data.kind == DataKind::Dictionary);
        let constructors = classes.map(|class| (class.constructors[0].name, class.name)).collect();
        let mut classes = Classes { constructors, instances: Map::default(), selectors: Map::default() };
        for definition in &program.definitions {
            classes.instances.extend(classes.instance(definition).map(|it| (definition.name, it)));
            classes.selectors.extend(classes.selector(definition).map(|it| (definition.name, it)));
        }
        classes
    }

    fn instance(&self, definition: &Definition) -> Option<Instance> {
        let (variables, context, body) = abstraction(definition.instance.then_some(&definition.body)?);
        let (Expr::Constructor(constructor), arguments) = spine(body) else { return None };
        let (arguments, members) = split(arguments);
        Some(Instance { class: *self.constructors.get(constructor)?, variables, context, arguments, members })
    }

    fn selector(&self, definition: &Definition) -> Option<Selector> {
        let (_, _, Expr::Case(case)) = abstraction(&definition.body) else { return None };
        let [branch] = &case.branches[..] else { return None };
        let (Pattern::Constructor { name, fields, .. }, Expr::Var(var)) = (&branch.pattern, &branch.body)
        else {
            return None;
        };
        let field = fields.iter().position(|field| field.var == *var)?;
        Some(Selector { class: *self.constructors.get(name)?, field })
    }
}

/// Members that only name another definition are replaced with it, up to this many times over.
const LONGEST_CHAIN: usize = 8;

struct Resolver {
    classes: Classes,
    /// `member = \@variables -> global @types`
    aliases: Table<Name, (Vec<TypeVar>, Name, Vec<Type>)>,
}

pub(crate) fn call_known_methods(program: &mut Module) {
    let classes = Classes::of(program);
    let members = classes.instances.values().flat_map(|instance| &instance.members);
    let members: Table<Name, ()> = members
        .filter_map(|it| if let Expr::Global(name) = spine(it).0 { Some((*name, ())) } else { None })
        .collect();
    let alias = |definition: &Definition| {
        let (variables, binders, body) = abstraction(&definition.body);
        let (Expr::Global(target), arguments) = spine(body) else { return None };
        let only_types = binders.is_empty() && arguments.iter().all(|it| matches!(it, Argument::Type(_)));
        only_types.then(|| (definition.name, (variables, *target, split(arguments).0)))
    };
    let aliases =
        program.definitions.iter().filter(|it| members.contains_key(&it.name)).filter_map(alias).collect();
    let resolver = Resolver { classes, aliases };
    for definition in program.definitions.iter_mut().filter(|it| !it.instance) {
        resolver.expr(&mut definition.body);
    }
}

impl Resolver {
    fn expr(&self, expr: &mut Expr) {
        expr.each_child(&mut |child| self.expr(child));
        for _ in 0..LONGEST_CHAIN {
            match self.member(expr).or_else(|| self.target(expr)) {
                Some(better) => *expr = better,
                None => return,
            }
        }
    }

    fn member(&self, expr: &mut Expr) -> Option<Expr> {
        let Expr::Apply(head, arguments) = expr else { return None };
        let Expr::Global(method) = **head else { return None };
        let selector = self.classes.selectors.get(&method)?;
        let at = arguments.iter().position(|it| matches!(it, Argument::Value(_)))?;
        let Argument::Value(dictionary) = &arguments[at] else { return None };
        let (Expr::Global(instance), given) = spine(dictionary) else { return None };
        let member = spine(&self.classes.instances.get(instance)?.members[selector.field]).0;
        let member = matches!(member, Expr::Global(_)).then(|| member.clone().apply(given.to_vec()))?;
        Some(member.apply(arguments.drain(at + 1..)))
    }

    fn target(&self, expr: &mut Expr) -> Option<Expr> {
        let (Expr::Global(name), arguments) = spine(expr) else { return None };
        let (variables, target, types) = self.aliases.get(name)?;
        let given: Vec<_> =
            variables.iter().copied().zip(split(arguments.get(..variables.len())?).0).collect();
        let target = Expr::Global(*target).apply_types(types.iter().map(|ty| ty.substitute(&given)));
        Some(match expr {
            Expr::Apply(_, arguments) => target.apply(arguments.drain(variables.len()..)),
            _ => target,
        })
    }
}
