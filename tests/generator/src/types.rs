//! Types, the patterns for them in rules, and the ranges of those patterns' variables.

use std::collections::BTreeMap;
use std::fmt;

/// The type variables of generated signatures, with the letter and the class of each. Inside a
/// definition they are constants.
pub(crate) const RIGID: [(&str, char, &str); 3] =
    [("tv", 'v', "Value"), ("ti", 'i', "Whole"), ("tm", 'm', "Effect")];
pub(crate) const INTEGRAL: [&str; 6] = ["Int", "Integer", "Word", "Int8", "Int32", "Word16"];
pub(crate) const FLOATING: [&str; 2] = ["Double", "Float"];
pub(crate) const MONADS: [&str; 5] = ["IO", "Stack", "Counter", "Steps", "Either Int"];
pub(crate) const WITNESSED: [&str; 5] = ["Int", "Double", "(Int, Double)", "[Int]", "Int -> Int"];

/// The first letters of the names of generated data types, by what their fields may hold.
pub(crate) const ORDERED_DATA: &str = "Ordered_";
pub(crate) const SMALL_DATA: &str = "Small_";
pub(crate) const ANY_DATA: &str = "Data_";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Variable(char),
    Named(String),
    Applied(Box<Type>, Box<Type>),
}

pub(crate) type Bindings = BTreeMap<char, Type>;

impl Type {
    pub fn parse(text: &str) -> Type {
        let spaced = "()[],".chars().fold(text.to_owned(), |text, c| text.replace(c, &format!(" {c} ")));
        let mut tokens: Vec<&str> = spaced.split_whitespace().rev().collect();
        let parsed = function(&mut tokens);
        assert!(tokens.is_empty(), "`{text}` is not a type");
        parsed
    }

    pub fn of(name: &str, arguments: impl IntoIterator<Item = Type>) -> Type {
        arguments.into_iter().fold(Type::Named(name.into()), Type::apply)
    }

    pub fn apply(self, argument: Type) -> Type {
        Type::Applied(Box::new(self), Box::new(argument))
    }

    /// The name at its head, or nothing for a variable, and the arguments.
    pub fn spine(&self) -> (&str, Vec<&Type>) {
        match self {
            Type::Variable(_) => ("", Vec::new()),
            Type::Named(name) => (name, Vec::new()),
            Type::Applied(function, argument) => {
                let (head, mut arguments) = function.spine();
                arguments.push(argument);
                (head, arguments)
            }
        }
    }

    pub fn as_function(&self) -> Option<(&Type, &Type)> {
        match self.spine() {
            ("->", parts) => Some((parts[0], parts[1])),
            _ => None,
        }
    }

    pub fn mentions(&self, name: &str) -> bool {
        let (head, arguments) = self.spine();
        head == name || arguments.iter().any(|it| it.mentions(name))
    }

    /// Replaces the names and variables for which `leaf` gives something.
    pub fn replace(&self, leaf: &mut dyn FnMut(&Type) -> Option<Type>) -> Type {
        match self {
            Type::Applied(function, argument) => function.replace(leaf).apply(argument.replace(leaf)),
            _ => leaf(self).unwrap_or_else(|| self.clone()),
        }
    }

    /// The pattern by which other definitions see a signature's type.
    pub fn generalized(&self) -> Type {
        self.replace(&mut |leaf| RIGID.iter().find(|it| leaf.mentions(it.0)).map(|it| Type::Variable(it.1)))
    }

    /// Extends the bindings so that this pattern is `target`. On failure they are of no use.
    pub fn matches(&self, target: &Type, bindings: &mut Bindings) -> bool {
        match (self, target) {
            (Type::Variable(letter), _) => {
                target.is_in(*letter) && bindings.entry(*letter).or_insert_with(|| target.clone()) == target
            }
            (Type::Applied(f, x), Type::Applied(g, y)) => f.matches(g, bindings) && x.matches(y, bindings),
            _ => self == target,
        }
    }

    /// Whether a variable with this letter can stand for it. `rules.txt` lists the letters.
    pub fn is_in(&self, letter: char) -> bool {
        let (head, arguments) = self.spine();
        let among = |names: &[&str]| names.iter().any(|name| Type::parse(name) == *self);
        let all = || arguments.iter().all(|it| it.is_in(letter));
        let integral = INTEGRAL.contains(&head) || head == "ti";
        let plain = integral
            || ["Bool", "Char", "()", "(,)", "Maybe", "Either"].contains(&head)
            || head.starts_with(ORDERED_DATA);
        let small = plain || FLOATING.contains(&head) || head.starts_with(SMALL_DATA);
        match letter {
            'a' | 'b' | 'c' => true,
            'v' | 'w' => !["IO", "Stack", "tm"].contains(&head) && all(),
            'h' => small || ["[]", "Tree", "Term", "Some"].contains(&head) || head.starts_with(ANY_DATA),
            'd' | 'e' => (plain || ["[]", "Tree"].contains(&head)) && all(),
            's' | 'r' => small && all(),
            'i' | 'j' => integral,
            'f' => FLOATING.contains(&head),
            'g' => among(&WITNESSED),
            'm' => head == "tm" || among(&MONADS),
            _ => panic!("the type variable `{letter}` has no range"),
        }
    }
}

fn function(tokens: &mut Vec<&str>) -> Type {
    let mut left = atom(tokens);
    while tokens.last().is_some_and(|next| !["->", ")", "]", ","].contains(next)) {
        left = left.apply(atom(tokens));
    }
    if tokens.pop_if(|next| *next == "->").is_some() {
        Type::of("->", [left, function(tokens)])
    } else {
        left
    }
}

fn atom(tokens: &mut Vec<&str>) -> Type {
    let first = tokens.pop().expect("a type is cut short");
    let inner = match (first, first.as_bytes()) {
        ("(", _) if tokens.last() == Some(&")") => Type::of("()", []),
        ("(", _) => {
            let left = function(tokens);
            let pair = tokens.pop_if(|next| *next == ",").is_some();
            if pair { Type::of("(,)", [left, function(tokens)]) } else { left }
        }
        ("[", _) => Type::of("[]", [function(tokens)]),
        (_, &[letter]) => return Type::Variable(letter.into()),
        _ => return Type::of(first, []),
    };
    assert!(matches!(tokens.pop(), Some(")" | "]")), "a bracket in a type is not closed");
    inner
}

/// With enough parentheses to be an argument.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (head, arguments) = self.spine();
        match (self, head, &arguments[..]) {
            (_, "->", [from, to]) => write!(f, "({from} -> {to})"),
            (_, "(,)", [left, right]) => write!(f, "({left}, {right})"),
            (_, "[]", [element]) => write!(f, "[{element}]"),
            (Type::Applied(..), "Either", [left, right]) => write!(f, "(Either {left} {right})"),
            (Type::Applied(function, argument), ..) => write!(f, "({function} {argument})"),
            (Type::Variable(letter), ..) => write!(f, "{letter}"),
            (Type::Named(name), ..) => f.write_str(name),
        }
    }
}
