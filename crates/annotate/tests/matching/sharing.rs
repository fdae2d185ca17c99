//! What passes, threads and runs share must never show in a result.

use std::num::NonZeroUsize;

use osnova_annotate::format;
use osnova_annotate::stream::{Passthrough, Settings};
use osnova_annotate::{Policy, Priority, Step};
use osnova_text::Alphabet;
use proptest::prelude::*;
use proptest::sample::select;

use crate::passes::{all_formats, any_use, entries, step};
use crate::patterns::{pattern, text};
use crate::setting::{Run, lexicon, seeded, settings};

/// Graphs that keep to one word.
const WORD_GRAPHS: [&str; 4] = [
    "$< <LETTER>+ é $>",
    "$< a <LETTER>* $> | bé",
    "$![ <N> $] <MOT>",
    "$[ <V> $] <MOT> | x | <PRE>",
];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn warm_tables_give_what_fresh_ones_give(
        passes in prop::collection::vec((pattern(), any_use()), 1..4),
        texts in [text(), text()],
        settings in settings(),
        forgets: bool,
    ) {
        let [warm, fresh] = [true, false].map(|is_warm| {
            let lexicon = lexicon(Alphabet::default());
            let steps: Vec<_> = passes.iter().map(|(pattern, kind)| step(pattern, *kind, &lexicon)).collect();
            let run = Run { text: &texts[0], lexicon: &lexicon, steps: &steps, settings };
            if is_warm {
                all_formats(Run { text: &texts[1], ..run });
            }
            if is_warm && forgets {
                lexicon.forget_words();
            }
            all_formats(run)
        });
        prop_assert_eq!(warm, fresh);
    }

    #[test]
    fn a_graph_that_is_run_once_for_each_word_gives_what_it_gives_in_the_text(
        graphs in prop::collection::vec(
            (select(&WORD_GRAPHS), select(&[Priority::High, Priority::Normal, Priority::Low])),
            1..4,
        ),
        policy in select(&[Policy::Longest, Policy::All]),
        text in text(),
        settings in settings(),
    ) {
        let lexicon = lexicon(Alphabet::default());
        // A path of two words, which no text has, makes a graph run in the text.
        let [by_word, in_text] = ["", "| never seen"].map(|more| {
            let steps = Vec::from_iter(graphs.iter().zip(0..).map(|(&(graph, priority), number)| {
                let rules = format!("Main = ({graph} {more}) <E>/,.V+G{number} ;");
                entries(&rules, policy, priority, &lexicon)
            }));
            assert!(steps.iter().all(|step| matches!(step, Step::WordEntries(_)) == more.is_empty()));
            all_formats(Run { text: &text, lexicon: &lexicon, steps: &steps, settings })
        });
        prop_assert_eq!(by_word, in_text);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(24) })]

    /// A short text lies wholly in the margins, so only a long one is cut between its passes.
    #[test]
    fn a_long_text_gives_one_result_however_it_is_cut_and_whenever_its_words_are_forgotten(
        passes in prop::collection::vec((pattern(), any_use()), 2..4),
        parts in prop::collection::vec(text(), 50),
        piece_bytes in 10_000..60_000usize,
        threads in 1..4usize,
    ) {
        let mut text = String::new();
        for number in 0usize.. {
            // The stop keeps each match far under its greatest length.
            text.extend([&parts[number * number / 7 % parts.len()], " {STOP}\n"]);
            if text.len() > 150_000 {
                break;
            }
        }
        let lexicon = lexicon(Alphabet::default());
        let steps: Vec<_> = passes.iter().map(|(pattern, kind)| step(pattern, *kind, &lexicon)).collect();
        let annotated = |piece_bytes, threads| {
            let threads = NonZeroUsize::new(threads);
            let settings = Settings { piece_bytes, threads, tagged: true, ..Settings::default() };
            Run { text: &text, lexicon: &lexicon, steps: &steps, settings }.outcome(&Passthrough, |piece, ()| {
                lexicon.forget_words();
                format::annotations_as_jsonl(piece)
            })
        };
        let (whole, errors) = annotated(1 << 20, 1);
        prop_assume!(errors == 0);
        prop_assert!(annotated(piece_bytes, threads) == (whole, 0));
    }
}
