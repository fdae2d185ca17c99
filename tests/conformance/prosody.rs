//! Croatian prosody against Načinović Prskalo (2016), Wiktionary and Mići Princ. The methods are in `docs/prosody.md`.

use osnova::internal::tilt::Event;
use serde_json::Value;

use crate::support::{Folder, read, shared};

const DOCS: &str = include_str!("../../docs/prosody.md");

#[track_caller]
fn assert_documented(text: &str) {
    assert!(DOCS.contains(text), "docs/prosody.md does not say `{text}`");
}

/// The input and the expected result of each row of these kinds that is a test.
fn rows(kinds: &[&str], count: usize) -> Vec<(String, String)> {
    let table = read(shared("prosody/examples.tsv"));
    let cells = table.lines().map(|line| Vec::from_iter(line.split('\t')));
    let chosen = cells.filter(|cells| kinds.contains(&cells[0]) && cells[5] != "unsure");
    let rows = Vec::from_iter(chosen.map(|cells| (cells[2].to_owned(), cells[4].to_owned())));
    assert_eq!(rows.len(), count, "{kinds:?}");
    rows
}

/// Each input is a sentence of its own.
fn accented(options: &str, rows: &[(String, String)]) -> Vec<String> {
    let input = String::from_iter(rows.iter().flat_map(|(input, _)| [input, ".\n"]));
    let output = Folder::with(&[]).osnova(&format!("accent --lang hr {options}"), input).ok();
    let lines = Vec::from_iter(output.lines().map(|line| line.trim_end_matches('.').to_owned()));
    assert_eq!(lines.len(), rows.len());
    lines
}

