//! What importing an upload would do now. The preview shows a plan; the import makes a new one under its
//! lock, so what someone else has imported in between is not added twice.

use std::collections::HashSet;

use uuid::Uuid;

use super::{
    model::{Match, NEW_PERSON, Summary, TEAM_MEMBER},
    roster::{Placement, match_people},
    store::{self, MyUpload},
};
use crate::{
    access::{Acting, EffectiveUser},
    error::{AppError, Result},
    input::Fields,
    timesheets::{
        entries::model::{Entry, can_edit_entry},
        teams::{
            self, Managed, guard_open_team,
            model::{Member, Team},
        },
    },
};

pub struct Plan {
    pub team: Managed<Team>,
    pub roster: Vec<Member>,
    /// One for each of the file's people.
    pub placements: Vec<Placement>,
    /// In the file's order.
    pub matches: Vec<Match>,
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
        let roster = teams::roster(tx, &team).await?;
        let mut placements = match_people(&summary.people, &roster);
        for (place, (placement, person)) in placements.iter_mut().zip(&summary.people).enumerate() {
            let field = TEAM_MEMBER.numbered(place);
            match choices.get(&field).unwrap_or_default() {
                "" => {}
                NEW_PERSON if person.can_be_added_to(&roster) => *placement = Placement::New(Uuid::now_v7()),
                chosen => {
                    let member = roster.iter().find(|member| chosen.parse() == Ok(member.id));
                    *placement = Placement::Known(
                        member.ok_or_else(|| AppError::invalid(field, "Choose someone on this team."))?.id,
                    );
                }
            }
        }
        let members: Vec<Option<Uuid>> = placements.iter().map(|placement| placement.member_id()).collect();
        let matches = store::matches(tx, upload, &summary.people, &members).await?;
        Ok(Self { team, roster, placements, matches })
    }

    pub fn duplicates(&self) -> impl Iterator<Item = &Match> {
        self.matches.iter().filter(|found| found.is_duplicate)
    }

    pub fn copies(&self) -> impl Iterator<Item = &Match> {
        self.matches.iter().filter(|found| !found.is_duplicate)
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
