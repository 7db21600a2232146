//! The invariants of erased terms:
//!
//! - Each variable is bound once in its definition, and used in scope at its binder's representation.
//! - A jump names a join point of the same function or suspension.
//! - Operands, fields, arguments and results have the representations that are expected of them.
//! - A worker is only ever called, with all its arguments.
//! - After lambda lifting there is no local function, and after defunctionalization every call
//!   is a saturated call of a top-level function or a dispatcher.

use crate::{
    Atom, Block, Definition, Operands, Pattern, Rep, Rhs, Shape, Signature, Step, Tail, Var, applied_count,
};
use gic_base::{Name, Table};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    HigherOrder,
    Lifted,
    FirstOrder,
}

type Checked = Result<(), String>;

/// `imported` describes the definitions of other modules.
pub fn check<'a>(
    definitions: impl IntoIterator<Item = &'a Definition> + Clone,
    form: Form,
    imported: &dyn Fn(Name) -> Option<Shape>,
) -> Checked {
    let own: Table<Name, Shape> = definitions.clone().into_iter().map(|it| (it.name, it.shape())).collect();
    require(own.len() == definitions.clone().into_iter().count(), || "a name is defined twice".to_owned())?;
    let shape = |name: Name| own.get(&name).cloned().or_else(|| imported(name));
    for definition in definitions {
        let vars = vec![State::Unseen; definition.supply.0 as usize];
        let mut checker = Checker { form, shape: &shape, vars, scope: Vec::new(), function: 0, functions: 0 };
        checker.rhs(&definition.rhs).map_err(|fault| {
            format!("{fault}, in\n{}", crate::print(definition.name.module, std::slice::from_ref(definition)))
        })?;
    }
    Ok(())
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(fault()) }
}

#[derive(Clone)]
enum State {
    Unseen,
    Ended,
    Variable(Rep),
    Function(Signature),
    /// The function that it belongs to, and its parameters.
    Join(u32, Vec<Rep>),
}

struct Checker<'a> {
    form: Form,
    shape: &'a dyn Fn(Name) -> Option<Shape>,
    vars: Vec<State>,
    scope: Vec<u32>,
    function: u32,
    functions: u32,
}

fn is_worker(signature: &Signature, captured: usize) -> bool {
    let ordinary = signature.parameters.iter().skip(captured).all(|rep| matches!(rep, Rep::Lazy | Rep::Void));
    !(ordinary && matches!(signature.results[..], [Rep::Lazy | Rep::Value]))
}

/// Whether results agree in all that the machine can tell apart.
fn same_results(given: &[Rep], wanted: &[Rep]) -> bool {
    given.len() == wanted.len()
        && given.iter().zip(wanted).all(|(a, b)| a == b || a.is_pointer() && b.is_pointer())
}

