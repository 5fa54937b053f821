//! From a deck, and its grid if there is one, to zones with BCs and interfaces.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use boco_format::namelist::Namelists;
use boco_format::{Coordinates, Error, Grid, GridHint, GridLayout, Import, Report, Result, Source};
use boco_mesh::Geometry;
use boco_model::{
    Base, Bc, BcProperty, BcType, Case, IndexRange, Interface, Patch, Periodic, Qualifiers, Shape, Zone,
    ZoneId,
};

use crate::codes::Kind;
use crate::deck::{Deck, Entry, Flow};
use crate::mapping::Mapped;
use crate::tiling::{OPEN, Pairing, Piece, Size, Tiling, reopened};
use crate::{GRID, NAME};

pub(crate) fn import(import: &mut Import) -> Result<Case> {
    let source = import.source()?;
    let groups = Namelists::parse(&source)?;
    let deck = Deck::read(&groups, &source, &mut import.report)?;
    let mut hint = GridHint::default();
    hint.layout = Some(GridLayout::Plot3d);
    hint.named.extend(import.path().is_file().then(|| import.beside(GRID)));
    let grid = import.find_grid(&hint)?;
    if grid.is_none() {
        import.report.note(format!(
            "there is no {GRID} beside the deck, so ranges count from the end of grids whose sizes are not known; \
             zones in a CGNS file, other solvers' decks and the check of the cuts need --mesh"
        ));
    }
    case(&deck, &source, grid, &mut import.report)
}

pub(crate) fn case(
    deck: &Deck,
    source: &Source,
    grid: Option<Rc<dyn Grid>>,
    report: &mut Report,
) -> Result<Case> {
    let entries = deck.near_body(grid.as_ref().map(|grid| grid.outline().zones().count()));
    if entries.len() < deck.entries.len() {
        report.note(
            "the last &GRDNAM is for the off-body grids, which OVERFLOW generates; they hold the far field",
        );
    }
    if deck.flow.has_default_temperature {
        report.note("the deck has no TINF, so OVERFLOW's default of 518.7 R applies");
    }
    let names = zone_names(entries, report);
    let places = grid.as_deref().map(|grid| places(grid, &names, entries)).transpose()?;
    let mut base = Base::new(Base::DEFAULT_NAME, 3, 3);
    (base.qualifiers, base.reference) = (Qualifiers::NORMALIZED, Some(deck.flow.state()));
    let mut caveats = Vec::new();
    for (at, (entry, name)) in entries.iter().zip(names).enumerate() {
        let place = places.as_ref().and_then(|places| places.get(at).copied());
        let points = grid.clone().filter(|grid| grid.has_coordinates()).zip(place);
        let reader = Reader {
            entry,
            flow: &deck.flow,
            size: place.map_or([OPEN; 3], |(_, size)| size),
            points: points.map(|(grid, (id, _))| (Geometry::new(grid), id)),
            coordinates: OnceCell::new(),
        };
        base.zones.push(reader.zone(name, &mut caveats, report)?);
    }
    base.group_into_families();
    base.extras.set_native(NAME, source.text(), &caveats);
    Ok(Case::new(base))
}

pub(crate) fn zone_names(entries: &[Entry], report: &mut Report) -> Vec<String> {
    let mut taken: HashSet<String> = entries.iter().map(|entry| entry.name.clone()).collect();
    let mut seen = HashSet::new();
    let name = |(at, entry): (usize, &Entry)| {
        if !entry.name.is_empty() && seen.insert(entry.name.clone()) {
            return entry.name.clone();
        }
        let mut name =
            if entry.name.is_empty() { Zone::default_name(at, entries.len()) } else { entry.name.clone() };
        while !taken.insert(name.clone()) {
            name = format!("{name}_{}", at + 1);
        }
        if !entry.name.is_empty() {
            report.note(format!("grid {} has the name of an earlier one, and is called `{name}`", at + 1));
        }
        name
    };
    entries.iter().enumerate().map(name).collect()
}

