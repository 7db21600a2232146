//! The fields of a component, and the syntax of their values.

use super::Entry;
use crate::name::is_name_character;
use crate::syntax::values::{
    boolean, comma_list, eat_word, keyword, list, maybe_quoted, module_name, options, token,
};
use crate::syntax::{Parsed, Scanner, Value};
use crate::{PackageName, Tool, VersionRange};

/// A field, or one item of a field that is a list.
#[derive(Clone, Debug)]
pub enum Setting {
    Buildable(bool),
    Dependency(Dependency),
    Mixin(Mixin),
    Tool(Tool),
    /// An item of `build-tools`, which names a program and not its package.
    OldTool(PackageName, VersionRange),
    SourceFolder(String),
    ExposedModule(String),
    OtherModule(String),
    Reexport(Reexport),
    Main(String),
    /// Whether other packages may depend on a sub-library.
    Public(bool),
    Language(String),
    Extension(String),
    GhcOptions(Vec<String>),
    CppOptions(Vec<String>),
    CcOptions(Vec<String>),
    IncludeFolder(String),
    CSource(String),
    Library(String),
    LibraryFolder(String),
    /// Something that gic cannot build. The text follows "needs".
    Unsupported(String),
}

#[derive(Clone, Debug)]
pub struct Dependency {
    pub package: PackageName,
    /// The main library has its package's name.
    pub libraries: Vec<PackageName>,
    pub range: VersionRange,
}

#[derive(Clone, Debug)]
pub struct Mixin {
    pub package: PackageName,
    pub library: PackageName,
    pub renaming: Renaming,
}

#[derive(Clone, Debug)]
pub enum Renaming {
    /// Each module's name in the library, and the name that it gets.
    Only(Vec<(String, String)>),
    Hiding(Vec<String>),
}

#[derive(Clone, Debug)]
pub struct Reexport {
    pub package: Option<PackageName>,
    pub original: String,
    pub name: String,
}

/// Fields that change nothing in a build by gic.
const IGNORED: &str = "asm-options autogen-includes autogen-modules benchmark-module cmm-options \
    cxx-options exposed extra-bundled-libraries extra-dynamic-library-flavours extra-framework-dirs \
    extra-ghci-libraries extra-lib-dirs-static extra-libraries-static extra-library-flavours frameworks \
    ghc-prof-options ghc-shared-options ghcjs-options ghcjs-prof-options ghcjs-shared-options \
    hsc2hs-options hugs-options includes install-includes jhc-options js-sources ld-options \
    lib-version-info lib-version-linux mod-def-file nhc98-options options other-extensions other-languages \
    scope test-module virtual-modules";

type Item = fn(&mut Scanner) -> Parsed<Setting>;

/// How a field's value is divided.
enum Shape {
    Whole(Item),
    List(Item),
    CommaList(Item),
    Custom(fn(&mut Scanner) -> Parsed<Option<Setting>>),
    Ignored,
}

fn shape(name: &str) -> Option<Shape> {
    use Shape::*;
    Some(match name {
        "buildable" => Whole(|it| boolean(it).map(Setting::Buildable)),
        "build-depends" => CommaList(|it| Dependency::scan(it).map(Setting::Dependency)),
        "mixins" => CommaList(mixin),
        "build-tool-depends" => CommaList(tool),
        "build-tools" => CommaList(old_tool),
        "hs-source-dirs" | "hs-source-dir" => List(|it| token(it).map(Setting::SourceFolder)),
        "exposed-modules" => List(|it| module_name(it).map(Setting::ExposedModule)),
        "other-modules" => List(|it| module_name(it).map(Setting::OtherModule)),
        "reexported-modules" => CommaList(reexport),
        "main-is" => Whole(|it| token(it).map(Setting::Main)),
        "visibility" => Whole(|it| keyword(it, &[("public", true), ("private", false)]).map(Setting::Public)),
        "type" => Custom(interface),
        "default-language" => Whole(|it| extension(it).map(Setting::Language)),
        "default-extensions" | "extensions" => List(|it| extension(it).map(Setting::Extension)),
        "ghc-options" => Whole(|it| options(it).map(Setting::GhcOptions)),
        "cpp-options" => Whole(|it| options(it).map(Setting::CppOptions)),
        "cc-options" => Whole(|it| options(it).map(Setting::CcOptions)),
        "include-dirs" => List(|it| token(it).map(Setting::IncludeFolder)),
        "c-sources" => List(|it| token(it).map(Setting::CSource)),
        "extra-libraries" => List(|it| token(it).map(Setting::Library)),
        "extra-lib-dirs" => List(|it| token(it).map(Setting::LibraryFolder)),
        "pkgconfig-depends" => CommaList(pkgconfig),
        "signatures" => List(|it| unsupported(it, "Backpack, for the signature")),
        "cxx-sources" => List(|it| unsupported(it, "a C++ compiler, for")),
        "asm-sources" => List(|it| unsupported(it, "an assembler, for")),
        "cmm-sources" => List(|it| unsupported(it, "GHC's C-- compiler, for")),
        "code-generators" => List(|it| unsupported(it, "the code generator")),
        _ if IGNORED.split(' ').any(|ignored| ignored == name) => Ignored,
        _ => return None,
    })
}

pub fn is_component_field(name: &str) -> bool {
    shape(name).is_some()
}

