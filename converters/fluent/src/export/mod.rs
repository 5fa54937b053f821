//! From a case to a journal, or to the user's own file with new values.

mod depth;
mod plan;
mod rest;
mod template;
mod values;

use std::borrow::Cow;
use std::collections::HashSet;

use boco_format::{Edit, Error, Export, NameRule, Namer, Report, Result, Transfer};
use boco_model::names::{GAMMA, GAS_CONSTANT, PRESSURE, PRESSURE_STAGNATION};
use boco_model::{
    Base, Basis, Boundaries, Case, Given, InterfaceKind, PeriodicPair, PressureLevel, Reference, boundaries,
};

pub use values::support;

use crate::deck::Zone;
use crate::journal::{self, Journal};
use crate::keys::{Key, Keys, Setting, spelt};
use crate::models::Models;
use crate::{NAME, detect, record};
use depth::Depth;
use template::Template;
use values::Target;

const NAMES: NameRule = {
    let mut rule = NameRule::WORD;
    rule.allows = |c| c.is_ascii_alphanumeric() || "_.-:".contains(c);
    rule.lower_case = true;
    rule.reserved = &["q", "quit"];
    rule
};

/// A boundary on its way into a zone.
struct Planned<'t, 'a> {
    name: &'t str,
    /// The template's zone.
    zone: Option<&'t Zone>,
    setting: Option<Setting>,
    transfer: Transfer<'t, 'a>,
}

pub fn export(case: &Case, export: &mut Export) -> Result<()> {
    let template = export.template.clone().map(|path| Template::read(&path, export)).transpose()?;
    let template = template.as_ref();
    let case = &*with_gas_of(template, case);
    let with_bcs = case.bases.iter().find(|base| base.zones.iter().any(|zone| !zone.bcs.is_empty()));
    let base = with_bcs.or(case.bases.first()).ok_or_else(|| Error::new("the case is empty"))?;
    let file_name = export.path().to_string_lossy().to_lowercase();
    let is_case_name = detect::is_case_name(file_name.trim_end_matches(".gz"));
    if is_case_name && template.is_none_or(Template::is_journal) {
        let error =
            Error::new("boco writes a Fluent case, mesh or settings file only as a changed copy of yours");
        return Err(
            error.with_help("add --template with that file, or name the output NAME.jou for a journal")
        );
    }

    let named = boundaries(case);
    let models = models(base, &named, template, &mut export.report);
    let all_names = named
        .list
        .iter()
        .map(|boundary| &boundary.name)
        .chain(named.pairs.iter().flat_map(|pair| &pair.names));
    let mut unheard = Report::default();
    let namer = Namer::new(
        &NAMES,
        all_names.map(String::as_str),
        if template.is_some() { &mut unheard } else { &mut export.report },
    );
    let depth = Depth::of(base, &named, &models, export)?;
    let mut planned = plan_all(&named, &namer, &models, depth, template);
    rest::report(case, base, template, &planned, export);

    let mut journal = Journal::default();
    if template.is_none() {
        journal.operate(&models, gravity(base, &mut export.report));
    }
    let edited = template.filter(|template| !template.is_journal() && !file_name.ends_with(detect::JOURNAL));
    let mut edits = Vec::new();
    for Planned { name, zone, setting, transfer } in &mut planned {
        let Some(setting) = setting else { continue };
        match (edited, zone.map(|zone| (zone, &zone.section))) {
            (Some(template), Some((zone, Some(section)))) => {
                edits.extend(template.edits(zone, section, setting, &mut export.report))
            }
            (Some(_), _) => transfer.refuse("the template has no section for this zone"),
            (None, Some((zone, _)))
                if template.is_some_and(Template::is_journal)
                    && journal::has_already(&zone.setting, setting) => {}
            (None, _) => {
                let (name, unknown) = (zone.map_or(*name, |zone| &zone.name), Keys::default());
                let old = zone.map_or(&unknown, |zone| &zone.setting.keys);
                journal.commands += &journal::commands(name, setting, old, transfer);
            }
        }
    }
    let needs = if template.is_none() { needs(&planned) } else { Vec::new() };
    for (boundary, planned) in named.list.iter().zip(planned) {
        export.record_for(planned.transfer, &boundary.members);
    }
    for pair in &named.pairs {
        let names = [0, 1].map(|side| namer.get(&pair.names[side]));
        let zones = [0, 1].map(|side| template?.zone(&pair.names[side], names[side]));
        if !zones.iter().flatten().any(|zone| zone.partner.is_some()) {
            join(pair, names, base, edited.is_none().then_some(&mut journal), &mut export.report);
        }
    }
    export.check_needs()?;

    match (edited, template.and_then(|template| Some((template, template.deck.journal_end?)))) {
        (Some(template), _) => template.input.write_edited(edits, export),
        (None, Some((template, _))) if template.deck.has_own_units && !journal.commands.is_empty() => {
            let error = Error::new("the journal sets other units than SI, so boco cannot add values to it");
            Err(error.with_help("write a new journal, without --template").in_file(template.input.path()))
        }
        // A later command overrides an earlier one, so the journal's own lines can all stay.
        (None, Some((template, end))) => {
            let text = journal.commands.lines().flat_map(|line| ["\n", line]).collect();
            template.input.write_edited(vec![Edit { range: end..end, text }], export)
        }
        (None, None) => {
            if !needs.is_empty() {
                export.report.note(format!("before running the journal, turn on {}", needs.join(", ")));
            }
            export.write(journal.text(&models, &needs))
        }
    }
}

