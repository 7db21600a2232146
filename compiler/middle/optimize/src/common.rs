//! Common-subexpression elimination. A costly call that has been made, or suspended, on every path to
//! another with the same arguments gives that one its result. So do equal constructors and small
//! suspensions in one function, which makes more arguments the same. The simplifier does this for primitives.
//!
//! `a <- f x; b <- f x; a + b` becomes `a <- f x; a + a`.
//!
//! A stream is made twice, since sharing it would keep it whole.

use crate::cost::{Cost, Costs};
use crate::simplify::allocate::is_safe;
use crate::world::World;
use gic_base::{Map, Table};
use gic_core::primitive::Primitive;
use gic_erased::{Atom, Block, Con, Definition, Mark, Rep, Rhs, Step, Tail, Var, atoms};

/// The most tokens of a suspension that is compared with others.
const LONGEST: usize = 48;

/// Tells whether it found any.
pub(crate) fn eliminate(world: &mut World, definition: &mut Definition) -> bool {
    let costs = Costs::of(world, &definition.rhs);
    let (available, aliases) = (Map::default(), Table::default());
    let mut pass = Pass { world, costs, available, aliases, depth: 0, changed: false };
    definition.rhs.blocks_mut(&mut |body| pass.block(body));
    pass.changed
}

/// Expressions are equal if their tokens are.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Token {
    Free(Atom),
    /// By the order in which the expression binds it.
    Bound(usize),
    Eval,
    Call,
    Return,
    Suspend,
    End,
    Construct(Con),
    Unpack(Con),
    Primitive(Primitive),
    /// The expression is shared only under this many lambdas and suspensions.
    Depth(usize),
}

#[derive(Default)]
struct Key {
    tokens: Vec<Token>,
    bound: Vec<Var>,
}

impl Key {
    /// Fails at an action's token.
    fn push(&mut self, head: Token, operands: impl IntoIterator<Item = Atom>) -> Option<()> {
        self.tokens.push(head);
        for atom in operands {
            let position = self.bound.iter().position(|&var| atom == Atom::Var(var));
            (atom.rep() != Rep::Void)
                .then(|| self.tokens.push(position.map_or(Token::Free(atom), Token::Bound)))?;
        }
        (self.tokens.len() <= LONGEST).then_some(())
    }

    fn call(&mut self, function: Atom, arguments: &[Atom]) -> Option<()> {
        self.push(Token::Call, [function].into_iter().chain(arguments.iter().copied()))
    }

    /// Fails unless the block is short and has no branch.
    fn block(&mut self, block: &Block) -> Option<()> {
        for step in &block.steps {
            match step {
                Step::Let(_, Rhs::Con(con, fields)) => {
                    self.push(Token::Construct(*con), fields.iter().copied())
                }
                Step::Let(_, Rhs::Thunk(body)) => {
                    self.push(Token::Suspend, [])?;
                    self.block(body)?;
                    self.push(Token::End, [])
                }
                Step::Eval(_, atom) => self.push(Token::Eval, [*atom]),
                Step::Call(_, function, arguments) => self.call(*function, arguments),
                Step::Unpack(con, _, atom) => self.push(Token::Unpack(*con), [*atom]),
                Step::Primitive(_, primitive, operands) if is_safe(*primitive, operands) => {
                    self.push(Token::Primitive(*primitive), operands.iter().copied())
                }
                _ => None,
            }?;
            step.binders(&mut |var| self.bound.push(*var));
        }
        match &block.tail {
            Tail::Return(results) => self.push(Token::Return, results.iter().copied()),
            Tail::Eval(atom) => self.push(Token::Eval, [*atom]),
            Tail::Call(function, arguments) => self.call(*function, arguments),
            _ => None,
        }
    }
}

struct Pass<'w, 'a> {
    world: &'w mut World<'a>,
    costs: Costs,
    /// The expressions on the way here, in order.
    available: Map<Vec<Token>, Earlier>,
    aliases: Table<Var, Atom>,
    depth: usize,
    changed: bool,
}

#[derive(Clone)]
enum Earlier {
    Results(Vec<Var>),
    Binding(Var),
}

impl Pass<'_, '_> {
    fn substitute(&self, atom: &mut Atom) {
        *atom = atom.var().and_then(|var| self.aliases.get(&var).copied()).unwrap_or(*atom);
    }

