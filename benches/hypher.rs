//! Hyphenation beside the crate hypher, with the same patterns, on one thread and on distinct words.

#[path = "../tests/support/mod.rs"]
mod support;
#[allow(dead_code, reason = "both sides run in this process")]
mod timing;

use std::hint::black_box;

use hypher::Lang;
use osnova::Hyphenator;
use osnova::internal::words::WordBreaker;
use support::{read, shared};

fn main() {
    println!("| Patterns | hypher | Osnova | Ratio |\n|---|---|---|---|");
    for (name, lang) in
        [("ru", Lang::Russian), ("sh-cyrl", Lang::Serbian), ("en-us", Lang::English)]
    {
        let path = shared(&format!("hyphenation/patterns/hyph-{name}.tex"));
        let hyphenator = Hyphenator::from_patterns(path).unwrap();
        let (left, right) = hyphenator.minima();

        let list = read(shared(&format!("hyphenation/expected/{name}.tsv.xz")));
        // Without its feature `alloc`, hypher takes no longer word.
        let words =
            list.lines().filter_map(|line| line.split('\t').next()).filter(|word| word.len() <= 40);
        let mut words = Vec::from_iter(words);
        fastrand::Rng::with_seed(1).shuffle(&mut words);
        let text = words.join(" ");
        let words = Vec::from_iter(text.split(' '));

        let theirs = || -> usize {
            let parts = |word| hypher::hyphenate_bounded(word, lang, left, right).len();
            words.iter().map(|word| parts(black_box(word))).sum()
        };
        let ours = || -> usize {
            let mut breaker = WordBreaker::new(&hyphenator);
            let mut parts = |word| breaker.breaks(word).unwrap().len() + 1;
            words.iter().map(|word| parts(black_box(word))).sum()
        };
        assert_eq!(theirs(), ours(), "{name}: the two find different numbers of breaks");
        let times = timing::medians([&|| _ = black_box(theirs()), &|| _ = black_box(ours())]);
        let [peer, own] = times.map(|time| time * 1e9 / words.len() as f64);
        println!(
            "| {name}, {} words | {peer:.0} ns | {own:.0} ns | {:.1} |",
            words.len(),
            peer / own
        );
    }
}
