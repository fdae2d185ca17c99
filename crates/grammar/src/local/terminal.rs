//! What an arc of a local grammar can ask of the text.

use osnova_lexicon::{MAX_FORM_BYTES, Mask};
use osnova_text::{
    Alphabet, Cause, Diagnostic, Diagnostics, Site, TokenKind, Tokenizer, composed, escape,
    hidden_letter, odd_space,
};
use serde::{Deserialize, Serialize};

use super::{Local, Mark, Purpose, SpellingFilter, parse_mask};
use crate::{Atom, Filter};

/// One step of a match.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[allow(clippy::large_enum_variant, reason = "nearly every terminal is the large one")]
pub enum Terminal {
    /// Reads a token or a multi-word entry, after the space if there is one.
    Read(Test, Option<SpellingFilter>),
    /// Looks at what lies between tokens.
    Gap(Gap),
    /// Steers the match.
    Mark(Mark),
}

/// A test on a token or on a multi-word entry.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Test {
    /// A token, in composed form. Small letters in the grammar also match their capitals.
    Literal(String),
    /// A token, in composed form, with the very case.
    Exact(String),
    /// A tag or `{S}`, character for character.
    Tag(String),
    /// `<TOKEN>`
    Token,
    /// `<MOT>`: a word or a tag.
    Word,
    /// `<!MOT>`
    Symbol,
    /// `<PNC>`
    Punctuation,
    /// `<NB>`: digits, up to the last adjacent one.
    Number,
    /// `<MIN>`, `<MAJ>` or `<PRE>`: a word or a tag that has this case.
    Case(Case),
    /// A word or a tag that does not have this case.
    NotCase(Case),
    /// `<DIC>`
    Entry,
    /// `<SDIC>`
    SimpleEntry,
    /// `<CDIC>`
    CompoundEntry,
    /// `<TDIC>`
    TagEntry,
    /// `<!DIC>`: a word with no entry, outside any multi-word entry.
    Unknown,
    /// Something with an entry that passes the mask.
    Mask(Mask),
    /// A word or a tag with no entry that passes the mask.
    NotMask(Mask),
    /// `<LETTER>`, which outside morphological mode matches nothing.
    Letter,
}

/// The case of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Case {
    /// Every letter is small.
    Lower,
    /// Every letter is a capital.
    Upper,
    /// The first character is a capital.
    First,
}

/// A test on the place between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Gap {
    /// `" "`: reads the space.
    Space,
    /// `<^>`: reads the space, which must hold a line end.
    LineEnd,
    /// `#`
    NoSpace,
    /// `<^^>`: a line or a sentence begins here.
    LineStart,
    /// `{^}`
    TextStart,
    /// `{$}`
    TextEnd,
    /// Always holds. Its output goes after the space, like that of a token.
    BeforeToken,
}

impl Terminal {
    /// Whether a match moves forward on it.
    pub fn advances(&self) -> bool {
        matches!(self, Self::Read(..) | Self::Gap(Gap::Space | Gap::LineEnd))
    }
}

impl Local<'_> {
    /// The terminals that `atom` stands for: one for each token of a literal, and none for `<E>`.
    pub(super) fn terminals(
        &self,
        atom: &Atom,
        site: &Site,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Terminal>, Diagnostic> {
        let alphabet = self.alphabet;
        let is_elag = self.purpose == Purpose::Disambiguation;
        if let Atom::Text(text) | Atom::Quoted(text) | Atom::Angle(text, _) = atom {
            check_words(text, atom, site, diagnostics)?;
        }
        Ok(match atom {
            Atom::Text(text) => literal(text, alphabet, Test::Literal),
            Atom::Quoted(text) => literal(text, alphabet, Test::Exact),
            Atom::NoSpace => vec![Terminal::Gap(Gap::NoSpace)],
            Atom::Brace(text) => vec![brace(text, alphabet, site)?],
            Atom::Angle(text, filter) => vec![match text.as_str() {
                "E" => return Ok(Vec::new()),
                "^" => Terminal::Gap(Gap::LineEnd),
                "^^" => Terminal::Gap(Gap::LineStart),
                "!" if is_elag => Terminal::Mark(Mark::If),
                "=" if is_elag => Terminal::Mark(Mark::Then),
                "!" | "=" => {
                    return Err(site.error(
                        "this is a mark of an ELAG rule",
                        "give the rule with --disambiguation",
                    ));
                }
                _ => {
                    let test = if is_elag {
                        elag_test(text, site, diagnostics)
                    } else {
                        test(text, site, diagnostics)
                    }?;
                    let compile = |filter: &Filter| {
                        SpellingFilter::compile(filter, alphabet, site, diagnostics)
                    };
                    Terminal::Read(test, filter.as_ref().map(compile).transpose()?)
                }
            }],
            Atom::Colon => {
                return Err(site.error(
                    "`:` stands in the middle of an alternative",
                    r"a call must stand alone; write `\:` for the character",
                ));
            }
            Atom::Mark(text) => match Mark::parse(text, &self.names, site)? {
                mark if mark.is_capture() && self.purpose == Purpose::Spans => Vec::new(),
                mark => vec![Terminal::Mark(mark)],
            },
        })
    }
}

