//! A deck as a case.

use boco_format::structured::{find_periodicity, whole_side, without};
use boco_format::{Edit, Fidelity, GridHint, GridLayout, Import, Report, Result, Source};
use boco_model::{
    Base, Bc, BcProperty, Case, GridLocation, Interface, Motion, Patch, Qualifiers, Shape, Zone, nearest,
};

use crate::codes::{
    CODES, Code, FAR_FIELD, INTERFACE, MOVING_WALL, OLD_WALL, PERIODIC, REVERSIBLE, SYMMETRY,
};
use crate::data_file::Values;
use crate::deck::{Counts, Data, Deck, Face, Grid, Segment, face_name};
use crate::mapping::{Mapped, mapped};
use crate::setting::{Record, Setting};
use crate::stream::Stream;
use crate::{NAME, interfaces, review, rows, syntax};

/// How the report's line starts for a face whose neighbours the deck does not name.
pub const NO_DONORS: &str = "no BC and no interface: ";

pub fn import(import: &mut Import) -> Result<Case> {
    let source = import.source()?;
    let deck = syntax::parse(&source)?;
    let stream = Stream::of(&deck);
    if stream.flight.gamma <= 1.0 {
        let at = deck.keyword_line("gamma").map_or(0, |keyword| keyword.span.start);
        return Err(source.error(at, "gamma must be above 1"));
    }
    review::keywords(&deck, &source, &mut import.report);
    review::walls(&deck, &mut import.report);
    let mut base = Base::new(Base::DEFAULT_NAME, 3, 3);
    base.qualifiers = Qualifiers::NORMALIZED;
    base.reference = Some(stream.state(&deck));
    base.extras.set_native(NAME, &without_bcs(&deck, &source)?, &caveats(&deck));

    let mut reader = Segments { deck: &deck, source: &source, stream, values: Values::new(&source) };
    for (position, (grid, joined)) in deck.grids.iter().zip(interfaces::joined(&deck)).enumerate() {
        let name = Zone::default_name(position, deck.grids.len());
        let mut zone = Zone::new(name, Shape::Structured(grid.size.to_vec()));
        for face in &grid.faces {
            check_tiling(&zone, grid, face, &mut import.report);
            for segment in &face.segments {
                reader.add(&mut zone, grid, face, segment, &joined, import)?;
            }
        }
        base.zones.push(zone);
    }
    interfaces::add_periodic(&deck, &source, &mut base.zones, &mut import.report)?;
    let periodic: Vec<usize> = base.zones.iter().map(|zone| zone.interfaces.len()).collect();
    interfaces::add_pairs(&deck, &source, &mut base.zones)?;
    base.group_into_families();

    if let Some(grid) = import.find_grid(&hint(&deck, import))? {
        find_periodicity(&mut base, &*grid, &mut import.report)?;
    }
    for (zone, periodic) in base.zones.iter_mut().zip(periodic) {
        let (segments, pairs) = zone.interfaces.split_at_mut(periodic);
        let motion =
            |interface: &Interface| Some(interface.periodic.as_ref()?.motion(Qualifiers::NORMALIZED));
        if segments.iter().any(|interface| motion(interface) == Some(Motion::default())) {
            import
                .report
                .warn("the translation of periodic faces is not in the deck: add --mesh with the grid");
        }
        // Without this they would come home as periodic segments.
        for pair in pairs.iter_mut().filter(|pair| pair.periodic.is_some()) {
            pair.extras.set_native(NAME, &INTERFACE.to_string(), &[]);
        }
    }
    Ok(Case::new(base))
}

fn hint(deck: &Deck, import: &Import) -> GridHint {
    let mut hint = GridHint::default();
    hint.named.extend(Some(import.beside(&deck.grid_file.value)).filter(|path| !path.is_dir()));
    hint.sizes = deck.grids.iter().map(|grid| grid.size.to_vec()).collect();
    hint.layout = Some(if deck.control.value.ngrid < 0 { GridLayout::Plot3d } else { GridLayout::Cfl3d });
    hint
}

