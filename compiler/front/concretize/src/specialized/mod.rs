//! Type-driven defunctionalization (Bell, Bellegarde and Hook). A higher-order function is cloned
//! for each type at which it is used, so each function type can have a closure type and an `apply`
//! of its own, and the result needs no guarded types. First-order functions stay polymorphic.
//!
//! ```text
//! data Arrow[Int->Int] = Closure[inc/0] | Closure[add/1] Int
//! apply[Int->Int] closure argument = case closure of Closure[inc/0] -> inc argument; …
//! map[Int, Int] :: Arrow[Int->Int] -> [Int] -> [Int]
//! ```
//!
//! Their language has no classes, and only prenex polymorphism. So classes are concretized first, a
//! polymorphic value becomes a record of its instances, and a constructor that hides a type is
//! cloned for each type that it is given. The last two sets grow as the program is cloned, and the
//! code that lists their members is then translated again.

mod causes;
mod prenex;
mod survey;
mod types;
mod wrapper;

pub use causes::{Obstacle, Unspecializable};

use crate::encoding::{Encoding, definition, dispatcher, generated};
use crate::lifted::{Argument, Body, Case, Program, Term, type_arguments, type_parameters, value_parameters};
use crate::{GENERATED, Names};
use causes::{Causes, START};
use gic_base::{Map, ModuleId, Name, Set, Table, known};
use gic_core::primitive::Primitive;
use gic_core::{
    Binder, Binding, Branch, DataKind, DataType, Definition, ENTRY, Expr, Field, Group, Module, Parameter,
    Pattern, Type, TypeVar, Var,
};
use survey::{Survey, arguments_for, mentions};
use types::{Member, Shape, Types, simple_constructor, subscripted};

/// `own` are the user's modules.
pub fn defunctionalize_specialized(
    program: Module,
    own: &[ModuleId],
) -> Result<Module, Box<Unspecializable>> {
    let has_classes = program.data_types.iter().any(|data| data.kind == DataKind::Dictionary);
    let mut program = if has_classes { crate::concretize_classes(program) } else { program };
    program.definitions.iter_mut().for_each(prenex::abstract_types);
    let mut program = crate::lift::lift(program);
    program.functions.push(wrapper::wrapper());
    let survey = Survey::new(&program.data_types);
    let mut pass = Specializer {
        program: &program,
        plain: survey.plain_functions(&program),
        types: Types::new(survey),
        causes: Causes::new(Name::new(program.main, ENTRY), own),
        names: Names(program.functions.iter().map(|function| function.name).collect()),
        jobs: Map::default(),
        new: Vec::new(),
        stale: Set::default(),
        job: 0,
        cause: START,
        environment: Vec::new(),
    };
    for &root in &program.roots {
        let key = Key { function: root, types: Vec::new(), held: None };
        pass.new.push(pass.jobs.len());
        pass.jobs.insert(key, Job { name: program.functions[root].name, cause: START, made: Made::Nothing });
    }
    // Depth first, so that a chain of clones that has no end is soon long.
    while let Some(job) = pass.new.pop().or_else(|| pass.stale.shift_remove_index(0)) {
        pass.translate(job);
        if let Some(failure) = pass.causes.failure {
            return Err(Box::new(failure));
        }
    }
    Ok(pass.finish())
}

/// A clone of a function, or the branch of `apply` for its closure of `held` arguments.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    function: usize,
    /// Nothing, for a plain function's definition.
    types: Vec<Type>,
    held: Option<usize>,
}

struct Job {
    /// Of the clone, or of the closure's constructor.
    name: Name,
    cause: usize,
    made: Made,
}

enum Made {
    Nothing,
    Clone(Definition),
    /// For the generated type at this position.
    Branch(usize, Branch),
}

struct Specializer<'a> {
    program: &'a Program,
    plain: Vec<bool>,
    types: Types<'a>,
    causes: Causes<'a>,
    names: Names,
    jobs: Map<Key, Job>,
    new: Vec<usize>,
    /// The jobs that listed the members of a type which has grown since.
    stale: Set<usize>,
    /// The job at hand, the latest demand that led here, and the closed type for each variable in scope.
    job: usize,
    cause: usize,
    environment: Vec<(TypeVar, Type)>,
}

