//! Actions for declarations of types, classes and instances, whose heads have been read as types.

use super::types::{bare, field};
use super::{Builder, TopLevel, error};
use crate::ast::*;
use crate::token::{Kind, Token};
use crate::{Extension, pragma};
use gic_base::Span;

pub enum DataBody {
    Plain(Vec<Type>),
    /// GADT syntax.
    Signatures(Vec<(Vec<Ident>, Type)>),
}

type Members = Vec<Option<Box<Declaration>>>;

/// Splits `forall variables. context => body`.
fn quantified(ty: Type) -> (Option<Vec<TypeBinder>>, Vec<Type>, Type) {
    let (variables, mut body) = match bare(ty) {
        Type { kind: TypeKind::Forall { variables, body, .. }, .. } => (Some(variables), bare(*body)),
        ty => (None, ty),
    };
    let mut context = Vec::new();
    while let TypeKind::Qualified(constraints, rest) = body.kind {
        context.extend(constraints);
        body = bare(*rest);
    }
    (variables, context, body)
}

/// Splits `T a b`, `a :+: b` or `(f :. g) a` into a name, its arguments, and whether it is infix.
fn applied(ty: Type) -> Option<(Ident, Vec<Type>, bool)> {
    match bare(ty).kind {
        TypeKind::Constructor(name) => Some((name, Vec::new(), false)),
        TypeKind::Apply(head, rest) => {
            let (name, mut arguments, _) = applied(*head)?;
            arguments.extend(rest);
            Some((name, arguments, false))
        }
        TypeKind::Unresolved(form) => match *form {
            UnresolvedType::Chain(Chain { operands, operators })
                if operators.len() == 1 && !operators[0].is_type_variable() =>
            {
                Some((operators[0], operands.into_iter().map(|operand| operand.value).collect(), true))
            }
            _ => None,
        },
        _ => None,
    }
}