/// The rest of the deck: itself, with no segments and no 1-1 rows.
fn without_bcs(deck: &Deck, source: &Source) -> Result<String> {
    let cut = |range: &std::ops::Range<usize>| Edit { range: range.clone(), text: String::new() };
    let mut edits: Vec<Edit> = deck.pair_tables.iter().map(cut).collect();
    edits.push(Edit { range: deck.pair_count.clone(), text: rows::integers([0]) });
    for (position, grid) in deck.grids.iter().enumerate() {
        let counts = Counts { segments: [0; 6], ..grid.counts.value };
        edits.push(Edit { range: grid.counts.span.clone(), text: rows::counts(position, counts) });
        edits.extend(grid.faces.iter().map(|face| cut(&face.lines)));
    }
    let rest = Source::from_bytes(source.path(), source.text()).edited(edits)?;
    let rest = String::from_utf8_lossy(&rest).replace(|c: char| c.is_control() && c != '\n', " ");
    Ok(rest.lines().flat_map(|line| [line.trim_end(), "\n"]).collect())
}

/// What the rest of the deck says that changes the meaning of its BCs.
fn caveats(deck: &Deck) -> Vec<String> {
    let stated = |names: &[&str]| {
        let set = names.iter().filter(|name| deck.is_set(name));
        set.filter_map(|name| Some(format!("{name} {}", deck.keyword(name)?))).collect::<Vec<_>>().join(", ")
    };
    let frame = ["noninflag", "xrotrate", "yrotrate", "zrotrate", "xcentrot", "ycentrot", "zcentrot"];
    let lift = deck.keyword("cltarg").filter(|&lift| lift != 99999.0);
    let all = [
        deck.is_moving.then(|| "the motion of the grid (IUNST)".to_owned()),
        deck.is_set("noninflag").then(|| format!("the rotating frame ({})", stated(&frame))),
        deck.is_set("roll_angle")
            .then(|| format!("the roll of the grid about x ({})", stated(&["roll_angle"]))),
        lift.map(|lift| format!("the lift that alpha seeks (cltarg {lift})")),
    ];
    all.into_iter().flatten().collect()
}

fn check_tiling(zone: &Zone, grid: &Grid, face: &Face, report: &mut Report) {
    let patches = face.segments.iter().map(|segment| &segment.patch);
    let whole = whole_side(face.side, &grid.size);
    let area = patches.clone().fold(0u64, |area, patch| area.saturating_add(patch.faces().count()));
    let place = || format!("{} of {}", face_name(face.side), zone.name);
    if let Some(gap) = without(whole.iter().cloned().collect(), patches).first() {
        report.warn(format!("no segment covers {} on {}", gap.vertices, place()));
    } else if whole.is_some_and(|whole| area > whole.faces().count()) {
        report.warn(format!("the segments on {} overlap", place()));
    }
}

struct Segments<'a> {
    deck: &'a Deck,
    source: &'a Source,
    stream: Stream,
    values: Values<'a>,
}

