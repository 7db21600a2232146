//! Writes demands and their answers, in the notation of the thesis's figure 2.3:
//!
//! ```text
//! EVAL(g, [0, 1])
//!   EVAL(g.z, [0, 1]) = 6
//! = 6
//! ```

use crate::evaluate::{Evaluator, TRUTH};
use gic_base::known;
use gic_erased::{Con, Rep};
use gic_primitives::{Kind, System, Word, write_all};

/// Beyond these, lines would grow with the depth of the recursion.
const MOST_LABELS: usize = 12;
const MOST_LEVELS: usize = 40;
const BUFFER_BYTES: usize = 1 << 16;
const STANDARD_ERROR: i64 = 2;

#[derive(Default)]
pub(crate) struct Trace {
    /// The label and the rest of each context. 0 is the empty one, and the others count from 1.
    contexts: Vec<(Option<u32>, u32)>,
    text: String,
    depth: usize,
    /// Whether the last demand's line has not ended, so that its answer can follow it.
    open: bool,
}

impl Trace {
    pub fn extend(&mut self, label: Option<u32>, context: u32) -> u32 {
        self.contexts.push((label, context));
        self.contexts.len() as u32
    }

    pub fn demand(&mut self, variable: &str, mut context: u32, system: &mut dyn System) {
        if self.text.len() > BUFFER_BYTES {
            self.flush(system);
        }
        let mut labels = Vec::new();
        while context != 0 && labels.len() < MOST_LABELS {
            let (label, rest) = self.contexts[context as usize - 1];
            labels.push(label.map_or_else(|| "apply".to_owned(), |label| label.to_string()));
            context = rest;
        }
        labels.extend((context != 0).then(|| "…".to_owned()));
        self.start_line();
        self.text += &format!("EVAL({variable}, [{}])", labels.join(", "));
        (self.depth, self.open) = (self.depth + 1, true);
    }

    pub fn answer(&mut self, value: &str) {
        self.depth -= 1;
        if std::mem::take(&mut self.open) {
            self.text.push(' ');
        } else {
            self.start_line();
        }
        self.text += &format!("= {value}\n");
    }

    fn end_line(&mut self) {
        self.text.extend(std::mem::take(&mut self.open).then_some('\n'));
    }

    fn start_line(&mut self) {
        self.end_line();
        self.text.extend(std::iter::repeat_n("  ", self.depth.min(MOST_LEVELS)));
    }

    pub fn flush(&mut self, system: &mut dyn System) {
        self.end_line();
        write_all(system, STANDARD_ERROR, self.text.as_bytes());
        self.text.clear();
    }
}

impl Evaluator<'_> {
    /// Like `follow`, but it also sees through traced variables.
    pub(crate) fn settled(&self, mut word: Word) -> Word {
        loop {
            word = self.warehouse.follow(word);
            let Word::Thunk(address) = word else { return word };
            match self.warehouse.words[address as usize] {
                Word::Header { kind: Kind::Traced | Kind::Seen, .. } => {
                    word = self.warehouse.words[address as usize + 1]
                }
                _ => return word,
            }
        }
    }

    /// A value's outermost constructor. Showing more of it would need more demands.
    pub(crate) fn describe(&self, word: Word, rep: Rep) -> String {
        let number = |bits: i64, rep| match rep {
            Rep::Float => format!("{:?}", f32::from_bits(bits as u32)),
            Rep::Double => format!("{:?}", f64::from_bits(bits as u64)),
            _ => bits.to_string(),
        };
        if rep == Rep::Void {
            return "()".to_owned();
        }
        match self.settled(word) {
            Word::Number(bits) => number(bits, rep),
            Word::Nullary { tag, constructor: TRUTH } => if tag == 0 { "False" } else { "True" }.to_owned(),
            Word::Nullary { tag, constructor } => match self.code.constructors.get(constructor as usize) {
                Some(con) => con.name.text.to_string(),
                None => format!("constructor {tag}"),
            },
            Word::Boxed { constructor, bits } => match self.code.constructors[constructor as usize] {
                con if con == Con::char() => gic_core::quote('\'', &[bits as u32]),
                con if [Con::int(), Con::float(), Con::double()].contains(&con)
                    || con.name == known::small_integer() =>
                {
                    number(bits, con.fields[0])
                }
                con => format!("{} {}", con.name.text, number(bits, con.fields[0])),
            },
            Word::Value(address) => match self.warehouse.words[address as usize] {
                Word::Header { kind: Kind::Data, code, size, .. } => {
                    match self.code.constructors[code as usize] {
                        con if con == Con::cons() => "_ : _".to_owned(),
                        con => format!("{}{}", con.name.text, " _".repeat(size as usize)),
                    }
                }
                Word::Header { kind: Kind::Closure, code, size, .. } => {
                    format!("Closure[{}/{size}]", self.code.bodies[code as usize].name)
                }
                _ => "an array".to_owned(),
            },
            Word::Thunk(_) | Word::Header { .. } => "_".to_owned(),
        }
    }
}
