//! What any of Fluent's files says: zones with their values, and the models around them.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use boco_format::{Error, Report, Result};
use boco_model::names::MASS_FLOW_RATE;
use boco_tree::PlainFile;

use crate::fluid::Fluid;
use crate::input::Input;
use crate::keys::{self, Keys, Setting, Value, spelt};
use crate::models::Models;
use crate::scheme::{Expr, Fault};
use crate::sections::{Faces, Sections, ZoneSection};
use crate::variables::{self, Variables};
use crate::zone_type::{Role, ZoneType};
use crate::{detect, journal};

/// What a non-conformal interface adds to the code of the faces that it makes.
const GENERATED: u64 = 1000;

/// Fluent's default for every temperature, in K.
const DEFAULT_TEMPERATURE: f64 = 300.0;

#[derive(Clone, Debug)]
pub struct Zone {
    pub name: String,
    pub setting: Setting,
    /// The zone on the other side of a periodic one or an interface.
    pub partner: Option<String>,
    /// Where it is written, if a section states it.
    pub section: Option<ZoneSection>,
    pub faces: Option<Faces>,
}

impl Zone {
    pub fn new(name: impl Into<String>, zone_type: ZoneType) -> Self {
        let setting = Setting { zone_type, keys: Keys::default() };
        Self { name: name.into(), setting, partner: None, section: None, faces: None }
    }

    pub fn role(&self) -> Role {
        self.setting.zone_type.role()
    }
}

#[derive(Debug, Default)]
pub struct Deck {
    pub zones: Vec<Zone>,
    pub models: Models,
    pub variables: Variables,
    pub fluid: Fluid,
    pub gravity: Option<[f64; 3]>,
    /// What the case has beyond its boundaries.
    pub caveats: Vec<String>,
    /// In a journal, where its last command on zones ends.
    pub journal_end: Option<usize>,
    /// Whether a journal's numbers are in other units than SI there.
    pub has_own_units: bool,
}

impl Deck {
    pub fn read(input: &Input, report: &mut Report) -> Result<Self> {
        let mut sections = Sections::default();
        let deck = match input {
            Input::Text(source) if detect::first_section(source.text()).is_none() => {
                journal::read(source, report)?
            }
            _ => {
                match input {
                    Input::Hdf5(path) => read_hdf5(path, &mut sections)?,
                    _ => sections.read(input.reader()?).map_err(|fault| input.error(fault))?,
                }
                Self::of_sections(sections, report).map_err(|fault| input.error(fault))?
            }
        };
        if deck.zones.is_empty() {
            return Err(
                Error::new("the file has no zones: it is cut off, or no Fluent case").in_file(input.path())
            );
        }
        Ok(deck)
    }

    fn of_sections(mut sections: Sections, report: &mut Report) -> Result<Self, Fault> {
        let mut deck = Self::default();
        let by_id = deck.add_zones(&mut sections, report)?;
        deck.variables = sections.variables;
        deck.join(&by_id, &sections.shadows);
        deck.describe_cells(sections.dimension, report)?;
        deck.describe_drive()?;
        if deck.variables.is_on("gravity?") {
            let component =
                |name| deck.variables.number(name, "GravityVector").map(Option::unwrap_or_default);
            deck.gravity = Some([component("gravity/x")?, component("gravity/y")?, component("gravity/z")?]);
        }
        Ok(deck)
    }

