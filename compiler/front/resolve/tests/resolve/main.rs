//! Tests of resolution, against a small library.

#![allow(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "the tests take settings from the environment, and choose their stacks"
)]

mod errors;
mod mutation;
mod size;
mod trees;

use gic_base::{Diagnostic, Map, SourceFile, Symbol};
use gic_resolve::{Interface, Modules, Namespace, Resolved, resolve};
use gic_syntax::{Extensions, ast, parse, prepare};
use std::sync::{Arc, LazyLock};

const LIBRARY: [&str; 3] = [
    "module Prelude where
     infixr 9 .; infixl 7 *; infixl 6 +, -; infixr 5 ++; infix 4 ==; infixr 0 $
     data Int; data Bool = False | True; data Maybe a = Nothing | Just a
     class Eq a where { (==) :: a -> a -> Bool }
     class Show a where { show :: a -> a }
     [(.), (*), (+), (-), (++), ($), length, lookup, map, undefined] = undefined",
    "module Data.Map (Map, insert, lookup, map) where
     import Prelude (); data Map = Bin | Tip; [insert, lookup, size] = map; map = map",
    "module Shapes where
     data Shape = Circle { radius :: Int } | Box { width, height :: Int }; (!) = Box",
];

#[derive(Default)]
struct Library(Map<Symbol, Arc<Interface>>);

impl Modules for Library {
    fn interface(&self, import: &ast::Import) -> Option<Arc<Interface>> {
        self.0.get(&import.module).cloned()
    }

    fn exporters(&self, namespace: Namespace, text: Symbol) -> Vec<Symbol> {
        self.0
            .iter()
            .filter(|(_, interface)| interface.names(namespace).contains_key(&text))
            .map(|(&name, _)| name)
            .collect()
    }
}

fn render(file: &SourceFile, diagnostics: &[Diagnostic]) -> String {
    let mut text = String::new();
    for diagnostic in diagnostics {
        let (line, column) = file.position(diagnostic.primary.span.start);
        text += &format!("{line}:{column}: {}\n", diagnostic.title);
        for label in [&diagnostic.primary].into_iter().chain(&diagnostic.secondary) {
            assert!(
                file.text.get(label.span.start as usize..label.span.end as usize).is_some(),
                "{diagnostic:?}"
            );
            if !label.message.is_empty() {
                let (line, column) = file.position(label.span.start);
                text += &format!("    at {line}:{column}: {}\n", label.message);
            }
        }
        text.extend(diagnostic.notes.iter().map(|note| format!("    note: {note}\n")));
        text.extend(diagnostic.hints.iter().map(|hint| format!("    hint: {hint}\n")));
    }
    text
}

struct Outcome {
    module: ast::Module,
    resolved: Resolved,
    warnings: String,
}

fn resolve_in(library: &Library, name: &str, bytes: &[u8]) -> Result<Outcome, String> {
    let source = prepare(name.to_owned(), bytes, Extensions::default(), &mut |_| None);
    let source = source.map_err(|rejected| render(&rejected.file, &rejected.errors))?;
    let header = gic_syntax::parse_header(&source);
    let mut module = parse(&source).map_err(|errors| render(&source.file, &errors))?;
    assert_eq!(format!("{:?}", header.unwrap()), format!("{:?}", module.header));
    let identity = module.header.name.as_str().into();
    let resolved = resolve(&mut module, identity, library).map_err(|errors| render(&source.file, &errors))?;
    Ok(Outcome { module, warnings: render(&source.file, &resolved.warnings), resolved })
}

fn library() -> &'static Library {
    static RESOLVED: LazyLock<Library> = LazyLock::new(|| {
        let mut library = Library::default();
        for text in LIBRARY {
            let outcome = resolve_in(&library, "Library.hs", text.as_bytes()).unwrap();
            library.0.insert(outcome.module.header.name, Arc::new(outcome.resolved.interface));
        }
        library
    });
    &RESOLVED
}

fn attempt(text: &str) -> Result<Outcome, String> {
    resolve_in(library(), "Main.hs", text.as_bytes())
}

fn accepted(text: &str) -> Outcome {
    attempt(text).unwrap_or_else(|errors| panic!("{text:.200}\n{errors}"))
}
