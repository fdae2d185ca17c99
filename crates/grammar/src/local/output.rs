//! What an arc of a local grammar writes, and the tests and the weight that its output holds.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_while};
use nom::character::complete::{char, one_of};
use nom::combinator::{opt, recognize};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use osnova_lexicon::Mask;
use osnova_text::{Diagnostic, Diagnostics, Site, escape};
use serde::{Deserialize, Serialize};

use super::condition::Condition;
use super::field::Field;
use super::mark::{Names, Variable};

const FIELDS: &str = "the fields are INFLECTED, LEMMA, CODE, CODE.GRAM, CODE.SEM, CODE.FLEX and \
    CODE.ATTR=key; the tests are SET, UNSET, EQUAL=, UNEQUAL=, SUBSTR=, NOT_SUBSTR=, EQ= and IS=";

/// The output of one arc.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Output {
    /// What it writes, in order.
    pub parts: Vec<Part>,
    /// The path ends here unless all of them hold.
    pub conditions: Vec<Condition>,
    /// `${n}$`
    pub weight: Option<u32>,
    /// `$.KEEP=mask$`: in disambiguation, the readings of this item that stay.
    pub kept: Option<Mask>,
}

/// A part of an output.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Part {
    /// Text, as it will be written.
    Text(String),
    /// `$a$`, or `$a.TO_UPPER$` and its like.
    Value(Variable, Option<Recasing>),
    /// `$a.LEMMA$` and its like.
    Field(Subject, Field),
    /// `$<$`: opens an annotation in NooJ's way. What is written inside it makes its codes.
    TagStart,
    /// `$>$`
    TagEnd,
}

/// Whose entry a field comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Subject {
    /// No name: what the last mask matched.
    LastMask,
    /// The entry bound to the variable, or else an entry of its text.
    Variable(Variable),
    /// `_1`, `_2`: the entry that passed the path's first, second test `IS=`. It counts from 0.
    Constraint(usize),
}

/// A change of case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Recasing {
    /// `TO_UPPER`
    Upper,
    /// `TO_LOWER`
    Lower,
    /// `TO_FIRSTUPPER`: a capital, then small letters.
    FirstUpper,
}

/// A token of an output's text.
enum Piece<'a> {
    Text(&'a str),
    /// `$<$` or `$>$`.
    Bracket(char),
    Weight(&'a str),
    Function,
    /// `$name$` or `$name.field$`.
    Variable(&'a str, Option<&'a str>),
    /// `$name` with no closing dollar.
    Unclosed,
}

impl Output {
    pub(super) fn parse(
        text: &str,
        names: &Names,
        site: &Site,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        // Unitex removes the escapes first, so even `\$` opens a variable.
        let text = escape::remove(text);
        let mut input = text.as_ref();
        let mut output = Self::default();
        while let Ok((rest, piece)) = piece(input) {
            let written = &input[..input.len() - rest.len()];
            match (piece, output.parts.last_mut()) {
                (Piece::Text(more), Some(Part::Text(text))) => text.push_str(more),
                (Piece::Text(text), _) => output.parts.push(Part::Text(text.to_owned())),
                (Piece::Bracket('<'), _) => output.parts.push(Part::TagStart),
                (Piece::Bracket(_), _) => output.parts.push(Part::TagEnd),
                (Piece::Weight(number), _) => {
                    let weight = number.parse().ok().filter(|&weight| weight < u32::MAX);
                    let hint = "a weight is a whole number from 0: `${2}$`";
                    output.weight =
                        Some(weight.ok_or_else(|| site.error("this is no weight", hint))?);
                }
                (Piece::Variable(name, field), _) => {
                    output.add_variable(name, field, names, site)?
                }
                (Piece::Function, _) => {
                    let hint = format!("remove `{written}`");
                    return Err(site.error("extended functions are not supported", hint));
                }
                (Piece::Unclosed, _) => diagnostics.push(site.warning(
                    format!("`{written}` writes nothing, since no `$` closes it"),
                    "write `$name$` for a variable, and `$$` for a dollar sign",
                )),
            }
            input = rest;
        }
        Ok(output)
    }

    /// Adds `$name$` or `$name.field$`, which may be a part to write, a test, or the mask of
    /// `KEEP`.
    fn add_variable(
        &mut self,
        name: &str,
        field: Option<&str>,
        names: &Names,
        site: &Site,
    ) -> Result<(), Diagnostic> {
        let variable = names.variable(name);
        let subject = match name.strip_prefix('_').and_then(|digits| digits.parse::<usize>().ok()) {
            Some(number @ 1..) => Subject::Constraint(number - 1),
            _ if name.is_empty() => Subject::LastMask,
            _ => Subject::Variable(variable),
        };
        let recased = |recasing| Part::Value(variable, Some(recasing));
        self.parts.push(match field {
            None => Part::Value(variable, None),
            Some("TO_UPPER") => recased(Recasing::Upper),
            Some("TO_LOWER") => recased(Recasing::Lower),
            Some("TO_FIRSTUPPER") => recased(Recasing::FirstUpper),
            Some(field) => match (Field::named(field), field.strip_prefix("KEEP=")) {
                (Some(field), _) => Part::Field(subject, field),
                (_, Some(mask)) => {
                    self.kept = Some(super::parse_mask(mask, site)?);
                    return Ok(());
                }
                _ => {
                    let unknown = || site.error(format!("`{field}` is no field or test"), FIELDS);
                    let condition =
                        Condition::parse(variable, field, names, site)?.ok_or_else(unknown)?;
                    if name.is_empty() {
                        let hint = format!(
                            "put the item between `$a(` and `$a)`, and write `$a.{field}$`"
                        );
                        return Err(site.error("this test names no variable", hint));
                    }
                    self.conditions.push(condition);
                    return Ok(());
                }
            },
        });
        Ok(())
    }

    /// Whether it depends on a dictionary entry.
    pub fn has_fields(&self) -> bool {
        self.parts.iter().any(|part| matches!(part, Part::Field(..)))
    }

    /// The variable `x`, if the output is `$x$` alone. In morphological mode that binds an entry.
    pub fn binding(&self) -> Option<Variable> {
        if let [Part::Value(variable, None)] = self.parts[..] { Some(variable) } else { None }
    }

    /// The variables that it reads.
    pub(super) fn variables(&self) -> impl Iterator<Item = Variable> {
        let written = self.parts.iter().filter_map(|part| match *part {
            Part::Value(variable, _) | Part::Field(Subject::Variable(variable), _) => {
                Some(variable)
            }
            _ => None,
        });
        written.chain(self.conditions.iter().flat_map(Condition::variables))
    }
}

fn piece(input: &str) -> IResult<&str, Piece<'_>> {
    let name = || take_while(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let variable = (name(), opt(preceded(char('.'), is_not("$"))));
    alt((
        is_not("$").map(Piece::Text),
        preceded(char('$'), tag("$")).map(Piece::Text),
        delimited(char('$'), one_of("<>"), char('$')).map(Piece::Bracket),
        delimited(tag("${"), is_not("}$"), tag("}$")).map(Piece::Weight),
        recognize((tag("$@"), is_not("$"), char('$'))).map(|_| Piece::Function),
        delimited(char('$'), variable, char('$')).map(|(name, field)| Piece::Variable(name, field)),
        preceded(char('$'), name()).map(|_| Piece::Unclosed),
    ))
    .parse(input)
}
