//! The cases of `tests/front-ends.toml`, through the command line, the Rust API and the workbench.

use std::path::Path;

use osnova::{Diagnostic, Error, Grammar, Input, Language, Outputs, Policy};
use serde_json::{Value, json};

use crate::serve::Served;
use crate::support::Folder;

struct Case {
    settings: Value,
    files: serde_json::Map<String, Value>,
}

#[derive(Debug, Default, PartialEq)]
struct Answer {
    results: Vec<String>,
    messages: Vec<String>,
}

impl Case {
    fn get<'a>(&'a self, key: &str, usual: &'a str) -> &'a str {
        self.settings[key].as_str().unwrap_or(usual)
    }

    fn text(&self) -> &str {
        self.get("text", "text.txt")
    }

    fn is_after_cascade(&self) -> bool {
        self.settings["after_cascade"] == true
    }

    fn folder(&self) -> Folder {
        let folder = Folder::with(&[]);
        for (name, content) in &self.files {
            folder.write(&format!("lang/{name}"), content.as_str().unwrap());
        }
        folder
    }
}

fn check(run: fn(&Case) -> Answer) {
    let table: Value = toml::from_str(include_str!("../front-ends.toml")).unwrap();
    let cases = table["case"].as_array().unwrap();
    assert!(cases.len() > 10);
    for settings in cases {
        let mut files = table["files"].as_object().unwrap().clone();
        files.extend(settings["files"].as_object().cloned().unwrap_or_default());
        let list = |key| serde_json::from_value(settings[key].clone()).unwrap_or_default();
        let mut answer = run(&Case { settings: settings.clone(), files });
        if settings["task"] == "unknown" {
            answer.results.sort();
        }
        assert_eq!(
            answer,
            Answer { results: list("results"), messages: list("messages") },
            "{}",
            settings["name"]
        );
    }
}

fn message(severity: &str, file: Option<&str>, line: Option<u64>, text: &str) -> String {
    let file = Path::new(file.unwrap_or_default()).file_name().unwrap_or_default().display();
    format!("{severity} {file}:{} {text}", line.map_or(String::new(), |line| line.to_string()))
}

fn found(start: impl ToString, end: impl ToString, text: &str, output: &str) -> String {
    let slash = if output.is_empty() { "" } else { "/" };
    format!("{}-{} {text}{slash}{output}", start.to_string(), end.to_string())
}

fn of_json_lines(task: &str, lines: &str) -> Vec<String> {
    let result = |line| {
        let object: Value = serde_json::from_str(line).unwrap();
        let field = |name| object[name].as_str().unwrap();
        match task {
            "locate" => found(&object["start"], &object["end"], field("text"), field("output")),
            "annotate" => format!("{} {} {}", field("text"), field("type"), field("lemma")),
            _ => field("text").to_owned(),
        }
    };
    lines.lines().map(result).collect()
}

#[test]
fn the_command_line() {
    check(|case| {
        let task = case.get("task", "");
        let command = match task {
            "locate" => format!(
                "locate -g lang/query.rules --policy {} --outputs {} {}",
                case.get("policy", "longest"),
                case.get("outputs", "ignore"),
                if case.is_after_cascade() { "--cascade lang/osnova.toml" } else { "" }
            ),
            "unknown" => "analyze --unknown".to_owned(),
            _ => task.to_owned(),
        };
        let outcome = case
            .folder()
            .osnova(&format!("{command} --lang lang --format jsonl lang/{}", case.text()), "");
        let lines = Vec::from_iter(outcome.stderr.lines().chain([""]));
        let messages = lines.windows(2).filter_map(|pair| {
            let (severity, text) = pair[0].split_once(": ")?;
            let mut place =
                pair[1].split_once("--> ").into_iter().flat_map(|(_, place)| place.split(':'));
            let file = place.next();
            let line = place.next().map(|line| line.parse().unwrap());
            ["note", "warning", "error"]
                .contains(&severity)
                .then(|| message(severity, file, line, text))
        });
        Answer { results: of_json_lines(task, &outcome.stdout), messages: messages.collect() }
    });
}

