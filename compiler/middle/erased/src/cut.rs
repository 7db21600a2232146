//! Cuts a very large or very deep definition into functions that are never inlined. Passes may then
//! recurse on a definition, and take more than linear time in its size, as C compilers and engines do.
//!
//! `f x = let a = … in …; LONG x a` becomes `f x = let a = … in f$piece1 x a; f$piece1 x a = LONG x a`.

use crate::pack::record_of;
use crate::{
    Atom, Block, Branch, Case, Con, Definition, Lambda, Mark, Pattern, Rep, Rhs, Step, Supply, Tail, Var,
    atoms,
};
use gic_base::{Name, Set, Table};
use gic_core::Inline;

/// A definition within both of these is left whole. A size is a count of steps and blocks.
const LARGEST: usize = 2000;
const DEEPEST: usize = 120;
/// The size of the pieces of any other.
const PIECE: usize = 400;
/// A smaller block is not worth a call.
const SMALLEST_PIECE: usize = 40;
/// A case whose small branches add up to more is cut too, though each then takes two jumps to reach.
const WIDEST: usize = 4000;
/// A branch within this size is no larger than a call.
const TRIVIAL_BRANCH: usize = 2;
const MOST_PARAMETERS: usize = 150;

/// Gives the new definitions. It expects join points as erasure makes them: without parameters or loops.
pub(crate) fn cut(definition: &mut Definition) -> Vec<Definition> {
    let mut extent = Extent::default();
    definition.rhs.blocks(&mut |body| extent = Extent::of(body));
    if definition.instance || extent.size <= LARGEST && extent.depth <= DEEPEST {
        return Vec::new();
    }
    let Definition { rhs, supply, .. } = definition;
    rhs.blocks_mut(&mut |body| body.walk_mut(&mut |block| replace_joins(block, supply)));
    // So that the pieces take few parameters.
    crate::pack_variables(definition);
    let mut cutter = Cutter {
        parent: definition.name,
        supply: &mut definition.supply,
        pieces: Vec::new(),
        literals: Set::default(),
    };
    definition.rhs.blocks_mut(&mut |body| _ = cutter.shrink(body));
    cutter.pieces
}

#[derive(Clone, Copy, Default)]
struct Extent {
    size: usize,
    depth: usize,
}

impl Extent {
    fn of(block: &Block) -> Extent {
        let mut extent = Extent { size: 1 + block.steps.len(), depth: 1 };
        block.blocks(&mut |inner| extent.include(Extent::of(inner)));
        extent
    }

    fn include(&mut self, inner: Extent) {
        *self = Extent { size: self.size + inner.size, depth: self.depth.max(inner.depth + 1) };
    }
}

/// The argument of a function that needs none.
fn dummy() -> Atom {
    Atom::Con(Con::nil())
}

/// A jump cannot leave its function, and a call can. The optimizer finds the remaining join points again.
fn replace_joins(block: &mut Block, supply: &mut Supply) {
    let function = |label: Var| Var { rep: Rep::Value, ..label };
    for step in &mut block.steps {
        if let Step::Join(join) = step {
            let lambda = Lambda::new(vec![supply.fresh(Rep::Lazy)], std::mem::take(&mut join.body));
            *step = Step::Let(function(join.label), Rhs::Lambda(lambda));
        }
    }
    if let Tail::Jump(label, _) = block.tail {
        block.tail = Tail::Call(Atom::Var(function(label)), vec![dummy()]);
    }
}

struct Cutter<'a> {
    parent: Name,
    supply: &'a mut Supply,
    pieces: Vec<Definition>,
    /// The variables of constructors that hold only literals. They become static data, which costs little.
    literals: Set<Var>,
}

