//! Decoding a stream of any length, block by block.
//!
//! The encoding is chosen as late as possible. ASCII reads the same in UTF-8 and in the code pages, so
//! unless the file's start or the user settles it, the choice waits for the first other byte. At most
//! two blocks of input are held at a time.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use encoding_rs::{Decoder, DecoderResult, UTF_8};

use crate::{Diagnostic, Severity, detect, hidden_letter, span_within};

const BLOCK_BYTES: usize = 64 * 1024;

/// A character encoding, named as in HTML: `utf-8`, `utf-16le`, `windows-1250`, `iso-8859-5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        [name.to_owned(), name.to_lowercase().replace("utf16", "utf-16"), name.replace('-', "")]
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Self)
            .ok_or_else(|| {
                "no such encoding; try utf-8, utf-16le, windows-1250, windows-1251 or iso-8859-2"
                    .to_owned()
            })
    }
}

/// Reads text in any supported encoding. A byte-order mark decides, then the encoding that the
/// user named, then the content. Malformed bytes are an error, never replaced.
pub struct TextReader<R> {
    path: PathBuf,
    input: R,
    named: Option<Encoding>,
    /// `None` as long as all the text has been ASCII, which proves nothing.
    decoder: Option<Decoder>,
    block: Vec<u8>,
    started: bool,
    finished: bool,
    line_ends: LineEnds,
    notes: Vec<Diagnostic>,
    minds_scripts: bool,
}

impl<R: Read> TextReader<R> {
    /// A reader of `input`, which `path` names in messages.
    pub fn new(path: &Path, input: R, encoding: Option<Encoding>) -> Self {
        Self {
            path: path.to_owned(),
            input,
            named: encoding,
            decoder: None,
            block: Vec::new(),
            started: false,
            finished: false,
            line_ends: LineEnds::default(),
            notes: Vec::new(),
            minds_scripts: false,
        }
    }

    /// Makes the reader note the first Cyrillic letter that hides in a Latin word, or the reverse.
    pub fn minding_scripts(self) -> Self {
        Self { minds_scripts: true, ..self }
    }

    /// Appends the next block to `text`, and tells whether more may follow.
    pub fn read_into(&mut self, text: &mut String) -> Result<bool, Diagnostic> {
        if self.finished {
            return Ok(false);
        }
        self.block.clear();
        self.fill()?;
        if !self.started {
            self.started = true;
            self.inspect_head()?;
        }
        if self.decoder.is_none() && !self.block.is_ascii() {
            // The first such byte may be the block's last, so judge by one more block.
            self.fill()?;
            self.adopt_detected(detect::utf8_or_code_page(&self.block, self.finished));
        }
        self.decode(text)?;
        Ok(!self.finished)
    }

    /// What there is to say since the last call, such as a detected encoding other than UTF-8.
    pub fn take_notes(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.notes)
    }

    /// The error for `part` of the markup, which has passed the `limit` on what is held whole.
    pub fn too_long(&self, part: &str, limit: usize) -> Diagnostic {
        Diagnostic::limit(format!("{part} is over {} MB long", limit >> 20))
            .in_file(self.path.display(), Some(self.line_ends.total + 1))
            .with_hint("split it, or read the file with --input text")
    }

    fn fill(&mut self) -> Result<(), Diagnostic> {
        if !self.finished {
            self.block.reserve(BLOCK_BYTES);
            let read = (&mut self.input).take(BLOCK_BYTES as u64).read_to_end(&mut self.block);
            let read = read.map_err(|error| Diagnostic::io("read", &self.path, &error))?;
            self.finished = read < BLOCK_BYTES;
        }
        Ok(())
    }

    fn inspect_head(&mut self) -> Result<(), Diagnostic> {
        if let Some(format) = detect::foreign_format(&self.block) {
            return Err(self.not_text(format));
        }
        if let Some((encoding, length)) = encoding_rs::Encoding::for_bom(&self.block) {
            self.block.drain(..length);
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        } else if let Some(Encoding(encoding)) = self.named {
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        } else if let Some(encoding) = detect::unmarked_utf16(&self.block) {
            self.adopt_detected(encoding);
        } else if memchr::memchr(0, &self.block).is_some() {
            return Err(self.not_text("binary data"));
        }
        Ok(())
    }

    fn not_text(&self, format: &str) -> Diagnostic {
        let hint = if format == detect::NOOJ_BINARY {
            "give the .dic that a dictionary was compiled from; write a graph as rules, or save it from Open NooJ, which writes text"
        } else {
            "save or unpack it as plain text in UTF-8; if it is text, name its encoding with --encoding"
        };
        Diagnostic::error(format!("the file holds {format}, which cannot be read as text"))
            .in_file(self.path.display(), None)
            .with_hint(hint)
    }

    fn adopt_detected(&mut self, encoding: &'static encoding_rs::Encoding) {
        self.decoder = Some(encoding.new_decoder_without_bom_handling());
        if encoding != UTF_8 {
            let message =
                format!("reading the file as {}, judging by its content", encoding.name());
            let note = Diagnostic::new(Severity::Note, message)
                .in_file(self.path.display(), None)
                .with_hint(
                    "if that is wrong, save it as UTF-8, or name a text's encoding with --encoding",
                );
            self.notes.push(note);
        }
    }

    fn decode(&mut self, text: &mut String) -> Result<(), Diagnostic> {
        let mut ascii = UTF_8.new_decoder_without_bom_handling();
        let decoder = self.decoder.as_mut().unwrap_or(&mut ascii);
        // The decoder touches all the spare room that it is given, so it gets a small string.
        let room = decoder.max_utf8_buffer_length_without_replacement(self.block.len());
        let mut decoded = String::with_capacity(room.unwrap_or_default());
        let (result, _) =
            decoder.decode_to_string_without_replacement(&self.block, &mut decoded, self.finished);
        let stray = self.minds_scripts.then(|| hidden_letter(&decoded)).flatten();
        let (before, rest) = decoded
            .split_at(stray.as_ref().map_or(0, |stray| span_within(&decoded, stray.at).start));
        self.line_ends.count(before);
        if let Some(stray) = stray {
            let note = Diagnostic::new(Severity::Note, stray.message)
                .in_file(self.path.display(), Some(self.line_ends.total + 1))
                .with_hint("no entry fits such a word; only the first in this text is shown");
            self.notes.push(note);
            self.minds_scripts = false;
        }
        self.line_ends.count(rest);
        text.push_str(&decoded);
        if result == DecoderResult::InputEmpty {
            return Ok(());
        }
        self.finished = true;
        let before = &decoded[decoded.floor_char_boundary(decoded.len().saturating_sub(30))..];
        let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let message =
            format!("the bytes after `{before}` are not valid {}", decoder.encoding().name());
        Err(Diagnostic::error(message)
            .in_file(self.path.display(), Some(self.line_ends.total + 1))
            .with_hint("the file is damaged, mixes encodings, or needs another --encoding"))
    }
}

