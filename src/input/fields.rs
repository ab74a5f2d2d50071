use serde_json::{Map, Value};
use uuid::Uuid;

use super::Reader;
use crate::error::{AppError, Result};

/// The names and values of a posted form or a query string, in order and as typed.
#[derive(Clone, Default, PartialEq)]
pub struct Fields(Vec<(String, String)>);

impl Fields {
    pub fn decode(encoded: &[u8]) -> Self {
        Self(form_urlencoded::parse(encoded).into_owned().collect())
    }

    /// An object's members. An array is a repeated field, and null a missing one.
    pub fn from_json(body: &[u8]) -> Result<Self> {
        Self::from_json_object(body, false)
    }

    pub(crate) fn from_json_object(body: &[u8], null_is_empty: bool) -> Result<Self> {
        let object: Map<String, Value> = serde_json::from_slice(body)
            .map_err(|error| AppError::invalid("", format!("The body is not a JSON object: {error}.")))?;
        let mut fields = Self::default();
        for (name, value) in &object {
            for item in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
                match item {
                    Value::Null if null_is_empty => fields.push(name, ""),
                    Value::Null => {}
                    Value::String(text) => fields.push(name, text),
                    Value::Bool(_) | Value::Number(_) => fields.push(name, item),
                    _ => {
                        return Err(AppError::invalid(
                            name,
                            format!("“{name}” must be text, or a list of texts."),
                        ));
                    }
                }
            }
        }
        Ok(fields)
    }

    pub fn push(&mut self, name: impl Into<String>, value: impl ToString) {
        self.0.push((name.into(), value.to_string()));
    }

    /// These fields with `name` set to `value` alone.
    pub fn with(self, name: &str, value: impl ToString) -> Self {
        let mut fields = self.without(name);
        fields.push(name, value);
        fields
    }

    pub fn without(mut self, name: &str) -> Self {
        self.0.retain(|(other, _)| other != name);
        self
    }

    pub fn encode(&self) -> String {
        form_urlencoded::Serializer::new(String::new()).extend_pairs(self.iter()).finish()
    }

    /// The address of `path` with these fields as its query.
    pub fn url(&self, path: &str) -> String {
        match self.encode() {
            query if query.is_empty() => path.to_owned(),
            query => format!("{path}?{query}"),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        self.iter().filter(move |(other, _)| *other == name).map(|(_, value)| value)
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    /// Whether a checkbox is ticked, in a browser's spelling or a script's.
    pub fn flag(&self, name: &str) -> bool {
        let is_off =
            |value: &str| ["", "0", "false", "off", "no"].contains(&value.trim().to_lowercase().as_str());
        self.get(name).is_some_and(|value| !is_off(value))
    }

    /// The row that a request is about. A malformed id names no row.
    pub fn id(&self, name: &str) -> Result<Uuid> {
        let id = self
            .get(name)
            .ok_or_else(|| AppError::invalid(name, format!("The field “{name}” is missing.")))?;
        id.trim().parse().map_err(|_| AppError::NotFound)
    }

    /// Refuses a form that was drawn for another version of its row. A script may leave `version` out.
    pub fn check_version(&self, current: impl ToString) -> Result<()> {
        match self.get("version") {
            Some(drawn) if drawn != current.to_string() => Err(AppError::changed_meanwhile()),
            _ => Ok(()),
        }
    }

    /// Builds a value from the fields, or reports everything that is wrong with them at once.
    pub fn read<T>(&self, build: impl FnOnce(&mut Reader) -> T) -> Result<T> {
        let (value, error) = self.read_partly(build);
        error.map_or(Ok(value), Err)
    }

    /// For a list's filter, whose page is still drawn without the fields that are wrong.
    pub fn read_partly<T>(&self, build: impl FnOnce(&mut Reader) -> T) -> (T, Option<AppError>) {
        let mut reader = Reader::new(self);
        let value = build(&mut reader);
        (value, reader.finish().err())
    }
}

/// Names only: a value may be a password.
impl std::fmt::Debug for Fields {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.iter().map(|(name, _)| name)).finish()
    }
}
