//! The minimal acyclic automaton in a `.bin` or `.bin2` file, in its three variants.
//!
//! A state is a header and its arcs, which read UTF-16 units. Addresses count from the start of the
//! file. In a `.bin`, a final state has the index of a line in the `.inf`; in a `.bin2`, the outputs of
//! the arcs spell that line.
//!
//! Arcs may differ in size, so a step scans those of its state. [`Automaton::check`] reads the file
//! once, and after that no step can leave it. On the way it indexes the few states with many arcs, through
//! which nearly every word goes.

use bitvec::vec::BitVec;
use osnova_text::Bytes;
use rustc_hash::FxHashMap;

/// A state with more arcs than this is indexed.
const FEW_ARCS: usize = 12;

pub(super) struct Automaton {
    file: Bytes,
    layout: Layout,
    first_state: usize,
    root: usize,
    /// The target of each arc of a state with many, by the state's address and the arc's unit.
    indexed: FxHashMap<u64, u32>,
}

#[derive(Clone, Copy)]
struct Layout {
    variant: Variant,
    index: Width,
    unit: Width,
    address: Width,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Variant {
    /// The header has 15 bits of arc count, under a bit that is set when the state is not final.
    Old,
    /// The header is the arc count doubled, plus one when the state is final.
    New,
    /// The header is that of [`Self::New`], and outputs on the arcs take the place of `.inf` indexes.
    WithOutputs,
}

#[derive(Clone, Copy)]
enum Width {
    BigEndian(u8),
    Variable,
}

pub(super) struct Arc<'a> {
    pub(super) unit: u16,
    pub(super) target: usize,
    output: &'a [u8],
    unit_width: Width,
}

struct State {
    arc_count: usize,
    /// Zero for every final state of a `.bin2`.
    line_index: Option<usize>,
}

impl Automaton {
    pub(super) fn new(file: Bytes) -> Option<Self> {
        let number_at = |at| Width::BigEndian(4).take(&mut file.get(at..)?);
        let (layout, first_state, root) = match **file.first_chunk::<5>().as_ref()? {
            _ if number_at(0)? == file.len() => {
                let [index, unit, address] = [3, 2, 3].map(Width::BigEndian);
                (Layout { variant: Variant::Old, index, unit, address }, 4, 4)
            }
            [kind @ (1 | 2), header, index, unit, address] if header == kind => {
                let variant = if kind == 1 { Variant::New } else { Variant::WithOutputs };
                let [index, unit, address] = [index, unit, address].map(Width::from_code);
                (
                    Layout { variant, index: index?, unit: unit?, address: address? },
                    9,
                    number_at(5)?,
                )
            }
            _ => return None,
        };
        Some(Self { file, layout, first_state, root, indexed: FxHashMap::default() })
    }

    /// Checks in one pass that the file is a row of whole states and that every arc leads to one, so
    /// that look-up cannot fail later. Returns the number of `.inf` lines that the states refer to.
    pub(super) fn check(&mut self) -> Option<usize> {
        let mut states: BitVec = BitVec::repeat(false, self.file.len());
        let mut targets: BitVec = states.clone();
        let mut refer_to = |at: usize| (at < self.file.len()).then(|| targets.set(at, true));
        refer_to(self.root)?;
        let mut rest = &self.file[self.first_state..];
        let mut lines = 0;
        while !rest.is_empty() {
            let address = self.file.len() - rest.len();
            states.set(address, true);
            let state = self.layout.take_state(&mut rest)?;
            lines = lines.max(state.line_index.map_or(0, |index| index + 1));
            for _ in 0..state.arc_count {
                let arc = self.layout.take_arc(&mut rest)?;
                refer_to(arc.target)?;
                if state.arc_count > FEW_ARCS {
                    self.indexed
                        .entry(key(address, arc.unit))
                        .or_insert(arc.target.try_into().ok()?);
                }
            }
        }
        (targets & !states).not_any().then_some(lines)
    }

    pub(super) fn root(&self) -> usize {
        self.root
    }

    pub(super) fn has_outputs(&self) -> bool {
        self.layout.variant == Variant::WithOutputs
    }

    pub(super) fn line_index(&self, address: usize) -> Option<usize> {
        self.layout.take_state(&mut self.file.get(address..)?)?.line_index
    }

