//! Runs the transcripts in `cases/`, each from top to bottom in its own copy of `files/`.
//!
//! A paragraph has command lines, and then what each of them must give. `⇥` is a tab.
//!
//! | Line | Meaning |
//! |---|---|
//! | `$ ARGUMENTS` | A run. `'` quotes spaces, and a last `< FILE` is the standard input |
//! | `? STATUS` | Its exit status, which is otherwise 0 |
//! | `= LINE` | Together, all the lines of the output |
//! | `+ LINE` | Some line of the output |
//! | `~ TEXT` | Text that comes after that of the last `~`. A space stands for any number |
//! | `! TEXT` | Text that is absent |
//! | `@ FILE` | From here on, the output is this file that the run writes, or `(stderr)` |
//! | `let NAME TEXT` | Later lines may say `$NAME`. `$PORT` is a free port |
//!
//! In `=` and `+`, an object may have more fields and a row more columns, and `*` is any value.
//! The output of `serve` is its first line. Lines whose flags or values have other spellings run a
//! second time with those, in another copy.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::thread;

use serde_json::Value;

use crate::support::{Folder, Outcome};
use crate::surface::Surface;
use crate::{data, workplace};

pub struct Case {
    pub words: Vec<String>,
    input: Option<String>,
    expected: Vec<(char, String)>,
}

pub fn files() -> Vec<PathBuf> {
    data("cases").read_dir().unwrap().map(|file| file.unwrap().path()).collect()
}

pub fn read(path: &Path, port: u16) -> Vec<Case> {
    let (mut names, mut cases) = (vec![("$PORT".to_owned(), port.to_string())], Vec::new());
    for paragraph in fs::read_to_string(path).unwrap().split("\n\n") {
        let (mut runs, mut expected) = (Vec::new(), Vec::new());
        for line in paragraph.lines().filter(|line| !line.starts_with('#')) {
            let line = (names.iter())
                .fold(line.replace('⇥', "\t"), |line, (name, text)| line.replace(name, text));
            match line.split_once(' ').unwrap_or((&line, "")) {
                ("let", rest) => {
                    let (name, text) = rest.split_once(' ').unwrap();
                    names.push((format!("${name}"), text.to_owned()));
                }
                ("$", rest) if expected.is_empty() => runs.push(rest.to_owned()),
                (sign @ ("?" | "=" | "+" | "~" | "!" | "@"), rest) => {
                    expected.push((sign.parse().unwrap(), rest.to_owned()));
                }
                _ => panic!("{}: cannot read `{line}`", path.display()),
            }
        }
        assert_eq!(runs.is_empty(), expected.is_empty(), "half a case:\n{paragraph}");
        cases.extend(runs.iter().map(|run| {
            let (line, input) = run.split_once(" < ").map_or((&**run, None), |(a, b)| (a, Some(b)));
            let parts = line.split('\'').enumerate();
            let words = parts.flat_map(|(n, part)| part.split(move |c| c == ' ' && n % 2 == 0));
            Case {
                words: words.filter(|word| !word.is_empty()).map(str::to_owned).collect(),
                input: input.map(str::to_owned),
                expected: expected.clone(),
            }
        }));
    }
    assert!(!cases.is_empty(), "{} has no case", path.display());
    cases
}

impl Case {
    fn marked(&self, sign: char) -> impl Iterator<Item = &str> {
        self.expected.iter().filter(move |line| line.0 == sign).map(|line| line.1.as_str())
    }

    pub fn status(&self) -> i32 {
        self.marked('?').next().map_or(0, |status| status.parse().unwrap())
    }

    fn run(&self, folder: &Folder, cache: &Path) -> Outcome {
        // What an earlier run wrote must not pass for this one's.
        self.marked('@').for_each(|name| _ = fs::remove_file(folder.path(name)));
        let mut command = folder.command(&self.words);
        // `serve` leaves its copy of a built-in language in TMPDIR.
        command.env("OSNOVA_CACHE", cache).env("TMPDIR", folder.path(""));
        let input = self.input.as_ref().map(|name| File::open(folder.path(name)).unwrap());
        command.stdin(input.map_or(Stdio::null(), Stdio::from));
        if self.words[0] != "serve" {
            return command.output().unwrap().into();
        }
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut address = String::new();
        let read = BufReader::new(server.stdout.take().unwrap()).read_line(&mut address);
        server.kill().unwrap();
        let stderr = String::from_utf8(server.wait_with_output().unwrap().stderr).unwrap();
        Outcome { status: i32::from(read.unwrap() == 0), stdout: address, stderr }
    }

