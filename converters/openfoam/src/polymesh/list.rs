//! The long lists of a polyMesh, streamed: they can be far larger than any dictionary.

use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};

use boco_format::{Error, Result};

use crate::syntax::Binary;

/// How much of a file is looked at for its header.
const START: u64 = 4096;

pub struct ListFile {
    path: PathBuf,
    input: Box<dyn BufRead>,
    binary: Option<Binary>,
    is_compact: bool,
    line: usize,
    word: Vec<u8>,
}

impl ListFile {
    /// Opens a file and passes over its header.
    pub fn open(path: &Path) -> Result<Self> {
        let (mut input, mut start) = (boco_format::open(path)?, Vec::new());
        input.by_ref().take(START).read_to_end(&mut start).map_err(|error| Error::io(path, &error))?;
        let (binary, is_compact) =
            (Binary::declared(&start), start.windows(15).any(|word| word == b"faceCompactList"));
        let input: Box<dyn BufRead> = if start.starts_with(&[0xff, 0xfe]) || start.starts_with(&[0xfe, 0xff])
        {
            let source = boco_format::Source::from_reader(path, start.chain(input))?;
            Box::new(std::io::Cursor::new(source.text().to_owned()))
        } else {
            let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&start).to_vec();
            Box::new(std::io::Cursor::new(start).chain(input))
        };
        let mut file = Self { path: path.to_owned(), input, binary, is_compact, line: 1, word: Vec::new() };
        if file.peek()? == Some(b'F') {
            file.skip_past(b"}")?;
        }
        Ok(file)
    }

    fn fault(&self, message: &str) -> Error {
        Error::new(format!("{message} (line {})", self.line)).in_file(&self.path)
    }

    fn buffer(&mut self) -> Result<&[u8]> {
        self.input.fill_buf().map_err(|error| Error::io(&self.path, &error))
    }

    fn take_byte(&mut self) -> Result<u8> {
        let byte = self.buffer()?.first().copied().ok_or_else(|| self.fault("the file is cut off"))?;
        self.input.consume(1);
        self.line += usize::from(byte == b'\n');
        Ok(byte)
    }

    fn skip_past(&mut self, end: &[u8]) -> Result<()> {
        let mut last = [0; 2];
        while !last.ends_with(end) {
            last = [last[1], self.take_byte()?];
        }
        Ok(())
    }

    /// The next byte that is no blank and no comment.
    fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            match self.buffer()?.first().copied() {
                Some(byte) if byte.is_ascii_whitespace() => _ = self.take_byte()?,
                Some(b'/') => match (self.take_byte()?, self.take_byte()?) {
                    (_, b'/') => while !b"\r\n".contains(&self.take_byte()?) {},
                    (_, b'*') => self.skip_past(b"*/")?,
                    _ => return Err(self.fault("expected a comment")),
                },
                other => return Ok(other),
            }
        }
    }

    fn eat(&mut self, mark: u8) -> Result<bool> {
        let found = self.peek()? == Some(mark);
        self.input.consume(usize::from(found));
        Ok(found)
    }

    fn expect(&mut self, mark: u8) -> Result<()> {
        match self.eat(mark)? {
            true => Ok(()),
            false if self.peek()?.is_none() => Err(self.fault("the file is cut off")),
            false => Err(self.fault(&format!(
                "expected `{}`: a list does not have the length that it declares",
                char::from(mark)
            ))),
        }
    }

    fn text<T: std::str::FromStr>(&mut self) -> Result<T> {
        if self.peek()?.is_none() {
            return Err(self.fault("the file is cut off"));
        }
        self.word.clear();
        while self.word.len() < 100 {
            let buffer = self.input.fill_buf().map_err(|error| Error::io(&self.path, &error))?;
            let length = buffer
                .iter()
                .take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte))
                .count();
            self.word.extend(&buffer[..length]);
            let is_whole = length < buffer.len() || length == 0;
            self.input.consume(length);
            if is_whole {
                break;
            }
        }
        let parsed = std::str::from_utf8(&self.word).ok().and_then(|word| word.parse().ok());
        parsed.ok_or_else(|| self.fault("expected a number: a list is damaged, or shorter than it declares"))
    }

    fn raw(&mut self, length: usize) -> Result<[u8; 8]> {
        let mut bytes = [0; 8];
        self.input
            .read_exact(&mut bytes[..length])
            .map_err(|_| Error::new("the file is cut off").in_file(&self.path))?;
        Ok(bytes)
    }

    fn label(&mut self) -> Result<i64> {
        match self.binary {
            Some(binary) => Ok(binary.label(&self.raw(binary.label_bytes)?[..binary.label_bytes])),
            None => self.text(),
        }
    }

    /// The length that the next list declares.
    pub fn count(&mut self) -> Result<usize> {
        self.text::<u32>().map(|count| count as usize)
    }

    /// Visits the rows of a list whose count has been read. Nothing is reserved, so a false count costs nothing.
    fn rows(&mut self, count: usize, mut row: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        // An empty binary list has no brackets.
        if count == 0 && self.peek()? != Some(b'(') {
            return Ok(());
        }
        self.expect(b'(')?;
        (0..count).try_for_each(|_| row(self))?;
        self.expect(b')')
    }

    /// Visits each number of a list of labels, and returns how many there are.
    pub fn labels(&mut self, mut visit: impl FnMut(i64)) -> Result<usize> {
        let count = self.count()?;
        // A mesh of one cell has `6{0}` as its owners.
        if count <= 1000 && self.eat(b'{')? {
            std::iter::repeat_n(self.text()?, count).for_each(visit);
            return self.expect(b'}').map(|()| count);
        }
        self.rows(count, |file| file.label().map(&mut visit)).map(|()| count)
    }

    pub fn points(&mut self, mut visit: impl FnMut([f64; 3]) -> Result<()>) -> Result<()> {
        let count = self.count()?;
        self.rows(count, |file| {
            let point = match file.binary {
                Some(binary) => {
                    let mut scalar = || {
                        file.raw(binary.scalar_bytes)
                            .map(|bytes| binary.scalar(&bytes[..binary.scalar_bytes]))
                    };
                    [scalar()?, scalar()?, scalar()?]
                }
                None => {
                    file.expect(b'(')?;
                    let point = [file.text()?, file.text()?, file.text()?];
                    file.expect(b')').map(|()| point)?
                }
            };
            if point.iter().all(|part| part.is_finite()) {
                visit(point)
            } else {
                Err(file.fault("a coordinate is not finite"))
            }
        })
    }

    /// Where each face starts and where the last ends, and the points of all.
    pub fn faces(&mut self) -> Result<(Vec<u64>, Vec<i64>)> {
        let (mut offsets, mut points) = (Vec::new(), Vec::new());
        if self.is_compact {
            self.labels(|offset| offsets.push(offset as u64))?;
            self.labels(|point| points.push(point))?;
        } else {
            offsets.push(0);
            let count = self.count()?;
            self.rows(count, |file| {
                file.labels(|point| points.push(point))?;
                offsets.push(points.len() as u64);
                Ok(())
            })?;
        }
        let spans_all = offsets.first() == Some(&0) && offsets.last() == Some(&(points.len() as u64));
        match spans_all && offsets.windows(2).all(|pair| pair[1].saturating_sub(pair[0]) >= 3) {
            true => Ok((offsets, points)),
            false => Err(Error::new("a face has fewer than three points, or the offsets do not fit")
                .in_file(&self.path)),
        }
    }
}
