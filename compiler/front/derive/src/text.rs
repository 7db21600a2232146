//! `Show` and `Read`. Both follow one description of how a constructor is written: the text before
//! each field, and after the last.

use crate::writer::Writer;
use crate::{Style, Subject, Variant};
use gic_base::known;
use gic_syntax::ast::{Clause, Function};

const APPLICATION: usize = 10;
/// The precedence of what needs parentheses in no context.
const ATOM: usize = i32::MAX as usize;

/// How a constructor with fields is written.
struct Layout {
    precedence: usize,
    /// The precedence at which the fields are written.
    field_precedence: usize,
    before: Vec<String>,
    after: &'static str,
}

fn layout(variant: &Variant) -> Layout {
    let name = variant.name().text;
    match variant.style {
        Style::Prefix => {
            let before =
                |position| if position == 0 { format!("{} ", prefix(&name)) } else { " ".to_owned() };
            let before = (0..variant.fields.len()).map(before).collect();
            Layout { precedence: APPLICATION, field_precedence: APPLICATION + 1, before, after: "" }
        }
        &Style::Infix(precedence) => {
            let operator = if is_operator(&name) { format!(" {name} ") } else { format!(" `{name}` ") };
            let precedence = usize::from(precedence);
            Layout {
                precedence,
                field_precedence: precedence + 1,
                before: vec![String::new(), operator],
                after: "",
            }
        }
        Style::Record(labels) => {
            let opening =
                |position| if position == 0 { format!("{} {{", prefix(&name)) } else { ", ".to_owned() };
            let before = labels
                .iter()
                .enumerate()
                .map(|(position, label)| format!("{}{} = ", opening(position), prefix(label)));
            Layout { precedence: APPLICATION, field_precedence: 0, before: before.collect(), after: "}" }
        }
    }
}

fn is_operator(name: &str) -> bool {
    !name.starts_with(|first: char| first.is_alphabetic() && !is_circled(first) || "_([".contains(first))
}

/// Letters in circles and squares count as alphabetic in Unicode, and as symbols in Haskell.
fn is_circled(letter: char) -> bool {
    matches!(letter, '\u{24B6}'..='\u{24E9}' | '\u{1F130}'..='\u{1F189}')
}

fn prefix(name: &str) -> String {
    if is_operator(name) { format!("({name})") } else { name.to_owned() }
}

pub(crate) fn show(subject: &Subject, writer: &Writer) -> Vec<Function> {
    if subject.variants.is_empty() {
        return vec![writer.define(known::shows_prec(), ["context", "x"], |[_, x]| writer.case(x, []))];
    }
    let name = |variant: &Variant| writer.string(&prefix(&variant.name().text));
    if subject.is_enumeration() {
        let clause = |variant| Clause::plain(vec![writer.open(variant, "x").0], name(variant));
        return vec![writer.method(known::show(), subject.variants.iter().map(clause))];
    }
    // With the text that follows as a parameter, the method builds no closure for its result.
    let (context_pattern, context) = writer.variable("context");
    let ((value_pattern, value), (rest_pattern, rest)) = (writer.variable("value"), writer.variable("rest"));
    let alternative = |variant| {
        let (pattern, fields) = writer.open(variant, "x");
        if fields.is_empty() {
            return (pattern, writer.call(known::show_string(), [name(variant), rest.clone()]));
        }
        let Layout { precedence, field_precedence, before, after } = layout(variant);
        let part = |(before, field): (&String, _)| {
            writer
                .call(known::derived_part(), [writer.string(before), writer.number(field_precedence), field])
        };
        let closing = (!after.is_empty()).then(|| writer.call(known::show_string(), [writer.string(after)]));
        let parts = writer.list(before.iter().zip(fields).map(part).chain(closing).collect());
        (
            pattern,
            writer.call(
                known::derived_shows(),
                [context.clone(), writer.number(precedence), parts, rest.clone()],
            ),
        )
    };
    let body = writer.case(value, subject.variants.iter().map(alternative));
    vec![writer.method(
        known::shows_prec(),
        [Clause::plain(vec![context_pattern, value_pattern, rest_pattern], body)],
    )]
}

pub(crate) fn read(subject: &Subject, writer: &Writer) -> Vec<Function> {
    let (nullary, others): (Vec<&Variant>, _) = subject
        .variants
        .iter()
        .partition(|variant| variant.fields.is_empty() && without_hash(&variant.name().text).is_none());
    let entry = |variant: &Variant| {
        writer.pair(writer.string(&variant.name().text), writer.construct(variant.name(), []))
    };
    let table =
        writer.call(known::derived_nullary(), [writer.list(nullary.iter().copied().map(entry).collect())]);
    let parser = |variant: &Variant| {
        let start = writer.call(known::pure(), [writer.construct(variant.name(), [])]);
        if variant.fields.is_empty() {
            let name = writer.string(&tokens(&variant.name().text));
            return writer.call(known::derived_constructor(), [writer.number(ATOM), start, name]);
        }
        let Layout { precedence, before, after, .. } = layout(variant);
        // A record may be read without parentheses where it is an argument.
        let (field, precedence) = match variant.style {
            Style::Record(_) => (known::derived_field(), precedence + 1),
            _ => (known::derived_argument(), precedence),
        };
        let fields = before
            .iter()
            .fold(start, |parser, text| writer.call(field, [parser, writer.string(&tokens(text))]));
        writer.call(known::derived_constructor(), [writer.number(precedence), fields, writer.string(after)])
    };
    let parsers = (!nullary.is_empty()).then_some(table).into_iter().chain(others.into_iter().map(parser));
    vec![
        writer.define(known::read_prec(), [], |[]| {
            writer.call(known::derived_read(), [writer.list(parsers.collect())])
        }),
        writer.define(known::read_list(), [], |[]| writer.call(known::read_list_default(), [])),
        writer.define(known::read_list_prec(), [], |[]| writer.call(known::read_list_prec_default(), [])),
    ]
}

/// `lex` knows nothing of `MagicHash`, so it reads the name `x#` as `x` and `#`.
fn without_hash(name: &str) -> Option<&str> {
    name.strip_suffix('#').filter(|_| !is_operator(name))
}

/// Separates the lexemes of a layout's text by single spaces.
fn tokens(text: &str) -> String {
    let spaced = |c: char| if "(){},`".contains(c) { format!(" {c} ") } else { c.to_string() };
    let text: String = text.chars().map(spaced).collect();
    let lexemes = |word: &str| without_hash(word).map_or(word.to_owned(), |name| format!("{name} #"));
    text.split_whitespace().map(lexemes).collect::<Vec<_>>().join(" ")
}
