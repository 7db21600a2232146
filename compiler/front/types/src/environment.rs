//! Looks entities up in the module that is being checked, in its imports, and among the built-in ones.

use crate::interface::{Class, Constructor, Data, Field, Instance, Interface, Synonym};
use crate::kinds::Kind;
use crate::types::{Type, letter, specified, substitution, variable_types};
use gic_base::{Map, ModuleId, Name, Table, known};
use gic_core::{self as core, DataTypes, TypeVar};
use std::cell::RefCell;
use std::sync::Arc;

/// A view of some interfaces. It copies nothing from them.
pub struct Environment<'a> {
    /// In the order of their names.
    imports: Map<ModuleId, &'a Interface>,
    pub(crate) own: Interface,
    builtin: RefCell<Table<Name, Arc<Data>>>,
    /// For the classes that have been asked about.
    instances: RefCell<Table<Name, InstanceIndex>>,
}

/// A class's instances, by the constructor at the head of their last argument.
type InstanceIndex = Map<Option<Name>, Vec<Arc<Instance>>>;

impl<'a> Environment<'a> {
    pub fn new(imports: &[&'a Interface]) -> Environment<'a> {
        let mut imports: Map<ModuleId, &Interface> =
            imports.iter().map(|&import| (import.name, import)).collect();
        imports.sort_unstable_keys();
        Environment {
            imports,
            own: Interface::default(),
            builtin: RefCell::default(),
            instances: RefCell::default(),
        }
    }

    fn home(&self, name: Name) -> Option<&Interface> {
        if name.module == self.own.name { Some(&self.own) } else { self.imports.get(&name.module).copied() }
    }

    pub(crate) fn imported(&self) -> impl Iterator<Item = ModuleId> {
        self.imports.keys().copied()
    }

    pub(crate) fn imported_instances(&self) -> impl Iterator<Item = &Arc<Instance>> {
        self.imports.values().flat_map(|module| module.instances.values().flatten())
    }

    pub(crate) fn value(&self, name: Name) -> Option<&Type> {
        self.home(name)?.values.get(&name.text)
    }

    pub(crate) fn kind(&self, name: Name) -> Option<Kind> {
        let declared = self.home(name).and_then(|home| home.kinds.get(&name.text)).cloned();
        declared.or_else(|| {
            let arity = if name == known::arrow() { 2 } else { self.builtin(name)?.parameters.len() };
            Some(Kind::arrows(vec![Kind::Type; arity], Kind::Type))
        })
    }

    pub(crate) fn synonym(&self, name: Name) -> Option<&Synonym> {
        self.home(name)?.synonyms.get(&name.text)
    }

    pub(crate) fn class(&self, name: Name) -> Option<Arc<Class>> {
        self.home(name)?.classes.get(&name.text).cloned()
    }

    pub(crate) fn data(&self, name: Name) -> Option<Arc<Data>> {
        self.home(name).and_then(|home| home.data.get(&name.text)).cloned().or_else(|| self.builtin(name))
    }

    pub(crate) fn constructor(&self, name: Name) -> Option<Arc<Constructor>> {
        if let Some(home) = self.home(name)
            && let Some((data, index)) = home.constructors.get(&name.text)
        {
            return home.data.get(data)?.constructors.get(*index).cloned();
        }
        let (data, index) = if name == known::cons() { (known::list(), 1) } else { (name, 0) };
        Some(self.builtin(data)?.constructors[index].clone())
    }

    /// The data type that has this field.
    pub(crate) fn record(&self, field: Name) -> Option<Arc<Data>> {
        let home = self.home(field)?;
        home.data.get(home.fields.get(&field.text)?).cloned()
    }

    fn builtin(&self, name: Name) -> Option<Arc<Data>> {
        let arity = if name == known::list() { 1 } else { known::tuple_size(name)? };
        Some(self.builtin.borrow_mut().entry(name).or_insert_with(|| builtin_data(name, arity)).clone())
    }

    /// What an alias stands for, one level down.
    pub(crate) fn expand(&self, (name, arguments): &(Name, Vec<Type>)) -> Type {
        match self.synonym(*name) {
            Some(synonym) => synonym.body.substitute(&substitution(&synonym.parameters, arguments)),
            None => Type::named(*name, arguments.iter().cloned()),
        }
    }

    /// `special` sees each part first, and must deal with unification variables.
    pub(crate) fn to_core(&self, ty: &Type, special: &impl Fn(&Type) -> Option<core::Type>) -> core::Type {
        special(ty).unwrap_or_else(|| match ty {
            Type::Var(variable) => core::Type::Var(*variable),
            Type::Con(name) => core::Type::Con(*name),
            Type::App(pair) => {
                core::Type::app(self.to_core(&pair.0, special), self.to_core(&pair.1, special))
            }
            Type::Forall(scheme) => {
                let context = scheme.context.iter().map(|predicate| self.to_core(predicate, special));
                let body = core::Type::functions(context, self.to_core(&scheme.body, special));
                core::Type::forall(scheme.variables(), body)
            }
            Type::Alias(alias) => self.to_core(&self.expand(alias), special),
            Type::Text(text) => core::Type::Text(*text),
            Type::Meta(_) => core::Type::Con(known::any()),
        })
    }

    /// A class's instances, without some that cannot have `head` at the head of their last argument.
    pub(crate) fn instances(&self, class: Name, head: Option<Name>) -> Vec<Arc<Instance>> {
        let mut indices = self.instances.borrow_mut();
        let index = indices.entry(class).or_insert_with(|| {
            let mut index = InstanceIndex::default();
            let modules = self.imports.values().copied().chain([&self.own]);
            for instance in modules.filter_map(|module| module.instances.get(&class)).flatten() {
                index.entry(last_head(&instance.arguments)).or_default().push(instance.clone());
            }
            index
        });
        match head {
            Some(_) => [head, None].iter().filter_map(|key| index.get(key)).flatten().cloned().collect(),
            None => index.values().flatten().cloned().collect(),
        }
    }

    /// Whether some instance has a variable at the head of its last argument.
    pub(crate) fn has_general_instance(&self, class: Name) -> bool {
        !self.instances(class, Some(known::any())).is_empty()
    }

    /// Gives the instance's position among this module's instances of its class.
    pub(crate) fn add_instance(&mut self, instance: Arc<Instance>) -> usize {
        if let Some(index) = self.instances.get_mut().get_mut(&instance.class) {
            index.entry(last_head(&instance.arguments)).or_default().push(instance.clone());
        }
        let own = self.own.instances.entry(instance.class).or_default();
        own.push(instance);
        own.len() - 1
    }

    /// Replaces one of this module's instances by one with another context.
    pub(crate) fn replace_instance(&mut self, position: usize, instance: Arc<Instance>) {
        if let Some(index) = self.instances.get_mut().get_mut(&instance.class) {
            let similar = index.entry(last_head(&instance.arguments)).or_default();
            similar
                .iter_mut()
                .filter(|old| old.name == instance.name)
                .for_each(|old| *old = instance.clone());
        }
        let class = instance.class;
        self.own.instances[&class][position] = instance;
    }
}

impl DataTypes for Environment<'_> {
    fn declared(&self, name: Name) -> Option<&core::DataType> {
        self.home(name)?.core_types.get(&name.text)
    }
}

impl core::Imports for Environment<'_> {
    fn global_type(&self, name: Name) -> Option<core::Type> {
        Some(self.to_core(self.value(name)?, &|_| None))
    }

