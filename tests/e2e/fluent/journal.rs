//! Journals as people write them.

use super::*;

const SET: &str = "/define/boundary-conditions/set";
const INFLOW: &str = "BCInflowSubsonic";

#[test]
fn numbers_are_in_the_units_that_the_journal_sets() {
    let scratch = Scratch::new();
    let journal = format!(
        "{SET}/wall first () temperature no 280 q
/define/units temperature c\n/define/units pressure \"kPa\"\ndefine units Length mm\n/define/units mass g
/define/units heat-transfer-coefficient kw/m2-k\n/define/units time min
/define/operating-conditions/operating-pressure 90
{SET}/velocity-inlet in () vmag no 2 temperature no 20 turb-intensity 3 turb-hydraulic-diam 50 q
{SET}/pressure-outlet out () gauge-pressure no 2 q
{SET}/wall skin () h no 2 tinf no \"250 [K]\" q\n"
    );
    scratch.write("run.jou", &journal);
    let shown = show(&scratch, "run.jou");
    assert_bc(&shown, "first", "BCWallViscousIsothermal", &[("Temperature", 280.0)]);
    let turbulence = [("TurbulenceIntensity", 0.03), ("TurbulenceLengthScale", 0.07 * 0.05)];
    assert_bc(
        &shown,
        "in",
        INFLOW,
        &[[("VelocityNormal", 2.0), ("Temperature", 293.15)], turbulence].concat(),
    );
    assert_bc(&shown, "out", "BCOutflow", &[("Pressure", 92_000.0)]);
    assert_bc(
        &shown,
        "skin",
        "BCWallViscous",
        &[("HeatTransferCoefficient", 2e3), ("TemperatureAmbient", 250.0)],
    );

    scratch
        .write("bcs.yaml", families("first: {type: BCWallViscousIsothermal, dirichlet: {Temperature: 300}}"));
    scratch.boco(&["convert", "bcs.yaml", "x.jou", "--template", "run.jou"]).exits(1).says("other units");
    scratch.write("odd.jou", journal.replace("kPa", "inches-water"));
    scratch.boco(&["show", "odd.jou"]).exits(1).says("inches-water").says("odd.jou:8");
    scratch.write("odd.jou", format!("/define/set-unit-system british\n{journal}"));
    scratch.boco(&["show", "odd.jou"]).exits(1).says("but SI");
}

#[test]
fn a_key_is_not_short_for_another_and_zones_are_renamed() {
    let scratch = Scratch::new();
    let journal = format!(
        "/define/operating-conditions/operating-pressure 0
{SET}/pressure-inlet old () p0 no 120000 p no 110000 q
/mesh/modify-zones/zone-name old in\n{SET}/pressure-inlet in () t0 no 300 q\n"
    );
    scratch.write("run.jou", &journal);
    let shown = show(&scratch, "run.jou");
    assert_eq!(shown["bcs"].as_array().unwrap().len(), 1);
    assert_bc(&shown, "in", INFLOW, &[("PressureStagnation", 120_000.0), ("TemperatureStagnation", 300.0)]);
    scratch.write("short.jou", journal.replace("t0 no", "turb"));
    scratch.boco(&["show", "short.jou"]).exits(1).says("write it out");
}

#[test]
fn a_command_is_read_however_its_menu_is_reached() {
    let scratch = Scratch::new();
    let journal = format!(
        "define boundary-conditions set velocity-inlet a () vmag no 1 q
(ti-menu-load-string \"{SET}/velocity-inlet \\\"b\\\" () vmag no 2 q\")
define\nboundary-conditions\nset velocity-inlet c () vmag no 3 q\nq\nq\nsolve/iterate 10
(if #f\n (ti-menu-load-string \"{SET}/velocity-inlet a () vmag no 9 q\"))
(display \"done\")\n"
    );
    scratch.write("run.jou", journal);
    let shown = show(&scratch, "run.jou");
    for (name, speed) in [("a", 1.0), ("b", 2.0), ("c", 3.0)] {
        assert_bc(&shown, name, INFLOW, &[("VelocityNormal", speed)]);
    }
    let run = scratch.boco(&["convert", "run.jou", "run.yaml"]).succeeds().says("line 9 ");
    assert_eq!(run.stderr.matches("is not read").count(), 1, "{}", run.stderr);
}

#[test]
fn a_value_implies_its_method_or_is_reported() {
    let scratch = Scratch::new();
    let journal = format!(
        "{SET}/mass-flow-inlet feed () mass-flux no 3 q
{SET}/wall cold () thermal-bc yes heat-flux temperature no 350 q
{SET}/wall drum () omega no 5 q\n"
    );
    scratch.write("run.jou", journal);
    assert_bc(&show(&scratch, "run.jou"), "feed", INFLOW, &[("MassFlow", 3.0)]);
    let run = scratch.boco(&["convert", "run.jou", "run.yaml"]).succeeds();
    run.says("cold: not carried: `temperature`").says("given no axis");
}

#[test]
fn a_journal_is_read_as_people_write_it() {
    let scratch = Scratch::new();
    let journal = "/file/read-case a.msh ; the mesh\n/def/b-c/z-t in vel-in
def/b-c/set/velocity-inlet \"in\" other()\n  vmag n 3\n  turb-hydraulic-diam \"4 [in]\" ke-spec n n n y turb-int 5 q
/define/boundary-conditions/set/pressure-outlet out () gauge-pressure no 20 ()
/define/boundary-conditions/wall side 0 no 0 no";
    scratch.write("run.jou", journal);
    scratch.boco(&["convert", "run.jou", "run.yaml"]).succeeds().says("line 7").says("--ref Pressure");
    let expected =
        [("VelocityNormal", 3.0), ("TurbulenceIntensity", 0.05), ("TurbulenceLengthScale", 0.07 * 0.1016)];
    assert_bc(&show(&scratch, "run.jou"), "other", "BCInflowSubsonic", &expected);
    let absolute = scratch.boco(&["show", "run.jou", "--json", "--ref", "Pressure=1bar"]).succeeds().json();
    assert_bc(&absolute, "out", "BCOutflow", &[("Pressure", 100_020.0)]);
}
