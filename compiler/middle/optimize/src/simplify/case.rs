//! Simplifies cases: picks the branch for a known value, and otherwise pushes what follows the case
//! into its branches.

use super::{Frame, Known, Next, Output, Simplifier};
use gic_core::primitive::Primitive;
use gic_erased::{Atom, Block, Branch, Case, Con, Pattern, Rhs, Step, Tail, Var, atoms};

/// Constructors are compared by position, since `constructorAt` makes one of no particular type.
fn same(a: Pattern, b: Pattern) -> bool {
    match (a, b) {
        (Pattern::Con(a), Pattern::Con(b)) => a.tag == b.tag && a.fields == b.fields,
        _ => a == b,
    }
}

fn take(branches: &mut Vec<Branch>, pattern: Pattern) -> Option<Branch> {
    let at = branches
        .iter()
        .position(|branch| same(branch.pattern, pattern) || branch.pattern == Pattern::Default)?;
    Some(branches.swap_remove(at))
}

/// Whether two branches only leave, and in the same way.
fn same_exit(a: &Block, b: &Block) -> bool {
    a.steps.is_empty()
        && b.steps.is_empty()
        && match (&a.tail, &b.tail) {
            (Tail::Jump(a, these), Tail::Jump(b, those)) => a == b && these == those,
            (Tail::Return(these), Tail::Return(those)) => these == those,
            _ => false,
        }
}

impl Simplifier<'_, '_> {
    /// The pattern that a value is known to match, and its fields.
    fn contents(&mut self, value: Atom) -> Option<(Pattern, Vec<Atom>)> {
        if let Atom::Int(number) = value {
            return Some((Pattern::Int(number), Vec::new()));
        }
        let waiting =
            value.var().and_then(|var| self.slot(var).waiting.take_if(|rhs| matches!(**rhs, Rhs::Con(..))));
        match (waiting.map(|rhs| *rhs), self.known(value)) {
            (Some(Rhs::Con(con, fields)), _) => Some((Pattern::Con(con), fields)),
            (_, Some(Known::Con(con, fields))) => Some((Pattern::Con(con), fields.to_vec())),
            _ => None,
        }
    }

    fn matched(&mut self, value: Atom, pattern: Pattern, fields: &[Var]) {
        match pattern {
            _ if value.var().is_none() => {}
            Pattern::Con(con) if fields.is_empty() => self.refine(value, Atom::Con(con)),
            Pattern::Con(con) => {
                self.learn(value, Known::Con(con, atoms(fields).into()));
                self.slot(fields[0]).owner = value.var();
            }
            Pattern::Int(number) => self.refine(value, Atom::Int(number)),
            Pattern::Default => {}
        }
    }

    /// Tells whether the value can have this constructor.
    pub(super) fn unpack(&mut self, con: Con, fields: Vec<Var>, value: Atom, steps: &mut Vec<Step>) -> bool {
        let value = self.resolve(value);
        if let Some((pattern, parts)) = self.contents(value) {
            self.changed = true;
            let fits = same(pattern, Pattern::Con(con));
            self.bind_all(if fits { &fields } else { &[] }, &parts, steps);
            return fits;
        }
        let value = self.operand(value, steps);
        self.matched(value, Pattern::Con(con), &fields);
        steps.extend((!fields.is_empty()).then_some(Step::Unpack(con, fields, value)));
        true
    }

