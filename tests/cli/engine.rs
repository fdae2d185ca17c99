//! Work past a limit, which must end in bounded memory, and work that is saved: the cache of grammars
//! and the passes that a command does not need.

use std::fs;

use crate::support::{Folder, word};

const TWO_GIGABYTES: &str = "-v 2000000";

#[test]
fn a_long_word_is_passed_over_with_a_warning() {
    let folder = Folder::with(&[]);
    for (text, names) in [
        (format!("{} Beograd", "a".repeat(600_000)), &["Beograd"][..]),
        (format!("Iz Beograda. {} Iz Niša.", "ACGT".repeat(10_000)), &["Beograda", "Niša"]),
    ] {
        let outcome = folder.osnova("annotate --lang sr --format jsonl", text);
        assert!(outcome.stderr.contains("warning: no grammar reads a word"), "{}", outcome.stderr);
        assert_eq!(Vec::from_iter(outcome.objects().iter().map(|found| &found["text"])), names);
    }
}

#[test]
fn a_repeated_grammar_that_doubles_the_text_is_stopped() {
    let folder = Folder::with(&[
        ("grow.rules", "Main = a/\"a a\" ;"),
        ("grow.toml", "cascade = [{ grammar = \"grow.rules\", repeat = true, replace = true }]"),
    ]);
    for text in ["a end".into(), "a b ".repeat(30_000) + "end", "b ".repeat(300_000) + "a end"] {
        folder.write("t.txt", text);
        let outcome = folder.capped(TWO_GIGABYTES, "annotate -j 2 --cascade grow.toml t.txt");
        outcome.fails_with(&["grow.rules:1", "over 4 times as long"]);
        assert!(outcome.stdout.ends_with(" end") && outcome.stdout.len() < 8_000_000);
    }
}

#[test]
fn a_grammar_that_meets_a_limit_at_every_token_ends_and_keeps_its_easy_matches() {
    let folder = Folder::with(&[("t.txt", &("a b ".repeat(10_000) + ". the end"))]);
    for (rules, limit) in [
        ("Main = (<MOT>/x | <MOT>/y)* never | the end/! ;", "over 1000000 steps"),
        ("Main = <MOT>* never | the end/! ;", "over 32768 bytes"),
        ("Main = a :Silent* | the end/! ; Silent = <E>/x ;", "over 1000000 steps"),
    ] {
        folder.write("g.rules", rules);
        let outcome = folder.capped(TWO_GIGABYTES, "annotate -j 2 -g g.rules t.txt");
        outcome.fails_with(&["t.txt:1", limit]);
        assert!(outcome.stdout.ends_with("!end"), "{rules}");
    }
}

#[test]
fn a_pass_that_the_command_does_not_need_is_not_run() {
    let folder = Folder::with(&[("endless.rules", "Main = <MOT>* never <E>/,.N ;")]);
    let text = "a ".repeat(17_000);
    let locate = |pattern| {
        folder.osnova(&format!("locate -d endless.rules -e {pattern} --format count"), &text)
    };
    locate("<N>").fails_with(&["over 32768 bytes"]);
    assert_eq!(locate("a").ok(), "17000\n");
}

/// Writes a graph that calls another, which is large enough for the two to be cached.
fn write_graphs(folder: &Folder, last_word: &str) {
    let words = Vec::from_iter((0..1000).map(|number| word(1_000_000 + number))).join(" | ");
    folder.write("g.rules", format!("Main = :List | <E> ; List = {words} | {last_word} ;"));
    folder.osnova("grammar convert g.rules -o Main.grf --force", "").ok();
}

fn located(folder: &Folder) -> (String, String) {
    let outcome = folder.osnova("locate -g Main.grf --format jsonl", "cat dog");
    (outcome.stderr.clone(), outcome.objects()[0]["text"].to_string())
}

#[test]
fn a_cached_grammar_says_the_same_and_survives_damage() {
    let folder = Folder::with(&[]);
    write_graphs(&folder, "cat");
    let cold = located(&folder);
    assert!(cold.0.contains("matches the empty text") && cold.1 == "\"cat\"", "{cold:?}");
    assert_eq!(located(&folder), cold);

    let cached = Vec::from_iter(fs::read_dir(folder.path("cache")).unwrap().flatten());
    assert_eq!(cached.len(), 1);
    let mut bytes = fs::read(cached[0].path()).unwrap();
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    fs::write(cached[0].path(), bytes).unwrap();
    assert_eq!(located(&folder), cold);
}

#[test]
fn a_cached_grammar_follows_its_subgraphs() {
    let folder = Folder::with(&[]);
    write_graphs(&folder, "cat");
    assert_eq!(located(&folder).1, "\"cat\"");
    write_graphs(&folder, "dog");
    assert_eq!(located(&folder).1, "\"dog\"");
    fs::remove_file(folder.path("List.grf")).unwrap();
    folder.osnova("locate -g Main.grf", "dog").fails_with(&["List"]);
}
