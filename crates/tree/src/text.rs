//! Names and texts, which CGNS stores as bytes with no declared encoding.

/// The text of `bytes`: UTF-8 if they are that, otherwise Latin-1.
pub fn decode(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// The other bytes that [`decode`] turns into `text`, if there are any.
pub(crate) fn latin1(text: &str) -> Option<Vec<u8>> {
    let bytes: Vec<u8> = text.chars().map(|c| u8::try_from(c).ok()).collect::<Option<_>>()?;
    std::str::from_utf8(&bytes).is_err().then_some(bytes)
}

/// The bytes before the first NUL.
pub(crate) fn before_nul(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default()
}

/// The content of a fixed-width field, which is filled with blanks or NULs.
pub(crate) fn field(bytes: &[u8]) -> &[u8] {
    before_nul(bytes).trim_ascii_end()
}

/// The bytes before the NULs at the end.
pub(crate) fn without_filling(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
}