/// The grid's zone for each entry, paired as binding will pair them.
fn places(grid: &dyn Grid, names: &[String], entries: &[Entry]) -> Result<Vec<(ZoneId, Size)>> {
    let mut zones: Vec<(ZoneId, &Zone)> = grid.outline().zones().collect();
    let by_name: HashMap<&String, (ZoneId, &Zone)> =
        zones.iter().map(|&(id, zone)| (&zone.name, (id, zone))).collect();
    match names.iter().map(|name| by_name.get(name).copied()).collect::<Option<Vec<_>>>() {
        Some(named) if grid.is_cgns() || named.len() == zones.len() => zones = named,
        _ if grid.is_cgns() => zones.sort_by_key(|&(id, zone)| (id.base, &zone.name)),
        _ => {}
    }
    let path = grid.path().display();
    if let Some(last) = entries.last().filter(|_| entries.len() != zones.len()) {
        let message = format!("the deck has {} grid(s), but {path} has {}", entries.len(), zones.len());
        return Err(last.grdnam.error(message).with_help("is the deck cut off? --mesh names another grid"));
    }
    let sized = |(id, zone): (ZoneId, &Zone)| match zone.structured_size() {
        Some(&[j, k, l]) if [j, k, l].iter().all(|count| (1..OPEN / 2).contains(count)) => {
            Ok((id, [j, k, l]))
        }
        _ => Err(Error::new(format!(
            "OVERFLOW's grids are 3-D blocks, but `{}` of {path} is {}",
            zone.name, zone.shape
        ))),
    };
    zones.into_iter().map(sized).collect()
}

/// Makes the zone of one grid.
struct Reader<'r> {
    entry: &'r Entry<'r>,
    flow: &'r Flow,
    size: Size,
    points: Option<(Geometry, ZoneId)>,
    /// Read only if the grid has a join to check.
    coordinates: OnceCell<Result<Rc<Coordinates>>>,
}

