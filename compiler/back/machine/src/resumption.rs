//! Writes the code that saves a function's frames, and that resumes them.
//!
//! At each marked place the function saves its live locals as a frame, whose tag names the place. To
//! resume, it is called again with a context that makes its first check fail. The failed check
//! finds the place by the tag, restores the locals and jumps there. The way into a loop is through
//! the check at its start, so that loops keep a single entry. The hot path has no test of its own
//! for any of this, and no instruction is duplicated.

use crate::builder::Builder;
use crate::interface::Reference;
use crate::liveness::{self, Bits};
use crate::slots::{self, Slots};
use crate::support::Support;
use crate::{Context, Expr, Function, Instruction, Label, Limit, Local, Resumption, Type};
use gic_base::Set;
use gic_core::primitive::Primitive;

/// A frame of more values than this is saved in line, not by a shared function.
const MOST_ARGUMENTS: usize = 20;

fn is_marked(instruction: &Instruction) -> bool {
    match instruction {
        Instruction::Check(Limit::None, _) => false,
        Instruction::Check(_, inner) | Instruction::Unwound(inner) | Instruction::Force(_, inner) => {
            inner.is_empty()
        }
        _ => false,
    }
}

/// Gives, for each frame, the positions of the references that the code after it can reach.
pub(crate) fn add(function: &mut Function, references: &Set<Reference>) -> Vec<Vec<u32>> {
    let (mut count, mut live) = (0, Vec::new());
    function.walk(&mut |instruction| count += usize::from(is_marked(instruction)));
    liveness::backwards(function, references, &mut |instruction, after| {
        if is_marked(instruction) {
            live.truncate(live.len() % count);
            live.push(after.clone());
        }
    });
    let mut body = std::mem::take(&mut function.body);
    let (locals, code) = (function.locals.len(), Builder::of(function.clone()));
    let mut pass = Pass { code, locals, live, reach: Vec::new() };
    pass.region(&mut body);
    *function = Function { body, ..pass.code.function };
    pass.reach
}

/// A place to resume.
struct Point {
    label: Label,
    saved: Vec<Local>,
    references: Vec<u32>,
}

/// The body of a function or of a loop, without the loops inside it.
#[derive(Default)]
struct Region {
    points: Vec<Point>,
    /// For each loop that has a check, the label before it, and what is live at the marks in it.
    loops: Vec<(Label, Vec<Bits>)>,
}

struct Pass {
    code: Builder,
    /// How many the function had when it was analysed.
    locals: usize,
    /// What is live at each mark that is still to come, the last one first.
    live: Vec<Bits>,
    reach: Vec<Vec<u32>>,
}

fn has_check(body: &[Instruction]) -> bool {
    matches!(body.first(), Some(Instruction::Check(..)))
}

impl Pass {
    /// The body starts with a check. Its own frames get their numbers before those of its loops.
    fn region(&mut self, body: &mut Vec<Instruction>) {
        let (first, mut region) = (self.reach.len() as u32, Region::default());
        self.place_labels(body, &mut region);
        let saved: Vec<&[Local]> = region.points.iter().map(|point| &point.saved[..]).collect();
        let frames = slots::arrange(&saved, &self.code.function.locals);
        let offsets = frames.iter().map(Slots::offsets).collect();
        let targets = region.points.iter().map(|point| point.label).collect();
        let mut resumption = Resumption { first, frames: offsets, loops: Vec::new(), targets };
        self.reach.extend(region.points.into_iter().map(|point| point.references));
        self.fill(body, &mut (first..).zip(frames), &mut region.loops.into_iter(), &mut resumption);
        let falls_into_loop = matches!(body[0], Instruction::Check(Limit::None, _))
            && matches!((body[1..].iter().find(|it| !it.only_moves()), &resumption.targets[..]),
                (Some(Instruction::Label(next)), [only]) if next == only);
        let has_choice = !resumption.targets.is_empty() && !falls_into_loop;
        let resuming = has_choice.then(|| Instruction::Resuming(Box::new(resumption)));
        match &mut body[0] {
            Instruction::Check(Limit::None, _) => _ = body.splice(..1, resuming),
            Instruction::Check(_, failure) => _ = failure.splice(..0, resuming),
            _ => unreachable!("a region starts with a check"),
        }
    }

