//! One field file, and which of its entries applies to a patch.

use std::rc::Rc;

use boco_format::Result;
use regex_lite::Regex;

use super::{Folder, Patch};
use crate::syntax::{Dict, Document, Entry, KeyKind, Value, parse, pattern};

pub const BOUNDARY_FIELD: &str = "boundaryField";

pub struct Field {
    pub name: String,
    /// Such as `volVectorField`.
    pub class: String,
    pub document: Rc<Document>,
    /// All but the header and `boundaryField`.
    pub head: Dict,
    pub boundary: Dict,
    /// The offset of the `}` that ends `boundaryField`, if it is in this file.
    pub boundary_end: Option<usize>,
    pub boundary_start: Option<usize>,
    patterns: Vec<(Regex, String)>,
}

impl Field {
    /// Whether a file's header is that of a field on the patches of the mesh.
    pub fn is_declared(start: &str) -> bool {
        let header =
            start.split_once("FoamFile").and_then(|(_, rest)| rest.split('}').next()).unwrap_or_default();
        let mut words = header.split(|c: char| c.is_whitespace() || ";{".contains(c));
        words.any(|word| {
            word.ends_with("Field") && ["vol", "point", "surface"].iter().any(|kind| word.starts_with(kind))
        })
    }

    pub fn read(name: &str, document: Rc<Document>, folder: &Folder) -> Result<Self> {
        let mut head = parse(&document, folder)?.dict;
        let header = head.0.shift_remove("FoamFile");
        let class = header.as_ref().and_then(|header| header.dict()?.word("class"));
        let class = class.unwrap_or(if name == "U" { "volVectorField" } else { "volScalarField" }).to_owned();
        let entry = head.0.shift_remove(BOUNDARY_FIELD);
        let Some(boundary) = entry.as_ref().and_then(Entry::dict).cloned() else {
            return Err(document.error(document.bytes().len(), "the field ends without a `boundaryField`"));
        };
        let origin =
            entry.and_then(|entry| entry.origin).filter(|origin| Rc::ptr_eq(&origin.document, &document));
        let mut patterns = Vec::new();
        for (key, entry) in boundary.0.iter().filter(|(_, entry)| entry.kind == KeyKind::Pattern) {
            let invalid = || entry.error("a quoted key is a regular expression, and this one is not valid");
            patterns.push((pattern(key).ok_or_else(invalid)?, key.clone()));
        }
        let braces = origin
            .map(|origin| origin.value)
            .filter(|value| document.bytes().get(value.start) == Some(&b'{'));
        let (boundary_start, boundary_end) = braces.map(|braces| (braces.start, braces.end - 1)).unzip();
        Ok(Self {
            name: name.to_owned(),
            class,
            document,
            head,
            boundary,
            boundary_end,
            boundary_start,
            patterns,
        })
    }

    /// The key that applies: the patch's name, else the last of its groups, else the last matching pattern.
    pub fn key_for(&self, patch: &Patch) -> Option<&str> {
        let literal = |name: &str| {
            let (at, key, entry) = self.boundary.0.get_full(name)?;
            (entry.kind == KeyKind::Literal && entry.dict().is_some()).then_some((at, key.as_str()))
        };
        let by_name = literal(&patch.key).or_else(|| patch.groups().filter_map(literal).max());
        by_name.map(|(_, key)| key).or_else(|| {
            let mut patterns = self.patterns.iter().rev().filter(|_| patch.kind() != "empty");
            patterns.find(|(pattern, _)| pattern.is_match(&patch.key)).map(|(_, key)| key.as_str())
        })
    }

    pub fn entry_for(&self, patch: &Patch) -> Option<Dict> {
        let written = self.key_for(patch).and_then(|key| self.boundary.dict(key)).cloned();
        written.or_else(|| (patch.kind() == "empty").then(|| Dict::of_type("empty")))
    }

    /// The patterns that match none of those patches.
    pub fn idle_patterns<'a>(&'a self, patches: &'a [Patch]) -> impl Iterator<Item = &'a str> {
        let idle = self
            .patterns
            .iter()
            .filter(|(pattern, _)| !patches.iter().any(|patch| pattern.is_match(&patch.key)));
        idle.map(|(_, key)| key.as_str())
    }

    /// The number of components.
    pub fn width(&self) -> usize {
        let widths = [("Vector", 3), ("SymmTensor", 6), ("SphericalTensor", 1), ("Tensor", 9)];
        widths.into_iter().find(|(name, _)| self.class.contains(name)).map_or(1, |(_, width)| width)
    }

    pub fn internal(&self) -> Option<Value> {
        Value::read(&self.head.get("internalField")?.items).ok()
    }

    /// The value in the cells, or their mean.
    pub fn initial(&self) -> Option<Vec<f64>> {
        self.internal().map(|value| value.mean()).filter(|row| row.len() == self.width())
    }
}
