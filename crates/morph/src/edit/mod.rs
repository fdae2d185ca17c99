//! The edit machine: a text and a cursor, with the operators of NooJ (Utvić 2008, 4.2.2.2) and of Unitex.
//!
//! Where the thesis and NooJ differ, this follows NooJ: a word ends at any character that is not
//! a letter, and `<D2>` repeats the last two characters.
//!
//! A rule is a straight-line program for this machine. It starts on the lemma with the cursor at its end,
//! and the text that it leaves is the form:
//!
//! ```text
//! Šabac|   <B3>   Ša|   pca   Šapca|
//! ```

mod editor;
mod pattern;

use std::fmt;
use std::sync::Arc;

use osnova_fsm::Rewrite;

pub(crate) use editor::Editor;
pub(crate) use pattern::{Pattern, Variable};

/// One step of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Command {
    /// Writes text at the cursor, and moves past it.
    Insert(String),
    /// One of NooJ's operators. It fails if it would pass an end of the text.
    Operate(Operator, Extent),
    /// Gives the character before the cursor this accent, or none.
    Accent(Option<char>),
    /// A sound change, which rewrites all that stands before the cursor.
    Change(Arc<Rewrite>),
    Stack(Stack),
}

/// Unitex's operators. They write over what is right of the cursor, and stop at the ends of the text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stack {
    Overwrite(String),
    /// What a whole path comes to if it only moves left and writes: a count to cut, and text to add.
    Ending(usize, String),
    Left(usize),
    Right,
    Double,
    Delete,
    Unaccent,
    CaseOfFirst {
        is_upper: bool,
    },
    /// Removes this many characters from the start, and puts text there.
    ReplaceStart(usize, String),
    /// Writes letters of the lemma: from this one, to the end or alone.
    Radical {
        from: usize,
        is_alone: bool,
    },
    Match(Pattern),
    Write(Variable),
    /// A subgraph begins, or ends. What it captured, and what is right of the cursor, is then lost.
    Enter,
    Leave,
}

/// NooJ's operators. `Backspace` deletes left of the cursor, and `Suppress` right of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Backspace,
    Suppress,
    Duplicate,
    Left,
    Right,
    ChangeCase,
    PreviousWord,
    NextWord,
    Swap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Extent {
    Times(usize),
    /// The argument `W`: as far as the operator can go.
    Whole,
}

const OPERATORS: [(char, Operator); 9] = [
    ('W', Operator::Swap),
    ('B', Operator::Backspace),
    ('S', Operator::Suppress),
    ('D', Operator::Duplicate),
    ('L', Operator::Left),
    ('R', Operator::Right),
    ('C', Operator::ChangeCase),
    ('P', Operator::PreviousWord),
    ('N', Operator::NextWord),
];

const ACCENTS: [(&str, Option<char>); 5] = [
    ("A", None),
    ("Á", Some('\u{301}')),
    ("À", Some('\u{300}')),
    ("Â", Some('\u{302}')),
    ("Ä", Some('\u{308}')),
];

impl Command {
    /// Reads what stands between the brackets of an operator: `B`, `B2`, `BW`.
    pub(crate) fn operator(text: &str) -> Option<Self> {
        if let Some(&(_, accent)) =
            ACCENTS.iter().find(|(name, _)| *name == osnova_text::composed(text))
        {
            return Some(Self::Accent(accent));
        }
        let (argument, operator) = OPERATORS
            .iter()
            .find_map(|&(letter, operator)| Some((text.strip_prefix(letter)?, operator)))?;
        let extent = match (operator, argument) {
            (_, "") => Extent::Times(1),
            (Operator::Duplicate | Operator::ChangeCase, "W") | (Operator::Swap, _) => return None,
            (_, "W") => Extent::Whole,
            _ => Extent::Times(argument.parse::<u16>().ok()?.into()),
        };
        Some(Self::Operate(operator, extent))
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Insert(text) => f.write_str(text),
            Self::Accent(accent) => ACCENTS
                .iter()
                .filter(|(_, other)| other == accent)
                .try_for_each(|(name, _)| write!(f, "<{name}>")),
            Self::Change(change) => write!(f, "<{}>", change.name()),
            Self::Stack(operator) => write!(f, "{operator:?}"),
            Self::Operate(operator, extent) => {
                let letter = OPERATORS
                    .iter()
                    .find(|(_, other)| other == operator)
                    .map_or('?', |pair| pair.0);
                match extent {
                    Extent::Times(1) => write!(f, "<{letter}>"),
                    Extent::Times(times) => write!(f, "<{letter}{times}>"),
                    Extent::Whole => write!(f, "<{letter}W>"),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edit(text: &str, rule: &str) -> Result<String, String> {
        let command = |(index, piece): (usize, &str)| match index % 2 {
            0 => Command::Insert(piece.to_owned()),
            _ => Command::operator(piece).unwrap(),
        };
        let commands: Vec<_> = rule.split(['<', '>']).enumerate().map(command).collect();
        Editor::default().apply(&commands, text).map(str::to_owned).map_err(ToString::to_string)
    }

    #[test]
    fn each_operator_edits_at_the_cursor() {
        for (text, rule, result) in [
            ("Niš", "<B>čki", "Nički"),
            ("Šabac", "<B3>pca", "Šapca"),
            ("Niš", "<L2><S>e", "Neš"),
            ("Niš", "<D><L3><R>x", "Nixšš"),
            ("Niš", "<D2>", "Nišiš"),
            ("Čačak", "<LW><R><C><RW>!", "čačak!"),
            ("a b-c d", "<P>1<PW>2<N>3<NW>4", "a2 b3-c1 d4"),
            ("a b c", "<P2>1<N2>2<P9>3", "3a1 b c2"),
            ("Novi Sad", "<LW><BW>", "Sad"),
            ("Novi Sad", "<PW><SW>", "Novi"),
            ("mené", "<A><L2><À><RW><W>", "mèen"),
            ("é", "<Â>a<Ä>e<Á>", "êäé"),
        ] {
            assert_eq!(edit(text, rule).as_deref(), Ok(result), "{rule}");
        }
    }

    #[test]
    fn a_command_that_leaves_the_text_is_named() {
        assert_eq!(edit("Niš", "a<B9>"), Err("<B9>".to_owned()));
        assert_eq!(edit("Niš", "<S>"), Err("<S>".to_owned()));
        assert_eq!(["X", "B-1", "DW", ""].map(Command::operator), [None, None, None, None]);
    }
}
