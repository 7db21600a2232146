//! Prints terms in the notation of `term.rs`. Three or more equal letters are written with their count:
//! `C3B` is `CCCB`. A term is as deep as its block is long, so the printer keeps a stack of its own.

use crate::directors::{Director, Directors};
use crate::term::{Order, Program, Term, TermId};
use gic_base::ModuleId;
use gic_erased::{Atom, Pattern, Printer};

const LINE_WIDTH: usize = 100;

enum Piece {
    Text(String),
    /// Where a line may end.
    Space,
    Term(TermId),
    /// In parentheses, if it has parts.
    Operand(TermId),
}

pub(crate) fn print(module: ModuleId, program: &Program) -> String {
    let (mut names, mut listing) = (Printer::new(module), String::new());
    for (&name, &(term, _)) in &program.definitions {
        let mut words = vec![names.global(name) + " =", String::new()];
        let mut pending = vec![Piece::Term(term)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => words.last_mut().expect("there is a word").push_str(&text),
                Piece::Space => words.push(String::new()),
                Piece::Operand(id) if matches!(program.term(id), Term::Apply { .. } | Term::Keep(..)) => {
                    pending.extend([text(")"), Piece::Term(id), text("(")]);
                }
                Piece::Term(id) | Piece::Operand(id) => {
                    pending.extend(pieces(program, id, &mut names).into_iter().rev());
                }
            }
        }
        listing += &fill(&words);
    }
    listing
}

/// A paragraph, whose lines after the first are indented.
fn fill(words: &[String]) -> String {
    let (mut paragraph, mut width) = (words[0].clone(), words[0].len());
    for word in &words[1..] {
        if width + 1 + word.len() > LINE_WIDTH {
            paragraph += "\n ";
            width = 1;
        }
        paragraph.extend([" ", word]);
        width += 1 + word.len();
    }
    paragraph + "\n\n"
}

fn text(text: impl Into<String>) -> Piece {
    Piece::Text(text.into())
}

fn pieces(program: &Program, id: TermId, names: &mut Printer) -> Vec<Piece> {
    use Piece::{Operand, Space};
    let name = match program.term(id) {
        &Term::Apply { ref directors, function, argument, order } => {
            let combinator = match (word(directors, 'C'), order) {
                (word, Order::Lazy) if word.is_empty() => {
                    return vec![Piece::Term(function), Space, Operand(argument)];
                }
                (word, _) if word.is_empty() => "($!)".to_owned(),
                (word, Order::Lazy) => word,
                (word, Order::Strict { .. }) => word + "!",
            };
            return vec![text(combinator), Space, Operand(function), Space, Operand(argument)];
        }
        Term::Keep(directors, body) => return kept(directors, *body),
        Term::Case(case) => {
            let branches = case.all_branches().map(|branch| {
                vec![text(pattern(branch.pattern, names) + " ->"), Space, Piece::Term(branch.body)]
            });
            return braces("case", case.variables, branches);
        }
        Term::Fix { variables, bindings } => {
            let bindings =
                bindings.iter().map(|(directors, term)| match directors.kept == directors.variables {
                    true => vec![Piece::Term(*term)],
                    false => kept(directors, *term),
                });
            return braces("Y", *variables, bindings);
        }
        Term::Identity => "I".to_owned(),
        Term::Return(1) => "return".to_owned(),
        Term::Return(count) => format!("return{count}"),
        Term::Raise => "raise".to_owned(),
        Term::Unreachable => "unreachable".to_owned(),
        Term::Constructor(index) => names.constructor(program.constructors[*index as usize]),
        Term::Primitive(primitive) => format!("{}#", primitive.name()),
        Term::Constant(index) => names.atom(program.constants[*index as usize]),
        Term::Literal(_, atom) => names.atom(*atom),
    };
    vec![text(name)]
}

fn kept(directors: &Directors, body: TermId) -> Vec<Piece> {
    // Unlike `I f`, `I1 f` is a value whatever `f` is.
    let word = Some(word(directors, 'I')).filter(|word| word != "I").unwrap_or_else(|| "I1".to_owned());
    vec![text(word), Piece::Space, Piece::Operand(body)]
}

fn word(directors: &Directors, for_function: char) -> String {
    let run = |&(director, count): &(Director, u32)| {
        let letter = match director {
            Director::Both => 'S',
            Director::Argument => 'B',
            Director::Function => for_function,
            Director::Neither => 'K',
        };
        if count < 3 { letter.to_string().repeat(count as usize) } else { format!("{letter}{count}") }
    };
    directors.runs.iter().rev().map(run).collect()
}

fn pattern(pattern: Pattern, names: &mut Printer) -> String {
    match pattern {
        Pattern::Con(con) => names.constructor(con),
        Pattern::Int(value) => names.atom(Atom::Int(value)),
        Pattern::Default => "_".to_owned(),
    }
}

fn braces(name: &str, variables: u32, items: impl Iterator<Item = Vec<Piece>>) -> Vec<Piece> {
    let mut pieces =
        vec![text(if variables == 0 { format!("{name}{{") } else { format!("{name}{variables}{{") })];
    for (at, item) in items.enumerate() {
        if at > 0 {
            pieces.extend([text(";"), Piece::Space]);
        }
        pieces.extend(item);
    }
    pieces.push(text("}"));
    pieces
}
