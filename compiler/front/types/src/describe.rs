//! Describes entities for the prompt, in the forms that GHCi has.

use crate::Environment;
use crate::interface::{Class, Constructor, Data, Field};
use crate::kinds::Kind;
use crate::print::{Place, Printer, prefix};
use crate::types::{Type, substitution, variable_types};
use gic_base::Name;
use gic_core::TypeVar;
use gic_derive::{Notation, Style};

/// Says whether an entity is in scope.
type Visible<'a> = &'a dyn Fn(Name) -> bool;

fn signature(ty: &Type) -> String {
    Printer::new([ty]).signature(ty)
}

fn head(name: Name, parameters: &[TypeVar]) -> String {
    signature(&Type::named(name, variable_types(parameters)))
}

fn with_stars(kind: &Kind) -> String {
    kind.to_string().replace("Type", "*")
}

impl Environment<'_> {
    /// The type of a variable or a constructor, with the names that its signature has.
    pub fn describe_value(&self, name: Name) -> Option<String> {
        self.constructor(name).map(|it| it.signature()).as_ref().or(self.value(name)).map(signature)
    }

    pub fn describe_kind(&self, name: Name) -> Option<String> {
        self.kind(name).as_ref().map(with_stars)
    }

    /// The kind and the declaration of a type or a class, without the constructors and methods that are not in scope.
    pub fn describe_type(&self, name: Name, visible: Visible) -> Option<String> {
        let declaration = if let Some(synonym) = self.synonym(name) {
            let body = Printer::default().print(&synonym.body, Place::Top);
            format!("type {} = {body}", head(name, &synonym.parameters))
        } else if let Some(class) = self.class(name) {
            describe_class(&class, visible)
        } else {
            self.data(name)
                .map_or(format!("data {}", prefix(name.text)), |data| describe_data(&data, visible))
        };
        Some(format!("type {} :: {}\n{declaration}", prefix(name.text), self.describe_kind(name)?))
    }

    /// The instances of a class, or those that mention a type, if all that they name is in scope.
    pub fn describe_instances(&self, name: Name, visible: Visible) -> Vec<String> {
        let is_hidden = |ty: &Type| matches!(*ty, Type::Con(it) if !visible(it));
        let instances = self.imported_instances().map(|instance| (&instance.context, instance.predicate()));
        let mut lines: Vec<_> = instances
            .filter(|(_, head)| {
                head.any(&mut |ty| *ty == Type::Con(name)) && !head.any(&mut |ty| is_hidden(ty))
            })
            .map(|(context, head)| (signature(&head), Printer::default().context(context)))
            .collect();
        lines.sort();
        lines.into_iter().map(|(head, context)| format!("instance {context}{head}")).collect()
    }
}

fn describe_class(class: &Class, visible: Visible) -> String {
    let superclasses: Vec<Type> = class.superclasses.iter().map(|it| it.predicate.clone()).collect();
    let mut text =
        format!("class {}{}", Printer::default().context(&superclasses), signature(&class.predicate()));
    let names = |positions: &[usize]| {
        positions.iter().map(|&at| class.parameters[at].name.as_str()).collect::<Vec<_>>().join(" ")
    };
    for (index, dependency) in class.dependencies.iter().enumerate() {
        let separator = if index == 0 { " |" } else { "," };
        text += &format!("{separator} {} -> {}", names(&dependency.from), names(&dependency.to));
    }
    for (index, method) in class.methods.iter().filter(|it| visible(it.name)).enumerate() {
        let opening = if index == 0 { " where" } else { "" };
        text += &format!("{opening}\n  {} :: {}", prefix(method.name.text), signature(&method.ty));
    }
    text
}

fn describe_data(data: &Data, visible: Visible) -> String {
    let mut text =
        format!("{} {}", if data.newtype { "newtype" } else { "data" }, head(data.name, &data.parameters));
    let shown = data.constructors.iter().zip(&data.notations).filter(|(it, _)| visible(it.name));
    let is_plain = data.constructors.iter().all(|constructor| constructor.is_plain());
    for (index, (constructor, notation)) in shown.enumerate() {
        text += &if is_plain {
            format!(
                " {} {}",
                if index == 0 { '=' } else { '|' },
                describe_constructor(data, constructor, notation)
            )
        } else {
            let opening = if index == 0 { " where" } else { "" };
            format!(
                "{opening}\n  {} :: {}",
                prefix(constructor.name.text),
                signature(&constructor.signature())
            )
        };
    }
    text
}

fn describe_constructor(data: &Data, constructor: &Constructor, notation: &Notation) -> String {
    let own: Vec<TypeVar> = (0..data.parameters.len()).filter_map(|at| constructor.universal(at)).collect();
    let renaming = substitution(&own, &variable_types(&data.parameters));
    let field = |field: &Field, place| {
        let (mark, place) = if field.strict { ("!", Place::Argument) } else { ("", place) };
        format!("{mark}{}", Printer::default().print(&field.ty.substitute(&renaming), place))
    };
    let name = prefix(constructor.name.text);
    match &constructor.fields[..] {
        fields @ [Field { label: Some(_), .. }, ..] => {
            let labelled =
                |it: &Field| Some(format!("{} :: {}", prefix(it.label?.text), field(it, Place::Top)));
            format!("{name} {{{}}}", fields.iter().filter_map(labelled).collect::<Vec<_>>().join(", "))
        }
        [left, right] if matches!(notation.style, Style::Infix(_)) => {
            let operator =
                if name.starts_with('(') { constructor.name.text.to_string() } else { format!("`{name}`") };
            format!("{} {operator} {}", field(left, Place::Argument), field(right, Place::Argument))
        }
        fields => fields.iter().fold(name, |text, it| format!("{text} {}", field(it, Place::Argument))),
    }
}
