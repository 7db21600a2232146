//! Gives each primitive its definition as a Haskell function, which evaluates and unboxes its
//! arguments and boxes its result.
//!
//! `intAdd` becomes `\a b -> case a of I# x -> case b of I# y -> I# (x +# y)`.

use crate::{Atom, Block, Con, Fence, Lambda, Rep, Rhs, Step, Supply, Tail, Var};
use gic_core::primitive::Primitive;
use std::sync::LazyLock;

/// The unboxed form of a primitive, read from its Haskell type. `Bool` is an `Int`, 0 or 1.
pub struct Operands {
    pub parameters: Vec<Rep>,
    pub result: Option<Rep>,
    /// The names of the Haskell types of the parameters and of the result.
    types: Vec<&'static str>,
    action: bool,
}

impl Operands {
    pub fn of(primitive: Primitive) -> &'static Operands {
        static ALL: LazyLock<Vec<Operands>> =
            LazyLock::new(|| Primitive::ALL.iter().map(|&primitive| Operands::parse(primitive)).collect());
        &ALL[primitive as usize]
    }

    fn parse(primitive: Primitive) -> Operands {
        let mut types: Vec<&str> = match primitive {
            Primitive::Catch => vec!["a", "a", "IO a"],
            Primitive::ForeignServe => vec!["Int", "a", "IO ()"],
            _ => primitive.signature().split(" -> ").collect(),
        };
        let last = types.len() - 1;
        let action = types[last].strip_prefix("IO ").inspect(|result| types[last] = result).is_some();
        let rep = |ty: &str| match ty {
            "Int" | "Bool" => Some(Rep::Int),
            "Float" => Some(Rep::Float),
            "Double" => Some(Rep::Double),
            "()" => None,
            "a" | "Raised" => Some(Rep::Lazy),
            _ => Some(Rep::Value),
        };
        let parameters = types[..last].iter().filter_map(|ty| rep(ty)).collect();
        Operands { parameters, result: rep(types[last]), types, action }
    }
}

struct Builder<'a> {
    supply: &'a mut Supply,
    steps: Vec<Step>,
}

impl Builder<'_> {
    fn eval(&mut self, var: Var) -> Atom {
        let value = self.supply.fresh(Rep::Value);
        self.steps.push(Step::Eval(value, Atom::Var(var)));
        Atom::Var(value)
    }

    fn unbox(&mut self, con: Con, var: Var) -> Atom {
        let (value, field) = (self.eval(var), self.supply.fresh(con.fields[0]));
        self.steps.push(Step::Unpack(con, vec![field], value));
        Atom::Var(field)
    }

    fn construct(&mut self, con: Con, field: Atom) -> Atom {
        let var = self.supply.fresh(Rep::Value);
        self.steps.push(Step::Let(var, Rhs::Con(con, vec![field])));
        Atom::Var(var)
    }

    fn primitive(&mut self, primitive: Primitive, operands: Vec<Atom>) -> Atom {
        let result = Operands::of(primitive).result.map(|rep| self.supply.fresh(rep));
        self.steps.push(Step::Primitive(result, primitive, operands));
        result.map_or(Atom::Con(Con::unit()), Atom::Var)
    }

    fn run(&mut self, action: Var) -> Var {
        let result = self.supply.fresh(Rep::Lazy);
        self.steps.push(Step::Call(vec![result], Atom::Var(action), vec![Atom::Void]));
        result
    }

    /// The body of a primitive that has a machine operation of its own.
    fn operation(&mut self, primitive: Primitive, parameters: &[Var]) -> Tail {
        let Operands { types, action, .. } = Operands::of(primitive);
        let operand = |(&ty, &var): (&&str, &Var)| match ty {
            "Int" => self.unbox(Con::int(), var),
            "Float" => self.unbox(Con::float(), var),
            "Double" => self.unbox(Con::double(), var),
            "a" | "Raised" => Atom::Var(var),
            _ => self.eval(var),
        };
        let operands = types[..types.len() - 1].iter().zip(parameters).map(operand).collect();
        let result = self.primitive(primitive, operands);
        Tail::Return(vec![match types[types.len() - 1] {
            _ if primitive == Primitive::SystemExit => return Tail::Unreachable,
            "Int" => self.construct(Con::int(), result),
            "Float" => self.construct(Con::float(), result),
            "Double" => self.construct(Con::double(), result),
            "Bool" => self.primitive(Primitive::ConstructorAt, vec![result]),
            "a" if !action => return Tail::Eval(result),
            _ => result,
        }])
    }
}

pub(crate) fn expand(primitive: Primitive, supply: &mut Supply) -> Lambda {
    use Primitive::*;
    let (lazy, token) = match primitive {
        UnsafeCoerce | Coerce | OneShot | RunIo | LiteralBytes | BoolToInt | CharToInt | IntToChar => {
            (1, false)
        }
        Seq | OrderedSeq => (2, false),
        ReturnIo | Evaluate => (1, true),
        BindIo => (2, true),
        _ => (Operands::of(primitive).parameters.len(), Operands::of(primitive).action),
    };
    let mut parameters = supply.several(&vec![Rep::Lazy; lazy]);
    parameters.extend(token.then(|| supply.fresh(Rep::Void)));
    let mut body = Builder { supply, steps: Vec::new() };
    let first = parameters[0];
    if matches!(primitive, Evaluate | RaiseIo) {
        body.steps.push(Step::Fence(Fence::Order));
    }
    let tail = match primitive {
        Coerce | OneShot => Tail::Eval(Atom::Var(first)),
        UnsafeCoerce => {
            body.steps.push(Step::Fence(Fence::TypesAndResult));
            Tail::Eval(Atom::Var(first))
        }
        // Erasure replaces each application to a literal.
        LiteralBytes => Tail::Unreachable,
        Seq | OrderedSeq => {
            body.eval(first);
            body.steps.extend((primitive == OrderedSeq).then_some(Step::Fence(Fence::Order)));
            Tail::Eval(Atom::Var(parameters[1]))
        }
        ReturnIo => Tail::Return(vec![Atom::Var(first)]),
        BindIo => Tail::Call(Atom::Var(parameters[1]), vec![Atom::Var(body.run(first)), Atom::Void]),
        RunIo => Tail::Eval(Atom::Var(body.run(first))),
        Evaluate => {
            let value = body.eval(first);
            body.steps.push(Step::Fence(Fence::Order));
            Tail::Return(vec![value])
        }
        Raise | RaiseIo => Tail::Raise(Atom::Var(first)),
        BoolToInt => {
            let value = body.eval(first);
            let index = body.primitive(ConstructorIndex, vec![value]);
            Tail::Return(vec![body.construct(Con::int(), index)])
        }
        CharToInt | IntToChar => {
            let (from, to) =
                if primitive == CharToInt { (Con::char(), Con::int()) } else { (Con::int(), Con::char()) };
            let code = body.unbox(from, first);
            Tail::Return(vec![body.construct(to, code)])
        }
        _ => body.operation(primitive, &parameters),
    };
    Lambda::new(parameters, Block { steps: body.steps, tail })
}
