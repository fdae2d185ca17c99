//! Cutting the strings of an entry into symbols.

use osnova_fsm::{Splitter, Symbol, SymbolTable};
use osnova_text::{Fault, Severity, Source};

use crate::Compiler;
use crate::syntax::token::unescape;

#[derive(Default)]
pub(super) struct Symbols {
    pub(super) table: SymbolTable,
    declared: Splitter,
    /// The signs, such as `+`, with which declared symbols begin.
    openers: Vec<char>,
    sides: [Vec<Symbol>; 2],
}

impl Symbols {
    /// Declares a multi-character symbol, and gives its name.
    pub(super) fn declare(&mut self, written: &str) -> String {
        let name = unescape(written);
        self.declared.add(self.table.symbol(&name), &name);
        let opener =
            name.chars().next().filter(|c| !c.is_alphanumeric() && !self.openers.contains(c));
        self.openers.extend(opener);
        name
    }

    /// The symbols of an upper and a lower string.
    pub(super) fn read(
        &mut self,
        written: [&str; 2],
        source: &Source,
        compiler: &mut Compiler<'_>,
    ) -> [&[Symbol]; 2] {
        let is_same = written[0] == written[1];
        for (side, written) in written.into_iter().enumerate().take(if is_same { 1 } else { 2 }) {
            self.cut(side, written, |name, is_cut_short| {
                let speller = &mut compiler.speller;
                let hint = match speller.is_new(name).then(|| speller.declared_like(name)) {
                    Some(Some(near)) if !name.starts_with(near) => format!("`{near}` is declared"),
                    Some(_) if !is_cut_short && name.starts_with(['+', '@']) => {
                        "add it to Multichar_Symbols".to_owned()
                    }
                    _ => return,
                };
                speller.count_warning();
                let fault = Fault::new(
                    written,
                    format!("`{name}` is not declared, so it is read as several symbols"),
                    hint,
                );
                compiler.diagnostics.push(source.report(Severity::Warning, fault));
            });
        }
        [&self.sides[0], &self.sides[usize::from(!is_same)]]
    }

    /// Cuts `written` into `self.sides[side]`, by longest match. Calls `suspect` with what looks
    /// like a tag and is not one symbol, and with whether a shorter symbol matched.
    fn cut(&mut self, side: usize, written: &str, mut suspect: impl FnMut(&str, bool)) {
        let unescaped = written.contains('%').then(|| unescape(written));
        let mut literal_zeros = Vec::new();
        let text = unescaped.as_deref().unwrap_or(written);
        if unescaped.is_some() {
            let zeros = written.match_indices('0').filter(|&(at, _)| {
                written[..at].bytes().rev().take_while(|&byte| byte == b'%').count() % 2 == 1
            });
            literal_zeros.extend(zeros.map(|(at, _)| unescape(&written[..at]).len()));
        }
        let symbols = &mut self.sides[side];
        let mut at = 0;
        symbols.clear();
        while let Some(c) = text[at..].chars().next() {
            let declared = self.declared.longest(&text[at..]);
            let (symbol, length) = match declared {
                Some(found) => found,
                None if c == '0' && !literal_zeros.contains(&at) => (Symbol::EPSILON, 1),
                None => (self.table.letter(c), c.len_utf8()),
            };
            if !c.is_alphanumeric()
                && self.openers.contains(&c)
                && text[at + length..].starts_with(char::is_alphabetic)
            {
                let tag = tag_at(&text[at..], c);
                if tag.len() > length {
                    suspect(tag, declared.is_some());
                }
            }
            symbols.push(symbol);
            at += length;
        }
    }
}

/// `+Noun`, `<N>` or `@U.A.B@`, at the start of `text`.
fn tag_at(text: &str, opener: char) -> &str {
    let closer = match opener {
        '<' => '>',
        '[' => ']',
        '{' => '}',
        '@' => '@',
        _ => '\n',
    };
    let body = &text[opener.len_utf8()..];
    let length =
        body.find(closer).map(|at| at + 1).or_else(|| body.find(|c: char| !c.is_alphanumeric()));
    &text[..opener.len_utf8() + length.unwrap_or(body.len())]
}
