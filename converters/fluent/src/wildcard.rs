//! Names with `*`, by which a settings file sets many zones at once.

use std::collections::{BTreeSet, HashSet};

use boco_format::{GridHint, Import, Result};

use crate::deck::Zone;

fn matches(pattern: &str, name: &str) -> bool {
    let (pattern, name) = (pattern.to_lowercase(), name.to_lowercase());
    let mut parts = pattern.split('*');
    let ends = parts.next().zip(parts.next_back());
    let middle = ends.and_then(|(start, end)| name.strip_prefix(start)?.strip_suffix(end));
    middle.is_some_and(|middle| parts.try_fold(middle, |rest, part| Some(rest.split_once(part)?.1)).is_some())
}

fn is_pattern(zone: &Zone) -> bool {
    zone.name.contains('*') && zone.role().is_boundary()
}

/// Replaces each pattern by the mesh's boundaries that it fits. A whole name wins, and then the last pattern.
pub fn expand(zones: &mut Vec<Zone>, import: &mut Import) -> Result<()> {
    let Some(first) = zones.iter().find(|zone| is_pattern(zone)) else { return Ok(()) };
    let Some(grid) = import.find_grid(&GridHint::default())? else {
        import.report.warn(format!("`{}` is a pattern, which only --mesh turns into names", first.name));
        return Ok(());
    };
    let mut names = BTreeSet::new();
    for (id, zone) in grid.outline().zones() {
        names.extend(zone.bcs.iter().map(|bc| bc.family.as_ref().unwrap_or(&bc.name)));
        let cells = grid.outline().bases.get(id.base).map_or(0, |base| base.cell_dimension);
        let faces = zone.sections.iter().filter(|section| {
            zone.bcs.is_empty() && section.element_type.dimension().is_some_and(|own| own < cells)
        });
        names.extend(faces.map(|section| &section.name));
    }
    let whole: HashSet<String> = zones.iter().map(|zone| zone.name.to_lowercase()).collect();
    let open = names.iter().filter(|name| !whole.contains(&name.to_lowercase()));
    let fitted: Vec<Zone> = open
        .filter_map(|&name| {
            let pattern = zones.iter().rfind(|zone| is_pattern(zone) && matches(&zone.name, name))?;
            Some(Zone { name: name.clone(), ..pattern.clone() })
        })
        .collect();
    // A pattern that fits nothing stays, to be reported as any name that the mesh lacks.
    zones.retain(|zone| !is_pattern(zone) || !names.iter().any(|name| matches(&zone.name, name)));
    zones.extend(fitted);
    Ok(())
}
