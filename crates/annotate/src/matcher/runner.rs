//! One thread's run of a matcher through a piece: from candidate to candidate, and from search to result.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use osnova_text::{Diagnostic, partition_point_near};

use super::classes::{Classes, Classifier, ClassifierTables};
use super::context::Context;
use super::left_context::Agenda;
use super::limit::{Limit, MAX_CHOICES};
use super::memo::Memo;
use super::negative_cache::NoMatchCache;
use super::prefilter::Prefilter;
use super::replay::Replay;
use super::search::Search;
use super::{Configuration, Matcher, Written};
use crate::lookup::Scan;
use crate::pool::Lent;
use crate::stream::Piece;

/// One thread's state for running a [`Matcher`].
pub struct Runner<'a> {
    pub(super) matcher: &'a Matcher,
    pub(super) tables: Lent<'a, Tables>,
    scan: Lent<'a, Scan>,
    pub(super) agenda: Agenda,
    /// The first token of the last range that was asked for.
    last_asked: usize,
    /// The limit to report, with its message.
    limit: RefCell<Option<(Limit, Diagnostic)>>,
    stop: Option<&'a AtomicBool>,
}

/// What a thread has learned of a grammar. It goes back to the matcher after each piece.
pub(super) struct Tables {
    classes: Arc<Classes>,
    classifier: ClassifierTables,
    prefilter: Prefilter,
    pub(super) search: Search,
    memo: Option<Memo>,
    no_match: Option<NoMatchCache>,
}

impl Tables {
    fn new(matcher: &Matcher, classes: Arc<Classes>, classifier: ClassifierTables) -> Self {
        let reads_letters = !matcher.program.zones.is_empty() && !matcher.options.preprocesses;
        Self {
            classes,
            classifier,
            prefilter: Prefilter::new(&matcher.program),
            search: Search::default(),
            memo: Memo::for_grammar(&matcher.grammar),
            no_match: reads_letters.then(NoMatchCache::default),
        }
    }
}

impl<'a> Runner<'a> {
    pub(crate) fn new(matcher: &'a Matcher) -> Self {
        let tables = || Tables::new(matcher, Arc::default(), ClassifierTables::default());
        Self {
            matcher,
            tables: matcher.tables.lend(tables),
            scan: matcher.lexicon.lend_scan(),
            agenda: Agenda::default(),
            last_asked: 0,
            limit: RefCell::default(),
            stop: None,
        }
    }

    /// Lets it find nothing more once `stop` is set.
    pub(crate) fn until(mut self, stop: Option<&'a AtomicBool>) -> Self {
        self.stop = stop;
        self
    }

    /// Prepares for searches in `piece`, which has been cut.
    pub(crate) fn load(&mut self, piece: &Piece) {
        let matcher = self.matcher;
        let vocabulary = piece.overlay.row.vocabulary();
        let tables = &mut *self.tables;
        let classes = matcher.classes.get(vocabulary);
        if !Arc::ptr_eq(&classes, &tables.classes) {
            if tables.classifier.has_classes() {
                let mut classifier = std::mem::take(&mut tables.classifier);
                classifier.forget_classes();
                *tables = Tables::new(matcher, classes, classifier);
            } else {
                tables.classes = classes;
            }
        }
        let mut classifier =
            Classifier::new(matcher, &tables.classes, vocabulary, &mut tables.classifier);
        self.scan.load(piece, &matcher.lexicon, &mut classifier);
        tables.search.begin_piece();
        self.agenda = Agenda::default();
    }

    pub(crate) fn scan(&self) -> &Scan {
        &self.scan
    }

    /// The tokens that begin in `span`. It is quick on spans that come in order.
    pub(crate) fn tokens_in(&mut self, span: Range<usize>) -> Range<usize> {
        let tokens = &self.scan.tokens;
        let first =
            partition_point_near(tokens, self.last_asked, |token| token.span().start < span.start);
        self.last_asked = first;
        first..partition_point_near(tokens, first, |token| token.span().start < span.end)
    }

