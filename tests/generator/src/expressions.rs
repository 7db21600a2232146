//! Makes an expression of a given type: picks a variable or a rule that fits, and fills its holes.

use crate::program::{Code, Piece};
use crate::rules::{self, Kind, Rule};
use crate::types::{Bindings, FLOATING, INTEGRAL, MONADS, Type, WITNESSED};
use fastrand::Rng;

/// How deeply loops may nest, counting those of the functions that are called.
const DEEPEST_LOOPS: u32 = 3;

/// What an expression may use.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    /// Expressions and their types, the innermost last.
    pub variables: Vec<(String, Type)>,
    /// The type variables of the definition.
    pub rigid: Vec<&'static str>,
    pub loops: u32,
}

pub(crate) struct Generator {
    pub random: Rng,
    pub rules: Vec<Rule>,
    /// The data types that are declared so far.
    pub data: Vec<Type>,
    /// The deepest nest of loops since this was reset.
    pub deepest: u32,
    numbers: u32,
}

impl Generator {
    /// Each program favours rules of its own, so that rare ones meet each other.
    pub fn new(seed: u64) -> Generator {
        let mut random = Rng::with_seed(seed);
        let mut rules = rules::built_in();
        let partial = random.u32(0..3);
        for rule in &mut rules {
            rule.weight *= match rule.kind {
                Kind::Leaf => 2,
                Kind::Partial => partial,
                Kind::Plain => [0, 1, 1, 2, 2, 2, 3, 8][random.usize(..8)],
            };
        }
        Generator { random, rules, data: Vec::new(), deepest: 0, numbers: 0 }
    }

