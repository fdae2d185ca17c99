//! The commands of a script, and the ways to write them.

use osnova_fsm::Side::{self, Lower, Upper};

use crate::Notation;
use crate::compiler::Stop;
use crate::format::Format;
use crate::spelling::nearest;
use crate::syntax::Binary;

#[derive(Clone, Copy, Debug)]
pub(super) enum Command {
    Define,
    Undefine,
    Regex,
    Set,
    Quit,
    Stack(Stack),
    File(File),
    Print(Print),
    /// A command with nothing to do here, such as `minimize`: networks are always minimal.
    Ignored,
    Refused(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Stack {
    Push,
    Pop,
    Clear,
    Turn,
    Rotate,
    /// Replaces the top network, `A`, by a formula's value.
    Formula(&'static str),
    /// Joins all the networks, from the top.
    Fold(Binary),
    Concatenate,
    /// Joins the two at the top.
    Join(Binary),
    EliminateFlag,
    TwoSidedFlags,
    SubstituteSymbol,
    SubstituteDefined,
    Sigma,
    Labels,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum File {
    Source,
    Read(Notation),
    ComposeIntersect,
    LoadDefined,
    SaveStack,
    SaveDefined,
    Write(Format),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Print {
    Echo,
    /// Applies the top network to words of this side.
    Apply(Side),
    Words(Option<Side>),
    RandomWords(Option<Side>),
    Shortest,
    ShortestSize,
    Size,
    Sigma,
    Net,
    Defined,
    Test(Test),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Test {
    /// Whether a formula's value is empty.
    Empty(&'static str),
    NotEmpty(&'static str),
    Equivalent,
    Sequential,
}

/// Words in brackets may be left out, and `|` separates spellings. The first row that fits counts.
#[rustfmt::skip]
const COMMANDS: &[(&str, Command)] = {
    use Command::{File as F, Print as P, Stack as S, Define, Ignored, Quit, Refused, Regex, Set, Undefine};
    use Stack::{Fold, Formula, Join};
    &[
        ("define|def|de", Define),
        ("undefine", Undefine),
        ("[read] regex|re", Regex),
        ("set", Set),
        ("quit|exit|bye|stop", Quit),
        ("source", F(File::Source)),
        ("read lexc", F(File::Read(Notation::Lexc))),
        ("read twolc", F(File::Read(Notation::Twolc))),
        ("read att", F(File::Read(Notation::Att))),
        ("read prolog", F(File::Read(Notation::Prolog))),
        ("read text", F(File::Read(Notation::Words))),
        ("read spaced-text", F(File::Read(Notation::SpacedWords))),
        ("compose-intersect", F(File::ComposeIntersect)),
        ("load defined", F(File::LoadDefined)),
        ("loadd", F(File::LoadDefined)),
        ("load [stack]", F(File::Read(Notation::Saved))),
        ("save defined", F(File::SaveDefined)),
        ("saved", F(File::SaveDefined)),
        ("save|ss [stack]", F(File::SaveStack)),
        ("write att", F(File::Write(Format::Att))),
        ("write prolog", F(File::Write(Format::Prolog))),
        ("print|write dot", F(File::Write(Format::Dot))),
        ("push [defined]", S(Stack::Push)),
        ("pop [stack]", S(Stack::Pop)),
        ("clear [stack]", S(Stack::Clear)),
        ("turn [stack]", S(Stack::Turn)),
        ("rotate [stack]", S(Stack::Rotate)),
        ("compose [net]", S(Fold(Binary::Compose))),
        ("union [net]", S(Fold(Binary::Union))),
        ("intersect|conjunct [net]", S(Fold(Binary::Intersect))),
        ("shuffle [net]", S(Fold(Binary::Shuffle))),
        ("concatenate [net]", S(Stack::Concatenate)),
        ("crossproduct [net]", S(Join(Binary::Cross))),
        ("ignore [net]", S(Join(Binary::Ignore))),
        ("minus [net]", S(Join(Binary::Subtract))),
        ("invert [net]", S(Formula("A.i"))),
        ("reverse [net]", S(Formula("A.r"))),
        ("negate [net]", S(Formula("~A"))),
        ("upper-side [net]", S(Formula("A.u"))),
        ("lower-side [net]", S(Formula("A.l"))),
        ("one-plus [net]", S(Formula("A+"))),
        ("zero-plus [net]", S(Formula("A*"))),
        ("eliminate flags", S(Formula("A.f"))),
        ("eliminate flag", S(Stack::EliminateFlag)),
        ("twosided [flag-diacritics]", S(Stack::TwoSidedFlags)),
        ("close sigma", S(Formula("_close(A)"))),
        ("letter machine", S(Formula("_lm(A)"))),
        ("ambiguous [upper]", S(Formula("_ambdom(A)"))),
        ("extract ambiguous", S(Formula("_ambpart(A)"))),
        ("extract unambiguous", S(Formula("_unambpart(A)"))),
        ("substitute symbol", S(Stack::SubstituteSymbol)),
        ("substitute defined", S(Stack::SubstituteDefined)),
        ("sigma net", S(Stack::Sigma)),
        ("label net", S(Stack::Labels)),
        ("echo", P(Print::Echo)),
        ("[apply] down", P(Print::Apply(Upper))),
        ("[apply] up", P(Print::Apply(Lower))),
        ("[print] words|pairs", P(Print::Words(None))),
        ("[print] upper-words", P(Print::Words(Some(Upper)))),
        ("[print] lower-words", P(Print::Words(Some(Lower)))),
        ("[print] random-words|random-pairs", P(Print::RandomWords(None))),
        ("[print] random-upper", P(Print::RandomWords(Some(Upper)))),
        ("[print] random-lower", P(Print::RandomWords(Some(Lower)))),
        ("[print] shortest-string|pss", P(Print::Shortest)),
        ("[print] shortest-string-size|psz", P(Print::ShortestSize)),
        ("[print] size", P(Print::Size)),
        ("[print] sigma", P(Print::Sigma)),
        ("[print] net", P(Print::Net)),
        ("print defined", P(Print::Defined)),
        ("test null", P(Print::Test(Test::Empty("A")))),
        ("test non-null", P(Print::Test(Test::NotEmpty("A")))),
        ("test identity", P(Print::Test(Test::NotEmpty("_isidentity(A)")))),
        ("test functional", P(Print::Test(Test::NotEmpty("_isfunctional(A)")))),
        ("test unambiguous", P(Print::Test(Test::NotEmpty("_isunambiguous(A)")))),
        ("test upper-universal", P(Print::Test(Test::Empty("~A.u")))),
        ("test lower-universal", P(Print::Test(Test::Empty("~A.l")))),
        ("test equivalent", P(Print::Test(Test::Equivalent))),
        ("test sequential", P(Print::Test(Test::Sequential))),
        ("minimize|determinize|epsilon-remove|prune|complete|sort|compact|cleanup|name|view|show|help|apropos", Ignored),
        ("print name", Ignored),
        ("system", Refused("a script cannot start other programs; run the command from a shell")),
        ("[apply] med", Refused("compose with a weighted edit transducer, and use `fst apply --best`")),
        ("read|print|export cmatrix", Refused("write the costs as weights, as in `a:b::2`")),
    ]
};

/// The command with which `text` begins, and the text after its words.
pub(super) fn recognise(text: &str) -> Option<(Command, &str)> {
    COMMANDS.iter().find_map(|&(pattern, command)| {
        Some((command, pattern.split(' ').try_fold(text, after_word)?))
    })
}

fn after_word<'a>(text: &'a str, pattern: &str) -> Option<&'a str> {
    let (word, rest) = first_word(text);
    let choices = pattern.trim_matches(['[', ']']);
    if choices.split('|').any(|choice| choice == word) {
        Some(rest)
    } else {
        (choices != pattern).then_some(text)
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches([' ', '\t']);
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '-').unwrap_or(text.len()))
}

/// The text from the next line that begins with a command.
pub(super) fn next_statement(mut text: &str) -> &str {
    while let Some((_, later)) = text.split_once('\n') {
        if recognise(later).is_some() {
            return later;
        }
        text = later;
    }
    &text[text.len()..]
}

pub(super) fn unknown(text: &str) -> Stop {
    let words = COMMANDS.iter().flat_map(|(pattern, _)| pattern.split([' ', '|', '[', ']']));
    let hint = match nearest(first_word(text).0, words).filter(|&near| near != first_word(text).0) {
        Some(near) => format!("`{near}` may be meant"),
        None => "an expression is written `regex ... ;` or `define Name ... ;`; docs/calculus.md lists the commands".to_owned(),
    };
    Stop::fault("this is not a command", hint)
}
