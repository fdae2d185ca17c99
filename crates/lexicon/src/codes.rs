//! The codes of an entry: `POS+marker+Key=value:inflection:inflection`.

use std::borrow::Cow;

use osnova_text::{Fault, escape};

/// The attribute that names the head of a word's family: `+Super=Pariz`.
pub const SUPER_LEMMA: &str = "Super";

/// The attribute that gives a derivative's place in its family: `+Role=female`.
pub const ROLE: &str = "Role";

/// The attribute of one word of a contraction: `+Piece=1of2`.
pub const PIECE: &str = "Piece";

/// The marker of a reading that no dictionary holds.
pub const GUESS: &str = "Guess";

/// NooJ's marker of a stem or affix that is no word by itself.
pub const NON_WORD: &str = "NW";

/// NooJ's marker of an entry that hides the other readings of its text.
pub const UNAMBIGUOUS: &str = "UNAMB";

/// Codes in DELA notation, taken apart on demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Codes<'a>(pub &'a str);

impl<'a> Codes<'a> {
    /// The characters that need a backslash inside one code.
    pub const SPECIAL: &'static [char] = &['\\', '+', ':', '/', ',', '.'];

    /// The part of speech and then the markers. To a mask they are all alike.
    pub fn labels(self) -> impl Iterator<Item = Cow<'a, str>> {
        self.raw_labels().map(escape::remove)
    }

    /// The part of speech.
    pub fn pos(self) -> Cow<'a, str> {
        self.labels().next().unwrap_or_default()
    }

    /// Whether `label` is the part of speech or a marker.
    pub fn has_label(self, label: &str) -> bool {
        self.0.contains(label) && self.raw_labels().any(|other| other == label)
    }

    /// A copy of the codes for each inflection code: `N:s:p` gives `N:s` and `N:p`. `N` gives itself.
    pub fn readings(self) -> impl Iterator<Item = Cow<'a, str>> {
        let labels = escape::split(self.0, b':').next().unwrap_or_default();
        let is_split = self.raw_inflections().nth(1).is_some();
        let each = self
            .raw_inflections()
            .filter(move |_| is_split)
            .map(move |code| Cow::Owned(format!("{labels}:{code}")));
        each.chain((!is_split).then_some(Cow::Borrowed(self.0)))
    }

    /// The inflection codes. Each is one reading, a set of one-character features.
    pub fn inflections(self) -> impl Iterator<Item = Cow<'a, str>> {
        self.raw_inflections().map(escape::remove)
    }

    /// The value of the first marker `key=value`.
    pub fn attribute(self, key: &str) -> Option<Cow<'a, str>> {
        self.raw_attribute(key).map(escape::remove)
    }

    /// The markers, without those for the super-lemma and the role.
    pub fn plain_markers(self) -> impl Iterator<Item = Cow<'a, str>> {
        let is_plain = |label: &&str| [SUPER_LEMMA, ROLE].iter().all(|k| value(label, k).is_none());
        self.raw_labels().skip(1).filter(is_plain).map(escape::remove)
    }

    /// Whether the inflection code `code` has every feature of `wanted`.
    pub fn has_features(code: &str, wanted: &str) -> bool {
        wanted.chars().all(|feature| code.contains(feature))
    }

    /// The first reason for which Unitex would refuse these codes.
    pub fn fault(self) -> Option<Fault<'a>> {
        if escape::is_dangling(self.0) {
            let at = &self.0[self.0.len() - 1..];
            return Some(Fault::new(
                at,
                "the backslash escapes nothing",
                r"write `\\` for a backslash",
            ));
        }
        self.label_fault().or_else(|| self.inflection_fault())
    }

    pub(crate) fn raw_attribute(self, key: &str) -> Option<&'a str> {
        self.raw_labels().find_map(|label| value(label, key))
    }

    /// The part of speech and the markers, with their escapes.
    pub(crate) fn raw_labels(self) -> impl Iterator<Item = &'a str> + Clone {
        escape::split(escape::split_once(self.0, b':').map_or(self.0, |(labels, _)| labels), b'+')
    }

    pub(crate) fn raw_inflections(self) -> impl Iterator<Item = &'a str> + Clone {
        escape::split(self.0, b':').skip(1)
    }

    fn label_fault(self) -> Option<Fault<'a>> {
        self.raw_labels().enumerate().find_map(|(index, label)| {
            let (at, message, hint) = match (index, label) {
                (0, "") => (self.0, "the part of speech is missing", "put one after the dot: `.N`"),
                (_, "") => (self.0, "a marker is empty", "remove the extra `+`"),
                _ if self.raw_labels().take(index).any(|earlier| earlier == label) => {
                    (label, "this code is given twice", "remove one of the two")
                }
                _ => return None,
            };
            Some(Fault::new(at, message, hint))
        })
    }

    fn inflection_fault(self) -> Option<Fault<'a>> {
        self.raw_inflections().enumerate().find_map(|(index, code)| {
            let features = escape::remove(code);
            let repeats = |(at, c): (usize, char)| features[..at].contains(c);
            let covers = |(other_index, other): (usize, Cow<'_, str>)| {
                other_index != index && Self::has_features(&other, &features)
            };
            let (at, message, hint) = if code.is_empty() {
                (self.0, "an inflection code is empty", "remove the extra `:`")
            } else if features.char_indices().any(repeats) {
                (code, "this inflection code repeats a feature", "each character is one feature")
            } else if self.inflections().enumerate().any(covers) {
                (code, "this inflection code is contained in another", "keep only the fuller one")
            } else {
                return None;
            };
            Some(Fault::new(at, message, hint))
        })
    }
}

/// The value of `label`, if it is `key=value`.
fn value<'a>(label: &'a str, key: &str) -> Option<&'a str> {
    label.strip_prefix(key)?.strip_prefix('=')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_come_apart() {
        let codes = Codes(r"N+a\+b+Super=St\. Paul+Role=male:s+x:p");
        assert_eq!(codes.pos(), "N");
        assert_eq!(codes.plain_markers().collect::<Vec<_>>(), ["a+b"]);
        assert_eq!(codes.attribute(SUPER_LEMMA).unwrap(), "St. Paul");
        assert_eq!(codes.attribute("Sup"), None);
        assert_eq!(codes.inflections().collect::<Vec<_>>(), ["s+x", "p"]);
        assert_eq!(codes.fault(), None);
    }

    #[test]
    fn faults_point_at_their_cause() {
        for (codes, at, cause) in [
            ("+Hum", "+Hum", "part of speech"),
            ("N++Hum", "N++Hum", "marker is empty"),
            ("N+Hum+Hum", "Hum", "twice"),
            ("N:s:", "N:s:", "is empty"),
            ("V:PP", "PP", "repeats"),
            ("N:ms:m", "m", "contained"),
            ("N:ms:sm", "ms", "contained"),
            (r"N\", r"\", "backslash"),
        ] {
            let fault = Codes(codes).fault().unwrap();
            assert_eq!(fault.at, at);
            assert!(fault.message.contains(cause), "{codes}: {}", fault.message);
        }
    }
}
