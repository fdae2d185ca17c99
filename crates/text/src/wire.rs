//! Numbers (LEB128) and counted strings inside a compiled file.
//!
//! A number takes seven bits to a byte, the lowest first. The top bit says that another byte follows,
//! so 300 is `AC 02`.

/// Appends a number.
#[inline]
pub fn push_number(out: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// Appends a string after its length.
#[inline]
pub fn push_text(out: &mut Vec<u8>, text: &str) {
    push_number(out, text.len());
    out.extend(text.as_bytes());
}

/// Reads a number, and moves past it.
#[inline]
pub fn take_number(input: &mut &[u8]) -> Option<usize> {
    let mut number = 0;
    for shift in (0..usize::BITS).step_by(7) {
        let byte = *input.split_off_first()?;
        number |= usize::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}

/// Reads a string, and moves past it.
#[inline]
pub fn take_text<'a>(input: &mut &'a [u8]) -> Option<&'a str> {
    let length = take_number(input)?;
    str::from_utf8(input.split_off(..length)?).ok()
}
