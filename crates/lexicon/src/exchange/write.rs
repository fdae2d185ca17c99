//! Writing entries as text.

use std::collections::BTreeSet;
use std::fmt::Write;

use osnova_text::table;

use super::Columns;
use crate::{Codes, Entry, Listed, TagScheme, delaf, nooj};

/// How entries are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// DELAF lines.
    Delaf,
    /// NooJ's inflected forms.
    Nooj,
    /// Rows with tabs, whose cells are as they stand.
    Tsv(Columns),
    /// Rows for a spreadsheet, under a header.
    Csv(Columns),
    /// Each entry a sentence of one word.
    Conllu,
    /// A lexicon from lemma and tags to form.
    Lexc,
}

/// Turns entries into lines, one for each inflection code in all layouts but DELAF.
#[derive(Clone, Copy, Debug)]
pub struct Writer {
    /// The layout.
    pub layout: Layout,
    /// The notation of a table's tags, where an entry has no tag of its own.
    pub tags: TagScheme,
}

impl Writer {
    /// What precedes the entries. A lexc file needs all their `features`.
    pub fn header(&self, features: &BTreeSet<String>) -> String {
        let mut text = String::new();
        match self.layout {
            Layout::Csv(columns) => {
                table::push_csv_row(&mut text, ordered(columns, ["form", "lemma", "tag"]))
            }
            Layout::Lexc => {
                text += "Multichar_Symbols\n";
                features.iter().for_each(|feature| _ = writeln!(text, "+{}", lexc(feature)));
                text += "\nLEXICON Root\n";
            }
            _ => {}
        }
        text
    }

    /// The part of speech, the markers and each inflectional feature.
    pub fn features(codes: Codes<'_>) -> impl Iterator<Item = String> {
        let inflectional =
            codes.inflections().flat_map(|code| code.chars().map(String::from).collect::<Vec<_>>());
        codes.labels().map(String::from).chain(inflectional)
    }

    /// Appends the lines of `listed`.
    #[inline]
    pub fn push(&self, listed: &Listed<'_>, out: &mut String) {
        if self.layout == Layout::Delaf {
            return delaf::write_listed(listed, out);
        }
        listed.for_each_spelling(|entry| match listed.tag {
            Some(tag) if matches!(self.layout, Layout::Tsv(_) | Layout::Csv(_)) => {
                self.push_row(entry, tag, out)
            }
            _ => entry
                .codes()
                .readings()
                .for_each(|codes| self.push_reading(entry, Codes(&codes), out)),
        });
    }

    fn push_reading(&self, entry: &Entry<'_>, codes: Codes<'_>, out: &mut String) {
        match self.layout {
            Layout::Nooj => {
                for field in [&entry.form, &entry.lemma] {
                    nooj::push_field(out, field, false);
                    out.push(',');
                }
                for feature in Self::features(codes) {
                    nooj::push_field(out, &feature, true);
                    out.push('+');
                }
                out.pop();
                out.push('\n');
            }
            Layout::Conllu => {
                let tag = TagScheme::Conllu.to_tag(codes);
                let (pos, features) = tag.split_once('|').unwrap_or((&tag, "_"));
                _ = writeln!(
                    out,
                    "1\t{}\t{}\t{pos}\t_\t{features}\t0\troot\t_\t_\n",
                    cell(&entry.form),
                    cell(&entry.lemma)
                );
            }
            Layout::Lexc => {
                let tags: String =
                    Self::features(codes).map(|feature| format!("+{}", lexc(&feature))).collect();
                _ = writeln!(out, "{}{tags}:{} # ;", lexc(&entry.lemma), lexc(&entry.form));
            }
            _ => self.push_row(entry, &self.tags.to_tag(codes), out),
        }
    }

    fn push_row(&self, entry: &Entry<'_>, tag: &str, out: &mut String) {
        match self.layout {
            Layout::Csv(columns) => {
                table::push_csv_row(out, ordered(columns, [&entry.form, &entry.lemma, tag]))
            }
            Layout::Tsv(columns) => {
                ordered(columns, [&entry.form, &entry.lemma, tag])
                    .for_each(|text| out.extend([&cell(text), "\t"]));
                out.pop();
                out.push('\n');
            }
            _ => {}
        }
    }
}

fn ordered(Columns(columns): Columns, cells: [&str; 3]) -> impl Iterator<Item = &str> {
    let last = columns.into_iter().max().unwrap_or(0);
    (0..=last).map(move |column| {
        columns.iter().position(|&other| other == column).map_or("", |index| cells[index])
    })
}

/// `text` with spaces for its tabs. In a form they mean the same, and a tab would begin a new column.
fn cell(text: &str) -> std::borrow::Cow<'_, str> {
    if text.contains('\t') { text.replace('\t', " ").into() } else { text.into() }
}

/// `text` with lexc's escape, `%`, before each character that may be special there.
fn lexc(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_ascii() && !c.is_ascii_alphabetic() && !matches!(c, '1'..='9' | '-') {
            escaped.push('%');
        }
        escaped.push(c);
    }
    escaped
}
