//! Visits the parts of patterns and right-hand sides, in order to rename them.

use crate::{Body, Guard, Pattern};
use gic_core::{Binder, Expr, Group, Type};

pub(crate) enum Part<'a> {
    /// A variable that a pattern binds.
    Variable(&'a mut Binder),
    Type(&'a mut Type),
    Expr(&'a mut Expr),
}

pub(crate) type Visitor<'v> = dyn FnMut(Part) + 'v;

pub(crate) fn pattern(this: &mut Pattern, visit: &mut Visitor) {
    match this {
        Pattern::Var(binder) => visit(Part::Variable(binder)),
        Pattern::All(patterns) => patterns.iter_mut().for_each(|inner| pattern(inner, visit)),
        Pattern::Bang(inner) => pattern(inner, visit),
        Pattern::Lazy(inner, failure) => {
            pattern(inner, visit);
            visit(Part::Expr(failure));
        }
        Pattern::View(view) => {
            visit(Part::Expr(&mut view.function));
            visit(Part::Type(&mut view.ty));
            pattern(&mut view.pattern, visit);
        }
        Pattern::Constructor(constructor) => {
            constructor.arguments.iter_mut().for_each(|ty| visit(Part::Type(ty)));
            constructor.dictionaries.iter_mut().for_each(|binder| visit(Part::Type(&mut binder.ty)));
            groups(&mut constructor.evidence, visit);
            constructor.fields.iter_mut().for_each(|(_, field)| pattern(field, visit));
        }
        Pattern::Newtype(_, ty, inner) => {
            visit(Part::Type(ty));
            pattern(inner, visit);
        }
        Pattern::List(ty, elements) => {
            visit(Part::Type(ty));
            elements.iter_mut().for_each(|element| pattern(element, visit));
        }
        Pattern::Test(function) => visit(Part::Expr(function)),
        Pattern::Wildcard | Pattern::Int(_) | Pattern::Char(_) | Pattern::Integer(_) | Pattern::String(_) => {
        }
    }
}

pub(crate) fn groups(this: &mut [Group], visit: &mut Visitor) {
    for binding in this.iter_mut().flat_map(Group::bindings_mut) {
        visit(Part::Type(&mut binding.binder.ty));
        visit(Part::Expr(&mut binding.value));
    }
}

pub(crate) fn guard(this: &mut Guard, visit: &mut Visitor) {
    match this {
        Guard::Boolean(condition) => visit(Part::Expr(condition)),
        Guard::Pattern(inner, value, ty) => {
            visit(Part::Expr(value));
            visit(Part::Type(ty));
            pattern(inner, visit);
        }
        Guard::Let(inner) => groups(inner, visit),
    }
}

pub(crate) fn body(this: &mut Body, visit: &mut Visitor) {
    groups(&mut this.bindings, visit);
    for guarded in &mut this.guarded {
        guarded.guards.iter_mut().for_each(|inner| guard(inner, visit));
        visit(Part::Expr(&mut guarded.value));
    }
}
