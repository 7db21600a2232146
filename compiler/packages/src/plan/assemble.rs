//! Makes a plan from a solution: orders the components that the roots need, and fills each in.

use super::{Component, ComponentId, Key, Plan, Planner, Tool, options, refusals, sources, visibility};
use crate::bundled::bundled_version;
use crate::description::{Dependency, Description, Entry, Setting, library_name};
use crate::files::join;
use crate::project::settings::PackageOption;
use crate::solver::{Chosen, Solution};
use crate::version::VersionSet;
use crate::{
    ComponentKind, ComponentName, Error, Origin, PackageId, PackageName, Result, Version, VersionRange,
};
use gic_base::{Map, Set, Span, graph};
use std::path::PathBuf;

/// A component whose conditionals are decided.
pub struct Flat<'a> {
    pub chosen: &'a Chosen,
    pub description: &'a Description,
    pub name: ComponentName,
    /// Its own, and then those that the project adds.
    pub entries: Vec<&'a Entry>,
    pub optimization: Option<u8>,
}

impl<'a> Flat<'a> {
    pub fn new(planner: &Planner<'a>, solution: &'a Solution, (package, name): &Key) -> Flat<'a> {
        let chosen = &solution[package];
        let (mut entries, mut optimization) = (chosen.entries(name, &planner.toolchain.platform), None);
        for option in planner.project.settings.options_of(package, chosen.origin) {
            match option {
                PackageOption::Entry(entry) => entries.push(entry),
                PackageOption::Optimization(level) => optimization = Some(*level),
                _ => {}
            }
        }
        Flat { chosen, description: &chosen.description, name: name.clone(), entries, optimization }
    }

    pub fn id(&self) -> &'a PackageId {
        &self.description.id
    }

    pub fn settings(&self) -> impl DoubleEndedIterator<Item = &'a Setting> {
        self.entries.iter().map(|entry| &entry.setting)
    }

    /// The place of its heading.
    pub fn span(&self) -> Span {
        self.description.stanza(&self.name).map_or_else(Span::default, |stanza| stanza.span)
    }

    /// As messages name it, with the package's version.
    pub fn title(&self) -> String {
        match self.name == library_name(&self.id().name) {
            true => format!("`{}`", self.id()),
            false => format!("`{}` of `{}`", self.name, self.id()),
        }
    }

    pub fn error(&self, code: &str, span: Span, title: String) -> Error {
        self.description.error(code, span, title)
    }

    /// Each library that it depends on, and where it says so.
    pub fn libraries(&self) -> impl Iterator<Item = (Key, Span)> {
        self.entries.iter().flat_map(|entry| match &entry.setting {
            Setting::Dependency(Dependency { package, libraries, .. }) => libraries
                .iter()
                .map(|library| ((package.clone(), library_name(library)), entry.span))
                .collect(),
            _ => Vec::new(),
        })
    }

    /// One entry for each executable, with all the bounds on it.
    pub fn tools(&self, planner: &Planner) -> Vec<Tool> {
        let mut tools = Map::<Key, Tool>::default();
        for mut tool in self.settings().filter_map(|setting| self.tool(setting)) {
            let relaxed = match tool.package == self.id().name {
                true => VersionSet::singleton(self.id().version.clone()),
                false => planner.project.settings.relaxed(self.id(), &tool.package, &tool.range),
            };
            let earlier =
                tools.get(&tool.key()).map_or_else(VersionRange::any, |earlier| earlier.range.clone());
            tool.range = relaxed.intersection(&earlier.set).into();
            tools.insert(tool.key(), tool);
        }
        tools.into_values().collect()
    }

    fn tool(&self, setting: &Setting) -> Option<Tool> {
        match setting {
            Setting::Tool(tool) => Some(tool.clone()),
            Setting::OldTool(name, range) => {
                let own = ComponentName { kind: ComponentKind::Executable, name: name.to_string() };
                let package = if self.description.stanza(&own).is_some() { &self.id().name } else { name };
                Some(Tool { package: package.clone(), executable: own.name, range: range.clone() })
            }
            _ => None,
        }
    }
}

/// The version of a chosen or a bundled package.
pub fn version_of(solution: &Solution, package: &PackageName) -> Option<Version> {
    solution
        .get(package)
        .map(|chosen| chosen.description.id.version.clone())
        .or_else(|| bundled_version(package))
}

