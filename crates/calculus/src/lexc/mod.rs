//! lexc lexicons (Beesley and Karttunen 2003, chapter 4): a right-linear grammar, in which each
//! entry is a form and its *continuation class*, the lexicon that goes on with the word.
//!
//! This file reads the sections and entries, and [`lexicons`] builds the transducer.

mod lexicons;
mod symbols;
mod words;

use std::sync::Arc;

use osnova_fsm::{Relation, Weight};
use osnova_text::{Fault, Reporter, Severity, Source};

use crate::Compiler;
use crate::compiler::Step;
use crate::eval::Scope;
use crate::syntax::token::{self, skip_gap, unescape};
use lexicons::{Form, Lexicons};
use symbols::Symbols;
use words::{Word, word};

const ENTRY_HINT: &str =
    "an entry is `upper:lower Next ;`; put `%` before a space or a sign in a form";

struct Reader<'s, 'c, 'a> {
    compiler: &'c mut Compiler<'a>,
    source: &'s Arc<Source>,
    rest: &'s str,
    symbols: Symbols,
    lexicons: Lexicons<'s>,
}

impl Compiler<'_> {
    pub(crate) fn lexc(&mut self, source: &Arc<Source>) -> Step<Relation> {
        // The file's own definitions end with it.
        let outer = self.definitions.clone();
        let read = self.strictly(|compiler| {
            let mut reader = Reader {
                compiler,
                source,
                rest: source.text(),
                symbols: Symbols::default(),
                lexicons: Lexicons::default(),
            };
            reader.read();
            (reader.symbols, reader.lexicons)
        });
        self.definitions = outer;
        let (symbols, lexicons) = read?;
        self.diagnostics
            .extend(lexicons.undefined().map(|fault| source.report(Severity::Warning, fault)));
        lexicons.build(symbols.table, self.limit)
    }
}

impl<'s> Reader<'s, '_, '_> {
    fn read(&mut self) {
        let mut section = "";
        loop {
            let start = skip_gap(self.rest, "!");
            let outcome = match word(start) {
                (_, Word::End) => return,
                (rest, Word::Plain("END"))
                    if !matches!(
                        self.two_words(rest),
                        [Word::Semicolon, _] | [_, Word::Semicolon]
                    ) =>
                {
                    return;
                }
                (rest, Word::Plain(keyword @ ("Multichar_Symbols" | "Definitions")))
                    if keyword != "Definitions" || !self.is_entry_line(rest) =>
                {
                    section = keyword;
                    self.rest = rest;
                    Ok(())
                }
                (rest, Word::Plain(keyword @ ("LEXICON" | "Lexicon")))
                    if keyword == "LEXICON" || !self.is_entry_line(rest) =>
                {
                    section = "LEXICON";
                    self.rest = rest;
                    self.open_lexicon(keyword)
                }
                (rest, Word::Plain(name)) if section == "Multichar_Symbols" => {
                    let name = self.symbols.declare(name);
                    self.compiler.speller.declared.insert(name);
                    self.rest = rest;
                    Ok(())
                }
                (_, Word::Plain(_)) if section == "Definitions" => self.definition(start),
                _ if section == "LEXICON" => self.entry(start),
                (rest, Word::Semicolon) if section == "Multichar_Symbols" => {
                    self.rest = rest;
                    Ok(())
                }
                _ => {
                    self.rest = &start[start.find("\nLEXICON").unwrap_or(start.len())..];
                    Err(Fault::new(
                        start,
                        "this stands outside any section",
                        "begin with `Multichar_Symbols`, `Definitions` or `LEXICON Root`",
                    ))
                }
            };
            if let Err(fault) = outcome {
                self.compiler.diagnostics.push(self.source.report(Severity::Error, fault));
                let line = &start[..start.find('\n').unwrap_or(start.len())];
                self.rest = &self.rest[self.rest.len().saturating_sub(start.len() - line.len())..];
            }
        }
    }

    fn two_words(&self, text: &'s str) -> [Word<'s>; 2] {
        let (rest, first) = word(skip_gap(text.lines().next().unwrap_or_default(), "!"));
        [first, word(skip_gap(rest, "!")).1]
    }

    fn is_entry_line(&self, rest: &'s str) -> bool {
        self.two_words(rest).contains(&Word::Semicolon)
    }

    fn open_lexicon(&mut self, keyword: &'s str) -> Result<(), Fault<'s>> {
        let (rest, Word::Plain(name)) = word(skip_gap(self.rest, "!")) else {
            return Err(Fault::new(keyword, "the lexicon has no name", "write `LEXICON Name`"));
        };
        self.rest = rest;
        self.lexicons.open(name);
        Ok(())
    }

    fn definition(&mut self, start: &'s str) -> Result<(), Fault<'s>> {
        let head = start
            .split_once('=')
            .filter(|(name, _)| !name.trim_ascii_end().contains(token::is_space));
        let (name, body) = head.ok_or_else(|| {
            Fault::new(start, "this is not a definition", "write `Name = expression ;`")
        })?;
        let network = self.expression(body, ";")?;
        self.compiler.definitions.insert(unescape(name.trim_ascii_end()), network);
        Ok(())
    }

    /// Compiles the expression that runs up to the sign `end`. `None` after an error that has been
    /// reported.
    fn expression(
        &mut self,
        text: &'s str,
        end: &str,
    ) -> Result<Option<crate::Network>, Fault<'s>> {
        let tokens;
        (tokens, self.rest) = token::expression(text, end)?;
        Ok(self.compiler.evaluate_tokens(&tokens, &Scope::of(self.source)).ok())
    }

    fn entry(&mut self, start: &'s str) -> Result<(), Fault<'s>> {
        self.rest = start;
        let network = match start.strip_prefix('<') {
            Some(text) => Some(
                self.expression(text, ">")?
                    .map_or_else(|| Relation::empty().into(), |network| network.relation),
            ),
            None => None,
        };
        let mut words = [""; 4];
        let mut count = 0;
        let mut weight = Weight::FREE;
        loop {
            let (rest, next) = word(skip_gap(self.rest, "!"));
            match next {
                Word::Semicolon => {
                    self.rest = rest;
                    break;
                }
                Word::Quoted(gloss) if count > 0 => {
                    weight = words::weight(gloss)?.unwrap_or(weight)
                }
                Word::Plain(text) | Word::Quoted(text)
                    if text != "LEXICON"
                        && count < words.len()
                        && (count < 2 || self.is_on_line_of(start, text)) =>
                {
                    words[count] = text;
                    count += 1;
                }
                _ => return Err(Fault::new(start, "this entry does not end with `;`", ENTRY_HINT)),
            }
            self.rest = rest;
        }
        let malformed = || {
            Fault::new(
                &start[..start.len() - self.rest.len()],
                "this entry is not a form and one continuation",
                ENTRY_HINT,
            )
        };
        let (next, form) = words[..count].split_last().ok_or_else(malformed)?;
        let form = match network {
            Some(relation) if form.is_empty() => Form::Expression(relation),
            Some(_) => return Err(malformed()),
            None => {
                let sides = words::sides(form).ok_or_else(malformed)?;
                Form::Pair(self.symbols.read(sides, self.source, self.compiler))
            }
        };
        self.lexicons.add(form, weight, next);
        Ok(())
    }

    fn is_on_line_of(&self, start: &str, word: &str) -> bool {
        !start[..self.source.span_of(word).start - self.source.span_of(start).start].contains('\n')
    }
}