/// Counts LF, CRLF and CR, also where a block ends between the two halves of a CRLF.
#[derive(Default)]
struct LineEnds {
    total: usize,
    after_return: bool,
}

impl LineEnds {
    fn count(&mut self, text: &str) {
        let bytes = text.as_bytes();
        for at in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            let after_return = if at == 0 { self.after_return } else { bytes[at - 1] == b'\r' };
            self.total += usize::from(bytes[at] == b'\r' || !after_return);
        }
        self.after_return = bytes.last().map_or(self.after_return, |&last| last == b'\r');
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use encoding_rs::{ISO_8859_2, ISO_8859_5, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

    const LATIN: &str =
        "Parižanka je stigla iz Niša u Čačak, a Beograđani će doći sutra uveče.\r\n";
    const CYRILLIC: &str = "Парижанка је стигла из Ниша у Чачак, а Београђани ће доћи сутра.\r\n";
    const FRENCH: &str = "L'été dernier, le garçon était déjà à côté de la rivière.";

    fn read(bytes: &[u8], encoding: Option<&str>) -> Result<(String, Option<String>), String> {
        let encoding = encoding.map(|name| name.parse().unwrap());
        let mut reader = TextReader::new(Path::new("t.txt"), bytes, encoding);
        let mut text = String::new();
        while reader.read_into(&mut text).map_err(|error| error.to_string())? {}
        Ok((text, reader.take_notes().pop().map(|note| note.to_string())))
    }

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn unicode_is_read_with_and_without_a_mark() {
        for text in [LATIN, CYRILLIC, "Ниш", "a 😀 and b"] {
            for marked in [text.to_owned(), format!("\u{FEFF}{text}")] {
                assert_eq!(read(marked.as_bytes(), None).unwrap(), (text.to_owned(), None));
                assert_eq!(read(&utf16(&marked, u16::to_le_bytes), None).unwrap().0, text);
                assert_eq!(read(&utf16(&marked, u16::to_be_bytes), None).unwrap().0, text);
            }
        }
    }

    #[test]
    fn code_pages_are_detected_and_reported() {
        for (text, encoding) in [
            (LATIN, WINDOWS_1250),
            (LATIN, ISO_8859_2),
            (CYRILLIC, WINDOWS_1251),
            (CYRILLIC, ISO_8859_5),
            (FRENCH, WINDOWS_1252),
        ] {
            let (decoded, note) = read(&encoding.encode(text).0, None).unwrap();
            assert_eq!(decoded, text);
            assert!(note.unwrap().contains(encoding.name()));
        }
    }

    #[test]
    fn a_named_encoding_is_obeyed_unless_the_file_is_marked() {
        assert_eq!(read(b"\xE8", Some("cp1250")).unwrap(), ("č".to_owned(), None));
        assert_eq!(read("\u{FEFF}č".as_bytes(), Some("cp-1250")).unwrap().0, "č");
        assert!("klingon".parse::<Encoding>().is_err());
    }

    #[test]
    fn a_code_page_may_show_only_late() {
        for ascii_bytes in [BLOCK_BYTES - 5, 3 * BLOCK_BYTES] {
            let text = " ".repeat(ascii_bytes) + LATIN;
            assert_eq!(read(&WINDOWS_1250.encode(&text).0, None).unwrap().0, text);
            assert_eq!(read(text.as_bytes(), None).unwrap().0, text);
        }
    }

    #[test]
    fn characters_may_straddle_blocks() {
        let text = "a".to_owned() + &"ж😀".repeat(BLOCK_BYTES);
        assert_eq!(read(text.as_bytes(), None).unwrap().0, text);
        assert_eq!(
            read(&utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes), None).unwrap().0,
            text
        );
    }

    #[test]
    fn damage_is_reported_with_its_line() {
        let bytes = [LATIN.as_bytes(), b"\rtre\xE6i red"].concat();
        let error = read(&bytes, None).unwrap_err();
        assert!(error.starts_with("t.txt:3: the bytes after `tre` are not valid UTF-8"), "{error}");
    }

    #[test]
    fn what_is_not_text_is_refused() {
        assert!(read(b"\x1F\x8B\x08\0", None).unwrap_err().contains("gzip"));
        assert!(read(b"\x7FELF\0\0\0\0\0\0\0\0", None).unwrap_err().contains("binary data"));
    }
}
