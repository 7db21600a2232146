//! The data types that stand for function types, for polymorphic types and for clones of data types.

use super::survey::{Survey, arguments_for};
use crate::{APPLY, ARROW, GENERATED, Names};
use gic_base::{Map, Name, Set, Table, known};
use gic_core::{Constructor, DataKind, DataType, Field, Type};

/// How much of a type goes into a name.
const LONGEST_SUBSCRIPT: usize = 72;
/// How often a cast may unfold recursive newtypes.
const MOST_UNFOLDINGS: usize = 16;

/// `map[Int, [Char]]`, for the papers' subscripts.
pub(super) fn subscripted(stem: &str, types: &[Type]) -> String {
    if types.is_empty() {
        return stem.to_owned();
    }
    let text = types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ").replace(" -> ", "->");
    match text.char_indices().nth(LONGEST_SUBSCRIPT) {
        Some((end, _)) => format!("{stem}[{}..]", &text[..end]),
        None => format!("{stem}[{text}]"),
    }
}

/// A constructor or a field that was added to a generated type because the program needs it.
#[derive(Clone, Copy)]
pub(super) struct Member {
    /// The constructor, or the field's selector.
    pub name: Name,
    /// The demand that added it.
    pub cause: usize,
}

pub(super) enum Shape<'a> {
    /// For a function type.
    Closures { apply: Name },
    /// For a polymorphic type: a record with a field for each type argument that it is given anywhere.
    Instances { constructor: Name, fields: Map<Type, Member> },
    /// A data type at some arguments. It has each constructor, by position, for each choice of the
    /// types that the constructor hides.
    Clone { data: &'a DataType, constructors: Map<(usize, Vec<Type>), Member> },
}

pub(super) struct Generated<'a> {
    pub name: Name,
    pub shape: Shape<'a>,
    /// The jobs whose results depend on its members.
    pub readers: Set<usize>,
}

pub(super) struct Types<'a> {
    pub survey: Survey<'a>,
    /// By the normal form of the type that each stands for.
    pub generated: Map<Type, Generated<'a>>,
    represented: Table<Type, Type>,
    /// For the types, constructors and functions of the generated module.
    pub names: Names,
}