fn plain(word: &str) -> String {
    let pairs = [("ȁàȃáā", 'a'), ("ȅèȇéē", 'e'), ("ȉìȋíī", 'i'), ("ȍòȏóō", 'o'), ("ȕùȗúū", 'u')];
    word.chars()
        .map(|c| pairs.iter().find(|(marked, _)| marked.contains(c)).map_or(c, |pair| pair.1))
        .collect()
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn words_clitics_and_the_sentence_get_their_accents() {
    let rows = rows(&["word", "exception", "clitic", "sentence"], 31);
    let unshifted = accented("--no-shift", &rows);
    for (((input, expected), found), unshifted) in
        rows.iter().zip(accented("", &rows)).zip(unshifted)
    {
        assert_eq!(found, *if expected == "no shift" { &unshifted } else { expected }, "{input}");
        assert_ne!(found, plain(&found));
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn syllables_are_the_thesiss() {
    let divided = [rows(&["syllables"], 7), rows(&["accented-syllables"], 6)];
    for (rows, finish) in divided.iter().zip([plain, str::to_owned]) {
        for ((_, expected), found) in rows.iter().zip(accented("--format syllables", rows)) {
            assert_eq!(finish(&found), *expected);
        }
    }
    let counted = rows(&["syllable-count"], 13);
    for ((_, expected), found) in counted.iter().zip(accented("--format syllables", &counted)) {
        assert_eq!(found.split('=').count().to_string(), *expected, "{found}");
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn paradigms_have_their_forms_and_tags_choose_among_them() {
    let (mut cases, folder) = (Vec::new(), Folder::with(&[]));
    for (input, expected) in rows(&["paradigm", "homograph", "plain-inflection", "entry"], 49) {
        let (word, tag) = input.split_once(' ').unwrap();
        // The class of the entry gives what Anić's hint does.
        let tag = if tag.starts_with("G ") {
            "N-msg-"
        } else if tag.starts_with("N ") {
            "N-mpn-"
        } else {
            tag
        };
        cases
            .extend(expected.split('|').map(|form| (plain(word), tag.to_owned(), form.to_owned())));
    }
    let conllu = cases
        .iter()
        .map(|(_, tag, form)| format!("1\t{}\t_\t_\t{tag}\t_\t_\t_\t_\t_\n\n", plain(form)));
    let chosen = folder
        .osnova("accent --lang hr --input conllu --format jsonl", String::from_iter(conllu))
        .objects();
    let forms = String::from_iter(cases.iter().map(|(.., form)| plain(form) + "\n"));
    let analyses = folder.osnova("analyze --lang hr --format jsonl", forms).objects();
    assert_eq!([chosen.len(), analyses.len()], [cases.len(); 2]);
    for (((word, tag, form), chosen), analysis) in cases.iter().zip(chosen).zip(analyses) {
        let code =
            Value::from(format!("{}{}", &tag[2..4], "ngdavil".find(&tag[4..5]).unwrap() + 1));
        let mut readings = analysis["readings"].as_array().unwrap().iter();
        let is_own = |reading: &Value| reading["lemma"] == *word || *word == plain(form);
        assert!(
            readings
                .any(|one| is_own(one) && one["inflections"].as_array().unwrap().contains(&code)),
            "{form} {tag}"
        );
        let is_homograph =
            ["grad", "luk"].contains(&word.as_str()) && chosen["alternatives"][0] == *form;
        assert!(
            *form == plain(form) || chosen["accented"] == *form || is_homograph,
            "{form}: {chosen}"
        );
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn the_formulas_of_tilt_are_the_thesiss() {
    let rows = rows(&["tilt"], 3);
    let of = |rise, fall| Event::of(0.0, 100.0, rise, fall);
    let round = |value: f64| (value * 1e6).round() / 1e6;
    let event = of((30.0, 0.15), (10.0, 0.05));
    assert_eq!(
        rows[0].1,
        format!(
            "amplitude {}, duration {}, tilt {}",
            event.amplitude,
            round(event.duration),
            round(event.tilt)
        )
    );
    let (some, none) = ((30.0, 0.2), (0.0, 0.0));
    assert_eq!(
        rows[1].1,
        [of(some, none), of(none, some), of(some, some)]
            .map(|event| event.tilt.to_string())
            .join("; ")
    );
    assert_eq!(
        rows[2].1,
        [0.0, 0.05, 0.1, 0.15, 0.2]
            .map(|time| round(of(some, none).at(time)).to_string())
            .join(" ")
    );
}

/// The cells after the first in the row of `report` that is called `name`.
fn figures<'a>(report: &'a str, name: &str) -> Vec<&'a str> {
    let row = report.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix('\t'));
    row.unwrap_or_else(|| panic!("{report}")).split('\t').collect()
}

const SPLIT: &str = r#"
import hashlib, sys
head, *rows = open(sys.argv[1], encoding="utf-8")
def is_unseen(cells):
    return int(hashlib.sha1((cells[0] if cells[4] == "-" else cells[4]).lower().encode()).hexdigest()[:8], 16) % 5 == 1
open("seen.tsv", "w", encoding="utf-8").writelines([head] + [row for row in rows if not is_unseen(row.split("\t"))])
open("unseen.tsv", "w", encoding="utf-8").writelines([head] + [row for row in rows if is_unseen(row.split("\t")) and "\theadword" in row])
"#;

#[test]
#[ignore = "needs OSNOVA_SHARED and python3"]
fn the_model_accents_unseen_headwords() {
    let folder = Folder::with(&[("split.py", SPLIT)]);
    folder.shell(&format!("python3 split.py '{}'", shared("prosody/accents-train.tsv").display()));
    let report = folder.osnova("learn accents seen.tsv -o m.osn --test unseen.tsv", "").ok();
    let shares = ["place", "type", "both", "both and length"]
        .map(|name| 100.0 * figures(&report, name)[2].parse::<f64>().unwrap());
    assert!(shares[2] >= 76.0 && figures(&report, "both")[1] == "4690", "{report}");
    assert_documented(&shares.map(|share| format!("{share:.1}")).join(" | "));
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn durations_are_predicted_within_55_ms() {
    let (folder, speech) = (Folder::with(&[]), shared("prosody/speech"));
    let report = folder.run(["learn", "durations", speech.to_str().unwrap()], "").ok();
    assert!(figures(&report, "all")[0].parse::<f64>().unwrap() <= 55.0, "{report}");
    for line in report
        .lines()
        .filter(|line| line.starts_with("all") || line.starts_with("without") || line.contains('%'))
    {
        assert_documented(&line.replace('\t', " | "));
    }
    let grids = ["MP_01_13.23-24.25.TextGrid", "MP_12_45.44-63.14.stress.TextGrid"]
        .map(|name| speech.join(name));
    let report = folder.run(["learn".into(), "durations".into()].into_iter().chain(grids), "").ok();
    assert!((100..150).contains(&figures(&report, "syllables")[0].parse().unwrap()), "{report}");
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn the_error_of_tilt_is_documented() {
    let table = read(shared("prosody/speech/f0.tsv"));
    let is_test = |line: &&str| {
        line.split('\t').next().unwrap().parse().map_or(true, |clip: u32| clip.is_multiple_of(5))
    };
    let clips = String::from_iter(table.split_inclusive('\n').filter(is_test));
    let report = Folder::with(&[]).osnova("tilt --format errors", clips).ok();
    for text in [
        figures(&report, "tilt").join(" | "),
        figures(&report, "straight lines").join(" | "),
        format!("{} events", figures(&report, "per second")[0]),
    ] {
        assert!(DOCS.contains(&text), "{report}");
    }
}
