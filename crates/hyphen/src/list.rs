//! Lists of hyphenated words: examples to learn from or to score against, and a user's exceptions.

use osnova_text::{Diagnostic, Diagnostics, Fault, Source};
use rustc_hash::FxHashMap;

use crate::letters::{Kind, folded, kinds};
use crate::{Break, Mark};

const SOFT_HYPHEN: char = '\u{AD}';
const ONE_WORD: &str = "write one word on each line, with `-` at its breaks: hy-phen-ate";

/// A hyphenated word.
#[derive(Clone, Debug)]
pub struct Example {
    /// The letters of the word, all small.
    pub letters: Vec<char>,
    /// For each letter, whether a break comes before it.
    pub breaks: Vec<bool>,
}

/// A word in small letters with its marks taken out, and those marks.
pub(crate) fn unmarked(marked: &str) -> Result<(String, Vec<Break>), Fault<'_>> {
    let mark = |c: char| Mark::of(if c == SOFT_HYPHEN { '-' } else { c });
    let kind = kinds();
    let mut word = String::new();
    let mut breaks = Vec::<Break>::new();
    let is_stray = |c| kind(c) == Kind::Other && mark(c).is_none() && !"'’".contains(c);
    if let Some((_, sign)) = marked.match_indices(is_stray).next() {
        return Err(Fault::new(sign, format!("`{sign}` is not a letter"), ONE_WORD));
    }
    for part in marked.split_inclusive(|c| mark(c).is_some()) {
        word += &folded(part.trim_end_matches(|c| mark(c).is_some()));
        if breaks.last().map_or(0, |last| last.offset) < word.len() {
            let last = part.chars().next_back().and_then(mark);
            breaks.extend(last.map(|mark| Break { offset: word.len(), mark }));
        }
    }
    breaks.retain(|found| found.offset < word.len());
    Ok((word, breaks))
}

/// The cells of each line that has any. `#` and `%` begin comments.
fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    let lines = text.lines().map(|line| line.split(['#', '%']).next().unwrap_or_default());
    let cells = |line| {
        let cells = str::split(line, ['\t', ',', ';']).map(|cell| cell.trim().trim_matches('"'));
        Vec::from_iter(cells.filter(|cell| !cell.is_empty()))
    };
    lines.map(cells).filter(|cells| !cells.is_empty())
}

/// A row is the hyphenated word, perhaps after the plain one.
fn example<'a>(cells: &[&'a str]) -> Result<Example, Fault<'a>> {
    let marked = cells[cells.len().min(2) - 1];
    let (word, breaks) = unmarked(marked)?;
    if word != folded(&cells[0].replace(['-', '=', '?', SOFT_HYPHEN], "")) {
        let hint = "the second column is the first with `-` at its breaks; remove a header";
        return Err(Fault::new(marked, "the two columns have different words", hint));
    }
    let is_break = |at| breaks.iter().any(|found| found.offset == at && found.is_usable());
    let (breaks, letters) = word.char_indices().map(|(at, c)| (is_break(at), c)).unzip();
    Ok(Example { letters, breaks })
}

/// Whether `text` begins as a list of hyphenated words does.
pub fn is_word_list(text: &str) -> bool {
    let first = Vec::from_iter(rows(text).take(50).map(|cells| example(&cells).ok()));
    let read = || first.iter().flatten();
    2 * read().count() > first.len() && read().any(|example| example.breaks.contains(&true))
}

/// The words of a list. A bad line is reported, and costs only itself.
pub fn read_examples(source: &Source, diagnostics: &mut Diagnostics) -> Vec<Example> {
    let read = |cells: Vec<&str>| example(&cells).map_err(|fault| source.error(fault));
    if rows(source.text()).next().is_none() {
        let error = Diagnostic::error("the list is empty").with_hint(ONE_WORD);
        diagnostics.push(error.in_file(source.path().display(), None));
    }
    rows(source.text()).filter_map(|cells| diagnostics.ok(read(cells))).collect()
}

/// Words, and beginnings of words, whose breaks the user has settled.
#[derive(Clone, Debug, Default)]
pub struct Exceptions {
    words: FxHashMap<String, Vec<Break>>,
    stems: FxHashMap<String, Vec<Break>>,
}

impl Exceptions {
    /// Adds the exceptions in a file: `ta-ble`, or `nad=i*` for a beginning. One that still has a `?` is passed over.
    pub fn read(&mut self, source: &Source, diagnostics: &mut Diagnostics) {
        for item in rows(source.text()).flatten().flat_map(str::split_whitespace) {
            let stem = item.strip_suffix('*');
            let read = unmarked(stem.unwrap_or(item)).map_err(|fault| source.error(fault));
            let answer = diagnostics.ok(read).filter(|_| !item.contains('?'));
            let listed = if stem.is_some() { &mut self.stems } else { &mut self.words };
            listed.extend(answer);
        }
    }

    /// Puts the breaks of the word, or else of its longest listed beginning, in the place of those found there.
    #[inline]
    pub(crate) fn overrule(&self, word: &str, breaks: &mut Vec<Break>) {
        if self.words.is_empty() && self.stems.is_empty() {
            return;
        }
        let mut ends = (1..=word.len()).rev().filter(|&end| word.is_char_boundary(end));
        let whole = self.words.get(word).map(|own| (word.len(), own));
        let listed =
            whole.or_else(|| ends.find_map(|end| Some((end, self.stems.get(&word[..end])?))));
        if let Some((end, own)) = listed {
            breaks
                .splice(..breaks.partition_point(|found| found.offset < end), own.iter().copied());
        }
    }
}
