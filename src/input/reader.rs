use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;

use super::{Field, Fields};
use crate::{
    error::{AppError, FieldError, Result},
    format,
};

/// Reads fields and collects their errors. A field that fails yields a placeholder, which
/// [`Fields::read`] never lets out.
pub struct Reader<'a> {
    fields: &'a Fields,
    errors: Vec<FieldError>,
    /// The row of a table of inputs that is being read.
    row: Option<usize>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(fields: &'a Fields) -> Self {
        Self { fields, errors: Vec::new(), row: None }
    }

    /// `None` for a field that is missing or blank. The parser gets trimmed text within the field's limit.
    pub fn optional<T>(&mut self, field: Field, parse: impl FnOnce(&str) -> Result<T, String>) -> Option<T> {
        let typed: String = self.fields.get(&self.name(field))?.trim().replace("\r\n", "\n").nfc().collect();
        if typed.is_empty() || !self.fits(field, &typed) {
            return None;
        }
        parse(&typed).map_err(|message| self.reject(field, message)).ok()
    }

    pub fn required<T: Default>(&mut self, field: Field, parse: impl FnOnce(&str) -> Result<T, String>) -> T {
        self.optional(field, parse).unwrap_or_else(|| {
            self.reject(field, format!("{} is required.", field.label));
            T::default()
        })
    }

    /// For an edit: `saved` if the field was not sent, so that a script need send only what it changes.
    pub fn or_saved<T>(&mut self, field: Field, saved: T, read: impl FnOnce(&mut Self, Field) -> T) -> T {
        if self.fields.get(&self.name(field)).is_some() { read(self, field) } else { saved }
    }

    /// A password: required, and neither trimmed nor altered.
    pub fn secret(&mut self, field: Field) -> String {
        let typed = self.fields.get(&self.name(field)).unwrap_or_default();
        if typed.is_empty() {
            self.reject(field, format!("{} is required.", field.label));
        }
        self.fits(field, typed);
        typed.to_owned()
    }

    /// A field keeps its first error only.
    pub fn reject(&mut self, field: Field, message: impl Into<String>) {
        let name = self.name(field);
        if !self.errors.iter().any(|error| error.field == name) {
            self.errors.push(FieldError { field: name, message: message.into() });
        }
    }

    /// The numbers of a table's rows that have anything in these columns, or `None` if it was not sent.
    pub fn rows(&mut self, columns: &[Field], most: usize) -> Option<Vec<usize>> {
        let row_of = |name: &str| {
            columns.iter().find_map(|field| name.strip_prefix(field.name)?.strip_prefix('_')?.parse().ok())
        };
        let cells: Vec<(usize, &str)> =
            self.fields.iter().filter_map(|(name, value)| Some((row_of(name)?, value))).collect();
        let rows: BTreeSet<usize> =
            cells.iter().filter(|(_, value)| !value.trim().is_empty()).map(|(row, _)| *row).collect();
        if rows.iter().any(|row| !(1..=most).contains(row)) {
            self.reject(Field::new("", ""), format!("There can be up to {most} lines, numbered from 1."));
        }
        (!cells.is_empty()).then(|| rows.into_iter().take(most).collect())
    }

    /// Within `read`, each field is the one in this row.
    pub fn in_row<T>(&mut self, row: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        self.row = Some(row);
        let value = read(self);
        self.row = None;
        value
    }

    fn name(&self, field: Field) -> String {
        self.row.map_or_else(|| field.name.to_owned(), |row| field.numbered(row))
    }

    fn fits(&mut self, field: Field, typed: &str) -> bool {
        let length = typed.chars().count();
        if length > field.max_length {
            let limit = format::count(field.max_length, "character", "characters");
            self.reject(
                field,
                format!("{} can be up to {limit}; this has {}.", field.label, format::number(length as i64)),
            );
        } else if typed.contains('\0') {
            self.reject(field, format!("{} holds a NUL character, which can't be stored.", field.label));
        } else {
            return true;
        }
        false
    }

    pub(super) fn finish(self) -> Result<()> {
        if self.errors.is_empty() { Ok(()) } else { Err(AppError::Invalid(self.errors)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::parse;

    const NAME: Field = Field::new("name", "Name").up_to(3);
    const DAY: Field = Field::new("day", "Day");

    #[test]
    fn every_error_is_reported_at_once() {
        let fields = Fields::decode(b"name=long&day=");
        let error =
            fields.read(|f| (f.required(NAME, parse::text), f.required(DAY, parse::date))).unwrap_err();
        assert_eq!(error.to_string(), "Name can be up to 3 characters; this has 4. Day is required.");
    }

    #[test]
    fn limits_count_characters_after_trimming() {
        let fields = Fields::decode("name=+Zoë+".as_bytes());
        assert_eq!(fields.read(|f| f.required(NAME, parse::text)).unwrap(), "Zoë");
    }

    #[test]
    fn nul_is_refused_by_name() {
        let error = Fields::decode(b"name=a%00").read(|f| f.optional(NAME, parse::text)).unwrap_err();
        assert_eq!(error.to_string(), "Name holds a NUL character, which can't be stored.");
    }
}
