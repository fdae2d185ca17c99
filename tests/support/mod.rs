//! Running the built program, for the command-line tests, the conformance tests and the benchmarks.
#![allow(dead_code, reason = "each test program uses a part of it")]

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, fs};

use osnova::internal::text::{Diagnostics, Source};
use serde_json::Value;
use tempfile::TempDir;

/// The folder of other people's data. Whoever asks for it cannot do without it.
pub fn shared(path: &str) -> PathBuf {
    let root = env::var_os("OSNOVA_SHARED")
        .expect("OSNOVA_SHARED must name the folder of the conformance data");
    let path = std::path::absolute(Path::new(&root).join(path)).unwrap();
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// The text of a file in any encoding, unpacked if it is `.xz`.
pub fn read(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    let mut bytes = fs::read(path).unwrap();
    if path.extension().is_some_and(|extension| extension == "xz") {
        let packed = std::mem::take(&mut bytes);
        lzma_rs::xz_decompress(&mut packed.as_slice(), &mut bytes).unwrap();
    }
    Source::decode(path, &bytes, None, &mut Diagnostics::default()).unwrap().text().to_owned()
}

/// A word of small letters that no other number gives.
pub fn word(number: u64) -> String {
    let rests = std::iter::successors(Some(number), |rest| (*rest >= 26).then(|| rest / 26));
    rests.map(|rest| char::from(b'a' + (rest % 26) as u8)).collect()
}

/// What one run printed.
#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self {
            status: output.status.code().unwrap_or_else(|| panic!("{}: {stderr}", output.status)),
            stdout,
            stderr,
        }
    }
}

impl Outcome {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// The objects of a successful run that printed JSON Lines.
    #[track_caller]
    pub fn objects(self) -> Vec<Value> {
        self.ok().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Checks for exit status 1, and for each of `parts` in the messages.
    #[track_caller]
    pub fn fails_with(&self, parts: &[&str]) {
        assert_eq!(self.status, 1, "{}", self.stderr);
        parts.iter().for_each(|part| {
            assert!(self.stderr.contains(part), "no `{part}` in:\n{}", self.stderr)
        });
    }
}

/// A folder to work in, with a cache of its own.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, content)| folder.write(name, content));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_osnova"));
        command.args(arguments).current_dir(self.0.path());
        command.env("OSNOVA_CACHE", self.path("cache")).env("NO_COLOR", "1");
        command
    }

    pub fn run(
        &self,
        arguments: impl IntoIterator<Item: AsRef<OsStr>>,
        input: impl AsRef<[u8]>,
    ) -> Outcome {
        let mut command = self.command(arguments);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        let output = std::thread::scope(|scope| {
            // A run that fails early does not read its input.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        output.into()
    }

    /// Runs a command line under the shell's `ulimit` with the options `cap`.
    pub fn capped(&self, cap: &str, line: &str) -> Outcome {
        let plain = self.command(line.split_whitespace());
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("trap '' XFSZ; ulimit {cap}; exec \"$@\""), "sh"]);
        shell.arg(plain.get_program()).args(plain.get_args()).current_dir(self.0.path());
        shell.env("OSNOVA_CACHE", self.path("cache")).output().unwrap().into()
    }

    /// What a shell command prints in this folder. It must succeed.
    #[track_caller]
    pub fn shell(&self, line: &str) -> String {
        let output =
            Command::new("sh").args(["-c", line]).current_dir(self.0.path()).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Runs a command line whose arguments have no spaces.
    pub fn osnova(&self, line: &str, input: impl AsRef<[u8]>) -> Outcome {
        self.run(line.split_whitespace(), input)
    }
}
