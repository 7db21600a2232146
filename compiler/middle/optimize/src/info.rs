//! What the optimizer knows about a top-level definition, and a module's summary of that.

use crate::cost::Cost;
use crate::unfolding::Unfolding;
use gic_base::{EncodedMap, ModuleId, Name, Set};
use gic_erased::{Atom, Con, DataTypes, Definition, Lambda, Rep, Shape, Signature};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::rc::Rc;

/// The early phase resolves classes and fuses lists. The late one inlines the rest, and unboxes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    Early,
    Late,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) enum Info {
    #[default]
    Constant,
    /// A constant whose evaluation throws: this exception, if that is all it does.
    Failure(Option<Atom>),
    Alias(Atom),
    /// A value, with its contents unless they are hidden.
    Data(Option<(Con, Rc<[Atom]>)>),
    Function(Rc<Function>),
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Function {
    pub signature: Signature,
    /// It never returns.
    pub diverges: bool,
    /// It has no effect that an evaluation must not overtake.
    pub quiet: bool,
    pub unfolding: Option<Unfolding>,
    /// Calls its worker. It is inlined wherever the unfolding is not.
    pub wrapper: Option<Unfolding>,
    pub overloading: Option<Overloading>,
    /// What its partial applications evaluate, in order of their number of arguments.
    pub preambles: Vec<Lambda>,
    /// An equal function that is written with `foldr` and `build`.
    pub fusion: Option<Name>,
    pub cost: Cost,
    /// It is a worker that returns the fields of a value, which may be suspended.
    pub returns_fields: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Overloading {
    /// It picks this field out of a dictionary.
    Selector(usize),
    /// Its dictionary parameters' positions, and the definition to copy for known dictionaries.
    Generic(Vec<usize>, Definition),
}

impl Function {
    pub fn opaque(signature: Signature) -> Function {
        Function {
            signature,
            diverges: false,
            quiet: false,
            unfolding: None,
            wrapper: None,
            overloading: None,
            preambles: Vec::new(),
            fusion: None,
            cost: Cost::Costly,
            returns_fields: false,
        }
    }

    pub fn arity(&self) -> usize {
        self.signature.parameters.len()
    }
}

impl From<Shape> for Info {
    fn from(shape: Shape) -> Info {
        match shape {
            Shape::Function(signature) => Info::Function(Rc::new(Function::opaque(signature))),
            Shape::Data => Info::Data(None),
            Shape::Constant => Info::Constant,
        }
    }
}

impl Info {
    pub fn function(&self) -> Option<&Rc<Function>> {
        if let Info::Function(function) = self { Some(function) } else { None }
    }

    /// The globals that come into code which makes use of it.
    pub fn globals(&self) -> Set<Name> {
        let mut names = Set::default();
        let mut atom =
            |atom: &Atom| names.extend(if let Atom::Global(name) = atom { Some(*name) } else { None });
        match self {
            Info::Alias(it) | Info::Failure(Some(it)) => atom(it),
            Info::Data(Some((_, fields))) => fields.iter().for_each(atom),
            Info::Function(function) => {
                function
                    .unfolding
                    .iter()
                    .chain(&function.wrapper)
                    .for_each(|it| it.lambda.body.walk_atoms(&mut atom));
                function.preambles.iter().for_each(|it| it.body.walk_atoms(&mut atom));
                if let Some(Overloading::Generic(_, definition)) = &function.overloading {
                    definition.rhs.walk_atoms(&mut atom);
                }
                names.extend(function.fusion);
            }
            _ => {}
        }
        names
    }
}

/// The back end's part of a module's interface.
#[derive(Clone, Serialize, Deserialize)]
pub struct Summary {
    pub module: ModuleId,
    pub data_types: DataTypes,
    pub(crate) shapes: EncodedMap<Shape>,
    pub(crate) early: EncodedMap<Info>,
    pub(crate) late: EncodedMap<Info>,
}

impl Summary {
    /// The summary of a module that is not optimized.
    pub fn plain(module: ModuleId, data_types: DataTypes, definitions: &[Definition]) -> Summary {
        let shapes: Vec<_> =
            definitions.iter().filter(|it| it.exported).map(|it| (it.name, it.shape())).collect();
        Summary { module, data_types, shapes: encode(&shapes), early: encode(&[]), late: encode(&[]) }
    }

    pub fn shape(&self, name: Name) -> Option<Shape> {
        self.shapes.get(&name.text)
    }

    pub(crate) fn info(&self, name: Name, phase: Phase) -> Option<Info> {
        let encoded = if phase == Phase::Early { &self.early } else { &self.late };
        encoded.get(&name.text).or_else(|| self.shape(name).map(Info::from))
    }
}

pub(crate) fn encode<T: Serialize + serde::de::DeserializeOwned>(entries: &[(Name, T)]) -> EncodedMap<T> {
    EncodedMap::new(entries.iter().map(|(name, entry)| (name.text.as_str(), entry)))
}

/// Each definition's arity and strictness, and the code that importers may inline or specialize.
impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (text, shape) in self.shapes.keys().zip(self.shapes.values()) {
            let reps =
                |reps: &[Rep]| gic_erased::list(reps.iter().map(|rep| format!("{rep:?}").to_lowercase()));
            match shape {
                Shape::Function(it) => {
                    writeln!(f, "{text}: arity {} ({})", it.parameters.len(), reps(&it.parameters))?
                }
                Shape::Data => writeln!(f, "{text}: data")?,
                Shape::Constant => writeln!(f, "{text}: constant")?,
            }
            let name = Name::new(self.module, text);
            if let Some(Info::Function(early)) = self.early.get(text)
                && matches!(early.overloading, Some(Overloading::Generic(..)))
            {
                writeln!(f, "  specializable")?;
            }
            let Some(Info::Function(late)) = self.late.get(text) else { continue };
            for (role, unfolding) in [("unfolding", &late.unfolding), ("strictness wrapper", &late.wrapper)] {
                let Some(unfolding) = unfolding else { continue };
                let rhs = gic_erased::Rhs::Lambda(unfolding.lambda.clone());
                writeln!(f, "  {role}:")?;
                let code = gic_erased::print(self.module, &[Definition::new(name, rhs, Default::default())]);
                code.trim_end().lines().try_for_each(|line| writeln!(f, "    {line}"))?;
            }
        }
        Ok(())
    }
}
