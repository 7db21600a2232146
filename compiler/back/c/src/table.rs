//! Prints the long runs of moves in a bulky function as tables. Even without optimizing, a C compiler
//! spends a hundred times longer on a statement than on an entry. `program.h` has the tables' readers.
//!
//! `v3 = AT(f + 8); v1 = AT(f + 16); …` becomes `gic_load(v, f + 8, u"\x4\x3\x1…")`.

use crate::function::Printer;
use crate::{WORD, constant_name};
use gic_core::primitive::Primitive;
use gic_erased::list;
use gic_machine::{Access, Expr, Instruction, Local, Object, Size};

/// Fewer moves than this stay statements, which run faster.
const FEWEST_MOVES: usize = 6;

/// Where `gic_make` finds a word. The locals come after these.
const NOWHERE: usize = 0;
const OPERAND: usize = 1;
const AT_OPERAND: usize = 2;
const FIRST_LOCAL: usize = 3;

/// Nothing if an entry does not fit.
fn literal(entries: &[usize]) -> Option<String> {
    let escapes = entries.iter().map(|&entry| Some(format!("\\x{:x}", u16::try_from(entry).ok()?)));
    Some(format!("u\"{}\"", escapes.collect::<Option<String>>()?))
}

/// The local that has an expression's bits.
fn holder(expr: &Expr) -> Option<Local> {
    match expr {
        Expr::Local(local) => Some(*local),
        Expr::Primitive(Primitive::DoubleToBits, operands) => holder(&operands[0]),
        _ => None,
    }
}

/// A copy between a local and the word at an offset from another.
struct Move<'a> {
    reader: &'static str,
    local: Local,
    /// A local or a variable of the runtime.
    base: &'a Expr,
    offset: i32,
}

impl Move<'_> {
    fn of(instruction: &Instruction) -> Option<Move<'_>> {
        let (reader, local, address, offset) = match instruction {
            Instruction::Set(local, Expr::Load(Access::Whole(_), address, offset)) => {
                ("gic_load", *local, &**address, offset)
            }
            Instruction::Store(Access::Whole(_), address, offset, value) => {
                ("gic_store", holder(value)?, address, offset)
            }
            _ => return None,
        };
        let is_plain = matches!(address, Expr::Local(_) | Expr::Variable(_)) && *address != local.into();
        is_plain.then(|| Move { reader, local, base: address, offset: offset.on(WORD) })
    }
}

impl Printer<'_, '_> {
    /// Prints the first few instructions if they make a table, and tells how many they were.
    pub(crate) fn table(&mut self, body: &[Instruction]) -> Option<usize> {
        match &body[0] {
            Instruction::Allocate(objects) => self.allocation_table(objects).map(|()| 1),
            _ => self.move_table(body),
        }
    }

    fn move_table(&mut self, body: &[Instruction]) -> Option<usize> {
        let Move { reader, base, offset, .. } = Move::of(&body[0])?;
        let run = body.iter().zip((offset..).step_by(WORD as usize)).map_while(|(instruction, offset)| {
            Move::of(instruction).filter(|it| (it.reader, it.base, it.offset) == (reader, base, offset))
        });
        let mut entries: Vec<usize> = run.map(|it| it.local.0 as usize).collect();
        let count = Some(entries.len()).filter(|&count| count >= FEWEST_MOVES)?;
        entries.insert(0, count);
        let text = format!("{reader}(v, {} + {offset}, {});", self.expr(base), literal(&entries)?);
        self.line(&text);
        Some(count)
    }

    fn allocation_table(&mut self, objects: &[Object]) -> Option<()> {
        if objects.iter().map(|object| object.contents.len()).sum::<usize>() < FEWEST_MOVES {
            return None;
        }
        let words =
            |size: Size| Some(size.on(WORD)).filter(|it| it % WORD == 0).map(|it| (it / WORD) as usize);
        let (mut entries, mut sources) = (vec![objects.len()], Vec::new());
        let (mut operands, mut computed) = (Vec::new(), Vec::new());
        for object in objects {
            entries.extend([object.local.0 as usize, words(object.size)?, object.tag.into()]);
            let mut contents = vec![None; words(object.size)?];
            for content in &object.contents {
                contents[words(content.0)?] = Some(content);
            }
            for content in contents {
                let source = content.and_then(|(_, value)| self.source(value, &mut operands));
                computed.extend(content.filter(|_| source.is_none()).map(|content| (object, content)));
                sources.push(source.unwrap_or(NOWHERE));
            }
        }
        let table = literal(&[entries, sources].concat())?;
        let operands = if operands.is_empty() { "0".to_owned() } else { list(operands) };
        self.line(&format!(
            "{{ static const word operands[] = {{{operands}}}; gic_make(v, operands, {table}); }}"
        ));
        computed.into_iter().for_each(|(object, content)| self.initialize(object, content));
        Some(())
    }

    /// Nothing if the value must be computed.
    fn source(&mut self, value: &Expr, operands: &mut Vec<String>) -> Option<usize> {
        let (source, operand) = match value {
            Expr::Constant(constant) if self.file.constant(*constant) == constant_name(*constant) => {
                (AT_OPERAND, format!("(word)&{}", self.expr(value)))
            }
            Expr::Constant(_) | Expr::Word(_) | Expr::Int(_) => (OPERAND, self.expr(value)),
            Expr::Float(bits) => (OPERAND, format!("{bits:#x}u")),
            Expr::Double(bits) => (OPERAND, format!("{bits:#x}u")),
            _ => return holder(value).map(|local| FIRST_LOCAL + local.0 as usize),
        };
        operands.push(operand);
        Some(source)
    }
}
