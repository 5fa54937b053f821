//! Arrays as text, for both kinds of view.

/// The bytes in base 64, padded.
pub(super) fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut text = String::with_capacity(bytes.len().div_ceil(3) * 4);
    for group in bytes.chunks(3) {
        let bits =
            group.iter().fold(0, |bits, &byte| bits << 8 | usize::from(byte)) << (8 * (3 - group.len()));
        for at in 0..4 {
            text.push(if at <= group.len() { DIGITS[bits >> (18 - 6 * at) & 63].into() } else { '=' });
        }
    }
    text
}

/// Numbers one after another, each as `little_endian` gives it.
pub(super) fn bytes<T, const N: usize>(
    values: impl IntoIterator<Item = T>,
    little_endian: fn(T) -> [u8; N],
) -> Vec<u8> {
    let mut bytes = Vec::new();
    values.into_iter().for_each(|value| bytes.extend_from_slice(&little_endian(value)));
    bytes
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_rfc_4648() {
        let texts = ["", "f", "fo", "foo", "foob"].map(|text| super::base64(text.as_bytes()));
        assert_eq!(texts, ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg=="]);
    }
}
