//! Makes a description from the fields and sections of a `.cabal` file.

use super::fields::{self, is_component_field};
use super::{
    BuildType, Dependency, Description, Entry, Flag, Mixin, Setting, Stanza, Tree, library_name, old_layout,
};
use crate::syntax::values::{boolean, caseless_name, comma_list, keyword, maybe_quoted, token};
use crate::syntax::{Body, Item, Parsed, Scanner, Value, conditional_arms, field, syntax_error};
use crate::{ComponentKind, ComponentName, Error, PackageId, PackageName, Version, VersionRange};
use gic_base::{Diagnostic, Map, Set, SourceFile, Span};
use std::ops::Bound;
use std::sync::Arc;

/// The last version of the format that Cabal 3.10 reads.
const NEWEST_FORMAT: [u32; 2] = [3, 8];

const PACKAGE_FIELDS: &str = "author bug-reports build-type cabal-version category copyright data-dir \
    data-files description extra-doc-files extra-source-files extra-tmp-files homepage license license-file \
    license-files maintainer name package-url stability synopsis tested-with version";

/// What Cabal ignores in a file that states an earlier version of the format.
const INTRODUCED: [(&str, [u32; 2]); 8] = [
    ("default-language", [1, 10]),
    ("default-extensions", [1, 10]),
    ("mixins", [2, 0]),
    ("signatures", [2, 0]),
    ("common", [2, 2]),
    ("import", [2, 2]),
    ("elif", [2, 2]),
    ("visibility", [3, 0]),
];

struct Reader<'a> {
    file: &'a Arc<SourceFile>,
    id: PackageId,
    format: Version,
    flags: Map<String, Flag>,
    /// The sub-libraries that a bare name means, in place of a package. The format 3.4 has none.
    shadowing: Set<PackageName>,
    commons: Map<String, Tree>,
    warnings: Vec<Error>,
}

fn optional<T>(items: &[Item], name: &str, parser: fn(&mut Scanner) -> Parsed<T>) -> Parsed<Option<T>> {
    field(items, name).filter(|value| !value.text().is_empty()).map(|value| value.parse(parser)).transpose()
}

fn required<T>(items: &[Item], name: &str, parser: fn(&mut Scanner) -> Parsed<T>) -> Parsed<T> {
    match (field(items, name), items.iter().find(|item| item.name == name)) {
        (Some(value), _) => value.parse(parser),
        (None, Some(section)) => Err(syntax_error(section.span, format!("`{name}` needs a `:` after it"))),
        (None, None) => Err(syntax_error(Span::default(), format!("the package has no `{name}` field"))),
    }
}

fn sections<'a>(items: &'a [Item], name: &'a str) -> impl Iterator<Item = (&'a Item, &'a Value, &'a [Item])> {
    items.iter().filter_map(move |item| match &item.body {
        Body::Section { arguments, items } if item.name == name => Some((item, arguments, items.as_slice())),
        _ => None,
    })
}

/// Old files give a range, whose lower bound counts.
fn format_version(scanner: &mut Scanner) -> Parsed<Version> {
    let (version, span) = scanner.spanned(|scanner| {
        if scanner.rest().starts_with(|first: char| first.is_ascii_digit()) {
            return Version::scan(scanner);
        }
        Ok(match VersionRange::scan(scanner)?.set.bounding_range() {
            Some((Bound::Included(lowest) | Bound::Excluded(lowest), _)) => lowest.clone(),
            _ => Version::new(&[1, 0]),
        })
    })?;
    if [version.number(0), version.number(1)] > NEWEST_FORMAT {
        let title = format!("gic cannot read the format of `cabal-version: {version}`");
        let [major, minor] = NEWEST_FORMAT;
        return Err(
            syntax_error(span, title).note(format!("like Cabal 3.10, it reads those up to {major}.{minor}"))
        );
    }
    Ok(version)
}

fn build_type(scanner: &mut Scanner) -> Parsed<BuildType> {
    let names = ["Simple", "Configure", "Make", "Custom"].map(|name| (name, name));
    Ok(match scanner.spanned(|scanner| keyword(scanner, &names))? {
        ("Simple", _) => BuildType::Simple,
        (name, span) => BuildType::Other(name, span),
    })
}

fn component_name(scanner: &mut Scanner) -> Parsed<String> {
    let accepts = |next: char| next.is_alphanumeric() || "-_.'+".contains(next);
    let is_name = |word: &&str| word.starts_with(|first: char| first.is_alphanumeric() || first == '_');
    maybe_quoted(scanner, |it| {
        it.word("a name", accepts, |word| Some(word).filter(is_name).map(str::to_owned))
    })
}