    pub(super) fn is_final(&self, address: usize) -> bool {
        self.line_index(address).is_some()
    }

    pub(super) fn arcs(&self, address: usize) -> impl Iterator<Item = Arc<'_>> {
        let mut rest = self.file.get(address..).unwrap_or_default();
        let count = self.layout.take_state(&mut rest).map_or(0, |state| state.arc_count);
        (0..count).map_while(move |_| self.layout.take_arc(&mut rest))
    }

    pub(super) fn arc(&self, address: usize, unit: u16) -> Option<Arc<'_>> {
        self.arcs(address).find(|arc| arc.unit == unit)
    }

    /// Where the [arc](Self::arc) with `unit` leads.
    #[inline]
    pub(super) fn target(&self, address: usize, unit: u16) -> Option<usize> {
        let mut rest = self.file.get(address..)?;
        let count = self.layout.take_state(&mut rest)?.arc_count;
        if count > FEW_ARCS {
            return self.indexed.get(&key(address, unit)).map(|&target| target as usize);
        }
        for _ in 0..count {
            let arc = self.layout.take_arc(&mut rest)?;
            if arc.unit == unit {
                return Some(arc.target);
            }
        }
        None
    }
}

fn key(address: usize, unit: u16) -> u64 {
    (address as u64) << 16 | u64::from(unit)
}

impl Arc<'_> {
    /// What a `.bin2` arc writes.
    pub(super) fn output(&self) -> impl Iterator<Item = u16> {
        let mut rest = self.output;
        let units = std::iter::from_fn(move || self.unit_width.take(&mut rest));
        units.take_while(|&unit| unit != 0).map(|unit| unit as u16)
    }
}

impl Layout {
    #[inline(always)]
    fn take_state(&self, input: &mut &[u8]) -> Option<State> {
        let (arc_count, is_final) = if self.variant == Variant::Old {
            Width::BigEndian(2).take(input).map(|header| (header & 0x7FFF, header < 0x8000))?
        } else {
            Width::Variable.take(input).map(|header| (header / 2, header % 2 == 1))?
        };
        let line_index = match self.variant {
            _ if !is_final => None,
            Variant::WithOutputs => Some(0),
            Variant::Old | Variant::New => Some(self.index.take(input)?),
        };
        Some(State { arc_count, line_index })
    }

    #[inline(always)]
    fn take_arc<'a>(&self, input: &mut &'a [u8]) -> Option<Arc<'a>> {
        let unit = u16::try_from(self.unit.take(input)?).ok()?;
        let mut arc =
            Arc { unit, target: self.address.take(input)?, output: &[], unit_width: self.unit };
        if self.variant == Variant::WithOutputs {
            // The address's lowest bit says that an output follows, which ends in a zero.
            if arc.target % 2 == 1 {
                arc.output = input;
                while self.unit.take(input)? != 0 {}
            }
            arc.target /= 2;
        }
        Some(arc)
    }
}

impl Width {
    fn from_code(code: u8) -> Option<Self> {
        match code {
            0..=2 => Some(Self::BigEndian(code + 2)),
            3 => Some(Self::Variable),
            _ => None,
        }
    }

    /// Reads a number, and moves past it.
    ///
    /// A variable number is one byte below 0x80. Otherwise bits 5 and 6 of its first byte count the
    /// further bytes, less one, and its low five bits are the value's lowest.
    #[inline(always)]
    fn take(self, input: &mut &[u8]) -> Option<usize> {
        let append = |number: usize, byte: &u8| number << 8 | usize::from(*byte);
        match self {
            Self::BigEndian(2) => Some(input.split_off(..2)?.iter().fold(0, append)),
            Self::BigEndian(3) => Some(input.split_off(..3)?.iter().fold(0, append)),
            Self::BigEndian(_) => Some(input.split_off(..4)?.iter().fold(0, append)),
            Self::Variable => match usize::from(*input.split_off_first()?) {
                first @ ..0x80 => Some(first),
                first => {
                    let high = input.split_off(..(first >> 5) - 3)?.iter().rev().fold(0, append);
                    Some(high << 5 | first & 0x1F)
                }
            },
        }
    }
}
