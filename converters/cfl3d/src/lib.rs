//! CFL3D input decks, versions 5 and 6.
//!
//! A deck is always written by editing one: the template, the rest of the source deck that a case keeps in its
//! native record, or a minimal one. So there is one writer, and it changes only what differs.

mod choose;
mod codes;
mod data_file;
mod deck;
mod export;
mod frame;
mod import;
mod interfaces;
mod mapping;
mod review;
mod rows;
mod setting;
mod skeleton;
mod stream;
mod syntax;
mod write;

use boco_format::{Confidence, Export, Exporter, Format, Import, Importer, Probe, Result, Support};
use boco_mesh::{BlockKind, Blocks};
use boco_model::{BcType, Case};

const NAME: &str = "cfl3d";

/// The CFL3D format.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Cfl3d;

/// The CFL3D format, for a registry.
pub static FORMAT: Cfl3d = Cfl3d;

impl Format for Cfl3d {
    fn name(&self) -> &'static str {
        NAME
    }

    fn description(&self) -> &'static str {
        "CFL3D input deck"
    }

    fn recognises(&self, probe: &Probe) -> Confidence {
        let name = probe.path().file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_named = self.claims_name(name.trim_end_matches(".gz"));
        if looks_like_deck(probe.text(), is_named) { Confidence::Likely } else { Confidence::No }
    }

    fn claims_name(&self, file_name: &str) -> bool {
        file_name.ends_with(".inp") || file_name.contains(".inp_")
    }

    fn file_name(&self, stem: &str) -> String {
        format!("{stem}.inp")
    }

    fn importer(&self) -> Option<&dyn Importer> {
        Some(self)
    }

    fn exporter(&self) -> Option<&dyn Exporter> {
        Some(self)
    }
}

impl Exporter for Cfl3d {
    fn export(&self, case: &Case, export: &mut Export) -> Result<()> {
        if !export.write_mesh {
            return export::export(case, None, export);
        }
        let (path, name) = write::side_file(export, write::GRID_ENDING)?;
        let blocks = Blocks::arrange(case, export, BlockKind::Cfl3d)?;
        export::export(blocks.case(), Some(&name), export)?;
        blocks.write_plot3d(&mut export.output, &path)
    }

    fn support(&self, bc_type: BcType) -> Support {
        choose::support(bc_type)
    }

    fn takes_template(&self) -> bool {
        true
    }

    fn writes_mesh(&self) -> bool {
        true
    }
}

impl Importer for Cfl3d {
    fn import(&self, import: &mut Import) -> Result<Case> {
        import::import(import)
    }
}

/// A list of file names, then rows of numbers between headings. A deck that is cut off or has a wrong number
/// passes too, so that its fault is reported. In a file that is named like a deck, the list is enough.
fn looks_like_deck(text: &str, is_named: bool) -> bool {
    let starts_number =
        |word: &&str| word.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit());
    let numbers = |line: &str| {
        line.split([' ', '\t', ',']).filter(|word| !word.is_empty()).take_while(starts_number).count()
    };
    let is_name = |line: &&str| {
        let name: String = line.chars().take(syntax::NAME_COLUMNS).collect();
        name.split_whitespace().count() == 1
            && name.contains(char::is_alphabetic)
            && !name.contains(['=', ',', ';'])
    };
    let mut lines = text.lines();
    let heading = lines.next().unwrap_or_default().to_lowercase();
    let names: Vec<&str> = lines.by_ref().take(syntax::FILE_LINES - 1).filter(is_name).collect();
    let mut lines = lines.peekable();
    if lines.next_if(|line| line.starts_with('>')).is_some() {
        lines.find(|line| line.starts_with('<'));
    }
    let rows = lines.filter(|line| !line.trim().is_empty()).take(9).filter(|line| numbers(line) >= 6).count();
    let names_output = names.iter().any(|name| name.contains("plot3d") || name.contains("cfl3d."));
    let has_names_only = text.lines().take(syntax::FILE_LINES).skip(1).all(|line| is_name(&line));
    let starts_well = names.len() >= 2 && names_output || is_named && has_names_only;
    names.len() >= 8 && rows >= 3 || heading.contains("files") && heading.len() < 80 && starts_well
}