impl Checker<'_> {
    fn bind(&mut self, var: Var, state: State) -> Checked {
        let slot = self.vars.get_mut(var.id as usize).ok_or("a variable is beyond the supply")?;
        self.scope.push(var.id);
        require(matches!(std::mem::replace(slot, state), State::Unseen), || format!("{var:?} is bound twice"))
    }

    fn bind_all(&mut self, vars: &[Var]) -> Checked {
        vars.iter().try_for_each(|&var| self.bind(var, State::Variable(var.rep)))
    }

    fn bind_rhs(&mut self, var: Var, rhs: &Rhs) -> Checked {
        require(var.rep == rhs.rep(), || format!("{var:?} has the wrong representation"))?;
        let Rhs::Lambda(lambda) = rhs else { return self.bind(var, State::Variable(var.rep)) };
        require(self.form == Form::HigherOrder, || "a local function remains".to_owned())?;
        self.bind(var, State::Function(lambda.signature()))
    }

    fn global(&self, name: Name) -> Result<Shape, String> {
        if let Some(count) = applied_count(name) {
            return Ok(Shape::Function(Signature {
                parameters: vec![Rep::Lazy; count + 1],
                results: vec![Rep::Lazy],
            }));
        }
        (self.shape)(name).ok_or_else(|| format!("{name} is not defined"))
    }

    fn signature(&self, function: Atom) -> Result<Option<Signature>, String> {
        Ok(match function {
            Atom::Global(name) => match self.global(name)? {
                Shape::Function(signature) => Some(signature),
                _ => None,
            },
            Atom::Var(var) => match self.vars.get(var.id as usize) {
                Some(State::Function(signature)) => Some(signature.clone()),
                _ => None,
            },
            _ => None,
        })
    }

    fn atom(&self, atom: Atom, wanted: Rep) -> Checked {
        let rep = match atom {
            Atom::Var(var) => match self.vars.get(var.id as usize) {
                Some(State::Variable(rep)) if *rep == var.rep => var.rep,
                Some(State::Function(_)) if var.rep == Rep::Value => var.rep,
                _ => return Err(format!("{var:?} is not in scope at this representation")),
            },
            Atom::Global(name) if self.global(name)? != Shape::Constant => Rep::Value,
            _ => atom.rep(),
        };
        if let Some(signature) = self.signature(atom)? {
            require(self.form != Form::FirstOrder, || format!("the function {atom:?} is used as a value"))?;
            require(!is_worker(&signature, 0), || format!("the worker {atom:?} is used as a value"))?;
        }
        // The token may travel as an ordinary argument, and anything may stand for it.
        let fits = rep == wanted
            || wanted == Rep::Void
            || wanted == Rep::Lazy && matches!(rep, Rep::Value | Rep::Void);
        require(fits, || format!("{atom:?} is {rep:?} where {wanted:?} is expected"))
    }

    fn atoms(&self, atoms: &[Atom], wanted: &[Rep]) -> Checked {
        require(atoms.len() == wanted.len(), || format!("{atoms:?} are given for {wanted:?}"))?;
        atoms.iter().zip(wanted).try_for_each(|(&atom, &rep)| self.atom(atom, rep))
    }

    fn call(&self, function: Atom, arguments: &[Atom], wanted: &[Rep]) -> Checked {
        let results = match self.signature(function)? {
            Some(signature) if signature.parameters.len() == arguments.len() => {
                self.atoms(arguments, &signature.parameters)?;
                signature.results
            }
            // Lifting may give a function evaluated parameters, and a call that has more arguments.
            Some(Signature { mut parameters, results })
                if self.form == Form::Lifted
                    && parameters.len() < arguments.len()
                    && same_results(&results, &[Rep::Value]) =>
            {
                parameters.resize(arguments.len(), Rep::Lazy);
                self.atoms(arguments, &parameters)?;
                vec![Rep::Lazy]
            }
            _ => {
                require(self.form != Form::FirstOrder, || {
                    format!("the call of {function:?} is not first-order")
                })?;
                require(!arguments.is_empty(), || format!("{function:?} is called with no arguments"))?;
                std::iter::once(&function)
                    .chain(arguments)
                    .try_for_each(|&atom| self.atom(atom, Rep::Lazy))?;
                vec![Rep::Lazy]
            }
        };
        require(same_results(&results, wanted), || format!("{function:?} gives {results:?} for {wanted:?}"))
    }

    fn rhs(&mut self, rhs: &Rhs) -> Checked {
        let (parameters, body, results) = match rhs {
            Rhs::Con(con, fields) => return self.atoms(fields, &con.fields),
            Rhs::Closure(name, captured) => {
                let signature = self.signature(Atom::Global(*name))?.ok_or("a closure of no function")?;
                let proper =
                    captured.len() < signature.parameters.len() && !is_worker(&signature, captured.len());
                require(proper, || format!("{name} has no closure of {} arguments", captured.len()))?;
                return self.atoms(captured, &signature.parameters[..captured.len()]);
            }
            Rhs::Thunk(body) => (&[][..], body, &[Rep::Value][..]),
            Rhs::Lambda(lambda) => (&lambda.parameters[..], &lambda.body, &lambda.results[..]),
        };
        self.functions += 1;
        let outer = std::mem::replace(&mut self.function, self.functions);
        self.block(parameters, body, results)?;
        self.function = outer;
        Ok(())
    }

    fn block(&mut self, parameters: &[Var], block: &Block, results: &[Rep]) -> Checked {
        let depth = self.scope.len();
        self.bind_all(parameters)?;
        block.steps.iter().try_for_each(|step| self.step(step, results))?;
        self.tail(&block.tail, results)?;
        self.scope.drain(depth..).for_each(|id| self.vars[id as usize] = State::Ended);
        Ok(())
    }

    fn step(&mut self, step: &Step, results: &[Rep]) -> Checked {
        let reps = |vars: &[Var]| vars.iter().map(|var| var.rep).collect::<Vec<_>>();
        match step {
            Step::Let(var, rhs) => self.rhs(rhs).and_then(|()| self.bind_rhs(*var, rhs)),
            Step::Rec(group) => {
                group.iter().try_for_each(|(var, rhs)| self.bind_rhs(*var, rhs))?;
                group.iter().try_for_each(|(_, rhs)| self.rhs(rhs))
            }
            Step::Eval(var, atom) => self.atom(*atom, Rep::Lazy).and_then(|()| self.bind_all(&[*var])),
            Step::Call(vars, function, arguments) => {
                self.call(*function, arguments, &reps(vars)).and_then(|()| self.bind_all(vars))
            }
            Step::Primitive(var, primitive, operands) => {
                let wanted = Operands::of(*primitive);
                require(var.map(|var| var.rep) == wanted.result, || {
                    format!("{primitive:?} has another result")
                })?;
                self.atoms(operands, &wanted.parameters).and_then(|()| self.bind_all(var.as_slice()))
            }
            Step::Unpack(con, fields, atom) => {
                require(reps(fields) == con.fields, || format!("{con:?} has other fields"))?;
                self.atom(*atom, Rep::Value).and_then(|()| self.bind_all(fields))
            }
            Step::Join(join) => {
                let state = State::Join(self.function, reps(&join.parameters));
                if join.recursive {
                    self.bind(join.label, state)?;
                    return self.block(&join.parameters, &join.body, results);
                }
                self.block(&join.parameters, &join.body, results)?;
                self.bind(join.label, state)
            }
            Step::Fence(_) => Ok(()),
        }
    }

    fn tail(&mut self, tail: &Tail, results: &[Rep]) -> Checked {
        match tail {
            Tail::Return(atoms) => self.atoms(atoms, results),
            Tail::Eval(atom) => {
                require(same_results(&[Rep::Value], results), || {
                    format!("a value is returned for {results:?}")
                })?;
                self.atom(*atom, Rep::Lazy)
            }
            Tail::Call(function, arguments) => self.call(*function, arguments, results),
            Tail::Jump(label, arguments) => match self.vars.get(label.id as usize) {
                Some(State::Join(function, wanted)) if *function == self.function => {
                    self.atoms(arguments, wanted)
                }
                _ => Err(format!("the join point {label:?} is not in scope")),
            },
            Tail::Raise(atom) => self.atom(*atom, Rep::Lazy),
            Tail::Unreachable => Ok(()),
            Tail::Case(case) => case.branches.iter().enumerate().try_for_each(|(at, branch)| {
                match branch.pattern {
                    Pattern::Con(con) => {
                        let fields = branch.fields.iter().map(|var| var.rep);
                        require(fields.eq(con.fields.iter().copied()), || {
                            format!("{con:?} has other fields")
                        })?;
                        self.atom(case.scrutinee, Rep::Value)
                    }
                    Pattern::Int(_) => self.atom(case.scrutinee, Rep::Int),
                    Pattern::Default => {
                        require(at > 0 && at + 1 == case.branches.len(), || "a stray default".to_owned())
                    }
                }?;
                self.block(&branch.fields, &branch.body, results)
            }),
        }
    }
}
