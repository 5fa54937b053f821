//! One marker for each piece of each boundary: a native record while it is true, or else the mapping.

use std::collections::{HashMap, HashSet};

use boco_format::{Export, Result, Transfer};
use boco_model::names::{HEAT_FLOW_RATE, MASS_FLOW_RATE};
use boco_model::{BcType, Boundaries, Boundary, Effective, Qualifiers};

use super::Job;
use super::choice::{self, Common};
use super::naming::{Names, Piece};
use super::values::{Values, mean};
use crate::NAME;
use crate::deck::Part;
use crate::dialect::Dialect;
use crate::mapping::{self, Form, Slot};
use crate::marker::{Entry, Keyword, Layout, Marker, Named};
use crate::profile::{self, Table};

/// The markers to write, by the names of their families.
#[derive(Default)]
pub struct Plan {
    pub markers: Vec<Named>,
    pub tables: Vec<Table>,
}

struct Planner<'j> {
    job: &'j Job<'j>,
    /// For each family of the deck: its zone, and its marker if the deck is a template.
    known: HashMap<&'j str, (&'j Part, Option<&'j Marker>)>,
    common: Common,
    has_profiles: bool,
    plan: Plan,
}

/// Meshers mark a boundary that has only a name as user-defined.
fn is_untyped(bc: &Effective) -> bool {
    let says_nothing =
        bc.data.is_empty() && !bc.is_overset() && bc.extras().all(|extras| extras.natives().next().is_none());
    matches!(bc.bc_type, BcType::Null | BcType::FamilySpecified)
        || bc.bc_type == BcType::UserDefined && says_nothing
}

/// Whether a marker says just what the BC does.
fn is_true(marker: &Marker, bc: &Effective, dialect: &Dialect) -> bool {
    // A deck that was read without its mesh has three components even in 2-D.
    [true, false].into_iter().any(|is_planar| {
        let meaning = mapping::meaning(marker, &Dialect { is_planar, ..*dialect });
        let has_wall_function = meaning.property.is_some() == bc.has_wall_function();
        marker.bc.keyword != Keyword::Periodic
            && has_wall_function
            && bc.agrees_with(&meaning.condition, Qualifiers::SI)
    })
}

/// Whether the BC is an inlet whose values came from a profile file.
fn is_from_profile(bc: &Effective) -> bool {
    bc.bc.is_some_and(|own| own.bc_type != BcType::FamilySpecified && own.extras.native(NAME).is_some())
}

pub fn plan(named: &Boundaries, names: &Names, job: &Job, export: &mut Export) -> Result<Plan> {
    let mut known = HashMap::new();
    for part in job.deck.fluid_first().into_iter().map(|at| &job.deck.parts[at]) {
        let mut markers = part.markers.iter().filter(|named| !named.is_shadowed).map(|named| &named.marker);
        for member in &part.members {
            known.entry(member.family.as_str()).or_insert((part, markers.next()));
        }
    }
    let mut planner =
        Planner { job, known, common: Common::default(), has_profiles: false, plan: Plan::default() };
    planner.settle_common(named, names);
    let is_placed = named.list.iter().any(|boundary| boundary.members[0].bc.is_some());
    let mut written = HashSet::new();
    for boundary in &named.list {
        let (mut transfer, pieces) = (Transfer::new(&boundary.members[0]), names.of(&boundary.name));
        let start = planner.plan.markers.len();
        planner.boundary(boundary, pieces, is_placed, &mut transfer)?;
        for named in planner.plan.markers.split_off(start) {
            let is_open = |entry: &&Entry| matches!(entry.keyword.layout(), Layout::Open(_));
            let open = std::iter::once(&named.marker.bc).chain(&named.marker.additions).find(is_open);
            if let Some(entry) = open.filter(|_| !named.name.starts_with(|c: char| c.is_ascii_alphabetic())) {
                let option = entry.keyword.name();
                transfer.refuse(format!(
                    "SU2 takes `{}` for a number in {option}; --write-mesh renames it",
                    named.name
                ));
            }
            planner.plan.markers.extend(written.insert(named.name.clone()).then_some(named));
        }
        export.record_for(transfer, &boundary.members);
    }
    Ok(planner.plan)
}