pub fn package(file: &Arc<SourceFile>, items: Vec<Item>) -> Parsed<Description> {
    let items = old_layout::with_sections(items);
    let first_section = items.iter().position(|item| matches!(item.body, Body::Section { .. }));
    let (header, body) = items.split_at(first_section.unwrap_or(items.len()));
    let format = optional(header, "cabal-version", format_version)?.unwrap_or(Version::new(&[1, 0]));
    let name = required(&items, "name", |scanner| maybe_quoted(scanner, PackageName::scan))?;
    let mut reader =
        Reader::new(file, PackageId { name, version: required(&items, "version", Version::scan)? }, format);
    reader.check_header(header);
    reader.declare(body)?;
    let stanzas = reader.stanzas(body)?;
    let build_type =
        match (optional(header, "build-type", build_type)?, sections(body, "custom-setup").next()) {
            (Some(stated), _) => stated,
            (None, Some((setup, ..))) => BuildType::Other("Custom", setup.span),
            (None, None) if reader.is_before([2, 2]) => BuildType::Unstated,
            (None, None) => BuildType::Simple,
        };
    let text = |name| field(header, name).map_or_else(String::new, |value| value.text().to_owned());
    Ok(Description {
        build_type,
        data_folder: optional(header, "data-dir", token)?.or(field(header, "data-files").map(|_| ".".into())),
        synopsis: text("synopsis"),
        copyright: text("copyright"),
        homepage: text("homepage"),
        ..reader.finish(stanzas)
    })
}

impl Description {
    /// The package of a script, whose header has the fields of one component.
    pub fn of_script(
        file: &Arc<SourceFile>,
        name: ComponentName,
        header: &[Item],
        more: Vec<Setting>,
    ) -> Parsed<Description> {
        let id = PackageId { name: "script".parse()?, version: Version::new(&[0]) };
        let mut reader = Reader::new(file, id, Version::new(&NEWEST_FORMAT));
        let mut tree = Tree::default();
        tree.add_entries(more.into_iter().map(|setting| Entry { setting, span: Span::default() }).collect());
        tree.import(&reader.tree(header)?);
        Ok(reader.finish(vec![Stanza { name, span: Span::default(), tree }]))
    }
}

