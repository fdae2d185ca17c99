//! CoNLL-U, the format of the Universal Dependencies treebanks.
//!
//! A line is a comment (`#`), a blank line, which ends a sentence, or a row of ten columns with tabs
//! between them. `_` stands for no value.
//!
//! ```text
//! ID   FORM  LEMMA  UPOS  XPOS  FEATS         HEAD  DEPREL  DEPS  MISC
//! 1-2  du    _      _     _     _             _     _       _     _
//! 1    de    de     ADP   _     _             3     case    _     _
//! 2    le    le     DET   _     Definite=Def  3     det     _     _
//! 3    Mans  Mans   PROPN _     _             0     root    _     NE=B-LOC|SpaceAfter=No
//! ```
//!
//! Only words are given: a range (`1-2`) spells the words below it as one token, and an empty node
//! (`1.1`) is not in the text. Spaces at the end of a line, extra blank lines and a missing last one
//! do no harm.

use std::iter::Enumerate;
use std::str::Lines;

use crate::{Diagnostics, Fault, Source};

/// The number of columns in a row.
pub const COLUMNS: usize = 10;

/// One word of a sentence. An optional column that holds `_` is `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word<'a> {
    /// The word as written. Here `_` is the underscore itself.
    pub form: &'a str,
    /// The dictionary form.
    pub lemma: Option<&'a str>,
    /// The universal part of speech: `NOUN`.
    pub upos: Option<&'a str>,
    /// The tag in the language's own tag set: `Ncfsn`.
    pub xpos: Option<&'a str>,
    /// The morphological features: `Case=Nom|Number=Sing`.
    pub features: Option<&'a str>,
    /// The whole row, as a slice of the source, for messages to point at.
    pub line: &'a str,
    /// The number of the row's line, from 1.
    pub line_number: usize,
    misc: &'a str,
}

impl<'a> Word<'a> {
    /// The keys and values of the last column, in order: `("NE", "B-LOC")` for `NE=B-LOC`.
    pub fn misc(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        self.misc.split('|').filter_map(|pair| pair.split_once('='))
    }

    /// Whether a space follows the word, which is so unless the last column has `SpaceAfter=No`.
    pub fn has_space_after(&self) -> bool {
        !self.misc().any(|pair| pair == ("SpaceAfter", "No"))
    }
}

/// Reads a source one sentence at a time, so that a corpus is never held as words.
#[derive(Debug)]
pub struct Reader<'a> {
    source: &'a Source,
    lines: Enumerate<Lines<'a>>,
}

impl<'a> Reader<'a> {
    /// A reader at the start of `source`.
    pub fn new(source: &'a Source) -> Self {
        Self { source, lines: source.text().lines().enumerate() }
    }

    /// The words of the next sentence that has any; `None` at the end of the source.
    ///
    /// A row that does not have ten columns is reported and left out.
    pub fn next_sentence(&mut self, diagnostics: &mut Diagnostics) -> Option<Vec<Word<'a>>> {
        let mut words = Vec::new();
        for (index, line) in &mut self.lines {
            let line = line.trim_end();
            if line.is_empty() && !words.is_empty() {
                break;
            }
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            match parse_row(line, index + 1) {
                Ok(word) => words.extend(word),
                Err(fault) => diagnostics.push(self.source.error(fault)),
            }
        }
        (!words.is_empty()).then_some(words)
    }
}

/// The word in a row; `None` for a range or an empty node.
fn parse_row(line: &str, line_number: usize) -> Result<Option<Word<'_>>, Fault<'_>> {
    let cells: Vec<_> = line.split('\t').collect();
    let [id, form, lemma, upos, xpos, features, _head, _deprel, _deps, misc] = cells[..] else {
        let hint = "CoNLL-U parts them with tabs, and has `_` in an empty one";
        return Err(Fault::new(line, "this line does not have ten columns", hint));
    };
    if id.contains(['-', '.']) {
        return Ok(None);
    }
    let [lemma, upos, xpos, features] =
        [lemma, upos, xpos, features].map(|cell| (cell != "_").then_some(cell));
    Ok(Some(Word { form, lemma, upos, xpos, features, line, line_number, misc }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(id: &str, form: &str) -> String {
        format!("{id}\t{form}{}\n", "\t_".repeat(8))
    }

    /// The forms of each sentence, and the line of each message.
    fn read(text: &str) -> (Vec<String>, Vec<usize>) {
        let source = Source::new("t.conllu", text);
        let mut diagnostics = Diagnostics::default();
        let mut reader = Reader::new(&source);
        let mut sentences = Vec::new();
        while let Some(words) = reader.next_sentence(&mut diagnostics) {
            sentences.push(Vec::from_iter(words.iter().map(|word| word.form)).join(" "));
        }
        let lines = diagnostics.messages().iter().map(|error| error.place().unwrap().line.unwrap());
        (sentences, lines.collect())
    }

    #[test]
    fn a_word_has_its_columns() {
        let line = "1\tNew York\t_\tPROPN\tNp\tCase=Nom\t0\troot\t_\tNE=B-LOC|x|SpaceAfter=No";
        let word = parse_row(line, 1).unwrap().unwrap();
        assert_eq!(word.form, "New York");
        assert_eq!(
            [word.lemma, word.upos, word.xpos, word.features],
            [None, Some("PROPN"), Some("Np"), Some("Case=Nom")]
        );
        assert_eq!(Vec::from_iter(word.misc()), [("NE", "B-LOC"), ("SpaceAfter", "No")]);
        assert!(!word.has_space_after());
        assert!(Word { misc: "CorrectSpaceAfter=No", ..word }.has_space_after());
    }

    #[test]
    fn comments_ranges_and_empty_nodes_are_no_words() {
        let rows =
            [row("1-2", "du"), row("1", "de"), row("1.1", "x"), row("2", "_"), row("3", "#")];
        let (sentences, errors) = read(&format!("# text = du\n{}\n", rows.concat()));
        assert_eq!(sentences, ["de _ #"]);
        assert!(errors.is_empty());
    }

    #[test]
    fn blank_lines_and_trailing_spaces_do_no_harm() {
        let text = format!("\n{}\n\n{}", row("1", "a"), row("1", "b"));
        let (sentences, errors) = read(&text.replace('\n', " \t\r\n"));
        assert_eq!(sentences, ["a", "b"]);
        assert!(errors.is_empty());
    }

    #[test]
    fn a_row_without_ten_columns_is_reported_and_left_out() {
        let nine = row("2", "b").replacen("\t_", "", 1);
        let eleven = row("3", "c\t_");
        let (sentences, errors) = read(&[row("1", "a"), nine, eleven, row("4", "d")].concat());
        assert_eq!(sentences, ["a d"]);
        assert_eq!(errors, [2, 3]);
    }
}
