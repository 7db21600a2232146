//! Building and walking terms.

use crate::*;
use gic_base::{Name, known};

impl Expr {
    pub fn string(text: &str) -> Expr {
        Expr::Literal(Literal::String(text.chars().map(u32::from).collect()))
    }

    /// Joins the arguments to those of an application, and adds no node if there are none.
    pub fn apply(self, arguments: impl IntoIterator<Item = Argument>) -> Expr {
        let (function, mut all) = match self {
            Expr::Apply(function, earlier) => (*function, earlier),
            function => (function, Vec::new()),
        };
        all.extend(arguments);
        if all.is_empty() { function } else { Expr::Apply(Box::new(function), all) }
    }

    pub fn apply_types(self, types: impl IntoIterator<Item = Type>) -> Expr {
        self.apply(types.into_iter().map(Argument::Type))
    }

    pub fn apply_values(self, values: impl IntoIterator<Item = Expr>) -> Expr {
        self.apply(values.into_iter().map(Argument::Value))
    }

    /// Joins the parameters to those of a lambda, and adds no node if there are none.
    pub fn lambda(parameters: impl IntoIterator<Item = Parameter>, body: Expr) -> Expr {
        let mut parameters: Vec<Parameter> = parameters.into_iter().collect();
        match body {
            body if parameters.is_empty() => body,
            Expr::Lambda(later, body) => {
                parameters.extend(later);
                Expr::Lambda(parameters, body)
            }
            body => Expr::Lambda(parameters, Box::new(body)),
        }
    }

    /// Joins the groups to those of a `Let`, and adds no node if there are none.
    pub fn let_in(mut groups: Vec<Group>, body: Expr) -> Expr {
        match body {
            body if groups.is_empty() => body,
            Expr::Let(later, body) => {
                groups.extend(later);
                Expr::Let(groups, body)
            }
            body => Expr::Let(groups, Box::new(body)),
        }
    }

    pub fn case(scrutinee: Expr, ty: Type, branches: Vec<Branch>, default: Option<Expr>) -> Expr {
        Expr::Case(Box::new(Case { scrutinee, ty, branches, default }))
    }

    /// `ty` is the type of the result.
    pub fn if_then_else(condition: Expr, ty: Type, yes: Expr, no: Expr) -> Expr {
        let branch = |name, body| Branch { pattern: Pattern::constructor(name, Vec::new()), body };
        Expr::case(condition, ty, vec![branch(known::true_(), yes), branch(known::false_(), no)], None)
    }

    /// There is no tuple of one component.
    pub fn tuple(components: Vec<(Expr, Type)>) -> Expr {
        let (values, types): (Vec<Expr>, Vec<Type>) = components.into_iter().unzip();
        Expr::Constructor(known::tuple(values.len())).apply_types(types).apply_values(values)
    }

    /// The variable that this is, under any casts.
    pub fn as_variable(&self) -> Option<Var> {
        match self {
            Expr::Var(var) => Some(*var),
            Expr::Cast(inner, _) => inner.as_variable(),
            _ => None,
        }
    }

    /// Visits the expressions directly inside this one, from left to right.
    pub fn each_child<'e>(&'e mut self, visit: &mut impl FnMut(&'e mut Expr)) {
        match self {
            Expr::List(_, children) | Expr::Alternatives(_, children) => children.iter_mut().for_each(visit),
            Expr::Apply(function, arguments) => {
                visit(function);
                for argument in arguments {
                    if let Argument::Value(value) = argument {
                        visit(value);
                    }
                }
            }
            Expr::Lambda(_, body) | Expr::Cast(body, _) => visit(body),
            Expr::Let(groups, body) => {
                groups.iter_mut().flat_map(Group::bindings_mut).for_each(|binding| visit(&mut binding.value));
                visit(body);
            }
            Expr::Case(case) => {
                visit(&mut case.scrutinee);
                case.branches.iter_mut().for_each(|branch| visit(&mut branch.body));
                case.default.iter_mut().for_each(visit);
            }
            Expr::Var(_) | Expr::Global(_) | Expr::Constructor(_) => {}
            Expr::Primitive(..) | Expr::Literal(_) | Expr::Fail(_) => {}
        }
    }

    /// Visits this expression and all inside it, each before its children. It does not recurse.
    pub fn walk(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            visit(expr);
            let first = pending.len();
            expr.each_child(&mut |child| pending.push(child));
            pending[first..].reverse();
        }
    }

    /// Visits every type that is written anywhere in this expression.
    pub fn each_type(&mut self, visit: &mut impl FnMut(&mut Type)) {
        self.walk(&mut |expr| match expr {
            Expr::Primitive(_, ty) | Expr::List(ty, _) | Expr::Cast(_, ty) => visit(ty),
            Expr::Apply(_, arguments) => {
                for argument in arguments {
                    if let Argument::Type(ty) = argument {
                        visit(ty);
                    }
                }
            }
            Expr::Lambda(parameters, _) => {
                for parameter in parameters {
                    if let Parameter::Value(binder) = parameter {
                        visit(&mut binder.ty);
                    }
                }
            }
            Expr::Let(groups, _) => {
                groups
                    .iter_mut()
                    .flat_map(Group::bindings_mut)
                    .for_each(|binding| visit(&mut binding.binder.ty));
            }
            Expr::Case(case) => {
                visit(&mut case.ty);
                for branch in &mut case.branches {
                    if let Pattern::Constructor { fields, .. } = &mut branch.pattern {
                        fields.iter_mut().for_each(|field| visit(&mut field.ty));
                    }
                }
            }
            _ => {}
        });
    }
}

impl Pattern {
    /// A constructor without existentials.
    pub fn constructor(name: Name, fields: Vec<Binder>) -> Pattern {
        Pattern::Constructor { name, existentials: Vec::new(), fields }
    }
}

impl Binding {
    pub fn new(binder: Binder, value: Expr) -> Binding {
        Binding { binder, value, inline: Inline::Auto }
    }
}

impl Group {
    pub fn bindings(&self) -> &[Binding] {
        match self {
            Group::Lazy(binding) | Group::Strict(binding) => std::slice::from_ref(binding),
            Group::Recursive(bindings) => bindings,
        }
    }

    pub fn bindings_mut(&mut self) -> &mut [Binding] {
        match self {
            Group::Lazy(binding) | Group::Strict(binding) => std::slice::from_mut(binding),
            Group::Recursive(bindings) => bindings,
        }
    }
}
