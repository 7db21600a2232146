//! Declares instances: their heads, their names, and the rules that they must keep.

use crate::checker::Checker;
use crate::environment::last_head;
use crate::interface::{Class, Instance};
use crate::kinds::Kind;
use crate::print::{Place, Printer};
use crate::solve::Apartness;
use crate::types::{Substitution, Type, specified};
use gic_base::{Diagnostic, Name, Set, Span, known};
use gic_core::TypeVar;
use gic_syntax::Extension;
use gic_syntax::ast::{self, InstanceHead, Overlap};
use std::borrow::Cow;
use std::sync::Arc;

/// An instance that is in the environment, and whose methods are still to be checked.
pub struct PendingInstance<'m> {
    pub span: Span,
    pub instance: Arc<Instance>,
    /// Its position among the module's instances of its class.
    pub position: usize,
    /// The source's names for its variables.
    pub binders: &'m [ast::TypeBinder],
    pub methods: Methods<'m>,
    pub derived: bool,
}

pub enum Methods<'m> {
    Written(Cow<'m, [ast::Function]>),
    /// Those of the instance for this type, which has the same representation.
    Coerced(Type),
}

/// An instance before it has a name.
pub struct Head {
    pub variables: Vec<TypeVar>,
    pub context: Vec<Type>,
    pub class: Arc<Class>,
    pub arguments: Vec<Type>,
    pub overlap: Option<Overlap>,
    /// Whether the context is still to be inferred.
    pub partial: bool,
}

