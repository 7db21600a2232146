//! Bytes, as editors save them, to text whose lines end in `\n`.
//!
//! A byte that is not UTF-8 is harmless in a comment, so it is not an error here. It becomes a character
//! of the last private-use block, which the lexer refuses anywhere else.

const INVALID_BYTES: u32 = 0x10FE00;

/// The byte that a character stands for, if it stands for one that could not be decoded.
pub fn invalid_byte(character: char) -> Option<u8> {
    u8::try_from((character as u32).checked_sub(INVALID_BYTES)?).ok()
}

fn stand_in(byte: u8) -> char {
    char::from_u32(INVALID_BYTES + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub fn decode(bytes: &[u8]) -> String {
    // Without a byte-order mark, the zeros of the first character still show a wide encoding.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    // DOS programs end a file with Control-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    }
}

fn utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(stand_in));
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    let characters = characters
        .map(|result| result.unwrap_or_else(|lone| stand_in((lone.unpaired_surrogate() >> 8) as u8)));
    characters.chain(rest.iter().copied().filter(|&byte| byte != b'\n').map(stand_in)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().map(|&bytes| char::from_u32(unit(bytes)).unwrap_or_else(|| stand_in(0xFF)));
    characters.chain(rest.iter().copied().map(stand_in)).collect()
}
