//! Derived instances: the choice of a strategy, and the inference of their contexts.
//!
//! `gic-derive` writes the methods of the stock classes. A context is the least one that proves what the
//! methods and the superclasses need. What cannot be part of it is reported when the methods are checked.

use super::PendingInstance;
use super::instance::{Head, Methods};
use crate::checker::{Checker, ready};
use crate::interface::{Constructor, Data};
use crate::kinds::Kind;
use crate::scope::ScopeKind;
use crate::solve::Reason;
use crate::types::{Type, substitution, variable_types};
use gic_base::{Diagnostic, Set, Span, known};
use gic_core::{self as core, DataTypes};
use gic_derive::{Class as Stock, Description};
use gic_syntax::Extension;
use gic_syntax::ast::{self, Strategy, TypeBody, TypeDeclaration};
use std::borrow::Cow;
use std::sync::Arc;

/// Contexts that still grow after this many rounds are left as they are.
const MOST_ROUNDS: usize = 100;

struct Request<'m> {
    span: Span,
    head: Head,
    strategy: Option<&'m Strategy>,
    /// Whether it is a `deriving instance` declaration.
    standalone: bool,
}

/// The methods, and the constraints that they need.
type Plan<'m> = (Methods<'m>, Vec<Type>);

fn from_core(ty: &core::Type) -> Option<Type> {
    Some(match ty {
        core::Type::Var(variable) => Type::Var(*variable),
        core::Type::Con(name) => Type::Con(*name),
        core::Type::App(pair) => Type::app(from_core(&pair.0)?, from_core(&pair.1)?),
        core::Type::Text(text) => Type::Text(*text),
        core::Type::Forall(..) | core::Type::Meta(_) => return None,
    })
}

/// Drops the contexts inside a constructor's fields, but for constraints on the last parameter.
fn without_field_contexts(constructor: &Constructor) -> Constructor {
    fn strip(ty: &Type, last: Option<core::TypeVar>) -> Type {
        let Type::Forall(scheme) = ty else { return ty.map_children(|child| strip(child, last)) };
        let kept =
            scheme.context.iter().filter(|predicate| last.is_some_and(|last| predicate.mentions(last)));
        Type::forall(scheme.binders.clone(), kept.cloned().collect(), strip(&scheme.body, last))
    }
    let last = constructor.result.len().checked_sub(1).and_then(|position| constructor.universal(position));
    let mut constructor = constructor.clone();
    constructor.fields.iter_mut().for_each(|field| field.ty = strip(&field.ty, last));
    constructor
}

/// Whether an inferred context may have this constraint: its last type is made of distinct variables.
fn is_simple(predicate: &Type, variables: &[core::TypeVar]) -> bool {
    let Type::App(pair) = predicate else { return false };
    let mut seen = Set::default();
    !pair.1.any(&mut |part| match part {
        Type::App(_) => false,
        Type::Var(variable) => !seen.insert(*variable),
        _ => true,
    }) && !predicate.any(&mut |part| matches!(part, Type::Var(variable) if !variables.contains(variable)))
}

impl<'m> Checker<'_> {
    pub fn declare_derived(&mut self, module: &'m ast::Module) -> Vec<PendingInstance<'m>> {
        let (mut pending, mut inferred) = (Vec::new(), Vec::new());
        let mut add = |checker: &mut Self, request: Option<Request<'m>>| {
            let request = request.filter(|request| request.head.class.name != known::typeable_class())?;
            let (methods, needs) = checker.plan(&request)?;
            let partial = request.head.partial;
            let (instance, position) = checker.add_instance(request.span, request.head)?;
            if partial && !instance.variables.is_empty() {
                let needs =
                    [needs, instance.context.clone(), checker.direct_superclasses(&instance.predicate())]
                        .concat();
                inferred.push((pending.len(), needs));
            }
            pending.push(PendingInstance {
                span: request.span,
                instance,
                position,
                binders: &[],
                methods,
                derived: true,
            });
            Some(())
        };
        for declaration in module.type_groups.iter().flatten().map(|&index| &module.types[index]) {
            let TypeBody::Data(data) = &declaration.body else { continue };
            for clause in &data.deriving {
                let request = self.clause_request(declaration, clause);
                add(self, request);
            }
        }
        for written in &module.derivings {
            let (span, strategy) = (written.head.span, written.strategy.as_ref());
            let request = self.instance_head(&written.head).map(|head| Request {
                span,
                head,
                strategy,
                standalone: true,
            });
            add(self, request);
        }
        self.infer_contexts(&mut pending, &inferred);
        pending
    }

