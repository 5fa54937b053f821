//! The turbulence of an inlet or a far field.

use boco_model::Scale;
use boco_model::names::*;

use super::Writer;
use crate::keys::Key;
use crate::meaning::LENGTH_PER_DIAMETER;
use crate::models::Viscous;

impl Writer<'_, '_, '_> {
    /// Takes the first pair of quantities that the BC states and the model has; or else the free stream's.
    pub(super) fn turbulence(&mut self) {
        const INTENSITY: (Key, &str) = ("turb-intensity", TURBULENCE_INTENSITY);
        const RATIO: (Key, &str) = ("turb-viscosity-ratio", VISCOSITY_EDDY_RATIO);
        type Method = (f64, &'static [(Key, &'static str)]);
        const BY_RATIO: Method = (2.0, &[INTENSITY, RATIO]);
        const BY_LENGTH: Method = (1.0, &[INTENSITY, ("turb-length-scale", TURBULENCE_LENGTH)]);
        const BY_EPSILON: Method = (0.0, &[("k", K), ("e", EPSILON)]);
        const BY_OMEGA: Method = (0.0, &[("k", K), ("o", OMEGA)]);
        const BY_NU_TILDE: Method = (0.0, &[("nut", NU_TILDE)]);
        const BY_RATIO_ALONE: Method = (2.0, &[("turb-viscosity-ratio-profile", VISCOSITY_EDDY_RATIO)]);
        let methods: &[Method] = match self.models.viscous {
            Some(Viscous::Inviscid | Viscous::Laminar) => return,
            Some(Viscous::SpalartAllmaras) => &[BY_NU_TILDE, BY_LENGTH, BY_RATIO_ALONE],
            Some(Viscous::KOmega) => &[BY_RATIO, BY_LENGTH, BY_OMEGA],
            Some(Viscous::KEpsilon | Viscous::Turbulent) => &[BY_RATIO, BY_LENGTH, BY_EPSILON],
            None => &[
                BY_RATIO,
                BY_LENGTH,
                BY_OMEGA,
                BY_EPSILON,
                BY_NU_TILDE,
                (2.0, &[INTENSITY]),
                (2.0, &[RATIO]),
            ],
        };
        let transfer = &*self.transfer;
        let find = |test: &dyn Fn(&str) -> bool| {
            methods.iter().find(|method| method.1.iter().all(|pair| test(pair.1)))
        };
        let found = find(&|name| transfer.has(name))
            .or_else(|| {
                methods.iter().rev().find(|method| method.1.iter().all(|pair| transfer.can_give(pair.1)))
            })
            .or_else(|| {
                find(&|name| {
                    transfer.has(name) || transfer.bc().reference.states(name) && self.has_reference(name)
                })
            });
        let Some(&(spec, pairs)) = found else { return };
        self.keys.put("ke-spec", spec);
        for &(key, name) in pairs {
            let value = self.transfer.or_reference(name, Scale::Si);
            if name == TURBULENCE_LENGTH && self.old.number("ke-spec") == Some(3.0) {
                self.keys.put("ke-spec", 3.0);
                self.keys.put("turb-hydraulic-diam", value / LENGTH_PER_DIAMETER);
            } else {
                self.keys.put(key, value);
            }
        }
    }
}
