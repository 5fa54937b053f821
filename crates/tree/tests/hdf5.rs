//! Writing, editing and linking HDF5 files.

use std::path::Path;

use boco_tree::{DataType, ErrorKind, Group, Link, Node, PlainFile, Slice, Tree, Values, Writer};

fn write(path: &Path, fill: impl FnOnce(&Group<'_>)) {
    let writer = Writer::create(path).unwrap();
    fill(&writer.root().unwrap());
    writer.finish().unwrap();
}

fn node(file: &Path, path: &str) -> boco_tree::Result<Node> {
    path.split('/').try_fold(Tree::open(file)?.root()?, |node, name| Ok(node.child(name)?.unwrap()))
}

fn count(node: &Node) -> boco_tree::Result<usize> {
    node.children()?.try_fold(1, |sum, child| Ok(sum + count(&child?)?))
}

#[test]
fn any_run_of_an_array_is_written_and_read() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    let values: Vec<i32> = (0..60).collect();
    for piece in [1, 4, 7, 12, 25, 60] {
        write(&path, |root| {
            let mut array = root.add_array("a", "DataArray_t", DataType::I4, &[3, 4, 5]).unwrap();
            values.chunks(piece).for_each(|piece| array.append(Slice::I4(piece)).unwrap());
            array.finish().unwrap();
        });
        let array = node(&path, "a").unwrap().array().unwrap().unwrap();
        assert_eq!(array.dims(), [3, 4, 5]);
        for start in 0..=60 - piece {
            let read = array.read(start as u64..(start + piece) as u64).unwrap();
            assert_eq!(read, Values::I4(values[start..start + piece].to_vec()));
        }
        assert!(array.read(0..61).is_err());
    }
}

#[test]
fn wrong_counts_and_names_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    write(&folder.path().join("a"), |root| {
        assert!(root.add_data("few", "DataArray_t", &[3], Slice::I4(&[1, 2])).is_err());
        assert!(root.add_data("many", "DataArray_t", &[1], Slice::I4(&[1, 2])).is_err());
        assert!(root.add_data("none", "DataArray_t", &[0], Slice::I4(&[])).is_err());
        for name in ["", ".", "a/b", " data", "few", &"x".repeat(33)] {
            assert!(root.add(name, "Family_t").is_err(), "{name}");
        }
    });
}

#[test]
fn the_same_calls_give_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let bytes = |name| {
        let path = folder.path().join(name);
        write(&path, |root| drop(root.add_data("a", "Descriptor_t", &[2], Slice::C1(b"hi")).unwrap()));
        std::fs::read(path).unwrap()
    };
    let first = bytes("a");
    // HDF5's timestamps count seconds.
    std::thread::sleep(std::time::Duration::from_millis(1100));
    assert!(first == bytes("b"));
    assert_eq!(first[8], 2, "the superblock's version");
}

#[test]
fn editing_keeps_the_order_of_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    // Above eight members HDF5 stores a group in another way.
    for extra in [0, 20] {
        let others: Vec<String> = (0..extra).rev().map(|number| number.to_string()).collect();
        write(&path, |root| {
            for name in others.iter().map(String::as_str).chain(["z", "y", "x", "w"]) {
                root.add(name, "Family_t").unwrap();
            }
        });
        let writer = Writer::edit(&path).unwrap();
        let root = writer.root().unwrap();
        root.remove("y").unwrap();
        root.move_to_end("z").unwrap();
        root.move_to_end("x").unwrap();
        root.child("w").unwrap().unwrap().set_data(Some((&[1], Slice::R8(&[0.5])))).unwrap();
        drop(root);
        writer.finish().unwrap();
        let names = Tree::open(&path).unwrap().root().unwrap().names().unwrap();
        assert_eq!(names[..extra], others);
        assert_eq!(names[extra..], ["w", "z", "x"]);
        assert_eq!(node(&path, "w").unwrap().array().unwrap().unwrap().reals(0..1).unwrap(), [0.5]);
    }
}

#[test]
fn links_are_followed_and_their_faults_named() {
    let folder = tempfile::tempdir().unwrap();
    let (a, b) = (folder.path().join("a"), folder.path().join("b"));
    write(&b, |root| {
        root.add("zone", "Zone_t").unwrap().add("grid", "GridCoordinates_t").unwrap();
        root.add("there", "Zone_t").unwrap().add_link("back", &Link::new("a", "/round")).unwrap();
    });
    write(&a, |root| {
        for (name, file, path) in [
            ("outer", "b", "/zone"),
            ("through", "", "/outer/grid"),
            ("no file", "c", "/zone"),
            ("no node", "b", "/zone/flow"),
            ("ping", "", "/pong"),
            ("pong", "a", "/ping"),
            ("round", "b", "/there"),
        ] {
            root.add_link(name, &Link::new(file, path)).unwrap();
        }
        root.add("parent", "Zone_t").unwrap().add_link("up", &Link::new("", "/parent")).unwrap();
    });
    let through = node(&a, "through").unwrap();
    assert_eq!((through.name(), through.label()), ("through", "GridCoordinates_t"));
    assert_eq!(through.home(), (b.canonicalize().unwrap().as_path(), "/zone/grid"));
    let fault = |path| node(&a, path).and_then(|node| count(&node)).unwrap_err();
    assert!(
        fault("no file")
            .to_string()
            .ends_with("/no file: the link to /zone in c is dangling: there is no such file")
    );
    assert!(fault("no node").to_string().ends_with("there is no node /zone/flow"));
    for path in ["ping", "round", "parent"] {
        assert!(matches!(fault(path).kind(), ErrorKind::LinkLoop(_)), "{path}");
    }

    drop(through);
    let writer = Writer::edit(&a).unwrap();
    assert!(writer.root().unwrap().child("outer").is_ok_and(|child| child.is_none()));
}

#[test]
fn a_cut_off_file_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    write(&path, |root| drop(root.add_data("a", "DataArray_t", &[5000], Slice::R8(&[1.0; 5000])).unwrap()));
    let bytes = std::fs::read(&path).unwrap();
    std::fs::write(&path, &bytes[..bytes.len() - 1]).unwrap();
    assert!(Tree::open(&path).is_err_and(|error| matches!(error.kind(), ErrorKind::Damaged(_))));
}

#[test]
fn texts_of_a_plain_file_are_read() {
    use hdf5::types::{FixedAscii, VarLenUnicode};
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.h5");
    {
        let file = hdf5::File::create(&path).unwrap();
        let group = file.create_group("settings").unwrap();
        let fixed = [FixedAscii::<16>::from_ascii("(a 1)").unwrap()];
        let variable = ["(b 2)".parse::<VarLenUnicode>().unwrap()];
        group.new_dataset_builder().with_data(&fixed).create("fixed text").unwrap();
        group.new_dataset_builder().with_data(&variable).create("variable").unwrap();
        group.new_dataset_builder().with_data(b"(c 3)").create("bytes").unwrap();
        group.new_dataset_builder().with_data(&[1.0]).create("number").unwrap();
    }
    let file = PlainFile::open(&path).unwrap();
    assert!(file.exists("/settings") && !file.exists("/meshes/1"));
    assert_eq!(file.bytes("/settings/fixed text").unwrap(), b"(a 1)");
    assert_eq!(file.bytes("/settings/variable").unwrap(), b"(b 2)");
    assert_eq!(file.bytes("/settings/bytes").unwrap(), b"(c 3)");
    assert!(file.bytes("/settings/number").is_err() && file.bytes("/none").is_err());
}
