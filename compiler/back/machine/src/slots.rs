//! Lays out the frames of one function's body or one loop. A local gets the same slot in them all where
//! that leaves few holes, so that one load can restore it for every frame.
//!
//! Frames of `a b c`, `a c` and `c` become `c a b`, `c a` and `c`.

use crate::builder::frame_layout;
use crate::object::Layout;
use crate::{Local, Size, Type};
use gic_base::{Map, Table};

/// A frame that would have more empty slots than this is packed on its own.
const MOST_HOLES: usize = 2;

/// What each slot of a frame holds, after its pointer to the next frame.
#[derive(Default)]
pub(crate) struct Slots {
    pub pointers: Vec<Option<Local>>,
    pub numbers: Vec<Option<Local>>,
}

impl Slots {
    fn of_type(&mut self, ty: Type) -> &mut Vec<Option<Local>> {
        if ty.is_number() { &mut self.numbers } else { &mut self.pointers }
    }

    fn all(&self) -> impl Iterator<Item = Option<Local>> {
        self.pointers.iter().chain(&self.numbers).copied()
    }

    fn layout(&self) -> Layout {
        frame_layout(
            self.pointers.iter().map(|_| Type::Pointer).chain(self.numbers.iter().map(|_| Type::Int)),
        )
    }

    pub fn offsets(&self) -> Vec<(Local, Size)> {
        let layout = self.layout();
        self.all().enumerate().filter_map(|(at, local)| Some((local?, layout.slot(at + 1)))).collect()
    }

    fn holes(&self) -> usize {
        self.all().filter(Option::is_none).count()
    }
}

pub(crate) fn arrange(frames: &[&[Local]], types: &[Type]) -> Vec<Slots> {
    let mut holders: Map<Local, Vec<usize>> = Map::default();
    for (frame, locals) in frames.iter().enumerate() {
        locals.iter().for_each(|&local| holders.entry(local).or_default().push(frame));
    }
    holders.sort_by(|_, one, _, other| other.len().cmp(&one.len()));
    let mut all: Vec<Slots> = frames.iter().map(|_| Slots::default()).collect();
    // For each frame and kind of slot, the first that is free.
    let mut firsts: Table<(usize, bool), usize> = Table::default();
    for (local, holders) in holders {
        let ty = types[local.0 as usize];
        let first = |frame: usize| firsts.get(&(frame, ty.is_number())).copied().unwrap_or(0);
        let mut slot = holders.iter().map(|&frame| first(frame)).max().unwrap_or(0);
        while holders.iter().any(|&frame| matches!(all[frame].of_type(ty).get(slot), Some(Some(_)))) {
            slot += 1;
        }
        for frame in holders {
            let (slots, first) = (all[frame].of_type(ty), firsts.entry((frame, ty.is_number())).or_default());
            slots.resize(slots.len().max(slot + 1), None);
            slots[slot] = Some(local);
            *first += slots[*first..].iter().take_while(|it| it.is_some()).count();
        }
    }
    // Numbers follow the pointers, so they keep their offsets only among equally many pointers.
    let pointers =
        all.iter().filter(|it| !it.numbers.is_empty()).map(|it| it.pointers.len()).max().unwrap_or(0);
    for slots in &mut all {
        if slots.holes() > MOST_HOLES {
            slots.pointers.retain(Option::is_some);
            slots.numbers.retain(Option::is_some);
        } else if !slots.numbers.is_empty() && slots.holes() + pointers <= MOST_HOLES + slots.pointers.len() {
            slots.pointers.resize(pointers, None);
        }
    }
    all
}
