//! An annotation: a tag, `{text,lemma.CODES}`, that a grammar put around some text.

use std::borrow::Cow;
use std::ops::Range;

use osnova_lexicon::{Codes, ROLE, SUPER_LEMMA};
use osnova_text::escape;

/// The characters that need a backslash in a tag's text or values.
pub(crate) const TAG_SPECIAL: &[char] = &['\\', '{', '}', ',', '.', '+'];

/// A tag that a grammar put around some text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Annotation<'a> {
    /// The annotated bytes of [`Piece::text`](crate::stream::Piece::text), without outer spaces.
    pub span: Range<usize>,
    /// `lemma.CODES`, with escapes.
    pub(crate) tail: &'a str,
}

impl Annotation<'_> {
    /// The annotation's type, which is its first code.
    pub fn kind(&self) -> Cow<'_, str> {
        self.parts().1.pos()
    }

    /// The lemma, if the tag gives one.
    pub fn lemma(&self) -> Option<Cow<'_, str>> {
        Some(escape::remove(self.parts().0)).filter(|lemma| !lemma.is_empty())
    }

    /// The value of `+Super=`.
    pub fn super_lemma(&self) -> Option<Cow<'_, str>> {
        self.parts().1.attribute(SUPER_LEMMA).filter(|value| !value.is_empty())
    }

    /// The value of `+Role=`.
    pub fn role(&self) -> Option<Cow<'_, str>> {
        self.parts().1.attribute(ROLE).filter(|value| !value.is_empty())
    }

    /// The markers, without those for the super-lemma and the role.
    pub fn markers(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.parts().1.plain_markers()
    }

    /// The inflection codes.
    pub fn inflections(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.parts().1.inflections()
    }

    fn parts(&self) -> (&str, Codes<'_>) {
        let (lemma, codes) = escape::split_once(self.tail, b'.').unwrap_or_default();
        (lemma, Codes(codes))
    }
}
