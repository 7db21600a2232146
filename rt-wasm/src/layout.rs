//! Lays structures out as C does on a 32-bit machine: each member at the next multiple of its alignment.
//!
//! In `struct { uint8_t a; int64_t b; word c[]; }` the offsets are 0, 8 and 16, and the size is 16.

use crate::function::Outcome;
use crate::syntax::{Base, Expression, Extent, Member, Type};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub struct Field<'a> {
    /// For an array, the type of its elements.
    pub ty: Type<'a>,
    pub is_array: bool,
    pub offset: u32,
}

pub struct Layout<'a> {
    fields: HashMap<&'a str, Field<'a>>,
    size: u32,
    alignment: u32,
}

#[derive(Default)]
pub struct Layouts<'a>(HashMap<&'a str, Layout<'a>>);

impl<'a> Layouts<'a> {
    pub fn define(&mut self, name: &'a str, layout: Layout<'a>) -> Outcome {
        self.0.insert(name, layout).map_or(Ok(()), |_| Err("the structure is defined twice".to_owned()))
    }

    pub fn arrange(
        &self,
        members: &[Member<'a>],
        constant: impl Fn(&Expression<'a>) -> Outcome<i64>,
    ) -> Outcome<Layout<'a>> {
        let mut layout = Layout { fields: HashMap::new(), size: 0, alignment: 1 };
        for (index, Member { name, ty, extent }) in members.iter().enumerate() {
            let (size, alignment) = self.size_and_alignment(*ty)?;
            let count = match extent {
                Extent::Single => 1,
                Extent::Fixed(length) => constant(length)?,
                Extent::Flexible if index + 1 == members.len() => 0,
                Extent::Flexible => return Err(format!("`{name}[]` is not the last member")),
            };
            let offset = layout.size.next_multiple_of(alignment);
            let end =
                u32::try_from(count).ok().and_then(|count| count.checked_mul(size)?.checked_add(offset));
            layout.size = end.ok_or_else(|| format!("`{name}` cannot have {count} elements"))?;
            layout.alignment = layout.alignment.max(alignment);
            let field = Field { ty: *ty, is_array: !matches!(extent, Extent::Single), offset };
            if layout.fields.insert(name, field).is_some() {
                return Err(format!("two members are named `{name}`"));
            }
        }
        layout.size = layout.size.next_multiple_of(layout.alignment);
        Ok(layout)
    }

    fn structure(&self, name: &str) -> Outcome<&Layout<'a>> {
        self.0.get(name).ok_or_else(|| format!("`struct {name}` is not defined"))
    }

    fn size_and_alignment(&self, ty: Type) -> Outcome<(u32, u32)> {
        match ty.base {
            _ if ty.is_pointer() => Ok((4, 4)),
            Base::Void => Err("`void` has no size".to_owned()),
            Base::Byte => Ok((1, 1)),
            Base::Word => Ok((4, 4)),
            Base::Long => Ok((8, 8)),
            Base::Struct(name) => self.structure(name).map(|layout| (layout.size, layout.alignment)),
        }
    }

    pub fn size_of(&self, ty: Type) -> Outcome<u32> {
        self.size_and_alignment(ty).map(|(size, _)| size)
    }

    pub fn field(&self, ty: Type, name: &str) -> Outcome<Field<'a>> {
        let found = match ty {
            Type { base: Base::Struct(structure), stars: 0 } => self.structure(structure)?.fields.get(name),
            _ => None,
        };
        found.copied().ok_or_else(|| format!("`{ty}` has no member `{name}`"))
    }
}
