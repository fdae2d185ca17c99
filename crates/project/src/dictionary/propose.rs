//! Classes for a new lemma, from those of the lemmas that end as it does.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use osnova_lexicon::{Entry, Listed, nooj};
use osnova_morph::Classified;
use osnova_morph::learn::Analogy;
use osnova_text::{Diagnostic, Diagnostics, Reporter, Source, composed};

use super::Part;
use super::source::{Content, Entries};

/// Proposes the classes of one dictionary.
pub struct Proposer<'a> {
    dictionary: &'a Entries,
    analogy: Analogy<usize>,
    /// Each as it follows the comma in a line, with one of its lemmas.
    classes: IndexMap<String, String>,
}

/// One way to enter a lemma.
#[derive(Clone, Debug)]
pub struct ClassProposal {
    /// The line for the dictionary.
    pub line: String,
    /// The estimated probability.
    pub score: f64,
    /// Known lemmas of the class that end alike.
    pub examples: Vec<String>,
    /// What the line gives.
    pub entries: Vec<Entry<'static>>,
}

impl<'a> Proposer<'a> {
    /// Learns from the lemmas of `dictionary` that have the part of speech `pos`, or from all.
    pub fn new(
        dictionary: &'a Entries,
        pos: Option<&str>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let refusal = |message: String, hint: String| {
            Err(Diagnostic::error(message).with_hint(hint).in_file(dictionary.path.display(), None))
        };
        let mut lemmas = match &dictionary.content {
            Content::Delas(dictionary) => dictionary.classified(),
            Content::Nooj(dictionary) => {
                dictionary.prepare(diagnostics);
                dictionary.classified()
            }
            _ => Vec::new(),
        };
        let known: BTreeSet<_> = lemmas.iter().map(|lemma| lemma.pos.clone()).collect();
        lemmas.retain(|lemma| pos.is_none_or(|pos| lemma.pos == pos));
        if known.is_empty() {
            return refusal("the dictionary has no lemma with a class".to_owned(), "give a DELAS or a NooJ dictionary; `learn paradigms` makes one from a list of forms".to_owned());
        } else if lemmas.is_empty() {
            return refusal(
                format!("no lemma has the part of speech `{}`", pos.unwrap_or_default()),
                format!("there are {}", Vec::from_iter(known).join(", ")),
            );
        }
        add_usual_markers(&mut lemmas);
        let mut classes = IndexMap::new();
        let numbered: Vec<_> = lemmas
            .into_iter()
            .map(|Classified { lemma, class, .. }| {
                (lemma.clone(), classes.insert_full(class, lemma).0)
            })
            .collect();
        Ok(Self { dictionary, analogy: Analogy::new(numbered), classes })
    }

    /// The `count` likeliest classes that give `lemma` itself among its forms, if they give their own lemmas so.
    pub fn propose(&self, lemma: &str, count: usize) -> Vec<ClassProposal> {
        let lemma = composed(lemma);
        let has_itself =
            |entries: &[Entry<'_>]| entries.iter().any(|entry| entry.form == entry.lemma);
        let has_as_many_words =
            |class: usize| self.classes[class].split(' ').count() == lemma.split(' ').count();
        let proposals =
            self.analogy.propose(&lemma, has_as_many_words).into_iter().filter_map(|proposal| {
                let (class, member) = self.classes.get_index(proposal.class)?;
                let (line, entries) = self.inflect(&lemma, class);
                let fits = has_itself(&entries)
                    || !entries.is_empty() && !has_itself(&self.inflect(member, class).1);
                fits.then_some(ClassProposal {
                    line,
                    score: proposal.score,
                    examples: proposal.examples,
                    entries,
                })
            });
        proposals.take(count).collect()
    }

    /// The line for `lemma` in `class`, and its entries; none if it is faulty.
    fn inflect(&self, lemma: &str, class: &str) -> (String, Vec<Entry<'static>>) {
        let mut line = String::new();
        let mut faults = Diagnostics::default();
        nooj::push_field(&mut line, lemma, false);
        line.extend([",", class]);
        let entries =
            faults.strictly(|faults| self.dictionary.of_line(&line, faults)).unwrap_or_default();
        (line, entries)
    }
}

impl Entries {
    /// What `line` would give in this dictionary, if it is a source.
    pub fn of_line(&self, line: &str, diagnostics: &mut Diagnostics) -> Vec<Entry<'static>> {
        let source = Source::new(&self.path, line);
        let mut entries = Vec::new();
        let part = match &self.content {
            Content::Delas(dictionary) => Part::Delas(dictionary, line),
            Content::Nooj(dictionary) => Part::Nooj(dictionary, line),
            Content::Delaf(_) => Part::Delaf(&source, source.text()),
            _ => Part::Entries(&[]),
        };
        part.read(diagnostics, &mut |listed: &Listed<'_>| {
            entries.push(listed.entry.clone().into_owned())
        });
        entries
    }
}

/// A marker that most lemmas of a part of speech have, as `Top` in a list of places, is part of their classes.
fn add_usual_markers(lemmas: &mut [Classified]) {
    let mut counts = IndexMap::<String, (usize, IndexMap<String, usize>)>::new();
    for Classified { pos, markers, .. } in &*lemmas {
        let (all, having) = counts.entry(pos.clone()).or_default();
        *all += 1;
        markers.iter().for_each(|marker| *having.entry(marker.clone()).or_default() += 1);
    }
    for Classified { pos, class, .. } in lemmas {
        let (all, having) = &counts[&*pos];
        let usual = having
            .iter()
            .filter(|&(_, count)| 2 * count > *all)
            .flat_map(|(marker, _)| ["+", marker]);
        class.insert_str(class.find('+').unwrap_or(class.len()), &String::from_iter(usual));
    }
}
