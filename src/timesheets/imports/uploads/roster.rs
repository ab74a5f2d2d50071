//! Matches the people of a file to a roster: by e-mail, and by name only where one side has no e-mail.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::timesheets::{imports::reader::Row, teams::model::Member};

/// Who a row is about. With an address, the name does not count.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum PersonKey {
    Email(String),
    Name(String),
}

impl PersonKey {
    pub fn into_text(self) -> String {
        let (Self::Email(text) | Self::Name(text)) = self;
        text
    }

    pub fn of(row: &Row) -> Self {
        match &row.email {
            Some(email) => Self::Email(email.clone()),
            None => Self::Name(fold(row.person.as_deref().unwrap_or_default())),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FilePerson {
    pub key: PersonKey,
    pub name: String,
    pub rows: i32,
}

impl FilePerson {
    pub fn email(&self) -> Option<&str> {
        match &self.key {
            PersonKey::Email(email) => Some(email),
            PersonKey::Name(_) => None,
        }
    }

    /// A roster has each address once.
    pub fn can_be_added_to(&self, roster: &[Member]) -> bool {
        self.email().is_none_or(|email| roster.iter().all(|member| member.email.as_deref() != Some(email)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placement {
    Known(Uuid),
    /// With the id that the new team member will get.
    New(Uuid),
    /// No address, and several people of that name.
    Unclear,
}

impl Placement {
    pub fn member_id(self) -> Option<Uuid> {
        match self {
            Self::Known(id) | Self::New(id) => Some(id),
            Self::Unclear => None,
        }
    }
}

/// A team member, as one of those that share a name.
#[derive(Clone, Copy)]
struct Namesake {
    placement: Placement,
    has_email: bool,
    is_archived: bool,
}

fn fold(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// Where each of `people` goes, in their order.
pub fn match_people(people: &[FilePerson], roster: &[Member]) -> Vec<Placement> {
    let by_email: HashMap<&str, Uuid> =
        roster.iter().filter_map(|member| Some((member.email.as_deref()?, member.id))).collect();
    let mut by_name: HashMap<String, Vec<Namesake>> = HashMap::new();
    for Member { id, name, email, is_archived, .. } in roster {
        let namesake = Namesake {
            placement: Placement::Known(*id),
            has_email: email.is_some(),
            is_archived: *is_archived,
        };
        by_name.entry(fold(name)).or_default().push(namesake);
    }
    let mut unknown_addresses: HashMap<String, usize> = HashMap::new();
    for person in
        people.iter().filter(|person| person.email().is_some_and(|email| !by_email.contains_key(email)))
    {
        *unknown_addresses.entry(fold(&person.name)).or_default() += 1;
    }

    let mut placements = vec![Placement::Unclear; people.len()];
    let mut pending: Vec<(&FilePerson, &mut Placement)> = people.iter().zip(&mut placements).collect();
    // Addresses go first, so that a row without one can find a namesake whom this file adds.
    pending.sort_by_key(|(person, _)| person.email().is_none());
    for (person, placement) in pending {
        if let Some(id) = person.email().and_then(|email| by_email.get(email)) {
            *placement = Placement::Known(*id);
            continue;
        }
        let name = fold(&person.name);
        let mut found = by_name.get(&name).cloned().unwrap_or_default();
        if person.email().is_some() {
            // Two addresses are two people, so they can't both be the one namesake without an address.
            found.retain(|namesake| !namesake.has_email && unknown_addresses.get(&name) == Some(&1));
        }
        if found.iter().any(|namesake| !namesake.is_archived) {
            found.retain(|namesake| !namesake.is_archived);
        }
        match found[..] {
            [only] => *placement = only.placement,
            [] => {
                *placement = Placement::New(Uuid::now_v7());
                let newcomer = Namesake {
                    placement: *placement,
                    has_email: person.email().is_some(),
                    is_archived: false,
                };
                by_name.entry(name).or_default().push(newcomer);
            }
            _ => {}
        }
    }
    placements
}

#[cfg(test)]
mod tests {
    use super::*;

    fn member(name: &str, email: Option<&str>) -> Member {
        let id = Uuid::new_v4();
        let email = email.map(Into::into);
        Member {
            id,
            team_id: id,
            name: name.into(),
            email,
            user_id: None,
            user_name: None,
            is_archived: false,
            version: 1,
        }
    }

    fn person(name: &str, email: Option<&str>) -> FilePerson {
        let key = email.map_or(PersonKey::Name(fold(name)), |email| PersonKey::Email(email.into()));
        FilePerson { key, name: name.into(), rows: 1 }
    }

    #[test]
    fn an_address_beats_a_name() {
        let roster = [member("Ana", Some("a@example.com")), member("Bo", Some("b@example.com"))];
        assert_eq!(
            match_people(&[person("Ana", Some("b@example.com"))], &roster),
            [Placement::Known(roster[1].id)]
        );
    }

    #[test]
    fn a_namesake_with_another_address_is_someone_new() {
        let placements = match_people(
            &[person("Ana", Some("other@example.com"))],
            &[member("Ana", Some("a@example.com"))],
        );
        assert!(matches!(placements[..], [Placement::New(_)]));
    }

    #[test]
    fn names_match_where_either_side_has_no_address() {
        let roster = [member("Ana  Lima", None), member("Bo", Some("b@example.com"))];
        let people = [person("ana lima", Some("a@example.com")), person("BO", None)];
        assert_eq!(match_people(&people, &roster), roster.map(|member| Placement::Known(member.id)));
    }

    #[test]
    fn two_addresses_never_share_one_roster_line() {
        let people = [person("Ana", Some("a@example.com")), person("Ana", Some("b@example.com"))];
        let placements = match_people(&people, &[member("Ana", None)]);
        assert!(matches!(placements[..], [Placement::New(a), Placement::New(b)] if a != b));
    }

    #[test]
    fn rows_with_and_without_an_address_add_one_newcomer() {
        let people = [person("Ana", None), person("Ana", Some("a@example.com"))];
        assert!(matches!(match_people(&people, &[])[..], [Placement::New(a), Placement::New(b)] if a == b));
    }

    #[test]
    fn a_name_that_two_people_have_is_not_guessed() {
        let roster = [member("Ana", Some("a@example.com")), member("Ana", Some("b@example.com"))];
        assert_eq!(match_people(&[person("Ana", None)], &roster), [Placement::Unclear]);
    }
}
