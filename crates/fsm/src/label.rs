//! What an arc reads, writes and costs.

use std::fmt;
use std::ops::Add;

/// A number that stands for something read or written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

impl Symbol {
    /// Reads or writes nothing.
    pub const EPSILON: Self = Self(0);

    /// The symbol's place in a table of symbols.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A cost in the tropical semiring: a path costs the sum of its arcs, and the cheapest path counts.
///
/// It is ordered by its bits, which serves sorting; compare [`value`](Self::value)s to compare costs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Weight(u32);

impl Weight {
    /// No cost.
    pub const FREE: Self = Self(0);

    /// `None` unless `value` is a finite number.
    pub fn new(value: f32) -> Option<Self> {
        // Adding zero turns -0 into 0.
        value.is_finite().then(|| Self((value + 0.0).to_bits()))
    }

    /// The cost.
    #[inline]
    pub fn value(self) -> f32 {
        f32::from_bits(self.0)
    }

    #[inline]
    pub(crate) fn to_bits(self) -> u32 {
        self.0
    }
}

impl Add for Weight {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self((self.value() + other.value()).clamp(f32::MIN, f32::MAX).to_bits())
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(f)
    }
}

/// One of the two tapes of a transducer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The input of a rule; in a morphology, the lemma and its tags.
    Upper,
    /// The output of a rule; in a morphology, the word.
    Lower,
}

impl Side {
    /// The other tape.
    pub fn other(self) -> Self {
        if self == Self::Upper { Self::Lower } else { Self::Upper }
    }
}

/// What an arc reads, writes and costs. To most operations the three together are one letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    /// What is read: the upper side.
    pub input: Symbol,
    /// What is written: the lower side.
    pub output: Symbol,
    /// A state has no weight of its own; an arc that only costs stands for one.
    pub weight: Weight,
}

impl Label {
    /// Neither reads, writes nor costs. An arc that does one of the three is not an epsilon arc.
    pub const EPSILON: Self = Self::same(Symbol::EPSILON);

    /// A label without a cost.
    #[inline]
    pub const fn new(input: Symbol, output: Symbol) -> Self {
        Self { input, output, weight: Weight::FREE }
    }

    /// The label that writes what it reads.
    #[inline]
    pub const fn same(symbol: Symbol) -> Self {
        Self::new(symbol, symbol)
    }

    /// The label that only costs.
    pub const fn costing(weight: Weight) -> Self {
        Self { weight, ..Self::EPSILON }
    }

    /// The symbol on one side.
    #[inline]
    pub fn on(self, side: Side) -> Symbol {
        if side == Side::Upper { self.input } else { self.output }
    }

    /// This label with its sides exchanged.
    #[inline]
    pub fn inverted(self) -> Self {
        Self { input: self.output, output: self.input, ..self }
    }

    /// This label without its cost.
    #[inline]
    pub fn free(self) -> Self {
        Self::new(self.input, self.output)
    }
}