    fn check(&self, outcome: &Outcome, folder: &Folder) -> Result<(), String> {
        if outcome.status != self.status() {
            return Err(format!("exit status {}, not {}", outcome.status, self.status()));
        }
        for part in self.expected.chunk_by(|_, next| next.0 != '@') {
            let output = match &part[0] {
                ('@', name) if name == "(stderr)" => outcome.stderr.clone(),
                ('@', name) => fs::read_to_string(folder.path(name))
                    .map_err(|error| format!("{name}: {error}"))?,
                _ => outcome.stdout.clone(),
            };
            compare(part, &output).map_err(|unmet| format!("{unmet}\nis not met by\n{output}"))?;
        }
        Ok(())
    }
}

/// The error is the expectation that `output` does not meet.
fn compare(expected: &[(char, String)], output: &str) -> Result<(), String> {
    let flat = Vec::from_iter(output.split(' ').filter(|word| !word.is_empty())).join(" ");
    let (mut rest, mut lines) = (flat.as_str(), output.lines());
    for (sign, text) in expected {
        let is_met = match sign {
            '=' => lines.next().is_some_and(|line| fits(text, line)),
            '+' => output.lines().any(|line| fits(text, line)),
            '~' => rest.split_once(text).map(|(_, after)| rest = after).is_some(),
            '!' => !flat.contains(text),
            _ => true,
        };
        is_met.then_some(()).ok_or_else(|| format!("{sign} {text}"))?;
    }
    let has_more = expected.iter().any(|line| line.0 == '=') && lines.next().is_some();
    if has_more { Err("the end after the last `=`".to_owned()) } else { Ok(()) }
}

fn fits(expected: &str, line: &str) -> bool {
    if let Ok(object @ Value::Object(_)) = serde_json::from_str(expected) {
        return serde_json::from_str(line).is_ok_and(|found| includes(&found, &object));
    }
    let Some(separator) = ['\t', ','].into_iter().find(|&c| expected.contains(c)) else {
        return line.trim_end_matches(' ') == expected;
    };
    let mut cells = line.split(separator);
    expected.split(separator).all(|own| cells.next().is_some_and(|cell| own == "*" || own == cell))
}

fn includes(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Object(found), Value::Object(fields)) => fields
            .iter()
            .all(|(name, value)| found.get(name).is_some_and(|own| includes(own, value))),
        (Value::Array(found), Value::Array(items)) => {
            found.len() == items.len() && found.iter().zip(items).all(|(a, b)| includes(a, b))
        }
        _ => expected == "*" || found == expected,
    }
}

fn faults(path: &Path, surface: &Surface, cache: &Path) -> Vec<String> {
    let (mut faults, folders) = (Vec::new(), [workplace(), workplace()]);
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let mut cases = read(path, port);
    for (folder, is_respelled) in folders.iter().zip([false, true]) {
        for case in &mut cases {
            if is_respelled {
                let other = surface.respelled(&case.words);
                // A line whose file a later one reads has -o, so it is not left out.
                if other == case.words {
                    continue;
                }
                case.words = other;
            }
            let outcome = case.run(folder, cache);
            faults.extend(case.check(&outcome, folder).err().map(|fault| {
                let (file, line) = (path.display(), case.words.join(" "));
                format!("{file}\n$ {line}\n{fault}\n{}", outcome.stderr)
            }));
        }
    }
    faults
}

#[test]
fn every_case_gives_what_it_gave() {
    let (files, surface, cache) = (files(), Surface::read(), tempfile::tempdir().unwrap());
    let faults: Vec<_> = thread::scope(|scope| {
        let runs = files.iter().map(|path| scope.spawn(|| faults(path, &surface, cache.path())));
        Vec::from_iter(runs).into_iter().flat_map(|run| run.join().unwrap()).collect()
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_result_may_grow_but_not_change() {
    for (expected, output, is_met) in [
        (r#"={"a":[{"b":1}],"c":"*"}"#, r#"{"a":[{"b":1,"new":2}],"c":3,"new":4}"#, true),
        (r#"={"a":[{"b":1}]}"#, r#"{"a":[{"b":2}]}"#, false),
        (r#"={"a":"*"}"#, r#"{"b":1}"#, false),
        ("=a\t*", "a\tb\tnew", true),
        ("=a\tb", "a\tbc", false),
        ("=a", "a\nb", false),
        ("=a\n=b", "a", false),
        ("+b", "a\nb", true),
        ("+b", "ab", false),
        ("~a b\n~c", "a   b c", true),
        ("~b\n~a", "a b", false),
        ("!a", "a", false),
    ] {
        let lines = expected.lines().map(|line| (line[..1].parse().unwrap(), line[1..].to_owned()));
        assert_eq!(compare(&Vec::from_iter(lines), output).is_ok(), is_met, "{expected} {output}");
    }
}
