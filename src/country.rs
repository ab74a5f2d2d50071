//! Countries, which are stored as their two letters from ISO 3166.

use crate::input::parse::Parsed;

/// Where the standard's name is not the one that goes on an envelope.
const EVERYDAY_NAMES: &[(&str, &str)] = &[
    ("BO", "Bolivia"),
    ("GB", "United Kingdom"),
    ("IR", "Iran"),
    ("KP", "North Korea"),
    ("KR", "South Korea"),
    ("MD", "Moldova"),
    ("MK", "North Macedonia"),
    ("SZ", "Eswatini"),
    ("TR", "Türkiye"),
    ("TW", "Taiwan"),
    ("TZ", "Tanzania"),
    ("US", "United States"),
    ("VE", "Venezuela"),
];

/// Each code and name, by name.
pub fn all() -> Vec<(&'static str, &'static str)> {
    let mut all: Vec<(&str, &str)> = iso_country::data::all()
        .iter()
        .filter_map(|country| Some((country.alpha2, name(country.alpha2)?)))
        .collect();
    all.sort_by_cached_key(|(_, name)| crate::folding::fold(name));
    all
}

pub fn name(code: &str) -> Option<&'static str> {
    let everyday = EVERYDAY_NAMES.iter().find(|(other, _)| *other == code).map(|(_, name)| *name);
    everyday
        .or_else(|| Some(code.parse::<iso_country::Country>().ok()?.name()))
        .filter(|name| !name.is_empty())
}

/// By its code or its name.
pub fn parse(typed: &str) -> Parsed<String> {
    let wanted = typed.to_lowercase();
    let found =
        all().into_iter().find(|(code, name)| code.to_lowercase() == wanted || name.to_lowercase() == wanted);
    found.map(|(code, _)| code.to_owned()).ok_or_else(|| {
        format!("“{typed}” is not a country. Type its English name or its two letters, such as DE.")
    })
}