/// Refuses an item that is too long, and warns of letters and spaces that are not what they seem.
fn check_words(
    text: &str,
    atom: &Atom,
    site: &Site,
    diagnostics: &mut Diagnostics,
) -> Result<(), Diagnostic> {
    if text.len() > MAX_FORM_BYTES {
        let message = format!("this item is longer than {MAX_FORM_BYTES} bytes");
        return Err(site
            .error(message, "check that the file is a grammar")
            .caused_by(Cause::Limit));
    }
    // The codes of a mask may mix scripts on purpose.
    let words =
        if let Atom::Angle(..) = atom { text.split(['.', '+', ':']).next() } else { Some(text) };
    if let Some(fault) = words.and_then(hidden_letter) {
        diagnostics.push(site.warning(fault.message, fault.hint));
    }
    if let Some(odd) = odd_space(text)
        && !matches!(atom, Atom::Quoted(_))
    {
        let message = format!("{} is read as part of this item", odd.message);
        diagnostics.push(site.warning(message, odd.hint));
    }
    Ok(())
}

fn literal(text: &str, alphabet: &Alphabet, test: fn(String) -> Test) -> Vec<Terminal> {
    let mut terminals = Vec::new();
    for (kind, token) in (Tokenizer { alphabet, tagged: false }).tokens(&composed(text)) {
        match kind {
            // The text has one space at most, so two in a row match nothing, as in Unitex.
            TokenKind::Space => terminals.extend(token.chars().map(|_| Terminal::Gap(Gap::Space))),
            _ => terminals.push(Terminal::Read(test(token.to_owned()), None)),
        }
    }
    terminals
}

fn brace(text: &str, alphabet: &Alphabet, site: &Site) -> Result<Terminal, Diagnostic> {
    match (text, Tokenizer { alphabet, tagged: true }.first(text)) {
        ("{^}", _) => Ok(Terminal::Gap(Gap::TextStart)),
        ("{$}", _) => Ok(Terminal::Gap(Gap::TextEnd)),
        (_, Some((TokenKind::Tag | TokenKind::SentenceMark, _))) => {
            Ok(Terminal::Read(Test::Tag(text.to_owned()), None))
        }
        (_, Some((TokenKind::Stop, _))) => {
            Err(site.error("nothing may match `{STOP}`", "remove it from the grammar"))
        }
        _ => Err(site.error(
            "this is not a tag",
            r"a tag is `{S}` or `{form,lemma.CODES}`; write `\{` for a brace",
        )),
    }
}

/// The test for `<text>`: one of Unitex's metas, such as `<MOT>`, or else a mask.
fn test(text: &str, site: &Site, diagnostics: &mut Diagnostics) -> Result<Test, Diagnostic> {
    let (negated, name) = text.strip_prefix('!').map_or((false, text), |name| (true, name));
    let cased = |case| if negated { Test::NotCase(case) } else { Test::Case(case) };
    let mut always = |test| {
        if negated {
            diagnostics.push(site.warning("`!` has no effect here, as in Unitex", "remove it"));
        }
        test
    };
    Ok(match name {
        "MOT" | "WORD" if negated => Test::Symbol,
        "MOT" | "WORD" => Test::Word,
        "DIC" if negated => Test::Unknown,
        "DIC" => Test::Entry,
        "MIN" | "LOWER" => cased(Case::Lower),
        "MAJ" | "UPPER" => cased(Case::Upper),
        "PRE" | "FIRST" => cased(Case::First),
        "TOKEN" => always(Test::Token),
        "NB" => always(Test::Number),
        "SDIC" => always(Test::SimpleEntry),
        "CDIC" => always(Test::CompoundEntry),
        "TDIC" => always(Test::TagEntry),
        "PNC" if !negated => Test::Punctuation,
        "E" | "^" | "PNC" => return Err(site.error("this cannot be negated", "remove the `!`")),
        "LETTER" => Test::Letter,
        _ => {
            let mask = if has_empty_lemma(name) {
                let message = "no entry has an empty lemma, so none passes this mask, as in Unitex";
                diagnostics.push(site.warning(message, "spell the lemma out: `<is,be.V>`"));
                Mask::of_lemma("")
            } else {
                parse_mask(name, site)?
            };
            if negated { Test::NotMask(mask) } else { Test::Mask(mask) }
        }
    })
}

/// Whether `mask` leaves its lemma out as a DELAF line may: `<tower,.N>`.
fn has_empty_lemma(mask: &str) -> bool {
    let names = escape::split_once(mask, b'.').map(|(names, _)| names);
    let parts = names.and_then(|names| escape::split_once(names, b','));
    parts.is_some_and(|(form, lemma)| !form.is_empty() && lemma.is_empty())
}

/// The test for `<text>` in ELAG, which has a few metas of its own and forbids a code or lemma with
/// `!`.
fn elag_test(text: &str, site: &Site, diagnostics: &mut Diagnostics) -> Result<Test, Diagnostic> {
    match (text, text.split_once('.')) {
        ("?", _) => Ok(Test::Unknown),
        ("PNC", _) => Ok(Test::Symbol),
        (_, Some((lemmas, codes))) if lemmas.starts_with('!') => {
            let mask = parse_mask(&format!(".{}", codes.replace('!', "~")), site)?;
            Ok(Test::Mask(mask.without_lemmas(lemmas.split('!').skip(1))))
        }
        _ => match text.strip_prefix('!') {
            Some(_) => test(text, site, diagnostics),
            None => test(&text.replace('!', "~"), site, diagnostics),
        },
    }
}
