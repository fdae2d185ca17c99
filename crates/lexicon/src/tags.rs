//! Other projects' tags as DELA codes, and back.

use std::str::FromStr;

use osnova_text::escape;

use crate::Codes;

/// A notation for tags. In all but DELA's, the first feature is the part of speech and the others
/// become markers. A feature that comes again gets an apostrophe, since codes must differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TagScheme {
    /// `N+Hum:ms`
    Dela,
    /// `n.f.sg.nom`
    Apertium,
    /// `N;NOM;SG`
    Unimorph,
    /// `Ncfsn`, which is `N+1c+2f+3s+4n`.
    Multext,
    /// `NOUN|Case=Nom|Number=Sing`
    Conllu,
}

impl TagScheme {
    const ALL: [Self; 5] =
        [Self::Dela, Self::Apertium, Self::Unimorph, Self::Multext, Self::Conllu];

    /// What users call it.
    pub fn name(self) -> &'static str {
        ["dela", "apertium", "unimorph", "multext", "conllu"][self as usize]
    }

    /// The scheme that most of `tags` seem to follow.
    pub fn detect<'a>(tags: impl Iterator<Item = &'a str>) -> Self {
        let mut votes = [0; Self::ALL.len()];
        for tag in tags {
            let is_positional = tag.len() > 2
                && tag.starts_with(char::is_uppercase)
                && !tag.contains(|c: char| !c.is_ascii_alphanumeric() && c != '-')
                && !tag.chars().skip(1).any(char::is_uppercase);
            // In the order of `ALL`.
            let signs = [
                tag.contains(['+', ':']),
                tag.contains('.'),
                tag.contains(';'),
                is_positional,
                tag.contains('|'),
            ];
            votes
                .iter_mut()
                .zip(signs)
                .for_each(|(votes, has_sign)| *votes += usize::from(has_sign));
        }
        Self::ALL
            .into_iter()
            .rev()
            .max_by_key(|&scheme| votes[scheme as usize])
            .unwrap_or(Self::Dela)
    }

    fn separator(self) -> Option<char> {
        [None, Some('.'), Some(';'), None, Some('|')][self as usize]
    }

    /// The features of `tag`, each with the sign before it, so that together they spell it.
    pub fn pieces(self, tag: &str) -> impl Iterator<Item = &str> {
        let mut rest = tag;
        std::iter::from_fn(move || {
            let first = rest.chars().next()?.len_utf8();
            let length = match self {
                Self::Multext => Some(0),
                Self::Dela => escape::find(&rest[first..], b"+:"),
                _ => rest[first..].find(self.separator()?),
            };
            let piece;
            (piece, rest) = rest.split_at(length.map_or(rest.len(), |length| first + length));
            Some(piece)
        })
    }

    /// The codes for `tag`.
    pub fn to_codes(self, tag: &str) -> String {
        let features: Vec<String> = match self.separator() {
            Some(separator) => tag.split(separator).map(str::to_owned).collect(),
            None if self == Self::Dela => return tag.to_owned(),
            None => tag
                .chars()
                .enumerate()
                .map(|(at, c)| if at == 0 { c.into() } else { format!("{at}{c}") })
                .collect(),
        };
        let mut codes = String::with_capacity(tag.len() + 8);
        for (index, feature) in features.iter().enumerate() {
            if index > 0 {
                codes.push('+');
            }
            escape::push(&mut codes, feature, Codes::SPECIAL);
            let repeats = features[..index].iter().filter(|earlier| *earlier == feature).count();
            codes.extend(std::iter::repeat_n('\'', repeats + usize::from(feature.is_empty())));
        }
        codes
    }

    /// The tag for `codes`, which have at most one inflection code.
    pub fn to_tag(self, codes: Codes<'_>) -> String {
        let mut features: Vec<_> =
            codes.labels().map(|label| label.trim_end_matches('\'').to_owned()).collect();
        features.extend(
            codes.inflections().flat_map(|code| code.chars().map(String::from).collect::<Vec<_>>()),
        );
        match self.separator() {
            Some(separator) => features.join(separator.encode_utf8(&mut [0; 4])),
            None if self == Self::Dela => codes.0.to_owned(),
            None => features
                .iter()
                .enumerate()
                .map(|(at, feature)| {
                    feature
                        .strip_prefix(&at.to_string())
                        .filter(|rest| at > 0 && !rest.is_empty())
                        .unwrap_or(feature)
                })
                .collect(),
        }
    }
}

impl FromStr for TagScheme {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Self::ALL.into_iter().find(|scheme| scheme.name() == name);
        known.ok_or_else(|| {
            format!("the notations for tags are {}", Self::ALL.map(Self::name).join(", "))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_are_recognised_and_come_back() {
        for (tag, codes, scheme) in [
            ("N+Hum:ms", "N+Hum:ms", TagScheme::Dela),
            ("prn.sg.pos.sg", "prn+sg+pos+sg'", TagScheme::Apertium),
            ("V.PTCP;ACT;;PST", r"V\.PTCP+ACT+'+PST", TagScheme::Unimorph),
            ("Ncnsn-2", "N+1c+2n+3s+4n+5-+62", TagScheme::Multext),
            ("NOUN|Case=Nom", "NOUN+Case=Nom", TagScheme::Conllu),
        ] {
            assert_eq!(TagScheme::detect([tag, &tag.replace("V.", "")].into_iter()), scheme);
            assert_eq!((&*scheme.to_codes(tag), Codes(codes).fault()), (codes, None));
            assert_eq!([scheme.to_tag(Codes(codes)), scheme.pieces(tag).collect()], [tag, tag]);
        }
    }
}
