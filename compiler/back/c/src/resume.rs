//! Prints the code that restores a function's locals from one of its frames.

use crate::function::Printer;
use gic_machine::object::{result_slot, tag_at};
use gic_machine::{Binary, Context, Expr, Instruction, Label, Local, Odds, Resumption, Size, Variable};

const FRAME: Expr = Expr::Variable(Variable::Frame);

impl Printer<'_, '_> {
    pub(crate) fn resume(&mut self, resumption: &Resumption) {
        self.nested("if (RARELY(hp == GIC_RESUMING))", |this| {
            let (own, loops) = resumption.targets.split_at(resumption.frames.len());
            for (at, (&first, &label)) in resumption.loops.iter().zip(loops).enumerate().rev() {
                let inside = tag_at(FRAME).binary(Binary::Less, this.function.frame_tag(first)).negated();
                let is_last = at == 0 && own.is_empty();
                this.body(&[if is_last {
                    Instruction::Goto(label)
                } else {
                    Instruction::GotoIf(inside, Odds::Even, label)
                }]);
            }
            if !own.is_empty() {
                this.body(&[Instruction::Context(Context::Resumed)]);
                this.choose_frame(resumption, own);
            }
        });
    }

    fn choose_frame(&mut self, resumption: &Resumption, targets: &[Label]) {
        if let [target] = targets {
            return self.restore(&resumption.frames[0], *target);
        }
        let index = tag_at(FRAME).binary(Binary::Subtract, self.function.frame_tag(resumption.first));
        let head = format!("switch ({})", self.expr(&index));
        self.nested(&head, |this| {
            for (at, (slots, &target)) in resumption.frames.iter().zip(targets).enumerate() {
                this.line(&if at + 1 == targets.len() {
                    "default:".to_owned()
                } else {
                    format!("case {at}:")
                });
                this.restore(slots, target);
            }
        });
    }

    fn restore(&mut self, slots: &[(Local, Size)], target: Label) {
        let load = |local: Local, base: Expr, offset: Size| {
            Instruction::Set(local, base.load(self.function.locals[local.0 as usize], offset))
        };
        let results = self.landings.get(&target).copied().unwrap_or_default().iter().enumerate();
        let results =
            results.map(|(at, &local)| load(local, Expr::Variable(Variable::Results), result_slot(at)));
        let slots = slots.iter().map(|&(local, offset)| load(local, FRAME, offset));
        self.body(&slots.chain(results).chain([Instruction::Goto(target)]).collect::<Vec<_>>());
    }
}
