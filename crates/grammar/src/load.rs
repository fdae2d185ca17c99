//! Name resolution: reading a grammar's files, and binding each call to a graph or rule.
//!
//! Rules call one another by name. Graphs call files, which are loaded breadth first and known by
//! their canonical paths, so each is read once even if the calls form a cycle.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use osnova_text::{Diagnostic, Diagnostics, Files, Site, Source, beside};
use rustc_hash::FxHashMap;

use crate::Atom;
use crate::syntax::{Definition, Expression, fst2, graph, nooj, regexp, rules};

/// Where a grammar's files are.
#[derive(Clone, Copy, Debug)]
pub struct Origin<'a> {
    /// The tree that holds them.
    pub files: &'a Files,
    /// The folder for calls that begin with `::`.
    pub repository: Option<&'a Path>,
    /// Where a subgraph is sought if it is not beside its caller.
    pub folders: &'a [PathBuf],
}

/// Graphs or rules, with their calls resolved.
#[derive(Debug, Default)]
pub struct Definitions {
    /// Every graph or rule. Its index here is also its index in a compiled network.
    pub(crate) all: Vec<Definition>,
    /// For each definition, what the names that it calls stand for. A missing one has been
    /// reported.
    pub(crate) callees: Vec<FxHashMap<String, usize>>,
    /// The index of the definition where matching begins.
    pub(crate) main: usize,
    /// Whether this is one of NooJ's morphological grammars.
    pub(crate) is_word_grammar: bool,
    /// Whether its tests come from NooJ's constraints, which hold even when outputs are ignored.
    pub(crate) has_constraints: bool,
}

impl Definitions {
    /// Reads the grammar at `path` and the graphs that it calls.
    pub fn load(
        origin: Origin<'_>,
        path: &Path,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let source = Arc::new(origin.files.source(path, diagnostics)?);
        let main = match (extension.as_str(), source.text()) {
            (extension, text) if nooj::is_nooj(extension, text) => {
                return nooj::load(origin.files, &source, extension, diagnostics);
            }
            ("xfst" | "foma" | "lexc" | "twolc", _) => {
                let hint = "apply it to words with `osnova fst apply`";
                return Err(Site { source, span: 0..0 }.error("this is no local grammar", hint));
            }
            ("fst2", _) => return fst2::parse(&source),
            (extension, text) if extension == "grf" || graph::is_graph(text) => {
                graph::parse(&source, diagnostics)
            }
            (extension, text)
                if extension == "rules" || extension != "regexp" && rules::is_rule_text(text) =>
            {
                return Self::with_main_rule(source, diagnostics);
            }
            _ => regexp::parse(&source, false, diagnostics),
        };
        Ok(Self::with_subgraphs(origin, main, diagnostics))
    }

    /// Reads a regular expression from the command line, and the graphs that it calls.
    pub fn from_pattern(origin: Origin<'_>, pattern: &str, diagnostics: &mut Diagnostics) -> Self {
        let main = regexp::parse(&Arc::new(Source::new("<pattern>", pattern)), true, diagnostics);
        if [".grf", ".fst2", ".rules", ".regexp", ".nog"].iter().any(|end| pattern.ends_with(end))
            && !pattern.contains(':')
        {
            diagnostics.push(
                main.site
                    .warning("this name of a file is read as a pattern", "name a grammar with -g"),
            );
        }
        Self::with_subgraphs(origin, main, diagnostics)
    }

    /// Reads rule files, whose rules may call one another.
    pub fn from_rules(sources: &[Arc<Source>], diagnostics: &mut Diagnostics) -> Self {
        let all = sources.iter().flat_map(|source| rules::parse(source, diagnostics)).collect();
        Self::linked(all, diagnostics)
    }

    /// Binds each call in `all` to the definition of that name, and reports unknown and repeated
    /// names.
    pub(crate) fn linked(all: Vec<Definition>, diagnostics: &mut Diagnostics) -> Self {
        let mut by_name = FxHashMap::default();
        for (index, definition) in all.iter().enumerate() {
            let first = *by_name.entry(definition.name.as_str()).or_insert(index);
            if first != index {
                let hint = "rename one of the two, or join them with `|`";
                diagnostics
                    .push(definition.site.error("a rule of this name is defined already", hint));
            }
        }
        let mut callees = vec![FxHashMap::default(); all.len()];
        for (definition, callees) in all.iter().zip(&mut callees) {
            for (name, span) in definition.calls() {
                match by_name.get(name) {
                    Some(&index) => _ = callees.insert(name.to_owned(), index),
                    None => diagnostics.push(definition.site_at(&span).error(
                        format!("no rule is named `{name}`"),
                        format!(
                            "define it as `{name} = ... ;`, or check the spelling and its case"
                        ),
                    )),
                }
            }
        }
        let main = by_name.get("Main").copied().unwrap_or(0);
        Self { all, callees, main, ..Self::default() }
    }

