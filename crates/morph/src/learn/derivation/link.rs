//! From a derivative in one role to that in another: Piroćanac suggests Piroćanka.
//!
//! This is proportional analogy: each known pair gives a suffix replacement, and [`Analogy`] chooses among
//! the replacements by the ending of the new word.

use indexmap::IndexMap;

use super::{Family, common_prefix, small};
use crate::learn::Analogy;

/// So many edits serve nearly all families where one role follows from another.
const USUAL_EDITS: usize = 5;

/// A role follows from another, as a possessive does, if their link is this regular.
const LEADING: f32 = 0.95;

/// A role also follows from one that is so many times commoner, since it has too few classes of its own.
const RARER: usize = 10;

#[derive(Debug)]
pub(super) struct Link {
    /// The role that the link leads from.
    pub(super) from: usize,
    /// The share of the wanted role's families that one of the usual edits serves.
    pub(super) regularity: f32,
    /// Whether the wanted role is best made from this one, and not from the name.
    pub(super) leads: bool,
    /// What is cut and added, and in how many families.
    edits: IndexMap<(String, String), usize>,
    analogy: Analogy<usize>,
}

impl Link {
    pub(super) fn new(families: &[Family], from: usize, to: usize) -> Self {
        let mut edits = IndexMap::new();
        let mut words = Vec::new();
        let mut total = 0;
        for family in families {
            let Some(target) = family.derivatives[to].first() else { continue };
            total += 1;
            if let Some(known) = family.derivatives[from].first() {
                let source = small(known);
                let target = small(target);
                let kept = common_prefix(&source, &target);
                let entry = edits.entry((source[kept..].to_owned(), target[kept..].to_owned()));
                words.push((known, entry.index()));
                *entry.or_default() += 1;
            }
        }
        let mut counts = Vec::from_iter(edits.values().copied().filter(|&count| count > 1));
        counts.sort_unstable();
        let regularity =
            counts.iter().rev().take(USUAL_EDITS).sum::<usize>() as f32 / total.max(1) as f32;
        let sources = families.iter().filter(|family| !family.derivatives[from].is_empty()).count();
        let leads = regularity >= LEADING || regularity > 0.0 && total * RARER < sources;
        Self { from, regularity, leads, edits, analogy: Analogy::new(words) }
    }

    /// What `known` suggests, in small letters, with its probability and the words that it is like.
    pub(super) fn propose(&self, known: &str) -> impl Iterator<Item = (String, f32, Vec<String>)> {
        let source = small(known);
        let edit = move |index: usize| {
            let (cut, added) = &self.edits.keys()[index];
            Some([source.strip_suffix(cut).filter(|stem| !stem.is_empty())?, added].concat())
        };
        let proposals = self.analogy.propose(known, |index| edit(index).is_some());
        proposals
            .into_iter()
            .filter_map(move |found| Some((edit(found.class)?, found.score as f32, found.examples)))
    }
}
