//! What the writing of Core needs once all constraints are solved: final types, dictionaries, and the
//! errors of failed matches.
//!
//! A dictionary that is built from parameters is bound once, in the outermost scope that has all that
//! it needs: `\@a dShow -> let d = $Show[[]] @a dShow in \x -> …`.

use crate::checker::{Checker, Later, Term};
use crate::interface::dictionary_constructor;
use crate::scope::ScopeId;
use crate::solve::{DictionaryId, Solution};
use crate::types::{MetaId, Type};
use gic_base::{Name, Set, Span, Table, known};
use gic_core::{self as core, Binder, Binding, Branch, Definition, Expr, Group, Parameter, TypeVar, Var};
use gic_syntax::ast::Target;
use std::cell::RefCell;

#[derive(Default)]
pub struct Output {
    pub definitions: Vec<Definition>,
    /// The top-level declarations that have been checked, and not yet written.
    pub pending: Vec<(Span, Later<Vec<Definition>>)>,
    /// The final type of each unification variable that has been asked for, with its size.
    types: RefCell<Table<MetaId, (core::Type, u32)>>,
    /// The types for the skolems of private functions that are used at one type only.
    pub specialized: Table<TypeVar, Type>,
    /// The dictionaries to bind in each scope.
    bindings: Table<ScopeId, Vec<Group>>,
    bound: Table<(ScopeId, core::Type), Var>,
    /// The scopes that have been written, and so can take no more.
    finished: Set<ScopeId>,
    /// The recursive dictionaries that are being written.
    knots: Vec<(DictionaryId, Var)>,
    /// What the variables of pattern bindings are called inside their patterns.
    pub renamed: Table<Target, Var>,
}

/// A dictionary's Core.
struct Evidence {
    value: Expr,
    /// The outermost scope in which it means something.
    home: ScopeId,
    /// Whether it is made of instances alone.
    constant: bool,
}

/// A definition that nothing else is said of.
pub fn definition(name: Name, ty: core::Type, body: Expr, exported: bool) -> Definition {
    Definition { name, ty, body, exported, inline: core::Inline::Auto, instance: false, fusion: None }
}

