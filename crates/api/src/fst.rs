//! Automata and transducers, and their algebra.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use osnova_calculus::format::words;
use osnova_calculus::{Compiler, Network, describe_size};
use osnova_fsm::{Limit, Lookup, Outputs, Relation, Side, Unlistable};
use osnova_hyphen::Patterns;
use osnova_project::Location;
use osnova_text::{AtomicFile, Diagnostics, Files, Reported, Source};

use crate::error::attempt;
use crate::{Diagnostic, Error};

/// A finite-state transducer: a set of pairs of an upper and a lower string. An automaton is one that
/// pairs each of its words with itself. It is immutable, cheap to clone, and can be shared between threads.
///
/// ```
/// # use osnova_api as osnova;
/// use osnova::Fst;
///
/// let stems = Fst::from_words(["junak", "vojnik", "grad"])?;
/// let plural = stems.concatenate(&Fst::regex(r#" "+Pl":i "#)?)?;
/// let nouns = plural.compose(&Fst::regex("k -> c || _ i")?)?;
///
/// assert_eq!(nouns.down("junak+Pl")?, ["junaci"]);
/// assert_eq!(nouns.up("vojnici")?, ["vojnik+Pl"]);
/// # Ok::<(), osnova::Error>(())
/// ```
///
/// # Errors
///
/// An operation fails if it would build more states and arcs than the [limit](Self::with_limit) allows.
#[derive(Clone)]
pub struct Fst {
    pub(crate) network: Network,
    pub(crate) limit: Limit,
    warnings: Arc<[Diagnostic]>,
    /// What applies it to words of the upper side, and of the lower.
    lookups: Arc<[OnceLock<Lookup>; 2]>,
}

/// Two strings that an [`Fst`] pairs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// In a morphology, the lemma and its tags; in a rule, the input.
    pub upper: String,
    /// In a morphology, the word; in a rule, the output.
    pub lower: String,
    /// The cost of their cheapest path; zero if there are no weights.
    pub weight: f32,
}

impl Fst {
    /// Compiles an xfst expression.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// let soft = osnova::Fst::regex("k -> č, g -> ž || _ e")?;
    /// assert_eq!(soft.down("druge")?, ["druže"]);
    /// assert!(osnova::Fst::regex("[a | b").unwrap_err().to_string().contains("`[` is not closed"));
    /// # Ok::<(), osnova::Error>(())
    /// ```
    pub fn regex(expression: &str) -> Result<Self, Error> {
        Self::regex_with(expression, &[])
    }

    /// Compiles an xfst expression in which names stand for transducers. This reaches every operator
    /// of the calculus. The highest of their limits holds.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// use osnova::Fst;
    ///
    /// let (irregular, regular) = (Fst::regex("{mouse}:{mice}")?, Fst::regex("?+ 0:s")?);
    /// let plural = Fst::regex_with("Irregular .P. Regular", &[("Irregular", &irregular), ("Regular", &regular)])?;
    /// assert_eq!([plural.down("mouse")?, plural.down("cat")?], [["mice"], ["cats"]]);
    /// # Ok::<(), osnova::Error>(())
    /// ```
    pub fn regex_with(expression: &str, definitions: &[(&str, &Self)]) -> Result<Self, Error> {
        let limit =
            definitions.iter().map(|(_, fst)| fst.limit.0).max().map_or(Limit::default(), Limit);
        Self::compiled(limit, |diagnostics| {
            let mut compiler = Compiler::new(&Files::Disk, limit, diagnostics);
            definitions.iter().for_each(|(name, fst)| compiler.define(name, fst.network.clone()));
            compiler.expression(Source::new("expression", expression))
        })
    }

    /// The minimal automaton of `words`, which may come in any order. Each character is a symbol.
    pub fn from_words(words: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        let relation = words::language(words, Limit::default()).map_err(Error::limit)?;
        Ok(Self::new(relation.into(), Limit::default()))
    }

