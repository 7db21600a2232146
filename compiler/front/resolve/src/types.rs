//! Resolves types, and makes their quantification explicit.
//!
//! The signature `Eq b => a -> b` gives `forall b a. Eq b => a -> b`.

use crate::{Namespace, Resolver, duplicate};
use gic_base::{Diagnostic, Map, Span, Symbol, Table};
use gic_syntax::Extension;
use gic_syntax::ast::*;

/// Whether `_` may stand for a type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wildcards {
    Allowed,
    Refused,
}

/// The variables of unresolved types that no `forall` in them binds, in order of appearance.
#[derive(Default)]
struct FreeVariables {
    found: Map<Symbol, Ident>,
    /// How many enclosing `forall`s bind each name.
    bound: Table<Symbol, usize>,
}

impl FreeVariables {
    fn variable(&mut self, name: Ident) {
        if name.qualifier().is_none() && self.bound.get(&name.text()).is_none_or(|&count| count == 0) {
            self.found.entry(name.text()).or_insert(name);
        }
    }

    fn visit(&mut self, ty: &Type) {
        match &ty.kind {
            TypeKind::Variable(name) => self.variable(*name),
            TypeKind::Constructor(_) | TypeKind::Text(_) | TypeKind::Wildcard => {}
            TypeKind::Apply(head, arguments) => {
                [&**head].into_iter().chain(arguments).for_each(|ty| self.visit(ty))
            }
            TypeKind::Qualified(context, body) => {
                context.iter().chain([&**body]).for_each(|ty| self.visit(ty))
            }
            // A variable's kind is bound before it.
            TypeKind::Function(first, second)
            | TypeKind::Equal(first, second)
            | TypeKind::Annotated(second, first) => {
                self.visit(first);
                self.visit(second);
            }
            TypeKind::List(element) => self.visit(element),
            TypeKind::Tuple(components) => components.iter().for_each(|ty| self.visit(ty)),
            TypeKind::Forall { variables, body, .. } => {
                self.enter(variables);
                self.visit(body);
                variables
                    .iter()
                    .for_each(|variable| *self.bound.entry(variable.name.text()).or_default() -= 1);
            }
            TypeKind::Unresolved(form) => match &**form {
                UnresolvedType::Parenthesized(inner) | UnresolvedType::Strictness(_, inner) => {
                    self.visit(inner)
                }
                UnresolvedType::Record(_) => {}
                UnresolvedType::Chain(chain) => {
                    for (index, operand) in chain.operands.iter().enumerate() {
                        self.visit(&operand.value);
                        chain
                            .operators
                            .get(index)
                            .filter(|name| name.is_type_variable())
                            .into_iter()
                            .for_each(|&name| self.variable(name));
                    }
                }
            },
        }
    }

    fn enter(&mut self, variables: &[TypeBinder]) {
        for variable in variables {
            variable.kind.iter().for_each(|kind| self.visit(kind));
            *self.bound.entry(variable.name.text()).or_default() += 1;
        }
    }
}

fn is_equality(name: Ident) -> bool {
    matches!(name.target, Target::Written { qualifier: None, text } if text == "~")
}

