//! The JSON Schema and the reference, judged by Python's parsers and validator.

use std::fs;
use std::path::Path;

use boco::model::names;

use super::{SPELLINGS, random};
use crate::support::{Run, Scratch, python, root, text};

fn validate(python: &Path, folder: &Scratch, files: &[String]) -> Run {
    folder.write("schema.json", folder.boco(&["schema"]).succeeds().stdout);
    let script = text(&root().join("tests/e2e/text/validate.py"));
    let arguments = [script.as_str(), "schema.json"].into_iter().chain(files.iter().map(String::as_str));
    folder.run(python, &arguments.collect::<Vec<_>>())
}

#[test]
fn every_sample_validates() {
    let (python, folder) = (or_skip!(python()), Scratch::new());
    let folders = fs::read_dir(root().join("samples")).unwrap().map(|entry| entry.unwrap().path());
    let folders = folders.filter(|path| path.is_dir()).chain([root().join("tests/frozen/schema-1")]);
    let files =
        folders.flat_map(|path| fs::read_dir(path).unwrap()).map(|entry| text(&entry.unwrap().path()));
    let is_case = |path: &String| {
        SPELLINGS.iter().any(|format| path.ends_with(format))
            && boco::read(path, &Default::default()).is_ok_and(|loaded| SPELLINGS.contains(&loaded.format))
    };
    let mut cases: Vec<String> = files.filter(is_case).collect();
    assert!(cases.len() >= 4, "{cases:?}");
    let reference = fs::read_to_string(root().join("docs/text-form.md")).unwrap();
    for (number, block) in reference.split("```yaml\n").skip(1).enumerate() {
        let name = format!("example{number}.yaml");
        folder.write(&name, block.split("```").next().unwrap());
        folder.boco(&["show", &name]).succeeds();
        cases.push(name);
    }
    validate(&python, &folder, &cases).succeeds();
}

#[test]
fn slips_do_not_validate() {
    let (python, folder) = (or_skip!(python()), Scratch::new());
    for slip in ["familes: {}", "families: {a: farfeild}", "reference: {Mach: fast}"] {
        folder.write("slip.yaml", slip);
        validate(&python, &folder, &["slip.yaml".to_owned()]).exits(1).says("ValidationError");
    }
}

#[test]
fn other_parsers_read_the_three_spellings_alike() {
    let (python, folder) = (or_skip!(python()), Scratch::new());
    let mut files = Vec::new();
    for seed in 0..12 {
        for format in SPELLINGS {
            let name = format!("{seed}.{format}");
            boco::write(&random::wild(seed).into(), folder.path(&name), &Default::default()).unwrap();
            files.push(name);
        }
    }
    let documents = validate(&python, &folder, &files).succeeds().json();
    for (seed, spellings) in documents.as_array().unwrap().chunks(3).enumerate() {
        assert!(spellings[0] == spellings[1] && spellings[0] == spellings[2], "seed {seed}");
    }
}

#[test]
fn the_reference_has_every_key_and_shared_name() {
    let reference = fs::read_to_string(root().join("docs/text-form.md")).unwrap();
    let schema: serde_json::Value = serde_json::from_str(&boco::schema()).unwrap();
    let tables = schema["definitions"].as_object().unwrap().values().chain([&schema]);
    let keys = tables.filter_map(|table| table["properties"].as_object()).flat_map(|keys| keys.keys());
    for key in keys.filter(|key| !names::is_standard(key)) {
        let of_vector = format!("`{}X/Y/Z`", key.trim_end_matches(['X', 'Y', 'Z']));
        assert!(reference.contains(&format!("`{key}`")) || reference.contains(&of_vector), "{key}");
    }
}