    /// Nothing for an action, and for what is not worth keeping.
    fn call_key(&mut self, function: Atom, arguments: &[Atom]) -> Option<Vec<Token>> {
        self.costs.function(self.world, function)?;
        let mut key = Key::default();
        key.call(function, arguments)?;
        let cost = self.costs.call(self.world, function, arguments);
        self.finish(key, cost).filter(|_| cost != Cost::Bounded)
    }

    fn binding_key(&self, var: Var, rhs: &Rhs) -> Option<Vec<Token>> {
        let mut key = Key::default();
        match rhs {
            Rhs::Con(con, fields) => key.push(Token::Construct(*con), fields.iter().copied())?,
            Rhs::Thunk(body) => key.block(body)?,
            Rhs::Lambda(_) | Rhs::Closure(..) => return None,
        }
        self.finish(key, self.costs.suspension(var)).filter(|_| var.mark == Mark::None)
    }

    /// What is cheap is not worth a slot in a closure. A string literal is a stream, but a short one.
    fn finish(&self, Key { mut tokens, .. }: Key, cost: Cost) -> Option<Vec<Token>> {
        let is_string = matches!(tokens[..], [Token::Call, _, Token::Free(Atom::Bytes(_))]);
        tokens.extend((cost != Cost::Costly).then_some(Token::Depth(self.depth)));
        (cost != Cost::Stream || is_string).then_some(tokens)
    }

    fn block(&mut self, block: &mut Block) {
        let mark = self.available.len();
        block.steps.retain_mut(|step| self.step(step));
        block.tail.atoms_mut(&mut |atom| self.substitute(atom));
        if let Tail::Call(function, arguments) = &block.tail
            && let Some(earlier) = self.call_key(*function, arguments).and_then(|key| self.available.get(&key))
            // A lazy result does not tell whether it is evaluated.
            && !matches!(earlier, Earlier::Results(results) if results.iter().any(|it| it.rep == Rep::Lazy))
        {
            block.tail = match earlier {
                Earlier::Results(results) => Tail::Return(atoms(results)),
                Earlier::Binding(var) => Tail::Eval(Atom::Var(*var)),
            };
            self.changed = true;
        }
        block.tail.blocks_mut(&mut |branch| self.block(branch));
        self.available.truncate(mark);
    }

    /// What has this key, or else nothing, and then `new` has it from here on.
    fn earlier(&mut self, key: Option<Vec<Token>>, new: Earlier) -> Option<Earlier> {
        let key = key?;
        self.available.get(&key).cloned().or_else(|| self.available.insert(key, new))
    }

    /// Tells whether the step stays.
    fn step(&mut self, step: &mut Step) -> bool {
        step.atoms_mut(&mut |atom| self.substitute(atom));
        let deeper = usize::from(!matches!(step, Step::Join(_)));
        self.depth += deeper;
        step.blocks_mut(&mut |inner| self.block(inner));
        self.depth -= deeper;
        let (vars, earlier) = match &*step {
            Step::Let(var, rhs) => {
                (vec![*var], self.earlier(self.binding_key(*var, rhs), Earlier::Binding(*var)))
            }
            Step::Call(results, function, arguments) if !may_be_action(results, arguments) => {
                let key = self.call_key(*function, arguments);
                (results.clone(), self.earlier(key, Earlier::Results(results.clone())))
            }
            _ => return true,
        };
        let same_reps = |others: &[Var]| others.iter().map(|it| it.rep).eq(vars.iter().map(|it| it.rep));
        match (earlier, &*step) {
            (Some(Earlier::Binding(var)), Step::Call(..)) => *step = Step::Eval(vars[0], Atom::Var(var)),
            (Some(Earlier::Binding(var)), _) => _ = self.aliases.insert(vars[0], Atom::Var(var)),
            (Some(Earlier::Results(results)), Step::Call(..)) if same_reps(&results) => {
                self.aliases.extend(vars.iter().copied().zip(atoms(&results)))
            }
            _ => return true,
        }
        self.changed = true;
        matches!(step, Step::Eval(..))
    }
}

/// An action's result is lazy, and its token may have come as an ordinary last argument.
pub(crate) fn may_be_action(results: &[Var], arguments: &[Atom]) -> bool {
    matches!(
        (results, arguments),
        ([Var { rep: Rep::Lazy, .. }], [.., Atom::Var(Var { rep: Rep::Lazy, .. })])
    )
}
