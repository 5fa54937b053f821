//! One file of a case: text, or text with binary lists in it.

use std::io::Read;
use std::path::{Path, PathBuf};

use boco_format::{Edit, Error, Result, Source, limits};

/// How a binary file lays out its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binary {
    pub big_endian: bool,
    pub label_bytes: usize,
    pub scalar_bytes: usize,
}

impl Binary {
    /// The layout that the header at the start of `bytes` declares; none for a text file.
    pub fn declared(bytes: &[u8]) -> Option<Self> {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
        let header = start.split_once("FoamFile")?.1.split_once('}')?.0;
        let words: Vec<&str> = header
            .lines()
            .flat_map(|line| line.split("//").next())
            .flat_map(|line| line.split(|c: char| c.is_whitespace() || ";\"{".contains(c)))
            .filter(|word| !word.is_empty())
            .collect();
        words.windows(2).any(|pair| pair == ["format", "binary"]).then(|| Self {
            big_endian: words.contains(&"MSB"),
            label_bytes: if words.contains(&"label=64") { 8 } else { 4 },
            scalar_bytes: if words.contains(&"scalar=32") { 4 } else { 8 },
        })
    }

    fn little_endian(self, bytes: &[u8]) -> [u8; 8] {
        let mut ordered = [0; 8];
        ordered[..bytes.len()].copy_from_slice(bytes);
        if self.big_endian {
            ordered[..bytes.len()].reverse();
        }
        ordered
    }

    /// The real in `scalar_bytes` bytes.
    pub fn scalar(self, bytes: &[u8]) -> f64 {
        let bits = u64::from_le_bytes(self.little_endian(bytes));
        if self.scalar_bytes == 4 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits) }
    }

    /// The integer in `label_bytes` bytes.
    pub fn label(self, bytes: &[u8]) -> i64 {
        let value = i64::from_le_bytes(self.little_endian(bytes));
        if self.label_bytes == 4 { (value as i32).into() } else { value }
    }

    pub fn push(self, value: f64, is_label: bool, to: &mut Vec<u8>) {
        let start = to.len();
        match (is_label, self.scalar_bytes) {
            (true, _) => to.extend(&(value as i64).to_le_bytes()[..self.label_bytes]),
            (false, 4) => to.extend((value as f32).to_le_bytes()),
            (false, _) => to.extend(value.to_le_bytes()),
        }
        if self.big_endian {
            to[start..].reverse();
        }
    }
}

#[derive(Debug)]
enum Content {
    Text(Source),
    /// Decoding would damage the lists.
    Raw(Vec<u8>),
}

/// A file's content. Offsets count in [`Self::bytes`].
#[derive(Debug)]
pub struct Document {
    path: PathBuf,
    content: Content,
    pub binary: Option<Binary>,
}

/// A replacement of some of a document's bytes.
#[derive(Clone, Debug)]
pub struct Change {
    pub range: std::ops::Range<usize>,
    pub bytes: Vec<u8>,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let mut reader = boco_format::open(path)?.take(limits::TEXT_BYTES + 1);
        reader.read_to_end(&mut bytes).map_err(|error| Error::io(path, &error))?;
        if bytes.len() as u64 > limits::TEXT_BYTES {
            let message = format!("the file is over the limit of {} MiB", limits::TEXT_BYTES >> 20);
            return Err(Error::new(message).in_file(path));
        }
        Ok(Self::from_bytes(path, bytes))
    }

    pub fn from_bytes(path: &Path, bytes: Vec<u8>) -> Self {
        let binary = Binary::declared(&bytes);
        // Many files say binary and hold no list at all.
        let content = match binary.is_some() && bytes.windows(5).any(|word| word == b"List<") {
            true => Content::Raw(bytes),
            false => Content::Text(Source::from_bytes(path, bytes)),
        };
        Self { path: path.to_owned(), content, binary }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn bytes(&self) -> &[u8] {
        match &self.content {
            Content::Text(source) => source.text().as_bytes(),
            Content::Raw(bytes) => bytes,
        }
    }

    /// The text, unless the file has binary data in it.
    pub fn text(&self) -> Option<&str> {
        let text = std::str::from_utf8(self.bytes()).ok()?;
        (!text.contains('\0')).then_some(text)
    }

    pub fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        match &self.content {
            Content::Text(source) => source.error(offset, message),
            Content::Raw(bytes) => {
                let is_shown = |byte: u8| byte == b'\n' || (b' '..=b'~').contains(&byte);
                let shown: Vec<u8> =
                    bytes.iter().map(|&byte| if is_shown(byte) { byte } else { b' ' }).collect();
                Source::from_bytes(&self.path, shown).error(offset, message)
            }
        }
    }

    /// The file's own bytes with those changes made.
    pub fn edited(&self, mut changes: Vec<Change>) -> Result<Vec<u8>> {
        changes.sort_by_key(|change| (change.range.start, change.range.end));
        let original = match &self.content {
            Content::Raw(bytes) => bytes,
            Content::Text(source) => {
                let as_text = |Change { range, bytes }: &Change| {
                    Some(Edit { range: range.clone(), text: String::from_utf8(bytes.clone()).ok()? })
                };
                match changes.iter().map(as_text).collect::<Option<Vec<_>>>() {
                    Some(edits)
                        if !edits.iter().any(|edit| self.binary.is_some() && edit.text.contains("List<")) =>
                    {
                        return source.edited(edits);
                    }
                    _ => self.bytes(),
                }
            }
        };
        let (mut edited, mut done) = (Vec::new(), 0);
        for Change { range, bytes } in changes {
            let kept = original.get(done..range.start);
            edited
                .extend(kept.ok_or_else(|| self.error(range.start, "two changes to this template overlap"))?);
            edited.extend(bytes);
            done = range.end;
        }
        edited.extend(original.get(done..).unwrap_or_default());
        Ok(edited)
    }
}
