//! Reads `haskell/rules.txt`, whose first lines explain its form.

use crate::types::Type;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Plain,
    Leaf,
    Partial,
}

#[derive(Clone)]
pub(crate) struct Rule {
    pub weight: u32,
    pub kind: Kind,
    /// As how many nested loops it counts.
    pub loops: u32,
    pub result: Type,
    pub template: String,
}

impl Rule {
    pub fn new(weight: u32, result: Type, template: String) -> Rule {
        Rule { weight, kind: Kind::Plain, loops: 0, result, template }
    }
}

pub(crate) fn built_in() -> Vec<Rule> {
    let lines = include_str!("../haskell/rules.txt").lines();
    let rules = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    rules.map(|line| parse(line).unwrap_or_else(|| panic!("this is not a rule: {line}"))).collect()
}

fn parse(line: &str) -> Option<Rule> {
    let (head, rest) = line.split_once(" | ")?;
    let (result, template) = rest.split_once(" | ")?;
    let (weight, kind) = head.split_once(' ').unwrap_or((head, ""));
    let (kind, loops) = match kind {
        "" => (Kind::Plain, 0),
        "leaf" => (Kind::Leaf, 0),
        "partial" => (Kind::Partial, 0),
        "loop" => (Kind::Plain, 1),
        "long" => (Kind::Plain, 3),
        _ => return None,
    };
    Some(Rule { kind, loops, ..Rule::new(weight.parse().ok()?, Type::parse(result), template.into()) })
}
