//! The guards of `osnova serve`. Its page is tested in `tests/browser`.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::Folder;

const GRAPH: &str =
    "#Unigraph\nSIZE 9 9\n#\n3\n\"<E>\" 1 1 1 2 \n\"\" 9 1 0 \n\"secret\" 5 1 1 1 \n";

/// A server on a folder of the test's own.
pub struct Served {
    folder: Folder,
    process: Child,
    host: String,
    token: String,
}

impl Drop for Served {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

impl Served {
    fn new() -> Self {
        let folder = Folder::with(&[
            ("inside/a.txt", "a secret"),
            ("outside/s.grf", GRAPH),
            ("outside/s.txt", "secret"),
            ("outside/s.dic", "secret,.N"),
            ("outside/s.xfst", "regex {secret} ;"),
        ]);
        Self::on(folder, "inside")
    }

    pub fn on(folder: Folder, name: &str) -> Self {
        let mut process = folder.command(["serve", name]).stdout(Stdio::piped()).spawn().unwrap();
        let address =
            BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let parts = Vec::from_iter(address.split('/'));
        Self { folder, process, host: parts[2].to_owned(), token: parts[3].to_owned() }
    }

    fn send(&self, start: &str, headers: &str, body: &str) -> String {
        let (mut stream, mut response) = (TcpStream::connect(&self.host).unwrap(), String::new());
        let length = body.len();
        write!(stream, "{start} HTTP/1.1\r\n{headers}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}").unwrap();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    pub fn ask(&self, name: &str, question: Value) -> Value {
        let (start, host) =
            (format!("POST /{}/api/{name}", self.token), format!("Host: {}", self.host));
        let response = self.send(&start, &host, &question.to_string());
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }

    fn save(&self, file: &str, version: &Value, text: &str) -> Value {
        self.ask("save", json!({ "file": file, "version": version, "content": { "text": text } }))
    }

    fn search(&self, grammar: &str, text: &str) -> Value {
        self.ask("search", json!({
            "grammar": grammar, "text": text, "drafts": {}, "policy": "all", "outputs": "ignore", "afterCascade": false,
        }))
    }
}

#[track_caller]
fn assert_refused(answer: Value, cause: &str) {
    assert!(
        answer["value"].is_null() && answer["messages"].to_string().contains(cause),
        "{answer}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn it_listens_on_loopback_only() {
    let served = Served::new();
    let port: u16 = served.host.strip_prefix("127.0.0.1:").unwrap().parse().unwrap();
    let table = ["tcp", "tcp6"]
        .map(|name| fs::read_to_string(format!("/proc/net/{name}")).unwrap_or_default())
        .concat();
    let rows = table.lines().map(|line| Vec::from_iter(line.split_whitespace()));
    let listening = rows.filter(|row| row[3] == "0A" && row[1].ends_with(&format!(":{port:04X}")));
    assert_eq!(
        Vec::from_iter(listening.map(|row| row[1].to_owned())),
        [format!("0100007F:{port:04X}")]
    );
}

#[test]
fn it_needs_the_token_and_its_own_host_and_origin() {
    let served = Served::new();
    let (Served { host, token, .. }, own) = (&served, format!("Host: {}", served.host));
    let status = |start: &str, headers: &str| served.send(start, headers, "{}")[9..12].to_owned();
    let question = format!("POST /{token}/api/overview");
    assert_eq!(status(&question, &format!("{own}\r\nOrigin: http://{host}")), "200");
    for start in
        ["GET /", "GET /app.js", "POST /api/overview", &question.replace(token, &token[1..])]
    {
        assert_eq!(status(start, &own), "403", "{start}");
    }
    assert_eq!(status(&question, &own.replace("127.0.0.1", "rebound.example")), "403");
    for origin in ["http://other.example", "null", "http://127.0.0.1:1"] {
        assert_eq!(status(&question, &format!("{own}\r\nOrigin: {origin}")), "403", "{origin}");
    }
    assert!(served.send(&format!("GET /{token}/"), &own, "").contains("require-trusted-types-for"));
    assert_ne!(*token, Served::new().token);
}

#[cfg(unix)]
#[test]
fn it_keeps_to_its_folder() {
    let served = Served::new();
    let (folder, new) = (&served.folder, json!(null));
    for (link, target) in
        [("door", "../outside"), ("link.txt", "../outside/s.txt"), ("none.txt", "../outside/none")]
    {
        std::os::unix::fs::symlink(target, folder.path("inside").join(link)).unwrap();
    }
    folder.write("inside/a.regexp", "secret");
    assert_eq!(served.search("a.regexp", "a.txt")["value"]["all"], 1);
    assert_eq!(served.ask("overview", json!({}))["value"]["files"], json!(["a.regexp", "a.txt"]));
    let absolute = folder.path("outside/s.txt").display().to_string();
    for file in [
        "../outside/s.txt",
        &absolute,
        "door/s.txt",
        "link.txt",
        "none.txt",
        "door/new/x",
        "new/../../x",
    ] {
        assert_refused(served.ask("open", json!({ "file": file })), "outside");
        assert_refused(served.save(file, &new, "x"), "outside");
        assert_refused(served.ask("upload", json!({ "file": file, "bytes": "x" })), "outside");
        assert_refused(served.search("a.regexp", file), "outside");
    }
    assert_refused(served.save(".git/hooks/pre-commit", &new, "x"), "hidden");
    assert_eq!(fs::read_dir(folder.path("outside")).unwrap().count(), 4);

    // Nor is a file read because one inside names it.
    for call in [":door:s", ":..:outside:s"] {
        folder.write("inside/call.grf", GRAPH.replace("secret", call));
        assert_refused(served.search("call.grf", "a.txt"), "is missing");
    }
    folder.write("inside/t.xfst", "source ../outside/s.xfst");
    assert_refused(
        served.ask("apply", json!({ "choice": { "file": "t.xfst" }, "isUp": false, "words": [] })),
        "outside",
    );
    folder.write("inside/t.xfst", "regex a ;\nsave stack ../outside/made\n");
    served.ask("apply", json!({ "choice": { "file": "t.xfst" }, "isUp": false, "words": [] }));
    assert!(!folder.path("outside/made").exists());
    folder.write("inside/osnova.toml", "dictionaries = [\"door/s.dic\"]");
    assert!(served.ask("overview", json!({}))["messages"].to_string().contains("outside"));
    assert_eq!(served.ask("find", json!({ "query": "" }))["value"]["lexemes"], json!([]));
}

#[test]
fn a_save_replaces_only_the_version_that_was_seen() {
    let served = Served::new();
    let seen = served.ask("open", json!({ "file": "a.txt" }))["value"]["version"].take();
    served.folder.write("inside/a.txt", "theirs");
    for version in [&seen, &json!(null)] {
        assert_eq!(served.save("a.txt", version, "mine")["value"]["isSaved"], false);
    }
    assert_eq!(served.folder.read("inside/a.txt"), "theirs");

    // The new content comes under the old name at once: the old file itself is never written to.
    fs::hard_link(served.folder.path("inside/a.txt"), served.folder.path("old.txt")).unwrap();
    let present = served.save("a.txt", &seen, "mine")["value"]["version"].take();
    assert_eq!(served.save("a.txt", &present, "mine")["value"]["isSaved"], true);
    assert_eq!(
        ["inside/a.txt", "old.txt"].map(|name| served.folder.read(name)),
        ["mine", "theirs"]
    );
    assert_eq!(fs::read_dir(served.folder.path("inside")).unwrap().count(), 1);
}

#[test]
fn bad_questions_and_bad_starts_get_messages() {
    let served = Served::new();
    assert_refused(served.ask("open", json!([1, 2])), "malformed");
    let stray = json!({ "text": "a", "x": 0, "y": 0, "targets": [7] });
    assert_refused(
        served.ask("graph", json!({ "boxes": [stray, stray], "laysOut": true })),
        "must lead to boxes",
    );
    served.folder.osnova("serve nowhere", "").fails_with(&["neither a folder"]);
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let command = format!("serve inside --port {}", taken.local_addr().unwrap().port());
    served.folder.osnova(&command, "").fails_with(&["cannot listen"]);
}
