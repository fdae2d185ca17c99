//! Telling the notations of a `.dic` file apart.
//!
//! All three use the same extension, so a sample of the lines votes, and a bad line does not decide.

use osnova_text::escape;

use crate::{delaf, nooj};

/// How many lines, spread over the file, decide.
const SAMPLES: usize = 2000;

/// The notation of a dictionary source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceKind {
    /// Unitex's inflected forms, simple or compound.
    Delaf,
    /// Unitex's lemmas with the names of their inflection graphs, simple or compound.
    Delas,
    /// NooJ's lemmas with the names of their rules.
    Nooj,
}

impl SourceKind {
    /// The notation of most lines of `text`. If it `has_paradigms`, a bare `word,NAME` names a graph.
    pub fn detect(text: &str, has_paradigms: bool) -> Self {
        let is_directive =
            |line: &str| ["#use", "#tags"].iter().any(|name| nooj::directive(line, name).is_some());
        if text
            .lines()
            .take_while(|line| line.trim().is_empty() || is_remark(line))
            .any(is_directive)
        {
            return Self::Nooj;
        }
        let mut inflected = 0;
        let mut with_graph = 0;
        let mut bare = 0;
        let mut is_nooj = false;
        for line in sample(text).filter(|line| !delaf::is_comment_or_blank(line)) {
            let Some((word, rest)) = escape::split_once(line, b',').filter(|_| !is_remark(line))
            else {
                is_nooj |= nooj::used_file(line).is_some() || line.starts_with("# NooJ V");
                continue;
            };
            let marks_rule = ["+FLX=", "+DRV=", "><"].iter().any(|feature| rest.contains(feature));
            let head = &rest[..escape::find(rest, b"+/#").unwrap_or(rest.len())];
            let has_dot = |text| escape::find(text, b".").is_some();
            let uncommented =
                &rest[..escape::find(rest, b"/#").filter(|&at| at > 0).unwrap_or(rest.len())];
            if has_dot(head) && escape::find(head, b",").is_none()
                || has_dot(uncommented) && !marks_rule
            {
                inflected += 1;
            } else if marks_rule {
                bare += 1;
                is_nooj = true;
            } else if has_paradigms
                || word.ends_with(')')
                || head.contains(|c: char| c.is_ascii_digit() || c == '_')
            {
                with_graph += 1;
            } else {
                bare += 1;
            }
        }
        // A lone bad line of a DELAF, such as `cats,cat`, must not pass for NooJ's `word,CATEGORY`.
        if inflected >= with_graph + bare && (inflected > 0 || !is_nooj) {
            Self::Delaf
        } else if is_nooj || bare > with_graph {
            Self::Nooj
        } else {
            Self::Delas
        }
    }
}

fn is_remark(line: &str) -> bool {
    line.starts_with('#') && !line.contains(",.")
}

/// Every line of a short text; of a long one, lines at even distances.
fn sample(text: &str) -> impl Iterator<Item = &str> {
    let stride = text.len() / SAMPLES;
    let mut rest = text;
    std::iter::from_fn(move || {
        let line = rest.lines().next()?;
        let skipped = rest.floor_char_boundary(if stride > 40 { stride } else { 0 });
        rest = rest[skipped..].split_once('\n').map_or("", |(_, after)| after);
        Some(line)
    })
}

#[cfg(test)]
mod tests {
    use super::SourceKind::{self, Delaf, Delas, Nooj};

    #[test]
    fn most_lines_decide() {
        for (text, kind) in [
            ("", Delaf),
            ("cat,.N:s\ncats,cat\n", Delaf),
            ("C++11,C++.N\n#,.SYM", Delaf),
            ("cats,cat.N+FLX=TABLE:p", Delaf),
            ("cat,N1+Ani\nox,N7\nsheep,N", Delas),
            ("carte(carte.N21:fs) bleue(bleu.A32:fs),NC_NA", Delas),
            ("# a, b. c\n#use x.nof\nLondon,N+FLX=N1001", Nooj),
            ("#use x.nof\n", Nooj),
            ("and,CONJC\nof,PREP", Nooj),
        ] {
            assert_eq!(SourceKind::detect(text, false), kind, "{text}");
        }
        assert_eq!(
            SourceKind::detect(&("a,N\n".repeat(3000) + &"b,.N\n".repeat(90_000)), false),
            Delaf
        );
    }
}
