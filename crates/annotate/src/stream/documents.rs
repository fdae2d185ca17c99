//! From the user's files to documents: one for a text or an XML file, one for each line of JSON Lines.

use std::fs::{File, Metadata};
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::bufread::MultiGzDecoder;
use osnova_text::{Diagnostic, TextReader};

use super::feed::{Decoder, Feed, InMemory, Messages};
use super::records::{Frame, Records};
use super::xml::XmlFeed;
use super::{MAX_RECORD_BYTES, Notation, ReadFn, Settings, Text};

const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];

/// One text, with offsets of its own.
pub(super) struct Document<'a> {
    pub(super) feed: Box<dyn Feed + 'a>,
    pub(super) name: String,
    pub(super) tagged: bool,
    pub(super) notation: Notation,
    /// The rest of its record, if that is to be kept.
    pub(super) frame: Option<Arc<Frame>>,
}

pub(super) struct Documents<'a> {
    pub(super) unread: &'a [Text<'a>],
    settings: Settings<'a>,
    /// The file of JSON Lines that is under way.
    records: Option<Records<'a>>,
    /// The size of all the texts, if progress is wanted and that is known.
    total_bytes: Option<u64>,
    read_bytes: Arc<AtomicU64>,
}

impl<'a> Documents<'a> {
    pub(super) fn new(texts: &'a [Text<'a>], settings: Settings<'a>) -> Self {
        let size = |text: &Text<'_>| match text {
            Text::File(path) => {
                path.metadata().ok().filter(Metadata::is_file).map(|file| file.len())
            }
            _ => None,
        };
        let total_bytes = settings.progress.and_then(|_| texts.iter().map(size).sum());
        Self { unread: texts, settings, records: None, total_bytes, read_bytes: Arc::default() }
    }

    /// Whether another document may follow the last one that was given out.
    pub(super) fn may_have_more(&self) -> bool {
        !self.unread.is_empty() || self.records.as_ref().is_some_and(Records::may_have_more)
    }

    pub(super) fn report_progress(&self) {
        if let Some((progress, total)) = self.settings.progress.zip(self.total_bytes) {
            // What has been read is still to be worked on.
            progress(self.read_bytes.load(Ordering::Relaxed) as f64 / (total + 1) as f64);
        }
    }

    /// The next document. What cannot be read is reported and passed over.
    pub(super) fn next(&mut self, messages: &mut Messages) -> Option<Document<'a>> {
        loop {
            if let Some(records) = &mut self.records
                && let Some(record) = records.next(&self.settings, messages)
            {
                return Some(Document {
                    feed: Box::new(InMemory::new(record.text)),
                    name: record.name,
                    tagged: self.settings.tagged,
                    notation: Notation::JsonLines,
                    frame: record.frame.map(Arc::new),
                });
            }
            let text = self.unread.split_off_first()?;
            match self.open(text, messages) {
                Ok(None) => {}
                Ok(document) => return document,
                Err(error) => messages.fail(error),
            }
        }
    }

    /// `None` for a file of records, whose documents follow.
    fn open(
        &mut self,
        text: &Text<'a>,
        messages: &mut Messages,
    ) -> Result<Option<Document<'a>>, Diagnostic> {
        let name = text.name().display().to_string();
        let notation = text.notation(&self.settings);
        let decoder = || {
            let input = unpacked(text, &self.read_bytes)
                .map_err(|error| unreadable(text.name(), &error))?;
            Ok::<_, Diagnostic>(TextReader::new(text.name(), input, self.settings.encoding))
        };
        let feed: Box<dyn Feed> = match (text, notation) {
            (Text::Memory(text), _) => Box::new(InMemory::new(*text)),
            (_, Notation::Plain) => Box::new(decoder()?.minding_scripts()),
            (_, Notation::Xml) => {
                Box::new(XmlFeed::new(name.clone(), decoder()?.minding_scripts()))
            }
            (_, Notation::Page | Notation::Conllu) => {
                Box::new(InMemory::new(whole(decoder()?.minding_scripts(), notation, messages)?))
            }
            (_, Notation::JsonLines) => {
                self.records = Some(Records::new(name, decoder()?));
                return Ok(None);
            }
        };
        let tagged = self.settings.tagged || text.is_named_as_tagged();
        Ok(Some(Document { feed, name, tagged, notation, frame: None }))
    }
}

/// The bytes of `text`, unpacked if they are gzip. What is read of a file is added to `count`.
fn unpacked<'a>(text: &Text<'a>, count: &Arc<AtomicU64>) -> io::Result<Box<dyn Read + Send + 'a>> {
    let mut input: BufReader<Box<dyn Read + Send>> = BufReader::new(match *text {
        Text::File(ref path) => Box::new(CountedFile(File::open(path)?, count.clone())),
        Text::Stdin => Box::new(io::stdin()),
        Text::Memory(text) => Box::new(text.as_bytes()),
        Text::Stream { read, .. } => Box::new(Stream(read)),
    });
    let is_packed = input.fill_buf()?.starts_with(&GZIP_MAGIC);
    Ok(if is_packed { Box::new(MultiGzDecoder::new(input)) } else { Box::new(input) })
}

struct CountedFile(File, Arc<AtomicU64>);

impl Read for CountedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&bytes| _ = self.1.fetch_add(bytes as u64, Ordering::Relaxed))
    }
}

struct Stream<'a>(&'a ReadFn<'a>);

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0(buffer)
    }
}

fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let fault = Diagnostic::io("read", path, error);
    let looks_like_word = !path.to_string_lossy().contains(['.', '/', '\\']);
    if error.kind() == io::ErrorKind::NotFound && looks_like_word {
        fault.with_hint(
            "name a file, or send the words to standard input: `echo WORDS | osnova ...`",
        )
    } else {
        fault
    }
}

fn whole(
    mut decoder: Decoder<'_>,
    notation: Notation,
    messages: &mut Messages,
) -> Result<String, Diagnostic> {
    let mut text = String::new();
    while decoder.read_into(&mut text)? {
        if text.len() > MAX_RECORD_BYTES {
            let part = if notation == Notation::Page { "the page" } else { "the file" };
            return Err(decoder.too_long(part, MAX_RECORD_BYTES));
        }
    }
    messages.said.extend(decoder.take_notes());
    Ok(text)
}
