use super::*;

#[test]
fn the_reference_states_of_zones_bcs_and_data_sets_are_shown() {
    let scratch = scratch();
    let case = edited(BOX, "    size:", "    reference: {Mach: 0.7}\n    size:");
    let case = edited(&case, "face: imin,", "face: imin, reference: {Temperature: 450},");
    let set = "data_sets: {a: {reference: {Pressure: 0.8 bar}}}";
    scratch.write("a.yaml", edited(&case, "dirichlet: {Pressure: 90000}", set));
    let run = scratch.boco(&["show", "a.yaml"]).succeeds().prints("Reference in box: Mach 0.7\n");
    run.prints("reference Temperature 450 K").prints("reference Pressure 80000 Pa");
    let json = scratch.boco(&["show", "a.yaml", "--json"]).json();
    assert_eq!(json["zones"][0]["reference"][0]["value"], 0.7);
    assert_eq!(json["bcs"][0]["reference"][0]["value"], 450.0);
}

#[test]
fn data_on_part_of_a_patch_have_their_range() {
    let scratch = scratch();
    let sets = "data_sets: {a: {range: '4, 1:2, 1:3', dirichlet: {Pressure: 9e4}}, \
        b: {range: '4, 1:3, 1:3', dirichlet: {Temperature: 280}}}";
    scratch.write("a.yaml", edited(BOX, "dirichlet: {Pressure: 90000}", sets));
    let run = scratch.boco(&["show", "a.yaml"]).succeeds();
    run.prints("Pressure 90000 Pa on imax 4, 1:2, 1:3\n").prints("Temperature 280 K\n");
}

#[test]
fn a_zero_is_in_the_scale_of_the_values_beside_it() {
    let scratch = Scratch::new();
    let wall = "families: {w: {type: WallViscous, dirichlet: {VelocityX: 0.5, VelocityY: 0}}}";
    for (state, shown) in
        [("Reynolds: 1e6", "(0.5, 0) (normalized)"), ("VelocitySound: 2", "(0.25, 0) a_ref")]
    {
        scratch.write("a.yaml", format!("units: normalized\nreference: {{{state}}}\n{wall}"));
        scratch.boco(&["show", "a.yaml"]).succeeds().prints(shown);
    }
}