impl<'j> Planner<'j> {
    fn find(&self, pieces: &[Piece]) -> (&'j Part, Option<&'j Marker>) {
        let known = pieces.first().and_then(|piece| self.known.get(piece.marker.as_str()));
        known.copied().unwrap_or((&self.job.deck.parts[self.job.deck.lead()], None))
    }

    /// The template's markers that stay, and then inlets with profiles, have the first say on the common kinds.
    fn settle_common(&mut self, named: &Boundaries, names: &Names) {
        let typed = named.list.iter().filter(|boundary| !is_untyped(&boundary.members[0]));
        let replaced: HashSet<&str> =
            typed.flat_map(|boundary| names.of(&boundary.name)).map(|piece| piece.marker.as_str()).collect();
        for part in &self.job.deck.parts {
            let stays = |named: &&Named| {
                !replaced.contains(named.name.as_str())
                    && names.of_mesh.as_ref().is_none_or(|all| all.contains(&named.name))
            };
            part.markers
                .iter()
                .filter(stays)
                .for_each(|named| _ = self.common.admits_entry(&named.marker.bc, &part.dialect));
        }
        for boundary in named.list.iter().filter(|_| self.job.geometry.is_some()) {
            let (bc, part) = (&boundary.members[0], self.find(names.of(&boundary.name)).0);
            let transfer = Transfer::new(bc);
            let is_named = profile::stated_name(&part.config).is_some() && is_from_profile(bc);
            let inlet =
                choice::wanted(&transfer, &part.dialect).filter(|form| form.keyword == Keyword::Inlet);
            if let Some(form) = inlet.filter(|_| transfer.is_local() || is_named) {
                self.has_profiles |= self.common.admits(form.keyword, form.kind, &part.dialect);
            }
        }
    }

    fn boundary<'a>(
        &mut self,
        boundary: &Boundary<'a>,
        pieces: &[Piece],
        is_placed: bool,
        transfer: &mut Transfer<'_, 'a>,
    ) -> Result<()> {
        let bc = transfer.bc();
        let (part, old) = self.find(pieces);
        let dialect = &part.dialect;
        if pieces.is_empty() {
            transfer.leave_out("it is on no boundary section of the mesh, so SU2 has no marker for it");
            return Ok(());
        }
        if is_untyped(bc)
            && pieces
                .iter()
                .all(|piece| self.known.get(piece.marker.as_str()).is_some_and(|(_, old)| old.is_some()))
        {
            transfer.note("it has no type, and keeps the template's condition");
            return Ok(());
        }

        let native = bc.native(NAME).and_then(Marker::parse);
        let names_it = |marker: &Marker| match marker.bc.keyword.layout() {
            Layout::Pair(_) => marker.bc.words.contains(&pieces[0].marker),
            _ => true,
        };
        let has_rate = bc.data.iter().any(|datum| datum.name.ends_with("FlowRate"));
        let of_template = old.filter(|_| !bc.is_overset());
        let mut candidates = native
            .iter()
            .chain(of_template)
            .filter(|_| self.job.ratios.is_none() && (pieces.len() == 1 || !has_rate));
        let is_usable = |marker: &&Marker| names_it(marker) && is_true(marker, bc, dialect);
        if let Some(marker) =
            candidates.find(|marker| is_usable(marker) && self.common.admits_entry(&marker.bc, dialect))
            && (Some(marker) == native.as_ref()
                || mapping::meaning(marker, dialect).caveats.is_empty()
                || bc.bc_type == BcType::UserDefined)
        {
            if Some(marker) == native.as_ref() {
                transfer.use_native(NAME);
            }
            bc.data.iter().for_each(|datum| transfer.implied(datum.name));
            transfer.wall_function();
            self.plan.markers.extend(pieces.iter().map(|piece| marker.clone().named(&piece.marker)));
            return Ok(());
        }

        match choice::wanted(transfer, dialect) {
            Some(wanted) => {
                let form = choice::settled(wanted, transfer, dialect, &mut self.common);
                self.mapped(form, boundary, pieces, native, transfer)?;
            }
            None if is_placed && bc.bc.is_none() => {
                transfer.leave_out("SU2 has no such condition, and the family is on no boundary")
            }
            None => transfer.no_equivalent("SU2"),
        }
        Ok(())
    }

    fn mapped<'a>(
        &mut self,
        form: &Form,
        boundary: &Boundary<'a>,
        pieces: &[Piece],
        native: Option<Marker>,
        transfer: &mut Transfer<'_, 'a>,
    ) -> Result<()> {
        let (bc, (part, old)) = (transfer.bc(), self.find(pieces));
        let is_local = self.has_profiles && form.keyword == Keyword::Inlet && bc.bc.is_some();
        let mut values =
            Values { transfer, members: &boundary.members, dialect: &part.dialect, job: self.job, is_local };
        let columns = values.columns(form)?;
        let mut numbers: Vec<f64> = columns.iter().map(|column| mean(column)).collect();
        if let Layout::Kind(count) = form.keyword.layout() {
            numbers.resize(count, 0.0);
        }
        if numbers.iter().any(|value| !value.is_finite()) {
            values.transfer.refuse("its values give no finite numbers");
        }
        let mut marker = Marker::new(Entry::new(form.keyword, form.kind, numbers));
        match form.bc_type {
            BcType::Farfield => values.imply_freestream(|_| true),
            kind if kind.is_viscous_wall() => values.add_to_wall(&mut marker),
            _ => values.add_turbulence(&mut marker),
        }

        let native =
            native.filter(|native| (native.bc.keyword, native.bc.kind()) == (form.keyword, form.kind));
        if let Some(native) = &native {
            inherit(&mut marker, native, |keyword| keyword > Keyword::Moving);
            if is_true(&marker, bc, &part.dialect)
                && marker.additions.iter().eq(&native.additions)
                && !native.has_outside_profile
            {
                values.transfer.use_native(NAME);
            }
        }
        if let Some(old) = old {
            keep_of_template(&mut marker, old, &part.dialect, values.transfer);
        }
        if is_local {
            // The profile overrides the tuple, which may as well stay as it was.
            marker = native.filter(|_| is_from_profile(bc)).unwrap_or(marker);
            let species = marker.entry(Keyword::InletSpecies).map(|entry| entry.numbers.clone());
            let rows =
                values.rows(&columns, &species.map_or_else(|| part.config.numbers("SPECIES_INIT"), Ok)?)?;
            let table = |piece: &Piece| Table { marker: piece.marker.clone(), offset: 0, rows: rows.clone() };
            self.plan.tables.extend(pieces.iter().map(table));
        }

        let is_total = matches!(form.slots, [Slot::Value(MASS_FLOW_RATE) | Slot::Flux(HEAT_FLOW_RATE)]);
        if is_total && pieces.len() > 1 {
            values.transfer.approximate("its total is shared among its sections by area");
        }
        for piece in pieces {
            let mut marker = marker.clone();
            marker.bc.numbers.iter_mut().filter(|_| is_total).for_each(|total| *total *= piece.share);
            self.plan.markers.push(marker.named(&piece.marker));
        }
        Ok(())
    }
}