impl Resolver<'_> {
    fn is_named_wildcard(&self, name: Ident) -> bool {
        self.has(Extension::PartialTypeSignatures)
            && self.has(Extension::NamedWildCards)
            && name.text().starts_with('_')
            && self.scope.find(Namespace::Type, name.text()).is_none()
    }

    fn bind_found(&mut self, free: FreeVariables) -> Vec<TypeBinder> {
        let mut binders = Vec::new();
        for (text, mut name) in free.found {
            if self.scope.find(Namespace::Type, text).is_none() && !self.is_named_wildcard(name) {
                self.scope.bind(Namespace::Type, &mut name);
                binders.push(TypeBinder::new(name));
            }
        }
        binders
    }

    /// Brings into scope the variables of these types that are not in scope yet.
    pub(crate) fn bind_free<'t>(&mut self, types: impl IntoIterator<Item = &'t Type>) -> Vec<TypeBinder> {
        let mut free = FreeVariables::default();
        types.into_iter().for_each(|ty| free.visit(ty));
        self.bind_found(free)
    }

    /// Likewise for the kinds of a declaration's parameters and of its result.
    pub(crate) fn bind_kind_variables(
        &mut self,
        parameters: &[TypeBinder],
        result: Option<&Type>,
    ) -> Vec<Ident> {
        let mut free = FreeVariables::default();
        free.enter(parameters);
        result.into_iter().for_each(|kind| free.visit(kind));
        self.bind_found(free).into_iter().map(|binder| binder.name).collect()
    }

    /// Brings written binders into scope.
    pub(crate) fn bind_type_variables(&mut self, variables: &mut [TypeBinder]) {
        let first = self.scope.locals.next;
        for TypeBinder { name, kind, .. } in variables {
            self.types(kind);
            if let Some(earlier) = self.scope.bound_since(first, Namespace::Type, name.text()) {
                self.report(duplicate(
                    format!("the type variable `{name}` is bound twice"),
                    earlier,
                    name.span,
                ));
            }
            self.scope.bind(Namespace::Type, name);
        }
    }

    /// Resolves a type that is quantified over its free variables, unless it starts with a `forall`.
    pub(crate) fn signature(&mut self, ty: &mut Type, wildcards: Wildcards) {
        let mark = self.scope.mark();
        let explicit = matches!(ty.kind, TypeKind::Forall { .. });
        let variables = if explicit { Vec::new() } else { self.bind_free([&*ty]) };
        self.ty(ty, wildcards);
        self.scope.restore(mark);
        if !variables.is_empty() {
            let body = Box::new(Type::new(ty.span, std::mem::replace(&mut ty.kind, TypeKind::Wildcard)));
            ty.kind = TypeKind::Forall { variables, implicit: true, body };
        } else if let TypeKind::Forall { implicit, .. } = &mut ty.kind {
            // A `forall` in parentheses does not scope over the binding.
            *implicit = !explicit;
        }
    }

    pub(crate) fn binding_signature(&mut self, ty: &mut Type) {
        let partial = self.has(Extension::PartialTypeSignatures);
        self.signature(ty, if partial { Wildcards::Allowed } else { Wildcards::Refused });
    }

    /// Brings into scope the variables of a resolved signature's written `forall`.
    pub(crate) fn enter_signature(&mut self, ty: &Type) {
        if let TypeKind::Forall { variables, implicit: false, .. } = &ty.kind {
            self.enter_scoped(variables.iter().map(|variable| variable.name));
        }
    }

    /// Brings resolved type variables into scope for a body, if `ScopedTypeVariables` says so.
    pub(crate) fn enter_scoped(&mut self, names: impl Iterator<Item = Ident>) {
        for name in names.filter(|_| self.extensions.has(Extension::ScopedTypeVariables)) {
            if let Target::Local(local) = name.target {
                self.scope.enter(Namespace::Type, local);
            }
        }
    }

    pub(crate) fn types<'t>(&mut self, types: impl IntoIterator<Item = &'t mut Type>) {
        types.into_iter().for_each(|ty| self.ty(ty, Wildcards::Refused));
    }

    pub(crate) fn ty(&mut self, ty: &mut Type, wildcards: Wildcards) {
        while let TypeKind::Unresolved(_) = ty.kind {
            let TypeKind::Unresolved(form) = std::mem::replace(&mut ty.kind, TypeKind::Wildcard) else {
                break;
            };
            match self.rewrite_type(ty.span, *form) {
                Some(rewritten) => *ty = rewritten,
                None => return,
            }
        }
        self.nested(ty.span, |resolver| resolver.type_parts(ty, wildcards));
    }

    fn type_parts(&mut self, ty: &mut Type, wildcards: Wildcards) {
        if let TypeKind::Apply(head, arguments) = &mut ty.kind
            && matches!(head.kind, TypeKind::Constructor(name) if is_equality(name))
            && arguments.len() == 2
        {
            ty.kind = TypeKind::Equal(Box::new(arguments.remove(0)), Box::new(arguments.remove(0)));
        } else if matches!(ty.kind, TypeKind::Variable(name) if self.is_named_wildcard(name)) {
            ty.kind = TypeKind::Wildcard;
        }
        match &mut ty.kind {
            TypeKind::Variable(name) => self.type_variable(name),
            TypeKind::Constructor(name) => drop(self.type_name(name)),
            TypeKind::Apply(head, arguments) => {
                self.ty(head, wildcards);
                arguments.iter_mut().for_each(|argument| self.ty(argument, wildcards));
                if let TypeKind::Apply(inner, earlier) = &mut head.kind {
                    arguments.splice(0..0, earlier.drain(..));
                    **head = std::mem::replace(inner, Type::new(ty.span, TypeKind::Wildcard));
                }
            }
            TypeKind::Function(first, second)
            | TypeKind::Equal(first, second)
            | TypeKind::Annotated(first, second) => {
                self.ty(first, wildcards);
                self.ty(second, wildcards);
            }
            TypeKind::List(element) => self.ty(element, wildcards),
            TypeKind::Tuple(components) => {
                components.iter_mut().for_each(|component| self.ty(component, wildcards))
            }
            TypeKind::Forall { variables, body, .. } => self.scoped(|resolver| {
                resolver.bind_type_variables(variables);
                resolver.ty(body, wildcards);
            }),
            TypeKind::Qualified(context, body) => {
                context.iter_mut().chain([&mut **body]).for_each(|part| self.ty(part, wildcards))
            }
            TypeKind::Wildcard if wildcards == Wildcards::Refused => {
                let error = Diagnostic::error("type-wildcard", ty.span, "`_` cannot stand for a type here");
                self.report(
                    error.hint(
                        "write the type; a binding's signature may have `_` with `PartialTypeSignatures`",
                    ),
                );
            }
            TypeKind::Wildcard | TypeKind::Text(_) | TypeKind::Unresolved(_) => {}
        }
    }

    #[inline(never)]
    fn rewrite_type(&mut self, span: Span, form: UnresolvedType) -> Option<Type> {
        let error = match form {
            UnresolvedType::Parenthesized(inner) => return Some(inner),
            UnresolvedType::Chain(chain) => {
                let combine = |left: Type, name: Ident, right: Type| {
                    let operator =
                        if name.is_type_variable() { TypeKind::Variable } else { TypeKind::Constructor };
                    let head = Box::new(Type::new(name.span, operator(name)));
                    Type::new(left.span.to(right.span), TypeKind::Apply(head, vec![left, right]))
                };
                return self.tree(chain, Self::type_operator, combine);
            }
            UnresolvedType::Strictness(..) => Diagnostic::error(
                "syntax",
                span,
                "a strictness mark is allowed only on a whole field of a constructor",
            )
            .hint("a field of several words needs parentheses: `!(Maybe a)`"),
            UnresolvedType::Record(_) => Diagnostic::error(
                "syntax",
                span,
                "record braces are allowed only straight after a constructor's name",
            ),
        };
        self.report(error);
        None
    }

    fn type_operator(&mut self, name: &mut Ident) -> Option<Fixity> {
        if is_equality(*name) {
            Some(Fixity { associativity: Associativity::None, precedence: 4 })
        } else if name.is_type_variable() {
            Some(Fixity::default())
        } else {
            self.type_name(name)
        }
    }
}
