//! Finding the people, teams, batches, clients and projects of entries, and the entries themselves.

use super::select_from;
use crate::{
    access::{Acting, EffectiveUser, Permission, Scope},
    db,
    error::Result,
    input::Fields,
    list::{Finder, ListQuery, Picker},
    timesheets::{
        entries::{
            filter::{self, BATCH, FROM, Filter, TEAM},
            model,
        },
        reach::{managed_imports, visible_entries},
    },
};

pub const PEOPLE: Picker = Picker::new(
    filter::PERSON,
    "select id, name || ' · ' || team_name as name from roster_lines_with_visible_entries()",
)
.named("people of entries");

pub const TEAMS: Picker = Picker::new(
    TEAM,
    "select distinct team_id as id, team_name as name from roster_lines_with_visible_entries()",
)
.named("teams of entries");

/// Whom an entry may be written for.
pub const ASSIGNEES: Picker = Picker::new(
    model::PERSON,
    "select id, name || ' · ' || team_name as name from editable_members() where is_open",
)
.named("entries.edit");

pub fn batches(user: &EffectiveUser) -> Picker {
    Picker::within(BATCH, "select i.id, i.file_name as name from imports i where", managed_imports(user))
        .named("batches")
}

/// `query` with an id in the place of each name that was typed into one of the filter's pickers.
pub async fn with_ids(tx: &mut Acting, mut query: Fields) -> Result<Fields> {
    for picker in [PEOPLE, TEAMS, batches(&tx.user)] {
        query = picker.put_id(tx, query, None).await?;
    }
    Ok(query)
}

/// A column of entries that holds free text.
#[derive(Clone, Copy, Default)]
pub enum NameColumn {
    #[default]
    Client,
    Project,
}

/// The clients or projects that hold `typed`, among the visible entries that pass the filter.
pub async fn names(tx: &mut Acting, column: NameColumn, filter: &Filter, typed: &str) -> Result<Vec<String>> {
    let column = match column {
        NameColumn::Client => "e.client",
        NameColumn::Project => "e.project",
    };
    let mut query =
        select_from(&format!("select name from (select distinct {column} as name"), &tx.user, filter);
    query.push(") names where unaccented(name) ilike unaccented(").push_bind(db::containing(typed));
    Ok(query.push(") order by lower(name) limit 12").build_query_scalar().fetch_all(tx.conn()).await?)
}

/// The two months up to the latest entry, so that it takes no longer as history grows. Of a whole firm's entries
/// that is still too many to read while someone types, so there it is two weeks. The list's own search goes
/// further back.
pub const FINDER: Finder = Finder {
    path: "/entries",
    widened: Some((FROM.name, "")),
    query: |user, listing| {
        let columns =
            "id, coalesce(left(description, 200), task, project, client, 'No description') as title,
                       concat_ws(' · ', member_name(member_id), project) as note";
        let days = if user.reaches(Permission::EntriesView, Scope::All) { "14" } else { "62" };
        ListQuery::new(columns, "entries_here e", visible_entries(user), listing)
            .narrow(true)
            .and_joined(["e.date > (select latest_entry_date()) -", days])
            .searching("e.description, e.client, e.project, e.task, e.tags")
    },
};
