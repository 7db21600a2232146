//! A generated program, as trees of text whose holes keep their types, and its source files.

use crate::types::Type;
use std::collections::BTreeSet;
use std::fmt::{self, Write};
use std::path::Path;
use std::{fs, io};

const SUPPORT: &str = include_str!("../haskell/Support.hs");
const PRAGMA: &str = "{-# LANGUAGE BangPatterns, FlexibleContexts, FlexibleInstances, GADTs, RankNTypes, \
                      ScopedTypeVariables, TypeOperators #-}";
const IMPORTS: &str = "\
import Control.Exception
import Control.Monad
import Control.Monad.ST
import Control.Monad.Trans.Class (lift)
import qualified Control.Monad.Trans.State.Lazy as Lazy
import qualified Control.Monad.Trans.State.Strict as Strict
import Data.Array.Base (unsafeAt)
import Data.Array.ST
import Data.Array.Unboxed
import Data.Bits
import Data.Foldable (toList)
import Data.IORef
import Data.Int
import Data.List
import Data.Maybe
import Data.STRef
import Data.Type.Equality (castWith, gcastWith, sym, (:~:) (..))
import Data.Word
import Support
";
/// Each may import those before it.
pub(crate) const MODULES: [&str; 3] = ["First", "Second", "Main"];

#[derive(Clone)]
pub(crate) enum Piece {
    Text(String),
    Hole(Type, Code),
}

#[derive(Clone, Default)]
pub(crate) struct Code {
    /// The names that it binds end in this number.
    pub number: Option<u32>,
    pub pieces: Vec<Piece>,
}

impl Code {
    pub fn text(text: impl Into<String>) -> Code {
        Code { number: None, pieces: vec![Piece::Text(text.into())] }
    }

    pub fn holes(&self) -> impl Iterator<Item = (&Type, &Code)> {
        self.pieces
            .iter()
            .filter_map(|it| if let Piece::Hole(ty, code) = it { Some((ty, code)) } else { None })
    }

    /// The numbers of the generated names that it mentions.
    pub fn mentioned(&self) -> BTreeSet<u32> {
        let text = self.to_string();
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.filter_map(|word| word.rsplit_once('_')?.1.parse().ok()).collect()
    }
}

/// Every hole has a signature, so no type is ambiguous.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.pieces.iter().try_for_each(|piece| match piece {
            Piece::Text(text) => f.write_str(text),
            Piece::Hole(ty, code) if code.to_string().contains(' ') => write!(f, "(({code}) :: {ty})"),
            Piece::Hole(ty, code) => write!(f, "({code} :: {ty})"),
        })
    }
}

#[derive(Clone)]
pub(crate) struct Declaration {
    /// A position in [`MODULES`].
    pub module: usize,
    pub code: Code,
}

#[derive(Clone)]
pub struct Program {
    /// Each uses only those before it.
    pub(crate) declarations: Vec<Declaration>,
    /// The statements of `main`. Each prints one line.
    pub(crate) checks: Vec<Code>,
}

impl Program {
    pub fn checks(&self) -> usize {
        self.checks.len()
    }

    /// The same with at most `count` of its checks, spread evenly, and only what those need.
    pub fn with_checks(mut self, count: usize) -> Program {
        let total = self.checks.len();
        if count < total {
            self.checks = (0..count).map(|at| self.checks[at * total / count].clone()).collect();
            self.prune();
        }
        self
    }

    /// Drops the declarations that no check needs.
    pub(crate) fn prune(&mut self) {
        let mut needed: BTreeSet<u32> = self.checks.iter().flat_map(Code::mentioned).collect();
        for at in (0..self.declarations.len()).rev() {
            if self.declarations[at].code.number.is_some_and(|number| needed.contains(&number)) {
                needed.extend(self.declarations[at].code.mentioned());
            } else {
                self.declarations.remove(at);
            }
        }
    }

    /// The name and the text of each module but `Support`.
    pub fn modules(&self) -> Vec<(&'static str, String)> {
        let mut modules: Vec<(&str, String)> = Vec::new();
        for (at, name) in MODULES.into_iter().enumerate() {
            let own = self.declarations.iter().filter(|it| it.module == at);
            let mut body: String = own.map(|it| format!("\n{}\n", it.code)).collect();
            if name == "Main" {
                body += "\nmain :: IO ()\nmain = do\n";
                self.checks.iter().for_each(|check| _ = writeln!(body, "  {check}"));
            }
            if !body.is_empty() {
                let exports = if name == "Main" { " (main)" } else { "" };
                let earlier: String = modules.iter().map(|it| format!("import {}\n", it.0)).collect();
                modules.push((
                    name,
                    format!("{PRAGMA}\nmodule {name}{exports} where\n\n{IMPORTS}{earlier}{body}"),
                ));
            }
        }
        modules
    }

    /// Writes `Main.hs` and what it imports.
    pub fn write(&self, folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)?;
        let mut modules = self.modules().into_iter().chain([("Support", SUPPORT.to_owned())]);
        modules.try_for_each(|(name, text)| fs::write(folder.join(format!("{name}.hs")), text))
    }
}
