//! The edit operators against Utvić's worked examples, and against forms that NooJ generated.

use std::collections::BTreeSet;

use osnova::Entry;

use crate::cases::{assert_same, read, table};
use crate::support::{Folder, shared};

/// The forms that each rule gives from its lemma.
fn forms(lemmas_and_rules: &[(&str, String)]) -> Vec<String> {
    let (mut dictionary, mut rules) = ("#use r.nof\n".to_owned(), String::new());
    for (number, (lemma, rule)) in lemmas_and_rules.iter().enumerate() {
        dictionary += &format!("{lemma},{number:04},N+FLX=R{number}\n");
        rules += &format!("R{number} = {rule} ;\n");
    }
    let dump = Folder::with(&[("d.dic", &dictionary), ("r.nof", &rules)])
        .osnova("dict dump d.dic", "")
        .ok();
    let mut entries: Vec<_> = dump.lines().map(|line| line.parse::<Entry>().unwrap()).collect();
    entries.sort_by(|a, b| a.lemma().cmp(b.lemma()));
    entries.into_iter().map(|entry| entry.form().to_owned()).collect()
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn the_examples_of_the_thesis_come_out() {
    let rows = table("slavic/utvic-examples.tsv");
    assert_eq!(rows.len(), 92);
    let rules: Vec<_> =
        rows.iter().map(|row| (row["lemma"].as_str(), row["rule"].clone())).collect();
    assert_eq!(forms(&rules), rows.iter().map(|row| row["open_nooj"].clone()).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn the_trace_of_the_thesis_comes_out() {
    let steps = table("slavic/utvic-trace.tsv");
    let with_cursor = |step: usize| {
        let commands: String = steps[..=step].iter().map(|row| row["command"].as_str()).collect();
        (steps[0]["before"].as_str(), commands + "^")
    };
    for (row, form) in
        steps.iter().zip(forms(&(0..steps.len()).map(with_cursor).collect::<Vec<_>>()))
    {
        assert_eq!(form.replace('^', ""), row["after"]);
        assert_eq!(form.find('^').unwrap().to_string(), row["position_after"]);
    }
}

/// Each line as its form, its lemma and its set of features.
fn nooj_lines(text: &str) -> Vec<(&str, BTreeSet<&str>)> {
    let lines =
        text.lines().filter(|line| !line.starts_with('#') && !line.trim().is_empty()).map(|line| {
            let (head, features) = line.split_at(line.match_indices(',').nth(1).unwrap().0);
            (
                head,
                features[1..]
                    .split('+')
                    .map(str::trim)
                    .filter(|feature| !feature.is_empty())
                    .collect(),
            )
        });
    Vec::from_iter(lines.collect::<BTreeSet<_>>())
}

fn inflected(source: &str, option: Option<&str>) -> String {
    let path = shared(&format!("nooj/{source}"));
    Folder::with(&[])
        .run(["inflect", "--format", "nooj", path.to_str().unwrap()].into_iter().chain(option), "")
        .ok()
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn dictionaries_give_the_lines_that_nooj_gives() {
    for (source, generated, option) in [
        ("latin/lat_verbes.dic", "latin/lat_verbes-flx.dic", None),
        ("spanish/perro.dic", "spanish/perro-flx.dic", None),
        (
            "open-nooj/en/lexical/_Sample.dic",
            "open-nooj/generated/_Sample-flx.dic",
            Some("--no-agreement"),
        ),
        (
            "open-nooj/fr/lexical/_Exemple.dic",
            "open-nooj/generated/_Exemple-flx.dic",
            Some("--no-agreement"),
        ),
        (
            "open-nooj/fr/lexical/_dm.dic",
            "open-nooj/generated/_dm-flx.dic.xz",
            Some("--no-agreement"),
        ),
    ] {
        let theirs = read(shared(&format!("nooj/{generated}")));
        assert_same(source, &nooj_lines(&inflected(source, option)), &nooj_lines(&theirs));
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn with_agreement_cousin_germain_has_four_forms() {
    let printed = inflected("open-nooj/fr/lexical/_Exemple.dic", None);
    let forms: Vec<_> =
        printed.lines().filter_map(|line| Some(line.split_once(",cousin germain,")?.0)).collect();
    assert_eq!(
        forms,
        ["cousin germain", "cousins germains", "cousine germaine", "cousines germaines"]
    );
}
