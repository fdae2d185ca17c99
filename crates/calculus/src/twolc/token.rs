//! The tokens of a twolc file. A symbol, a pair or a half pair is one name, written as it stands.

use osnova_text::Fault;

use crate::syntax::Spelling;
use crate::syntax::token::{
    Lexeme, Token, enclosed, escaped_word, is_space, repetition, skip_gap, stray,
};

pub(super) const SECTIONS: [&str; 6] =
    ["Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules"];

#[rustfmt::skip]
const SIGNS: &[(&str, &str)] = &[
    ("/<=", "/<="), ("<=>", "<=>"), ("<=", "<="), ("=>", "=>"), ("=", "="), ("$.", "$."), ("{", "["), ("}", "]"),
    ("[", "["), ("]", "]"), ("(", "("), (")", ")"), ("|", "|"), ("&", "&"), ("-", "-"), ("+", "+"), ("*", "*"),
    ("~", "~"), ("$", "$"), ("/", "/"), ("\\", "\\"), ("_", "_"), (";", ";"),
];

pub(super) fn all(text: &str) -> Result<Vec<Token<'_>>, Fault<'_>> {
    let mut tokens = Vec::new();
    let mut input = skip_gap(text, "!");
    while !input.is_empty() {
        let (rest, kind) = lexeme(input)?;
        tokens.push(Token { kind, text: &input[..input.len() - rest.len()] });
        input = skip_gap(rest, "!");
    }
    Ok(tokens)
}

fn lexeme(input: &str) -> Result<(&str, Lexeme), Fault<'_>> {
    if let Ok((rest, word)) =
        escaped_word(input, |c| !is_space(c) && !"!\"$&()*+-/;<=>[\\]^_{|}~".contains(c))
    {
        return Ok((rest, Lexeme::Name(word.to_owned(), Spelling::Escaped)));
    }
    if input.starts_with('"') {
        return enclosed(input, '"').map(|(rest, name)| (rest, Lexeme::Letters(name.to_owned())));
    }
    if input.starts_with("<[") {
        return Err(Fault::new(
            &input[..2],
            "rules on a whole expression are not supported",
            "write a rule for each pair, or a replace rule",
        ));
    }
    match SIGNS.iter().find(|(written, _)| input.starts_with(written)) {
        Some((written, sign)) => Ok((&input[written.len()..], Lexeme::Sign(sign))),
        None => repetition(input, true).map_err(|_| stray(input)),
    }
}

pub(super) fn only_words<'a: 't, 't>(
    tokens: impl IntoIterator<Item = &'t Token<'a>>,
) -> Result<Vec<&'a str>, Fault<'a>> {
    let word = |token: &Token<'a>| match token.kind {
        Lexeme::Name(..) if !SECTIONS.contains(&token.text) => Ok(token.text),
        _ => Err(Fault::new(
            token.text,
            "a symbol is expected here",
            "put `%` before a sign to use it as a symbol, and end the list with `;`",
        )),
    };
    tokens.into_iter().map(word).collect()
}
