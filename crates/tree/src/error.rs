//! What can go wrong, and where.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::Link;

/// The result of this crate's functions.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A result that does not yet know its file and node.
pub(crate) type Unplaced<T> = std::result::Result<T, ErrorKind>;

/// A failure, with the file and the node at which it happened.
#[derive(Debug, thiserror::Error)]
pub struct Error(Box<Placed>);

#[derive(Debug)]
struct Placed {
    file: PathBuf,
    node: String,
    kind: ErrorKind,
}

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system refused.
    #[error("{0}")]
    Io(#[from] std::io::Error),
    /// The file is in neither container.
    #[error("not a CGNS file: it is neither HDF5 nor ADF")]
    NotCgns,
    /// The file contradicts its own format.
    #[error("the file is damaged or cut off: {0}")]
    Damaged(String),
    /// The HDF5 library refused.
    #[error("the HDF5 library reports: {0}")]
    Hdf5(String),
    /// A link leads nowhere.
    #[error("the link to {link} is dangling: {reason}")]
    DanglingLink {
        /// Where the link points.
        link: Link,
        /// What is missing.
        reason: String,
    },
    /// A link leads back to itself, or to a node that holds it.
    #[error("the link to {0} is part of a loop")]
    LinkLoop(Link),
    /// The tree is deeper or larger than any real file of this size.
    #[error("{0}")]
    Limit(String),
    /// The node cannot be read or written in the way that was asked.
    #[error("{0}")]
    Invalid(String),
}

impl ErrorKind {
    pub(crate) fn at(self, file: &Path, node: &str) -> Error {
        Error(Box::new(Placed { file: file.to_owned(), node: node.to_owned(), kind: self }))
    }
}

impl Error {
    /// The file that was opened.
    pub fn file(&self) -> &Path {
        &self.0.file
    }

    /// The path of the node; empty if the failure concerns the whole file.
    pub fn node(&self) -> &str {
        &self.0.node
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Whether the cause is a link that cannot be followed, so that the rest of the file is sound.
    pub fn is_broken_link(&self) -> bool {
        matches!(self.kind(), ErrorKind::DanglingLink { .. } | ErrorKind::LinkLoop(_))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.file().display())?;
        if !self.node().is_empty() {
            write!(f, "{}: ", self.node())?;
        }
        self.kind().fmt(f)
    }
}
