//! The concretization of type classes (Pottier and Gauthier, section 9). A class becomes a guarded
//! data type with a constructor for each instance, and a method becomes a `case` on that.
//!
//! ```text
//! data Eq a = a ~ Int => Eq[Int] | forall b. a ~ [b] => Eq[[]] (Eq b)
//! (==) = \@a d -> case d of Eq[Int] -> $Eq[Int].==; Eq[[]] @b e -> $Eq[[]].== @b e
//! ```
//!
//! A field of a record counts as an instance of `HasField`, so `getField` finds a field by a `case`
//! on a tag, as in their section 8.

use crate::encoding::generated;
use crate::gather::{globals, roots};
use crate::methods::{Classes, Instance, Selector, call_known_methods, spine, split};
use crate::{INSTANCE, Names};
use gic_base::{Map, Name, Set, Table, known};
use gic_core::{
    Argument, Binder, Branch, Constructor, DataKind, DataType, Definition, Expr, Field, Inline, Literal,
    Module, Parameter, Pattern, Type, TypeVar, Var,
};

pub fn concretize_classes(mut program: Module) -> Module {
    call_known_methods(&mut program);
    let mut classes = Classes::of(&program);
    declare_built_in_instances(&mut program, &mut classes);
    let used = used(&mut program, &mut classes);
    classes.instances.retain(|name, _| used.contains(name));
    program.definitions.retain(|definition| used.contains(&definition.name));

    let constructors = program.data_types.iter().flat_map(|data| &data.constructors);
    let mut names = Names(constructors.map(|constructor| constructor.name).collect());
    let mut tags: Table<Name, Vec<(Name, &Instance)>> = Table::default();
    let mut tag_of = Table::default();
    for (&name, instance) in &classes.instances {
        let tag = names.fresh(instance.class.module, name.text.trim_start_matches('$'));
        tags.entry(instance.class).or_default().push((tag, instance));
        tag_of.insert(name, tag);
    }
    let of_class = |class| tags.get(&class).map_or(&[][..], Vec::as_slice);
    for class in program.data_types.iter_mut().filter(|data| data.kind == DataKind::Dictionary) {
        class.kind = DataKind::Data;
        // These two have no instances and no methods: their one constructor is only evidence.
        if ![known::equality(), known::coercible_class()].contains(&class.name) {
            declare(class, of_class(class.name));
        }
    }
    for definition in &mut program.definitions {
        if let Some(instance) = classes.instances.get(&definition.name) {
            (definition.body, definition.instance) = (injection(tag_of[&definition.name], instance), false);
        } else if let Some(&selector) = classes.selectors.get(&definition.name) {
            definition.body = dispatch(&definition.ty, selector, of_class(selector.class));
        }
    }
    program
}

/// Gives instances of their own to the dictionaries that the type checker builds where it needs them.
fn declare_built_in_instances(program: &mut Module, classes: &mut Classes) {
    let types: Table<Name, Type> = program.definitions.iter().map(|it| (it.name, it.ty.clone())).collect();
    let mut names = Names(types.keys().copied().collect());
    let mut declared: Map<(Name, Vec<Type>), (Name, Instance)> = Map::default();
    for definition in program.definitions.iter_mut().filter(|it| !it.instance) {
        definition.body.walk(&mut |expr| {
            let (Expr::Constructor(constructor), given) = spine(expr) else { return };
            let (Some(&class), Some(Argument::Value(member))) =
                (classes.constructors.get(constructor), given.last())
            else {
                return;
            };
            let (title, instance, arguments) = match class == known::has_field_class() {
                true => field_instance(member, &types),
                false => typeable_instance(&given[0], member),
            };
            let (name, _) = declared.entry((class, instance.arguments.clone())).or_insert_with(|| {
                (names.fresh(title.module, &format!("${}[{}]", class.text, title.text)), instance)
            });
            *expr = Expr::Global(*name).apply(arguments);
        });
    }
    for (name, instance) in declared.into_values() {
        let context = instance.context.iter().map(|binder| binder.ty.clone());
        let dictionary = Type::apply(Type::Con(instance.class), instance.arguments.clone());
        program.definitions.push(Definition {
            name,
            ty: Type::forall(instance.variables.clone(), Type::functions(context, dictionary)),
            // As for any other instance, its injection takes the place of this.
            body: Expr::Global(name),
            exported: false,
            inline: Inline::Auto,
            instance: true,
            fusion: None,
        });
        classes.instances.insert(name, instance);
    }
}

/// From `selector @types`. Gives a title for the instance, the instance, and its arguments here.
fn field_instance(member: &Expr, types: &Table<Name, Type>) -> (Name, Instance, Vec<Argument>) {
    let (Expr::Global(selector), arguments) = spine(member) else { unreachable!("a field has a selector") };
    let (variables, ty) = types[selector].split_forall();
    let (record, field) = ty.split_function().expect("a selector is a function");
    let instance = Instance {
        class: known::has_field_class(),
        arguments: vec![Type::Text(selector.text), record.clone(), field.clone()],
        members: vec![Expr::Global(*selector).apply_types(variables.iter().copied().map(Type::Var))],
        variables,
        context: Vec::new(),
    };
    (Name::new(selector.module, format!("{}.{}", record.head(), selector.text)), instance, arguments.to_vec())
}