    /// Returns the position of each zone that has an identifier.
    fn add_zones(
        &mut self,
        sections: &mut Sections,
        report: &mut Report,
    ) -> Result<HashMap<u64, usize>, Fault> {
        let (mut by_id, mut by_name) = (HashMap::new(), HashMap::new());
        for section in std::mem::take(&mut sections.zones) {
            let id = section.id.or_else(|| sections.ids.as_ref()?.get(&section.name).copied());
            let mut zone = Zone::new(&section.name, section.zone_type.clone());
            zone.setting.keys = Keys::of(&section.entries, &sections.variables);
            zone.faces = id.and_then(|id| sections.faces.get(&id)).cloned();
            warn_of_twins(&zone, &section, &sections.variables, report);
            // A zone that is stated again is as it was stated last.
            let earlier = id.map_or_else(|| by_name.get(&zone.name), |id| by_id.get(&id)).copied();
            if let (None, Some(id)) = (earlier, id.filter(|_| by_name.contains_key(&zone.name))) {
                zone.name = format!("{}-{id}", section.name);
                report.warn(format!(
                    "two zones are named `{}`; the second is read as `{}`",
                    section.name, zone.name
                ));
            }
            let at = earlier.unwrap_or(self.zones.len());
            by_name.insert(zone.name.clone(), at);
            by_id.extend(id.map(|id| (id, at)));
            zone.section = Some(section);
            match self.zones.get_mut(at) {
                Some(old) => *old = zone,
                None => self.zones.push(zone),
            }
        }
        for (&id, faces) in &sections.faces {
            let zone_type = ZoneType::of_code(faces.code);
            let is_implied =
                faces.code >= GENERATED || matches!(zone_type.role(), Role::Interior | Role::Shadow);
            if is_implied || by_id.contains_key(&id) {
                continue;
            }
            if sections.is_case || !by_name.is_empty() {
                let message =
                    format!("the file is cut off: these faces, of zone {id}, have no section with a name");
                return Err(Fault::new(faces.code_range.start, message));
            }
            report.warn("the mesh names no zones, so each is named by its type and number, as in Fluent");
            by_id.insert(id, self.zones.len());
            self.zones.push(Zone {
                faces: Some(faces.clone()),
                ..Zone::new(format!("{zone_type}-{id}"), zone_type)
            });
        }
        Ok(by_id)
    }

    /// Pairs periodic zones with their shadows, and the two sides of each interface.
    fn join(&mut self, by_id: &HashMap<u64, usize>, shadows: &BTreeMap<u64, u64>) {
        let (mut pairs, mut generated) = (Vec::new(), HashSet::new());
        for interface in self.variables.get("sliding-interfaces").map_or(&[][..], Expr::items) {
            let zone = |key| match interface.get(key)? {
                [id] => by_id.get(&id.word()?.parse().ok()?).copied(),
                _ => None,
            };
            let is_on = |key| interface.first(key).and_then(Expr::word) == Some("#t");
            generated.extend(zone("interior-id"));
            pairs.extend(zone("sb1-id").zip(zone("sb2-id")));
            if is_on("periodic") || is_on("face-periodic") {
                let name = interface.head().unwrap_or_default();
                self.caveats.push(format!("the periodic offset of the interface `{name}`"));
            }
        }
        let shadow_of: HashMap<usize, usize> =
            shadows.iter().filter_map(|(id, shadow)| Some((*by_id.get(id)?, *by_id.get(shadow)?))).collect();
        let mut names: HashSet<String> = self.zones.iter().map(|zone| zone.name.clone()).collect();
        for at in 0..self.zones.len() {
            let zone = &self.zones[at];
            let is_generated =
                generated.contains(&at) || zone.faces.as_ref().is_some_and(|faces| faces.code >= GENERATED);
            if zone.role() != Role::Periodic || is_generated {
                continue;
            }
            let mut name = format!("{}-shadow", zone.name);
            let by_name =
                || self.zones.iter().position(|zone| zone.name == name && zone.role() == Role::Shadow);
            let shadow = shadow_of.get(&at).copied().or_else(by_name).unwrap_or_else(|| {
                while !names.insert(name.clone()) {
                    name.push('_');
                }
                self.zones.push(Zone::new(name, ZoneType::of_role(Role::Shadow)));
                self.zones.len() - 1
            });
            pairs.push((at, shadow));
        }
        for (a, b) in pairs {
            if a != b && self.zones[a].partner.is_none() && self.zones[b].partner.is_none() {
                self.zones[a].partner = Some(self.zones[b].name.clone());
                self.zones[b].partner = Some(self.zones[a].name.clone());
            }
        }
    }

    /// What drives the flow between periodic zones, which no BC holds.
    fn describe_drive(&mut self) -> Result<(), Fault> {
        if !self.zones.iter().any(|zone| zone.role() == Role::Periodic) {
            return Ok(());
        }
        let (value, what, unit) = match self.variables.is_on(variables::BY_MASS_FLOW) {
            true => (self.variables.number(variables::MASS_FLOW, MASS_FLOW_RATE)?, "mass flow rate", "kg/s"),
            false => (self.variables.number(variables::PRESSURE_GRADIENT, "")?, "pressure gradient", "Pa/m"),
        };
        let value = value.filter(|&value| value != 0.0).map(spelt);
        self.caveats
            .extend(value.map(|value| format!("the {what} of {value} {unit} that drives the periodic flow")));
        Ok(())
    }

