//! Walking the dictionaries together, by Unitex's rules of case and priority.
//!
//! A capital in the text may stand for itself or for a small letter, and an accent may be composed or
//! not. So a look-up is a nondeterministic walk of each dictionary's automaton, and a [`Cursor`] is one
//! path that is still alive: `Bath` may reach both `Bath` and `bath`. A path ends at its first missing
//! arc, so the work is bounded by what the dictionaries hold, not by all the ways to spell the word.

use osnova_lexicon::{Dictionary, Entry, MAX_FORM_BYTES, NON_WORD, Node, UNAMBIGUOUS};
use osnova_text::ordered::recurse;
use osnova_text::{Alphabet, TokenKind, Tokenizer, equivalent_spellings};

use super::{Lexicon, Priority};

/// One way in which the text read so far begins a form.
#[derive(Clone, Debug)]
pub(super) struct Cursor {
    dictionary: usize,
    node: Node,
    /// The text read so far, as the dictionary spells it.
    pub(super) form: String,
}

impl Lexicon {
    /// What the dictionaries list for `text`, and at which level.
    pub fn listed(&self, text: &str) -> (Vec<Entry<'_>>, Priority) {
        self.best_entries(&self.cursors(text))
    }

    /// The paths that read `text`, in which any run of spaces is one space.
    pub(super) fn cursors(&self, text: &str) -> Vec<Cursor> {
        let tokens = Tokenizer { alphabet: self.alphabet(), tagged: false }.tokens(text);
        let mut tokens =
            tokens.map(|(kind, token)| if kind == TokenKind::Space { " " } else { token });
        let first = self.begin(tokens.next().unwrap_or_default());
        tokens.fold(first, |cursors, token| self.advance(&cursors, token))
    }

    /// Every way to begin a form with `token`, in the order of the dictionaries.
    pub(super) fn begin(&self, token: &str) -> Vec<Cursor> {
        let roots = self.dictionaries().enumerate();
        self.walk_from(roots.map(|(index, dictionary)| (index, dictionary.root(), "")), token)
    }

    /// Every way to go on from `cursors` through `token`, in the order of their dictionaries.
    pub(super) fn advance(&self, cursors: &[Cursor], token: &str) -> Vec<Cursor> {
        self.walk_from(cursors.iter().map(|at| (at.dictionary, at.node, at.form.as_str())), token)
    }

    fn walk_from<'f>(
        &self,
        starts: impl Iterator<Item = (usize, Node, &'f str)>,
        token: &str,
    ) -> Vec<Cursor> {
        let ascii_bytes = token.bytes().take_while(u8::is_ascii).count();
        let mut spellings = None;
        let mut reached = Vec::new();
        for (index, node, form) in starts {
            let mut walk = Walk {
                alphabet: self.alphabet(),
                dictionary: &self.dictionaries[index].1,
                index,
                reached: &mut reached,
                least_left: token.len(),
            };
            let form = Form { before: None, text: form, letter: None };
            walk.from(node, &form, token, 0);
            // The other spellings are the same up to the letter before the first accent.
            if token.len() - walk.least_left + 1 >= ascii_bytes && ascii_bytes < token.len() {
                for spelling in
                    spellings.get_or_insert_with(|| equivalent_spellings(token)).iter().skip(1)
                {
                    walk.from(node, &form, spelling, 0);
                }
            }
        }
        reached
    }

    /// The entries that end at `cursors`, from the best level that has any, and that level.
    pub(super) fn best_entries(&self, cursors: &[Cursor]) -> (Vec<Entry<'_>>, Priority) {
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
}

/// What a path has read, as a list on the stack. Most paths fail, and so never cost a string.
struct Form<'f> {
    before: Option<&'f Form<'f>>,
    /// Read as it is written.
    text: &'f str,
    /// Read after `text`, for a capital.
    letter: Option<char>,
}

impl Form<'_> {
    fn followed_by(&self, rest: &str) -> String {
        let mut parts = Vec::new();
        let mut first = self;
        while let Some(before) = first.before {
            parts.push(first);
            first = before;
        }
        let mut form = String::with_capacity(first.text.len() + rest.len() + 4 * parts.len());
        form.push_str(first.text);
        for part in parts.into_iter().rev() {
            form.push_str(part.text);
            form.extend(part.letter);
        }
        form + rest
    }
}

/// A walk of one dictionary.
struct Walk<'w> {
    alphabet: &'w Alphabet,
    dictionary: &'w Dictionary,
    index: usize,
    reached: &'w mut Vec<Cursor>,
    /// The fewest bytes of the text that any path had left to read.
    least_left: usize,
}

impl Walk<'_> {
    /// Reads `text` from `node`. It branches only at a capital, and `depth` counts those.
    fn from(&mut self, mut node: Node, form: &Form<'_>, text: &str, depth: usize) {
        if text.len() + depth > MAX_FORM_BYTES {
            return;
        }
        for (offset, c) in text.char_indices() {
            self.least_left = self.least_left.min(text.len() - offset);
            if self.alphabet.has_small(c) {
                let rest = &text[offset + c.len_utf8()..];
                for letter in self.alphabet.readings(c) {
                    let Some(next) = self.dictionary.step(node, letter) else { continue };
                    let form =
                        Form { before: Some(form), text: &text[..offset], letter: Some(letter) };
                    recurse(depth, || self.from(next, &form, rest, depth + 1));
                }
                return;
            }
            let Some(next) = self.dictionary.step(node, c) else { return };
            node = next;
        }
        let form = form.followed_by(text);
        if form.len() <= MAX_FORM_BYTES {
            self.reached.push(Cursor { dictionary: self.index, node, form });
        }
    }
}