/// Takes over those additions that the marker does not have itself, and returns their options.
fn inherit(marker: &mut Marker, from: &Marker, is_kept: impl Fn(Keyword) -> bool) -> Vec<&'static str> {
    let lacking =
        from.additions.iter().filter(|entry| is_kept(entry.keyword) && marker.entry(entry.keyword).is_none());
    let lacking: Vec<Entry> = lacking.cloned().collect();
    lacking.iter().for_each(|entry| marker.add(entry.clone()));
    lacking.iter().map(|entry| entry.keyword.name()).collect()
}

/// How a boundary is modelled stays as the template has it. Its motion and roughness are the case's.
fn keep_of_template(marker: &mut Marker, old: &Marker, dialect: &Dialect, transfer: &mut Transfer) {
    let class = |marker: &Marker| {
        let kind = mapping::meaning(marker, dialect).condition.bc_type;
        (kind.is_viscous_wall(), kind.is_inflow(), kind.is_outflow())
    };
    let is_alike = class(marker) == class(old);
    if is_alike && old.entry(Keyword::WallFunctions).is_some_and(|entry| entry.kind() != "NO_WALL_FUNCTION") {
        marker.additions.retain(|entry| entry.keyword != Keyword::WallFunctions);
    }
    let kept =
        inherit(marker, old, |keyword| is_alike && !matches!(keyword, Keyword::Roughness | Keyword::Moving));
    if !kept.is_empty() {
        transfer.note(format!("it stays in the template's {}", kept.join(", ")));
    }
    for entry in old.additions.iter().filter(|entry| marker.entry(entry.keyword).is_none()) {
        transfer.note(format!("it leaves the template's {}", entry.keyword.name()));
    }
}
