//! Compiling a language's resources into a lexicon and the passes that a text goes through.

use std::convert::Infallible;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use osnova_annotate::stream::{Settings, Text, Texts};
use osnova_annotate::{
    Compatibility, Lexicon, Normalization, Priority, Rewriting, Step, check_for_plain_text,
};
use osnova_grammar::local::{Grammar, Purpose};
use osnova_morph::learn::Guesser;
use osnova_text::ordered::InOrder;
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported, Reporter};

use crate::{Grammars, Location, Resources, SourceOptions, Stage, open_dictionary};

/// Resources that are ready for texts. After a fault they are there in part, so that a grammar can
/// still be compiled against them and report its own faults in the same run.
pub struct Loaded {
    /// The alphabet and the dictionaries.
    pub lexicon: Lexicon,
    /// The passes, in order.
    pub steps: Vec<Step>,
    /// `Ok` if nothing is lacking but the bad lines of dictionary sources.
    pub whole: Result<(), Reported>,
}

impl Resources {
    /// A compiler of more grammars for `lexicon`.
    pub fn grammars<'a>(&'a self, lexicon: &'a Lexicon) -> Grammars<'a> {
        Grammars {
            alphabet: lexicon.alphabet(),
            script: lexicon.script(),
            repository: self.repository.as_deref(),
            files: Arc::default(),
        }
    }

    /// Loads what searching and annotating need, and reports every fault. The passes mark sentences,
    /// run the dictionary graphs, disambiguate, and apply the cascade.
    pub fn load(&self, diagnostics: &mut Diagnostics) -> Loaded {
        let mut loaded = self.load_lexicon(diagnostics);
        let steps = self.search_steps(&loaded.lexicon, diagnostics);
        loaded.add(steps);
        loaded
    }

    /// Loads what Unitex's preprocessing needs. The passes normalise, mark sentences, and replace.
    pub fn load_preprocessing(&self, diagnostics: &mut Diagnostics) -> Loaded {
        let mut loaded = self.open_dictionaries(diagnostics);
        let normalization = match &self.normalization {
            Some(location) => location.parsed(Normalization::parse, diagnostics),
            None => Ok(Normalization::default()),
        };
        let mut steps = vec![normalization.map(Step::Normalize)];
        for (location, replaces) in [(&self.sentences, false), (&self.replacements, true)] {
            let Some(location) = location.clone() else { continue };
            let stage = Stage {
                replaces,
                compatibility: Compatibility::Preprocessing,
                ..Stage::of(location)
            };
            steps.push(rewriting(
                &self.grammars(&loaded.lexicon),
                &stage,
                &loaded.lexicon,
                diagnostics,
            ));
        }
        loaded.add(steps);
        loaded
    }

    /// Loads only the dictionaries that are no grammars. There are no passes.
    pub fn load_lexicon(&self, diagnostics: &mut Diagnostics) -> Loaded {
        diagnostics.extend(self.absent.iter().cloned());
        self.open_dictionaries(diagnostics)
    }

    fn search_steps(
        &self,
        lexicon: &Lexicon,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Result<Step, Reported>> {
        let grammars = self.grammars(lexicon);
        let mut steps = Vec::new();
        if let Some(location) = self.sentences.clone() {
            let stage = Stage { compatibility: Compatibility::Sentences, ..Stage::of(location) };
            steps.push(rewriting(&grammars, &stage, lexicon, diagnostics));
        }

        // A dictionary graph sees the word lists that come before it in order of priority.
        let mut by_priority = Vec::from_iter(&self.dictionaries);
        by_priority.sort_by_key(|location| Priority::of_file(&location.path));
        let mut earlier = 0;
        for location in by_priority {
            if location.is_grammar() {
                let earlier = lexicon.first(earlier.min(lexicon.dictionaries().count()));
                let graph = grammars.dictionary(location, earlier, diagnostics);
                steps.push(graph.map(|graph| Step::entries(graph, lexicon)));
            } else {
                earlier += 1;
            }
        }
        if !self.disambiguation.is_empty() {
            let constraints = grammars.constraints(&self.disambiguation, diagnostics);
            steps.push(constraints.map(|rules| Step::disambiguate(rules, lexicon)));
        }

        let folders =
            Vec::from_iter(self.graph_folder.iter().chain(&self.repository).map(PathBuf::as_path));
        let mut stages = Vec::new();
        let cascade = diagnostics.strictly(|diagnostics| {
            for stage in &self.cascade {
                let listed = stage.grammars(&folders, diagnostics).or_report(diagnostics);
                stages.extend(listed.into_iter().flatten());
            }
        });
        steps.extend(rewritings(&grammars, &stages, lexicon, diagnostics));
        steps.extend(cascade.err().map(Err));
        steps
    }

    fn open_dictionaries(&self, diagnostics: &mut Diagnostics) -> Loaded {
        let alphabet = self.read_alphabet(diagnostics);
        let mut whole = alphabet.as_ref().map(drop).map_err(|&reported| reported);
        let options = SourceOptions {
            alphabet: alphabet.unwrap_or_default(),
            marks: self.prosody.as_ref().map(|prosody| prosody.settings.marks.clone()),
            ..self.source_options.clone()
        };
        let mut open = |location: &Location| {
            let opened = open_dictionary(location, &options, diagnostics).or_report(diagnostics);
            opened.map_err(|reported| whole = Err(reported)).ok()
        };
        let dictionaries = self
            .word_lists()
            .filter_map(|location| Some((Priority::of_file(&location.path), open(location)?)))
            .collect();
        let morphological = self.morph_dictionaries.iter().filter_map(open).collect();
        let mut lexicon =
            Lexicon::new(options.alphabet, dictionaries).with_morphological(morphological);
        if self.dictionaries.iter().any(Location::is_grammar) {
            lexicon = lexicon.with_graphs();
        }
        match self.scripts.as_ref().map(|scripts| scripts.reader(diagnostics)) {
            Some(Ok(reader)) => lexicon = lexicon.with_script(reader),
            Some(Err(reported)) => whole = Err(reported),
            None => {}
        }
        if lexicon.has_another_script() {
            let message = "a dictionary has entries in another script than the language's own, which match nothing";
            diagnostics.push(
                Diagnostic::warning(message).with_hint("convert it with `osnova transliterate`"),
            );
        }
        if self.guesses {
            let guesser = Guesser::new(lexicon.dictionaries())
                .map_err(|error| Diagnostic::error(error.to_string()));
            if let Some(guesser) = diagnostics.ok(guesser) {
                lexicon = lexicon.with_guesser(Arc::new(move |word| guesser.guess(word)));
            }
        }
        Loaded { lexicon, steps: Vec::new(), whole }
    }
}

impl Loaded {
    fn add(&mut self, steps: Vec<Result<Step, Reported>>) {
        for step in steps {
            match step {
                Ok(step) => self.steps.push(step),
                Err(reported) => self.whole = Err(reported),
            }
        }
    }

