//! What the paths of NooJ's grammars write, as entries and as the codes of annotations.
//!
//! Besides NooJ's features there is `+:3s:1p`, which carries the inflection codes of an entry.

use indexmap::IndexSet;
use osnova_text::{composed, escape};

use super::{features, plain};
use crate::{Codes, Entry, PIECE, UNAMBIGUOUS};

/// The category of a tag that only adds its features to another.
const ADDITION: &str = "INFO";

/// What needs a backslash in the lemma of a tag.
const SPECIAL_IN_LEMMA: &[char] = &['\\', ',', '.', '/', '=', '{', '}'];

/// `lemma,CAT+features`, taken apart and without escapes.
#[derive(Default)]
struct Tag {
    lemma: String,
    category: String,
    features: IndexSet<String>,
    inflections: Vec<String>,
}

/// The entries of `word`, for which a path of a morphological grammar has `written` something like
/// `N+PR`, `tsar,N+Hum+m+s` or `<INFO+RE><mount,V+tr>`. Several tags are the pieces of one reading.
pub fn analysis(word: &str, written: &str) -> Result<Vec<Entry<'static>>, String> {
    let fault = |cause: &str| format!("`{written}` is no analysis of `{word}`: {cause}");
    let (bracketed, outside) = brackets(written).map_err(fault)?;
    let mut tags = Vec::new();
    let mut addition = Tag::default();
    for mut tag in bracketed.into_iter().map(Tag::parse) {
        if tag.category == ADDITION {
            addition.add(&tag);
        } else {
            tag.add(&std::mem::take(&mut addition));
            tags.push(tag);
        }
    }
    let mut shared = Tag::parse(&outside);
    if tags.is_empty() {
        tags.push(std::mem::take(&mut shared));
    } else if !shared.category.is_empty() || !shared.lemma.is_empty() {
        return Err(fault("some text stands outside its tags"));
    }
    if !tags.iter().all(Tag::has_category) {
        return Err(fault("a category is missing; write `lemma,CAT+features`"));
    }
    // Otherwise the piece with the marker would hide the other pieces.
    if tags.iter().chain([&addition]).any(|tag| tag.features.contains(UNAMBIGUOUS)) {
        shared.features.insert(UNAMBIGUOUS.to_owned());
    }
    let count = tags.len();
    tags[count - 1].add(&addition);
    let entry = |(mut tag, number): (Tag, usize)| {
        tag.add(&shared);
        if count > 1 {
            tag.features.insert(format!("{PIECE}={number}of{count}"));
        }
        tag.into_entry(word)
    };
    Ok(tags.into_iter().zip(1..).map(entry).collect())
}

/// DELA's `lemma.CODES` for what was `written` inside an annotation: `ADV+Date`,
/// `take account,V+CNP2` or `PRED F=see ARG1=John`. `None` if it has no category.
pub fn annotation(written: &str) -> Option<String> {
    let tag = Some(Tag::parse(written)).filter(Tag::has_category)?;
    let mut text = String::new();
    escape::push(&mut text, &tag.lemma, SPECIAL_IN_LEMMA);
    Some(text + "." + &tag.codes().replace('{', r"\{").replace('}', r"\}"))
}

/// What stands in each `<...>`, and all the text outside them.
fn brackets(mut text: &str) -> Result<(Vec<&str>, String), &'static str> {
    let mut bracketed = Vec::new();
    let mut outside = String::new();
    while let Some(at) = escape::find(text, b"<>") {
        outside.push_str(&text[..at]);
        let inside = text[at..].strip_prefix('<').ok_or("`>` closes nothing")?;
        let end = escape::find(inside, b"<>").filter(|&end| inside[end..].starts_with('>'));
        let end = end.ok_or("`<` is not closed")?;
        bracketed.push(&inside[..end]);
        text = &inside[end + 1..];
    }
    Ok((bracketed, outside + text))
}

impl Tag {
    fn parse(text: &str) -> Self {
        let text = with_paired_quotes(text);
        // A comma in the value of a feature ends no lemma.
        let head = &text[..escape::find(&text, b"+=").unwrap_or(text.len())];
        let fields: Vec<_> = escape::split(head, b',').collect();
        let (lemma, codes) = match fields[..] {
            [.., lemma, last] => (lemma, &text[head.len() - last.len()..]),
            _ => ("", text.as_str()),
        };
        let field = |text: &str| composed(&plain(text.trim())).into_owned();
        let mut parts = features(codes).into_iter().flat_map(attributes);
        let category = field(parts.next().unwrap_or_default());
        let mut tag = Self { lemma: field(lemma), category, ..Self::default() };
        for part in parts {
            match part.strip_prefix(':') {
                Some(codes) => {
                    let codes = escape::split(codes, b':').filter(|code| !code.is_empty());
                    tag.inflections.extend(codes.map(field));
                }
                // As in a dictionary, the names of rules are no part of the codes.
                None if part.starts_with("FLX=") || part.starts_with("DRV=") => {}
                None => tag.features.extend(Some(field(part)).filter(|name| !name.is_empty())),
            }
        }
        tag
    }

    fn has_category(&self) -> bool {
        !self.category.is_empty() && !self.category.contains([' ', '='])
    }

    fn add(&mut self, other: &Self) {
        self.features.extend(other.features.iter().cloned());
        self.inflections.extend(other.inflections.iter().cloned());
    }

