//! Versions, and ranges of them such as `>=1.2 && <2 || ^>=2.1`.

use crate::Error;
use crate::syntax::{Parsed, Scanner};
use pubgrub::Ranges;
use std::fmt;
use std::ops::Bound;
use std::str::FromStr;
use std::sync::Arc;

/// One or more numbers, ordered as in a dictionary: `1.2` is before `1.2.0`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(Arc<[u32]>);

impl Version {
    pub(crate) fn new(numbers: &[u32]) -> Version {
        Version(numbers.into())
    }

    fn read(text: &str) -> Option<Version> {
        let number = |digits: &str| {
            let is_plain = digits.len() <= 9 && digits.bytes().all(|byte| byte.is_ascii_digit());
            digits.parse().ok().filter(|_| is_plain)
        };
        text.split('.').map(number).collect::<Option<_>>().map(Version)
    }

    /// Drops the tags that old files have, as in `1.0-beta`.
    pub(crate) fn scan(scanner: &mut Scanner) -> Parsed<Version> {
        scanner.word("a version such as `1.2.3`", is_version_character, Version::without_tags)
    }

    fn without_tags(text: &str) -> Option<Version> {
        let mut parts = text.split('-');
        let version = Version::read(parts.next()?)?;
        parts.all(|tag| !tag.is_empty() && tag.chars().all(char::is_alphanumeric)).then_some(version)
    }

    pub fn numbers(&self) -> &[u32] {
        &self.0
    }

    /// The number at a position, or 0 past the end.
    pub(crate) fn number(&self, position: usize) -> u32 {
        self.0.get(position).copied().unwrap_or(0)
    }

    /// The first version that does not start with this one's first `length` numbers.
    fn after_prefix(&self, length: usize) -> Version {
        Version(
            (0..length).map(|position| self.number(position) + u32::from(position + 1 == length)).collect(),
        )
    }
}

fn is_version_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '.' | '-' | '*')
}

impl FromStr for Version {
    type Err = Error;

    fn from_str(text: &str) -> Result<Version, Error> {
        Version::read(text).ok_or_else(|| Error::new("package-version", format!("`{text}` is not a version")))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.iter().map(u32::to_string).collect::<Vec<_>>().join("."))
    }
}

pub(crate) type VersionSet = Ranges<Version>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VersionRange {
    pub(crate) set: VersionSet,
    /// The same with each `^>=` read as `>=`, for `allow-newer: ^name`.
    pub(crate) without_caret_upper: Arc<VersionSet>,
    /// The same with each `^>=` read as only its upper bound, for `allow-older: ^name`.
    pub(crate) without_caret_lower: Arc<VersionSet>,
}

impl From<VersionSet> for VersionRange {
    fn from(set: VersionSet) -> VersionRange {
        let shared = Arc::new(set.clone());
        VersionRange { set, without_caret_upper: shared.clone(), without_caret_lower: shared }
    }
}

impl VersionRange {
    pub fn any() -> VersionRange {
        VersionSet::full().into()
    }

    pub fn contains(&self, version: &Version) -> bool {
        self.set.contains(version)
    }

    fn caret(version: Version) -> VersionRange {
        let (lower, upper) =
            (Ranges::higher_than(version.clone()), Ranges::strictly_lower_than(version.after_prefix(2)));
        VersionRange {
            set: lower.intersection(&upper),
            without_caret_upper: lower.into(),
            without_caret_lower: upper.into(),
        }
    }

    /// Combines one or more ranges by halves, so that a long list takes little time.
    fn combine(
        ranges: &[VersionRange],
        operation: fn(&VersionSet, &VersionSet) -> VersionSet,
    ) -> VersionRange {
        if let [only] = ranges {
            return only.clone();
        }
        let (left, right) = ranges.split_at(ranges.len() / 2);
        let (left, right) = (VersionRange::combine(left, operation), VersionRange::combine(right, operation));
        VersionRange {
            set: operation(&left.set, &right.set),
            without_caret_upper: operation(&left.without_caret_upper, &right.without_caret_upper).into(),
            without_caret_lower: operation(&left.without_caret_lower, &right.without_caret_lower).into(),
        }
    }