    /// Whether it is one of NooJ's morphological grammars, which reads one word and writes its
    /// analysis.
    pub fn is_word_grammar(&self) -> bool {
        self.is_word_grammar
    }

    /// The texts of the grammar's files. One may come several times.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let distinct = self.all.chunk_by(|a, b| Arc::ptr_eq(&a.site.source, &b.site.source));
        distinct.map(|definitions| definitions[0].site.source.text())
    }

    /// Replaces the text of each word, mask and filter for which `change` gives a new one.
    pub fn respell(&mut self, change: impl Fn(&str) -> Option<String>) {
        let boxes = self.all.iter_mut().flat_map(|definition| &mut definition.boxes);
        for graph_box in boxes {
            graph_box.content.respell(&change);
        }
    }

    /// Whether some item is ELAG's `<!>`.
    pub fn is_elag(&self) -> bool {
        let mut is_elag = false;
        for definition in &self.all {
            definition.walk(|expression| {
                is_elag |= matches!(expression, Expression::Atom(Atom::Angle(name, _), _) if name == "!");
            });
        }
        is_elag
    }

    /// Every output, with its escapes.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = &str> {
        let mut outputs = Vec::new();
        for definition in &self.all {
            definition.walk(|expression| {
                if let Expression::Output(_, text, _) = expression {
                    outputs.push(text.as_str());
                }
            });
        }
        outputs.into_iter()
    }

    /// Reads one rule file, which must have a rule. The main one is `Main`, or else the first.
    pub(crate) fn with_main_rule(
        source: Arc<Source>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let definitions = Self::from_rules(std::slice::from_ref(&source), diagnostics);
        if definitions.all.is_empty() {
            return Err(
                Site { source, span: 0..0 }.error("the file has no rule", "write `Main = items ;`")
            );
        }
        Ok(definitions)
    }

    /// Loads every graph that `main` reaches.
    fn with_subgraphs(origin: Origin<'_>, main: Definition, diagnostics: &mut Diagnostics) -> Self {
        let mut by_path = FxHashMap::from_iter([(canonical_path(main.site.source.path()), 0)]);
        let mut loaded = Self { all: vec![main], ..Self::default() };
        // `all` is its own queue: the definitions with no entry in `callees` yet are still waiting.
        while let Some(caller) = loaded.all.get(loaded.callees.len()) {
            let calls: Vec<_> = caller
                .calls()
                .iter()
                .map(|(name, span)| (name.to_string(), caller.site_at(span)))
                .collect();
            let mut callees = FxHashMap::default();
            for (name, site) in calls {
                let Some(path) = diagnostics.ok(origin.find_subgraph(&name, &site)) else {
                    continue;
                };
                let index = *by_path.entry(canonical_path(&path)).or_insert_with(|| {
                    loaded.all.push(origin.read_subgraph(&path, site, diagnostics));
                    loaded.all.len() - 1
                });
                callees.insert(name, index);
            }
            loaded.callees.push(callees);
        }
        loaded
    }
}

impl Origin<'_> {
    fn find_subgraph(&self, name: &str, site: &Site) -> Result<PathBuf, Diagnostic> {
        let file = name.trim_start_matches(':').replace(':', "/");
        let file = if file.to_lowercase().ends_with(".grf") { file } else { file + ".grf" };
        let path = match (name.starts_with(':'), self.repository) {
            (false, _) => beside(site.source.path(), &file),
            (true, Some(repository)) => repository.join(&file),
            (true, None) => {
                return Err(site.error(
                    "this graph lies in a repository",
                    "name its folder with --repository",
                ));
            }
        };
        let elsewhere =
            || self.folders.iter().find_map(|folder| self.files.find(&folder.join(&file)));
        self.files.find(&path).or_else(elsewhere).ok_or_else(|| {
            let hint =
                format!("there is no file {}; folders are written `:folder:name`", path.display());
            site.error(format!("the subgraph `{name}` is missing"), hint)
        })
    }

    /// Reads the graph at `path`. An unreadable file is reported, and gives a graph with no name or
    /// path.
    fn read_subgraph(&self, path: &Path, call: Site, diagnostics: &mut Diagnostics) -> Definition {
        let source = self.files.source(path, diagnostics);
        match diagnostics.ok(source) {
            Some(source) => graph::parse(&Arc::new(source), diagnostics),
            None => Definition::from_expression("", call, Expression::Union(Vec::new())),
        }
    }
}

/// One name for a file, however it was reached.
fn canonical_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