/// The case with the template's gas where it states none, since that is the gas that runs.
fn with_gas_of<'c>(template: Option<&Template>, case: &'c Case) -> Cow<'c, Case> {
    let own = case.bases.first().map(Reference::of_base).unwrap_or_default();
    let lacking = [GAMMA, GAS_CONSTANT].into_iter().filter(|name| own.certain(name, Basis::Si).is_none());
    let given: Vec<Given> = lacking
        .filter_map(|name| format!("{name}={}", template?.deck.fluid.property(name)?).parse().ok())
        .collect();
    let mut case = Cow::Borrowed(case);
    if !given.is_empty() && !own.is_liquid() {
        case.to_mut().supply(&given);
    }
    case
}

/// The models that the values are written for: the template's, or those that the case came with.
fn models(base: &Base, named: &Boundaries, template: Option<&Template>, report: &mut Report) -> Models {
    let recorded = base.extras.native(NAME).map(record::models).unwrap_or_default();
    let reference = Reference::of_base(base);
    let own = Models {
        is_planar: base.physical_dimension == 2,
        is_gas: recorded.is_gas.or(reference.is_liquid().then_some(false)),
        gamma: reference.certain(GAMMA, Basis::Si),
        gas_constant: reference.certain(GAS_CONSTANT, Basis::Si),
        ..recorded
    };
    let mut models = template.map_or(own, |template| template.deck.models);
    if models.operating_pressure.is_none() {
        let mut data = named.list.iter().flat_map(|boundary| &boundary.members).flat_map(|bc| &bc.data);
        let has_absolute = data.any(|datum| {
            [PRESSURE, PRESSURE_STAGNATION].contains(&datum.name) && datum.level == PressureLevel::Absolute
        });
        let level = own.operating_pressure.or_else(|| values::pressure_of(&reference));
        models.operating_pressure = level.or(has_absolute.then_some(0.0));
        if let Some(level) = models.operating_pressure.filter(|_| template.is_some() && has_absolute) {
            report.warn(format!(
                "the template gives no operating pressure, so pressures are written as above {} Pa",
                spelt(level)
            ));
        }
    }
    models
}

