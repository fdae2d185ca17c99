//! The grammars that come with Open NooJ: each loads or is refused by name, and does what it says.

use std::fs;
use std::path::{Path, PathBuf};

use osnova::internal::authoring::{Example, GrammarTask};
use osnova::internal::text::Diagnostics;
use serde_json::{Value, json};

use crate::support::{Folder, Outcome, read, shared};

const REFUSED: [(&str, &str); 4] = [
    ("_en sing2plur.nog", "re-inflection is not supported: `$N_p`"),
    ("en sing2plur.nog", "re-inflection is not supported: `$V_V\\+PR\\+p`"),
    ("_take X into account.nog", "discontinuous annotations (`XREF`)"),
    ("_take X into account generic.nog", "discontinuous annotations (`XREF`)"),
];

fn open_nooj(path: &str) -> PathBuf {
    shared(&format!("nooj/open-nooj/{path}"))
}

/// Runs `line` with the sample dictionary, and with `option` before `grammar`.
fn run(folder: &Folder, line: &str, option: &str, grammar: &Path, text: &str) -> Outcome {
    let sample = open_nooj("en/lexical/_Sample.dic");
    let resources = ["-d", sample.to_str().unwrap(), option, grammar.to_str().unwrap()];
    folder.run(line.split(' ').chain(resources), text)
}

fn examples(grammar: &Path) -> Vec<Example> {
    let task = GrammarTask { path: grammar.to_owned(), repository: None, output: None };
    task.examples(&mut Diagnostics::default()).unwrap()
}

