//! Which of a grammar's terminals a unit of text passes.
//!
//! A grammar may have thousands of terminals, and a word passes few. So they are not tried one by one:
//!
//! | Terminals | Found by |
//! |---|---|
//! | Literals | A trie, walked with each case that a letter may stand for |
//! | Masks with a lemma | A hash table by lemma |
//! | Masks on codes alone | A cache by the entry's string of codes, since few of those are distinct |
//!
//! So a grammar's word lists cost nothing until one of their words occurs.

use std::sync::Arc;

use osnova_fsm::Symbol;
use osnova_grammar::Input;
use osnova_grammar::local::{Case, Grammar, Mark, Terminal, Test};
use osnova_lexicon::{Codes, Entry, Mask};
use osnova_text::{Alphabet, TokenKind, composed};
use rustc_hash::FxHashMap;

use crate::Lexicon;
use crate::lookup::Unit;

/// What Unitex's `<PNC>` matches. The comma is not among them.
pub(super) const PUNCTUATION: &str = ".;:!?¡¿๏๚๛、。・";

/// A thread forgets its [`CodeResults`] when it has this many.
const MAX_CODE_STRINGS: usize = 50_000;

pub(crate) struct Terminals {
    pub(super) symbol_count: usize,
    pub(super) needs_entries: bool,
    grammar: Arc<Grammar>,
    lexicon: Lexicon,
    /// The symbol of `$<`.
    pub(super) zone: Option<Symbol>,
    /// A trie of the literals: from a node and a character to the next node. The root is node 0.
    literal_arcs: FxHashMap<(u32, char), u32>,
    literal_ends: FxHashMap<u32, Symbol>,
    exact: FxHashMap<String, Symbol>,
    tags: FxHashMap<String, Symbol>,
    /// Each of Unitex's metas, such as `<MOT>`, with its symbols: one for each filter that it comes with.
    metas: Vec<(Test, Vec<Symbol>)>,
    /// Every mask, as the dictionaries settle it. A negated one is here in its positive sense.
    masks: FxHashMap<Symbol, Mask>,
    masks_by_lemma: FxHashMap<String, Vec<Symbol>>,
    /// The masks on codes alone, by the first code that each requires; by `""` if it requires none.
    masks_by_code: FxHashMap<String, Vec<Symbol>>,
    /// The masks that forbid lemmas.
    other_masks: Vec<Symbol>,
    /// The masks `<x>` that count as lemmas, by `x`. The codes of a tag or of a dictionary graph's entry
    /// are not known beforehand, so there `x` may be either.
    bare_lemmas: FxHashMap<String, Vec<Symbol>>,
    negated: Vec<Symbol>,
    has_filters: bool,
}

/// What the masks make of each distinct string of codes.
#[derive(Default)]
pub(crate) struct CodeResults(FxHashMap<Box<str>, CodeResult>);

#[derive(Default)]
struct CodeResult {
    /// False for codes that Unitex would drop, as some shipped dictionaries have.
    is_sound: bool,
    /// The masks on codes alone that they pass.
    masks: Box<[Symbol]>,
    /// The [bare lemmas](Terminals::bare_lemmas) that are among them as codes.
    bare: Box<[Symbol]>,
}

impl Terminals {
    pub(crate) fn new(grammar: Arc<Grammar>, lexicon: &Lexicon) -> Self {
        let zone = grammar.leaves().find(|(_, leaf, _)| **leaf == Terminal::Mark(Mark::Zone));
        let mut terminals = Self {
            symbol_count: grammar.symbol_count(),
            needs_entries: false,
            grammar: grammar.clone(),
            lexicon: lexicon.clone(),
            zone: zone.map(|(symbol, ..)| symbol),
            literal_arcs: FxHashMap::default(),
            literal_ends: FxHashMap::default(),
            exact: FxHashMap::default(),
            tags: FxHashMap::default(),
            metas: Vec::new(),
            masks: FxHashMap::default(),
            masks_by_lemma: FxHashMap::default(),
            masks_by_code: FxHashMap::default(),
            other_masks: Vec::new(),
            bare_lemmas: FxHashMap::default(),
            negated: Vec::new(),
            has_filters: false,
        };
        for (symbol, terminal, _) in grammar.leaves() {
            let Terminal::Read(test, filter) = terminal else { continue };
            terminals.needs_entries |= needs_dictionary(test);
            terminals.has_filters |= filter.is_some();
            terminals.negated.extend(matches!(test, Test::NotMask(_)).then_some(symbol));
            match test {
                Test::Literal(text) => terminals.add_literal(symbol, text),
                Test::Exact(text) => _ = terminals.exact.insert(text.clone(), symbol),
                Test::Tag(text) => _ = terminals.tags.insert(text.clone(), symbol),
                Test::Mask(mask) | Test::NotMask(mask) => terminals.add_mask(symbol, mask),
                _ => match terminals.metas.iter_mut().find(|(meta, _)| meta == test) {
                    Some((_, symbols)) => symbols.push(symbol),
                    None => terminals.metas.push((test.clone(), vec![symbol])),
                },
            }
        }
        terminals
    }

