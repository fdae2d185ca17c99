//! Edit scripts: how to get a lemma from its form, in terms that many words share.
//!
//! `Novog Sada` to `Novi Sad` is "word by word: cut 2, add `i`; cut 1". `pariski` to `Pariz` is
//! "begin with `P`; cut 3, add `z`". Lengths are in bytes.
//!
//! Any string can be reached from any other, at worst by cutting all of it. The script is not the
//! shortest possible: it keeps only common prefixes, and so is found in linear time.

use osnova_text::wire::{push_number, push_text, take_number, take_text};

const UNCHANGED: usize = 0;
const WHOLE: usize = 1;
const BY_WORD: usize = 2;
/// Added to [`WHOLE`] or [`BY_WORD`]: the first character is replaced beforehand.
const NEW_INITIAL: usize = 4;

const SEPARATORS: [char; 2] = [' ', '-'];

/// Appends the edit that turns `from` into `to`.
pub(super) fn push(out: &mut Vec<u8>, from: &str, to: &str) {
    if from == to {
        return push_number(out, UNCHANGED);
    }
    let (old, from_tail) = split_initial(from);
    let (new, to_tail) = split_initial(to);
    if old != new && !from_tail.is_empty() && split_initial(from_tail).0 == split_initial(to_tail).0
    {
        push_ends(out, from_tail, to_tail, Some(new));
    } else {
        push_ends(out, from, to, None);
    }
}

/// Reads one edit from `input` and applies it to `from`.
pub(super) fn apply(input: &mut &[u8], mut from: &str) -> Option<String> {
    let kind = take_number(input)?;
    let mut result = String::with_capacity(from.len() + 8);
    if kind & NEW_INITIAL != 0 {
        result.push_str(take_text(input)?);
        from = split_initial(from).1;
    }
    match kind & !NEW_INITIAL {
        UNCHANGED => result.push_str(from),
        WHOLE => apply_end(input, from, &mut result)?,
        BY_WORD => {
            let mut separators = from.matches(SEPARATORS);
            for word in from.split(SEPARATORS) {
                apply_end(input, word, &mut result)?;
                result.extend(separators.next());
            }
        }
        _ => return None,
    }
    Some(result)
}

fn split_initial(text: &str) -> (&str, &str) {
    text.split_at(text.chars().next().map_or(0, char::len_utf8))
}

fn push_ends(out: &mut Vec<u8>, from: &str, to: &str, initial: Option<&str>) {
    let by_word = separators(from).next().is_some() && separators(from).eq(separators(to));
    push_number(out, if by_word { BY_WORD } else { WHOLE } + initial.map_or(0, |_| NEW_INITIAL));
    if let Some(initial) = initial {
        push_text(out, initial);
    }
    if by_word {
        let words = from.split(SEPARATORS).zip(to.split(SEPARATORS));
        words.for_each(|(from, to)| push_end(out, from, to));
    } else {
        push_end(out, from, to);
    }
}

fn separators(text: &str) -> impl Iterator<Item = u8> {
    text.bytes().filter(|&byte| SEPARATORS.contains(&char::from(byte)))
}

/// Appends one suffix replacement: how many bytes to cut from `from`, and what to add.
fn push_end(out: &mut Vec<u8>, from: &str, to: &str) {
    let common = from.bytes().zip(to.bytes()).take_while(|(a, b)| a == b).count();
    let kept = from.floor_char_boundary(common);
    push_number(out, from.len() - kept);
    push_text(out, &to[kept..]);
}

fn apply_end(input: &mut &[u8], from: &str, out: &mut String) -> Option<()> {
    out.push_str(from.get(..from.len().checked_sub(take_number(input)?)?)?);
    out.push_str(take_text(input)?);
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edit(from: &str, to: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        push(&mut bytes, from, to);
        assert_eq!(apply(&mut bytes.as_slice(), from).unwrap(), to);
        bytes
    }

    #[test]
    fn words_of_one_class_share_their_edit() {
        assert_eq!(edit("Novog Sada", "Novi Sad"), edit("Starog Grada", "Stari Grad"));
        assert_eq!(edit("beogradski", "Beograd"), edit("bečejski", "Bečej"));
    }
}
