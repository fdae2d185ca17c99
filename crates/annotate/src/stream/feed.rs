//! Where a cutter gets its text from.

use std::borrow::Cow;
use std::io::Read;

use osnova_text::{Diagnostic, TextReader};

use crate::overlay::Draft;

const BLOCK_BYTES: usize = 64 * 1024;

pub(super) type Decoder<'a> = TextReader<Box<dyn Read + Send + 'a>>;

/// A source of text.
pub(super) trait Feed: Send {
    /// Appends more text, and tells whether more may follow.
    fn read_into(&mut self, buffer: &mut Draft, messages: &mut Messages) -> bool;
}

/// What there is to say about a stretch of the input.
#[derive(Debug, Default)]
pub(super) struct Messages {
    pub(super) said: Vec<Diagnostic>,
    /// Whether some text could not be read to its end.
    pub(super) is_partial: bool,
}

impl Messages {
    /// Reports why the reading of a text ends here.
    pub(super) fn fail(&mut self, error: Diagnostic) {
        self.said.push(error);
        self.is_partial = true;
    }
}

impl Feed for Decoder<'_> {
    fn read_into(&mut self, buffer: &mut Draft, messages: &mut Messages) -> bool {
        let read = TextReader::read_into(self, &mut buffer.text);
        messages.said.extend(self.take_notes());
        read.map_err(|error| messages.fail(error)).unwrap_or(false)
    }
}

/// A text in memory.
pub(super) struct InMemory<'a> {
    text: Cow<'a, str>,
    given: usize,
}

impl<'a> InMemory<'a> {
    pub(super) fn new(text: impl Into<Cow<'a, str>>) -> Self {
        Self { text: text.into(), given: 0 }
    }
}

impl Feed for InMemory<'_> {
    fn read_into(&mut self, buffer: &mut Draft, _: &mut Messages) -> bool {
        let end = self.text.ceil_char_boundary(self.given + BLOCK_BYTES);
        buffer.text.push_str(&self.text[self.given..end]);
        self.given = end;
        end < self.text.len()
    }
}
