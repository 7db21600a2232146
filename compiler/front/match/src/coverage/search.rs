//! Splits the possible values until each part is matched by a row, or by none.

use super::EXAMPLES;
use super::example::Example;
use super::lower::{Head, Matrix, Place, Test};
use gic_base::{Map, Name, Set, Table, known};
use gic_core::{Constructor, DataKind, DataType, DataTypes, Equations, Type, TypeVar};

/// The search looks at no more tests than this, plus a fixed multiple of those in the match.
const WORK: usize = 2_000_000;
const WORK_PER_TEST: usize = 200;
const DEPTH: usize = 400;

pub struct Search<'a> {
    types: &'a dyn DataTypes,
    matrix: &'a Matrix,
    values: usize,
    /// What each place that has been split may be here. Where there are several heads, no row that
    /// remains tells them apart.
    known: Table<Place, Vec<Head>>,
    work: usize,
    /// Numbers the existentials of constructors that no row mentions.
    next_existential: u32,
    pub reached: Vec<bool>,
    pub missing: Set<String>,
    pub abandoned: bool,
}

impl<'a> Search<'a> {
    pub fn new(types: &'a dyn DataTypes, matrix: &'a Matrix, values: usize) -> Search<'a> {
        Search {
            types,
            matrix,
            values,
            known: Table::default(),
            work: WORK + WORK_PER_TEST * matrix.rows.iter().map(|row| row.tests.len()).sum::<usize>(),
            next_existential: 0,
            reached: vec![false; matrix.rows.len()],
            missing: Set::default(),
            abandoned: false,
        }
    }

    /// `rows` are those that agree with all that is known.
    pub fn explore(&mut self, rows: &[usize], equations: &Equations) {
        for (position, &index) in rows.iter().enumerate() {
            let row = &self.matrix.rows[index];
            if !self.spend(row.tests.len() + 1) {
                return;
            }
            if let Some(test) = row.tests.iter().find(|test| !self.known.contains_key(&test.place)) {
                return self.split(test, &rows[position..], equations);
            }
            self.reached[index] = true;
            if !row.partial {
                return;
            }
        }
        self.report();
    }

    /// A `case` with no alternatives evaluates its scrutinee.
    pub fn empty_case(&mut self, ty: &Type, equations: &Equations) {
        match self.inhabitants(ty, equations) {
            Some(heads) => self.within(0, heads, &[], equations),
            None => self.report(),
        }
    }

    fn split(&mut self, first: &Test, rows: &[usize], equations: &Equations) {
        let mut by_head: Map<Head, Vec<(usize, &Test)>> = Map::default();
        let mut indifferent = Vec::new();
        for &index in rows {
            let tests = &self.matrix.rows[index].tests;
            if !self.spend(tests.len() + 1) {
                return;
            }
            let mut here = tests.iter().filter(|test| test.place == first.place);
            match here.next() {
                Some(test) if here.all(|other| other.head == test.head) => {
                    by_head.entry(test.head).or_default().push((index, test));
                }
                Some(_) => {}
                None => indifferent.push(index),
            }
        }

        // What no row mentions comes first, because it gives the shortest examples.
        let unmentioned = |head: &Head| !by_head.contains_key(head);
        let others = match first.head {
            Head::Int(_) => (0..).map(Head::Int).find(unmentioned).into_iter().collect(),
            Head::Char(_) => (u32::from('a')..).map(Head::Char).find(unmentioned).into_iter().collect(),
            Head::Constructor(name, _) => {
                let Some(data) = self.types.data_type(name) else { return };
                let mut plain = Vec::new();
                self.spend(data.constructors.len() / 16);
                for (index, constructor) in data.constructors.iter().enumerate() {
                    let head = Head::Constructor(name, index);
                    if unmentioned(&head)
                        && let Some(refined) = self.refine(data, constructor, &first.arguments, equations)
                    {
                        if constructor.equations.is_empty() {
                            plain.push(head);
                        } else {
                            self.within(first.place, vec![head], &indifferent, &refined);
                        }
                    }
                    if plain.len() > EXAMPLES
                        && data.constructors[index..].iter().all(|later| later.equations.is_empty())
                    {
                        break;
                    }
                }
                plain
            }
        };
        self.within(first.place, others, &indifferent, equations);

        for (&head, matching) in &by_head {
            if !self.spend(indifferent.len()) {
                return;
            }
            if let Some(refined) = self.refine_by_rows(head, matching, equations) {
                let mut rows: Vec<usize> = matching.iter().map(|(index, _)| *index).collect();
                rows.extend(&indifferent);
                rows.sort();
                self.within(first.place, vec![head], &rows, &refined);
            }
        }
    }

    /// Explores the values that have one of these heads at a place.
    fn within(&mut self, place: Place, heads: Vec<Head>, rows: &[usize], equations: &Equations) {
        if self.known.len() >= DEPTH {
            self.abandoned = true;
        } else if !heads.is_empty() {
            self.known.insert(place, heads);
            self.explore(rows, equations);
            self.known.remove(&place);
        }
    }

    /// What holds once these rows have matched their head, unless that is contradictory.
    fn refine_by_rows(
        &self,
        head: Head,
        rows: &[(usize, &Test)],
        equations: &Equations,
    ) -> Option<Equations> {
        let mut refined = equations.clone();
        let Head::Constructor(name, index) = head else { return Some(refined) };
        let (data, first) = (self.types.data_type(name)?, rows[0].1);
        for (_, other) in rows {
            for (&own, &shared) in other.existentials.iter().zip(&first.existentials) {
                refined.assume(&Type::Var(own), &Type::Var(shared));
            }
        }
        let constructor = &data.constructors[index];
        let instantiation = data.instantiation(constructor, &first.arguments, &first.existentials);
        refined.assume_guard(constructor, &instantiation).then_some(refined)
    }

    /// What holds under a constructor that no row mentions, unless no value can have it.
    fn refine(
        &mut self,
        data: &DataType,
        constructor: &Constructor,
        arguments: &[Type],
        equations: &Equations,
    ) -> Option<Equations> {
        let existentials: Vec<TypeVar> =
            constructor.existentials.iter().map(|_| self.existential()).collect();
        let instantiation = data.instantiation(constructor, arguments, &existentials);
        let mut refined = equations.clone();
        let possible = refined.assume_guard(constructor, &instantiation)
            && constructor.fields.iter().filter(|field| field.strict).all(|field| {
                let ty = refined.normalize(&field.ty.substitute(&instantiation));
                self.algebraic(&ty).is_none_or(|(_, data, _)| !data.constructors.is_empty())
            });
        possible.then_some(refined)
    }

    /// The constructors that a value of this type can have, if it has constructors at all.
    fn inhabitants(&mut self, ty: &Type, equations: &Equations) -> Option<Vec<Head>> {
        let (name, data, arguments) = self.algebraic(&equations.normalize(ty))?;
        let possible =
            |&index: &usize| self.refine(data, &data.constructors[index], &arguments, equations).is_some();
        Some(
            (0..data.constructors.len())
                .filter(possible)
                .map(|index| Head::Constructor(name, index))
                .collect(),
        )
    }

    /// The data type under any newtypes, with its arguments. The primitive types are declared without
    /// constructors, and do not count.
    fn algebraic(&self, ty: &Type) -> Option<(Name, &'a DataType, Vec<Type>)> {
        let mut ty = ty.clone();
        for _ in 0..DEPTH {
            let (name, arguments) = ty.split_constructor()?;
            let (data, arguments) =
                (self.types.data_type(name)?, arguments.into_iter().cloned().collect::<Vec<_>>());
            if data.kind != DataKind::Newtype {
                let primitive = data.constructors.is_empty() && name.module == known::int().module;
                return (!primitive && name != known::integer()).then_some((name, data, arguments));
            }
            let constructor = data.constructors.first()?;
            ty = constructor.fields.first()?.ty.substitute(&data.instantiation(constructor, &arguments, &[]));
        }
        None
    }

    fn existential(&mut self) -> TypeVar {
        self.next_existential += 1;
        TypeVar { name: "$hidden".into(), id: self.next_existential }
    }

    fn report(&mut self) {
        let choices = self.known.values().map(Vec::len).max().unwrap_or(1);
        for choice in 0..choices.min(EXAMPLES + 1) {
            if self.missing.len() <= EXAMPLES {
                let example = Example { types: self.types, matrix: self.matrix, known: &self.known, choice };
                self.missing.insert(example.values(self.values));
            }
        }
    }

    fn spend(&mut self, amount: usize) -> bool {
        self.abandoned |= self.work < amount;
        self.work = self.work.saturating_sub(amount);
        !self.abandoned
    }
}
