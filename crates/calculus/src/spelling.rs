//! Warnings about symbols that were probably mistyped.

use std::collections::{BTreeSet, HashSet};

/// The most warnings in one run. More would only hide the errors.
const MAX_WARNINGS: usize = 20;

#[derive(Debug, Default)]
pub(crate) struct Speller {
    /// The multi-character symbols that a lexicon has declared.
    pub(crate) declared: BTreeSet<String>,
    checked: HashSet<String>,
    warnings: usize,
}

impl Speller {
    /// Whether `name` is undeclared, was not asked about before, and may still get a warning. It is
    /// remembered, so the answer is yes only once.
    pub(crate) fn is_new(&mut self, name: &str) -> bool {
        if self.warnings >= MAX_WARNINGS
            || self.declared.contains(name)
            || self.checked.contains(name)
        {
            return false;
        }
        self.checked.insert(name.to_owned());
        true
    }

    pub(crate) fn count_warning(&mut self) {
        self.warnings += 1;
    }

    pub(crate) fn declared_like(&self, name: &str) -> Option<&str> {
        nearest(name, self.declared.iter().map(String::as_str))
    }
}

/// One of `known` that is a single slip of the hand away from `name`.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let is_near = |other: &&str| {
        other.len().abs_diff(name.len()) <= 4
            && (other.eq_ignore_ascii_case(name)
                || name.chars().count() > 2 && strsim::osa_distance(name, other) == 1)
    };
    known.into_iter().find(is_near)
}
