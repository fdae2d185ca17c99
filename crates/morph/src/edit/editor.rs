//! Running commands on a text.

use osnova_text::{composed, without_accents};

use super::pattern::Captures;
use super::{Command, Extent, Operator, Stack};

/// Unitex's cursor may pass the end of the text. The result then ends where the text did.
const PAST_END: &str = "\0";

/// A text with a cursor. One editor serves for form after form, so that its buffer is reused.
#[derive(Debug, Default)]
pub(crate) struct Editor {
    text: String,
    /// A byte offset in `text`, always at the boundary of a character.
    cursor: usize,
    captures: Captures,
    /// The captures of the graphs that have called this one.
    callers: Vec<Captures>,
}

impl Editor {
    /// Runs `commands` on `lemma`, with the cursor at its end. The error is the command that could not be done.
    pub(crate) fn apply<'c>(
        &mut self,
        commands: &'c [Command],
        lemma: &str,
    ) -> Result<&str, &'c Command> {
        self.text.clear();
        self.text.push_str(lemma);
        self.cursor = lemma.len();
        self.captures.clear();
        self.callers.clear();
        commands.iter().try_for_each(|command| self.run(command, lemma).ok_or(command))?;
        Ok(&self.text)
    }

    fn run_stack(&mut self, operator: &Stack, lemma: &str) -> Option<()> {
        match *operator {
            Stack::Overwrite(ref text) => self.overwrite(text),
            Stack::Ending(count, ref text) => {
                self.replace_back_to(self.left_by(count).unwrap_or(0), text)
            }
            Stack::Left(count) => self.cursor = self.left_by(count).unwrap_or(0),
            Stack::Right | Stack::Unaccent => {
                let next = self.text[self.cursor..].chars().next();
                let next =
                    next.map(|c| if *operator == Stack::Unaccent { without_accents(c) } else { c });
                self.overwrite(next.map(String::from).as_deref().unwrap_or(PAST_END));
            }
            Stack::Double => {
                let doubled =
                    self.text[..self.cursor].chars().next_back().or(self.text.chars().next());
                self.replace_back_to(self.cursor, &String::from_iter(doubled));
            }
            Stack::Delete => self.replace_back_to(self.left_by(1).unwrap_or(0), ""),
            Stack::CaseOfFirst { is_upper } => {
                let first = String::from_iter(self.text.chars().next());
                self.replace_start(
                    1,
                    &if is_upper { first.to_uppercase() } else { first.to_lowercase() },
                );
            }
            Stack::ReplaceStart(count, ref text) => self.replace_start(count, text),
            Stack::Radical { from, is_alone } => {
                let (start, letter) = lemma.char_indices().nth(from)?;
                self.overwrite(
                    &lemma[start..if is_alone { start + letter.len_utf8() } else { lemma.len() }],
                );
            }
            Stack::Match(ref pattern) => {
                self.cursor = pattern.find(&self.text[..self.cursor], &mut self.captures)?
            }
            Stack::Write(variable) => {
                self.overwrite(&self.captures.get(&variable).cloned().unwrap_or_default())
            }
            Stack::Enter => self.callers.push(self.captures.clone()),
            Stack::Leave => {
                self.cursor = self.text[..self.cursor].find(PAST_END).unwrap_or(self.cursor);
                self.text.truncate(self.cursor);
                self.captures = self.callers.pop().unwrap_or_default();
            }
        }
        Some(())
    }

    fn overwrite(&mut self, text: &str) {
        let end = self.right_by(text.chars().count()).unwrap_or(self.text.len());
        self.text.replace_range(self.cursor..end, text);
        self.cursor += text.len();
    }

    fn replace_start(&mut self, count: usize, text: &str) {
        let end = self.text.char_indices().nth(count).map_or(self.text.len(), |(at, _)| at);
        self.text.replace_range(..end, text);
        self.cursor = if self.cursor < end { 0 } else { self.cursor - end + text.len() };
    }

    fn run(&mut self, command: &Command, lemma: &str) -> Option<()> {
        use {Extent::*, Operator::*};
        let (operator, extent) = match *command {
            Command::Insert(ref text) => {
                self.replace_back_to(self.cursor, text);
                return Some(());
            }
            Command::Accent(accent) => {
                let start = self.left_by(1)?;
                let letter = String::from_iter(
                    self.text[start..self.cursor].chars().map(without_accents).chain(accent),
                );
                self.replace_back_to(start, &composed(&letter));
                return Some(());
            }
            Command::Change(ref change) => {
                self.replace_back_to(0, &composed(&change.apply(&self.text[..self.cursor])?));
                return Some(());
            }
            Command::Stack(ref operator) => return self.run_stack(operator, lemma),
            Command::Operate(operator, extent) => (operator, extent),
        };
        match (operator, extent) {
            (Backspace, Times(count)) => self.replace_back_to(self.left_by(count)?, ""),
            (Backspace, Whole) => self.replace_back_to(0, ""),
            (Suppress, Times(count)) => {
                self.text.replace_range(self.cursor..self.right_by(count)?, "")
            }
            (Suppress, Whole) => self.text.truncate(self.cursor),
            (Duplicate, Times(count)) => {
                let start = self.left_by(count)?;
                self.replace_back_to(start, &self.text[start..self.cursor].repeat(2));
            }
            (ChangeCase, Times(count)) => {
                let start = self.left_by(count)?;
                self.replace_back_to(start, &other_case(&self.text[start..self.cursor]));
            }
            (Swap, _) => {
                let start = self.left_by(2)?;
                self.replace_back_to(
                    start,
                    &String::from_iter(self.text[start..self.cursor].chars().rev()),
                );
            }
            (Duplicate | ChangeCase, Whole) => return None,
            (Left, Times(count)) => self.cursor = self.left_by(count)?,
            (Left, Whole) => self.move_left_while(is_letter),
            (Right, Times(count)) => self.cursor = self.right_by(count)?,
            (Right, Whole) => self.move_right_while(is_letter),
            (PreviousWord, Times(count)) => (0..count).for_each(|_| {
                self.move_left_while(is_letter);
                self.move_left_while(|c| !is_letter(c));
            }),
            (PreviousWord, Whole) => {
                self.cursor = 0;
                self.move_to_next_word_end();
            }
            (NextWord, Times(count)) => (0..count).for_each(|_| {
                self.move_right_while(is_letter);
                self.move_to_next_word_end();
            }),
            (NextWord, Whole) => self.cursor = self.text.len(),
        }
        Some(())
    }

    /// Puts `text` in the place of what lies between `start` and the cursor.
    fn replace_back_to(&mut self, start: usize, text: &str) {
        if self.cursor == self.text.len() {
            self.text.truncate(start);
            self.text.push_str(text);
        } else {
            self.text.replace_range(start..self.cursor, text);
        }
        self.cursor = start + text.len();
    }

    /// The offset `count` characters left of the cursor, if there are so many.
    fn left_by(&self, count: usize) -> Option<usize> {
        let mut before = self.text[..self.cursor].chars();
        (0..count).try_for_each(|_| before.next_back().map(drop))?;
        Some(before.as_str().len())
    }

    /// The offset `count` characters right of the cursor, if there are so many.
    fn right_by(&self, count: usize) -> Option<usize> {
        let mut after = self.text[self.cursor..].chars();
        (0..count).try_for_each(|_| after.next().map(drop))?;
        Some(self.text.len() - after.as_str().len())
    }

    fn move_left_while(&mut self, passes: impl Fn(char) -> bool) {
        self.cursor = self.text[..self.cursor].trim_end_matches(passes).len();
    }

    fn move_right_while(&mut self, passes: impl Fn(char) -> bool) {
        self.cursor = self.text.len() - self.text[self.cursor..].trim_start_matches(passes).len();
    }

    fn move_to_next_word_end(&mut self) {
        self.move_right_while(|c| !is_letter(c));
        self.move_right_while(is_letter);
    }
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic()
}

fn other_case(text: &str) -> String {
    let other = |c: char| {
        if c.is_lowercase() { c.to_uppercase().to_string() } else { c.to_lowercase().to_string() }
    };
    text.chars().map(other).collect()
}