/// The lines of the contract that do not hold. An example must match as a whole.
fn breaches(folder: &Folder, line: &str, grammar: &str, count: usize) -> Vec<String> {
    let grammar = open_nooj(grammar);
    let examples = examples(&grammar);
    assert_eq!(examples.len(), count, "{}", grammar.display());
    let is_broken = |example: &Example| {
        let found = run(folder, line, "-g", &grammar, &example.text).objects();
        found.iter().any(|found| found["text"] == example.text) == example.is_counter
    };
    examples.into_iter().filter(is_broken).map(|example| example.text).collect()
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn each_grammar_loads_or_is_refused_for_a_known_reason() {
    let files = ["en/lexical", "en/syntactic", "fr/syntactic"]
        .into_iter()
        .flat_map(|folder| fs::read_dir(open_nooj(folder)).unwrap());
    let grammars: Vec<_> = (files.map(|file| file.unwrap().path()))
        .filter(|path| path.extension().is_some_and(|end| end == "nog" || end == "nom"))
        .collect();
    assert_eq!(grammars.len(), 30);
    for grammar in grammars {
        let outcome = run(&Folder::with(&[]), "locate --outputs merge", "-g", &grammar, "");
        match REFUSED.iter().find(|(name, _)| grammar.ends_with(name)) {
            Some((name, cause)) => outcome.fails_with(&[name, cause]),
            None => assert_eq!(outcome.ok(), ""),
        }
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn dates_are_annotated_as_open_nooj_annotates_them() {
    for (name, count) in [("Test", 2), ("Putin", 6)] {
        let text = read(shared(&format!("nooj/nooj-cmd/{name}.txt")));
        let marked = read(shared(&format!("nooj/nooj-cmd/{name}.xml.txt.expected")));
        let (mut plain, mut expected) = (String::new(), Vec::new());
        for part in marked.split(r#"<ADV TYPE="Date">"#) {
            if let Some((date, _)) = part.split_once("</ADV>") {
                let start = plain.chars().count();
                expected.push(json!([start, start + date.chars().count(), "ADV", ["Date"]]));
            }
            plain += &part.replace("</ADV>", "");
        }
        assert_eq!((plain.trim_end(), expected.len()), (text.trim_end(), count));
        let grammar = open_nooj("en/syntactic/_Date.nog");
        let found = run(&Folder::with(&[]), "annotate --format jsonl", "-g", &grammar, &text);
        let row = |one: &Value| json!([one["start"], one["end"], one["type"], one["markers"]]);
        assert_eq!(found.objects().iter().map(row).collect::<Vec<_>>(), expected, "{name}");
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn contracts_of_plain_grammars_hold() {
    let folder = Folder::with(&[("more.dic", "card,N+s\n")]);
    for (grammar, count) in [
        ("en/syntactic/_Date.nog", 9),
        ("en/syntactic/_Monday, March 13th.nog", 8),
        ("en/syntactic/_bank card.nog", 5),
        ("fr/syntactic/0Date.nog", 17),
    ] {
        let line = "locate --format jsonl -d more.dic";
        assert_eq!(breaches(&folder, line, grammar, count), [""; 0], "{grammar}");
    }
}

/// The sample dictionary lacks a few words of the examples.
#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn contracts_with_constraints_hold() {
    let words = "a,DET+s\nthe,DET\ncame,come,V+PT\nyesterday,ADV\ntomorrow,ADV\nJohn,N+PR\n\
                 Mary,N+PR\nsees,see,V+PR+3+s\n";
    let folder = Folder::with(&[("more.dic", words)]);
    let line = "locate --format jsonl -d more.dic";
    for (name, count) in [
        ("_Agreement", 2),
        ("_Agreement Constraints", 2),
        ("_only one adverb", 4),
        ("_Semantic analysis PROLOG", 1),
        ("_Semantic analysis XML", 1),
    ] {
        let grammar = format!("en/syntactic/{name}.nog");
        assert_eq!(breaches(&folder, line, &grammar, count), [""; 0], "{name}");
    }
    for (name, expected) in
        [("PROLOG", "PRED=see(John,Mary)"), ("XML", "<PRED F=see ARG1=John ARG2=Mary>")]
    {
        let grammar = open_nooj(&format!("en/syntactic/_Semantic analysis {name}.nog"));
        let line = format!("{line} --outputs replace");
        let found = run(&folder, &line, "-g", &grammar, "John sees Mary").objects();
        assert_eq!(found.iter().map(|one| &one["output"]).collect::<Vec<_>>(), [expected]);
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn morphological_grammars_give_the_analyses_that_they_promise() {
    let folder = Folder::with(&[]);
    for (name, word, lemma, pos, marker) in [
        ("_A-ize", "frenchifying", "french", "V", Some("RenderA")),
        ("_Proper Names", "Zed", "Zed", "N", Some("PR")),
        ("_Roman Numerals", "CXXXII", "CXXXII", "A", Some("RN=132")),
        ("_Tsar", "tzarina", "tsar", "N", Some("UNAMB")),
        ("_V-able", "laughable", "laugh", "A", Some("Able")),
        ("_prefix-Verb", "remounts", "mount", "V", Some("RE")),
        ("_re-Verb", "remounts", "mount", "V", Some("RE")),
        ("_repetedletter", "efficient", "efficient", "REP", None),
    ] {
        let grammar = open_nooj(&format!("en/lexical/{name}.nom"));
        // The sample dictionary knows some of the words too, with other lemmas or markers.
        let is_promised = |reading: &Value| {
            let markers = reading["markers"].as_array().unwrap();
            reading["pos"] == pos && marker.is_none_or(|marker| markers.contains(&json!(marker)))
        };
        let lemma_of = |word: &str| {
            let tokens = run(&folder, "analyze --format jsonl", "-d", &grammar, word).objects();
            let mut readings = tokens[0]["readings"].as_array().unwrap().iter();
            readings.find(|reading| is_promised(reading)).map(|reading| reading["lemma"].clone())
        };
        assert_eq!(lemma_of(word), Some(json!(lemma)), "{name}");
        for example in examples(&grammar) {
            assert_eq!(lemma_of(&example.text).is_none(), example.is_counter, "{}", example.text);
        }
    }
}