impl Cutter<'_> {
    /// Brings a block down to the size of a piece, where it can.
    fn shrink(&mut self, block: &mut Block) -> Extent {
        let mut inner = Vec::new();
        block.blocks_mut(&mut |block| inner.push(self.shrink(block)));
        let crowded = block.steps.len() + inner.iter().map(|it| it.size).sum::<usize>() > PIECE;
        let mut extents = inner.iter_mut();
        block.blocks_mut(&mut |block| {
            let Some(extent) = extents.next() else { return };
            if (crowded && extent.size >= SMALLEST_PIECE || extent.depth >= DEEPEST / 2)
                && self.outline(block)
            {
                *extent = Extent::of(block);
            }
        });
        if crowded {
            self.cut_case(block);
            self.cut_steps(block);
            return Extent::of(block);
        }
        let mut extent = Extent { size: 1 + block.steps.len(), depth: 1 };
        inner.into_iter().for_each(|inner| extent.include(inner));
        extent
    }

    /// Replaces a block by a call. A fence stays where it is, since it is about the path to it.
    fn outline(&mut self, block: &mut Block) -> bool {
        let fences = block.steps.iter().take_while(|step| matches!(step, Step::Fence(_))).count();
        let mut free = Set::default();
        note_tail(&block.tail, &mut free);
        block.steps.iter().rev().for_each(|step| note_step(step, &mut free));
        self.outline_from(block, fences, &free)
    }

    /// Moves the branches of a wide case into pieces, each of which chooses among its own again.
    fn cut_case(&mut self, block: &mut Block) {
        let Tail::Case(case) = &mut block.tail else { return };
        let Some(scrutinee) = case.scrutinee.var() else { return };
        let size = |branch: &Branch| Extent::of(&branch.body).size;
        let moves = |branch: &Branch| branch.pattern != Pattern::Default && size(branch) > TRIVIAL_BRANCH;
        if case.branches.iter().filter(|it| moves(it)).map(size).sum::<usize>() <= WIDEST {
            return;
        }
        let mut movable = case.branches.iter_mut().filter(|it| moves(it)).peekable();
        while movable.peek().is_some() {
            let (mut group, mut total) = (Vec::new(), 0);
            while let Some(branch) = movable.next_if(|_| total < PIECE) {
                total += size(branch);
                group.push(branch);
            }
            let mut call =
                self.choice(scrutinee, group.iter().map(|it| (*it).clone()).collect(), &mut block.steps);
            if self.outline(&mut call) {
                group.into_iter().for_each(|branch| branch.body = call.clone());
            }
        }
    }

    /// A case with only these branches. A piece takes no number, so the `outer` steps put one in a record.
    fn choice(&mut self, mut scrutinee: Var, mut branches: Vec<Branch>, outer: &mut Vec<Step>) -> Block {
        let mut steps = Vec::new();
        if !scrutinee.rep.is_pointer() {
            let (con, record) = (record_of(&[scrutinee]), self.supply.fresh(Rep::Value));
            outer.push(Step::Let(record, Rhs::Con(con, atoms(&[scrutinee]))));
            scrutinee = self.supply.fresh(scrutinee.rep);
            steps.push(Step::Unpack(con, vec![scrutinee], Atom::Var(record)));
        }
        branches.push(Branch {
            pattern: Pattern::Default,
            fields: Vec::new(),
            body: Tail::Unreachable.into(),
        });
        Block { steps, tail: Tail::Case(Case { scrutinee: Atom::Var(scrutinee), branches }.into()) }
    }

    /// Cuts a long run of steps from its end, so that each piece ends with a call of the next.
    fn cut_steps(&mut self, block: &mut Block) {
        let sizes: Vec<usize> = block.steps.iter().map(|step| self.size(step)).collect();
        let (mut free, mut size) = (Set::default(), 0);
        note_tail(&block.tail, &mut free);
        block.tail.blocks(&mut |branch| size += Extent::of(branch).size);
        for at in (1..sizes.len()).rev() {
            note_step(&block.steps[at], &mut free);
            size += sizes[at];
            if size >= PIECE && self.outline_from(block, at, &free) {
                size = 0;
            }
        }
    }

    fn size(&mut self, step: &Step) -> usize {
        if let Step::Let(var, Rhs::Con(_, fields)) = step
            && fields.iter().all(|field| field.var().is_none_or(|var| self.literals.contains(&var)))
        {
            self.literals.insert(*var);
            return 0;
        }
        let mut size = 1;
        step.blocks(&mut |inner| size += Extent::of(inner).size);
        size
    }

    /// Replaces the steps from `at` on, and the tail, by a call with their `free` variables.
    fn outline_from(&mut self, block: &mut Block, at: usize, free: &Set<Var>) -> bool {
        if free.len() > MOST_PARAMETERS || free.iter().any(|var| !var.rep.is_pointer()) {
            return false;
        }
        let mut arguments: Vec<Var> = free.iter().copied().collect();
        arguments.sort_by_key(|var| var.id);
        let name =
            Name::new(self.parent.module, format!("{}$piece{}", self.parent.text, self.pieces.len() + 1));
        let given = if arguments.is_empty() { vec![dummy()] } else { atoms(&arguments) };
        let tail = std::mem::replace(&mut block.tail, Tail::Call(Atom::Global(name), given));
        let piece = piece(name, &arguments, Block { steps: block.steps.split_off(at), tail });
        self.pieces.push(Definition { cut_from: Some(self.parent), ..piece });
        true
    }
}

fn piece(name: Name, free: &[Var], mut body: Block) -> Definition {
    let (mut supply, mut renamed) = (Supply::default(), Table::default());
    let (mut parameters, mut steps) = (Vec::new(), Vec::new());
    for &var in free {
        let mark = if var.mark == Mark::Dictionary { var.mark } else { Mark::None };
        let parameter = Var { mark, name: var.name, ..supply.fresh(Rep::Lazy) };
        let mut inside = parameter;
        if var.rep == Rep::Value {
            inside = Var { mark: Mark::None, ..supply.copy(var) };
            steps.push(Step::Eval(inside, Atom::Var(parameter)));
        }
        renamed.insert(var.id, inside.id);
        parameters.push(parameter);
    }
    if parameters.is_empty() {
        parameters.push(supply.fresh(Rep::Lazy));
    }
    body.refresh(&mut supply, &mut renamed);
    body.steps.splice(0..0, steps);
    let rhs = Rhs::Lambda(Lambda::new(parameters, body));
    Definition { inline: Inline::Never, ..Definition::new(name, rhs, supply) }
}

/// Updates the free variables of what follows a step to those of the step too.
fn note_step(step: &Step, free: &mut Set<Var>) {
    step.walk_atoms(&mut |atom| free.extend(atom.var()));
    step.binders(&mut |var| _ = free.swap_remove(var));
    step.blocks(&mut |inner| inner.walk_binders(&mut |var| _ = free.swap_remove(var)));
}

fn note_tail(tail: &Tail, free: &mut Set<Var>) {
    tail.atoms(&mut |atom| free.extend(atom.var()));
    let Tail::Case(case) = tail else { return };
    for branch in &case.branches {
        branch.body.walk_atoms(&mut |atom| free.extend(atom.var()));
        branch.body.walk_binders(&mut |var| _ = free.swap_remove(var));
        branch.fields.iter().for_each(|var| _ = free.swap_remove(var));
    }
}
