//! Takes typed Core, and gives the same program without types and in A-normal form.
//!
//! `f @Int (g x)` becomes `let t = g x in f t`, and `case e of Just y -> …` first evaluates `e` in
//! a step of its own. Strict fields are evaluated and unpacked where a constructor is applied.

use crate::cut::cut;
use crate::expand::expand;
use crate::layout::{DataTypes, FieldLayout, Layout, Layouts};
use crate::{
    Atom, Block, Branch, Case, Con, Definition, Fence, Join, Lambda, Mark, Pattern, Rep, Rhs, Step, Supply,
    Tail, Var,
};
use gic_base::{ModuleId, Name, Table, known};
use gic_core::primitive::Primitive;
use gic_core::{self as core, Argument, Expr, Group, Inline, Literal, Parameter};
use num_bigint::{BigInt, Sign};
use std::rc::Rc;

/// Fails with a description of what is not in scope.
type Erased<T> = Result<T, String>;

/// `modules` gives the data types of this module and of all that it imports.
pub fn erase<'a>(
    module: &core::Module,
    modules: &'a dyn Fn(ModuleId) -> Option<&'a DataTypes>,
) -> Erased<Vec<Definition>> {
    let with_pieces = |mut whole| {
        let pieces = cut(&mut whole);
        std::iter::once(whole).chain(pieces)
    };
    Ok(erase_uncut(module, modules)?.into_iter().flat_map(with_pieces).collect())
}

/// The same, but a very large definition stays whole, and its variables are not packed.
pub fn erase_uncut<'a>(
    module: &core::Module,
    modules: &'a dyn Fn(ModuleId) -> Option<&'a DataTypes>,
) -> Erased<Vec<Definition>> {
    let mut eraser = Eraser {
        layouts: Layouts::new(modules),
        supply: Supply::default(),
        scope: Table::default(),
        shadowed: Vec::new(),
        failures: Table::default(),
    };
    let mut erased = Vec::new();
    for definition in &module.definitions {
        eraser.supply = Supply::default();
        let rhs = eraser.rhs(&definition.body).map_err(|fault| format!("{fault}, in {}", definition.name))?;
        let &core::Definition { name, exported, inline, instance, fusion, .. } = definition;
        let supply = eraser.supply;
        erased.push(Definition { name, rhs, supply, exported, inline, instance, fusion, cut_from: None });
    }
    Ok(erased)
}

struct Eraser<'a> {
    layouts: Layouts<'a>,
    supply: Supply,
    scope: Table<core::Var, Atom>,
    /// What each binding in scope replaced, in order.
    shadowed: Vec<(core::Var, Option<Atom>)>,
    /// The join point that each label fails to.
    failures: Table<core::Label, Var>,
}

/// The expression under any type abstractions, type applications and casts.
fn bare(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Cast(inner, _) => inner,
            Expr::Apply(inner, arguments) if arguments.iter().all(|it| matches!(it, Argument::Type(_))) => {
                inner
            }
            Expr::Lambda(parameters, inner)
                if parameters.iter().all(|it| matches!(it, Parameter::Type(_))) =>
            {
                inner
            }
            _ => return expr,
        }
    }
}

/// The function of an application and all its value arguments.
fn spine(expr: &Expr) -> (&Expr, Vec<&Expr>) {
    let (mut head, mut reversed) = (bare(expr), Vec::new());
    while let Expr::Apply(function, arguments) = head {
        reversed.extend(arguments.iter().rev().filter_map(|argument| match argument {
            Argument::Value(value) => Some(value),
            Argument::Type(_) => None,
        }));
        head = bare(function);
    }
    reversed.reverse();
    (head, reversed)
}

fn is_primitive(head: &Expr, primitive: Primitive) -> bool {
    matches!(head, Expr::Global(name) if name.text == primitive.name() && name.module == "Gic.Prim")
}

fn bytes(bytes: impl IntoIterator<Item = u8>) -> Atom {
    Atom::Bytes(bytes.into_iter().map(char::from).collect::<String>().into())
}