/// A term of any type, for where no value can arrive.
fn absurd(ty: Type) -> Expr {
    let var = generated("absurd");
    Expr::let_in(
        vec![Group::Recursive(vec![Binding::new(Binder { var, ty }, Expr::Var(var))])],
        Expr::Var(var),
    )
}

impl<'a> Specializer<'a> {
    fn translate(&mut self, job: usize) {
        let (key, &Job { name, cause, .. }) = self.jobs.get_index(job).expect("it was added");
        let (Key { function: index, types, held }, program) = (key.clone(), self.program);
        let function = &program.functions[index];
        (self.job, self.cause) = (job, cause);
        self.environment = type_parameters(&function.parameters).zip(types).collect();
        self.jobs[job].made = match held {
            None => Made::Clone(self.function(function, name, self.plain[index])),
            Some(count) => {
                let fields =
                    value_parameters(&function.parameters[..count]).map(|it| self.binder(it)).collect();
                let body = self.term(&function.step(index, count, generated("argument")));
                let closures = self.generated(&function.type_after(count));
                Made::Branch(closures, Branch { pattern: Pattern::constructor(name, fields), body })
            }
        };
    }

    /// The type as the source would have it in this clone.
    fn exact(&self, ty: &Type) -> Type {
        ty.substitute(&self.environment)
    }

    fn exact_types(&self, arguments: &[Argument]) -> Vec<Type> {
        type_arguments(arguments).map(|ty| self.exact(ty)).collect()
    }

    /// For a function type or a polymorphic one.
    fn generated(&mut self, ty: &Type) -> usize {
        self.types.index(&self.exact(ty)).expect("such a type is always generated")
    }

    /// The function of the job at hand, and the definition that it was written in.
    fn current(&self) -> (usize, Name) {
        let index = self.jobs.get_index(self.job).expect("it is being translated").0.function;
        (index, self.program.functions[index].source.1)
    }

    fn demand(&mut self, types: &[Type], siblings: usize) -> usize {
        self.causes.demand(self.cause, self.current(), types, siblings)
    }

    /// The name of a clone or of a closure's constructor.
    fn request(&mut self, key: Key) -> Name {
        if let Some(job) = self.jobs.get(&key) {
            return job.name;
        }
        let (cause, function) = (self.demand(&key.types, 0), &self.program.functions[key.function]);
        let stem = subscripted(&function.name.text, &key.types);
        let name = match key.held {
            None if key.types.is_empty() => function.name,
            None => self.names.fresh(function.name.module, &stem),
            Some(count) => {
                let held = value_parameters(&function.parameters[..count]).count();
                self.types.names.fresh(GENERATED, &format!("Closure[{stem}/{held}]"))
            }
        };
        self.new.push(self.jobs.len());
        self.jobs.insert(key, Job { name, cause, made: Made::Nothing });
        name
    }

    fn grow(&mut self, index: usize, stem: &str, types: &[Type]) -> Member {
        self.stale.extend(std::mem::take(&mut self.types.generated[index].readers));
        let siblings = match &self.types.generated[index].shape {
            Shape::Instances { fields, .. } => fields.len(),
            Shape::Clone { constructors, .. } => constructors.len(),
            Shape::Closures { .. } => 0,
        };
        Member { cause: self.demand(types, siblings), name: self.types.names.fresh(GENERATED, stem) }
    }

    /// Translates something for one member of a generated type.
    fn under<T>(
        &mut self,
        member: Member,
        types: Vec<(TypeVar, Type)>,
        action: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (cause, depth) = (self.cause, self.environment.len());
        self.cause = cause.max(member.cause);
        self.environment.extend(types);
        let result = action(self);
        self.environment.truncate(depth);
        self.cause = cause;
        result
    }

