//! Annotations as a label on each token: IOB2 and CoNLL-U.
//!
//! A token that an annotation's edge falls inside is cut there, so that each has whole labels. Pieces
//! become [`Row`]s on any thread; [`Columns`] prints them in order, since a sentence may span pieces.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use osnova_lexicon::Entry;
use osnova_text::{TokenKind, Tokenizer};
use rustc_hash::FxHashMap;

use crate::Lexicon;
use crate::lookup::tag_entry;
use crate::matcher::holds_line_end;
use crate::overlay::{TagKind, View};
use crate::stream::Piece;

/// A sentence is ended after this many tokens, so that one without an end needs no more memory.
const MAX_SENTENCE_TOKENS: usize = 100_000;

/// A line of the table, or a boundary between lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Row {
    /// A text with this name begins.
    Text(String),
    /// A sentence ends here, if it has begun.
    Break,
    /// A word, a number or a sign.
    Token {
        /// The token as the text has it.
        form: String,
        /// `B-LOC` and the like, one for each annotation that it lies in, the outermost first.
        labels: Vec<String>,
        /// The lemma and the part of speech, each only if all the token's readings agree on it.
        reading: [Option<String>; 2],
        /// Whether a space follows it.
        has_space: bool,
    },
}

/// The tokens of the piece. They get readings only if `reads`.
pub fn rows(piece: &Piece, lexicon: &Lexicon, reads: bool) -> Vec<Row> {
    let view = View::plain(&piece.text, &piece.overlay.patches);
    let text = &*view.text;
    let tokenizer = Tokenizer { alphabet: lexicon.alphabet(), tagged: piece.tagged };
    let mut at = view.end(piece.own.start);
    let end = view.own_end(piece);
    let marks = piece
        .overlay
        .tags_in(&piece.own)
        .iter()
        .filter(|tag| !matches!(tag.kind, TagKind::Annotation(_)));
    let mut marks = marks.map(|tag| view.span(&tag.span).start).peekable();
    let annotations = piece
        .annotations()
        .map(|found| (view.span(&found.span), found.kind().replace(char::is_whitespace, "_")));
    let mut annotations = annotations.filter(|(span, _)| !span.is_empty()).peekable();
    let overlaid: FxHashMap<_, _> = piece
        .overlay
        .readings
        .iter()
        .map(|reading| (view.span(&reading.span), &reading.content.entries))
        .collect();
    let mut open = Vec::<(Range<usize>, String)>::new();
    let mut known = FxHashMap::default();
    let mut rows = Vec::from_iter(piece.is_first.then(|| Row::Text(piece.file.clone())));
    while at < end {
        open.retain(|(span, _)| span.end > at);
        let mut breaks = false;
        while let Some(_mark) = marks.next_if(|&mark| mark <= at) {
            breaks = true;
        }
        let is_inside = !open.is_empty();
        open.extend(std::iter::from_fn(|| annotations.next_if(|(span, _)| span.start <= at)));
        let bounds = open
            .iter()
            .map(|(span, _)| span.end)
            .chain(annotations.peek().map(|(span, _)| span.start));
        let rest = &text[at..bounds
            .chain(marks.peek().copied())
            .filter(|&bound| bound > at)
            .fold(end, usize::min)];
        let Some((kind, token)) = tokenizer.first(rest) else { break };
        // The tokeniser gives each digit alone, but here a number is one row.
        let token = &rest[..token.len().max(rest.bytes().take_while(u8::is_ascii_digit).count())];
        let span = at..at + token.len();
        at = span.end;
        breaks |= matches!(kind, TokenKind::SentenceMark | TokenKind::Stop)
            || kind == TokenKind::Space && !piece.has_sentences && holds_line_end(token.as_bytes());
        if breaks && !is_inside {
            rows.push(Row::Break);
        }
        let tag = (kind == TokenKind::Tag).then(|| tag_entry(token)).flatten();
        let reading = match (&tag, overlaid.get(&span)) {
            _ if matches!(kind, TokenKind::Space | TokenKind::SentenceMark | TokenKind::Stop) => {
                continue;
            }
            _ if !reads => [None, None],
            (Some(entry), _) => agreed(std::slice::from_ref(entry)),
            (_, Some(entries)) => agreed(entries),
            _ => known
                .entry(token)
                .or_insert_with(|| agreed(&lexicon.entries_of(&lexicon.in_own_script(token))))
                .clone(),
        };
        let label = |(whole, kind): &(Range<usize>, String)| {
            format!("{}-{kind}", if whole.start == span.start { 'B' } else { 'I' })
        };
        rows.push(Row::Token {
            form: tag
                .map_or(Cow::Borrowed(token), |entry| entry.form)
                .replace(char::is_whitespace, " "),
            labels: open.iter().map(label).collect(),
            reading,
            has_space: !text[at..].starts_with(|c: char| !c.is_whitespace()),
        });
    }
    if piece.is_last || marks.peek().is_some() {
        rows.push(Row::Break);
    }
    rows
}

