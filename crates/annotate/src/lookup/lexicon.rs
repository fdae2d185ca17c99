//! The dictionaries of a run, consulted together by Unitex's rules of case and priority.
//!
//! A capital in the text may stand for itself or for a small letter, and an accent may be composed or
//! not. So a look-up is a nondeterministic walk of each dictionary's automaton, and a [`Cursor`] is one
//! path that is still alive: `Bath` may reach both `Bath` and `bath`. A path ends at its first missing
//! arc, so the work is bounded by what the dictionaries hold, not by all the ways to spell the word.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use osnova_fsm::Rewrite;
use osnova_lexicon::{Dictionary, Entry, MAX_FORM_BYTES, NON_WORD, Node, UNAMBIGUOUS, delaf};
use osnova_text::{Alphabet, TokenKind, Tokenizer, equivalent_spellings};

use crate::stream::Piece;

/// A dictionary's level. Text that has entries at one level gets none from the levels after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// The file's name ends in `-`.
    High,
    /// Any other name.
    Normal,
    /// The file's name ends in `+`.
    Low,
}

impl Priority {
    /// The priority that the name of a dictionary's file gives it.
    pub fn of_file(path: &Path) -> Self {
        Self::of_name(&path.file_stem().unwrap_or_default().to_string_lossy())
    }

    /// The priority that a name without its extension gives.
    pub fn of_name(name: &str) -> Self {
        match name.as_bytes().last() {
            Some(b'-') => Self::High,
            Some(b'+') => Self::Low,
            _ => Self::Normal,
        }
    }
}

/// An alphabet and dictionaries.
pub struct Lexicon {
    alphabet: Alphabet,
    /// The dictionaries, in order of priority.
    dictionaries: Vec<(Priority, Arc<Dictionary>)>,
    /// The dictionaries that morphological mode consults.
    morphological: Vec<Arc<Dictionary>>,
    /// Whether dictionary graphs give entries too.
    has_graphs: bool,
    /// Brings a word to the script of the dictionaries.
    script: Option<Arc<Rewrite>>,
    guesser: Option<Guess>,
}

/// Gives readings to a word that no dictionary holds.
pub type Guess = Box<dyn Fn(&str) -> Vec<Entry<'static>> + Send + Sync>;

/// One way in which the text read so far begins a form.
#[derive(Clone, Debug)]
pub(super) struct Cursor {
    dictionary: usize,
    node: Node,
    /// The text read so far, as the dictionary spells it.
    pub(super) form: String,
}

impl Lexicon {
    /// Puts the parts together.
    pub fn new(alphabet: Alphabet, dictionaries: Vec<(Priority, Dictionary)>) -> Self {
        let shared = |(priority, dictionary)| (priority, Arc::new(dictionary));
        let mut dictionaries: Vec<_> = dictionaries.into_iter().map(shared).collect();
        dictionaries.sort_by_key(|&(priority, _)| priority);
        Self {
            alphabet,
            dictionaries,
            morphological: Vec::new(),
            has_graphs: false,
            script: None,
            guesser: None,
        }
    }

    /// Lets morphological mode consult `dictionaries`.
    pub fn with_morphological(self, dictionaries: Vec<Dictionary>) -> Self {
        Self { morphological: dictionaries.into_iter().map(Arc::new).collect(), ..self }
    }

    /// Says that dictionary graphs will add entries, whose codes cannot be known beforehand.
    pub fn with_graphs(self) -> Self {
        Self { has_graphs: true, ..self }
    }

    /// Says how a word is brought to the script of the dictionaries.
    pub fn with_script(self, script: Rewrite) -> Self {
        Self { script: Some(Arc::new(script)), ..self }
    }

    /// What brings a word to the script of the dictionaries.
    pub fn script(&self) -> Option<&Rewrite> {
        self.script.as_deref()
    }

