//! Agreement between the words of a compound, as in `:Cousin <P> :Cousin`.
//!
//! Two features disagree if they are values of one property. That holds if it is declared, if they
//! have one key, or if the rule offers both for one word and never together.

use std::collections::{BTreeMap, BTreeSet};

use osnova_lexicon::TagSet;

use super::features::key;

/// Drops the paths on which two words disagree. `parts` gives the features that a path writes at each word.
pub(super) fn keep_agreeing<P>(
    paths: &mut Vec<P>,
    parts: fn(&P) -> &[Vec<String>],
    properties: &TagSet,
) {
    let mut offers = BTreeMap::<usize, BTreeSet<Vec<String>>>::new();
    for (word, features) in paths.iter().flat_map(|path| parts(path).iter().enumerate()) {
        offers.entry(word).or_default().insert(features.clone());
    }
    let mut verdicts = BTreeMap::new();
    let mut are_rivals = |one: &String, other: &String| {
        *verdicts.entry((one.clone(), other.clone())).or_insert_with(|| {
            let has = |sets: &BTreeSet<Vec<String>>, wanted: &[&String]| {
                sets.iter().any(|set| wanted.iter().all(|feature| set.contains(feature)))
            };
            let are_alternatives =
                offers.values().any(|sets| has(sets, &[one]) && has(sets, &[other]))
                    && !offers.values().any(|sets| has(sets, &[one, other]));
            one != other
                && (are_alternatives
                    || key(one).is_some() && key(one) == key(other)
                    || properties.are_rivals(one, other))
        })
    };
    paths.retain(|path| {
        let mut pairs = parts(path).iter().enumerate().flat_map(|(word, features)| {
            features.iter().flat_map(move |one| {
                parts(path)[..word].iter().flatten().map(move |other| (one, other))
            })
        });
        !pairs.any(|(one, other)| are_rivals(one, other))
    });
}