    /// Looks through a test to the number that it tests.
    fn tested(&mut self, scrutinee: Atom, branches: &mut Vec<Branch>) -> Option<Atom> {
        let Known::Primitive(primitive, operands) = self.known(scrutinee)? else { return None };
        let is_outcome = |branch: &Branch| matches!(branch.pattern, Pattern::Int(0 | 1) | Pattern::Default);
        match (primitive, &operands[..]) {
            (Primitive::ConstructorAt, &[index]) => {
                branches.retain(|branch| branch.fields.is_empty());
                for branch in branches {
                    if let Pattern::Con(con) = branch.pattern {
                        branch.pattern = Pattern::Int(con.tag.into());
                    }
                }
                Some(index)
            }
            (Primitive::IntEqual | Primitive::IntNotEqual, &[number, Atom::Int(key)])
                if branches.len() == 2 && branches.iter().all(is_outcome) =>
            {
                let equal = Pattern::Int(i64::from(primitive == Primitive::IntEqual));
                let equal = Branch { pattern: Pattern::Int(key), ..take(branches, equal)? };
                branches[0].pattern = Pattern::Default;
                branches.insert(0, equal);
                Some(number)
            }
            _ => None,
        }
    }

    pub(super) fn case(&mut self, Case { mut scrutinee, mut branches }: Case, output: &mut Output) -> Next {
        scrutinee = self.resolve(scrutinee);
        while let Some(number) = self.tested(scrutinee, &mut branches) {
            scrutinee = self.resolve(number);
        }
        if let Some((pattern, parts)) = self.contents(scrutinee) {
            self.changed = true;
            let Some(branch) = take(&mut branches, pattern) else { return Next::Done(Tail::Unreachable) };
            self.bind_all(&branch.fields, &parts, &mut output.steps);
            return Next::Run(branch.body.into());
        }
        let scrutinee = self.operand(scrutinee, &mut output.steps);
        let mut excluded = if let Some(Known::Not(patterns)) = self.known(scrutinee) {
            patterns.to_vec()
        } else {
            Vec::new()
        };
        branches.retain(|branch| !excluded.iter().any(|&pattern| same(pattern, branch.pattern)));
        excluded.extend(
            branches.iter().map(|branch| branch.pattern).filter(|&pattern| pattern != Pattern::Default),
        );
        if matches!(excluded.first(), Some(Pattern::Con(con)) if con.family_size() == excluded.len()) {
            branches.retain(|branch| branch.pattern != Pattern::Default);
        }
        if branches.len() <= 1 {
            let mut rest = Block::default();
            rest.tail = Tail::case(scrutinee, branches, &mut rest.steps);
            return Next::Run(rest.into());
        }
        self.make_copyable(output);
        let mut simplified = Vec::new();
        for Branch { pattern, fields, body } in branches {
            let body = self.block(body.into(), copy(&output.stack), |this| match pattern {
                Pattern::Default if !matches!(this.known(scrutinee), Some(Known::Primitive(..))) => {
                    this.learn(scrutinee, Known::Not(excluded[..].into()));
                }
                _ => this.matched(scrutinee, pattern, &fields),
            });
            match body.tail {
                Tail::Unreachable if body.steps.is_empty() => {}
                Tail::Case(inner)
                    if pattern == Pattern::Default
                        && body.steps.is_empty()
                        && inner.scrutinee == scrutinee =>
                {
                    let is_taken = |it: &Branch| excluded.iter().any(|&pattern| same(pattern, it.pattern));
                    simplified.extend(inner.branches.into_iter().filter(|it| !is_taken(it)));
                }
                _ => simplified.push(Branch { pattern, fields, body }),
            }
        }
        if let Some(last) = simplified.pop() {
            let all_same =
                last.fields.is_empty() && simplified.iter().all(|branch| same_exit(&branch.body, &last.body));
            if last.pattern == Pattern::Default || all_same {
                simplified.retain(|branch| !same_exit(&branch.body, &last.body));
            }
            simplified.push(last);
        }
        Next::Done(Tail::case(scrutinee, simplified, &mut output.steps))
    }
}

/// Copies a stack that `make_copyable` has prepared.
pub(super) fn copy(stack: &[Frame]) -> Vec<Frame> {
    let copy = |frame: &Frame| match frame {
        Frame::Apply(arguments) => Frame::Apply(arguments.clone()),
        Frame::Jump(label) => Frame::Jump(*label),
        Frame::Bind(..) => unreachable!("code is shared through a join point"),
    };
    stack.iter().map(copy).collect()
}
