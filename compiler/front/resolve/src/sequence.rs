//! The patterns of `Data.Sequence`, which stand in for pattern synonyms. They are imported and resolved
//! like constructors of `Seq`, and then replaced: `x :<| rest` is `(matchFirst -> [(x, rest)])` in a
//! pattern, and `x <| rest` in an expression.

use crate::{Entity, EntityKind, Resolver};
use gic_base::{Diagnostic, Name, Span, known};
use gic_syntax::ast::*;

struct Synonym {
    text: &'static str,
    arity: usize,
    fixity: (Associativity, u8),
    builder: fn() -> Name,
    /// Gives a list of the tuple of the arguments, or an empty list.
    matcher: fn() -> Name,
}

const SYNONYMS: [Synonym; 3] = [
    Synonym {
        text: "Empty",
        arity: 0,
        fixity: (Associativity::Left, 9),
        builder: known::empty_sequence,
        matcher: known::match_empty_sequence,
    },
    Synonym {
        text: ":<|",
        arity: 2,
        fixity: (Associativity::Right, 5),
        builder: known::add_first,
        matcher: known::match_first,
    },
    Synonym {
        text: ":|>",
        arity: 2,
        fixity: (Associativity::Left, 5),
        builder: known::add_last,
        matcher: known::match_last,
    },
];

fn synonym(name: &Ident) -> Option<&'static Synonym> {
    match name.target {
        Target::Global(global) if global.module == known::sequence().module => {
            SYNONYMS.iter().find(|synonym| global.text.as_str() == synonym.text)
        }
        _ => None,
    }
}

/// Replaces a resolved expression that is one of the names.
pub(crate) fn expand_expr(kind: &mut ExprKind) {
    if let ExprKind::Constructor(name) = kind
        && let Some(synonym) = synonym(name)
    {
        *kind = ExprKind::Variable(Ident::global(name.span, (synonym.builder)()));
    }
}

impl Resolver<'_> {
    /// Adds the names to the module that defines `Seq`, if this is it.
    pub(crate) fn declare_sequence_patterns(&mut self) {
        let (sequence, own) = (known::sequence(), &mut self.globals.own);
        let Some(parent) = own.types.get_mut(&sequence.text).filter(|parent| parent.name == sequence) else {
            return;
        };
        for Synonym { text, fixity: (associativity, precedence), .. } in SYNONYMS {
            let entity = Entity {
                name: parent.sibling(text.into()),
                kind: EntityKind::Constructor,
                fixity: Fixity { associativity, precedence },
                parent: Some(sequence.text),
                children: Vec::new(),
            };
            parent.children.push(entity.name.text);
            own.values.insert(entity.name.text, entity);
        }
    }

    /// Replaces a resolved pattern that starts with one of the names.
    #[inline(never)]
    pub(crate) fn expand_pattern(&mut self, span: Span, kind: &mut PatternKind) {
        let (PatternKind::Constructor(name, _) | PatternKind::Record(name, _)) = kind else { return };
        let Some(&Synonym { text, arity, matcher, .. }) = synonym(name) else { return };
        let arguments = match std::mem::replace(kind, PatternKind::Wildcard) {
            PatternKind::Constructor(_, arguments) => arguments,
            _ => (0..arity).map(|_| Pattern::new(span, PatternKind::Wildcard)).collect(),
        };
        if arguments.len() != arity {
            let title = format!("`{text}` takes {arity} arguments, but this pattern has {}", arguments.len());
            return self.report(Diagnostic::error("pattern-arity", span, title));
        }
        let parts = if arity == 0 { PatternKind::Wildcard } else { PatternKind::Tuple(arguments) };
        let result = Pattern::new(span, PatternKind::List(vec![Pattern::new(span, parts)]));
        *kind = PatternKind::View(Box::new(Expr::global(span, matcher())), Box::new(result));
    }
}