/// UTF-8, extended to surrogates.
fn encode(text: &[u32]) -> Atom {
    bytes(text.iter().flat_map(|&code| {
        let extra = [0x80, 0x800, 0x1_0000].iter().filter(|&&least| code >= least).count();
        let first = [0, 0xC0, 0xE0, 0xF0][extra] | code >> (6 * extra);
        let rest = (0..extra).rev().map(move |at| 0x80 | code >> (6 * at) & 0x3F);
        std::iter::once(first).chain(rest).map(|byte| byte as u8)
    }))
}

impl Eraser<'_> {
    fn bind(&mut self, var: core::Var, atom: Atom) {
        self.shadowed.push((var, self.scope.insert(var, atom)));
    }

    fn binder(&mut self, var: core::Var, rep: Rep, mark: Mark) -> Var {
        let new = Var { name: Some(var.name), mark, ..self.supply.fresh(rep) };
        self.bind(var, Atom::Var(new));
        new
    }

    fn scoped<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.shadowed.len();
        let result = action(self);
        for (var, old) in self.shadowed.drain(depth..).rev() {
            match old {
                Some(atom) => self.scope.insert(var, atom),
                None => self.scope.remove(&var),
            };
        }
        result
    }

    fn layout(&mut self, constructor: Name) -> Erased<Rc<Layout>> {
        self.layouts.of(constructor).ok_or_else(|| format!("the constructor {constructor} is unknown"))
    }

    fn block(&mut self, expr: &Expr) -> Erased<Block> {
        let mut steps = Vec::new();
        let tail = self.scoped(|this| this.tail(expr, &mut steps))?;
        Ok(Block { steps, tail })
    }

    fn rhs(&mut self, expr: &Expr) -> Erased<Rhs> {
        match bare(expr) {
            Expr::Primitive(primitive, _) => Ok(Rhs::Lambda(expand(*primitive, &mut self.supply))),
            mut body @ Expr::Lambda(..) => self.scoped(|this| {
                let mut vars = Vec::new();
                while let Expr::Lambda(parameters, inner) = body {
                    for parameter in parameters {
                        if let Parameter::Value(binder) = parameter {
                            let mark = if this.layouts.is_dictionary(&binder.ty) {
                                Mark::Dictionary
                            } else {
                                Mark::None
                            };
                            vars.push(this.binder(binder.var, Rep::Lazy, mark));
                        }
                    }
                    body = bare(inner);
                }
                Ok(Rhs::Lambda(Lambda::new(vars, this.block(body)?)))
            }),
            _ => Ok(Rhs::Thunk(self.block(expr)?)),
        }
    }

    fn allocate(&mut self, rhs: Rhs, steps: &mut Vec<Step>) -> Atom {
        let var = self.supply.fresh(rhs.rep());
        steps.push(Step::Let(var, rhs));
        Atom::Var(var)
    }

    fn construct(&mut self, con: Con, fields: Vec<Atom>, steps: &mut Vec<Step>) -> Atom {
        Atom::constructed(con, &fields).unwrap_or_else(|| self.allocate(Rhs::Con(con, fields), steps))
    }

    /// The expression as an atom, if getting one takes no evaluation and no suspension of the whole.
    fn immediate(&mut self, expr: &Expr, steps: &mut Vec<Step>) -> Erased<Option<Atom>> {
        let (head, arguments) = spine(expr);
        Ok(Some(match (head, &arguments[..]) {
            (Expr::Var(var), []) => {
                *self.scope.get(var).ok_or_else(|| format!("{} is not in scope", var.name))?
            }
            (Expr::Global(name), []) => Atom::Global(*name),
            (Expr::Literal(Literal::Int(value)), []) => Atom::Boxed(Con::int(), *value),
            (Expr::Literal(Literal::Char(code)), []) => Atom::Boxed(Con::char(), i64::from(*code)),
            (Expr::Literal(Literal::Float(value)), []) => Atom::Boxed(Con::float(), value.to_bits().into()),
            (Expr::Literal(Literal::Double(value)), []) => Atom::Boxed(Con::double(), value.to_bits() as i64),
            (Expr::Literal(Literal::String(text)), []) if text.is_empty() => Atom::Con(Con::nil()),
            (Expr::Literal(Literal::Integer(value)), []) => match i64::try_from(value) {
                Ok(small) => Atom::Boxed(self.layout(known::small_integer())?.con, small),
                Err(_) => return Ok(None),
            },
            (Expr::Lambda(..) | Expr::Primitive(..), []) => {
                let rhs = self.rhs(head)?;
                self.allocate(rhs, steps)
            }
            (Expr::List(_, elements), []) => {
                let mut list = Atom::Con(Con::nil());
                for element in elements.iter().rev() {
                    let element = self.lazy(element, steps)?;
                    list = self.construct(Con::cons(), vec![element, list], steps);
                }
                list
            }
            (Expr::Constructor(name), _) => {
                let layout = self.layout(*name)?;
                let saturated = arguments.len() == layout.fields.len();
                if saturated && layout.fields.iter().any(|field| !matches!(field, FieldLayout::Lazy)) {
                    return Ok(None);
                }
                let given = self.arguments(&arguments, steps)?;
                if saturated {
                    self.construct(layout.con, given, steps)
                } else {
                    self.partial(&layout, given, steps)
                }
            }
            (_, [argument]) => match bare(argument) {
                Expr::Literal(Literal::String(text)) if is_primitive(head, Primitive::LiteralBytes) => {
                    encode(text)
                }
                Expr::Lambda(..) if is_primitive(head, Primitive::OneShot) => {
                    let mut rhs = self.rhs(argument)?;
                    rhs.binders_mut(&mut |parameter| parameter.mark = Mark::OneShot);
                    self.allocate(rhs, steps)
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    fn lazy(&mut self, expr: &Expr, steps: &mut Vec<Step>) -> Erased<Atom> {
        if let Some(atom) = self.immediate(expr, steps)? {
            return Ok(atom);
        }
        let thunk = Rhs::Thunk(self.block(expr)?);
        Ok(self.allocate(thunk, steps))
    }

    fn arguments(&mut self, arguments: &[&Expr], steps: &mut Vec<Step>) -> Erased<Vec<Atom>> {
        arguments.iter().map(|argument| self.lazy(argument, steps)).collect()
    }

    fn evaluate(&mut self, atom: Atom, steps: &mut Vec<Step>) -> Atom {
        if atom.rep() != Rep::Lazy {
            return atom;
        }
        let var = Var { name: atom.var().and_then(|var| var.name), ..self.supply.fresh(Rep::Value) };
        steps.push(Step::Eval(var, atom));
        Atom::Var(var)
    }

    fn strict(&mut self, expr: &Expr, steps: &mut Vec<Step>) -> Erased<Atom> {
        let mut block = self.block(expr)?;
        // These steps depend on where their block ends.
        let straight = !block.steps.iter().any(|it| matches!(it, Step::Join(_) | Step::Fence(Fence::Types)));
        match block.tail {
            Tail::Return(ref atoms) if straight => {
                steps.append(&mut block.steps);
                Ok(atoms[0])
            }
            Tail::Eval(atom) if straight => {
                steps.append(&mut block.steps);
                Ok(self.evaluate(atom, steps))
            }
            Tail::Call(function, arguments) if straight => {
                let result = self.supply.fresh(Rep::Value);
                steps.append(&mut block.steps);
                steps.push(Step::Call(vec![result], function, arguments));
                Ok(Atom::Var(result))
            }
            _ => {
                let thunk = self.allocate(Rhs::Thunk(block), steps);
                Ok(self.evaluate(thunk, steps))
            }
        }
    }

    /// Applies a constructor to all its declared fields.
    fn saturated(&mut self, layout: &Layout, arguments: Vec<Atom>, steps: &mut Vec<Step>) -> Atom {
        let mut fields = Vec::new();
        for (field, argument) in layout.fields.iter().zip(arguments) {
            match *field {
                FieldLayout::Lazy => fields.push(argument),
                FieldLayout::Strict => fields.push(self.evaluate(argument, steps)),
                FieldLayout::Unpacked(con) => {
                    let (value, parts) = (self.evaluate(argument, steps), self.supply.several(&con.fields));
                    fields.extend(crate::atoms(&parts));
                    steps.push(Step::Unpack(con, parts, value));
                }
            }
        }
        self.construct(layout.con, fields, steps)
    }

    fn partial(&mut self, layout: &Layout, mut given: Vec<Atom>, steps: &mut Vec<Step>) -> Atom {
        let parameters =
            self.supply.several(&vec![Rep::Lazy; layout.fields.len().saturating_sub(given.len())]);
        given.extend(crate::atoms(&parameters));
        let mut body = Block::default();
        body.tail = Tail::Return(vec![self.saturated(layout, given, &mut body.steps)]);
        self.allocate(Rhs::Lambda(Lambda::new(parameters, body)), steps)
    }

    fn tail(&mut self, mut expr: &Expr, steps: &mut Vec<Step>) -> Erased<Tail> {
        loop {
            if let Some(atom) = self.immediate(expr, steps)? {
                return Ok(if atom.rep() == Rep::Lazy { Tail::Eval(atom) } else { Tail::Return(vec![atom]) });
            }
            let (head, arguments) = spine(expr);
            expr = match head {
                Expr::Constructor(name) => {
                    let (layout, arguments) = (self.layout(*name)?, self.arguments(&arguments, steps)?);
                    return Ok(Tail::Return(vec![self.saturated(&layout, arguments, steps)]));
                }
                _ if !arguments.is_empty() => {
                    let function = self.lazy(head, steps)?;
                    return Ok(Tail::Call(function, self.arguments(&arguments, steps)?));
                }
                Expr::Literal(Literal::String(text)) => {
                    return Ok(Tail::Call(Atom::Global(known::unpack_string()), vec![encode(text)]));
                }
                Expr::Literal(Literal::Integer(value)) => return self.big_literal(value),
                Expr::Let(groups, body) => {
                    groups.iter().try_for_each(|group| self.group(group, steps))?;
                    body
                }
                Expr::Case(case) => match (&case.branches[..], &case.default) {
                    ([], Some(default)) => {
                        self.strict(&case.scrutinee, steps)?;
                        default
                    }
                    _ => return self.case(case, steps),
                },
                Expr::Alternatives(label, alternatives) => {
                    return self.alternatives(*label, alternatives, steps);
                }
                Expr::Fail(label) => {
                    let target = self.failures.get(label).ok_or("a failure has no alternative")?;
                    return Ok(Tail::Jump(*target, Vec::new()));
                }
                _ => return Err("an expression has no erased form".to_owned()),
            }
        }
    }

    fn big_literal(&mut self, value: &BigInt) -> Erased<Tail> {
        let (sign, limbs) = value.to_u64_digits();
        let negative = self.layout(if sign == Sign::Minus { known::true_() } else { known::false_() })?.con;
        let magnitude = bytes(limbs.into_iter().flat_map(u64::to_le_bytes));
        Ok(Tail::Call(Atom::Global(known::big_literal()), vec![Atom::Con(negative), magnitude]))
    }

    fn alternatives(
        &mut self,
        label: core::Label,
        alternatives: &[Expr],
        steps: &mut Vec<Step>,
    ) -> Erased<Tail> {
        let Some((first, rest)) = alternatives.split_first() else { return Ok(Tail::Unreachable) };
        let outer = self.failures.get(&label).copied();
        for alternative in rest.iter().rev() {
            let (body, next) = (self.block(alternative)?, self.supply.fresh(Rep::Void));
            steps.push(Step::Join(Box::new(Join {
                label: next,
                recursive: false,
                parameters: Vec::new(),
                body,
            })));
            self.failures.insert(label, next);
        }
        let tail = self.tail(first, steps);
        self.failures.extend(outer.map(|outer| (label, outer)));
        tail
    }

    fn group(&mut self, group: &Group, steps: &mut Vec<Step>) -> Erased<()> {
        let mark = |binding: &core::Binding| match binding.inline {
            Inline::Auto => Mark::None,
            Inline::Always => Mark::Inline,
            Inline::Never => Mark::NoInline,
        };
        match group {
            Group::Lazy(binding) => {
                let before = steps.len();
                let mut atom = self.lazy(&binding.value, steps)?;
                if let Some(Step::Let(var, _)) = steps[before..].last_mut().filter(|_| atom.var().is_some()) {
                    // A piece that is cut from the definition is specialized on the dictionaries that it takes.
                    let is_dictionary = self.layouts.is_dictionary(&binding.binder.ty);
                    var.name = Some(binding.binder.var.name);
                    var.mark = if is_dictionary { Mark::Dictionary } else { mark(binding) };
                    atom = Atom::Var(*var);
                }
                self.bind(binding.binder.var, atom);
            }
            Group::Strict(binding) => {
                let atom = self.strict(&binding.value, steps)?;
                self.bind(binding.binder.var, atom);
            }
            Group::Recursive(bindings) => {
                let binder = |binding: &core::Binding| {
                    let function = matches!(bare(&binding.value), Expr::Lambda(..) | Expr::Primitive(..));
                    self.binder(
                        binding.binder.var,
                        if function { Rep::Value } else { Rep::Lazy },
                        mark(binding),
                    )
                };
                let vars: Vec<Var> = bindings.iter().map(binder).collect();
                let group =
                    vars.into_iter().zip(bindings).map(|(var, binding)| Ok((var, self.rhs(&binding.value)?)));
                steps.push(Step::Rec(group.collect::<Erased<_>>()?));
            }
        }
        Ok(())
    }

    fn case(&mut self, case: &core::Case, steps: &mut Vec<Step>) -> Erased<Tail> {
        let mut scrutinee = self.strict(&case.scrutinee, steps)?;
        if let Some(literal @ (core::Pattern::Int(_) | core::Pattern::Char(_))) =
            case.branches.first().map(|it| &it.pattern)
        {
            let con = if matches!(literal, core::Pattern::Int(_)) { Con::int() } else { Con::char() };
            let number = self.supply.fresh(Rep::Int);
            steps.push(Step::Unpack(con, vec![number], scrutinee));
            scrutinee = Atom::Var(number);
        }
        let branches = case.branches.iter().map(|branch| self.scoped(|this| this.branch(branch, &case.ty)));
        let mut branches = branches.collect::<Erased<Vec<_>>>()?;
        let complete = matches!(branches.first(), Some(Branch { pattern: Pattern::Con(con), .. }) if con.family_size() == branches.len());
        if let Some(default) = case.default.as_ref().filter(|_| !complete) {
            branches.push(Branch {
                pattern: Pattern::Default,
                fields: Vec::new(),
                body: self.block(default)?,
            });
        }
        Ok(Tail::case(scrutinee, branches, steps))
    }

    fn branch(&mut self, branch: &core::Branch, result: &core::Type) -> Erased<Branch> {
        let (mut fields, mut body) = (Vec::new(), Block::default());
        let pattern = match &branch.pattern {
            core::Pattern::Int(value) => Pattern::Int(*value),
            core::Pattern::Char(code) => Pattern::Int(i64::from(*code)),
            core::Pattern::Constructor { name, fields: binders, .. } => {
                let layout = self.layout(*name)?;
                if layout.refines {
                    let fence = if self.layouts.has_fixed_arity(result) {
                        Fence::Types
                    } else {
                        Fence::TypesAndResult
                    };
                    body.steps.push(Step::Fence(fence));
                }
                for (field, binder) in layout.fields.iter().zip(binders) {
                    let rep = if matches!(field, FieldLayout::Lazy) { Rep::Lazy } else { Rep::Value };
                    let var = self.binder(binder.var, rep, Mark::None);
                    if let FieldLayout::Unpacked(con) = *field {
                        let parts = self.supply.several(&con.fields);
                        body.steps.push(Step::Let(var, Rhs::Con(con, crate::atoms(&parts))));
                        fields.extend(parts);
                    } else {
                        fields.push(var);
                    }
                }
                Pattern::Con(layout.con)
            }
        };
        body.tail = self.tail(&branch.body, &mut body.steps)?;
        Ok(Branch { pattern, fields, body })
    }
}

impl Tail {
    /// A case, or the steps of its only branch.
    pub fn case(scrutinee: Atom, mut branches: Vec<Branch>, steps: &mut Vec<Step>) -> Tail {
        if branches.len() > 1 {
            return Tail::Case(Box::new(Case { scrutinee, branches }));
        }
        let Some(Branch { pattern, fields, mut body }) = branches.pop() else { return Tail::Unreachable };
        if let Pattern::Con(con) = pattern
            && !fields.is_empty()
        {
            steps.push(Step::Unpack(con, fields, scrutinee));
        }
        steps.append(&mut body.steps);
        body.tail
    }
}