    /// The clone of a data type's constructor, for the exact type that it makes and those that it hides.
    fn constructor(&mut self, index: usize, name: Name, ty: &Type, hidden: Vec<Type>) -> Name {
        let Shape::Clone { data, constructors } = &self.types.generated[index].shape else {
            unreachable!("only a data type has constructors")
        };
        let position = data.constructors.iter().position(|it| it.name == name).expect("it is the type's own");
        let key = (position, hidden);
        if let Some(member) = constructors.get(&key) {
            return member.name;
        }
        let types: Vec<Type> = ty.split_application().1.into_iter().chain(&key.1).cloned().collect();
        let member = self.grow(index, &subscripted(&name.text, &types), &types);
        if let Shape::Clone { constructors, .. } = &mut self.types.generated[index].shape {
            constructors.insert(key, member);
        }
        member.name
    }

    fn branch(&mut self, name: Name, fields: &[Binder], body: &Term) -> Branch {
        let fields = fields.iter().map(|field| self.binder(field)).collect();
        Branch { pattern: Pattern::constructor(name, fields), body: self.term(body) }
    }

    /// Gives a branch to each clone of a constructor that can arrive, and tells whether some cannot.
    fn cloned_branches(&mut self, index: usize, case: &Case, branches: &mut Vec<Branch>) -> bool {
        let (ty, generated) = (self.exact(&case.examined), &mut self.types.generated[index]);
        let Shape::Clone { data, constructors } = &generated.shape else { return false };
        let (data, is_open) =
            (*data, |it: &gic_core::Constructor| !it.existentials.is_empty() || !it.equations.is_empty());
        let mut members = constructors.clone();
        members.retain(|(position, _), _| is_open(&data.constructors[*position]));
        if data.constructors.iter().any(is_open) {
            generated.readers.insert(self.job);
        }
        let mut left_out = members.len();
        for (pattern, body) in &case.branches {
            let Pattern::Constructor { name, existentials, fields } = pattern else { continue };
            let declared =
                data.constructors.iter().find(|it| it.name == *name).expect("it is the type's own");
            if !is_open(declared) {
                let name = self.constructor(index, *name, &ty, Vec::new());
                branches.push(self.branch(name, fields, body));
                continue;
            }
            for ((_, hidden), &member) in
                members.iter().filter(|((at, _), _)| data.constructors[*at].name == *name)
            {
                let mut types = arguments_for(data, &ty);
                types.extend(declared.existentials.iter().copied().zip(hidden.iter().cloned()));
                let holds = |(left, right): &(Type, Type)| {
                    left.substitute(&types).alpha_equal(&right.substitute(&types))
                };
                if self.causes.failure.is_none() && declared.equations.iter().all(holds) {
                    let bound = existentials.iter().copied().zip(hidden.iter().cloned()).collect();
                    branches.push(self.under(member, bound, |this| this.branch(member.name, fields, body)));
                    left_out -= 1;
                }
            }
        }
        left_out > 0
    }

    fn reject(&mut self, from: Type, to: Type) {
        self.causes.fail(Obstacle::Coercion(from, to), self.current().1, self.cause);
    }

    /// A value keeps its constructor through a coercion, so both types must give that the same meaning.
    fn check_coercion(&mut self, primitive: Primitive, from: &Type, to: &Type) {
        let plain = |ty| self.types.survey.is_plain(ty);
        let suspect = match primitive {
            Primitive::Coerce => true,
            Primitive::UnsafeCoerce if self.causes.is_own(self.current().1) => !plain(from) && !plain(to),
            // The library compares the types first, except where it applies a function of unknown type.
            Primitive::UnsafeCoerce => to.split_function().is_some() && mentions(to, known::any()),
            _ => false,
        };
        if suspect && !self.types.agree(from, to) {
            self.reject(from.clone(), to.clone());
        }
    }