    fn constructor_owner(&self, constructor: Name) -> Option<&core::DataType> {
        let home = self.home(constructor)?;
        let owner = match home.constructors.get(&constructor.text) {
            Some((data, _)) => *data,
            None => *home.dictionary_constructors.get(&constructor.text)?,
        };
        home.core_types.get(&owner)
    }
}

/// The constructor at the head of the last of some types, which have no synonyms.
pub(crate) fn last_head(arguments: &[Type]) -> Option<Name> {
    match arguments.last()?.spine().0 {
        Type::Con(name) => Some(*name),
        _ => None,
    }
}

/// The list type, or a tuple type.
fn builtin_data(data: Name, arity: usize) -> Arc<Data> {
    let parameters: Vec<TypeVar> = (0..arity).map(|index| TypeVar { name: letter(index), id: 0 }).collect();
    let result = variable_types(&parameters);
    let constructor = |name, index, fields: Vec<Type>| {
        Arc::new(Constructor {
            name,
            data,
            index,
            newtype: false,
            only: data != known::list(),
            binders: specified(&parameters),
            equations: Vec::new(),
            context: Vec::new(),
            fields: fields.into_iter().map(|ty| Field { label: None, ty, strict: false }).collect(),
            result: result.clone(),
        })
    };
    let constructors = if data == known::list() {
        let fields = vec![result[0].clone(), Type::list(result[0].clone())];
        vec![constructor(data, 0, Vec::new()), constructor(known::cons(), 1, fields)]
    } else {
        vec![constructor(data, 0, result.clone())]
    };
    Arc::new(Data { name: data, parameters, newtype: false, constructors, notations: Vec::new() })
}
