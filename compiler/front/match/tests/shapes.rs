//! The shape of the output, and its size for large matches.

mod support;

use gic_base::known;
use gic_core::{Expr, Type};
use gic_match::{Clause, Pattern, coverage};
use support::*;

fn clauses(rows: impl IntoIterator<Item = Vec<Pattern>>) -> Vec<Clause> {
    rows.into_iter().enumerate().map(|(position, patterns)| clause(position, patterns)).collect()
}

fn size_and_depth(expr: &mut Expr) -> (usize, usize) {
    let (mut size, mut depth) = (1, 0);
    expr.each_child(&mut |child| {
        let (own_size, own_depth) = size_and_depth(child);
        (size, depth) = (size + own_size, depth.max(own_depth));
    });
    (size, depth + 1)
}

#[test]
fn constructors_that_earlier_clauses_rule_out_need_no_failure() {
    let nil = || Pattern::List(Type::char(), vec![]);
    let cons = || Pattern::constructor(known::list(), 1, vec![Type::char()], vec![]);
    let zip = clauses([vec![nil(), Pattern::Wildcard], vec![Pattern::Wildcard, nil()], vec![cons(), cons()]]);
    let expected = r"\(value :: [Char]) (value_1 :: [Char]) ->
  case value of
    [] -> 0
    _ ->
      case value_1 of
        [] -> 1
        _ ->
          case value of
            (:) value_2 value_3 ->
              case value_1 of
                (:) value_4 value_5 -> 2";
    assert_eq!(compile(&library(), &[Type::string(), Type::string()], zip).to_string(), expected);
}

#[test]
fn examples_are_patterns() {
    let fork = |left, right| tree_pattern(2, vec![left, right]);
    let rows = [
        vec![tree_pattern(1, vec![Pattern::Int(0)])],
        vec![fork(tree_pattern(0, vec![]), Pattern::Wildcard)],
    ];
    let found = coverage(&library(), &[], &[tree()], &clauses(rows));
    assert_eq!(found.missing, ["Leaf", "Number 1", "Fork (Number _) _", "Fork (Fork _ _) _"]);
    assert!(!found.more);
}

#[test]
fn a_thousand_constructors_stay_linear() {
    let mut library = library();
    library.0.push(data(name("Wide"), (0..1000).map(|index| (name(&format!("C{index}")), vec![])).collect()));
    let wide = [Type::Con(name("Wide")), Type::Con(name("Wide"))];
    let at = |index| Pattern::constructor(name("Wide"), index, vec![], vec![]);
    let diagonal =
        clauses((0..1000).map(|index| vec![at(index), at(index)]).chain([vec![Pattern::Wildcard; 2]]));
    assert_eq!(coverage(&library, &[], &wide, &diagonal), Default::default());
    let alternating = clauses(
        (0..1000).flat_map(|index| [vec![at(index), Pattern::Wildcard], vec![Pattern::Wildcard, at(index)]]),
    );
    for rows in [diagonal, alternating] {
        let (size, depth) = size_and_depth(&mut compile(&library, &wide, rows));
        assert!(size < 10_000 && depth < 40, "{size} nodes, {depth} deep");
    }
}

#[test]
fn thousands_of_strings_become_a_search_tree() {
    let key = |n| vec![Pattern::String(format!("key {n} of many").chars().map(u32::from).collect())];
    let rows = clauses((0..5000).map(key).chain([key(77)]));
    let found = coverage(&library(), &[], &[Type::string()], &rows);
    assert_eq!(found.redundant, [rows[5000].span]);
    let mut function = compile(&library(), &[Type::string()], rows);
    function.walk(&mut |expr| assert!(!matches!(expr, Expr::Alternatives(_, tries) if tries.len() > 4)));
    assert!(size_and_depth(&mut function).0 < 15 * 5000);
}

#[test]
fn coverage_gives_up_on_an_exponential_match() {
    let truth = |index| Pattern::constructor(known::bool(), index, vec![], vec![]);
    let row =
        |n: usize| (0..80).map(|column| if column / 2 == n { truth(1) } else { Pattern::Wildcard }).collect();
    let rows = clauses((0..40).map(row).chain([vec![Pattern::Wildcard; 80]]));
    let found = coverage(&library(), &[], &vec![Type::bool(); 80], &rows);
    assert!(found.abandoned && found.redundant.is_empty() && found.missing.is_empty());
}
