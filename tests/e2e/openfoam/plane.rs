//! 2-D cases in a template that has another plane or depth. The duct lies in x-y, and is 0.1 m deep.

use super::foam::Foam;
use super::*;
use crate::support::assert_close;

const INTO_DUCT: [&str; 6] = ["convert", "bcs.yaml", "out", "--template", "duct", "--strict"];

#[test]
fn a_rate_for_one_metre_is_scaled_to_the_depth_of_the_template() {
    let scratch = with_duct();
    let inlet = "{type: BCInflowSubsonic, dirichlet: {MassFlowRate: 2, Temperature: 300}}";
    scratch.write("bcs.yaml", format!("boco: 1\nunits: SI\ndimension: 2\nfamilies: {{inlet: {inlet}}}"));
    scratch.boco(&INTO_DUCT).succeeds().says("multiplied by 0.1");
    if let Some(foam) = Foam::find() {
        assert_close(foam.solve(&scratch, "out", 20).on_patch("phi", "inlet").iter().sum(), -0.2, 1e-3);
    }
    fs::remove_dir_all(scratch.path("out")).unwrap();
    fs::remove_dir_all(scratch.path("duct/constant/polyMesh")).unwrap();
    scratch.boco(&INTO_DUCT).exits(1).says("are not scaled");
}

#[test]
fn a_case_in_another_plane_is_turned_if_its_grid_shows_that() {
    let scratch = with_duct();
    scratch.write("grid.xyz", block([4, 2, 3], |[i, j, k]| [i, 0.5 * j, k]));
    scratch.write(
        "bcs.yaml",
        "boco: 1\nunits: SI\nfamilies: {sides: BCSymmetryPlane}\nzones:\n  b:\n    size: [4, 2, 3]\n    bcs:
      inlet: {type: BCInflowSubsonic, face: imin, dirichlet: {VelocityX: 30, VelocityZ: 10, Temperature: 300}}
      outlet: {type: BCOutflowSubsonic, face: imax, dirichlet: {MassFlowRate: 2}}
      left: {family: sides, face: jmin}
      right: {family: sides, face: jmax}\n",
    );
    scratch.boco(&INTO_DUCT).exits(1).says("inlet: its velocity has a part along z");
    scratch.boco(&[&INTO_DUCT[..], &["--mesh", "grid.xyz"]].concat()).succeeds();
    let case = load(scratch.path("out"));
    assert_eq!(
        ["X", "Y", "Z"].map(|axis| values(&case, "inlet", &format!("Velocity{axis}"))[0]),
        [30.0, 10.0, 0.0]
    );
    assert_close(values(&case, "outlet", "MassFlowRate")[0], 2.0 * 0.1 / 0.5, 1e-9);
}
