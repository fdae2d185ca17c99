//! The decode, round-trip and look-up cases of `unitex/dictionaries`.

use std::collections::BTreeSet;

use osnova::Entry;
use sha2::{Digest, Sha256};

use crate::cases::{Case, assert_same, read, table, unitex};
use crate::support::Folder;

pub fn cases(kind: &str) -> Vec<Case> {
    table("unitex/dictionaries/cases.tsv").into_iter().filter(|case| case["kind"] == kind).collect()
}

pub fn inputs(case: &Case) -> Vec<String> {
    case["inputs"].split(';').map(unitex).collect()
}

pub fn sorted(text: &str) -> Vec<&str> {
    let mut lines: Vec<_> = text.lines().collect();
    lines.sort_unstable();
    lines
}

fn entries<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<Entry> {
    Vec::from_iter(lines.map(|line| line.parse::<Entry>().unwrap()).collect::<BTreeSet<_>>())
}

pub fn assert_dump_is_expected(case: &Case, dump: &str) {
    let (name, lines) = (&case["name"], sorted(dump));
    assert_eq!(lines.len().to_string(), case["lines"], "{name}");
    let option = |key| Some(case["options"].split_once(key)?.1.split(';').next().unwrap());
    let sample: Vec<_> = lines
        .iter()
        .copied()
        .step_by(option("with k=").map_or(1, |k| k.parse().unwrap()))
        .collect();
    assert_same(name, &sample, &sorted(&read(unitex(&case["expected"]))));
    if let Some(expected) = option("sha256=") {
        let digest = Sha256::digest(lines.join("\n") + "\n");
        assert_eq!(
            digest.iter().map(|byte| format!("{byte:02x}")).collect::<String>(),
            expected,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn compiled_dictionaries_decode_and_convert() {
    let cases = cases("decode");
    assert!(cases.len() >= 19, "the table has lost cases");
    for case in cases {
        let (folder, bin) = (Folder::with(&[]), &inputs(&case)[0]);
        let theirs = folder.run(["dict", "dump", "--as-unitex", bin], "").ok();
        assert_dump_is_expected(&case, &theirs);

        let ours = folder.run(["dict", "dump", bin], "").ok();
        assert_same(&case["name"], &entries(ours.lines()), &entries(theirs.lines()));
        folder.run(["dict", "compile", bin, "-o", "d.osn"], "").ok();
        let converted = folder.osnova("dict dump d.osn", "").ok();
        assert_same(&case["name"], &entries(converted.lines()), &entries(ours.lines()));
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn sources_make_the_round_trip() {
    let cases: Vec<_> =
        cases("roundtrip").into_iter().filter(|case| !case["options"].contains("--flip")).collect();
    assert!(cases.len() >= 2, "the table has lost cases");
    for case in cases {
        let folder = Folder::with(&[]);
        let compiled = folder.run(["dict", "compile", &inputs(&case)[0], "-o", "d.osn"], "");
        // Where Unitex skips lines and exits with 0, we skip them and exit with 1.
        assert_eq!(
            compiled.status,
            i32::from(case["options"].contains("exit=0")),
            "{}",
            compiled.stderr
        );
        assert_dump_is_expected(&case, &folder.osnova("dict dump --as-unitex d.osn", "").ok());
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn check_refuses_the_lines_that_checkdic_refuses() {
    let cases = cases("checkdic");
    assert_eq!(cases.len(), 5);
    for case in cases {
        let [dictionary, alphabet] = &inputs(&case)[..] else { panic!("not two inputs") };
        let strict = case["options"].contains(" -r ").then_some("--strict");
        let outcome = Folder::with(&[]).run(
            ["dict", "check", dictionary, "--alphabet", alphabet].into_iter().chain(strict),
            "",
        );
        let errors =
            outcome.stderr.split("\nwarning").flat_map(|part| part.split("error: ").skip(1));
        let ours: Vec<_> = errors
            .map(|error| {
                error.split_once(dictionary.as_str()).unwrap().1.split(':').nth(1).unwrap()
            })
            .collect();
        let report = read(unitex(&case["expected"]));
        let theirs: Vec<_> = report
            .lines()
            .filter_map(|line| Some(line.strip_prefix("Line ")?.split_once(':')?.0))
            .collect();
        assert_eq!(
            (outcome.status, ours),
            (i32::from(!theirs.is_empty()), theirs),
            "{}",
            case["name"]
        );
    }
}

/// The look-up cases: `dlf` and `dlc` together, `err`, and what a graph gives to morphological mode.
#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn look_up_finds_what_dico_finds() {
    let cases = cases("dico");
    assert!(cases.len() >= 34, "the table has lost cases");
    for group in cases.chunk_by(|a, b| a["inputs"] == b["inputs"]) {
        let [dlf, dlc, err, morphological @ ..] = group else {
            panic!("{} lacks a file", group[0]["name"])
        };
        let [text, alphabet, _norm, dictionaries @ ..] = &inputs(dlf)[..] else {
            panic!("too few inputs")
        };
        let options = dictionaries.iter().flat_map(|dictionary| ["-d", dictionary]);
        let printed = Folder::with(&[])
            .run(["analyze", "--alphabet", alphabet, text].into_iter().chain(options.clone()), "")
            .ok();
        let rows = || printed.lines().map(|line| line.split('\t'));

        let theirs = [dlf, dlc].map(|case| read(unitex(&case["expected"]))).concat();
        assert_same(
            &dlf["name"],
            &entries(rows().flat_map(|row| row.skip(1))),
            &entries(theirs.lines()),
        );

        for case in morphological {
            let pattern = "$< <DIC>/$x$ $> <E>/$x.INFLECTED$,.$x.CODE$";
            let line = [
                "locate",
                "--outputs",
                "replace",
                "--format",
                "jsonl",
                "--alphabet",
                alphabet,
                text,
                "-g",
                "g.rules",
            ];
            let folder = Folder::with(&[("g.rules", &format!("Main = {pattern} ;"))]);
            let found = folder.run(line.into_iter().chain(options.clone()), "").objects();
            let ours = entries(found.iter().map(|found| found["output"].as_str().unwrap()));
            assert_same(&case["name"], &ours, &entries(read(unitex(&case["expected"])).lines()));
        }

        // Unitex leaves a spelling out of `err` if a multi-word entry covers it anywhere.
        let known = printed.lines().filter_map(|line| {
            Some(line.split_once('\t')?.0.replace(r"\r", " ").replace(r"\n", " "))
        });
        let covered: BTreeSet<String> = known
            .flat_map(|text| {
                text.split(|c: char| !c.is_alphabetic()).map(str::to_owned).collect::<Vec<_>>()
            })
            .collect();
        let unknown: BTreeSet<_> = printed
            .lines()
            .filter(|line| !line.contains('\t') && !covered.contains(*line))
            .collect();
        assert_same(
            &err["name"],
            &Vec::from_iter(unknown),
            &sorted(&read(unitex(&err["expected"]))),
        );
    }
}