    pub(crate) fn scan(scanner: &mut Scanner) -> Parsed<VersionRange> {
        let alternatives = scanner.separated("||", |scanner| {
            Ok(VersionRange::combine(
                &scanner.separated("&&", VersionRange::scan_bound)?,
                Ranges::intersection,
            ))
        })?;
        Ok(VersionRange::combine(&alternatives, Ranges::union))
    }

    /// The range after a name, which may be left out.
    pub(crate) fn scan_optional(scanner: &mut Scanner) -> Parsed<VersionRange> {
        let is_there = scanner.rest().starts_with(['(', '<', '>', '=', '^', '-']);
        if is_there { VersionRange::scan(scanner) } else { Ok(VersionRange::any()) }
    }

    fn scan_bound(scanner: &mut Scanner) -> Parsed<VersionRange> {
        if scanner.eat("(") {
            let range = scanner.nested(VersionRange::scan)?;
            return scanner.expect(")").map(|()| range);
        }
        if scanner.eat("-any") {
            return Ok(VersionRange::any());
        }
        if scanner.eat("-none") {
            return Ok(VersionSet::empty().into());
        }
        let operator = scanner.word(
            "`==`, `>=`, `>`, `<=`, `<` or `^>=`",
            |next| "<>=^/!~".contains(next),
            |word| ["==", ">=", ">", "<=", "<", "^>="].contains(&word).then_some(word),
        )?;
        if matches!(operator, "==" | "^>=") && scanner.eat("{") {
            let members = scanner.separated(",", |scanner| VersionRange::scan_operand(scanner, operator))?;
            return scanner.expect("}").map(|()| VersionRange::combine(&members, Ranges::union));
        }
        VersionRange::scan_operand(scanner, operator)
    }

    fn scan_operand(scanner: &mut Scanner, operator: &str) -> Parsed<VersionRange> {
        let word = scanner.peek_while(is_version_character);
        if let ("==", Some(prefix)) = (operator, word.strip_suffix(".*").and_then(Version::read)) {
            scanner.advance(word.len());
            return Ok(Ranges::between(prefix.clone(), prefix.after_prefix(prefix.0.len())).into());
        }
        let version = Version::scan(scanner)?;
        Ok(match operator {
            "==" => Ranges::singleton(version).into(),
            ">=" => Ranges::higher_than(version).into(),
            ">" => Ranges::strictly_higher_than(version).into(),
            "<=" => Ranges::lower_than(version).into(),
            "<" => Ranges::strictly_lower_than(version).into(),
            _ => VersionRange::caret(version),
        })
    }
}

impl FromStr for VersionRange {
    type Err = Error;

    fn from_str(text: &str) -> Result<VersionRange, Error> {
        Scanner::new(text, 0).whole(VersionRange::scan)
    }
}

/// In Cabal's syntax, as intervals.
impl fmt::Display for VersionRange {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let bound = |bound: &Bound<Version>, operator: char| match bound {
            Bound::Included(version) => Some(format!("{operator}={version}")),
            Bound::Excluded(version) => Some(format!("{operator}{version}")),
            Bound::Unbounded => None,
        };
        let intervals = self.set.clone().into_iter().map(|(lower, upper)| match (&lower, &upper) {
            (Bound::Unbounded, Bound::Unbounded) => ">=0".to_owned(),
            (Bound::Included(first), Bound::Included(last)) if first == last => format!("=={first}"),
            _ => bound(&lower, '>').into_iter().chain(bound(&upper, '<')).collect::<Vec<_>>().join(" && "),
        });
        let text = intervals.collect::<Vec<_>>().join(" || ");
        out.write_str(if text.is_empty() { "<0" } else { &text })
    }
}
