//! At which units morphological mode may begin. The answer is part of a unit's class, so the prefilter
//! can skip the others.
//!
//! The [letter filter](super::letter_filter) settles most words. It knows no dictionary, so a grammar that
//! reads entries is then simulated on the word.

use osnova_grammar::Input;
use osnova_grammar::local::{Gap, Mark, Terminal};
use osnova_text::TokenKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Matcher;
use super::letter_filter::LetterFilter;
use super::letters::{characters, reads_entry, reads_only_letters, selects};
use super::program::MoveKind;
use crate::lookup::{Prefixes, Unit};
use crate::stream::MAX_MATCH_BYTES;

/// Whether morphological mode may begin at `unit`. It errs only towards "yes".
pub(super) fn may_begin(matcher: &Matcher, filter: &mut LetterFilter, unit: &Unit<'_>) -> bool {
    let text = unit.spelling;
    match unit.kind {
        _ if unit.is_morphological => true,
        Some(TokenKind::Word) => match filter.may_begin(matcher, text) {
            Some(verdict) => verdict,
            // No search reads such a word, so it is not worth a simulation.
            None => text.len() > MAX_MATCH_BYTES || simulate(matcher, text, true),
        },
        Some(TokenKind::Symbol) => simulate(matcher, text, false),
        _ => false,
    }
}

/// Runs the zones on `text` as a nondeterministic automaton, with the morphological dictionaries. Tests
/// and contexts are taken to hold, and a rule may return to any of its callers.
fn simulate(matcher: &Matcher, text: &str, is_word: bool) -> bool {
    let program = &matcher.program;
    let alphabet = matcher.lexicon.alphabet();
    let mut prefixes = FxHashMap::default();
    let mut pending: Vec<_> = program.zones.iter().map(|&state| (state, 0)).collect();
    let mut seen = FxHashSet::default();
    while let Some((state, offset)) = pending.pop() {
        let is_new = seen.insert((state, offset));
        if !is_new {
            continue;
        }
        let rest = &text[offset..];
        let returns = if program.is_final(state) { program.returns(state) } else { &[] };
        pending.extend(returns.iter().map(|&back| (back, offset)));
        for arc in program.moves(state) {
            match arc.kind {
                MoveKind::Mark(Mark::ZoneEnd) if offset == 0 || rest.is_empty() => return true,
                MoveKind::Gap(Gap::Space | Gap::LineEnd) if rest.is_empty() => return true,
                MoveKind::Mark(Mark::ZoneEnd) | MoveKind::Gap(Gap::Space | Gap::LineEnd) => {}
                MoveKind::Call(callee) => pending.push((callee, offset)),
                MoveKind::Context { exits, .. } => {
                    pending.extend(program.exits(exits).iter().map(|&exit| (exit, offset)))
                }
                _ => pending.push((arc.target, offset)),
            }
        }
        for read in program.reads(state) {
            let Input::Leaf(Terminal::Read(test, _)) = matcher.grammar.input(read.terminal) else {
                pending.push((read.target, offset));
                continue;
            };
            if rest.is_empty() && !(is_word && reads_only_letters(test, alphabet)) {
                return true;
            }
            if !reads_entry(read, test) {
                pending.extend(
                    characters(test, rest, alphabet).map(|length| (read.target, offset + length)),
                );
                continue;
            }
            let Prefixes { entries, goes_on } =
                prefixes.entry(offset).or_insert_with(|| matcher.lexicon.prefixes(rest));
            if *goes_on {
                return true;
            }
            let selected =
                entries.iter().filter(|(_, entry)| selects(matcher, read.terminal, test, entry));
            pending.extend(selected.map(|(length, _)| (read.target, offset + length)));
        }
    }
    false
}
