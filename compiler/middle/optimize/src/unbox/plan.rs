//! Decides how each function's parameters and results are passed.

use super::survey::Survey;
use gic_base::{Map, Set, Table};
use gic_erased::{Atom, Con, Definition, Lambda, Mark, Rep, Rhs, Step, Tail, Var};

/// Unpacking stops at these counts, past which registers run out and frames grow.
const MOST_PARAMETERS: usize = 12;
const MOST_RESULTS: usize = 7;
/// A function marked `NOINLINE` is meant to keep its calls small, so larger products stay whole.
const MOST_FIELDS_OUT_OF_LINE: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Passed {
    AsItIs,
    /// Not at all: the worker uses this in its place.
    Constant(Atom),
    Evaluated,
    Unpacked(Con),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Returned {
    As(Rep),
    Unpacked(Con),
}

#[derive(Clone)]
pub(super) struct Plan {
    pub parameters: Vec<Passed>,
    pub results: Vec<Returned>,
    /// Whether the constructors of the results may be those of a refined type.
    pub refined: bool,
}

impl Plan {
    /// Nothing if it would change nothing.
    fn new(parameters: Vec<Passed>, results: Vec<Returned>, old: &[Rep], refined: bool) -> Option<Plan> {
        let same = parameters.iter().all(|&how| how == Passed::AsItIs)
            && results.iter().copied().eq(old.iter().map(|&rep| Returned::As(rep)));
        (!same).then_some(Plan { parameters, results, refined })
    }

    pub fn unpacks_results(&self) -> bool {
        self.results.iter().any(|how| matches!(how, Returned::Unpacked(_)))
    }

    pub fn result_reps(&self) -> Vec<Rep> {
        let reps = |how: &Returned| match how {
            Returned::As(rep) => vec![*rep],
            Returned::Unpacked(con) => con.fields.clone(),
        };
        self.results.iter().flat_map(reps).collect()
    }
}

fn most_added(survey: &Survey) -> usize {
    if survey.out_of_line { MOST_FIELDS_OUT_OF_LINE - 1 } else { usize::MAX }
}

/// `callers` holds the arguments of every call, if all the calls are known.
fn parameters(
    survey: &Survey,
    parameters: &[Var],
    callers: Option<&[Vec<Atom>]>,
    evaluated: &Set<Var>,
) -> Vec<Passed> {
    let mut room = MOST_PARAMETERS.saturating_sub(parameters.len()).min(most_added(survey));
    let passed = |(at, &var): (usize, &Var)| {
        let given = || {
            callers
                .into_iter()
                .flatten()
                .map(move |call| call[at])
                .filter(move |&it| survey.root(it) != Some(var))
        };
        let first = given().next();
        if var.rep == Rep::Void {
            return Passed::AsItIs;
        }
        if !survey.used.contains(&var) {
            return Passed::Constant(unused(var.rep));
        }
        if let Some(constant) = first.filter(|&first| first.var().is_none() && given().all(|it| it == first))
        {
            return Passed::Constant(constant);
        }
        if var.rep != Rep::Value && !evaluated.contains(&var) {
            return Passed::AsItIs;
        }
        let built = first
            .and_then(|it| survey.constructor(it))
            .filter(|&con| given().all(|it| survey.constructor(it) == Some(con)));
        let con = survey.unpacked.get(&var).copied().or(built).filter(|_| var.mark != Mark::Dictionary);
        match con.filter(|con| {
            (con.is_box() || !survey.kept.contains(&var)) && (1..=room + 1).contains(&con.fields.len())
        }) {
            Some(con) => {
                room -= con.fields.len() - 1;
                Passed::Unpacked(con)
            }
            None if var.rep == Rep::Lazy => Passed::Evaluated,
            None => Passed::AsItIs,
        }
    };
    parameters.iter().enumerate().map(passed).collect()
}

/// Something to stand for a value that nothing reads.
fn unused(rep: Rep) -> Atom {
    match rep {
        Rep::Int => Atom::Int(0),
        Rep::Float => Atom::Float(0),
        Rep::Double => Atom::Double(0),
        _ => Atom::Con(Con::unit()),
    }
}

/// What all the paths of a function return at one position.
#[derive(Clone, Copy, PartialEq)]
enum Result {
    Nothing,
    Built(Con),
    Value,
    /// A lazy value, or the result of a call that would stop being a tail call if it were looked at.
    Anything,
}

impl Result {
    fn either(self, other: Result, refined: bool) -> Result {
        match (self, other) {
            (Result::Nothing, result) | (result, Result::Nothing) => result,
            (Result::Anything, _) | (_, Result::Anything) => Result::Anything,
            (Result::Built(a), Result::Built(b)) if a == b => self,
            // Another path's number is unboxed, and at worst boxed again.
            (Result::Built(con), Result::Value) | (Result::Value, Result::Built(con))
                if con.is_box() && !refined =>
            {
                Result::Built(con)
            }
            (Result::Value, Result::Value) => Result::Value,
            _ => Result::Anything,
        }
    }
}

/// The results of functions that may call each other.
fn results(group: &[(Atom, &Lambda, &Survey)]) -> Vec<Vec<Returned>> {
    let refined = group.iter().any(|(.., survey)| survey.refines_types);
    let mut found: Table<Atom, (usize, Vec<Result>)> = group
        .iter()
        .map(|(name, lambda, _)| {
            (*name, (lambda.parameters.len(), vec![Result::Nothing; lambda.results.len()]))
        })
        .collect();
    let mut stable = false;
    while !std::mem::replace(&mut stable, true) {
        for (name, lambda, survey) in group {
            let mut all = found[name].1.clone();
            let of = |&atom: &Atom| match survey.constructor(atom) {
                Some(con) if con.is_product() => Result::Built(con),
                _ if survey.is_value(atom) => Result::Value,
                _ => Result::Anything,
            };
            lambda.body.exits(&mut |exit| {
                let path = match &exit.tail {
                    Tail::Return(atoms) => atoms.iter().map(of).collect(),
                    Tail::Eval(_) => vec![Result::Value],
                    Tail::Call(function, arguments) => match found.get(function) {
                        Some((arity, results)) if *arity == arguments.len() => results.clone(),
                        _ => vec![Result::Anything; all.len()],
                    },
                    _ => return,
                };
                all.iter_mut().zip(path).for_each(|(result, other)| *result = result.either(other, refined));
            });
            stable &=
                found.insert(*name, (lambda.parameters.len(), all.clone())).is_some_and(|old| old.1 == all);
        }
    }
    // Functions that tail-call each other must agree, or those calls would take stack.
    let agreed = |name: &Atom, lambda: &Lambda| {
        let mut agrees = true;
        lambda.body.exits(&mut |exit| {
            if let Tail::Call(function, _) = &exit.tail {
                agrees &= found.get(function).is_none_or(|other| {
                    other.1 == found[name].1 || !found[name].1.iter().any(|it| matches!(it, Result::Built(_)))
                });
            }
        });
        agrees
    };
    let consistent = group.iter().all(|(name, lambda, _)| agreed(name, lambda));
    let plan = |(name, lambda, survey): &(Atom, &Lambda, &Survey)| {
        let mut room = MOST_RESULTS.saturating_sub(lambda.results.len()).min(most_added(survey));
        let returned = |(result, &rep): (&Result, &Rep)| match *result {
            Result::Built(con) if consistent && con.fields.len() <= room + 1 => {
                room -= con.fields.len() - 1;
                Returned::Unpacked(con)
            }
            _ => Returned::As(rep),
        };
        found[name].1.iter().zip(&lambda.results).map(returned).collect()
    };
    group.iter().map(plan).collect()
}

/// The parameters whose every argument is a value, or is cheap to make one, and the strict ones.
fn evaluated(survey: &Survey, closed: &[(&[Var], &[Vec<Atom>])], strict: &Set<Var>) -> Set<Var> {
    fn ready(atom: Atom, survey: &Survey, evaluated: &Set<Var>, depth: usize) -> bool {
        let cheap = |needs: &Vec<Var>| {
            depth < 3 && needs.iter().all(|&need| ready(Atom::Var(need), survey, evaluated, depth + 1))
        };
        survey.is_value(atom)
            || atom
                .var()
                .is_some_and(|var| evaluated.contains(&var) || survey.cheap.get(&var).is_some_and(cheap))
    }
    let hoped = closed
        .iter()
        .flat_map(|(parameters, _)| parameters.iter().copied().filter(|var| var.rep == Rep::Lazy));
    let mut evaluated: Set<Var> = hoped.collect();
    let planned: Set<Var> = evaluated.iter().copied().filter(|var| strict.contains(var)).collect();
    let mut stable = false;
    while !std::mem::replace(&mut stable, true) {
        for (parameters, calls) in closed {
            for (at, var) in parameters.iter().enumerate().filter(|(_, var)| !planned.contains(*var)) {
                if evaluated.contains(var) && !calls.iter().all(|call| ready(call[at], survey, &evaluated, 0))
                {
                    evaluated.swap_remove(var);
                    stable = false;
                }
            }
        }
    }
    evaluated.extend(strict);
    evaluated
}

pub(super) fn locals(survey: &Survey, rhs: &Rhs, strict: &Set<Var>) -> Map<Var, Plan> {
    let called = |var: &Var| survey.calls.get(&Atom::Var(*var)).map(Vec::as_slice);
    // Each function or join point, its parameters, the plan for its results, and what they were.
    let mut functions = Vec::new();
    let mut steps = Vec::new();
    rhs.blocks(&mut |body| body.walk(&mut |block| steps.extend(&block.steps)));
    for step in steps {
        let members = match step {
            Step::Let(var, rhs) => vec![(var, rhs)],
            Step::Rec(group) => group.iter().map(|(var, rhs)| (var, rhs)).collect(),
            Step::Join(join) => {
                functions.push((join.label, &join.parameters[..], Vec::new(), &[][..]));
                continue;
            }
            _ => continue,
        };
        let group: Vec<(Atom, &Lambda, &Survey)> = (members.into_iter())
            .filter_map(|(var, rhs)| {
                if let (Rhs::Lambda(it), Some(_)) = (rhs, called(var)) {
                    Some((Atom::Var(*var), it, survey))
                } else {
                    None
                }
            })
            .collect();
        for (&(name, lambda, _), results) in group.iter().zip(results(&group)) {
            functions
                .extend(name.var().map(|var| (var, &lambda.parameters[..], results, &lambda.results[..])));
        }
    }
    let callers = |var: &Var| called(var).filter(|_| !survey.used.contains(var));
    let closed: Vec<_> =
        functions.iter().filter_map(|(var, parameters, ..)| Some((*parameters, callers(var)?))).collect();
    let evaluated = evaluated(survey, &closed, strict);
    let plan = |(var, vars, results, old): (Var, &[Var], _, &[Rep])| {
        let parameters = parameters(survey, vars, callers(&var), &evaluated);
        Some((var, Plan::new(parameters, results, old, survey.refines_types)?))
    };
    functions.into_iter().filter_map(plan).collect()
}

/// Only those definitions are planned for which `strict` has an entry.
pub(super) fn globals(
    group: &[Definition],
    surveys: &[Survey],
    strict: &[Option<Set<Var>>],
) -> Vec<Option<Plan>> {
    let chosen = |at: usize| match (&group[at].rhs, &strict[at]) {
        (Rhs::Lambda(lambda), Some(strict)) => {
            Some((at, strict, (Atom::Global(group[at].name), lambda, &surveys[at])))
        }
        _ => None,
    };
    let chosen: Vec<_> = (0..group.len()).filter_map(chosen).collect();
    let mut plans = vec![None; group.len()];
    let refined = surveys.iter().any(|survey| survey.refines_types);
    for (&(at, strict, (_, lambda, survey)), results) in
        chosen.iter().zip(results(&chosen.iter().map(|it| it.2).collect::<Vec<_>>()))
    {
        let parameters = parameters(survey, &lambda.parameters, None, strict);
        plans[at] = Plan::new(parameters, results, &lambda.results, refined);
    }
    plans
}
