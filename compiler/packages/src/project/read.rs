//! Reads `cabal.project` and the files like it.

use super::settings::{self, Allowance, Constraint, PackageOption, Scope};
use super::{Project, RepositoryEntry, SourceRepository, glob};
use crate::description::{Entry, Setting};
use crate::files::{self, join};
use crate::syntax::values::{boolean, comma_list, list, options, token};
use crate::syntax::{Body, DEPTH_LIMIT, Dialect, Item, Parsed, Scanner, Value};
use crate::syntax::{conditional_arms, decode, field, outline, syntax_error};
use crate::{Error, Files, Origin, PackageName, Platform, Result, VersionRange};
use gic_base::{Diagnostic, SourceFile, Span};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

const HACKAGE: &str = "hackage.haskell.org";

/// Fields that steer only cabal or GHC.
const IGNORED: &str = "allow-boot-library-installs benchmark-options build-info build-log build-summary \
    builddir cabal-lib-version compiler configure-options count-conflicts coverage debug-info \
    doc-index-file documentation executable-dynamic executable-profiling executable-static \
    executable-stripping extra-framework-dirs extra-lib-dirs-static extra-packages extra-prog-path \
    extra-prog-path-shared-only fine-grained-conflicts http-transport ignore-expiry ignore-project \
    independent-goals jobs keep-going library-coverage library-for-ghci library-profiling \
    library-profiling-detail library-stripping library-vanilla logs-dir max-backjumps minimize-conflict-set \
    multi-repl offline package-dbs per-component profiling profiling-detail program-prefix program-suffix \
    relocatable remote-build-reporting remote-repo-cache reorder-goals report-planning-failure run-tests \
    semaphore shared solver split-objs split-sections static store-dir strong-flags symlink-bindir verbose \
    with-compiler with-hc-pkg write-ghc-environment-files";

/// An item of `active-repositories`.
struct Active {
    name: String,
    overrides: bool,
    span: Span,
}

pub struct Reader<'a> {
    files: &'a dyn Files,
    platform: &'a Platform,
    project: Project,
    /// The last `active-repositories`.
    active: Option<(Arc<SourceFile>, Vec<Active>)>,
    /// The files that are being read, outermost first.
    importing: Vec<PathBuf>,
    imported: Vec<PathBuf>,
    pub names_packages: bool,
}

