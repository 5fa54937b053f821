use GridLocation::*;

use super::*;

fn patches(size: &[i64], points: PointSet, location: GridLocation) -> Result<Vec<String>, PatchError> {
    let found = Zone::new("zone", Shape::Structured(size.to_vec())).patches_of(&points, Some(location))?;
    Ok(found.iter().map(|patch| format!("{} {}", patch.side, patch.vertices)).collect())
}

#[test]
fn every_way_to_state_a_side_gives_its_vertices() {
    for (begin, end, location) in [
        ([9, 1, 1], [9, 5, 3], Vertex),
        ([9, 5, 3], [9, 1, 1], Vertex),
        ([-1, 1, 1], [-1, -1, -1], Vertex),
        ([9, 1, 1], [9, 4, 2], IFaceCenter),
        ([9, 1, 1], [9, 4, 2], FaceCenter),
        ([9, 1, 1], [9, 5, 3], FaceCenter),
        ([8, 1, 1], [8, 4, 2], CellCenter),
        ([9, 1, 1], [9, 5, 3], CellCenter),
    ] {
        assert_eq!(
            patches(&[9, 5, 3], range(&begin, &end).into(), location).unwrap(),
            ["imax 9, 1:5, 1:3"],
            "{begin:?} {location}"
        );
    }
}

#[test]
fn a_direction_one_cell_thick_is_not_taken_for_the_normal() {
    assert_eq!(
        patches(&[2, 9, 5], range(&[1, 1, 1], &[1, 8, 1]).into(), FaceCenter).unwrap(),
        ["kmin 1:2, 1:9, 1"]
    );
}

#[test]
fn what_is_no_patch_says_why() {
    for (begin, end, error) in [
        ([4, 1, 1], [4, 5, 3], PatchError::Interior),
        ([1, 1, 1], [9, 5, 3], PatchError::Interior),
        ([1, 1, 1], [1, 1, 3], PatchError::NoFaces),
        ([1, 1, 1], [1, 6, 3], PatchError::OutOfRange),
        ([1, 1, i64::MIN], [1, 5, i64::MAX], PatchError::OutOfRange),
    ] {
        assert_eq!(patches(&[9, 5, 3], range(&begin, &end).into(), Vertex), Err(error));
    }
}

#[test]
fn a_list_of_vertices_is_cut_into_rectangles() {
    let corner = [[2, 2], [3, 2], [4, 2], [2, 3], [3, 3], [4, 3], [2, 4], [3, 4]];
    let list = IndexList::new(3, corner.iter().flat_map(|&[i, j]| [i, j, 1]).collect());
    assert_eq!(
        patches(&[9, 5, 3], PointSet::List(list), Vertex).unwrap(),
        ["kmin 2:3, 3:4, 1", "kmin 2:4, 2:3, 1"]
    );
}
