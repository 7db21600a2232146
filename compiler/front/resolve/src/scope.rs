//! The local variables and type variables that are in scope.

use crate::Namespace;
use gic_base::{Span, Symbol, Table};
use gic_syntax::ast::{Fixity, Ident, Local, Locals, Target};

#[derive(Default)]
pub struct Scope {
    pub locals: Locals,
    /// By the local's number.
    info: Vec<LocalInfo>,
    visible: Table<(Namespace, Symbol), Local>,
    /// Each name that has been brought into scope, with what it hid.
    history: Vec<((Namespace, Symbol), Option<Local>)>,
}

#[derive(Clone, Copy, Default)]
pub struct LocalInfo {
    pub span: Span,
    pub fixity: Fixity,
    /// While the block that binds it is being resolved.
    pub owner: Option<Owner>,
    pub used: bool,
}

/// The binding that defines a variable.
#[derive(Clone, Copy)]
pub struct Owner {
    /// An index into the resolver's `blocks`.
    pub block: usize,
    pub binding: usize,
    pub has_signature: bool,
}

impl Scope {
    /// A local that is not yet in scope.
    pub fn fresh(&mut self, span: Span, text: impl Into<Symbol>) -> Local {
        self.info.push(LocalInfo { span, ..LocalInfo::default() });
        self.locals.fresh(text)
    }

    pub fn enter(&mut self, namespace: Namespace, local: Local) {
        let key = (namespace, local.name);
        self.history.push((key, self.visible.insert(key, local)));
    }

    /// Makes a written binder a fresh local, in scope from now on.
    pub fn bind(&mut self, namespace: Namespace, name: &mut Ident) -> Local {
        let local = self.fresh(name.span, name.text());
        self.enter(namespace, local);
        name.target = Target::Local(local);
        local
    }

    pub fn find(&self, namespace: Namespace, text: Symbol) -> Option<Local> {
        self.visible.get(&(namespace, text)).copied()
    }

    /// The place of a local of this name that is in scope, and whose number is `first` or later.
    pub fn bound_since(&self, first: u32, namespace: Namespace, text: Symbol) -> Option<Span> {
        self.find(namespace, text)
            .filter(|local| local.id >= first)
            .map(|local| self.info[local.id as usize].span)
    }

    pub fn info(&mut self, local: Local) -> &mut LocalInfo {
        &mut self.info[local.id as usize]
    }

    pub fn names(&self, namespace: Namespace) -> impl Iterator<Item = Symbol> {
        self.history.iter().filter(move |(key, _)| key.0 == namespace).map(|(key, _)| key.1)
    }

    pub fn mark(&self) -> usize {
        self.history.len()
    }

    pub fn restore(&mut self, mark: usize) {
        for (key, hidden) in self.history.drain(mark..).rev() {
            match hidden {
                Some(local) => self.visible.insert(key, local),
                None => self.visible.remove(&key),
            };
        }
    }
}
