//! Makes a program's data types, classes, functions and checks. Each declaration adds the rules by
//! which later ones use it.

use crate::expressions::{Generator, Scope};
use crate::program::{Code, Declaration, MODULES, Program};
use crate::rules::{Kind, Rule};
use crate::types::{ANY_DATA, Bindings, ORDERED_DATA, RIGID, SMALL_DATA, Type};

const DECLARATIONS: usize = 14;
const CHECKS: usize = 10;

/// The same seed always gives the same program.
pub fn generate(seed: u64) -> Program {
    let mut generator = Generator::new(seed);
    let (mut declarations, mut calls, mut module) = (Vec::new(), Vec::new(), 0);
    for at in 0..DECLARATIONS {
        module = (module + usize::from(generator.chance(25))).min(MODULES.len() - 1);
        let code = match generator.random.u32(..10) {
            _ if at < 2 => generator.data_type(),
            0 => generator.data_type(),
            1 => generator.class(),
            _ => {
                let code = generator.function();
                calls.extend(generator.rules.last().cloned());
                code
            }
        };
        declarations.push(Declaration { module, code });
    }
    let mut checks: Vec<String> = calls.iter().map(|call| generator.observation(call)).collect();
    let free = "⟨(return «Int»)¦(return (digest «v»))¦(return (digest «[v]»))¦(digest <$> «IO v»)⟩";
    checks.extend(vec![free.to_owned(); CHECKS]);
    let check = |(at, template): (usize, &String)| {
        let size = if at < calls.len() { generator.random.u32(0..4) } else { generator.random.u32(3..14) };
        let loops = calls.get(at).map_or(0, |call| call.loops);
        let scope = Scope { loops, ..Scope::default() };
        generator.fill(&format!("check {at} {template}"), Bindings::new(), &scope, size)
    };
    let checks = checks.iter().enumerate().map(check).collect();
    Program { declarations, checks }
}

fn joined<T>(items: &[T], separator: &str, show: impl Fn(usize, &T) -> String) -> String {
    items.iter().enumerate().map(|(at, item)| show(at, item)).collect::<Vec<_>>().join(separator)
}

/// ` $x0 $x1`, to bind values of these types.
fn binders(types: &[Type]) -> String {
    joined(types, "", |at, _| format!(" $x{at}"))
}

/// `$x0 : Int; $x1 : Bool`, for a hole in which they are bound.
fn bound(types: &[Type]) -> String {
    joined(types, "; ", |at, ty| format!("$x{at} : {ty}"))
}

fn arguments(types: &[Type]) -> String {
    joined(types, "", |_, ty| format!(" «{}»", ty.generalized()))
}

fn function_type(parameters: &[Type], result: &Type) -> Type {
    parameters.iter().rfold(result.clone(), |rest, parameter| Type::of("->", [parameter.clone(), rest]))
}

impl Generator {
    /// A template of type `IO Int` that depends on all of a call's result.
    fn observation(&mut self, call: &Rule) -> String {
        let mut template = format!("(({}) :: ‹{}›)", call.template, call.result);
        let mut ty = &call.result;
        while let Some((parameter, result)) = ty.as_function() {
            (template, ty) = (format!("({template} «{parameter}»)"), result);
        }
        format!(
            "(let {{ $r = {template} }} in «$r : {ty} ⊢ IO Int» >>= {})",
            match ty.spine() {
                _ if is_value(ty) => "\\$n -> return (mix $n (digest $r))",
                ("IO", inner) if is_value(inner[0]) => "\\$n -> mix $n . digest <$> $r",
                _ => "return",
            }
        )
    }

