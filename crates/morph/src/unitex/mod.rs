//! DELAS and DELAC, inflected by Unitex's graphs.

mod compound;
mod graphs;
mod morphology;
mod simple;
mod units;

use std::borrow::Cow;
use std::collections::BTreeSet;

use osnova_lexicon::delas::{self, Line};
use osnova_lexicon::{Entry, Listed, MAX_FORM_BYTES, delaf};
use osnova_text::{Alphabet, Diagnostics, Fault, Severity, Source, Tokenizer, composed, escape};
use rustc_hash::FxHashSet;

use crate::edit::{Command, Editor, Stack};
use crate::{Classified, Settings};
use compound::{Inflector, Item, Partial, Unit};
use graphs::{Graph, Graphs, Mode};
use units::Bracket;

const WRONG_CLASS: &str = "check that the word belongs to this class";

/// Lemmas and their graphs.
#[derive(Debug)]
pub struct Delas {
    source: Source,
    alphabet: Alphabet,
    graphs: Graphs,
}

impl Delas {
    /// Compiles the graphs that `source` names, and reports their faults.
    pub fn load(source: Source, settings: Settings<'_>, diagnostics: &mut Diagnostics) -> Self {
        let mut wanted = BTreeSet::new();
        for line in lines(source.text()).filter_map(|line| delas::parse_line(line).ok()) {
            wanted.insert((mode(&line, settings.alphabet), line.graph));
            if line.lemma.contains('(') {
                let brackets = units::cut(line.lemma, settings.alphabet)
                    .into_iter()
                    .flatten()
                    .filter_map(|(_, bracket)| bracket);
                wanted.extend(brackets.map(|bracket| class_of(bracket)));
            }
        }
        let graphs = Graphs::load(&source, wanted, settings, diagnostics);
        Self { source, alphabet: settings.alphabet.clone(), graphs }
    }

    /// The text of the dictionary.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Whether [`Self::texts`] leaves out no file that a script reads.
    pub fn is_self_contained(&self) -> bool {
        !self.graphs.reads_more
    }

