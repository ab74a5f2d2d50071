//! Where each of a file's people goes, once the answers of the preview's form are taken into account.

use std::collections::{HashMap, HashSet};

use uuid::Uuid;

use super::{
    model::{NEW_ADDRESSES, NEW_PERSON, SAME_PERSON, TEAM_MEMBER, TYPED_MEMBER},
    roster::{FilePerson, Placement, Roster, fold, match_people},
};
use crate::{error::FieldError, format, input::Fields};

pub struct Placed {
    /// Where they would go by themselves.
    pub proposed: Placement,
    pub chosen: Option<Placement>,
    /// Why the answer about them can't be used.
    pub refusal: Option<FieldError>,
}

impl Placed {
    pub fn placement(&self) -> Placement {
        self.chosen.unwrap_or(self.proposed)
    }

    pub fn needs_answer(&self) -> bool {
        self.refusal.is_some() || self.placement().is_question()
    }
}

/// One for each of `people`.
pub fn place_people(
    people: &[FilePerson],
    roster: &Roster,
    remembered: &HashMap<String, Uuid>,
    choices: &Fields,
) -> Vec<Placed> {
    let answers: HashMap<&str, &str> = choices.iter().collect();
    let answer = |field: &str| answers.get(field).map(|text| text.trim()).filter(|text| !text.is_empty());
    let for_all = answer(NEW_ADDRESSES.name);
    let proposals = match_people(people, roster, remembered);
    let shared_names = names_of_several(people);
    let place = |(place, (person, proposed)): (usize, (&FilePerson, Placement))| {
        let menu = TEAM_MEMBER.numbered(place);
        let typed = TYPED_MEMBER.numbered(place);
        let chosen = match (answer(&typed), answer(&menu), proposed) {
            (Some(text), ..) => by_text(roster, text).map_err(|message| FieldError { field: typed, message }),
            (None, Some(choice), _) => by_menu(roster, person, proposed, choice)
                .map(Some)
                .ok_or_else(|| FieldError { field: menu, message: "Choose someone on this team.".into() }),
            (None, None, Placement::NewAddress(id)) => Ok(match for_all {
                Some(NEW_PERSON) => Some(Placement::New(id)),
                // With more than one of a name on either side, there is still a choice to make.
                Some(SAME_PERSON) if !shared_names.contains(&fold(&person.name)) => {
                    let mut lines = roster.called(&person.name);
                    lines.next().filter(|_| lines.next().is_none()).map(|line| Placement::Known(line.id))
                }
                _ => None,
            }),
            _ => Ok(None),
        };
        match chosen {
            Ok(chosen) => Placed { proposed, chosen, refusal: None },
            Err(refusal) => Placed { proposed, chosen: None, refusal: Some(refusal) },
        }
    };
    people.iter().zip(proposals).enumerate().map(place).collect()
}

fn names_of_several(people: &[FilePerson]) -> HashSet<String> {
    let mut seen = HashSet::new();
    people.iter().map(|person| fold(&person.name)).filter(|name| !seen.insert(name.clone())).collect()
}

fn by_text(roster: &Roster, text: &str) -> Result<Option<Placement>, String> {
    if text.chars().count() > TYPED_MEMBER.max_length {
        return Err(format!(
            "Type up to {}.",
            format::count(TYPED_MEMBER.max_length, "character", "characters")
        ));
    }
    roster.find(text).map(|line| Some(Placement::Known(line.id)))
}

fn by_menu(roster: &Roster, person: &FilePerson, proposed: Placement, choice: &str) -> Option<Placement> {
    match (choice, proposed) {
        // Their rows without an address may be counting on this id.
        (NEW_PERSON, Placement::NewAddress(id)) => Some(Placement::New(id)),
        (NEW_PERSON, _) => roster.can_add(person).then(|| Placement::New(Uuid::now_v7())),
        _ => roster.get(choice.parse().ok()?).map(|line| Placement::Known(line.id)),
    }
}
