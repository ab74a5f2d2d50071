//! What importing an upload would do now. The preview shows a plan; the import makes a new one under its
//! lock, so what someone else has imported in between is not added twice.

use std::collections::{HashMap, HashSet};

use uuid::Uuid;

use super::{
    model::{Decision, Match, Summary},
    placing::{Placed, place_people},
    roster::{FilePerson, Roster},
    store::{self, MyUpload},
};
use crate::{
    access::{Acting, EffectiveUser},
    error::Result,
    input::Fields,
    timesheets::{
        entries::model::{Entry, can_edit_entry},
        project_hours::links,
        teams::{self, Managed, guard_open_team, model::Team},
    },
};

pub struct Plan {
    pub team: Managed<Team>,
    pub roster: Roster,
    /// One for each of the file's people.
    pub people: Vec<Placed>,
    /// In the file's order.
    pub matches: Vec<Match>,
    /// What becomes of a doubtful row if a script does not say, by its number. It must say for any other.
    pub unasked: HashMap<i32, Decision>,
}

impl Plan {
    /// `choices` may send people to other team members than they would go to by themselves.
    pub async fn make(
        tx: &mut Acting,
        upload: &MyUpload,
        summary: &Summary,
        choices: &Fields,
    ) -> Result<Self> {
        let team = guard_open_team(tx, upload.team_id).await?;
        let roster = Roster::new(teams::roster(tx, &team).await?);
        let remembered = store::remembered_matches(tx, &team).await?;
        let people = place_people(&summary.people, &roster, &remembered, choices);
        let mut plan = Self { team, roster, people, matches: Vec::new(), unasked: HashMap::new() };
        for (found, unasked) in store::matches(tx, upload, &summary.people, &plan.members()).await? {
            plan.unasked.extend(unasked.map(|decision| (found.number, decision)));
            plan.matches.push(found);
        }
        Ok(plan)
    }

    /// The team member of each of the file's people, where they have one.
    pub fn members(&self) -> Vec<Option<Uuid>> {
        self.people.iter().map(|placed| placed.placement().member_id()).collect()
    }

    pub fn duplicates(&self) -> impl Iterator<Item = &Match> {
        self.matches.iter().filter(|found| found.is_duplicate)
    }

    pub fn copies(&self) -> impl Iterator<Item = &Match> {
        self.matches.iter().filter(|found| !found.is_duplicate)
    }

    /// A warning, if rows that are not duplicates fall on days that their people have logged here.
    pub async fn repeats_logged_time(
        &self,
        tx: &mut Acting,
        upload: &MyUpload,
        summary: &Summary,
    ) -> Result<Option<String>> {
        let emails: Vec<Option<&str>> = summary.people.iter().map(FilePerson::email).collect();
        let duplicates: HashSet<i32> = self.duplicates().map(|found| found.number).collect();
        let is_added = |number: i32| !duplicates.contains(&number);
        links::repeats_logged_time(tx, upload.id, (&self.members(), &emails), is_added).await
    }

    /// The numbers of the rows that match nothing.
    pub fn new_rows(&self, summary: &Summary) -> Vec<i32> {
        let matched: HashSet<i32> = self.matches.iter().map(|found| found.number).collect();
        (1..=summary.rows).filter(|number| !matched.contains(number)).collect()
    }
}

/// An import never changes a transferred entry, whatever else the person may do to it.
pub fn can_replace(user: &EffectiveUser, entry: &Entry) -> bool {
    !entry.is_transferred && can_edit_entry(user, entry)
}

/// Names the entry that a row was shown beside, as it was then.
pub fn shown_entry(entry: &Entry) -> String {
    format!("{}:{}", entry.id, entry.version)
}
