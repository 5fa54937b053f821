//! A copy of a CGNS grid that has the BCs of a case.
//!
//! The file's own case and the new one are both lowered, and only the nodes in which those two trees differ are
//! touched. So whatever the model does not hold, or holds in another form than the file, stays as it was.

mod sync;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use boco_format::{Error, Export, Grid, Report, Result};
use boco_model::{Case, Node};
use boco_tree::{Container, Link, Writer};

use self::sync::Editor;
use crate::export::require_readable;
use crate::file::CgnsFile;
use crate::links::{self, Site};
use crate::load::InnerLink;
use crate::lower::{Geometry, lower};
use crate::names;
use crate::nodes::*;

pub(crate) fn write_copy(case: &Case, file: &CgnsFile, export: &mut Export) -> Result<()> {
    let path = export.path().to_owned();
    let source = file.path().canonicalize().map_err(|error| Error::io(file.path(), &error))?;
    let in_place = path.canonicalize().is_ok_and(|target| target == source);
    let is_adf = file.tree.container() == Container::Adf;
    if in_place && (is_adf || file.is_packed) {
        let what = if is_adf { "an ADF" } else { "a gzipped" };
        return Err(Error::new(format!("{what} file is not edited in place")).in_file(&path).with_help(format!(
            "convert it to HDF5 first: boco convert {} NEW.cgns; or write a copy with the new BCs: boco convert BCS NEW.cgns --mesh {0}",
            path.display()
        )));
    }
    let mut old = lower(&file.case, file.stamp, Geometry::Present);
    let mut new = lower(case, file.stamp, Geometry::Present);
    names::make_valid(&mut old, ZONE, &mut Report::default());
    names::make_valid(&mut new, ZONE, &mut export.report);
    require_same_zones(&file.case, case, file.path())?;
    require_readable(&new, &path)?;
    let forced = forced(file, &old, &new);
    if !file.refused.is_empty() {
        export.report.note("the nodes that the CGNS C library refuses are rewritten in a form that it reads");
    }

    let existed = path.exists();
    let staged = export.output.stage(&path)?;
    let site = Site { folder: folder_of(&path, export), source };
    // What fails in reading is said of the grid, what fails in writing of the file that the user named.
    let failed = |error: boco_tree::Error| {
        if error.file() == staged { failure_in(&path, &error) } else { failure(error) }
    };
    let root = file.tree.root().map_err(failure)?;
    let mut outer = Vec::new();
    if !is_adf && !in_place && (existed || site.source.parent() != Some(&site.folder)) {
        links::outer_links(&root, &mut outer).map_err(failure)?;
    }
    let redirected: Vec<(&str, Link)> =
        outer.iter().filter_map(|link| Some((link.path.as_str(), site.redirected(link)?))).collect();
    let writer = if is_adf {
        let writer = Writer::create(&staged).map_err(failed)?;
        for broken in writer.root().and_then(|top| top.copy_file(&root)).map_err(failed)? {
            export.report.warn(format!("{}: {}", broken.node(), broken.kind()));
        }
        writer
    } else {
        file.copy_to(&staged).map_err(|error| Error::io(&path, &error))?;
        if old.is_same(&new) && forced.is_empty() && redirected.is_empty() {
            return spare_linked_files(file, export);
        }
        Writer::edit(&staged).map_err(failed)?
    };
    {
        let top = writer.root().map_err(failed)?;
        if !redirected.is_empty() {
            links::replace(&top, &redirected).map_err(failed)?;
            export
                .report
                .note("links to other files are rewritten so that they lead there from the new place");
        }
        let mut editor = Editor { forced, site: &site, carries_in: is_adf, report: &mut export.report };
        editor.sync(&top, &root, &old, &new).map_err(failed)?;
    }
    writer.finish().map_err(failed)?;
    spare_linked_files(file, export)
}

/// Sees to it that the output replaces no file that the grid links to.
fn spare_linked_files(file: &CgnsFile, export: &Export) -> Result<()> {
    export.output.spare(&file.tree.linked_files())
}

/// The folder in which the output will lie. It may not exist yet, and `path` may be a symbolic link.
fn folder_of(path: &Path, export: &Export) -> PathBuf {
    export.output.paths().last().unwrap_or(path).parent().map(Path::to_owned).unwrap_or_default()
}

fn require_same_zones(own: &Case, case: &Case, path: &Path) -> Result<()> {
    let outline = |case: &Case| -> Vec<(String, Vec<_>)> {
        let zones = |base: &boco_model::Base| {
            base.zones.iter().map(|zone| (zone.name.clone(), zone.shape.clone())).collect()
        };
        case.bases.iter().map(|base| (base.name.clone(), zones(base))).collect()
    };
    if outline(case).starts_with(&outline(own)) {
        return Ok(());
    }
    Err(Error::new("the case does not have the bases and zones of this grid").in_file(path))
}

/// The paths of the nodes that are rewritten though their content stays: those that the C library refuses, and
/// links that would otherwise change with their targets.
fn forced(file: &CgnsFile, old: &Node, new: &Node) -> BTreeSet<String> {
    let follows_a_change = |link: &&InnerLink| changes(old, new, &link.target);
    let links = file.inner_links.iter().filter(follows_a_change).map(|link| &link.path);
    links.chain(&file.refused).cloned().collect()
}

/// Whether anything at or below `path` differs between two trees.
fn changes(old: &Node, new: &Node, path: &str) -> bool {
    let (mut old, mut new) = (old, new);
    for name in path.split('/').filter(|name| !name.is_empty()) {
        match (old.child(name), new.child(name)) {
            (Some(before), Some(after)) => (old, new) = (before, after),
            (Some(_), None) => return true,
            // Here lies what the model does not hold; further down, what it knows by another name.
            (None, _) if ["", BASE, ZONE].contains(&old.label.as_str()) => return false,
            (None, _) => break,
        }
    }
    !old.is_same(new)
}
