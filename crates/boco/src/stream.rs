//! Inputs that can be read only once: standard input, and the pipes that a shell gives as paths.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use boco_format::{Error, Result, Source};
use boco_tree::Container;
use flate2::bufread::MultiGzDecoder;

/// Whether a path is that of a pipe or a device.
pub(crate) fn is_pipe(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// All the text of an input, if it is a stream.
pub(crate) fn read(input: &Path) -> Result<Option<Source>> {
    if input != Path::new("-") {
        return is_pipe(input).then(|| text(input, boco_format::open(input)?)).transpose();
    }
    let name = Path::new("standard input");
    let mut stdin = io::stdin().lock();
    match stdin.fill_buf().map_err(|error| Error::io(name, &error))?.starts_with(&[0x1f, 0x8b]) {
        true => text(name, BufReader::new(MultiGzDecoder::new(stdin))).map(Some),
        false => text(name, stdin).map(Some),
    }
}

fn text(name: &Path, mut reader: impl Read) -> Result<Source> {
    let mut head = Vec::new();
    reader.by_ref().take(4096).read_to_end(&mut head).map_err(|error| Error::io(name, &error))?;
    if Container::of(&head).is_some() {
        let error = Error::new("a CGNS file cannot be read from standard input or a pipe");
        return Err(error.in_file(name).with_help("name the file"));
    }
    Source::from_reader(name, head.chain(reader))
}