impl<'m> Checker<'_> {
    pub fn declare_instance(&mut self, written: &'m ast::Instance) -> Option<PendingInstance<'m>> {
        let head = self.instance_head(&written.head)?;
        // As in GHC's messages, without the keyword.
        let first = written.head.context.first().map_or(written.head.class.span, |predicate| predicate.span);
        let first = written.head.arguments.iter().fold(first, |span, argument| span.to(argument.span));
        let span = Span { start: first.start, end: written.head.span.end };
        let (instance, position) = self.add_instance(span, head)?;
        let methods = Methods::Written(Cow::Borrowed(&written.methods));
        Some(PendingInstance {
            span,
            instance,
            position,
            binders: &written.head.variables,
            methods,
            derived: false,
        })
    }

    pub(super) fn instance_head(&mut self, written: &InstanceHead) -> Option<Head> {
        let errors = self.report.errors.len();
        let applied =
            written.arguments.iter().fold(written.class.span, |span, argument| span.to(argument.span));
        self.bind_kinds(&written.variables);
        self.check_context(&written.context);
        let kind = self.constructor_kind(written.class.as_global());
        let kind = self.apply_kind(applied, written.class.span, kind, &written.arguments);
        self.expect_kind(applied, &Kind::Constraint, &kind);
        self.next_bound = 0;
        let variables = self.bind_variables(&written.variables);
        let context = self.convert_context(&written.context);
        let class = Box::new(ast::Type::constructor(written.class.span, written.class.as_global()));
        let predicate =
            self.convert(&ast::Type::new(applied, ast::TypeKind::Apply(class, written.arguments.clone())));
        if self.report.errors.len() > errors {
            return None;
        }
        let (class, arguments) = self.class_of(applied, &predicate)?;
        let partial =
            written.context.iter().any(|predicate| matches!(predicate.kind, ast::TypeKind::Wildcard));
        Some(Head { variables, context, class, arguments, overlap: written.overlap, partial })
    }

    /// The class at the head of a constraint, and its arguments without synonyms.
    pub(super) fn class_of(&mut self, span: Span, predicate: &Type) -> Option<(Arc<Class>, Vec<Type>)> {
        let named = self.expose_named(&self.normalize(predicate));
        let found = named.and_then(|(name, arguments)| Some((self.environment.class(name)?, arguments)));
        if found.is_none() {
            self.error(Diagnostic::error(
                "invalid-instance",
                span,
                format!("`{}` is not a class", self.source_text(span)),
            ));
        }
        found
    }

    pub(super) fn add_instance(&mut self, span: Span, head: Head) -> Option<(Arc<Instance>, usize)> {
        let Head { variables, context, class, arguments, overlap, partial } = head;
        let instance = Arc::new(Instance {
            name: self.instance_name(class.name, &arguments),
            variables,
            context,
            class: class.name,
            arguments,
            overlapping: overlap.is_some_and(|overlap| overlap != Overlap::Overlappable),
            overlappable: overlap.is_some_and(|overlap| overlap != Overlap::Overlapping),
            incoherent: overlap == Some(Overlap::Incoherent),
        });
        if let Some(error) = self.instance_fault(span, &class, &instance, partial) {
            self.error(error);
            return None;
        }
        self.report.instance_spans.insert(instance.name, span);
        self.declare_dictionary(&instance);
        Some((instance.clone(), self.environment.add_instance(instance)))
    }

    pub(super) fn declare_dictionary(&mut self, instance: &Instance) {
        let ty = Type::forall(specified(&instance.variables), instance.context.clone(), instance.predicate());
        self.environment.own.add_generated(instance.name, ty);
    }

    /// `$Show[Maybe]`, or with modules' names where that is taken.
    fn instance_name(&self, class: Name, arguments: &[Type]) -> Name {
        let is_taken = |text: &str| self.environment.own.values.contains_key(&gic_base::Symbol::from(text));
        let describe = |argument: &Type| match argument.spine() {
            (Type::Con(name), rest) if rest.iter().all(|ty| matches!(ty, Type::Var(_))) => {
                name.text.to_string()
            }
            _ => Printer::default().print(argument, Place::Top),
        };
        let described = arguments.iter().map(describe).collect::<Vec<_>>().join(",");
        let mut text = format!("${}[{described}]", class.text);
        if is_taken(&text) {
            let module = last_head(arguments).map(|name| format!("{}.", name.module)).unwrap_or_default();
            text = format!("${class}[{module}{described}]");
        }
        while is_taken(&text) {
            text.push('\'');
        }
        self.own_name(text)
    }

    fn instance_fault(
        &self,
        span: Span,
        class: &Class,
        instance: &Instance,
        partial: bool,
    ) -> Option<Diagnostic> {
        let describe = |instance: &Instance| Printer::default().quoted(&instance.predicate());
        let error = |title: String| Diagnostic::error("invalid-instance", span, title);
        let against =
            |mut error: Diagnostic, other: &Instance| match self.report.instance_spans.get(&other.name) {
                // GHC blames the earlier of the two.
                Some(&earlier) if earlier < span => {
                    error.primary.span = earlier;
                    error.also(span, "the other instance")
                }
                Some(&later) => error.also(later, "the other instance"),
                None => error.note(format!("the other instance, {}, comes with an import", describe(other))),
            };
        if [known::equality(), known::coercible_class(), known::typeable_class()].contains(&class.name) {
            return Some(error(format!(
                "`{}` cannot have instances of your own: the compiler provides them",
                class.name.text
            )));
        }
        let head = last_head(&instance.arguments).unwrap_or(known::any());
        let similar = self.environment.instances(class.name, Some(head));
        if let Some(other) =
            similar.iter().find(|other| self.subsumes(other, instance) && self.subsumes(instance, other))
        {
            let duplicate = Diagnostic::error(
                "duplicate-instance",
                span,
                format!("the instance {} is declared twice", describe(instance)),
            );
            return Some(against(duplicate, other));
        }
        for dependency in &class.dependencies {
            let mentioned = |positions: &[usize], variable: TypeVar| {
                positions.iter().any(|&at| instance.arguments[at].mentions(variable))
            };
            let mut open: Set<TypeVar> = instance
                .variables
                .iter()
                .copied()
                .filter(|&variable| !mentioned(&dependency.from, variable))
                .collect();
            self.remove_determined(&mut open, &instance.context);
            if let Some(variable) =
                open.iter().find(|&&variable| !partial && mentioned(&dependency.to, variable))
            {
                let title = format!(
                    "the instance {} breaks a functional dependency of its class",
                    describe(instance)
                );
                return Some(error(title).label(format!("nothing determines `{}`", variable.name)));
            }
            for other in self.environment.instances(class.name, None) {
                if self.conflicts(&other, instance, dependency)
                    || self.conflicts(instance, &other, dependency)
                {
                    let title = format!(
                        "the instances {} and {} break a functional dependency",
                        describe(&other),
                        describe(instance)
                    );
                    return Some(against(
                        error(title).label("the same types determine something else here"),
                        &other,
                    ));
                }
            }
        }
        self.endless_context(instance).map(|predicate| {
            let title = format!(
                "the constraint {} is no smaller than the instance's head",
                Printer::default().quoted(predicate)
            );
            error(title)
                .note("the search for an instance might never end")
                .hint("turn on `UndecidableInstances` to allow it")
        })
    }

    /// Whether the general instance covers the special one's determining types, and plainly determines others.
    fn conflicts(
        &self,
        general: &Instance,
        special: &Instance,
        dependency: &crate::interface::Dependency,
    ) -> bool {
        let pairs = |positions: &[usize]| {
            positions.iter().map(|&at| (&general.arguments[at], &special.arguments[at])).collect::<Vec<_>>()
        };
        let mut bindings = Substitution::new();
        let is_ground = |&at: &usize| !special.arguments[at].any(&mut |part| matches!(part, Type::Var(_)));
        self.match_types(&general.variables, pairs(&dependency.from), &mut bindings) == Apartness::Equal
            && dependency.to.iter().all(is_ground)
            && self.match_types(&general.variables, pairs(&dependency.to), &mut bindings) == Apartness::Apart
    }

    /// A constraint of the context that is at least as large as the head.
    fn endless_context<'i>(&self, instance: &'i Instance) -> Option<&'i Type> {
        let head = self.paterson_size(&instance.predicate());
        let grows = |predicate: &&Type| {
            self.may_recur(predicate) && self.paterson_size(predicate).nodes >= head.nodes
        };
        instance.context.iter().find(grows).filter(|_| !self.has(Extension::UndecidableInstances))
    }
}
