//! Reading TeX's pattern files and LibreOffice's `.dic`.

use std::path::Path;

use osnova_text::{
    Diagnostic, Diagnostics, Encoding, Fault, OrReport, Reported, Reporter, Severity, Source,
    composed,
};

use super::{ALWAYS, Dialect, EDGE, Level, NEVER, Patterns};
use crate::list::unmarked;
use crate::{Mark, Minima};

const MAX_LETTERS: usize = 100;
const MAX_MINIMUM: usize = 63;
const ONE_VALUE: &str = "a gap has one value";

impl Patterns {
    /// Whether the name of a file says that it holds patterns.
    pub fn is_named_so(path: &Path) -> bool {
        let name = path.to_string_lossy().to_lowercase();
        [".tex", ".dic", ".pat", ".pat.txt"].iter().any(|ending| name.ends_with(ending))
    }

    /// The patterns in the content of a file.
    pub fn read(
        path: &Path,
        bytes: &[u8],
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let first = bytes.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        // A file that was saved again as UTF-8 still names its old encoding.
        let declared =
            encoding(&String::from_utf8_lossy(first)).filter(|_| str::from_utf8(bytes).is_err());
        let source = Source::decode(path, bytes, declared, diagnostics).or_report(diagnostics)?;
        let patterns = diagnostics.strictly(|diagnostics| {
            let mut reader = Reader { source: &source, patterns: Self::default(), diagnostics };
            match source.text().trim_start().split_once('\n') {
                Some((first, rest)) if encoding(first).is_some() => reader.dic(rest),
                _ => reader.tex(),
            }
            reader.patterns
        })?;
        if patterns.words.is_empty() {
            let hint =
                "TeX's are in `\\patterns{...}`; a .dic names its encoding, and then lists them";
            let error = Diagnostic::error("the file holds no pattern").with_hint(hint);
            return Err(diagnostics.fail(error.in_file(path.display(), None)));
        }
        Ok(patterns)
    }
}

/// The encoding that the first line of a `.dic` names.
fn encoding(line: &str) -> Option<Encoding> {
    let name = line.trim().trim_start_matches("microsoft-").replace("TIS620-2533", "tis-620");
    // Such names as `l1` are patterns too.
    name.parse().ok().filter(|_| name.len() > 4 || name.eq_ignore_ascii_case("utf8"))
}

struct Reader<'a> {
    source: &'a Source,
    patterns: Patterns,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Reader<'a> {
    fn report(&mut self, outcome: Result<(), Fault<'a>>) {
        self.diagnostics.ok(outcome.map_err(|fault| self.source.error(fault)));
    }

    fn dic(&mut self, text: &'a str) {
        self.patterns.dialect = Dialect::Libhyphen;
        let mut compound = Minima { left: 1, right: 1 };
        let mut respelling = None;
        let mut first_level = None;
        let mut doubled = None;
        for line in text.lines().map(str::trim).filter(|line| !line.starts_with(['%', '#'])) {
            let (key, value) = line.split_once(char::is_whitespace).unwrap_or((line, line));
            let outcome = match key {
                "" | "NOHYPHEN" => Ok(()),
                "LEFTHYPHENMIN" => minimum(value).map(|n| self.patterns.minima.left = n),
                "RIGHTHYPHENMIN" => minimum(value).map(|n| self.patterns.minima.right = n),
                "COMPOUNDLEFTHYPHENMIN" => minimum(value).map(|n| compound.left = n),
                "COMPOUNDRIGHTHYPHENMIN" => minimum(value).map(|n| compound.right = n),
                "NEXTLEVEL" if first_level.is_some() => {
                    Err(Fault::new(key, "there is a third level", "a .dic has at most two"))
                }
                "NEXTLEVEL" => {
                    first_level = Some(std::mem::take(&mut self.patterns.words));
                    Ok(())
                }
                _ if key.contains('/') => {
                    respelling.get_or_insert(key);
                    Ok(())
                }
                _ => {
                    if has_two_digits(key) {
                        doubled.get_or_insert(key);
                    }
                    add_pattern(&mut self.patterns.words, key)
                }
            };
            self.report(outcome);
        }
        // Many a first level only cuts at hyphens and apostrophes, where a word ends anyway.
        let has_words = |level: &Level| level.keys().any(|letters| !letters.contains(['\'', '’']));
        self.patterns.compounds = first_level.filter(has_words).map(|level| (level, compound));
        // Debian's German file has such slips, and libhyphen passes over them.
        if let Some(first) = doubled {
            let fault = Fault::new(first, "of two digits in a row, the last counts", ONE_VALUE);
            self.diagnostics.push(self.source.report(Severity::Warning, fault));
        }
        if let Some(first) = respelling {
            let message = "patterns that change the spelling at a break are left out";
            let fault = Fault::new(first, message, "Osnova only inserts marks");
            self.diagnostics.push(self.source.report(Severity::Warning, fault));
        }
    }

    fn tex(&mut self) {
        let text = self.source.text();
        let text = text.split("\n\\endinput").next().unwrap_or(text);
        self.patterns.minima = stated_minima(text);
        let code = || text.lines().map(|line| line.split('%').next().unwrap_or_default());
        let is_bare = !code().any(|line| line.contains('\\'));
        let mut command = if is_bare { "\\patterns" } else { "" };
        let mut open = is_bare.then_some("");
        for item in code().flat_map(items) {
            let outcome = match (item, command, open) {
                ("{", "\\patterns" | "\\hyphenation", None) => {
                    open = Some(item);
                    Ok(())
                }
                ("}", ..) if !is_bare => {
                    command = "";
                    open = None;
                    Ok(())
                }
                (_, "\\patterns", Some(_)) if has_two_digits(item) => {
                    Err(Fault::new(item, "this pattern has two digits in a row", ONE_VALUE))
                }
                (_, "\\patterns", Some(_)) => add_pattern(&mut self.patterns.words, item),
                (_, _, Some(_)) => add_exception(&mut self.patterns.words, item),
                ("\\input", ..) => Err(Fault::new(
                    item,
                    "`\\input` is not followed",
                    "give the file that it names",
                )),
                _ if item.starts_with('\\') => {
                    command = item;
                    Ok(())
                }
                _ => Ok(()),
            };
            self.report(outcome);
        }
        if let Some(brace) = open.filter(|_| !is_bare) {
            self.report(Err(Fault::new(
                brace,
                "this brace is not closed",
                "end the list with `}`",
            )));
        }
    }
}

