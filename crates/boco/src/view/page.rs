//! A scene as one page that needs nothing else.

use serde::Serialize;

use super::encode::{base64, bytes};
use super::scene::Scene;
use super::sheet::Sheet;
use crate::space::bounds;
use crate::{Error, Result};

const PAGE: &str = include_str!("web/page.html");
const STYLE: &str = include_str!("web/page.css");
const SCRIPTS: [&str; 5] = [
    include_str!("web/shapes.js"),
    include_str!("web/camera.js"),
    include_str!("web/painter.js"),
    include_str!("web/panel.js"),
    include_str!("web/main.js"),
];

/// The faces of every row, then of every finding. Each array is little-endian, in base 64.
#[derive(Serialize)]
struct Shapes {
    /// For each sheet, the number of its points, faces and outline edges.
    counts: Vec<[usize; 3]>,
    points: String,
    sizes: String,
    corners: String,
    outlines: String,
}

#[derive(Serialize)]
struct Data<'a> {
    #[serde(flatten)]
    scene: &'a Scene,
    shapes: Shapes,
}

fn shapes(scene: &Scene) -> Shapes {
    let sheets: Vec<&Sheet> = scene
        .rows
        .iter()
        .map(|row| &row.sheet)
        .chain(scene.findings.iter().map(|mark| &mark.sheet))
        .collect();
    let outlines: Vec<Vec<[u32; 2]>> = sheets.iter().map(|sheet| sheet.outline()).collect();
    let points = || sheets.iter().flat_map(|sheet| sheet.points.iter().copied());
    // Single precision is spent on the grid itself, however far from the origin it lies.
    let [low, high] = bounds(points());
    let origin = [0, 1, 2].map(|axis| 0.0f64.max(low[axis]).min(high[axis]));
    let moved = points().flat_map(|point| [0, 1, 2].map(|axis| (point[axis] - origin[axis]) as f32));
    let count = |(sheet, outline): (&&Sheet, &Vec<_>)| [sheet.points.len(), sheet.sizes.len(), outline.len()];
    Shapes {
        counts: sheets.iter().zip(&outlines).map(count).collect(),
        points: base64(&bytes(moved, f32::to_le_bytes)),
        sizes: base64(&bytes(sheets.iter().flat_map(|sheet| sheet.sizes.iter().copied()), u32::to_le_bytes)),
        corners: base64(&bytes(
            sheets.iter().flat_map(|sheet| sheet.corners.iter().copied()),
            u32::to_le_bytes,
        )),
        outlines: base64(&bytes(outlines.into_iter().flatten().flatten(), u32::to_le_bytes)),
    }
}

pub(super) fn html(scene: &Scene) -> Result<String> {
    let data = serde_json::to_string(&Data { scene, shapes: shapes(scene) });
    // With no `<` in it, no name can end the element that holds the data.
    let data = data.map_err(|error| Error::new(error.to_string()))?.replace('<', "\\u003c");
    // The data go in last, so that nothing in them is taken for a placeholder.
    Ok(PAGE
        .replace("/* style */", STYLE)
        .replace("/* scripts */", &SCRIPTS.join("\n"))
        .replace("/* data */", &data))
}
