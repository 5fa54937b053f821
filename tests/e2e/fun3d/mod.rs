//! FUN3D: the `.mapbc` with its namelist.

mod corpus;
mod reading;
mod writing;

use std::path::Path;

use boco::model::{BcType, Case, Effective, Scale, resolve};

use crate::support::{Scratch, sample};

/// The case of those files, with all that reading it said.
pub(crate) fn read(path: impl AsRef<Path>) -> (Case, String) {
    let loaded = boco::read(path, &Default::default()).unwrap_or_else(|error| panic!("{error}"));
    (loaded.case, loaded.report.to_string())
}

/// The BC of that name, or the first of that family.
pub(crate) fn named<'c>(case: &'c Case, name: &str) -> Effective<'c> {
    let found = resolve(case).into_iter().find(|bc| bc.label() == name || bc.family_name() == Some(name));
    found.unwrap_or_else(|| panic!("there is no `{name}`"))
}

pub(crate) fn value(bc: &Effective, name: &str, scale: Scale) -> f64 {
    bc.read(name, scale).unwrap_or_else(|| panic!("{} has no {name}", bc.label())).unwrap().values[0]
}

fn bc_type(case: &Case, name: &str) -> BcType {
    named(case, name).bc_type
}

/// A scratch folder with the sample's files under `plate/`.
fn with_sample() -> Scratch {
    let scratch = Scratch::new();
    for file in ["plate.mapbc", "fun3d.nml", "plate.ugrid"] {
        scratch.write(&format!("plate/{file}"), std::fs::read(sample(&format!("fun3d/{file}"))).unwrap());
    }
    scratch
}

/// A scratch folder with `case.mapbc` and a namelist at Mach 0.5 and 300 K that has those BC values.
fn with_case(rows: &str, values: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("case.mapbc", format!("{}\n{rows}\n", rows.lines().count()));
    let reference = "mach_number = 0.5 reynolds_number = 1e6 temperature = 300";
    let groups = format!("&reference_physical_properties {reference} /\n&boundary_conditions\n{values}\n/\n");
    scratch.write("fun3d.nml", format!("&project project_rootname = 'case' /\n{groups}"));
    scratch
}

/// The number that a deck gives `name`, as boco writes it: `name = number`.
#[track_caller]
pub(crate) fn written(text: &str, name: &str) -> f64 {
    let (_, rest) = text.split_once(&format!("{name} = ")).unwrap_or_else(|| panic!("no {name} in\n{text}"));
    rest.split([',', '\n', ' ']).next().unwrap().parse().unwrap()
}

/// Every file below a folder, in order.
pub(crate) fn files(folder: &Path) -> Vec<std::path::PathBuf> {
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}
