use super::*;

fn in_si(quantity: &Quantity, qualifiers: Qualifiers, kind: DataKind) -> (Basis, f64) {
    let measure = quantity.measure(qualifiers, kind);
    (measure.basis, measure.conversion.apply(quantity.values.scalar().unwrap()))
}

#[test]
fn pressure_in_slugs_and_feet_is_pounds_per_square_foot() {
    let (basis, pascals) =
        in_si(&Quantity::new("Pressure", 1.0), Qualifiers::dimensional(Units::US), DataKind::Dirichlet);
    assert_eq!(basis, Basis::Si);
    assert_close(pascals, 47.880_258_980_3);
}

#[test]
fn only_a_temperature_itself_has_an_offset() {
    let units = Units::new(
        MassUnit::Kilogram,
        LengthUnit::Millimeter,
        TemperatureUnit::Fahrenheit,
        AngleUnit::Radian,
    );
    let si = |name, kind| in_si(&Quantity::new(name, 212.0), Qualifiers::dimensional(units), kind).1;
    assert_close(si("Temperature", DataKind::Dirichlet), 373.15);
    assert_close(si("Temperature", DataKind::Neumann), 212.0 / 1.8 * 1000.0);
    assert_close(si("SutherlandLawConstant", DataKind::Dirichlet), 212.0 / 1.8);
    assert_close(si("HeatTransferCoefficient", DataKind::Dirichlet), 212.0 * 1.8);
}

#[test]
fn data_conversion_counts_only_in_its_own_class() {
    let mut pressure = Quantity::new("Pressure", 2.0);
    pressure.conversion = Some(Conversion::new(1000.0, 5.0));
    assert_eq!(in_si(&pressure, Qualifiers::SI, DataKind::Dirichlet), (Basis::Si, 2.0));
    assert_eq!(in_si(&pressure, Qualifiers::NORMALIZED, DataKind::Dirichlet), (Basis::Normalized, 2.0));
    pressure.qualifiers.class = Some(DataClass::NormalizedByDimensional);
    assert_eq!(in_si(&pressure, Qualifiers::SI, DataKind::Dirichlet), (Basis::Si, 2005.0));
}

#[test]
fn no_class_and_no_units_is_not_si() {
    let case = case_of(Qualifiers::default(), None, condition(BcType::OutflowSubsonic, &[("Pressure", 1e5)]));
    assert_eq!(read(&case, "Pressure", Scale::Si), Err(Missing::Units("Pressure".into())));
}

#[test]
fn typed_units_become_si() {
    for (text, name, si) in [
        ("14.7 psi", "Pressure", 101_352.932_209_6),
        ("540R", "Temperature", 300.0),
        ("20 degC", "Temperature", 293.15),
        ("-40 °F", "Temperature", 233.15),
        ("1in", "LengthReference", 0.0254),
        ("36 km/h", "VelocityX", 10.0),
        ("1d3 g/m^3", "Density", 1.0),
        ("2 kW/(m2 K)", "HeatTransferCoefficient", 2000.0),
        ("5 %", "TurbulenceIntensity", 0.05),
        ("60 rpm", "RotationRateX", std::f64::consts::TAU),
        ("90deg", "VelocityAngleY", std::f64::consts::FRAC_PI_2),
    ] {
        assert_close(Measured::parse(text, name, DataKind::Dirichlet).unwrap().si, si);
    }
}

#[test]
fn a_wrong_unit_names_its_cause() {
    let error = |text| Measured::parse(text, "Pressure", DataKind::Dirichlet).unwrap_err().to_string();
    assert!(error("300 K").contains("measured in Pa"));
    assert!(error("1,5 bar").contains("comma"));
    assert!(error("1 kpa").contains("`kPa`"));
}

#[test]
fn the_symbol_of_every_known_quantity_reads_back_as_its_si_unit() {
    for name in names::all() {
        for kind in [DataKind::Dirichlet, DataKind::Neumann] {
            let symbol = names::exponents(name, kind).unwrap().symbol();
            assert_eq!(
                Measured::parse(&format!("2 {symbol}"), name, kind).map(|value| value.si),
                Ok(2.0),
                "{name} in {symbol}"
            );
        }
    }
}
