//! Takes the combined module through walrus, which validates it, and drops unreachable instructions
//! and unused locals, types and imports. Branch hints name offsets, so they follow their instructions.

use crate::combine::Combined;
use crate::{Error, Options};
use std::borrow::Cow;
use walrus::{CodeTransform, FunctionId, IdsToIndices, InstrLocId};
use wasm_encoder::{BranchHint, Encode};
use wasmparser::{BinaryReader, Payload};

const HINT_SECTION: &str = "metadata.code.branch_hint";

/// An instruction's location is its offset in the combined module, doubled, plus 1 if it is likely.
#[derive(Debug, Default)]
struct Hints {
    functions: Vec<(FunctionId, Vec<BranchHint>)>,
}

impl walrus::CustomSection for Hints {
    fn name(&self) -> &str {
        HINT_SECTION
    }

    fn apply_code_transform(&mut self, transform: &CodeTransform) {
        let mut hints: Vec<_> = transform
            .instruction_map
            .iter()
            .map(|(location, offset)| (*offset, location.data() & 1))
            .collect();
        hints.sort_unstable();
        for (function, range) in &transform.function_ranges {
            let first = hints.partition_point(|(offset, _)| *offset < range.start);
            let inside = hints[first..].iter().take_while(|(offset, _)| *offset < range.end);
            let own: Vec<_> = inside
                .map(|&(offset, likely)| BranchHint {
                    branch_func_offset: (offset - range.start) as u32,
                    branch_hint_value: likely,
                })
                .collect();
            if !own.is_empty() {
                self.functions.push((*function, own));
            }
        }
    }

    fn data(&self, indices: &IdsToIndices) -> Cow<'_, [u8]> {
        let mut functions: Vec<_> = self
            .functions
            .iter()
            .map(|(function, hints)| (indices.get_func_index(*function), hints))
            .collect();
        functions.sort_by_key(|(index, _)| *index);
        let mut data = Vec::new();
        functions.len().encode(&mut data);
        for (index, hints) in functions {
            index.encode(&mut data);
            hints.len().encode(&mut data);
            for hint in hints {
                hint.branch_func_offset.encode(&mut data);
                data.extend([1, hint.branch_hint_value as u8]);
            }
        }
        data.into()
    }
}

fn invalid(reason: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("{reason:#}"))
}

pub fn finish(combined: Combined, options: &Options) -> Result<Vec<u8>, Error> {
    let hints = hint_positions(&combined).map_err(invalid)?;
    let has_hints = !hints.is_empty();
    let mut config = walrus::ModuleConfig::new();
    config.generate_name_section(options.names).generate_producers_section(false);
    config.preserve_code_transform(has_hints).on_instr_loc(move |position| {
        match hints.binary_search_by_key(position, |(position, _)| *position) {
            Ok(found) => InstrLocId::new(*position as u32 * 2 + u32::from(hints[found].1)),
            Err(_) => InstrLocId::default(),
        }
    });
    let mut module = config.parse(&combined.bytes).map_err(invalid)?;
    module.customs.remove_raw(HINT_SECTION);
    walrus::passes::gc::run(&mut module);
    if !has_hints {
        return Ok(module.emit_wasm());
    }
    module.customs.add(Hints::default());
    move_last_section_before_code(module.emit_wasm()).map_err(invalid)
}

/// The hints, by their offset in the whole module.
fn hint_positions(combined: &Combined) -> wasmparser::Result<Vec<(usize, bool)>> {
    let (mut positions, mut functions) = (Vec::new(), combined.hints.iter());
    for payload in wasmparser::Parser::new(0).parse_all(&combined.bytes) {
        if let Payload::CodeSectionEntry(body) = payload? {
            let hints = functions.next().into_iter().flatten();
            positions.extend(hints.map(|hint| {
                (body.range().start as usize + hint.branch_func_offset as usize, hint.branch_hint_value == 1)
            }));
        }
    }
    Ok(positions)
}

/// Engines read hints only if they come before the code, and walrus writes them last.
fn move_last_section_before_code(mut bytes: Vec<u8>) -> wasmparser::Result<Vec<u8>> {
    const PREAMBLE_BYTES: usize = 8;
    let mut reader = BinaryReader::new(&bytes, 0);
    reader.read_bytes(PREAMBLE_BYTES)?;
    let (mut code, mut last) = (0, 0);
    while !reader.eof() {
        last = reader.current_position();
        if reader.read_u8()? == wasm_encoder::SectionId::Code as u8 {
            code = last;
        }
        reader.read_reader()?;
    }
    bytes[code..].rotate_left(last - code);
    Ok(bytes)
}
