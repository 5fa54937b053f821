//! The mesh that SU2 will read: one that is written, one that it can read as it is, or none yet.

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use boco_format::{Error, Export, Grid, Result, number};
use boco_mesh::{Mesh, MeshKind};
use boco_model::{Base, Case, ElementType, Reference};

use super::Origin;
use super::files::{self, Changes};
use super::naming::Names;
use crate::deck::Deck;
use crate::dialect::Dialect;
use crate::freestream::MeshFacts;
use crate::statements::Setting;

pub enum Target {
    Written(Rc<Mesh>),
    Readable(Rc<dyn Grid>),
    /// The case has a grid that SU2 cannot read, for this reason.
    Unfit(String),
    Absent,
}

fn obstacle(case: &Case, grid: &dyn Grid, zones_of_deck: usize) -> Option<String> {
    let is_native =
        grid.path().file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().contains(".su2"));
    let count = case.zones().count();
    let sections = || case.zones().flat_map(|(_, zone)| &zone.sections);
    let dimension = case.bases.first().map_or(3, |base| base.cell_dimension);
    let is_refused = |kind: ElementType| {
        let is_too_low = kind.dimension().is_some_and(|own| own + 1 < dimension);
        is_too_low || kind != ElementType::MIXED && kind.linear() != Some(kind)
    };
    Some(if case.zones().any(|(_, zone)| zone.structured_size().is_some()) {
        "it is structured".to_owned()
    } else if !grid.is_cgns() && !is_native {
        "it is neither CGNS nor .su2".to_owned()
    } else if case.bases.len() > 1 {
        format!("it has {} bases", case.bases.len())
    } else if count != zones_of_deck || grid.is_cgns() && count > 1 {
        format!("it has {count} zones")
    } else {
        let section = sections().find(|section| is_refused(section.element_type))?;
        format!("its section `{}` is of {}", section.name, section.element_type)
    })
}

/// The way from a folder to a file, or the file's whole path if they have only the root in common.
fn relative(folder: &Path, file: &Path) -> PathBuf {
    let whole = |path: &Path| {
        let path = std::path::absolute(Path::new(".").join(path)).unwrap_or_default();
        // The output's folder may not exist yet.
        let real = |head: &Path| Some(head.canonicalize().ok()?.join(path.strip_prefix(head).ok()?));
        path.ancestors().find_map(real).unwrap_or(path)
    };
    let (from, to) = (
        whole(folder),
        whole(file.parent().unwrap_or(Path::new(""))).join(file.file_name().unwrap_or_default()),
    );
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    if shared > 1 { up.chain(to.components().skip(shared)).collect() } else { to }
}

impl Target {
    pub fn find(case: &Case, deck: Option<&Deck>, export: &mut Export) -> Result<Self> {
        if export.write_mesh {
            if deck.is_some_and(Deck::is_multizone) {
                return Err(Error::new(
                    "--write-mesh writes one zone, and this configuration couples several",
                )
                .with_help("without --write-mesh it keeps naming its own meshes"));
            }
            return Ok(Self::Written(Mesh::merge(case, export, MeshKind::Su2)?));
        }
        let grid = export.grid.clone().filter(|grid| grid.has_coordinates() && case.zones().next().is_some());
        let Some(grid) = grid else { return Ok(Self::Absent) };
        let zones = deck.filter(|deck| deck.is_multizone()).map_or(1, |deck| deck.parts.len());
        Ok(obstacle(case, grid.as_ref(), zones).map_or(Self::Readable(grid), Self::Unfit))
    }

    /// The case on the mesh that is written.
    pub fn case(&self) -> Option<&Case> {
        if let Self::Written(mesh) = self { Some(mesh.case()) } else { None }
    }

    pub fn facts(&self, base: &Base) -> MeshFacts {
        match self {
            Self::Readable(grid) if !grid.is_cgns() => {
                MeshFacts::of(grid.outline().bases.first().unwrap_or(base))
            }
            _ => {
                let is_known = !base.zones.is_empty() || base.cell_dimension == 2;
                MeshFacts { dimension: is_known.then_some(base.cell_dimension), offsets: [0.0; 2] }
            }
        }
    }

