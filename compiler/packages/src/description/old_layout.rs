//! Gives sections to a file from before Cabal 1.2, which has only fields.
//!
//! There the library's fields stand among the package's, a field `executable: NAME` starts an
//! executable, and the first `build-depends` serve all.

use super::fields::is_component_field;
use crate::syntax::{Body, Item, Value};

pub fn with_sections(items: Vec<Item>) -> Vec<Item> {
    if items.iter().any(|item| matches!(item.body, Body::Section { .. })) {
        return items;
    }
    let (mut package, mut shared, mut library) = (Vec::new(), Vec::new(), Vec::new());
    let mut rest = items.into_iter().peekable();
    while let Some(item) = rest.next_if(|item| item.name != "executable") {
        match item.name.as_str() {
            "build-depends" => shared.push(item),
            name if is_component_field(name) => library.push(item),
            _ => package.push(item),
        }
    }
    if let Some(span) = library.first().map(|first| first.span) {
        let body = Body::Section { arguments: Value::default(), items: [shared.clone(), library].concat() };
        package.push(Item { name: "library".into(), span, body });
    }
    while let Some(Item { name, span, body: Body::Field(arguments) }) = rest.next() {
        let own = std::iter::from_fn(|| rest.next_if(|item| item.name != "executable"));
        let items = shared.iter().cloned().chain(own).collect();
        package.push(Item { name, span, body: Body::Section { arguments, items } });
    }
    package
}
