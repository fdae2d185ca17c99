//! Cascades, sentences, dictionary graphs and disambiguation.

use osnova_annotate::format::{self, Columns, Dialect};
use osnova_annotate::stream::{Passthrough, Piece, Settings};
use osnova_annotate::{
    Analyze, Compatibility, Constraints, DictionaryGraph, EntryNotation, Lexicon, Normalization,
    Paths, Policy, Priority, Rewriting, Step,
};
use osnova_grammar::local::Purpose;
use osnova_text::{Alphabet, Diagnostics};
use proptest::prelude::*;
use proptest::sample::select;

use crate::patterns::{Pattern, pattern, text};
use crate::reference::Reference;
use crate::setting::{Run, grammar, in_text, lexicon, seeded, settings};

const TAG: [&str; 2] = ["<E>/{", "<E>/,.N}"];

#[derive(Clone, Copy, Debug)]
pub enum Use {
    Merge,
    Replace,
    Repeat,
    Cassys,
    Sentences,
    Preprocessing,
    Normalize,
    Entries(Policy),
    Disambiguate,
}

pub fn step(pattern: &Pattern, kind: Use, lexicon: &Lexicon) -> Step {
    let compiled = |around| grammar(&pattern.rules(around), Purpose::Outputs);
    let rewriting = |around, replaces, repeats, compatibility| {
        let grammar = compiled(around);
        Step::rewrite(Rewriting { grammar, replaces, repeats, compatibility }, lexicon)
    };
    match kind {
        Use::Merge => rewriting(TAG, false, false, Compatibility::None),
        Use::Replace => rewriting(["$w(", "$w) <E>/{$w$,.V}"], true, false, Compatibility::None),
        Use::Repeat => rewriting(["<E>/{ <TOKEN>", TAG[1]], false, true, Compatibility::None),
        Use::Cassys => rewriting(TAG, false, false, Compatibility::Cassys),
        Use::Sentences => {
            rewriting(["(<^> | <E>)", "<E>/{S}"], false, false, Compatibility::Sentences)
        }
        Use::Preprocessing => {
            rewriting(["(\"é\" | <E>)", ""], true, false, Compatibility::Preprocessing)
        }
        Use::Normalize => Step::Normalize(Normalization::default()),
        Use::Disambiguate => constraints("Main = <D> <MOT>/<N> ;", lexicon),
        Use::Entries(policy) => {
            entries(&pattern.rules(["", "<E>/,.V+New"]), policy, Priority::Normal, lexicon)
        }
    }
}

pub fn entries(rules: &str, policy: Policy, priority: Priority, lexicon: &Lexicon) -> Step {
    let graph = DictionaryGraph {
        grammar: grammar(rules, Purpose::Outputs),
        earlier: lexicon.first(1),
        priority,
        policy,
        notation: EntryNotation::Merged,
        is_morphological: true,
    };
    Step::entries(graph, lexicon)
}

fn constraints(rules: &str, lexicon: &Lexicon) -> Step {
    let (mut constraints, mut diagnostics) = (Constraints::default(), Diagnostics::default());
    constraints.add(grammar(rules, Purpose::Disambiguation), &mut diagnostics);
    assert_eq!(diagnostics.messages(), []);
    Step::disambiguate(constraints, lexicon)
}

pub fn any_use() -> impl Strategy<Value = Use> {
    use Use::{
        Cassys, Disambiguate, Entries, Merge, Normalize, Preprocessing, Repeat, Replace, Sentences,
    };
    select(&[
        Merge,
        Merge,
        Replace,
        Repeat,
        Cassys,
        Sentences,
        Preprocessing,
        Normalize,
        Entries(Policy::Longest),
        Entries(Policy::All),
        Disambiguate,
    ])
}

/// With what each format must escape.
fn awkward_text() -> impl Strategy<Value = String> {
    (text(), select(&["", "<", "&", "{", "}", "\\", "=", ",", "]]>"]), text())
        .prop_map(|(a, sign, b)| a + sign + &b)
}

fn printed(run: Run<'_>, render: fn(&Piece) -> Vec<u8>) -> String {
    String::from_utf8(run.outcome(&Passthrough, |piece, ()| render(piece)).0).unwrap()
}

fn xml(piece: &Piece) -> Vec<u8> {
    format::annotations_inline(piece, Dialect::Xml, false)
}

pub fn all_formats(run: Run<'_>) -> Vec<String> {
    let renders = [
        format::annotations_as_text,
        format::as_snt,
        format::annotations_as_jsonl,
        format::annotations_as_csc,
        xml,
    ];
    let rows = run.outcome(&Passthrough, |piece, ()| format::rows(piece, run.lexicon, true)).0;
    let analyses = run
        .outcome(&Analyze { lexicon: run.lexicon, only_unknown: false }, format::analyses_as_jsonl)
        .0;
    let others = [Columns::new(true).print(rows), String::from_utf8(analyses).unwrap()];
    renders.map(|render| printed(run, render)).into_iter().chain(others).collect()
}

