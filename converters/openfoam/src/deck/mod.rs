//! A case folder as OpenFOAM reads it.

mod block_mesh;
mod field;
mod folder;
mod patch;
mod physics;

use std::io::Read;
use std::path::{Path, PathBuf};

use boco_format::{Error, Report, Result, Source};

pub use field::{BOUNDARY_FIELD, Field};
pub use folder::{Folder, Texts};
pub use patch::{Patch, read_boundary};
pub use physics::{Dialect, Physics, SUTHERLAND, UNIVERSAL_GAS_CONSTANT};

use crate::mapping::Column;

pub const MESH_FOLDERS: [&str; 2] = ["constant/polyMesh", "constant/polyMesh.orig"];

pub struct Deck {
    pub folder: Folder,
    /// The folder of the fields, such as `0.orig`.
    pub time: String,
    pub fields: Vec<Field>,
    pub physics: Physics,
    pub patches: Vec<Patch>,
    /// The folder whose `boundary` file gave the patches.
    pub mesh: Option<&'static str>,
}

/// The case folder, given that, the empty `name.foam` file in it, or its `system/controlDict`.
pub fn root_of(path: &Path) -> PathBuf {
    let is_marker = path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("foam") || end.eq_ignore_ascii_case("openfoam"));
    let up = if path.is_dir() {
        0
    } else if path.ends_with("system/controlDict") {
        2
    } else {
        usize::from(is_marker && path.is_file())
    };
    path.ancestors().nth(up).filter(|root| !root.as_os_str().is_empty()).unwrap_or(Path::new(".")).to_owned()
}

/// Whether the folder has fields to start from. A subdomain of a decomposed case is not one.
pub fn is_case(root: &Path) -> bool {
    if !["system", "constant", "0", "0.orig"].iter().any(|name| root.join(name).is_dir()) {
        return false;
    }
    let is_part =
        root.file_name().and_then(|name| name.to_str()).is_some_and(|name| name.starts_with("processor"));
    let folder = Folder::on_disk(root);
    (!is_part || root.join("system").is_dir()) && (start(&folder).is_some() || !regions(&folder).is_empty())
}

fn times(folder: &Folder) -> Vec<String> {
    let mut numbered: Vec<(f64, String)> =
        folder.folders("").into_iter().filter_map(|name| Some((name.parse().ok()?, name))).collect();
    numbered.sort_by(|a, b| a.0.total_cmp(&b.0));
    ["0", "0.orig", "0.org"]
        .map(str::to_owned)
        .into_iter()
        .chain(numbered.into_iter().map(|(_, name)| name))
        .collect()
}

/// The first time folder that has fields, with their files.
fn start(folder: &Folder) -> Option<(String, Vec<String>)> {
    times(folder)
        .into_iter()
        .map(|time| (field_files(folder, &time), time))
        .find(|(files, _)| !files.is_empty())
        .map(|(files, time)| (time, files))
}

fn regions(folder: &Folder) -> Vec<String> {
    let of_time = |time: &String| -> Vec<String> {
        folder
            .folders(time)
            .into_iter()
            .filter(|name| !field_files(folder, &format!("{time}/{name}")).is_empty())
            .collect()
    };
    times(folder).iter().map(of_time).find(|regions| !regions.is_empty()).unwrap_or_default()
}

/// A file `p.orig` stands for `p` until that is made.
fn field_name(file: &str) -> &str {
    file.strip_suffix(".orig").or(file.strip_suffix(".org")).unwrap_or(file)
}

