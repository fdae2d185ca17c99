//! Applying a transducer to each line of some files, and printing as flookup does.

use std::fmt::Write as _;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use osnova_annotate::stream::Completion;
use osnova_calculus::Tracer;
use osnova_fsm::{Limit, Lookup, Outputs, Shortfall, Side};
use osnova_text::ordered::InOrder;
use osnova_text::{Diagnostic, Diagnostics, Encoding, LineReader, Reported, Severity};

use super::{NetworkFile, Tape};
use crate::internal::output;

/// How many words one thread takes at a time.
const BATCH_WORDS: usize = 512;

/// How a transducer is applied.
#[derive(Clone, Debug)]
pub struct Application {
    /// The tape that the words are on.
    pub input: Tape,
    /// Files with a word on each line; `-` is standard input.
    pub words: Vec<PathBuf>,
    /// Their encoding, which is detected if it is not given.
    pub encoding: Option<Encoding>,
    /// How many of the cheapest outputs to give, or else all.
    pub best: Option<NonZeroUsize>,
    /// Whether the word is shown after each rule of a cascade.
    pub traces: bool,
    /// Whether each line is answered at once, as it is on a terminal.
    pub is_line_buffered: bool,
    /// The file to write, or else standard output.
    pub output: Option<PathBuf>,
}

struct Applier {
    lookup: Lookup,
    tracer: Option<Tracer>,
    best: Option<usize>,
    is_weighted: bool,
}

/// Some lines of one file.
struct Batch {
    lines: String,
    first_line: usize,
    /// What their reading had to say.
    notes: Vec<Diagnostic>,
}

impl NetworkFile {
    /// Prints the outputs of each word.
    pub fn apply(
        &self,
        application: &Application,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let network = self.open(diagnostics)?;
        let input = Side::from(application.input);
        let name = self.path.display().to_string();
        let applier = Applier {
            lookup: Lookup::new(&network.relation, input),
            tracer: application
                .traces
                .then(|| Tracer::new(&network, &name, input, Limit(self.limit))),
            best: application.best.map(NonZeroUsize::get),
            is_weighted: network.relation.transducer().is_weighted(),
        };
        drop(network);
        output::write(application.output.as_deref(), diagnostics, |out, diagnostics| {
            let mut completion = Completion::Whole;
            for path in &application.words {
                let is_live = application.is_line_buffered
                    || path == Path::new("-") && io::stdin().is_terminal();
                let reader = LineReader::open(path, application.encoding, is_live);
                if applier.answer_file(reader, path, is_live, out, diagnostics)?
                    == Completion::Partial
                {
                    completion = Completion::Partial;
                }
            }
            Ok(completion)
        })
    }
}

/// The lines of `reader` in batches. An error ends them.
fn batches(mut reader: LineReader) -> impl Iterator<Item = Result<Batch, Diagnostic>> + Send {
    let mut block = String::new();
    let mut used = 0;
    let mut lines_read = 0;
    std::iter::from_fn(move || {
        let mut notes = Diagnostics::default();
        if used == block.len() {
            block = match reader.next_lines(&mut notes).transpose()? {
                Ok(block) => block,
                Err(error) => return Some(Err(error)),
            };
            used = 0;
        }
        let length: usize =
            block[used..].split_inclusive('\n').take(BATCH_WORDS).map(str::len).sum();
        let lines = block[used..used + length].to_owned();
        let first_line = lines_read + 1;
        used += length;
        lines_read += lines.bytes().filter(|&byte| byte == b'\n').count();
        Some(Ok(Batch { lines, first_line, notes: notes.take() }))
    })
}

impl Applier {
    fn answer_file(
        &self,
        reader: LineReader,
        path: &Path,
        is_live: bool,
        out: output::Writer<'_>,
        diagnostics: &mut Diagnostics,
    ) -> io::Result<Completion> {
        let threads = if is_live { 1 } else { rayon::current_num_threads() };
        let flow = InOrder { threads, ahead: 16 * threads }.map(
            batches(reader),
            |batch| batch.map(|batch| self.answer(batch, path)),
            |answered| {
                let Some((text, messages)) = diagnostics.ok(answered) else {
                    return ControlFlow::Break(Ok(Completion::Partial));
                };
                let written = out
                    .write_all(text.as_bytes())
                    .and_then(|()| if is_live { out.flush() } else { Ok(()) });
                diagnostics.extend(messages);
                written.map_or_else(|error| ControlFlow::Break(Err(error)), ControlFlow::Continue)
            },
        )?;
        flow.break_value().unwrap_or(Ok(Completion::Whole))
    }

    fn answer(&self, batch: Batch, path: &Path) -> (String, Vec<Diagnostic>) {
        let Batch { lines, first_line, notes: mut faults } = batch;
        let mut text = String::new();
        let mut outputs = Outputs::default();
        for (line, word) in (first_line..).zip(lines.lines()) {
            let mut complain = |severity, cause: String, hint: &str| {
                let message = format!("`{}`: {cause}", &word[..word.floor_char_boundary(80)]);
                faults.push(
                    Diagnostic::new(severity, message)
                        .with_hint(hint)
                        .in_file(path.display(), Some(line)),
                );
            };
            match self.tracer.as_ref().map(|tracer| tracer.trace(word)) {
                Some(Ok(traces)) => traces.iter().for_each(|trace| _ = writeln!(text, "  {trace}")),
                Some(Err(cause)) => complain(
                    Severity::Error,
                    format!("no trace can be given: {cause}"),
                    "raise --limit",
                ),
                None => {}
            }
            if let Err(shortfall) = self.lookup.apply(word, self.best, &mut outputs) {
                let severity = if shortfall == Shortfall::Endless {
                    Severity::Warning
                } else {
                    Severity::Error
                };
                complain(
                    severity,
                    shortfall.to_string(),
                    "ask for the cheapest with --best, or constrain the grammar",
                );
            }
            for (output, weight) in outputs.iter() {
                text.extend([word, "\t", output]);
                if self.is_weighted {
                    _ = write!(text, "\t{weight}");
                }
                text.push('\n');
            }
            if outputs.iter().len() == 0 {
                text.extend([word, "\t+?\n"]);
            }
            text.push('\n');
        }
        (text, faults)
    }
}
