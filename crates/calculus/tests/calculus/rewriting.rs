//! Replace rules against a rewriter that tries every way to cut a word.

use std::collections::BTreeSet;
use std::ops::Range;

use osnova_fsm::{Lookup, Side};
use proptest::prelude::*;

use crate::{compile, outputs, seeded, words};

#[derive(Clone, Debug)]
struct Rule {
    /// The strings that are matched. With none, the rule is `[..]`.
    matched: Vec<String>,
    replacements: Vec<String>,
    contexts: Vec<[String; 2]>,
    /// `||`, `//`, `\\` or `\/`
    operator: &'static str,
}

/// A piece of the input, what is written for it, and the rule that did so.
type Piece<'a> = (Range<usize>, &'a str, Option<usize>);

fn rule(may_insert: bool, operators: &'static [&'static str]) -> impl Strategy<Value = Rule> {
    let matched = prop::collection::vec("[ab]{1,3}", usize::from(!may_insert)..3);
    let contexts = prop::collection::vec(
        ("#?[abx]{0,2}", "[abx]{0,2}#?").prop_map(|(left, right)| [left, right]),
        0..3,
    );
    (matched, prop::collection::vec("[ax]{0,2}", 1..3), contexts, prop::sample::select(operators))
        .prop_map(|(matched, replacements, contexts, operator)| Rule {
            matched,
            replacements,
            contexts,
            operator,
        })
}

fn notation(rules: &[Rule], arrow: &str) -> String {
    let spelled = |text: &str| {
        text.chars()
            .map(|c| if c == '#' { " .#.".to_owned() } else { format!(" {c}") })
            .collect::<String>()
    };
    let union = |words: &[String]| {
        words.iter().map(|word| format!("[{}]", spelled(word))).collect::<Vec<_>>().join("|")
    };
    let one = |rule: &Rule| {
        let contexts: Vec<_> = rule
            .contexts
            .iter()
            .map(|[left, right]| format!("{} _ {}", spelled(left), spelled(right)))
            .collect();
        let matched =
            if rule.matched.is_empty() { "[..]".to_owned() } else { union(&rule.matched) };
        format!(
            "{matched} {arrow} {} {} {}",
            union(&rule.replacements),
            if contexts.is_empty() { "" } else { rule.operator },
            contexts.join(",")
        )
    };
    rules.iter().map(one).collect::<Vec<_>>().join(" ,, ")
}

impl Rule {
    /// Whether a context holds, given the input and the output on either side.
    fn fits(&self, before: [&str; 2], after: [&str; 2]) -> bool {
        let before = format!("#{}", before[usize::from(self.operator.ends_with('/'))]);
        let after = format!("{}#", after[usize::from(self.operator.starts_with('\\'))]);
        self.contexts.is_empty()
            || self
                .contexts
                .iter()
                .any(|[left, right]| before.ends_with(left) && after.starts_with(right))
    }
}

fn cuts<'a>(
    word: &'a str,
    rules: &'a [Rule],
    so_far: Vec<Piece<'a>>,
    all: &mut Vec<Vec<Piece<'a>>>,
) {
    let (at, has_inserted) =
        so_far.last().map_or((0, false), |(span, ..)| (span.end, span.is_empty()));
    let mut next: Vec<Piece<'a>> =
        Vec::from_iter(word.get(at..=at).map(|letter| (at..at + 1, letter, None)));
    for (number, rule) in rules.iter().enumerate() {
        let lengths =
            rule.matched.iter().filter(|matched| word[at..].starts_with(*matched)).map(String::len);
        for length in lengths.chain((rule.matched.is_empty() && !has_inserted).then_some(0)) {
            next.extend(
                rule.replacements
                    .iter()
                    .map(|replacement| (at..at + length, replacement.as_str(), Some(number))),
            );
        }
    }
    next.into_iter()
        .for_each(|piece| cuts(word, rules, [so_far.clone(), vec![piece]].concat(), all));
    all.extend((at == word.len()).then_some(so_far));
}

