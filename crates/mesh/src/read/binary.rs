//! The data bytes of a binary file, with the markers of Fortran records taken out.

use boco_format::{Error, Result};

use super::input::Input;

/// More records than any grid has: one for each plane of each block at most.
const RECORDS: usize = 1 << 22;

/// A run of data bytes. A compiler splits a long record into several.
#[derive(Clone, Copy)]
struct Piece {
    /// The data bytes before it.
    start: u64,
    /// Its file offset.
    offset: u64,
    length: u64,
    ends_record: bool,
}

pub(super) struct Payload {
    input: Input,
    pieces: Vec<Piece>,
    position: u64,
    pub length: u64,
    /// The byte order that record markers show; none in a plain stream.
    pub big_endian: Option<bool>,
    /// What is wrong with a file that begins with records and does not keep to them.
    pub damage: Option<Error>,
}

pub(super) fn integer(bytes: &[u8], big_endian: bool) -> i64 {
    match (<[u8; 4]>::try_from(bytes), <[u8; 8]>::try_from(bytes)) {
        (Ok(four), _) => if big_endian { i32::from_be_bytes(four) } else { i32::from_le_bytes(four) }.into(),
        (_, Ok(eight)) if big_endian => i64::from_be_bytes(eight),
        (_, Ok(eight)) => i64::from_le_bytes(eight),
        _ => 0,
    }
}

impl Payload {
    pub(super) fn new(mut input: Input) -> Result<Self> {
        let mut damage = None;
        for (width, big_endian) in [(4, false), (4, true), (8, false), (8, true)] {
            let (pieces, is_whole) = records(&mut input, width, big_endian)?;
            if let Some(last) = pieces.last().filter(|_| is_whole) {
                let (length, big_endian) = (last.start + last.length, Some(big_endian));
                return Ok(Self { input, pieces, position: 0, length, big_endian, damage: None });
            }
            let record = pieces.iter().filter(|piece| piece.ends_record).count() + 1;
            let fault = Error::new(format!("the grid is cut off or damaged in Fortran record {record}"));
            // A plain stream can begin like one record by chance, but not like two.
            match pieces.len() {
                0 => {}
                1 => damage = damage.or(Some(fault)),
                _ => return Err(fault.in_file(input.path())),
            }
        }
        let length = input.seek(u64::MAX)?;
        let pieces = vec![Piece { start: 0, offset: 0, length, ends_record: true }];
        Ok(Self { input, pieces, position: 0, length, big_endian: None, damage })
    }

    /// Whether a record ends after that many data bytes. None in a plain stream.
    pub(super) fn ends_record(&self, position: u64) -> Option<bool> {
        let found = self.pieces.binary_search_by_key(&position, |piece| piece.start + piece.length);
        self.big_endian.map(|_| found.is_ok_and(|at| self.pieces[at].ends_record))
    }

    pub(super) fn seek(&mut self, position: u64) {
        self.position = position;
    }

    pub(super) fn read(&mut self, mut bytes: &mut [u8]) -> Result<()> {
        while !bytes.is_empty() {
            let at = self.pieces.partition_point(|piece| piece.start + piece.length <= self.position);
            let mut count = 0;
            if let Some(piece) = self.pieces.get(at) {
                let skipped = self.position - piece.start;
                let wanted = (piece.length - skipped).min(bytes.len() as u64) as usize;
                self.input.seek(piece.offset + skipped)?;
                count = self.input.fill(&mut bytes[..wanted])?;
            }
            if count == 0 {
                return Err(Error::new("the grid is cut off").in_file(self.input.path()));
            }
            self.position += count as u64;
            bytes = &mut bytes[count..];
        }
        Ok(())
    }
}

/// The chain of records from the file's start, and whether it reaches the file's end.
fn records(input: &mut Input, width: usize, big_endian: bool) -> Result<(Vec<Piece>, bool)> {
    let (mut pieces, mut start, mut offset) = (Vec::<Piece>::new(), 0, 0u64);
    let mut buffer = [0; 8];
    let marker = &mut buffer[..width];
    input.seek(0)?;
    while pieces.len() < RECORDS {
        let count = input.fill(marker)?;
        if count < width {
            let is_whole = count == 0 && pieces.last().is_some_and(|piece| piece.ends_record);
            return Ok((pieces, is_whole));
        }
        // A negative length says that the record goes on in the next piece.
        let declared = integer(marker, big_endian);
        let length = declared.unsigned_abs();
        // The first record is a header of a few integers.
        if length == 0 || pieces.is_empty() && length > 64 {
            break;
        }
        offset += width as u64;
        input.seek(offset.saturating_add(length))?;
        if input.fill(marker)? < width || integer(marker, big_endian).unsigned_abs() != length {
            break;
        }
        pieces.push(Piece { start, offset, length, ends_record: declared > 0 });
        (start, offset) = (start + length, offset + length + width as u64);
    }
    Ok((pieces, false))
}