    fn clause_request(
        &mut self,
        declaration: &TypeDeclaration,
        clause: &'m ast::Deriving,
    ) -> Option<Request<'m>> {
        let (span, errors) = (clause.class.span, self.report.errors.len());
        let data = self.environment.data(declaration.name.as_global())?;
        self.bind_kinds(&clause.variables);
        let (class_kind, wanted) = (self.infer_kind(&clause.class), self.kinds.fresh());
        self.expect_kind(span, &Kind::arrow(wanted.clone(), Kind::Constraint), &class_kind);
        self.next_bound = data.parameters.len() as u32;
        let (own, partial) = (self.bind_variables(&clause.variables), self.convert(&clause.class));
        if self.report.errors.len() > errors {
            return None;
        }
        let kept = data.parameters.len().saturating_sub(self.kinds.zonk(&wanted).arity());
        let (applied, kind) =
            ((0..kept).map(|_| self.kinds.fresh()).collect(), self.constructor_kind(data.name));
        if !self.kinds.unify(&kind, &Kind::arrows(applied, wanted.clone()))
            || data.parameters[kept..].iter().any(|&dropped| partial.mentions(dropped))
        {
            let title = format!("cannot derive `{}` for `{}`", self.source_text(span), data.name.text);
            let label = format!("this class is for types of kind `{}`", self.kinds.zonk(&wanted));
            self.error(Diagnostic::error("cannot-derive", span, title).label(label));
            return None;
        }
        let ty = Type::named(data.name, variable_types(&data.parameters[..kept]));
        let (class, arguments) = self.class_of(span, &Type::app(partial, ty))?;
        let head = Head {
            variables: [&data.parameters[..kept], &own].concat(),
            context: Vec::new(),
            class,
            arguments,
            overlap: None,
            partial: true,
        };
        Some(Request { span, head, strategy: clause.strategy.as_ref(), standalone: false })
    }

    fn plan(&mut self, request: &Request) -> Option<Plan<'m>> {
        let head = &request.head;
        let target = head.arguments.last();
        let data = target.and_then(|ty| self.environment.data(self.expose_named(ty)?.0));
        let representation = target.and_then(|ty| self.newtype_field(ty)).filter(|ty| !ty.has_forall());
        let stock = Stock::named(head.class.name);
        let (any_class, newtypes) =
            (self.has(Extension::DeriveAnyClass), self.has(Extension::GeneralizedNewtypeDeriving));
        let prefers_newtype = match stock {
            Some(Stock::Eq | Stock::Ord | Stock::Ix | Stock::Bounded) => true,
            Some(Stock::Show | Stock::Read | Stock::Traversable) => false,
            Some(Stock::Enum | Stock::Functor | Stock::Foldable) => newtypes,
            None => newtypes && !any_class,
        };
        let is_newtype = data.as_ref().is_some_and(|data| data.newtype);
        let (reason, hint) = match (request.strategy, representation, stock.zip(data)) {
            (Some(Strategy::Via(via)), ..) => return self.via_plan(request, via),
            (Some(Strategy::Anyclass), ..) => return Some(self.any_class_plan(head)),
            (Some(Strategy::Newtype), Some(representation), _) => {
                return Some(coerced_plan(head, representation));
            }
            (None, Some(representation), _) if prefers_newtype => {
                return Some(coerced_plan(head, representation));
            }
            (None | Some(Strategy::Stock), _, Some((stock, data))) => {
                return self.stock_plan(request, stock, &data);
            }
            (None, ..) if any_class && stock.is_none() => return Some(self.any_class_plan(head)),
            (Some(Strategy::Newtype), ..) if !is_newtype => ("the type is not a newtype", None),
            (Some(Strategy::Newtype), ..) => {
                ("the newtype's field does not end with its last parameters", None)
            }
            (None, None, _) if is_newtype && newtypes => {
                ("the newtype's field does not end with its last parameters", None)
            }
            _ if stock.is_some() => ("the type is not a data type or a newtype", None),
            _ if is_newtype => (
                "this class has no stock deriving",
                Some("turn on `GeneralizedNewtypeDeriving` to reuse the field's instance"),
            ),
            _ => (
                "this class has no stock deriving",
                Some("write the instance, or turn on `DeriveAnyClass` to use the default methods"),
            ),
        };
        let predicate = Type::named(head.class.name, head.arguments.iter().cloned());
        let title = format!("cannot derive {}", crate::print::Printer::default().quoted(&predicate));
        let error = Diagnostic::error("cannot-derive", request.span, title).label(reason);
        self.error(hint.into_iter().fold(error, Diagnostic::hint));
        None
    }

    fn stock_plan(&mut self, request: &Request, class: Stock, data: &Data) -> Option<Plan<'m>> {
        let mut core = Cow::Borrowed(self.environment.data_type(data.name)?);
        if class.is_higher_order() {
            let bare = |constructor: &Arc<Constructor>| {
                self.core_constructor(&data.parameters, &without_field_contexts(constructor))
            };
            core.to_mut().constructors = data.constructors.iter().map(bare).collect();
        }
        let description = Description { data: &core, constructors: data.notations.clone() };
        let derived = if data.notations.len() == data.constructors.len() {
            gic_derive::derive(class, &description, request.standalone, request.span, &mut self.locals)
                .map_err(|error| *error)
        } else {
            Err(Diagnostic::error(
                "cannot-derive",
                request.span,
                "cannot derive an instance for a built-in type",
            ))
        };
        let derived = derived.map_err(|error| self.error(error)).ok()?;
        let types = substitution(&data.parameters, &self.expose_spine(request.head.arguments.last()?).1);
        let need = |(class, ty): &(gic_base::Name, core::Type)| {
            Some(Type::named(*class, [from_core(ty)?.substitute(&types)]))
        };
        Some((
            Methods::Written(Cow::Owned(derived.methods)),
            derived.constraints.iter().filter_map(need).collect(),
        ))
    }

    fn via_plan(&mut self, request: &Request, written: &ast::Type) -> Option<Plan<'m>> {
        let kind = self.infer_kind(written);
        let (via, head) = (self.convert_monotype(written), &request.head);
        let (target, arity) = (head.arguments.last()?.clone(), self.kinds.zonk(&kind).arity());
        self.define(request.span, |checker| {
            let (scope, skolems) =
                checker.assume(request.span, ScopeKind::Instance, &head.variables, &head.context);
            let arguments: Vec<Type> =
                (0..arity).map(|_| Type::Var(checker.scopes.skolem(scope, "x".into()))).collect();
            let sides =
                [&via, &target].map(|ty| Type::apply(ty.substitute(&skolems), arguments.iter().cloned()));
            checker.want(
                Type::named(known::coercible_class(), sides),
                checker.origin(request.span, Reason::Deriving),
            );
            ready(Vec::new())
        });
        Some(coerced_plan(head, via))
    }

    /// Every method takes its default, so the needs are those of the default signatures.
    fn any_class_plan(&self, head: &Head) -> Plan<'m> {
        let types = substitution(&head.class.parameters, &head.arguments);
        let mut needs = Vec::new();
        for method in &head.class.methods {
            if let Some(Type::Forall(scheme)) =
                method.default.as_ref().and_then(|default| default.signature.as_ref())
            {
                let outer = |predicate: &&Type| {
                    !scheme.binders.iter().any(|binder| predicate.mentions(binder.variable))
                };
                needs.extend(
                    scheme.context.iter().filter(outer).map(|predicate| predicate.substitute(&types)),
                );
            }
        }
        (Methods::Written(Cow::Borrowed(&[])), needs)
    }

    /// Grows the contexts of some instances, each with what it needs, until none changes.
    fn infer_contexts(&mut self, pending: &mut [PendingInstance], inferred: &[(usize, Vec<Type>)]) {
        for _ in 0..MOST_ROUNDS {
            let mut changed = false;
            for (index, needs) in inferred {
                let PendingInstance { instance, position, .. } = &mut pending[*index];
                // Where the choice of an instance depends on the variables, it is left to each use.
                let must_wait =
                    |need: &Type| is_simple(need, &instance.variables) && self.rival_instance(need).is_some();
                let left = needs
                    .iter()
                    .flat_map(|need| self.reduce_until(need, must_wait))
                    .filter(|left| is_simple(left, &instance.variables));
                let context = self.minimal_context(instance.context.iter().cloned().chain(left));
                if context != instance.context {
                    Arc::make_mut(instance).context = context;
                    self.declare_dictionary(instance);
                    self.environment.replace_instance(*position, instance.clone());
                    changed = true;
                }
            }
            if !changed {
                return;
            }
        }
    }
}

fn coerced_plan<'m>(head: &Head, representation: Type) -> Plan<'m> {
    let others = head.arguments[..head.arguments.len().saturating_sub(1)].iter().cloned();
    let need = Type::named(head.class.name, others.chain([representation.clone()]));
    (Methods::Coerced(representation), if head.class.methods.is_empty() { Vec::new() } else { vec![need] })
}
