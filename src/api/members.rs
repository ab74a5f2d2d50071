//! One list of a row's members gives both its JSON and its schema.

use schemars::{JsonSchema, generate::SchemaSettings};
use serde::Serialize;
use serde_json::{Map, Value, json};
use sqlx::{FromRow, postgres::PgRow};

use crate::{
    access::EffectiveUser,
    error::Result,
    input::Options,
    money::{Currency, Decimal},
};

pub trait JsonRow: for<'r> FromRow<'r, PgRow> {
    fn members(members: Members<'_, Self>) -> Members<'_, Self>;
}

/// With a row, it collects each member's value. With none, it collects their schemas.
pub struct Members<'a, Row> {
    of: Option<(&'a Row, &'a EffectiveUser)>,
    collected: Map<String, Value>,
}

pub(super) fn schema_of<T: JsonSchema>() -> Value {
    let settings = SchemaSettings::draft2020_12().for_serialize().with(|settings| {
        settings.inline_subschemas = true;
        settings.meta_schema = None;
    });
    let mut schema = settings.into_generator().into_root_schema_for::<T>();
    schema.remove("title");
    schema.to_value()
}

impl<'a, Row: JsonRow> Members<'a, Row> {
    pub fn add<T: Serialize + JsonSchema>(self, name: &str, get: impl FnOnce(&'a Row) -> T) -> Self {
        self.put(name, |row, _| json!(get(row)), schema_of::<T>)
    }

    /// Every member of a part that has its own `Serialize`.
    pub fn flatten<T: Serialize + JsonSchema>(mut self, get: impl FnOnce(&'a Row) -> T) -> Self {
        let members =
            self.of.map_or_else(|| schema_of::<T>()["properties"].take(), |(row, _)| json!(get(row)));
        if let Value::Object(members) = members {
            self.collected.extend(members);
        }
        self
    }

    pub fn choice<T: Options>(self, name: &str, get: impl FnOnce(&'a Row) -> T) -> Self {
        self.put(name, |row, _| get(row).key().into(), || json!({ "enum": keys::<T>() }))
    }

    pub fn optional_choice<T: Options>(self, name: &str, get: impl FnOnce(&'a Row) -> Option<T>) -> Self {
        let schema = || json!({ "enum": ([keys::<T>(), vec![Value::Null]].concat()) });
        self.put(name, |row, _| get(row).map(T::key).into(), schema)
    }

    /// A decimal string, with as many places as its currency has.
    pub fn amount(self, name: &str, get: impl FnOnce(&'a Row) -> (Currency, Decimal)) -> Self {
        self.decimal(name, |row| {
            let (currency, amount) = get(row);
            currency.round(amount)
        })
    }

    pub fn decimal(self, name: &str, get: impl FnOnce(&'a Row) -> Decimal) -> Self {
        self.put(name, |row, _| get(row).to_string().into(), || decimal_schema("string".into()))
    }

    /// Null where there is none, or the reader may not know it.
    pub fn optional_decimal(
        self,
        name: &str,
        get: impl FnOnce(&'a Row, &EffectiveUser) -> Option<Decimal>,
    ) -> Self {
        let value = |row, user: &EffectiveUser| get(row, user).map(|value| value.to_string()).into();
        self.put(name, value, || decimal_schema(json!(["string", "null"])))
    }

    fn put(
        mut self,
        name: &str,
        value: impl FnOnce(&'a Row, &EffectiveUser) -> Value,
        schema: impl FnOnce() -> Value,
    ) -> Self {
        self.collected.insert(name.to_owned(), self.of.map_or_else(schema, |(row, user)| value(row, user)));
        self
    }

    pub fn json(row: &'a Row, user: &'a EffectiveUser) -> Value {
        Row::members(Self { of: Some((row, user)), collected: Map::new() }).collected.into()
    }

    pub fn schema() -> Value {
        let properties = Row::members(Self { of: None, collected: Map::new() }).collected;
        json!({ "type": "object", "required": Vec::from_iter(properties.keys()), "properties": properties })
    }
}

pub(super) fn read<Row: JsonRow>(found: &PgRow, user: &EffectiveUser) -> Result<Value> {
    Ok(Members::json(&Row::from_row(found)?, user))
}

pub(super) fn schema<Row: JsonRow>() -> Value {
    Members::<Row>::schema()
}

fn keys<T: Options>() -> Vec<Value> {
    T::ALL.iter().map(|(_, key, _)| (*key).into()).collect()
}

fn decimal_schema(kind: Value) -> Value {
    json!({ "type": kind, "pattern": "^-?[0-9]+([.][0-9]+)?$" })
}
