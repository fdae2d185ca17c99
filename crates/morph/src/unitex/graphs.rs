//! Finding and compiling the graphs that a dictionary names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use osnova_grammar::{Definitions, Origin};
use osnova_text::{Diagnostic, Diagnostics, Files, Source, beside, escape};
use rayon::prelude::*;

use super::morphology::Morphology;
use super::{compound, simple};
use crate::Settings;
use crate::SoundChanges;
use crate::nooj::rules::Rules;

/// Where the graphs are unless that is said, from the dictionary's folder.
const USUAL_FOLDERS: [&str; 3] = ["", "Inflection", "../Inflection"];

/// The kind of lemma that a graph inflects. One file is read differently for each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mode {
    Simple,
    Semitic,
    Compound,
}

#[derive(Debug)]
pub(super) enum Graph {
    Simple(Vec<simple::Path>),
    Compound(Vec<Vec<compound::Item>>),
    /// The graph has faults, which have been reported.
    Faulty,
    Missing,
}

#[derive(Debug, Default)]
pub(super) struct Graphs {
    all: BTreeMap<Mode, BTreeMap<String, Graph>>,
    pub(super) morphology: Morphology,
    pub(super) folders: Vec<PathBuf>,
    /// The text of every file that the graphs were read from.
    pub(super) texts: Vec<String>,
    /// Whether a script among `texts` may read other files.
    pub(super) reads_more: bool,
}

impl Graphs {
    /// Compiles the `wanted` graphs for `dictionary`, on all threads.
    pub(super) fn load(
        dictionary: &Source,
        wanted: BTreeSet<(Mode, &str)>,
        settings: Settings<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let files = settings.files;
        let (rule_files, mut folders): (Vec<_>, Vec<_>) =
            settings.paradigms.iter().cloned().partition(|path| files.exists(path));
        folders.extend(rule_files.iter().map(|file| beside(file, "")));
        if settings.paradigms.is_empty() {
            folders.extend(USUAL_FOLDERS.map(|folder| beside(dictionary.path(), folder)));
        }
        let mut graphs = Self { folders, ..Self::default() };
        let rules = graphs.rules(&rule_files, files, diagnostics);
        let mut morphology_faults = Diagnostics::default();
        if wanted.iter().any(|(mode, _)| *mode == Mode::Compound) {
            graphs.read_morphology(dictionary, files, &mut morphology_faults);
        }

        let compile = |(mode, name): (Mode, &str)| {
            let mut faults = Diagnostics::default();
            let mut texts = Vec::new();
            let graph = match rules.paths(name).filter(|_| mode == Mode::Simple) {
                Some(paths) => paths
                    .as_ref()
                    .map(|paths| Graph::Simple(paths.iter().map(Into::into).collect()))
                    .map_err(Diagnostic::clone),
                None => {
                    graphs.compile((mode, name), files, &morphology_faults, &mut texts, &mut faults)
                }
            };
            let graph =
                faults.ok(graph).filter(|_| faults.verdict().is_ok()).unwrap_or(Graph::Faulty);
            (mode, name.to_owned(), graph, texts, faults)
        };
        for (mode, name, graph, texts, mut faults) in
            wanted.into_par_iter().map(compile).collect::<Vec<_>>()
        {
            graphs.all.entry(mode).or_default().insert(name, graph);
            graphs.texts.extend(texts);
            faults.take().into_iter().for_each(|fault| diagnostics.push_once(fault));
        }
        graphs
    }

    pub(super) fn get(&self, mode: Mode, name: &str) -> &Graph {
        self.all.get(&mode).and_then(|graphs| graphs.get(name)).unwrap_or(&Graph::Missing)
    }

    /// Rule text may stand in for the graphs of simple words.
    fn rules(&mut self, paths: &[PathBuf], files: &Files, diagnostics: &mut Diagnostics) -> Rules {
        let is_graph = |path: &&PathBuf| {
            path.extension().is_some_and(|extension| extension == "grf" || extension == "fst2")
        };
        let mut read = |path: &PathBuf| {
            files.source(path, diagnostics).map_err(|fault| diagnostics.push(fault)).ok()
        };
        let all = paths.iter().filter(|path| !is_graph(path)).filter_map(&mut read).map(Arc::new);
        let (scripts, sources): (Vec<_>, Vec<_>) =
            all.partition(|source| SoundChanges::is_script(source.path()));
        self.texts.extend(sources.iter().chain(&scripts).map(|source| source.text().to_owned()));
        self.reads_more =
            !scripts.iter().all(|script| osnova_calculus::is_self_contained(script.text()));
        let changes =
            SoundChanges::compile(files, scripts.iter().map(|script| script.path()), diagnostics);
        Rules::compile(&Definitions::from_rules(&sources, diagnostics), &changes, None, diagnostics)
    }

    fn find(&self, files: &Files, name: &str) -> Option<PathBuf> {
        self.folders.iter().find_map(|folder| files.find(&folder.join(name)))
    }

    fn read_morphology(
        &mut self,
        dictionary: &Source,
        files: &Files,
        diagnostics: &mut Diagnostics,
    ) {
        let sources = ["Morphology.txt", "Equivalences.txt"].map(|name| {
            let missing = || {
                Diagnostic::error(format!("compounds need {name}, and it is missing"))
                    .in_file(dictionary.path().display(), None)
                    .with_hint("put it in the folder of the graphs, and name that with --paradigms")
            };
            self.find(files, name)
                .ok_or_else(missing)
                .and_then(|path| files.source(&path, diagnostics))
                .map_err(|fault| diagnostics.push(fault))
        });
        if let [Ok(categories), Ok(equivalences)] = sources {
            self.morphology = Morphology::parse(&categories, &equivalences, diagnostics);
            self.texts.extend([categories, equivalences].map(|source| source.text().to_owned()));
        }
    }

    /// A compiled graph may be older than its source, so the source comes first.
    fn compile(
        &self,
        (mode, name): (Mode, &str),
        files: &Files,
        morphology_faults: &Diagnostics,
        texts: &mut Vec<String>,
        faults: &mut Diagnostics,
    ) -> Result<Graph, Diagnostic> {
        let Some(path) = ["grf", "fst2"].iter().find_map(|extension| {
            self.find(files, &format!("{}.{extension}", escape::remove(name)))
        }) else {
            return Ok(Graph::Missing);
        };
        let definitions = Definitions::load(
            Origin { files, repository: None, folders: &self.folders },
            &path,
            faults,
        )?;
        texts.extend(definitions.texts().map(str::to_owned));
        if mode == Mode::Compound && names_units(texts) {
            faults.extend(morphology_faults.messages().iter().cloned());
        }
        match mode {
            Mode::Compound if !names_units(texts) => Ok(Graph::Compound(Vec::new())),
            Mode::Compound if faults.verdict().is_err() => Ok(Graph::Faulty),
            Mode::Compound => {
                compound::paths(&definitions, &self.morphology, faults).map(Graph::Compound)
            }
            _ => simple::paths(&definitions, mode == Mode::Semitic, faults).map(Graph::Simple),
        }
    }
}

/// A graph for simple words has no `<$1>`, and should not be blamed for a lemma with a hyphen in it.
fn names_units(texts: &[String]) -> bool {
    texts.iter().any(|text| {
        text.split("<$").skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    })
}