/// The lemma and the part of speech, each only if all `entries` have the same.
fn agreed(entries: &[Entry<'_>]) -> [Option<String>; 2] {
    let lemmas = entries.iter().map(|entry| entry.lemma.to_string()).collect();
    let categories = entries.iter().map(|entry| entry.codes().pos().into_owned()).collect();
    [lemmas, categories].map(|mut values: Vec<_>| {
        values.pop().filter(|last| values.iter().all(|other| other == last))
    })
}

/// Prints rows, a sentence at a time.
#[derive(Debug, Default)]
pub struct Columns {
    is_conllu: bool,
    text: Option<String>,
    sentence: Vec<Row>,
    sentences: u64,
}

impl Columns {
    /// A printer of CoNLL-U, or else of IOB2.
    pub fn new(is_conllu: bool) -> Self {
        Self { is_conllu, ..Self::default() }
    }

    /// The lines of the sentences that `rows` complete.
    pub fn print(&mut self, rows: Vec<Row>) -> String {
        let mut out = String::new();
        for row in rows {
            match row {
                Row::Text(name) => self.text = Some(name.replace(['\n', '\r'], " ")),
                Row::Break => self.end_sentence(&mut out),
                token => self.sentence.push(token),
            }
            if self.sentence.len() == MAX_SENTENCE_TOKENS {
                self.end_sentence(&mut out);
            }
        }
        out
    }

    fn end_sentence(&mut self, out: &mut String) {
        let mut lines = String::new();
        let mut text = String::new();
        for (row, number) in self.sentence.drain(..).zip(1..) {
            let Row::Token { form, labels, reading, has_space } = row else { continue };
            if !self.is_conllu {
                // These columns are parted by any space, and a tag's form may have some.
                let label = labels.first().map_or("O", String::as_str);
                for (index, word) in form.split(' ').filter(|word| !word.is_empty()).enumerate() {
                    _ = writeln!(
                        lines,
                        "{word}\t{}",
                        if index > 0 { label.replacen("B-", "I-", 1) } else { label.to_owned() }
                    );
                }
                continue;
            }
            let [lemma, pos] = reading.map(|value| {
                value.map_or("_".to_owned(), |value| value.replace(char::is_whitespace, " "))
            });
            let labels =
                if labels.is_empty() { "O".to_owned() } else { labels.join(",").replace('|', "_") };
            let spacing = if has_space { "" } else { "|SpaceAfter=No" };
            _ = writeln!(
                lines,
                "{number}\t{form}\t{lemma}\t_\t{pos}\t_\t_\t_\t_\tNE={labels}{spacing}"
            );
            text.extend([form.as_str(), if has_space { " " } else { "" }]);
        }
        if lines.is_empty() {
            return;
        }
        self.sentences += 1;
        if self.is_conllu {
            if let Some(name) = self.text.take() {
                _ = writeln!(out, "# newdoc id = {name}");
            }
            _ = writeln!(out, "# sent_id = {}\n# text = {}", self.sentences, text.trim_end());
        }
        out.extend([&lines, "\n"]);
    }
}
