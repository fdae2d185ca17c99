//! Browsing the language's dictionaries.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use osnova_annotate::Lexicon;
use osnova_lexicon::family::{Forms, Lexeme};
use osnova_lexicon::{Codes, Dictionary, Entry, Node, ROLE};
use osnova_text::{Diagnostic, Source, composed};
use serde::Serialize;

use crate::Language;
use crate::error::damaged;
use crate::expand::families;
use crate::internal::dictionaries::mask_of;

const MAX_FOUND: usize = 200;

/// A lemma with its codes.
#[derive(Clone, Debug, Serialize)]
struct Heading {
    /// The super-lemma, or else the lemma.
    head: String,
    role: Option<String>,
    lemma: String,
    pos: String,
    markers: Vec<String>,
}

impl From<Lexeme> for Heading {
    fn from(lexeme: Lexeme) -> Self {
        let head = lexeme.head().to_owned();
        let Lexeme { role, lemma, pos, markers, .. } = lexeme;
        Self { head, role, lemma, pos, markers }
    }
}

/// A lemma with its forms.
#[derive(Debug, Serialize)]
pub struct Paradigm {
    lexeme: Heading,
    forms: Forms,
}

impl Paradigm {
    pub(super) fn all(lexemes: BTreeMap<Lexeme, Forms>) -> Vec<Self> {
        lexemes.into_iter().map(|(lexeme, forms)| Self { lexeme: lexeme.into(), forms }).collect()
    }
}

/// The first lemmas that fit a search.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct FoundLexemes {
    lexemes: Vec<Heading>,
    has_more: bool,
}

/// The codes that go with one part of speech, the commonest first.
#[derive(Clone, Debug, Serialize)]
pub struct CodesOfPos {
    pos: String,
    markers: Vec<String>,
    inflections: Vec<String>,
}

#[derive(Default)]
struct PosCounts {
    entries: usize,
    markers: HashMap<String, usize>,
    inflections: HashMap<String, usize>,
}

/// The codes of each part of speech, the commonest first. This reads through the dictionaries.
pub fn codes(language: &Language) -> Result<Vec<CodesOfPos>, Diagnostic> {
    let mut counts = HashMap::<String, usize>::new();
    for dictionary in language.lexicon().dictionaries() {
        let count = |entry: Entry<'_>| {
            match counts.get_mut(&*entry.codes) {
                Some(count) => *count += 1,
                None => _ = counts.insert(entry.codes.into_owned(), 1),
            }
            Ok(())
        };
        dictionary.for_all_entries(count).map_err(damaged)?;
    }
    let mut by_pos = HashMap::<String, PosCounts>::new();
    for (text, count) in &counts {
        let codes = Codes(text);
        let of_pos = by_pos.entry(codes.pos().into_owned()).or_default();
        of_pos.entries += count;
        let role = codes.attribute(ROLE).map(|role| format!("{ROLE}={role}"));
        for marker in codes.plain_markers().map(String::from).chain(role) {
            *of_pos.markers.entry(marker).or_default() += count;
        }
        for code in codes.inflections() {
            *of_pos.inflections.entry(code.into_owned()).or_default() += count;
        }
    }
    let ranked = |counts: HashMap<String, usize>| {
        let ranked =
            BTreeSet::from_iter(counts.into_iter().map(|(code, count)| (Reverse(count), code)));
        ranked.into_iter().map(|(_, code)| code).take(MAX_FOUND).collect()
    };
    let mut by_pos = Vec::from_iter(by_pos);
    by_pos.sort_by_cached_key(|(pos, counts)| (Reverse(counts.entries), pos.clone()));
    let describe = |(pos, counts): (String, PosCounts)| CodesOfPos {
        pos,
        markers: ranked(counts.markers),
        inflections: ranked(counts.inflections),
    };
    Ok(by_pos.into_iter().map(describe).collect())
}

/// The paradigms of all words whose super-lemma, or else lemma, is `head`.
pub fn family(language: &Language, head: &str) -> Result<Vec<Paradigm>, Diagnostic> {
    families(language.lexicon(), |other| other == head).map(Paradigm::all)
}

/// The lemmas that fit `query` if it is a mask, or else those that have a form that begins so.
pub fn find(language: &Language, query: &str) -> Result<FoundLexemes, Diagnostic> {
    let lexicon = language.lexicon();
    let query = composed(query.trim());
    let query = lexicon.in_own_script(&query);
    let mut found = Vec::new();
    let mut add = |entry: Entry<'_>| {
        let lexeme = Lexeme::of(&entry);
        if found.len() <= MAX_FOUND && !found.contains(&lexeme) {
            found.push(lexeme);
        }
        found.len() <= MAX_FOUND
    };
    if query.starts_with('<') {
        by_mask(lexicon, &query, &mut add)?;
    } else {
        lexicon.listed(&query.to_uppercase()).0.into_iter().for_each(|entry| _ = add(entry));
        for dictionary in lexicon.dictionaries() {
            by_beginning(dictionary, dictionary.root(), &mut String::new(), &query, &mut add);
        }
    }
    let has_more = found.len() > MAX_FOUND;
    Ok(FoundLexemes {
        lexemes: found.into_iter().take(MAX_FOUND).map(Heading::from).collect(),
        has_more,
    })
}

fn by_mask(
    lexicon: &Lexicon,
    text: &str,
    add: &mut impl FnMut(Entry<'_>) -> bool,
) -> Result<(), Diagnostic> {
    let mask = mask_of(&Source::new("the search", text), lexicon)?;
    for dictionary in lexicon.dictionaries() {
        for form in dictionary.forms() {
            let (form, node) = form.map_err(damaged)?;
            if !dictionary
                .entries(node, &form)
                .into_iter()
                .filter(|entry| mask.matches(entry))
                .all(&mut *add)
            {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Goes on from `form` by the letters of `rest` in either case, and then by any. Tells whether more is wanted.
fn by_beginning(
    dictionary: &Dictionary,
    node: Node,
    form: &mut String,
    rest: &str,
    add: &mut impl FnMut(Entry<'_>) -> bool,
) -> bool {
    let mut letters = rest.chars();
    let mut steps = Vec::new();
    let wanted = letters.next();
    dictionary.for_each_step(node, &mut |letter, next| {
        let fits = wanted.is_none_or(|wanted| wanted.to_lowercase().eq(letter.to_lowercase()));
        steps.extend(fits.then_some((letter, next)));
    });
    (wanted.is_some() || dictionary.entries(node, form).into_iter().all(&mut *add))
        && steps.into_iter().all(|(letter, next)| {
            form.push(letter);
            let wants_more = form.len() > osnova_lexicon::MAX_FORM_BYTES
                || by_beginning(dictionary, next, form, letters.as_str(), add);
            form.pop();
            wants_more
        })
}
