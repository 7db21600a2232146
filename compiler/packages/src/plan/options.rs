//! Sorts a component's fields and `ghc-options` by what they mean.

use super::assemble::{Flat, version_of};
use super::{Component, Options};
use crate::Platform;
use crate::bundled::version_macros;
use crate::description::Setting;
use crate::files::join;
use crate::platform::ghc_version;
use crate::solver::Solution;
use crate::syntax::values::is_module_name;
use gic_base::Set;

/// Fills in the options, the source folders and the main function, and gives the main module's name.
pub fn fill(component: &mut Component, flat: &Flat, solution: &Solution, platform: &Platform) -> String {
    let language = flat.settings().rev().find_map(|setting| match setting {
        Setting::Language(language) => Some(language.as_str()),
        _ => None,
    });
    component.options = Options {
        extensions: vec![language.unwrap_or("Haskell98").to_owned()],
        macros: [platform.macros(), cabal_macros(component, flat, solution)].concat(),
        optimization: flat.optimization,
        ..Options::default()
    };
    let mut sorter = Sorter { component, main_module: "Main".into(), preprocessor: Preprocessor::default() };
    flat.settings().for_each(|setting| sorter.setting(setting));
    if sorter.component.source_folders.is_empty() {
        sorter.component.source_folders.push(sorter.component.folder.clone());
    }
    let flags = flat.settings().flat_map(|setting| match setting {
        Setting::GhcOptions(flags) => flags.as_slice(),
        _ => &[],
    });
    let mut flags = flags.map(String::as_str);
    while let Some(flag) = flags.next() {
        sorter.ghc_option(flag, &mut flags);
    }
    sorter.finish()
}

fn cabal_macros(component: &Component, flat: &Flat, solution: &Solution) -> Vec<String> {
    let packages =
        [flat.id().name.clone()].into_iter().chain(flat.libraries().map(|((package, _), _)| package));
    let versions = packages.collect::<Set<_>>().into_iter().filter_map(|package| {
        Some(version_macros("VERSION", package.as_str(), &version_of(solution, &package)?))
    });
    let unit = component.unit();
    let current = [
        format!("CURRENT_PACKAGE_VERSION \"{}\"", flat.id().version),
        format!("CURRENT_PACKAGE_KEY {unit:?}"),
        format!("CURRENT_COMPONENT_ID {unit:?}"),
    ];
    versions.flatten().chain(version_macros("TOOL_VERSION", "ghc", &ghc_version())).chain(current).collect()
}

#[derive(Default)]
struct Preprocessor {
    is_on: bool,
    program: Option<String>,
    arguments: Vec<String>,
}

struct Sorter<'a> {
    component: &'a mut Component,
    main_module: String,
    preprocessor: Preprocessor,
}

/// What follows a flag, in the same word or in the next.
fn argument<'a>(flag: &'a str, name: &str, following: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    match flag.strip_prefix(name)? {
        "" => following.next(),
        attached => Some(attached.strip_prefix('=').unwrap_or(attached)),
    }
}

impl Sorter<'_> {
    fn setting(&mut self, setting: &Setting) {
        let Component { folder, options, source_folders, .. } = self.component;
        match setting {
            Setting::SourceFolder(path) => source_folders.push(join(folder, path)),
            Setting::Extension(name) => options.extensions.push(name.clone()),
            Setting::IncludeFolder(path) => options.include_folders.push(join(folder, path)),
            Setting::CSource(path) => options.c_sources.push(join(folder, path)),
            Setting::CcOptions(flags) => options.cc_options.extend_from_slice(flags),
            Setting::LibraryFolder(path) => options.library_folders.push(join(folder, path)),
            Setting::CppOptions(flags) => {
                let mut flags = flags.iter().map(String::as_str);
                while let Some(flag) = flags.next() {
                    self.cpp_option(flag, &mut flags);
                }
            }
            _ => {}
        }
    }

    /// Tells whether it is one.
    fn cpp_option<'a>(&mut self, flag: &'a str, following: &mut dyn Iterator<Item = &'a str>) -> bool {
        let Component { folder, options, .. } = self.component;
        if let Some(definition) = argument(flag, "-D", following) {
            let (name, body) = definition.split_once('=').unwrap_or((definition, "1"));
            options.macros.push(format!("{name} {body}"));
        } else if let Some(name) = argument(flag, "-U", following) {
            options.macros.retain(|definition| definition.split([' ', '(']).next() != Some(name));
        } else if let Some(path) = argument(flag, "-I", following) {
            options.include_folders.push(join(folder, path));
        } else {
            return false;
        }
        true
    }

    fn ghc_option<'a>(&mut self, flag: &'a str, following: &mut dyn Iterator<Item = &'a str>) {
        let Component { folder, options, source_folders, .. } = self.component;
        if let Some(extension) = flag.strip_prefix("-X").or((flag == "-cpp").then_some("CPP")) {
            options.extensions.push(extension.to_owned());
        } else if let Some(level) = flag
            .strip_prefix("-O")
            .and_then(|level| if level.is_empty() { Some(1) } else { level.parse().ok() })
        {
            options.optimization = Some(u8::min(level, 2));
        } else if let Some(paths) =
            flag.strip_prefix("-i").filter(|_| !flag.starts_with("-ignore-") && flag != "-interactive-print")
        {
            source_folders.extend(paths.split_terminator(':').map(|path| join(folder, path)));
        } else if flag == "-F" {
            self.preprocessor.is_on = true;
        } else if let Some(program) = argument(flag, "-pgmF", following) {
            self.preprocessor.program = Some(program.to_owned());
        } else if let Some(word) = argument(flag, "-optF", following) {
            self.preprocessor.arguments.push(word.to_owned());
        } else if let Some(word) = argument(flag, "-optc", following) {
            options.cc_options.push(word.to_owned());
        } else if let Some(word) = argument(flag, "-optP", following) {
            self.cpp_option(word, &mut std::iter::empty());
        } else if let Some(entry) = argument(flag, "-main-is", following) {
            self.main_is(entry);
        } else if !self.cpp_option(flag, following) {
            self.component.options.ghc_options.push(flag.to_owned());
        }
    }

    /// `Module`, `function` or `Module.function`.
    fn main_is(&mut self, entry: &str) {
        match entry.rsplit_once('.') {
            _ if is_module_name(entry) => self.main_module = entry.to_owned(),
            Some((module, function)) => {
                (self.main_module, self.component.main_function) = (module.into(), function.into())
            }
            None => self.component.main_function = entry.to_owned(),
        }
    }

    fn finish(self) -> String {
        let Preprocessor { is_on, program, arguments } = self.preprocessor;
        let Component { options, source_folders, .. } = self.component;
        options.preprocessor = program.filter(|_| is_on).map(|program| (program, arguments));
        for paths in [source_folders, &mut options.include_folders, &mut options.c_sources] {
            *paths = paths.drain(..).collect::<Set<_>>().into_iter().collect();
        }
        self.main_module
    }
}
