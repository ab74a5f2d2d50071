//! Teams, their rosters, import batches and transfers in `/api/v1`. Their pages have no filters.

use chrono::{DateTime, NaiveDate, Utc};
use schemars::JsonSchema;
use serde::Serialize;
use uuid::Uuid;

use super::reach::{managed_imports, managed_teams, visible_entries};
use crate::{
    api::{JsonRow, Members, Resource, from_fields},
    input::{Field, Reader, parse},
    list::{ListQuery, Listing, Sort},
};

const TEAM: Field = Field::new("team_id", "Team");

fn listing(f: &mut Reader) -> Listing {
    Listing::read(f, &[Sort::NEWEST, Sort::OLDEST])
}

pub const TEAMS: Resource = Resource::of::<Team>("teams", "team", "/team", |tx, fields| {
    from_fields(tx, fields, |user, f| {
        ListQuery::new("*", "teams t", managed_teams(user), &listing(f)).searching("name")
    })
});

pub const TEAM_MEMBERS: Resource = Resource {
    filters: &[TEAM],
    ..Resource::of::<TeamMember>("team_members", "team member", "/team", |tx, fields| {
        from_fields(tx, fields, |user, f| {
            ListQuery::new("*", "team_members m", "org_id = current_org_id()", &listing(f))
                .and_joined(["team_id in (select id from teams t where", managed_teams(user), ")"])
                .and_some("team_id = ?", f.optional(TEAM, parse::id))
                .searching("name, email")
        })
    })
};

pub const IMPORTS: Resource = Resource::of::<Import>("imports", "import", "/import", |tx, fields| {
    from_fields(tx, fields, |user, f| {
        ListQuery::new("*", "imports i", managed_imports(user), &listing(f)).searching("file_name")
    })
});

/// Without its totals, which depend on who asks. `/api/v1/entries?transfer=…` has the entries that they may see.
pub const TRANSFERS: Resource =
    Resource::of::<Transfer>("transfers", "transfer", "/transfer", |tx, fields| {
        from_fields(tx, fields, |user, f| {
            let columns = "id, first_date, last_date, transferred_by, transferred_at, undone_at";
            ListQuery::new(columns, "transfers t", "org_id = current_org_id()", &listing(f)).and_joined([
                "(select granted_scope('entries.view')) = 'all' or transferred_by = current_user_id()
             or exists (select from entries_here e where e.transfer_id = t.id and",
                visible_entries(user),
                ")",
            ])
        })
    });

#[derive(Serialize, JsonSchema, sqlx::FromRow)]
struct Team {
    id: Uuid,
    name: String,
    owner_id: Uuid,
    is_archived: bool,
    version: i32,
}

impl JsonRow for Team {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members.flatten(|row| row)
    }
}

#[derive(Serialize, JsonSchema, sqlx::FromRow)]
struct TeamMember {
    id: Uuid,
    team_id: Uuid,
    name: String,
    email: Option<String>,
    user_id: Option<Uuid>,
    is_archived: bool,
    version: i32,
}

impl JsonRow for TeamMember {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members.flatten(|row| row)
    }
}

#[derive(Serialize, JsonSchema, sqlx::FromRow)]
struct Import {
    id: Uuid,
    team_id: Uuid,
    file_name: String,
    format: String,
    row_count: i32,
    seconds: i64,
    imported_by: Uuid,
    imported_at: DateTime<Utc>,
}

impl JsonRow for Import {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members.flatten(|row| row)
    }
}

#[derive(Serialize, JsonSchema, sqlx::FromRow)]
struct Transfer {
    id: Uuid,
    first_date: NaiveDate,
    last_date: NaiveDate,
    transferred_by: Uuid,
    transferred_at: DateTime<Utc>,
    undone_at: Option<DateTime<Utc>>,
}

impl JsonRow for Transfer {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members.flatten(|row| row)
    }
}
