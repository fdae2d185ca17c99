//! A small dictionary, and running jobs over it.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use osnova_annotate::stream::{self, Job, Piece, Settings, Text, Texts};
use osnova_annotate::{Lexicon, Priority, Step};
use osnova_grammar::Definitions;
use osnova_grammar::local::{self, Grammar, Purpose};
use osnova_lexicon::{Dictionary, compile, delaf};
use osnova_text::{Alphabet, Diagnostics, Source};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub const ENTRIES: [(&str, &str); 8] = [
    ("a", "D"),
    ("bé", "N"),
    ("bé", "V"),
    ("C", "N"),
    ("a bé", "N"),
    ("bé-C", "V"),
    ("a bé a", "D"),
    ("x 1", "N"),
];

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(4),
        cases,
        failure_persistence: None,
        ..Default::default()
    }
}

/// The entries serve morphological mode too.
pub fn lexicon(alphabet: Alphabet) -> Lexicon {
    let lines: String = ENTRIES.iter().map(|(form, code)| format!("{form},.{code}\n")).collect();
    let (source, mut batch) = (Source::new("d", lines), osnova_lexicon::Batch::default());
    delaf::read(&source, source.text(), &mut Diagnostics::default(), |listed| {
        batch.add(&listed.entry)
    });
    let file = compile(vec![batch]).unwrap();
    let dictionary = || Dictionary::from_compiled(file.clone()).unwrap();
    Lexicon::new(alphabet, vec![(Priority::Normal, dictionary())])
        .with_morphological(vec![dictionary()])
}

pub fn grammar(rules: &str, purpose: Purpose) -> Arc<Grammar> {
    let mut diagnostics = Diagnostics::default();
    let definitions =
        Definitions::from_rules(&[Arc::new(Source::new("g", rules))], &mut diagnostics);
    let grammar = local::compile(
        &definitions,
        local::Settings { alphabet: &Alphabet::default(), purpose },
        &mut diagnostics,
    );
    assert_eq!(diagnostics.error_count(), 0, "{diagnostics:?}");
    Arc::new(grammar)
}

pub fn settings() -> impl Strategy<Value = Settings<'static>> {
    (prop_oneof![3 => 8..20usize, 1 => Just(1 << 20)], 1..4usize).prop_map(
        |(piece_bytes, threads)| Settings {
            piece_bytes,
            threads: NonZeroUsize::new(threads),
            ..Settings::default()
        },
    )
}

/// A text, and how it is read.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub text: &'a str,
    pub lexicon: &'a Lexicon,
    pub steps: &'a [Step],
    pub settings: Settings<'a>,
}

impl Run<'_> {
    /// What `render` makes of the pieces, and the number of errors.
    pub fn outcome<J: Job, T: Send>(
        self,
        job: &J,
        render: impl Fn(&Piece, J::Found) -> Vec<T> + Sync,
    ) -> (Vec<T>, usize) {
        let (Self { lexicon, steps, settings, .. }, mut diagnostics) =
            (self, Diagnostics::default());
        let texts = Texts { texts: &[Text::Memory(self.text)], lexicon, steps, settings };
        (stream::gather(job, texts, render, &mut diagnostics), diagnostics.error_count())
    }

    pub fn gather<J: Job, T: Send>(
        self,
        job: &J,
        render: impl Fn(&Piece, J::Found) -> Vec<T> + Sync,
    ) -> Vec<T> {
        let (all, errors) = self.outcome(job, render);
        assert_eq!(errors, 0);
        all
    }
}

pub fn in_text(piece: &Piece, span: &Range<usize>) -> (usize, usize) {
    let bytes = piece.source().bytes(span);
    (bytes.start as usize, bytes.end as usize)
}
