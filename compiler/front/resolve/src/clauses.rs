//! Sorts a block's declarations: gathers each function's clauses, and indexes what is said about names.

use crate::missing::nearest;
use crate::{Resolver, duplicate};
use gic_base::{Diagnostic, Map, Span, Symbol};
use gic_syntax::ast::*;

/// Statements about names, each of which is taken out when its binding is found.
pub type Annotations<T> = Map<Symbol, (Ident, T)>;

#[derive(Default)]
pub struct DeclarationBlock {
    pub bindings: Vec<Binding>,
    pub signatures: Annotations<Type>,
    pub default_signatures: Annotations<Type>,
    pub fixities: Annotations<Fixity>,
    pub inlines: Annotations<Inline>,
    pub fusions: Annotations<Ident>,
}

pub fn take<T>(annotations: &mut Annotations<T>, name: Ident) -> Option<T> {
    annotations.swap_remove(&name.text()).map(|(_, annotation)| annotation)
}

/// The `f` of a clause `f -1 = …`, which defines `-` but was probably meant to define `f`.
fn subtracted_from(name: Ident, clause: &Clause) -> Option<Ident> {
    let first = clause.patterns.first().filter(|_| name.text() == "-")?;
    let PatternKind::Unresolved(form) = &first.kind else { return None };
    let UnresolvedPattern::Operand { chain, .. } = &**form else { return None };
    let PatternKind::Variable(function) = chain.operands[0].value.kind else { return None };
    Some(Ident { span: function.span.to(clause.patterns[1].span), ..function })
}

impl Resolver<'_> {
    /// Adds advice to an error about a function's equations, if one of them defines `-` by mistake.
    fn blame_subtraction(&self, function: Symbol, error: Diagnostic) -> Diagnostic {
        match self.subtractions.iter().find(|name| name.text() == function) {
            Some(name) => error.also(name.span, "this defines `-`").hint(gic_syntax::NEGATIVE_PATTERN_HINT),
            None => error,
        }
    }

    pub(crate) fn sort(&mut self, declarations: Vec<Declaration>) -> DeclarationBlock {
        let mut sorted = DeclarationBlock::default();
        let mut continuable = false;
        for declaration in declarations {
            let continues =
                std::mem::replace(&mut continuable, matches!(declaration, Declaration::Clause(..)));
            if let Declaration::Clause(name, clause) = &declaration {
                self.subtractions.extend(subtracted_from(*name, clause));
            }
            match declaration {
                Declaration::Clause(name, clause) => match sorted.bindings.last_mut() {
                    Some(Binding::Function(function))
                        if continues
                            && function.name.target == name.target
                            && !function.clauses[0].patterns.is_empty() =>
                    {
                        self.add_clause(function, clause);
                    }
                    _ => sorted.bindings.push(Binding::Function(Function::new(name, vec![clause]))),
                },
                Declaration::Pattern(binding) => sorted.bindings.push(Binding::Pattern(binding)),
                Declaration::Signature(names, ty) => {
                    self.annotate(&mut sorted.signatures, "type signature", names, ty)
                }
                Declaration::DefaultSignature(names, ty) => {
                    self.annotate(&mut sorted.default_signatures, "default signature", names, ty)
                }
                Declaration::Fixity(fixity, names) => {
                    self.annotate(&mut sorted.fixities, "fixity declaration", names, fixity)
                }
                Declaration::Inline(inline, names) => {
                    sorted.inlines.extend(names.into_iter().map(|name| (name.text(), (name, inline))));
                }
                Declaration::Fuse(name, fused) => {
                    self.annotate(&mut sorted.fusions, "`FUSE` pragma", vec![name], fused)
                }
            }
        }
        sorted
    }

    fn add_clause(&mut self, function: &mut Function, clause: Clause) {
        let first = &function.clauses[0];
        if first.patterns.len() != clause.patterns.len() {
            let title = format!("the equations of `{}` have different numbers of arguments", function.name);
            let mut error = Diagnostic::error("argument-count", clause.span, title)
                .label(format!("this has {}", clause.patterns.len()));
            let longer = if first.patterns.len() > clause.patterns.len() { first } else { &clause };
            if longer.patterns.iter().rev().skip(1).any(|pattern| pattern.bare_constructor().is_some()) {
                error = error.hint(gic_syntax::PARENTHESES_HINT);
            }
            self.report(error.also(first.span, format!("this has {}", first.patterns.len())));
        }
        function.span = function.span.to(clause.span);
        function.clauses.push(clause);
    }

    pub(crate) fn annotate<T: Clone>(
        &mut self,
        annotations: &mut Annotations<T>,
        noun: &str,
        names: Vec<Ident>,
        annotation: T,
    ) {
        let copies = std::iter::repeat_n(annotation, names.len());
        for (name, annotation) in names.into_iter().zip(copies) {
            if let Some((first, _)) = annotations.insert(name.text(), (name, annotation)) {
                self.report(duplicate(format!("`{name}` has a second {noun}"), first.span, name.span));
            }
        }
    }

    /// Reports the annotations that no binding has taken. `defined` are the names that they could have meant.
    pub(crate) fn report_unattached<T>(
        &mut self,
        annotations: Annotations<T>,
        noun: &str,
        defined: &[Symbol],
    ) {
        for (name, _) in annotations.into_values() {
            let title = format!("`{name}` has a {noun}, but no definition beside it");
            let mut error = Diagnostic::error("missing-definition", name.span, title);
            if self.may_advise() {
                error.hints.extend(nearest(name.text(), defined.iter().copied()));
            }
            self.report(self.blame_subtraction(name.text(), error));
        }
    }

    pub(crate) fn report_all_unattached(&mut self, sorted: DeclarationBlock, defined: &[Symbol]) {
        self.report_unattached(sorted.signatures, "type signature", defined);
        self.report_unattached(sorted.default_signatures, "default signature", defined);
        self.report_unattached(sorted.fixities, "fixity declaration", defined);
        self.report_unattached(sorted.inlines, "pragma", defined);
        self.report_unattached(sorted.fusions, "`FUSE` pragma", defined);
    }

    pub(crate) fn redefined(&mut self, name: Symbol, first: Span, second: Span, has_arguments: bool) {
        let error = duplicate(format!("`{name}` is defined more than once"), first, second);
        let error = self.blame_subtraction(name, error);
        self.report(if has_arguments {
            error.note("the equations of one function must be next to each other")
        } else {
            error
        });
    }
}
