//! Encodes the code that restores a function's locals from one of its frames, in few bytes.
//!
//! A local is often in the same slot of several frames. It is then loaded once, before the choice
//! among them. A slot that several frames put in different locals is also loaded once, and carried
//! through the choice on the operand stack. For another frame either loads a wrong word, which is
//! replaced or never read. The word may lie past the frame's end, which is harmless in Wasm's one memory.

use crate::function::{Encoder, value_type};
use gic_base::{Map, Set};
use gic_machine::{Access, Binary, Context, Expr, Instruction, Label, Local, Variable};
use wasm_encoder::{BlockType, ValType};

pub(crate) const MOST_CARRIED: usize = 6;

/// The usual bytes of a load, of a `local.set`, and of a case's block and jump.
const LOAD_BYTES: usize = 5;
const SET_BYTES: usize = 2;
const CASE_BYTES: usize = 5;

/// What is done for one frame, or for all those in one loop.
#[derive(Clone, Default)]
struct Case {
    /// Whether it takes the real context.
    resumed: bool,
    loads: Vec<(Local, Expr)>,
    target: Option<Label>,
}

#[derive(Clone, Default)]
struct Plan {
    /// What is done before the choice. It is all there is for one frame.
    common: Case,
    /// The first tag, and the label of the case for each tag.
    choice: Option<(Expr, Vec<Label>)>,
    cases: Map<Label, Case>,
    /// From the top of the stack downwards.
    carried: Vec<Expr>,
}

impl Case {
    fn is_jump(&self) -> bool {
        !self.resumed && self.loads.is_empty()
    }

    /// How many of the carried values it takes off the stack.
    fn reach(&self, carried: &[Expr]) -> usize {
        carried
            .iter()
            .rposition(|value| self.loads.iter().any(|load| load.1 == *value))
            .map_or(0, |at| at + 1)
    }
}

impl Plan {
    /// Takes the body of an `Instruction::Resuming`, which first puts the frame in a local.
    fn read(body: &[Instruction]) -> Plan {
        let mut plan = Plan::default();
        for instruction in &body[1..] {
            let case = plan.cases.last_mut().map_or(&mut plan.common, |(_, case)| case);
            match instruction {
                Instruction::Context(Context::Resumed) => case.resumed = true,
                Instruction::Set(local, Expr::Load(access, address, offset)) => {
                    let variable =
                        if let Expr::Variable(variable) = **address { variable } else { Variable::Frame };
                    case.loads
                        .push((*local, Expr::Load(*access, Box::new(Expr::Variable(variable)), *offset)));
                }
                Instruction::Goto(target) => case.target = Some(*target),
                Instruction::Label(label) => _ = plan.cases.insert(*label, Case::default()),
                Instruction::Switch(Expr::Binary(Binary::Subtract, tags), labels) => {
                    plan.choice = Some((tags.1.clone(), labels.clone()));
                }
                other => unreachable!("{other:?} does not restore a frame"),
            }
        }
        for &label in plan.choice.iter().flat_map(|choice| &choice.1) {
            plan.cases.entry(label).or_insert(Case { target: Some(label), ..Case::default() });
        }
        plan
    }

    /// The keys of the cases' loads that occur more than once, the commonest first.
    fn repeated<Key: std::hash::Hash + Eq>(&self, key: impl Fn(&(Local, Expr)) -> Key) -> Vec<Key> {
        let mut counts: Map<Key, usize> = Map::default();
        self.cases
            .values()
            .flat_map(|case| &case.loads)
            .for_each(|load| *counts.entry(key(load)).or_default() += 1);
        counts.sort_by(|_, one, _, other| other.cmp(one));
        counts.into_iter().filter(|(_, count)| *count > 1).map(|(key, _)| key).collect()
    }