    pub fn number(&mut self) -> u32 {
        self.numbers += 1;
        self.numbers
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())].clone()
    }

    /// Prefers the last ones.
    fn pick_recent<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len()).max(self.random.usize(..items.len()))].clone()
    }

    /// A type in the range of a letter.
    pub fn some_type(&mut self, letter: char, scope: &Scope) -> Type {
        match letter {
            'm' if scope.rigid.contains(&"tm") && self.chance(70) => Type::parse("tm"),
            'm' => Type::parse(if self.chance(30) { "IO" } else { self.pick(&MONADS) }),
            'g' => Type::parse(self.pick(&WITNESSED)),
            _ => loop {
                let candidate = self.any_type(2, scope);
                if candidate.is_in(letter) {
                    return candidate;
                }
            },
        }
    }

    fn any_type(&mut self, depth: u32, scope: &Scope) -> Type {
        let rigid: Vec<&str> = scope.rigid.iter().copied().filter(|&name| name != "tm").collect();
        let (name, arity) = match self.random.u32(..if depth == 0 { 60 } else { 100 }) {
            0..10 if !rigid.is_empty() => (self.pick(&rigid), 0),
            10..20 if !self.data.is_empty() => {
                return self.data[self.random.usize(..self.data.len())].clone();
            }
            0..38 => ("Int", 0),
            38..46 => (self.pick(&INTEGRAL), 0),
            46..52 => (self.pick(&[FLOATING[0], FLOATING[0], FLOATING[1]]), 0),
            52..60 => (self.pick(&["Bool", "Bool", "Bool", "Bool", "Char", "Char", "()", "Some"]), 0),
            60..70 => ("[]", 1),
            70..78 => ("(,)", 2),
            78..86 => ("->", 2),
            86..91 => ("Maybe", 1),
            91..93 => ("Either", 2),
            93..96 => (self.pick(&["Tree", "Tree", "Term"]), 1),
            _ => return self.some_type('m', scope).apply(self.any_type(depth - 1, scope)),
        };
        Type::of(name, (0..arity).map(|_| self.any_type(depth - 1, scope)))
    }

    /// Binds what is still free in a pattern, often so that a variable in scope has that type.
    fn settle(&mut self, pattern: &Type, bindings: &mut Bindings, scope: &Scope) -> Type {
        let fitting = scope.variables.iter().filter_map(|(_, ty)| {
            let mut extended = bindings.clone();
            pattern.matches(ty, &mut extended).then_some(extended)
        });
        let fitting: Vec<Bindings> = fitting.collect();
        if !fitting.is_empty() && self.chance(55) {
            *bindings = self.pick_recent(&fitting);
        }
        pattern.replace(&mut |leaf| {
            let Type::Variable(letter) = *leaf else { return None };
            Some(bindings.entry(letter).or_insert_with(|| self.some_type(letter, scope)).clone())
        })
    }

    /// `size` is about how many rules it may use.
    fn expression(&mut self, ty: &Type, scope: &Scope, size: u32) -> Code {
        if let Some(code) = self.variable(ty, scope, size) {
            return code;
        }
        let mut fitting: Vec<(usize, Bindings)> = Vec::new();
        for (at, rule) in self.rules.iter().enumerate() {
            let mut bindings = Bindings::new();
            let allowed =
                if size == 0 { rule.kind == Kind::Leaf } else { scope.loops + rule.loops <= DEEPEST_LOOPS };
            if allowed && rule.result.matches(ty, &mut bindings) {
                fitting.push((at, bindings));
            }
        }
        // Rules for every type are many, and would crowd out those for this one.
        let weight = |rule: &Rule| match (&rule.result, rule.kind) {
            (_, Kind::Leaf) if !rule.template.contains('«') => rule.weight,
            (Type::Variable('a' | 'b' | 'c'), _) => rule.weight * 2,
            _ => rule.weight * 3,
        };
        let mut left = self.random.u32(..fitting.iter().map(|it| weight(&self.rules[it.0])).sum::<u32>());
        let chosen = fitting
            .into_iter()
            .find(|it| left.checked_sub(weight(&self.rules[it.0])).inspect(|rest| left = *rest).is_none());
        let (at, bindings) = chosen.expect("the weights add up");
        let rule = self.rules[at].clone();
        let scope = Scope { loops: scope.loops + rule.loops, ..scope.clone() };
        self.deepest = self.deepest.max(scope.loops);
        self.fill(&rule.template, bindings, &scope, size.saturating_sub(1))
    }

    /// A variable, perhaps applied to arguments or converted.
    fn variable(&mut self, ty: &Type, scope: &Scope, size: u32) -> Option<Code> {
        let (mut plain, mut calls) = (Vec::new(), Vec::new());
        for (name, own) in &scope.variables {
            plain.extend((own == ty).then_some(name));
            let (mut template, mut rest) = (name.clone(), own);
            while let Some((parameter, result)) = rest.as_function() {
                (template, rest) = (format!("{template} «{parameter}»"), result);
                calls.extend((rest == ty).then(|| template.clone()));
            }
        }
        if !calls.is_empty() && self.chance(if size == 0 { 20 } else { 35 }) {
            let template = self.pick_recent(&calls);
            // An argument could be the same call again, without end.
            let mut scope = scope.clone();
            scope.variables.retain(|it| size > 0 || it.1.as_function().is_none());
            return Some(self.fill(&template, Bindings::new(), &scope, size.saturating_sub(1)));
        }
        if !plain.is_empty() && self.chance([80, 35, 20, 8][size.min(3) as usize]) {
            return Some(Code::text(self.pick_recent(&plain)));
        }
        let values: Vec<_> = scope.variables.iter().filter(|it| it.1.is_in('v')).collect();
        if size == 0 && !values.is_empty() && ty.is_in('v') && ty.as_function().is_none() && self.chance(45) {
            let (name, own) = self.pick_recent(&values);
            return Some(Code::text(format!("conjure (digest ({name} :: {own}))")));
        }
        None
    }

    pub fn fill(&mut self, template: &str, bindings: Bindings, scope: &Scope, size: u32) -> Code {
        let number = self.number();
        self.fill_as(number, template, bindings, scope, size)
    }

    /// Fills a template whose new names are to end in `number`.
    pub fn fill_as(
        &mut self,
        number: u32,
        template: &str,
        mut bindings: Bindings,
        scope: &Scope,
        size: u32,
    ) -> Code {
        let mut chosen = String::new();
        for (inside, part) in bracketed(template, ['⟨', '⟩']) {
            chosen += if inside { self.pick(&part.split('¦').collect::<Vec<_>>()) } else { part };
        }
        let named = with_names(&chosen, number);
        let mut sizes = vec![0; named.matches('«').count()];
        let shares: Vec<usize> = (0..sizes.len()).flat_map(|at| vec![at; self.random.usize(1..5)]).collect();
        (0..size).filter(|_| !shares.is_empty()).for_each(|_| sizes[self.pick(&shares)] += 1);

        let mut pieces = Vec::new();
        for (inside, part) in bracketed(&named, ['«', '»']) {
            if inside {
                let (variables, pattern) = part.split_once('⊢').unwrap_or(("", part));
                let mut inner = scope.clone();
                for (name, pattern) in variables.split(';').filter_map(|it| it.split_once(" : ")) {
                    let ty = self.settle(&Type::parse(pattern), &mut bindings, scope);
                    inner.variables.push((name.trim().into(), ty));
                }
                let ty = self.settle(&Type::parse(pattern), &mut bindings, &inner);
                let code = self.expression(&ty, &inner, sizes.pop().expect("each hole has a size"));
                pieces.push(Piece::Hole(ty, code));
                continue;
            }
            for (inside, part) in bracketed(part, ['‹', '›']) {
                let ty = inside.then(|| self.settle(&Type::parse(part), &mut bindings, scope));
                pieces.push(Piece::Text(ty.map_or_else(|| part.into(), |ty| ty.to_string())));
            }
        }
        Code { number: Some(number), pieces }
    }
}

/// The parts of a text, and whether each is between the brackets.
fn bracketed(text: &str, brackets: [char; 2]) -> impl Iterator<Item = (bool, &str)> {
    [false, true].into_iter().cycle().zip(text.split(brackets))
}

/// Turns each `$x` into `x_NUMBER`.
fn with_names(template: &str, number: u32) -> String {
    let mut parts = template.split('$');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        match part.split_at(part.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(part.len())) {
            ("", rest) => format!("{text}${rest}"),
            (name, rest) => format!("{text}{name}_{number}{rest}"),
        }
    })
}
