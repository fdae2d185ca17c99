//! The fields of an entry that an output can quote.

use osnova_lexicon::Entry;
use osnova_text::escape;
use serde::{Deserialize, Serialize};

/// A field of an entry, under Unitex's name for it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Field {
    /// `INFLECTED`: the form as the dictionary spells it.
    Form,
    /// `LEMMA`
    Lemma,
    /// `CODE`: all the codes.
    Codes,
    /// `CODE.GRAM`: the part of speech.
    Pos,
    /// `CODE.SEM`: the markers, with `+` between them.
    Markers,
    /// `CODE.FLEX`: the inflection codes, with `:` between them.
    Inflections,
    /// `CODE.ATTR=key`: the value in the marker `key=value`. In `CODE.ATTR=key|a|b`, a marker or a
    /// feature `a` or `b` counts as that value too.
    Attribute(String, Vec<String>),
    /// `CODE.ONLY=a|b`: the markers that are listed, each after a `+`.
    Only(Vec<String>),
    /// `CODE.EXCEPT=a|b`: the markers that are not listed, each after a `+`.
    Except(Vec<String>),
}

impl Field {
    pub(super) fn named(name: &str) -> Option<Self> {
        let list = |list: &str| list.split('|').map(str::to_owned).collect();
        Some(match name.split_once('=').unwrap_or((name, "")) {
            ("INFLECTED", "") => Self::Form,
            ("LEMMA", "") => Self::Lemma,
            ("CODE", "") => Self::Codes,
            ("CODE.GRAM", "") => Self::Pos,
            ("CODE.SEM", "") => Self::Markers,
            ("CODE.FLEX", "") => Self::Inflections,
            ("CODE.ATTR", property) => Self::attribute(property),
            ("CODE.ONLY", markers) => Self::Only(list(markers)),
            ("CODE.EXCEPT", markers) => Self::Except(list(markers)),
            _ => return None,
        })
    }

    pub(super) fn attribute(property: &str) -> Self {
        let mut names = property.split('|').map(str::to_owned);
        Self::Attribute(names.next().unwrap_or_default(), names.collect())
    }

    /// Whether the field's value is plain text, not codes with their separators and escapes.
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Form | Self::Lemma | Self::Pos | Self::Attribute(..))
    }

    /// The value of this field in `entry`.
    pub fn of(&self, entry: &Entry<'_>) -> String {
        let (labels, inflections) =
            escape::split_once(&entry.codes, b':').unwrap_or((&entry.codes, ""));
        let markers = |list: &[String], is_wanted: bool| {
            let is_listed =
                |marker: &str| list.iter().any(|name| marker.split('=').next() == Some(name));
            let all = escape::split(labels, b'+').skip(1);
            all.filter(|marker| is_listed(marker) == is_wanted)
                .flat_map(|marker| ["+", marker])
                .collect()
        };
        match self {
            Self::Form => entry.form.to_string(),
            Self::Lemma => entry.lemma.to_string(),
            Self::Codes => entry.codes.to_string(),
            Self::Pos => entry.codes().pos().into_owned(),
            Self::Markers => {
                escape::split_once(labels, b'+').map_or("", |(_, markers)| markers).to_owned()
            }
            Self::Inflections => inflections.to_owned(),
            Self::Attribute(key, values) => {
                let is_feature =
                    |value: &str| value.chars().count() == 1 && inflections.contains(value);
                let has = |value: &&String| entry.codes().has_label(value) || is_feature(value);
                let listed = || values.iter().find(has).cloned();
                entry.codes().attribute(key).map(String::from).or_else(listed).unwrap_or_default()
            }
            Self::Only(list) => markers(list, true),
            Self::Except(list) => markers(list, false),
        }
    }
}
