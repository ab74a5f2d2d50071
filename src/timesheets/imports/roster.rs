//! Matches the people of a file to a roster: by e-mail, and by name only where one side has no e-mail.

use std::collections::HashMap;

use uuid::Uuid;

use super::reader::Row;
use crate::timesheets::teams::model::{Member, MemberDraft};

/// Who a row is about. With an address, the name does not count.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum PersonKey {
    Email(String),
    Name(String),
}

impl PersonKey {
    pub fn of(row: &Row) -> Self {
        match &row.email {
            Some(email) => Self::Email(email.clone()),
            None => Self::Name(fold(row.person.as_deref().unwrap_or_default())),
        }
    }
}

#[derive(Clone, Debug)]
pub struct FilePerson {
    pub key: PersonKey,
    pub name: String,
    pub first_line: u64,
}

#[derive(Default)]
pub struct Matching {
    pub members: HashMap<PersonKey, Uuid>,
    pub newcomers: Vec<(Uuid, MemberDraft)>,
    /// People with no address whose name several others share.
    pub unclear: Vec<FilePerson>,
}

fn fold(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

pub fn match_people(people: &[FilePerson], roster: &[Member]) -> Matching {
    let by_email: HashMap<&str, Uuid> =
        roster.iter().filter_map(|member| Some((member.email.as_deref()?, member.id))).collect();
    // Each name's lines: (id, has an address, is archived).
    let mut by_name: HashMap<String, Vec<(Uuid, bool, bool)>> = HashMap::new();
    for member in roster {
        by_name.entry(fold(&member.name)).or_default().push((
            member.id,
            member.email.is_some(),
            member.is_archived,
        ));
    }
    let mut unknown_addresses: HashMap<String, usize> = HashMap::new();
    for person in people.iter().filter(
        |person| matches!(&person.key, PersonKey::Email(email) if !by_email.contains_key(email.as_str())),
    ) {
        *unknown_addresses.entry(fold(&person.name)).or_default() += 1;
    }

    // Addresses go first, so that a row without one can find a namesake whom this file adds.
    let mut ordered: Vec<&FilePerson> = people.iter().collect();
    ordered.sort_by_key(|person| &person.key);
    let mut matching = Matching::default();
    for person in ordered {
        let name = fold(&person.name);
        let namesakes = by_name.get(&name).map(Vec::as_slice).unwrap_or_default();
        let (email, mut found): (_, Vec<(Uuid, bool, bool)>) = match &person.key {
            PersonKey::Email(email) => match by_email.get(email.as_str()) {
                Some(id) => (Some(email), vec![(*id, true, false)]),
                // Two addresses are two people, so they can't both be the one namesake without an address.
                None if unknown_addresses.get(&name) > Some(&1) => (Some(email), Vec::new()),
                None => {
                    (Some(email), namesakes.iter().copied().filter(|(_, has_email, _)| !has_email).collect())
                }
            },
            PersonKey::Name(_) => (None, namesakes.to_vec()),
        };
        if found.iter().any(|(.., is_archived)| !is_archived) {
            found.retain(|(.., is_archived)| !is_archived);
        }
        let id = match found[..] {
            [(id, ..)] => id,
            [] => {
                let id = Uuid::now_v7();
                by_name.entry(name).or_default().push((id, email.is_some(), false));
                matching.newcomers.push((
                    id,
                    MemberDraft { name: person.name.clone(), email: email.cloned(), user_id: None },
                ));
                id
            }
            _ => {
                matching.unclear.push(person.clone());
                continue;
            }
        };
        matching.members.insert(person.key.clone(), id);
    }
    matching
}

#[cfg(test)]
mod tests {
    use super::*;

    fn member(name: &str, email: Option<&str>) -> Member {
        let (id, email) = (Uuid::new_v4(), email.map(Into::into));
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
        FilePerson { key, name: name.into(), first_line: 2 }
    }

    #[test]
    fn an_address_beats_a_name() {
        let roster = [member("Ana", Some("a@example.com")), member("Bo", Some("b@example.com"))];
        let ana = person("Ana", Some("b@example.com"));
        assert_eq!(match_people(std::slice::from_ref(&ana), &roster).members[&ana.key], roster[1].id);
    }

    #[test]
    fn a_namesake_with_another_address_is_someone_new() {
        let matching = match_people(
            &[person("Ana", Some("other@example.com"))],
            &[member("Ana", Some("a@example.com"))],
        );
        assert_eq!(matching.newcomers.len(), 1);
    }

    #[test]
    fn names_match_where_either_side_has_no_address() {
        let roster = [member("Ana  Lima", None), member("Bo", Some("b@example.com"))];
        let people = [person("ana lima", Some("a@example.com")), person("BO", None)];
        let matching = match_people(&people, &roster);
        assert_eq!(people.map(|person| matching.members[&person.key]), roster.map(|member| member.id));
    }

    #[test]
    fn two_addresses_never_share_one_roster_line() {
        let people = [person("Ana", Some("a@example.com")), person("Ana", Some("b@example.com"))];
        assert_eq!(match_people(&people, &[member("Ana", None)]).newcomers.len(), 2);
    }

    #[test]
    fn a_name_that_two_people_have_is_not_guessed() {
        let roster = [member("Ana", Some("a@example.com")), member("Ana", Some("b@example.com"))];
        assert_eq!(match_people(&[person("Ana", None)], &roster).unclear.len(), 1);
    }
}
