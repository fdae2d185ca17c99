//! One reading of one form, whichever format it came from.

use std::borrow::Cow;

use crate::Codes;

/// The longest form that a dictionary may hold.
pub const MAX_FORM_BYTES: usize = 4096;

/// A form with its lemma and codes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entry<'a> {
    /// The word or words as they stand in a text, without escapes.
    pub form: Cow<'a, str>,
    /// The lemma, always spelled out, without escapes.
    pub lemma: Cow<'a, str>,
    /// The codes in DELA notation, with their escapes: `N+Hum:ms1v`.
    pub codes: Cow<'a, str>,
}

impl Entry<'_> {
    /// The codes, to take apart.
    pub fn codes(&self) -> Codes<'_> {
        Codes(&self.codes)
    }

    /// A copy that borrows all its text from this one.
    pub fn borrowed(&self) -> Entry<'_> {
        Entry {
            form: (*self.form).into(),
            lemma: (*self.lemma).into(),
            codes: (*self.codes).into(),
        }
    }

    /// Roughly how much memory it takes if it borrows nothing.
    pub fn bytes(&self) -> usize {
        let on_heap = |text: &str| (text.len() + 8).next_multiple_of(16).max(32);
        size_of::<Self>() + on_heap(&self.form) + on_heap(&self.lemma) + on_heap(&self.codes)
    }

    /// A copy that borrows nothing.
    pub fn into_owned(self) -> Entry<'static> {
        let owned = |text: Cow<'_, str>| Cow::Owned(text.into_owned());
        Entry { form: owned(self.form), lemma: owned(self.lemma), codes: owned(self.codes) }
    }
}

/// An entry as a source gives it, with what a compiled dictionary does not keep.
#[derive(Clone, Debug)]
pub struct Listed<'a> {
    /// The entry.
    pub entry: Entry<'a>,
    /// What follows `/` in the entry's line.
    pub comment: &'a str,
    /// The entry's tag, if the source has a notation of its own for tags.
    pub tag: Option<&'a str>,
    /// Whether `=` in the form and the lemma stands for a space in one entry and a hyphen in another.
    pub has_two_spellings: bool,
}

impl<'a> From<Entry<'a>> for Listed<'a> {
    fn from(entry: Entry<'a>) -> Self {
        Self { entry, comment: "", tag: None, has_two_spellings: false }
    }
}

impl Listed<'_> {
    /// Visits the one or two entries that it stands for.
    #[inline]
    pub fn for_each_spelling(&self, mut visit: impl FnMut(&Entry<'_>)) {
        if !self.has_two_spellings {
            return visit(&self.entry);
        }
        let Entry { form, lemma, codes } = &self.entry;
        for separator in [" ", "-"] {
            visit(&Entry {
                form: form.replace('=', separator).into(),
                lemma: lemma.replace('=', separator).into(),
                codes: Cow::Borrowed(codes),
            });
        }
    }
}
