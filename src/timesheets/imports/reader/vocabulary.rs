//! A format's column names in one language. Languages are kept apart, since a word can name one column in
//! Bosnian and another in Croatian.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::formats::{FORMATS, Format};
use super::values::text::key;
use super::{Column, Mapping, guess, translations};

pub struct Vocabulary {
    pub format: &'static Format,
    /// As keys. Where a header has several names for one column, the earliest here wins.
    names: Vec<(Column, String)>,
}

pub static VOCABULARIES: LazyLock<Vec<Vocabulary>> = LazyLock::new(|| {
    let in_each_language = |format: &'static Format| {
        // A tracker falls back on its own names for what nobody has translated.
        std::iter::once(Vec::new()).chain(translated(format)).map(move |mut names| {
            for (column, own) in format.columns {
                names.extend(own.iter().map(|name| (*column, key(name))));
            }
            Vocabulary { format, names }
        })
    };
    FORMATS.iter().flat_map(in_each_language).collect()
});

/// Each language's names, as keys.
pub fn translated(format: &Format) -> impl Iterator<Item = Vec<(Column, String)>> + use<> {
    let name = |(heading, word): (&str, &str)| {
        Column::ALL.iter().find(|column| column.key() == heading).map(|column| (*column, key(word)))
    };
    translations::rows(format.translations).map(move |row| row.into_iter().filter_map(name).collect())
}

impl Vocabulary {
    /// `places` has the first place of each key in a header of `width` names.
    pub fn mapping(&self, places: &HashMap<&str, usize>, width: usize) -> Mapping {
        let mut mapping = vec![None; width];
        for (column, name) in &self.names {
            if let Some(index) = places.get(name.as_str()) {
                guess::assign(&mut mapping, *index, *column);
            }
        }
        mapping
    }
}