pub fn plan(planner: &Planner, solution: &Solution, roots: &[Key]) -> Result<Plan> {
    let flats = in_order(needed(planner, solution, roots)?)?;
    flats.values().try_for_each(|flat| refusals::check_description(flat, &flats))?;
    let folders = folders(planner, &flats)?;
    let id = |key: &Key| flats.get_index_of(key).map(|index| ComponentId(index as u32));
    let mut plan =
        Plan { components: Vec::new(), roots: roots.iter().filter_map(id).collect(), warnings: Vec::new() };
    for flat in flats.values() {
        let mut component = component(planner, solution, flat, folders[&flat.id().name].clone())?;
        component.dependencies =
            flat.libraries().filter_map(|(key, _)| id(&key)).collect::<Set<_>>().into_iter().collect();
        let libraries = visibility::Libraries { plan: &plan, id: &id, toolchain: planner.toolchain };
        visibility::fill(&mut component, flat, &libraries)?;
        plan.components.push(component);
    }
    for package in roots.iter().map(|(package, _)| package).collect::<Set<_>>() {
        plan.warnings.extend(refusals::skipped_foreign_libraries(&solution[package]));
    }
    Ok(plan)
}

fn needed<'a>(planner: &Planner<'a>, solution: &'a Solution, roots: &[Key]) -> Result<Map<Key, Flat<'a>>> {
    let (mut flats, mut pending) = (Map::default(), roots.iter().rev().cloned().collect::<Vec<_>>());
    while let Some(key) = pending.pop() {
        if !flats.contains_key(&key) {
            let flat = Flat::new(planner, solution, &key);
            refusals::check_buildable(&flat)?;
            pending.extend(
                flat.libraries().map(|(key, _)| key).filter(|(package, _)| solution.contains_key(package)),
            );
            flats.insert(key, flat);
        }
    }
    Ok(flats)
}

/// Puts each after those that it depends on.
fn in_order(flats: Map<Key, Flat>) -> Result<Map<Key, Flat>> {
    let edges = |flat: &Flat| flat.libraries().filter_map(|(key, _)| flats.get_index_of(&key)).collect();
    let groups = graph::components(&flats.values().map(edges).collect::<Vec<_>>());
    if let Some(cycle) = groups.iter().find(|group| group.recursive) {
        let first = &flats[cycle.members[0]];
        let is_inside = |(key, _): &(Key, Span)| {
            flats.get_index_of(key).is_some_and(|index| cycle.members.contains(&index))
        };
        let span = first.libraries().find(is_inside).map_or(first.span(), |(_, span)| span);
        let names: Vec<_> = cycle.members.iter().map(|&member| flats[member].title()).collect();
        let error = first.error("dependency-cycle", span, format!("{} depends on itself", first.title()));
        return Err(error.note(format!("the cycle has {}", names.join(", "))));
    }
    let mut unplaced: Vec<_> = flats.into_iter().map(Some).collect();
    Ok(groups.iter().flat_map(|group| &group.members).filter_map(|&member| unplaced[member].take()).collect())
}

fn folders(planner: &Planner, flats: &Map<Key, Flat>) -> Result<Map<PackageName, PathBuf>> {
    let remote =
        flats.values().filter(|flat| flat.chosen.origin == Origin::Repository).map(|flat| flat.id().clone());
    let remote: Vec<_> = remote.collect::<Set<_>>().into_iter().collect();
    let unpacked = if remote.is_empty() { Vec::new() } else { planner.repository.sources(&remote)? };
    let own = planner.project.packages.iter().map(|(name, package)| (name.clone(), package.folder.clone()));
    Ok(own.chain(remote.into_iter().map(|id| id.name).zip(unpacked)).collect())
}

/// All but what it sees of other components.
fn component(planner: &Planner, solution: &Solution, flat: &Flat, folder: PathBuf) -> Result<Component> {
    let mut component = Component {
        package: flat.id().clone(),
        name: flat.name.clone(),
        origin: flat.chosen.origin,
        data_folder: flat.description.data_folder.as_ref().map(|data| join(&folder, data)),
        folder,
        source_folders: Vec::new(),
        modules: Vec::new(),
        implicit_modules: Vec::new(),
        main: None,
        main_function: "main".into(),
        dependencies: Vec::new(),
        imports: Map::default(),
        exports: Map::default(),
        options: Default::default(),
        tools: flat.tools(planner),
    };
    let main_module = options::fill(&mut component, flat, solution, &planner.toolchain.platform);
    refusals::check_surroundings(&mut component, flat, planner)?;
    sources::fill(&mut component, flat, main_module, planner.files)?;
    Ok(component)
}
