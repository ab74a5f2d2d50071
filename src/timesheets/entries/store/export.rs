use uuid::Uuid;

use super::select_from;
use crate::{
    access::{Acting, EffectiveUser},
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
    let select = "select e.*, member_name(e.member_id) as person, team_name(e.team_id) as team, m.email,
                         e.transfer_id is not null as is_transferred
                  from (select e.*";
    let mut query = select_from(select, &tx.user, filter);
    query.push(format_args!(
        ") e
         left join (team_members m join teams t on (t.org_id, t.id) = (m.org_id, m.team_id) and {})
             on m.id = e.member_id
         order by e.date, e.start_time, e.id {FIRST_ROWS_SOON}",
        managed_teams(&tx.user)
    ));
    download.write(COLUMNS, query.build_query_as::<ExportedEntry>().fetch(tx.conn())).await
}

/// The rows that billing got, whatever has become of their entries.
pub async fn export_transferred<'a>(
    download: Download<'a>,
    mut tx: Acting,
    transfer: Uuid,
) -> Result<Export<'a>> {
    let query = sql([
        "select e.*, a.email, true as is_transferred
         from transfer_entries_here e left join transferred_addresses($1) a using (member_id)
         where e.transfer_id = $1 and",
        visible_entries(&tx.user),
        "order by e.date, e.start_time, e.id",
    ]);
    download.write(COLUMNS, sqlx::query_as::<_, ExportedEntry>(query).bind(transfer).fetch(tx.conn())).await
}
