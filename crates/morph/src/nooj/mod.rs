//! A NooJ dictionary with the rule files that it uses.

mod agreement;
mod entries;
mod family;
mod features;
pub(crate) mod rules;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;
use osnova_grammar::Definitions;
use osnova_lexicon::nooj::{self, Lexeme, Line};
use osnova_lexicon::{Listed, TagScheme, TagSet};
use osnova_text::{Diagnostics, Fault, Files, Source, beside};

use crate::edit::Editor;
use crate::{Classified, Settings, SoundChanges};
use family::{Expander, Member};
use rules::{Path, Rules};

/// Where NooJ declares properties, beside the dictionaries.
const PROPERTY_FILES: [&str; 2] = ["_properties.def", "properties.def"];

/// Lemmas and their rules.
#[derive(Debug)]
pub struct NoojDictionary {
    source: Source,
    rule_files: Vec<Arc<Source>>,
    /// The scripts that define sound changes.
    scripts: Vec<Source>,
    /// The tree in which a script finds other files.
    files: Files,
    properties: Option<Source>,
    has_agreement: bool,
    tags: Option<TagScheme>,
    /// Whether it is NooJ's output, whose `+FLX` only tells how a form was made.
    is_inflected: bool,
    rules: OnceLock<Rules>,
}

impl NoojDictionary {
    /// Reads the files that `source` names in its `#use` lines, and those of `settings`.
    pub fn load(source: Source, settings: Settings<'_>, diagnostics: &mut Diagnostics) -> Self {
        let files = settings.files;
        let directives = || source.text().lines().filter(|line| line.trim_start().starts_with('#'));
        let mut paths: IndexSet<PathBuf> =
            settings.paradigms.iter().filter(|path| !path.is_dir()).cloned().collect();
        for name in directives().filter_map(nooj::used_file) {
            let near = beside(source.path(), name);
            let places = [near.clone()]
                .into_iter()
                .chain(settings.paradigms.iter().map(|folder| folder.join(name)));
            let is_given = paths.iter().any(|path| path.file_name() == near.file_name());
            match places.filter_map(|path| files.find(&path)).next() {
                _ if is_given && !settings.paradigms.is_empty() => {}
                Some(path) => _ = paths.insert(path),
                None => diagnostics.push(source.error(Fault::new(
                    name,
                    "the rule file is missing",
                    format!("there is no file {}", near.display()),
                ))),
            }
        }
        let scheme = directives().find_map(|line| nooj::directive(line, "#tags"));
        let tags = scheme.and_then(|name| {
            diagnostics.ok(name.parse().map_err(|hint: String| {
                source.error(Fault::new(name, "this notation is unknown", hint))
            }))
        });
        let mut read = |path: &PathBuf| {
            files.source(path, diagnostics).map_err(|fault| diagnostics.push(fault)).ok()
        };
        let (scripts, rule_files): (Vec<_>, _) = paths
            .iter()
            .filter_map(&mut read)
            .partition(|source| SoundChanges::is_script(source.path()));
        let properties = PROPERTY_FILES
            .iter()
            .filter(|_| settings.has_agreement)
            .find_map(|name| files.find(&beside(source.path(), name)));
        let is_inflected =
            source.path().file_stem().is_some_and(|stem| stem.to_string_lossy().ends_with("-flx"));
        Self {
            properties: properties.as_ref().and_then(read),
            source,
            rule_files: rule_files.into_iter().map(Arc::new).collect(),
            scripts,
            files: files.clone(),
            has_agreement: settings.has_agreement,
            tags,
            is_inflected,
            rules: OnceLock::new(),
        }
    }

    /// A dictionary whose lines are forms already.
    pub fn inflected(source: Source) -> Self {
        Self {
            source,
            rule_files: Vec::new(),
            scripts: Vec::new(),
            files: Files::Disk,
            properties: None,
            has_agreement: false,
            tags: None,
            is_inflected: true,
            rules: OnceLock::new(),
        }
    }