fn written(pieces: &[Piece<'_>]) -> String {
    pieces.iter().map(|(_, text, _)| *text).collect()
}

/// Every replacement has its context, and unless the rules are optional, nothing that has one is left alone.
fn in_parallel(word: &str, rules: &[Rule], is_optional: bool) -> BTreeSet<String> {
    let mut all = Vec::new();
    cuts(word, rules, Vec::new(), &mut all);
    all.retain(|pieces| {
        let offset = |index: usize| pieces.get(index).map_or(word.len(), |(span, ..)| span.start);
        let fits = |rule: &Rule, from: usize, to: usize| {
            rule.fits(
                [&word[..offset(from)], &written(&pieces[..from])],
                [&word[offset(to)..], &written(&pieces[to..])],
            )
        };
        let is_insertion =
            |index: usize| pieces.get(index).is_some_and(|(span, ..)| span.is_empty());
        let is_missed = |rule: &Rule, at: usize| {
            let is_copied = |matched: &String| {
                pieces.get(at..at + matched.len()).is_some_and(|run| {
                    run.iter().all(|piece| piece.2.is_none()) && written(run) == *matched
                })
            };
            let lacks_insertion = rule.matched.is_empty()
                && !is_insertion(at)
                && !is_insertion(at.wrapping_sub(1))
                && fits(rule, at, at);
            lacks_insertion
                || rule
                    .matched
                    .iter()
                    .any(|matched| is_copied(matched) && fits(rule, at, at + matched.len()))
        };
        pieces
            .iter()
            .enumerate()
            .all(|(at, piece)| piece.2.is_none_or(|rule| fits(&rules[rule], at, at + 1)))
            && (is_optional
                || !rules.iter().any(|rule| (0..=pieces.len()).any(|at| is_missed(rule, at))))
    });
    all.iter().map(|pieces| written(pieces)).collect()
}

/// Scans from the left, and takes the longest or the shortest match at each place.
fn scanning(
    word: &str,
    at: usize,
    output: &str,
    rules: &[Rule],
    is_longest: bool,
) -> BTreeSet<String> {
    let matches =
        rules.iter().flat_map(|rule| rule.matched.iter().map(move |matched| (rule, matched)));
    let matches: Vec<_> = matches
        .filter(|(rule, matched)| {
            word[at..]
                .strip_prefix(*matched)
                .is_some_and(|rest| rule.fits([&word[..at], output], [rest, rest]))
        })
        .collect();
    let lengths = matches.iter().map(|(_, matched)| matched.len());
    match if is_longest { lengths.max() } else { lengths.min() } {
        None if at == word.len() => BTreeSet::from([output.to_owned()]),
        None => scanning(word, at + 1, &format!("{output}{}", &word[at..=at]), rules, is_longest),
        Some(length) => {
            let replacements = matches
                .iter()
                .filter(|(_, matched)| matched.len() == length)
                .flat_map(|(rule, _)| &rule.replacements);
            replacements
                .flat_map(|replacement| {
                    scanning(
                        word,
                        at + length,
                        &format!("{output}{replacement}"),
                        rules,
                        is_longest,
                    )
                })
                .collect()
        }
    }
}

fn backwards(text: &str) -> String {
    text.chars().rev().collect()
}

fn mirrored(rule: &Rule) -> Rule {
    let all = |words: &[String]| words.iter().map(|word| backwards(word)).collect();
    let contexts =
        rule.contexts.iter().map(|[left, right]| [backwards(right), backwards(left)]).collect();
    Rule {
        matched: all(&rule.matched),
        replacements: all(&rule.replacements),
        contexts,
        operator: if rule.operator == "//" { r"\\" } else { "||" },
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn parallel_rules(rules in prop::collection::vec(rule(true, &["||", "//", r"\\", r"\/"]), 1..3), is_optional: bool) {
        let expression = notation(&rules, if is_optional { "(->)" } else { "->" });
        let lookup = Lookup::new(&compile(&expression), Side::Upper);
        for word in words("ab", 3).into_iter().chain(["adb".to_owned()]) {
            prop_assert_eq!(outputs(&lookup, &word), in_parallel(&word, &rules, is_optional), "{} on {}", expression, word);
        }
    }

    #[test]
    fn directed_rules(rules in prop::collection::vec(rule(false, &["||", "//"]), 1..4), is_longest: bool) {
        let [rightwards, leftwards] = if is_longest { ["@->", "->@"] } else { ["@>", ">@"] };
        let expressions = [notation(&rules, rightwards), notation(&rules.iter().map(mirrored).collect::<Vec<_>>(), leftwards)];
        let [forward, mirror] = expressions.each_ref().map(|expression| Lookup::new(&compile(expression), Side::Upper));
        for word in words("ab", 6) {
            let expected = scanning(&word, 0, "", &rules, is_longest);
            prop_assert_eq!(&outputs(&forward, &word), &expected, "{} on {}", expressions[0], word);
            prop_assert_eq!(outputs(&mirror, &backwards(&word)), expected.iter().map(|output| backwards(output)).collect());
        }
    }
}