impl Reader<'_> {
    fn zone(&self, name: String, caveats: &mut Vec<String>, report: &mut Report) -> Result<Zone> {
        let (entry, size) = (self.entry, &self.size);
        let shape = if *size == [OPEN; 3] { Shape::Unknown } else { Shape::Structured(size.to_vec()) };
        let mut zone = Zone::new(name, shape);
        let tiling = Tiling::new(entry, size, &|patch, pairing| self.meets(patch, pairing) == Some(true))?;
        self.remark(&zone.name, &tiling, caveats, report);

        // Names follow from the places, so that they do not depend on the order of the columns.
        let (mut joins, faces): (Vec<&Piece>, Vec<&Piece>) =
            tiling.pieces.iter().partition(|piece| piece.pairing.is_some());
        let mut faces: Vec<(Patch, Option<usize>)> =
            faces.iter().map(|piece| (piece.patch.clone(), Some(piece.column))).collect();
        faces.extend(tiling.unlisted(entry, size).into_iter().map(|patch| (patch, None)));
        faces.sort();
        for on_side in faces.chunk_by(|a, b| a.0.side == b.0.side) {
            for (number, (patch, column)) in (1..).zip(on_side) {
                let name = if on_side.len() > 1 {
                    format!("{}_{number}", patch.side)
                } else {
                    patch.side.to_string()
                };
                zone.bcs.push(self.bc(name, &patch.vertices, *column, &zone.name, report));
            }
        }
        for (number, (column, range)) in (1..).zip(&tiling.inner) {
            let mut bc = self.bc(format!("plane_{number}"), range, Some(*column), &zone.name, report);
            let direction = entry.columns[*column].direction;
            bc.normal_index = Some(
                (1..=3).map(|axis| if axis == direction.abs() { direction.signum() } else { 0 }).collect(),
            );
            zone.bcs.push(bc);
        }
        joins.sort_by_key(|piece| &piece.patch);
        for (number, piece) in (1..).zip(joins) {
            zone.interfaces.extend(self.join(number, piece, &zone.name, report)?.into_iter().flatten());
        }
        match self.coordinates.get() {
            Some(Err(error)) => Err(error.clone()),
            _ => Ok(zone),
        }
    }

    fn remark(&self, zone: &str, tiling: &Tiling, caveats: &mut Vec<String>, report: &mut Report) {
        for column in tiling.grown.iter().map(|&at| &self.entry.columns[at]) {
            report.note(format!(
                "{zone}: BC {} (type {}) is extended by one point, to share an edge with its neighbour",
                column.number, column.setting.code
            ));
        }
        for column in tiling.aside.iter().map(|&at| &self.entry.columns[at]) {
            let what = match column.setting.kind() {
                Kind::Aside(None) => continue,
                Kind::Aside(Some(what)) => what,
                _ => "which covers no face of the grid's sides",
            };
            let line = format!("{zone}: BC {} (type {}), {what}", column.number, column.setting.code);
            report.note(format!("{line}, is kept for OVERFLOW only"));
            caveats.push(line);
        }
        let governing: HashSet<usize> = (tiling.pieces.iter().map(|piece| piece.column))
            .chain(tiling.inner.iter().map(|&(column, _)| column))
            .chain(tiling.aside.iter().copied())
            .collect();
        for (_, column) in self.entry.columns.iter().enumerate().filter(|(at, _)| !governing.contains(at)) {
            report.note(format!("{zone}: BC {} is overridden everywhere by later ones", column.number));
        }
    }

    /// The BC of a column; an overset boundary if there is none.
    fn bc(
        &self,
        name: String,
        range: &IndexRange,
        column: Option<usize>,
        zone: &str,
        report: &mut Report,
    ) -> Bc {
        let mut bc = Bc::new(name, BcType::UserDefined, reopened(range));
        let Some(column) = column.map(|at| &self.entry.columns[at]) else {
            bc.extras.set_overset(true);
            return bc;
        };
        let mapped = Mapped::new(&column.setting, self.flow);
        if let Some(warning) = &mapped.warning {
            report.warn(format!("{zone}: BC {}: {warning}", column.number));
        }
        if column.setting.kind() == Kind::Nozzle {
            report.note(format!(
                "{zone}: BC {}: the inflow's direction is not stated in the deck",
                column.number
            ));
        }
        bc.extras.set_native(NAME, &column.setting.to_string(), &mapped.caveats);
        let has_wall_function = self.entry.has_wall_function && mapped.condition.bc_type.is_viscous_wall();
        bc.property = has_wall_function.then(BcProperty::generic_wall_function);
        bc.with(mapped.condition)
    }

    /// Both sides of a join.
    fn join(
        &self,
        number: usize,
        piece: &Piece,
        zone: &str,
        report: &mut Report,
    ) -> Result<[Option<Interface>; 2]> {
        let Some(pairing) = piece.pairing else { return Ok([None, None]) };
        let (column, patch) = (&self.entry.columns[piece.column], &piece.patch);
        let donor = pairing.range(patch, &self.size);
        let is_periodic = column.setting.kind() == Kind::Periodic;
        let stem = match pairing {
            Pairing::Mirror(_) => "cut",
            Pairing::Opposite if is_periodic => "periodic",
            Pairing::Opposite => "seam",
        };
        let (own, transform) = (reopened(&patch.vertices), pairing.transform(patch.side));
        let mut first =
            Interface::one_to_one(format!("{stem}{number}a"), zone, own, reopened(&donor), transform);
        let label = format!("{zone}: BC {} (type {})", column.number, column.setting.code);
        match (self.meets(patch, pairing), &self.points) {
            (Some(true), _) => {}
            (_, Some((geometry, id))) if is_periodic => {
                let [here, there] =
                    [&patch.vertices, &donor].map(|range| geometry.surface(*id, &range.clone().into(), None));
                match here?.motion_to(&there?) {
                    Some(motion) => first.periodic = Some(Periodic::new(&motion, 3)),
                    None => report
                        .warn(format!("{label}: no translation or rotation takes one side to the other")),
                }
            }
            (_, Some(_)) => report.warn(format!("{label}: the points of its two sides do not coincide")),
            _ if is_periodic => {
                report.warn(format!("{label}: only the grid shows how far apart its sides are"))
            }
            _ => {}
        }
        let second = first.mirrored(format!("{stem}{number}b"), zone);
        first.extras.set_native(NAME, &column.setting.to_string(), &[]);
        Ok([Some(first), second])
    }

    /// None without coordinates.
    fn meets(&self, patch: &Patch, pairing: Pairing) -> Option<bool> {
        let (geometry, id) = self.points.as_ref()?;
        let coordinates = self.coordinates.get_or_init(|| geometry.coordinates(*id)).as_ref().ok()?;
        let reversed = if let Pairing::Mirror(axis) = pairing { axis } else { patch.side.axis };
        let coincides = |index: [i64; 3]| {
            let (mut other, mut inward) = (index, index);
            other[reversed] = self.size[reversed] + 1 - index[reversed];
            inward[patch.side.axis] += if patch.side.high { -1 } else { 1 };
            let [own, other, inward] = [index, other, inward].map(|index| coordinates.at(&index, &self.size));
            let (own, other) = own.zip(other)?;
            // A gap must be small beside the first cell, or within the noise of single precision.
            let slack = 1e-3 * distance(own, inward.unwrap_or(own)) + 2e-7 * distance(own, [0.0; 3]);
            Some(distance(own, other) <= slack)
        };
        let [j, k, l] = [0, 1, 2].map(|axis| patch.vertices.begin[axis]..=patch.vertices.end[axis]);
        let mut planes = l.flat_map(|l| k.clone().map(move |k| (k, l)));
        Some(planes.all(|(k, l)| j.clone().all(|j| coincides([j, k, l]) == Some(true))))
    }
}

fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}
