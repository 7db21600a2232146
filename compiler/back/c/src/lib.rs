//! Prints the machine IR as C: one file for each Haskell module, or for what the program reaches of a
//! library module, and one or more for the dispatchers and the static data.

mod effort;
mod expression;
mod foreign;
mod function;
mod parts;
mod resume;
mod table;

pub use effort::gcc_flags;

use effort::Effort;
use gic_base::{Map, Name, Set};
use gic_erased::DISPATCHER;
use gic_machine::link::{Datum, ENTRY_POINTS, Program, Target, Word};
use gic_machine::{Constant, FOREIGN, Function, RUNTIME};
use std::fmt::Write;
use std::ops::Range;

pub const TARGET: Target =
    Target { guarantees_tail_calls: false, has_static_end: false, has_javascript: false };

/// `program.h`, which every generated file includes.
pub const HEADER: &str = include_str!("program.h");

const WORD: i32 = 8;

/// A file that reads the link step's constants from memory, and so serves any program.
pub fn object(functions: &[Function]) -> String {
    File::default().finish(functions, &effort::choose(functions), &|_| "")
}

/// The files for what a program reaches of a library module, or nothing if that is too little for a file.
/// They are the same for every program that reaches the same functions, so their objects can be cached.
pub fn library_objects(functions: &mut [Function]) -> Option<Vec<String>> {
    functions.sort_by_key(|function| function.name.text.as_str());
    parts::is_worth_a_file(functions)
        .then(|| parts::cut(functions).into_iter().map(|part| object(&functions[part])).collect())
}

/// The files of the dispatchers, the data and these other functions. The first has the data. Objects need
/// the given functions and constants.
pub fn program(
    program: &Program,
    functions: Vec<Function>,
    wanted: &(Set<Name>, Set<Constant>),
) -> Vec<String> {
    let all: Vec<Function> = program.dispatcher.iter().cloned().chain(functions).collect();
    let (efforts, parts, linked) = (effort::choose(&all), parts::cut(&all), linked_constants(program));
    let inner = if parts.len() == 1 { "static " } else { "HIDDEN " };
    let linkage = |name| if wanted.0.contains(&name) || is_entry_point(name) { "" } else { inner };
    let by_name: Map<Name, &Function> = all.iter().map(|function| (function.name, function)).collect();
    let print = |part: Range<usize>| {
        let mut file = File { linked: Some(&linked), ..File::default() };
        for callee in parts::callees(&all[part.clone()]).iter().filter_map(|name| by_name.get(name)) {
            file.declare(callee, linkage(callee.name));
        }
        let mut adapters = String::new();
        if part.start == 0 {
            file.define_data(program, &wanted.1);
            // The adapters call some of these, which may be in a later file.
            program.dispatcher.iter().for_each(|function| file.declare(function, linkage(function.name)));
            adapters.extend(
                program.foreign.values().enumerate().map(|(number, it)| foreign::adapter(number, it)),
            );
        }
        file.finish(&all[part.clone()], &efforts[part], &linkage) + &adapters
    };
    parts.into_iter().map(print).collect()
}

/// A constant's value, as the link step has chosen it.
#[derive(Clone, Copy)]
enum Linked {
    Number(u32),
    /// A number of bytes into one of the program's data.
    Address {
        datum: usize,
        offset: usize,
    },
}

fn linked_constants(program: &Program) -> Map<Constant, Linked> {
    let numbers = program.numbers.iter().map(|(&constant, &number)| (constant, Linked::Number(number)));
    let addresses = program.data.iter().enumerate().map(|(datum, Datum { constant, word, tag, .. })| {
        (*constant, Linked::Address { datum, offset: 8 * word + usize::from(*tag) })
    });
    numbers.chain(addresses).collect()
}

fn is_entry_point(name: Name) -> bool {
    name.module == DISPATCHER && ENTRY_POINTS.contains(&name.text.as_str())
}

/// Letters and digits stay, but for the escape `z`, so that profilers show readable names.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '.' | ' ' => escaped.push('_'),
            '_' => escaped.push_str("zu"),
            'z' => escaped.push_str("zz"),
            _ if character.is_ascii_alphanumeric() => escaped.push(character),
            _ => _ = write!(escaped, "z{}z", character as u32),
        }
    }
    escaped
}

fn function_name(name: Name) -> String {
    match name.module.symbol() {
        module if module == RUNTIME || is_entry_point(name) => name.text.to_string(),
        DISPATCHER | FOREIGN => format!("gic_dispatch_{}", name.text),
        module => format!("hs_{}__{}", escape(module), escape(&name.text.replace(' ', "\0"))),
    }
}

fn constant_name(constant: Constant) -> String {
    format!("gic_link_{}", escape(&constant.symbol()))
}

#[derive(Default)]
struct File<'a> {
    /// Nothing in an object, which reads the constants from memory.
    linked: Option<&'a Map<Constant, Linked>>,
    /// The C expression for each constant so far. What it names has been declared.
    known: Map<Constant, String>,
    prototypes: Map<Name, String>,
    declarations: String,
    code: String,
}

impl File<'_> {
    fn constant(&mut self, constant: Constant) -> &str {
        self.known.entry(constant).or_insert_with(|| match self.linked.and_then(|it| it.get(&constant)) {
            Some(Linked::Number(number)) => format!("(word){number}u"),
            Some(Linked::Address { datum, offset }) => {
                _ = writeln!(self.declarations, "extern HIDDEN word gic_data{datum}[];");
                format!("((word)gic_data{datum} + {offset})")
            }
            None => {
                let name = constant_name(constant);
                _ = writeln!(self.declarations, "extern const word {name};");
                name
            }
        })
    }

    /// `wanted` are the constants that objects read.
    fn define_data(&mut self, program: &Program, wanted: &Set<Constant>) {
        for (at, datum) in program.data.iter().enumerate() {
            let words = self.words(datum);
            _ = writeln!(self.declarations, "HIDDEN word gic_data{at}[] = {{{words}}};");
        }
        for &constant in wanted {
            let value = self.constant(constant).to_owned();
            _ = writeln!(self.declarations, "const word {} = {value};", constant_name(constant));
        }
        self.declarations += "word gic_live_hp;\ngic_any gic_returned[16];\n";
    }

    fn words(&mut self, datum: &Datum) -> String {
        let words = datum.words.iter().map(|word| match word {
            Word::Known(word) => expression::word(*word),
            Word::Linked(constant) => self.constant(*constant).to_owned(),
        });
        let chunk = |bytes: &[u8]| {
            format!("{:#x}u", bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)))
        };
        gic_erased::list(words.chain(datum.bytes.chunks(8).map(chunk)))
    }

    fn declare(&mut self, function: &Function, linkage: &str) {
        let prototype = function::prototype(function.name, function.parameter_types(), &function.results);
        self.prototypes.insert(function.name, format!("{linkage}{prototype}"));
    }

    fn finish(
        mut self,
        functions: &[Function],
        efforts: &[Effort],
        linkage: &dyn Fn(Name) -> &'static str,
    ) -> String {
        functions.iter().for_each(|function| self.declare(function, linkage(function.name)));
        for (function, &effort) in functions.iter().zip(efforts) {
            function::print(function, effort, &mut self);
        }
        let prototypes: String =
            self.prototypes.values().map(|prototype| format!("{prototype};\n")).collect();
        format!("#include \"program.h\"\n\n{prototypes}\n{}{}", self.declarations, self.code)
    }
}