    /// All that the entries depend on, the alphabet aside.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.graphs.texts.iter().map(String::as_str).chain([self.source.text()])
    }

    /// The simple words.
    pub fn classified(&self) -> Vec<Classified> {
        let simple = lines(self.source.text())
            .filter_map(|line| delas::parse_line(line).ok())
            .filter(|line| mode(line, &self.alphabet) == Mode::Simple);
        let class = |line: &Line<'_>| {
            line.pos.map_or(line.graph.to_owned(), |pos| format!("{pos}({})", line.graph))
        };
        simple
            .map(|line| Classified {
                lemma: plain(line.lemma),
                pos: line.part_of_speech(false).to_owned(),
                class: class(&line),
                markers: Vec::new(),
            })
            .collect()
    }

    /// Visits every form of the lemmas in `part`, some whole lines of the source. A faulty line costs only its own forms.
    pub fn read(
        &self,
        part: &str,
        diagnostics: &mut Diagnostics,
        visit: &mut dyn FnMut(&Listed<'_>),
    ) {
        let mut editor = Editor::default();
        for text in lines(part) {
            let outcome =
                delas::parse_line(text).and_then(|line| match mode(&line, &self.alphabet) {
                    Mode::Compound => self.compound(&line, &mut editor, diagnostics, visit),
                    mode => self.simple(&line, mode, &mut editor, visit),
                });
            diagnostics.ok(outcome.map_err(|fault| self.source.error(fault)));
        }
    }

    fn simple<'a>(
        &self,
        line: &Line<'a>,
        mode: Mode,
        editor: &mut Editor,
        visit: &mut dyn FnMut(&Listed<'_>),
    ) -> Result<(), Fault<'a>> {
        let lemma = plain(line.lemma);
        let mut codes = [line.part_of_speech(false), line.markers].concat();
        let head = codes.len();
        self.for_each_form(&lemma, (mode, line.graph), editor, |form, path| {
            for code in path.codes.iter().filter(|code| line.keeps(code)) {
                codes.truncate(head);
                codes.extend([path.markers.as_str(), if code.is_empty() { "" } else { ":" }, code]);
                visit(
                    &Entry {
                        form: form.into(),
                        lemma: Cow::Borrowed(&lemma),
                        codes: Cow::Borrowed(&codes),
                    }
                    .into(),
                );
            }
        })
    }

    /// Visits the form that each path of a graph makes of `lemma`. An error comes after the sound forms.
    fn for_each_form<'a>(
        &self,
        lemma: &str,
        (mode, name): (Mode, &'a str),
        editor: &mut Editor,
        mut visit: impl FnMut(&str, &simple::Path),
    ) -> Result<(), Fault<'a>> {
        let Graph::Simple(paths) = self.graphs.get(mode, name) else {
            return Err(self.unusable(mode, name));
        };
        let mut has_form = false;
        let mut fault = None;
        for path in paths {
            match editor.apply(&path.commands, lemma) {
                Ok(form) if (1..=MAX_FORM_BYTES).contains(&form.len()) => {
                    has_form = true;
                    visit(form, path);
                }
                Err(Command::Stack(Stack::Match(_))) => {}
                Ok(_) => {
                    fault = Some(format!(
                        "a form of `{lemma}` is empty or over {MAX_FORM_BYTES} bytes, and is left out"
                    ))
                }
                Err(_) => {
                    fault = Some(format!(
                        "`{lemma}` is too short for a path of `{name}`, which is left out"
                    ))
                }
            }
        }
        let fault =
            fault.or_else(|| (!has_form).then(|| format!("no path of `{name}` fits `{lemma}`")));
        fault.map_or(Ok(()), |message| Err(Fault::new(name, message, WRONG_CLASS)))
    }

    fn compound<'a>(
        &self,
        line: &Line<'a>,
        editor: &mut Editor,
        diagnostics: &mut Diagnostics,
        visit: &mut dyn FnMut(&Listed<'_>),
    ) -> Result<(), Fault<'a>> {
        let Graph::Compound(paths) = self.graphs.get(Mode::Compound, line.graph) else {
            return Err(self.unusable(Mode::Compound, line.graph));
        };
        let units = units::cut(line.lemma, &self.alphabet)?.into_iter().map(|(text, bracket)| {
            Ok(Unit {
                text,
                inflection: bracket.map(|bracket| self.inflection(bracket, editor)).transpose()?,
            })
        });
        let units = units.collect::<Result<Vec<_>, _>>()?;
        let mut warn = |at, message: String, hint| {
            diagnostics.push(self.source.report(Severity::Warning, Fault::new(at, message, hint)))
        };
        if let Some(count) = check_units(line, paths, &units)? {
            let message = format!(
                "the graph has {count} units and the compound {}, so the last are dropped",
                units.len()
            );
            warn(
                line.lemma,
                message,
                "spaces, signs and digits are units too; choose a graph with as many",
            );
        }
        let lemma: String = units.iter().map(|unit| unit.text.as_str()).collect();
        let pos = line.part_of_speech(true);
        if escape::split(line.markers, b'+').any(|marker| marker == pos) {
            warn(
                line.markers,
                format!("`+{pos}` repeats the part of speech, which a DELAF may not"),
                "remove it",
            );
        }
        // Unitex repeats the forms of a simple word, but not those of a compound.
        let mut given = FxHashSet::default();
        let mut give = |form: &str, code: &str| {
            if !line.keeps(code) || !(1..=MAX_FORM_BYTES).contains(&form.len()) {
                return;
            }
            let is_new = given.insert((form.to_owned(), code.to_owned()));
            if is_new {
                let codes =
                    [pos, line.markers, if code.is_empty() { "" } else { ":" }, code].concat();
                let entry =
                    Entry { form: form.into(), lemma: Cow::Borrowed(&lemma), codes: codes.into() };
                visit(&Listed {
                    comment: line.comment,
                    has_two_spellings: form.contains('=') && !lemma.contains('='),
                    ..entry.into()
                });
            }
        };
        let mut inflector =
            Inflector { morphology: &self.graphs.morphology, units: &units, visit: &mut give };
        paths.iter().for_each(|path| inflector.run(path, Partial::default()));
        let hint =
            "check that each word that inflects has a bracket, and that their features can agree";
        if !given.is_empty() {
            Ok(())
        } else {
            Err(Fault::new(
                line.graph,
                format!("no path of `{}` fits this compound", line.graph),
                hint,
            ))
        }
    }

    fn inflection<'a>(
        &self,
        bracket: Bracket<'a>,
        editor: &mut Editor,
    ) -> Result<compound::Inflection, Fault<'a>> {
        let morphology = &self.graphs.morphology;
        let own = morphology.features(bracket.code).map_err(|letter| {
            Fault::new(
                bracket.code,
                format!("the feature `{letter}` has no meaning"),
                "add it to Equivalences.txt",
            )
        })?;
        let mut forms = Vec::new();
        self.for_each_form(&plain(bracket.lemma), class_of(bracket), editor, |form, path| {
            forms.extend(
                path.codes
                    .iter()
                    .filter_map(|code| Some((form.to_owned(), morphology.features(code).ok()?))),
            );
        })?;
        Ok(compound::Inflection { own, forms })
    }

    fn unusable<'a>(&self, mode: Mode, name: &'a str) -> Fault<'a> {
        if let Graph::Faulty = self.graphs.get(mode, name) {
            return Fault::new(
                name,
                format!("the graph `{name}` is faulty, so this entry is left out"),
                "mend the fault that is reported for the graph",
            );
        }
        let folders: Vec<_> = self
            .graphs
            .folders
            .iter()
            .map(|folder| folder.join(".").display().to_string())
            .collect();
        Fault::new(
            name,
            format!("there is no graph `{name}`"),
            format!(
                "{name}.grf is sought in {}; name its folder with --paradigms",
                folders.join(", ")
            ),
        )
    }
}