    fn add_literal(&mut self, symbol: Symbol, text: &str) {
        let end = text.chars().fold(0, |node, c| {
            let new = self.literal_arcs.len() as u32 + 1;
            *self.literal_arcs.entry((node, c)).or_insert(new)
        });
        self.literal_ends.insert(end, symbol);
    }

    fn add_mask(&mut self, symbol: Symbol, mask: &Mask) {
        let add = |table: &mut FxHashMap<String, Vec<Symbol>>, key: &str| {
            table.entry(key.to_owned()).or_default().push(symbol);
        };
        let settled = match mask.bare_word() {
            Some(word) if !word.contains('=') && !self.lexicon.has_label(word) => {
                add(&mut self.bare_lemmas, word);
                Mask::of_lemma(word)
            }
            _ => mask.clone(),
        };
        match settled.lemma() {
            Some(lemma) => add(&mut self.masks_by_lemma, lemma),
            None if settled.tests_only_codes() => {
                add(
                    &mut self.masks_by_code,
                    settled.required_codes().first().map_or("", String::as_str),
                );
            }
            None => self.other_masks.push(symbol),
        }
        self.masks.insert(symbol, settled);
    }

    /// Fills `passed` with the terminals that `unit` passes, in order.
    pub(crate) fn run(
        &self,
        unit: &Unit<'_>,
        code_results: &mut CodeResults,
        passed: &mut Vec<Symbol>,
    ) {
        passed.clear();
        let is_tag = unit.kind == Some(TokenKind::Tag);
        let tag = unit.entries.first().filter(|_| is_tag);
        let form = composed(tag.map_or(unit.spelling, |tag| &tag.form));
        let mut has_entry = false;
        for entry in unit.entries {
            has_entry |= self.run_masks(entry, is_tag, code_results, passed);
        }
        for &symbol in &self.negated {
            let has_passing_entry = passed.contains(&symbol);
            passed.retain(|&other| other != symbol);
            if !has_passing_entry && (is_tag || unit.kind == Some(TokenKind::Word)) {
                passed.push(symbol);
            }
        }
        match unit.kind {
            Some(TokenKind::Stop) => return,
            Some(kind) => {
                self.run_literals(&form, passed);
                passed.extend(self.exact.get(form.as_ref()));
                if matches!(kind, TokenKind::Tag | TokenKind::SentenceMark) {
                    passed.extend(self.tags.get(unit.spelling));
                }
            }
            None => {}
        }
        for (test, symbols) in &self.metas {
            if self.passes_meta(test, unit, &form, has_entry) {
                passed.extend(symbols);
            }
        }
        passed.sort_unstable();
        passed.dedup();
        if self.has_filters {
            passed.retain(|&symbol| self.passes_filter(symbol, &form));
        }
    }

    fn passes_filter(&self, symbol: Symbol, form: &str) -> bool {
        match self.grammar.input(symbol) {
            // A number's filter sees all its digits, so the search applies it.
            Input::Leaf(Terminal::Read(test, Some(filter))) => {
                *test == Test::Number || filter.accepts(form)
            }
            _ => true,
        }
    }

    /// Whether `entry` is one that the terminal `symbol`, a mask or a meta like `<DIC>`, can stand for.
    pub(super) fn selects(&self, symbol: Symbol, entry: &Entry<'_>, is_tag: bool) -> bool {
        let as_code = || {
            (is_tag || self.lexicon.has_graphs())
                && self.bare_codes(entry.codes()).any(|bare| bare == symbol)
        };
        (self.masks.get(&symbol).is_none_or(|mask| mask.matches(entry)) || as_code())
            && entry.codes().fault().is_none()
    }

    /// Whether `symbol` is a mask that is not negated.
    pub(super) fn is_mask(&self, symbol: Symbol) -> bool {
        matches!(self.grammar.input(symbol), Input::Leaf(Terminal::Read(Test::Mask(_), _)))
    }

    /// The token that `symbol` spells out, if it does.
    pub(super) fn literal(&self, symbol: Symbol) -> Option<&str> {
        match self.grammar.input(symbol) {
            Input::Leaf(Terminal::Read(Test::Literal(text) | Test::Exact(text), _)) => Some(text),
            _ => None,
        }
    }

    /// Adds the masks that `entry` passes, and returns whether it is sound.
    fn run_masks(
        &self,
        entry: &Entry<'_>,
        is_tag: bool,
        CodeResults(known): &mut CodeResults,
        passed: &mut Vec<Symbol>,
    ) -> bool {
        let codes = entry.codes.as_ref();
        if known.len() == MAX_CODE_STRINGS {
            known.clear();
        }
        let result = match known.get(codes) {
            Some(result) => result,
            None => known.entry(codes.into()).or_insert(self.run_on_codes(entry.codes())),
        };
        if !result.is_sound {
            return false;
        }
        passed.extend(&result.masks);
        if is_tag || self.lexicon.has_graphs() {
            passed.extend(&result.bare);
        }
        let with_lemma =
            self.masks_by_lemma.get(composed(&entry.lemma).as_ref()).into_iter().flatten();
        let others = with_lemma.chain(&self.other_masks);
        passed.extend(others.filter(|symbol| self.masks[symbol].matches(entry)));
        true
    }

