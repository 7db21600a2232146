//! Prints the machine IR as C: one file for each Haskell module, and one for the dispatchers, the
//! static data and the library's functions that the program reaches.

mod effort;
mod expression;
mod foreign;
mod function;
mod table;

use gic_base::{Map, Name, Set};
use gic_erased::DISPATCHER;
use gic_machine::link::{Datum, ENTRY_POINTS, Program, Target, Word};
use gic_machine::{Constant, FOREIGN, Function, RUNTIME};
use std::fmt::Write;

pub const TARGET: Target =
    Target { guarantees_tail_calls: false, has_static_end: false, has_javascript: false };

/// `program.h`, which every generated file includes.
pub const HEADER: &str = include_str!("program.h");

const WORD: i32 = 8;

/// A file that reads the link step's constants from memory, and so serves any program.
pub fn object(functions: &[Function]) -> String {
    File::default().finish(functions, &|_| true)
}

/// The dispatchers, the data and these other functions. Objects need the given functions and constants.
pub fn program(program: &Program, functions: Vec<Function>, wanted: &(Set<Name>, Set<Constant>)) -> String {
    let mut file = File::default();
    file.known
        .extend(program.numbers.iter().map(|(&constant, number)| (constant, format!("(word){number}u"))));
    for (at, datum) in program.data.iter().enumerate() {
        file.known.insert(
            datum.constant,
            format!("((word)data{at} + {})", 8 * datum.word + usize::from(datum.tag)),
        );
        _ = writeln!(
            file.declarations,
            "static word data{at}[{}];",
            datum.words.len() + datum.bytes.len().div_ceil(8)
        );
    }
    for (at, datum) in program.data.iter().enumerate() {
        let words = file.words(datum);
        _ = writeln!(file.declarations, "static word data{at}[] = {{{words}}};");
    }
    for constant in &wanted.1 {
        _ = writeln!(
            file.declarations,
            "const word {} = {};",
            constant_name(*constant),
            file.known[constant]
        );
    }
    file.declarations += "word gic_live_hp;\ngic_any gic_returned[16];\n";
    let all: Vec<Function> = program.dispatcher.iter().cloned().chain(functions).collect();
    let adapters = program.foreign.values().enumerate().map(|(number, it)| foreign::adapter(number, it));
    file.finish(&all, &|name| wanted.0.contains(&name) || is_entry_point(name))
        + &adapters.collect::<String>()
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
    match name.module.as_str() {
        module if module == RUNTIME || is_entry_point(name) => name.text.to_string(),
        DISPATCHER | FOREIGN => format!("gic_dispatch_{}", name.text),
        module => format!("hs_{}__{}", escape(module), escape(&name.text.replace(' ', "\0"))),
    }
}

fn constant_name(constant: Constant) -> String {
    format!("gic_link_{}", escape(&constant.symbol()))
}

#[derive(Default)]
struct File {
    /// The C expression for each constant that is known, or that has been declared.
    known: Map<Constant, String>,
    prototypes: Map<Name, String>,
    declarations: String,
    code: String,
}

impl File {
    fn constant(&mut self, constant: Constant) -> &str {
        self.known.entry(constant).or_insert_with(|| {
            let name = constant_name(constant);
            _ = writeln!(self.declarations, "extern const word {name};");
            name
        })
    }

    fn words(&self, datum: &Datum) -> String {
        let words = datum.words.iter().map(|word| match word {
            Word::Known(word) => expression::word(*word),
            Word::Linked(constant) => self.known[constant].clone(),
        });
        let chunk = |bytes: &[u8]| {
            format!("{:#x}u", bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)))
        };
        gic_erased::list(words.chain(datum.bytes.chunks(8).map(chunk)))
    }

    fn finish(mut self, functions: &[Function], visible: &dyn Fn(Name) -> bool) -> String {
        for function in functions {
            let linkage = if visible(function.name) { "" } else { "static " };
            let prototype = function::prototype(function.name, function.parameter_types(), &function.results);
            self.prototypes.insert(function.name, format!("{linkage}{prototype}"));
        }
        for (function, effort) in functions.iter().zip(effort::choose(functions)) {
            function::print(function, effort, &mut self);
        }
        let prototypes: String =
            self.prototypes.values().map(|prototype| format!("{prototype};\n")).collect();
        format!("#include \"program.h\"\n\n{prototypes}\n{}{}", self.declarations, self.code)
    }
}
