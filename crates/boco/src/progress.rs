//! How far a conversion has come, for another thread to show.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use boco_format::{Chunk, Elements, Grid, Result};
use boco_model::{Case, Shape, ZoneId};

/// A count of work done. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Counters>);

#[derive(Debug, Default)]
struct Counters {
    done: AtomicU64,
    total: AtomicU64,
}

impl Progress {
    /// The part that is done, from 0 to 1; none while there is nothing to count.
    pub fn fraction(&self) -> Option<f64> {
        let (done, total) = (self.0.done.load(Relaxed), self.0.total.load(Relaxed));
        (done > 0 && total > 0).then(|| (done as f64 / total as f64).min(1.0))
    }

    pub(crate) fn start(&self, total: u64) {
        self.0.total.store(total, Relaxed);
        self.0.done.store(0, Relaxed);
    }

    pub(crate) fn advance(&self, steps: u64) {
        self.0.done.fetch_add(steps, Relaxed);
    }

    /// The grid, counting its coordinates as they stream: they are nearly all of a long conversion.
    pub(crate) fn watching(&self, grid: Rc<dyn Grid>) -> Rc<dyn Grid> {
        let values = grid.outline().bases.iter().flat_map(|base| {
            base.zones.iter().map(|zone| {
                let vertices = match &zone.shape {
                    Shape::Structured(size) => size.iter().map(|&count| count as f64).product(),
                    Shape::Unstructured { vertices, .. } => *vertices as f64,
                    _ => 0.0,
                };
                vertices * f64::from(base.physical_dimension)
            })
        });
        self.start(values.sum::<f64>() as u64);
        Rc::new(Watched { grid, progress: self.clone() })
    }
}

struct Watched {
    grid: Rc<dyn Grid>,
    progress: Progress,
}

impl Grid for Watched {
    fn path(&self) -> &Path {
        self.grid.path()
    }

    fn files(&self) -> Vec<PathBuf> {
        self.grid.files()
    }

    fn is_cgns(&self) -> bool {
        self.grid.is_cgns()
    }

    fn has_coordinates(&self) -> bool {
        self.grid.has_coordinates()
    }

    fn as_any(&self) -> Option<&dyn std::any::Any> {
        self.grid.as_any()
    }

    fn outline(&self) -> &Case {
        self.grid.outline()
    }

    fn stream(&self, zone: ZoneId, sink: &mut dyn FnMut(Chunk) -> Result<()>) -> Result<()> {
        self.grid.stream(zone, &mut |chunk| {
            if let Chunk::Coordinate { values, .. } = chunk {
                self.progress.advance(values.len() as u64);
            }
            sink(chunk)
        })
    }

    fn elements(&self, zone: ZoneId, section: usize) -> Result<Elements> {
        self.grid.elements(zone, section)
    }

    fn is_single_precision(&self) -> bool {
        self.grid.is_single_precision()
    }

    fn length_unit(&self) -> Option<f64> {
        self.grid.length_unit()
    }
}
