//! The parsers' messages in the words of the manual, with the likely cure.

use boco_format::{Error, Source};

use super::Refusal;

/// How serde's own messages start. The YAML parser puts the keys that lead there before them.
const OPENINGS: [&str; 6] = [
    "unknown field `",
    "duplicate field `",
    "duplicate key `",
    "invalid type: ",
    "invalid value: ",
    super::limits::OPENING,
];

pub(super) fn explain(source: &Source, refusal: &Refusal) -> Error {
    let whole = refusal.message.trim();
    let start = OPENINGS.iter().filter_map(|opening| whole.find(opening)).min().unwrap_or(0);
    let error = reword(&without_positions(&whole[start..]));
    let Some(offset) = refusal.offset else { return error.in_file(source.path()) };
    let offset = repetition(source.text(), offset, whole).unwrap_or(offset);
    let (before, after) = source.text().split_at_checked(offset).unwrap_or_default();
    let error = if has_decimal_comma(before, after) {
        error.with_help("a number has a comma: write a decimal point, and no thousands mark")
    } else if after.starts_with('\t') || whole.contains("tab character") {
        error.with_help("YAML is indented with spaces, never with tabs")
    } else if let Some(cure) = spacing_slip(error.message(), before, after) {
        error.with_help(cure)
    } else {
        error
    };
    error.at(source.place(offset))
}

fn reword(message: &str) -> Error {
    let quoted = |rest: &str| rest.split('`').step_by(2).map(str::to_owned).collect::<Vec<_>>();
    if let Some(rest) = message.strip_prefix("unknown field `") {
        let (key, valid) = rest.rsplit_once("`, expected ").unwrap_or((rest, ""));
        let mut valid = quoted(valid.split_once('`').map_or("", |(_, list)| list));
        valid.retain(|key| !key.is_empty() && !key.starts_with('$'));
        let error = Error::new(format!("unknown key `{key}`"));
        return match key {
            "<<" => error.with_help("YAML's merge key is not read; an alias for a whole entry or table is"),
            _ if boco_model::names::all().any(|name| name == key) => {
                error.with_help("a quantity goes within `dirichlet`, `neumann` or `reference`")
            }
            _ => (error.with_help(format!("the keys here are {}", valid.join(", "))))
                .suggesting(key, valid.iter().map(String::as_str)),
        };
    }
    if let Some(key) = message.strip_prefix("duplicate field ") {
        return Error::new(format!("duplicate key {key}"));
    }
    if message.contains("more than one document") {
        return Error::new("the file holds several YAML documents")
            .with_help("join them, without the `---` between");
    }
    if message.contains("recursion limit") || message.contains("recurse") {
        return Error::new("the nesting is too deep, over the limit");
    }
    let mismatch = message.strip_prefix("invalid type: ").or(message.strip_prefix("invalid value: "));
    let Some((found, expected)) = mismatch.and_then(|rest| rest.rsplit_once(", expected ")) else {
        return Error::new(message);
    };
    let found = match found {
        "map" => "a table",
        "sequence" => "a list",
        "unit value" | "null" => "nothing",
        other => other,
    };
    let expected = match expected {
        "a sequence" => "a list",
        "a boolean" => "true or false",
        "i32" | "i64" | "u8" | "u64" => "a whole number in range",
        other => other,
    };
    Error::new(format!("expected {expected}, found {}", found.chars().take(100).collect::<String>()))
}

/// Where a key comes again. The YAML parser points at the start of its table instead.
fn repetition(text: &str, table: usize, message: &str) -> Option<usize> {
    let key = message.split_once("duplicate field `")?.1.split_once('`')?.0;
    let line = text.get(..table)?.rfind('\n').map_or(0, |at| at + 1);
    let is_in_line = |at: &usize| text[..*at].rfind('\n').map_or(0, |end| end + 1) + (table - line) == *at;
    text[table..].match_indices(&format!("{key}:")).map(|(at, _)| table + at).filter(is_in_line).nth(1)
}

/// Takes out the first `at line 1 column 2`, which the error's place repeats.
fn without_positions(message: &str) -> String {
    let Some((before, position)) = message.split_once(" at line ") else { return message.to_owned() };
    let rest = position.split_once(" column ").map_or(position, |(_, rest)| rest);
    format!("{before}{}", rest.trim_start_matches(|c: char| c.is_ascii_digit()))
}

/// The cure for an entry that YAML took for one word.
fn spacing_slip(message: &str, before: &str, after: &str) -> Option<&'static str> {
    let ends = ['{', '}', ',', '\n'];
    let entry = [before.rsplit(ends).next()?, after.split(ends).next()?].concat();
    let entry = entry.trim_end();
    if entry.contains('\u{a0}') {
        return Some("there is a no-break space here: type a plain one");
    }
    if !message.ends_with("found nothing") && !message.contains("found string") || entry.contains('"') {
        return None;
    }
    match entry.split_once(':') {
        Some((_, value)) => value.starts_with(|c| c != ' ').then_some("put a blank after the colon"),
        None => entry.contains('=').then_some("YAML has `key: value`, not `key = value`"),
    }
}

/// Whether the error is at a comma between digits, or in the digits after one.
fn has_decimal_comma(before: &str, after: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let in_number = |c: char| is_digit(c) || "eE+-".contains(c);
    let at_comma =
        before.ends_with(is_digit) && after.strip_prefix(',').is_some_and(|rest| rest.starts_with(is_digit));
    let stem = before.trim_end_matches(in_number);
    let follows = before[stem.len()..].chars().chain(after.chars()).next().is_some_and(is_digit);
    // In `{Pressure: 1,5 bar}` the error comes after `5 bar`, a key with no value.
    let has_unit = before.rsplit_once(',').is_some_and(|(whole, rest)| {
        whole.ends_with(is_digit) && rest.starts_with(is_digit) && !rest.contains([':', '=', ']', '\n', '"'])
    });
    at_comma
        || has_unit && after.starts_with([',', '}'])
        || follows && stem.strip_suffix(',').is_some_and(|whole| whole.ends_with(is_digit))
}
