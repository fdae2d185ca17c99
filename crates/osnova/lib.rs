//! Finite-state dictionaries, morphology and local grammars.
//!
//! This page is a tour. Each stop has a longer program in the repository's `examples/`, which
//! `cargo run --example NAME` runs.
//!
//! # Annotating a text (`annotation`)
//!
//! One entry for a name, its *super-lemma*, recognises the name's whole family in every form. A
//! [`Language`] is a built-in one, a folder, or whatever files and strings its [builder](LanguageBuilder)
//! is given.
//!
//! ```
//! let serbian = osnova::Language::open("sr")?;
//! let text = "Parižanka je stigla iz Novog Sada na beogradski aerodrom";
//!
//! let found = serbian.annotate(text)?;
//! let places: Vec<_> = found.iter().filter_map(|item| item.super_lemma.as_deref()).collect();
//! assert_eq!(places, ["Pariz", "Novi Sad", "Beograd"]);
//! assert_eq!(&text[found[1].bytes.clone()], "Novog Sada");
//! # Ok::<(), osnova::Error>(())
//! ```
//!
//! For files, folders and readers of any length, give an [`Input`] to [`Language::annotate_stream`].
//!
//! # From lemmas to forms (`inflection`)
//!
//! A *paradigm* edits a lemma into each of its forms; `<B>` deletes a letter. A [`Dictionary`] holds the
//! forms, compiled.
//!
//! ```
//! use osnova::{Dictionary, Resource};
//!
//! let nouns = Dictionary::builder()
//!     .source(Resource::text("nouns.dic", "city,N2\nferry,N2"))
//!     .paradigms(Resource::text("nouns.rules", "N2 = <E>/s | <B>ies/p ;"))
//!     .compile()?;
//!
//! assert_eq!(nouns.lookup("Ferries")[0].to_string(), "ferries,ferry.N:p");
//! # Ok::<(), osnova::Error>(())
//! ```
//!
//! # Searching with a local grammar (`grammar`)
//!
//! A [`Grammar`] describes a phrase by its words' dictionary codes. It comes from a pattern, rule text or
//! a Unitex or NooJ graph.
//!
//! ```
//! use osnova::{Grammar, Language, Resource};
//!
//! let words = Resource::text("words.dic", "the,.DET\nold,.A\ncities,city.N:p");
//! let english = Language::builder().dictionary(words).build()?;
//! let phrases = Grammar::pattern("<DET> <A>* <N:p>").compile(&english)?;
//!
//! let found = phrases.locate("The old cities sleep.")?;
//! assert_eq!((&*found[0].text, found[0].chars.clone()), ("The old cities", 0..14));
//! # Ok::<(), osnova::Error>(())
//! ```
//!
//! # The family of a place name (`toponyms`)
//!
//! A [`Deriver`] gives a name's adjective and inhabitants, and predicts those that the dictionaries lack.
//! [`Language::expand_family`] gives all their forms, and a [`Transliterator`] another script.
//!
//! ```
//! let serbian = osnova::Language::open("sr")?;
//!
//! let family = serbian.deriver()?.derive("Niš")?;
//! assert_eq!(family[0].derivative, "niški");
//! assert!(serbian.expand_family("Niš")?.contains(&"niškog".to_owned()));
//! assert_eq!(serbian.transliterator(None, "cyrillic")?.transliterate("niški")?, "нишки");
//! # Ok::<(), osnova::Error>(())
//! ```
//!
//! # Hyphenation (`hyphenation`)
//!
//! A [`Hyphenator`] is one more transducer, compiled from a language's rules or from TeX's patterns.
//!
//! ```
//! let serbian = osnova::Hyphenator::open("sr")?;
//! assert_eq!(serbian.hyphenate("proizvoditi", "-")?, "pro-iz-vo-di-ti");
//! # Ok::<(), osnova::Error>(())
//! ```
//!
//! # Automata and transducers (`automata`)
//!
//! Build an [`Automaton`] state by state, then determinise or minimise it. An [`Fst`] is a minimal one with
//! the whole finite-state calculus: union, composition, rewrite rules and the rest.
//!
//! ```
//! use osnova::{Automaton, Fst, Transition};
//!
//! let mut suffix = Automaton::new();
//! let end = suffix.add_state();
//! suffix.add_transition(suffix.start(), Transition::pair("+Pl", 'i', end));
//! suffix.set_final(end);
//!
//! let plurals = Fst::from_words(["junak", "grad"])?.concatenate(&Fst::from_automaton(&suffix)?)?;
//! let nouns = plurals.compose(&Fst::regex("k -> c || _ i")?)?;
//! assert_eq!(nouns.down("junak+Pl")?, ["junaci"]);
//! assert_eq!(nouns.up("junaci")?, ["junak+Pl"]);
//! # Ok::<(), osnova::Error>(())
//! ```
//!
//! # Errors and warnings
//!
//! An [`Error`] has a [kind](ErrorKind), and a [`Diagnostic`] for each fault with its file, line and hint.
//! Nothing is printed. Whatever is compiled keeps its `warnings()`, and so do the [`Results`] of a search.
//!
//! ```
//! use osnova::{ErrorKind, Grammar, Language};
//!
//! let serbian = Language::open("sr")?;
//! let error = Grammar::rules("Main = :Place ;").compile(&serbian).unwrap_err();
//! assert_eq!((error.kind(), error.diagnostics()[0].line()), (ErrorKind::InvalidInput, Some(1)));
//!
//! let found = Grammar::pattern("<N+Topp>").compile(&serbian)?.locate("u Nišu")?;
//! assert_eq!(found.warnings()[0].message(), "no dictionary has the code `Topp`");
//! # Ok::<(), osnova::Error>(())
//! ```
//!
//! What these pages show is the whole Rust API, and later releases keep it. The `osnova-*` crates are its
//! internals.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

#[cfg(feature = "cli")]
mod commands;
#[doc(hidden)]
pub mod internal;

#[doc(inline)]
pub use osnova_api::{
    Annotation, Automaton, Derivative, DerivativeSource, Deriver, Diagnostic, Dictionary,
    DictionaryBuilder, Entry, Error, ErrorKind, Fst, Grammar, GrammarBuilder, Hyphenator, Input,
    Language, LanguageBuilder, Match, Outputs, Pair, Policy, Resource, Results, Severity, State,
    Symbol, Token, Transition, Transliterator,
};