impl<'a> Reader<'a> {
    pub fn new(files: &'a dyn Files, platform: &'a Platform, root: &Path) -> Reader<'a> {
        let project = Project {
            root: root.to_owned(),
            repositories: vec![RepositoryEntry { name: HACKAGE.into(), url: None, overrides: false }],
            source_repositories: Vec::new(),
            warnings: Vec::new(),
            packages: Default::default(),
            settings: Default::default(),
            is_script: false,
        };
        let (importing, imported) = Default::default();
        Reader { files, platform, project, active: None, importing, imported, names_packages: false }
    }

    pub fn file(&mut self, path: &Path) -> Result<()> {
        let file = decode(path, &files::read(self.files, path)?);
        self.importing.push(path.to_owned());
        let items = outline(&file.text, 0..file.text.len(), Dialect::Project);
        items.and_then(|items| self.items(&file, &items)).map_err(|error| error.within(&file))?;
        self.imported.extend(self.importing.pop());
        Ok(())
    }

    pub fn items(&mut self, file: &Arc<SourceFile>, items: &[Item]) -> Result<()> {
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            match &item.body {
                Body::Field(value) => self.field(file, item, value)?,
                Body::Section { .. } if item.name == "if" => {
                    let no_flags = |_: &str, span| Err(syntax_error(span, "a project has no flags"));
                    let arms = conditional_arms(item, &mut items, &no_flags)?;
                    let taken = arms.iter().find(|(condition, _)| condition.holds(self.platform));
                    taken.map_or(Ok(()), |(_, items)| self.items(file, items))?;
                }
                Body::Section { arguments, items } => self.section(file, item, arguments, items)?,
            }
        }
        Ok(())
    }

    fn ignore(&mut self, file: &Arc<SourceFile>, item: &Item, why: &str) {
        self.project.warnings.push(item.ignored(why).within(file));
    }

    fn field(&mut self, file: &Arc<SourceFile>, item: &Item, value: &Value) -> Result<()> {
        let settings = &mut self.project.settings;
        let allowances = || value.parse(|it| list(it, Allowance::scan)).map(|all| all.into_iter().flatten());
        match item.name.as_str() {
            _ if value.text().is_empty() => {}
            "packages" => self.packages(value, true)?,
            "optional-packages" => self.packages(value, false)?,
            "import" => self.import(file, value)?,
            "constraints" | "constraint" => {
                let constraint =
                    |scanner: &mut Scanner| Constraint::scan(scanner, place(file, scanner.offset()));
                settings
                    .constraints
                    .extend(value.parse(|it| comma_list(it, constraint))?.into_iter().flatten());
            }
            "preferences" | "preference" => {
                let preference =
                    |it: &mut Scanner| Ok((PackageName::scan(it)?, VersionRange::scan_optional(it)?));
                settings.preferences.extend(value.parse(|it| comma_list(it, preference))?);
            }
            "prefer-oldest" => settings.prefer_oldest = value.parse(boolean)?,
            "allow-newer" => settings.allow_newer.extend(allowances()?),
            "allow-older" => settings.allow_older.extend(allowances()?),
            "active-repositories" => {
                self.active = Some((file.clone(), value.parse(|it| list(it, active_repository))?));
            }
            // `cabal freeze` writes one, beside the versions that make it needless.
            "index-state" if value.text().ends_with("HEAD") || file.name.ends_with(".freeze") => {}
            "index-state" => self.ignore(
                file,
                item,
                "gic sees repositories as they are now, and `gic freeze` pins versions",
            ),
            _ => self.option(file, &Scope::Local, item, value)?,
        }
        Ok(())
    }

    fn option(&mut self, file: &Arc<SourceFile>, scope: &Scope, item: &Item, value: &Value) -> Result<()> {
        let entry = |setting| PackageOption::Entry(Entry { setting, span: Span::default() });
        let folders = |setting: fn(String) -> Setting| -> Parsed<Vec<PackageOption>> {
            let absolute = |folder: String| join(&self.project.root, folder).display().to_string();
            Ok(value.parse(|it| list(it, token))?.into_iter().map(absolute).map(setting).map(entry).collect())
        };
        let found = match item.name.as_str() {
            "flags" => vec![PackageOption::Flags(value.parse(settings::flags)?)],
            "tests" => vec![PackageOption::Tests(value.parse(boolean)?)],
            "benchmarks" => vec![PackageOption::Benchmarks(value.parse(boolean)?)],
            "optimization" => vec![PackageOption::Optimization(value.parse(settings::optimization)?)],
            "ghc-options" => vec![entry(Setting::GhcOptions(value.parse(options)?))],
            "gcc-options" => vec![entry(Setting::CcOptions(value.parse(options)?))],
            "extra-include-dirs" => folders(Setting::IncludeFolder)?,
            "extra-lib-dirs" => folders(Setting::LibraryFolder)?,
            name if is_ignored(name) => Vec::new(),
            _ => {
                self.ignore(file, item, "gic knows no such field here");
                Vec::new()
            }
        };
        self.project.settings.options.extend(found.into_iter().map(|option| (scope.clone(), option)));
        Ok(())
    }

    fn section(
        &mut self,
        file: &Arc<SourceFile>,
        item: &Item,
        arguments: &Value,
        items: &[Item],
    ) -> Result<()> {
        let scope = match (item.name.as_str(), arguments.text()) {
            ("repository", _) => return self.repository(item, arguments, items),
            ("source-repository-package", _) => return self.source_repository(file, item, items),
            ("program-locations", _) => return Ok(()),
            ("program-options", _) => Scope::Local,
            ("package", "*") => Scope::All,
            ("package", _) => Scope::Named(arguments.parse(PackageName::scan)?),
            _ => {
                self.ignore(file, item, "there is no such section, and a field needs a `:`");
                return Ok(());
            }
        };
        for item in items {
            match &item.body {
                Body::Field(value) => self.option(file, &scope, item, value)?,
                Body::Section { .. } => self.ignore(file, item, "this section holds only fields"),
            }
        }
        Ok(())
    }

    fn packages(&mut self, value: &Value, is_required: bool) -> Result<()> {
        self.names_packages = true;
        for (pattern, span) in value.parse(|it| list(it, |it| it.spanned(glob::scan)))? {
            let error = |title: String| Error::from(Diagnostic::error("project-packages", span, title));
            if pattern.contains("://") || pattern.ends_with(".tar.gz") {
                let error = error(format!("gic cannot use the archive `{pattern}` as a package"));
                return Err(error.hint("unpack it, or put it in a `file+noindex` repository"));
            }
            let paths = glob::expand(self.files, &self.project.root, &pattern);
            let paths =
                paths.ok_or_else(|| error("this pattern's braces are not closed, or too many".into()))?;
            let mut is_found = false;
            for path in paths {
                is_found |=
                    self.project.add_package(self.files, &path, Origin::Local).map_err(|it| it.at(span))?;
            }
            if is_required && !is_found {
                return Err(error(format!("there is no `.cabal` file at `{pattern}`")));
            }
        }
        Ok(())
    }

    fn import(&mut self, file: &SourceFile, value: &Value) -> Result<()> {
        let (name, span) = (value.text(), value.span());
        if name.contains("://") {
            let error = syntax_error(span, "gic does not import a project's file from a URL");
            return Err(error.hint("save the file in the project, and import that"));
        }
        let path = join(Path::new(&file.name).parent().unwrap_or(&self.project.root), name);
        if self.importing.contains(&path) || self.importing.len() == DEPTH_LIMIT / 4 {
            return Err(syntax_error(
                span,
                format!("the import of `{name}` makes a cycle, or is nested too deeply"),
            ));
        }
        if self.imported.contains(&path) { Ok(()) } else { self.file(&path).map_err(|error| error.at(span)) }
    }

    fn repository(&mut self, item: &Item, name: &Value, items: &[Item]) -> Result<()> {
        let name = name.parse(token)?;
        let url = field(items, "url").map(|url| url.text().to_owned());
        if url.is_none() && name != HACKAGE {
            return Err(syntax_error(item.span, format!("the repository `{name}` needs a `url`")));
        }
        let entry = RepositoryEntry { name, url, overrides: false };
        match self.project.repositories.iter_mut().find(|other| other.name == entry.name) {
            Some(other) => *other = entry,
            None => self.project.repositories.push(entry),
        }
        Ok(())
    }

    fn source_repository(&mut self, file: &Arc<SourceFile>, item: &Item, items: &[Item]) -> Result<()> {
        let needed = |name| {
            field(items, name)
                .ok_or_else(|| syntax_error(item.span, format!("this section needs a `{name}`")))
        };
        let kind = needed("type")?;
        if !kind.text().eq_ignore_ascii_case("git") {
            return Err(syntax_error(
                kind.span(),
                format!("gic gets sources with git, and not with `{}`", kind.text()),
            ));
        }
        for command in items.iter().filter(|item| item.name == "post-checkout-command") {
            self.ignore(file, command, "gic runs no commands for a package");
        }
        let optional = |name| field(items, name).map(|value| value.parse(token)).transpose();
        let subfolders =
            field(items, "subdir").map(|value| value.parse(|it| list(it, subfolder))).transpose()?;
        self.project.source_repositories.push(SourceRepository {
            location: needed("location")?.text().to_owned(),
            tag: optional("tag")?,
            branch: optional("branch")?,
            subfolders: subfolders.unwrap_or_default(),
        });
        Ok(())
    }

    pub fn finish(mut self) -> Result<Project> {
        let Some((file, active)) = self.active else { return Ok(self.project) };
        let known = std::mem::take(&mut self.project.repositories);
        let is_named = |entry: &RepositoryEntry| active.iter().any(|it| it.name == entry.name);
        for Active { name, overrides, span } in &active {
            let meant =
                known.iter().filter(|entry| entry.name == *name || name == ":rest" && !is_named(entry));
            let meant: Vec<_> =
                meant.map(|entry| RepositoryEntry { overrides: *overrides, ..entry.clone() }).collect();
            if meant.is_empty() && !matches!(name.as_str(), ":rest" | ":none") {
                return Err(
                    syntax_error(*span, format!("the project has no repository `{name}`")).within(&file)
                );
            }
            self.project.repositories.extend(meant);
        }
        Ok(self.project)
    }
}

fn is_ignored(field: &str) -> bool {
    ["haddock-", "test-"].iter().any(|start| field.starts_with(start))
        || ["-options", "-location"].iter().any(|end| field.ends_with(end))
        || IGNORED.split(' ').any(|name| name == field)
}

fn place(file: &SourceFile, offset: usize) -> String {
    let name = Path::new(&file.name).file_name().unwrap_or_default();
    format!("{}:{}", name.display(), file.position(offset as u32).0)
}

fn active_repository(scanner: &mut Scanner) -> Parsed<Active> {
    let (word, span) = scanner.spanned(token)?;
    let name = word.strip_suffix(":override").or(word.strip_suffix(":merge")).unwrap_or(&word).to_owned();
    Ok(Active { name, overrides: word.ends_with(":override"), span })
}

fn subfolder(scanner: &mut Scanner) -> Parsed<String> {
    let (folder, span) = scanner.spanned(token)?;
    match Path::new(&folder).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
    {
        true => Ok(folder),
        false => Err(syntax_error(span, format!("`{folder}` is not inside the repository"))),
    }
}
