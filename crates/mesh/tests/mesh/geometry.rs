use boco_model::{BcType, GridLocation, IndexRange, Motion, Patch, Side, ZoneId};

use crate::support::*;

#[test]
fn normals_point_inward_in_every_orientation() {
    for orientation in orientations() {
        let (made, id) = (two_boxes(orientation), ZoneId { base: 0, zone: 1 });
        let (geometry, zone) = (made.geometry(), &made.case.bases[0].zones[1]);
        let outlet = geometry.of_bc(id, &zone.bcs[0]).unwrap();
        assert_eq!((outlet.area(), outlet.center()), (12.0, [7.0, 1.5, 2.0]));
        assert_eq!((outlet.plane_normal(), outlet.plane_axis()), (Some([-1.0, 0.0, 0.0]), Some(0)));
        let cover = geometry.cover(id, zone).unwrap();
        assert!(cover.owners.iter().all(Option::is_some) && cover.overlaps.is_empty());
        for face in cover.surface.faces {
            assert!(
                (0..3)
                    .map(|axis| face.normal[axis] * ([4.5, 1.5, 2.0][axis] - face.center[axis]))
                    .sum::<f64>()
                    > 1.0
            );
        }
    }
}

#[test]
fn the_edges_of_a_flat_zone_face_inward() {
    for sign in [1.0, -1.0] {
        let mut made = Made::new(2);
        made.block(&[4, 3], |[i, j, _]| [i, sign * j, 0.0]);
        let expected = [[1.0, 0.0, 0.0], [-1.0, 0.0, 0.0], [0.0, sign, 0.0], [0.0, -sign, 0.0]];
        for (side, normal) in Side::all(2).zip(expected) {
            let edge = made.geometry().surface(FIRST, &side.range(&[4, 3]).into(), None).unwrap();
            assert_eq!((edge.plane_normal(), edge.area()), (Some(normal), [2.0, 3.0][side.axis]));
        }
    }
}

#[test]
fn faces_come_in_the_order_of_local_data() {
    let mut made = Made::new(3);
    made.block(&[3, 2, 3], |point| point);
    let places = made.geometry().positions(
        FIRST,
        &IndexRange::new([1, 2, 1], [2, 2, 2]).into(),
        Some(GridLocation::JFaceCenter),
    );
    assert_eq!(places.unwrap(), [[0.5, 1.0, 0.5], [1.5, 1.0, 0.5], [0.5, 1.0, 1.5], [1.5, 1.0, 1.5]]);

    made.bcs(0, "top", BcType::InflowSubsonic, "jmax");
    made.paint(0, 0, true);
    let bc = &boco_model::resolve(&made.case)[0];
    let at_vertices =
        made.geometry().on_vertices(FIRST, bc.bc.unwrap(), &bc.data[0], &[1.0, 2.0, 3.0, 4.0]).unwrap();
    assert_eq!(at_vertices, [1.0, 1.5, 2.0, 2.0, 2.5, 3.0, 3.0, 3.5, 4.0]);
}

#[test]
fn the_motion_between_periodic_sides_is_found() {
    let turn = |center, angle| Motion { center, angle, ..Motion::default() };
    let motions = [
        Motion { translation: [0.5, 3.0, 0.0], ..Motion::default() },
        turn([0.0; 3], [0.02, 0.0, 0.0]),
        turn([0.0, -1.0, -2.0], [-2.0, 0.0, 0.0]),
        turn([-3.0, 0.0, 0.0], [0.0, 0.0, 0.3]),
        turn([0.0, 0.0, -4.0], [0.3, 0.1, 0.05]),
    ];
    for motion in motions {
        let mut made = Made::new(3);
        made.block(&[4, 2, 3], |[i, j, k]| {
            let point = [i, 0.05 * i * i, 1.0 + k * k];
            if j == 0.0 { point } else { motion.apply(point) }
        });
        let [low, high] = ["jmin", "jmax"]
            .map(|side| made.geometry().surface(FIRST, &made.clone().range(0, side).into(), None).unwrap());
        let found = low.motion_to(&high).unwrap();
        assert!(found.is_like(&motion), "{found:?} is not {motion:?}");
        close_points(found.angle, motion.angle);
        assert_eq!(low.plane_normal(), None);
        assert_eq!(
            low.motion_to(
                &made.geometry().surface(FIRST, &made.clone().range(0, "imin").into(), None).unwrap()
            ),
            None
        );
    }
}

#[test]
fn a_singular_line_is_collapsed_in_one_direction() {
    let mut made = Made::new(3);
    made.block(&[3, 4, 3], |[x, turn, radius]| {
        [x, (radius + 1e-9) * (0.3 * turn).sin(), (radius + 1e-9) * (0.3 * turn).cos()]
    });
    for (side, expected) in [("kmin", vec![1]), ("kmax", vec![])] {
        let patch = Patch::of_vertices(&made.range(0, side), &[3, 4, 3]).unwrap();
        assert_eq!(made.geometry().collapsed(FIRST, &patch).unwrap(), expected);
    }
}