impl Builder<'_> {
    /// The context of a declaration's head, and the declaration, given a body for that context.
    fn declare(
        &self,
        span: Span,
        head: Type,
        body: impl FnOnce(Vec<Type>) -> TypeBody,
    ) -> Option<Box<TopLevel>> {
        let place = head.span;
        let (variables, context, head) = quantified(head);
        let (None, Some((name, arguments, _))) = (variables, applied(head)) else {
            let error = error(place, "expected the name that is being declared, and its parameters");
            return self.refuse(error.hint("the name of a type or a class starts with a capital"));
        };
        TopLevel::Type(TypeDeclaration {
            span: span.to(place),
            name: self.binder(name),
            kind_variables: Vec::new(),
            parameters: arguments.into_iter().filter_map(|argument| self.parameter(argument)).collect(),
            kind_signature: None,
            body: body(context),
        })
        .boxed()
    }

    fn parameter(&self, ty: Type) -> Option<TypeBinder> {
        let (variable, kind) = match bare(ty) {
            Type { kind: TypeKind::Annotated(variable, kind), .. } => (*variable, Some(*kind)),
            variable => (variable, None),
        };
        match variable.kind {
            TypeKind::Variable(name) => Some(TypeBinder { name: self.binder(name), kind, inferred: false }),
            _ => self.refuse(error(variable.span, "a parameter of a declaration must be a type variable")),
        }
    }

    pub fn data(
        &self,
        keyword: Token,
        head: Type,
        result_kind: Option<Type>,
        body: DataBody,
        deriving: Vec<Vec<Deriving>>,
    ) -> Option<Box<TopLevel>> {
        let newtype = keyword.kind == Kind::Newtype;
        let strict = !newtype && self.has(Extension::StrictData);
        let constructors: Vec<_> = match body {
            DataBody::Plain(types) => types.into_iter().map(|ty| self.constructor(ty, strict)).collect(),
            DataBody::Signatures(signatures) => {
                self.needs(Extension::GADTSyntax, head.span, "a data type with `where`");
                let named =
                    signatures.iter().flat_map(|(names, ty)| names.iter().map(move |&name| (name, ty)));
                named.map(|(name, ty)| self.constructor_signature(name, ty.clone(), strict)).collect()
            }
        };
        let constructors: Vec<_> = constructors.into_iter().collect::<Option<_>>()?;
        let span = constructors.iter().fold(keyword.span, |span, constructor| span.to(constructor.span));
        if newtype {
            self.check_newtype(span.to(head.span), &constructors);
        }
        let deriving = deriving.into_iter().flatten().collect();
        self.declare(span, head, |context| {
            if let Some(constraint) = context.first() {
                self.needs(Extension::DatatypeContexts, constraint.span, "a context on a data type");
            }
            TypeBody::Data(Data { newtype, context, result_kind, constructors, deriving })
        })
    }

    fn check_newtype(&self, span: Span, constructors: &[Constructor]) {
        let fault = match constructors {
            [only] if only.fields.len() != 1 => {
                error(only.span, "the constructor of a newtype has exactly one field")
            }
            [only] if only.fields[0].strict => error(only.span, "the field of a newtype cannot be strict"),
            [only] if !only.context.is_empty() || only.result.is_none() && !only.variables.is_empty() => {
                error(
                    only.span,
                    "the constructor of a newtype cannot have a context or existential variables",
                )
            }
            [_] => return,
            _ => error(span, "a newtype has exactly one constructor"),
        };
        self.report(fault.hint("use `data` instead"));
    }

    /// The fields in `arguments`, which may be one pair of record braces.
    fn fields(&self, arguments: Vec<Type>, infix: bool, strict: bool) -> (Vec<Field>, ConstructorStyle) {
        if let [Type { kind: TypeKind::Unresolved(form), .. }] = &arguments[..]
            && let UnresolvedType::Record(fields) = &**form
        {
            let fields = fields.iter().map(|written| field(written.name, written.ty.clone(), strict));
            return (fields.collect(), ConstructorStyle::Record);
        }
        let fields = arguments.into_iter().map(|ty| field(None, ty, strict)).collect();
        (fields, if infix { ConstructorStyle::Infix } else { ConstructorStyle::Prefix })
    }

    fn constructor(&self, ty: Type, strict: bool) -> Option<Constructor> {
        let span = ty.span;
        let (variables, context, body) = quantified(ty);
        let Some((name, arguments, infix)) = applied(body).filter(|(name, ..)| name.is_constructor()) else {
            let error = error(span, "expected a constructor and its fields");
            return self.refuse(
                error.hint(
                    "a constructor starts with a capital; a field such as `(a -> b)` needs parentheses",
                ),
            );
        };
        if (variables.is_some() || !context.is_empty()) && !self.has(Extension::GADTs) {
            self.needs(
                Extension::ExistentialQuantification,
                span,
                "a constructor with `forall` or a context",
            );
        }
        let (fields, style) = self.fields(arguments, infix, strict);
        let (name, variables) = (self.binder(name), variables.unwrap_or_default());
        Some(Constructor {
            span,
            name,
            variables,
            context,
            fields,
            result: None,
            style,
            fixity: Fixity::default(),
        })
    }

    fn constructor_signature(&self, name: Ident, ty: Type, strict: bool) -> Option<Constructor> {
        if !name.is_constructor() {
            return self
                .refuse(error(name.span, format!("expected a constructor, but `{name}` is a variable")));
        }
        let span = name.span.to(ty.span);
        let (variables, context, mut result) = quantified(ty);
        let mut arguments = Vec::new();
        while let TypeKind::Function(argument, rest) = result.kind {
            arguments.push(*argument);
            result = bare(*rest);
        }
        let (fields, style) = self.fields(arguments, false, strict);
        let (name, variables) = (self.binder(name), variables.unwrap_or_default());
        Some(Constructor {
            span,
            name,
            variables,
            context,
            fields,
            result: Some(result),
            style,
            fixity: Fixity::default(),
        })
    }

    pub fn deriving(
        &self,
        keyword: Token,
        strategy: Option<Strategy>,
        classes: Vec<Type>,
        via: Option<Type>,
    ) -> Vec<Deriving> {
        if let (Some(_), Some(via)) = (&strategy, &via) {
            self.report(error(via.span, "a `deriving` clause has either a strategy or `via`, not both"));
        }
        let strategy = via.map(Strategy::Via).or(strategy);
        self.check_strategy(keyword.span, strategy.as_ref());
        classes
            .into_iter()
            .map(|class| Deriving { strategy: strategy.clone(), variables: Vec::new(), class })
            .collect()
    }

    pub fn synonym(&self, keyword: Token, head: Type, ty: Type) -> Option<Box<TopLevel>> {
        self.declare(keyword.span.to(ty.span), head, |context| {
            if let Some(constraint) = context.first() {
                self.report(error(constraint.span, "a type synonym cannot have a context"));
            }
            TypeBody::Synonym(ty)
        })
    }

    pub fn kind_signature(&self, name: Type, kind: Type) -> Option<Box<TopLevel>> {
        self.needs(Extension::StandaloneKindSignatures, name.span, "a kind signature of its own");
        match name.kind {
            TypeKind::Constructor(name) => TopLevel::KindSignature(self.binder(name), kind).boxed(),
            _ => self
                .refuse(error(name.span, "only a type's name may come before the `::` of a kind signature")),
        }
    }

    pub fn class(
        &self,
        keyword: Token,
        head: Type,
        dependencies: Option<Vec<FunctionalDependency>>,
        members: Members,
    ) -> Option<Box<TopLevel>> {
        if dependencies.is_some() {
            self.needs(Extension::FunctionalDependencies, head.span, "a class with a functional dependency");
        }
        let (dependencies, unresolved) =
            (dependencies.unwrap_or_default(), self.bindings(members).unresolved);
        self.check_members(&unresolved, false);
        let class = self.declare(keyword.span, head, |superclasses| {
            TypeBody::Class(Class { superclasses, dependencies, unresolved, methods: Vec::new() })
        })?;
        if let TopLevel::Type(class) = &*class
            && class.parameters.len() != 1
        {
            self.needs(Extension::MultiParamTypeClasses, class.span, "a class of other than one parameter");
        }
        Some(class)
    }

    /// Roles are read and ignored.
    pub fn roles(&self, keyword: Token, roles: Type) -> Option<Box<TopLevel>> {
        self.needs(Extension::RoleAnnotations, keyword.span.to(roles.span), "a role annotation");
        None
    }

    fn instance_head(&self, keyword: Token, pragma: Option<Token>, ty: Type) -> Option<InstanceHead> {
        let span = keyword.span.to(ty.span);
        let (variables, context, head) = quantified(ty);
        let place = head.span;
        let Some((class, arguments, _)) = applied(head) else {
            return self.refuse(error(place, "expected a class and the types that are its instance"));
        };
        let overlap = match pragma.and_then(|token| pragma::split(token.text(self.text))) {
            Some((name, _)) => Some(match name.as_str() {
                "OVERLAPPING" => Overlap::Overlapping,
                "OVERLAPPABLE" => Overlap::Overlappable,
                "OVERLAPS" => Overlap::Overlaps,
                _ => Overlap::Incoherent,
            }),
            None if self.has(Extension::IncoherentInstances) => Some(Overlap::Incoherent),
            None => self.has(Extension::OverlappingInstances).then_some(Overlap::Overlaps),
        };
        Some(InstanceHead {
            span,
            overlap,
            variables: variables.unwrap_or_default(),
            context,
            class,
            arguments,
        })
    }

    pub fn instance(
        &self,
        keyword: Token,
        pragma: Option<Token>,
        ty: Type,
        members: Members,
    ) -> Option<Box<TopLevel>> {
        let (head, unresolved) =
            (self.instance_head(keyword, pragma, ty)?, self.bindings(members).unresolved);
        self.check_members(&unresolved, true);
        TopLevel::Instance(Instance { head, unresolved, methods: Vec::new() }).boxed()
    }

    pub fn standalone_deriving(
        &self,
        keyword: Token,
        strategy: Option<Strategy>,
        pragma: Option<Token>,
        ty: Type,
    ) -> Option<Box<TopLevel>> {
        self.needs(Extension::StandaloneDeriving, keyword.span, "`deriving instance`");
        self.check_strategy(keyword.span, strategy.as_ref());
        TopLevel::Deriving(StandaloneDeriving { strategy, head: self.instance_head(keyword, pragma, ty)? })
            .boxed()
    }
}