    /// Puts a label after each mark, and before each loop.
    fn place_labels(&mut self, body: &mut Vec<Instruction>, region: &mut Region) {
        for mut instruction in std::mem::take(body) {
            let after = match (&mut instruction, body.last()) {
                (Instruction::Loop(_, inner), _) if has_check(inner) => {
                    let (label, mut marks) = (self.code.label(), 0);
                    crate::walk(inner, &mut |instruction| marks += usize::from(is_marked(instruction)));
                    region.loops.push((label, self.live.split_off(self.live.len() - marks)));
                    body.push(Instruction::Label(label));
                    None
                }
                (marked, _) if !is_marked(marked) => None,
                (Instruction::Force(force, _), _) => Some(self.landing(vec![force.local], region)),
                (Instruction::Unwound(_), Some(Instruction::Call(results, ..))) => {
                    Some(self.landing(results.clone(), region))
                }
                _ => Some(Instruction::Label(self.point(&[], region))),
            };
            body.push(instruction);
            body.extend(after);
        }
    }

    fn landing(&mut self, results: Vec<Local>, region: &mut Region) -> Instruction {
        Instruction::Landing(self.point(&results, region), results)
    }

    fn point(&mut self, results: &[Local], region: &mut Region) -> Label {
        let (label, live) = (self.code.label(), self.live.pop().expect("each mark was analysed"));
        let locals = live.iter().take_while(|&bit| bit < self.locals).map(|bit| Local(bit as u32));
        region.points.push(Point {
            label,
            saved: locals.filter(|local| !results.contains(local)).collect(),
            references: live.iter().filter_map(|bit| Some(bit.checked_sub(self.locals)? as u32)).collect(),
        });
        label
    }

    /// Gives each mark the code that saves its frame, and goes into the loops.
    fn fill(
        &mut self,
        body: &mut [Instruction],
        frames: &mut impl Iterator<Item = (u32, Slots)>,
        loops: &mut impl Iterator<Item = (Label, Vec<Bits>)>,
        resumption: &mut Resumption,
    ) {
        for instruction in body {
            if is_marked(instruction) {
                let (frame, slots) = frames.next().expect("each mark has a frame");
                let failed = matches!(instruction, Instruction::Check(..));
                let save = self.code.nested(|code| save(code, frame, slots, failed));
                instruction.inner_mut().into_iter().for_each(|inner| inner.clone_from(&save));
            } else if let Instruction::Loop(_, inner) = instruction
                && has_check(inner)
            {
                let (first, label);
                (first, (label, self.live)) =
                    (self.reach.len(), loops.next().expect("each loop has a label"));
                self.region(inner);
                if self.reach.len() > first {
                    resumption.loops.push(first as u32);
                    resumption.targets.push(label);
                }
            }
        }
    }
}

/// `failed` tells whether the unwinding starts here.
fn save(code: &mut Builder, frame: u32, slots: Slots, failed: bool) {
    let bits = |local: Local| match code.function.locals[local.0 as usize] {
        Type::Double => Expr::Primitive(Primitive::DoubleToBits, vec![local.into()]),
        Type::Float => Expr::Primitive(Primitive::FloatToBits, vec![local.into()]),
        _ => local.into(),
    };
    let pointers = slots.pointers.iter().map(|slot| slot.map_or(Expr::immediate(0), Expr::from));
    let values: Vec<Expr> =
        pointers.chain(slots.numbers.iter().map(|slot| slot.map_or(Expr::Int(0), bits))).collect();
    let tag = code.function.frame_tag(frame);
    code.function.body.extend(failed.then_some(Instruction::Context(Context::Save)));
    if values.len() > MOST_ARGUMENTS {
        code.save_frame(tag, values);
    } else {
        let save = Support::Save(slots.pointers.len(), slots.numbers.len());
        code.push(Instruction::Plain(None, save.into(), [vec![tag], values].concat()));
    }
    code.push(Instruction::Unwind);
}