impl<'a> Types<'a> {
    pub fn new(survey: Survey<'a>) -> Types<'a> {
        Types { survey, generated: Map::default(), represented: Table::default(), names: Names::default() }
    }

    /// The first-order type that stands for one which is closed, or plain.
    pub fn represent(&mut self, ty: &Type) -> Type {
        if let Some(known) = self.represented.get(ty) {
            return known.clone();
        }
        let represented = match self.index(ty) {
            Some(index) => Type::Con(self.generated[index].name),
            None => match self.survey.normalize(ty).split_application() {
                (Type::Con(name), arguments) if self.is_incomplete(*name, arguments.len()) => {
                    Type::Con(known::any())
                }
                (head, arguments) => {
                    Type::apply(head.clone(), arguments.into_iter().map(|it| self.represent(it)))
                }
            },
        };
        self.represented.insert(ty.clone(), represented.clone());
        represented
    }

    /// A type constructor that lacks arguments has no values, and is only ever an argument that no
    /// field depends on.
    fn is_incomplete(&self, name: Name, count: usize) -> bool {
        name == known::arrow()
            || self.survey.data_types.get(&name).is_some_and(|it| count < it.parameters.len())
    }

    /// The position of the generated type that stands for this one, unless it needs none.
    pub fn index(&mut self, ty: &Type) -> Option<usize> {
        let ty = self.survey.normalize(ty);
        if let Some(index) = self.generated.get_index_of(&ty) {
            return Some(index);
        }
        let mut name = |stem: &str, types: &[Type]| self.names.fresh(GENERATED, &subscripted(stem, types));
        let whole = std::slice::from_ref(&ty);
        let (name, shape) = if ty.split_function().is_some() {
            (name(ARROW, whole), Shape::Closures { apply: name(APPLY, whole) })
        } else if let Type::Forall(..) = ty {
            (
                name("Poly", whole),
                Shape::Instances { constructor: name("Instances", whole), fields: Map::default() },
            )
        } else {
            let (head, arguments) = ty.split_constructor()?;
            let data = *self.survey.data_types.get(&head)?;
            if !self.survey.cloned.contains(&head) || arguments.len() < data.parameters.len() {
                return None;
            }
            let arguments: Vec<Type> = arguments.into_iter().cloned().collect();
            let name = Name::new(GENERATED, subscripted(&head.text, &arguments));
            // Types have a name space of their own, which a space keeps apart from the constructors'.
            let apart = self.names.fresh(format!("{GENERATED} ").as_str(), &name.text);
            (Name { text: apart.text, ..name }, Shape::Clone { data, constructors: Map::default() })
        };
        Some(self.generated.insert_full(ty, Generated { name, shape, readers: Set::default() }).0)
    }

    /// The field of a recursive newtype. Its clone is declared with that field from now on.
    fn unfold(&mut self, ty: &Type) -> Option<Type> {
        let index = self.index(ty)?;
        let Shape::Clone { data, constructors } = &mut self.generated[index].shape else { return None };
        let only = data.constructors.first().filter(|_| data.kind == DataKind::Newtype)?;
        constructors
            .entry((0, Vec::new()))
            .or_insert_with(|| Member { name: self.names.fresh(GENERATED, &only.name.text), cause: 0 });
        Some(only.fields[0].ty.substitute(&arguments_for(data, ty)))
    }

    /// Whether the values of one type serve as those of another. They do not if the types differ
    /// inside a generated one, since each of those has constructors of its own.
    pub fn agree(&mut self, left: &Type, right: &Type) -> bool {
        self.agree_within(left, right, &mut { MOST_UNFOLDINGS })
    }

    fn agree_within(&mut self, left: &Type, right: &Type, unfoldings: &mut usize) -> bool {
        let (left, right) = (self.survey.normalize(left), self.survey.normalize(right));
        if self.represent(&left) == self.represent(&right) {
            return true;
        }
        if self.index(&left).is_none() && self.index(&right).is_none() {
            let ((head, lefts), (other, rights)) = (left.split_application(), right.split_application());
            return head == other
                && lefts.into_iter().zip(rights).all(|(a, b)| self.agree_within(a, b, unfoldings));
        }
        let Some(fewer) = unfoldings.checked_sub(1) else { return false };
        *unfoldings = fewer;
        match (self.unfold(&left), self.unfold(&right)) {
            (Some(_), Some(field)) if self.represent(&field) == self.represent(&left) => true,
            (Some(field), _) => self.agree_within(&field, &right, unfoldings),
            (_, Some(field)) => self.agree_within(&left, &field, unfoldings),
            (None, None) => false,
        }
    }

    /// A plain data type, whose fields only lose their newtypes.
    pub fn declare_plain(&mut self, data: &DataType) -> DataType {
        let mut data = data.clone();
        for field in data.constructors.iter_mut().flat_map(|it| &mut it.fields) {
            field.ty = self.represent(&field.ty);
        }
        data
    }

    /// The constructors of a clone keep their order, so that a derived instance can compare them.
    pub fn declare_clone(&mut self, index: usize) -> (DataKind, Vec<Constructor>) {
        let Some((ty, Generated { shape: Shape::Clone { data, constructors }, .. })) =
            self.generated.get_index(index)
        else {
            unreachable!("it is a clone")
        };
        let (data, universal) = (*data, arguments_for(data, ty));
        let mut members: Vec<_> =
            constructors.iter().map(|(key, member)| (key.clone(), member.name)).collect();
        members.sort_by_key(|((position, _), _)| *position);
        let kind = if members.len() == 1 { data.kind } else { DataKind::Data };
        let constructor = |((position, hidden), name): ((usize, Vec<Type>), Name)| {
            let declared = &data.constructors[position];
            let types: Vec<_> =
                universal.iter().cloned().chain(declared.existentials.iter().copied().zip(hidden)).collect();
            let field = |field: &Field| Field { ty: self.represent(&field.ty.substitute(&types)), ..*field };
            simple_constructor(name, declared.fields.iter().map(field).collect())
        };
        (kind, members.into_iter().map(constructor).collect())
    }
}

pub(super) fn simple_constructor(name: Name, fields: Vec<Field>) -> Constructor {
    Constructor { name, existentials: Vec::new(), equations: Vec::new(), fields }
}
