//! Call-pattern specialization. A function or a loop that builds a constructor only to pass it to
//! itself, and take it apart again, gets a copy that takes the fields. The copies are local to it.
//!
//! `f m = case m of Just x -> … f (Just y)` becomes `f m = let g x = … g y in case m of Just x -> … g y`.

use super::survey::Survey;
use crate::unfolding::size;
use crate::world::World;
use gic_base::{Set, Table};
use gic_erased::{
    Atom, Block, Con, Definition, Join, Lambda, Rep, Rhs, Step, Supply, Tail, Usage, Var, atoms,
};

const LARGEST_BODY: u32 = 160;
const MOST_COPIES: usize = 3;
const MOST_PARAMETERS: usize = 10;

/// The constructor of each argument that is passed as its fields.
type Pattern = Vec<Option<Con>>;

/// Needs occurrence analysis. Tells whether it made any copy.
pub(crate) fn specialize(world: &mut World, definition: &mut Definition) -> bool {
    let survey = Survey::new(world, definition);
    let mut pass = Pass { survey, supply: &mut definition.supply, changed: false };
    pass.rhs(Atom::Global(definition.name), &mut definition.rhs);
    pass.changed
}

/// Visits the calls of a function and the jumps to a loop, at any depth.
fn each_use(body: &mut Block, target: Atom, visit: &mut impl FnMut(&mut Atom, &mut Vec<Atom>)) {
    crate::loops::each_call_mut(body, &mut |function, arguments| {
        if *function == target {
            visit(function, arguments);
        }
    });
    body.walk_mut(&mut |block| {
        if let Tail::Jump(label, arguments) = &mut block.tail
            && Atom::Var(*label) == target
        {
            let mut chosen = target;
            visit(&mut chosen, arguments);
            *label = chosen.var().unwrap_or(*label);
        }
    });
}

/// The constructors that a body builds, by the variables that stand for them.
fn built(body: &Block) -> Table<Var, (Con, Vec<Atom>, Usage)> {
    let mut built = Table::default();
    body.walk(&mut |block| {
        for step in &block.steps {
            match step {
                Step::Let(var, Rhs::Con(con, fields)) => {
                    _ = built.insert(*var, (*con, fields.clone(), var.usage))
                }
                Step::Eval(var, Atom::Var(from)) => {
                    built.extend(built.get(from).cloned().map(|it| (*var, it)))
                }
                _ => {}
            }
        }
    });
    built
}

struct Pass<'a> {
    survey: Survey,
    supply: &'a mut Supply,
    changed: bool,
}

