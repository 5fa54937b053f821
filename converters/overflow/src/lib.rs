//! The OVERFLOW converter of boco: the namelist input, `over.namelist`.
//!
//! OVERFLOW applies BCs to points, in the order listed, and interpolates whatever is left; CGNS gives each
//! face one BC. Reading therefore tiles the sides of each grid. Writing tiles the text that it edits (a
//! template, or the deck in the base's native record) in the same way, and changes only what differs.

mod codes;
mod deck;
mod export;
mod import;
mod mapping;
mod tiling;

use boco_format::namelist::group_names;
use boco_format::{Confidence, Export, Exporter, Format, Import, Importer, Probe, Result, Support};
use boco_model::{BcType, Case};

const NAME: &str = "overflow";
/// The name that OVERFLOW gives its grid.
const GRID: &str = "grid.in";

/// The OVERFLOW format.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Overflow;

/// The format, for a registry.
pub static FORMAT: Overflow = Overflow;

impl Format for Overflow {
    fn name(&self) -> &'static str {
        NAME
    }

    fn description(&self) -> &'static str {
        "OVERFLOW namelist input"
    }

    fn recognises(&self, probe: &Probe) -> Confidence {
        let text = probe.text();
        let is_own = |name: String| ["floinp", "grdnam", "bcinp", "omiglb"].contains(&name.as_str());
        if text.contains('\0') || !group_names(text).any(is_own) {
            return Confidence::No;
        }
        // A log or a manual may quote a deck, but does not start with one.
        let lines =
            text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['!', '#']));
        let starts_with_group = lines.take(2).any(|line| group_names(line).next().is_some());
        let name = probe.path().file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if starts_with_group || self.claims_name(&name) { Confidence::Likely } else { Confidence::Possible }
    }

    fn claims_name(&self, file_name: &str) -> bool {
        let is_deck = file_name.ends_with(".inp") || file_name.ends_with(".nml");
        file_name.ends_with(".namelist")
            || (file_name.starts_with("over.") || file_name.starts_with("overflow")) && is_deck
    }

    fn file_name(&self, _stem: &str) -> String {
        "over.namelist".to_owned()
    }

    fn importer(&self) -> Option<&dyn Importer> {
        Some(self)
    }

    fn exporter(&self) -> Option<&dyn Exporter> {
        Some(self)
    }
}

impl Importer for Overflow {
    fn import(&self, import: &mut Import) -> Result<Case> {
        import::import(import)
    }
}

impl Exporter for Overflow {
    fn export(&self, case: &Case, export: &mut Export) -> Result<()> {
        export::export(case, export)
    }

    fn support(&self, bc_type: BcType) -> Support {
        export::support(bc_type)
    }

    fn takes_template(&self) -> bool {
        true
    }

    fn writes_mesh(&self) -> bool {
        true
    }

    fn needs_own_folder(&self) -> bool {
        true
    }
}