    pub(super) fn context<'c>(&'c self, piece: &'c Piece) -> Context<'c, 'a> {
        Context { matcher: self.matcher, classes: &self.tables.classes, piece, scan: &self.scan }
    }

    /// Lends what a search reads together with the tables that it changes.
    #[inline]
    fn parts<'c>(&'c mut self, piece: &'c Piece) -> Parts<'c, 'a> {
        let Tables { classes, prefilter, search, memo, no_match, .. } = &mut *self.tables;
        let context = Context { matcher: self.matcher, classes, piece, scan: &self.scan };
        Parts { context, prefilter, search, memo: memo.as_mut(), no_match: no_match.as_mut() }
    }

    /// Moves the start of `tokens` past the next one at which a match may begin, and returns that one.
    #[inline]
    pub(crate) fn next_candidate(
        &mut self,
        piece: &Piece,
        tokens: &mut Range<usize>,
    ) -> Option<usize> {
        let Parts { context, prefilter, .. } = self.parts(piece);
        let token = prefilter.next_candidate(&context, tokens)?;
        self.stop.is_none_or(|stop| !stop.load(Ordering::Relaxed)).then_some(token)
    }

    /// Moves the start of `tokens` past the next one at which there are matches, and returns the
    /// offset of that token. [`Self::endings`] then has the matches.
    pub(crate) fn find_next(&mut self, piece: &Piece, tokens: &mut Range<usize>) -> Option<usize> {
        if self.matcher.program.has_cut {
            return self.find_next_after_context(piece, tokens);
        }
        loop {
            let token = self.next_candidate(piece, tokens)?;
            let Parts { context, no_match, .. } = self.parts(piece);
            if no_match.is_some_and(|cache| cache.holds(&context, token)) {
                continue;
            }
            let start = self.start_at(token);
            self.tables.search.clear();
            self.search_from(piece, start);
            let Parts { context, search, no_match, .. } = self.parts(piece);
            if !search.endings.is_empty() {
                return Some(start.end());
            }
            if let Some(cache) = no_match
                && !search.examined.leaves_word
                && search.limit.is_none()
            {
                cache.add(&context, token);
            }
        }
    }

    /// Like [`Self::find_next`], but gives only the best match.
    #[inline]
    pub(crate) fn find_best(
        &mut self,
        piece: &Piece,
        tokens: &mut Range<usize>,
    ) -> Option<(usize, Configuration)> {
        if self.tables.memo.is_none() || !self.scan.links.is_empty() {
            let start = self.find_next(piece, tokens)?;
            return Some((start, self.best_ending(piece, start)?));
        }
        loop {
            let Parts { context, prefilter, search, memo, .. } = self.parts(piece);
            let token = prefilter.next_candidate(&context, tokens)?;
            let start = context.scan.tokens[token].span().start;
            let known = memo.and_then(|memo| memo.recall(&context, token, &mut search.trails));
            if let Some(best) = known.unwrap_or_else(|| self.find_and_note(piece, token)) {
                return Some((start, best));
            }
        }
    }

    #[inline(never)]
    fn find_and_note(&mut self, piece: &Piece, token: usize) -> Option<Configuration> {
        let best = self.best_from(piece, self.start_at(token));
        let Parts { context, search, memo, .. } = self.parts(piece);
        if let Some(memo) = memo
            && search.limit.is_none()
            && !search.examined.reads_digits
        {
            memo.note(&context, token..search.examined.furthest as usize + 1, best, &search.trails);
        }
        best
    }

    /// The best match from `start`, which need not be the start of a token.
    pub(crate) fn best_from(
        &mut self,
        piece: &Piece,
        start: Configuration,
    ) -> Option<Configuration> {
        self.tables.search.clear();
        self.search_from(piece, start);
        self.best_ending(piece, start.end())
    }

    pub(super) fn start_at(&self, token: usize) -> Configuration {
        Configuration::new(self.scan.tokens[token].start, token)
    }

    /// Adds the matches from `start` to [`Self::endings`].
    pub(super) fn search_from(&mut self, piece: &Piece, start: Configuration) {
        let Parts { context, search, .. } = self.parts(piece);
        // Outside its own range, a piece looks only for matches that bear on those inside.
        if let Some(limit) = search.run(&context, start)
            && piece.own.contains(&start.end())
        {
            self.report(piece, start.end(), limit);
        }
    }

    /// The distinct matches at the last token found, shortest first.
    pub(crate) fn endings(&self) -> &[Configuration] {
        &self.tables.search.endings
    }

    /// Of the longest matches from `start`, the one whose outputs stand first in the grammar, or in
    /// preprocessing the one that Unitex takes.
    fn best_ending(&mut self, piece: &Piece, start: usize) -> Option<Configuration> {
        let Parts { context, search, .. } = self.parts(piece);
        let longest = search.endings.chunk_by(|a, b| a.end() == b.end()).next_back()?;
        if let [only] = longest {
            return Some(*only);
        }
        let best = longest.iter().copied().min_by_key(|ending| search.trails.rank(ending.trail))?;
        if !context.matcher.options.preprocesses {
            return Some(best);
        }
        let token = context.scan.tokens.partition_point(|token| token.span().end <= start);
        search
            .first_found(&context, Configuration::new(start as u32, token), best.end())
            .or(Some(best))
    }

    /// Visits what the match from `start` to `ending` writes, once for each choice of the entries that
    /// it quotes, for as long as `visit` asks for more.
    pub(crate) fn for_each_writing(
        &self,
        piece: &Piece,
        start: usize,
        ending: Configuration,
        merges: bool,
        mut visit: impl FnMut(Vec<Written<'a>>) -> bool,
    ) {
        let context = self.context(piece);
        let mut replay = Replay::new(&context, &self.tables.search.trails);
        for _ in 0..MAX_CHOICES {
            let wants_more = visit(replay.writing(ending.trail, start..ending.end(), merges));
            if replay.is_exhausted() {
                return self.report(piece, start, Limit::Parts);
            }
            if !wants_more || !replay.next_choice() {
                return;
            }
        }
        self.report(piece, start, Limit::Choices);
    }

    /// Keeps the first limit, but lets an error take the place of a warning.
    fn report(&self, piece: &Piece, offset: usize, limit: Limit) {
        let mut kept = self.limit.borrow_mut();
        if kept.as_ref().is_none_or(|&(first, _)| first == Limit::LongWord && limit != first) {
            *kept = Some((limit, piece.report_at(offset, limit.message())));
        }
    }

    /// The first limit reached since the last call.
    pub(crate) fn take_limit(&mut self) -> Option<Diagnostic> {
        self.limit.take().map(|(_, message)| message)
    }
}

struct Parts<'c, 'a> {
    context: Context<'c, 'a>,
    prefilter: &'c mut Prefilter,
    search: &'c mut Search,
    memo: Option<&'c mut Memo>,
    no_match: Option<&'c mut NoMatchCache>,
}
