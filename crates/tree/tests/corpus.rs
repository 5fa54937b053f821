//! Every file of the corpus, copied node by node, judged by the CGNS project's own `cgnsdiff`.

use std::path::{Path, PathBuf};
use std::process::Command;

use boco_tree::{Tree, Writer};

fn corpus_files() -> Vec<PathBuf> {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus/cgns");
    let Ok(folders) = corpus.read_dir() else {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "the corpus is missing");
        eprintln!("skipped: there is no corpus");
        return Vec::new();
    };
    let files = folders.flatten().filter_map(|folder| folder.path().read_dir().ok()).flatten();
    files.map(|file| file.unwrap().path()).collect()
}

#[test]
fn copies_equal_their_sources() {
    let folder = tempfile::tempdir().unwrap();
    for source in corpus_files() {
        let writer = Writer::create(&folder.path().join("copy.cgns")).unwrap();
        let root = Tree::open(&source).unwrap().root().unwrap();
        let broken = writer.root().unwrap().copy_file(&root).unwrap();
        writer.finish().unwrap();
        assert!(broken.is_empty(), "{}", broken[0]);

        let output = Command::new("cgnsdiff")
            .current_dir(source.parent().unwrap())
            .args(["-d", "-f"])
            .args([Path::new(source.file_name().unwrap()), &folder.path().join("copy.cgns")])
            .output()
            .expect("cgnsdiff is installed");
        let text = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
        // The roots of the two containers have different labels.
        let differences: Vec<_> = text.lines().filter(|line| !line.starts_with("/ <> / : labels")).collect();
        assert!(output.status.success() && differences.is_empty(), "{}: {differences:#?}", source.display());
    }
}
