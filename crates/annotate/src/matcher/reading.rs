//! The steps of a search that read tokens, and the gaps between them.
//!
//! What lies ahead of a path is a small lattice: the next token, and each multi-word entry that begins
//! there. A path forks for each of those whose class passes one of its arcs.

use std::ops::Range;

use osnova_fsm::Symbol;
use osnova_grammar::Input;
use osnova_grammar::local::{Gap, Terminal};

use super::configuration::{Configuration, ReadMode};
use super::context::Context;
use super::limit::Limit;
use super::preprocessing::exact;
use super::program::{Read, ReadKind};
use super::search::Search;
use super::trail::Event;
use crate::lookup::Class;
use crate::stream::MAX_MATCH_BYTES;

impl Search {
    /// Takes those of `reads` that what lies ahead of `at` passes.
    #[inline]
    pub(super) fn read(&mut self, context: &Context<'_, '_>, reads: &[Read], at: Configuration) {
        if reads.is_empty() {
            return;
        }
        if at.mode == ReadMode::Characters {
            return self.read_characters(context, reads, at);
        }
        let scan = context.scan;
        let first = at.token as usize;
        self.examined.leaves_word |= at.offset > self.start;
        if !self.look_at(context, first) {
            return;
        }
        if context.matcher.options.preprocesses {
            if holds_line_end(gap(context, at)) {
                return;
            }
            if at.offset > scan.tokens[first].start && at.mode == ReadMode::Tokens {
                return self.read_rest_of_word(context, reads, at);
            }
        }
        if !scan.links(first).is_empty() && !matches!(at.mode, ReadMode::Contraction(_)) {
            for link in scan.links(first) {
                if at.mode == ReadMode::Tokens || at.mode == ReadMode::Lattice(link.from) {
                    self.read_unit(
                        context,
                        reads,
                        at,
                        link.unit.class,
                        link.unit.last,
                        ReadMode::Lattice(link.to),
                    );
                }
            }
            return;
        }
        self.read_unit(context, reads, at, scan.class(first), at.token, ReadMode::Tokens);
        for compound in scan.compounds(first) {
            self.read_unit(context, reads, at, compound.class, compound.last, ReadMode::Tokens);
        }
    }

    /// Reads the end of a word in which a match of preprocessing has begun.
    #[cold]
    fn read_rest_of_word(&mut self, context: &Context<'_, '_>, reads: &[Read], at: Configuration) {
        let end = context.scan.tokens[at.token as usize].end;
        let rest =
            context.matcher.lexicon.in_own_script(&context.piece.text[at.end()..end as usize]);
        for read in reads.iter().filter(|read| exact(&context.matcher.grammar, read) == Some(&rest))
        {
            self.go(
                context,
                read.target,
                Configuration { offset: end, token: at.token + 1, ..at },
                read.output,
                at.offset,
            );
        }
    }

    /// Reads the unit of `class` that ends with the token `last`, and then stands as `then`.
    #[inline(always)]
    fn read_unit(
        &mut self,
        context: &Context<'_, '_>,
        reads: &[Read],
        at: Configuration,
        class: Class,
        last: u32,
        then: ReadMode,
    ) {
        let class = context.classes.info(class);
        if !class.contraction.is_empty() {
            self.read_contraction(context, reads, at, &class.contraction, last);
        }
        if matches!(at.mode, ReadMode::Contraction(_)) {
            return;
        }
        let first = at.token as usize;
        let at = Configuration { mode: then, ..at };
        class.for_each_passed(reads, |read| match read.kind {
            ReadKind::Unknown if context.scan.is_in_compound(first) => {}
            ReadKind::Number => {
                let leaf = context.matcher.grammar.input(read.terminal);
                self.examined.reads_digits |=
                    matches!(leaf, Input::Leaf(Terminal::Read(_, Some(_))));
                if let Some(last) = last_digit(context, read.terminal, first, &mut self.digits) {
                    self.examined.reach(last + 1);
                    self.take(
                        context,
                        read,
                        Configuration { mode: ReadMode::Tokens, ..at },
                        last,
                        last + 1,
                    );
                }
            }
            ReadKind::Zone => self.enter_zone(context, read, at),
            _ => self.take(context, read, at, last, last + 1),
        });
    }

    /// Reads the next word of a contraction. A match may begin with any of them.
    #[cold]
    fn read_contraction(
        &mut self,
        context: &Context<'_, '_>,
        reads: &[Read],
        at: Configuration,
        words: &[Class],
        last: u32,
    ) {
        let next = match at.mode {
            ReadMode::Contraction(_) if at.offset != context.scan.tokens[last as usize].end => {
                return;
            }
            ReadMode::Contraction(read) => usize::from(read)..usize::from(read) + 1,
            _ if at.offset == self.start => 0..words.len(),
            _ => 0..1,
        };
        for (index, &class) in words.iter().enumerate().filter(|(index, _)| next.contains(index)) {
            let (mode, next_token) = match index + 1 {
                read if read < words.len() => (ReadMode::Contraction(read as u16), at.token),
                _ => (ReadMode::Tokens, last + 1),
            };
            context.classes.info(class).for_each_passed(reads, |read| {
                self.take(context, read, Configuration { mode, ..at }, last, next_token);
            });
        }
    }

