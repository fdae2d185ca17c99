//! Krstev's tools for a corpus: the words whose prefix needs a decision, and the clusters of consonants.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::convert::Infallible;
use std::fmt::Write;
use std::ops::Range;

use osnova_fsm::Rewrite;
use osnova_hyphen::{Hyphenator, Mark, Scratch, Unfit, folded, text};

/// How often each word occurs, in small letters.
#[derive(Default)]
pub(super) struct WordCounts(HashMap<String, usize>);

impl WordCounts {
    pub(super) fn of(text: &str, prose: &[Range<usize>]) -> Self {
        let mut counts = HashMap::new();
        let Ok(()) = text::for_each_word::<Infallible>(text, prose, |_, word| {
            *counts.entry(folded(word)).or_default() += 1;
            Ok(())
        });
        Self(counts)
    }

    pub(super) fn add(&mut self, other: Self) {
        for (word, count) in other.0 {
            *self.0.entry(word).or_default() += count;
        }
    }

    /// A file of exceptions, for the user to answer.
    pub(super) fn doubts(&self, hyphenator: &Hyphenator) -> Result<String, Unfit> {
        let mut rows = Vec::new();
        let mut scratch = Scratch::default();
        for (word, &count) in &self.0 {
            let breaks = hyphenator.breaks(word, &mut scratch)?;
            if breaks.iter().any(|found| found.mark == Mark::Doubtful) {
                rows.push((
                    Reverse(count),
                    text::marked(word, breaks, &[], |found| found.mark.sign()),
                ));
            }
        }
        rows.sort();
        let head = "# Write = or - for each ?, or remove it. A line that ends in * answers for all words that begin so.\n";
        let lines = rows.iter().map(|(Reverse(count), word)| format!("{word}\t# {count}\n"));
        Ok(String::from_iter([head.to_owned()].into_iter().chain(lines)))
    }

    /// For each cluster that `brackets` marks, how often it begins a word, lies inside one, and ends one.
    pub(super) fn clusters(&self, brackets: &Rewrite) -> String {
        let mut counts = BTreeMap::<String, [usize; 3]>::new();
        for (word, count) in &self.0 {
            let marked = brackets.apply(word).unwrap_or_default();
            for (start, _) in marked.match_indices('[') {
                let Some((cluster, rest)) = marked[start + 1..].split_once(']') else { continue };
                let position = if start == 0 { 0 } else { 1 + usize::from(rest.is_empty()) };
                counts.entry(cluster.to_owned()).or_default()[position] += count;
            }
        }
        let mut rows = Vec::from_iter(counts);
        rows.sort_by_key(|(_, counts)| Reverse(counts.iter().sum::<usize>()));
        let mut table = "cluster\tinitial\tmedial\tfinal\tall\n".to_owned();
        for (cluster, [initial, medial, last]) in rows {
            _ = writeln!(
                table,
                "{cluster}\t{initial}\t{medial}\t{last}\t{}",
                initial + medial + last
            );
        }
        table
    }
}