fn without_elements(xml: &str) -> String {
    let characters: String = xml.split(['<', '>']).step_by(2).collect();
    characters
        .replace("&#13;", "\r")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&")
}

/// Takes the tags of one level out of the text format.
fn without_tags(text: &str) -> String {
    let (mut plain, mut chars) = (String::new(), text.chars());
    let mut is_inside = false;
    while let Some(c) = chars.next() {
        match c {
            '\\' => plain.extend(chars.next()),
            '{' => is_inside = true,
            ',' if is_inside => is_inside = chars.find(|&c| c == '}').is_none(),
            _ => plain.push(c),
        }
    }
    plain
}

fn is_plain(pattern: &Pattern) -> bool {
    !["$*", "<E>/0", "<E>/1", "<E>/2", "[$v$]"]
        .iter()
        .any(|part| pattern.rules(["", ""]).contains(part))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn annotate_takes_the_leftmost_and_then_the_longest(
        pattern in pattern().prop_filter("it writes only its tag", is_plain),
        text in awkward_text(),
        settings in settings(),
    ) {
        let mut expected: Vec<(usize, usize)> = Vec::new();
        for (start, end, _) in Reference::new(&text).matches(&pattern, Policy::All) {
            match expected.last_mut() {
                Some(last) if last.0 == start => last.1 = end,
                Some(last) if last.1 > start => {}
                _ => expected.push((start, end)),
            }
        }
        expected.iter_mut().for_each(|(_, end)| *end = text[..*end].trim_end().len());

        let lexicon = lexicon(Alphabet::default());
        let run = Run { text: &text, lexicon: &lexicon, steps: &[step(&pattern, Use::Merge, &lexicon)], settings };
        let found = run.gather(&Passthrough, |piece, ()| piece.annotations().map(|found| in_text(piece, &found.span)).collect());
        prop_assert_eq!(found, expected);
        prop_assert_eq!(without_tags(&printed(run, format::annotations_as_text)), text.as_str());
    }

    #[test]
    fn any_passes_give_one_result_however_the_text_is_cut_and_keep_the_text(
        passes in prop::collection::vec((pattern(), any_use()), 1..4),
        text in awkward_text(),
        settings in settings(),
    ) {
        let lexicon = lexicon(Alphabet::default());
        let steps: Vec<_> = passes.iter().map(|(pattern, kind)| step(pattern, *kind, &lexicon)).collect();
        let run = Run { text: &text, lexicon: &lexicon, steps: &steps, settings };
        for (cut, whole) in all_formats(run).into_iter().zip(all_formats(Run { settings: Settings::default(), ..run })) {
            prop_assert_eq!(cut, whole);
        }
        prop_assert_eq!(without_elements(&printed(run, xml)), format!("{text}\n"));
    }

    #[test]
    fn elag_removes_the_paths_that_break_a_rule_in_any_order(
        rules in prop::collection::vec(prop::array::uniform4(select(&["", "N", "V", "D"])), 1..4),
        words in prop::collection::vec(select(&["a", "bé", "C", "x"]), 1..7),
        settings in settings(),
    ) {
        let (lexicon, text) = (lexicon(Alphabet::default()), words.join(" "));
        let paths = |steps: &[Step]| Run { text: &text, lexicon: &lexicon, steps, settings }.gather(&Paths { lexicon: &lexicon }, |_, found| found).concat();
        let keeps = |path: &String| {
            let readings: Vec<_> = path.replace("a bé", "ab").replace("ab a", "aba").split(' ').map(|word| word.split(['.', '}']).nth(1).unwrap_or("?").to_owned()).collect();
            let fits = |[left, right]: [&str; 2], at: usize| {
                (left.is_empty() || at > 0 && readings[at - 1] == left) && (right.is_empty() || readings.get(at).is_some_and(|pos| pos == right))
            };
            rules.iter().all(|&[a, b, c, d]| (0..=readings.len()).all(|at| !fits([a, if b.is_empty() { "N" } else { b }], at) || fits([c, d], at)))
        };
        let all = paths(&[]);
        let kept: Vec<_> = all.iter().filter(|path| keeps(path)).cloned().collect();
        let mask = |code: &str| if code.is_empty() { String::new() } else { format!("<{code}>") };
        let mut written: Vec<_> = rules.iter().zip(0..).map(|(&[a, b, c, d], number)| {
            format!("R{number} = <!> {} <!> {} <!> | <=> {} <=> {} <=> ;", mask(a), mask(if b.is_empty() { "N" } else { b }), mask(c), mask(d))
        }).collect();
        for _ in 0..2 {
            prop_assert_eq!(&paths(&[constraints(&written.join("\n"), &lexicon)]), if kept.is_empty() { &all } else { &kept });
            written.reverse();
        }
    }
}
