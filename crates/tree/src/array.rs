//! The data of a node.

use std::ops::Range;
use std::sync::Arc;

use crate::error::Unplaced;
use crate::file::Walk;
use crate::{ErrorKind, Result, adf, h5};

/// Large arrays move in pieces of this many bytes.
pub(crate) const SLAB: usize = 1 << 20;

/// The type of an array's values, by its CGNS code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DataType {
    /// Characters.
    C1,
    /// Bytes.
    B1,
    /// 32-bit integers.
    I4,
    /// 64-bit integers.
    I8,
    /// Unsigned 32-bit integers.
    U4,
    /// Unsigned 64-bit integers.
    U8,
    /// Single precision.
    R4,
    /// Double precision.
    R8,
    /// Complex, single precision.
    X4,
    /// Complex, double precision.
    X8,
}

impl DataType {
    /// The two-letter code.
    pub fn code(self) -> &'static str {
        match self {
            Self::C1 => "C1",
            Self::B1 => "B1",
            Self::I4 => "I4",
            Self::I8 => "I8",
            Self::U4 => "U4",
            Self::U8 => "U8",
            Self::R4 => "R4",
            Self::R8 => "R8",
            Self::X4 => "X4",
            Self::X8 => "X8",
        }
    }

    pub(crate) fn from_code(code: &[u8]) -> Option<Self> {
        use DataType::*;
        [C1, B1, I4, I8, U4, U8, R4, R8, X4, X8]
            .into_iter()
            .find(|kind| kind.code().as_bytes().eq_ignore_ascii_case(code))
    }

    /// The bytes of one value.
    pub(crate) fn size(self) -> usize {
        match self {
            Self::C1 | Self::B1 => 1,
            Self::I4 | Self::U4 | Self::R4 => 4,
            Self::I8 | Self::U8 | Self::R8 | Self::X4 => 8,
            Self::X8 => 16,
        }
    }
}

/// Values in memory.
#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    /// Characters.
    C1(Vec<u8>),
    /// 32-bit integers.
    I4(Vec<i32>),
    /// 64-bit integers.
    I8(Vec<i64>),
    /// Single precision.
    R4(Vec<f32>),
    /// Double precision.
    R8(Vec<f64>),
    /// Bytes.
    B1(Vec<u8>),
    /// Unsigned 32-bit integers.
    U4(Vec<u32>),
    /// Unsigned 64-bit integers.
    U8(Vec<u64>),
}