impl Checker<'_> {
    pub fn core_type(&self, ty: &Type) -> core::Type {
        self.metas.start_operation();
        self.core_part(ty)
    }

    pub fn core_types(&self, types: &[Type]) -> Vec<core::Type> {
        types.iter().map(|ty| self.core_type(ty)).collect()
    }

    fn core_part(&self, ty: &Type) -> core::Type {
        self.environment.to_core(ty, &|part| match part {
            Type::Con(_) => None,
            _ if !self.metas.spend(1) => Some(core::Type::Con(known::any())),
            Type::Var(variable) => self.output.specialized.get(variable).map(|ty| self.core_part(ty)),
            Type::Meta(meta) => {
                if let Some((ty, size)) = self.output.types.borrow().get(meta) {
                    self.metas.spend(*size);
                    return Some(ty.clone());
                }
                let before = self.metas.visited();
                let ty = self.core_part(self.metas.solution(*meta)?);
                self.output.types.borrow_mut().insert(*meta, (ty.clone(), self.metas.visited() - before));
                Some(ty)
            }
            _ => None,
        })
    }

    pub fn binder(&self, var: Var, ty: &Type) -> Binder {
        Binder { var, ty: self.core_type(ty) }
    }

    pub fn fresh_binder(&mut self, name: &str, ty: core::Type) -> Binder {
        Binder { var: self.fresh_variable(name), ty }
    }

    /// The dictionaries that a scope binds.
    pub fn dictionary_parameters(&self, scope: ScopeId) -> Vec<Binder> {
        let parameter = |&id: &DictionaryId| match self.dictionary(id).solution {
            Solution::Given(var) => Some(self.binder(var, &self.dictionary(id).predicate)),
            _ => None,
        };
        self.scopes[scope].parameters.iter().filter_map(parameter).collect()
    }

    /// The bindings of the dictionaries that are built in a scope. Ask after writing what is inside.
    pub fn take_dictionaries(&mut self, scope: ScopeId) -> Vec<Group> {
        self.output.finished.insert(scope);
        self.output.bindings.remove(&scope).unwrap_or_default()
    }

    /// The type of an abstraction over a scope.
    pub fn abstraction_type(&self, scope: ScopeId, body: core::Type) -> core::Type {
        let context = self.dictionary_parameters(scope).into_iter().map(|binder| binder.ty);
        core::Type::forall(self.scopes[scope].skolems.clone(), core::Type::functions(context, body))
    }

    /// Applies an abstraction over a scope to that scope's own skolems and dictionaries.
    pub fn apply_to_scope(&self, function: Expr, scope: ScopeId) -> Expr {
        let types = self.scopes[scope].skolems.iter().copied().map(core::Type::Var);
        let dictionaries = self.dictionary_parameters(scope).into_iter().map(|binder| Expr::Var(binder.var));
        function.apply_types(types).apply_values(dictionaries)
    }

    /// Writes a body under a scope's skolems and dictionaries. One scope may serve several bodies.
    pub fn abstraction(&mut self, scope: ScopeId, body_type: &Type, body: Term) -> Expr {
        let body = body(self);
        let bindings = self.output.bindings.remove(&scope).unwrap_or_default();
        for binding in bindings.iter().flat_map(Group::bindings) {
            self.output.bound.remove(&(scope, binding.binder.ty.clone()));
        }
        let mut body = Expr::let_in(bindings, body);
        for given in self.equality_dictionaries(scope) {
            let pattern = core::Pattern::constructor(dictionary_constructor(known::equality()), Vec::new());
            body = Expr::case(
                self.evidence(given),
                self.core_type(body_type),
                vec![Branch { pattern, body }],
                None,
            );
        }
        let types = self.scopes[scope].skolems.iter().copied().map(Parameter::Type);
        Expr::lambda(types.chain(self.dictionary_parameters(scope).into_iter().map(Parameter::Value)), body)
    }

    /// The givens of a scope that Core must match to learn its equalities.
    pub fn equality_dictionaries(&self, scope: ScopeId) -> Vec<DictionaryId> {
        let is_equality = |&given: &DictionaryId| {
            self.scopes[scope].rigid == scope
                && self.expose_spine(&self.dictionary(given).predicate).0 == Type::Con(known::equality())
        };
        self.scopes[scope].givens.iter().copied().filter(is_equality).collect()
    }

    pub fn evidence(&mut self, id: DictionaryId) -> Expr {
        self.place(id).value
    }

    /// The outermost scope that has all of a type's skolems, or `floor` if that is deeper.
    pub fn type_home(&self, ty: &Type, floor: ScopeId) -> ScopeId {
        let mut home = floor;
        let mut pending = vec![ty.clone()];
        while let Some(ty) = pending.pop() {
            self.each_variable(&ty, &mut |variable| {
                let Type::Var(variable) = variable else { return };
                match self.output.specialized.get(variable) {
                    Some(ty) => pending.push(ty.clone()),
                    None => {
                        home = self.scopes.deeper(home, self.scopes.skolem_scope(*variable).unwrap_or(home))
                    }
                }
            });
        }
        home
    }

    fn place(&mut self, id: DictionaryId) -> Evidence {
        if let Some(&(_, var)) = self.output.knots.iter().find(|(knot, _)| *knot == id) {
            return Evidence { value: Expr::Var(var), home: ScopeId::ROOT, constant: true };
        }
        let dictionary = self.dictionary(id);
        let (scope, recursive, solution) =
            (dictionary.scope, dictionary.recursive, dictionary.solution.clone());
        let floor = if dictionary.refined { self.scopes[scope].rigid } else { ScopeId::ROOT };
        match solution {
            Solution::Given(var) => return Evidence { value: Expr::Var(var), home: scope, constant: false },
            Solution::Same(other) => {
                let evidence = self.place(other);
                return Evidence { home: self.scopes.deeper(evidence.home, floor), ..evidence };
            }
            Solution::Part(whole, index) => return self.place_part(whole, index),
            _ => {}
        }
        let predicate = dictionary.predicate.clone();
        let ty = self.core_type(&predicate);
        let knot = recursive.then(|| self.fresh_binder("d", ty.clone()));
        self.output.knots.extend(knot.iter().map(|knot| (id, knot.var)));
        let mut evidence = self.build(&ty, solution);
        if let Some(knot) = knot {
            self.output.knots.pop();
            let var = knot.var;
            evidence.value = Expr::let_in(
                vec![Group::Recursive(vec![Binding::new(knot, evidence.value)])],
                Expr::Var(var),
            );
        }
        evidence.home = self.type_home(&predicate, self.scopes.deeper(evidence.home, floor));
        if evidence.constant || !self.output.knots.is_empty() || self.output.finished.contains(&evidence.home)
        {
            return evidence;
        }
        let key = (evidence.home, ty);
        let var = self.output.bound.get(&key).copied().unwrap_or_else(|| {
            let binder = self.fresh_binder("d", key.1.clone());
            let var = binder.var;
            self.output
                .bindings
                .entry(evidence.home)
                .or_default()
                .push(Group::Lazy(Binding::new(binder, evidence.value)));
            self.output.bound.insert(key, var);
            var
        });
        Evidence { value: Expr::Var(var), home: evidence.home, constant: false }
    }

    fn place_part(&mut self, whole: DictionaryId, index: usize) -> Evidence {
        let evidence = self.place(whole);
        let ty = self.core_type(&self.dictionary(whole).predicate);
        let Some((name, arguments)) = ty.split_constructor() else { return evidence };
        let arguments: Vec<core::Type> = arguments.into_iter().cloned().collect();
        let value = match self.environment.class(name) {
            Some(class) => Expr::Global(class.superclasses[index].selector)
                .apply_types(arguments)
                .apply_values([evidence.value]),
            None => self.projection(evidence.value, name, arguments, index),
        };
        Evidence { value, ..evidence }
    }

    /// A field of a value whose type has one constructor, with fields of these types.
    pub fn projection(
        &mut self,
        value: Expr,
        constructor: Name,
        types: Vec<core::Type>,
        index: usize,
    ) -> Expr {
        let fields: Vec<Binder> = types.into_iter().map(|ty| self.fresh_binder("field", ty)).collect();
        let Binder { var, ty } = fields[index].clone();
        let branch =
            Branch { pattern: core::Pattern::constructor(constructor, fields), body: Expr::Var(var) };
        Expr::case(value, ty, vec![branch], None)
    }

    fn build(&mut self, predicate: &core::Type, solution: Solution) -> Evidence {
        let (mut home, mut constant) = (ScopeId::ROOT, true);
        let mut part = |checker: &mut Self, id: DictionaryId| {
            let evidence = checker.place(id);
            home = checker.scopes.deeper(home, evidence.home);
            constant &= evidence.constant;
            evidence.value
        };
        let construct = |fields: Vec<Expr>| {
            let (class, arguments) = predicate.split_constructor().expect("a solved constraint has a class");
            let constructor =
                if known::tuple_size(class).is_some() { class } else { dictionary_constructor(class) };
            Expr::Constructor(constructor).apply_types(arguments.into_iter().cloned()).apply_values(fields)
        };
        let value = match solution {
            Solution::Instance(name, types, parts) => {
                let parts: Vec<Expr> = parts.into_iter().map(|id| part(self, id)).collect();
                Expr::Global(name).apply_types(self.core_types(&types)).apply_values(parts)
            }
            Solution::Constructed(parts) => construct(parts.into_iter().map(|id| part(self, id)).collect()),
            Solution::TypeConstructor(name) => {
                let names = [Expr::string(name.module.symbol()), Expr::string(&name.text)];
                construct(vec![Expr::Global(known::constructor_rep()).apply_values(names)])
            }
            Solution::TypeApplication(function, argument) => {
                let representations = [function, argument].map(|id| {
                    let (value, ty) = (part(self, id), self.core_type(&self.dictionary(id).predicate));
                    let method = Expr::Global(known::type_rep_of());
                    method.apply_types(ty.split_application().1.into_iter().cloned()).apply_values([value])
                });
                construct(vec![Expr::Global(known::application_rep()).apply_values(representations)])
            }
            Solution::Selector(name, types) => {
                construct(vec![Expr::Global(name).apply_types(self.core_types(&types))])
            }
            // A literal whose type was lost to the size limit, which is an error.
            _ if self.metas.overflowed() => Expr::tuple(Vec::new()),
            _ => unreachable!("a dictionary is written only once it is solved"),
        };
        Evidence { value, home, constant }
    }

    /// A call of a class's method, up to the method's own type arguments.
    pub fn method_call(&mut self, method: Name, ty: core::Type, dictionary: DictionaryId) -> Expr {
        Expr::Global(method).apply_types([ty]).apply_values([self.evidence(dictionary)])
    }

    /// A place, as GHC's run-time messages write it: `Main.hs:3:5-9` or `Main.hs:(3,1)-(4,12)`.
    pub fn location(&self, span: Span) -> String {
        let ((line, column), (last_line, after)) =
            (self.file.position(span.start), self.file.position(span.end));
        let (file, last) = (&self.file.name, after.saturating_sub(1));
        match () {
            _ if line != last_line => format!("{file}:({line},{column})-({last_line},{last})"),
            _ if last > column => format!("{file}:{line}:{column}-{last}"),
            _ => format!("{file}:{line}:{column}"),
        }
    }

    /// A call of one of the library's functions from a message to any type.
    pub fn failure(&self, function: Name, span: Span, message: &str, ty: core::Type) -> Expr {
        let message = format!("{}: {message}\n", self.location(span));
        Expr::Global(function)
            .apply_types([ty])
            .apply_values([crate::foreign::literal_bytes(Expr::string(&message))])
    }

    pub fn matcher(&mut self) -> gic_match::Matcher<'_> {
        gic_match::Matcher::new(&self.environment, &mut self.locals.next)
    }
}
