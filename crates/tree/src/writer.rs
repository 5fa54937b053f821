//! Creating and editing HDF5 files.

use std::path::{Path, PathBuf};

use crate::error::Unplaced;
use crate::{DataType, Error, ErrorKind, Link, MAX_NAME, MAX_RANK, Result, Slice, array, decode, h5};

/// An HDF5 file that is open for writing. It is complete only once [`Writer::finish`] has succeeded.
///
/// The same calls give the same bytes. Links are never followed, so no other file can change.
pub struct Writer {
    file: h5::File,
    times: h5::Times,
    path: PathBuf,
}

/// A node of a file that is being written.
pub struct Group<'w> {
    group: h5::Group,
    writer: &'w Writer,
    path: String,
}

/// An array that is written piece by piece, the first dimension running fastest.
pub struct ArrayWriter<'w> {
    dataset: h5::Dataset,
    node: Group<'w>,
    written: u64,
}

impl Writer {
    /// Creates a file that holds the root node alone, in place of any other at `path`.
    pub fn create(path: &Path) -> Result<Self> {
        Self::new(h5::File::create(path), path)
    }

    /// Opens an HDF5 file to change it. A failure can leave it damaged, so edit a copy.
    pub fn edit(path: &Path) -> Result<Self> {
        Self::new(h5::File::edit(path), path)
    }

    fn new(file: Unplaced<h5::File>, path: &Path) -> Result<Self> {
        let file = file.map_err(|kind| kind.at(path, ""))?;
        Ok(Self { file, times: h5::Times::default(), path: path.to_owned() })
    }

    /// The root node.
    pub fn root(&self) -> Result<Group<'_>> {
        let group = self.file.root().map_err(|kind| kind.at(&self.path, ""))?;
        self.times.note(&group).map_err(|kind| kind.at(&self.path, ""))?;
        Ok(Group { group, writer: self, path: String::new() })
    }

    /// Writes what is still in memory and closes the file. This is where a full disk may show.
    pub fn finish(self) -> Result<()> {
        let closed = self.file.close().and_then(|()| Ok(self.times.restore(&self.path)?));
        closed.map_err(|kind| kind.at(&self.path, ""))
    }
}

fn check_name(name: &[u8]) -> Unplaced<()> {
    let fault = match name {
        [] => "it is empty",
        _ if name.len() > MAX_NAME => "it is longer than 32 bytes",
        [b'.'] => "it means the parent node",
        [b' ', ..] => "it starts with a blank",
        _ if name.contains(&b'/') => "it holds a slash",
        _ => return Ok(()),
    };
    Err(ErrorKind::Invalid(format!("{:?} cannot be the name of a node: {fault}", decode(name))))
}

fn check_dims(dims: &[u64]) -> Unplaced<()> {
    if dims.is_empty() || dims.len() > MAX_RANK || dims.contains(&0) {
        return Err(ErrorKind::Invalid(format!("an array cannot have the dimensions {dims:?}")));
    }
    Ok(())
}