/// Values to write.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slice<'a> {
    /// Characters.
    C1(&'a [u8]),
    /// 32-bit integers.
    I4(&'a [i32]),
    /// 64-bit integers.
    I8(&'a [i64]),
    /// Single precision.
    R4(&'a [f32]),
    /// Double precision.
    R8(&'a [f64]),
    /// Bytes.
    B1(&'a [u8]),
    /// Unsigned 32-bit integers.
    U4(&'a [u32]),
    /// Unsigned 64-bit integers.
    U8(&'a [u64]),
}

impl Values {
    /// The same values, borrowed.
    pub fn as_slice(&self) -> Slice<'_> {
        match self {
            Self::C1(values) => Slice::C1(values),
            Self::I4(values) => Slice::I4(values),
            Self::I8(values) => Slice::I8(values),
            Self::R4(values) => Slice::R4(values),
            Self::R8(values) => Slice::R8(values),
            Self::B1(values) => Slice::B1(values),
            Self::U4(values) => Slice::U4(values),
            Self::U8(values) => Slice::U8(values),
        }
    }
}

impl<'a> Slice<'a> {
    /// The type of the values.
    pub fn data_type(self) -> DataType {
        match self {
            Self::C1(_) => DataType::C1,
            Self::I4(_) => DataType::I4,
            Self::I8(_) => DataType::I8,
            Self::R4(_) => DataType::R4,
            Self::R8(_) => DataType::R8,
            Self::B1(_) => DataType::B1,
            Self::U4(_) => DataType::U4,
            Self::U8(_) => DataType::U8,
        }
    }

    /// The values as they lie in memory, which compares them bit for bit.
    pub fn bytes(self) -> &'a [u8] {
        h5::bytes_of(self)
    }
}

/// The number of values of an array, if their bytes can be counted at all.
pub(crate) fn count(data_type: DataType, dims: &[u64]) -> Unplaced<u64> {
    dims.iter()
        .try_fold(1u64, |product, &dim| product.checked_mul(dim))
        .filter(|count| count.checked_mul(data_type.size() as u64).is_some())
        .ok_or_else(|| ErrorKind::Damaged(format!("an array has the impossible dimensions {dims:?}")))
}

pub(crate) enum Storage {
    Adf(adf::Data),
    Hdf5(h5::Dataset),
}

/// The array of a node, still on disk. Ranges count values from 0, the first dimension running fastest.
pub struct Array {
    pub(crate) storage: Storage,
    pub(crate) data_type: DataType,
    pub(crate) dims: Vec<u64>,
    pub(crate) count: u64,
    pub(crate) walk: Arc<Walk>,
    pub(crate) node: String,
}

impl Array {
    /// The type of the values.
    pub fn data_type(&self) -> DataType {
        self.data_type
    }

    /// The dimensions in CGNS order: the first runs fastest.
    pub fn dims(&self) -> &[u64] {
        &self.dims
    }

    /// The number of values.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// All values, in their own type.
    pub fn values(&self) -> Result<Values> {
        self.read(0..self.count)
    }

    /// Some values, in their own type.
    pub fn read(&self, range: Range<u64>) -> Result<Values> {
        Ok(match self.data_type {
            DataType::C1 => Values::C1(self.convert(range, u8::from_ne_bytes)?),
            DataType::B1 => Values::B1(self.convert(range, u8::from_ne_bytes)?),
            DataType::I4 => Values::I4(self.convert(range, i32::from_ne_bytes)?),
            DataType::I8 => Values::I8(self.convert(range, i64::from_ne_bytes)?),
            DataType::U4 => Values::U4(self.convert(range, u32::from_ne_bytes)?),
            DataType::U8 => Values::U8(self.convert(range, u64::from_ne_bytes)?),
            DataType::R4 => Values::R4(self.convert(range, f32::from_ne_bytes)?),
            DataType::R8 => Values::R8(self.convert(range, f64::from_ne_bytes)?),
            DataType::X4 | DataType::X8 => return Err(self.expected("real numbers, integers or text")),
        })
    }

    /// Some values of an array of integers of any width.
    pub fn integers(&self, range: Range<u64>) -> Result<Vec<i64>> {
        match self.data_type {
            DataType::I4 => self.convert(range, |bytes| i32::from_ne_bytes(bytes).into()),
            DataType::U4 => self.convert(range, |bytes| u32::from_ne_bytes(bytes).into()),
            DataType::I8 => self.convert(range, i64::from_ne_bytes),
            DataType::U8 => {
                let values = self.convert(range, i64::from_ne_bytes)?;
                if values.iter().any(|&value| value < 0) {
                    return Err(self.expected("integers below 2^63"));
                }
                Ok(values)
            }
            _ => Err(self.expected("integers")),
        }
    }

    /// Some values of an array of numbers of any type.
    pub fn reals(&self, range: Range<u64>) -> Result<Vec<f64>> {
        match self.data_type {
            DataType::R4 => self.convert(range, |bytes| f32::from_ne_bytes(bytes).into()),
            DataType::R8 => self.convert(range, f64::from_ne_bytes),
            DataType::C1 | DataType::B1 | DataType::X4 | DataType::X8 => Err(self.expected("numbers")),
            _ => Ok(self.integers(range)?.into_iter().map(|value| value as f64).collect()),
        }
    }

    fn convert<T, const N: usize>(&self, range: Range<u64>, value: impl Fn([u8; N]) -> T) -> Result<Vec<T>> {
        let wanted = range.end.saturating_sub(range.start);
        self.check(&range)?;
        let mut values = Vec::new();
        if !usize::try_from(wanted).is_ok_and(|wanted| values.try_reserve_exact(wanted).is_ok()) {
            return Err(self.fail(ErrorKind::Limit(format!("{wanted} values do not fit into memory"))));
        }
        self.slabs(range, |bytes| {
            values.extend(bytes.as_chunks::<N>().0.iter().map(|bytes| value(*bytes)));
            Ok(())
        })?;
        Ok(values)
    }

    fn check(&self, range: &Range<u64>) -> Result<()> {
        if range.start > range.end || range.end > self.count {
            let text = format!("expected at least {} values, found {}", range.end, self.count);
            return Err(self.fail(ErrorKind::Invalid(text)));
        }
        Ok(())
    }

    /// Hands the values to `each` in pieces, as bytes in this machine's order.
    pub(crate) fn slabs(&self, range: Range<u64>, mut each: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let size = self.data_type.size();
        let mut buffer = Vec::new();
        let mut start = range.start;
        while start < range.end {
            let count = (range.end - start).min((SLAB / size) as u64);
            buffer.resize(count as usize * size, 0);
            match &self.storage {
                Storage::Adf(data) => data.read(self.data_type, start, &mut buffer),
                Storage::Hdf5(dataset) => dataset.read(start, &mut buffer),
            }
            .map_err(|kind| self.fail(kind))?;
            each(&buffer)?;
            start += count;
        }
        Ok(())
    }

    fn expected(&self, what: &str) -> crate::Error {
        self.fail(ErrorKind::Invalid(format!(
            "expected {what}, found data of type {}",
            self.data_type.code()
        )))
    }

    fn fail(&self, kind: ErrorKind) -> crate::Error {
        self.walk.fail(kind, &self.node)
    }
}
