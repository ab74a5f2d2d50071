//! What the glossary holds already, for a new term to be compared with. The database can't fold as the
//! matcher does, so the comparing is done here, under a lock.

use std::collections::HashMap;

use uuid::Uuid;

use super::{model::Kind, twins::Key};

pub struct Entry {
    pub id: Uuid,
    pub kind: Kind,
    pub text: String,
    pub category: String,
}

pub struct Existing {
    /// Oldest first.
    terms: HashMap<Key, Vec<Entry>>,
    /// Each category in lower case, and as its oldest term spells it.
    categories: HashMap<String, String>,
}

impl Existing {
    pub fn new(oldest_first: Vec<Entry>) -> Self {
        let mut existing = Self { terms: HashMap::new(), categories: HashMap::new() };
        for entry in oldest_first {
            existing.category(&entry.category);
            existing.terms.entry(Key::of(entry.kind, &entry.text)).or_default().push(entry);
        }
        existing
    }

    /// The term that this is a spelling of. Among twins, the one that is spelled most like it.
    pub fn find(&self, kind: Kind, text: &str) -> Option<&Entry> {
        let twins = self.terms.get(&Key::of(kind, text))?;
        twins.iter().min_by_key(|twin| (twin.text != text, !differ_only_in_case(&twin.text, text)))
    }

    /// The spelling that this category has in the glossary. A new one has this spelling from now on.
    pub fn category(&mut self, typed: &str) -> String {
        self.categories.entry(typed.to_lowercase()).or_insert_with(|| typed.to_owned()).clone()
    }
}

pub fn differ_only_in_case(one: &str, other: &str) -> bool {
    one.to_lowercase() == other.to_lowercase()
}
