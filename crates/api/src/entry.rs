//! One reading of one form.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use osnova_lexicon::{ROLE, SUPER_LEMMA, delaf};
use osnova_text::Source;

use crate::Error;

/// A form with its lemma and codes. It parses from a line of a DELAF, and prints as one.
///
/// ```
/// # use osnova_api as osnova;
/// let entry: osnova::Entry = "Parižankom,Parižanka.N+Hum+Super=Pariz+Role=female:fs6v".parse()?;
///
/// assert_eq!((entry.form(), entry.lemma(), &*entry.pos()), ("Parižankom", "Parižanka", "N"));
/// assert_eq!(entry.markers(), ["Hum"]);
/// assert_eq!(entry.inflections(), ["fs6v"]);
/// assert_eq!(entry.super_lemma().as_deref(), Some("Pariz"));
/// # Ok::<(), osnova::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entry(pub(crate) osnova_lexicon::Entry<'static>);

impl Entry {
    /// An entry of its three parts. `form` and `lemma` are plain text, and `codes` are in DELA's
    /// notation: `N+Hum:ms`.
    ///
    /// # Errors
    ///
    /// The parts would not make one line of a dictionary, as with an empty form or no part of speech.
    pub fn new(form: &str, lemma: &str, codes: &str) -> Result<Self, Error> {
        let lemma = if lemma.is_empty() { form } else { lemma };
        let entry = Self::of(osnova_lexicon::Entry {
            form: form.into(),
            lemma: lemma.into(),
            codes: codes.into(),
        });
        let line = entry.to_string();
        if line.parse::<Self>()? == entry && entry.0.codes().fault().is_none() {
            Ok(entry)
        } else {
            Err(Error::invalid(format!(
                "`{codes}` are not the codes of an entry, such as `N+Hum:ms`"
            )))
        }
    }

    pub(crate) fn of(entry: osnova_lexicon::Entry<'_>) -> Self {
        Self(entry.into_owned())
    }

    /// The word or words as they stand in a text.
    pub fn form(&self) -> &str {
        &self.0.form
    }

    /// The dictionary form.
    pub fn lemma(&self) -> &str {
        &self.0.lemma
    }

    /// All the codes, in DELA's notation.
    pub fn codes(&self) -> &str {
        &self.0.codes
    }

    /// The part of speech, which is the first code.
    pub fn pos(&self) -> String {
        self.0.codes().pos().into_owned()
    }

    /// The codes after `+`, without `Super` and `Role`.
    pub fn markers(&self) -> Vec<String> {
        self.0.codes().plain_markers().map(Cow::into_owned).collect()
    }

    /// The codes after `:`. Each is one way to read the form, such as `ms2`.
    pub fn inflections(&self) -> Vec<String> {
        self.0.codes().inflections().map(Cow::into_owned).collect()
    }

    /// The head of the word's family: `Pariz` for `Parižanka`.
    pub fn super_lemma(&self) -> Option<String> {
        self.0.codes().attribute(SUPER_LEMMA).map(Cow::into_owned)
    }

    /// The word's place in that family, such as `female`.
    pub fn role(&self) -> Option<String> {
        self.0.codes().attribute(ROLE).map(Cow::into_owned)
    }
}

impl FromStr for Entry {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        if line.contains(['\n', '\r']) {
            return Err(Error::invalid(format!("an entry is one line, and {line:?} is not")));
        }
        let source = Source::new("entry", line);
        let entry =
            delaf::parse_entry(source.text()).map_err(|fault| Error::of(source.error(fault)));
        entry.map(Self::of)
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = String::new();
        delaf::write_entry(&self.0, &mut line);
        f.write_str(&line)
    }
}
