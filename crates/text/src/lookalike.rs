//! Homoglyphs: a Cyrillic letter in a Latin word or the reverse, and spaces that look like plain ones.

use crate::{Diagnostic, Fault, Severity, Source};

/// The letters that the eye cannot tell from one of the other script.
const ALIKE: &str = "аеорсухіјѕАВЕКМНОРСТХІЈЅaeopcyxijsABEKMHOPCTXIJS";

const ODD_SPACES: [(char, &str); 4] = [
    ('\u{A0}', "a no-break space"),
    ('\u{202F}', "a narrow no-break space"),
    ('\u{200B}', "a space of no width"),
    ('\u{FEFF}', "a byte-order mark"),
];

/// The first word that has letters of both scripts, as its stray letter and that said in words.
pub fn mixed_scripts(text: &str) -> Option<Fault<'_>> {
    stray_letters(text).next()
}

/// Like [`mixed_scripts`], but only for a stray letter that looks like one of the word's own script.
pub fn hidden_letter(text: &str) -> Option<Fault<'_>> {
    let may_mix = |part: &&str| scripts_meet(part.as_bytes());
    let parts = Some(text).filter(may_mix).into_iter().flat_map(str::lines).filter(may_mix);
    parts.flat_map(stray_letters).find(|fault| ALIKE.contains(fault.at))
}

/// The first character that looks like a space or like nothing, and is neither.
pub fn odd_space(text: &str) -> Option<Fault<'_>> {
    let mut found = text.match_indices(ODD_SPACES.map(|(c, _)| c));
    let (_, at) = found.next()?;
    let (c, name) = ODD_SPACES.into_iter().find(|&(c, _)| at.starts_with(c))?;
    let message = format!("{name} (U+{:04X})", u32::from(c));
    Some(Fault::new(at, message, "type a plain space in its place, or remove it"))
}

impl Source {
    /// A warning of the first odd space or hidden letter in a lexicon. `words` cuts the words from a line.
    pub fn lookalike(&self, words: impl Fn(&str) -> &str) -> Option<Diagnostic> {
        let bytes = self.text().as_bytes();
        let has_space = memchr::memmem::find(bytes, "\u{A0}".as_bytes()).is_some();
        let mut lines = (has_space || scripts_meet(bytes)).then(|| self.text().lines())?;
        let fault = lines.find_map(|line| {
            let space = odd_space(words(line).trim()).map(|fault| Fault {
                message: format!("this entry has {}, and misses a plain space", fault.message),
                ..fault
            });
            space.or_else(|| hidden_letter(words(line)))
        })?;
        let hint = format!("{}; only the first such place is shown", fault.hint);
        Some(self.report(Severity::Warning, Fault { hint, ..fault }))
    }
}

fn stray_letters(text: &str) -> impl Iterator<Item = Fault<'_>> {
    let is_cyrillic = |c: char| matches!(c, '\u{400}'..='\u{52F}');
    let is_latin = |c: char| c < '\u{250}';
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_ascii());
    words.filter_map(move |word| {
        let (at, [own, other]) =
            if word.matches(is_cyrillic).count() <= word.matches(is_latin).count() {
                (word.matches(is_cyrillic).next()?, ["Cyrillic", "Latin"])
            } else {
                (word.matches(is_latin).next()?, ["Latin", "Cyrillic"])
            };
        let code = u32::from(at.chars().next()?);
        let shown = &word[..word.floor_char_boundary(80)];
        let message =
            format!("`{at}` (U+{code:04X}) is a {own} letter in the {other} word `{shown}`");
        Some(Fault::new(at, message, "type the word again in one script"))
    })
}

/// Whether a Cyrillic letter of UTF-8 stands beside a Latin one. Whole texts come here, so it does not branch.
fn scripts_meet(bytes: &[u8]) -> bool {
    // Each test is on a character's first byte: 0xD0 and 0xD1 are Cyrillic, 0xC3 to 0xC5 Latin.
    let is_cyrillic = |byte: u8| byte & 0xFE == 0xD0;
    let is_ascii = |byte: u8| (byte | 0x20).wrapping_sub(b'a') < 26;
    let is_accented = |byte: u8| byte.wrapping_sub(0xC3) < 3;
    let later = |skipped: usize| bytes.get(skipped..).unwrap_or_default();
    memchr::memchr2(0xD0, 0xD1, bytes).is_some()
        && bytes.iter().zip(later(1)).zip(later(2)).fold(false, |met, ((&one, &two), &three)| {
            met | is_ascii(one) & is_cyrillic(two)
                | is_accented(one) & is_cyrillic(three)
                | is_cyrillic(one) & (is_ascii(three) | is_accented(three))
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_letter_is_found_wherever_it_stands() {
        for (text, stray) in
            [("iz Pаriza", "а"), ("čаš", "а"), ("оna", "о"), ("mamа", "а"), ("у Пaризу", "a")]
        {
            assert_eq!(hidden_letter(text).unwrap().at, stray, "{text}");
        }
        assert_eq!(hidden_letter("SMS-порука, iPhoneи, Niš и Ниш"), None);
        assert_eq!(mixed_scripts("iPhoneи").unwrap().at, "и");
    }
}
