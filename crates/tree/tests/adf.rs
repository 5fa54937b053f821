//! ADF files made here in every variant, whole and damaged.

use std::path::Path;

use boco_tree::{ErrorKind, Node, Tree, Values};

/// Lays out an ADF file, children before their parents.
struct Builder {
    bytes: Vec<u8>,
    binary: bool,
    big_endian: bool,
}

impl Builder {
    fn new(binary: bool, big_endian: bool) -> Self {
        Self { bytes: vec![b' '; 266], binary, big_endian }
    }

    fn number(&self, value: usize, width: usize) -> Vec<u8> {
        match (self.binary, self.big_endian) {
            (false, _) => format!("{value:0width$X}").into_bytes(),
            (true, true) => (value as u64).to_be_bytes()[8 - width..].to_vec(),
            (true, false) => (value as u64).to_le_bytes()[..width].to_vec(),
        }
    }

    fn pointer(&self, address: usize) -> Vec<u8> {
        [self.number(address / 4096, 8), self.number(address % 4096, 4)].concat()
    }

    fn block(&mut self, tags: [&str; 2], body: &[u8]) -> usize {
        let address = self.bytes.len();
        let end = self.pointer(address + 16 + body.len());
        self.bytes.extend([tags[0].as_bytes(), &end, body, tags[1].as_bytes()].concat());
        address
    }

    /// A node whose data is cut into two chunks at an odd place.
    fn node(&mut self, code: &str, count: usize, data: &[u8], children: &[(&str, usize)]) -> usize {
        let entry =
            |&(name, at): &(&str, usize)| [format!("{name:32}").into_bytes(), self.pointer(at)].concat();
        let entries: Vec<u8> = children.iter().flat_map(entry).collect();
        let table = self.block(["SNTb", "snTE"], &entries);
        let mut chunks = Vec::new();
        for part in <[&[u8]; 2]>::from(data.split_at(data.len().min(3))) {
            let start = self.block(["DaTa", "dEnD"], part);
            chunks.extend([self.pointer(start), self.pointer(start + 16 + part.len())].concat());
        }
        let chunks = self.block(["DCtb", "dcTE"], &chunks);
        let address = self.bytes.len();
        let header = [
            format!("NoDe{:32}{:32}{2:08X}{2:08X}", "", "Label_t", children.len()).into_bytes(),
            self.pointer(table),
            format!("{code:32}01").into_bytes(),
            self.number(count, 8).repeat(12),
            b"0002".to_vec(),
            self.pointer(chunks),
            b"TaiL".to_vec(),
        ];
        self.bytes.extend(header.concat());
        address
    }

    fn link(&mut self, target: &str) -> usize {
        self.node("LK", target.len(), target.as_bytes(), &[])
    }

    fn finish(mut self, children: &[(&str, usize)]) -> Vec<u8> {
        let root = self.node("MT", 0, &[], children);
        let pointers = [self.pointer(root), self.pointer(self.bytes.len() - 1)].concat();
        let version =
            if self.binary { "ADF Database Version B02012>" } else { "ADF Database Version A02011>" };
        self.bytes[4..32].copy_from_slice(version.as_bytes());
        self.bytes[100] = if self.big_endian { b'B' } else { b'L' };
        self.bytes[106..130].copy_from_slice(b"010204080408080808080808");
        self.bytes[134..158].copy_from_slice(&pointers);
        self.bytes
    }
}

fn sample(binary: bool, big_endian: bool) -> Vec<u8> {
    let mut file = Builder::new(binary, big_endian);
    let bytes = |value: f64| if big_endian { value.to_be_bytes() } else { value.to_le_bytes() };
    let numbers = file.node("R8", 2, &[bytes(1.5), bytes(-0.1)].concat(), &[]);
    let text = file.node("C1", 6, b"BCWall and stale bytes", &[("numbers", numbers)]);
    let link = file.link(">/text/numbers");
    file.finish(&[("text", text), ("link", link)])
}

fn read(path: &Path, bytes: &[u8]) -> boco_tree::Result<Vec<(String, Values)>> {
    fn walk(node: &Node, found: &mut Vec<(String, Values)>) -> boco_tree::Result<()> {
        if let Some(array) = node.array()? {
            found.push((node.path().to_owned(), array.values()?));
        }
        node.children()?.try_for_each(|child| walk(&child?, found))
    }
    std::fs::write(path, bytes).unwrap();
    let mut found = Vec::new();
    walk(&Tree::open(path)?.root()?, &mut found)?;
    Ok(found)
}

#[test]
fn all_variants_read_alike() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let numbers = Values::R8(vec![1.5, -0.1]);
    let expected =
        [("/text", Values::C1(b"BCWall".to_vec())), ("/text/numbers", numbers.clone()), ("/link", numbers)];
    let expected = expected.map(|(path, values)| (path.to_owned(), values));
    for (binary, big_endian) in [(false, false), (false, true), (true, false), (true, true)] {
        assert_eq!(read(file.path(), &sample(binary, big_endian)).unwrap(), expected);
    }
}

#[test]
fn every_cut_is_an_error_and_no_changed_byte_panics() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for binary in [false, true] {
        let whole = sample(binary, false);
        let mut refused = 0;
        for at in 0..whole.len() {
            assert!(read(file.path(), &whole[..at]).is_err(), "cut at {at}");
            let mut changed = whole.clone();
            changed[at] = if binary { 0xFF } else { b'F' };
            refused += usize::from(read(file.path(), &changed).is_err());
        }
        assert!(refused > 200, "{refused}");
    }
}

#[test]
fn a_small_file_cannot_unfold_without_end() {
    let path = tempfile::NamedTempFile::new().unwrap();
    let is_limit = |bytes: &[u8]| matches!(read(path.path(), bytes).unwrap_err().kind(), ErrorKind::Limit(_));

    let mut doubling = Builder::new(true, false);
    let top = (0..40)
        .fold(doubling.node("MT", 0, &[], &[]), |at, _| doubling.node("MT", 0, &[], &[("a", at), ("b", at)]));
    assert!(is_limit(&doubling.finish(&[("top", top)])));

    let mut deep = Builder::new(true, false);
    let top = (0..200).fold(deep.node("MT", 0, &[], &[]), |at, _| deep.node("MT", 0, &[], &[("a", at)]));
    assert!(is_limit(&deep.finish(&[("top", top)])));

    let mut large = Builder::new(true, false);
    let node = large.node("R8", 1 << 40, &[0; 8], &[]);
    let error = read(path.path(), &large.finish(&[("large", node)])).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Damaged(_)), "{error}");
}
