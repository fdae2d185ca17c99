//! The tokens of an xfst expression.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while1};
use nom::character::complete::{anychar, char, one_of, space0, usize};
use nom::combinator::{not, recognize, verify};
use nom::multi::{many0_count, many1_count};
use nom::number::complete::recognize_float;
use nom::sequence::{delimited, preceded, separated_pair};
use nom::{IResult, Parser};
use osnova_fsm::Weight;
use osnova_text::Fault;

use super::Spelling;
use crate::Notation;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Lexeme,
    pub(crate) text: &'a str,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Lexeme {
    Name(String, Spelling),
    Letters(String),
    File(Notation, String),
    /// One of `SIGNS`, in its usual spelling.
    Sign(&'static str),
    Repeat(usize, Option<usize>),
    Weight(Weight),
    /// What ends the expression.
    End,
}

pub(crate) type Parsed<'a, T> = IResult<&'a str, T, ()>;

/// The operators and brackets. The first that fits counts, so a sign comes before those that it
/// begins with.
#[rustfmt::skip]
const SIGNS: &[&str] = &[
    "(@->)", "(->@)", "(<-@)", "(<->)", "(->)", "(<-)", "(@>)", "(>@)", "(<@)",
    "@->", "->@", "<-@", "<->", ".#.", ".o.", ".O.", ".x.", ".P.", ".p.", "./.", "...", "///", r"\\\", r"/\/",
    "->", "<-", "@>", ">@", "<@", "=>", "<>", "||", "//", r"\\", r"\/", ",,", "[.", ".]", "$.", "$?",
    ".u", ".l", ".i", ".r", ".f",
    "[", "]", "(", ")", "|", "&", "-", "+", "*", "~", "$", "/", r"\", ":", ",", "_", "<", ">", "`", ";", "∅",
];

#[rustfmt::skip]
const OTHER_SPELLINGS: &[(&str, &str)] = &[
    (".1", ".u"), (".2", ".l"), ("₁", ".u"), ("₂", ".l"), ("⁻¹", ".i"), ("∪", "|"), ("∨", "|"), ("∩", "&"),
    ("∧", "&"), ("¬", "~"), ("∘", ".o."), ("×", ".x."), ("∥", "<>"), ("(→)", "(->)"), ("@→", "@->"), ("→", "->"),
    ("↔", "<->"), ("≺", "<"), ("≻", ">"), ("Σ", "?"), ("ε", "0"),
];

const NOT_IN_NAMES: &str = "₁₂⁻∪∨∩∧¬∘×∥→↔≺≻Σε∅∀∃∈≤≥";
const FILE_PREFIXES: [(&str, Notation); 5] = [
    ("@\"", Notation::Saved),
    ("@bin\"", Notation::Saved),
    ("@re\"", Notation::Expression),
    ("@txt\"", Notation::Words),
    ("@stxt\"", Notation::SpacedWords),
];

/// The tokens before the sign `end`, then [`Lexeme::End`], and the text after it. With an empty `end`
/// the expression runs to the end of the text, or to a `;`.
pub(crate) fn expression<'a>(
    start: &'a str,
    end: &str,
) -> Result<(Vec<Token<'a>>, &'a str), Fault<'a>> {
    let mut tokens = Vec::<Token<'a>>::new();
    let mut input = skip_gap(start, "#!");
    loop {
        let (rest, kind) =
            if input.is_empty() { (input, Lexeme::Sign("")) } else { lexeme(input)? };
        let text = &input[..input.len() - rest.len()];
        match kind {
            Lexeme::Sign(sign) if sign == end || (sign, end) == (";", "") => {
                tokens.push(Token { kind: Lexeme::End, text });
                return Ok((tokens, rest));
            }
            Lexeme::Sign("" | ";") => {
                let at = tokens.first().map_or(text, |first| first.text);
                let hint =
                    format!("add `{end}`; `#` and `!` begin a comment unless `%` is before them");
                return Err(Fault::new(
                    at,
                    format!("this expression does not end with `{end}`"),
                    hint,
                ));
            }
            _ => tokens.push(Token { kind, text }),
        }
        input = skip_gap(rest, "#!");
    }
}

/// The text after spaces, and after comments that begin with one of `marks`.
pub(crate) fn skip_gap<'a>(input: &'a str, marks: &str) -> &'a str {
    let comment = recognize((one_of(marks), take_till(|c| c == '\n')));
    let gap: Parsed<'_, _> = many0_count(alt((take_while1(is_space), comment))).parse(input);
    gap.map_or(input, |(rest, _)| rest)
}

/// Whether `c` separates tokens. A no-break space does not: it is a symbol to foma, and grammars
/// use it as one.
pub(crate) fn is_space(c: char) -> bool {
    c.is_ascii_whitespace()
}

/// Characters that `is_plain`, and any others after `%`.
pub(crate) fn escaped_word(input: &str, is_plain: impl Fn(char) -> bool) -> Parsed<'_, &str> {
    let plain = preceded(not(tag("=>")), verify(anychar, |&c| c != '%' && is_plain(c)));
    recognize(many1_count(alt((preceded(char('%'), anychar), plain)))).parse(input)
}

/// `text` with each `%x` as `x`.
pub(crate) fn unescape(text: &str) -> String {
    let mut chars = text.chars();
    std::iter::from_fn(|| chars.next().and_then(|c| if c == '%' { chars.next() } else { Some(c) }))
        .collect()
}

