//! What a project asks of the solver and of each package's build.

use crate::description::Entry;
use crate::syntax::values::{caseless_name, eat_word, keyword, list};
use crate::syntax::{Parsed, Scanner};
use crate::version::VersionSet;
use crate::{Origin, PackageId, PackageName, Version, VersionRange};
use std::ops::Bound;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub constraints: Vec<Constraint>,
    pub preferences: Vec<(PackageName, VersionRange)>,
    pub prefer_oldest: bool,
    pub allow_newer: Vec<Allowance>,
    pub allow_older: Vec<Allowance>,
    pub options: Vec<(Scope, PackageOption)>,
}

#[derive(Clone, Debug)]
pub struct Constraint {
    pub package: PackageName,
    /// It was written with `any.`, and so holds for build tools too.
    pub holds_for_tools: bool,
    pub demand: Demand,
    /// Its file and line, for messages.
    pub place: String,
}

#[derive(Clone, Debug)]
pub enum Demand {
    Version(VersionRange),
    Flags(Vec<(String, bool)>),
}

/// An item of `allow-newer` or `allow-older`. A missing part stands for all.
#[derive(Clone, Debug, Default)]
pub struct Allowance {
    dependent: Option<PackageName>,
    dependent_version: Option<Version>,
    dependency: Option<PackageName>,
    only_carets: bool,
}

/// The packages that an option is for. Of two options, the one with the later scope wins.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    All,
    Local,
    Named(PackageName),
}

#[derive(Clone, Debug)]
pub enum PackageOption {
    Flags(Vec<(String, bool)>),
    Tests(bool),
    Benchmarks(bool),
    Optimization(u8),
    /// As if each of the package's components had it.
    Entry(Entry),
}

impl Settings {
    /// A later one overrides an earlier.
    pub fn options_of(&self, package: &PackageName, origin: Origin) -> Vec<&PackageOption> {
        let applies = |(scope, _): &&(Scope, PackageOption)| match scope {
            Scope::All => true,
            Scope::Local => origin == Origin::Local,
            Scope::Named(name) => name == package,
        };
        let mut options: Vec<_> = self.options.iter().filter(applies).collect();
        options.sort_by_key(|(scope, _)| scope);
        options.into_iter().map(|(_, option)| option).collect()
    }

    /// A dependency's range, less the bounds that the project lifts.
    pub fn relaxed(
        &self,
        dependent: &PackageId,
        dependency: &PackageName,
        range: &VersionRange,
    ) -> VersionSet {
        let lifts = |allowances: &[Allowance], only_carets: bool| {
            allowances.iter().any(|it| it.only_carets == only_carets && it.covers(dependent, dependency))
        };
        let mut set = range.set.clone();
        if lifts(&self.allow_newer, true) {
            set = set.union(&range.without_caret_upper);
        }
        if lifts(&self.allow_older, true) {
            set = set.union(&range.without_caret_lower);
        }
        let mut intervals: Vec<_> = set.into_iter().collect();
        if let Some((_, upper)) = intervals.last_mut().filter(|_| lifts(&self.allow_newer, false)) {
            *upper = Bound::Unbounded;
        }
        if let Some((lower, _)) = intervals.first_mut().filter(|_| lifts(&self.allow_older, false)) {
            *lower = Bound::Unbounded;
        }
        intervals.into_iter().collect()
    }
}

impl Allowance {
    fn covers(&self, dependent: &PackageId, dependency: &PackageName) -> bool {
        self.dependent.as_ref().is_none_or(|name| *name == dependent.name)
            && self.dependent_version.as_ref().is_none_or(|version| *version == dependent.version)
            && self.dependency.as_ref().is_none_or(|name| name == dependency)
    }

    /// `base`, `^base`, `lens:base`, `lens-5.3:*`, `all`, `True`; or `none` or `False`, which allow nothing.
    pub fn scan(scanner: &mut Scanner) -> Parsed<Option<Allowance>> {
        let name = |text: &str| match text {
            "*" | "all" => Some(None),
            _ => PackageName::new(text).map(Some),
        };
        let read = |word: &str| {
            match word.to_lowercase().as_str() {
                "true" => return Some(Some(Allowance::default())),
                "false" | "none" => return Some(None),
                _ => {}
            }
            let (dependent, dependency) = word.split_once(':').unwrap_or(("*", word));
            let (dependent, dependent_version) = match dependent.parse::<PackageId>() {
                Ok(id) => (Some(id.name), Some(id.version)),
                Err(_) => (name(dependent)?, None),
            };
            let plain = dependency.strip_prefix('^');
            let dependency = name(plain.unwrap_or(dependency))?;
            Some(Some(Allowance { dependent, dependent_version, dependency, only_carets: plain.is_some() }))
        };
        scanner.word("`PACKAGE` or `PACKAGE:DEPENDENCY`", |next| !next.is_whitespace() && next != ',', read)
    }
}

fn flag(scanner: &mut Scanner) -> Parsed<(String, bool)> {
    let value = scanner.eat("+") || !scanner.eat("-");
    Ok((caseless_name(scanner)?, value))
}

pub fn flags(scanner: &mut Scanner) -> Parsed<Vec<(String, bool)>> {
    list(scanner, flag)
}

impl Constraint {
    /// None for one that means nothing to gic, such as `base installed` or `setup.Cabal <3`.
    pub fn scan(scanner: &mut Scanner, place: String) -> Parsed<Option<Constraint>> {
        let holds_for_tools = scanner.eat("any.");
        let mut is_for_setup = scanner.eat("setup.");
        let package = PackageName::scan(scanner)?;
        if scanner.eat(":setup.") {
            is_for_setup = PackageName::scan(scanner).map(|_| true)?;
        }
        let demand = Demand::scan(scanner)?.filter(|_| !is_for_setup);
        Ok(demand.map(|demand| Constraint { package, holds_for_tools, demand, place }))
    }
}

impl Demand {
    fn scan(scanner: &mut Scanner) -> Parsed<Option<Demand>> {
        if ["installed", "source", "test", "bench"].iter().any(|word| eat_word(scanner, word)) {
            return Ok(None);
        }
        let mut flags = Vec::new();
        let is_range =
            matches!(scanner.peek_while(|next| !next.is_whitespace() && next != ','), "-any" | "-none");
        while !is_range && scanner.rest().starts_with(['+', '-']) {
            flags.push(flag(scanner)?);
        }
        Ok(Some(if flags.is_empty() {
            Demand::Version(VersionRange::scan(scanner)?)
        } else {
            Demand::Flags(flags)
        }))
    }
}

pub fn optimization(scanner: &mut Scanner) -> Parsed<u8> {
    keyword(scanner, &[("True", 1), ("False", 0), ("0", 0), ("1", 1), ("2", 2)])
}
