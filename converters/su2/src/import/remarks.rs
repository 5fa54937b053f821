//! What looks wrong in a deck, and what it says of the flow that the standard data cannot.

use std::collections::HashSet;

use boco_format::{Report, number};
use boco_model::names::{ANGLE_OF_ATTACK, PRESSURE};

use crate::deck::{Deck, Part};
use crate::dialect::Regime;
use crate::freestream::Freestream;
use crate::mapping::MOVING_WALL;
use crate::marker::Keyword;
use crate::syntax::Statement;
use crate::{release, statements};

/// Options that start with `MARKER_` and give no marker its condition.
const NO_CONDITION: &str = "PLOTTING MONITORING ANALYZE ANALYZE_AVERAGE DESIGNING DEFORM_MESH DEFORM_MESH_SYM_PLANE \
    DEFORM_MESH_INTERNAL SOBOLEVBC ZONE_INTERFACE MIXINGPLANE_INTERFACE TURBOMACHINERY ACTDISK_BEM_CG \
    ACTDISK_BEM_AXIS FLUID_LOAD CREATE_COPY OUT_1D FWH WALL_SPECIES";

fn all_statements(deck: &Deck) -> impl Iterator<Item = &Statement> {
    let of_zones =
        deck.parts.iter().filter(|part| !part.file.is_empty()).flat_map(|part| &part.config.statements);
    deck.main.statements.iter().chain(of_zones)
}

fn is_unknown(statement: &&Statement) -> bool {
    let is_idle = |rest| NO_CONDITION.split_whitespace().any(|known| known == rest);
    statement.name.strip_prefix("MARKER_").is_some_and(|rest| !is_idle(rest))
        && !statements::is_of_markers(&statement.name)
        && !statement.list().is_empty()
}

pub fn warn(deck: &Deck, freestream: &Freestream, report: &mut Report) {
    for statement in all_statements(deck).filter(is_unknown) {
        let stems = Keyword::ALL.iter().filter_map(|keyword| keyword.name().strip_prefix("MARKER_"));
        let near = boco_model::nearest(statement.name.trim_start_matches("MARKER_"), stems);
        let cure = near.map_or(String::new(), |near| format!(" (did you mean MARKER_{near}?)"));
        report.warn(format!("{} is no option that boco knows{cure}, so it gives no BC", statement.name));
    }
    for statement in all_statements(deck) {
        let is_fortran = |text: &str| text.parse::<f64>().is_err() && text.contains(['d', 'D']);
        let mut words =
            statement.tokens.iter().map(|token| token.text.as_str()).filter(|text| is_fortran(text));
        if let Some((text, value)) = words.find_map(|text| Some((text, number::parse_real(text)?))) {
            report.warn(format!(
                "{text} in {} is read as {value}, but SU2 ignores a D exponent",
                statement.name
            ));
        }
    }
    deck.parts.iter().for_each(|part| warn_of_markers(part, report));
    warn_of_stray_additions(deck, report);
    let lead = &deck.parts[deck.lead()];
    let is_level = |word: &&str| number::parse_real(word).is_some_and(|pressure| pressure != 0.0);
    if lead.dialect.is_early_incompressible() && lead.config.words("MARKER_OUTLET").iter().any(is_level) {
        report.warn("the numbers of MARKER_OUTLET are taken as 0: up to 6.0, SU2 holds an incompressible outlet at the free stream's pressure");
    }
    if lead.dialect.regime == Regime::Compressible && freestream.get(PRESSURE).is_none() {
        report.warn("the free stream's pressure does not follow from REYNOLDS_NUMBER here; --ref Pressure=<Pa> gives it");
    }
    if freestream.get(ANGLE_OF_ATTACK).is_some() {
        report.note("AOA is kept as an angle: it turns the flow towards y in 2-D and z in 3-D, and there is no mesh to say which");
    }
}

/// A misspelt name in an option that adds to a BC leaves the real marker without that value.
fn warn_of_stray_additions(deck: &Deck, report: &mut Report) {
    let names = || deck.parts.iter().flat_map(|part| &part.markers).map(|named| named.name.as_str());
    let known: HashSet<&str> = names().collect();
    for statement in all_statements(deck) {
        let Some(keyword) = Keyword::named(&statement.name).filter(|keyword| !keyword.is_bc()) else {
            continue;
        };
        let tuples = statements::tuples(statement, keyword).unwrap_or_default();
        if let Some((name, _)) = tuples.iter().find(|(name, _)| !known.contains(name.as_str())) {
            let near = boco_model::nearest(name, names());
            let cure = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
            report.warn(format!("`{name}` of {} has no BC, so that entry is not read{cure}", statement.name));
        }
    }
}

fn warn_of_markers(Part { markers, dialect, .. }: &Part, report: &mut Report) {
    for named in markers {
        let (name, bc) = (&named.name, &named.marker.bc);
        let is_thermal =
            matches!(bc.keyword, Keyword::Isothermal | Keyword::HeatFlux | Keyword::HeatTransfer);
        if named.is_shadowed {
            report.warn(format!(
                "`{name}` has a condition already, so SU2 ignores it in {}",
                bc.keyword.name()
            ));
        } else if is_thermal && !dialect.is_viscous {
            report
                .warn(format!("`{name}` is in {}, which an Euler solver does not apply", bc.keyword.name()));
        } else if is_thermal && !dialect.has_energy && bc.numbers.first() != Some(&0.0) {
            report
                .warn(format!("the heat at `{name}` has no effect in SU2 without INC_ENERGY_EQUATION= YES"));
        }
    }
}

/// The caveats of the base's native record.
pub fn caveats(deck: &Deck) -> Vec<String> {
    let unknown = all_statements(deck).filter(is_unknown);
    let mut caveats: Vec<String> =
        unknown.map(|statement| format!("the deck has {}", statement.name)).collect();
    for Part { config, dialect, .. } in &deck.parts {
        let fluid = config.choice("FLUID_MODEL", "");
        let is_carried = config.choice("GRID_MOVEMENT", "") == "ROTATING_FRAME" && !deck.has_zone_files();
        let movement = release::grid_movement(config).filter(|kind| !is_carried && kind != MOVING_WALL);
        let has_inlet = !config.words("MARKER_INLET").is_empty();
        let found = [
            (
                dialect.regime == Regime::Compressible && dialect.gas.is_none(),
                format!("the fluid is no ideal gas ({fluid})"),
            ),
            (movement.is_some(), format!("the grid moves ({})", movement.unwrap_or_default())),
            (config.is_on("FIXED_CL_MODE"), "AOA is only where the search for TARGET_CL starts".to_owned()),
            (!config.words("MARKER_WALL_SPECIES").is_empty(), "walls have values for species".to_owned()),
            (config.is_on("AXISYMMETRIC"), "the flow is axisymmetric about x".to_owned()),
            (config.is_on("GRAVITY_FORCE"), "gravity acts (GRAVITY_FORCE)".to_owned()),
            (
                config.choice("KIND_STREAMWISE_PERIODIC", "NONE") != "NONE",
                "a pressure drop or mass flow drives the flow between the periodic markers".to_owned(),
            ),
            (
                has_inlet && dialect.has_normal_inlets,
                "inlets flow along their normals, whatever direction they state".to_owned(),
            ),
        ];
        for (_, caveat) in found.into_iter().filter(|(applies, _)| *applies) {
            if !caveats.contains(&caveat) {
                caveats.push(caveat);
            }
        }
    }
    caveats
}
