//! Errors that point at their cause.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of anything that reads or writes a case.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Where in the input a fault lies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A file as a whole.
    File(PathBuf),
    /// A position in a text file.
    Line {
        /// The file.
        path: PathBuf,
        /// The line, from 1.
        line: usize,
        /// The column in characters, from 1.
        column: usize,
        /// The text of the line.
        text: String,
    },
    /// A node of a CGNS file.
    Node {
        /// The file.
        path: PathBuf,
        /// The node's path.
        node: String,
    },
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => write!(f, "{}", path.display()),
            Self::Line { path, line, column, .. } => write!(f, "{}:{line}:{column}", path.display()),
            Self::Node { path, node } => write!(f, "{}: {node}", path.display()),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
struct Details {
    message: String,
    place: Option<Place>,
    help: Option<String>,
}

/// What went wrong, where, and the likely cure. `Display` gives all three, on several lines.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

impl Error {
    /// An error that says what was wrong, or what was expected.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), place: None, help: None }))
    }

    /// A failure to read or write a file.
    pub fn io(path: &Path, error: &std::io::Error) -> Self {
        let text = error.to_string();
        Self::new(text.split(" (os error").next().unwrap_or(&text)).in_file(path)
    }

    /// This error at that place, unless it has one already.
    pub fn at(mut self, place: Place) -> Self {
        self.0.place.get_or_insert(place);
        self
    }

    /// This error in that file, unless it has a place already.
    pub fn in_file(self, path: &Path) -> Self {
        self.at(Place::File(path.to_owned()))
    }

    /// This error at a CGNS node, unless it has a place already.
    pub fn at_node(self, path: &Path, node: impl Into<String>) -> Self {
        self.at(Place::Node { path: path.to_owned(), node: node.into() })
    }

    /// This error with its likely cure.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// This error with the valid word that is nearest to a misspelt one, if any is near.
    pub fn suggesting<'a>(self, word: &str, valid: impl IntoIterator<Item = &'a str>) -> Self {
        match boco_model::nearest(word, valid) {
            Some(near) => self.with_help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    /// What was wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// The likely cure.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        if let Some(place) = self.place() {
            write!(f, "\n  --> {place}")?;
        }
        if let Some(Place::Line { line, column, text, .. }) = self.place() {
            // A window of a long line, with nothing in it that a terminal would act on.
            let skipped = column.saturating_sub(80);
            let shown: String =
                text.chars().skip(skipped).take(120).map(|c| if c.is_control() { ' ' } else { c }).collect();
            let (margin, indent) =
                (" ".repeat(line.to_string().len()), " ".repeat(column.saturating_sub(skipped + 1)));
            write!(f, "\n  {line} | {}\n  {margin} | {indent}^", shown.trim_end())?;
        }
        self.help().map_or(Ok(()), |help| write!(f, "\nhelp: {help}"))
    }
}

impl std::error::Error for Error {}
