//! Which characters are letters, and which capitals may stand for which small letters.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unicode_normalization::char::{decompose_canonical, is_combining_mark};

use crate::{Diagnostics, Fault, Severity, Source, composed};

const LETTER: u8 = 1;
const UPPER: u8 = 2;
const LOWER: u8 = 4;
const HAS_SMALL: u8 = 8;

/// A language's letters. The default takes them from Unicode.
///
/// Case goes one way: a capital in the text matches a small letter in a pattern, not the reverse.
/// In a Unitex alphabet it is a relation, not a function: French has `Éé`, `Eé` and `EÉ`.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    listed: Option<Listed>,
}

#[derive(Clone, Debug, Default)]
struct Listed {
    /// Indexed by code point, up to the highest letter.
    properties: Vec<u8>,
    smalls: FxHashMap<char, Vec<char>>,
    capitals: FxHashMap<char, Vec<char>>,
    /// Indexed by code point: the same for all letters that pairs of the alphabet connect.
    skeletons: Vec<char>,
}

impl Alphabet {
    /// Reads a Unitex `Alphabet.txt`: on each line `Aa`, one letter, or a range `#az`.
    pub fn parse(source: &Source, diagnostics: &mut Diagnostics) -> Self {
        let mut listed = Listed::default();
        for line in source.text().lines().map(str::trim).filter(|line| !line.is_empty()) {
            match composed(line).chars().collect::<Vec<_>>()[..] {
                [letter] => listed.add(letter, letter),
                [capital, small] => listed.add(capital, small),
                ['#', first, last] if first <= last => {
                    (first..=last).for_each(|letter| listed.add(letter, letter));
                }
                _ => {
                    let hint = "a line holds a capital and its small letter (`Aa`), one letter, or a range (`#az`)";
                    let fault = Fault::new(line, "this is not a line of an alphabet", hint);
                    diagnostics.push(source.report(Severity::Error, fault));
                }
            }
        }
        if source.text().trim().is_empty() {
            let hint = "list the letters, or give no alphabet to use Unicode's";
            let fault = Fault::new(source.text(), "the alphabet has no letter", hint);
            diagnostics.push(source.report(Severity::Error, fault));
        }
        Self { listed: Some(listed) }
    }

    /// A hash of its letters and their cases, for a cache of what it has helped to make.
    pub fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        if let Some(Listed { properties, smalls, .. }) = &self.listed {
            (properties, BTreeMap::from_iter(smalls)).hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Whether `c` belongs in a word.
    #[inline]
    pub fn is_letter(&self, c: char) -> bool {
        match &self.listed {
            Some(listed) => listed.has(c, LETTER),
            // Unicode's own table is slow, so two common blocks come first.
            None => matches!(c, '\u{100}'..='\u{24F}' | '\u{400}'..='\u{481}') || c.is_alphabetic(),
        }
    }

    /// Whether `c` is a capital. A listed letter without case is both capital and small.
    #[inline]
    pub fn is_upper(&self, c: char) -> bool {
        match &self.listed {
            Some(listed) => listed.has(c, UPPER),
            None if c.is_ascii() => c.is_ascii_uppercase(),
            None => unicode_small(c).is_some() || c.is_uppercase(),
        }
    }

    /// Whether `c` is a small letter.
    #[inline]
    pub fn is_lower(&self, c: char) -> bool {
        self.listed.as_ref().map_or_else(|| c.is_lowercase(), |listed| listed.has(c, LOWER))
    }

    /// Whether `c` separates tokens. With a Unitex alphabet, only what does so after its Normalize.
    #[inline]
    pub fn is_space(&self, c: char) -> bool {
        matches!(c, ' ' | '\t' | '\r' | '\n' | '\u{A0}')
            || self.listed.is_none() && c.is_whitespace()
    }

    /// Whether `c` may have other [readings](Self::readings) than itself.
    #[inline]
    pub fn has_small(&self, c: char) -> bool {
        match &self.listed {
            Some(listed) => listed.has(c, HAS_SMALL),
            None => unicode_small(c).is_some(),
        }
    }

    /// The characters of a pattern that `c` matches in a text: itself and its small letters.
    #[inline]
    pub fn readings(&self, c: char) -> impl Iterator<Item = char> {
        let (listed, unicode): (&[char], _) = match &self.listed {
            Some(listed) if listed.has(c, HAS_SMALL) => (related(&listed.smalls, c), [None, None]),
            Some(_) => (&[], [None, None]),
            None => (&[], [unicode_small(c), second_small(c)]),
        };
        std::iter::once(c).chain(listed.iter().copied()).chain(unicode.into_iter().flatten())
    }

    /// What is left of `c` without its case and its accents; `None` if it is an accent itself. Two
    /// spellings that can match each other have the same skeletons, letter by letter.
    #[inline]
    pub fn skeleton(&self, c: char) -> Option<char> {
        let base = if c.is_ascii() { c } else { base_letter(c)? };
        Some(match &self.listed {
            Some(listed) => listed.skeletons.get(base as usize).copied().unwrap_or(base),
            None => match unicode_small(base).unwrap_or(base) {
                'ς' => 'σ',
                'ı' => 'i',
                small => small,
            },
        })
    }

    /// The other characters of a text that match `c` in a pattern.
    pub fn capitals(&self, c: char) -> Vec<char> {
        match &self.listed {
            Some(listed) => related(&listed.capitals, c).to_vec(),
            None if c.to_uppercase().len() > 1 => Vec::new(),
            None => c.to_uppercase().filter(|&capital| capital != c).collect(),
        }
    }
}

impl Listed {
    fn add(&mut self, capital: char, small: char) {
        for (letter, case) in [(capital, UPPER), (small, LOWER)] {
            let index = letter as usize;
            self.properties.resize(self.properties.len().max(index + 1), 0);
            self.properties[index] |= LETTER | case;
        }
        if capital != small && !related(&self.smalls, capital).contains(&small) {
            self.properties[capital as usize] |= HAS_SMALL;
            self.join_skeletons(capital, small);
            self.smalls.entry(capital).or_default().push(small);
            self.capitals.entry(small).or_default().push(capital);
        }
    }

