//! The transducer against Liang's algorithm as he states it.

use std::path::Path;

use osnova_fsm::{Limit, Lookup, Outputs, Side};
use osnova_hyphen::{Dialect, Hyphenator, Level, Minima, Patterns, text};
use osnova_text::Diagnostics;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn plainly(level: &Level, word: &str, Minima { left, right }: Minima) -> String {
    let letters = Vec::from_iter(format!(".{word}.").chars());
    let mut gaps = vec![0; letters.len() + 1];
    for (pattern, values) in level {
        let pattern = Vec::from_iter(pattern.chars());
        for start in (0..letters.len()).filter(|&start| letters[start..].starts_with(&pattern)) {
            gaps[start..].iter_mut().zip(values).for_each(|(gap, &value)| *gap = value.max(*gap));
        }
    }
    let is_break =
        |at: usize| gaps[at + 1] % 2 == 1 && at >= left && at + right <= letters.len() - 2;
    word.chars()
        .enumerate()
        .flat_map(|(at, c)| is_break(at).then_some('-').into_iter().chain([c]))
        .collect()
}

fn file() -> impl Strategy<Value = String> {
    let patterns = prop::collection::vec(r"\.?([1-5]?[abč]){1,4}[1-5]?\.?", 1..12);
    let exceptions = prop::collection::vec("[abč](-?[abč]){1,3}", 0..3);
    (patterns, exceptions).prop_map(|(patterns, exceptions)| {
        format!("\\patterns{{{}}}\n\\hyphenation{{{}}}", patterns.join(" "), exceptions.join(" "))
    })
}

fn read(name: &str, file: &str) -> Level {
    Patterns::read(Path::new(name), file.as_bytes(), &mut Diagnostics::default()).unwrap().words
}

fn hyphenated(hyphenator: &Hyphenator, text: &str, sign: &str) -> String {
    let prose = text::plain_prose(text, &mut false);
    text::marked(text, &text::breaks(hyphenator, text, &prose, &[]).unwrap(), &[], |_| sign)
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_transducer_gives_liangs_breaks(
        file in file(),
        words in prop::collection::vec("[abčabčx]{1,9}", 20),
        (left, right) in (1..4usize, 1..4usize),
    ) {
        let level = read("x.tex", &file);
let minima = Minima { left, right };
let limit = Limit::default();
        let relation = Patterns::compile(&level, Dialect::Tex, limit).unwrap();
        prop_assert!(Lookup::new(&relation, Side::Upper).is_dense());
        let hyphenator = Hyphenator::new(&relation, minima);
        let composed = relation.compose(&minima.filter(limit).unwrap(), limit).unwrap();
        let lookup = Lookup::new(&composed, Side::Upper);
let mut outputs = Outputs::default();
        for word in words {
            let wanted = plainly(&level, &word, minima);
            prop_assert_eq!(&hyphenated(&hyphenator, &word, "-"), &wanted);
            prop_assert_eq!(hyphenated(&hyphenator, &word.to_uppercase(), "-"), wanted.to_uppercase());
            lookup.apply(&word, None, &mut outputs).unwrap();
            prop_assert_eq!(Vec::from_iter(outputs.iter()), [(&*wanted, 0.0)]);
        }
    }

    #[test]
    fn written_patterns_mean_the_same(file in file(), word in "[abč]{1,9}") {
        let level = read("x.tex", file.lines().next().unwrap());
let minima = Minima { left: 1, right: 1 };
        prop_assume!(level.values().flatten().any(|&value| value > 0));
        prop_assert_eq!(&read("x.tex", &Patterns::to_tex(&level, minima)), &level);
        let dic = read("x.dic", &Patterns::to_dic(&level, minima));
        prop_assert_eq!(plainly(&dic, &word, minima), plainly(&level, &word, minima));
    }

    #[test]
    fn taking_the_marks_out_gives_the_text_back(
        file in file(),
        text in "([abčAČİß]{1,6}|c\u{30C}|\u{301}|[-=?.`<>&;'1 \r\n\u{A0}\u{AD}]|\\PC){0,30}",
        width in 1..20usize,
    ) {
        prop_assume!(!text.contains('¦'));
        let relation = Patterns::compile(&read("x.tex", &file), Dialect::Tex, Limit::default()).unwrap();
        let hyphenator = Hyphenator::new(&relation, Minima { left: 1, right: 1 });
        for prose in [text::plain_prose(&text, &mut false), text::html_prose(&text)] {
            let breaks = text::breaks(&hyphenator, &text, &prose, &[]).unwrap();
            prop_assert_eq!(&text::marked(&text, &breaks, &[], |_| "¦").replace('¦', ""), &text);
            let solid = |text: &str| text.replace([' ', '\r', '\n', '-', '\u{AD}'], "");
            prop_assert_eq!(solid(&text::fill(&text, &prose, &breaks, &[], width)), solid(&text));
        }
    }
}
