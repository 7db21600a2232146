//! Occurrence analysis. It records on each binder how it is used, and on the way removes dead code,
//! splits recursive groups, and turns functions that are only tail-called into join points.
//!
//! `let f x = e in if c then f 1 else f 2` becomes `join f x = e in if c then jump f 1 else jump f 2`.

use crate::loops;
use gic_base::{Table, graph};
use gic_core::primitive::Effect;
use gic_erased::{Atom, Block, Join, Lambda, Mark, Rep, Rhs, Step, Supply, Tail, Usage, Var};

/// Tells whether it found something more for the simplifier to do.
pub(crate) fn analyse(rhs: &mut Rhs, supply: &mut Supply) -> bool {
    let mut analysis = Analysis::new(supply);
    analysis.rhs(rhs, false);
    analysis.reshaped
}

pub(crate) fn analyse_lambda(lambda: &mut Lambda, supply: &mut Supply) {
    Analysis::new(supply).lambda(lambda, false);
}

/// Where the analysis is.
#[derive(Clone, Copy, Default)]
struct Place {
    /// How many lambdas and loops that may run more than once enclose it.
    repeated: u32,
    /// The same, but counting `IO` actions too.
    actions: u32,
    /// How many lambdas and suspensions enclose it.
    depth: u32,
}

#[derive(Clone, Copy)]
struct Uses {
    count: u32,
    /// The deepest of their places.
    place: Place,
    /// The fewest and the most arguments that it is given: none where it is not called.
    arguments: (usize, usize),
    /// The position of the token among the arguments of some call.
    token: Option<usize>,
    /// Whether every use has the token there. A polymorphic function may give an action at only some.
    same_token: bool,
    only_tails: bool,
}

struct Analysis<'a> {
    supply: &'a mut Supply,
    uses: Table<Var, Uses>,
    place: Place,
    reshaped: bool,
}

