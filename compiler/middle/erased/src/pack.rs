//! Keeps few variables live at once. Each call saves all those that are, and each closure copies them,
//! so a function with hundreds would otherwise grow with their square.
//!
//! Where many are needed much later, they go into a record, from which each use fetches its own:
//! `case r of R a b … -> …; f a` becomes `case r of R a b … -> let p = Pack a b …; …; Pack a' _ … <- p; f a'`.

use crate::{Atom, Block, Con, Definition, Mark, Rep, Rhs, Step, Supply, Tail, Var, atoms};
use gic_base::{Map, Name, Table, known};

/// A variable is long-lived in a block if this many calls, evaluations and closures come before its last use there.
const FAR: u32 = 24;
/// How many long-lived variables may be in scope.
const MOST_LONG_LIVED: usize = 40;
const FIELDS: usize = 16;

pub fn pack_variables(Definition { rhs, supply, .. }: &mut Definition) {
    if supply.0 as usize <= MOST_LONG_LIVED {
        return;
    }
    let mut survey = Survey { now: 0, uses: vec![Vec::new(); supply.0 as usize], ends: Vec::new() };
    rhs.blocks(&mut |body| survey.block(body));
    if survey.now > FAR {
        let Survey { uses, ends, .. } = survey;
        Packer { supply, now: 0, uses, ends: ends.into_iter(), places: Table::default() }.rhs(rhs, &[]);
    }
}

/// The constructor of a record that holds these.
pub fn record_of(vars: &[Var]) -> Con {
    Con::product(Name::new(known::int().module, "Pack#"), vars.iter().map(|var| var.rep).collect())
}

fn is_point(step: &Step) -> bool {
    matches!(
        step,
        Step::Eval(..) | Step::Call(..) | Step::Rec(_) | Step::Let(_, Rhs::Thunk(_) | Rhs::Lambda(_))
    )
}

/// Counts the points in the order of the text, as the packer does. The end of a block is one too.
struct Survey {
    now: u32,
    /// Of each variable, in order.
    uses: Vec<Vec<u32>>,
    /// Of each block, in the order of their starts.
    ends: Vec<u32>,
}

impl Survey {
    fn note(&mut self, atom: &Atom) {
        atom.var().into_iter().for_each(|var| self.uses[var.id as usize].push(self.now));
    }

    fn block(&mut self, block: &Block) {
        let number = self.ends.len();
        self.ends.push(0);
        for step in &block.steps {
            step.atoms(&mut |atom| self.note(atom));
            self.now += u32::from(is_point(step));
            step.blocks(&mut |inner| self.block(inner));
        }
        block.tail.atoms(&mut |atom| self.note(atom));
        block.tail.blocks(&mut |branch| self.block(branch));
        self.ends[number] = self.now;
        self.now += 1;
    }
}

#[derive(Clone, Copy)]
struct Place {
    record: Var,
    con: Con,
    field: usize,
}

struct Packer<'a> {
    supply: &'a mut Supply,
    now: u32,
    uses: Vec<Vec<u32>>,
    ends: std::vec::IntoIter<u32>,
    /// Where each variable that is packed on the way here is.
    places: Table<Var, Place>,
}

/// A variable, and how many records deep its contents are.
type Loose = (Var, usize);

/// The block that is being written.
struct Output {
    steps: Vec<Step>,
    /// The long-lived variables that are not in a record.
    loose: Vec<Loose>,
    packed: Vec<Var>,
    end: u32,
}

