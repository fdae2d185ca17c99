//! One item of an `.inf` line: a rule that gives the lemma from the form, a dot, and the codes.
//!
//! The rule is empty for the form itself; `_`, a count to cut and text to add for the form as a
//! whole; or such a step for each unit. A unit is a space, a hyphen, or a run of anything else.

use osnova_text::escape;

use crate::Entry;

const SEPARATORS: [char; 2] = [' ', '-'];

/// The rule and the codes of `item`.
pub(super) fn split(item: &str) -> (&str, &str) {
    escape::split_once(item, b'.').unwrap_or((item, ""))
}

pub(super) fn entry<'a>(form: &str, item: &'a str) -> Entry<'a> {
    let (rule, codes) = split(item);
    Entry { form: form.to_owned().into(), lemma: lemma(form, rule).into(), codes: codes.into() }
}

/// Appends the line that Uncompress prints, whose escapes depend on the kind of rule.
pub(crate) fn write_item(form: &str, item: &str, out: &mut String) {
    escape::push(out, form, &[',', '.', '=', '\\']);
    out.push(',');
    let (rule, codes) = split(item);
    if let Some(step) = rule.strip_prefix('_') {
        let (kept, added) = apply_step(form, step);
        out.push_str(kept);
        let mut chars = added.chars();
        while let Some(c) = chars.next() {
            let escaped = if c == '\\' { chars.next() } else { None };
            if escaped.is_none_or(|escaped| !escaped.is_ascii_digit()) {
                out.push(c);
            }
            out.extend(escaped);
        }
    } else if !rule.is_empty() {
        escape::push(out, &lemma(form, rule), &['.', '+', '/', '\\']);
    }
    out.push('.');
    out.push_str(codes);
}

/// The item that Compress makes of `entry`, or one for the form as a whole where that would not read back.
pub(super) fn faithful_item(entry: &Entry<'_>) -> String {
    let mut item = item_for(entry);
    if lemma(&entry.form, split(&item).0) != entry.lemma {
        item = String::from('_');
        push_step(&mut item, &entry.form, &entry.lemma);
        item.extend([".", &entry.codes]);
    }
    escape::split(&item, b',').collect::<Vec<_>>().join(r"\,")
}

/// The item that Compress makes of `entry`.
pub(crate) fn item_for(entry: &Entry<'_>) -> String {
    let form = entry.form.as_ref();
    let lemma = entry.lemma.as_ref();
    let mut item = String::new();
    if units(form).count() != units(lemma).count() {
        item.push('_');
        push_step(&mut item, form, lemma);
    } else if form != lemma {
        for (from, to) in units(form).zip(units(lemma)) {
            if from.starts_with(SEPARATORS) && to.starts_with(SEPARATORS) {
                item.push_str(to);
            } else {
                push_step(&mut item, from, to);
            }
        }
    }
    item + "." + &entry.codes
}

fn lemma(form: &str, mut rule: &str) -> String {
    if rule.is_empty() {
        return form.to_owned();
    }
    if let Some(step) = rule.strip_prefix('_') {
        let (kept, added) = apply_step(form, step);
        return kept.to_owned() + &escape::remove(added);
    }
    let mut lemma = String::with_capacity(form.len() + rule.len());
    let mut units = units(form);
    while !rule.is_empty() {
        let unit = units.next().unwrap_or_default();
        let step;
        (step, rule) =
            rule.split_at(escape::find(rule, b" -").map_or(rule.len(), |end| end.max(1)));
        let (kept, added) =
            if step.starts_with(SEPARATORS) { ("", step) } else { apply_step(unit, step) };
        lemma.push_str(kept);
        lemma.push_str(&escape::remove(added));
    }
    lemma
}

/// What the step keeps of `text`, and what it adds, with escapes. It counts UTF-16 units.
fn apply_step<'t, 's>(text: &'t str, step: &'s str) -> (&'t str, &'s str) {
    let added = step.trim_start_matches(|c: char| c.is_ascii_digit());
    let mut count: usize = step[..step.len() - added.len()].parse().unwrap_or_default();
    let mut kept = text.chars();
    while count > 0 {
        count = kept.next_back().map_or(0, |cut| count.saturating_sub(cut.len_utf16()));
    }
    (kept.as_str(), added)
}

fn push_step(item: &mut String, from: &str, to: &str) {
    const SPECIAL: &[char] = &['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', ',', '.', '\\'];
    let common = from.bytes().zip(to.bytes()).take_while(|(a, b)| a == b).count();
    let kept = from.floor_char_boundary(common);
    item.push_str(&from[kept..].encode_utf16().count().to_string());
    escape::push(item, &to[kept..], SPECIAL);
}

fn units(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let unit;
        (unit, text) = text.split_at(text.find(SEPARATORS).map_or(text.len(), |end| end.max(1)));
        (!unit.is_empty()).then_some(unit)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_rule_goes_both_ways() {
        for (form, item, lemma, line) in [
            ("a.m.", ".ADV", "a.m.", r"a\.m\.,.ADV"),
            ("Novog Sada", "2i 1.N", "Novi Sad", "Novog Sada,Novi Sad.N"),
            ("ice ages", "0-1.N", "ice-age", "ice ages,ice-age.N"),
            ("km/h", "3ilometre/h.N", "kilometre/h", r"km/h,kilometre\/h.N"),
            ("B fifty", r"_6\5\2\..N", "B52.", r"B fifty,B52\..N"),
            ("a😀", "2.N", "a", "a😀,a.N"),
        ] {
            let entry = entry(form, item);
            assert_eq!(entry.lemma, lemma);
            assert_eq!(item_for(&entry), item);
            let mut written = String::new();
            write_item(form, item, &mut written);
            assert_eq!(written, line);
        }
    }
}