impl Segments<'_> {
    fn add(
        &mut self,
        zone: &mut Zone,
        grid: &Grid,
        face: &Face,
        segment: &Segment,
        joined: &[Patch],
        import: &mut Import,
    ) -> Result<()> {
        let slot = segment.number.abs();
        if face.segments.iter().filter(|other| other.number.abs() == slot).count() > 1 {
            let message = format!("two segments on {} have the number {slot}", face_name(face.side));
            return Err(self.source.error(segment.row.start, message));
        }
        let name =
            if face.segments.len() == 1 { face.side.to_string() } else { format!("{}_{slot}", face.side) };
        // An interface overrides the segment under it.
        let pieces = without(vec![segment.patch.clone()], joined);
        let is_embedded = self.deck.is_embedded(grid, face.side);
        if segment.code == INTERFACE || is_embedded {
            if !pieces.is_empty() {
                self.report_open(format!("{}/{name}", zone.name), grid, is_embedded, &mut import.report);
            }
            return Ok(());
        }
        if pieces != [segment.patch.clone()] {
            let code = segment.code;
            import
                .report
                .note(format!("{}/{name}: a 1-1 interface overrides code {code} where they meet", zone.name));
        }
        if segment.code == PERIODIC || pieces.is_empty() {
            return Ok(());
        }
        let setting = self.values.of(segment, |path| import.read(path))?;
        self.check_code(segment, &mut import.report)?;
        for (number, piece) in (1..).zip(&pieces) {
            let name = if pieces.len() == 1 { name.clone() } else { format!("{name}.{number}") };
            zone.bcs.push(self.bc(name, grid, segment, setting.cut(&segment.patch, piece), piece)?);
        }
        Ok(())
    }

    fn report_open(&self, label: String, grid: &Grid, is_embedded: bool, report: &mut Report) {
        let why = match (is_embedded, grid.counts.value.overset != 0, self.deck.is_patched()) {
            (true, ..) => "the face is embedded in a coarser grid",
            (_, true, true) => {
                "the face is overset or patched, and its donors are in the solver's binary files"
            }
            (_, true, false) => "the face is overset, and its donors are in the solver's binary overset file",
            (_, false, true) => "the face is patched, and its donors are in the solver's binary patch file",
            (_, false, false) => {
                return report.warn(format!("{label} has code 0, but no interface covers all of it"));
            }
        };
        report.bc(label, Fidelity::Dropped, vec![format!("{NO_DONORS}{why}")]);
    }

    fn check_code(&self, segment: &Segment, report: &mut Report) -> Result<()> {
        if segment.code == OLD_WALL {
            let error = self.source.error(segment.row.start, "CFL3D no longer has code 1004");
            return Err(error.with_help("write 2004 with NDATA 2, a heading, and a line with TWTYPE and CQ"));
        }
        if Code::find(segment.code).is_none() {
            let known: Vec<String> = CODES.iter().map(|code| code.number.to_string()).collect();
            let near = nearest(&segment.code.to_string(), known.iter().map(String::as_str));
            let cure = near.map_or(String::new(), |near| format!("; did you mean {near}?"));
            let place = self.source.place(segment.row.start);
            report.warn(format!(
                "{place}: code {} is unknown, and is kept as user-defined{cure}",
                segment.code
            ));
        }
        Ok(())
    }

    fn bc(
        &self,
        name: String,
        grid: &Grid,
        segment: &Segment,
        setting: Setting,
        patch: &Patch,
    ) -> Result<Bc> {
        let Mapped { mut condition, mut caveats } =
            mapped(&setting, patch.side, &self.stream).ok_or_else(|| {
                let values = Code::find(segment.code).map_or(&[][..], |code| code.values);
                let labels: Vec<_> = values.iter().map(|value| value.label()).collect();
                let message =
                    format!("code {} needs NDATA {}: {}", segment.code, values.len(), labels.join(", "));
                self.source.error(segment.row.end.saturating_sub(1), message)
            })?;
        if condition.data_sets.iter().flat_map(|set| set.data()).flat_map(|(_, data)| &data.quantities).any(
            |quantity| {
                quantity.values.reals().is_some_and(|values| values.iter().any(|value| !value.is_finite()))
            },
        ) {
            return Err(self.source.error(segment.row.start, "this segment's values are too large"));
        }
        for set in condition.data_sets.iter_mut().filter(|set| set.is_local()) {
            set.location = Some(GridLocation::faces_normal_to(patch.side.axis));
            set.points = Some(patch.faces().into());
        }
        caveats.extend(self.changed_by_deck(segment).map(str::to_owned));
        let mut bc = Bc::new(name, condition.bc_type, patch.vertices.clone()).with(condition);
        if bc.bc_type.is_viscous_wall() && grid.options.value.viscous[patch.side.axis] < 0 {
            bc.property = Some(BcProperty::generic_wall_function());
        }
        let is_held = caveats.is_empty() && REVERSIBLE.iter().any(|code| code.number == setting.code);
        let record = Record {
            setting: if is_held && setting.is_local() { Setting::uniform(setting.code, []) } else { setting },
            file: if let Data::File { name, .. } = &segment.data { Some(name.value.clone()) } else { None },
            is_unforced: segment.number < 0,
        };
        bc.extras.set_native(NAME, &record.text(), &caveats);
        Ok(bc)
    }

    /// What a switch elsewhere in the deck adds to a segment's code.
    fn changed_by_deck(&self, segment: &Segment) -> Option<&'static str> {
        let (deck, side) = (self.deck, segment.patch.side);
        match segment.code {
            code if code == FAR_FIELD.number && deck.control.value.i2d < 0 => {
                Some("the point-vortex correction (I2D -1)")
            }
            code if code == SYMMETRY.number
                && side.axis == 2
                && side.high
                && deck.is_set("i_specialtop_kmax1001") =>
            {
                Some("the flow through the plane (i_specialtop_kmax1001)")
            }
            code if code.abs() == MOVING_WALL && deck.is_set("vvb_xaxisrot2034") => {
                Some("the wall's spin about x (vvb_xaxisrot2034)")
            }
            code if code < 0 && deck.is_moving => Some("the wall is at rest while its grid moves"),
            _ => None,
        }
    }
}