impl Packer<'_> {
    fn rhs(&mut self, rhs: &mut Rhs, loose: &[Loose]) {
        match rhs {
            Rhs::Thunk(body) => self.block(&[], body, loose),
            Rhs::Lambda(lambda) => self.block(&lambda.parameters, &mut lambda.body, loose),
            Rhs::Con(..) | Rhs::Closure(..) => {}
        }
    }

    fn block(&mut self, parameters: &[Var], block: &mut Block, loose: &[Loose]) {
        let end = self.ends.next().expect("the survey saw the same blocks");
        let mut output = Output { steps: Vec::new(), loose: loose.to_vec(), packed: Vec::new(), end };
        self.bind(parameters, &mut output);
        for mut step in std::mem::take(&mut block.steps) {
            let (mut fetched, mut bound) = (Map::default(), Vec::new());
            step.atoms_mut(&mut |atom| self.fetch(atom, &mut fetched, &mut output.steps));
            self.now += u32::from(is_point(&step));
            let mut allocate = |var: Var, rhs: &mut Rhs| {
                self.rhs(rhs, &output.loose);
                let is_worker = matches!(rhs, Rhs::Lambda(lambda) if lambda.signature().is_worker());
                bound.extend((!is_worker).then_some(var));
            };
            match &mut step {
                Step::Let(var, rhs) => allocate(*var, rhs),
                Step::Rec(group) => group.iter_mut().for_each(|(var, rhs)| allocate(*var, rhs)),
                Step::Join(join) => self.block(&join.parameters, &mut join.body, &output.loose),
                other => other.binders(&mut |var| bound.push(*var)),
            }
            output.steps.push(step);
            self.bind(&bound, &mut output);
        }
        let mut fetched = Map::default();
        block.tail.atoms_mut(&mut |atom| self.fetch(atom, &mut fetched, &mut output.steps));
        if let Tail::Case(case) = &mut block.tail {
            for branch in &mut case.branches {
                self.block(&branch.fields, &mut branch.body, &output.loose);
            }
        }
        output.packed.iter().for_each(|var| _ = self.places.remove(var));
        block.steps = output.steps;
        self.now += 1;
    }

    /// Uses after a block's end do not count in it: a closure would capture what it never needs.
    fn last_use(&self, var: Var, end: u32) -> u32 {
        let uses = &self.uses[var.id as usize];
        uses[..uses.partition_point(|&it| it <= end)].last().copied().unwrap_or(0)
    }

    fn is_long_lived(&self, var: Var, end: u32) -> bool {
        let packable = var.rep != Rep::Void && var.mark != Mark::Dictionary;
        packable && self.last_use(var, end) >= self.now + FAR
    }

    /// Takes new variables into scope, and packs the long-lived ones if there are too many. Records are
    /// packed only with others of their depth, so that a fetch takes logarithmically many steps.
    fn bind(&mut self, vars: &[Var], output: &mut Output) {
        output.loose.extend(vars.iter().map(|&var| (var, 0)));
        output.loose.retain(|&(var, _)| self.is_long_lived(var, output.end));
        for depth in 0.. {
            let at_depth = |loose: &Loose| loose.1 == depth;
            let most = if depth == 0 { MOST_LONG_LIVED } else { FIELDS };
            if output.loose.iter().filter(|it| at_depth(it)).count() <= most {
                break;
            }
            let mut loose: Vec<Var> = output.loose.extract_if(.., |it| at_depth(it)).map(|it| it.0).collect();
            // Those that die together go together, and the shortest-lived may be left over.
            loose.sort_by_key(|&var| std::cmp::Reverse(self.last_use(var, output.end)));
            let (groups, rest) = loose.as_chunks::<FIELDS>();
            for group in groups {
                let record = self.pack(group, output);
                output.loose.push((record, depth + 1));
            }
            output.loose.extend(rest.iter().map(|&var| (var, depth)));
        }
    }

    fn pack(&mut self, group: &[Var], output: &mut Output) -> Var {
        let (con, record) = (record_of(group), self.supply.fresh(Rep::Value));
        let mut uses: Vec<u32> = group.iter().flat_map(|var| &self.uses[var.id as usize]).copied().collect();
        uses.retain(|&it| it >= self.now && it <= output.end);
        uses.sort();
        self.uses.resize(self.supply.0 as usize, Vec::new());
        self.uses[record.id as usize] = uses;
        self.places.extend(group.iter().zip(0..).map(|(&var, field)| (var, Place { record, con, field })));
        output.packed.extend(group);
        output.steps.push(Step::Let(record, Rhs::Con(con, atoms(group))));
        record
    }

    /// `fetched` has the fields of the records that this step has opened.
    fn fetch(&mut self, atom: &mut Atom, fetched: &mut Map<Var, Vec<Var>>, steps: &mut Vec<Step>) {
        let Some(&Place { record, con, field }) = atom.var().and_then(|var| self.places.get(&var)) else {
            return;
        };
        if !fetched.contains_key(&record) {
            let (mut source, fields) = (Atom::Var(record), self.supply.several(&con.fields));
            self.fetch(&mut source, fetched, steps);
            steps.push(Step::Unpack(con, fields.clone(), source));
            fetched.insert(record, fields);
        }
        *atom = Atom::Var(fetched[&record][field]);
    }
}
