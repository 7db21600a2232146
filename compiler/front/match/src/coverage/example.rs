//! Writes what the search knows about some values as patterns, such as `(Just []) _`.

use super::lower::{Head, Matrix, Path, Place};
use gic_base::{Name, Table, known};
use gic_core::{DataKind, DataTypes, Field};

/// The precedences of contexts: where a pattern stands.
const ANYWHERE: u8 = 0;
const OPERAND: u8 = 1;
const ARGUMENT: u8 = 2;

pub struct Example<'a> {
    pub types: &'a dyn DataTypes,
    pub matrix: &'a Matrix,
    pub known: &'a Table<Place, Vec<Head>>,
    /// Which head to show, where a place has several.
    pub choice: usize,
}

impl Example<'_> {
    pub fn values(&self, count: usize) -> String {
        let context = if count == 1 { ANYWHERE } else { ARGUMENT };
        (0..count).map(|place| self.pattern(Some(place), context)).collect::<Vec<_>>().join(" ")
    }

    fn head(&self, place: Option<Place>) -> Option<Head> {
        let heads = self.known.get(&place?)?;
        heads.get(self.choice).or(heads.last()).copied()
    }

    fn field(&self, parent: Option<Place>, constructor: usize, position: usize) -> Option<Place> {
        self.matrix.paths.get(&Path::Field(parent?, constructor, position)).copied()
    }

    fn pattern(&self, place: Option<Place>, context: u8) -> String {
        let Some(head) = self.head(place) else { return "_".to_owned() };
        let newtypes =
            place.and_then(|place| self.matrix.newtypes.get(&place)).map_or(&[][..], Vec::as_slice);
        self.wrapped(newtypes, place, head, context)
    }

    fn wrapped(&self, newtypes: &[Name], place: Option<Place>, head: Head, context: u8) -> String {
        if let [outer, inner @ ..] = newtypes {
            let text = format!("{} {}", prefix(*outer), self.wrapped(inner, place, head, ARGUMENT));
            return parenthesize(context == ARGUMENT, text);
        }
        match head {
            Head::Int(n) => parenthesize(n < 0 && context != ANYWHERE, n.to_string()),
            Head::Char(c) => gic_core::quote('\'', &[c]),
            Head::Constructor(data, _) if data == known::list() => self.list(place, context),
            Head::Constructor(data, index) => self.constructor(place, data, index, context),
        }
    }

    fn list(&self, mut place: Option<Place>, context: u8) -> String {
        let mut elements = Vec::new();
        while let Some(Head::Constructor(_, 1)) = self.head(place) {
            elements.push(self.field(place, 1, 0));
            place = self.field(place, 1, 1);
        }
        let written = |context| elements.iter().map(move |&element| self.pattern(element, context));
        if self.head(place).is_none() {
            let cells: Vec<String> = written(OPERAND).chain(["_".to_owned()]).collect();
            return parenthesize(context != ANYWHERE, cells.join(" : "));
        }
        let character = |&element: &Option<Place>| match self.head(element) {
            Some(Head::Char(c)) => Some(c),
            _ => None,
        };
        match elements.iter().map(character).collect::<Option<Vec<u32>>>() {
            Some(text) if !text.is_empty() => gic_core::quote('"', &text),
            _ => format!("[{}]", written(ANYWHERE).collect::<Vec<_>>().join(", ")),
        }
    }

    fn constructor(&self, place: Option<Place>, data: Name, index: usize, context: u8) -> String {
        let Some(constructor) = self.types.data_type(data).map(|data| &data.constructors[index]) else {
            return "_".to_owned();
        };
        let count = constructor.fields.iter().skip_while(|field| self.is_dictionary(field)).count();
        let fields = |context| -> Vec<String> {
            (0..count).map(|position| self.pattern(self.field(place, index, position), context)).collect()
        };
        let name = constructor.name;
        if known::tuple_size(name).is_some() {
            format!("({})", fields(ANYWHERE).join(", "))
        } else if count == 0 {
            prefix(name)
        } else if count == 2 && name.text.starts_with(':') {
            parenthesize(context != ANYWHERE, fields(OPERAND).join(&format!(" {} ", name.text)))
        } else {
            parenthesize(context == ARGUMENT, format!("{} {}", prefix(name), fields(ARGUMENT).join(" ")))
        }
    }

    fn is_dictionary(&self, field: &Field) -> bool {
        let data = field.ty.split_constructor().and_then(|(name, _)| self.types.data_type(name));
        data.is_some_and(|data| data.kind == DataKind::Dictionary)
    }
}

fn prefix(constructor: Name) -> String {
    parenthesize(constructor.text.starts_with(':'), constructor.text.to_string())
}

fn parenthesize(needed: bool, text: String) -> String {
    if needed { format!("({text})") } else { text }
}
