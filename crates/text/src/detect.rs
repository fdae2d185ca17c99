//! Telling an encoding from the bytes.
//!
//! These are heuristics. UTF-8 is easy to recognise, since text in a code page seldom forms its
//! multi-byte sequences. Among code pages, the crate `chardetng` chooses by statistics of letter pairs.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The objects of .NET and of Java, as the two versions of NooJ save graphs and compiled dictionaries.
pub(crate) const NOOJ_BINARY: &str = "one of NooJ's binary formats";

/// What the file holds, if its first bytes show that it is not text that we can read.
pub(crate) fn foreign_format(head: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 9] = [
        (b"\0\x01\0\0\0\xFF\xFF\xFF\xFF", NOOJ_BINARY),
        (b"\xAC\xED\0\x05", NOOJ_BINARY),
        (b"\xFF\xFE\0\0", "UTF-32 text"),
        (b"\0\0\xFE\xFF", "UTF-32 text"),
        (b"\x1F\x8B", "a gzip archive"),
        (b"\xFD7zXZ", "an xz archive"),
        (b"PK\x03\x04", "a zip archive or an office document"),
        (b"\xD0\xCF\x11\xE0", "an office document"),
        (b"%PDF-", "a PDF document"),
    ];
    SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature)).map(|&(_, name)| name)
}

/// Recognises UTF-16 without a byte-order mark. In Latin, Greek and Cyrillic text the high byte
/// of nearly every unit is below 6, which in any other encoding is a control character.
pub(crate) fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = head[..head.len().min(4096)].as_chunks::<2>();
    let small = |side: usize| units.iter().filter(|unit| unit[side] < 6).count();
    let leads = |high: usize, low: usize| high * 3 > units.len() && high > low * 3;
    match (small(0), small(1)) {
        (first, second) if leads(second, first) => Some(UTF_16LE),
        (first, second) if leads(first, second) => Some(UTF_16BE),
        _ => None,
    }
}

/// Chooses between UTF-8 and a code page, for a sample that is not all ASCII.
pub(crate) fn utf8_or_code_page(sample: &[u8], is_whole: bool) -> &'static Encoding {
    let mut sound = 0;
    let mut broken = 0;
    let mut chunks = sample.utf8_chunks().peekable();
    while let Some(chunk) = chunks.next() {
        sound += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        let may_be_cut = !is_whole && chunks.peek().is_none();
        broken += usize::from(!chunk.invalid().is_empty() && !may_be_cut);
    }
    // Damaged UTF-8 must be reported as such, not read as a code page.
    if sound >= broken {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, is_whole);
    detector.guess(None, Utf8Detection::Deny)
}