    fn join_skeletons(&mut self, capital: char, small: char) {
        let Some((capital, small)) = base_letter(capital).zip(base_letter(small)) else { return };
        let missing = self.skeletons.len() as u32..=capital.max(small).into();
        self.skeletons.extend(missing.map(|code| char::from_u32(code).unwrap_or_default()));
        let [old, new] = [capital, small].map(|letter| self.skeletons[letter as usize]);
        if old != new {
            self.skeletons
                .iter_mut()
                .filter(|skeleton| **skeleton == old)
                .for_each(|skeleton| *skeleton = new);
        }
    }

    #[inline]
    fn has(&self, c: char, property: u8) -> bool {
        self.properties.get(c as usize).is_some_and(|properties| properties & property != 0)
    }
}

/// The first character that `c` decomposes into; `None` for one that can only be a later one.
fn base_letter(c: char) -> Option<char> {
    // These letters of Hangul and Kirat Rai join the one before them, as accents do.
    let is_joining_letter = matches!(c, '\u{1160}'..='\u{11FF}' | '\u{16D67}' | '\u{16D68}');
    let mut base = None;
    decompose_canonical(c, |part| _ = base.get_or_insert(part));
    base.filter(|&base| base.is_ascii() || !(is_joining_letter || is_combining_mark(base)))
}

fn related(relation: &FxHashMap<char, Vec<char>>, c: char) -> &[char] {
    relation.get(&c).map_or(&[], Vec::as_slice)
}

#[inline]
fn unicode_small(c: char) -> Option<char> {
    /// Unicode's own table is slow, so Latin, Greek and Cyrillic have one here.
    static COMMON: LazyLock<Vec<Option<char>>> =
        LazyLock::new(|| ('\0'..'\u{500}').map(look_up).collect());
    fn look_up(c: char) -> Option<char> {
        c.to_lowercase().next().filter(|&small| small != c)
    }
    if c.is_ascii() {
        return c.is_ascii_uppercase().then(|| c.to_ascii_lowercase());
    }
    COMMON.get(c as usize).copied().unwrap_or_else(|| look_up(c))
}

/// The two capitals of Unicode that serve a second small letter in modern text.
fn second_small(c: char) -> Option<char> {
    match c {
        'Σ' => Some('ς'),
        'I' => Some('ı'),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> (Alphabet, Vec<String>) {
        let mut diagnostics = Diagnostics::default();
        let alphabet = Alphabet::parse(&Source::new("Alphabet.txt", text), &mut diagnostics);
        (alphabet, diagnostics.messages().iter().map(ToString::to_string).collect())
    }

    fn readings(alphabet: &Alphabet, c: char) -> String {
        alphabet.readings(c).collect()
    }

    #[test]
    fn case_is_a_relation_that_goes_one_way() {
        let (french, errors) = parse("Ee\r\nEé \r\n\r\nE\u{301}e\u{301}\r\nEÉ\r\nß\r\n#xz");
        assert_eq!(errors, [""; 0]);
        assert_eq!(readings(&french, 'E'), "EeéÉ");
        assert_eq!(readings(&french, 'É'), "Éé");
        assert_eq!(readings(&french, 'e'), "e");
        assert_eq!(french.capitals('é'), ['E', 'É']);
        assert!(french.is_letter('ß') && french.is_letter('y') && !french.is_letter('a'));
    }

    #[test]
    fn unicode_is_the_default() {
        let unicode = Alphabet::default();
        assert_eq!(readings(&unicode, 'Ђ'), "Ђђ");
        assert_eq!(readings(&unicode, 'Σ'), "Σσς");
        assert_eq!(unicode.capitals('ß'), []);
        assert!(unicode.is_letter('ß') && !unicode.is_letter('7'));
        assert!(unicode.is_space('\u{2009}') && !parse("Aa").0.is_space('\u{2009}'));
    }

    #[test]
    fn every_bad_line_is_reported() {
        let (_, errors) = parse("Aa\nBbb\n#za\n");
        assert_eq!(errors.len(), 2);
        assert!(
            errors[0].starts_with("Alphabet.txt:2: this is not a line of an alphabet, at `Bbb`")
        );
        assert!(parse("\n").1[0].contains("no letter"));
    }

    #[test]
    fn spellings_that_match_have_one_skeleton() {
        let source = Source::new("a", "Éé\nEé\nEe\nXe\nЖж\nIı\n#09");
        for alphabet in [Alphabet::default(), Alphabet::parse(&source, &mut Diagnostics::default())]
        {
            let skeleton =
                |text: &str| String::from_iter(text.chars().filter_map(|c| alphabet.skeleton(c)));
            for c in '\0'..'\u{20000}' {
                let own = skeleton(&c.to_string());
                for other in alphabet.readings(c) {
                    assert_eq!(skeleton(&other.to_string()), own, "{c:?} {other:?}");
                }
                for spelling in crate::equivalent_spellings(&c.to_string()).iter() {
                    assert_eq!(skeleton(spelling), own, "{c:?} {spelling:?}");
                }
            }
        }
    }
}