/// `^3`, `^<3`, `^>3`, `^{1,3}`, and twolc's `^1,3` if `has_bare_range`.
pub(crate) fn repetition(input: &str, has_bare_range: bool) -> Parsed<'_, Lexeme> {
    let range = || {
        separated_pair(usize, (space0, char(','), space0), usize)
            .map(|(least, most)| (least, Some(most)))
    };
    let exactly = || usize.map(|count| (count, Some(count)));
    let bounds = alt((
        delimited(char('{'), alt((range(), exactly())), char('}')),
        preceded(char('<'), usize).map_opt(|count| Some((0, Some(count.checked_sub(1)?)))),
        preceded(char('>'), usize).map(|count| (count.saturating_add(1), None)),
        verify(range(), |_| has_bare_range),
        exactly(),
    ));
    let ordered = verify(bounds, |&(least, most)| most.is_none_or(|most| least <= most));
    preceded(char('^'), ordered).map(|(least, most)| Lexeme::Repeat(least, most)).parse(input)
}

fn lexeme(input: &str) -> Result<(&str, Lexeme), Fault<'_>> {
    let is_in_name = |c: char| {
        if c.is_ascii() {
            c.is_ascii_alphanumeric() || "?'=".contains(c)
        } else {
            !NOT_IN_NAMES.contains(c)
        }
    };
    if let Ok((rest, word)) = escaped_word(input, is_in_name) {
        return Ok((
            rest,
            match word {
                "0" => Lexeme::Sign("0"),
                "?" => Lexeme::Sign("?"),
                _ if word.contains('%') => Lexeme::Name(unescape(word), Spelling::Escaped),
                _ => Lexeme::Name(word.to_owned(), Spelling::Bare),
            },
        ));
    }
    if let Some((prefix, notation)) =
        FILE_PREFIXES.iter().find(|(prefix, _)| input.starts_with(prefix))
    {
        let (rest, path) = enclosed(&input[prefix.len() - 1..], '"')?;
        return Ok((rest, Lexeme::File(*notation, path.to_owned())));
    }
    match input.as_bytes()[0] {
        b'"' => enclosed(input, '"')
            .map(|(rest, text)| (rest, Lexeme::Name(quoted(text), Spelling::Quoted))),
        b'{' => enclosed(input, '}').map(|(rest, text)| (rest, Lexeme::Letters(text.to_owned()))),
        _ => alt((|input| repetition(input, false), weight, sign))
            .parse(input)
            .map_err(|_| stray(input)),
    }
}

/// The text between the first character of `input` and the next `close`.
pub(crate) fn enclosed(input: &str, close: char) -> Result<(&str, &str), Fault<'_>> {
    let open = &input[..1];
    let line = input[1..].split('\n').next().unwrap_or_default();
    let length = line.find(close).ok_or_else(|| {
        Fault::new(
            open,
            format!("`{open}` is not closed on its line"),
            format!("add `{close}`, or write `%{open}` for the character"),
        )
    })?;
    Ok((&input[length + 2..], &line[..length]))
}

/// The name that `text` spells between quotes. As in foma, `\u` with four digits is the only
/// escape.
fn quoted(text: &str) -> String {
    let mut parts = text.split("\\u");
    let mut name =
        parts.next().filter(|_| text != "@_EPSILON_SYMBOL_@").unwrap_or_default().to_owned();
    for part in parts {
        let digits =
            part.get(..4).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
        match digits.and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            Some(c) => name.extend([c].into_iter().chain(part[4..].chars())),
            None => name.extend(["\\u", part]),
        }
    }
    name
}

fn weight(input: &str) -> Parsed<'_, Lexeme> {
    let number = recognize_float.map_opt(|number: &str| Weight::new(number.parse().ok()?));
    preceded(tag("::"), number).map(Lexeme::Weight).parse(input)
}

fn sign(input: &str) -> Parsed<'_, Lexeme> {
    let mut spellings =
        OTHER_SPELLINGS.iter().copied().chain(SIGNS.iter().map(|&sign| (sign, sign)));
    // In `[.#.` and `$.#.` the dot belongs to the edge.
    let fits = |&(written, _): &(&str, &str)| {
        input
            .strip_prefix(written)
            .is_some_and(|rest| !(matches!(written, "[." | "$.") && rest.starts_with("#.")))
    };
    let (written, sign) = spellings.find(fits).ok_or(nom::Err::Error(()))?;
    Ok((&input[written.len()..], Lexeme::Sign(sign)))
}

/// The fault for a character that begins no token.
pub(crate) fn stray(input: &str) -> Fault<'_> {
    let at = &input[..input.chars().next().map_or(0, char::len_utf8)];
    let hint =
        match at {
            "∀" | "∃" | "∈" | "≤" | "≥" => {
                return Fault::new(
                    at,
                    "formulas of first-order logic are not supported",
                    "state the condition with `=>`, `~` and `$`",
                );
            }
            "^" => "a count is written `^3`, `^<3`, `^>3` or `^{1,3}`, and the character `%^`"
                .to_owned(),
            "@" => "put a flag in quotes, as in \"@U.CASE.NOM@\"; write `%@` for the character"
                .to_owned(),
            _ => format!("write `%{at}` for the character"),
        };
    Fault::new(at, format!("`{at}` has no meaning here"), hint)
}