    fn data_type(&mut self) -> Code {
        let number = self.number();
        let (prefix, letters) = self.pick(&[(ORDERED_DATA, "sd"), (SMALL_DATA, "s"), (ANY_DATA, "v")]);
        let own = Type::of(&format!("{prefix}{number}"), []);
        let count = self.pick(&[1, 1, 1, 2, 2, 3, 5, 9]);
        let mut constructors: Vec<Vec<Type>> = Vec::new();
        for at in 0..count {
            let width = self.random.usize(if count == 1 { 1..6 } else { 0..(12 / count).min(4) + 1 });
            let fields = (0..width).map(|_| {
                loop {
                    let recursive = at > 0 && prefix == ANY_DATA && self.chance(20);
                    let ty = if recursive { own.clone() } else { self.some_type('v', &Scope::default()) };
                    if letters.chars().all(|letter| ty.is_in(letter)) {
                        break ty;
                    }
                }
            });
            constructors.push(fields.collect());
        }
        let newtype =
            count == 1 && constructors[0].len() == 1 && constructors[0][0].is_in('h') && self.chance(60);
        let strictness = if newtype { 0 } else { self.pick(&[0, 50, 100]) };
        let (mut alternatives, mut digests, mut conjured, mut branches) = (vec![], vec![], vec![], vec![]);
        for (at, fields) in constructors.iter().enumerate() {
            let name = format!("K{at}_{number}");
            let label = |field: usize| format!("field{at}x{field}_{number}");
            let strict: Vec<bool> =
                fields.iter().map(|ty| ty.is_in('h') && self.chance(strictness)).collect();
            let declared =
                |at, ty: &Type| format!("{} :: {}{ty}", label(at), if strict[at] { "!" } else { "" });
            alternatives.push(format!("{name} {{ {} }}", joined(fields, ", ", declared)));
            let mixed = joined(fields, "", |at, _| format!(" `mix` digest $x{at}"));
            digests.push(format!("  digest ({name}{}) = {at}{mixed}\n", binders(fields)));
            // A field of the type itself is made with the first constructor, which has none.
            let field = |at, ty: &Type| {
                if *ty == own { " (conjure 0)".into() } else { format!(" (conjure (n + {at}))") }
            };
            conjured.push(format!("{at} -> {name}{}", joined(fields, "", field)));
            branches.push(format!("{name}{} -> «{} ⊢ a»", binders(fields), bound(fields)));
            let kind = if fields.contains(&own) { Kind::Plain } else { Kind::Leaf };
            let built = Rule::new(30 / count as u32, own.clone(), format!("{name}{}", arguments(fields)));
            self.rules.push(Rule { kind, ..built });
            if let Some((last, before)) = fields.split_last() {
                let partial = Type::of("->", [last.clone(), own.clone()]);
                self.rules.push(Rule::new(20, partial, format!("{name}{}", arguments(before))));
            }
            for (field, ty) in fields.iter().enumerate().filter(|_| count == 1) {
                self.rules.push(Rule::new(2, ty.clone(), format!("{} «{own}»", label(field))));
                self.rules.push(Rule::new(
                    8,
                    own.clone(),
                    format!("«{own}» {{ {} = «{ty}» }}", label(field)),
                ));
            }
        }
        let any = Type::Variable('a');
        self.rules.push(Rule::new(6, any.clone(), format!("case «{own}» of {{ {} }}", branches.join("; "))));
        let one = self.pick(&branches);
        self.rules.push(Rule::new(4, any, format!("case «{own}» of {{ {one}; $y -> «$y : {own} ⊢ a» }}")));
        self.data.push(own.clone());
        let template = format!(
            "{} {own} = {}{}\ninstance Value {own} where\n{}  conjure n = case n `mod` {count} of {{ {} }}",
            if newtype { "newtype" } else { "data" },
            alternatives.join(" | "),
            if prefix == ORDERED_DATA { " deriving (Eq, Ord, Show)" } else { "" },
            digests.concat(),
            conjured.join("; "),
        );
        self.fill_as(number, &template, Bindings::new(), &Scope::default(), 0)
    }

    /// A class with a default method, two plain instances, and one that has a context.
    fn class(&mut self) -> Code {
        let number = self.number();
        let [p, r, q] = ['a', 'a', 'a'].map(|letter| self.some_type(letter, &Scope::default()));
        let other = self.data[self.random.usize(..self.data.len())].clone();
        let first = |ty: &str, more: &str| format!("  $first $x $y = «$x : {ty}; $y : {p}{more} ⊢ {r}»\n");
        let template = [
            format!("class Value t => $Class t where\n  $first :: t -> {p} -> {r}\n  $second :: t -> {q}\n"),
            format!("  $second $x = «(digest $x) : Int; ($first $x) : {p} -> {r} ⊢ {q}»\n"),
            format!("instance $Class Int where\n{}", first("Int", "")),
            format!("instance $Class {other} where\n{}", first(&other.to_string(), "")),
            format!("  $second $x = «$x : {other} ⊢ {q}»\n"),
            "instance ($Class t, $Class u) => $Class (t, u) where\n".into(),
            format!("  $first ($x, $z) $y = «$y : {p}; ($second $z) : {q}; ($first $x) : {p} -> {r} ⊢ {r}»"),
        ];
        self.deepest = 0;
        let scope = Scope { loops: 2, ..Scope::default() };
        let code = self.fill_as(number, &template.concat(), Bindings::new(), &scope, 12);
        let loops = self.deepest.saturating_sub(scope.loops);
        let subject = format!("⟨«Int»¦«{other}»¦«(Int, {other})»¦«(({other}, Int), Int)»⟩");
        self.rules.push(Rule { loops, ..Rule::new(12, r, format!("first_{number} {subject} «{p}»")) });
        self.rules.push(Rule { loops, ..Rule::new(12, q, format!("second_{number} {subject}")) });
        code
    }