/// The number of units that the graph knows, if the compound has more.
fn check_units<'a>(
    line: &Line<'a>,
    paths: &[Vec<Item>],
    units: &[Unit],
) -> Result<Option<usize>, Fault<'a>> {
    let named = paths
        .iter()
        .flatten()
        .filter_map(|item| if let Item::Unit(number, _) = item { Some(number + 1) } else { None });
    match named.max() {
        None => Err(Fault::new(
            line.lemma,
            "the lemma is not one word of the alphabet, and its graph is for simple words",
            "check the alphabet, or write it as a compound",
        )),
        Some(count) if count > units.len() => Err(Fault::new(
            line.graph,
            format!("the graph names unit {count}, and the compound has {}", units.len()),
            "choose a graph for this structure",
        )),
        count => Ok(count.filter(|&count| count < units.len())),
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !delaf::is_comment_or_blank(line))
}

fn plain(field: &str) -> String {
    composed(&escape::remove(field)).into_owned()
}

/// As in Unitex, a lemma with anything but letters in it is a compound.
fn mode(line: &Line<'_>, alphabet: &Alphabet) -> Mode {
    match line.lemma.chars().all(|c| Tokenizer { alphabet, tagged: false }.continues_word(c)) {
        true if line.is_semitic => Mode::Semitic,
        true => Mode::Simple,
        false => Mode::Compound,
    }
}

fn class_of(bracket: Bracket<'_>) -> (Mode, &str) {
    bracket
        .graph
        .strip_prefix('$')
        .map_or((Mode::Simple, bracket.graph), |name| (Mode::Semitic, name))
}
