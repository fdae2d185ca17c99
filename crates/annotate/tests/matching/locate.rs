//! Searching, against the plain matcher.

use osnova_annotate::stream::Settings;
use osnova_annotate::{Analyze, Locate, Matcher, Options, Outputs, Policy};
use osnova_grammar::local::Purpose;
use osnova_text::{Alphabet, Diagnostics, Source, TokenKind, Tokenizer};
use proptest::prelude::*;
use proptest::sample::select;

use crate::patterns::{pattern, text};
use crate::reference::Reference;
use crate::setting::{Run, grammar, in_text, lexicon, seeded, settings};

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn locate_finds_what_the_plain_matcher_finds(
        pattern in pattern(),
        text in text(),
        policy in select(&[Policy::All, Policy::Longest, Policy::Shortest]),
        settings in settings(),
        traces: bool,
    ) {
        let (lexicon, grammar) = (lexicon(Alphabet::default()), grammar(&pattern.rules(["", ""]), Purpose::Outputs));
        let matcher = Matcher::new(&lexicon, grammar, Options { traces, ..Options::default() });
        let job = Locate { matcher: &matcher, policy, outputs: Outputs::Replace, stop: None };
        let found = Run { text: &text, lexicon: &lexicon, steps: &[], settings }.gather(&job, |piece, matches| {
            matches.into_iter().map(|m| (in_text(piece, &m.span), m.output)).map(|((s, e), o)| (s, e, o)).collect()
        });
        prop_assert_eq!(found, Reference::new(&text).matches(&pattern, policy));
    }

    #[test]
    fn the_fast_tokeniser_cuts_as_the_plain_one_does(
        text in r"(a|ab|Ж|é|e\u{301}|abcdefghijklmnopq|—|\u{A0}|1|-|\{|\}|\{S\}|\{a b,\.N\}|\x00| | |\n){0,200}",
        letters in select(&["", "#az", "#az\n#09\n-\nЖ"]),
        tagged: bool,
        piece_bytes in 100..400usize,
    ) {
        let listed = || Alphabet::parse(&Source::new("a", letters), &mut Diagnostics::default());
        let lexicon = lexicon(if letters.is_empty() { Alphabet::default() } else { listed() });
        let tokens = Tokenizer { alphabet: lexicon.alphabet(), tagged }.tokens(&text);
        let spans = tokens.filter(|(kind, _)| *kind != TokenKind::Space).map(|(_, token)| osnova_text::span_within(&text, token));
        let expected: Vec<_> = spans.map(|span| (span.start, span.end)).collect();

        let settings = Settings { tagged, piece_bytes, ..Settings::default() };
        let job = Analyze { lexicon: &lexicon, only_unknown: false };
        let mut found = Run { text: &text, lexicon: &lexicon, steps: &[], settings }.gather(&job, |piece, analyses| {
            analyses.iter().map(|analysis| in_text(piece, &analysis.span)).collect()
        });
        found.dedup_by_key(|span| span.0);
        prop_assert_eq!(found, expected);
    }
}