impl<'a> Reader<'a> {
    fn new(file: &'a Arc<SourceFile>, id: PackageId, format: Version) -> Reader<'a> {
        let (flags, shadowing, commons) = Default::default();
        Reader { file, id, format, flags, shadowing, commons, warnings: Vec::new() }
    }

    fn finish(self, stanzas: Vec<Stanza>) -> Description {
        Description {
            file: self.file.clone(),
            id: self.id,
            build_type: BuildType::Simple,
            data_folder: None,
            synopsis: String::new(),
            copyright: String::new(),
            homepage: String::new(),
            flags: self.flags.into_values().collect(),
            stanzas,
            warnings: self.warnings,
        }
    }

    fn is_before(&self, format: [u32; 2]) -> bool {
        self.format.numbers() < &format[..]
    }

    fn ignore(&mut self, item: &Item, why: &str) {
        self.warnings.push(item.ignored(why).within(self.file));
    }

    /// Warns if it is not.
    fn is_in_format(&mut self, item: &Item) -> bool {
        let later = INTRODUCED.iter().find(|(name, format)| *name == item.name && self.is_before(*format));
        if let Some((_, [major, minor])) = later {
            self.ignore(item, &format!("it needs `cabal-version: {major}.{minor}` or later"));
        }
        later.is_none()
    }

    fn check_header(&mut self, header: &[Item]) {
        for item in header {
            if is_component_field(&item.name) {
                self.ignore(item, "it belongs in the section of a component");
            } else if !item.name.starts_with("x-") && !PACKAGE_FIELDS.split(' ').any(|name| name == item.name)
            {
                self.ignore(item, "a package has no such field");
            }
        }
    }

    /// Notes the names that may be used before their sections.
    fn declare(&mut self, body: &[Item]) -> Parsed<()> {
        for (_, arguments, items) in sections(body, "flag") {
            let name = arguments.parse(|scanner| maybe_quoted(scanner, caseless_name))?;
            let default = optional(items, "default", boolean)?.unwrap_or(true);
            let manual = optional(items, "manual", boolean)?.unwrap_or(false);
            self.flags.insert(name.clone(), Flag { name, default, manual });
        }
        if self.is_before([3, 4]) {
            let names = sections(body, "library").filter_map(|(_, name, _)| name.parse(component_name).ok());
            self.shadowing = names.filter_map(|name| PackageName::new(&name)).collect();
        }
        Ok(())
    }

    fn stanzas(&mut self, body: &[Item]) -> Parsed<Vec<Stanza>> {
        let mut stanzas = Map::<ComponentName, Stanza>::default();
        for item in body {
            let Some(stanza) = self.section(item)? else { continue };
            if let Some(first) = stanzas.get(&stanza.name) {
                let title = format!("the package has `{}` twice", stanza.name);
                return Err(Diagnostic::error("cabal-syntax", stanza.span, title)
                    .also(first.span, "the first")
                    .into());
            }
            stanzas.insert(stanza.name.clone(), stanza);
        }
        Ok(stanzas.into_values().collect())
    }

    fn section(&mut self, item: &Item) -> Parsed<Option<Stanza>> {
        let Body::Section { arguments, items } = &item.body else {
            self.ignore(item, "it is in no section, and the package's own fields come first");
            return Ok(None);
        };
        let kind = match item.name.as_str() {
            "library" => ComponentKind::Library,
            "foreign-library" => ComponentKind::ForeignLibrary,
            "executable" => ComponentKind::Executable,
            "test-suite" => ComponentKind::Test,
            "benchmark" => ComponentKind::Benchmark,
            "common" if self.is_in_format(item) => return self.common(arguments, items).map(|()| None),
            "common" | "flag" | "source-repository" | "custom-setup" => return Ok(None),
            _ => {
                self.ignore(item, "there is no such section, and a field needs a `:`");
                return Ok(None);
            }
        };
        let name = match (kind, arguments.text()) {
            (ComponentKind::Library, "") => library_name(&self.id.name),
            (_, "") => return Err(syntax_error(item.span, format!("this `{}` needs a name", item.name))),
            _ => ComponentName { kind, name: arguments.parse(component_name)? },
        };
        Ok(Some(Stanza { name, span: item.span, tree: self.tree(items)? }))
    }

    fn common(&mut self, name: &Value, items: &[Item]) -> Parsed<()> {
        let tree = self.tree(items)?;
        match self.commons.insert(name.parse(token)?, tree) {
            Some(_) => {
                Err(syntax_error(name.span(), format!("there are two common stanzas `{}`", name.text())))
            }
            None => Ok(()),
        }
    }

    fn without_ignored<'i>(&mut self, items: &'i [Item]) -> Vec<&'i Item> {
        let imports = items.iter().take_while(|item| item.name == "import").count();
        let mut kept = Vec::new();
        for (position, item) in items.iter().enumerate() {
            if item.name == "import" && position >= imports {
                self.ignore(item, "it must come first in its section");
            } else if self.is_in_format(item) {
                kept.push(item);
            }
        }
        kept
    }

    fn tree(&mut self, items: &[Item]) -> Parsed<Tree> {
        let mut items = self.without_ignored(items).into_iter().peekable();
        let mut tree = Tree::default();
        while let Some(item) = items.next() {
            match (&item.body, item.name.as_str()) {
                (Body::Field(value), "import") => self.import(value, &mut tree)?,
                (Body::Field(value), _) => tree.add_entries(self.entries(item, value)?),
                (Body::Section { .. }, "if") => {
                    let arms = conditional_arms(item, &mut items, &|name, span| self.flag(name, span))?;
                    let arms = arms.into_iter().map(|(condition, items)| Ok((condition, self.tree(items)?)));
                    tree.add_conditional(arms.collect::<Parsed<_>>()?);
                }
                (Body::Section { .. }, "else" | "elif") => self.ignore(item, "it follows no `if`"),
                (Body::Section { .. }, _) => self.ignore(item, "a field needs a `:`"),
            }
            check_size(&tree, item.span)?;
        }
        Ok(tree)
    }

    fn flag(&self, name: &str, span: Span) -> Parsed<usize> {
        self.flags.get_index_of(name).ok_or_else(|| {
            syntax_error(span, format!("there is no flag `{name}`"))
                .hint(format!("add a section `flag {name}`"))
        })
    }

    fn import(&self, value: &Value, tree: &mut Tree) -> Parsed<()> {
        for (name, span) in value.parse(|scanner| comma_list(scanner, |scanner| scanner.spanned(token)))? {
            let missing = || syntax_error(span, format!("there is no common stanza `{name}` above this"));
            tree.import(self.commons.get(&name).ok_or_else(missing)?);
            check_size(tree, span)?;
        }
        Ok(())
    }

    fn entries(&mut self, item: &Item, value: &Value) -> Parsed<Vec<Entry>> {
        let Some(entries) = fields::entries(&item.name, value) else {
            if !item.name.starts_with("x-") {
                self.ignore(item, "a component has no such field");
            }
            return Ok(Vec::new());
        };
        let mut entries = entries?;
        for entry in &mut entries {
            if let Setting::Dependency(Dependency { package, .. }) | Setting::Mixin(Mixin { package, .. }) =
                &mut entry.setting
                && self.shadowing.contains(package)
            {
                *package = self.id.name.clone();
            }
        }
        Ok(entries)
    }
}

fn check_size(tree: &Tree, span: Span) -> Parsed<()> {
    match tree.is_too_large() {
        true => Err(syntax_error(span, "this makes its section too large, or its conditionals too deep")),
        false => Ok(()),
    }
}
