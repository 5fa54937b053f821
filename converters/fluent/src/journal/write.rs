//! Writing a journal. It has no blank line, which Fluent would take as an answer.

use boco_format::Transfer;

use super::*;
use crate::keys::{Keys, SHEAR, Setting, Value, spelt};
use crate::models::{Models, Viscous};
use crate::scheme::quoted;

fn yes(flag: bool) -> &'static str {
    if flag { "yes" } else { "no" }
}

fn answers(prompt: Prompt, value: &Value) -> Option<String> {
    let position = |number: f64| (0..8u8).position(|at| f64::from(at) == number);
    Some(match (prompt, value) {
        (Prompt::Field, Value::Number(number)) => format!("no {}", spelt(*number)),
        (Prompt::Field, Value::Profile { source, field }) if source == "udf" => {
            format!("yes yes \"udf\" {}", quoted(field))
        }
        (Prompt::Field, Value::Profile { source, field }) => {
            format!("yes no {} {}", quoted(source), quoted(field))
        }
        (Prompt::Field, Value::Formula(text)) => format!("no {}", quoted(text)),
        (Prompt::Number, Value::Number(number)) => spelt(*number),
        (Prompt::Percent, Value::Number(number)) => spelt(100.0 * number),
        (Prompt::Flag, value) => yes(!value.is_off()).to_owned(),
        (Prompt::Method, Value::Number(number)) => format!("{}yes", "no ".repeat(position(*number)?)),
        (Prompt::Named(names), Value::Number(number)) => format!("yes {}", names.get(position(*number)?)?),
        _ => return None,
    })
}

/// The keys as a journal states them. `old` are the values that the zone is known to have.
fn stated(setting: &Setting, old: &Keys) -> Keys {
    let mut keys = setting.keys.clone();
    keys.restate_by_magnitude();
    // Every answer is a risk in a version that asks otherwise, so a plain wall's defaults are left alone.
    for key in ["motion-bc", "shear-bc"].into_iter().chain(SHEAR) {
        if !keys.is_on(key) && !old.is_on(key) {
            keys.remove(&[key]);
        }
    }
    keys
}

/// Whether a journal that gave a zone the setting `old` needs no more commands to give it `setting`.
pub fn has_already(old: &Setting, setting: &Setting) -> bool {
    let has = |(key, value)| old.keys.get(key).is_some_and(|old: &Value| old.is_same(value));
    old.zone_type == setting.zone_type && stated(setting, &old.keys).iter().all(has)
}

/// The commands that give a zone its type and values.
pub fn commands(name: &str, setting: &Setting, old: &Keys, transfer: &mut Transfer) -> String {
    let (zone_type, mut keys) = (&setting.zone_type, stated(setting, old));
    let mut words = String::new();
    for word in vocabulary(zone_type.role()) {
        let Some(value) = keys.get(word.key) else { continue };
        let Some(answers) = answers(word.prompt, value) else { continue };
        if value.atom().is_none() {
            transfer.note(format!("what `{}` refers to must be defined in Fluent first", word.name));
        }
        words += &format!(" {} {answers}", word.name);
        keys.remove(&[word.key]);
    }
    let left: Vec<&str> = keys.iter().map(|(key, _)| key).collect();
    if !left.is_empty() {
        transfer.approximate(format!("a journal cannot set `{}`; a --template can", left.join("`, `")));
    }
    if !zone_type.is_plain() {
        transfer.approximate(format!("the journal does not set what is special to Fluent's {zone_type}"));
    }
    let set = if words.is_empty() { words } else { format!("{SET}/{zone_type} {name} (){words} quit\n") };
    format!("{ZONE_TYPE} {name} {zone_type}\n{set}")
}

/// A journal's commands, in the order in which they are to run.
#[derive(Debug, Default)]
pub struct Journal {
    pub commands: String,
}

impl Journal {
    pub fn operate(&mut self, models: &Models, gravity: Option<[f64; 3]>) {
        if models.viscous == Some(Viscous::Inviscid) {
            self.commands += &format!("{INVISCID} yes\n");
        }
        if let Some(pressure) = models.operating_pressure {
            self.commands += &format!("{OPERATING_PRESSURE} {}\n", spelt(pressure));
        }
        if let Some(gravity) = gravity {
            let components: Vec<_> = gravity.into_iter().take(models.dimension().into()).map(spelt).collect();
            self.commands += &format!("{GRAVITY} yes {}\n", components.join(" "));
        }
    }

    pub fn make_periodic(&mut self, [zone, shadow]: [&str; 2], is_rotational: bool) {
        // Then: make the zones, and for a translation, find it from the mesh.
        let answers = if is_rotational { "yes yes" } else { "no yes yes" };
        self.commands += &format!("{MAKE_PERIODIC} {zone} {shadow} {answers}\n");
    }

    pub fn make_interface(&mut self, zone: &str) {
        self.commands += &format!("{ZONE_TYPE} {zone} interface\n");
    }

    /// The whole file. `needs` are the models that must be on for its keys to exist.
    pub fn text(&self, models: &Models, needs: &[&str]) -> String {
        let mut text =
            format!("{HEADER}, in SI units.\n; Read the mesh or case, then run /file/read-journal.\n");
        if !needs.is_empty() {
            text += &format!("; Turn on first: {}.\n", needs.join(", "));
        }
        if models.is_planar {
            text += &format!("{PLANAR}\n");
        }
        if models.is_gas == Some(false) {
            text += &format!("{INCOMPRESSIBLE}\n");
        }
        format!("{text}{}{FOOTER}\n", self.commands)
    }
}
