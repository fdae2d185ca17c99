//! NooJ's masks: `<be>`, `<be,V+PR>`, `<N-Hum>`, `<ADV+MP="ly$">`.

use nom::branch::alt;
use nom::bytes::complete::{is_not, take_until};
use nom::character::complete::{anychar, char, one_of};
use nom::combinator::{all_consuming, opt, recognize};
use nom::multi::{many0, many0_count};
use nom::sequence::terminated;
use nom::{IResult, Parser};
use osnova_lexicon::{GUESS, nooj};
use osnova_text::escape;

use super::translator::{Translated, Translator};

const SHAPES: &str = "a mask is `<lemma>`, `<CAT+feature-feature>` or `<lemma,CAT+feature>`";

/// What needs a backslash in a name or a code of Osnova's masks.
const SPECIAL: &[char] = &['\\', '.', ',', '+', '~', ':', '!', '?'];

/// A mask taken apart, without its quotes and escapes.
pub(super) struct Query {
    pub(super) is_negated: bool,
    /// Nothing, a lemma, or a form and a lemma.
    pub(super) names: Vec<String>,
    /// A category, the name of a special symbol, or nothing.
    pub(super) category: String,
    /// Each feature, with whether it is wanted (`+`) or forbidden (`-`).
    pub(super) features: Vec<(String, bool)>,
    /// The Perl expressions of `+MP` and `-MP`, each with whether it must match.
    pub(super) patterns: Vec<(String, bool)>,
}

impl Translator<'_> {
    /// Reads what stands between the angle brackets.
    pub(super) fn query(&self, text: &str) -> Translated<Query> {
        let text = if self.is_drawn { text.replace(r"\+", "+") } else { text.to_owned() };
        let parsed = all_consuming((
            opt(char('!')),
            many0(terminated(field(",+\"\\"), char(','))),
            field("+-\"\\"),
            many0((one_of("+-"), field("+-\"\\"))),
        ))
        .parse(text.trim());
        let Ok((_, (negation, mut names, head, signed))) = parsed else {
            return Err(self.error("a quote or backslash is left open in the mask", SHAPES));
        };
        let is_lemma = names.is_empty() && !head.is_empty() && !is_category(head);
        if is_lemma {
            names.push(head);
        }
        if names.len() > 2 || names.contains(&"") {
            return Err(self.error("the mask has a comma too many", SHAPES));
        }
        let mut query = Query {
            is_negated: negation.is_some(),
            names: names.into_iter().map(nooj::plain).collect(),
            category: if is_lemma { String::new() } else { nooj::plain(head) },
            features: Vec::new(),
            patterns: Vec::new(),
        };
        for (sign, feature) in signed {
            match feature.strip_prefix("MP=") {
                Some(pattern) => {
                    let bare = pattern.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
                    query.patterns.push((bare.unwrap_or(pattern).to_owned(), sign == '+'));
                }
                None if feature.is_empty() => {
                    let hint = format!(r"add one, or write `\{sign}` for the character");
                    return Err(self.error(format!("no feature follows `{sign}`"), hint));
                }
                None => query.features.push((nooj::plain(feature), sign == '+')),
            }
        }
        Ok(query)
    }

    /// Osnova's mask for the names, the category and the features of `query`.
    pub(super) fn mask(&mut self, query: &Query) -> Translated<String> {
        let mut mask = query.names.iter().map(|name| escaped(name)).collect::<Vec<_>>().join(",");
        let category = if query.category == "DIC" { "" } else { &query.category };
        // Without the dot a lone category could be taken for a lemma or a meta.
        if !mask.is_empty() || query.features.is_empty() {
            mask.push('.');
        }
        mask.push_str(&escaped(category));
        for (feature, is_wanted) in &query.features {
            mask.push(if *is_wanted { '+' } else { '~' });
            mask.push_str(&self.feature(feature)?);
        }
        match mask.as_str() {
            "." if query.category == "DIC" => Ok(format!("~{GUESS}")),
            "." => Err(self.error("the mask is empty", SHAPES)),
            _ => Ok(mask),
        }
    }

    fn feature(&mut self, feature: &str) -> Translated<String> {
        let may_be_inflectional = match feature.split_once('=') {
            Some((key @ ("FLX" | "DRV"), _)) => {
                let message = format!("`+{key}` in a mask is not supported");
                let hint = "entries do not keep the names of their rules; give them a feature";
                return Err(self.error(message, hint));
            }
            Some((key, value)) => {
                self.properties.values(key, self.diagnostics).iter().any(|known| known == value)
            }
            None if matches!(feature, "EXCLUDE" | "UNAMB" | "ONCE" | "XREF") => {
                let message = format!("`+{feature}` in a mask is not supported");
                return Err(self.error(message, "remove it, and narrow the other paths instead"));
            }
            None => feature.chars().count() == 1,
        };
        Ok(format!("{}{}", if may_be_inflectional { "?" } else { "" }, escaped(feature)))
    }

    /// A Perl expression as a POSIX one, which differs in what a backslash means.
    pub(super) fn posix(&self, perl: &str) -> Translated<String> {
        let mut posix = String::new();
        let mut is_in_class = false;
        let mut chars = perl.chars();
        while let Some(c) = chars.next() {
            if c != '\\' {
                is_in_class = c == '[' || is_in_class && c != ']';
                posix.push(c);
                continue;
            }
            match (chars.next().unwrap_or('\\'), is_in_class) {
                ('d', true) => posix.push_str("0-9"),
                ('w', true) => posix.push_str("[:alnum:]_"),
                ('s', true) => posix.push_str("[:space:]"),
                (sign @ ('<' | '>'), _) => posix.push(sign),
                (sign, true) if !sign.is_alphanumeric() && !"]^-".contains(sign) => {
                    posix.push(sign)
                }
                (c, false) if !c.is_alphanumeric() || "wWdDsSbB".contains(c) => {
                    posix.extend(['\\', c])
                }
                (other, _) => {
                    return Err(self.error(
                        format!(r"`\{other}` is not supported here in `MP`"),
                        "list the characters in brackets, with `]` first and `^` or `-` last",
                    ));
                }
            }
        }
        Ok(posix)
    }
}

/// NooJ tells a category from a lemma by its capitals.
pub(super) fn is_category(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && name.chars().all(|c| c.is_uppercase() || c.is_ascii_digit() || c == '_')
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    escape::push(&mut escaped, text, SPECIAL);
    escaped
}

/// Trimmed text up to one of `stops` that is neither escaped nor quoted.
fn field<'a>(stops: &'static str) -> impl FnMut(&'a str) -> IResult<&'a str, &'a str> {
    move |input| {
        let escaped = recognize((char('\\'), anychar));
        let quoted = recognize((char('"'), take_until("\""), char('"')));
        recognize(many0_count(alt((is_not(stops), escaped, quoted)))).map(str::trim).parse(input)
    }
}
