//! What a token leaves of its person.

use super::catalogue::{Key, PERMISSIONS, chain};

/// Each member has one of each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Whole,
    /// To four permissions in five. Which are left out depends on the person.
    Cut,
}

impl Token {
    /// `None` for whatever the person holds.
    pub fn chosen(self, person: &str) -> Option<Vec<Key>> {
        let offset: usize = person[24..].parse().unwrap();
        let keys = PERMISSIONS.keys().enumerate().filter(|(place, _)| !(place + offset).is_multiple_of(5));
        (self == Self::Cut).then(|| keys.map(|(_, key)| *key).collect())
    }

    pub fn keeps(self, person: &str, permission: Key) -> bool {
        self.chosen(person).is_none_or(|chosen| chain(permission).all(|key| chosen.contains(&key)))
    }

    pub fn id(self, person: &str) -> String {
        format!("{}0000000-0000-7000-8000-{}", self as u8 + 1, &person[24..])
    }

    pub fn secret(self, person: &str) -> String {
        format!("vnt_{}", self.id(person))
    }
}
