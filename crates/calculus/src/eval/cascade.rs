//! Cascades: composing a row of networks, and keeping each as a stage for tracing.

use std::sync::Arc;

use osnova_fsm::{Relation, TooLarge};

use crate::compiler::Step;
use crate::{Compiler, Network, Stage};

/// How much of an unnamed rule's text serves as its name.
const NAME_CHARS: usize = 40;

impl Compiler<'_> {
    /// The composition of `parts`, each with the text that stands for it.
    pub(crate) fn cascade(&self, parts: Vec<(&str, Network)>) -> Step {
        let stages = parts.iter().flat_map(|(text, part)| stages(text, part)).collect();
        let mut relations = parts.into_iter().map(|(_, part)| part.relation);
        let first = relations.next().unwrap_or_else(|| Relation::everything().into());
        let relation =
            relations.try_fold(first, |whole, next| self.compose(&whole, &next).map(Arc::new))?;
        Ok(Network { relation, stages })
    }

    fn compose(&self, first: &Relation, second: &Relation) -> Result<Relation, TooLarge> {
        if !self.flag_is_epsilon {
            return first.compose(second, self.limit);
        }
        let passing = |one: &Relation, other: &Relation| {
            one.transparent_to(
                other.sigma().flags().filter(|flag| one.sigma().symbol(flag).is_none()),
                self.limit,
            )
        };
        passing(first, second)?.compose(&passing(second, first)?, self.limit)
    }
}

/// The stages that `part` adds to a cascade. One that has only its text for a name also gets the
/// name of `part`.
fn stages(text: &str, part: &Network) -> Vec<Stage> {
    let mut stages = part.stages_or(&stage_name(text));
    for stage in stages.iter_mut().filter(|stage| {
        !part.stages.is_empty()
            && !text.contains(char::is_whitespace)
            && stage.name.contains(' ')
            && !stage.name.contains('›')
    }) {
        stage.name = format!("{} › {}", stage_name(text), stage.name);
    }
    stages
}

fn stage_name(text: &str) -> String {
    let name = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match name.char_indices().nth(NAME_CHARS) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name,
    }
}
