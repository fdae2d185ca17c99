//! Reading the entries of one file in parts, on all threads.

use std::ops::ControlFlow;

use osnova_lexicon::{Dictionary, Entry, Listed, Node, delaf};
use osnova_morph::{Delas, NoojDictionary};
use osnova_text::ordered::InOrder;
use osnova_text::{Diagnostic, Diagnostics, LineReader, Source};

use super::source::{Content, Entries};

/// How much of a list of forms one thread takes at a time.
const FORM_PART_BYTES: usize = 128 * 1024;
/// How much of a list of lemmas one thread takes at a time. Each lemma may give hundreds of forms.
const LEMMA_PART_BYTES: usize = 1024;
const COMPILED_PART_FORMS: usize = 4096;

/// Parts differ in cost, so each thread may be this many ahead of the slowest.
const PARTS_AHEAD: usize = 16;

/// Some of the entries.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    /// Lines of a DELAF.
    Delaf(&'a Source, &'a str),
    /// Lines of a DELAS.
    Delas(&'a Delas, &'a str),
    /// Lines of a NooJ dictionary.
    Nooj(&'a NoojDictionary, &'a str),
    /// Entries that have been read already.
    Entries(&'a [Entry<'a>]),
}

impl Part<'_> {
    /// Visits each entry. A faulty line is reported, and costs only its own.
    pub fn read(self, diagnostics: &mut Diagnostics, visit: &mut dyn FnMut(&Listed<'_>)) {
        match self {
            Self::Delaf(source, lines) => delaf::read(source, lines, diagnostics, visit),
            Self::Delas(dictionary, lines) => dictionary.read(lines, diagnostics, visit),
            Self::Nooj(dictionary, lines) => dictionary.read(lines, diagnostics, visit),
            Self::Entries(entries) => entries.iter().for_each(|entry| visit(&entry.clone().into())),
        }
    }
}

/// A part as a thread is handed it.
struct Task<'a> {
    content: TaskContent<'a>,
    /// Which share of the file comes before it.
    share: f64,
    /// What its reading had to say.
    messages: Diagnostics,
}

enum TaskContent<'a> {
    Part(Part<'a>),
    /// Lines of a DELAF that is not held in memory.
    Block(Source),
    Forms(&'a Dictionary, Vec<(String, Node)>),
}

type Tasks<'a> = Box<dyn Iterator<Item = Result<Task<'a>, Diagnostic>> + Send + 'a>;

impl Entries {
    /// Runs `work` on each part, on any thread. `consume` gets the results in order, and tells whether to go on.
    pub fn for_each_part<T: Send>(
        &self,
        diagnostics: &mut Diagnostics,
        work: impl Fn(Part<'_>, &mut Diagnostics) -> T + Sync,
        mut consume: impl FnMut(T) -> bool + Send,
    ) -> Result<(), Diagnostic> {
        if let Content::Nooj(dictionary) = &self.content {
            dictionary.prepare(diagnostics);
        }
        let tasks = self.tasks();
        let most_tasks = tasks.size_hint().1.unwrap_or(usize::MAX);
        let threads = rayon::current_num_threads().min(most_tasks);
        let progress = self.progress.unwrap_or(drop);
        let flow = InOrder { threads, ahead: PARTS_AHEAD * threads }.map(
            tasks,
            |task| {
                let Task { content, share, mut messages } = task?;
                let result = match content {
                    TaskContent::Part(part) => work(part, &mut messages),
                    TaskContent::Block(block) => {
                        work(Part::Delaf(&block, block.text()), &mut messages)
                    }
                    TaskContent::Forms(dictionary, forms) => {
                        let entries =
                            forms.iter().flat_map(|(form, node)| dictionary.entries(*node, form));
                        work(Part::Entries(&Vec::from_iter(entries)), &mut messages)
                    }
                };
                Ok((result, share, messages))
            },
            |done| {
                let (result, share, mut messages) = match done {
                    Ok(done) => done,
                    Err(error) => return ControlFlow::Break(Err(error)),
                };
                messages.take().into_iter().for_each(|message| diagnostics.push_once(message));
                progress(share);
                if consume(result) { ControlFlow::Continue(()) } else { ControlFlow::Break(Ok(())) }
            },
        );
        progress(1.0);
        let flow = flow.map_err(|error| Diagnostic::io("read", &self.path, &error))?;
        flow.break_value().unwrap_or(Ok(()))
    }

    fn tasks(&self) -> Tasks<'_> {
        match &self.content {
            Content::Delaf(source) => {
                listed(source.parts(FORM_PART_BYTES), |lines| Part::Delaf(source, lines))
            }
            Content::Delas(dictionary) => {
                listed(dictionary.source().parts(LEMMA_PART_BYTES), |lines| {
                    Part::Delas(dictionary, lines)
                })
            }
            Content::Nooj(dictionary) => {
                listed(dictionary.source().parts(LEMMA_PART_BYTES), |lines| {
                    Part::Nooj(dictionary, lines)
                })
            }
            Content::Imported(entries) => {
                listed(entries.chunks(COMPILED_PART_FORMS).collect(), Part::Entries)
            }
            Content::LargeDelaf { encoding, bytes } => {
                self.blocks(LineReader::open(&self.path, *encoding, false), *bytes)
            }
            Content::Compiled(dictionary) => self.forms(dictionary),
        }
    }

    fn blocks(&self, mut reader: LineReader, total_bytes: usize) -> Tasks<'_> {
        let mut lines_read = 0;
        let mut bytes_read = 0;
        Box::new(std::iter::from_fn(move || {
            let mut messages = Diagnostics::default();
            let block = reader.next_lines(&mut messages).transpose()?;
            Some(block.map(|block| {
                let share = (bytes_read as f64 / total_bytes as f64).min(0.99);
                let block = Source::new(&self.path, block).after_lines(lines_read);
                lines_read += memchr::memchr_iter(b'\n', block.text().as_bytes()).count();
                bytes_read += block.text().len();
                Task { content: TaskContent::Block(block), share, messages }
            }))
        }))
    }

    fn forms<'a>(&'a self, dictionary: &'a Dictionary) -> Tasks<'a> {
        let mut forms = dictionary.forms();
        Box::new(std::iter::from_fn(move || {
            match forms.by_ref().take(COMPILED_PART_FORMS).collect::<Result<Vec<_>, _>>() {
                Err(error) => Some(Err(Diagnostic::io("read", &self.path, &error))),
                Ok(some) if some.is_empty() => None,
                Ok(some) => {
                    let content = TaskContent::Forms(dictionary, some);
                    Some(Ok(Task { content, share: 0.0, messages: Diagnostics::default() }))
                }
            }
        }))
    }
}

fn listed<'a, T: Send + 'a>(items: Vec<T>, part: impl Fn(T) -> Part<'a> + Send + 'a) -> Tasks<'a> {
    let count = items.len() as f64;
    Box::new(items.into_iter().enumerate().map(move |(index, item)| {
        let content = TaskContent::Part(part(item));
        Ok(Task { content, share: index as f64 / count, messages: Diagnostics::default() })
    }))
}