    /// Notes that the search asks for the token at `index`, and tells whether there is one that it may read.
    #[inline]
    fn look_at(&mut self, context: &Context<'_, '_>, index: usize) -> bool {
        self.examined.reach(index as u32);
        match context.scan.tokens.get(index) {
            Some(token) if (token.end - self.start) as usize <= MAX_MATCH_BYTES => return true,
            Some(token) if token.span().len() > MAX_MATCH_BYTES => {
                _ = self.limit.get_or_insert(Limit::LongWord)
            }
            None if context.piece.reaches_end => {}
            _ => self.limit = Some(Limit::Length),
        }
        false
    }

    /// Takes `read` over the tokens from the next one to `last`.
    #[inline]
    fn take(
        &mut self,
        context: &Context<'_, '_>,
        read: &Read,
        at: Configuration,
        last: u32,
        next_token: u32,
    ) {
        if !self.look_at(context, last as usize) {
            return;
        }
        let terminal = read.terminal;
        let start = context.scan.tokens[at.token as usize].start;
        let end = context.scan.tokens[last as usize].end;
        let mut after = Configuration { offset: end, token: next_token, ..at };
        if read.kind == ReadKind::Entry && context.matcher.records_entries() {
            after.trail = self.trails.push(after.trail, Event::Entry { terminal, start, end });
        }
        let after = self.trace(context, after, Event::Step { terminal, start, end });
        self.go(context, read.target, after, read.output, start);
    }

    /// Where the path is after `wanted`, and where the output goes.
    pub(super) fn cross(
        &mut self,
        context: &Context<'_, '_>,
        wanted: Gap,
        at: Configuration,
    ) -> Option<(Configuration, u32)> {
        self.examined.reach(at.token);
        self.examined.leaves_word |= wanted != Gap::BeforeToken;
        let piece = context.piece;
        let space = gap(context, at);
        let next_start = at.offset + space.len() as u32;
        // In preprocessing, a line end is not a space.
        let is_space =
            !(space.is_empty() || context.matcher.options.preprocesses && holds_line_end(space));
        let stay = (at, at.offset);
        let pass = (Configuration { offset: next_start, ..at }, at.offset);
        match wanted {
            Gap::Space | Gap::LineEnd if (next_start - self.start) as usize > MAX_MATCH_BYTES => {
                self.limit = Some(Limit::Length);
                None
            }
            Gap::Space => is_space.then_some(pass),
            Gap::LineEnd => holds_line_end(space).then_some(pass),
            Gap::NoSpace => (!is_space || at.mode == ReadMode::Characters).then_some(stay),
            Gap::TextStart => (at.token == 0 && !piece.before.has_tokens).then_some(stay),
            Gap::LineStart => begins_line(context, at.token as usize).then_some(stay),
            Gap::TextEnd => {
                // Looking reports a path that has run past the margin, where the end cannot be seen.
                self.look_at(context, at.token as usize);
                let is_past_last = at.token as usize == context.scan.tokens.len();
                (is_past_last && piece.reaches_end).then_some(stay)
            }
            Gap::BeforeToken if at.mode == ReadMode::Characters => Some(stay),
            Gap::BeforeToken => Some((at, next_start)),
        }
    }
}

/// The space that lies ahead of `at`.
#[inline]
fn gap<'c>(context: &Context<'c, '_>, at: Configuration) -> &'c [u8] {
    let range = at.offset as usize..context.token_start(at.token) as usize;
    context.piece.text.as_bytes().get(range).unwrap_or_default()
}

#[inline]
pub(crate) fn holds_line_end(space: &[u8]) -> bool {
    space.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
}

/// Whether a line or a sentence begins at `token`.
pub(super) fn begins_line(context: &Context<'_, '_>, token: usize) -> bool {
    let Context { piece, scan, .. } = context;
    let Some(previous) = token.checked_sub(1) else { return !piece.before.has_tokens };
    let span = scan.tokens[previous].span();
    matches!(&piece.text[span.clone()], "{S}" | "{STOP}")
        || holds_line_end(
            &piece.text.as_bytes()[span.end..context.token_start(token as u32) as usize],
        )
}

/// The last token of the number that begins at `first`, if the number passes the terminal's filter.
/// `known` is the last run of digits that was measured.
fn last_digit(
    context: &Context<'_, '_>,
    terminal: Symbol,
    first: usize,
    known: &mut Range<usize>,
) -> Option<u32> {
    let text = &context.piece.text;
    let tokens = &context.scan.tokens;
    let start = tokens[first].start as usize;
    let end = context.scan.next_tag(first).map_or(text.len(), |tag| tokens[tag].start as usize);
    if !known.contains(&start) {
        *known = start..start + text[start..end].bytes().take_while(u8::is_ascii_digit).count();
    }
    let length = (known.end - start).min(MAX_MATCH_BYTES + 1);
    match context.matcher.grammar.input(terminal) {
        Input::Leaf(Terminal::Read(_, Some(filter)))
            if length <= MAX_MATCH_BYTES && !filter.accepts(&text[start..start + length]) =>
        {
            None
        }
        _ => Some(context.scan.tokens_before(start + length) as u32 - 1),
    }
}
