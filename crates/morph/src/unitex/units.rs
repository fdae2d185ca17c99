//! Cutting the lemma of a DELAC line into units.

use osnova_text::{Alphabet, Fault, Tokenizer, composed, escape};

/// `(lemma.GRAPH:features)`
#[derive(Clone, Copy, Debug)]
pub(super) struct Bracket<'a> {
    pub(super) lemma: &'a str,
    pub(super) graph: &'a str,
    pub(super) code: &'a str,
}

/// The tokens, spaces among them, each with the bracket after it.
pub(super) fn cut<'a>(
    mut lemma: &'a str,
    alphabet: &Alphabet,
) -> Result<Vec<(String, Option<Bracket<'a>>)>, Fault<'a>> {
    let mut units: Vec<(String, Option<Bracket<'a>>)> = Vec::new();
    loop {
        let (text, rest) = escape::split_once(lemma, b'(')
            .map_or((lemma, None), |(text, rest)| (text, Some(rest)));
        let plain = composed(&escape::remove(text)).into_owned();
        units.extend(
            Tokenizer { alphabet, tagged: false }
                .tokens(&plain)
                .map(|(_, token)| (token.to_owned(), None)),
        );
        let Some(rest) = rest else { return Ok(units) };
        let read = escape::split_once(rest, b')')
            .filter(|_| !text.is_empty())
            .and_then(|(inside, after)| Some((bracket(inside)?, after, units.last_mut()?)));
        let (bracket, after, last) = read.ok_or_else(|| {
            Fault::new(
                &lemma[text.len()..],
                "this bracket does not describe a word",
                r"write `word(lemma.GRAPH:features)`, or `\(` for the character",
            )
        })?;
        last.1 = Some(bracket);
        lemma = after;
    }
}

fn bracket(inside: &str) -> Option<Bracket<'_>> {
    let (lemma, class) = escape::split_once(inside, b'.')?;
    let (graph, code) = class.split_once(':').unwrap_or((class, ""));
    (!lemma.is_empty() && !graph.is_empty()).then_some(Bracket { lemma, graph, code })
}
