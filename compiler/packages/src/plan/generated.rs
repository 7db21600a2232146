//! The modules that Cabal writes for a package: `Paths_NAME` and `PackageInfo_NAME`.

use super::{Component, Module, Source};
use crate::description::Description;
use std::fmt::Write;

pub fn modules(component: &Component, description: &Description) -> Vec<Module> {
    let package = component.package.name.identifier();
    let module = |prefix: &str, exports: &str, body: String| {
        let (name, numbers) = (format!("{prefix}_{package}"), component.package.version.numbers());
        let text = format!(
            "module {name} (version, {exports}) where\n\nimport Data.Version (Version, makeVersion)\n{body}\n\
             version :: Version\nversion = makeVersion {numbers:?}\n"
        );
        Module { name, source: Source::Generated(text) }
    };
    let folders = FOLDERS.map(|(function, _)| function).join(", ");
    vec![
        module("Paths", &format!("getDataFileName, {folders}"), paths(component, &package)),
        module("PackageInfo", "name, synopsis, copyright, homepage", package_info(description, &package)),
    ]
}

/// Each function, and the end of the name of the environment variable that overrides it.
const FOLDERS: [(&str, &str); 6] = [
    ("getBinDir", "bindir"),
    ("getLibDir", "libdir"),
    ("getDynLibDir", "dynlibdir"),
    ("getDataDir", "datadir"),
    ("getLibexecDir", "libexecdir"),
    ("getSysconfDir", "sysconfdir"),
];

/// Nothing is installed, so only the data have a real folder. The others are `.`, which keeps the
/// machine's paths out of a package that has no data.
fn paths(component: &Component, package: &str) -> String {
    let data = component.data_folder.as_ref().map_or(".".into(), |folder| folder.display().to_string());
    let mut text = String::from(
        "import System.Environment (lookupEnv)\n\n\
         getDataFileName :: FilePath -> IO FilePath\n\
         getDataFileName name = fmap (\\folder -> folder ++ \"/\" ++ name) getDataDir\n",
    );
    for (function, variable) in FOLDERS {
        let (folder, variable) = (
            literal(if variable == "datadir" { &data } else { "." }),
            literal(&format!("{package}_{variable}")),
        );
        _ = write!(
            text,
            "\n{function} :: IO FilePath\n{function} = fmap (maybe {folder} id) (lookupEnv {variable})\n"
        );
    }
    text
}

fn package_info(description: &Description, package: &str) -> String {
    let Description { synopsis, copyright, homepage, .. } = description;
    let fields =
        [("name", package), ("synopsis", synopsis), ("copyright", copyright), ("homepage", homepage)];
    let definition = |(name, value): (&str, &str)| {
        let lines: Vec<_> = value.lines().map(str::trim).collect();
        format!("\n{name} :: String\n{name} = {}\n", literal(&lines.join("\n")))
    };
    fields.map(definition).concat()
}

fn literal(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        ' '..='~' if !matches!(character, '"' | '\\') => character.to_string(),
        _ => format!("\\{}\\&", u32::from(character)),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
