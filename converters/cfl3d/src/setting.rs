//! A code with its values, and the `Native#cfl3d` record that keeps one.

use boco_format::number::{parse_real, rounded};
use boco_model::Patch;

/// One value for the whole segment, or one for each face with i fastest, then j, then k.
pub type Column = Vec<f64>;

/// The value on a face.
pub fn at(column: &[f64], face: usize) -> f64 {
    column.get(face).or(column.first()).copied().unwrap_or_default()
}

/// Combines two columns face by face.
pub fn combined(a: &[f64], b: &[f64], rule: impl Fn(f64, f64) -> f64) -> Column {
    (0..a.len().max(b.len())).map(|face| rule(at(a, face), at(b, face))).collect()
}

/// One value if all are the same.
pub fn compact(mut column: Column) -> Column {
    if column.iter().all(|value| Some(value) == column.first()) {
        column.truncate(1);
    }
    column
}

/// A real with every digit that it has.
pub fn exact(value: f64) -> String {
    rounded(value, 17)
}

/// What a segment imposes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setting {
    pub code: i64,
    pub columns: Vec<Column>,
    /// The second ghost plane of a data file, where it is not as the first.
    pub second_plane: Option<Vec<Column>>,
}

impl Setting {
    pub fn uniform(code: i64, values: impl IntoIterator<Item = f64>) -> Self {
        Self { code, columns: values.into_iter().map(|value| vec![value]).collect(), second_plane: None }
    }

    fn all_columns(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().chain(self.second_plane.iter().flatten())
    }

    /// Whether it takes a data file.
    pub fn is_local(&self) -> bool {
        self.second_plane.is_some() || self.columns.iter().any(|column| column.len() > 1)
    }

    /// Whether it has a value for each face of that patch.
    pub fn fits(&self, patch: &Patch) -> bool {
        self.all_columns().all(|column| column.len() == 1 || column.len() as u64 == patch.faces().count())
    }

    /// The same for a piece of its patch.
    pub fn cut(&self, whole: &Patch, piece: &Patch) -> Self {
        let (whole, piece) = (whole.faces(), piece.faces());
        let is_inside = |face: &usize| {
            let mut rest = *face as i64;
            whole.spans().zip(piece.spans()).all(|((begin, end), (first, last))| {
                let index = begin + rest % (end - begin + 1);
                rest /= end - begin + 1;
                (first..=last).contains(&index)
            })
        };
        let cut = |column: &Column| match column.len() {
            1 => column.clone(),
            count => compact((0..count).filter(is_inside).map(|face| column[face]).collect()),
        };
        Self {
            code: self.code,
            columns: self.columns.iter().map(cut).collect(),
            second_plane: self.second_plane.as_ref().map(|plane| plane.iter().map(cut).collect()),
        }
    }
}

/// What a BC's native record says: the code and inline values on its first line, then one fact a line.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// It has no columns if the standard data holds all of a data file.
    pub setting: Setting,
    /// The name of the data file.
    pub file: Option<String>,
    /// Whether the segment's number was negative.
    pub is_unforced: bool,
}

const FILE: &str = "file";
const UNFORCED: &str = "noforce";
const PLANES: [&str; 2] = ["first", "second"];

impl Record {
    pub fn text(&self) -> String {
        let Setting { code, columns, second_plane } = &self.setting;
        let line = |word: &str, values: &[f64]| {
            values.iter().fold(word.to_owned(), |line, &value| line + " " + &exact(value))
        };
        let is_local = self.setting.is_local();
        let mut lines = vec![line(&code.to_string(), &if is_local { Vec::new() } else { columns.concat() })];
        lines.extend(self.is_unforced.then(|| UNFORCED.to_owned()));
        lines.extend(self.file.as_ref().map(|name| format!("{FILE} {name}")));
        for (word, plane) in PLANES.into_iter().zip([is_local.then_some(columns), second_plane.as_ref()]) {
            lines.extend(plane.into_iter().flatten().map(|column| line(word, column)));
        }
        lines.join("\n")
    }

    pub fn parse(text: &str) -> Option<Self> {
        let reals = |words: &str| words.split_whitespace().map(parse_real).collect::<Option<Vec<_>>>();
        let mut lines = text.lines().map(|line| line.trim().split_once(' ').unwrap_or((line.trim(), "")));
        let (code, values) = lines.next()?;
        let setting = Setting::uniform(code.parse::<i32>().ok()?.into(), reals(values)?);
        let mut record = Self { setting, ..Self::default() };
        for (word, rest) in lines {
            match word {
                UNFORCED => record.is_unforced = true,
                FILE => record.file = Some(rest.to_owned()),
                _ if word == PLANES[0] => record.setting.columns.push(reals(rest)?),
                _ if word == PLANES[1] => {
                    record.setting.second_plane.get_or_insert_default().push(reals(rest)?)
                }
                _ => {}
            }
        }
        let Setting { columns, second_plane, .. } = &record.setting;
        second_plane.as_ref().is_none_or(|plane| plane.len() == columns.len()).then_some(record)
    }
}

#[cfg(test)]
mod tests {
    use boco_model::IndexRange;

    use super::*;

    #[test]
    fn records_keep_their_stored_form() {
        let wall = Record { setting: Setting::uniform(2004, [1.09, 0.0]), file: None, is_unforced: true };
        let setting = Setting {
            code: 2007,
            columns: vec![vec![1.0], vec![0.1, 0.2]],
            second_plane: Some(vec![vec![2.0], vec![0.3]]),
        };
        let inflow = Record { setting, file: Some("in flow.data".into()), is_unforced: false };
        for (record, text) in [
            (wall, "2004 1.09 0.0\nnoforce"),
            (inflow, "2007\nfile in flow.data\nfirst 1.0\nfirst 0.1 0.2\nsecond 2.0\nsecond 0.3"),
        ] {
            assert_eq!(record.text(), text);
            assert_eq!(Record::parse(text), Some(record));
        }
    }

    #[test]
    fn a_piece_gets_the_values_of_its_own_faces() {
        let patch = |begin, end| Patch::of_vertices(&IndexRange::new(begin, end), &[4, 5, 3]).unwrap();
        let setting = Setting { columns: vec![(1..=6).map(f64::from).collect()], ..Setting::default() };
        let piece = setting.cut(&patch([1, 5, 1], [4, 5, 3]), &patch([2, 5, 1], [4, 5, 3]));
        assert_eq!(piece.columns, [[2.0, 3.0, 5.0, 6.0]]);
    }
}