    fn sharing(mut self) -> Plan {
        let mut shared = Set::default();
        let loads: Set<(Local, Expr)> =
            self.repeated(Clone::clone).into_iter().filter(|load| shared.insert(load.0)).collect();
        self.cases.values_mut().for_each(|case| case.loads.retain(|load| !loads.contains(load)));
        self.common.loads.extend(loads);
        self
    }

    fn carrying(mut self) -> Plan {
        let is_word = |value: &Expr| matches!(value, Expr::Load(Access::Whole(ty), ..) if value_type(*ty) == ValType::I32);
        self.carried =
            self.repeated(|load| load.1.clone()).into_iter().filter(is_word).take(MOST_CARRIED).collect();
        self
    }

    /// A case that only jumps needs no code, unless it must drop what is carried.
    fn has_code(&self, case: &Case) -> bool {
        !case.is_jump() || !self.carried.is_empty()
    }

    fn bytes(&self) -> usize {
        let of_case = |case: &Case| {
            let taken = case.loads.iter().filter(|load| self.carried.contains(&load.1)).count();
            let dropped = case.reach(&self.carried) - taken;
            CASE_BYTES + SET_BYTES * case.loads.len() + LOAD_BYTES * (case.loads.len() - taken) + dropped
        };
        let cases: usize = self.cases.values().filter(|case| self.has_code(case)).map(of_case).sum();
        (LOAD_BYTES + SET_BYTES) * self.common.loads.len() + LOAD_BYTES * self.carried.len() + cases
    }
}

impl Encoder<'_, '_> {
    /// Takes the body of an `Instruction::Resuming`.
    pub(crate) fn restore(&mut self, body: &[Instruction]) {
        let plan = Plan::read(body);
        let Some((first_tag, labels)) = plan.choice.clone() else { return self.case(&plan.common, &[]) };
        let shared = plan.clone().sharing();
        let plans = [shared.clone(), shared.carrying(), plan.carrying()];
        let plan = plans.into_iter().min_by_key(Plan::bytes).expect("there are three");

        let ty = self.block_type(plan.carried.len());
        let with_code: Map<&Label, &Case> =
            plan.cases.iter().filter(|(_, case)| plan.has_code(case)).collect();
        with_code.iter().for_each(|_| self.open_block(ty));
        let distance = |label: &Label| match with_code.get_index_of(label) {
            Some(position) => position as u32,
            None => self.distance(plan.cases[label].target.expect("a case ends with a jump")),
        };
        let mut distances: Vec<u32> = labels.iter().map(distance).collect();
        let default = distances.pop().expect("a choice has a label");
        while distances.pop_if(|last| *last == default).is_some() {}
        plan.carried.iter().rev().for_each(|value| self.expr(value));
        // The tag is in the context, which the common part replaces.
        self.resumed_tag_from(&first_tag);
        self.case(&plan.common, &[]);
        self.emit().br_table(distances, default);
        for case in with_code.into_values() {
            self.close();
            self.case(case, &plan.carried);
        }
    }

    fn block_type(&mut self, words: usize) -> BlockType {
        match words {
            0 => BlockType::Empty,
            1 => BlockType::Result(ValType::I32),
            _ => BlockType::FunctionType(
                self.symbols.types.insert_full((Vec::new(), vec![ValType::I32; words])).0 as u32,
            ),
        }
    }

    fn case(&mut self, case: &Case, carried: &[Expr]) {
        for value in &carried[..case.reach(carried)] {
            match case.loads.iter().find(|load| load.1 == *value) {
                Some(&(local, _)) => self.set(self.index(local)),
                None => _ = self.emit().drop(),
            }
        }
        for (local, value) in case.loads.iter().filter(|load| !carried.contains(&load.1)) {
            self.expr(value);
            self.set(self.index(*local));
        }
        if case.resumed {
            self.instruction(&Instruction::Context(Context::Resumed));
        }
        case.target.into_iter().for_each(|target| self.instruction(&Instruction::Goto(target)));
    }
}