    /// The temperature of the first far field, or else of the first inlet.
    fn temperature(&self) -> f64 {
        let of = |role, key| {
            self.zones
                .iter()
                .filter(|zone| zone.role() == role)
                .find_map(|zone| zone.setting.keys.number(key))
        };
        let places = [
            (Role::FarField, "t"),
            (Role::VelocityInlet, "t"),
            (Role::PressureInlet, "t0"),
            (Role::MassFlowInlet, "t0"),
        ];
        places.into_iter().find_map(|(role, key)| of(role, key)).unwrap_or(DEFAULT_TEMPERATURE)
    }

    fn describe_cells(&mut self, dimension: Option<u8>, report: &mut Report) -> Result<(), Fault> {
        let fluids = || self.zones.iter().filter(|zone| zone.role() == Role::Fluid);
        let mut materials = fluids().filter_map(|zone| zone.setting.keys.get("material"));
        let first = materials.next();
        if materials.any(|other| Some(other) != first) {
            self.caveats.push("the materials of the fluid zones, which differ".to_owned());
        } else if let Some(Value::Word(name)) = first {
            let temperature = self.temperature();
            self.fluid = Fluid::named(name, &self.variables, temperature);
            self.caveats.append(&mut self.fluid.caveats);
            if self.fluid.is_evaluated {
                report.note(format!("the fluid's properties are taken at {} K", spelt(temperature)));
            }
        }
        self.models = Models::of(&self.variables, &self.fluid, dimension)?;
        for zone in fluids() {
            let any = |keys: &[keys::Key]| keys.iter().any(|key| zone.setting.keys.is_on(key));
            let moves = any(&["motion-spec", "mrf-motion?", "mgrid-motion?"]);
            self.models.has_moving_zones |= moves;
            let traits = [
                (moves, "motion"),
                (any(&["porous?"]), "porosity"),
                (any(&["sources?", "fixed?"]), "source terms"),
            ];
            let found = traits.into_iter().filter(|(has, _)| *has);
            self.caveats
                .extend(found.map(|(_, what)| format!("the {what} of the cell zone `{}`", zone.name)));
        }
        let solids = self.zones.iter().filter(|zone| zone.role() == Role::Solid);
        self.caveats.extend(solids.map(|zone| format!("that the cell zone `{}` is solid", zone.name)));
        let models = [
            ("rp-axi?", "that the case is axisymmetric about x"),
            ("sg-swirl?", "the swirl velocities"),
            ("sg-mphase?", "the values of each phase"),
            ("rp-spe?", "the fractions of the species"),
        ];
        let on = models.into_iter().filter(|(name, _)| self.variables.model(name) == Some(true));
        self.caveats.extend(on.map(|(_, what)| what.to_owned()));
        Ok(())
    }
}

fn warn_of_twins(zone: &Zone, section: &ZoneSection, variables: &Variables, report: &mut Report) {
    for entry in &section.entries {
        for (key, slot) in keys::slots(entry).into_iter().filter(|(key, _)| entry.head() != Some(key)) {
            let both = Value::live(slot, keys::quantity(key), variables).zip(zone.setting.keys.get(key));
            if both.is_some_and(|(twin, own)| !twin.is_same(own)) {
                let twin = entry.head().unwrap_or_default();
                report.warn(format!("{}: `{twin}` differs from `{key}`, which is taken", zone.name));
            }
        }
    }
}

fn read_hdf5(path: &Path, sections: &mut Sections) -> Result<()> {
    const ZONES: &str = "/settings/Thread Variables";
    let failed = |error: boco_tree::Error| Error::new(error.kind().to_string()).in_file(path);
    let file = PlainFile::open(path).map_err(failed)?;
    if !file.exists(ZONES) {
        let error = Error::new(format!("this HDF5 file has no `{ZONES}`, so it is no Fluent case"));
        return Err(error
            .with_help("read a .msh.h5 into Fluent's solver, and save it as a case")
            .in_file(path));
    }
    for dataset in ["/settings/Rampant Variables", ZONES].into_iter().filter(|dataset| file.exists(dataset)) {
        let text = file.bytes(dataset).map_err(failed)?;
        sections.read(text.as_slice()).map_err(|fault| Error::new(fault.message).at_node(path, dataset))?;
    }
    Ok(())
}
