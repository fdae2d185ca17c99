//! Lexical masks: `<be.V>`, `<N+Hum~Conc:p>`. This is the one definition of what they mean.
//!
//! `<N+Hum~Conc:ms:p>` passes an entry that has the codes `N` and `Hum`, lacks `Conc`, and has an
//! inflection code with both `m` and `s`, or one with `p`. Forms, lemmas and markers are compared in
//! composed form (NFC), so it does not matter how their accents were typed.

use nom::branch::alt;
use nom::bytes::complete::is_not;
use nom::character::complete::{anychar, char, one_of};
use nom::combinator::recognize;
use nom::multi::{many0, many0_count};
use nom::sequence::preceded;
use nom::{IResult, Parser};
use osnova_text::{Fault, composed, escape};
use serde::{Deserialize, Serialize};

use crate::{Codes, Entry};

const SHAPES: &str = "a mask is `<CODES>`, `<lemma.>`, `<lemma.CODES>` or `<form,lemma.CODES>`";

/// A test on one entry.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Mask {
    form: Option<String>,
    lemma: Option<String>,
    forbidden_lemmas: Vec<String>,
    required: Vec<String>,
    forbidden: Vec<String>,
    /// Alternatives: one inflection code of the entry must have all the features of one of them.
    inflections: Vec<String>,
    /// The tests `+?p` and `~?p`. One reading of the entry must pass them all.
    features: Box<[FeatureTest]>,
    /// Written as one word, which may be a code or a lemma.
    is_bare: bool,
}

/// A test on one of NooJ's features, which an entry here may hold as a marker or in an inflection
/// code. `+?Nb=p` also accepts the marker `Nb=p`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct FeatureTest {
    feature: String,
    /// True for `+?p`, and false for `~?p`.
    is_wanted: bool,
}

impl Mask {
    /// Reads what stands between the angle brackets.
    pub fn parse(text: &str) -> Result<Self, Fault<'_>> {
        let fault = |message, hint| Err(Fault::new(text, message, hint));
        let (names, codes) = match escape::split_once(text, b'.') {
            Some((names, codes)) => (Some(names), codes),
            None if escape::find(text, b",").is_some() => {
                let hint = "write `<form,lemma.>` for one form of a lemma, or two masks in a union";
                return fault("a mask with a comma needs a dot after its lemma", hint);
            }
            None => (None, text),
        };
        let mut mask = Self::parse_codes(codes)?;
        match names.map(|names| (names, escape::split_once(names, b','))) {
            Some((_, Some(("", _) | (_, "")))) => {
                return fault("the form or the lemma is empty", "spell both out: `<is,be.V>`");
            }
            Some((_, Some((form, lemma)))) => {
                mask.form = Some(plain(form));
                mask.lemma = Some(plain(lemma));
            }
            Some((lemma, None)) => mask.lemma = (!lemma.is_empty()).then(|| plain(lemma)),
            None => mask.is_bare = escape::find(text, b"+~:").is_none(),
        }
        let has_codes = mask.required.len() + mask.forbidden.len() + mask.features.len() > 0;
        if !has_codes && !mask.inflections.is_empty() {
            fault("inflection codes need a code before them", "name the part of speech: `<N:p>`")
        } else if !has_codes && mask.lemma.is_none() {
            fault("the mask is empty", SHAPES)
        } else if text.starts_with(' ') {
            fault("the mask begins with a space", "remove the space")
        } else {
            Ok(mask)
        }
    }

    fn parse_codes(codes: &str) -> Result<Self, Fault<'_>> {
        let parsed = (
            code("+~:\\"),
            many0((one_of("+~"), code("+~:\\"))),
            many0(preceded(char(':'), code(":\\"))),
        )
            .parse(codes);
        let Ok(("", (first, signed, inflections))) = parsed else {
            return Err(Fault::new(codes, "the backslash escapes nothing", SHAPES));
        };
        let mut mask = Self::default();
        let mut features = Vec::new();
        if !first.is_empty() {
            mask.required.push(plain(first));
        }
        for (sign, label) in signed {
            if label.is_empty() {
                return Err(Fault::new(
                    codes,
                    format!("no code follows `{sign}`"),
                    "add the code, or remove the sign",
                ));
            }
            match label.strip_prefix('?').filter(|feature| !feature.is_empty()) {
                Some(feature) => {
                    features.push(FeatureTest { feature: plain(feature), is_wanted: sign == '+' })
                }
                None if sign == '+' => mask.required.push(plain(label)),
                None => mask.forbidden.push(plain(label)),
            }
        }
        mask.features = features.into();
        // Unitex reads `<N:>` as `<N>`.
        mask.inflections.extend(inflections.into_iter().filter(|code| !code.is_empty()).map(plain));
        Ok(mask)
    }

    /// The word of a mask like `<x>`. As parsed it is a code; see [`Self::of_lemma`].
    pub fn bare_word(&self) -> Option<&str> {
        self.required.first().filter(|_| self.is_bare).map(String::as_str)
    }

    /// The mask `<lemma.>`, which is what `<lemma>` means when no dictionary has such a code.
    pub fn of_lemma(lemma: &str) -> Self {
        Self { lemma: Some(lemma.to_owned()), ..Self::default() }
    }

    /// Narrows the mask to the entries that have none of `lemmas`.
    pub fn without_lemmas<'a>(self, lemmas: impl Iterator<Item = &'a str>) -> Self {
        Self { forbidden_lemmas: lemmas.map(plain).collect(), ..self }
    }

    /// Whether the codes of an entry are all that it tests.
    pub fn tests_only_codes(&self) -> bool {
        self.lemma.is_none() && self.forbidden_lemmas.is_empty()
    }

    /// The lemma that an entry must have, in composed form.
    pub fn lemma(&self) -> Option<&str> {
        self.lemma.as_deref()
    }

    /// The codes that an entry must have.
    pub fn required_codes(&self) -> &[String] {
        &self.required
    }

    /// Whether `entry` passes.
    pub fn matches(&self, entry: &Entry<'_>) -> bool {
        let agrees =
            |wanted: &Option<String>, found| wanted.as_ref().is_none_or(|w| *w == composed(found));
        agrees(&self.lemma, &entry.lemma)
            && agrees(&self.form, &entry.form)
            && !self.forbidden_lemmas.iter().any(|lemma| *lemma == composed(&entry.lemma))
            && self.matches_codes(entry.codes())
    }

    /// Whether an entry with these codes passes, its form and lemma aside.
    pub fn matches_codes(&self, codes: Codes<'_>) -> bool {
        let has = |wanted: &String| codes.labels().any(|label| composed(&label) == wanted.as_str());
        let inflects =
            |wanted: &String| codes.inflections().any(|code| Codes::has_features(&code, wanted));
        self.required.iter().all(has)
            && !self.forbidden.iter().any(has)
            && (self.inflections.is_empty() || self.inflections.iter().any(inflects))
            && (self.features.is_empty() || codes.readings().any(|one| self.fits(Codes(&one))))
    }

    /// Whether `reading`, which has at most one inflection code, passes every [`FeatureTest`].
    fn fits(&self, reading: Codes<'_>) -> bool {
        self.features.iter().all(|FeatureTest { feature, is_wanted }| {
            let value = feature.split_once('=').map_or(feature.as_str(), |(_, value)| value);
            let mut markers = reading.labels().skip(1);
            let has = markers.any(|marker| [feature, value].contains(&&*composed(&marker)))
                || value.chars().count() == 1
                    && reading.inflections().any(|code| code.contains(value));
            has == *is_wanted
        })
    }
}