    /// Opens a file that [`save`](Self::save) or foma wrote, reads AT&T text, or compiles a script, a
    /// lexc lexicon, two-level rules or hyphenation patterns.
    /// What a script would print or save is left out.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with_limit(path, Limit::default().0)
    }

    /// [`open`](Self::open), under another [limit](Self::with_limit).
    pub fn open_with_limit(path: impl AsRef<Path>, limit: usize) -> Result<Self, Error> {
        Self::at(&Location::on_disk(path.as_ref()), Limit(limit))
    }

    /// What was doubtful in the expression or file that it was compiled from.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Writes an `.osn` file. An old file at `path` stays until the new one is whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        AtomicFile::replace(path.as_ref(), &self.network.to_bytes())
            .map_err(|error| Error::of(osnova_text::Diagnostic::io("write", path.as_ref(), &error)))
    }

    /// Sets the most states and arcs that an operation on this transducer, or on its results, may
    /// build. It is 20 million at first.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// let small = osnova::Fst::regex("[a|b]^12 a [a|b]*")?.with_limit(1000);
    /// assert!(small.reverse().unwrap_err().to_string().contains("limit of 1000"));
    /// # Ok::<(), osnova::Error>(())
    /// ```
    #[must_use]
    pub fn with_limit(self, limit: usize) -> Self {
        Self { limit: Limit(limit), ..self }
    }

    /// The lower strings for an upper one: the cheapest first, and otherwise sorted. Flag diacritics are
    /// obeyed and not given.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// let rhymes = osnova::Fst::regex(r#"["@U.V.a@" a | "@U.V.o@" o] k ["@U.V.a@" 0:a | "@U.V.o@" 0:o]"#)?;
    /// assert_eq!(rhymes.down("ok")?, ["oko"]);
    /// # Ok::<(), osnova::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The word has endless outputs, or more than `docs/limits.md` allows. [`best_down`](Self::best_down) serves then.
    pub fn down(&self, word: &str) -> Result<Vec<String>, Error> {
        Ok(self.apply(word, Side::Upper, None)?.into_iter().map(|pair| pair.lower).collect())
    }

    /// The upper strings for a lower one, as with [`down`](Self::down).
    pub fn up(&self, word: &str) -> Result<Vec<String>, Error> {
        Ok(self.apply(word, Side::Lower, None)?.into_iter().map(|pair| pair.upper).collect())
    }

    /// The `count` cheapest pairs whose upper string is `word`.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// let speller = osnova::Fst::regex("[? | c:č::1 | c:ć::2]*")?;
    /// let best = speller.best_down("kuca", 2)?;
    /// assert_eq!(best.iter().map(|pair| (&*pair.lower, pair.weight)).collect::<Vec<_>>(), [("kuca", 0.0), ("kuča", 1.0)]);
    /// # Ok::<(), osnova::Error>(())
    /// ```
    pub fn best_down(&self, word: &str, count: usize) -> Result<Vec<Pair>, Error> {
        self.apply(word, Side::Upper, Some(count))
    }

    /// The `count` cheapest pairs whose lower string is `word`.
    pub fn best_up(&self, word: &str, count: usize) -> Result<Vec<Pair>, Error> {
        self.apply(word, Side::Lower, Some(count))
    }

    /// All pairs, found as they are asked for: the cheapest first, or the shortest if there is no end of them.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// let laughs = osnova::Fst::regex("{ha}+")?;
    /// assert_eq!(laughs.pairs()?.take(3).map(|pair| pair.upper).collect::<Vec<_>>(), ["ha", "haha", "hahaha"]);
    /// # Ok::<(), osnova::Error>(())
    /// ```
    pub fn pairs(&self) -> Result<impl Iterator<Item = Pair> + Send + use<>, Error> {
        let pairs = self.relation().pairs(self.limit).map_err(|cause| match cause {
            Unlistable::TooLarge(_) => Error::limit(cause),
            _ => Error::invalid(cause),
        })?;
        Ok(pairs.map(|osnova_fsm::Pair { upper, lower, weight }| Pair { upper, lower, weight }))
    }

    /// `A | B`: the pairs of either.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.combine("A | B", other)
    }

    /// `A B`: a pair of this one, then a pair of `other`.
    pub fn concatenate(&self, other: &Self) -> Result<Self, Error> {
        self.combine("A B", other)
    }

    /// `A & B`: the words of both. Two transducers share a pair only if they align its symbols alike.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// use osnova::Fst;
    ///
    /// let (cities, in_a) = (Fst::from_words(["Niš", "Pula", "Tuzla"])?, Fst::regex("?* a")?);
    /// assert!(cities.intersect(&in_a)?.is_equivalent(&Fst::regex("{Pula} | {Tuzla}")?)?);
    /// assert!(cities.subtract(&in_a)?.is_equivalent(&cities.intersect(&in_a.complement()?)?)?);
    /// # Ok::<(), osnova::Error>(())
    /// ```
    pub fn intersect(&self, other: &Self) -> Result<Self, Error> {
        self.combine("A & B", other)
    }

    /// `A - B`: the words that `other` does not have.
    pub fn subtract(&self, other: &Self) -> Result<Self, Error> {
        self.combine("A - B", other)
    }

    /// `A .o. B`: this transducer, with `next` applied to its lower side.
    pub fn compose(&self, next: &Self) -> Result<Self, Error> {
        self.combine("A .o. B", next)
    }

    /// `A .x. B`: each word of this automaton above each word of `lower`.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// use osnova::Fst;
    ///
    /// let went = Fst::from_words(["go"])?.cross(&Fst::from_words(["went"])?)?;
    /// assert_eq!(went.invert().down("went")?, ["go"]);
    /// assert_eq!(went.lower()?.reverse()?.closure()?.up("tnewtnew")?, ["tnewtnew"]);
    /// # Ok::<(), osnova::Error>(())
    /// ```
    pub fn cross(&self, lower: &Self) -> Result<Self, Error> {
        self.combine("A .x. B", lower)
    }

    /// `A*`: any number of its pairs in a row.
    pub fn closure(&self) -> Result<Self, Error> {
        self.combine("A*", self)
    }

    /// `~A`: all other strings. Only an automaton has a complement.
    pub fn complement(&self) -> Result<Self, Error> {
        self.combine("~A", self)
    }

    /// `A.r`: both strings of each pair backwards.
    pub fn reverse(&self) -> Result<Self, Error> {
        self.combine("A.r", self)
    }

    /// `A.u`: the automaton of the upper side.
    pub fn upper(&self) -> Result<Self, Error> {
        self.combine("A.u", self)
    }

    /// `A.l`: the automaton of the lower side.
    pub fn lower(&self) -> Result<Self, Error> {
        self.combine("A.l", self)
    }

    /// `A.i`: with the two sides exchanged.
    #[must_use]
    pub fn invert(&self) -> Self {
        Self::new(self.network.invert(), self.limit)
    }

    /// Whether no upper string has two lower ones.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// assert!(osnova::Fst::regex("a -> b")?.is_functional()?);
    /// assert!(!osnova::Fst::regex("a (->) b")?.is_functional()?);
    /// # Ok::<(), osnova::Error>(())
    /// ```
    pub fn is_functional(&self) -> Result<bool, Error> {
        self.relation().is_functional(self.limit).map_err(Error::limit)
    }

    /// Whether the two have the same pairs, weights aside.
    ///
    /// # Errors
    ///
    /// The question is undecidable in general. It stays open for two infinite transducers that are
    /// functional in neither direction, have equal sides, and align them differently.
    pub fn is_equivalent(&self, other: &Self) -> Result<bool, Error> {
        let answer =
            self.relation().is_equivalent(other.relation(), self.limit).map_err(Error::limit)?;
        answer.ok_or_else(|| {
            Error::invalid("it cannot be told whether these two transducers are equivalent")
        })
    }

    pub(crate) fn new(network: Network, limit: Limit) -> Self {
        Self { network, limit, warnings: Arc::default(), lookups: Arc::default() }
    }

    pub(crate) fn relation(&self) -> &Relation {
        &self.network.relation
    }

    pub(crate) fn at(location: &Location, limit: Limit) -> Result<Self, Error> {
        Self::compiled(limit, |diagnostics| open_network(location, limit, diagnostics))
    }

    fn compiled(
        limit: Limit,
        compile: impl FnOnce(&mut Diagnostics) -> Result<Network, Reported>,
    ) -> Result<Self, Error> {
        let (network, warnings) = attempt(compile)?;
        Ok(Self { warnings: warnings.into(), ..Self::new(network, limit) })
    }

    fn combine(&self, expression: &str, other: &Self) -> Result<Self, Error> {
        Self::regex_with(expression, &[("A", self), ("B", &other.clone().with_limit(self.limit.0))])
    }

    fn apply(&self, word: &str, input: Side, best: Option<usize>) -> Result<Vec<Pair>, Error> {
        let lookup =
            self.lookups[input as usize].get_or_init(|| Lookup::new(self.relation(), input));
        let mut outputs = Outputs::default();
        lookup
            .apply(word, best, &mut outputs)
            .map_err(|shortfall| Error::limit(format!("`{word}`: {shortfall}")))?;
        let pair = |(output, weight): (&str, f32)| {
            let (upper, lower) = if input == Side::Upper { (word, output) } else { (output, word) };
            Pair { upper: upper.to_owned(), lower: lower.to_owned(), weight }
        };
        Ok(outputs.iter().map(pair).collect())
    }
}

impl fmt::Debug for Fst {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fst({})", describe_size(self.relation()))
    }
}

/// The network of any file that holds one or compiles to one.
pub(crate) fn open_network(
    location: &Location,
    limit: Limit,
    diagnostics: &mut Diagnostics,
) -> Result<Network, Reported> {
    if Patterns::is_named_so(&location.path) {
        return location.relation_of_patterns(limit, diagnostics).map(Network::from);
    }
    Compiler::new(&location.files, limit, diagnostics).require(&location.path, None)
}