    /// The entry of `word`. As in a dictionary, the features of one character make the inflection code.
    fn into_entry(mut self, word: &str) -> Entry<'static> {
        let is_short = |feature: &String| feature.chars().count() == 1;
        let short: String = self.features.iter().filter(|name| is_short(name)).cloned().collect();
        self.features.retain(|feature| !is_short(feature));
        self.inflections.resize(self.inflections.len().max(1), String::new());
        for code in &mut self.inflections {
            *code = IndexSet::<char>::from_iter(code.chars().chain(short.chars())).iter().collect();
        }
        let codes = self.codes().into();
        let lemma = if self.lemma.is_empty() { word.to_owned() } else { self.lemma };
        Entry { form: word.to_owned().into(), lemma: lemma.into(), codes }
    }

    /// The codes in DELA notation, which allows no repeated code, and no inflection code within another.
    fn codes(&self) -> String {
        let mut codes = String::new();
        escape::push(&mut codes, &self.category, Codes::SPECIAL);
        for feature in self.features.iter().filter(|&feature| *feature != self.category) {
            codes.push('+');
            escape::push(&mut codes, feature, Codes::SPECIAL);
        }
        let mut kept: Vec<&str> = Vec::new();
        for code in self.inflections.iter().filter(|code| !code.is_empty()) {
            if !kept.iter().any(|other| Codes::has_features(other, code)) {
                kept.retain(|other| !Codes::has_features(code, other));
                kept.push(code);
            }
        }
        for code in kept {
            codes.push(':');
            escape::push(&mut codes, code, Codes::SPECIAL);
        }
        codes
    }
}

/// `text` with its quotes escaped if they do not pair up, and likewise a dangling backslash. A variable
/// may have brought such a character from the text.
fn with_paired_quotes(text: &str) -> String {
    let parts: Vec<_> = escape::split(text, b'"').collect();
    let paired = parts.join(if parts.len().is_multiple_of(2) { "\\\"" } else { "\"" });
    if escape::is_dangling(&paired) { paired + "\\" } else { paired }
}

/// `feature` cut before each ` key=` outside quotes.
fn attributes(feature: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut is_quoted = false;
    let mut from = 0;
    while let Some(at) = escape::find(&feature[from..], b"\" ").map(|at| from + at) {
        from = at + 1;
        is_quoted ^= feature[at..].starts_with('"');
        let is_key = |key: &str| !key.is_empty() && key.chars().all(char::is_alphanumeric);
        let precedes_key = feature[from..].split_once('=').is_some_and(|(key, _)| is_key(key));
        if !is_quoted && precedes_key && feature[at..].starts_with(' ') {
            parts.push(&feature[start..at]);
            start = from;
        }
    }
    parts.push(&feature[start..]);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_path_writes_becomes_entries() {
        for (written, expected) in [
            ("N+PR", "w.N+PR"),
            ("A+RN=132", "w.A+RN=132"),
            ("tsar,N+Hum+m+s+UNAMB", "tsar.N+Hum+UNAMB:ms"),
            ("<mount,V+tr+RE+tr+FLX=ASK>", "mount.V+tr+RE"),
            ("<INFO+PR+3+s><french,V+RenderA>", "french.V+RenderA+PR:3s"),
            ("<mount,V><INFO+RE>", "mount.V+RE"),
            ("<INFO+RE>V+tr", "w.V+tr+RE"),
            ("<mount,V+PR+:123p:12s+RE>", "mount.V+PR+RE:123p:12s"),
            ("<mount,V+INF+:+RE>", "mount.V+INF+RE"),
            ("<a,N+:s:p+p>", "a.N:sp"),
            (r"<St\. Paul,N+Super=a\+b>", r"St. Paul.N+Super=a\+b"),
            ("<am,be,V><not,ADV>+X1", "be.V+X1+Piece=1of2 not.ADV+X1+Piece=2of2"),
            ("<a,N><b,V+UNAMB>", "a.N+UNAMB+Piece=1of2 b.V+UNAMB+Piece=2of2"),
        ] {
            let entries = analysis("w", written).unwrap();
            assert!(entries.iter().all(|e| e.form == "w" && e.codes().fault().is_none()));
            let lines: Vec<_> =
                entries.iter().map(|e| format!("{}.{}", e.lemma, e.codes)).collect();
            assert_eq!(lines.join(" "), expected, "{written}");
        }
    }

    #[test]
    fn a_faulty_analysis_names_its_cause() {
        for (written, cause) in [
            ("", "category"),
            ("tsar,+Hum", "category"),
            ("<INFO+PR>", "category"),
            ("<a,N><>", "category"),
            ("<a,N", "not closed"),
            ("<a,N<b,V>>", "not closed"),
            ("N>", "closes nothing"),
            ("re<a,N>", "outside"),
        ] {
            assert!(analysis("w", written).unwrap_err().contains(cause), "{written}");
        }
    }

    #[test]
    fn an_annotation_gets_its_lemma_and_codes() {
        for (written, expected) in [
            ("ADV+Date", ".ADV+Date"),
            ("VG+F+F", ".VG+F"),
            ("take account,V+CNP2+:3s", "take account.V+CNP2:3s"),
            ("PRED F=see ARG1=John Smith ARG2=a,b", r".PRED+F=see+ARG1=John Smith+ARG2=a\,b"),
            (r#"NP+ Head="a+b c=d""#, r".NP+Head=a\+b c=d"),
            (r#"J.C.,N+Q="{x\"#, r#"J\.C\..N+Q="\{x\\"#),
        ] {
            assert_eq!(annotation(written).unwrap(), expected, "{written}");
        }
        for written in ["", "+Date", "lemma,", "F=see", "two words"] {
            assert_eq!(annotation(written), None, "{written}");
        }
    }
}