fn code<'a>(stops: &'static str) -> impl FnMut(&'a str) -> IResult<&'a str, &'a str> {
    move |input| {
        recognize(many0_count(alt((is_not(stops), recognize((char('\\'), anychar)))))).parse(input)
    }
}

fn plain(text: &str) -> String {
    composed(&escape::remove(text)).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::delaf::parse_entry;

    #[test]
    fn masks_select_entries() {
        let entry = parse_entry("Nišem,Niš.N+Top+Super=Niš:ms6:fp2").unwrap();
        let matches = |mask| Mask::parse(mask).unwrap().matches(&entry);
        for mask in [
            "N",
            "Top",
            ".N",
            "+Top",
            "Top+N",
            "~Hum",
            "Niš.",
            "Nis\u{30C}.N",
            "Nišem,Niš.N",
            "N:6m",
            "N:mp:fp",
            "N:",
            "+Super=Niš",
        ] {
            assert!(matches(mask), "{mask}");
        }
        for mask in ["n", "Niš", "niš.", "Nišu,Niš.N", "N~Top", "N+Hum", "N:mp", "N-Hum", "Super"]
        {
            assert!(!matches(mask), "{mask}");
        }
    }

    #[test]
    fn a_feature_is_a_marker_or_lies_in_one_inflection_code() {
        let entry = parse_entry("x,.N+f+Case=gen:s1:p2").unwrap();
        let matches = |mask| Mask::parse(mask).unwrap().matches(&entry);
        for mask in ["N+?f+?p", "+?s+?1", "N~?p", "N+?Nb=p", "N+?Case=gen", "x.~?m"] {
            assert!(matches(mask), "{mask}");
        }
        for mask in ["N+?s+?2", "N~?f", "N~?s~?p", "N+?p~?2", "+?N", "N+?s1", "N+p"] {
            assert!(!matches(mask), "{mask}");
        }
    }

    #[test]
    fn a_mask_that_would_mean_something_else_is_refused() {
        for mask in
            ["one,take", "", ".", ":s", "cat.:s", "cat,.N", ",cat.N", "N+", "N~:s", " N", "N\\"]
        {
            assert!(Mask::parse(mask).is_err(), "{mask}");
        }
    }

    #[test]
    fn only_a_lone_word_may_be_a_lemma() {
        let bare = |text| Mask::parse(text).unwrap().bare_word().map(str::to_owned);
        assert_eq!(bare("town hall").unwrap(), "town hall");
        assert_eq!([bare(".V"), bare("+V"), bare("V:W"), bare("be.")], [None, None, None, None]);
    }
}
