//! Actions for types.

use super::{Builder, Sequence, error};
use crate::Extension;
use crate::ast::*;
use crate::token::{Kind, Token};
use gic_base::Span;

fn unresolved(span: Span, form: UnresolvedType) -> Type {
    Type::new(span, TypeKind::Unresolved(Box::new(form)))
}

/// Takes off any parentheses around the whole type.
pub fn bare(mut ty: Type) -> Type {
    loop {
        let TypeKind::Unresolved(form) = ty.kind else { return ty };
        match *form {
            UnresolvedType::Parenthesized(inner) => ty = inner,
            other => return unresolved(ty.span, other),
        }
    }
}

/// The constraints before a `=>`.
fn constraints(context: Type) -> Vec<Type> {
    match bare(context) {
        Type { kind: TypeKind::Tuple(constraints), .. } => constraints,
        constraint => vec![constraint],
    }
}

/// A field, from its type with any `!` or `~`.
pub fn field(name: Option<Ident>, ty: Type, strict_data: bool) -> Field {
    let (strict, ty) = match ty.kind {
        TypeKind::Unresolved(form) => match *form {
            UnresolvedType::Strictness(strict, inner) => (strict, inner),
            other => (strict_data, unresolved(ty.span, other)),
        },
        _ => (strict_data, ty),
    };
    Field { name, strict, ty }
}

impl Builder<'_> {
    pub fn type_name(&self, name: Ident) -> Type {
        Type::new(
            name.span,
            if name.is_type_variable() { TypeKind::Variable(name) } else { TypeKind::Constructor(name) },
        )
    }

    pub fn type_literal(&self, token: Token) -> Type {
        let text = self.string(token).or_else(|| {
            self.refuse(error(
                token.span,
                "gic does not support numbers or characters in types: of `DataKinds`, it has only strings",
            ))
        });
        Type::new(token.span, TypeKind::Text(text.unwrap_or_default().into()))
    }

    pub fn type_application(&self, head: Type, arguments: Vec<Type>) -> Type {
        match arguments.last() {
            Some(last) => Type::new(head.span.to(last.span), TypeKind::Apply(Box::new(head), arguments)),
            None => head,
        }
    }

    pub fn type_chain(&self, sequence: Sequence<Type>) -> Type {
        sequence
            .finish()
            .unwrap_or_else(|chain| unresolved(chain.span(|ty| ty.span), UnresolvedType::Chain(chain)))
    }

    pub fn function_type(&self, argument: Sequence<Type>, result: Type) -> Type {
        let argument = self.type_chain(argument);
        Type::new(argument.span.to(result.span), TypeKind::Function(Box::new(argument), Box::new(result)))
    }

    pub fn qualified(&self, context: Sequence<Type>, body: Type) -> Type {
        let context = self.type_chain(context);
        Type::new(context.span.to(body.span), TypeKind::Qualified(constraints(context), Box::new(body)))
    }

    pub fn forall(&self, start: Token, mut variables: Vec<TypeBinder>, body: Type) -> Type {
        self.needs(Extension::ExplicitForAll, start.span, "`forall`");
        for variable in &mut variables {
            variable.name = self.binder(variable.name);
        }
        Type::new(
            start.span.to(body.span),
            TypeKind::Forall { variables, implicit: false, body: Box::new(body) },
        )
    }

    pub fn kinded(&self, ty: Type, kind: Type) -> Type {
        self.needs(Extension::KindSignatures, kind.span, "a kind signature");
        Type::new(ty.span.to(kind.span), TypeKind::Annotated(Box::new(ty), Box::new(kind)))
    }

    pub fn tuple_type(&self, start: Token, components: Vec<Type>, end: Token) -> Type {
        let span = start.span.to(end.span);
        match <[Type; 1]>::try_from(components) {
            Ok([inner]) => unresolved(span, UnresolvedType::Parenthesized(inner)),
            Err(components) => Type::new(span, TypeKind::Tuple(components)),
        }
    }

    pub fn strictness(&self, mark: Token, ty: Type) -> Type {
        unresolved(mark.span.to(ty.span), UnresolvedType::Strictness(mark.kind == Kind::Bang, ty))
    }

    pub fn record_type(&self, start: Token, signatures: Vec<(Vec<Ident>, Type)>, end: Token) -> Type {
        self.needs(Extension::TraditionalRecordSyntax, start.span.to(end.span), "record braces");
        let mut fields = Vec::new();
        for (names, ty) in signatures {
            let types = std::iter::repeat_n(ty, names.len());
            fields.extend(names.into_iter().zip(types).map(|(name, ty)| Field {
                name: Some(self.variable_binder(name)),
                strict: false,
                ty,
            }));
        }
        unresolved(start.span.to(end.span), UnresolvedType::Record(fields))
    }
}
