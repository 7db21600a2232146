//! Restates a plan's components for the driver, with the flags of the command line on top.

use super::shortened;
use super::sources::{HEADERS, START_MODULE};
use crate::arguments::Common;
use gic_base::{Map, Symbol, UnitId};
use gic_driver::{Cpp, Extensions, FullLaziness, Home, Level, ModuleOptions, Provider, Report, Warnings};
use gic_packages::{Component, ComponentKind, Import, Origin, Plan, Source};
use std::path::Path;

pub fn unit(Component { package, name, .. }: &Component) -> UnitId {
    let is_main_library = name.kind == ComponentKind::Library && name.name == package.name.as_str();
    UnitId {
        package: package.name.as_str().into(),
        component: (!is_main_library).then(|| name.to_string().into()),
    }
}

/// The flags apply to the project's own packages. `current` is the current folder.
pub fn for_driver(
    plan: &Plan,
    flags: Option<&Common>,
    current: &Path,
) -> Result<Map<UnitId, gic_driver::Component>, Report> {
    let restate = |component: &Component| {
        let is_dependency = component.origin != Origin::Local;
        let options = options(component, flags.filter(|_| !is_dependency), current).map_err(|report| {
            report.note(format!("this is in `{}` of the package `{}`", component.name, component.package))
        })?;
        let listed = component.modules.iter().chain(&component.implicit_modules);
        let generated = listed.filter(|module| matches!(module.source, Source::Generated(_)));
        let providers = |all: &[Import]| all.iter().map(|import| provider(plan, import)).collect();
        let restated = gic_driver::Component {
            release: component.package.to_string(),
            is_dependency,
            is_from_flags: !is_dependency && flags.is_some_and(|flags| !flags.packages.is_empty()),
            options,
            modules: component.modules.iter().map(|module| Symbol::from(&module.name)).collect(),
            generated: generated.map(|it| it.name.as_str()).chain([START_MODULE]).map(Symbol::from).collect(),
            main: main_module(component).map(Symbol::from),
            imports: component
                .imports
                .iter()
                .map(|(name, all)| (Symbol::from(name), providers(all)))
                .collect(),
            exports: component.exports.keys().map(|name| Symbol::from(name)).collect(),
        };
        Ok((unit(component), restated))
    };
    plan.components.iter().map(restate).collect()
}

/// A program whose first function is not called `main` starts from a module that gic writes.
pub fn main_module(component: &Component) -> Option<&str> {
    let main = component.main.as_ref()?;
    Some(if component.main_function == "main" { &main.name } else { START_MODULE })
}

fn provider(plan: &Plan, Import { package, home, module }: &Import) -> Provider {
    let home = match *home {
        gic_packages::Home::Bundled => Home::Library,
        gic_packages::Home::Component(id) => Home::Unit(unit(&plan[id])),
    };
    Provider { package: package.as_str().into(), home, module: module.as_str().into() }
}

fn options(component: &Component, flags: Option<&Common>, current: &Path) -> Result<ModuleOptions, Report> {
    let (own, chosen) = (&component.options, flags.map(Common::options).unwrap_or_default());
    let folders = own.include_folders.iter().map(|folder| Path::new(".").join(shortened(folder, current)));
    let folders: Vec<_> = folders.map(|it| it.display().to_string()).chain([HEADERS.to_owned()]).collect();
    let cpp = Cpp::in_package(&chosen.cpp, &own.macros, &folders);
    let laziness = own.ghc_options.iter().rfind(|flag| flag.ends_with("full-laziness"));
    Ok(ModuleOptions {
        extensions: extensions(own.extensions.iter().chain(flags.iter().flat_map(|it| &it.extensions)))?,
        cpp: cpp.map_err(|cause| Report::error("cpp", format!("cannot use `cpp-options`: {cause}")))?,
        warnings: flags.map(|flags| warnings(&own.ghc_options, flags)).unwrap_or_default(),
        level: match flags.and_then(|flags| flags.level).or(own.optimization) {
            Some(0) => Level::O0,
            Some(1) | None => Level::O1,
            Some(_) => Level::O2,
        },
        full_laziness: match chosen.full_laziness {
            FullLaziness::Costly if laziness.is_some_and(|it| it == "-fno-full-laziness") => {
                FullLaziness::Off
            }
            other => other,
        },
    })
}

fn extensions<'a>(names: impl Iterator<Item = &'a String>) -> Result<Extensions, Report> {
    let mut extensions = Extensions::default();
    for name in names {
        extensions.apply(name).map_err(|error| {
            error.hint.into_iter().fold(Report::error("unsupported-extension", error.message), Report::hint)
        })?;
    }
    Ok(extensions)
}

fn warnings(ghc_options: &[String], flags: &Common) -> Warnings {
    let respell = |option: &String| match option.strip_prefix("-fno-warn-") {
        Some(name) => Some(format!("no-{name}")),
        None if option == "-w" => Some("no-everything".to_owned()),
        None => option.strip_prefix("-W").or(option.strip_prefix("-fwarn-")).map(str::to_owned),
    };
    let mut warnings = Warnings::default();
    let all =
        ghc_options.iter().filter_map(respell).chain(tolerated(ghc_options)).chain(flags.warnings.clone());
    // A name that gic takes for a slip may well be one of GHC's.
    all.for_each(|flag| _ = warnings.apply(&flag));
    warnings
}

/// A package's `-Werror` is meant for GHC. These flags spare it the warnings that only gic might give.
fn tolerated(ghc_options: &[String]) -> impl Iterator<Item = String> {
    let spares_lambdas =
        ghc_options.iter().any(|it| it.contains("no-") && it.ends_with("incomplete-uni-patterns"));
    let codes = ["not-exported", "unchecked-patterns"]
        .into_iter()
        .chain(spares_lambdas.then_some("incomplete-patterns"));
    codes.map(|code| format!("no-error={code}"))
}
