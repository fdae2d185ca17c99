//! The record of an entry without its form.
//!
//! It holds the codes, the edit from the form to the lemma, and, if there is a super-lemma, where it
//! was cut out of the codes and the edit that gives it from the lemma.

use std::borrow::Cow;

use osnova_text::span_within;
use osnova_text::wire::{push_number, push_text, take_number, take_text};

use super::edit;
use crate::{Codes, Entry, SUPER_LEMMA};

/// Appends the record of `entry`.
pub(super) fn push(out: &mut Vec<u8>, entry: &Entry<'_>) {
    let has_attribute = entry.codes.as_bytes().contains(&b'=');
    let Some(super_lemma) =
        has_attribute.then(|| entry.codes().raw_attribute(SUPER_LEMMA)).flatten()
    else {
        push_text(out, &entry.codes);
        return edit::push(out, &entry.form, &entry.lemma);
    };
    let gap = span_within(&entry.codes, super_lemma);
    push_number(out, entry.codes.len() - gap.len());
    out.extend(entry.codes[..gap.start].as_bytes());
    out.extend(entry.codes[gap.end..].as_bytes());
    edit::push(out, &entry.form, &entry.lemma);
    push_number(out, gap.start);
    edit::push(out, &entry.lemma, super_lemma);
}

/// The entry that `record` stands for at `form`; `None` if the record is damaged.
pub(super) fn entry<'a>(mut record: &'a [u8], form: &str) -> Option<Entry<'a>> {
    let mut codes = Cow::Borrowed(take_text(&mut record)?);
    let lemma = edit::apply(&mut record, form)?;
    if !record.is_empty() {
        let (before, after) = codes.split_at_checked(take_number(&mut record)?)?;
        codes = [before, &edit::apply(&mut record, &lemma)?, after].concat().into();
    }
    Some(Entry { form: form.to_owned().into(), lemma: lemma.into(), codes })
}

/// The codes alone, with an empty super-lemma.
pub(super) fn codes(mut record: &[u8]) -> Option<Codes<'_>> {
    take_text(&mut record).map(Codes)
}