impl Pass<'_> {
    fn rhs(&mut self, name: Atom, rhs: &mut Rhs) {
        rhs.blocks_mut(&mut |body| self.block(body));
        if let Rhs::Lambda(Lambda { parameters, results, body }) = rhs {
            let copies = self.copies(name, Rep::Value, parameters, body);
            let member = |(var, parameters, body)| {
                (var, Rhs::Lambda(Lambda { parameters, results: results.clone(), body }))
            };
            if !copies.is_empty() {
                body.steps.insert(0, Step::Rec(copies.into_iter().map(member).collect()));
            }
        }
    }

    fn block(&mut self, block: &mut Block) {
        for step in &mut block.steps {
            match step {
                Step::Rec(group) => group.iter_mut().for_each(|(var, rhs)| self.rhs(Atom::Var(*var), rhs)),
                Step::Join(join) if join.recursive => {
                    self.block(&mut join.body);
                    let copies =
                        self.copies(Atom::Var(join.label), Rep::Void, &join.parameters, &mut join.body);
                    let step = |(label, parameters, body)| {
                        Step::Join(Box::new(Join { label, recursive: true, parameters, body }))
                    };
                    join.body.steps.splice(0..0, copies.into_iter().map(step));
                }
                _ => step.blocks_mut(&mut |inner| self.block(inner)),
            }
        }
        block.tail.blocks_mut(&mut |inner| self.block(inner));
    }

    fn patterns(&self, name: Atom, parameters: &[Var], body: &mut Block) -> Set<Pattern> {
        let mut patterns = Set::default();
        if !self.survey.calls.contains_key(&name) || size(body) > LARGEST_BODY {
            return patterns;
        }
        let built = built(body);
        let gains = |(parameter, argument): (&Var, &Atom)| {
            let &(con, _, usage) = built.get(&argument.var()?)?;
            let whole = self.survey.kept.contains(parameter) && !con.is_box();
            (usage == Usage::Once && self.survey.inspected.contains(parameter) && !whole).then_some(con)
        };
        each_use(body, name, &mut |_, arguments| {
            let pattern: Pattern = parameters.iter().zip(&*arguments).map(gains).collect();
            let count: usize = pattern.iter().map(|con| con.map_or(1, |con| con.fields.len())).sum();
            if arguments.len() == parameters.len()
                && count <= MOST_PARAMETERS
                && pattern.iter().any(Option::is_some)
            {
                patterns.insert(pattern);
            }
        });
        patterns.truncate(MOST_COPIES);
        patterns
    }

    /// Redirects the body's own calls to the copies, and gives each with its name and parameters.
    /// `rep` is `Void` for a loop, which can jump only to the copies that come no later than itself.
    fn copies(
        &mut self,
        name: Atom,
        rep: Rep,
        parameters: &[Var],
        body: &mut Block,
    ) -> Vec<(Var, Vec<Var>, Block)> {
        let patterns = self.patterns(name, parameters, body);
        let targets: Vec<(Var, Pattern)> =
            patterns.into_iter().map(|it| (self.supply.fresh(rep), it)).collect();
        let mut copies = Vec::new();
        for (at, (var, pattern)) in targets.iter().enumerate() {
            let (mut taken, mut prologue, mut renamed) = (Vec::new(), Vec::new(), Table::default());
            let mut values = Table::default();
            for (&old, con) in parameters.iter().zip(pattern) {
                let new = self.supply.copy(old);
                renamed.insert(old.id, new.id);
                let Some(con) = *con else {
                    taken.push(new);
                    continue;
                };
                let (fields, value) = (self.supply.several(&con.fields), Var { rep: Rep::Value, ..new });
                prologue.push(Step::Let(value, Rhs::Con(con, atoms(&fields))));
                values.insert(new, Atom::Var(value));
                taken.extend(fields);
            }
            let mut copy = body.clone();
            copy.refresh(self.supply, &mut renamed);
            copy.substitute(&|var| values.get(&var).copied());
            copy.steps.splice(0..0, prologue);
            redirect(&mut copy, name, if rep == Rep::Void { &targets[..=at] } else { &targets });
            copies.push((*var, taken, copy));
        }
        if !targets.is_empty() {
            redirect(body, name, &targets);
            self.changed = true;
        }
        copies
    }
}

fn redirect(body: &mut Block, name: Atom, targets: &[(Var, Pattern)]) {
    let built = built(body);
    each_use(body, name, &mut |function, arguments| {
        let passed = |(con, argument): (&Option<Con>, &Atom)| match (*con, *argument) {
            (None, _) => Some(vec![*argument]),
            (Some(con), Atom::Boxed(found, bits)) if found == con => Some(vec![Atom::unboxed(con, bits)]),
            (Some(con), _) => built.get(&argument.var()?).filter(|it| it.0 == con).map(|it| it.1.clone()),
        };
        let fitting = targets.iter().filter(|(_, pattern)| pattern.len() == arguments.len()).filter_map(
            |(var, pattern)| {
                let parts: Vec<Vec<Atom>> =
                    pattern.iter().zip(&*arguments).map(passed).collect::<Option<_>>()?;
                Some((pattern.iter().flatten().count(), *var, parts.concat()))
            },
        );
        if let Some((_, var, fields)) = fitting.max_by_key(|it| it.0) {
            (*function, *arguments) = (Atom::Var(var), fields);
        }
    });
}
