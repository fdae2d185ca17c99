//! The cases of `unitex/locate`.

use crate::cases::{Case, assert_same, lacks_subgraphs, read, table, unitex};
use crate::differences;
use crate::support::{Folder, Outcome};

/// Start, end and output.
pub type Hit = (u64, u64, String);

pub fn case(name: &str) -> Case {
    table("unitex/locate/cases.tsv").into_iter().find(|case| case["name"] == name).unwrap()
}

/// The arguments that name the case's alphabet, dictionaries and text.
fn resources(case: &Case) -> Vec<String> {
    let mut arguments =
        vec!["--tagged".to_owned(), "--alphabet".to_owned(), unitex(&case["alphabet"])];
    for (option, column) in [("-d", "dictionaries"), ("--morph-dict", "morphological dictionaries")]
    {
        for dictionary in case[column].split(',').filter(|name| !name.is_empty()) {
            arguments.extend([option.to_owned(), unitex(dictionary)]);
        }
    }
    arguments.push(unitex(&case["text"]));
    arguments
}

pub fn run(case: &Case, grammar: &str) -> Outcome {
    let options = [
        "locate",
        "--format",
        "jsonl",
        "--policy",
        &case["policy"],
        "--outputs",
        &case["outputs"],
        "-g",
        grammar,
    ];
    Folder::with(&[]).run(options.map(str::to_owned).into_iter().chain(resources(case)), "")
}

pub fn hits(outcome: Outcome) -> Vec<Hit> {
    let hit = |found: &serde_json::Value| {
        (
            found["start"].as_u64().unwrap(),
            found["end"].as_u64().unwrap(),
            found["output"].as_str().unwrap().to_owned(),
        )
    };
    outcome.objects().iter().map(hit).collect()
}

pub fn expected(case: &Case) -> Vec<Hit> {
    let hit = |line: &str| {
        let fields: Vec<_> = line.splitn(3, '\t').collect();
        (fields[0].parse().unwrap(), fields[1].parse().unwrap(), fields[2].to_owned())
    };
    let hits: Vec<_> = read(unitex(&case["expected file"])).lines().map(hit).collect();
    assert_eq!(hits.len().to_string(), case["match count"]);
    hits
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn every_case_agrees() {
    let cases = table("unitex/locate/cases.tsv");
    assert_eq!(cases.len(), 92);
    for case in cases.iter().filter(|case| !differences::CASES.contains(&case["name"].as_str())) {
        assert_same(&case["name"], &hits(run(case, &unitex(&case["grammar"]))), &expected(case));
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn every_graph_outside_inflection_compiles() {
    let found = Folder::with(&[]).shell(&format!(
        "find '{}' -name '*.grf' | grep -v -e /Inflection/ -e /dictionaries/",
        unitex("")
    ));
    // In this one, which no list uses, a `<!>` has lost its brackets.
    let (faulty, sound): (Vec<_>, Vec<_>) =
        found.lines().partition(|path| path.ends_with("imperPpvAnne.grf"));
    let (incomplete, sound): (Vec<_>, Vec<_>) = sound.into_iter().partition(lacks_subgraphs);
    assert!(sound.len() > 850);
    let check =
        |paths: Vec<&str>| Folder::with(&[]).run(["grammar", "check"].into_iter().chain(paths), "");
    check(sound).ok();
    check(incomplete).fails_with(&["the subgraph `listApostrophe` is missing"]);
    check(faulty).fails_with(&["lacks its three marks"]);
}
