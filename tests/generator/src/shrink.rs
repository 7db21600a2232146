//! Makes a failing program small. Every step keeps it well typed.

use crate::program::{Code, MODULES, Piece, Program};
use crate::types::Type;
use std::collections::BTreeSet;

/// Tries at most `budget` smaller programs, and keeps each that still `fails`.
pub fn shrink(program: Program, budget: usize, fails: &mut dyn FnMut(&Program) -> bool) -> Program {
    let mut shrinker = Shrinker { best: program, budget, fails };
    loop {
        let before = shrinker.size();
        shrinker.drop_checks();
        if shrinker.best.declarations.iter().any(|it| it.module != MODULES.len() - 1) {
            shrinker.attempt(|it| it.declarations.iter_mut().for_each(|it| it.module = MODULES.len() - 1));
        }
        // Users come first, since what they no longer use need not be shrunk.
        let best = &shrinker.best;
        let roots = best.declarations.iter().map(|it| &it.code).chain(&best.checks);
        for root in roots.filter_map(|code| code.number).rev().collect::<Vec<_>>() {
            shrinker.holes(root, &mut Vec::new());
        }
        if shrinker.size() >= before {
            return shrinker.best;
        }
    }
}

struct Shrinker<'a> {
    best: Program,
    budget: usize,
    fails: &'a mut dyn FnMut(&Program) -> bool,
}

impl Shrinker<'_> {
    fn size(&self) -> usize {
        self.best.modules().iter().map(|module| module.1.len()).sum()
    }

    fn attempt(&mut self, change: impl FnOnce(&mut Program)) -> bool {
        let Some(rest) = self.budget.checked_sub(1) else { return false };
        self.budget = rest;
        let mut candidate = self.best.clone();
        change(&mut candidate);
        candidate.prune();
        let kept = (self.fails)(&candidate);
        if kept {
            self.best = candidate;
        }
        kept
    }

    fn drop_checks(&mut self) {
        let mut run = self.best.checks();
        while run > 1 {
            run = run.div_ceil(2);
            let mut start = 0;
            while start < self.best.checks() && run < self.best.checks() {
                let end = self.best.checks().min(start + run);
                if !self.attempt(|it| _ = it.checks.drain(start..end)) {
                    start = end;
                }
            }
        }
    }

    /// Shrinks the holes of the code at a path of pieces from a declaration or a check.
    fn holes(&mut self, root: u32, path: &mut Vec<usize>) {
        let Some(code) = find(&mut self.best, root, path) else { return };
        for (at, piece) in code.pieces.clone().into_iter().enumerate() {
            let Piece::Hole(ty, mut code) = piece else { continue };
            path.push(at);
            while let Some(smaller) = replacements(&ty, &code).into_iter().find(|smaller| {
                self.attempt(|it| find(it, root, path).into_iter().for_each(|it| *it = smaller.clone()))
            }) {
                code = smaller;
            }
            self.holes(root, path);
            path.pop();
        }
    }
}

fn find<'a>(program: &'a mut Program, root: u32, path: &[usize]) -> Option<&'a mut Code> {
    let mut roots = program.declarations.iter_mut().map(|it| &mut it.code).chain(&mut program.checks);
    path.iter().try_fold(roots.find(|code| code.number == Some(root))?, |code, &at| {
        if let Piece::Hole(_, inner) = code.pieces.get_mut(at)? { Some(inner) } else { None }
    })
}

/// A constant, and then the outermost parts of an expression that could stand in its place.
fn replacements(ty: &Type, code: &Code) -> Vec<Code> {
    let mut found = Vec::new();
    if code.holes().next().is_some() || code.to_string().starts_with("conjure (") {
        found.push(Code::text(constant(ty)));
        parts(ty, code, &BTreeSet::new(), &mut found);
    }
    found
}

fn parts(ty: &Type, code: &Code, binders: &BTreeSet<u32>, found: &mut Vec<Code>) {
    let binders: BTreeSet<u32> = binders.iter().copied().chain(code.number).collect();
    for (own, inner) in code.holes().filter(|it| it.1.holes().next().is_some() || it.1.number.is_none()) {
        if own == ty && inner.mentioned().is_disjoint(&binders) {
            found.push(inner.clone());
        } else {
            parts(ty, inner, &binders, found);
        }
    }
}

fn constant(ty: &Type) -> String {
    match (ty, ty.as_function()) {
        _ if ty.is_in('i') || ty.is_in('f') => "1".into(),
        (_, Some((_, result))) => format!("\\_ -> {}", constant(result)),
        _ if ty.is_in('v') => "conjure 1".into(),
        (Type::Applied(monad, inner), _) if monad.is_in('m') => format!("return ({})", constant(inner)),
        _ => "undefined".into(),
    }
}

#[cfg(test)]
mod tests {
    use crate::{Program, generate, shrink};

    fn text(program: &Program) -> String {
        program.modules().into_iter().map(|module| module.1).collect()
    }

    #[test]
    fn a_seed_fixes_the_program() {
        assert_eq!(text(&generate(1)), text(&generate(1)));
        assert_ne!(text(&generate(1)), text(&generate(2)));
    }

    #[test]
    fn keeps_only_what_fails() {
        let mut fails = |program: &Program| program.checks.iter().any(|it| it.to_string().contains("case "));
        let program = (0..).map(generate).find(&mut fails).unwrap();
        let small = shrink(program.clone(), 500, &mut fails);
        assert!(fails(&small));
        assert_eq!((small.checks(), small.modules().len()), (1, 1));
        assert!(text(&small).len() * 5 < text(&program).len(), "{}", text(&small));
    }
}