    /// `texts`, to be taken through the steps.
    pub fn texts<'a>(&'a self, texts: &'a [Text<'a>], settings: Settings<'a>) -> Texts<'a> {
        Texts { texts, lexicon: &self.lexicon, steps: &self.steps, settings }
    }

    /// Warns of the parts of the cascade that cannot match an untagged text.
    pub fn check_cascade(&self, diagnostics: &mut Diagnostics) {
        let mut earlier = self.dictionary_graphs();
        for stage in self.cascade() {
            // A repeated grammar sees its own tags.
            let seen = earlier.len() + usize::from(stage.repeats);
            earlier.push(&stage.grammar);
            self.check_after(&earlier[..seen], &stage.grammar, diagnostics);
        }
    }

    /// Warns of the parts of `grammar` that cannot match an untagged text, before or after the cascade.
    pub fn check_query(
        &self,
        grammar: &Grammar,
        after_cascade: bool,
        diagnostics: &mut Diagnostics,
    ) {
        let mut earlier = self.dictionary_graphs();
        if after_cascade {
            earlier.extend(self.cascade().map(|stage| &*stage.grammar));
        }
        self.check_after(&earlier, grammar, diagnostics);
    }

    fn check_after(&self, earlier: &[&Grammar], grammar: &Grammar, diagnostics: &mut Diagnostics) {
        let mut rewritings = self.steps.iter().filter_map(Step::rewriting);
        let has_sentences =
            rewritings.any(|rewriting| rewriting.compatibility == Compatibility::Sentences);
        check_for_plain_text(grammar, &self.lexicon, earlier, has_sentences, diagnostics);
    }

    /// The steps without the cascade.
    pub fn before_cascade(&self) -> &[Step] {
        &self.steps[..self.steps.len() - self.cascade().count()]
    }

    fn dictionary_graphs(&self) -> Vec<&Grammar> {
        self.steps.iter().filter_map(Step::dictionary_graph).map(|graph| &*graph.grammar).collect()
    }

    /// The grammars of the cascade.
    pub fn cascade(&self) -> impl Iterator<Item = &Rewriting> {
        self.steps
            .iter()
            .filter_map(Step::rewriting)
            .filter(|rewriting| rewriting.compatibility != Compatibility::Sentences)
    }
}

fn rewriting(
    grammars: &Grammars<'_>,
    stage: &Stage,
    lexicon: &Lexicon,
    diagnostics: &mut Diagnostics,
) -> Result<Step, Reported> {
    let grammar = grammars.file(&stage.location, Purpose::Outputs, diagnostics)?;
    let Stage { replaces, repeats, compatibility, .. } = *stage;
    Ok(Step::rewrite(Rewriting { grammar, replaces, repeats, compatibility }, lexicon))
}

/// Loads `stages` on all cores. Their messages come in their order.
fn rewritings(
    grammars: &Grammars<'_>,
    stages: &[Stage],
    lexicon: &Lexicon,
    diagnostics: &mut Diagnostics,
) -> Vec<Result<Step, Reported>> {
    let mut steps = Vec::new();
    if stages.len() > 1 {
        let load = |stage| {
            let mut own = Diagnostics::default();
            (rewriting(grammars, stage, lexicon, &mut own), own.take())
        };
        let keep = |(step, messages)| {
            steps.push(step);
            diagnostics.extend(messages);
            ControlFlow::<Infallible>::Continue(())
        };
        let threads = rayon::current_num_threads().min(stages.len());
        _ = InOrder { threads, ahead: stages.len() }.map(stages.iter(), load, keep);
    }
    // This thread does what no other was started for.
    for stage in &stages[steps.len()..] {
        steps.push(rewriting(grammars, stage, lexicon, diagnostics));
    }
    steps
}
