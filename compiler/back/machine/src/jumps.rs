//! Shortens a function's jumps: one to another jump goes where that goes, and one to the next
//! instruction is dropped, as is what no jump reaches.
//!
//! `if c goto A; goto B; A: goto C; B: …` becomes `if c goto C; …`.

use crate::{Function, Instruction, Label, Odds};

pub(crate) fn shorten(function: &mut Function) {
    let mut destinations: Vec<Label> = (0..function.labels).map(Label).collect();
    thread(&mut function.body, &mut destinations);
    drop_unused_labels(function);
    fall_through(&mut function.body);
    drop_unused_labels(function);
}

/// It goes backwards, so the destination of each later label is known.
fn thread(body: &mut [Instruction], destinations: &mut [Label]) {
    let mut next = None;
    for instruction in body.iter_mut().rev() {
        instruction.inner_mut().into_iter().for_each(|inner| thread(inner, destinations));
        instruction.targets_mut().iter_mut().for_each(|label| *label = destinations[label.0 as usize]);
        next = match *instruction {
            Instruction::Goto(label) => Some(label),
            Instruction::Label(label) => {
                destinations[label.0 as usize] = next.unwrap_or(label);
                next.or(Some(label))
            }
            _ => None,
        };
    }
}

fn fall_through(body: &mut Vec<Instruction>) {
    for mut instruction in std::mem::take(body) {
        instruction.inner_mut().into_iter().for_each(fall_through);
        match (&mut body[..], &instruction) {
            ([.., Instruction::Goto(target)], Instruction::Label(here)) if target == here => _ = body.pop(),
            (
                [.., Instruction::GotoIf(condition, Odds::Even, taken), Instruction::Goto(other)],
                Instruction::Label(here),
            ) if taken == here => {
                (*condition, *taken) = (condition.clone().negated(), *other);
                body.pop();
            }
            (_, Instruction::Label(_) | Instruction::Landing(..)) => {}
            ([.., last], _) if !last.falls_through() => continue,
            _ => {}
        }
        body.push(instruction);
    }
}

fn drop_unused_labels(function: &mut Function) {
    fn retain(body: &mut Vec<Instruction>, used: &[bool]) {
        body.retain(
            |instruction| !matches!(instruction, Instruction::Label(label) if !used[label.0 as usize]),
        );
        body.iter_mut().filter_map(Instruction::inner_mut).for_each(|inner| retain(inner, used));
    }
    let mut used = vec![false; function.labels as usize];
    function.walk(&mut |instruction| {
        instruction.targets().iter().for_each(|label| used[label.0 as usize] = true)
    });
    retain(&mut function.body, &used);
}