    fn finish(mut self) -> Module {
        let (mut clones, mut closures) = (Vec::new(), Table::<usize, Vec<Branch>>::default());
        for (key, job) in std::mem::take(&mut self.jobs) {
            match job.made {
                Made::Clone(clone) => {
                    clones.push(((self.program.functions[key.function].source.0, key.function), clone))
                }
                Made::Branch(index, branch) => closures.entry(index).or_default().push(branch),
                Made::Nothing => unreachable!("every job has run"),
            }
        }
        clones.sort_by_key(|(order, _)| *order);
        let mut definitions: Vec<Definition> = clones.into_iter().map(|(_, clone)| clone).collect();
        let types = &mut self.types;
        let plain = self.program.data_types.iter().filter(|it| it.kind != DataKind::Newtype);
        let plain: Vec<&DataType> = plain.filter(|it| !types.survey.cloned.contains(&it.name)).collect();
        let mut data_types: Vec<DataType> = plain.into_iter().map(|data| types.declare_plain(data)).collect();
        // Declaring one may name more, but those have no members.
        let mut index = 0;
        while let Some((ty, made)) = types.generated.get_index(index) {
            let (ty, name) = (ty.clone(), made.name);
            let (kind, constructors) = match &made.shape {
                Shape::Clone { .. } => types.declare_clone(index),
                &Shape::Closures { apply } => {
                    let branches = closures.remove(&index).unwrap_or_default();
                    let constructors = branches.iter().filter_map(|branch| match &branch.pattern {
                        Pattern::Constructor { name, fields, .. } => {
                            Some(simple_constructor(*name, lazy(fields)))
                        }
                        _ => None,
                    });
                    let constructors = constructors.collect();
                    let (from, to) = ty.split_function().expect("it stands for a function type");
                    let sides = [Type::Con(name), types.represent(from), types.represent(to)];
                    definitions.push(dispatcher(apply, &[], sides, branches));
                    (DataKind::Data, constructors)
                }
                Shape::Instances { constructor, fields } => {
                    let (constructor, members) = (*constructor, fields.clone());
                    let Type::Forall(variable, body) = &ty else {
                        unreachable!("it stands for a polymorphic type")
                    };
                    let field = |(argument, id): (&Type, u32)| Binder {
                        var: Var { name: "instance".into(), id },
                        ty: types.represent(&body.substitute(&[(*variable, argument.clone())])),
                    };
                    let fields: Vec<Binder> = members.keys().zip(0..).map(field).collect();
                    for (member, field) in members.values().zip(&fields) {
                        definitions.push(selector(member.name, name, constructor, &fields, field));
                    }
                    (DataKind::Data, vec![simple_constructor(constructor, lazy(&fields))])
                }
            };
            data_types.push(DataType { name, kind, parameters: Vec::new(), constructors });
            index += 1;
        }
        Module { name: self.program.main, data_types, definitions }
    }
}

fn lazy(binders: &[Binder]) -> Vec<Field> {
    binders.iter().map(|binder| Field { ty: binder.ty.clone(), strict: false }).collect()
}

fn selector(name: Name, record: Name, constructor: Name, fields: &[Binder], field: &Binder) -> Definition {
    let value = Binder { var: generated("value"), ty: Type::Con(record) };
    let branch =
        Branch { pattern: Pattern::constructor(constructor, fields.to_vec()), body: Expr::Var(field.var) };
    let body = Expr::case(Expr::Var(value.var), field.ty.clone(), vec![branch], None);
    definition(name, vec![Parameter::Value(value)], field.ty.clone(), body)
}

