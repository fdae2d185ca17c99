//! Rules as paradigms: each path through a rule is a list of edits and the features of its form.

use std::sync::OnceLock;

use osnova_grammar::{Atom, Definitions, Lowering, Network};
use osnova_lexicon::TagSet;
use osnova_text::{Diagnostic, Diagnostics, Site, composed};
use rustc_hash::FxHashMap;

use super::agreement;
use super::features::Features;
use crate::SoundChanges;
use crate::edit::{Command, Operator};
use crate::paradigm::{self, Step};

/// One way through a rule.
#[derive(Clone, Debug, Default)]
pub(crate) struct Path {
    pub(crate) commands: Vec<Command>,
    pub(crate) features: Features,
    /// For a path that moves between words, the features that it writes at each.
    pub(super) parts: Vec<Vec<String>>,
}

/// The rules of one dictionary. The paths of each are listed when it is first used.
#[derive(Debug)]
pub(crate) struct Rules {
    network: Network<Command, String>,
    by_name: FxHashMap<String, usize>,
    paths: Vec<OnceLock<Result<Vec<Path>, Diagnostic>>>,
    /// The declared properties, if the parts of a compound must agree.
    agreement: Option<TagSet>,
}

impl Rules {
    pub(crate) fn compile(
        definitions: &Definitions,
        changes: &SoundChanges,
        agreement: Option<TagSet>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let network = Network::compile(definitions, &Edits(changes), diagnostics);
        let names = network.rules.iter().enumerate().rev();
        let by_name =
            names.map(|(index, rule)| (composed(&rule.name).into_owned(), index)).collect();
        Self {
            paths: network.rules.iter().map(|_| OnceLock::new()).collect(),
            network,
            by_name,
            agreement,
        }
    }

    /// The paths of the rule `name`, if there is one.
    pub(crate) fn paths(&self, name: &str) -> Option<&Result<Vec<Path>, Diagnostic>> {
        let index = *self.by_name.get(name)?;
        Some(self.paths[index].get_or_init(|| {
            let mut paths = paradigm::paths(&self.network, index, path)?;
            if let Some(properties) = &self.agreement {
                agreement::keep_agreeing(&mut paths, |path| &path.parts, properties);
            }
            Ok(paths)
        }))
    }
}

fn path(steps: &[Step<'_, Command>]) -> Path {
    let features = |steps: &[Step<'_, Command>]| {
        Features::parse(&Vec::from_iter(
            steps
                .iter()
                .filter_map(|step| if let Step::Output(text) = step { Some(*text) } else { None }),
        ))
    };
    let commands = steps.iter().filter_map(|step| {
        if let Step::Leaf(command) = step { Some((*command).clone()) } else { None }
    });
    let changes_word = |step: &Step<'_, Command>| {
        matches!(step, Step::Leaf(Command::Operate(Operator::PreviousWord | Operator::NextWord, _)))
    };
    let parts = steps
        .split(changes_word)
        .filter(|part| part.len() < steps.len())
        .map(|part| features(part).labels);
    Path { commands: commands.collect(), features: features(steps), parts: parts.collect() }
}

/// Reads the items of a rule as NooJ's edit commands and the language's sound changes.
struct Edits<'a>(&'a SoundChanges);

impl Lowering for Edits<'_> {
    type Leaf = Command;
    type Output = String;

    fn leaves(&self, atom: &Atom, site: &Site, diagnostics: &mut Diagnostics) -> Vec<Command> {
        let command = match atom {
            Atom::Angle(name, None) if name == "E" => return Vec::new(),
            Atom::Angle(name, None) => {
                Command::operator(name).or_else(|| self.0.named(name).map(Command::Change))
            }
            Atom::Text(text) | Atom::Quoted(text) => {
                Some(Command::Insert(composed(text).into_owned()))
            }
            _ => None,
        };
        let hint = "the operators are <B> <S> <D> <L> <R> <C> <P> <N>, with a count or W as in <B2> and <LW>, and <E> <W> <A> <Á> <À> <Â> <Ä>; a script of the calculus that `#use` names defines more";
        Vec::from_iter(
            diagnostics.ok(command.ok_or_else(|| site.error("this is not an edit operator", hint))),
        )
    }

    fn output(&self, text: &str, _: &Site, _: &mut Diagnostics) -> Option<String> {
        (!text.is_empty()).then(|| composed(text).into_owned())
    }

    fn before_group(&self) -> Option<Command> {
        None
    }
}