    fn run_on_codes(&self, codes: Codes<'_>) -> CodeResult {
        if codes.fault().is_some() {
            return CodeResult::default();
        }
        let labels = codes.labels().chain(["".into()]);
        let candidates =
            labels.filter_map(|label| self.masks_by_code.get(composed(&label).as_ref()));
        let masks = candidates.flatten().filter(|symbol| self.masks[symbol].matches_codes(codes));
        CodeResult {
            is_sound: true,
            masks: masks.copied().collect(),
            bare: self.bare_codes(codes).collect(),
        }
    }

    /// The bare lemmas that are among `codes`.
    fn bare_codes(&self, codes: Codes<'_>) -> impl Iterator<Item = Symbol> {
        let labels = codes.labels().take_while(|_| !self.bare_lemmas.is_empty());
        labels
            .filter_map(|label| self.bare_lemmas.get(composed(&label).as_ref()))
            .flatten()
            .copied()
    }

    fn run_literals(&self, form: &str, passed: &mut Vec<Symbol>) {
        let alphabet = self.lexicon.alphabet();
        // The walk goes on with the letter itself, and a capital's small letters wait here.
        let mut waiting = Vec::new();
        let mut path = (!self.literal_ends.is_empty()).then(|| (0, form.chars()));
        while let Some((node, mut rest)) = path.take().or_else(|| waiting.pop()) {
            let Some(c) = rest.next() else {
                passed.extend(self.literal_ends.get(&node));
                continue;
            };
            let step = |letter| Some((*self.literal_arcs.get(&(node, letter))?, rest.clone()));
            if alphabet.has_small(c) {
                waiting.extend(alphabet.readings(c).skip(1).filter_map(step));
            }
            path = step(c);
        }
    }

    fn passes_meta(&self, test: &Test, unit: &Unit<'_>, form: &str, has_entry: bool) -> bool {
        let alphabet = self.lexicon.alphabet();
        let is = |kind| unit.kind == Some(kind);
        let is_word_or_tag = is(TokenKind::Word) || is(TokenKind::Tag);
        let is_one_word = || {
            is(TokenKind::Word) || is(TokenKind::Tag) && form.chars().all(|c| alphabet.is_letter(c))
        };
        match test {
            Test::Token => unit.kind.is_some(),
            Test::Word => is_word_or_tag,
            Test::Symbol => is(TokenKind::Symbol),
            Test::Punctuation => is(TokenKind::Symbol) && PUNCTUATION.contains(form),
            Test::Number => {
                unit.kind.is_some() && matches!(unit.spelling.as_bytes(), [b'0'..=b'9'])
            }
            Test::Case(case) => {
                is_word_or_tag && has_case(form, is(TokenKind::Tag), *case, alphabet)
            }
            Test::NotCase(case) => {
                is_word_or_tag && !has_case(form, is(TokenKind::Tag), *case, alphabet)
            }
            Test::Entry => has_entry,
            // To Unitex, a lone sign with an entry is both simple and compound.
            Test::SimpleEntry => has_entry && (is_one_word() || is(TokenKind::Symbol)),
            Test::CompoundEntry => has_entry && !is_one_word(),
            Test::TagEntry => is(TokenKind::Tag),
            Test::Unknown => is(TokenKind::Word) && unit.entries.is_empty(),
            Test::Letter
            | Test::Literal(_)
            | Test::Exact(_)
            | Test::Tag(_)
            | Test::Mask(_)
            | Test::NotMask(_) => false,
        }
    }
}

/// A letter may be both capital and small, like `É` in Unitex's French, and there Unitex judges a
/// tag differently from a word.
fn has_case(form: &str, is_tag: bool, case: Case, alphabet: &Alphabet) -> bool {
    let is_upper = |c| alphabet.is_upper(c);
    let is_lower = |c| alphabet.is_lower(c);
    let all_letters =
        |test: &dyn Fn(char) -> bool| form.chars().all(|c| test(c) || !alphabet.is_letter(c));
    match case {
        Case::First => form.starts_with(is_upper),
        Case::Lower if is_tag => !form.contains(is_upper),
        Case::Upper if is_tag => form.starts_with(is_upper) && !form.contains(is_lower),
        Case::Lower => !form.starts_with(is_upper) && all_letters(&is_lower),
        Case::Upper => all_letters(&is_upper),
    }
}

pub(super) fn needs_dictionary(test: &Test) -> bool {
    use Test::{CompoundEntry, Entry, Mask, NotMask, SimpleEntry, Unknown};
    matches!(test, Mask(_) | NotMask(_) | Entry | SimpleEntry | CompoundEntry | Unknown)
}
