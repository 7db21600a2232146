//! The pipeline from typed Core to objects and linked programs.

use gic_base::Symbol;
use serde::{Deserialize, Serialize};
use std::fmt;

pub const PROGRAM_HEADER: &str = "";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Optimized,
    Lifted,
    FirstOrder,
    Nvil,
    Lar,
    Machine,
}
#[derive(Default)]
pub struct Options {
    pub optimize: bool,
    pub verify: bool,
    pub emit: Option<Stage>,
}
pub trait Observer {
    fn pass(&mut self, name: &'static str);
    fn emit(&mut self, text: String);
}
#[derive(Debug)]
pub struct Error {
    pub message: String,
    pub internal: bool,
}
#[derive(Serialize, Deserialize)]
pub struct Summary;
#[derive(Serialize, Deserialize)]
pub struct Definitions;
#[derive(Serialize, Deserialize)]
pub struct ClosureInterface;
#[derive(Serialize, Deserialize)]
pub struct Unit;
pub struct Compiled {
    pub summary: Summary,
    pub definitions: Definitions,
    pub closures: ClosureInterface,
    pub unit: Unit,
}
pub enum Code<'a> {
    Unit(&'a Unit),
    Wasm(&'a [u8]),
    Native,
    Shared,
}
pub struct LinkInput<'a> {
    pub closures: &'a ClosureInterface,
    pub code: Code<'a>,
}
pub struct WasmOptions {
    pub settings: gic_rt_native::Settings,
    pub names: bool,
}
pub struct Split {
    pub runtime: Vec<u8>,
    pub dispatcher: Vec<u8>,
    pub modules: Vec<Symbol>,
}

impl fmt::Display for Summary {
    fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result {
        Ok(())
    }
}
impl fmt::Display for ClosureInterface {
    fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result {
        Ok(())
    }
}

fn absent<T>() -> Result<T, Error> {
    Err(Error { message: "the back end is not written yet".into(), internal: false })
}

pub fn compile(
    _: &gic_core::Module,
    _: &[&Summary],
    _: &Options,
    _: &mut dyn Observer,
) -> Result<Compiled, Error> {
    absent()
}
pub fn whole_program(
    _: &[&Definitions],
    _: Symbol,
    _: &Options,
    _: &mut dyn Observer,
) -> Result<Compiled, Error> {
    absent()
}
pub fn wasm_object(_: &Unit) -> Vec<u8> {
    Vec::new()
}
pub fn wat(_: &[u8]) -> Result<String, Error> {
    absent()
}
pub fn c_source(_: &Unit) -> String {
    String::new()
}
pub fn link_wasm(_: &[LinkInput], _: Symbol, _: &WasmOptions) -> Result<Vec<u8>, Error> {
    absent()
}
pub fn link_split(_: &[LinkInput], _: Symbol, _: &WasmOptions) -> Result<Split, Error> {
    absent()
}
pub fn link_c(_: &[LinkInput], _: Symbol) -> Result<String, Error> {
    absent()
}
pub fn dispatcher_text(_: &[LinkInput], _: Symbol) -> Result<String, Error> {
    absent()
}