/// None if there is no such field.
pub fn entries(name: &str, value: &Value) -> Option<Parsed<Vec<Entry>>> {
    let entry = |scanner: &mut Scanner, item: Item| {
        scanner.spanned(item).map(|(setting, span)| Entry { setting, span })
    };
    Some(match shape(name)? {
        Shape::Ignored => Ok(Vec::new()),
        _ if value.text().is_empty() => Ok(Vec::new()),
        Shape::Whole(item) => value.parse(|scanner| Ok(vec![entry(scanner, item)?])),
        Shape::List(item) => value.parse(|scanner| list(scanner, |scanner| entry(scanner, item))),
        Shape::CommaList(item) => value.parse(|scanner| comma_list(scanner, |scanner| entry(scanner, item))),
        Shape::Custom(parser) => value
            .parse(parser)
            .map(|found| Vec::from_iter(found.map(|setting| Entry { setting, span: value.span() }))),
    })
}

impl Dependency {
    pub fn on(package: PackageName, range: VersionRange) -> Dependency {
        Dependency { libraries: vec![package.clone()], package, range }
    }

    pub fn scan(scanner: &mut Scanner) -> Parsed<Dependency> {
        let package = maybe_quoted(scanner, PackageName::scan)?;
        let libraries = if !scanner.eat(":") {
            vec![package.clone()]
        } else if scanner.eat("{") {
            let names = scanner.separated(",", PackageName::scan)?;
            scanner.expect("}").map(|()| names)?
        } else {
            vec![PackageName::scan(scanner)?]
        };
        Ok(Dependency { package, libraries, range: VersionRange::scan_optional(scanner)? })
    }
}

fn extension(scanner: &mut Scanner) -> Parsed<String> {
    maybe_quoted(scanner, |it| {
        it.word("an extension or a language", char::is_alphanumeric, |word| Some(word.to_owned()))
    })
}

fn interface(scanner: &mut Scanner) -> Parsed<Option<Setting>> {
    let name = token(scanner)?;
    let is_plain = name.eq_ignore_ascii_case("exitcode-stdio-1.0");
    Ok((!is_plain).then(|| Setting::Unsupported(format!("the interface `{name}`"))))
}

fn unsupported(scanner: &mut Scanner, what: &str) -> Parsed<Setting> {
    Ok(Setting::Unsupported(format!("{what} `{}`", token(scanner)?)))
}

/// These names and versions have a syntax of their own, and only the name is of use.
fn pkgconfig(scanner: &mut Scanner) -> Parsed<Setting> {
    let name =
        scanner.word("a library's name", |next| next.is_alphanumeric() || "+-._".contains(next), Some)?;
    scanner.advance(scanner.peek_while(|next| next != ',').len());
    Ok(Setting::Unsupported(format!("pkg-config, for the system library `{name}`")))
}

fn tool(scanner: &mut Scanner) -> Parsed<Setting> {
    let package = PackageName::scan(scanner)?;
    if !scanner.eat(":") {
        return Err(scanner
            .expected("`:` and an executable's name")
            .hint(format!("write `{package}:{package}`")));
    }
    let executable = PackageName::scan(scanner)?.to_string();
    Ok(Setting::Tool(Tool { package, executable, range: VersionRange::scan_optional(scanner)? }))
}

fn old_tool(scanner: &mut Scanner) -> Parsed<Setting> {
    let accepts = |next| is_name_character(next) || "+_".contains(next);
    let name = maybe_quoted(scanner, |scanner| scanner.word("a program's name", accepts, Some))?;
    let range = VersionRange::scan_optional(scanner)?;
    Ok(match PackageName::new(name) {
        Some(name) => Setting::OldTool(name, range),
        None => Setting::Unsupported(format!("the program `{name}`")),
    })
}

/// `A`, or `A as B`.
fn renamed_module(scanner: &mut Scanner) -> Parsed<(String, String)> {
    let original = module_name(scanner)?;
    let name = if eat_word(scanner, "as") { module_name(scanner)? } else { original.clone() };
    Ok((original, name))
}

fn reexport(scanner: &mut Scanner) -> Parsed<Setting> {
    let is_qualified = scanner.rest()[scanner.peek_while(is_name_character).len()..].starts_with(':');
    let package = is_qualified.then(|| PackageName::scan(scanner)).transpose()?;
    scanner.eat(":");
    let (original, name) = renamed_module(scanner)?;
    Ok(Setting::Reexport(Reexport { package, original, name }))
}

fn mixin(scanner: &mut Scanner) -> Parsed<Setting> {
    let package = PackageName::scan(scanner)?;
    let library = if scanner.eat(":") { PackageName::scan(scanner)? } else { package.clone() };
    let provided = renaming(scanner)?;
    if eat_word(scanner, "requires") {
        renaming(scanner)?;
        return Ok(Setting::Unsupported(format!("Backpack, for what `{package}` requires")));
    }
    Ok(Setting::Mixin(Mixin { package, library, renaming: provided }))
}

fn renaming(scanner: &mut Scanner) -> Parsed<Renaming> {
    if eat_word(scanner, "hiding") {
        parenthesized(scanner, module_name).map(Renaming::Hiding)
    } else if scanner.rest().starts_with('(') {
        parenthesized(scanner, renamed_module).map(Renaming::Only)
    } else {
        Ok(Renaming::Hiding(Vec::new()))
    }
}

fn parenthesized<T>(scanner: &mut Scanner, item: fn(&mut Scanner) -> Parsed<T>) -> Parsed<Vec<T>> {
    scanner.expect("(")?;
    let items = if scanner.rest().starts_with(')') { Vec::new() } else { scanner.separated(",", item)? };
    scanner.expect(")").map(|()| items)
}
