//! Lemmas with their forms, and the families of super-lemmas, gathered from compiled dictionaries.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use crate::{Dictionary, Entry, NON_WORD, ROLE, SUPER_LEMMA};

/// A lemma with its codes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lexeme {
    /// The super-lemma, if it has one.
    pub family: Option<String>,
    /// The lemma's role in its family.
    pub role: Option<String>,
    /// The lemma.
    pub lemma: String,
    /// The part of speech.
    pub pos: String,
    /// The markers, without those for the super-lemma and the role.
    pub markers: Vec<String>,
}

/// Each form with its inflection codes.
pub type Forms = BTreeMap<String, BTreeSet<String>>;

impl Lexeme {
    /// The lexeme to which `entry` belongs.
    pub fn of(entry: &Entry<'_>) -> Self {
        let codes = entry.codes();
        Self {
            family: codes.attribute(SUPER_LEMMA).map(String::from),
            role: codes.attribute(ROLE).map(String::from),
            lemma: entry.lemma.to_string(),
            pos: codes.pos().into_owned(),
            markers: codes.plain_markers().map(String::from).collect(),
        }
    }

    /// The super-lemma, or else the lemma, which then stands for itself.
    pub fn head(&self) -> &str {
        self.family.as_deref().unwrap_or(&self.lemma)
    }
}

/// The lexemes of the entries that are `wanted`. An error means a damaged dictionary.
pub fn lexemes<'d>(
    dictionaries: impl IntoIterator<Item = &'d Dictionary>,
    wanted: impl Fn(&Entry<'_>) -> bool,
) -> io::Result<BTreeMap<Lexeme, Forms>> {
    let mut found = BTreeMap::<_, Forms>::new();
    for dictionary in dictionaries {
        dictionary.for_all_entries(|entry| {
            if wanted(&entry) && !entry.codes().has_label(NON_WORD) {
                let forms = found.entry(Lexeme::of(&entry)).or_default();
                let codes = forms.entry(entry.form.to_string()).or_default();
                codes.extend(entry.codes().inflections().map(String::from));
            }
            Ok(())
        })?;
    }
    Ok(found)
}
