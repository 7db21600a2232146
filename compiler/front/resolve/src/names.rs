//! Looks up a name where it is used, and records the use.

use crate::globals::{Globals, Route};
use crate::scope::Owner;
use crate::{Entity, EntityKind, Namespace, Resolver};
use gic_base::{Diagnostic, Name, known};
use gic_syntax::ast::{Associativity, Fixity, Ident, Local, Target};

/// The warning for a constructor that is unambiguous only because another gave way to it.
fn yielded(globals: &Globals, name: Ident, meant: &Entity) -> Option<Diagnostic> {
    let mut routes = globals.routes_with_yielding(Namespace::Value, name.qualifier(), name.text());
    let import = routes.find(|route| route.yields() && route.entity.name != meant.name)?.import?;
    let text = name.text();
    Some(
        Diagnostic::ghc_refuses(name.span, format!("`{name}` as ambiguous"))
            .also(import.span, format!("this hides only the type `{text}`"))
            .hint(format!("to hide the constructor too, write `hiding ({text})`")),
    )
}

impl Resolver<'_> {
    /// The fixity of a variable, if it is in scope. That does not count as a use.
    pub(crate) fn fixity_of(&mut self, name: Ident) -> Option<Fixity> {
        match self.scope.find(Namespace::Value, name.text()) {
            Some(local) => Some(self.scope.info(local).fixity),
            None => Some(self.globals.routes(Namespace::Value, None, name.text()).next()?.entity.fixity),
        }
    }

    /// The top-level entity that a written name means. It reports a missing or ambiguous name.
    pub(crate) fn global(&mut self, namespace: Namespace, name: Ident) -> Option<&Entity> {
        self.global_where(namespace, name, |_| true)
    }

    /// Likewise, but where a name is ambiguous, only the entities that `fit` count.
    pub(crate) fn global_where(
        &mut self,
        namespace: Namespace,
        name: Ident,
        fit: fn(&Entity) -> bool,
    ) -> Option<&Entity> {
        let routes = || self.globals.routes(namespace, name.qualifier(), name.text());
        let mut fitting = routes().filter(|route| fit(route.entity));
        let error = match fitting.next().or_else(|| routes().next()) {
            Some(first) if fitting.all(|other| other.entity.name == first.entity.name) => {
                first.take();
                if first.entity.kind == EntityKind::Constructor {
                    self.warnings.extend(yielded(&self.globals, name, first.entity));
                }
                return Some(first.entity);
            }
            Some(_) => self.ambiguous(name, routes().collect()),
            None => self.missing(namespace, name),
        };
        self.errors.push(error);
        None
    }

    fn ambiguous(&self, name: Ident, mut routes: Vec<Route>) -> Diagnostic {
        let mut seen = gic_base::Set::default();
        routes.retain(|route| seen.insert(route.entity.name));
        let text = name.text();
        let mut error = Diagnostic::error("ambiguous-name", name.span, format!("`{name}` is ambiguous"));
        let mut choices = Vec::new();
        for Route { entity, import } in &routes {
            choices
                .push(format!("`{}.{text}`", import.map_or(self.globals.written, |import| import.qualifier)));
            error = match import {
                None => error.also(self.globals.places[&(entity.namespace(), text)], "it could be this"),
                Some(import) if import.implicit => {
                    error.note(format!("`Prelude`, which is always imported, has `{text}` too"))
                }
                Some(import) => error.also(import.span, format!("it could be `{}`'s", import.module)),
            };
        }
        let hidden =
            routes.iter().find_map(|route| route.import).map_or(self.globals.written, |import| import.module);
        let hiding = format!("`import {hidden} hiding ({})`", crate::missing::prefix_form(text));
        error.hint(format!("write {}, or leave one out with {hiding}", choices.join(" or ")))
    }

    /// Resolves a variable or a constructor, and gives its fixity if it exists.
    pub(crate) fn value(&mut self, name: &mut Ident) -> Option<Fixity> {
        match name.target {
            Target::Global(built_in) if built_in == known::cons() => {
                return Some(Fixity { associativity: Associativity::Right, precedence: 5 });
            }
            Target::Global(_) | Target::Local(_) => return Some(Fixity::default()),
            Target::Written { qualifier: None, text }
                if let Some(local) = self.scope.find(Namespace::Value, text) =>
            {
                name.target = Target::Local(local);
                return Some(self.use_local(local));
            }
            Target::Written { .. } => {}
        }
        let (global, fixity) = self.resolve_global(Namespace::Value, name)?;
        if global.module == self.globals.identity
            && let Some(&owner) = self.owners.get(&global.text)
        {
            self.use_binding(owner);
        }
        Some(fixity)
    }

    /// Resolves a type or a class, and gives its fixity if it exists.
    pub(crate) fn type_name(&mut self, name: &mut Ident) -> Option<Fixity> {
        let Target::Written { .. } = name.target else { return Some(Fixity::default()) };
        let (global, fixity) = self.resolve_global(Namespace::Type, name)?;
        if global.module == self.globals.identity {
            self.mentioned.push(global.text);
        }
        Some(fixity)
    }

    pub(crate) fn type_variable(&mut self, name: &mut Ident) {
        let Target::Written { qualifier, text } = name.target else { return };
        let local = self.scope.find(Namespace::Type, text).filter(|_| qualifier.is_none());
        name.target = Target::Local(local.unwrap_or_else(|| {
            self.report(self.missing_type_variable(*name));
            self.scope.fresh(name.span, text)
        }));
    }

    /// Makes the name a global. After an error it is one of no module, which is not reported again.
    fn resolve_global(&mut self, namespace: Namespace, name: &mut Ident) -> Option<(Name, Fixity)> {
        let found = self.global(namespace, *name).map(|entity| (entity.name, entity.fixity));
        name.target = Target::Global(found.map_or_else(|| Name::new("", name.text()), |(global, _)| global));
        found
    }

    fn use_local(&mut self, local: Local) -> Fixity {
        let owner = self.scope.info(local).owner;
        let by_itself = owner.is_some_and(|owner| self.use_binding(owner));
        let info = self.scope.info(local);
        info.used |= !by_itself;
        info.fixity
    }

    /// Records a dependency, and says whether it is of a binding on itself.
    pub(crate) fn use_binding(&mut self, owner: Owner) -> bool {
        let block = &mut self.blocks[owner.block];
        match block.current {
            Some(current) => block.by_binding[current].push(owner),
            None => block.from_outside.push(owner.binding),
        }
        block.current == Some(owner.binding)
    }
}