impl Encoding for Specializer<'_> {
    fn ty(&mut self, ty: &Type) -> Type {
        self.types.represent(&self.exact(ty))
    }

    fn call(&mut self, index: usize, arguments: &[Argument]) -> Expr {
        let (function, plain) = (&self.program.functions[index], self.plain[index]);
        let mut types = self.exact_types(arguments);
        if let Body::Constructor(_) = function.body {
            let ty = self.exact(&function.type_with(arguments));
            let head = match self.types.index(&ty) {
                Some(made) => {
                    let hidden = types.split_off(ty.split_application().1.len());
                    Expr::Constructor(self.constructor(made, function.name, &ty, hidden))
                }
                None => {
                    let ty = self.types.represent(&ty);
                    Expr::Constructor(function.name)
                        .apply_types(ty.split_application().1.into_iter().cloned())
                }
            };
            return head.apply(self.arguments(arguments, false));
        }
        if let (Body::Primitive(primitive), [from, to]) = (&function.body, &types[..]) {
            self.check_coercion(*primitive, from, to);
        }
        types.retain(|_| !plain);
        Expr::Global(self.request(Key { function: index, types, held: None }))
            .apply(self.arguments(arguments, plain))
    }

    fn closure(&mut self, index: usize, arguments: &[Argument]) -> Expr {
        let key = Key { function: index, types: self.exact_types(arguments), held: Some(arguments.len()) };
        if let (Body::Primitive(primitive), [from, to]) =
            (&self.program.functions[index].body, &key.types[..])
        {
            self.check_coercion(*primitive, from, to);
        }
        Expr::Constructor(self.request(key)).apply(self.arguments(arguments, false))
    }

    fn dispatcher(&mut self, ty: &Type) -> Expr {
        let index = self.generated(ty);
        let Shape::Closures { apply } = self.types.generated[index].shape else {
            unreachable!("it is a function")
        };
        Expr::Global(apply)
    }

    fn abstraction(&mut self, variable: TypeVar, body: &Term, ty: &Type) -> Expr {
        let index = self.generated(ty);
        let made = &mut self.types.generated[index];
        let Shape::Instances { constructor, fields } = &made.shape else { unreachable!("it is polymorphic") };
        let (constructor, fields) = (*constructor, fields.clone());
        made.readers.insert(self.job);
        let field = |(argument, member)| {
            self.causes
                .failure
                .is_none()
                .then(|| self.under(member, vec![(variable, argument)], |this| this.term(body)))
        };
        Expr::Constructor(constructor).apply_values(fields.into_iter().map_while(field))
    }

    fn instance(&mut self, value: Expr, ty: &Type, argument: &Type) -> Expr {
        let (index, argument) = (self.generated(ty), [self.exact(argument)]);
        let Shape::Instances { fields, .. } = &self.types.generated[index].shape else {
            unreachable!("it is polymorphic")
        };
        let member = fields.get(&argument[0]).copied().unwrap_or_else(|| {
            let member = self.grow(index, &subscripted("instance", &argument), &argument);
            if let Shape::Instances { fields, .. } = &mut self.types.generated[index].shape {
                fields.insert(argument[0].clone(), member);
            }
            member
        });
        Expr::Global(member.name).apply_values([value])
    }

    fn cast(&mut self, value: Expr, from: &Type, to: &Type) -> Expr {
        if self.ty(from) == self.ty(to) {
            return value;
        }
        let (from, to) = (self.exact(from), self.exact(to));
        if !self.types.agree(&from, &to) {
            let normal = [&from, &to].map(|ty| self.types.survey.normalize(ty));
            if let [Some((a, b)), Some((c, d))] = normal.each_ref().map(Type::split_function) {
                let (function, types) =
                    (self.program.functions.len() - 1, [a, b, c, d].map(Type::clone).into());
                let closure =
                    Expr::Constructor(self.request(Key { function, types, held: Some(wrapper::HELD) }));
                // Evaluating the wrapper must evaluate what it wraps.
                let wrapped = Binder { var: generated("wrapped"), ty: self.types.represent(&from) };
                let closure = closure.apply_values([Expr::Var(wrapped.var)]);
                return Expr::let_in(vec![Group::Strict(Binding::new(wrapped, value))], closure);
            }
            self.reject(from, to.clone());
        }
        Expr::Cast(Box::new(value), self.types.represent(&to))
    }

    fn branches(&mut self, case: &Case) -> (Vec<Branch>, Option<Expr>) {
        let (mut branches, mut incomplete) = (Vec::new(), false);
        match self.types.index(&self.exact(&case.examined)) {
            Some(index) => incomplete = self.cloned_branches(index, case, &mut branches),
            None => branches.extend(case.branches.iter().map(|(pattern, body)| match pattern {
                Pattern::Constructor { name, fields, .. } => self.branch(*name, fields, body),
                literal => Branch { pattern: literal.clone(), body: self.term(body) },
            })),
        }
        let default = case.default.as_ref().map(|default| self.term(default));
        (branches, default.or_else(|| incomplete.then(|| absurd(self.ty(&case.ty)))))
    }
}
