//! HDF5 files that are not CGNS.

use std::ffi::CString;
use std::path::{Path, PathBuf};

use crate::error::Unplaced;
use crate::{ErrorKind, Result, h5};

/// Any HDF5 file, open for reading the texts in it.
pub struct PlainFile {
    root: h5::Group,
    path: PathBuf,
}

impl PlainFile {
    /// Opens the file.
    pub fn open(path: &Path) -> Result<Self> {
        let open = || -> Unplaced<_> { h5::File::open(path, std::fs::metadata(path)?.len())?.root() };
        Ok(Self { root: open().map_err(|kind| kind.at(path, ""))?, path: path.to_owned() })
    }

    /// Whether there is a group or dataset at `path`, such as `/settings/Rampant Variables`.
    pub fn exists(&self, path: &str) -> bool {
        CString::new(path).is_ok_and(|path| self.root.reaches(&path))
    }

    /// The content of the dataset at `path`: bytes, or strings of fixed or variable length, joined. NULs at the
    /// end are left off.
    pub fn bytes(&self, path: &str) -> Result<Vec<u8>> {
        match CString::new(path) {
            Ok(name) if self.root.reaches(&name) => self.root.bytes(&name),
            _ => Err(ErrorKind::Invalid("there is no such dataset".into())),
        }
        .map_err(|kind| kind.at(&self.path, path))
    }
}