    /// `word` in the script of the dictionaries.
    pub fn in_own_script<'w>(&self, word: &'w str) -> Cow<'w, str> {
        let changed = self
            .script()
            .and_then(|script| script.first_change(word).and_then(|_| script.apply(word)));
        changed.map_or(word.into(), Cow::Owned)
    }

    /// Whether some form begins with a letter that [`Self::in_own_script`] would change.
    pub fn has_another_script(&self) -> bool {
        let mut firsts = String::new();
        self.dictionaries().for_each(|dictionary| {
            dictionary.for_each_step(dictionary.root(), &mut |c, _| firsts.push(c))
        });
        self.in_own_script(&firsts) != firsts
    }

    /// What a dictionary graph sees: the first `count` dictionaries in order of priority.
    pub fn first(&self, count: usize) -> Self {
        Self {
            alphabet: self.alphabet.clone(),
            dictionaries: self.dictionaries[..count].to_vec(),
            morphological: self.morphological.clone(),
            has_graphs: self.has_graphs,
            script: None,
            guesser: None,
        }
    }

    pub(crate) fn morphological(&self) -> &[Arc<Dictionary>] {
        &self.morphological
    }

    pub(crate) fn has_graphs(&self) -> bool {
        self.has_graphs
    }

    /// Lets `guesser` answer for the words that have no entry.
    pub fn with_guesser(self, guesser: Guess) -> Self {
        Self { guesser: Some(guesser), ..self }
    }

    /// The dictionaries.
    pub fn dictionaries(&self) -> impl Iterator<Item = &Dictionary> {
        self.dictionaries.iter().map(|(_, dictionary)| &**dictionary)
    }

    /// The entries of one token, which has led to `cursors`.
    pub(super) fn entries_of_token<'a>(
        &'a self,
        kind: TokenKind,
        token: &'a str,
        cursors: &[Cursor],
    ) -> Vec<Entry<'a>> {
        let entries = self.entries(cursors);
        match (kind, &self.guesser) {
            (TokenKind::Tag, _) => Vec::from_iter(tag_entry(token)),
            (TokenKind::Word, Some(guess)) if entries.is_empty() => guess(token),
            _ => entries,
        }
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Whether there is no dictionary.
    pub fn is_empty(&self) -> bool {
        self.dictionaries.is_empty() && self.morphological.is_empty() && !self.has_graphs
    }

    /// Whether some entry has this part of speech or marker.
    pub fn has_label(&self, label: &str) -> bool {
        let morphological = self.morphological.iter().map(Arc::as_ref);
        self.dictionaries().chain(morphological).any(|dictionary| dictionary.has_label(label))
    }

    /// The entries for exactly this stretch of `piece`: a word, several tokens, or a tag.
    pub(crate) fn entries_at<'a>(
        &'a self,
        piece: &'a Piece,
        span: &Range<usize>,
    ) -> Vec<Entry<'a>> {
        match (piece.overlay.reading(span), piece.tag_at(span, &self.alphabet)) {
            (_, Some(Cow::Borrowed(tag))) => Vec::from_iter(tag_entry(tag)),
            (_, Some(Cow::Owned(tag))) => Vec::from_iter(tag_entry(&tag).map(Entry::into_owned)),
            (Some(reading), _) => reading.entries.to_vec(),
            (None, None) => self.entries_of(&piece.text[span.clone()]),
        }
    }

    /// Like [`Self::entries_at`], but also with the entries marked `+NW`: bound stems and affixes, which
    /// ordinary look-up hides.
    pub(crate) fn entries_or_stems_at<'a>(
        &'a self,
        piece: &'a Piece,
        span: &Range<usize>,
    ) -> Vec<Entry<'a>> {
        let mut entries = self.entries_at(piece, span);
        for cursor in self.cursors(&piece.text[span.clone()]) {
            let (dictionary, node) = self.position(&cursor);
            dictionary.for_each_entry(node, &cursor.form, |entry| {
                if entry.codes().has_label(NON_WORD) {
                    entries.push(entry);
                }
            });
        }
        entries
    }

    /// The entries for exactly this text, which holds no tag.
    pub(crate) fn entries_of<'a>(&'a self, text: &'a str) -> Vec<Entry<'a>> {
        match (Tokenizer { alphabet: &self.alphabet, tagged: false }).first(text) {
            Some((kind, token)) if token == text => {
                self.entries_of_token(kind, text, &self.cursors(text))
            }
            _ => self.entries(&self.cursors(text)),
        }
    }

    /// What the dictionaries list for `text`, and at which level.
    pub fn listed(&self, text: &str) -> (Vec<Entry<'_>>, Priority) {
        self.best_entries(&self.cursors(text))
    }

    fn cursors(&self, text: &str) -> Vec<Cursor> {
        let tokens = Tokenizer { alphabet: &self.alphabet, tagged: false }.tokens(text);
        tokens.fold(self.roots(), |cursors, (kind, token)| {
            self.advance(&cursors, if kind == TokenKind::Space { " " } else { token })
        })
    }

    pub(super) fn roots(&self) -> Vec<Cursor> {
        let root = |(index, (_, dictionary)): (usize, &(Priority, Arc<Dictionary>))| Cursor {
            dictionary: index,
            node: dictionary.root(),
            form: String::new(),
        };
        self.dictionaries.iter().enumerate().map(root).collect()
    }

    /// Every way to go on from `cursors` through `token`, in the order of their dictionaries.
    pub(super) fn advance(&self, cursors: &[Cursor], token: &str) -> Vec<Cursor> {
        let mut reached = Vec::new();
        let mut form = String::new();
        for cursor in cursors {
            form.clone_from(&cursor.form);
            for spelling in equivalent_spellings(token) {
                self.walk(cursor.dictionary, cursor.node, &spelling, &mut form, &mut reached);
            }
        }
        reached
    }

    /// The entries that end at `cursors`, from the best level that has any.
    pub(super) fn entries(&self, cursors: &[Cursor]) -> Vec<Entry<'_>> {
        self.best_entries(cursors).0
    }

    fn best_entries(&self, cursors: &[Cursor]) -> (Vec<Entry<'_>>, Priority) {
        // Cursors come in order of priority, so the first entry found settles the level.
        let mut entries = Vec::new();
        let mut best = Priority::Low;
        for cursor in cursors {
            let (priority, dictionary) = &self.dictionaries[cursor.dictionary];
            if *priority <= best {
                dictionary.for_each_entry(cursor.node, &cursor.form, |entry| {
                    if !entry.codes().has_label(NON_WORD) && !entries.contains(&entry) {
                        best = *priority;
                        entries.push(entry);
                    }
                });
            }
        }
        if entries.iter().any(|entry| entry.codes().has_label(UNAMBIGUOUS)) {
            entries.retain(|entry| entry.codes().has_label(UNAMBIGUOUS));
        }
        (entries, best)
    }

    pub(super) fn position(&self, cursor: &Cursor) -> (&Dictionary, Node) {
        (&self.dictionaries[cursor.dictionary].1, cursor.node)
    }

    fn walk(
        &self,
        dictionary: usize,
        node: Node,
        text: &str,
        form: &mut String,
        reached: &mut Vec<Cursor>,
    ) {
        let mut chars = text.chars();
        let Some(c) = chars.next() else {
            return reached.push(Cursor { dictionary, node, form: form.clone() });
        };
        for reading in self.alphabet.readings(c) {
            let next = self.dictionaries[dictionary].1.step(node, reading);
            if let Some(next) = next.filter(|_| form.len() < MAX_FORM_BYTES) {
                form.push(reading);
                self.walk(dictionary, next, chars.as_str(), form, reached);
                form.pop();
            }
        }
    }
}

/// The entry that a tag spells out. Tags are never looked up.
pub(crate) fn tag_entry(tag: &str) -> Option<Entry<'_>> {
    delaf::parse_entry(tag.strip_prefix('{')?.strip_suffix('}')?).ok()
}