/// Likewise, from `constructorRep module name` or `applicationRep (typeRepOf @f d) (typeRepOf @a e)`.
fn typeable_instance(ty: &Argument, member: &Expr) -> (Name, Instance, Vec<Argument>) {
    let (class, (head, parts)) = (known::typeable_class(), spine(member));
    let parts = split(parts).1;
    if let [Expr::Literal(Literal::String(module)), Expr::Literal(Literal::String(text))] = &parts[..] {
        let symbol = |codes: &[u32]| codes.iter().copied().filter_map(char::from_u32).collect::<String>();
        let name = match ty {
            Argument::Type(Type::Con(name)) => *name,
            _ => Name::new(symbol(module).as_str(), symbol(text)),
        };
        let ty = if let Argument::Type(ty @ Type::Text(_)) = ty { ty.clone() } else { Type::Con(name) };
        let (variables, context, members) = (Vec::new(), Vec::new(), vec![member.clone()]);
        let instance = Instance { class, variables, context, arguments: vec![ty], members };
        return (Name { module: class.module, ..name }, instance, Vec::new());
    }
    let variables = ["f", "a"].map(|name| TypeVar { name: name.into(), id: 0 });
    let [function, argument] = variables.map(Type::Var);
    let context = variables.map(|variable| Binder {
        var: Var { name: variable.name, id: 0 },
        ty: Type::app(Type::Con(class), Type::Var(variable)),
    });
    let representation = |(variable, binder): (TypeVar, &Binder)| {
        Expr::Global(known::type_rep_of())
            .apply_types([Type::Var(variable)])
            .apply_values([Expr::Var(binder.var)])
    };
    let members = vec![head.clone().apply_values(variables.into_iter().zip(&context).map(representation))];
    let (types, dictionaries): (Vec<_>, Vec<_>) = parts.iter().map(|part| split(spine(part).1)).unzip();
    let types = types.into_iter().flatten().map(Argument::Type);
    let given = types.chain(dictionaries.into_iter().flatten().map(Argument::Value)).collect();
    let arguments = vec![Type::app(function, argument)];
    let instance =
        Instance { class, variables: variables.into(), context: context.into(), arguments, members };
    (Name::new(class.module, "f a"), instance, given)
}

/// What the program reaches. It reaches a member only if it reaches both its instance and its selector.
fn used(program: &mut Module, classes: &mut Classes) -> Set<Name> {
    let (mut used, mut next) = (roots(program.name), 0);
    let mut definitions: Table<Name, _> = program.definitions.iter_mut().map(|it| (it.name, it)).collect();
    let (mut instances, mut fields) =
        (Table::<Name, Vec<Name>>::default(), Table::<Name, Vec<usize>>::default());
    while let Some(&name) = used.get_index(next) {
        next += 1;
        if let Some(instance) = classes.instances.get_mut(&name) {
            instances.entry(instance.class).or_default().push(name);
            for &field in fields.get(&instance.class).into_iter().flatten() {
                globals(&mut instance.members[field], &mut used);
            }
        } else if let Some(&Selector { class, field }) = classes.selectors.get(&name) {
            fields.entry(class).or_default().push(field);
            for instance in instances.get(&class).into_iter().flatten() {
                globals(&mut classes.instances[instance].members[field], &mut used);
            }
        } else if let Some(definition) = definitions.get_mut(&name) {
            globals(&mut definition.body, &mut used);
            used.extend(definition.fusion);
        }
    }
    used
}

/// A variable like one of a class's, but unlike any of an instance's.
fn apart(variable: TypeVar) -> TypeVar {
    TypeVar { id: variable.id | 1 << 30, ..variable }
}

fn declare(class: &mut DataType, instances: &[(Name, &Instance)]) {
    class.parameters.iter_mut().for_each(|parameter| *parameter = apart(*parameter));
    let constructor = |&(name, instance): &(Name, &Instance)| Constructor {
        name,
        existentials: instance.variables.clone(),
        equations: class.parameters.iter().copied().map(Type::Var).zip(instance.arguments.clone()).collect(),
        fields: instance
            .context
            .iter()
            .map(|binder| Field { ty: binder.ty.clone(), strict: false })
            .collect(),
    };
    class.constructors = instances.iter().map(constructor).collect();
}

fn injection(tag: Name, Instance { variables, context, arguments, .. }: &Instance) -> Expr {
    let body = Expr::Constructor(tag)
        .apply_types(arguments.iter().cloned().chain(variables.iter().copied().map(Type::Var)))
        .apply_values(context.iter().map(|binder| Expr::Var(binder.var)));
    let types = variables.iter().copied().map(Parameter::Type);
    Expr::lambda(types.chain(context.iter().cloned().map(Parameter::Value)), body)
}

/// The body of a selector, whose type is `forall parameters. Class parameters -> member`.
fn dispatch(ty: &Type, selector: Selector, instances: &[(Name, &Instance)]) -> Expr {
    let (variables, ty) = ty.split_forall();
    let ty = ty.substitute(&variables.iter().map(|&it| (it, Type::Var(apart(it)))).collect::<Vec<_>>());
    let (class, member) = ty.split_function().expect("a selector takes a dictionary");
    let dictionary = Binder { var: generated(INSTANCE), ty: class.clone() };
    // The method's own type variables come before the `case`, so that it gives no polymorphic value.
    let (own, member) = member.split_forall();
    let own: Vec<_> = own.into_iter().map(|it| (it, Type::Var(apart(it)))).collect();
    let member = member.substitute(&own);
    let branch = |&(name, instance): &(Name, &Instance)| Branch {
        pattern: Pattern::Constructor {
            name,
            existentials: instance.variables.clone(),
            fields: instance.context.clone(),
        },
        body: instance.members[selector.field].clone().apply_types(own.iter().map(|it| it.1.clone())),
    };
    let body = Expr::case(Expr::Var(dictionary.var), member, instances.iter().map(branch).collect(), None);
    let types = variables.into_iter().map(apart).map(Parameter::Type);
    Expr::lambda(
        types.chain([Parameter::Value(dictionary)]).chain(own.iter().map(|it| Parameter::Type(apart(it.0)))),
        body,
    )
}
