//! Inflection graphs for simple words, whose boxes are read one character at a time.

use osnova_grammar::{Atom, Definitions, Lowering, Network};
use osnova_lexicon::Codes;
use osnova_text::{Diagnostic, Diagnostics, Site, composed, escape};

use crate::edit::{Command, Extent, Operator, Pattern, Stack, Variable};
use crate::nooj::rules::Path as RulePath;
use crate::paradigm::{self, Step};

/// One way through a graph.
#[derive(Debug)]
pub(super) struct Path {
    pub(super) commands: Vec<Command>,
    /// The markers that the path writes, each after its `+`.
    pub(super) markers: String,
    /// The inflection codes. A form is given once for each, so a path that writes none has one empty code.
    pub(super) codes: Vec<String>,
}

impl From<&RulePath> for Path {
    fn from(path: &RulePath) -> Self {
        let mut markers = String::new();
        let mut code = String::new();
        for marker in &path.features.markers {
            markers.push('+');
            escape::push(&mut markers, marker, Codes::SPECIAL);
        }
        escape::push(&mut code, &path.features.inflection, Codes::SPECIAL);
        Self { commands: path.commands.clone(), markers, codes: vec![code] }
    }
}

pub(super) fn paths(
    definitions: &Definitions,
    is_semitic: bool,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Path>, Diagnostic> {
    let network = Network::compile(definitions, &Operators { is_semitic }, diagnostics);
    paradigm::paths(&network, network.main, |steps| path(steps, is_semitic))
}

fn path(steps: &[Step<'_, Vec<Stack>>], is_semitic: bool) -> Path {
    let mut operators = Vec::new();
    let mut markers = String::new();
    let mut codes = String::new();
    for step in steps {
        match *step {
            Step::Leaf(leaf) => operators.extend(leaf),
            Step::Enter => operators.push(&Stack::Enter),
            Step::Leave => operators.push(&Stack::Leave),
            Step::Output(text) => {
                let (marker, code) = text.split_at(if text.starts_with('+') {
                    escape::find(text, b":").unwrap_or(text.len())
                } else {
                    0
                });
                markers += marker;
                codes += code;
            }
        }
    }
    let commands = ending(&operators)
        .filter(|_| !is_semitic)
        .map(|ending| vec![Command::Stack(ending)])
        .unwrap_or_else(|| {
            let emptying =
                is_semitic.then_some(Command::Operate(Operator::Backspace, Extent::Whole));
            emptying
                .into_iter()
                .chain(operators.into_iter().chain([&Stack::Leave]).cloned().map(Command::Stack))
                .collect()
        });
    let mut codes: Vec<_> =
        escape::split(&codes, b':').filter(|code| !code.is_empty()).map(str::to_owned).collect();
    codes.resize(codes.len().max(1), String::new());
    Path { commands, markers, codes }
}

/// Folds a path that only moves left and writes, as most do, into one step: `LLaux` cuts 2 and adds `aux`.
fn ending(operators: &[&Stack]) -> Option<Stack> {
    let mut cut = 0;
    let mut added = String::new();
    for operator in operators {
        match operator {
            Stack::Left(count) => {
                for _ in 0..*count {
                    // A move left takes back what the path has written before it cuts the lemma.
                    let taken_back = added.pop();
                    cut += usize::from(taken_back.is_none());
                }
            }
            Stack::Overwrite(text) => added += text,
            Stack::Enter | Stack::Leave => {}
            _ => return None,
        }
    }
    Some(Stack::Ending(cut, added))
}

struct Operators {
    is_semitic: bool,
}

impl Lowering for Operators {
    type Leaf = Vec<Stack>;
    type Output = String;

    fn leaves(&self, atom: &Atom, site: &Site, diagnostics: &mut Diagnostics) -> Vec<Vec<Stack>> {
        let operators = match atom {
            Atom::Angle(name, None) if name == "E" => return Vec::new(),
            Atom::Angle(text, None) => {
                self.bracketed(&composed(&escape::remove(text))).map(|operator| vec![operator])
            }
            Atom::Angle(..) => Err(("a filter has no meaning in an inflection graph", "remove it")),
            Atom::Quoted(text) => Ok(vec![Stack::Overwrite(composed(text).into_owned())]),
            Atom::Text(text) | Atom::Brace(text) | Atom::Mark(text) => self.plain(&composed(text)),
            Atom::NoSpace => self.plain("#"),
            Atom::Colon => {
                diagnostics.push(site.warning(
                    "this `:` becomes part of the form, as in Unitex",
                    "an inflection code is written `/:code`",
                ));
                self.plain(":")
            }
        };
        Vec::from_iter(
            diagnostics.ok(operators.map_err(|(message, hint)| site.error(message, hint))),
        )
    }

    fn output(&self, text: &str, _: &Site, _: &mut Diagnostics) -> Option<String> {
        Some(composed(text).into_owned()).filter(|text| !text.is_empty())
    }

    fn before_group(&self) -> Option<Vec<Stack>> {
        None
    }
}

/// A cause and a hint.
type Refusal = (&'static str, &'static str);

impl Operators {
    fn plain(&self, mut text: &str) -> Result<Vec<Stack>, Refusal> {
        let mut operators = Vec::new();
        while let Some(c) = text.chars().next() {
            let variable = Variable::strip(text);
            text = variable.map_or(&text[c.len_utf8()..], |(_, rest)| rest);
            operators.push(match (c, variable) {
                (_, Some((variable, _))) => Stack::Write(variable),
                ('L', _) => Stack::Left(1),
                ('R', _) => Stack::Right,
                ('C', _) => Stack::Double,
                ('D', _) => Stack::Delete,
                ('U', _) => Stack::Unaccent,
                ('P' | 'W', _) => Stack::CaseOfFirst { is_upper: c == 'P' },
                ('J', _) => {
                    return Err((
                        "`J` belongs to Unitex's Korean mode, which is not supported",
                        "inflect this dictionary with Unitex; write \"J\" for the letter",
                    ));
                }
                // The mark of a Korean syllable, which Unitex writes in any language.
                ('.', _) => Stack::Overwrite('\u{318D}'.into()),
                ('1'..='9', _) if self.is_semitic => {
                    Stack::Radical { from: c as usize - '1' as usize, is_alone: true }
                }
                _ => Stack::Overwrite(c.into()),
            });
        }
        Ok(operators)
    }

    fn bracketed(&self, text: &str) -> Result<Stack, Refusal> {
        let position = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
        Ok(
            match (
                text.split_at_checked(2),
                text.strip_suffix(".LEMMA").and_then(position),
                position(text),
            ) {
                (Some(("R=", new)), ..) => Stack::ReplaceStart(1, new.to_owned()),
                (Some(("I=", new)), ..) => Stack::ReplaceStart(0, new.to_owned()),
                (Some(("X=", count)), ..) => Stack::ReplaceStart(
                    count.parse().map_err(|_| ("no number follows `X=`", "write `<X=2>`"))?,
                    String::new(),
                ),
                _ if text == "LEMMA" => Stack::Radical { from: 0, is_alone: false },
                (_, Some(from), _) => Stack::Radical { from, is_alone: false },
                (.., Some(from)) if self.is_semitic => Stack::Radical { from, is_alone: true },
                _ if text.starts_with('$') && text.contains(':') => {
                    return Err((
                        "this box inflects a unit of a compound, and the entry is one word",
                        "give the word a graph for simple words",
                    ));
                }
                _ => Stack::Match(Pattern::parse(text)),
            },
        )
    }
}
