//! Which way the flow goes through a patch, judged by the flux that the solver finds.

use super::foam::Foam;
use super::*;
use crate::support::assert_close;

const OPEN: &str = "type pressureInletOutletVelocity; value uniform (0 0 0);";
const FREE: &str = "type zeroGradient;";

fn total(pressure: f64) -> String {
    format!("type totalPressure; p0 uniform {pressure}; value uniform {pressure};")
}

/// The duct with those entries of U and p, in which the flow must go from `inlet` to `outlet`.
fn duct(inlet: [&str; 2], outlet: [&str; 2]) -> Scratch {
    let scratch = with_duct();
    for (at, field) in ["U", "p"].into_iter().enumerate() {
        add_entries(&scratch, field, &format!("inlet {{ {} }} outlet {{ {} }}", inlet[at], outlet[at]));
    }
    scratch
}

/// Also has the case come back from its standard data alone.
#[track_caller]
fn assert_flows_forward(scratch: &Scratch) -> Case {
    let case = load(scratch.path("duct"));
    assert_eq!(
        [bc_type(&case, "inlet"), bc_type(&case, "outlet")],
        ["BCInflowSubsonic", "BCOutflowSubsonic"]
    );
    scratch.boco(&["convert", "duct", "duct.cgns"]).succeeds();
    scratch.boco(&["convert", "duct.cgns", "same", "--template", "duct", "--strict"]).succeeds();
    assert_eq!(changed(&scratch.path("duct"), &scratch.path("same")), [""; 0]);
    scratch.strip_natives("duct.cgns", "stripped.cgns");
    scratch
        .boco(&["convert", "stripped.cgns", "new", "--template", &sample("openfoam/duct"), "--strict"])
        .succeeds();
    if let Some(foam) = Foam::find() {
        for folder in ["duct", "new"] {
            // From rest, the first step shows which way the BCs push.
            replace(
                scratch,
                &format!("{folder}/0/U"),
                "internalField   uniform ($speed",
                "internalField uniform (0",
            );
            let solution = foam.solve(scratch, folder, 1);
            assert!(
                solution.on_patch("phi", "inlet")[0] < 0.0 && solution.on_patch("phi", "outlet")[0] > 0.0
            );
        }
    }
    case
}

#[test]
fn a_velocity_that_points_out_is_an_outflow_and_no_free_stream() {
    let scratch = duct([OPEN, &total(101_325.0)], ["type fixedValue; value uniform (20 0 0);", FREE]);
    let case = assert_flows_forward(&scratch);
    assert_eq!(values(&case, "outlet", "VelocityX"), [20.0]);
    assert!(case.bases[0].reference.as_ref().unwrap().get("VelocityX").is_none());
}

#[test]
fn a_negative_rate_goes_the_other_way() {
    let rate = "type flowRateInletVelocity; massFlowRate -0.2; rhoInlet 1; value uniform (0 0 0);";
    let case = assert_flows_forward(&duct([OPEN, &total(101_325.0)], [rate, FREE]));
    assert_eq!(values(&case, "outlet", "MassFlowRate"), [0.2]);
}

#[test]
fn the_highest_pressure_drives_a_case_without_an_inlet() {
    let fixed = |pressure: f64| format!("type fixedValue; value uniform {pressure};");
    let case = assert_flows_forward(&duct([FREE, &fixed(101_400.0)], [FREE, &fixed(101_325.0)]));
    assert_eq!(values(&case, "inlet", "Pressure"), [101_400.0]);

    let scratch = duct([OPEN, &total(103_000.0)], [OPEN, &fixed(101_325.0)]);
    add_entries(&scratch, "T", "inlet { type inletOutlet; inletValue uniform 310; value uniform 310; }");
    let case = assert_flows_forward(&scratch);
    assert_eq!(values(&case, "inlet", "PressureStagnation"), [103_000.0]);
    assert_eq!(values(&case, "inlet", "Temperature"), [310.0]);
}

#[test]
fn the_lowest_pressure_drains_a_case_without_an_outlet() {
    let case = assert_flows_forward(&duct([OPEN, &total(103_000.0)], [OPEN, &total(101_325.0)]));
    assert_eq!(values(&case, "inlet", "VelocityUnitVectorNormal"), [1.0]);
}

#[test]
fn an_inflow_along_the_normal_ignores_the_direction_of_the_free_stream() {
    const OTHERS: &str = "outlet: BCOutflowSubsonic, floor: BCWallViscous, ceiling: BCWallViscous";
    let foam = or_skip!(Foam::find());
    for (kind, speed) in [("BCInflowSubsonic", 30.0), ("BCInflowSupersonic", 500.0)] {
        let scratch = with_duct();
        let reference = format!(
            "VelocityX: {}, VelocityY: {}, Pressure: 101325, Temperature: 300, SpecificHeatRatio: 1.4",
            0.8 * speed,
            0.6 * speed
        );
        let inlet = format!("{{type: {kind}, dirichlet: {{VelocityUnitVectorNormal: 1}}}}");
        scratch.write(
            "bcs.yaml",
            format!("boco: 1\nunits: SI\nreference: {{{reference}}}\nfamilies: {{inlet: {inlet}, {OTHERS}}}"),
        );
        scratch
            .boco(&["convert", "bcs.yaml", "out", "--to=openfoam", "--mesh=duct", "--write-mesh", "--strict"])
            .succeeds();
        let (case, solution) = (load(scratch.path("out")), foam.solve(&scratch, "out", 1));
        assert_eq!(bc_type(&case, "inlet"), kind);
        assert_close(values(&case, "inlet", "VelocityNormal")[0], speed, 1e-9);
        // The whole speed goes through the 0.005 m2 of a face. rhoCentralFoam writes no flux.
        if kind == "BCInflowSubsonic" {
            assert_close(
                -solution.on_patch("phi", "inlet")[0],
                101_325.0 / (287.058 * 300.0) * speed * 0.005,
                1e-2,
            );
        }
    }
}
