//! The conditions of `if` and `elif`, such as `flag(fast) && !os(osx)`.

use super::values::{caseless_name, keyword};
use super::{Body, Item, Parsed, Scanner, syntax_error};
use crate::platform::{canonical_arch, canonical_os, ghc_version};
use crate::{Platform, VersionRange};
use gic_base::Span;
use std::iter::Peekable;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// Also an `impl(…)`, since there is only one compiler.
    Constant(bool),
    Os(String),
    Arch(String),
    /// By its position among the package's flags.
    Flag(usize),
    Not(Arc<Condition>),
    All(Arc<[Condition]>),
    Any(Arc<[Condition]>),
}

/// Finds the position of the flag that is named at a place.
pub type FlagFinder<'a> = &'a dyn Fn(&str, Span) -> Parsed<usize>;

#[derive(Clone, Copy)]
enum Test {
    Constant(bool),
    Os,
    Arch,
    Flag,
    Compiler,
}

const TESTS: [(&str, Test); 6] = [
    ("flag", Test::Flag),
    ("os", Test::Os),
    ("arch", Test::Arch),
    ("impl", Test::Compiler),
    ("true", Test::Constant(true)),
    ("false", Test::Constant(false)),
];

impl Condition {
    fn scan(scanner: &mut Scanner, flags: FlagFinder) -> Parsed<Condition> {
        let alternatives = scanner.separated("||", |scanner| {
            Ok(Condition::All(
                scanner.separated("&&", |scanner| Condition::scan_operand(scanner, flags))?.into(),
            ))
        })?;
        Ok(Condition::Any(alternatives.into()))
    }

    fn scan_operand(scanner: &mut Scanner, flags: FlagFinder) -> Parsed<Condition> {
        if scanner.eat("!") {
            return scanner.nested(|scanner| Condition::scan_operand(scanner, flags)).map(Condition::negated);
        }
        if scanner.eat("(") {
            let inner = scanner.nested(|scanner| Condition::scan(scanner, flags))?;
            return scanner.expect(")").map(|()| inner);
        }
        let test = keyword(scanner, &TESTS)?;
        let mut argument = || scanner.expect("(").and_then(|()| scanner.spanned(caseless_name));
        let condition = match test {
            Test::Constant(value) => return Ok(Condition::Constant(value)),
            Test::Os => Condition::Os(canonical_os(&argument()?.0)),
            Test::Arch => Condition::Arch(canonical_arch(&argument()?.0)),
            Test::Flag => Condition::Flag(argument().and_then(|(name, span)| flags(&name, span))?),
            Test::Compiler => {
                let is_ghc = argument()?.0 == "ghc";
                Condition::Constant(VersionRange::scan_optional(scanner)?.contains(&ghc_version()) && is_ghc)
            }
        };
        scanner.expect(")").map(|()| condition)
    }

    pub fn negated(self) -> Condition {
        match self {
            Condition::Constant(value) => Condition::Constant(!value),
            other => Condition::Not(Arc::new(other)),
        }
    }

    /// What is left to decide, when the platform and some flags are known.
    pub fn simplify(&self, platform: &Platform, flag: &dyn Fn(usize) -> Option<bool>) -> Condition {
        let each =
            |parts: &[Condition]| parts.iter().map(|part| part.simplify(platform, flag)).collect::<Vec<_>>();
        match self {
            Condition::Constant(value) => Condition::Constant(*value),
            Condition::Os(name) => Condition::Constant(*name == platform.os),
            Condition::Arch(name) => Condition::Constant(*name == platform.arch),
            Condition::Flag(index) => flag(*index).map_or(Condition::Flag(*index), Condition::Constant),
            Condition::Not(inner) => inner.simplify(platform, flag).negated(),
            Condition::All(parts) => Condition::all(each(parts)),
            Condition::Any(parts) => Condition::join(each(parts), false, Condition::Any),
        }
    }

    pub fn all(parts: Vec<Condition>) -> Condition {
        Condition::join(parts, true, Condition::All)
    }

    fn join(mut parts: Vec<Condition>, neutral: bool, make: fn(Arc<[Condition]>) -> Condition) -> Condition {
        parts.retain(|part| *part != Condition::Constant(neutral));
        match parts.as_slice() {
            _ if parts.contains(&Condition::Constant(!neutral)) => Condition::Constant(!neutral),
            [] => Condition::Constant(neutral),
            [only] => only.clone(),
            _ => make(parts.into()),
        }
    }

    /// Whether it holds whatever the flags are.
    pub fn holds(&self, platform: &Platform) -> bool {
        self.simplify(platform, &|_| None) == Condition::Constant(true)
    }

    pub fn each_flag(&self, visit: &mut dyn FnMut(usize)) {
        match self {
            Condition::Flag(index) => visit(*index),
            Condition::Not(inner) => inner.each_flag(visit),
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().for_each(|part| part.each_flag(visit))
            }
            Condition::Constant(_) | Condition::Os(_) | Condition::Arch(_) => {}
        }
    }
}

/// The arms of the `if` section `first`, with the `elif` and `else` sections that follow it.
pub fn conditional_arms<'a>(
    first: &'a Item,
    following: &mut Peekable<impl Iterator<Item = &'a Item>>,
    flags: FlagFinder,
) -> Parsed<Vec<(Condition, &'a [Item])>> {
    let (mut arms, mut next) = (Vec::new(), Some(first));
    while let Some(Item { name, body: Body::Section { arguments, items }, .. }) = next {
        if name == "else" {
            if !arguments.text().is_empty() {
                return Err(syntax_error(arguments.span(), "`else` takes no condition").hint("use `elif`"));
            }
            arms.push((Condition::Constant(true), items.as_slice()));
            break;
        }
        arms.push((arguments.parse(|scanner| Condition::scan(scanner, flags))?, items));
        next = following.next_if(|item| {
            matches!(item.name.as_str(), "elif" | "else") && matches!(item.body, Body::Section { .. })
        });
    }
    Ok(arms)
}