impl<'w> Group<'w> {
    /// The node's path; empty for the root.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Adds a child without data.
    pub fn add(&self, name: &str, label: &str) -> Result<Group<'w>> {
        self.create(name.as_bytes(), label, "MT")
    }

    /// Adds a child with data.
    pub fn add_data(&self, name: &str, label: &str, dims: &[u64], values: Slice<'_>) -> Result<Group<'w>> {
        let mut array = self.add_array(name, label, values.data_type(), dims)?;
        array.append(values)?;
        array.finish()
    }

    /// Adds a child whose data follows in pieces.
    pub fn add_array(
        &self,
        name: &str,
        label: &str,
        data_type: DataType,
        dims: &[u64],
    ) -> Result<ArrayWriter<'w>> {
        self.create(name.as_bytes(), label, data_type.code())?.start_array(data_type, dims)
    }

    /// Adds a link.
    pub fn add_link(&self, name: &str, link: &Link) -> Result<()> {
        self.create_link(name.as_bytes(), link)
    }

    /// The child of this name; `None` if there is none, or if it is a link.
    pub fn child(&self, name: &str) -> Result<Option<Group<'w>>> {
        let opened =
            self.group.member(name).and_then(|member| member.map(|it| self.group.open(&it)).transpose());
        Ok(match opened.map_err(|kind| self.fail_at(name.as_bytes(), kind))? {
            Some(h5::Opened::Node(group, _)) => {
                self.writer.times.note(&group).map_err(|kind| self.fail_at(name.as_bytes(), kind))?;
                Some(self.below(group, name.as_bytes()))
            }
            _ => None,
        })
    }

    /// The names of the children, in file order.
    pub fn names(&self) -> Result<Vec<String>> {
        let members = self.group.members().map_err(|kind| self.fail(kind))?;
        Ok(members.iter().map(|member| decode(member.name())).collect())
    }

    /// Removes the child of this name with all below it, if there is one. Of a link, only the link goes.
    pub fn remove(&self, name: &str) -> Result<()> {
        self.with_member(name, |member| self.group.remove(member))
    }

    /// Makes the child of this name the last, if there is one.
    pub fn move_to_end(&self, name: &str) -> Result<()> {
        self.with_member(name, |member| self.group.move_to_end(member))
    }

    /// Replaces the node's data; with `None` it has none afterwards.
    pub fn set_data(&self, data: Option<(&[u64], Slice<'_>)>) -> Result<()> {
        let set = || {
            let Some((dims, values)) = data else { return self.group.clear_data("MT") };
            let data_type = values.data_type();
            check_dims(dims)?;
            let (wanted, given) = (array::count(data_type, dims)?, values.bytes().len() / data_type.size());
            if wanted != given as u64 {
                return Err(ErrorKind::Invalid(format!(
                    "{given} values were given for an array of {wanted}"
                )));
            }
            self.group.clear_data(data_type.code())?;
            let dataset = self.group.create_data(data_type, dims)?;
            dataset.write(0, values.bytes())?;
            dataset.close()
        };
        set().map_err(|kind| self.fail(kind))
    }

    fn with_member(&self, name: &str, act: impl FnOnce(&h5::Member) -> Unplaced<()>) -> Result<()> {
        let done = self.group.member(name).and_then(|member| member.as_ref().map_or(Ok(()), act));
        done.map_err(|kind| self.fail_at(name.as_bytes(), kind))
    }

    pub(crate) fn create(&self, name: &[u8], label: &str, code: &str) -> Result<Group<'w>> {
        let create = || {
            check_name(name)?;
            if label.len() > MAX_NAME {
                return Err(ErrorKind::Invalid(format!("the label {label:?} is longer than 32 bytes")));
            }
            self.group.create(name, label.as_bytes(), code)
        };
        Ok(self.below(create().map_err(|kind| self.fail_at(name, kind))?, name))
    }

    pub(crate) fn create_link(&self, name: &[u8], link: &Link) -> Result<()> {
        check_name(name)
            .and_then(|()| self.group.create_link(name, link))
            .map_err(|kind| self.fail_at(name, kind))
    }

    pub(crate) fn start_array(self, data_type: DataType, dims: &[u64]) -> Result<ArrayWriter<'w>> {
        let dataset = check_dims(dims).and_then(|()| self.group.create_data(data_type, dims));
        Ok(ArrayWriter { dataset: dataset.map_err(|kind| self.fail(kind))?, node: self, written: 0 })
    }

    fn below(&self, group: h5::Group, name: &[u8]) -> Group<'w> {
        Group { group, writer: self.writer, path: format!("{}/{}", self.path, decode(name)) }
    }

    fn fail(&self, kind: ErrorKind) -> Error {
        kind.at(&self.writer.path, &self.path)
    }

    fn fail_at(&self, child: &[u8], kind: ErrorKind) -> Error {
        kind.at(&self.writer.path, &format!("{}/{}", self.path, decode(child)))
    }
}

impl<'w> ArrayWriter<'w> {
    /// Writes the next values, which must be of the array's type.
    pub fn append(&mut self, values: Slice<'_>) -> Result<()> {
        let (given, wanted) = (values.data_type(), self.dataset.data_type());
        if given != wanted {
            let text = format!("{} values were given for an array of {}", given.code(), wanted.code());
            return Err(self.node.fail(ErrorKind::Invalid(text)));
        }
        self.append_bytes(values.bytes())
    }

    pub(crate) fn append_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.dataset.write(self.written, bytes).map_err(|kind| self.node.fail(kind))?;
        self.written += (bytes.len() / self.dataset.data_type().size()) as u64;
        Ok(())
    }

    /// Checks that all values were given, and returns the node, which may get children.
    pub fn finish(self) -> Result<Group<'w>> {
        let (given, wanted) = (self.written, self.dataset.count());
        if given != wanted {
            let text = format!("{given} values were given for an array of {wanted}");
            return Err(self.node.fail(ErrorKind::Invalid(text)));
        }
        self.dataset.close().map_err(|kind| self.node.fail(kind))?;
        Ok(self.node)
    }
}
