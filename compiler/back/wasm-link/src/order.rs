//! Renumbers a finished module's functions, so that those with the most calls get the indices of one byte.

use crate::combine::combine;
use crate::object::{Object, Objects, Origin};
use crate::{Error, Input, Options};
use std::cmp::Reverse;
use wasmparser::Operator;

const NAME: &str = "the program";

pub fn by_calls(bytes: &[u8], options: &Options) -> Result<Vec<u8>, Error> {
    let objects = Objects::read(&[Input { name: NAME, bytes }], options.names)?;
    let program = &objects.all[0];
    let calls = count_calls(program).map_err(|error| program.malformed(error))?;
    let mut order: Vec<u32> = (0..calls.len() as u32).collect();
    order.sort_by_key(|&function| Reverse(calls[function as usize]));
    let exports: Vec<_> = options.exports.iter().map(|&(_, name)| (NAME, name)).collect();
    Ok(combine(&objects, &Options { exports: &exports, ..*options }, &order)?.bytes)
}

fn count_calls(program: &Object) -> wasmparser::Result<Vec<u32>> {
    let mut calls = vec![0; program.functions.len()];
    for (_, origin) in &program.functions {
        let Origin::Defined(body) = origin else { continue };
        for operator in body.get_operators_reader()? {
            if let Operator::Call { function_index } | Operator::ReturnCall { function_index } = operator? {
                calls[function_index as usize] += 1;
            }
        }
    }
    Ok(calls)
}
