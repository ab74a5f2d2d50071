use sqlx::Executor;
use uuid::Uuid;

use super::select_from;
use crate::{
    access::{Acting, EffectiveUser, Permission, Scope},
    db::{FIRST_ROWS_SOON, sql},
    error::Result,
    export::{Cell, Download, Export, Exportable},
    timesheets::{
        entries::{filter::Filter, model::Work},
        reach::{managed_teams, visible_entries},
    },
};

/// The import's reader recognizes this header, so an export can be imported again.
const COLUMNS: [&str; 15] = [
    "Date",
    "Start",
    "End",
    "Duration",
    "Hours",
    "Person",
    "Email",
    "Team",
    "Client",
    "Project",
    "Task",
    "Description",
    "Tags",
    "Billable",
    "Transferred",
];

#[derive(sqlx::FromRow)]
struct ExportedEntry {
    id: Uuid,
    person: String,
    /// Only for a roster that the person manages: an entry shows a name and nothing more.
    email: Option<String>,
    team: String,
    #[sqlx(flatten)]
    work: Work,
    is_transferred: bool,
}

impl Exportable for ExportedEntry {
    const SUBJECT: &'static str = "entries";
    const ID: Option<fn(&Self) -> Uuid> = Some(|row| row.id);

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let Self { person, email, team, work, is_transferred, .. } = self;
        vec![
            work.date.into(),
            work.start_time.into(),
            work.end_time.into(),
            Cell::Duration(work.seconds.into()),
            Cell::Hours(work.seconds.into()),
            person.into(),
            email.into(),
            team.into(),
            work.client.into(),
            work.project.into(),
            work.task.into(),
            work.description.into(),
            work.tags.into(),
            work.billable.into(),
            is_transferred.into(),
        ]
    }
}

/// Takes the transaction, so that its connection is free before the download starts.
pub async fn export<'a>(download: Download<'a>, mut tx: Acting, filter: &Filter) -> Result<Export<'a>> {
    // Right after an import, the planner takes its rows for a handful. So there is no join for it to get wrong, and
    // it may not sort them all first where an index has them by date.
    let sees_all = tx.user.reaches(Permission::EntriesView, Scope::All);
    if filter.import_id.is_some() || sees_all && filter.transfer_id.is_none() {
        tx.conn().execute("set local enable_sort = off").await?;
    }
    let select = format!(
        "select e.*, member_name(e.member_id) as person, team_name(e.team_id) as team,
                e.transfer_id is not null as is_transferred,
                (select jsonb_object_agg(m.id, m.email)
                 from team_members m join teams t on (t.org_id, t.id) = (m.org_id, m.team_id)
                 where {}) ->> e.member_id::text as email",
        managed_teams(&tx.user)
    );
    let mut query = select_from(&select, &tx.user, filter);
    query.push(" order by e.date, e.start_time, e.id").push(FIRST_ROWS_SOON);
    download.write(COLUMNS, query.build_query_as::<ExportedEntry>().fetch(tx.conn())).await
}

/// The rows that billing got, whatever has become of their entries.
pub async fn export_transferred<'a>(
    download: Download<'a>,
    mut tx: Acting,
    transfer: Uuid,
) -> Result<Export<'a>> {
    let query = sql([
        "select e.*, true as is_transferred,
                (select jsonb_object_agg(member_id, email) from transferred_addresses($1)) ->> e.member_id::text as email
         from transfer_entries_here e
         where e.transfer_id = $1 and",
        visible_entries(&tx.user),
        "order by e.date, e.start_time, e.id",
    ]);
    download.write(COLUMNS, sqlx::query_as::<_, ExportedEntry>(query).bind(transfer).fetch(tx.conn())).await
}
