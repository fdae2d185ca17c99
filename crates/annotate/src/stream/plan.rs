//! Which passes a run needs.

use super::round::Stage;
use super::{Needs, Texts};
use crate::Step;
use crate::pass::{Pass, Transliterator};

/// The passes that bear on a job's result.
pub(super) struct Plan<'a> {
    texts: Texts<'a>,
    steps: Vec<&'a Step>,
    /// What the job and the passes need, all together.
    pub(super) needs: Needs,
    /// Set if the text itself must be in the dictionaries' script, and not only its words' spellings.
    transliterator: Option<Transliterator<'a>>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(texts: Texts<'a>, job: Needs) -> Self {
        let mut needs = job;
        let mut steps = Vec::with_capacity(texts.steps.len());
        for step in texts.steps.iter().rev() {
            // Nothing after such a pass would see what it has done.
            if needs.entries || !step.only_changes_readings() {
                needs = needs.and(step.pass().needs());
                steps.push(step);
            }
        }
        steps.reverse();
        let lexicon = texts.lexicon;
        let rewrites = needs.tokens
            && lexicon.script().is_some()
            && (needs.letters || !lexicon.respells_token_by_token());
        Self { texts, steps, needs, transliterator: rewrites.then(|| Transliterator::new(lexicon)) }
    }

    /// The stages of a text that has tags of its own, or of one that has none.
    pub(super) fn stages(&self, is_tagged: bool) -> Vec<Stage<'_>> {
        let keeps_sentences = is_tagged && !self.texts.settings.splits_tagged;
        let wanted = self.steps.iter().filter(|step| !(keeps_sentences && step.marks_sentences()));
        let mut passes = Vec::from_iter(wanted.map(|step| step.pass()));
        if let Some(transliterator) = &self.transliterator {
            // The rules of normalisation are about the user's own characters.
            let place = usize::from(matches!(self.steps.first(), Some(Step::Normalize(_))));
            passes.insert(place, transliterator as &dyn Pass);
        }
        let lexicon = self.texts.lexicon;
        let stage =
            |(index, pass)| Stage { pass, index, lexicon, marks_phrases: self.needs.entries };
        passes.into_iter().enumerate().map(stage).collect()
    }

    pub(super) fn has_passes(&self) -> bool {
        !self.steps.is_empty()
    }
}
