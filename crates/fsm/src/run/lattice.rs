//! The output lattice of one word: the word composed with the transducer, and projected on the
//! output.
//!
//! A state is a state of the transducer, a position in the word and the settings of the flags.
//! Paths that meet there are followed once, so dead ends, cycles and paths that write the same cost
//! their number of states, not their number of paths. The lattice is minimised, within [`LIMIT`],
//! and its strings are then listed.

use std::ops::Range;

use indexmap::IndexSet;

use super::search::Searcher;
use super::{MAX_ENDLESS_OUTPUTS, MAX_OUTPUTS, Shortfall, Word};
use crate::{Label, Limit, Sigma, StateId, Symbol, TooLarge, Transducer, Weight};

pub(super) const LIMIT: Limit = Limit(2_000_000);

/// Outputs are also cut off at this total size, since each may be as long as the word.
const MAX_TEXT_BYTES: usize = 64 * 1024 * 1024;

/// Appends the outputs for `word`, or only the `best` of them, and tells if some are missing.
pub(super) fn run(
    searcher: &Searcher,
    word: Word<'_>,
    sigma: &Sigma,
    best: Option<usize>,
    text: &mut String,
    found: &mut Vec<(Range<usize>, f32)>,
) -> Result<(), Shortfall> {
    let lattice = build(searcher, word, sigma).map_err(|_| Shortfall::TooLarge)?;
    let strings =
        lattice.relabel(|label| [label.free()]).minimize(LIMIT).map_err(|_| Shortfall::TooLarge)?;
    let (most, shortfall) = match strings.path_count() {
        Some(_) => (MAX_OUTPUTS, Shortfall::TooMany),
        None => (best.unwrap_or(MAX_ENDLESS_OUTPUTS).min(MAX_OUTPUTS), Shortfall::Endless),
    };
    let paths = lattice.into_ranked_paths().map_err(|_| Shortfall::NegativeCycle)?;
    for (path, weight) in paths.take(best.unwrap_or(usize::MAX)) {
        if found.len() == most || text.len() > MAX_TEXT_BYTES {
            return Err(shortfall);
        }
        let start = text.len();
        text.extend(path.iter().map(|label| match label.output.index().checked_sub(sigma.end()) {
            Some(position) => word.text_at(position),
            None => sigma.name(label.output),
        }));
        found.push((start..text.len(), weight));
    }
    Ok(())
}

/// The minimal automaton of the outputs for `word`. A copied symbol that has no name is numbered by
/// its position, after the alphabet.
fn build(searcher: &Searcher, word: Word<'_>, sigma: &Sigma) -> Result<Transducer, TooLarge> {
    let lookahead: Vec<_> = searcher.bits_of(word).collect();
    let mut settings = IndexSet::from([vec![0; searcher.flags.features.len()]]);
    let lattice = Transducer::explore(
        (StateId::START.0, 0, 0),
        LIMIT,
        |(state, position, before), steps| {
            searcher.for_each_move(state, position, word, &lookahead, |_, step, reads| {
                let mut after = before;
                if let Some(flag) = searcher.flags.get(step.input) {
                    let mut changed = settings[before].clone();
                    let Some(setting) = flag.apply(&changed) else { return };
                    changed[flag.feature] = setting;
                    after = settings.insert_full(changed).0;
                }
                let output = if step.output == Symbol::SAME {
                    Symbol((sigma.end() + position) as u32)
                } else {
                    step.output
                };
                let label = Label {
                    weight: Weight::new(step.weight).unwrap_or_default(),
                    ..Label::same(output)
                };
                steps.add(label, (step.target, position + usize::from(reads), after));
            });
            position == word.symbols.len() && searcher.is_final(state)
        },
    )?;
    lattice.into_minimal(LIMIT)
}
