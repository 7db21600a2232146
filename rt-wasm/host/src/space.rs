//! Shares out the address space between a program's stack and its memory.
//!
//! With 4 GiB and a guard reserved, compiled code needs no bounds checks. Where the address space is
//! limited, the memory gets less, and the code checks its addresses.

use gic_os::memory::{address_limit, can_reserve};

const MIB: usize = 1 << 20;
/// Generated code only estimates the stack that it uses, so this is far above its budget.
pub const LARGE_STACK_BYTES: usize = 256 * MIB;
/// For the host's own frames, below the program's.
pub const HOST_STACK_BYTES: usize = 8 * MIB;

/// For the engine's guards, and for what the host allocates later.
const SPARE_BYTES: usize = 96 * MIB;
/// Compiled code is cached for each of these sizes, so they are few.
const RESERVATIONS_IN_MIB: [usize; 13] =
    [4096, 3584, 3072, 2560, 2048, 1536, 1024, 768, 512, 256, 128, 64, 32];

pub fn stack_bytes() -> usize {
    address_limit().map_or(LARGE_STACK_BYTES, |limit| (limit / 8 / MIB * MIB).min(LARGE_STACK_BYTES))
}

/// The most that can now be reserved for the program's memory.
pub fn memory_bytes() -> Option<usize> {
    RESERVATIONS_IN_MIB.into_iter().map(|size| size * MIB).find(|&bytes| can_reserve(bytes + SPARE_BYTES))
}
