//! Compiling the grammars of a run, for each of their uses.

use std::path::Path;
use std::sync::Arc;

use osnova_annotate::{Constraints, DictionaryGraph, EntryNotation, Lexicon, Policy, Priority};
use osnova_fsm::Rewrite;
use osnova_grammar::local::{self, Grammar, Purpose, Settings};
use osnova_grammar::{Definitions, Origin, author};
use osnova_text::{Alphabet, Diagnostics, Fault, Files, OrReport, Reported, Reporter};

use crate::Location;
use crate::grammar_cache::{Compiled, GraphFiles};

/// Where a grammar comes from.
#[derive(Clone, Debug)]
pub enum GrammarSource {
    /// A graph, a regular expression or rule text.
    File(Location),
    /// A regular expression that is in no file, and where the graphs that it calls are.
    Pattern(String, Files),
}

/// Compiles grammars, and reports every fault in them.
#[derive(Clone, Debug)]
pub struct Grammars<'a> {
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) script: Option<&'a Rewrite>,
    pub(crate) repository: Option<&'a Path>,
    pub(crate) files: Arc<GraphFiles>,
}

impl Grammars<'_> {
    /// The grammar at `source`, and what it was read as.
    pub fn compile(
        &self,
        source: &GrammarSource,
        purpose: Purpose,
        diagnostics: &mut Diagnostics,
    ) -> Result<(Grammar, Definitions), Reported> {
        self.compile_for(source, |_| purpose, diagnostics)
    }

    /// Reports the faults of the grammar at `location`, whatever its use, and the rules that nothing calls.
    pub fn check(
        &self,
        location: &Location,
        diagnostics: &mut Diagnostics,
    ) -> Result<Arc<Grammar>, Reported> {
        let purpose = |definitions: &Definitions| {
            if definitions.is_elag() { Purpose::Disambiguation } else { Purpose::Outputs }
        };
        let source = GrammarSource::File(location.clone());
        let (grammar, definitions) = self.compile_for(&source, purpose, diagnostics)?;
        let grammar = Arc::new(grammar);
        if definitions.is_elag() {
            Constraints::default().add(grammar.clone(), diagnostics);
            return Ok(grammar);
        }
        let mut is_used = vec![false; grammar.rules.len()];
        let mut pending = vec![grammar.main];
        while let Some(rule) = pending.pop() {
            if !is_used[rule] {
                is_used[rule] = true;
                pending.extend(grammar.callees(rule));
            }
        }
        let main = &grammar.rules[grammar.main].name;
        for (rule, is_used) in grammar.rules.iter().zip(is_used) {
            if !is_used {
                let hint = format!("call it from `{main}` or a rule below it, or remove it");
                diagnostics.push(
                    rule.site.warning(format!("the rule `{}` is never used", rule.name), hint),
                );
            } else if rule.transducer.accepts_nothing() {
                diagnostics.push(rule.site.warning(
                    format!("`{}` has no path", rule.name),
                    "connect its start to its end",
                ));
            }
        }
        Ok(grammar)
    }

    fn compile_for(
        &self,
        source: &GrammarSource,
        purpose: impl Fn(&Definitions) -> Purpose,
        diagnostics: &mut Diagnostics,
    ) -> Result<(Grammar, Definitions), Reported> {
        let origin = |files| Origin { files, repository: self.repository, folders: &[] };
        diagnostics.strictly(|diagnostics| {
            let definitions = match source {
                GrammarSource::File(Location { files, path }) => {
                    Definitions::load(origin(files), path, diagnostics).or_report(diagnostics)?
                }
                GrammarSource::Pattern(pattern, files) => {
                    Definitions::from_pattern(origin(files), pattern, diagnostics)
                }
            };
            Ok(self.lower(definitions, purpose, diagnostics))
        })?
    }

    /// A copy of a grammar that has compiled, whose outputs name its boxes. See [`author::traced`].
    pub fn traced(&self, definitions: &Definitions) -> Option<Grammar> {
        let mut faults = Diagnostics::default();
        let (grammar, _) =
            self.lower(author::traced(definitions).ok()?, |_| Purpose::Outputs, &mut faults);
        faults.verdict().ok().map(|()| grammar)
    }

    fn lower(
        &self,
        mut definitions: Definitions,
        purpose: impl Fn(&Definitions) -> Purpose,
        diagnostics: &mut Diagnostics,
    ) -> (Grammar, Definitions) {
        if let Some(script) = self.script {
            definitions.respell(|text| script.first_change(text).and_then(|_| script.apply(text)));
        }
        let grammar = local::compile(
            &definitions,
            Settings { alphabet: self.alphabet, purpose: purpose(&definitions) },
            diagnostics,
        );
        (grammar, definitions)
    }

    /// The grammar at `location`, by way of the cache.
    pub fn file(
        &self,
        location: &Location,
        purpose: Purpose,
        diagnostics: &mut Diagnostics,
    ) -> Result<Arc<Grammar>, Reported> {
        Ok(self.cached(location, purpose, diagnostics)?.grammar.into())
    }

    fn cached(
        &self,
        location: &Location,
        purpose: Purpose,
        diagnostics: &mut Diagnostics,
    ) -> Result<Compiled, Reported> {
        let script = self.script.map(Rewrite::digest);
        let settings =
            format!("{purpose:?} {script:?} {:?} {:?}", self.repository, self.alphabet.digest());
        let compile = |location, diagnostics: &mut Diagnostics| {
            let (grammar, definitions) =
                self.compile(&GrammarSource::File(location), purpose, diagnostics)?;
            Ok(Compiled { grammar, is_word_grammar: definitions.is_word_grammar() })
        };
        self.files.compile(location, &[settings.as_bytes()], compile, diagnostics)
    }

    /// As in Unitex, letters after a last `-` in the name are switches.
    pub(crate) fn dictionary(
        &self,
        location: &Location,
        earlier: Lexicon,
        diagnostics: &mut Diagnostics,
    ) -> Result<DictionaryGraph, Reported> {
        let Compiled { grammar, is_word_grammar } =
            self.cached(location, Purpose::Outputs, diagnostics)?;
        let name = location.path.file_stem().unwrap_or_default().to_string_lossy();
        let switches = name
            .strip_suffix(['-', '+'])
            .unwrap_or(&name)
            .rsplit_once('-')
            .map(|(_, letters)| letters);
        let switches = switches
            .filter(|letters| letters.chars().all(|c| "abzlrs".contains(c)))
            .unwrap_or_default();
        Ok(DictionaryGraph {
            grammar: grammar.into(),
            earlier,
            priority: Priority::of_file(&location.path),
            policy: match switches.chars().rfind(|c| "asl".contains(*c)) {
                Some('s') => Policy::Shortest,
                Some('a') => Policy::All,
                _ => Policy::Longest,
            },
            notation: match (is_word_grammar, switches.contains('r')) {
                (true, _) => EntryNotation::Nooj,
                (_, true) => EntryNotation::Replaced,
                _ => EntryNotation::Merged,
            },
            is_morphological: switches.contains(['b', 'z']),
        })
    }

    /// The rules in `locations`. A `.lst` is Unitex's list of such files.
    pub(crate) fn constraints(
        &self,
        locations: &[Location],
        diagnostics: &mut Diagnostics,
    ) -> Result<Constraints, Reported> {
        diagnostics.strictly(|diagnostics| {
            let mut constraints = Constraints::default();
            for location in locations {
                let files = if location.extension() == "lst" {
                    listed_rules(location, diagnostics)
                } else {
                    vec![location.clone()]
                };
                for file in files {
                    if let Ok(grammar) = self.file(&file, Purpose::Disambiguation, diagnostics) {
                        constraints.add(grammar, diagnostics);
                    }
                }
            }
            constraints
        })
    }
}

/// The paths are often those of another machine, so the longest end of each that exists beside the list counts.
fn listed_rules(list: &Location, diagnostics: &mut Diagnostics) -> Vec<Location> {
    let source = list.files.source(&list.path, diagnostics);
    let Some(source) = diagnostics.ok(source) else { return Vec::new() };
    let find = |line: &str| {
        let parts: Vec<_> = line.split(['/', '\\']).collect();
        let mut ends = (0..parts.len()).map(|first| list.beside(parts[first..].join("/")).path);
        let found = ends.find_map(|path| list.files.find(&path)).map(|path| list.at(path));
        diagnostics.ok(found.ok_or_else(|| {
            source.error(Fault::new(line, "this rule is missing", "put it beside the list"))
        }))
    };
    source.text().lines().map(str::trim).filter(|line| !line.is_empty()).filter_map(find).collect()
}
