//! Matches the people of a file to a roster: as someone chose before, else by e-mail, and by name only where
//! one side has no e-mail.

use std::collections::{HashMap, HashSet};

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

    pub fn as_str(&self) -> &str {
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

    // As an earlier release offered it.
    #[doc(hidden)]
    pub fn can_be_added_to(&self, roster: &[Member]) -> bool {
        self.email().is_none_or(|email| roster.iter().all(|member| member.email.as_deref() != Some(email)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placement {
    Known(Uuid),
    /// As someone chose for an earlier file.
    Remembered(Uuid),
    /// With the id that the new team member will get.
    New(Uuid),
    /// Like `New`, but someone of that name is on the roster, under an address that the file lacks.
    NewAddress(Uuid),
    /// Several people of that name, and no address to tell them apart.
    Unclear,
}

impl Placement {
    pub fn member_id(self) -> Option<Uuid> {
        match self {
            Self::Known(id) | Self::Remembered(id) | Self::New(id) | Self::NewAddress(id) => Some(id),
            Self::Unclear => None,
        }
    }

    pub fn is_question(self) -> bool {
        matches!(self, Self::NewAddress(_) | Self::Unclear)
    }
}

/// A team's lines, indexed so that no lookup walks them all: a file and a roster can each have thousands.
pub struct Roster {
    pub members: Vec<Member>,
    by_id: HashMap<Uuid, usize>,
    by_email: HashMap<String, usize>,
    by_name: HashMap<String, Vec<usize>>,
}

impl Roster {
    pub fn new(members: Vec<Member>) -> Self {
        let mut by_id = HashMap::new();
        let mut by_email = HashMap::new();
        let mut by_name: HashMap<String, Vec<usize>> = HashMap::new();
        for (place, member) in members.iter().enumerate() {
            by_id.insert(member.id, place);
            by_email.extend(member.email.clone().map(|email| (email, place)));
            by_name.entry(fold(&member.name)).or_default().push(place);
        }
        Self { members, by_id, by_email, by_name }
    }

    pub fn get(&self, id: Uuid) -> Option<&Member> {
        self.members.get(*self.by_id.get(&id)?)
    }

    pub fn with_address(&self, email: &str) -> Option<&Member> {
        self.members.get(*self.by_email.get(email)?)
    }

    pub fn called<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Member> + use<'a> {
        self.by_name.get(&fold(name)).into_iter().flatten().filter_map(|place| self.members.get(*place))
    }

    /// A roster has each address once.
    pub fn can_add(&self, person: &FilePerson) -> bool {
        person.email().is_none_or(|email| self.with_address(email).is_none())
    }

    /// What tells a line from its namesakes: its address, or else the end of its id.
    pub fn label(&self, member: &Member) -> String {
        match &member.email {
            Some(email) => format!("{} · {email}", member.name),
            None if self.called(&member.name).nth(1).is_some() => {
                format!("{} #{:04x}", member.name, member.id.as_u128() & 0xffff)
            }
            None => member.name.clone(),
        }
    }

    /// The line whose address, name or label was typed, or why there is none.
    pub fn find(&self, typed: &str) -> Result<&Member, String> {
        let folded = fold(typed);
        if let Some(member) = folded.rsplit(' ').next().and_then(|email| self.with_address(email)) {
            return Ok(member);
        }
        let name = folded.rsplit_once(" #").map(|(name, _)| name);
        let labelled = name.and_then(|name| self.called(name).find(|line| fold(&self.label(line)) == folded));
        let called: Vec<&Member> = self.called(typed).take(5).collect();
        match (labelled, &called[..]) {
            (Some(member), _) | (None, &[member]) => Ok(member),
            (None, []) => Err(format!("Nobody on this team has the name or e-mail address “{typed}”.")),
            (None, several) => {
                let labels: Vec<String> = several.iter().map(|member| self.label(member)).collect();
                Err(format!(
                    "Several are called “{typed}”. Type one in full, such as: {}.",
                    labels.join(", ")
                ))
            }
        }
    }
}

pub fn fold(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// Where each of `people` goes, in their order. `remembered` has a line for some of their keys.
pub fn match_people(
    people: &[FilePerson],
    roster: &Roster,
    remembered: &HashMap<String, Uuid>,
) -> Vec<Placement> {
    let known = |person: &FilePerson| {
        let by_address = person.email().and_then(|email| roster.with_address(email));
        let chosen = remembered.get(person.key.as_str()).and_then(|id| roster.get(*id));
        chosen.map(|line| Placement::Remembered(line.id)).or(by_address.map(|line| Placement::Known(line.id)))
    };
    let mut placements: Vec<Placement> =
        people.iter().map(|person| known(person).unwrap_or(Placement::Unclear)).collect();
    let mut unknown: HashMap<String, Vec<(&FilePerson, &mut Placement)>> = HashMap::new();
    for (person, placement) in people.iter().zip(&mut placements) {
        if *placement == Placement::Unclear {
            unknown.entry(fold(&person.name)).or_default().push((person, placement));
        }
    }
    let addresses: HashSet<&str> = people.iter().filter_map(FilePerson::email).collect();
    for (name, namesakes) in unknown {
        match_namesakes(namesakes, &roster.called(&name).collect::<Vec<_>>(), &addresses);
    }
    placements
}

/// Places the unknown people of one name among the `lines` of that name.
fn match_namesakes(
    mut people: Vec<(&FilePerson, &mut Placement)>,
    lines: &[&Member],
    in_file: &HashSet<&str>,
) {
    // Two addresses are two people, so they can't both be the one namesake without an address.
    let is_only_address = people.iter().filter(|(person, _)| person.email().is_some()).count() == 1;
    // Whoever is in the file under their own address has not changed it.
    let may_have_moved =
        lines.iter().any(|line| line.email.as_deref().is_none_or(|email| !in_file.contains(email)));
    let mut newcomers = Vec::new();
    // Addresses go first, so that a row without one can find a namesake whom this file adds.
    people.sort_by_key(|(person, _)| person.email().is_none());
    for (person, placement) in people {
        let has_address = person.email().is_some();
        let mut found: Vec<(Placement, bool)> = Vec::new();
        if !has_address || is_only_address {
            let fitting = lines.iter().filter(|line| !has_address || line.email.is_none());
            found.extend(fitting.map(|line| (Placement::Known(line.id), line.is_archived)));
            found.extend(newcomers.iter().map(|id| (Placement::New(*id), false)));
        }
        if found.iter().any(|(_, is_archived)| !is_archived) {
            found.retain(|(_, is_archived)| !is_archived);
        }
        *placement = match found[..] {
            [(only, _)] => only,
            [] => {
                let id = Uuid::now_v7();
                newcomers.push(id);
                if may_have_moved { Placement::NewAddress(id) } else { Placement::New(id) }
            }
            _ => Placement::Unclear,
        };
    }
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

    fn match_people(people: &[FilePerson], members: &[Member]) -> Vec<Placement> {
        super::match_people(people, &Roster::new(members.to_vec()), &HashMap::new())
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
    fn a_namesake_with_another_address_is_a_question() {
        let placements = match_people(
            &[person("Ana", Some("other@example.com"))],
            &[member("Ana", Some("a@example.com"))],
        );
        assert!(matches!(placements[..], [Placement::NewAddress(_)]));
    }

    #[test]
    fn namesakes_who_are_both_in_the_file_are_two_people() {
        let people = [person("Ana", Some("other@example.com")), person("Ana", Some("a@example.com"))];
        let placements = match_people(&people, &[member("Ana", Some("a@example.com"))]);
        assert!(matches!(placements[..], [Placement::New(_), Placement::Known(_)]));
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
        assert!(matches!(placements[..], [Placement::NewAddress(a), Placement::NewAddress(b)] if a != b));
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
