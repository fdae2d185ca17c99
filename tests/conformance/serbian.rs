//! The built-in Serbian on real text. The methods are in `docs/serbian.md`.

use std::collections::{BTreeMap, BTreeSet};

use osnova::Entry;
use serde_json::Value;

use crate::support::{Folder, read, shared};

const DOCS: &str = include_str!("../../docs/serbian.md");

fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole as f64
}

#[track_caller]
fn assert_documented(text: &str) {
    assert!(DOCS.contains(text), "docs/serbian.md does not say `{text}`");
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn places_are_found_in_the_news() {
    let folder =
        Folder::with(&[("gold.iob2", &read(shared("slavic/corpora/sr_set-uner-dev.iob2")))]);
    let table = folder.osnova("eval --lang sr gold.iob2", "").ok();
    let row = |kind: &str| {
        let row = table.lines().find(|row| row.starts_with(&format!("{kind}\t"))).unwrap();
        Vec::from_iter(row.split('\t').skip(4))
    };
    assert!(row("LOC")[2].parse::<f64>().unwrap() >= 0.92, "{table}");
    for kind in ["LOC", "PER", "ORG"] {
        assert_documented(&format!("| `{kind}` | {} |", row(kind).join(" | ")));
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn most_words_of_the_news_get_their_lemma() {
    let corpus = read(shared("slavic/corpora/sr_set-ud-dev.conllu"));
    let rows = corpus.lines().map(|line| Vec::from_iter(line.split('\t')));
    let words: Vec<_> = rows
        .filter(|cells| cells.len() == 10 && cells[1].chars().all(char::is_alphabetic))
        .map(|cells| (cells[1], cells[2]))
        .collect();
    let text = String::from_iter(words.iter().flat_map(|(form, _)| [form, " ;\n"]));
    let found = Folder::with(&[]).osnova("analyze --lang sr --format jsonl", text).objects();
    let found = Vec::from_iter(found.iter().filter(|item| item["text"] != ";"));
    assert_eq!(found.len(), words.len());
    let has_lemma = |(item, (_, lemma)): &(&Value, &(&str, &str))| {
        item["readings"].as_array().unwrap().iter().any(|reading| reading["lemma"] == *lemma)
    };
    let share = percent(found.into_iter().zip(&words).filter(has_lemma).count(), words.len());
    assert!(share >= 78.0, "{share}");
    assert_documented(&format!("**{share:.1}%**"));
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn candide_has_the_same_annotations_in_both_scripts() {
    let folder = Folder::with(&[]);
    let annotations = |name: &str| {
        // The two files differ in their spaces and line ends, and in where they mark sentences.
        let text = read(shared(&format!("unitex/texts/{name}.txt"))).replace("{S}", " ");
        let text = Vec::from_iter(text.split_whitespace()).join(" ");
        let found = folder.osnova("annotate --lang sr --format jsonl", text).objects();
        let texts =
            String::from_iter(found.iter().flat_map(|item| [item["text"].as_str().unwrap(), "\n"]));
        let latin = folder.osnova("transliterate --to latin", texts).ok();
        let fields = |(item, text): (&Value, &str)| {
            let rest = ["type", "lemma", "super_lemma", "role"].map(|key| item[key].to_string());
            format!("{text} {}", rest.join(" "))
        };
        Vec::from_iter(found.iter().zip(latin.lines()).map(fields))
    };
    let (latin, cyrillic) = (annotations("sr-Latn"), annotations("sr-Cyrl"));
    assert!(latin.len() > 300);
    assert_eq!(latin.iter().zip(&cyrillic).find(|(a, b)| a != b), None);
    assert_eq!(latin.len(), cyrillic.len());
}

#[test]
#[ignore = "needs OSNOVA_SHARED and hunspell-sr"]
fn most_built_in_forms_are_attested() {
    let (folder, lexicon) = (Folder::with(&[]), read(shared("slavic/lexicons/sr-apertium.tsv.xz")));
    let listed = BTreeSet::from_iter(lexicon.lines().filter_map(|line| line.split('\t').next()));
    let mut sources = BTreeMap::new();
    for name in ["toponyms", "nouns", "adjectives", "verbs", "adverbs", "closed"] {
        let path = format!("{}/dictionaries/sr/{name}.dic", env!("CARGO_MANIFEST_DIR"));
        let mut words = BTreeSet::new();
        for line in folder.run(["dict", "dump", &path], "").ok().lines() {
            let entry = line.parse::<Entry>().unwrap();
            if !entry.markers().iter().any(|marker| marker == "NW") {
                words.extend(entry.form().split([' ', '-']).map(String::from));
            }
        }
        sources.insert(name, words);
    }
    let all = BTreeSet::from_iter(sources.values().flatten().cloned());
    let unlisted = all.iter().filter(|word| !listed.contains(word.as_str()));
    folder.write("words.txt", String::from_iter(unlisted.flat_map(|word| [word, "\n"])));
    let refused = folder.shell("LC_ALL=C.UTF-8 hunspell -i utf-8 -d sr_Latn_RS -L words.txt");
    let refused = BTreeSet::from_iter(refused.lines());
    let row = |name: &str, words: &BTreeSet<String>| {
        let attested = words.iter().filter(|word| !refused.contains(word.as_str())).count();
        format!("| {name} | {} | {:.1}% |\n", words.len(), percent(attested, words.len()))
    };
    let rows = sources.iter().map(|(name, words)| row(&format!("`{name}.dic`"), words));
    assert_documented(&String::from_iter(rows.chain([row("All", &all)])));
}