    /// A constant or a function, which may be overloaded and recursive. Its last rule is a full call.
    fn function(&mut self) -> Code {
        let number = self.number();
        let mut scope = Scope::default();
        scope.rigid.extend(RIGID.map(|it| it.0).into_iter().filter(|_| self.chance(20)));
        let count = self.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4, 7]);
        let parameters: Vec<Type> = (0..count).map(|_| self.some_type('a', &scope)).collect();
        let mut result = self.some_type('a', &scope);
        if self.chance(20) {
            result = self.some_type('m', &scope).apply(result);
        }
        let whole = function_type(&parameters, &result);
        scope.rigid.retain(|name| whole.mentions(name));
        let context = RIGID.iter().filter(|it| scope.rigid.contains(&it.0));
        let context: Vec<String> = context.map(|(name, _, class)| format!("{class} {name}")).collect();
        let quantified = match &context[..] {
            [] => String::new(),
            _ => format!("forall {}. ({}) => ", scope.rigid.join(" "), context.join(", ")),
        };

        let bangs: Vec<bool> = parameters.iter().map(|ty| ty.is_in('h') && self.chance(15)).collect();
        let patterns = joined(&bangs, "", |at, &bang| format!(" {}$x{at}", if bang { "!" } else { "" }));
        let variables = bound(&parameters);
        let body = |more: &str| format!("«{variables}; {more} ⊢ {result}»");
        let recursive = count > 0 && self.chance(50);
        let definition = if recursive {
            let signature = |name: &str| format!("{name} :: {quantified}Int -> {whole}\n");
            let mut equations = |name: &str, callee: &str| {
                // An argument that never changes lets the optimizer specialize the function.
                let passed: Vec<bool> = parameters.iter().map(|_| self.chance(40)).collect();
                let argument = |at: usize, ty: &Type| match passed[at] {
                    true => format!(" $x{at}"),
                    false => format!(" «$n : Int; {variables} ⊢ {ty}»"),
                };
                let call = format!("{callee} ($n - 1){}", joined(&parameters, "", argument));
                let again = body(&format!("$n : Int; ({callee} ($n - 1)) : {whole}"));
                let step = self.pick(&[
                    call.clone(),
                    format!("if «$n : Int; {variables} ⊢ Bool» then {call} else {again}"),
                    format!("let {{ $r = {call} :: {result} }} in {}", body(&format!("$r : {result}"))),
                    again,
                ]);
                format!(
                    "{}{name} $n{patterns}\n  | $n <= 0 = {}\n  | otherwise = {step}",
                    signature(name),
                    body("")
                )
            };
            if number.is_multiple_of(4) {
                equations("$f", "$g") + "\n" + &equations("$g", "$f")
            } else {
                equations("$f", "$f")
            }
        } else {
            format!("$f :: {quantified}{whole}\n$f{patterns} = {}", body(""))
        };
        let template = definition + "⟨¦¦¦\n{-# NOINLINE $f #-}¦\n{-# INLINE $f #-}⟩";
        scope.loops = u32::from(recursive);
        self.deepest = scope.loops;
        let size = self.random.u32(2..16);
        let code = self.fill_as(number, &template, Bindings::new(), &scope, size);

        let name = format!("f_{number}{}", if recursive { " ⟨2¦3¦(few «Int»)⟩" } else { "" });
        for given in 0..=count {
            let ty = function_type(&parameters[given..], &result).generalized();
            let weight = if matches!(ty.spine(), ("" | "Int", _)) { 5 } else { 20 };
            let call = format!("{name}{}", arguments(&parameters[..given]));
            self.rules.push(Rule { loops: self.deepest, ..Rule::new(weight, ty, call) });
        }
        code
    }
}

/// Whether every type that fits a pattern is an instance of `Value`.
fn is_value(pattern: &Type) -> bool {
    let worst = |leaf: &Type| match leaf {
        Type::Variable(letter) => Some(Type::parse(if *letter == 'm' { "IO" } else { "Int" })),
        _ => None,
    };
    pattern.replace(&mut { worst }).is_in('v')
}