    /// The text of the dictionary.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// All that the entries depend on.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let switches =
            [self.has_agreement, self.is_inflected].map(|is_on| if is_on { "on" } else { "off" });
        let files = self
            .rule_files
            .iter()
            .map(|rules| &**rules)
            .chain(&self.scripts)
            .chain(&self.properties)
            .chain([&self.source]);
        files.map(Source::text).chain(switches)
    }

    /// Whether [`Self::texts`] is all that the entries depend on. A script may read other files.
    pub fn is_self_contained(&self) -> bool {
        self.scripts.iter().all(|script| osnova_calculus::is_self_contained(script.text()))
    }

    /// Compiles the rules and reports their faults, unless that has been done.
    pub fn prepare(&self, diagnostics: &mut Diagnostics) {
        self.rules(diagnostics);
    }

    fn rules(&self, diagnostics: &mut Diagnostics) -> &Rules {
        self.rules.get_or_init(|| {
            let properties =
                self.properties.as_ref().map(|source| TagSet::parse(source, diagnostics));
            let agreement = self.has_agreement.then(|| properties.unwrap_or_default());
            Rules::compile(
                &Definitions::from_rules(&self.rule_files, diagnostics),
                &SoundChanges::compile(
                    &self.files,
                    self.scripts.iter().map(Source::path),
                    diagnostics,
                ),
                agreement,
                diagnostics,
            )
        })
    }

    /// Visits every form of the lemmas in `part`, some whole lines of the source. A faulty line costs only its own forms.
    pub fn read(
        &self,
        part: &str,
        diagnostics: &mut Diagnostics,
        visit: &mut dyn FnMut(&Listed<'_>),
    ) {
        self.expand(part, diagnostics, |_, line, family| match (line, self.tags) {
            (Line::Contraction(text, words, shared), _) => {
                entries::of_contraction(text, words, shared, visit)
            }
            (Line::Lexeme(lexeme), _) if self.is_inflected => {
                visit(&entries::of_inflected(lexeme.stem, lexeme, &[]).into())
            }
            (_, Some(scheme)) => {
                family.iter().for_each(|member| entries::with_tags(member, scheme, visit))
            }
            _ => family.iter().for_each(|member| entries::of_member(member, visit)),
        });
    }

    /// Appends the forms of the lemmas in `part` as NooJ prints them.
    pub fn write_as_nooj(&self, part: &str, diagnostics: &mut Diagnostics, out: &mut String) {
        self.expand(part, diagnostics, |text, line, family| match line {
            Line::Lexeme(lexeme) if !self.is_inflected => {
                entries::write_as_nooj(lexeme, family, out)
            }
            Line::Contraction(form, ..) if !self.is_inflected => {
                out.extend([form, ",", text.split('#').next().unwrap_or(text).trim(), "\n"])
            }
            Line::Blank | Line::Use(_) => {}
            _ => out.extend([text, "\n"]),
        });
    }

    /// The lemmas that name an inflection rule.
    pub fn classified(&self) -> Vec<Classified> {
        let classify = |lexeme: Lexeme<'_>| {
            let rules = lexeme.features.iter().filter(|feature| {
                matches!(features::key(feature), Some(features::INFLECTION | features::DERIVATION))
            });
            let markers = lexeme.features.iter().skip(1).filter(|feature| !feature.contains('='));
            let class: Vec<_> = lexeme.features.iter().take(1).chain(rules).copied().collect();
            let category = features::plain(class[0]);
            let pos = self
                .tags
                .and_then(|scheme| scheme.pieces(&category).next())
                .unwrap_or(&category)
                .to_owned();
            (class.len() > 1).then(|| Classified {
                lemma: features::plain(lexeme.stem),
                pos,
                class: class.join("+"),
                markers: markers.map(|&marker| marker.to_owned()).collect(),
            })
        };
        self.source
            .text()
            .lines()
            .filter_map(|line| {
                if let Ok(Line::Lexeme(lexeme)) = nooj::parse_line(line) {
                    classify(lexeme)
                } else {
                    None
                }
            })
            .collect()
    }

    fn expand(
        &self,
        part: &str,
        diagnostics: &mut Diagnostics,
        mut visit: impl FnMut(&str, &Line<'_>, &[Member<'_>]),
    ) {
        let mut expander = Expander {
            source: &self.source,
            rules: self.rules(diagnostics),
            unchanged: &Path::default(),
            editor: Editor::default(),
        };
        for text in part.lines() {
            let outcome =
                nooj::parse_line(text).map_err(|fault| self.source.error(fault)).and_then(|line| {
                    let family = match &line {
                        Line::Lexeme(lexeme) if !self.is_inflected => expander.family(lexeme)?,
                        _ => Vec::new(),
                    };
                    visit(text, &line, &family);
                    Ok(())
                });
            diagnostics.ok(outcome);
        }
    }
}
