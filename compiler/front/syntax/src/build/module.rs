//! Actions for modules, imports and foreign declarations.

use super::{Builder, error};
use crate::Extension;
use crate::ast::*;
use crate::token::Token;
use gic_base::Span;

pub enum TopLevel {
    Import(Import),
    Value(Declaration),
    Type(TypeDeclaration),
    KindSignature(Ident, Type),
    Instance(Instance),
    Deriving(StandaloneDeriving),
    Defaults(Defaults),
    Foreign(Foreign),
}

impl TopLevel {
    /// The form in which it sits on the parser's stack, whose entries should be small.
    pub fn boxed(self) -> Option<Box<TopLevel>> {
        Some(Box::new(self))
    }
}

impl Builder<'_> {
    pub fn module(
        &self,
        name: Option<Token>,
        exports: Option<Vec<Export>>,
        items: Vec<Option<Box<TopLevel>>>,
    ) -> Box<Module> {
        let span = name.map(|name| name.span);
        let name = name.map_or("Main".into(), |name| self.symbol(name));
        let mut module =
            Box::new(Module::new(Header { name, span, exports, imports: Vec::new() }, self.extensions));
        let mut past_imports = false;
        for item in items.into_iter().flatten() {
            past_imports |= !matches!(*item, TopLevel::Import(_));
            match *item {
                TopLevel::Import(import) if past_imports => {
                    self.report(error(import.span, "imports must come before all other declarations"));
                }
                TopLevel::Import(import) => module.header.imports.push(import),
                TopLevel::Value(declaration) => module.bindings.unresolved.push(declaration),
                TopLevel::Type(declaration) => module.types.push(declaration),
                TopLevel::KindSignature(name, kind) => module.unresolved.push((name, kind)),
                TopLevel::Instance(instance) => module.instances.push(instance),
                TopLevel::Deriving(deriving) => module.derivings.push(deriving),
                TopLevel::Foreign(foreign) => module.foreigns.push(foreign),
                TopLevel::Defaults(defaults) => {
                    let error = error(defaults.span, "a module has at most one `default` declaration");
                    if let Some(first) = module.defaults.replace(defaults) {
                        self.report(error.also(first.span, "the first is here"));
                    }
                }
            }
        }
        self.import_prelude(&mut module.header);
        module
    }

    fn import_prelude(&self, header: &mut Header) {
        let mentioned =
            header.name == "Prelude" || header.imports.iter().any(|import| import.module == "Prelude");
        if self.has(Extension::ImplicitPrelude) && !mentioned {
            header.imports.push(Import {
                span: Span::default(),
                module: "Prelude".into(),
                module_span: Span::default(),
                package: None,
                qualified: false,
                alias: None,
                hiding: false,
                items: None,
                implicit: true,
            });
        }
    }

    pub fn import(
        &self,
        keyword: Token,
        [before, after]: [Option<Token>; 2],
        package: Option<Token>,
        name: Token,
        alias: Option<Token>,
        list: Option<(bool, Vec<Item>, Span)>,
    ) -> Import {
        if let Some(qualified) = after {
            self.needs(Extension::ImportQualifiedPost, qualified.span, "`qualified` after a module's name");
        }
        if let Some(package) = package {
            self.needs(Extension::PackageImports, package.span, "a package's name in an import");
        }
        let end = list.as_ref().map_or(alias.unwrap_or(name).span, |(_, _, end)| *end);
        Import {
            span: keyword.span.to(end),
            module: self.symbol(name),
            module_span: name.span,
            package: package.and_then(|package| self.string(package)).map(Into::into),
            qualified: before.or(after).is_some(),
            alias: alias.map(|alias| self.symbol(alias)),
            hiding: matches!(list, Some((true, ..))),
            items: list.map(|(_, items, _)| items),
            implicit: false,
        }
    }

    /// An entry of an import or export list. A child is `None` for `..`.
    pub fn item(&self, marked_type: bool, name: Ident, children: Option<Vec<Option<Ident>>>) -> Item {
        let bare = !marked_type && children.is_none();
        if bare && !name.is_constructor() {
            return Item::Value(name);
        }
        let children = children.unwrap_or_default();
        Item::Type {
            name,
            all: children.contains(&None),
            children: children.into_iter().flatten().collect(),
            bare,
        }
    }

    /// `words` are the names and the string between `foreign import` or `foreign` and `::`.
    pub fn foreign(
        &self,
        keyword: Token,
        import: Option<Token>,
        words: Vec<Result<Ident, Token>>,
        ty: Type,
    ) -> Option<Box<TopLevel>> {
        let span = keyword.span.to(ty.span);
        self.needs(Extension::ForeignFunctionInterface, keyword.span, "a foreign declaration");
        let malformed = || {
            let hint = "the form is `foreign import CONVENTION [safe|unsafe] [\"ENTITY\"] name :: type`";
            self.refuse(error(span, "malformed foreign declaration").hint(hint))
        };
        let export = import.is_none();
        let words = match &words[..] {
            [Ok(first), rest @ ..] if export && first.text() == "export" => rest,
            _ if export => return malformed(),
            all => all,
        };
        let [Ok(convention), middle @ .., Ok(name)] = words else { return malformed() };
        let convention = match convention.text().as_str() {
            "prim" => Convention::Prim,
            "ccall" => Convention::CCall,
            "javascript" => Convention::JavaScript,
            other => self.refuse(error(
                convention.span,
                format!("gic does not support the calling convention `{other}`"),
            ))?,
        };
        let (entity, middle) = match middle {
            [rest @ .., Err(string)] if string.text(self.text).starts_with('"') => {
                (self.string(*string), rest)
            }
            _ => (None, middle),
        };
        let safety = match middle {
            [] => None,
            [Ok(word)] if word.text() == "safe" => Some(Safety::Safe),
            [Ok(word)] if word.text() == "unsafe" => Some(Safety::Unsafe),
            [Ok(word)] if word.text() == "interruptible" => Some(Safety::Interruptible),
            _ => return malformed(),
        };
        let name = if export { *name } else { self.variable_binder(*name) };
        TopLevel::Foreign(Foreign { span, export, convention, safety, entity, name, ty }).boxed()
    }
}