/// The braces of a line, and what lies between them and spaces.
fn items(line: &str) -> impl Iterator<Item = &str> {
    let parts = line.split_whitespace().flat_map(|run| run.split_inclusive(['{', '}']));
    let apart = parts.flat_map(|part| {
        let (text, brace) = part.split_at(part.trim_end_matches(['{', '}']).len());
        [text, brace]
    });
    apart.filter(|item| !item.is_empty())
}

/// The minima from `\lefthyphenmin=2`, or from the comment `hyphenmins:` in the files of hyph-utf8.
fn stated_minima(text: &str) -> Minima {
    let header = text.split_once("hyphenmins:").map_or("", |(_, rest)| rest);
    let header = header.split_once("typesetting:").map_or(header, |(_, rest)| rest);
    let after = |text: &str, key: &str| {
        let rest = text.split_once(key)?.1.trim_start_matches([' ', '=']);
        minimum(rest.split(|c: char| !c.is_ascii_digit()).next()?).ok()
    };
    let side = |key, command| after(header, key).or_else(|| after(text, command));
    let usual = Minima::default();
    Minima {
        left: side("left:", "\\lefthyphenmin").unwrap_or(usual.left),
        right: side("right:", "\\righthyphenmin").unwrap_or(usual.right),
    }
}

fn minimum(text: &str) -> Result<usize, Fault<'_>> {
    let number = text.trim().parse().ok().filter(|&number| number <= MAX_MINIMUM);
    let hint = "write a number of letters, as in `LEFTHYPHENMIN 2`";
    number.map(|number: usize| number.max(1)).ok_or(Fault::new(text, "this is no minimum", hint))
}

fn has_two_digits(item: &str) -> bool {
    item.as_bytes().windows(2).any(|pair| pair.iter().all(u8::is_ascii_digit))
}

fn add_pattern<'a>(level: &mut Level, item: &'a str) -> Result<(), Fault<'a>> {
    let fault =
        |cause: &str, hint: &str| Err(Fault::new(item, format!("this pattern {cause}"), hint));
    if item.contains(['\\', '^', '{', '}']) {
        return fault(
            "has TeX's notation in it",
            "use the file of hyph-utf8, whose letters are plain",
        );
    }
    let mut letters = String::new();
    let mut values = vec![0];
    for c in composed(item).to_lowercase().chars() {
        match c.to_digit(10) {
            Some(digit) => *values.last_mut().unwrap_or(&mut 0) = digit as u8,
            None => {
                letters.push(c);
                values.push(0);
            }
        }
    }
    let inner = letters.strip_prefix(EDGE).unwrap_or(&letters);
    let inner = inner.strip_suffix(EDGE).unwrap_or(inner);
    if inner.is_empty() {
        return fault("has no letter", "a pattern looks like `.ab1c`");
    } else if inner.contains(EDGE) {
        return fault("has a full stop inside it", "that stands only for an edge of the word");
    } else if values.len() > MAX_LETTERS {
        return fault(&format!("has {MAX_LETTERS} letters or more"), "is a space missing?");
    }
    // A word ends at a hyphen, so such a pattern matches nothing.
    if !letters.contains(|c| Mark::of(c).is_some()) {
        let known = level.entry(letters).or_insert_with(|| values.clone());
        known.iter_mut().zip(values).for_each(|(known, value)| *known = value.max(*known));
    }
    Ok(())
}

fn add_exception<'a>(level: &mut Level, item: &'a str) -> Result<(), Fault<'a>> {
    let (word, breaks) = unmarked(item)?;
    if !(1..MAX_LETTERS).contains(&word.chars().count()) {
        return Err(Fault::new(item, "this is not a word", "an exception looks like `ta-ble`"));
    }
    let value = |at| if breaks.iter().any(|found| found.offset == at) { ALWAYS } else { NEVER };
    let values = [0].into_iter().chain(word.char_indices().map(|(at, _)| value(at))).chain([0, 0]);
    level.insert(format!("{EDGE}{word}{EDGE}"), values.collect());
    Ok(())
}
