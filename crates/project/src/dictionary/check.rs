//! Checking a dictionary line by line: its syntax, its letters and its tags.

use osnova_lexicon::{Entry, Listed, SourceKind, TagSet, delaf, delas};
use osnova_text::{
    Alphabet, Diagnostic, Diagnostics, Fault, Severity, Source, mixed_scripts, odd_space,
};

use super::{Entries, Part, SourceOptions};
use crate::Location;

/// What is checked besides the syntax.
#[derive(Debug, Default)]
pub struct Checks {
    /// Whether a dot in a form and a comma in a lemma need a backslash.
    pub is_strict: bool,
    /// The codes that entries may have.
    pub tags: Option<TagSet>,
}

/// Reports every fault, and gives the number of entries. A DELAS is inflected only if its paradigms are named.
pub fn check_dictionary(
    location: &Location,
    options: &SourceOptions,
    checks: &Checks,
    diagnostics: &mut Diagnostics,
) -> Result<usize, Diagnostic> {
    let checker = Checker { checks, alphabet: &options.alphabet, location };
    if let Some(source) = bare_delas(location, options, diagnostics)? {
        return Ok(source
            .text()
            .lines()
            .filter(|line| checker.lemma(&source, line, diagnostics))
            .count());
    }
    let mut total = 0;
    let add = |count| {
        total += count;
        true
    };
    Entries::open_unchecked(location, options, diagnostics)?.for_each_part(
        diagnostics,
        |part, faults| checker.part(part, faults),
        add,
    )?;
    Ok(total)
}

fn bare_delas(
    Location { files, path }: &Location,
    options: &SourceOptions,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Source>, Diagnostic> {
    if !options.paradigms.is_empty() || !path.is_file() {
        return Ok(None);
    }
    let mut notes = Diagnostics::default();
    let source = Source::decode(path, &files.bytes(path)?, options.encoding, &mut notes).ok();
    let source = source.filter(|source| {
        options.kind.unwrap_or_else(|| SourceKind::detect(source.text(), false))
            == SourceKind::Delas
    });
    diagnostics.extend(notes.take().into_iter().filter(|_| source.is_some()));
    Ok(source)
}

struct Checker<'a> {
    checks: &'a Checks,
    alphabet: &'a Alphabet,
    location: &'a Location,
}

impl Checker<'_> {
    fn part<'a>(&self, part: Part<'a>, diagnostics: &mut Diagnostics) -> usize {
        let (source, lines, one_line): (&Source, &'a str, &dyn Fn(&'a str) -> Part<'a>) = match part
        {
            Part::Delaf(source, lines) => (source, lines, &move |line| Part::Delaf(source, line)),
            Part::Delas(dictionary, lines) => {
                (dictionary.source(), lines, &move |line| Part::Delas(dictionary, line))
            }
            Part::Nooj(dictionary, lines) => {
                (dictionary.source(), lines, &move |line| Part::Nooj(dictionary, line))
            }
            Part::Entries(entries) => {
                for (severity, fault) in entries.iter().flat_map(|entry| self.faults(entry, "")) {
                    diagnostics.push(
                        Diagnostic::new(severity, fault.message)
                            .with_hint(fault.hint)
                            .in_file(self.location.path.display(), None),
                    );
                }
                return entries.len();
            }
        };
        let mut count = 0;
        for line in lines.lines() {
            if let Some(fault) = delaf::pedantic_fault(line, self.checks.is_strict)
                .filter(|_| matches!(part, Part::Delaf(..)))
            {
                diagnostics.push(source.error(fault));
            }
            let mut faults = Vec::new();
            one_line(line).read(diagnostics, &mut |listed: &Listed<'_>| {
                count += 1;
                faults.extend(self.faults(&listed.entry, line));
            });
            faults.into_iter().for_each(|(severity, fault)| {
                diagnostics.push_once(source.report(severity, fault))
            });
        }
        count
    }

    /// Whether `line` of a DELAS is a sound entry.
    fn lemma(&self, source: &Source, line: &str, diagnostics: &mut Diagnostics) -> bool {
        if delaf::is_comment_or_blank(line) {
            return false;
        }
        let Some(parsed) =
            diagnostics.ok(delas::parse_line(line).map_err(|fault| source.error(fault)))
        else {
            return false;
        };
        let codes =
            [parsed.part_of_speech(!parsed.lemma.chars().all(char::is_alphabetic)), parsed.markers]
                .concat();
        let entry =
            Entry { form: parsed.lemma.into(), lemma: parsed.lemma.into(), codes: codes.into() };
        diagnostics.extend(
            self.faults(&entry, line)
                .into_iter()
                .map(|(severity, fault)| source.report(severity, fault)),
        );
        true
    }

    fn faults<'l>(&self, entry: &Entry<'_>, line: &'l str) -> Vec<(Severity, Fault<'l>)> {
        let within = |part: &str| line.rfind(part).map_or(line, |at| &line[at..at + part.len()]);
        let lemma = &entry.lemma;
        let mut faults = Vec::new();
        let foreign = [&entry.form, lemma]
            .into_iter()
            .flat_map(|text| text.chars())
            .find(|&c| c.is_alphabetic() && !self.alphabet.is_letter(c));
        if let Some(c) = foreign {
            let message = format!(
                "`{c}` (U+{:04X}) in a form of `{lemma}` is not in the alphabet, so it splits the word",
                u32::from(c)
            );
            faults.push((
                Severity::Warning,
                Fault::new(
                    within(c.encode_utf8(&mut [0; 4])),
                    message,
                    "mend the word, or add the letter to the alphabet",
                ),
            ));
        } else if let Some(Fault { at, message, hint }) = mixed_scripts(&entry.form) {
            faults.push((
                Severity::Warning,
                Fault::new(within(at), format!("in a form of `{lemma}`, {message}"), hint),
            ));
        }
        if let Some(Fault { at, message, hint }) = odd_space(&entry.form) {
            let message = format!("a form of `{lemma}` has {message}");
            faults.push((Severity::Warning, Fault::new(within(at), message, hint)));
        }
        for code in self.checks.tags.iter().flat_map(|tags| tags.undeclared(entry.codes())) {
            let message = format!(
                "the code `{code}` of `{lemma}` is not declared for `{}`",
                entry.codes().pos()
            );
            faults.push((
                Severity::Error,
                Fault::new(within(&code), message, "mend it, or add it to the tag set"),
            ));
        }
        faults
    }
}
