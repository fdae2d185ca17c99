//! What a hyphenator writes into a word.

/// The kinds of place between two letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// `=`: the break to choose where there is a choice, as after a prefix.
    Preferred,
    /// `-`: a break.
    Allowed,
    /// `?`: no break, until the user says where the prefix ends.
    Doubtful,
}

impl Mark {
    /// The mark that `sign` writes.
    #[inline]
    pub fn of(sign: char) -> Option<Self> {
        match sign {
            '=' => Some(Self::Preferred),
            '-' => Some(Self::Allowed),
            '?' => Some(Self::Doubtful),
            _ => None,
        }
    }

    /// How the mark is written.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Preferred => "=",
            Self::Allowed => "-",
            Self::Doubtful => "?",
        }
    }
}

/// A mark with its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Break {
    /// The number of bytes before the mark.
    pub offset: usize,
    /// The kind of place.
    pub mark: Mark,
}

impl Break {
    /// Whether a line may end here.
    #[inline]
    pub fn is_usable(&self) -> bool {
        self.mark != Mark::Doubtful
    }
}

/// The fewest letters that a break leaves on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Minima {
    /// The fewest letters before a break.
    pub left: usize,
    /// The fewest letters after a break.
    pub right: usize,
}

impl Default for Minima {
    fn default() -> Self {
        Self { left: 2, right: 2 }
    }
}

impl Minima {
    /// The least and the greatest offset at which `word` may break.
    #[inline]
    pub(crate) fn bounds(self, word: &str) -> [usize; 2] {
        let starts = || word.char_indices().map(|(start, _)| start);
        let first = starts().nth(self.left.max(1)).unwrap_or(usize::MAX);
        [first, starts().nth_back(self.right.max(1) - 1).unwrap_or(0)]
    }
}