fn plan_all<'t, 'a>(
    named: &'t Boundaries<'a>,
    namer: &'t Namer,
    models: &Models,
    depth: Depth,
    template: Option<&'t Template>,
) -> Vec<Planned<'t, 'a>> {
    let mut taken = HashSet::new();
    let mut planned = Vec::new();
    for boundary in &named.list {
        let (name, mut transfer) = (namer.get(&boundary.name), Transfer::new(&boundary.members[0]));
        let zone = template.and_then(|template| template.zone(&boundary.name, name));
        let refusal = match zone {
            None => template.filter(|template| !template.is_journal()).map(|template| template.lacks(name)),
            Some(zone) if !zone.role().is_boundary() || zone.partner.is_some() => Some(format!(
                "the template's zone is of type {}, which only Fluent can change",
                zone.setting.zone_type
            )),
            Some(zone) => {
                (!taken.insert(&zone.name)).then(|| format!("another boundary has the zone `{}`", zone.name))
            }
        };
        let setting = match refusal {
            Some(reason) => {
                transfer.refuse(reason);
                None
            }
            None => {
                plan::plan(&mut transfer, Target { models, depth, current: zone.map(|zone| &zone.setting) })
            }
        };
        planned.push(Planned { name, zone, setting, transfer });
    }
    // Where no heat enters, the energy equation may be off, and then a wall has no thermal keys.
    let is_heated = |keys: &Keys| ["t", "t0", "q", "h"].iter().any(|key| keys.is_on(key));
    let settings = planned
        .iter()
        .flat_map(|planned| planned.setting.iter().chain(planned.zone.map(|zone| &zone.setting)));
    if models.energy.is_none() && !settings.into_iter().any(|setting| is_heated(&setting.keys)) {
        planned
            .iter_mut()
            .flat_map(|planned| &mut planned.setting)
            .for_each(|setting| setting.keys.remove(&["thermal-bc", "q"]));
    }
    planned
}

/// The models that must be on for the keys to exist.
fn needs(planned: &[Planned]) -> Vec<&'static str> {
    let settings = || planned.iter().flat_map(|planned| &planned.setting);
    let any = |keys: &[Key]| settings().any(|setting| keys.iter().any(|key| setting.keys.get(key).is_some()));
    let turbulence = [
        (any(&["o"]), "a k-omega model"),
        (any(&["e"]), "a k-epsilon model"),
        (any(&["nut", "turb-viscosity-ratio-profile"]), "the Spalart-Allmaras model"),
        (any(&["ke-spec", "roughness-height"]), "a turbulence model"),
    ];
    let others =
        [(any(&["t", "t0", "thermal-bc"]), "the energy equation"), (any(&["m", "p_sup"]), "an ideal gas")];
    let needed = others.into_iter().chain(turbulence.into_iter().find(|need| need.0));
    needed.filter(|need| need.0).map(|need| need.1).collect()
}

fn gravity(base: &Base, report: &mut Report) -> Option<[f64; 3]> {
    let vector = base
        .gravity
        .as_ref()?
        .vector("GravityVector", base.qualifiers)
        .filter(|(_, basis)| *basis == Basis::Si);
    if vector.is_none() {
        report.loss("gravity is not carried: it has no units");
    }
    vector.map(|(vector, _)| vector)
}

fn join(
    pair: &PeriodicPair,
    names: [&str; 2],
    base: &Base,
    journal: Option<&mut Journal>,
    report: &mut Report,
) {
    let both = format!("`{}` and `{}`", names[0], names[1]);
    let Some(journal) = journal else {
        return report.loss(format!("{both} are not joined in the template: join them in Fluent"));
    };
    let families = base.families.iter().filter(|family| pair.names.contains(&family.name));
    let mut recorded = families.filter_map(|family| record::setting(family.extras.native(NAME)?));
    let angular = recorded.find_map(|setting| Some(!setting.keys.get("angular?")?.is_off()));
    let is_rotational = pair.motion.map(|motion| motion.angle != [0.0; 3]).or(angular);
    match is_rotational.filter(|_| matches!(pair.kind, InterfaceKind::OneToOne | InterfaceKind::Abutting1to1))
    {
        Some(is_rotational) => {
            journal.make_periodic(names, is_rotational);
            if is_rotational {
                report.note(format!(
                    "{both} turn about the axis of their cell zone, which must be set in Fluent first"
                ));
            }
        }
        None => {
            names.into_iter().for_each(|name| journal.make_interface(name));
            report.loss(format!("{both} become interface zones, but are not joined: join them in Fluent"));
        }
    }
}
