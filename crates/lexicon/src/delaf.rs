//! DELAF and DELACF sources: one `form,lemma.CODES/comment` on each line.
//!
//! These files have millions of lines and three delimiters, so a plain scan reads them.

use std::borrow::Cow;

use osnova_text::{Diagnostics, Fault, Severity, Source, escape};
use rustc_hash::FxHashSet;

use crate::{Codes, Entry, Listed, MAX_FORM_BYTES};

const SHAPE: &str = "an entry is `form,lemma.CODES`, as in `cats,cat.N:p` or `cat,.N:s`";

/// What needs a backslash in a form or a lemma.
const SPECIAL: &[char] = &['\\', ',', '.', '='];

/// The three fields of a line, with their escapes.
#[derive(Clone, Copy, Debug)]
struct Fields<'a> {
    form: &'a str,
    lemma: &'a str,
    codes: &'a str,
}

impl<'a> Fields<'a> {
    fn split(line: &'a str) -> Result<Self, Fault<'a>> {
        let fault = |message| Fault::new(line, message, SHAPE);
        let (form, rest) =
            escape::split_once(line, b',').ok_or_else(|| fault("no comma follows the form"))?;
        let (lemma, codes) =
            escape::split_once(rest, b'.').ok_or_else(|| fault("no dot follows the lemma"))?;
        match form.len() {
            0 => Err(fault("the form is empty")),
            1..=MAX_FORM_BYTES => Ok(Self { form, lemma, codes }),
            _ => {
                let message = format!("the form is longer than {MAX_FORM_BYTES} bytes");
                Err(Fault::new(form, message, "check that each entry has a line of its own"))
            }
        }
    }

    fn entry(self, plain: impl Fn(&'a str) -> Cow<'a, str>) -> Entry<'a> {
        let form = plain(self.form);
        let lemma = if self.lemma.is_empty() { form.clone() } else { plain(self.lemma) };
        Entry { form, lemma, codes: self.codes.into() }
    }

    /// Visits the line's entry, or two if it has an unescaped `=`: with a space, and with a hyphen.
    fn for_each_entry(self, mut visit: impl FnMut(&Entry<'_>)) {
        if [self.form, self.lemma].iter().all(|field| escape::find(field, b"=").is_none()) {
            return visit(&self.entry(escape::remove));
        }
        for separator in [" ", "-"] {
            let parts = |field| escape::split(field, b'=').map(escape::remove).collect::<Vec<_>>();
            visit(&self.entry(|field| parts(field).join(separator).into()));
        }
    }
}

/// Reads one entry as it stands in a tag, where `=` and `/` are ordinary. The codes are not checked.
pub fn parse_entry(text: &str) -> Result<Entry<'_>, Fault<'_>> {
    Fields::split(text).map(|fields| fields.entry(escape::remove))
}

/// Appends `entry` as a line that reads back the same, without a line end.
pub fn write_entry(entry: &Entry<'_>, out: &mut String) {
    if entry.form.starts_with('/') {
        out.push('\\');
    }
    escape::push(out, &entry.form, SPECIAL);
    out.push(',');
    if entry.lemma != entry.form {
        escape::push(out, &entry.lemma, SPECIAL);
    }
    out.push('.');
    out.push_str(&entry.codes);
}

/// Appends `listed` as Unitex's inflection prints it: with the lemma spelled out, and a line end.
pub fn write_listed(
    Listed { entry, comment, has_two_spellings, .. }: &Listed<'_>,
    out: &mut String,
) {
    // `=` is the last of `SPECIAL`, and stays bare where it stands for two spellings.
    let special = &SPECIAL[..SPECIAL.len() - usize::from(*has_two_spellings)];
    if entry.form.starts_with('/') {
        out.push('\\');
    }
    for (field, end) in [(&entry.form, ','), (&entry.lemma, '.')] {
        if has_special(field) {
            escape::push(out, field, special)
        } else {
            out.push_str(field)
        }
        out.push(end);
    }
    out.push_str(&entry.codes);
    if !comment.is_empty() {
        out.extend(["/", comment]);
    }
    out.push('\n');
}

/// Whether `text` has a character of [`SPECIAL`]. With no early exit, the loop need not branch.
#[inline]
fn has_special(text: &str) -> bool {
    text.bytes().fold(false, |found, byte| found | matches!(byte, b'\\' | b',' | b'.' | b'='))
}

/// Visits the entries of `part`, some whole lines of `source`. A bad line is reported and costs only itself.
pub fn read(
    source: &Source,
    part: &str,
    diagnostics: &mut Diagnostics,
    mut visit: impl FnMut(&Listed<'_>),
) {
    // Many lines share their codes, so sound codes are checked only once.
    let mut flawless_codes = FxHashSet::default();
    let is_plain = memchr::memchr3(b'\\', b'=', b'/', part.as_bytes()).is_none();
    for line in part.lines().filter(|line| !is_comment_or_blank(line)) {
        let checked = Fields::split(line).and_then(|mut fields| {
            let mut comment = "";
            if !is_plain && let Some((codes, after)) = escape::split_once(fields.codes, b'/') {
                fields.codes = codes;
                comment = after;
            }
            if !flawless_codes.contains(fields.codes) {
                Codes(fields.codes).fault().map_or(Ok(()), Err)?;
                match stray_space(Codes(fields.codes)) {
                    Some(fault) => diagnostics.push(source.report(Severity::Warning, fault)),
                    None => _ = flawless_codes.insert(fields.codes),
                }
            }
            Ok((fields, comment))
        });
        match checked {
            Ok((fields, _)) if is_plain => visit(&fields.entry(Cow::Borrowed).into()),
            Ok((fields, comment)) => {
                fields.for_each_entry(|entry| visit(&Listed { comment, ..entry.clone().into() }))
            }
            Err(fault) => diagnostics.push(source.error(fault)),
        }
    }
}

/// The faults of `line` that only Unitex's CheckDic objects to; those of `--strict` if `is_strict`.
pub fn pedantic_fault(line: &str, is_strict: bool) -> Option<Fault<'_>> {
    if line.trim().is_empty() {
        return Some(Fault::new(line, "the line is empty, which Unitex refuses", "remove it"));
    }
    let fields = Fields::split(line).ok().filter(|_| is_strict && !line.starts_with('/'))?;
    let bare = |field: &'_ str, mark: &[u8]| escape::find(field, mark);
    let (field, at) =
        bare(fields.form, b".")
            .map(|at| (fields.form, at))
            .or(bare(fields.lemma, b",").map(|at| (fields.lemma, at)))?;
    Some(Fault::new(&field[at..=at], "this sign has no backslash before it", "add one"))
}

/// Whether `line` holds no entry.
pub fn is_comment_or_blank(line: &str) -> bool {
    line.starts_with('/') || line.trim_start().is_empty()
}

/// The first code with an outer space. Unitex trims nothing, so `<N>` misses the code `N `.
fn stray_space(codes: Codes<'_>) -> Option<Fault<'_>> {
    let padded =
        codes.raw_labels().chain(codes.raw_inflections()).find(|code| code.trim() != *code)?;
    Some(Fault::new(padded, "a space is part of this code, as in Unitex", "remove the space"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Batch, Dictionary, compile};

    fn round_trip(text: &str) -> (Vec<String>, Vec<String>) {
        let mut diagnostics = Diagnostics::default();
        let source = Source::new("d.dic", text);
        let mut batch = Batch::default();
        read(&source, source.text(), &mut diagnostics, |listed| batch.add(&listed.entry));
        let mut dump = Vec::new();
        Dictionary::from_compiled(compile(vec![batch]).unwrap())
            .unwrap()
            .dump(false, &mut dump)
            .unwrap();
        let lines = String::from_utf8(dump).unwrap().lines().map(str::to_owned).collect();
        (lines, diagnostics.messages().iter().map(ToString::to_string).collect())
    }

    #[test]
    fn lines_are_read_as_unitex_reads_them() {
        let source = "/ note\n\nox,ox.N:s/a note\nice=ages,ice=age.N:p\nE\\=m,.F\na.m.,.ADV\n\\/x,a,b.N\nox,.N:s";
        let expected = [
            r"\/x,a\,b.N",
            r"E\=m,.F",
            r"a\.m\.,.ADV",
            "ice ages,ice age.N:p",
            "ice-ages,ice-age.N:p",
            "ox,.N:s",
        ];
        assert_eq!(round_trip(source), (expected.map(String::from).to_vec(), vec![]));
    }

    #[test]
    fn a_bad_line_costs_only_itself() {
        let (lines, messages) = round_trip("a,.N\nb.N\nc,c\n,d.N\ne,.N:s:s\nf,.N \n");
        assert_eq!(lines, ["a,.N", "f,.N "]);
        let starts = [
            "2: no comma",
            "3: no dot",
            "4: the form is empty",
            "5: this inflection",
            "6: a space",
        ];
        assert_eq!(messages.len(), starts.len());
        for (message, start) in messages.iter().zip(starts) {
            assert!(message.starts_with(&format!("d.dic:{start}")), "{message}");
        }
    }
}
