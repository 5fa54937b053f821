//! Patches, from `polyMesh/boundary` or from wherever else their names are found.

use std::collections::HashSet;
use std::ops::Range;

use boco_format::{Error, Result};

use super::{Field, Folder};
use crate::mapping::is_constraint;
use crate::syntax::{Dict, Item, KeyKind, Origin};

#[derive(Clone, Debug)]
pub struct Patch {
    pub name: String,
    /// Its name in the fields, which differs for half of an old one-piece cyclic.
    pub key: String,
    /// `type` and the other entries, without the face range.
    pub dict: Dict,
    /// Its faces in the mesh, from 0.
    pub faces: Option<Range<usize>>,
    /// Where its entry stands in `polyMesh/boundary`.
    pub origin: Option<Origin>,
    /// Unit normals of its block faces, in either sense, where only `blockMeshDict` is known.
    pub normals: Vec<[f64; 3]>,
}

impl Patch {
    pub fn new(name: &str, dict: Dict) -> Self {
        Self {
            name: name.to_owned(),
            key: name.to_owned(),
            dict,
            faces: None,
            origin: None,
            normals: Vec::new(),
        }
    }

    pub fn kind(&self) -> &str {
        self.dict.type_name()
    }

    pub fn face_count(&self) -> Option<usize> {
        self.faces.as_ref().map(Range::len)
    }

    /// Walls and constraint patches are in the group of their type, whether or not the file says so.
    pub fn groups(&self) -> impl Iterator<Item = &str> {
        let listed = self.dict.list("inGroups").unwrap_or_default().iter().filter_map(Item::as_word);
        let own = match self.kind() {
            "wall" | "mappedWall" => Some("wall"),
            kind => Some(kind).filter(|kind| is_constraint(kind)),
        };
        listed.chain(own)
    }

    /// Each `name { ... }` of a list.
    pub fn of_list(items: &[Item]) -> Vec<Self> {
        let patch = |pair: &[Item]| match pair {
            [name, Item::Dict(dict)] => Some(Self::new(name.as_word()?, (**dict).clone())),
            _ => None,
        };
        items.windows(2).filter_map(patch).collect()
    }
}

/// The patches of a `boundary` file, if there is one.
pub fn read_boundary(folder: &Folder, name: &str) -> Result<Option<Vec<Patch>>> {
    let Some(parsed) = folder.parse(name)? else { return Ok(None) };
    let fault = |message: &str| Error::new(message).in_file(&folder.root().join(name));
    let list =
        parsed.bare.last().and_then(Item::as_list).ok_or_else(|| fault("expected a list of patches"))?;
    let listed = Patch::of_list(list);
    if listed.len() * 2 != list.len() {
        return Err(fault("expected each patch as a name and a dictionary"));
    }
    if parsed.bare.first().and_then(Item::as_number).is_some_and(|count| count != listed.len() as f64) {
        return Err(fault(&format!("the count before the list is not that of its {} patches", listed.len())));
    }
    let (mut patches, mut names) = (Vec::new(), HashSet::new());
    for mut patch in listed {
        let mut take = |key: &str| {
            let value =
                patch.dict.number(key).filter(|value| value.fract() == 0.0 && (0.0..1e15).contains(value));
            patch.dict.0.shift_remove(key);
            value
                .map(|value| value as usize)
                .ok_or_else(|| fault(&format!("patch `{}` has no valid {key}", patch.name)))
        };
        let (start, count) = (take("startFace")?, take("nFaces")?);
        patch.faces = Some(start..start + count);
        patch.origin = patch.dict.get("type").and_then(|entry| entry.origin.clone());
        if patch.kind().is_empty() || !names.insert(patch.name.clone()) {
            return Err(fault(&format!("patch `{}` has no type, or is listed twice", patch.name)));
        }
        if patch.kind() == "cyclic" && patch.dict.get("neighbourPatch").is_none() {
            patches.extend(halves(&patch, [start..start + count / 2, start + count / 2..start + count]));
        } else {
            patches.push(patch);
        }
    }
    Ok(Some(patches))
}

/// Before version 2 one cyclic patch held both sides. These are the names that `foamUpgradeCyclics` gives them.
fn halves(whole: &Patch, faces: [Range<usize>; 2]) -> impl Iterator<Item = Patch> {
    let name = move |half: usize| format!("{}_half{half}", whole.name);
    faces.into_iter().enumerate().map(move |(half, faces)| Patch {
        name: name(half),
        dict: Dict::of_type("cyclic").with("neighbourPatch", [Item::Word(name(1 - half))]),
        faces: Some(faces),
        ..whole.clone()
    })
}

/// Adds the patches that only the fields name, as a later meshing step may make them.
pub fn add_from_fields(patches: &mut Vec<Patch>, fields: &[Field]) {
    let known = patches.iter().flat_map(|patch| patch.groups().chain([patch.name.as_str()]));
    let mut taken: HashSet<String> = known.map(str::to_owned).collect();
    let from = patches.len();
    // Other fields often keep entries from the case that they were copied from.
    let has_velocity = fields.iter().any(|field| field.name == "U");
    let naming = fields.iter().filter(|field| !has_velocity || field.name == "U");
    for (key, entry) in naming.flat_map(|field| &field.boundary.0) {
        let Some(dict) = entry.dict().filter(|_| entry.origin.is_some()) else { continue };
        let is_spare = dict.type_name().starts_with("processor") || dict.type_name().is_empty();
        let names = if entry.kind == KeyKind::Pattern { alternatives(key) } else { vec![key.as_str()] };
        for name in names.into_iter().filter(|&name| !is_spare && taken.insert(name.to_owned())) {
            patches.push(Patch::new(name, Dict::of_type("patch")));
        }
    }
    for patch in &mut patches[from..] {
        patch.dict = Dict::of_type(implied_kind(patch, fields).as_deref().unwrap_or("patch"));
    }
    // A later step may also retype a patch, and the fields are written for the final mesh.
    for patch in patches[..from].iter_mut().filter(|patch| !is_constraint(patch.kind())) {
        if let Some(kind) = implied_kind(patch, fields).filter(|kind| is_constraint(kind)) {
            patch.dict = patch.dict.clone().with("type", [Item::Word(kind)]);
        }
    }
}

/// The names in a pattern such as `(inlet|outlet)`; none if it is more than a list.
fn alternatives(pattern: &str) -> Vec<&str> {
    let list = pattern.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(pattern);
    let is_plain = list.chars().all(|c| c.is_alphanumeric() || "_-|".contains(c));
    list.split('|').filter(|name| is_plain && !name.is_empty()).collect()
}

fn implied_kind(patch: &Patch, fields: &[Field]) -> Option<String> {
    let types: Vec<&str> = fields
        .iter()
        .filter_map(|field| Some(field.boundary.dict(field.key_for(patch)?)?.type_name()))
        .collect();
    let is_wall =
        |name: &&str| name.contains("WallFunction") || name.ends_with("WallVelocity") || *name == "noSlip";
    let constraint = types.iter().copied().find(|name| is_constraint(name));
    constraint.or(types.iter().any(is_wall).then_some("wall")).map(str::to_owned)
}
