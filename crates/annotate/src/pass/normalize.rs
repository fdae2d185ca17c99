//! Unitex's Normalize: one space or line end for each run, no stray braces, and the rules of `Norm.txt`.

use osnova_text::{
    Alphabet, Diagnostics, Fault, Source, TokenKind, Tokenizer, equivalent_spellings,
};

use super::{Outcome, Pass, Reach, Worker};
use crate::matcher::holds_line_end;
use crate::overlay::{Cause, Draft};
use crate::stream::{Needs, Piece};

/// Replacements of one string by another. The longest that applies wins.
#[derive(Clone, Debug)]
pub struct Normalization {
    /// Each string with its replacement, the longest first, so that the first to apply wins.
    rules: Vec<(String, String)>,
}

impl Default for Normalization {
    /// Only the rules that turn braces into brackets, since a brace would spoil the tags of the result.
    fn default() -> Self {
        Self {
            rules: [("{", "["), ("}", "]")]
                .map(|(from, to)| (from.to_owned(), to.to_owned()))
                .into(),
        }
    }
}

impl Normalization {
    /// Reads lines of a string, a tab and its replacement. A faulty one is reported and left out.
    pub fn parse(source: &Source, diagnostics: &mut Diagnostics) -> Self {
        let mut rules = Vec::new();
        for line in source.text().lines().filter(|line| !line.trim().is_empty()) {
            match line.split_once('\t').filter(|(from, _)| !from.is_empty()) {
                Some((from, to)) => rules.extend(
                    equivalent_spellings(from).iter().map(|from| (from.to_owned(), to.to_owned())),
                ),
                None => diagnostics.push(source.error(Fault::new(
                    line,
                    "this is not a replacement",
                    "write the text, a tab, and what takes its place",
                ))),
            }
        }
        rules.extend(Self::default().rules);
        rules.sort_by_key(|(from, _)| std::cmp::Reverse(from.len()));
        Self { rules }
    }
}

impl Normalization {
    /// The length of the next thing in `text`, and what is written in its place, if anything.
    fn next(&self, text: &str, tokenizer: Tokenizer<'_>) -> (usize, Option<&str>) {
        let is_space = |c| matches!(c, ' ' | '\t' | '\n' | '\r' | '\u{A0}');
        let tag = text.starts_with('{').then(|| tokenizer.first(text)).flatten();
        if let Some((TokenKind::Tag | TokenKind::SentenceMark | TokenKind::Stop, tag)) = tag {
            return (tag.len(), None);
        }
        if let Some((from, to)) = self.rules.iter().find(|(from, _)| text.starts_with(from)) {
            return (from.len(), Some(to));
        }
        match &text[..text.len() - text.trim_start_matches(is_space).len()] {
            "" | " " | "\n" => (text.ceil_char_boundary(1), None),
            space => (space.len(), Some(if holds_line_end(space.as_bytes()) { "\n" } else { " " })),
        }
    }
}

impl Pass for Normalization {
    fn needs(&self) -> Needs {
        Needs::default()
    }

    fn worker(&self, _: &Piece) -> Box<dyn Worker + '_> {
        Box::new(self)
    }
}

impl Worker for &Normalization {
    fn run(&mut self, piece: &Piece, known: Option<Reach>, out: &mut Draft) -> Outcome {
        let text = piece.text.as_str();
        let overlay = &piece.overlay;
        let alphabet = Alphabet::default();
        let tokenizer = Tokenizer { alphabet: &alphabet, tagged: piece.tagged };
        let mut may_begin = [false; 256];
        let firsts = self
            .rules
            .iter()
            .map(|(from, _)| from.as_str())
            .chain([" ", "\t", "\n", "\r", "\u{A0}"]);
        firsts.for_each(|first| may_begin[usize::from(first.as_bytes()[0])] = true);

        let assumed = known.unwrap_or(Reach::at(piece.own.start));
        let mut at = assumed.written;
        let mut copied = assumed.written;
        while at < piece.own.end {
            if !may_begin[usize::from(text.as_bytes()[at])] {
                at += 1;
                continue;
            }
            if let Some(tag) = overlay.tag_across(at).or(overlay.tags_in(&(at..at + 1)).first()) {
                at = tag.outer().end;
                continue;
            }
            let (length, replacement) = self.next(&text[at..], tokenizer);
            if let Some(replacement) = replacement {
                out.copy(text, overlay, copied..at);
                out.seal();
                out.insert(replacement, Cause::Output);
                out.omit(text, overlay, at..at + length);
                copied = at + length;
            }
            at += length;
        }
        out.copy(text, overlay, copied..piece.overlay_end().max(at));
        Outcome { assumed, reach: Reach { written: at, ..assumed }, messages: Vec::new() }
    }
}
