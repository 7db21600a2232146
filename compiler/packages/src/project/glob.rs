//! Patterns of paths in `packages:`, such as `libs/*/*.cabal` or `{core,cli}/`.

use crate::Files;
use crate::files::join;
use crate::syntax::{Parsed, Scanner, values};
use std::path::{Path, PathBuf};

/// How many patterns the braces of one may stand for.
const ALTERNATIVES_LIMIT: usize = 1000;

pub fn scan(scanner: &mut Scanner) -> Parsed<String> {
    if scanner.rest().starts_with('"') {
        return values::token(scanner);
    }
    let mut depth = 0;
    let length = scanner.rest().find(|next: char| {
        depth += i64::from(next == '{') - i64::from(next == '}');
        next.is_whitespace() || next == ',' && depth <= 0
    });
    Ok(scanner.advance(length.unwrap_or(scanner.rest().len())).to_owned())
}

/// The paths that exist and match, in order. None if the braces are wrong or too many.
pub fn expand(files: &dyn Files, folder: &Path, pattern: &str) -> Option<Vec<PathBuf>> {
    let mut found = Vec::new();
    for pattern in alternatives(pattern)? {
        let mut paths = vec![folder.to_owned()];
        for part in Path::new(&pattern) {
            paths = paths.iter().flat_map(|path| step(files, path, &part.to_string_lossy())).collect();
            paths.sort();
            paths.dedup();
        }
        found.extend(paths.into_iter().filter(|path| files.kind(path).is_some()));
    }
    Some(found)
}

fn alternatives(pattern: &str) -> Option<Vec<String>> {
    let (mut pending, mut plain) = (vec![pattern.to_owned()], Vec::new());
    for _ in 0..ALTERNATIVES_LIMIT {
        let Some(pattern) = pending.pop() else { return Some(plain) };
        match pattern.rsplit_once('{') {
            Some((before, rest)) => {
                let (choices, after) = rest.split_once('}')?;
                pending.extend(
                    choices
                        .rsplit(',')
                        .take(ALTERNATIVES_LIMIT)
                        .map(|choice| format!("{before}{choice}{after}")),
                );
            }
            None => plain.push(pattern),
        }
    }
    None
}

fn step(files: &dyn Files, folder: &Path, part: &str) -> Vec<PathBuf> {
    if !part.contains('*') {
        return vec![join(folder, part)];
    }
    files.list(folder).into_iter().filter(|name| matches(part, name)).map(|name| folder.join(name)).collect()
}

/// A star does not match the dot that starts a hidden name.
fn matches(pattern: &str, name: &str) -> bool {
    let mut pieces = pattern.split('*');
    let (first, last) = (pieces.next().unwrap_or_default(), pieces.next_back().unwrap_or_default());
    let middle = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let rest =
        middle.and_then(|middle| pieces.try_fold(middle, |rest, piece| Some(rest.split_once(piece)?.1)));
    rest.is_some() && !(first.is_empty() && name.starts_with('.'))
}
