//! Reading a stream of any length as blocks of whole lines.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use crate::source::with_plain_line_ends;
use crate::{Diagnostic, Diagnostics, Encoding, TextReader};

const BLOCK_BYTES: usize = 128 * 1024;
const MAX_LINE_BYTES: usize = 16 * 1024 * 1024;

/// Gives lines whose ends are `\n`, whatever they are in the file.
pub struct LineReader {
    path: PathBuf,
    input: Input,
    /// What has been read after the last whole line.
    rest: String,
}

enum Input {
    Blocks(Box<TextReader<Box<dyn Read + Send>>>),
    Live(BufReader<Box<dyn Read + Send>>),
    Failed(Diagnostic),
}

impl LineReader {
    /// A reader of the file at `path`, or of standard input for `-`. If `is_live` it reads UTF-8, and
    /// waits for no more than one line.
    pub fn open(path: &Path, encoding: Option<Encoding>, is_live: bool) -> Self {
        let opened: io::Result<Box<dyn Read + Send>> = if path == Path::new("-") {
            Ok(Box::new(io::stdin()))
        } else {
            File::open(path).map(|file| Box::new(file) as _)
        };
        let input = match opened {
            Ok(input) if is_live => Input::Live(BufReader::new(input)),
            Ok(input) => Input::Blocks(Box::new(TextReader::new(path, input, encoding))),
            Err(error) => Input::Failed(Diagnostic::io("read", path, &error)),
        };
        Self { path: path.to_owned(), input, rest: String::new() }
    }

    /// One or more lines; `None` at the end. A detected code page is noted in `diagnostics`.
    pub fn next_lines(
        &mut self,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<String>, Diagnostic> {
        let mut text = std::mem::take(&mut self.rest);
        match &mut self.input {
            Input::Failed(fault) => return Err(fault.clone()),
            Input::Live(input) => {
                let read = input.take(MAX_LINE_BYTES as u64 + 1).read_line(&mut text);
                if read.map_err(|error| Diagnostic::io("read", &self.path, &error))?
                    > MAX_LINE_BYTES
                {
                    return Err(self.too_long());
                }
            }
            Input::Blocks(reader) => {
                while reader.read_into(&mut text)? {
                    // A last `\r` may be half of a line end.
                    let end = memchr::memrchr2(
                        b'\n',
                        b'\r',
                        text.strip_suffix('\r').unwrap_or(&text).as_bytes(),
                    );
                    match end {
                        Some(end) if text.len() >= BLOCK_BYTES => {
                            self.rest = text.split_off(end + 1);
                            break;
                        }
                        None if text.len() > MAX_LINE_BYTES => return Err(self.too_long()),
                        _ => {}
                    }
                }
                diagnostics.extend(reader.take_notes());
            }
        }
        Ok(Some(with_plain_line_ends(text)).filter(|block| !block.is_empty()))
    }

    fn too_long(&self) -> Diagnostic {
        Diagnostic::limit(format!("a line is longer than {} MB", MAX_LINE_BYTES >> 20))
            .in_file(self.path.display(), None)
            .with_hint("give one item on each line")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_are_whole_lines_whatever_the_line_ends() {
        for end in ["\n", "\r\n", "\r"] {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, format!("čaj{end}").repeat(100_000) + "last").unwrap();
            let mut reader = LineReader::open(file.path(), None, false);
            let mut lines = Vec::new();
            while let Some(block) = reader.next_lines(&mut Diagnostics::default()).unwrap() {
                lines.extend(block.lines().map(str::to_owned));
            }
            assert_eq!(lines, [vec!["čaj"; 100_000], vec!["last"]].concat());
        }
    }
}
