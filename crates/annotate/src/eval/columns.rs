//! Annotations from a table with a line for each token: IOB2, its older kin, and CoNLL-U.
//!
//! `B-LOC` begins an annotation, `I-LOC` continues it, and `O` is outside any. Nested annotations have
//! a label each, the outermost first: `I-ORG,B-LOC`.

use osnova_text::{Diagnostics, Fault, Source, conllu};

use super::{Labelled, Span};

/// The keys under which corpora keep the labels in CoNLL-U's last column.
const LABEL_KEYS: [&str; 3] = ["NE", "NER", "name"];

/// Reads a table of either kind into `labelled`, with a sentence on each line of its text.
pub(super) fn read(source: &Source, labelled: &mut Labelled, diagnostics: &mut Diagnostics) {
    let mut decoder = Decoder { labelled, open: Vec::new() };
    if is_conllu(source) {
        read_conllu(source, &mut decoder, diagnostics);
    } else {
        read_iob(source, &mut decoder, diagnostics);
    }
}

/// Whether at least half of the rows look like CoNLL-U. A bad row must not change the file's format.
fn is_conllu(source: &Source) -> bool {
    let fitting =
        rows(source).filter(|cells| cells.len() == conllu::COLUMNS && is_numbered(cells)).count();
    2 * fitting >= rows(source).count()
}

fn read_conllu(source: &Source, decoder: &mut Decoder<'_>, diagnostics: &mut Diagnostics) {
    let mut reader = conllu::Reader::new(source);
    while let Some(sentence) = reader.next_sentence(diagnostics) {
        for word in sentence {
            let stated = word.misc().find(|(key, _)| LABEL_KEYS.contains(key));
            let token = Token {
                form: word.form.trim(),
                labels: stated.map_or("O", |(_, labels)| labels),
                has_space_after: word.has_space_after(),
                line: word.line,
                line_number: word.line_number,
            };
            if let Err(fault) = decoder.push(token) {
                diagnostics.push(source.error(fault));
            }
        }
        decoder.end_sentence();
    }
}

fn read_iob(source: &Source, decoder: &mut Decoder<'_>, diagnostics: &mut Diagnostics) {
    let has_numbers = rows(source).all(|cells| is_numbered(&cells));
    let form_column = usize::from(has_numbers);
    let labels_in = |column: usize| {
        rows(source).filter(|cells| cells.get(column).is_some_and(|cell| is_label(cell))).count()
    };
    let candidates = form_column + 1..rows(source).next().map_or(0, |cells| cells.len());
    // Of two columns with labels, the first has chunks in CoNLL-2003, and the last a second opinion in Universal NER.
    let label_column = candidates
        .max_by_key(|&column| {
            (labels_in(column), if has_numbers { -1 } else { 1 } * column as isize)
        })
        .unwrap_or(form_column + 1);

    for (line, line_number) in source.text().lines().zip(1..).filter(|(line, _)| !is_comment(line))
    {
        let cells = cells(line);
        if cells.is_empty() {
            decoder.end_sentence();
            continue;
        }
        let token = Token {
            form: cells[form_column],
            labels: cells.get(label_column).copied().unwrap_or_default(),
            has_space_after: !line.contains("SpaceAfter=No"),
            line,
            line_number,
        };
        if let Err(fault) = decoder.push(token) {
            diagnostics.push(source.error(fault));
        }
    }
}

/// A row of either format.
struct Token<'a> {
    form: &'a str,
    /// One label for each depth of nesting, with commas between.
    labels: &'a str,
    has_space_after: bool,
    line: &'a str,
    line_number: usize,
}

/// Turns labelled tokens into a text with spans.
struct Decoder<'a> {
    labelled: &'a mut Labelled,
    /// The indexes of the spans that the next token may continue, the outermost first.
    open: Vec<usize>,
}

impl Decoder<'_> {
    fn push<'t>(&mut self, token: Token<'t>) -> Result<(), Fault<'t>> {
        if !token.labels.split(',').all(is_label) {
            let at = if token.labels.is_empty() { token.line } else { token.labels };
            let hint = "a line has a token and its label: `O`, or `B-` or `I-` and a type";
            return Err(Fault::new(at, "this is no label", hint));
        }
        let Labelled { text, spans, lines, .. } = &mut *self.labelled;
        let start = text.len();
        lines.push((start, token.line_number));
        text.push_str(token.form);
        let labels: Vec<_> =
            token.labels.split(',').filter_map(|label| label.split_once('-')).collect();
        self.open.truncate(labels.len());
        for (depth, (prefix, kind)) in labels.into_iter().enumerate() {
            match self.open.get(depth).map(|&index| &mut spans[index]) {
                Some(span) if span.kind == kind && matches!(prefix, "I" | "E" | "L") => {
                    span.bytes.end = text.len()
                }
                // An `I-` that continues nothing begins a span, as it does in IOB1.
                _ => {
                    self.open.truncate(depth);
                    self.open.push(spans.len());
                    spans.push(Span { bytes: start..text.len(), kind: kind.to_owned() });
                }
            }
        }
        if token.has_space_after {
            text.push(' ');
        }
        Ok(())
    }

    fn end_sentence(&mut self) {
        self.open.clear();
        self.labelled.text.push('\n');
    }
}

/// The cells of each line that is neither blank nor a comment.
fn rows(source: &Source) -> impl Iterator<Item = Vec<&str>> {
    source
        .text()
        .lines()
        .filter(|line| !is_comment(line))
        .map(cells)
        .filter(|cells| !cells.is_empty())
}

/// Whether a row begins with the number of its token.
fn is_numbered(cells: &[&str]) -> bool {
    cells.len() > 2 && cells[0].starts_with(|c: char| c.is_ascii_digit())
}

/// Whether `line` is a comment. The token `#` is told from one by the label after it.
fn is_comment(line: &str) -> bool {
    line.starts_with("-DOCSTART-")
        || line.starts_with('#')
            && !cells(line)
                .iter()
                .skip(1)
                .take(3)
                .any(|cell| is_label(cell) && !line.contains(" = "))
}

fn cells(line: &str) -> Vec<&str> {
    match line.trim() {
        line if line.contains('\t') => line.split('\t').map(str::trim).collect(),
        line => line.split_whitespace().collect(),
    }
}

fn is_label(cell: &str) -> bool {
    matches!(cell.as_bytes(), b"O" | [b'B' | b'I' | b'E' | b'S' | b'L' | b'U', b'-', _, ..])
}