impl<'a> Analysis<'a> {
    fn new(supply: &'a mut Supply) -> Analysis<'a> {
        Analysis { supply, uses: Table::default(), place: Place::default(), reshaped: false }
    }

    fn note(&mut self, atom: Atom, arguments: &[Atom], tail: bool) {
        let Atom::Var(var) = atom else { return };
        let (here, count) = (self.place, arguments.len());
        let token = arguments.iter().position(|&argument| argument == Atom::Void);
        let first = Uses {
            count: 0,
            place: here,
            arguments: (count, count),
            token,
            same_token: true,
            only_tails: true,
        };
        let uses = self.uses.entry(var).or_insert(first);
        uses.count += 1;
        uses.place = if here.depth > uses.place.depth { here } else { uses.place };
        uses.arguments = (uses.arguments.0.min(count), uses.arguments.1.max(count));
        uses.same_token &= uses.token == token;
        uses.token = uses.token.or(token);
        uses.only_tails &= tail;
    }

    fn note_all(&mut self, atoms: &[Atom]) {
        atoms.iter().for_each(|&atom| self.note(atom, &[], false));
    }

    /// Ends a variable's scope.
    fn bind(&mut self, var: &mut Var) -> Option<Uses> {
        let uses = self.uses.remove(var);
        var.usage = match uses {
            None => Usage::Dead,
            Some(Uses { count: 1, place, .. }) if place.actions == self.place.actions => Usage::Once,
            // An action that one other action runs is assumed to run once, as in GHC. A value is not.
            Some(Uses { count: 1, place, token: Some(_), .. }) if place.repeated == self.place.repeated => {
                Usage::Once
            }
            Some(Uses { count: 1, arguments: (1.., _), .. }) => Usage::OneCall,
            Some(_) => Usage::Many,
        };
        uses
    }

    fn bind_all(&mut self, vars: &mut [Var]) {
        vars.iter_mut().for_each(|var| _ = self.bind(var));
    }

    fn within(
        &mut self,
        repeated: bool,
        action: bool,
        deeper: bool,
        parameters: &mut [Var],
        body: &mut Block,
    ) {
        let outer = self.place;
        self.place.repeated += u32::from(repeated);
        self.place.actions += u32::from(repeated || action);
        self.place.depth += u32::from(deeper);
        self.block(body);
        self.bind_all(parameters);
        self.place = outer;
    }

    /// `once` says that the function is known to be called at most once.
    fn lambda(&mut self, lambda: &mut Lambda, once: bool) {
        let once = once || lambda.parameters[0].mark == Mark::OneShot;
        let action = lambda.parameters[0].rep == Rep::Void;
        self.within(!once && !action, !once && action, true, &mut lambda.parameters, &mut lambda.body);
    }

    fn rhs(&mut self, rhs: &mut Rhs, once: bool) {
        match rhs {
            Rhs::Thunk(body) => self.within(false, false, true, &mut [], body),
            Rhs::Lambda(lambda) => self.lambda(lambda, once),
            Rhs::Con(_, fields) | Rhs::Closure(_, fields) => self.note_all(fields),
        }
    }

    fn block(&mut self, block: &mut Block) {
        match &mut block.tail {
            Tail::Return(atoms) => self.note_all(atoms),
            Tail::Eval(atom) => self.note(*atom, &[], true),
            Tail::Raise(atom) => self.note(*atom, &[], false),
            Tail::Call(function, arguments) => {
                self.note(*function, arguments, true);
                self.note_all(arguments);
            }
            Tail::Jump(label, arguments) => {
                self.note(Atom::Var(*label), &[], true);
                self.note_all(arguments);
            }
            Tail::Case(case) => {
                for branch in &mut case.branches {
                    self.block(&mut branch.body);
                    self.bind_all(&mut branch.fields);
                }
                self.note(case.scrutinee, &[], false);
            }
            Tail::Unreachable => {}
        }
        // The block holds the steps that are done, last first.
        let mut earlier = std::mem::take(&mut block.steps);
        block.steps.reserve(earlier.len());
        while let Some(step) = earlier.pop() {
            let step = self.step(step, &mut earlier, block);
            block.steps.extend(step);
        }
        block.steps.reverse();
    }

    /// Gives the step if it stays. It may put other steps in its place, to be analysed next.
    fn step(&mut self, mut step: Step, earlier: &mut Vec<Step>, later: &mut Block) -> Option<Step> {
        match step {
            Step::Let(var, rhs) => return self.binding(var, rhs, later),
            Step::Rec(group) => return self.group(group, earlier, later),
            Step::Join(join) => return self.join(join),
            Step::Eval(ref mut var, atom) => {
                self.bind(var);
                self.note(atom, &[], false);
            }
            Step::Call(ref mut vars, function, ref arguments) => {
                self.bind_all(vars);
                self.note(function, arguments, false);
                self.note_all(arguments);
            }
            Step::Primitive(ref mut var, primitive, ref operands) => {
                let used = var.as_mut().and_then(|var| self.bind(var)).is_some();
                if !used && matches!(primitive.effect(), Effect::Pure | Effect::Guarded | Effect::Reads) {
                    return None;
                }
                self.note_all(operands);
            }
            Step::Unpack(_, ref mut fields, atom) => {
                self.bind_all(fields);
                fields.iter().find(|field| field.usage != Usage::Dead)?;
                self.note(atom, &[], false);
            }
            Step::Fence(_) => {}
        }
        Some(step)
    }

    fn join(&mut self, mut join: Box<Join>) -> Option<Step> {
        let jumps = self.uses.remove(&join.label)?.count;
        self.within(join.recursive, false, false, &mut join.parameters, &mut join.body);
        join.recursive = self.uses.remove(&join.label).is_some();
        join.label.usage = if jumps == 1 && !join.recursive { Usage::Once } else { Usage::Many };
        self.reshaped |= join.label.usage == Usage::Once;
        Some(Step::Join(join))
    }

    fn binding(&mut self, mut var: Var, mut rhs: Rhs, later: &mut Block) -> Option<Step> {
        let uses = self.bind(&mut var)?;
        let arity = if let Rhs::Lambda(lambda) = &rhs { lambda.parameters.len() } else { 0 };
        let same_tails =
            uses.only_tails && uses.place.depth == self.place.depth && uses.arguments.0 == uses.arguments.1;
        if uses.place.depth > self.place.depth && is_selector(&rhs) {
            var.usage = Usage::Many;
        }
        let code = matches!(rhs, Rhs::Thunk(_) | Rhs::Lambda(_));
        if code
            && same_tails
            && uses.arguments.0 >= arity
            && var.usage != Usage::Once
            && var.mark != Mark::Inline
        {
            let Lambda { parameters, body, .. } = self.saturate(rhs, uses);
            let label = Var { rep: Rep::Void, ..var };
            loops::calls_to_jumps(later, Atom::Var(var), label, parameters.len(), &|_| true);
            self.uses.insert(label, uses);
            return self.join(Box::new(Join { label, recursive: false, parameters, body }));
        }
        if arity > 0
            && uses.arguments.0 > arity
            && var.usage == Usage::Many
            && matches!(&rhs, Rhs::Lambda(lambda) if lambda.signature().is_extensible())
        {
            rhs = Rhs::Lambda(self.saturate(rhs, uses));
        }
        self.reshaped |=
            arity > 0 && uses.count == 1 && uses.arguments.0 >= arity && var.mark != Mark::NoInline;
        self.rhs(&mut rhs, var.usage == Usage::Once && uses.arguments.0 >= arity);
        Some(Step::Let(var, rhs))
    }

    /// A function or a suspension, as a function of all the arguments that every use gives it.
    fn saturate(&mut self, rhs: Rhs, uses: Uses) -> Lambda {
        let mut lambda = match rhs {
            Rhs::Lambda(lambda) => lambda,
            Rhs::Thunk(body) => Lambda::new(Vec::new(), body),
            Rhs::Con(..) | Rhs::Closure(..) => unreachable!("data is not called"),
        };
        let rep = |at| if uses.same_token && uses.token == Some(at) { Rep::Void } else { Rep::Lazy };
        let extra =
            (lambda.parameters.len()..uses.arguments.0).map(|at| self.supply.fresh(rep(at))).collect();
        expand(&mut lambda, extra, self.supply);
        self.reshaped = true;
        lambda
    }

    fn group(
        &mut self,
        mut group: Vec<(Var, Rhs)>,
        earlier: &mut Vec<Step>,
        later: &mut Block,
    ) -> Option<Step> {
        if group.iter().all(|(var, _)| !self.uses.contains_key(var)) {
            return None;
        }
        flatten(&mut group);
        let positions: Table<Var, usize> = group.iter().map(|member| member.0).zip(0..).collect();
        let mentions = |(_, rhs): &(Var, Rhs)| {
            let mut members = Vec::new();
            rhs.walk_atoms(&mut |atom| members.extend(atom.var().and_then(|var| positions.get(&var))));
            members
        };
        let edges: Vec<Vec<usize>> = group.iter().map(mentions).collect();
        let components = graph::components(&edges);
        if components.len() > 1 || !components[0].recursive {
            let mut members: Vec<_> = group.into_iter().map(Some).collect();
            for component in components {
                let mut part: Vec<_> =
                    component.members.iter().filter_map(|&at| members[at].take()).collect();
                earlier.push(if component.recursive {
                    Step::Rec(part)
                } else {
                    part.pop().map(|(var, rhs)| Step::Let(var, rhs))?
                });
            }
            return None;
        }
        if self.nest(&mut group, &edges) {
            earlier.push(Step::Rec(group));
            return None;
        }
        if let [(var, Rhs::Lambda(lambda))] = &mut group[..]
            && var.mark != Mark::NoInline
            && (loops::loopify(lambda, Atom::Var(*var), self.supply)
                || loops::fix_static_arguments(lambda, Atom::Var(*var), self.supply))
        {
            let (var, rhs) = group.pop()?;
            return self.binding(var, rhs, later);
        }
        for (_, rhs) in &mut group {
            match rhs {
                Rhs::Lambda(lambda) => {
                    self.within(true, false, true, &mut lambda.parameters, &mut lambda.body)
                }
                _ => self.rhs(rhs, false),
            }
        }
        for (var, _) in &mut group {
            self.bind(var);
            var.usage = Usage::Many;
        }
        Some(Step::Rec(group))
    }

    /// Moves a function that only one other function of its group uses into that one.
    fn nest(&self, group: &mut Vec<(Var, Rhs)>, edges: &[Vec<usize>]) -> bool {
        const LARGEST_GROUP: usize = 12;
        let is_function = |at: usize| matches!(group[at].1, Rhs::Lambda(_));
        let host = |inner: usize| {
            let mut users = (0..group.len()).filter(|&user| user != inner && edges[user].contains(&inner));
            let private = is_function(inner) && !self.uses.contains_key(&group[inner].0);
            users
                .next()
                .filter(|&user| private && is_function(user) && users.next().is_none())
                .map(|user| (inner, user))
        };
        let Some((inner, user)) = (0..group.len()).filter(|_| group.len() <= LARGEST_GROUP).find_map(host)
        else {
            return false;
        };
        let nested = Step::Rec(vec![group.remove(inner)]);
        if let Rhs::Lambda(lambda) = &mut group[user - usize::from(user > inner)].1 {
            lambda.body.steps.insert(0, nested);
        }
        true
    }
}

/// Whether a suspension only picks a field out of a value. The collector can evaluate such a one,
/// and so free the other fields, unless it is moved into a larger suspension.
pub(crate) fn is_selector(rhs: &Rhs) -> bool {
    let Rhs::Thunk(Block { steps, tail: Tail::Eval(Atom::Var(field)) }) = rhs else { return false };
    matches!(&steps[..], [Step::Eval(..), Step::Unpack(con, fields, _)] if con.is_product() && fields.contains(field))
}

/// Gives a function more parameters, to which it applies its old result.
pub(crate) fn expand(lambda: &mut Lambda, extra: Vec<Var>, supply: &mut Supply) {
    if !extra.is_empty() {
        let (result, body) = (supply.fresh(Rep::Lazy), std::mem::take(&mut lambda.body));
        lambda.body = Block {
            steps: vec![Step::Let(result, Rhs::Thunk(body))],
            tail: Tail::Call(Atom::Var(result), loops::forwarded(&extra)),
        };
        lambda.parameters.extend(extra);
    }
}

/// Makes the allocations of a member that only allocates into members themselves.
fn flatten(group: &mut Vec<(Var, Rhs)>) {
    let mut more = Vec::new();
    for (_, rhs) in group.iter_mut() {
        if let Rhs::Thunk(body) = rhs
            && matches!(body.tail, Tail::Return(_))
            && body.steps.iter().all(|step| matches!(step, Step::Let(..) | Step::Rec(_)))
        {
            for step in body.steps.drain(..) {
                match step {
                    Step::Let(var, rhs) => more.push((var, rhs)),
                    Step::Rec(inner) => more.extend(inner),
                    _ => {}
                }
            }
        }
    }
    group.append(&mut more);
}
