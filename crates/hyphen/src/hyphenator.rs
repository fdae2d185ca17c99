//! The breaks of one word: a transducer's marks, less those that exceptions and minima overrule.

use std::sync::Arc;

use osnova_fsm::{Lookup, Outputs, Relation, Side};
use osnova_text::Diagnostic;

use crate::letters::{Kind, kinds, letters};
use crate::{Break, Exceptions, Mark, Minima};

/// A longer run of letters is no word, and stays whole.
const MAX_WORD_BYTES: usize = 512;

/// A transducer that is ready to hyphenate words, for any number of threads. Clones share it.
#[derive(Clone, Debug)]
pub struct Hyphenator {
    words: Arc<Lookup>,
    /// What first cuts a compound into parts, and the minima beside those cuts.
    compounds: Option<(Arc<Lookup>, Minima)>,
    /// The minima at the edges of a word.
    pub minima: Minima,
    /// The user's own words and stems.
    pub exceptions: Exceptions,
}

/// The transducer has done something else to a word than insert marks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unfit {
    /// The word that the transducer was given.
    pub word: String,
    /// The first few outputs of the transducer.
    pub outputs: Vec<String>,
}

impl From<Unfit> for Diagnostic {
    fn from(Unfit { word, outputs }: Unfit) -> Self {
        Diagnostic::error(format!(
            "the transducer is no hyphenator: for `{word}` it gives `{}`",
            outputs.join("`, `")
        ))
        .with_hint("it must give one output, the word with `-`, `=` or `?` between its letters")
    }
}

/// One thread's memory, so that no word allocates.
#[derive(Debug, Default)]
pub struct Scratch {
    outputs: Outputs,
    breaks: Vec<Break>,
    folded: String,
    /// For each byte of `folded`, where its letter begins in the word.
    origins: Vec<usize>,
}

impl Hyphenator {
    /// Applies `relation` downwards.
    pub fn new(relation: &Relation, minima: Minima) -> Self {
        let words = Arc::new(Lookup::new(relation, Side::Upper));
        Self { words, compounds: None, minima, exceptions: Exceptions::default() }
    }

    /// Lets `relation` first cut a word, and then each part again, as the first level of a `.dic` does.
    pub fn with_compounds(self, relation: &Relation, minima: Minima) -> Self {
        Self { compounds: Some((Arc::new(Lookup::new(relation, Side::Upper)), minima)), ..self }
    }

    /// The marks of `word`, which has only letters, in any case and Unicode spelling.
    #[inline]
    pub fn breaks<'s>(&self, word: &str, scratch: &'s mut Scratch) -> Result<&'s [Break], Unfit> {
        let Scratch { outputs, breaks, folded, origins } = scratch;
        let kind = kinds();
        breaks.clear();
        if word.chars().all(|c| kind(c) == Kind::Small) {
            self.find(word, outputs, breaks)?;
            return Ok(breaks);
        }
        folded.clear();
        origins.clear();
        for (offset, letter) in letters(word) {
            folded.push(letter);
            origins.resize(folded.len(), offset);
        }
        self.find(folded, outputs, breaks)?;
        breaks.iter_mut().for_each(|found| found.offset = origins[found.offset]);
        Ok(breaks)
    }

    #[inline]
    fn find(
        &self,
        word: &str,
        outputs: &mut Outputs,
        breaks: &mut Vec<Break>,
    ) -> Result<(), Unfit> {
        let [first, last] = self.minima.bounds(word);
        if first > last || word.len() > MAX_WORD_BYTES {
            return Ok(());
        }
        match &self.compounds {
            None => apply(&self.words, word, outputs, breaks)?,
            Some(level) => *breaks = self.of_compound(level, word, outputs)?,
        }
        self.exceptions.overrule(word, breaks);
        breaks.retain(|found| (first..=last).contains(&found.offset));
        Ok(())
    }

    /// The breaks of `word` by two levels. A cut lies strictly inside it, so the recursion is on shorter parts.
    fn of_compound(
        &self,
        level @ (cutter, minima): &(Arc<Lookup>, Minima),
        word: &str,
        outputs: &mut Outputs,
    ) -> Result<Vec<Break>, Unfit> {
        let mut cuts = Vec::new();
        let mut breaks = Vec::new();
        let mut start = 0;
        apply(cutter, word, outputs, &mut cuts)?;
        if cuts.is_empty() {
            return apply(&self.words, word, outputs, &mut breaks).map(|()| breaks);
        }
        for end in cuts.iter().map(|cut| cut.offset).chain([word.len()]) {
            let part = &word[start..end];
            let [first, last] = minima.bounds(part);
            let is_clear =
                |at: usize| (start == 0 || at >= first) && (end == word.len() || at <= last);
            let inner = self.of_compound(level, part, outputs)?.into_iter();
            let inner = inner.filter(|found| is_clear(found.offset));
            breaks.extend(inner.map(|found| Break { offset: start + found.offset, ..found }));
            if end < word.len() {
                breaks.push(Break { offset: end, mark: Mark::Preferred });
            }
            start = end;
        }
        Ok(breaks)
    }
}

/// Fills `breaks` with the marks that `lookup` writes inside `word`. It has none if there is no output.
#[inline]
fn apply(
    lookup: &Lookup,
    word: &str,
    outputs: &mut Outputs,
    breaks: &mut Vec<Break>,
) -> Result<(), Unfit> {
    let mut is_fit = lookup.apply(word, None, outputs).is_ok() && outputs.iter().len() <= 1;
    if let Some((marked, _)) = outputs.iter().next() {
        let mut offset = 0;
        let bytes = word.as_bytes();
        for &byte in marked.as_bytes() {
            if bytes.get(offset) == Some(&byte) {
                offset += 1;
            } else if let Some(mark) = Mark::of(char::from(byte)) {
                let is_new = breaks.last().map_or(0, |last| last.offset) < offset;
                if is_new && offset < word.len() {
                    breaks.push(Break { offset, mark });
                }
            } else {
                is_fit = false;
            }
        }
        is_fit &= offset == word.len();
    }
    if is_fit {
        return Ok(());
    }
    let outputs = outputs.iter().map(|(output, _)| output.to_owned()).take(3).collect();
    Err(Unfit { word: word.to_owned(), outputs })
}