#[test]
fn the_rust_api() {
    fn run(
        case: &Case,
        results: &mut Vec<String>,
        said: &mut Vec<Diagnostic>,
    ) -> Result<(), Error> {
        let folder = case.folder();
        let language = Language::open(folder.path("lang"))?;
        said.extend_from_slice(language.warnings());
        let input = Input::paths([folder.path("lang").join(case.text())]);
        let mut keep = |result| {
            results.extend(result);
            Ok(())
        };
        let warnings = match case.get("task", "") {
            "locate" => {
                let grammar = Grammar::file(folder.path("lang/query.rules"))
                    .policy(if case.get("policy", "") == "all" {
                        Policy::All
                    } else {
                        Policy::Longest
                    })
                    .outputs(if case.get("outputs", "") == "merge" {
                        Outputs::Merge
                    } else {
                        Outputs::Ignore
                    })
                    .after_cascade(case.is_after_cascade())
                    .compile(&language)?;
                said.extend_from_slice(grammar.warnings());
                grammar.locate_stream(input, |one| {
                    keep(Some(found(one.chars.start, one.chars.end, &one.text, &one.output)))
                })?
            }
            "annotate" => language.annotate_stream(input, |one| {
                keep(Some(format!("{} {} {}", one.text, one.kind, one.lemma.unwrap())))
            })?,
            _ => language
                .analyze_stream(input, |token| keep(token.is_unknown.then_some(token.text)))?,
        };
        said.extend(warnings);
        Ok(())
    }
    check(|case| {
        let mut results = Vec::new();
        let mut said = Vec::new();
        if let Err(error) = run(case, &mut results, &mut said) {
            said.extend_from_slice(error.diagnostics());
        }
        let describe = |one: &Diagnostic| {
            let severity = format!("{:?}", one.severity()).to_lowercase();
            message(&severity, one.file(), one.line().map(|line| line as u64), one.message())
        };
        Answer { results, messages: said.iter().map(describe).collect() }
    });
}

#[test]
fn the_workbench() {
    check(|case| {
        let served = Served::on(case.folder(), "lang");
        let mut messages = Vec::new();
        let mut ask = |name, request| {
            let mut reply = served.ask(name, request);
            for one in reply["messages"].as_array().unwrap() {
                let [severity, text] =
                    ["severity", "message"].map(|key| one[key].as_str().unwrap());
                messages.push(message(severity, one["file"].as_str(), one["line"].as_u64(), text));
            }
            reply["value"].take()
        };
        ask("overview", json!({}));
        let all = |list: &Value, describe: &dyn Fn(&Value) -> String| {
            list.as_array().unwrap().iter().map(describe).collect()
        };
        let results = match case.get("task", "") {
            "locate" => {
                let search = ask(
                    "search",
                    json!({
                        "grammar": "query.rules", "text": case.text(), "drafts": {}, "afterCascade": case.is_after_cascade(),
                        "policy": case.get("policy", "longest"), "outputs": case.get("outputs", "ignore"),
                    }),
                );
                let listing = json!({ "id": search["id"], "shown": "all", "order": "text" });
                match search {
                    Value::Null => Vec::new(),
                    _ => of_json_lines(
                        "locate",
                        ask("download", json!({ "listing": listing, "format": "jsonl" }))
                            .as_str()
                            .unwrap(),
                    ),
                }
            }
            "annotate" => all(
                &ask("page", json!({ "text": case.text(), "page": 0 }))["annotations"],
                &|one| {
                    let [start, end] =
                        ["start", "end"].map(|key| one[key].as_u64().unwrap() as usize);
                    let [kind, lemma] = ["type", "lemma"].map(|key| one[key].as_str().unwrap());
                    format!(
                        "{} {kind} {lemma}",
                        &case.files[case.text()].as_str().unwrap()[start..end]
                    )
                },
            ),
            _ => all(&ask("unknown", json!({ "text": case.text() }))["words"], &|word| {
                word[0].as_str().unwrap().to_owned()
            }),
        };
        Answer { results, messages }
    });
}