    /// From grid units to those that SU2 takes its mesh in.
    pub fn scale(&self, reference: &Reference, dialect: &Dialect, export: &mut Export) -> Result<f64> {
        let unit = if dialect.is_us { "inches" } else { "metres" };
        let Ok(known) = export.grid_unit(reference) else {
            if matches!(self, Self::Written(_) | Self::Readable(_)) {
                export.report.note(format!("the mesh states no unit of length, and SU2 takes it in {unit}"));
            }
            return Ok(1.0);
        };
        let scale = export.need(reference, Ok(known)) / dialect.mesh_unit();
        let found = format!(
            "SU2 takes its mesh in {unit}, and one grid unit is {} m",
            number::rounded(known.value, 6)
        );
        match self {
            _ if (scale - 1.0).abs() < 1e-6 => return Ok(1.0),
            Self::Readable(grid) => {
                let error = Error::new(format!("no configuration is right for this mesh: {found}"));
                return Err(error.in_file(grid.path()).with_help("--write-mesh writes it in SU2's unit"));
            }
            Self::Written(_) => export.report.note(format!("{found}, so the coordinates are scaled")),
            Self::Unfit(_) | Self::Absent => {
                export.report.warn(format!("{found}, so the mesh must be scaled"))
            }
        }
        Ok(scale)
    }

    /// Writes the mesh if that is asked for, and names it in the deck.
    pub fn name_in(
        &self,
        deck: &Deck,
        origin: Origin,
        scale: f64,
        names: &Names,
        changes: &mut Changes,
        export: &mut Export,
    ) -> Result<()> {
        let stated =
            deck.parts[deck.lead()].config.words("MESH_FILENAME").first().copied().unwrap_or("mesh.su2");
        let own = format!("{}.su2", files::stem(export));
        let (format, name) = match self {
            Self::Written(mesh) => {
                let path = files::beside(export, &own)?;
                mesh.write_su2(&mut export.output, &path, scale, &|name| names.namer.get(name).to_owned())?;
                ("SU2", own)
            }
            Self::Readable(grid) => {
                let path = relative(export.path().parent().unwrap_or(Path::new("")), grid.path());
                let path = path.to_string_lossy();
                let plain = path.strip_suffix(".gz").unwrap_or(&path);
                if plain != path {
                    export.report.note(format!("SU2 cannot read a gzipped mesh: unpack {path}"));
                }
                if origin == Origin::Template && Path::new(stated).file_name() != Path::new(plain).file_name()
                {
                    export.report.warn(format!(
                        "the template's MESH_FILENAME stays {stated}, but the markers are those of {plain}"
                    ));
                }
                if origin == Origin::Template {
                    return Ok(());
                }
                (if grid.is_cgns() { "CGNS" } else { "SU2" }, plain.to_owned())
            }
            _ if origin == Origin::Template => return Ok(()),
            _ if origin == Origin::Record && (deck.is_multizone() || matches!(self, Self::Absent)) => {
                export.report.note(format!("the configuration names the mesh that it came with, {stated}"));
                return Ok(());
            }
            Self::Unfit(reason) => {
                export.report.warn(format!(
                    "SU2 cannot read this mesh, since {reason}: add --write-mesh to get {own}"
                ));
                ("SU2", own)
            }
            Self::Absent => {
                let dimension = if deck.parts[0].dialect.is_planar { 2 } else { 3 };
                export.report.note(format!(
                    "there is no mesh: SU2 needs a {dimension}-D {own} with these markers, which --mesh GRID --write-mesh makes"
                ));
                ("SU2", own)
            }
        };
        changes
            .set_in_main([Setting::new("MESH_FORMAT", format), files::file_setting("MESH_FILENAME", &name)?]);
        Ok(())
    }
}
