//! The element codes and node orders of SU2 and UGRID, for reading and writing alike.

use boco_model::ElementType;

/// SU2's code for each element type.
pub(crate) const SU2_CODES: [(u64, ElementType); 7] = [
    (3, ElementType::BAR_2),
    (5, ElementType::TRI_3),
    (9, ElementType::QUAD_4),
    (10, ElementType::TETRA_4),
    (12, ElementType::HEXA_8),
    (13, ElementType::PENTA_6),
    (14, ElementType::PYRA_5),
];

/// The cell types of a UGRID file, in its order.
pub(crate) const UGRID_CELLS: [ElementType; 4] =
    [ElementType::TETRA_4, ElementType::PYRA_5, ElementType::PENTA_6, ElementType::HEXA_8];

/// Between the pyramids of UGRID and CGNS, in either direction.
pub(crate) const UGRID_PYRAMID: [usize; 5] = [0, 3, 4, 1, 2];
