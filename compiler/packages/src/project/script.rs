//! The project of one file, from its header and from `--package`.
//!
//! ```haskell
//! {- cabal:
//! build-depends: base, split
//! -}
//! ```

use super::read::Reader;
use super::{Package, Project, read_project_files};
use crate::bundled::bundled_names;
use crate::description::{Dependency, Description, Setting};
use crate::files::{self, is_file};
use crate::syntax::{Dialect, Item, Scanner, decode, outline, syntax_error};
use crate::version::VersionSet;
use crate::{ComponentKind, ComponentName, Error, Files, Origin, PackageId, Platform, Result, VersionRange};
use gic_base::{SourceFile, Span};
use std::path::Path;
use std::sync::Arc;

impl Project {
    /// The project of the file at an absolute path, whose only executable it is. `packages` are
    /// dependencies from the command line, such as `vector`, `vector-0.13.2.0` or `vector >=0.13`.
    /// Without those, and without a `{- cabal: … -}` header, the file needs no project.
    pub fn script(
        files: &dyn Files,
        platform: &Platform,
        path: &Path,
        packages: &[String],
    ) -> Result<Option<Project>> {
        let file = without_bird_tracks(decode(path, &files::read(files, path)?));
        let header = block(&file, "cabal:", Dialect::Package)?;
        if header.is_none() && packages.is_empty() {
            return Ok(None);
        }
        let (folder, name) =
            (path.parent().unwrap_or(path), path.file_name().unwrap_or_default().to_string_lossy());
        let mut settings = dependencies(packages, header.is_none())?;
        settings.push(Setting::Main(name.to_string()));
        settings.push(Setting::Language(if header.is_some() { "Haskell2010" } else { "GHC2021" }.into()));
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let name = ComponentName { kind: ComponentKind::Executable, name };
        let description = Description::of_script(&file, name, &header.unwrap_or_default(), settings);
        let description = description.map_err(|error| error.within(&file))?;
        let mut reader = surroundings(files, platform, folder)?;
        let own = block(&file, "project:", Dialect::Project)?.unwrap_or_default();
        reader.items(&file, &own).map_err(|error| error.within(&file))?;
        Ok(Some(reader.finish()?.around(description, folder)))
    }

    /// The project of a prompt with `--package`: one library, without modules.
    pub fn prompt(
        files: &dyn Files,
        platform: &Platform,
        folder: &Path,
        packages: &[String],
    ) -> Result<Project> {
        let mut settings = dependencies(packages, true)?;
        settings.push(Setting::Language("GHC2021".into()));
        let name = ComponentName { kind: ComponentKind::Library, name: "prompt".into() };
        let description = Description::of_script(&decode(Path::new("--package"), b""), name, &[], settings)?;
        Ok(surroundings(files, platform, folder)?.finish()?.around(description, folder))
    }

    /// Makes a script the only local package. The others stay, for it to depend on.
    fn around(mut self, description: Description, folder: &Path) -> Project {
        for package in self.packages.values_mut() {
            package.origin = Origin::Checkout;
        }
        (self.root, self.is_script) = (folder.to_owned(), true);
        self.warnings = description.warnings.clone();
        let name = description.id.name.clone();
        let package =
            Package { description: Arc::new(description), folder: folder.to_owned(), origin: Origin::Local };
        self.packages.insert(name, package);
        self
    }
}

/// What the nearest `cabal.project` says, if there is one.
fn surroundings<'a>(files: &'a dyn Files, platform: &'a Platform, folder: &Path) -> Result<Reader<'a>> {
    match folder.ancestors().find(|folder| is_file(files, &folder.join("cabal.project"))) {
        Some(root) => read_project_files(files, platform, root),
        None => Ok(Reader::new(files, platform, folder)),
    }
}

fn dependencies(packages: &[String], with_bundled: bool) -> Result<Vec<Setting>> {
    let named = packages.iter().map(|text| match text.parse::<PackageId>() {
        Ok(id) => Ok(Dependency::on(id.name, VersionSet::singleton(id.version).into())),
        Err(_) => Scanner::new(text, 0).whole(Dependency::scan).map_err(|cause| {
            Error::new("package-name", format!("cannot read `--package {text}`: {cause}"))
                .hint("write `NAME`, `NAME-VERSION`, or a name and a range such as `'split >=0.2'`")
        }),
    });
    let bundled =
        bundled_names().filter(|_| with_bundled).map(|name| Ok(Dependency::on(name, VersionRange::any())));
    named.chain(bundled).map(|dependency| dependency.map(Setting::Dependency)).collect()
}

fn without_bird_tracks(file: Arc<SourceFile>) -> Arc<SourceFile> {
    if !file.name.ends_with(".lhs") {
        return file;
    }
    let blank =
        |line: &str| line.strip_prefix('>').map_or_else(|| line.to_owned(), |code| format!(" {code}"));
    Arc::new(SourceFile::new(file.name.clone(), file.text.split_inclusive('\n').map(blank).collect()))
}

/// The items of the first comment that starts a line with `{- MARKER`.
fn block(file: &Arc<SourceFile>, marker: &str, dialect: Dialect) -> Result<Option<Vec<Item>>> {
    let mut offset = 0;
    for line in file.text.split_inclusive('\n') {
        offset += line.len();
        let code = if file.name.ends_with(".lhs") { line.trim_start() } else { line };
        let Some(rest) = code.strip_prefix("{-").and_then(|rest| rest.trim_start().strip_prefix(marker))
        else {
            continue;
        };
        let start = offset - rest.len();
        let unclosed =
            || syntax_error(Span::new(offset - code.len(), start), "this header is not closed with `-}`");
        let length = file.text[start..].find("-}").ok_or_else(unclosed);
        let items = length.and_then(|length| outline(&file.text, start..start + length, dialect));
        return items.map(Some).map_err(|error| error.within(file));
    }
    Ok(None)
}