fn field_files(folder: &Folder, time: &str) -> Vec<String> {
    let files = folder.files(time);
    let is_spare = |file: &str| {
        let has_original = field_name(file) != file && files.iter().any(|other| other == field_name(file));
        has_original || ["~", ".bak", ".old", ".m4", ".template"].iter().any(|end| file.ends_with(end))
    };
    let start = |name: &str| match folder.held() {
        Some(held) => held.get(name).cloned(),
        None => {
            let (path, mut bytes) = (folder.find(name)?, Vec::new());
            _ = boco_format::open(&path).ok()?.take(8192).read_to_end(&mut bytes);
            Some(Source::from_bytes(path, bytes).text().to_owned())
        }
    };
    let declared: Vec<bool> = files
        .iter()
        .map(|file| {
            !is_spare(file) && start(&format!("{time}/{file}")).is_some_and(|text| Field::is_declared(&text))
        })
        .collect();
    // One of these that has lost its header is damaged, and must not be passed over.
    let is_foam = declared.contains(&true) || folder.find("system/controlDict").is_some();
    let is_main = |file: &str| {
        is_foam && ["U", "p", "p_rgh", "T", "k", "epsilon", "omega", "nuTilda", "nut"].contains(&file)
    };
    files
        .iter()
        .zip(declared)
        .filter(|(file, declared)| *declared || is_main(file))
        .map(|(file, _)| file.clone())
        .collect()
}

impl Deck {
    pub fn read(folder: Folder, report: &mut Report) -> Result<Self> {
        let (time, files) = start(&folder).ok_or_else(|| no_fields(&folder))?;
        let mut fields = Vec::new();
        for file in files {
            let Some(document) = folder.open(&format!("{time}/{file}"))? else { continue };
            fields.push(Field::read(field_name(&file), document, &folder)?);
        }
        let place =
            |field: &Field| ["U", "p_rgh", "p", "T"].iter().position(|name| *name == field.name).unwrap_or(4);
        fields.sort_by_key(place);
        let physics = Physics::read(&folder, &fields, report);
        let mut deck = Self { folder, time, fields, physics, patches: Vec::new(), mesh: None };
        if deck.folder.held().is_none() {
            deck.find_patches(report)?;
        }
        Ok(deck)
    }

    fn find_patches(&mut self, report: &mut Report) -> Result<()> {
        for mesh in MESH_FOLDERS {
            if let Some(patches) = read_boundary(&self.folder, &format!("{mesh}/boundary"))? {
                (self.patches, self.mesh) = (patches, Some(mesh));
                return Ok(());
            }
        }
        self.patches = self.block_patches(report);
        patch::add_from_fields(&mut self.patches, &self.fields);
        Ok(())
    }

    /// The patches of `blockMeshDict`.
    pub fn block_patches(&self, report: &mut Report) -> Vec<Patch> {
        let names = ["system/blockMeshDict", "constant/polyMesh/blockMeshDict"];
        match names.iter().find_map(|name| self.folder.parse(name).transpose()) {
            Some(Ok(parsed)) => block_mesh::patches(&parsed.dict),
            Some(Err(error)) => {
                let place = error.place().map(ToString::to_string).unwrap_or_default();
                report.warn(format!(
                    "blockMeshDict is not used for the patch types: {place}: {}",
                    error.message()
                ));
                Vec::new()
            }
            None => Vec::new(),
        }
    }

    /// The subfolders of the time folder that hold the fields of further meshes.
    pub fn regions(&self) -> Vec<String> {
        regions(&self.folder)
    }

    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    pub fn column(&self, patch: &Patch) -> Column {
        let entries =
            self.fields.iter().filter_map(|field| Some((field.name.clone(), field.entry_for(patch)?)));
        Column { patch: patch.dict.clone(), fields: entries.collect() }
    }
}

fn no_fields(folder: &Folder) -> Error {
    let regions = regions(folder);
    let error = match folder.held().is_none() && !folder.root().is_dir() {
        true => Error::new("an OpenFOAM case is a folder, and this is none"),
        false if regions.is_empty() => Error::new("the case has no fields in 0/ or 0.orig/"),
        false => {
            Error::new(format!("the case has several regions ({}), and boco reads one", regions.join(", ")))
                .with_help("copy a region's folders from 0/ and constant/ into a case of their own")
        }
    };
    error.in_file(folder.root())
}
