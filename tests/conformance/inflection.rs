//! The inflect and multiword cases of `unitex/dictionaries`.

use std::fs;

use osnova::Entry;

use crate::cases::{Case, assert_same, read, unitex};
use crate::dictionaries::{assert_dump_is_expected, cases, inputs, sorted};
use crate::support::{Folder, Outcome};

fn inflect(case: &Case) -> Outcome {
    let [source, alphabet, folders @ ..] = &inputs(case)[..] else { panic!("too few inputs") };
    let paradigms = folders.iter().flat_map(|folder| ["--paradigms", folder]);
    Folder::with(&[])
        .run(["inflect", source, "--alphabet", alphabet].into_iter().chain(paradigms), "")
}

/// Unitex's line as we write it: with the comma of a form escaped, and not at all if the form is empty.
fn well_formed(line: &str) -> Option<String> {
    let (form, rest) =
        line.split_once(",abcd.X").map_or(("x", None), |(form, rest)| (form, Some(rest)));
    (!form.is_empty() && !line.starts_with(',')).then(|| {
        rest.map_or(line.to_owned(), |rest| format!("{},abcd.X{rest}", form.replace(',', r"\,")))
    })
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn every_case_gives_the_lines_of_multiflex() {
    let cases = [cases("inflect"), cases("multiword")].concat();
    assert_eq!(cases.len(), 18);
    for case in cases {
        let (name, outcome) = (case["name"].as_str(), inflect(&case));
        // These have entries for which Unitex gives nothing, or a line with no form.
        let is_faulty = [
            "inflect-operators",
            "inflect-korean",
            "multiword-fr-edge",
            "multiword-sr-Latn-sample",
        ]
        .contains(&name);
        assert_eq!(outcome.status, i32::from(is_faulty), "{name}: {}", outcome.stderr);
        if name == "inflect-korean" {
            outcome.fails_with(&["Korean mode"]);
        } else if case["options"].contains("sha256=") {
            assert_dump_is_expected(&case, &outcome.stdout);
        } else {
            let expected: Vec<_> =
                read(unitex(&case["expected"])).lines().filter_map(well_formed).collect();
            assert_same(name, &sorted(&outcome.stdout), &sorted(&expected.join("\n")));
            assert!(outcome.stdout.lines().all(|line| line.parse::<Entry>().is_ok()));
        }
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn compiled_graphs_inflect_as_their_sources_do() {
    let folder = Folder::with(&[]);
    for file in
        fs::read_dir(unitex("lingua/fr/Inflection")).unwrap().map(|entry| entry.unwrap().path())
    {
        if file.extension().is_some_and(|extension| extension == "fst2") {
            fs::copy(&file, folder.path(file.file_name().unwrap().to_str().unwrap())).unwrap();
        }
    }
    for name in ["Noms", "Adj"] {
        let printed = folder
            .run(
                [
                    "inflect",
                    &unitex(&format!("lingua/fr/Inflection/{name}.dic")),
                    "--paradigms",
                    ".",
                ],
                "",
            )
            .ok();
        assert_same(
            name,
            &sorted(&printed),
            &sorted(&read(unitex(&format!("dictionaries/inflect/fr-{name}.expected.dic")))),
        );
    }
}
