//! The JSON Schema of the text form.

use std::borrow::Cow;

use boco_model::{DataClass, DataKind, names};
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Map, Value as Json, json};

use super::{
    Data, Document, Form, Group, Named, Node, Number, Numbers, Units, VERSION, Value, Vocabulary, Word,
};

/// The JSON Schema (draft 7) of the text form, for editors and validators.
pub fn schema() -> String {
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(forbid_null));
    let mut schema = settings.into_generator().into_root_schema_for::<Document>();
    schema.insert("title".into(), "boco".into());
    if let Some(version) = schema.pointer_mut("/properties/boco") {
        *version = json!({"description": "The version of the text form.", "const": VERSION});
    }
    format!("{:#}\n", schema.as_value())
}

/// A key may be left out, but not be null.
fn forbid_null(schema: &mut Schema) {
    if let Some(Json::Array(types)) = schema.get_mut("type") {
        types.retain(|kind| kind != "null");
    }
    if let Some(Json::Array(choices)) = schema.get_mut("anyOf") {
        choices.retain(|choice| choice.get("type").is_none_or(|kind| kind != "null"));
    }
}

impl<T: JsonSchema> JsonSchema for Named<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("Named{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": "object", "additionalProperties": generator.subschema_for::<T>()})
    }
}

impl<S: JsonSchema, L: JsonSchema> JsonSchema for Form<S, L> {
    fn schema_name() -> Cow<'static, str> {
        format!("Any{}", L::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [generator.subschema_for::<S>(), generator.subschema_for::<L>()]})
    }
}

impl<T: Vocabulary> JsonSchema for Word<T> {
    fn schema_name() -> Cow<'static, str> {
        T::NOUN.replace(' ', "_").into()
    }

    /// The list is for completion. The pattern admits any letter case, and a BC type without its `BC`.
    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let any_case = |word: &str| -> String {
            word.chars().map(|c| format!("[{}{}]", c.to_ascii_uppercase(), c.to_ascii_lowercase())).collect()
        };
        let spelling = |word: &String| match word.strip_prefix("BC") {
            Some(stem) => format!("({})?{}", any_case("BC"), any_case(stem)),
            None => any_case(word),
        };
        let words = T::choices();
        let pattern = format!("^({})$", words.iter().map(spelling).collect::<Vec<_>>().join("|"));
        json_schema!({"anyOf": [{"enum": words}, {"type": "string", "pattern": pattern}]})
    }
}

impl JsonSchema for Number {
    fn schema_name() -> Cow<'static, str> {
        "Number".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["number", "string"], "pattern": "^[-+]?([0-9.]|[Nn][Aa][Nn]|[Ii][Nn][Ff])"})
    }
}

impl JsonSchema for Numbers {
    fn schema_name() -> Cow<'static, str> {
        "Numbers".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [
            generator.subschema_for::<Number>(),
            generator.subschema_for::<Vec<Number>>(),
            generator.subschema_for::<Vec<Vec<Number>>>(),
        ]})
    }
}

/// A string that starts with a number covers one with a unit, too.
impl JsonSchema for Data {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Data".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<Numbers>()
    }
}

impl JsonSchema for Group {
    fn schema_name() -> Cow<'static, str> {
        "Quantities".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let value = generator.subschema_for::<Value>();
        let known = names::all().map(|name| {
            let description = match names::exponents(name, DataKind::Dirichlet).unwrap_or_default().symbol() {
                unit if unit.is_empty() => "A pure number.".to_owned(),
                unit => format!("Its SI unit is {unit}."),
            };
            (name.to_owned(), json!({"description": description, "allOf": [value]}))
        });
        let mut properties: Map<String, Json> = known.collect();
        let keys = [
            generator.subschema_for::<Units>(),
            generator.subschema_for::<Word<DataClass>>(),
            generator.subschema_for::<Named<Value>>(),
            generator.subschema_for::<Named<String>>(),
            generator.subschema_for::<Named<Node>>(),
            generator.subschema_for::<Named<String>>(),
        ];
        properties.extend(Self::KEYS.into_iter().zip(keys).map(|(key, schema)| (key.into(), schema.into())));
        json_schema!({"type": "object", "properties": properties, "additionalProperties": value})
    }
}
